//! Names that may only label the symbol that they touch.

use grammar_syntax::{Node, NodeKind, Span, Spelling};
use rustc_hash::FxHashSet;

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// `left:term`, `name=ID` or `{left}term`
static LABEL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        format!(
            "`{}` is read as part of the body, but it and its like may label the next symbol",
            snapshot.slice(doubt.span)
        )
    },
    settlements: |snapshot, _| {
        let edits = labels(snapshot).into_iter().map(|it| Edit::replace(it, ""));
        vec![Settlement::edits("Delete the labels", edits.collect())]
    },
};

/// One doubt stands for them all, and for those about their marks.
pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) || snapshot.tree.dialect().glues_symbols() {
        return;
    }
    let labels = labels(snapshot);
    let distinct: FxHashSet<_> = labels.iter().map(|&it| snapshot.slice(it)).collect();
    if distinct.len() > 2 {
        doubts.retain(|doubt| {
            let next = labels.partition_point(|it| it.end <= doubt.span.start);
            labels.get(next).is_none_or(|it| !it.contains(doubt.span))
        });
        doubts.push(LABEL.at(labels[0]));
    }
}

/// Only among quoted terminals, where no bare word is a keyword.
fn labels(snapshot: &Snapshot) -> Vec<Span> {
    let nodes = snapshot.tree.all_nodes();
    if !nodes.iter().any(|it| {
        matches!(
            it.kind,
            NodeKind::Symbol {
                spelling: Spelling::Quoted,
                ..
            }
        )
    }) {
        return Vec::new();
    }
    let labels: Vec<_> = nodes.iter().filter_map(|it| label(snapshot, it)).collect();
    // A head may lend its name to a label, but not to most of them.
    let heads = labels.iter().filter(|it| it.1).count();
    match 2 * heads < labels.len() {
        true => labels.into_iter().map(|it| it.0).collect(),
        false => Vec::new(),
    }
}

/// The name with its marks, and whether it has a rule.
fn label(snapshot: &Snapshot, node: &Node) -> Option<(Span, bool)> {
    let NodeKind::Symbol {
        word,
        spelling: Spelling::Bare,
        ..
    } = node.kind
    else {
        return None;
    };
    let (start, end) = (node.span.start as usize, node.span.end as usize);
    let byte = |at: usize| snapshot.text.get_byte(at).unwrap_or(b' ');
    let span = match (byte(start - 1), byte(end)) {
        (b'{', b'}') => Span::new(start - 1, end + 1),
        (b' ' | b'\t' | b'(' | b'[' | b'{' | b'|', b':' | b'=') => Span::new(start, end + 1),
        _ => return None,
    };
    let next = byte(span.end as usize);
    (byte(start).is_ascii_lowercase() && (next.is_ascii_alphabetic() || b"<(\"'".contains(&next)))
        .then(|| (span, snapshot.model.roles.is_head(word)))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn labels_before_symbols() {
        let plain =
            "sum ::= term \"+\" sum | term\nterm ::= \"x\" | \"(\" sum \")\" | \"-\" term\n";
        for [left, right, inner] in [
            ["left:", "right:", "inner="],
            ["{left}", "{right}", "{inner}"],
        ] {
            check_likeliest(
                &format!(
                    "sum ::= {left}term \"+\" {right}sum | term\nterm ::= \"x\" | \"(\" {inner}sum \")\" | \"-\" term\n"
                ),
                plain,
            );
        }
        check_no_doubt(
            "top ::= {one}two {two}\"a\" {three}one\none ::= \"1\"\ntwo ::= \"2\"\nthree ::= \"3\"\n",
        );
    }
}
