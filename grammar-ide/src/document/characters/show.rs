//! Words and sets of letters, as text.

use std::borrow::Cow;
use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;

use grammar_analysis::Terminal;
use grammar_syntax::characters::CharSet;

use super::definition::Definition;
use super::letters::Letter;
use super::{Expanded, Expansion, quoting};
use crate::document::alphabet::Alphabet;
use crate::page::{Sentence, code, sentence};

/// Some of a set of letters.
pub enum Member {
    /// All that this terminal of the file matches.
    Written(Terminal),
    /// One character or token.
    Letter(Terminal),
    /// A class that the file does not have.
    Class(String),
}

impl<'a> Expanded<'a> {
    /// The word as it would be typed, with a readable character for each set.
    pub fn show_word(self, word: &[Terminal]) -> String {
        if self.is_plain() || word.is_empty() && !self.is_text() {
            return Alphabet::of(self.snapshot).show(word);
        }
        let texts = word.iter().map(|&letter| self.text(letter));
        if self.is_text() {
            return quoting::show(&String::from_iter(texts)).into();
        }
        let tokens = word.iter().zip(texts).map(|(&letter, text)| match &*text {
            _ if !self.is_known(letter) => text.into_owned(),
            name if name.is_empty() || name.trim().contains(' ') => {
                format!("$'{}'", quoting::escaped(name, "'"))
            }
            name => quoting::show(name).into(),
        });
        Vec::from_iter(tokens).join(" ")
    }

    /// The letter's name, or the character that stands for it.
    pub fn text(self, letter: Terminal) -> Cow<'a, str> {
        match self.expansion.map(|it| it.letters.get(letter)) {
            None => self.snapshot.name(letter),
            Some(Letter::Characters(_, shown)) => shown.to_string().into(),
            Some(Letter::Token(name) | Letter::Opaque(name)) => Cow::Borrowed(name),
        }
    }

    /// By name, with the characters that cannot be seen last.
    pub fn order(self, one: Terminal, other: Terminal) -> Ordering {
        let key = |letter| {
            let text = self.text(letter);
            (
                !self.is_plain() && !text.starts_with(quoting::is_visible),
                text,
            )
        };
        key(one).cmp(&key(other))
    }

    /// A set of letters in few members. A class of the file is one of them wherever it fits.
    pub fn members(self, letters: &[Terminal]) -> Vec<Member> {
        let Some(expansion) = self.expansion else {
            return letters.iter().copied().map(Member::Written).collect();
        };
        let (all, mut members) = (BTreeSet::from_iter(letters.iter().copied()), Vec::new());
        let mut left = all.clone();
        let terminals = self.snapshot.grammar().terminals();
        let sets =
            terminals.filter_map(|it| Some((it, expansion.definitions[it.index()].single_set()?)));
        let mut classes = Vec::from_iter(sets.filter(|(_, set)| set.len() > 1));
        classes.sort_by_key(|(_, set)| Reverse(set.len()));
        for (terminal, set) in classes {
            let own = expansion.letters.members(set);
            if own.iter().all(|it| all.contains(it)) && own.iter().any(|it| left.contains(it)) {
                own.iter().for_each(|letter| _ = left.remove(letter));
                members.push(Member::Written(terminal));
            }
        }
        let (sets, single): (Vec<_>, Vec<_>) =
            (left.into_iter()).partition(|&it| expansion.letters.union([it]).len() > 1);
        let rest = (!sets.is_empty()).then(|| class(&expansion.letters.union(sets)));
        members.extend(single.into_iter().map(|letter| {
            let written = self.only_terminal(letter);
            written.map_or(Member::Letter(letter), Member::Written)
        }));
        members.extend(rest.map(Member::Class));
        members
    }

    /// As it stands in a word, or as a class.
    pub fn show_in_word(self, member: &Member) -> String {
        match member {
            Member::Written(terminal) if self.is_plain() => {
                Alphabet::of(self.snapshot).show_letter(*terminal).into()
            }
            Member::Written(terminal) if let Some(letter) = self.only_letter(*terminal) => {
                self.show_word(&[letter])
            }
            Member::Letter(letter) => self.show_word(&[*letter]),
            _ => self.show_in_rule(member),
        }
    }

    /// As it would stand in a rule.
    pub fn show_in_rule(self, member: &Member) -> String {
        let letter = match member {
            Member::Written(terminal) => return self.snapshot.show(*terminal).into(),
            Member::Class(class) => return class.clone(),
            Member::Letter(letter) => *letter,
        };
        match self.text(letter) {
            text if !self.is_known(letter) => text.into(),
            text if text == "\"" => "'\"'".into(),
            text => format!("\"{}\"", quoting::escaped(&text, "\"")),
        }
    }

    /// The one member that a single letter is.
    pub fn member(self, letter: Terminal) -> Member {
        self.members(&[letter])
            .pop()
            .unwrap_or(Member::Letter(letter))
    }

    /// Why nothing can be proved, if an opaque terminal is why.
    pub fn doubt(self) -> Option<Sentence> {
        let terminal = code(&self.snapshot.show(self.opaque()?));
        Some(sentence![
            "it depends on ",
            terminal,
            ", whose meaning is not modelled"
        ])
    }

    /// The terminal of the file that is named as this letter is, and is nothing more.
    fn only_terminal(self, letter: Terminal) -> Option<Terminal> {
        let terminal = Alphabet::of(self.snapshot).find(&self.text(letter))?;
        (self.only_letter(terminal) == Some(letter)).then_some(terminal)
    }

    /// The one character or token that a written terminal is, if it is one.
    fn only_letter(self, terminal: Terminal) -> Option<Terminal> {
        let Expansion {
            letters,
            definitions,
            ..
        } = self.expansion?;
        match &definitions[terminal.index()] {
            Definition::Token(name) => letters.of_name(name, false),
            Definition::Opaque(name) => letters.of_name(name, true),
            other => {
                letters.of_char(other.single_set().filter(|set| set.len() == 1)?.ranges()[0].0)
            }
        }
    }
}

/// `[a-z]` or `[^"]`
fn class(set: &CharSet) -> String {
    let complement = set.complement();
    let (mark, set) = if complement.len() < set.len() {
        ("^", &complement)
    } else {
        ("", set)
    };
    let show = |c: char| quoting::escaped(&c.to_string(), "]^-");
    let ranges = set
        .ranges()
        .iter()
        .map(|&(low, high)| match (low..=high).count() {
            1 => show(low),
            2 => show(low) + &show(high),
            _ => format!("{}-{}", show(low), show(high)),
        });
    match String::from_iter(ranges) {
        none if none.is_empty() => r"[\x00-\U0010FFFF]".into(),
        ranges => format!("[{mark}{ranges}]"),
    }
}
