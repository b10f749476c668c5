//! What is written in a diagram, and how much room it takes.

use std::borrow::Cow;

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::{Count, Span};
use unicode_width::UnicodeWidthStr;

use super::LabelKind;
use crate::document::Snapshot;
use crate::wording::thousands;

/// A column of a 13-pixel monospace font, rounded up.
const COLUMN: usize = 8;
/// Other scripts often come from a font with wider letters.
const FALLBACK_SLACK: usize = 2;

/// The label of the symbol that is written at `span`.
pub(super) fn of_symbol(snapshot: &Snapshot, symbol: Symbol, span: Span) -> (LabelKind, String) {
    let (kind, text) = match symbol {
        Symbol::Nonterminal(it) if snapshot.model.first_rule(it).is_some() => {
            (LabelKind::Nonterminal(it), snapshot.name(it))
        }
        Symbol::Nonterminal(it) => (LabelKind::Undefined, snapshot.name(it)),
        Symbol::Terminal(it) if snapshot.is_class(it) => (LabelKind::Class, snapshot.name(it)),
        Symbol::Terminal(it) => (LabelKind::Terminal, literal(snapshot, it, span)),
    };
    (kind, visible(&text))
}

/// Without its quotes, unless they tell where it ends, or that escapes or ABNF's rule of case apply.
fn literal(snapshot: &Snapshot, terminal: Terminal, span: Span) -> Cow<'_, str> {
    let (name, written) = (snapshot.name(terminal), snapshot.slice(span));
    let dialect = snapshot.tree.dialect();
    let could_mislead = dialect.ignores_case()
        || written.contains('\\')
        || name == "ε"
        || name.trim() != name
        || name.contains(is_hidden)
        || name.width() == 0
        || name.len() > 1 && name.starts_with(['"', '\'']);
    match could_mislead && !dialect.is_latex() {
        true => written,
        false => name,
    }
}

/// For a count that is more than an option or a plain loop.
pub(super) fn of_count(count: Count) -> String {
    let number = |it: u32| thousands(it as usize);
    match (count.min, count.max) {
        (min, None) => format!("at least {} times", number(min)),
        (0, Some(max)) => format!("at most {} times", number(max)),
        (min, Some(max)) if min == max => format!("{} times", number(min)),
        (min, Some(max)) => format!("{} to {} times", number(min), number(max)),
    }
}

/// With `\u001b` for each character that is [hidden](is_hidden).
pub(super) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match is_hidden(c) {
            true => shown += &format!("\\u{:04x}", u32::from(c)),
            false => shown.push(c),
        }
    }
    shown
}

/// XML cannot hold it, it looks like a space or like nothing, or it reorders the text round it.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || c.is_whitespace() && c != ' '
        || matches!(
            c,
            '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{3164}' | '\u{FEFF}'
        )
        || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FFFE}' | '\u{FFFF}')
}

/// In pixels. No font is at hand to measure with, so this errs on the wide side.
pub(super) fn width(text: &str) -> i64 {
    let beyond_ascii = text.chars().filter(|c| !c.is_ascii()).count();
    (COLUMN * text.width() + FALLBACK_SLACK * beyond_ascii) as i64
}
