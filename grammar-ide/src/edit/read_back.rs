//! The last guard of everything that we write: the new text must read as it was meant to.
//! Where detection would now go another way, a `# cfg:` line pins the intended reading.

use grammar_analysis::{Grammar, Nonterminal, Production, ProductionId, Symbol, Weight};
use grammar_syntax::{Breach, Hints, Key, Notation, ProblemKind, Style, Tree};
use rustc_hash::{FxHashMap, FxHashSet};

use super::weight_text::PRECISION;
use crate::document::foreign::{self, Sample};
use crate::document::model::{Construct, Model, Shape};
use crate::document::{Snapshot, weights};

/// What a new text must read as.
pub(crate) struct Expected<'a> {
    style: &'a Style,
    /// The same rules in another notation will do.
    any_notation: bool,
    hints: Hints,
    /// It must read the same under these.
    other_hints: Option<Hints>,
    /// How many places may depart from the dialect's standard: no more than did before.
    breaches: usize,
    rules: Option<Rules<'a>>,
    comments: Vec<&'a str>,
}

struct Rules<'a> {
    grammar: &'a Grammar,
    productions: FxHashMap<(Symbol, &'a [Symbol]), ProductionId>,
    symbols: FxHashMap<(Sort, &'a str), Symbol>,
    names: FxHashMap<Symbol, &'a str>,
    /// Knows the EBNF that the nameless symbols of `grammar` stand for.
    model: Option<&'a Model>,
    /// The nameless symbol for each piece of EBNF, for an imported grammar, which has no model.
    helpers: FxHashMap<(Shape, Vec<Vec<Symbol>>), Nonterminal>,
}

/// Symbols of different sorts can share a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Nonterminal,
    Terminal,
    Class,
}

impl Sort {
    fn of(symbol: Symbol, model: Option<&Model>) -> Self {
        match symbol {
            Symbol::Nonterminal(_) => Self::Nonterminal,
            _ if model.is_some_and(|model| model.is_class(symbol)) => Self::Class,
            Symbol::Terminal(_) => Self::Terminal,
        }
    }
}

/// The first way in which a text reads differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// It is read in this notation, or as no grammar.
    Notation(Notation),
    /// These settings of the dialect differ.
    Dialect(Vec<String>),
    /// These symbols, all of one kind, are no longer read as that kind.
    Lost(Vec<Symbol>),
    Start,
    Rules,
    Comments,
}

impl<'a> Expected<'a> {
    /// Any rules, in the notation of `style`.
    pub(crate) fn written_in(style: &'a Style) -> Self {
        Self {
            style,
            any_notation: false,
            hints: Hints::default(),
            other_hints: None,
            breaches: 0,
            rules: None,
            comments: Vec::new(),
        }
    }

    /// The file's text, `source`, changed to hold `grammar`.
    pub(crate) fn rewrite_of(
        snapshot: &'a Snapshot,
        source: &'a str,
        grammar: &'a Grammar,
        names: impl Iterator<Item = (Symbol, &'a str)>,
    ) -> Self {
        let tree = &snapshot.tree;
        // A pin can stand in for a notation that the caller forced, unless the file states another.
        let is_stated = tree.settings_of(Key::Notation).next().is_some();
        let mut hints = tree.hints().clone();
        hints.start = None;
        if !is_stated {
            (hints.notation, hints.standard) = (None, None);
        }
        let expected = Self {
            any_notation: true,
            hints,
            breaches: breaches(tree),
            ..Self::written_in(snapshot.style())
        };
        let start_line = snapshot.start_setting().map(|setting| setting.line);
        let comments = tree.comments().iter().filter(|&&it| Some(it) != start_line);
        expected
            .with_rules(grammar, names, Some(&snapshot.model))
            .with_comments(comments.map(|it| &source[it.range()]))
    }

    /// `model` is needed if some symbols have no name, and are written as EBNF.
    pub(crate) fn with_rules(
        mut self,
        grammar: &'a Grammar,
        names: impl Iterator<Item = (Symbol, &'a str)>,
        model: Option<&'a Model>,
    ) -> Self {
        let names: FxHashMap<_, _> = names.collect();
        let by_name = names
            .iter()
            .map(|(&symbol, &name)| ((Sort::of(symbol, model), name), symbol));
        self.rules = Some(Rules {
            grammar,
            productions: grammar
                .productions()
                .map(|it| ((it.head.into(), it.body), it.id))
                .collect(),
            symbols: by_name.collect(),
            names,
            model,
            helpers: FxHashMap::default(),
        });
        self
    }

    /// The EBNF that nameless symbols stand for, where there is no model.
    pub(crate) fn with_constructs(mut self, constructs: &[(Nonterminal, Construct)]) -> Self {
        if let Some(rules) = &mut self.rules {
            let keyed = constructs
                .iter()
                .map(|(helper, it)| ((it.shape, it.choices.clone()), *helper));
            rules.helpers = keyed.collect();
        }
        self
    }

    /// The text is that of this file, changed.
    pub(crate) fn in_place_of(self, tree: &Tree) -> Self {
        Self {
            hints: tree.hints().clone(),
            breaches: breaches(tree),
            ..self
        }
    }

    /// The text may be kept in the project of this file, as well as outside it.
    pub(crate) fn also_beside(mut self, tree: Option<&Tree>) -> Self {
        self.other_hints = tree.filter(|it| it.may_rely_on_project()).map(|it| {
            let mut hints = Hints::default();
            hints.project = it.hints().project.clone();
            hints
        });
        self
    }

    /// The productions of other heads are not written.
    pub(crate) fn only_heads(mut self, is_written: impl Fn(Nonterminal) -> bool) -> Self {
        if let Some(rules) = &mut self.rules {
            rules
                .productions
                .retain(|(head, _), _| head.nonterminal().is_some_and(&is_written));
        }
        self
    }

    pub(crate) fn with_comments(mut self, comments: impl Iterator<Item = &'a str>) -> Self {
        self.comments = comments.map(str::trim_end).collect();
        self
    }

    /// The lines to put above `text` so that it reads as expected; mostly none.
    pub(crate) fn pins(&self, text: &str) -> Result<String, Mismatch> {
        let lines = |start: &Option<String>, settings: &[String]| -> String {
            let settings =
                (!settings.is_empty()).then(|| self.style.setting_line(&settings.join(" ")));
            start
                .iter()
                .chain(&settings)
                .flat_map(|line| [line, self.style.newline])
                .collect()
        };
        let check = |lines: String| {
            self.check_text(&[&lines, text.trim_start_matches('\u{FEFF}')].concat())
        };
        let (mut settings, mut start) = (Vec::new(), None);
        let mut outcome = self.check_text(text);
        while let Err(mismatch) = outcome {
            let is_new = |setting: &String| !settings.contains(setting);
            match self.settings_against(&mismatch).into_iter().find(is_new) {
                Some(setting) => settings.push(setting),
                None if mismatch == Mismatch::Start && start.is_none() => {
                    start = Some(self.start_line().ok_or(mismatch)?)
                }
                None => return Err(mismatch),
            }
            outcome = check(lines(&start, &settings));
        }
        // The first setting to differ is not always one that matters. The last one always does.
        for index in (0..settings.len().saturating_sub(usize::from(start.is_none()))).rev() {
            let mut fewer = settings.clone();
            if !fewer.remove(index).starts_with("notation=") && check(lines(&start, &fewer)).is_ok()
            {
                settings = fewer;
            }
        }
        Ok(lines(&start, &settings))
    }

    fn check_text(&self, text: &str) -> Result<(), Mismatch> {
        let mut all_hints = std::iter::once(&self.hints).chain(&self.other_hints);
        all_hints.try_for_each(|hints| {
            let tree = Tree::parse_with(text, hints);
            let (mut model, grammar) = Model::lower(&tree);
            model.is_grammar &= foreign::recognize(&Sample::of([text]), &tree).is_none();
            self.check(text, &tree, &model, &grammar)
        })
    }

    /// Whether `text` reads as expected. `tree`, `model` and `grammar` come from parsing it.
    pub(crate) fn check(
        &self,
        text: &str,
        tree: &Tree,
        model: &Model,
        grammar: &Grammar,
    ) -> Result<(), Mismatch> {
        let (wanted, dialect) = (&self.style.reading, tree.dialect());
        let has_notation = dialect.name() == wanted.name();
        let Some(rules) = &self.rules else {
            return if has_notation {
                Ok(())
            } else {
                Err(Mismatch::Notation(tree.notation()))
            };
        };
        let read = Translation::of(rules, tree, model, grammar);
        let has_start = read.symbol(grammar.start().into()) == Some(rules.grammar.start().into());
        let weights = (rules.grammar.is_weighted())
            .then(|| weights::read(tree, model, grammar, |span| text[span.range()].into()))
            .flatten();
        let has_rules = tree.first_error().is_none()
            && breaches(tree) <= self.breaches
            && weights.is_some() == rules.grammar.is_weighted()
            && read.has_productions(rules, grammar, weights.as_deref());
        let is_right = model.is_grammar
            && (has_notation || self.any_notation && dialect.standard == wanted.standard)
            && dialect.words_are_text == wanted.words_are_text
            && has_start
            && has_rules;
        Err(if is_right && self.has_comments(text, tree) {
            return Ok(());
        } else if !has_notation || !model.is_grammar {
            Mismatch::Notation(tree.notation())
        } else if let Some(settings) = self.changed_settings(tree) {
            Mismatch::Dialect(settings)
        } else if let Some(lost) = read.lost(rules, true).or_else(|| read.lost(rules, false)) {
            Mismatch::Lost(lost)
        } else if !has_start {
            Mismatch::Start
        } else if is_right {
            Mismatch::Comments
        } else {
            Mismatch::Rules
        })
    }

    fn has_comments(&self, text: &str, tree: &Tree) -> bool {
        let mut unmatched: FxHashMap<&str, isize> = FxHashMap::default();
        for comment in tree.comments() {
            *unmatched
                .entry(text[comment.range()].trim_end())
                .or_default() += 1;
        }
        self.comments.iter().all(|comment| {
            let count = unmatched.entry(comment).or_default();
            *count -= 1;
            *count >= 0
        })
    }

    fn changed_settings(&self, tree: &Tree) -> Option<Vec<String>> {
        let pairs = self
            .style
            .reading
            .settings()
            .into_iter()
            .zip(tree.dialect().settings());
        let changed = pairs.filter(|(wanted, read)| wanted != read);
        let changed: Vec<_> = changed
            .map(|((key, value), _)| format!("{}={value}", key.name()))
            .collect();
        (!changed.is_empty()).then_some(changed)
    }

    /// The settings that might undo the mismatch, the likeliest first.
    fn settings_against(&self, mismatch: &Mismatch) -> Vec<String> {
        match (mismatch, &self.rules) {
            (Mismatch::Notation(_), _) => vec![format!("notation={}", self.style.reading.name())],
            (Mismatch::Dialect(settings), _) => settings.clone(),
            (Mismatch::Lost(symbols), Some(rules)) => {
                let (key, symbols) = match symbols[0] {
                    Symbol::Terminal(_) => (Key::Terminals, symbols.clone()),
                    Symbol::Nonterminal(_) => (Key::Nonterminals, rules.undefined()),
                };
                let names: Vec<_> = symbols.iter().map(|symbol| rules.names[symbol]).collect();
                Vec::from_iter(
                    (!names.is_empty()).then(|| format!("{}={}", key.name(), names.join(","))),
                )
            }
            _ => Vec::new(),
        }
    }

    fn start_line(&self) -> Option<String> {
        let rules = self.rules.as_ref()?;
        let start = rules.names.get(&rules.grammar.start().into())?;
        Some(self.style.start_line(&self.style.nonterminal(start)))
    }
}

impl Rules<'_> {
    /// Each once, in order.
    fn named_in_bodies(&self) -> impl Iterator<Item = Symbol> {
        let written = self
            .grammar
            .productions()
            .filter(|it| self.productions.contains_key(&(it.head.into(), it.body)));
        let mut seen = FxHashSet::default();
        written
            .flat_map(|it| it.body.iter().copied())
            .filter(move |symbol| self.names.contains_key(symbol) && seen.insert(*symbol))
    }

    fn undefined(&self) -> Vec<Symbol> {
        let lacks_rules = |symbol: &Symbol| {
            symbol
                .nonterminal()
                .is_some_and(|it| !self.grammar.has_rules(it))
        };
        self.named_in_bodies().filter(lacks_rules).collect()
    }
}

/// Names are left out: a rewrite copies the user's, and makes only legal ones.
fn breaches(tree: &Tree) -> usize {
    let is_breach = |kind| matches!(kind, ProblemKind::NonStandard(it) if !matches!(it, Breach::Name | Breach::String | Breach::Escape));
    tree.problems()
        .iter()
        .filter(|it| is_breach(it.kind))
        .count()
}

/// The expected symbol for each one that was read.
struct Translation {
    nonterminals: Vec<Option<Symbol>>,
    terminals: Vec<Option<Symbol>>,
}

impl Translation {
    fn of(rules: &Rules<'_>, tree: &Tree, model: &Model, grammar: &Grammar) -> Self {
        let by_name = |symbol: Symbol| {
            let name = tree.names().text(model.name(symbol)?);
            rules
                .symbols
                .get(&(Sort::of(symbol, Some(model)), name))
                .copied()
        };
        let mut translation = Self {
            nonterminals: Vec::new(),
            terminals: grammar.terminals().map(|it| by_name(it.into())).collect(),
        };
        for nonterminal in grammar.nonterminals() {
            let same =
                match model.construct(nonterminal) {
                    Some(construct) => {
                        let choices = construct.choices.iter().map(|choice| {
                            choice.iter().map(|&it| translation.symbol(it)).collect()
                        });
                        let helper = choices
                            .collect::<Option<_>>()
                            .and_then(|choices| match rules.model {
                                Some(model) => model.helper_for(construct.shape, choices),
                                None => rules.helpers.get(&(construct.shape, choices)).copied(),
                            });
                        helper
                            .map(Symbol::from)
                            .filter(|helper| !rules.names.contains_key(helper))
                    }
                    // A start symbol that only a setting names has no name in the tree.
                    None if model.name(nonterminal).is_none() => {
                        let start = rules.grammar.start();
                        (!rules.grammar.has_rules(start)).then_some(start.into())
                    }
                    None => by_name(nonterminal.into()),
                };
            // The terminal of a difference is named by its text, which need not stay.
            let opaque = |grammar: &Grammar, helper| {
                grammar.alternatives(helper).next()?.body.first().copied()
            };
            if let Some(Symbol::Terminal(read)) =
                opaque(grammar, nonterminal).filter(|&it| model.is_difference(it))
            {
                translation.terminals[read.index()] =
                    same.and_then(|it| opaque(rules.grammar, it.nonterminal()?));
            }
            translation.nonterminals.push(same);
        }
        translation
    }

    fn symbol(&self, read: Symbol) -> Option<Symbol> {
        match read {
            Symbol::Nonterminal(nonterminal) => *self.nonterminals.get(nonterminal.index())?,
            Symbol::Terminal(terminal) => self.terminals[terminal.index()],
        }
    }

    /// Translation is one to one, so equal counts and inclusion mean equal sets.
    fn has_productions(
        &self,
        rules: &Rules<'_>,
        grammar: &Grammar,
        weights: Option<&[Weight]>,
    ) -> bool {
        let mut body = Vec::new();
        let is_wanted = |read: Production<'_>| {
            body.clear();
            body.extend(read.body.iter().map_while(|&symbol| self.symbol(symbol)));
            let head = self.symbol(read.head.into());
            let wanted = head.and_then(|head| rules.productions.get(&(head, &body[..])));
            let has_weight = |&id| {
                weights.is_none_or(|all| {
                    all[read.id.index()].is_close_to(rules.grammar.weight(id), PRECISION)
                })
            };
            body.len() == read.body.len() && wanted.is_some_and(has_weight)
        };
        grammar.production_count() == rules.productions.len()
            && grammar.productions().all(is_wanted)
    }

    /// The named symbols of one kind that the expected rules hold, and that were not read.
    fn lost(&self, rules: &Rules<'_>, terminals: bool) -> Option<Vec<Symbol>> {
        let read = self.nonterminals.iter().chain(&self.terminals).flatten();
        let read: FxHashSet<&Symbol> = read.collect();
        let lost = rules
            .named_in_bodies()
            .filter(|it| it.terminal().is_some() == terminals && !read.contains(it));
        Some(lost.collect()).filter(|lost: &Vec<_>| !lost.is_empty())
    }
}
