//! Tells titles and header lines from rules that have lost their arrow, by the names that the rules use.

use rustc_hash::FxHashSet;

use super::header::{self, Label};
use super::vocabulary::{Vocabulary, words};
use super::{Item, RuleLines};
use crate::chars::{at_line_end, find_arrow, primed_name_len, skip_spaces};
use crate::dialect::Arrows;
use crate::{Dialect, Key, NoteKind, ProblemKind, Setting, Span};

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
    // So may a sample program: several lines after a blank one, none of them like a rule.
    let is_unlike_rule = |item: &Item| {
        let line = &text[span_of(item).range()];
        let first = words(line).next().filter(|it| line.starts_with(it));
        !line.contains(" | ")
            && find_arrow(line).is_none()
            && !first.is_some_and(|it| names.is_nonterminal_without_doubt(it))
    };
    let mut strays = items[last..]
        .iter()
        .filter(|it| matches!(it, Item::Stray(..)));
    let follows_blank = |item: &Item| {
        let above = &text[..span_of(item).start as usize];
        let gap = &above[above.trim_end().len()..];
        gap.matches('\n').count().max(gap.matches('\r').count()) > 1
    };
    let ends_in_sample = strays.clone().nth(2).is_some()
        && items[last + 1..].iter().any(follows_blank)
        && strays.all(is_unlike_rule);
    // What follows a blank line after the last rule.
    let trailer = items[last + 1..]
        .iter()
        .position(follows_blank)
        .map_or(items.len(), |at| last + at);
    let mut settings = Vec::new();
    // The label of a set whose brace is still open.
    let mut open_set = None;
    for index in 0..items.len() {
        let is_header = index < first || (index > last && has_sets);
        if let Item::Stray(span, ProblemKind::NotARule(shape)) = items[index] {
            let line = &text[span.range()];
            // Between the rules, a foreign line may be the rest of one.
            let is_apart = index < first || index > trailer || line.starts_with("<<");
            let names_next_rule = || {
                let mut later = items[index + 1..]
                    .iter()
                    .filter(|it| !matches!(it, Item::Note(..)));
                matches!(later.next(), Some(Item::Rule(rule)) if text[rule.head.range()] == *line.trim_end_matches(':'))
            };
            let note_above = match items[..index].last() {
                Some(Item::Note(above, _)) => &text[above.range()],
                _ => "",
            };
            let is_boxed =
                note_above.starts_with("+-") && line.starts_with('|') && line.ends_with('|');
            // Below another note, `| means or` is no alternative that has lost its head.
            let is_legend = index < first
                && !note_above.is_empty()
                && line.starts_with('|')
                && names.is_new_text(line);
            let is_list = (index > last && (ends_in_column || names.lists_terminals(line)))
                || (index < first && names.lists_bracketed_terminals(line));
            let kind = match is_list || (is_header && names.is_header(line, shape)) {
                true => Some(NoteKind::Header),
                false if index > last && ends_in_sample => Some(NoteKind::Title),
                false if is_legend || is_boxed => Some(NoteKind::Title),
                // Above the rules, prose may explain the bar.
                false
                    if index < first
                        && names.is_prose(line)
                        && find_arrow(line).is_none()
                        && !names.starts_with_nonterminal(line) =>
                {
                    Some(NoteKind::Title)
                }
                false => (names_next_rule()
                    || names.is_title(line, shape)
                    || (is_apart && names.is_foreign(line)))
                .then_some(NoteKind::Title),
            };
            items[index] = kind.map_or(items[index], |kind| Item::Note(span, kind));
        }
        if let Item::Note(span, _) = items[index]
            && (index < first || index > last)
        {
            let line = &text[span.range()];
            names.read_header(text, span, is_header, open_set, dialect, &mut settings);
            if line.contains('{') && !line.contains('}') {
                let label = header::split(line).and_then(|it| header::label(it.0));
                open_set = label.or(Some(Label::Productions));
            } else if line.contains('}') {
                open_set = None;
            }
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
        _ if dialect.has_head_lines() => None,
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
                .max(symbol_lists(text, items))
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
                .or_else(|| token_table(text, items))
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

/// In a file without arrows, the end of first lines that list all heads, the terminals, and perhaps counts and the start.
fn symbol_lists(text: &str, items: &[Item]) -> Option<u32> {
    const LONGEST: usize = 4;
    let lines = items
        .iter()
        .filter(|it| matches!(it, Item::Rule(_) | Item::Stray(..)));
    let lines: Vec<(Vec<&str>, u32)> = lines
        .map(span_of)
        .map(|it| (text[it.range()].split_whitespace().collect(), it.end))
        .collect();
    (2..=LONGEST.min(lines.len())).find_map(|length| {
        let (header, rules) = lines.split_at(length);
        let heads: FxHashSet<_> = rules.iter().filter_map(|it| it.0.first()).collect();
        let lists_heads = |words: &[&str]| {
            words.len() == heads.len() && heads.iter().all(|it| words.contains(it))
        };
        let lists_others = |words: &[&str]| words.iter().all(|it| !heads.contains(it));
        let is_list =
            |words: &[&str]| lists_heads(words) || lists_others(words) || words.len() == 1;
        let is_terminals = |words: &[&str]| {
            lists_others(words)
                && words.iter().all(|word| {
                    rules
                        .iter()
                        .any(|it| it.0.iter().any(|it| it.contains(word)))
                })
        };
        (heads.len() > 1
            && header.iter().all(|it| is_list(&it.0))
            && header.iter().any(|it| lists_heads(&it.0))
            && header.iter().any(|it| is_terminals(&it.0)))
        .then(|| header[length - 1].1)
    })
}

/// The end of a first rule that only lists tokens under a heading, such as `Tokens:`.
fn token_table(text: &str, items: &[Item]) -> Option<u32> {
    let mut rules = items.iter().filter_map(|item| match item {
        Item::Rule(rule) => Some(*rule),
        _ => None,
    });
    let table = rules.next()?;
    let head = &text[table.head.range()];
    let body = |rule: &RuleLines| &text[rule.arrow.end as usize..rule.end as usize];
    let is_heading = header::label(head) == Some(Label::Terminals)
        && head.ends_with(['s', 'S'])
        && at_line_end(skip_spaces(body(&table)));
    let is_unrelated = |rule: RuleLines| {
        !words(body(&rule)).any(|it| it == head)
            && !words(body(&table)).any(|it| it == &text[rule.head.range()])
    };
    (is_heading && rules.clone().next().is_some() && rules.all(is_unrelated)).then_some(table.end)
}
