//! Joins a head's rules into one, or splits them one a line. The productions stay as they are.

use std::borrow::Cow;

use grammar_analysis::Nonterminal;
use grammar_syntax::{Rule, Span};

use super::rule_text::{self, RuleChange};
use super::write::confirm;
use super::{Options, Rewritten, Target};
use crate::document::Snapshot;
use crate::refusal::Refusal;

/// The joined rule takes the place of the first.
pub fn join_rules(snapshot: &Snapshot, head: Nonterminal) -> Result<Rewritten, Refusal> {
    lay_out(snapshot, |target| {
        let rules: Vec<_> = snapshot.rules_of(head).collect();
        let items: Vec<_> = rules.iter().flat_map(|rule| items(target, rule)).collect();
        let mut lines = rules
            .first()
            .map(|first| joined(target, first, &items, false));
        let changes = rules
            .into_iter()
            .map(|rule| RuleChange::replaced(rule, lines.take().unwrap_or_default()));
        changes.collect()
    })
}

pub fn split_rules(snapshot: &Snapshot, head: Nonterminal) -> Result<Rewritten, Refusal> {
    lay_out(snapshot, |target| {
        let rules = snapshot
            .rules_of(head)
            .filter(|rule| rule.alternative_indices().len() > 1);
        let changes = rules.map(|rule| {
            let items = items(target, rule);
            let lines = items
                .chunks(1)
                .enumerate()
                .flat_map(|(index, item)| joined(target, rule, item, index > 0));
            RuleChange::replaced(rule, lines.collect())
        });
        changes.collect()
    })
}

fn lay_out<'a>(
    snapshot: &'a Snapshot,
    changes: impl FnOnce(&Target<'_>) -> Vec<RuleChange<'a>>,
) -> Result<Rewritten, Refusal> {
    snapshot.read_whole()?;
    if snapshot.tree.has_leading_weights() {
        return Err(Refusal::ReadsBackDifferently);
    }
    let (source, options) = (Cow::from(&snapshot.text), Options::default());
    let target = Target::new(snapshot, &source, options.input(snapshot), &options);
    confirm(&target, rule_text::edits(&target, &changes(&target)))
}

/// An alternative with its weight, and the comments that go with it.
struct Item<'a> {
    above: Vec<&'a str>,
    text: &'a str,
    beside: Option<&'a str>,
}

fn items<'a>(target: &Target<'a>, rule: &Rule) -> Vec<Item<'a>> {
    let (snapshot, source) = (target.snapshot, target.source);
    let slice = |span: Span| &source[span.range()];
    let end = rule_text::follower(snapshot, rule).unwrap_or(snapshot.line_end(rule.span.end));
    let mut comments = snapshot
        .tree
        .comments_in(Span { end, ..rule.span })
        .iter()
        .peekable();
    let alternatives = snapshot.tree.alternatives(rule);
    let mut items = Vec::new();
    for (index, alternative) in alternatives.iter().enumerate() {
        let span = alternative.span_with_weight();
        let next = alternatives.get(index + 1).map(|next| next.span.start);
        let mut item = Item {
            above: Vec::new(),
            text: slice(span),
            beside: None,
        };
        while let Some(&comment) = comments.next_if(|it| next.is_none_or(|next| it.start < next)) {
            if comment.start < span.start {
                item.above.push(slice(comment));
            } else if comment.start >= span.end {
                let is_beside = comment.start < snapshot.line_end(span.end);
                if is_beside {
                    item.beside = Some(slice(comment))
                } else {
                    item.above.push(slice(comment))
                }
            }
            if item.beside.is_some() && next.is_some() {
                break;
            }
        }
        items.push(item);
    }
    items
}

/// The lines of one rule, without their indentation. `is_later` says that it follows another piece of `rule`.
fn joined(target: &Target<'_>, rule: &Rule, items: &[Item<'_>], is_later: bool) -> Vec<String> {
    let style = &target.style;
    let head = &target.source[rule.head_span.range()];
    let has_inner_comment = |(index, item): (usize, &Item<'_>)| {
        (index > 0 && !item.above.is_empty()) || (index + 1 < items.len() && item.beside.is_some())
    };
    let is_tall = style.line_per_alternative || items.iter().enumerate().any(has_inner_comment);
    let bar_below = style.bar_below(head);
    let (line_end, bar_below) = bar_below
        .split_once(style.newline)
        .unwrap_or(("", &bar_below));
    let bar_below = bar_below.strip_prefix(&style.indent).unwrap_or(bar_below);
    let mut lines = Vec::new();
    let label = if is_later {
        &style.opening
    } else {
        &target.source[rule.span.start as usize..rule.head_span.start as usize]
    };
    let adds =
        style.reading.ignores_case() && (is_later || &target.source[rule.arrow.range()] == "=/");
    let mut line = [
        label,
        head,
        &if adds {
            style.arrow.replace('=', "=/")
        } else {
            style.arrow.clone()
        },
    ]
    .concat();
    for (index, item) in items.iter().enumerate() {
        let is_last = index + 1 == items.len();
        let indent = if index == 0 {
            ""
        } else {
            &bar_below[..bar_below.len() - bar_below.trim_start().len()]
        };
        lines.extend(item.above.iter().map(|comment| [indent, comment].concat()));
        // After a head alone on its line, a bar would not mark an empty alternative.
        let needs_spelling = item.text.is_empty()
            && (index == 0 && is_tall && !is_last || style.reading.standard.is_some());
        line.push_str(if needs_spelling {
            target.snapshot.visible_epsilon()
        } else {
            item.text
        });
        line.truncate(line.trim_end().len());
        if is_last {
            line.push_str(&style.terminator);
        } else if is_tall {
            line.push_str(line_end);
        }
        if is_tall || is_last {
            line.extend(item.beside.into_iter().flat_map(|comment| ["  ", comment]));
            lines.push(std::mem::replace(&mut line, bar_below.into()));
        } else {
            line.push_str(&style.bar);
        }
    }
    lines
}
