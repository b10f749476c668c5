//! The formatter's result as edits, or the reason why there is none.

use std::borrow::Cow;

use grammar_syntax::{FormatError, Span};

use crate::document::Snapshot;
use crate::edit::Edit;
use crate::refusal::Refusal;

/// Rules with a syntax error stay as they are.
pub fn format(snapshot: &Snapshot) -> Result<Vec<Edit>, Refusal> {
    snapshot.read_at_all()?;
    match grammar_syntax::format(&Cow::from(&snapshot.text), &snapshot.tree) {
        Ok(edits) => Ok(edits
            .into_iter()
            .map(|(span, text)| Edit::replace(span, text))
            .collect()),
        Err(error @ FormatError::WouldChange(offset)) => Err(Refusal::Format {
            line: Some(snapshot.line_number(offset)),
            error,
        }),
        Err(error) => Err(Refusal::Format { line: None, error }),
    }
}

/// Formats the rules that `part` meets. A rule's lines move together: its indentation has meaning.
pub fn format_part(snapshot: &Snapshot, part: Span) -> Result<Vec<Edit>, Refusal> {
    let rule_at = |offset| {
        snapshot
            .tree
            .rule_at(offset)
            .map(|rule| snapshot.tree.rules()[rule].span)
    };
    // A selection of whole lines ends at the start of the next.
    let last = if part.is_empty() {
        part.end
    } else {
        part.end - 1
    };
    let start = snapshot.line_start(rule_at(part.start).map_or(part.start, |rule| rule.start));
    let end = snapshot.line_end(last);
    let end = snapshot.line_end(rule_at(end).or(rule_at(last)).map_or(end, |rule| rule.end));
    let mut edits = format(snapshot)?;
    edits.retain(|edit| Span { start, end }.contains(edit.span));
    Ok(edits)
}
