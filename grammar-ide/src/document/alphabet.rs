//! Words of the written terminals, with spaces between. What is printed reads back.

use std::borrow::Cow;
use std::cell::OnceCell;

use grammar_analysis::Terminal;
use grammar_syntax::{Setting, Span};

use super::Snapshot;

/// A sequence of names, not all of which need be terminals of the grammar.
#[derive(Clone, Debug, Default)]
pub struct Word {
    pub letters: Vec<Terminal>,
    /// The first name that is no terminal, and its place in `letters`.
    pub unknown: Option<(usize, String)>,
    /// Where each letter starts in the text that was read.
    pub starts: Vec<usize>,
}

/// One grammar's terminals, by name.
pub struct Alphabet<'a> {
    snapshot: &'a Snapshot,
    /// The terminals that splitting a text would miss, by each of their spellings, the longest first.
    awkward: OnceCell<Vec<(Cow<'a, str>, Terminal)>>,
}

const EMPTY_WORD: [&str; 5] = ["ε", "ϵ", "λ", "\"\"", "''"];

impl<'a> Alphabet<'a> {
    pub fn of(snapshot: &'a Snapshot) -> Self {
        Self {
            snapshot,
            awkward: OnceCell::new(),
        }
    }

    pub fn find(&self, name: &str) -> Option<Terminal> {
        self.snapshot
            .model
            .terminal_of(self.snapshot.tree.names().find_name(name)?)
    }

    /// Terminals with spaces between, which compact notation may leave out. Any may be quoted.
    pub fn read(&self, text: &str) -> Word {
        let mut word = Word::default();
        let mut rest = text.trim();
        let end = text.trim_end().len();
        if self.find(rest).is_none() && self.spells_empty_word(rest) {
            return word;
        }
        while !rest.is_empty() {
            let token = rest.split(char::is_whitespace).next().unwrap_or(rest);
            let whole = self.find(token).or_else(|| self.find(unquoted(token)?));
            let (start, mut length) = (end - rest.len(), token.len());
            if let Some(terminal) = whole {
                word.letters.push(terminal);
            } else if let Some((spelled, terminal)) = self.awkward_at(rest) {
                word.letters.push(terminal);
                length = spelled;
            } else if self.is_compact() {
                length = self.read_glued(token, start, &mut word);
            } else {
                self.push(&mut word, token);
            }
            word.starts.resize(word.letters.len(), start);
            rest = rest[length..].trim_start();
        }
        word
    }

    /// The word of an `accept` or `reject` line: without a comment after it or quotes around it,
    /// unless those are terminals. Otherwise a `reject` line with either could never fail.
    /// Text has no comment after it.
    pub fn of_test<'s>(&self, setting: &'s Setting) -> (Span, &'s str) {
        let value = &*setting.value;
        let expanded = self.snapshot.expanded();
        let starts_comment = |&(at, marker): &(usize, &str)| {
            value[..at].ends_with(char::is_whitespace) && self.find(marker).is_none()
        };
        let markers = value.match_indices('#').chain(value.match_indices("//"));
        let comment = markers.filter(starts_comment).map(|(at, _)| at).min();
        let text = comment
            .filter(|_| !expanded.is_text() && self.read(value).unknown.is_some())
            .map_or(value, |at| value[..at].trim_end());
        let inside = unquoted(text).filter(|_| {
            let quote = if text.starts_with('"') { '"' } else { '\'' };
            match expanded.is_plain() {
                true => self.read(text).unknown.is_some(),
                false if expanded.is_text() => !expanded.has(quote),
                false => self.read(text).unknown.is_some() && !expanded.has(quote),
            }
        });
        let (skipped, text) = inside.map_or((0, text), |inside| (1, inside));
        let start = setting.value_span.start as usize + skipped;
        (Span::new(start, start + text.len()), text)
    }

    /// A word of another grammar.
    pub fn read_names<'n>(&self, names: impl IntoIterator<Item = Cow<'n, str>>) -> Word {
        let mut word = Word::default();
        names
            .into_iter()
            .for_each(|name| self.push(&mut word, &name));
        word
    }

    pub fn show(&self, word: &[Terminal]) -> String {
        if word.is_empty() {
            let mut free = EMPTY_WORD
                .into_iter()
                .filter(|name| self.find(name).is_none());
            return free.next().unwrap_or_default().into();
        }
        let glued = self.is_compact() && self.awkward().is_empty();
        let letters: Vec<_> = word
            .iter()
            .map(|&letter| self.show_letter(letter))
            .collect();
        letters.join(if glued { "" } else { " " })
    }

    /// Bare, unless that would not be seen as one terminal.
    pub fn show_letter(&self, terminal: Terminal) -> Cow<'a, str> {
        let name = self.snapshot.name(terminal);
        if is_plain(&name) && !EMPTY_WORD.contains(&&*name) {
            name
        } else {
            self.written(terminal)
        }
    }

    /// Reads characters up to the end of `token` or to an awkward terminal, and gives their length.
    fn read_glued(&self, token: &str, start: usize, word: &mut Word) -> usize {
        for (at, letter) in token.char_indices() {
            if at > 0
                && self
                    .awkward()
                    .iter()
                    .any(|(name, _)| overlaps(name, &token[at..]))
            {
                return at;
            }
            word.starts.push(start + at);
            self.push(word, &token[at..at + letter.len_utf8()]);
        }
        token.len()
    }

    fn push(&self, word: &mut Word, name: &str) {
        let terminal = self.find(name);
        if terminal.is_none() && word.unknown.is_none() {
            word.unknown = Some((word.letters.len(), name.into()));
        }
        let stranger = Terminal::new(self.snapshot.grammar().terminal_count());
        word.letters.push(terminal.unwrap_or(stranger));
    }

    fn awkward_at(&self, text: &str) -> Option<(usize, Terminal)> {
        let is_end =
            |rest: &str| self.is_compact() || rest.chars().next().is_none_or(char::is_whitespace);
        let mut spellings = self.awkward().iter();
        let found = spellings.find(|(name, _)| text.strip_prefix(&**name).is_some_and(is_end));
        found.map(|(name, terminal)| (name.len(), *terminal))
    }

    fn awkward(&self) -> &[(Cow<'a, str>, Terminal)] {
        self.awkward.get_or_init(|| {
            let mut spellings = Vec::new();
            for terminal in self.snapshot.grammar().terminals() {
                let name = self.snapshot.name(terminal);
                if !is_plain(&name) || self.is_compact() && name.chars().nth(1).is_some() {
                    let quoted = [format!("'{name}'").into(), format!("\"{name}\"").into()];
                    let all = [self.written(terminal), name].into_iter().chain(quoted);
                    spellings.extend(
                        all.filter(|name| !name.is_empty())
                            .map(|name| (name, terminal)),
                    );
                }
            }
            spellings.sort_by_key(|(name, _)| std::cmp::Reverse(name.len()));
            spellings
        })
    }

    fn written(&self, terminal: Terminal) -> Cow<'a, str> {
        self.snapshot
            .slice(self.snapshot.model.first_span(terminal))
    }

    fn spells_empty_word(&self, text: &str) -> bool {
        EMPTY_WORD.contains(&text) || text == self.snapshot.style().epsilon
    }

    fn is_compact(&self) -> bool {
        self.snapshot.tree.dialect().glues_symbols()
    }
}

fn is_plain(name: &str) -> bool {
    !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || c.is_control())
}

pub(super) fn unquoted(token: &str) -> Option<&str> {
    ['\'', '"']
        .into_iter()
        .find_map(|quote| token.strip_prefix(quote)?.strip_suffix(quote))
}

/// One is a prefix of the other: a spelling with a space goes on past the token's end.
fn overlaps(name: &str, token: &str) -> bool {
    token.starts_with(name) || name.starts_with(token)
}
