//! Tells titles and header lines from rules that have lost their arrow, by the names that the rules use.

use rustc_hash::FxHashSet;

use super::header::{self, Label};
use super::{Item, RuleLines};
use crate::chars::{bracketed_name_len, find_arrow, is_capital, primed_name_len, unbracketed};
use crate::dialect::Arrows;
use crate::lexer::quoted_len;
use crate::{Dialect, Key, LineShape, NoteKind, ProblemKind, Setting, Span, is_compact_name};

const SMALL_WORDS: [&str; 12] = [
    "the", "an", "of", "for", "is", "are", "and", "with", "de", "la", "para", "der",
];

/// Turns the lines before `limit` that are no rules, and were never meant as any, into notes.
/// Gives what the header says of the start symbol and the terminals.
pub(crate) fn find(
    text: &str,
    items: &mut [Item],
    dialect: &Dialect,
    limit: usize,
) -> Vec<Setting> {
    let count = items.partition_point(|item| (span_of(item).start as usize) < limit);
    let items = &mut items[..count];
    let is_plain = |item: &Item| !matches!(item, Item::Stray(..) | Item::Note(..));
    if dialect.arrows == Arrows::Usual && items.iter().all(is_plain) {
        return Vec::new();
    }
    demote_header(text, items, dialect);
    let is_rule = |item: &Item| matches!(item, Item::Rule(_));
    let (Some(first), Some(last)) = (
        items.iter().position(is_rule),
        items.iter().rposition(is_rule),
    ) else {
        return Vec::new();
    };
    let names = Vocabulary::of(text, items);
    let has_sets = items[..first]
        .iter()
        .any(|item| matches!(item, Item::Stray(..)));
    // The symbols may be listed after the rules, one a line.
    let strays = items[last..]
        .iter()
        .filter(|it| matches!(it, Item::Stray(..)));
    let ends_in_column = strays.clone().nth(2).is_some()
        && strays.into_iter().all(|it| {
            !text[span_of(it).range()]
                .trim_end()
                .contains(char::is_whitespace)
        });
    let mut settings = Vec::new();
    for index in 0..items.len() {
        let is_header = index < first || (index > last && has_sets);
        if let Item::Stray(span, ProblemKind::NotARule(shape)) = items[index] {
            let line = &text[span.range()];
            let names_next_rule = || {
                let mut later = items[index + 1..]
                    .iter()
                    .filter(|it| !matches!(it, Item::Note(..)));
                matches!(later.next(), Some(Item::Rule(rule)) if text[rule.head.range()] == *line.trim_end_matches(':'))
            };
            let is_list = index > last && (ends_in_column || names.lists_terminals(line));
            let kind = match is_list || (is_header && names.is_header(line, shape)) {
                true => Some(NoteKind::Header),
                // Above the rules, prose may explain the bar.
                false
                    if index < first
                        && names.is_prose(line)
                        && find_arrow(line).is_none()
                        && !names.starts_with_nonterminal(line) =>
                {
                    Some(NoteKind::Title)
                }
                false => {
                    (names_next_rule() || names.is_title(line, shape)).then_some(NoteKind::Title)
                }
            };
            items[index] = kind.map_or(items[index], |kind| Item::Note(span, kind));
        }
        if let Item::Note(span, _) = items[index]
            && (index < first || index > last)
        {
            names.read_header(text, span, is_header, dialect, &mut settings);
        }
    }
    // Of several lines that are one head each, the last is the start and the others are a list.
    let start = settings.iter().rposition(|it| it.key == Key::Start);
    let kept = settings.into_iter().enumerate();
    kept.filter(|(at, it)| it.key != Key::Start || Some(*at) == start)
        .map(|(_, it)| it)
        .collect()
}

fn span_of(item: &Item) -> Span {
    match *item {
        Item::Rule(rule) => Span {
            start: rule.start,
            end: rule.end,
        },
        Item::Comment(span)
        | Item::UnclosedComment(span)
        | Item::Directive(span)
        | Item::Note(span, _)
        | Item::Stray(span, _) => span,
    }
}

/// Without a real arrow, header lines look like rules: `terminals: a, b`, or a symbol a line.
fn demote_header(text: &str, items: &mut [Item], dialect: &Dialect) {
    let body = |rule: &RuleLines| text[rule.arrow.end as usize..rule.end as usize].trim();
    let label = |rule: &RuleLines| {
        let head = &text[rule.head.range()];
        let is_set = body(rule).starts_with('{')
            && body(rule).ends_with('}')
            && !body(rule).contains(['"', '\'']);
        header::label(head).filter(|_| {
            (head.chars().count() > 2 || is_set) && !body(rule).contains(['|', '\n', '\r'])
        })
    };
    let leading = |belongs: &dyn Fn(&RuleLines) -> bool| {
        let rules = items.iter().filter_map(|item| match item {
            Item::Rule(rule) => Some(*rule),
            _ => None,
        });
        Vec::from_iter(rules.take_while(belongs))
    };
    let end = match dialect.arrows {
        Arrows::Absent => {
            // Such a line may be `|` or `%`, and so look like more of a rule, or like a directive.
            let is_column = |item: &&Item| {
                let mut lines = text[span_of(item).range()].split(['\n', '\r']);
                lines.all(|line| line.split_whitespace().nth(1).is_none())
            };
            let listed = items
                .iter()
                .filter(|it| !matches!(it, Item::Comment(_) | Item::Note(..)));
            listed
                .take_while(is_column)
                .skip(1)
                .last()
                .map(|it| span_of(it).end)
        }
        Arrows::Weak | Arrows::Only(_) if dialect.standard.is_none() => {
            let is_start = |rule: &RuleLines| {
                &text[rule.head.range()] == "S"
                    && primed_name_len(body(rule)) == body(rule).len()
                    && &text[rule.arrow.range()] == "="
            };
            let lines = leading(&|rule| label(rule).is_some() || is_start(rule));
            let has = |wanted| lines.iter().any(|rule| label(rule) == Some(wanted));
            let last = lines
                .last()
                .filter(|_| has(Label::Terminals) && has(Label::Nonterminals));
            last.map(|rule| rule.end)
        }
        _ => None,
    };
    let end = end.unwrap_or(0);
    for item in items
        .iter_mut()
        .take_while(|item| span_of(item).start < end)
    {
        if let Item::Rule(_) | Item::Stray(..) | Item::Directive(_) = item {
            let span = span_of(item);
            let length = text[span.range()].trim_end().len() as u32;
            *item = Item::Note(
                Span {
                    end: span.start + length,
                    ..span
                },
                NoteKind::Header,
            );
        }
    }
}

struct Vocabulary<'a> {
    heads: FxHashSet<&'a str>,
    /// The bare words of the bodies.
    used: FxHashSet<&'a str>,
    has_letter_heads: bool,
    has_bracketed_heads: bool,
}

impl<'a> Vocabulary<'a> {
    fn of(text: &'a str, items: &[Item]) -> Self {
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

    fn starts_with_nonterminal(&self, line: &str) -> bool {
        words(line).take(2).any(|word| self.is_nonterminal(word))
    }

    /// Mostly words that no rule has.
    fn is_prose(&self, text: &str) -> bool {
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

    /// A list of symbols, a start symbol or a 4-tuple, where a header can stand.
    fn is_header(&self, line: &str, shape: LineShape) -> bool {
        if find_arrow(line).is_some() {
            return false;
        }
        if let Some((label, value)) = header::split(line) {
            let is_set = value.starts_with('{')
                && (value.ends_with('}') || value == "{")
                && !self.used.contains(label);
            return shape == LineShape::Tuple
                || is_set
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

    /// `&&, ||, ==`
    fn lists_terminals(&self, line: &str) -> bool {
        let mut members = line.split_whitespace().rev().skip(1);
        members.clone().nth(1).is_some()
            && members.all(|it| it.ends_with(','))
            && !line.contains(['"', '\''])
            && !words(line).any(|word| self.heads.contains(word))
    }

    fn is_title(&self, line: &str, shape: LineShape) -> bool {
        if let Some(at) = find_arrow(line) {
            return shape != LineShape::NoHead && self.is_prose(&line[..at]);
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

    fn read_header(
        &self,
        text: &str,
        span: Span,
        is_header: bool,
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
        // A list of the nonterminals follows a rename.
        let is_list = match header::label(label) {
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
        match header::label(label) {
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
            None if line.to_lowercase().contains("start symbol is ") => {
                let last = words(line).last().filter(is_head);
                last.into_iter().for_each(|it| state(Key::Start, it));
            }
            None if is_header
                && matches!(label, "" | "S")
                && !value.starts_with('{')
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
fn words(mut text: &str) -> impl Iterator<Item = &str> {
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
