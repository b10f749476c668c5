//! Words between slashes, in a file that has regular expressions. By themselves they are too plain to be read as one.

use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::excerpt;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, supersede};
use crate::text_edit::Edit;

/// `/true|false/` or `/;/`
static PLAIN_PATTERN: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        format!(
            "the slashes of `{}` are read as part of the body, but elsewhere they enclose a regular expression",
            excerpt(snapshot, doubt)
        )
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let words = Vec::from_iter(
            text.trim_matches('/')
                .split('|')
                .filter_map(|it| snapshot.style().quoted(it)),
        );
        let written = match &words[..] {
            [only] => only.clone(),
            _ => format!("({})", words.join(" | ")),
        };
        let has_groups = words.len() == 1 || snapshot.tree.dialect().ebnf;
        let write = has_groups.then(|| {
            Settlement::edit(
                format!("Write {written}"),
                Edit::replace(doubt.span, &written),
            )
            .pinning_notation()
        });
        write
            .into_iter()
            .chain([Settlement::keep(snapshot, "Keep the slashes", doubt.span)])
            .collect()
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let is_pattern = |it| {
        snapshot.model.is_class(it)
            && snapshot
                .slice(snapshot.model.first_span(it))
                .starts_with('/')
    };
    if !is_informal(snapshot) || !snapshot.grammar().terminals().any(is_pattern) {
        return;
    }
    let symbols = snapshot.tree.all_nodes().iter().filter(|it| it.is_symbol());
    for span in symbols.filter_map(|it| plain_pattern(snapshot, it.span.start)) {
        supersede(doubts, PLAIN_PATTERN.at(span));
    }
}

fn plain_pattern(snapshot: &Snapshot, start: u32) -> Option<Span> {
    const LONGEST: usize = 60;
    let mut bytes = snapshot.text.bytes_at(start as usize - 1).take(LONGEST);
    (bytes.next()?.is_ascii_whitespace() && bytes.next()? == b'/').then_some(())?;
    let length = bytes
        .by_ref()
        .take_while(|it| it.is_ascii_alphanumeric() || b"_|;:,=<>!-".contains(it))
        .count();
    let end = start as usize + length + 2;
    let is_whole = snapshot
        .text
        .get_byte(end)
        .is_none_or(|it| it.is_ascii_whitespace() || b";,)".contains(&it));
    (length > 0 && snapshot.text.get_byte(end - 1) == Some(b'/') && is_whole)
        .then(|| Span::new(start as usize, end))
        .filter(|&it| {
            snapshot
                .slice(it)
                .trim_matches('/')
                .split('|')
                .all(|it| !it.is_empty())
        })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn words_between_slashes() {
        let file = |body| format!("value ::= \"-\" value | /[0-9]+/ | {body}\n");
        check_likeliest(&file("/null/"), &file("\"null\""));
        check_likeliest(&file("/true|false/"), &file("(\"true\" | \"false\")"));
        check_no_doubt(&file("\"/usr/\""));
    }
}
