//! The lines of a transcription. Rules, comments and blank lines keep their order.

use grammar_analysis::Nonterminal;
use grammar_syntax::{Span, Standard};
use rustc_hash::FxHashMap;

use super::Transcription;
use super::bodies::Bodies;
use super::comments::Comments;
use crate::exchange::notation::LINE_WIDTH;
use crate::refusal::ExportRefusal;

enum Block {
    Line(String),
    Rule {
        head: Nonterminal,
        /// The head has an earlier rule.
        adds: bool,
        alternatives: Vec<Alternative>,
    },
}

struct Alternative {
    text: String,
    /// Those that follow it.
    comments: Vec<String>,
}

pub(super) fn text(
    transcription: &Transcription<'_>,
    remarks: &mut Vec<String>,
) -> Result<String, ExportRefusal> {
    let mut comments = Comments::new(transcription);
    let mut lines = Vec::new();
    for block in blocks(transcription, &mut comments)? {
        match block {
            Block::Line(line) if line.is_empty() && lines.last().is_none_or(String::is_empty) => {}
            Block::Line(line) => lines.push(line),
            Block::Rule {
                head,
                adds,
                alternatives,
            } => lines.extend(rule_lines(transcription, head, adds, &alternatives)),
        }
    }
    lines.pop_if(|it| it.is_empty());
    remarks.extend(comments.remarks.into_iter().map(String::from));
    let newline = transcription.style.newline;
    Ok(lines.join(newline) + newline)
}

fn blocks(
    transcription: &Transcription<'_>,
    comments: &mut Comments<'_>,
) -> Result<Vec<Block>, ExportRefusal> {
    let snapshot = transcription.snapshot;
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let (mut bodies, mut blocks) = (Bodies::new(transcription), Vec::new());
    let mut pending = tree.comments().iter().copied().peekable();
    let mut last_line = 0;
    let mut gap_before = |span: Span| {
        let previous = std::mem::replace(&mut last_line, snapshot.line_number(span.end));
        (snapshot.line_number(span.start) > previous + 1).then(|| Block::Line(String::new()))
    };
    let mut first_blocks = FxHashMap::default();
    for (index, (rule, &head)) in tree.rules().iter().zip(model.rule_heads()).enumerate() {
        while let Some(comment) = pending.next_if(|it| it.start < rule.span.start) {
            blocks.extend(gap_before(comment));
            blocks.extend(comments.lines(comment).into_iter().map(Block::Line));
        }
        blocks.extend(gap_before(rule.span));
        let next_rule = tree.rules().get(index + 1);
        let end = next_rule.map_or(u32::MAX, |it| it.span.start);
        let end = end.min(snapshot.line_end(rule.span.end));
        let mut lines_before = |end: u32| {
            let before = std::iter::from_fn(|| pending.next_if(|it| it.start < end));
            Vec::from_iter(before.flat_map(|it| comments.lines(it)))
        };
        let written = tree.alternatives(rule);
        let above = lines_before(written.first().map_or(end, |it| it.span.start));
        blocks.extend(above.into_iter().map(Block::Line));
        let mut alternatives = Vec::new();
        let productions = &model.alternative_productions()[rule.alternative_indices()];
        for (place, &id) in productions.iter().enumerate() {
            alternatives.push(Alternative {
                text: bodies.write(snapshot.grammar().production(id).body)?,
                comments: lines_before(written.get(place + 1).map_or(end, |it| it.span.start)),
            });
        }
        let first = *first_blocks.entry(head).or_insert(blocks.len());
        match blocks.get_mut(first) {
            Some(Block::Rule {
                alternatives: earlier,
                ..
            }) if !transcription.style.reading.repeats_heads() => earlier.append(&mut alternatives),
            earlier => {
                let adds = earlier.is_some();
                blocks.push(Block::Rule {
                    head,
                    adds,
                    alternatives,
                });
            }
        }
    }
    for comment in pending {
        blocks.extend(gap_before(comment));
        blocks.extend(comments.lines(comment).into_iter().map(Block::Line));
    }
    Ok(blocks)
}

/// A line for each alternative, if they are long or a comment stands between them.
fn rule_lines(
    transcription: &Transcription<'_>,
    head: Nonterminal,
    adds: bool,
    alternatives: &[Alternative],
) -> Vec<String> {
    let (style, head) = (&transcription.style, transcription.names.of(head));
    let arrow = match transcription.standard() {
        Some(Standard::Abnf) if adds => " =/ ",
        _ => &style.arrow,
    };
    let inner = &alternatives[..alternatives.len().saturating_sub(1)];
    let is_tall = inner.iter().any(|it| !it.comments.is_empty())
        || alternatives
            .iter()
            .map(|it| it.text.len() + 3)
            .sum::<usize>()
            > LINE_WIDTH;
    let bar_below = style.bar_below(head);
    let (line_end, line_start) = bar_below.split_once(style.newline).unwrap_or_default();
    let margin = " ".repeat(line_start.len());
    let (mut lines, mut line) = (Vec::new(), [head, arrow].concat());
    for (index, Alternative { text, comments }) in alternatives.iter().enumerate() {
        line += text;
        if index < inner.len() && !is_tall {
            line += &style.bar;
            continue;
        }
        line += if index < inner.len() { line_end } else { "" };
        line.extend(comments.first().into_iter().flat_map(|it| ["  ", it]));
        lines.push(std::mem::replace(&mut line, line_start.into()));
        lines.extend(comments.iter().skip(1).map(|it| [&*margin, it].concat()));
    }
    lines
}
