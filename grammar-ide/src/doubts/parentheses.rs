//! Parentheses that may be terminals: `F -> ( E ) | 'id'`, in a file that has no other use for EBNF.

use grammar_syntax::{NodeKind, Span};

use super::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::document::Snapshot;
use crate::text_edit::Edit;

static REDUNDANT_GROUP: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these parentheses are read as EBNF, where they change nothing; if they are terminals, quote them".into()
    },
    settlements,
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    // A rule with a syntax error may hold the only other use.
    let uses_ebnf = model.has_helpers() || tree.first_error().is_some();
    if !tree.dialect().has_strict_ebnf()
        || tree.dialect().standard.is_some()
        || uses_ebnf
        || snapshot.symbol_named("(").is_some()
    {
        return;
    }
    let groups = tree
        .all_nodes()
        .iter()
        .filter(|it| matches!(it.kind, NodeKind::Group { .. }));
    doubts.extend(groups.map(|group| REDUNDANT_GROUP.at(group.span)));
}

fn settlements(snapshot: &Snapshot, doubt: &Doubt) -> Vec<Settlement> {
    let (start, end) = (doubt.span.start as usize, doubt.span.end as usize);
    let replace_both = |title, [open, close]: [String; 2]| {
        let open = Edit::replace(Span::new(start, start + 1), open);
        let close = Edit::replace(Span::new(end - 1, end), close);
        Settlement::edits(title, vec![open, close])
    };
    let quoted = ["(", ")"].map(|it| snapshot.style().quoted(it).unwrap_or_default());
    vec![
        replace_both("Write the parentheses as terminals", quoted),
        replace_both("Delete the parentheses", [" ".into(), " ".into()]),
    ]
}
