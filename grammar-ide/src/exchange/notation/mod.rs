//! Writing a grammar in one of our own notations. The text is read back before anyone sees it.

mod convert;

mod spelling;
#[cfg(test)]
mod tests;

use grammar_syntax::Notation;

pub use convert::convert;

use super::{Exported, NamedGrammar};
use crate::refusal::Refusal;
use spelling::write_checked;

/// Past this, each alternative gets a line.
pub(super) const LINE_WIDTH: usize = 72;

/// A new file, with each head's alternatives together.
pub fn print(source: &NamedGrammar, notation: Notation) -> Result<Exported, Refusal> {
    let (grammar, heads) = (&source.grammar, source.heads()?);
    let ebnf = !source.constructs.is_empty();

    write_checked(
        source,
        None,
        notation,
        ebnf,
        |style| style,
        |spelling| {
            let mut style = spelling.style.clone();
            let rule = |&head| {
                let bodies: Vec<_> = grammar
                    .alternatives(head)
                    .map(|it| spelling.body(it.body))
                    .collect();
                let is_long = bodies.iter().map(|body| body.len() + 3).sum::<usize>() > LINE_WIDTH;
                // NLTK reads no line that starts with a bar.
                style.rule_per_alternative = is_long && notation == Notation::Quoted && !ebnf;
                style.line_per_alternative = is_long;
                style.rule(spelling.of(head), &bodies) + "\n"
            };
            heads.iter().map(rule).collect()
        },
    )
}
