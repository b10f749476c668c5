//! A comment after a rule that may be the rest of its body: `S -> 0 # 0`.

use grammar_syntax::{Notation, Span};

use super::super::{Code, Sink};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;

/// A longer comment is prose.
const LONGEST: usize = 200;

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let tree = &snapshot.tree;
    let mut rules = tree.rules().iter().peekable();
    let mut above = None;
    for &comment in tree.comments().iter().filter(|it| it.len() <= LONGEST) {
        while let Some(rule) = rules.next_if(|rule| rule.span.start < comment.start) {
            above = Some(rule);
        }
        let alternatives = above
            .filter(|rule| !rule.broken)
            .map_or(&[][..], |rule| tree.alternatives(rule));
        let earlier = alternatives.partition_point(|it| it.span.start <= comment.start);
        let Some(before) = alternatives[..earlier].last().map(|it| it.span) else {
            continue;
        };
        // Where terminals are quoted, a bare mark after a symbol is never one.
        if tree.dialect().ebnf && !before.is_empty()
            || before.end <= snapshot.line_start(comment.start)
        {
            continue;
        }
        let text = snapshot.slice(comment);
        if let Some(marker) = ["#", "//"].into_iter().find(|it| text.starts_with(it))
            && reads_as_symbols(snapshot, &text[marker.len()..], before.is_empty())
        {
            report(snapshot, comment, marker, sink);
        }
    }
}

fn reads_as_symbols(snapshot: &Snapshot, rest: &str, opens_alternative: bool) -> bool {
    let first = rest.split('|').next().unwrap_or_default().trim();
    let is_known = |name: &str| snapshot.symbol_named(name).is_some();
    if opens_alternative && (first.is_empty() && rest.contains('|') || is_character_code(rest)) {
        return true;
    }
    !first.is_empty()
        && !snapshot.tree.dialect().ebnf
        && first.split_whitespace().all(|word| {
            let is_compact = snapshot.tree.notation() == Notation::Compact;
            is_known(word)
                || is_compact && word.chars().all(|c| is_known(c.encode_utf8(&mut [0; 4])))
        })
}

/// The `x20` of `#x20`, as the W3C's grammars write a character.
fn is_character_code(rest: &str) -> bool {
    let word = rest.split(|c: char| !c.is_alphanumeric()).next();
    let digits = word.and_then(|word| word.strip_prefix('x'));
    digits.is_some_and(|digits| u32::from_str_radix(digits, 16).is_ok())
}

fn report(snapshot: &Snapshot, comment: Span, marker: &str, sink: &mut Sink<'_>) {
    sink.report(Code::DoubtfulReading, comment, |finding| {
        finding.fixes(|| {
            let terminal = if snapshot.tree.dialect().ebnf {
                let text = snapshot.slice(comment);
                let length = text.find([' ', '|', ')']).unwrap_or(text.len());
                Action::quote(snapshot, Span { end: comment.start + length as u32, ..comment })
            } else {
                let title = format!("Read `{marker}` as a terminal after an arrow");
                Some(Action::setting(snapshot, title, &format!("terminals={marker}")))
            };
            let keep = Edit::insert(comment.start, &marker[..1]);
            terminal.into_iter().chain([Action::edit("Keep it a comment", keep)])
        });
        format!("this is read as a comment, but `{marker}` may be a terminal with more of the rule after it")
    });
}
