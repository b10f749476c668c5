//! Changes to a text.

use grammar_syntax::Span;
use ropey::Rope;

use crate::document::Snapshot;

/// In a list, edits are ordered by position and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Self {
        Self {
            span,
            text: text.into(),
        }
    }

    pub fn insert(at: u32, text: impl Into<String>) -> Self {
        Self::replace(Span::empty(at), text)
    }

    /// Makes the rest of the line a comment.
    pub(crate) fn comment_out(snapshot: &Snapshot, at: u32) -> Self {
        Self::insert(at, format!("{} ", snapshot.tree.dialect().comment_marker()))
    }

    /// A line of its own at the top of the file.
    pub fn first_line(snapshot: &Snapshot, line: &str) -> Self {
        Self::at_top(snapshot, [line, snapshot.style().newline].concat())
    }

    /// Before the file's first character, but after a byte-order mark.
    pub fn at_top(snapshot: &Snapshot, text: String) -> Self {
        let after_mark = snapshot
            .text
            .chars()
            .next()
            .filter(|&c| c == '\u{FEFF}')
            .map_or(0, char::len_utf8);
        Self::insert(after_mark as u32, text)
    }

    /// Adds this insertion before the others. Editors disagree on the order of two edits at one place, so those become one.
    pub fn put_first(self, edits: &mut Vec<Self>) {
        match edits
            .first_mut()
            .filter(|first| first.span.start == self.span.start)
        {
            Some(first) => first.text.insert_str(0, &self.text),
            None => edits.insert(0, self),
        }
    }

    /// Without what it leaves the same at both ends; none if that is all.
    pub fn trimmed(mut self, source: &str) -> Option<Self> {
        let old = &source[self.span.range()];
        // The middle of a CRLF is no position in the protocol.
        let can_cut = |text: &str, at: usize| {
            text.is_char_boundary(at)
                && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
        };
        let same = |pair: &(u8, u8)| pair.0 == pair.1;
        let prefix = old.bytes().zip(self.text.bytes()).take_while(same).count();
        let prefix = (0..=prefix).rfind(|&at| can_cut(old, at) && can_cut(&self.text, at))?;
        let (old, new) = (&old[prefix..], &self.text[prefix..]);
        let suffix = old
            .bytes()
            .rev()
            .zip(new.bytes().rev())
            .take_while(same)
            .count();
        let suffix = (0..=suffix)
            .rfind(|&cut| can_cut(old, old.len() - cut) && can_cut(new, new.len() - cut))?;
        self.span = Span::new(
            self.span.start as usize + prefix,
            self.span.end as usize - suffix,
        );
        self.text.truncate(self.text.len() - suffix);
        self.text.drain(..prefix);
        (!self.span.is_empty() || !self.text.is_empty()).then_some(self)
    }
}

pub fn apply(source: &str, edits: &[Edit]) -> String {
    let added: usize = edits.iter().map(|edit| edit.text.len()).sum();
    let mut result = String::with_capacity(source.len() + added);
    let mut copied = 0;
    for edit in edits {
        result.push_str(&source[copied..edit.span.start as usize]);
        result.push_str(&edit.text);
        copied = edit.span.end as usize;
    }
    result + &source[copied..]
}

/// The same change in at most `most` edits: those that lie closest are joined.
pub fn coalesce(source: &Rope, edits: Vec<Edit>, most: usize) -> Vec<Edit> {
    if edits.len() <= most {
        return edits;
    }
    let gap = |before: &Edit, after: &Edit| Span {
        start: before.span.end,
        end: after.span.start,
    };
    let mut gaps: Vec<_> = edits
        .windows(2)
        .map(|pair| gap(&pair[0], &pair[1]).len())
        .collect();
    let widest_joined = *gaps.select_nth_unstable(edits.len() - most - 1).1;
    let mut joined: Vec<Edit> = Vec::new();
    for edit in edits {
        match joined
            .last_mut()
            .filter(|last| gap(last, &edit).len() <= widest_joined)
        {
            Some(last) => {
                last.text
                    .extend([&*gap(last, &edit).text(source), &edit.text]);
                last.span.end = edit.span.end;
            }
            None => joined.push(edit),
        }
    }
    joined
}
