//! A place in an imported text, for the parsers that are written by hand.

use std::fmt::Display;

use super::Unreadable;

/// The parsers recurse on brackets, so this bounds their stack.
const MAX_DEPTH: usize = 50;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub(super) at: usize,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let at = text.len() - text.trim_start_matches('\u{FEFF}').len();
        Self { text, at, depth: 0 }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += length;
        taken
    }

    pub(super) fn take_while(&mut self, takes: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.take(rest.len() - rest.trim_start_matches(takes).len())
    }

    /// Takes as much as `length` measures. Without a length, `what` is never closed.
    pub(super) fn take_enclosed(
        &mut self,
        what: &str,
        length: impl Fn(&str) -> Option<usize>,
    ) -> Result<&'a str, Unreadable> {
        match length(self.rest()) {
            Some(length) => Ok(self.take(length)),
            None => Err(self.error(format_args!("this {what} is never closed"))),
        }
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.at += if is_there { prefix.len() } else { 0 };
        is_there
    }

    pub(super) fn enter(&mut self) -> Result<(), Unreadable> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.error(format_args!(
                "brackets are nested more than {MAX_DEPTH} levels deep"
            )));
        }
        Ok(())
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    pub(super) fn error(&self, reason: impl Display) -> Unreadable {
        self.error_at(self.at, reason)
    }

    pub(super) fn error_at(&self, offset: usize, reason: impl Display) -> Unreadable {
        Unreadable::new(reason).at(self.text, offset)
    }

    pub(super) fn expected(&self, what: &str) -> Unreadable {
        let found = match self.peek() {
            None => {
                return self.error_at(
                    self.text.trim_end().len(),
                    format_args!("expected {what} before the end of the file"),
                );
            }
            Some('\n' | '\r') => "the end of the line".to_owned(),
            Some(other) => format!("`{}`", other.escape_debug())
                .replace(r"\'", "'")
                .replace("\\\"", "\""),
        };
        self.error(format_args!("expected {what}, and found {found}"))
    }
}
