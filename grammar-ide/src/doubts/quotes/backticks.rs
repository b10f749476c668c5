//! Terminals that open with a backtick, as manuals and Markdown write them.

use grammar_syntax::{NodeKind, Span, Spelling};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// In characters.
const LONGEST: usize = 30;

static BACKTICKS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| "a backtick is read as part of a symbol, but these look like quotes".into(),
    settlements: |snapshot, _| {
        let edits = enclosed(snapshot).into_iter().filter_map(|span| {
            let text = snapshot.slice(span);
            let mut inside = text[1..].chars();
            inside.next_back();
            Some(Edit::replace(
                span,
                snapshot.style().quoted(inside.as_str())?,
            ))
        });
        vec![Settlement::edits(
            "Write each with straight quotes",
            edits.collect(),
        )]
    },
};

/// One doubt stands for them all, and for whatever else was found between such quotes.
pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if is_informal(snapshot)
        && let spans @ [first, _, ..] = &enclosed(snapshot)[..]
    {
        doubts.retain(|doubt| {
            let next = spans.partition_point(|it| it.end <= doubt.span.start);
            spans.get(next).is_none_or(|it| it.start >= doubt.span.end)
        });
        doubts.push(BACKTICKS.at(*first));
    }
}

/// By the text, since the lexer has taken what they enclose for bars, brackets and other quotes.
fn enclosed(snapshot: &Snapshot) -> Vec<Span> {
    let (tree, mut spans) = (&snapshot.tree, Vec::new());
    for rule in tree.rules() {
        let body = Span {
            start: rule.arrow.end,
            ..rule.span
        };
        let (text, mut at) = (snapshot.slice(body), 0);
        let nodes = tree.alternatives(rule).iter().flat_map(|it| tree.nodes(it));
        let classes = nodes.filter(|it| {
            matches!(
                it.kind,
                NodeKind::Symbol {
                    spelling: Spelling::Class,
                    ..
                }
            )
        });
        let kept: Vec<_> = classes
            .map(|it| it.span)
            .chain(tree.comments_in(body).iter().copied())
            .collect();
        while let Some(found) = text[at..].find(['`', '"', '\'']) {
            let (opener, rest) = text[at + found..].split_at(1);
            let mut near = rest
                .char_indices()
                .take(LONGEST)
                .take_while(|it| !it.1.is_whitespace());
            let closer = match opener {
                "`" => near.find(|&(at, c)| at > 0 && "`´'’".contains(c)),
                _ => near.find(|it| opener.starts_with(it.1)),
            };
            let start = body.start as usize + at + found;
            at += found + 1 + closer.map_or(0, |(at, c)| at + c.len_utf8());
            let span = Span::new(start, body.start as usize + at);
            if opener == "`" && closer.is_some() && !kept.iter().any(|it| it.contains(span)) {
                spans.push(span);
            }
        }
    }
    spans
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt};

    #[test]
    fn backticks_as_quotes() {
        check_doubt(
            "list ::= item $0`,´ list | `nil`\nitem ::= `|' | `x'\n",
            "Write each with",
            "list -> item ',' list | 'nil'",
        );
        check_no_doubt("mark ::= \"`\" | \"``\" mark \"``\" # as in `a` and `b`\n  | \"x\"\n");
    }
}
