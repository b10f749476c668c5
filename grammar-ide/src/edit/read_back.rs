//! The last guard of everything that we write: the new text must read as it was meant to.
//! Where detection would now go another way, a `# cfg:` line pins the intended reading.

use grammar_analysis::{Grammar, Nonterminal, Production, Symbol};
use grammar_syntax::{Key, Notation, Style, Tree};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::Snapshot;
use crate::document::foreign::{self, Sample};
use crate::document::model::{Construct, Model, Shape};

/// What a new text must read as.
pub(crate) struct Expected<'a> {
    style: &'a Style,
    /// The same rules in another notation will do.
    any_notation: bool,
    forced_notation: Option<Notation>,
    rules: Option<Rules<'a>>,
    comments: Vec<&'a str>,
}

struct Rules<'a> {
    grammar: &'a Grammar,
    productions: FxHashSet<(Symbol, &'a [Symbol])>,
    /// By whether it is a terminal, and by name.
    symbols: FxHashMap<(bool, &'a str), Symbol>,
    names: FxHashMap<Symbol, &'a str>,
    /// Knows the EBNF that the nameless symbols of `grammar` stand for.
    model: Option<&'a Model>,
    /// The same, for a grammar that was never a file of ours.
    helpers: FxHashMap<(Shape, Vec<Vec<Symbol>>), Nonterminal>,
}

/// The first way in which a text reads differently.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mismatch {
    /// It is read in this notation, or as no grammar.
    Notation(Notation),
    /// This setting of the dialect would have to be stated.
    Dialect(String),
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
            forced_notation: None,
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
        let expected = Self {
            any_notation: true,
            forced_notation: tree.forced_notation().filter(|_| is_stated),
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
            .map(|(&symbol, &name)| ((symbol.terminal().is_some(), name), symbol));
        self.rules = Some(Rules {
            grammar,
            productions: grammar
                .productions()
                .map(|it| (it.head.into(), it.body))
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

    /// The productions of other heads are not written.
    pub(crate) fn only_heads(mut self, is_written: impl Fn(Nonterminal) -> bool) -> Self {
        if let Some(rules) = &mut self.rules {
            rules
                .productions
                .retain(|(head, _)| head.nonterminal().is_some_and(&is_written));
        }
        self
    }

    pub(crate) fn with_comments(mut self, comments: impl Iterator<Item = &'a str>) -> Self {
        self.comments = comments.map(str::trim_end).collect();
        self
    }

    /// The lines to put above `text` so that it reads as expected; mostly none.
    pub(crate) fn pins(&self, text: &str) -> Result<String, Mismatch> {
        let (mut settings, mut start) = (Vec::new(), None);
        let mut outcome = self.check_text(text);
        let mut lines = String::new();
        while let Err(mismatch) = outcome {
            match self.setting_against(&mismatch) {
                Some(setting) if !settings.contains(&setting) => settings.push(setting),
                None if mismatch == Mismatch::Start && start.is_none() => {
                    start = Some(self.start_line().ok_or(mismatch)?)
                }
                _ => return Err(mismatch),
            }
            let settings = (!settings.is_empty()).then(|| format!("# cfg: {}", settings.join(" ")));
            lines = start
                .iter()
                .chain(&settings)
                .flat_map(|line| [line, self.style.newline])
                .collect();
            outcome = self.check_text(&[&lines, text.trim_start_matches('\u{FEFF}')].concat());
        }
        Ok(lines)
    }

    fn check_text(&self, text: &str) -> Result<(), Mismatch> {
        let tree = Tree::parse(text, self.forced_notation);
        let (mut model, grammar) = Model::lower(&tree);
        model.is_grammar &= foreign::recognize(&Sample::of([text]), &tree).is_none();
        self.check(text, &tree, &model, &grammar)
    }

    /// Whether `text`, which was read as the other three, is what was expected.
    pub(crate) fn check(
        &self,
        text: &str,
        tree: &Tree,
        model: &Model,
        grammar: &Grammar,
    ) -> Result<(), Mismatch> {
        let has_notation = tree.notation() == self.style.reading.notation;
        let Some(rules) = &self.rules else {
            return if has_notation {
                Ok(())
            } else {
                Err(Mismatch::Notation(tree.notation()))
            };
        };
        let read = Translation::of(rules, tree, model, grammar);
        let has_start = read.symbol(grammar.start().into()) == Some(rules.grammar.start().into());
        let has_rules = tree.first_error().is_none() && read.has_productions(rules, grammar);
        let is_right =
            model.is_grammar && (has_notation || self.any_notation) && has_start && has_rules;
        Err(if is_right && self.has_comments(text, tree) {
            return Ok(());
        } else if !has_notation || !model.is_grammar {
            Mismatch::Notation(tree.notation())
        } else if let Some(setting) = self.changed_setting(tree) {
            Mismatch::Dialect(setting)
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

    fn changed_setting(&self, tree: &Tree) -> Option<String> {
        let (wanted, read) = (&self.style.reading, tree.dialect());
        Some(if wanted.terminator != read.terminator {
            format!(
                "terminator={}",
                wanted.terminator.map_or("none".into(), String::from)
            )
        } else if wanted.ebnf != read.ebnf {
            format!("ebnf={}", yes_or_no(wanted.ebnf))
        } else if wanted.escapes != read.escapes {
            format!("escapes={}", yes_or_no(wanted.escapes))
        } else {
            return None;
        })
    }

    fn setting_against(&self, mismatch: &Mismatch) -> Option<String> {
        match mismatch {
            Mismatch::Notation(_) => Some(format!("notation={}", self.style.reading.notation)),
            Mismatch::Dialect(setting) => Some(setting.clone()),
            Mismatch::Lost(symbols) => {
                let rules = self.rules.as_ref()?;
                let (key, symbols) = match symbols[0] {
                    Symbol::Terminal(_) => (Key::Terminals, symbols.clone()),
                    Symbol::Nonterminal(_) => (Key::Nonterminals, rules.undefined()),
                };
                let names: Vec<_> = symbols.iter().map(|symbol| rules.names[symbol]).collect();
                (!names.is_empty()).then(|| format!("{}={}", key.name(), names.join(",")))
            }
            Mismatch::Start | Mismatch::Rules | Mismatch::Comments => None,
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
            .filter(|it| self.productions.contains(&(it.head.into(), it.body)));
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

pub(crate) fn yes_or_no(flag: bool) -> &'static str {
    if flag { "yes" } else { "no" }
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
                .get(&(symbol.terminal().is_some(), name))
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
    fn has_productions(&self, rules: &Rules<'_>, grammar: &Grammar) -> bool {
        let mut body = Vec::new();
        let is_wanted = |read: Production<'_>| {
            body.clear();
            body.extend(read.body.iter().map_while(|&symbol| self.symbol(symbol)));
            let head = self.symbol(read.head.into());
            body.len() == read.body.len()
                && head.is_some_and(|head| rules.productions.contains(&(head, &body[..])))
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
