//! Lark grammars: the rules, with a terminal for each token.

mod import;
mod parse;
#[cfg(test)]
mod tests;

pub use import::import;

use indexmap::{IndexMap, IndexSet};

use crate::document::model::Shape;

/// One `.lark` file, after its `%extend` and `%override` lines.
#[derive(Default)]
struct File<'a> {
    rules: IndexMap<&'a str, Rule<'a>>,
    /// Each with its pattern, if it is just one.
    tokens: IndexMap<&'a str, Option<Pattern<'a>>>,
    /// Rules that stand in other files.
    imported_rules: IndexSet<&'a str>,
}

struct Rule<'a> {
    offset: usize,
    /// A rule that has some is a template.
    parameters: Vec<&'a str>,
    alternatives: Alternatives<'a>,
}

/// Each item with its offset.
type Alternatives<'a> = Vec<Vec<(usize, Item<'a>)>>;

enum Item<'a> {
    Rule(&'a str),
    Token(&'a str),
    Pattern(Pattern<'a>),
    /// `name{a, b}`
    Template(&'a str, Vec<Item<'a>>),
    Group(Alternatives<'a>),
    Repeat(Shape, Box<Item<'a>>),
    /// `~ least..most`
    Count(usize, usize, Box<Item<'a>>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Pattern<'a> {
    Literal {
        text: String,
        ignores_case: bool,
    },
    /// As written, with its slashes and flags.
    Regex(&'a str),
    Range(char, char),
}
