//! ANTLR 4 grammars: the parser rules, with a terminal for each token.

mod end_of_input;
mod import;
mod parse;
#[cfg(test)]
mod tests;

pub use import::import;

use crate::document::model::Shape;

/// One `.g4` file.
#[derive(Default)]
struct File {
    name: String,
    /// It is a `parser grammar`, whose tokens are defined elsewhere.
    is_parser: bool,
    /// The option `tokenVocab`.
    vocabulary: Option<String>,
    imports: Vec<String>,
    rules: Vec<Rule>,
    tokens: Vec<Token>,
}

struct Rule {
    name: String,
    offset: usize,
    alternatives: Alternatives,
}

type Alternatives = Vec<Vec<Element>>;

enum Element {
    Rule(String),
    Terminal(Terminal),
    Eof,
    /// Any one token but these: `~set`, or `.` for none.
    AnyBut(Vec<Terminal>, usize),
    Block(Shape, Alternatives),
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Terminal {
    Token(String),
    Literal(String),
}

/// A lexer rule that is no fragment, or a name in `tokens { }`.
struct Token {
    name: String,
    /// If it is nothing else.
    literal: Option<String>,
    /// A command such as `skip` keeps it from the parser.
    is_hidden: bool,
}

/// Calls `visit` with each element that is no block, and whether more input can follow it in the rule.
fn walk<'a>(
    alternatives: &'a Alternatives,
    is_followed: bool,
    visit: &mut impl FnMut(&'a Element, bool),
) {
    for alternative in alternatives {
        let last = alternative
            .iter()
            .rposition(|it| !matches!(it, Element::Eof));
        for (index, element) in alternative.iter().enumerate() {
            let is_followed = is_followed || last.is_some_and(|last| index < last);
            match element {
                Element::Block(shape, inside) => {
                    let repeats = matches!(shape, Shape::Star | Shape::Plus);
                    walk(inside, is_followed || repeats, visit);
                }
                _ => visit(element, is_followed),
            }
        }
    }
}
