//! Numbers, places and long texts as a message gives them.

use grammar_analysis::Symbol;
use std::borrow::Cow;

/// At most `limit` characters, then an ellipsis.
pub fn shorten(text: Cow<'_, str>, limit: usize) -> Cow<'_, str> {
    if text.len() <= limit {
        return text;
    }
    match text.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text,
    }
}

/// `1 rule`, `28,851 rules`
pub fn counted(count: usize, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        thousands(count),
        if count == 1 { "" } else { "s" }
    )
}

pub fn thousands(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

/// The number, from 1, of the line that follows `before`.
pub fn line_after(before: &[u8]) -> usize {
    let ends = memchr::memchr2_iter(b'\n', b'\r', before);
    1 + ends
        .filter(|&at| !before[at..].starts_with(b"\r\n"))
        .count()
}

/// `terminal` or `nonterminal`
pub fn kind(symbol: Symbol) -> &'static str {
    match symbol {
        Symbol::Nonterminal(_) => "nonterminal",
        Symbol::Terminal(_) => "terminal",
    }
}

/// At most `limit` items, then an ellipsis.
pub fn some_of(mut items: impl Iterator<Item = String>, limit: usize) -> Vec<String> {
    let mut shown: Vec<_> = items.by_ref().take(limit).collect();
    shown.extend(items.next().map(|_| "…".into()));
    shown
}
