//! Names for new nonterminals, as a lecturer would write them: `S_0`, `C_a`, `D_1`, `E'`.
//! None is a word of the file, and each is legal in its notation.

use std::borrow::Cow;

use grammar_analysis::{Grammar, Nonterminal, Origin, Symbol, Terminal};
use grammar_syntax::is_compact_name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::Snapshot;
use crate::document::model::{Construct, Shape};

/// A name that is built from others stops being readable past this many bytes.
const LONGEST_STEM: usize = 100;

/// By nonterminal.
pub(super) type Names<'a> = [Option<Cow<'a, str>>];

pub(super) struct Namer<'a> {
    snapshot: &'a Snapshot,
    grammar: &'a Grammar,
    taken: FxHashSet<Cow<'a, str>>,
    /// The last number that each stem got.
    numbers: FxHashMap<String, usize>,
}

/// The names to try, and what to number if none of them can be had.
struct Wishes {
    names: Vec<String>,
    stem: String,
    /// For a notation in which `stem` takes no number.
    letter: &'static str,
}

impl<'a> Namer<'a> {
    pub(super) fn new(snapshot: &'a Snapshot, source: &'a str, grammar: &'a Grammar) -> Self {
        let notation = snapshot.tree.notation();
        let settings = snapshot.tree.settings().iter();
        let mut taken: FxHashSet<Cow<'a, str>> =
            settings.map(|it| it.name(notation).into()).collect();
        if snapshot.tree.dialect().ignores_case() {
            taken.extend(
                snapshot
                    .named()
                    .map(|it| snapshot.name(it).to_lowercase().into()),
            );
        }
        if snapshot.tree.dialect().glues_symbols() {
            // Defining `A_10` would change how an old `A_1` before a `0` is read.
            for node in snapshot.tree.all_nodes() {
                let rest = &source[node.span.start as usize..];
                let prefixes =
                    (node.span.len()..node.span.len() + 8).filter_map(|end| rest.get(..end));
                taken.extend(prefixes.filter(|name| is_compact_name(name)).map(Cow::from));
            }
        }
        Self {
            snapshot,
            grammar,
            taken,
            numbers: FxHashMap::default(),
        }
    }

    pub(super) fn name(&mut self, fresh: Nonterminal, names: &Names<'_>) -> String {
        let wishes = self.wishes(fresh, names);
        let style = self.snapshot.style();
        let mut candidates = wishes.names.iter().map(|name| style.adapt_name(name));
        let granted =
            candidates.find(|name| style.is_legal_nonterminal(name) && self.is_free(name));
        let name = granted.unwrap_or_else(|| {
            let takes_number =
                style.is_legal_nonterminal(&style.adapt_name(&format!("{}_1", wishes.stem)));
            self.numbered(if takes_number {
                &wishes.stem
            } else {
                wishes.letter
            })
        });
        self.taken.insert(self.key(&name).into_owned().into());
        name
    }

    fn wishes(&self, fresh: Nonterminal, names: &Names<'_>) -> Wishes {
        let wishes = |names: &[String], stem: &str, letter| Wishes {
            names: names.into(),
            stem: stem.into(),
            letter,
        };
        let stem_of = |of| self.stem_of(of, names);
        if let Some(construct) = self.snapshot.model.construct(fresh) {
            return self.for_ebnf(construct, stem_of(fresh));
        }
        match self.grammar.origin(fresh) {
            Origin::Start(old) => {
                let old = stem_of(old);
                wishes(
                    &[format!("{old}_0"), format!("{old}'"), "S_0".into()],
                    "S",
                    "S",
                )
            }
            Origin::Terminal(terminal) => {
                wishes(&[format!("C_{}", self.in_words(terminal))], "C", "C")
            }
            Origin::Tail(head) => {
                let head = stem_of(head);
                let names = ["'", "''", "_tail"].map(|suffix| format!("{head}{suffix}"));
                wishes(&names, head, "Z")
            }
            Origin::Remainder { goal, corner } => {
                let corner = match corner {
                    Symbol::Nonterminal(corner) => stem_of(corner).into(),
                    Symbol::Terminal(corner) => self.in_words(corner),
                };
                wishes(&[format!("{}_{corner}", stem_of(goal))], stem_of(goal), "Z")
            }
            Origin::Level { of, atom } => {
                let of = stem_of(of);
                let next = Some(Nonterminal::new(fresh.index() + 1))
                    .filter(|next| next.index() < names.len());
                let is_last = next.is_none_or(|next| {
                    matches!(self.grammar.origin(next), Origin::Level { atom: true, .. })
                });
                match (atom, is_last) {
                    (true, _) => wishes(
                        &["Factor", "Primary"].map(|word| styled_like(word, of)),
                        of,
                        "F",
                    ),
                    (false, true) => wishes(&[styled_like("Term", of)], of, "T"),
                    (false, false) => wishes(&[], of, "E"),
                }
            }
            _ => wishes(&[], "D", "D"),
        }
    }

    /// `digit_star` for `digit*`; for a longer construct, after the head that holds it.
    fn for_ebnf(&self, construct: &Construct, owner: &str) -> Wishes {
        let suffix = match construct.shape {
            Shape::Group => "choice",
            Shape::Optional => "opt",
            Shape::Star => "star",
            Shape::Plus => "plus",
            Shape::Count(_) => "times",
            Shape::Difference => "except",
        };
        let only = match construct.choices.concat()[..] {
            // The escapes and codes of text make no readable name.
            [Symbol::Terminal(only)]
                if self.snapshot.tree.dialect().words_are_text
                    && self.snapshot.is_class(only)
                    && !self.snapshot.name(only).starts_with(char::is_alphabetic) =>
            {
                None
            }
            [Symbol::Terminal(only)] => Some(self.in_words(only)),
            [only] if self.snapshot.model.name(only).is_some() => {
                Some(self.snapshot.name(only).into())
            }
            _ => None,
        };
        let stems = only
            .as_deref()
            .filter(|it| it.len() <= LONGEST_STEM)
            .into_iter()
            .chain([owner]);
        Wishes {
            names: stems.map(|stem| format!("{stem}_{suffix}")).collect(),
            stem: format!("{owner}_{suffix}"),
            letter: "X",
        }
    }

    /// Its name; if it has none, that of the symbol it was made for.
    fn stem_of<'n>(&self, mut nonterminal: Nonterminal, names: &'n Names<'_>) -> &'n str {
        let (tree, model) = (&self.snapshot.tree, &self.snapshot.model);
        loop {
            if let Some(name) = &names[nonterminal.index()] {
                return if name.len() <= LONGEST_STEM {
                    name
                } else {
                    "X"
                };
            }
            let owner = match model.is_helper(nonterminal) {
                true => tree
                    .rule_before(model.first_span(nonterminal).start)
                    .map(|rule| model.rule_heads()[rule]),
                false => self.grammar.origin(nonterminal).owner(),
            };
            let Some(owner) = owner else { return "X" };
            nonterminal = owner;
        }
    }

    /// A terminal as part of a name: `plus` for `+`, `o_clock` for `o'clock`.
    fn in_words(&self, terminal: Terminal) -> String {
        let name = self.snapshot.name(terminal);
        let parts = name
            .split(|c: char| !c.is_alphanumeric())
            .filter(|part| !part.is_empty());
        let parts: Vec<_> = parts.collect();
        if parts.is_empty() {
            return name
                .chars()
                .take(3)
                .map(mark_name)
                .collect::<Vec<_>>()
                .join("_");
        }
        parts.join("_").chars().take(LONGEST_STEM / 4).collect()
    }

    fn numbered(&mut self, stem: &str) -> String {
        // `C_1` is kept for the terminal `1`.
        let is_reserved = |number: usize| stem == "C" && self.is_symbol(&number.to_string());
        let mut number = self.numbers.get(stem).map_or(1, |last| last + 1);
        let name = loop {
            let name = self
                .snapshot
                .style()
                .adapt_name(&format!("{stem}_{number}"));
            if self.is_free(&name) && !is_reserved(number) {
                break name;
            }
            number += 1;
        };
        self.numbers.insert(stem.to_owned(), number);
        name
    }

    fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(&*self.key(name)) && !self.is_symbol(name)
    }

    /// What tells it from other names.
    fn key<'n>(&self, name: &'n str) -> Cow<'n, str> {
        match self.snapshot.tree.dialect().ignores_case() {
            true => name.to_lowercase().into(),
            false => name.into(),
        }
    }

    fn is_symbol(&self, name: &str) -> bool {
        let model = &self.snapshot.model;
        let word = self.snapshot.tree.names().find_name(name);
        word.is_some_and(|word| {
            model.nonterminal_of(word).is_some() || model.terminal_of(word).is_some()
        })
    }
}

/// `T` beside `E` or `E_1`, `Term` beside `Expr`, `term` beside `expr`, `TERM` beside `EXPR`.
fn styled_like(word: &str, model: &str) -> String {
    if is_compact_name(model) {
        word[..1].into()
    } else if !model.contains(char::is_uppercase) {
        word.to_lowercase()
    } else if !model.contains(char::is_lowercase) {
        word.to_uppercase()
    } else {
        word.into()
    }
}

fn mark_name(mark: char) -> &'static str {
    match mark {
        '+' => "plus",
        '-' | '−' => "minus",
        '*' => "star",
        '×' => "times",
        '/' => "slash",
        '\\' => "backslash",
        '%' => "percent",
        '^' => "caret",
        '=' => "eq",
        '<' => "lt",
        '>' => "gt",
        '!' => "bang",
        '?' => "question",
        '&' => "amp",
        '|' => "bar",
        '~' => "tilde",
        '#' => "hash",
        '$' => "dollar",
        '@' => "at",
        '(' => "lparen",
        ')' => "rparen",
        '[' => "lbracket",
        ']' => "rbracket",
        '{' => "lbrace",
        '}' => "rbrace",
        ',' => "comma",
        '.' => "dot",
        ':' => "colon",
        ';' => "semicolon",
        '_' => "underscore",
        ' ' => "space",
        '"' | '\'' => "quote",
        _ => "mark",
    }
}
