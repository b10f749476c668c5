//! ABNF's prose that is just the name of a rule. RFC 5234 puts such names in angle brackets in its own text.

use grammar_syntax::{Standard, unbracketed};
use rustc_hash::FxHashSet;

use crate::document::Snapshot;
use crate::doubts::terminals::replace_each;
use crate::doubts::terminals::{name_of, occurrences};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// `<page>`
static NAME_AS_PROSE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = name_of(snapshot, doubt);
        let name = text.trim_matches(['<', '>', ' ']);
        format!("`{text}` is read as prose, which is opaque, though `{name}` has a rule")
    },
    settlements: |snapshot, doubt| {
        let text = name_of(snapshot, doubt);
        let name = text.trim_matches(['<', '>', ' ']);
        let uses = doubt
            .symbol
            .into_iter()
            .flat_map(|it| occurrences(snapshot, it));
        let edits = uses.map(|span| {
            // Without its brackets the name must not touch another.
            let byte = |at: u32| snapshot.text.get_byte(at as usize).unwrap_or(b' ');
            let space = |is_needed| if is_needed { " " } else { "" };
            let before = space(byte(span.start - 1).is_ascii_alphabetic());
            let after = space(byte(span.end).is_ascii_alphanumeric() || byte(span.end) == b'<');
            Edit::replace(span, [before, name, after].concat())
        });
        // With spaces inside, some write a repetition so.
        let is_tight = name.len() + 2 == text.len();
        let repeated = (!is_tight).then(|| {
            Settlement::edits(
                format!("Write `*{name}`"),
                replace_each(snapshot, doubt, &format!(" *{name} ")),
            )
            .only_if_sure(false)
        });
        repeated
            .into_iter()
            .chain([Settlement::edits(
                format!("Write `{name}`"),
                edits.collect(),
            )])
            .collect()
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let tree = &snapshot.tree;
    if tree.dialect().standard != Some(Standard::Abnf) {
        return;
    }
    let heads = tree
        .rules()
        .iter()
        .map(|it| tree.names().text(it.head).to_ascii_lowercase());
    let heads = FxHashSet::from_iter(heads);
    for prose in snapshot
        .grammar()
        .terminals()
        .filter(|&it| snapshot.model.is_class(it))
    {
        let text = snapshot.name(prose).to_ascii_lowercase();
        if unbracketed(&text).is_some_and(|it| heads.contains(it.trim())) {
            // `0<pchar>` is how RFCs write ε.
            let mut uses = occurrences(snapshot, prose.into());
            let first = uses.find(|it| {
                let mut before = snapshot.text.bytes_at(it.start as usize).reversed();
                before.next() != Some(b'0') || before.next().is_some_and(|it| it.is_ascii_digit())
            });
            doubts.extend(first.map(|it| NAME_AS_PROSE.about(prose, it)));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn a_name_in_angle_brackets() {
        let file = |item| format!("; cfg: notation=abnf\nlist = \"(\" {item} \")\" / \"x\"\n");
        check_likeliest(&file("*<List>"), &file("*List"));
        check_likeliest(&file("<list><list>"), &file("list list"));
        check_no_doubt(&file("<any list> 0<list>"));
    }

    #[test]
    fn spaces_in_the_brackets() {
        check_no_guess("list = \"(\" < item > \")\" / %x20\nitem = \"a\"\n");
    }
}
