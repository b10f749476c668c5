//! The names that a file's rules use, and what they show about a line that is no rule.

use rustc_hash::FxHashSet;

use super::Item;
use super::header::{self, Label};
use crate::chars::{bracketed_name_len, find_arrow, is_capital, primed_name_len, unbracketed};
use crate::dialect::Arrows;
use crate::lexer::quoted_len;
use crate::{Dialect, Key, LineShape, Setting, Span, is_compact_name};

const SMALL_WORDS: [&str; 12] = [
    "the", "an", "of", "for", "is", "are", "and", "with", "de", "la", "para", "der",
];

pub(super) struct Vocabulary<'a> {
    heads: FxHashSet<&'a str>,
    /// The bare words of the bodies.
    used: FxHashSet<&'a str>,
    has_letter_heads: bool,
    has_bracketed_heads: bool,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn of(text: &'a str, items: &[Item]) -> Self {
        let (mut heads, mut used) = (FxHashSet::default(), FxHashSet::default());
        for item in items {
            if let Item::Rule(rule) = item {
                heads.insert(&text[rule.head.range()]);
                used.extend(words(&text[rule.arrow.end as usize..rule.end as usize]));
            }
        }
        Self {
            has_letter_heads: heads.iter().all(|head| is_compact_name(head)),
            has_bracketed_heads: heads.iter().any(|head| unbracketed(head).is_some()),
            heads,
            used,
        }
    }

    /// It has a rule, or looks as if it should have one.
    fn is_nonterminal(&self, word: &str) -> bool {
        let is_capitalised = |word: &str| word.starts_with(is_capital);
        self.heads.contains(word)
            || match () {
                () if self.has_bracketed_heads => unbracketed(word).is_some(),
                () if self.has_letter_heads && is_compact_name(word) => true,
                () => {
                    self.used.contains(word)
                        && self
                            .heads
                            .iter()
                            .any(|head| is_capitalised(head) == is_capitalised(word))
                }
            }
    }

    /// Unlike a word that is only used, which may be a keyword.
    pub(super) fn is_nonterminal_without_doubt(&self, word: &str) -> bool {
        self.heads.contains(word)
            || (self.is_nonterminal(word) && !word.starts_with(char::is_lowercase))
    }

    pub(super) fn starts_with_nonterminal(&self, line: &str) -> bool {
        words(line).take(2).any(|word| self.is_nonterminal(word))
    }

    /// It has words, but no quotes, no nonterminal and no second bar.
    pub(super) fn is_new_text(&self, line: &str) -> bool {
        words(line).next().is_some()
            && !line[1..].contains(['"', '\'', '|'])
            && words(line).all(|word| word.len() > 1 && !self.is_nonterminal_without_doubt(word))
    }

    /// Mostly words that no rule has.
    pub(super) fn is_prose(&self, text: &str) -> bool {
        let is_new = |word: &&str| {
            word.chars().nth(1).is_some()
                && word.chars().skip(1).all(char::is_lowercase)
                && !self.used.contains(word)
                && !self.heads.contains(word)
        };
        let new = words(text).filter(is_new).count();
        // `program begin stmts end` is a rule without its arrow; a sentence has small words or marks.
        let is_sentence = text.contains([',', '.', ':', '(', '!', '?'])
            || words(text).any(|word| SMALL_WORDS.contains(&&*word.to_lowercase()))
            || !words(text).skip(1).any(|word| self.heads.contains(word));
        new >= 3 && 2 * new > text.split_whitespace().count() && is_sentence
    }

    /// The `S` of `START S` or `Start symbol -> S`.
    fn labelled_start<'b>(&self, line: &'b str) -> Option<&'b str> {
        let (label, start) = line.rsplit_once(char::is_whitespace)?;
        let label = label[..find_arrow(label).unwrap_or(label.len())].trim_end();
        // In lower case it is as likely a rule of `start` without its arrow.
        let is_label = (label.eq_ignore_ascii_case("start")
            && label != "start"
            && !self.is_nonterminal(label))
            || label.eq_ignore_ascii_case("start symbol");
        Some(start).filter(|it| is_label && self.heads.contains(it))
    }

    /// A list of symbols, a start symbol or a 4-tuple, where a header can stand.
    pub(super) fn is_header(&self, line: &str, shape: LineShape) -> bool {
        if self.labelled_start(line).is_some() {
            return true;
        }
        if find_arrow(line).is_some() {
            return false;
        }
        if let Some((label, value)) = header::split(line) {
            let is_set = value.starts_with('{')
                && (value.ends_with('}') || value == "{")
                && !self.used.contains(label);
            return shape == LineShape::Tuple
                || is_set
                || self.is_bare_set(label, value)
                || (label == "S" && self.heads.contains(value))
                || (header::label(label).is_some()
                    && !self.is_nonterminal(label)
                    && !value.contains('|'));
        }
        let members: Vec<_> = header::members(line).collect();

        if let [start, weight] = members[..]
            && self.heads.contains(start)
            && line.contains(';')
            && weight.parse::<f64>().is_ok()
        {
            return true;
        }
        let is_list = line.starts_with(['{', '(', '@']) || line.split(',').count() >= members.len();
        let is_distinct = members.iter().collect::<FxHashSet<_>>().len() == members.len();
        let are_nonterminals = members
            .first()
            .is_some_and(|first| self.heads.contains(first))
            && members.iter().all(|it| self.is_nonterminal(it));
        let are_terminals = !members.iter().any(|it| self.heads.contains(it))
            && members
                .iter()
                .all(|it| self.used.contains(it) || !it.contains(char::is_uppercase));
        !line.contains('|') && (is_list || (is_distinct && (are_nonterminals || are_terminals)))
    }

    /// A set of the 4-tuple without its braces: `N = S A B`, `E = a b` or `P =`.
    fn is_bare_set(&self, label: &str, value: &str) -> bool {
        let heads = header::members(value)
            .filter(|it| self.heads.contains(it))
            .count();
        match label {
            "N" | "V" => {
                heads == self.heads.len()
                    && header::members(value).all(|it| self.is_nonterminal(it))
            }
            "E" | "T" => {
                heads == 0 && header::members(value).nth(1).is_some() && !value.contains('|')
            }
            "P" => value.is_empty(),
            _ => false,
        }
    }

    /// It has nothing of a rule of this file: no head, and no arrow after a name. A legend is such
    /// a line, and so is a list of tokens.
    pub(super) fn is_foreign(&self, line: &str) -> bool {
        let is_heading = line.starts_with("<<") && line.ends_with(">>");
        let first = words(line).next().filter(|it| line.starts_with(it));
        let has_head = find_arrow(line)
            .is_some_and(|at| at == 0 || line[..at].contains(char::is_alphanumeric));
        is_heading
            || !(has_head
                || line.starts_with(['|', '%'])
                || first.is_some_and(|it| self.could_lack_arrow(it, line))
                || words(line).any(|it| self.heads.contains(it)))
    }

    /// The line starts with a name that may be a head.
    fn could_lack_arrow(&self, first: &str, line: &str) -> bool {
        let rest = line[first.len()..].trim_start();
        self.is_nonterminal(first)
            || rest.starts_with(['=', ':', '-', '>', '"', '\''])
            || rest.contains('|')
    }

    /// Each word is a terminal of the rules, in angle brackets like their nonterminals.
    pub(super) fn lists_bracketed_terminals(&self, line: &str) -> bool {
        let is_terminal = |it: &str| unbracketed(it).is_some() && !self.heads.contains(it);
        line.split_whitespace().nth(3).is_some() && line.split_whitespace().all(is_terminal)
    }

    /// `&&, ||, ==`
    pub(super) fn lists_terminals(&self, line: &str) -> bool {
        let mut members = line.split_whitespace().rev().skip(1);
        members.clone().nth(1).is_some()
            && members.all(|it| it.ends_with(','))
            && !line.contains(['"', '\''])
            && !words(line).any(|word| self.heads.contains(word))
    }

    pub(super) fn is_title(&self, line: &str, shape: LineShape) -> bool {
        if let Some(at) = find_arrow(line) {
            // In `Sums (low -> high)` the arrow belongs to a remark.
            let is_in_remark = line[..at].split_once(" (").is_some_and(|(title, remark)| {
                !remark.contains(')')
                    && !words(title).any(|it| self.is_nonterminal(it))
                    && line.ends_with(')')
            });
            return shape != LineShape::NoHead && (self.is_prose(&line[..at]) || is_in_remark);
        }
        let first = bracketed_name_len(line).unwrap_or_else(|| primed_name_len(line));
        let (first, rest) = line.split_at(first);
        let lacks_rule =
            self.is_nonterminal(first) && !self.heads.contains(first) && self.used.contains(first);
        if line.starts_with('@')
            || line.to_lowercase().contains("start symbol is ")
            || (self.is_prose(line) && !lacks_rule && !line.contains('|'))
        {
            return true;
        }
        // A heading may end in a colon, but not in half an arrow.
        let is_half_typed =
            line.ends_with(['-', '=']) || line.ends_with("::") || line.ends_with(" :");
        let mentions_nonterminal = words(rest)
            .any(|word| self.is_nonterminal(word) && word.chars().nth(1).is_some())
            || (!rest.contains(|c: char| c.is_ascii_digit())
                && words(rest).any(|word| self.heads.contains(word)));
        !(self.is_nonterminal(first.trim_end_matches('-'))
            || line.contains(['|', '"', 'ε'])
            || rest.contains(" '")
            || (first.is_empty() && !line.starts_with(['[', '*', '=', '(']))
            || (shape == LineShape::WeakArrow && !rest.starts_with(':'))
            || is_half_typed
            || mentions_nonterminal)
    }

    pub(super) fn read_header(
        &self,
        text: &str,
        span: Span,
        is_header: bool,
        open_set: Option<Label>,
        dialect: &Dialect,
        settings: &mut Vec<Setting>,
    ) {
        let line = &text[span.range()];
        let mut state = |key, value: &str| {
            let start = value.as_ptr().addr() - text.as_ptr().addr();
            let value_span = Span::new(start, start + value.len());
            settings.push(Setting {
                key,
                value: value.into(),
                value_span,
                line: span,
            });
        };
        let is_head = |name: &&str| self.heads.contains(name);
        let (label, value) = header::split(line).unwrap_or(("", line));
        let is_tuple = value.starts_with(['(', '⟨', '}']) && value.contains(',');
        // A weighted grammar may give its start symbol a weight too.
        let mut members =
            header::members(value).filter(|it| !it.contains('.') || it.parse::<f64>().is_err());
        let only = members.next().filter(|_| members.next().is_none());
        let meaning = open_set.or_else(|| header::label(label));
        // A list of the nonterminals follows a rename.
        let is_list = match meaning {
            Some(label) => label == Label::Nonterminals,
            None => {
                is_header
                    && only.is_none()
                    && header::members(value).all(|it| self.is_nonterminal(it))
            }
        };
        let first_set = value
            .split_once('}')
            .filter(|_| is_tuple && value.starts_with(['(', '⟨']));
        let listed = first_set.and_then(|it| Some(it.0.split_once('{')?.1));
        let listed = listed.or(Some(value).filter(|_| is_list && !is_tuple));
        for name in listed.into_iter().flat_map(header::members).filter(is_head) {
            state(Key::Nonterminals, name);
        }
        match meaning {
            _ if is_tuple => {
                // In `(N, T, S, P)` the set of productions may share its name with a head.
                let parts: Vec<_> = header::tuple_parts(value).filter(is_head).collect();
                let start = parts.iter().rfind(|&&it| it == "S").or(parts.last());
                start.into_iter().for_each(|start| state(Key::Start, start));
            }
            Some(Label::Terminals) => {
                let is_name = |it: &&str| {
                    !is_head(it)
                        && it.chars().all(char::is_alphanumeric)
                        && it.chars().nth(1).is_some()
                };
                let is_used = |it: &&str| self.used.iter().any(|word| word.contains(it));
                let names = header::members(value).filter(is_name).filter(is_used);
                names
                    .filter(|it| crate::roles::epsilon_use(it) == crate::roles::EpsilonUse::Never)
                    .for_each(|name| state(Key::Terminals, name));
            }
            Some(Label::Start) => only
                .filter(is_head)
                .into_iter()
                .for_each(|it| state(Key::Start, it)),
            None if let Some(start) = self.labelled_start(line) => state(Key::Start, start),
            None if self.lists_bracketed_terminals(line) => {
                let names = line.split_whitespace().filter(|it| self.used.contains(it));
                names.for_each(|it| state(Key::Terminals, it));
            }
            None if line.to_lowercase().contains("start symbol is ") => {
                let last = words(line).last().filter(is_head);
                last.into_iter().for_each(|it| state(Key::Start, it));
            }
            None if is_header
                && matches!(label, "" | "S")
                && !value.starts_with('{')
                && !value.ends_with(';')
                && let Some(value) = only =>
            {
                match is_head(&value) {
                    true => state(Key::Start, value),
                    false if dialect.arrows == Arrows::Absent && self.used.contains(value) => {
                        state(Key::Terminals, value)
                    }
                    false => {}
                }
            }
            _ => {}
        }
    }
}

/// The names outside quotes; one in angle brackets keeps them.
pub(super) fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            let first = text.chars().next()?;
            let is_letter = |c: char| c.is_alphanumeric() || "_-'".contains(c);
            let name = match first.is_alphanumeric() {
                true => Some(crate::chars::prefix_len(text, is_letter)),
                false => bracketed_name_len(text),
            };
            let near = &text[..text.floor_char_boundary(200)];
            let quoted = || {
                matches!(first, '"' | '\'')
                    .then(|| quoted_len(near, false))
                    .flatten()
            };
            let (taken, rest) = text.split_at(name.or_else(quoted).unwrap_or(first.len_utf8()));
            text = rest;
            if name.is_some() {
                return Some(taken);
            }
        }
    })
}
