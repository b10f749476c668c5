//! Reads the formatted text back: it must be the same file but for its spaces.

use crate::{Key, NodeKind, Span, Spelling, Tree};

/// On a difference, the offset in the old text where it is.
pub(super) fn same_reading(text: &str, tree: &Tree, edits: &[(Span, String)]) -> Result<(), u32> {
    let (mut new_text, mut done) = (String::with_capacity(text.len()), 0);
    for (span, replacement) in edits {
        new_text.extend([&text[done..span.start as usize], replacement]);
        done = span.end as usize;
    }
    new_text.push_str(&text[done..]);
    let new_tree = Tree::parse_with(&new_text, tree.hints());
    let mut new_marks = marks(&new_text, &new_tree).map(|(_, mark)| mark);
    for (span, mark) in marks(text, tree) {
        if new_marks.next() != Some(mark) {
            return Err(span.start);
        }
    }
    // `lines=` may change: formatting indents the later lines of a rule, so `free` can become
    // `indented`.
    let settings = |tree: &Tree| {
        tree.dialect()
            .settings()
            .into_iter()
            .filter(|it| it.0 != Key::Lines)
    };
    let is_same = new_marks.next().is_none() && settings(tree).eq(settings(&new_tree));
    if is_same { Ok(()) } else { Err(0) }
}

#[derive(PartialEq)]
enum Mark<'a> {
    Rule {
        head: &'a str,
        terminated: bool,
        broken: bool,
    },
    Alternative {
        weight: Option<&'a str>,
    },
    Symbol(&'a str, Spelling),
    Operator(NodeKind),
    Comment(&'a str),
    Setting(&'a str),
    Error(&'a str),
}

/// All that the tree says, without positions.
fn marks<'a>(text: &'a str, tree: &'a Tree) -> impl Iterator<Item = (Span, Mark<'a>)> {
    let at = move |span: Span| &text[span.range()];
    let rules = tree.rules().iter().flat_map(move |rule| {
        let alternatives = tree.alternatives(rule).iter().flat_map(move |alternative| {
            let nodes = tree
                .nodes(alternative)
                .iter()
                .map(move |node| match node.kind {
                    NodeKind::Symbol { spelling, .. } => Mark::Symbol(at(node.span), spelling),
                    operator => Mark::Operator(operator),
                });
            nodes.chain([Mark::Alternative {
                weight: alternative.weight.map(at),
            }])
        });
        let head = Mark::Rule {
            head: at(rule.head_span),
            terminated: rule.terminated,
            broken: rule.broken,
        };
        alternatives.chain([head]).map(|mark| (rule.span, mark))
    });
    let comments = tree
        .comments()
        .iter()
        .map(move |&span| (span, Mark::Comment(at(span))));
    let settings = tree
        .settings()
        .iter()
        .map(|it| (it.line, Mark::Setting(&it.value)));
    let errors = tree
        .problems()
        .iter()
        .filter(|problem| problem.kind.is_error());
    let errors = errors.map(move |problem| (problem.span, Mark::Error(at(problem.span))));
    rules.chain(comments).chain(settings).chain(errors)
}
