//! A whole number in square brackets, in a file whose other alternatives end in weights.

use grammar_syntax::{NodeKind, Span, Spelling};

use crate::document::Snapshot;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// The `[2]` of `S -> 'a' [2] | 'b' [0.5]`.
static WHOLE_NUMBER: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        format!(
            "`{}` is read as a class of digits, but other alternatives have a weight there",
            snapshot.slice(doubt.span)
        )
    },
    settlements: |snapshot, _| {
        let edits = whole_numbers(snapshot).map(|it| Edit::insert(it.end - 1, ".0"));
        vec![Settlement::edits("Write each as a weight", edits.collect())]
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    // A class takes a file beyond NLTK.
    if !snapshot.tree.has_nltk_rules() && snapshot.is_weighted() {
        doubts.extend(whole_numbers(snapshot).next().map(|it| WHOLE_NUMBER.at(it)));
    }
}

fn whole_numbers(snapshot: &Snapshot) -> impl Iterator<Item = Span> {
    let tree = &snapshot.tree;
    let unweighted = tree
        .all_alternatives()
        .iter()
        .filter(|it| it.weight.is_none());
    unweighted.filter_map(|alternative| {
        let last = tree.nodes(alternative).last()?;
        let text = snapshot.slice(last.span);
        let digits = text.strip_prefix('[')?.strip_suffix(']')?;
        let is_class = matches!(
            last.kind,
            NodeKind::Symbol {
                spelling: Spelling::Class,
                ..
            }
        );
        (is_class && digits.parse::<u64>().is_ok()).then_some(last.span)
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_likeliest;

    #[test]
    fn a_count_among_weights() {
        check_likeliest(
            "S -> 'a' [2] | 'b' [0.5] | 'c' [30]",
            "S -> 'a' [2.0] | 'b' [0.5] | 'c' [30.0]",
        );
    }
}
