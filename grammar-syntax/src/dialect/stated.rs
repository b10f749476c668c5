//! A dialect as `# cfg:` settings, and back.

use super::{Arrows, Dialect, Lines, Markup, NameShape, Notation, Operators, Standard, Weights};
use crate::Key;

/// Settings of the dialect, from the file or from detection. Of two with one key, the later holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stated(pub(crate) Vec<(Key, Box<str>)>);

const LINES: &[(&str, Lines)] = &[
    ("indented", Lines::Indented),
    ("free", Lines::Free),
    ("alternatives", Lines::Alternatives),
];
const MARKUPS: &[(&str, Markup)] = &[
    ("none", Markup::None),
    ("latex", Markup::Latex),
    ("hash", Markup::Hash),
    ("tuple", Markup::Tuple),
];
const NAMES: &[(&str, NameShape)] = &[
    ("plain", NameShape::Plain),
    ("spaces", NameShape::Spaces),
    ("treebank", NameShape::Treebank),
];
const OPERATORS: &[(&str, Operators)] = &[
    ("yes", Operators::Always),
    ("bare", Operators::Bare),
    ("postfix", Operators::Postfix),
];

impl Stated {
    pub(crate) fn values(&self, key: Key) -> impl DoubleEndedIterator<Item = &str> {
        let settings = self.0.iter().filter(move |setting| setting.0 == key);
        settings.map(|setting| &*setting.1)
    }

    pub(crate) fn get(&self, key: Key) -> Option<&str> {
        self.values(key).next_back()
    }

    pub(crate) fn flag(&self, key: Key) -> Option<bool> {
        self.get(key).map(|value| value != "no")
    }

    pub(crate) fn followed_by(&self, later: &Self) -> Self {
        Self([&self.0[..], &later.0].concat())
    }

    pub(crate) fn operators(&self) -> Option<Operators> {
        self.choice(Key::Ebnf, OPERATORS)
    }

    /// The dialect in which a text is laid out and its statistics are taken. Notation, EBNF,
    /// escapes, commas, tokens and the terminator are still to be chosen.
    pub(crate) fn frame(&self) -> Dialect {
        let standard = self.get(Key::Notation).and_then(Standard::from_name);
        let mut dialect = standard.map_or(Dialect::plain(Notation::Quoted), Dialect::of_standard);
        if let Some(words) = self.get(Key::Words) {
            dialect.words_are_text = words == "text";
        }
        if standard.is_some() {
            return dialect;
        }
        let is_on = |key| self.flag(key) == Some(true);
        let among = |key: Key| {
            key.choices()
                .iter()
                .copied()
                .find(|&it| Some(it) == self.get(key))
        };
        let doubles_terminator = self.get(Key::Terminator) == Some(";;");
        Dialect {
            // Statistics would take the first of the two marks for a terminal.
            terminator: doubles_terminator.then_some(';'),
            doubles_terminator,
            arrows: match self.get(Key::Arrow) {
                None | Some("usual") => Arrows::Usual,
                Some("none") => Arrows::Absent,
                Some(arrow) => Arrows::Only(arrow.into()),
            },
            separator: self
                .get(Key::Separator)
                .map_or(Some('|'), |it| it.parse().ok()),
            lines: self.choice(Key::Lines, LINES).unwrap_or(Lines::Indented),
            markup: self.choice(Key::Markup, MARKUPS).unwrap_or(Markup::None),
            names: self.choice(Key::Names, NAMES).unwrap_or(NameShape::Plain),
            weights: match among(Key::Weights) {
                None => Weights::USUAL,
                Some("before") => Weights::Before,
                Some(example) => Weights::After(example),
            },
            comment: among(Key::Comment).filter(|&it| it != "none"),
            decodes_escapes: self.get(Key::Escapes) == Some("all"),
            nests_comments: is_on(Key::Nesting),
            groups_with_braces: self.get(Key::Braces) == Some("group"),
            classes: is_on(Key::Classes),
            difference: is_on(Key::Difference),
            actions: self.get(Key::Actions) == Some("yes"),
            action_symbols: self.get(Key::Actions) == Some("hash"),
            splits_punctuation: self.get(Key::Punctuation) == Some("apart"),
            ..dialect
        }
    }

    fn choice<T: Copy>(&self, key: Key, table: &[(&str, T)]) -> Option<T> {
        let value = self.get(key)?;
        Some(table.iter().find(|it| it.0 == value)?.1)
    }
}

impl Dialect {
    /// The settings that state this dialect whole, those that decide most first.
    pub fn settings(&self) -> Vec<(Key, String)> {
        fn name<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
            table.iter().find(|it| it.1 == value).map_or("", |it| it.0)
        }
        let either = |flag, yes, no| if flag { yes } else { no };
        let flag = |flag| either(flag, "yes", "no");
        let mark = |mark: Option<char>| mark.map_or("none".to_owned(), String::from);
        let arrow = match &self.arrows {
            Arrows::Usual | Arrows::Weak => "usual",
            Arrows::Only(arrow) => arrow,
            Arrows::Absent => "none",
        };
        let weights = match self.weights {
            Weights::After(example) => example,
            Weights::Before => "before",
        };
        let terminator = mark(self.terminator).repeat(1 + usize::from(self.doubles_terminator));
        let settings = [
            (Key::Notation, self.name()),
            (Key::Markup, name(MARKUPS, self.markup)),
            (Key::Arrow, arrow),
            (Key::Names, name(NAMES, self.names)),
            (Key::Lines, name(LINES, self.lines)),
            (Key::Separator, &mark(self.separator)),
            (Key::Weights, weights),
            (Key::Comment, self.comment.unwrap_or("none")),
            (Key::Nesting, flag(self.nests_comments)),
            (
                Key::Actions,
                either(self.action_symbols, "hash", flag(self.actions)),
            ),
            (Key::Terminator, &terminator),
            (
                Key::Ebnf,
                either(self.ebnf, name(OPERATORS, self.operators), "no"),
            ),
            (
                Key::Escapes,
                either(self.decodes_escapes, "all", flag(self.escapes)),
            ),
            (
                Key::Braces,
                either(self.groups_with_braces, "group", "repeat"),
            ),
            (Key::Commas, flag(self.commas_join)),
            (Key::Classes, flag(self.classes)),
            (Key::Difference, flag(self.difference)),
            (
                Key::Punctuation,
                either(self.splits_punctuation, "apart", "joined"),
            ),
            (Key::Tokens, flag(self.tokens)),
            (Key::Words, either(self.words_are_text, "text", "tokens")),
        ];
        settings.map(|(key, value)| (key, value.to_owned())).into()
    }
}
