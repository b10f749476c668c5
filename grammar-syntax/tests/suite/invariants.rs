//! What must hold of any text and any edit. The fuzz target runs this too.

use grammar_syntax::{Hints, NodeKind, Notation, Roles, Span, Standard, Style, Tree};
use ropey::Rope;

use crate::show;

/// A script is a text with edits in place: `S -> @old~new@ b`. Each is made, then each is undone.
pub fn check_script(script: &str) {
    let (mut text, mut edits, mut edited_length) = (String::new(), Vec::new(), 0);
    for (index, piece) in script.split('@').enumerate() {
        let (mut old, mut new) = (piece, piece);
        if index % 2 == 1 {
            (old, new) = piece.split_once('~').unwrap_or(("", piece));
            edits.push((edited_length, old, new));
        }
        text += old;
        edited_length += new.len();
    }
    edits.truncate(4);
    let undos = edits.iter().rev().map(|&(at, old, new)| (at, new, old));
    let steps: Vec<_> = edits.iter().copied().chain(undos).collect();

    for notation in Notation::ALL {
        check_tree(&Tree::parse(&text, Some(notation)), &text);
    }
    for &standard in Standard::ALL {
        let mut hints = Hints::default();
        hints.standard = Some(standard);
        check_tree(&Tree::parse_with(&text, &hints), &text);
    }
    let mut tree = Tree::parse(&text, None);
    check_tree(&tree, &text);
    for (at, old, new) in steps {
        let (before, replaced) = (Rope::from_str(&text), Span::new(at, at + old.len()));
        text.replace_range(replaced.range(), new);
        tree = tree.reparse(&before, &Rope::from_str(&text), replaced);
        let fresh = Tree::parse(&text, None);
        check_tree(&fresh, &text);
        assert_eq!(tree.dialect(), fresh.dialect(), "{before:?} to {text:?}");
        let (kept, fresh) = (show::everything(&tree), show::everything(&fresh));
        assert_eq!(kept, fresh, "{before:?} to {text:?}");
    }
}

fn check_tree(tree: &Tree, text: &str) {
    let rules = tree.rules().iter().map(|rule| rule.span);
    let settings = tree.settings().iter().map(|setting| setting.line);
    let problems = tree.problems().iter().map(|problem| problem.span);
    let mut is_covered = vec![false; text.len()];
    for span in rules
        .chain(settings)
        .chain(problems)
        .chain(tree.comments().iter().copied())
    {
        assert!(text.get(span.range()).is_some(), "{span:?} cuts {text:?}");
        is_covered[span.range()].fill(true);
    }
    if tree.first_error().is_none() {
        // A backslash only joins lines.
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\\');
        let lost = text
            .char_indices()
            .find(|&(at, c)| !is_covered[at] && !is_blank(c));
        assert_eq!(lost, None, "no part of the tree holds it, in {text:?}");
    }
    assert!(
        are_in_order(tree.rules().iter().map(|rule| rule.span)),
        "{text:?}"
    );
    assert!(are_in_order(tree.comments().iter().copied()), "{text:?}");
    check_rules(tree, text);
    Style::of(tree, &Roles::of(tree), &Rope::from_str(text));
    // It may refuse, but must not panic.
    let _ = grammar_syntax::format(text, tree);
}

fn check_rules(tree: &Tree, text: &str) {
    for rule in tree.rules() {
        let alternatives = tree.alternatives(rule);
        let bodies = alternatives.iter().map(|it| it.span_with_weight());
        let parts = [rule.head_span, rule.arrow].into_iter().chain(bodies);
        assert!(
            !alternatives.is_empty() && are_in_order(parts.clone()),
            "{text:?}"
        );
        assert!(
            parts.clone().all(|part| rule.span.contains(part)),
            "{text:?}"
        );
        for alternative in alternatives {
            let mut depth = 0;
            for node in tree.nodes(alternative) {
                let is_inside = alternative.span.contains(node.span);
                assert!(
                    is_inside && text.get(node.span.range()).is_some(),
                    "{node:?} in {text:?}"
                );
                let operands = match node.kind {
                    NodeKind::Symbol { .. } => 0,
                    NodeKind::Repeat(_) => 1,
                    NodeKind::Choice { items: count } | NodeKind::Group { choices: count, .. } => {
                        count
                    }
                };
                assert!(operands <= depth, "{node:?} lacks operands in {text:?}");
                depth = depth - operands + 1;
            }
        }
    }
}

fn are_in_order(spans: impl Iterator<Item = Span>) -> bool {
    spans.flat_map(|span| [span.start, span.end]).is_sorted()
}
