//! Heads with a label, whose colon was read as an arrow or as the end of a rule's number.

use grammar_syntax::{ProblemKind, Span};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// `sum:binary = …` or `e1:binary ::= …`
static HEAD_LABEL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let is_arrow = (snapshot.tree.rule_at(doubt.span.start))
            .is_some_and(|it| snapshot.tree.rules()[it].arrow.start == doubt.span.start);
        format!(
            "this colon is read as {}, but it and its like may start a label of the head before it",
            if is_arrow {
                "the arrow"
            } else {
                "the end of a rule's number"
            }
        )
    },
    settlements: |snapshot, _| vec![delete_head_labels(snapshot)],
};

/// One doubt stands for them all, and for those about the arrows after them.
pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if is_informal(snapshot)
        && let labels @ [first, ..] = &misread_labels(snapshot)[..]
    {
        doubts.retain(|doubt| {
            let before = labels[..labels.partition_point(|it| it.start < doubt.span.end)].last();
            before.is_none_or(|it| {
                let gap = Span {
                    start: it.end.min(doubt.span.start),
                    end: doubt.span.start,
                };
                !snapshot
                    .text
                    .byte_slice(gap.range())
                    .chars()
                    .all(char::is_whitespace)
            })
        });
        doubts.push(HEAD_LABEL.at(*first));
    }
}

/// Also those that made their line an error.
pub(crate) fn delete_head_labels(snapshot: &Snapshot) -> Settlement {
    let problems = snapshot.tree.problems().iter();
    let unread = problems
        .filter(|it| matches!(it.kind, ProblemKind::NotARule(_)))
        .filter_map(|it| Some(snapshot.head_label(it.span.start)?.0));
    let mut labels = Vec::from_iter(unread.chain(misread_labels(snapshot)));
    labels.sort();
    let edits = labels.into_iter().map(|it| Edit::replace(it, ""));
    Settlement::edits("Delete the labels and marks after heads", edits.collect())
}

fn misread_labels(snapshot: &Snapshot) -> Vec<Span> {
    let (tree, rules) = (&snapshot.tree, snapshot.tree.rules());
    let labelled = Vec::from_iter(rules.iter().filter_map(|rule| {
        let (label, arrow) = snapshot.head_label(rule.span.start)?;
        Some((rule, label, arrow))
    }));
    // `assign:name = value` is a rule, unless the file has `=` for an arrow.
    let is_arrow = |arrow| {
        let is_common = labelled.len() > 1 && 2 * labelled.len() > rules.len();
        is_common || rules.iter().any(|it| snapshot.slice(it.arrow) == arrow)
    };
    let has_arrow = labelled.first().is_some_and(|it| is_arrow(it.2));
    let misread = labelled.iter().filter(|(rule, label, _)| {
        let name = snapshot.slice(Span {
            end: label.start,
            ..rule.span
        });
        match rule.head_span.start > label.start {
            // No body uses a rule's number.
            true => tree.names().find(&name).is_some(),
            false => has_arrow && rule.arrow.start == label.start,
        }
    });
    misread.map(|it| it.1).collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn a_colon_that_was_read_as_the_arrow() {
        check_likeliest(
            "sum:binary = sum \"+\" atom\nsum: = atom\natom = \"x\" | \"(\" sum \")\"\n",
            "sum = sum \"+\" atom\nsum = atom\natom = \"x\" | \"(\" sum \")\"\n",
        );
        check_no_doubt("block:stmt | block stmt\nstmt:name = value\nvalue:name | number\n");
    }

    #[test]
    fn a_head_that_was_read_as_a_number() {
        check_likeliest(
            "top ::= e1 \"+\" top | e1\ne1:literal ::= \"x\"\n",
            "top ::= e1 \"+\" top | e1\ne1 ::= \"x\"\n",
        );
        check_no_doubt("R1:top ::= rest \"+\" top | rest\nR2:rest ::= \"x\"\n");
    }
}
