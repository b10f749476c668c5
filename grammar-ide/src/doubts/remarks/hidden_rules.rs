//! Lines that are read as comments and may be rules, and lines that are read as rules and may be notes.

use grammar_analysis::Nonterminal;
use grammar_syntax::{Rule, Span};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::has_rule;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;
use rustc_hash::FxHashSet;

const FEWEST: usize = 4;

/// `### <sum> ::= <term> + <sum>`, as a heading of Markdown.
static RULES_IN_COMMENTS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this line is read as a comment, but most of the file's rules stand behind such marks"
            .into()
    },
    settlements: |snapshot, _| {
        let edits = with_continuations(snapshot, &markers(snapshot))
            .into_iter()
            .map(|it| Edit::replace(it, ""));
        let allow = format!("allow-file={DOUBTFUL_READING}");
        vec![
            // A grammar may keep its older version in comments.
            Settlement::edits("Delete the marks before these rules", edits.collect())
                .only_if_sure(false),
            Settlement::setting(
                snapshot,
                "Keep them comments, and doubt nothing in this file",
                &allow,
            )
            .confirming(),
        ]
    },
};

/// `1 -> sum.value = term.value`, below the rules that it annotates.
static NUMBER_AS_HEAD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let head = snapshot.slice(doubt.span);
        format!(
            "`{head}` is read as a nonterminal, but the other heads are names, so it may be the number of a note or a rule"
        )
    },
    settlements: |snapshot, doubt| {
        vec![Settlement::keep(
            snapshot,
            "Keep it a nonterminal",
            doubt.span,
        )]
    },
};

/// `Example:`, in a file whose arrow is a colon.
static HEADING: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this is read as a rule with an empty body, but nothing uses its head, so it may be a heading".into()
    },
    settlements: |snapshot, doubt| {
        vec![
            Settlement::edit(
                "Make this line a comment",
                Edit::comment_out(snapshot, doubt.span.start),
            ),
            Settlement::keep(snapshot, "Keep it a rule", doubt.span),
        ]
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) {
        return;
    }
    let (markers, rules) = (markers(snapshot), snapshot.tree.rules());
    if markers.len() >= FEWEST.max(2 * rules.len()) && are_linked(snapshot, &markers) {
        doubts.push(RULES_IN_COMMENTS.at(markers[0]));
    }
    let is_heading = |(rule, head): &(&Rule, &Nonterminal)| {
        let is_unused = || {
            snapshot
                .grammar()
                .productions()
                .all(|it| !it.body.contains(&(**head).into()))
        };
        rule.span.end == rule.arrow.end
            && rule.head_span.end == rule.arrow.start
            && snapshot.slice(rule.arrow) == ":"
            && rules.len() > FEWEST
            && is_unused()
    };
    doubts.extend(
        rules
            .iter()
            .zip(snapshot.model.rule_heads())
            .filter(is_heading)
            .map(|it| HEADING.at(it.0.span)),
    );
    let is_number = |head: &Span| snapshot.slice(*head).parse::<u32>().is_ok();
    if rules.first().is_some_and(|it| !is_number(&it.head_span)) {
        doubts.extend(
            rules
                .iter()
                .map(|it| it.head_span)
                .find(is_number)
                .map(|it| NUMBER_AS_HEAD.at(it)),
        );
    }
}

/// The marks and spaces that start a comment line, before a head that has no other rule and the file's arrow.
/// In a file without rules, any arrow will do.
fn markers(snapshot: &Snapshot) -> Vec<Span> {
    let own = [snapshot.style().shown_arrow()];
    let arrows = if snapshot.tree.rules().is_empty() {
        &["->", "→", ":", "="][..]
    } else {
        &own
    };
    let comments = snapshot
        .tree
        .comments()
        .iter()
        .filter(|it| snapshot.line_start(it.start) == it.start);
    let markers = comments.filter_map(|&comment| {
        let text = snapshot.slice(comment);
        let rule = text
            .strip_prefix(['#', '/'])?
            .trim_start_matches(['#', '/', ' ']);
        let head = rule[..arrows.iter().filter_map(|it| rule.find(it)).min()?].trim();
        (head.split_whitespace().count() == 1
            && !rule[head.len()..].starts_with("://")
            && !has_rule(snapshot, head))
        .then(|| Span {
            end: comment.end - rule.len() as u32,
            ..comment
        })
    });
    markers.collect()
}

/// Most of these lines start with a word that another has, and one has a head of the file, if that has any. Remarks do neither.
fn are_linked(snapshot: &Snapshot, markers: &[Span]) -> bool {
    let lines = Vec::from_iter(markers.iter().map(|it| snapshot.line_after(it.end)));
    let words = |line| {
        str::split(line, |c: char| !c.is_alphanumeric() && !"_-".contains(c))
            .filter(|it| !it.is_empty())
    };
    let used: FxHashSet<_> = lines.iter().flat_map(|it| words(it).skip(1)).collect();
    let heads = lines.iter().filter_map(|it| words(it).next());
    2 * heads.filter(|it| used.contains(it)).count() > lines.len()
        && (snapshot.tree.rules().is_empty()
            || (!snapshot.tree.dialect().glues_symbols()
                && snapshot
                    .heads()
                    .any(|it| used.contains(&*snapshot.name(it)))))
}

/// Also the marks of the lines that go on with a bar.
fn with_continuations(snapshot: &Snapshot, markers: &[Span]) -> Vec<Span> {
    let mut all: Vec<Span> = Vec::new();
    for &comment in snapshot.tree.comments() {
        let text = snapshot.slice(comment);
        let rest = text.trim_start_matches(['#', '/']);
        let follows_rule = || {
            all.last().is_some_and(|it| {
                snapshot.line_number(it.start) + 1 == snapshot.line_number(comment.start)
            })
        };
        match markers.binary_search_by_key(&comment.start, |it| it.start) {
            Ok(at) => all.push(markers[at]),
            Err(_) if rest.trim_start().starts_with('|') && follows_rule() => all.push(Span {
                end: comment.end - rest.len() as u32,
                ..comment
            }),
            Err(_) => {}
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_doubt, check_no_doubt};

    #[test]
    fn most_rules_behind_the_marks_of_headings() {
        let hidden =
            "### <top> ::= <a> <b>\n### <a> ::= x <c>\n###   | w\n### <b> ::= y\n### <c> ::= <d>\n";
        check_doubt(
            &format!("$0{hidden}<d> ::= z\n"),
            "Delete the marks",
            "top -> a b",
        );
        check_no_doubt("# ab -> yes\n# aabb -> yes\n# aab -> no\n# ba -> no\nS -> a S b | ε\n");
        check_no_doubt(&format!(
            "{hidden}<top> ::= <a> <b>\n<a> ::= x\n<b> ::= y\n"
        ));
    }

    #[test]
    fn a_heading_among_rules_with_colons() {
        check_doubt(
            "$0Statements:\ntop: a b\na: x | b\nb: y | c\nc: z\n# cfg: start=top\n",
            "Make this line",
            "top -> a b",
        );
    }

    #[test]
    fn a_number_among_names() {
        check_doubt(
            "sum -> x + sum | x 1\n$01 -> add\n",
            "Keep it",
            "sum -> 'x' '+' sum | 'x' 1",
        );
        check_no_doubt("1 -> x 2\n2 -> y\n");
    }

    #[test]
    fn every_rule_behind_slashes() {
        assert_eq!(
            after(
                "Delete the marks",
                "$0// top: item rest\n// rest: item\n//   | top\n// item: word\n// word: x\n"
            ),
            "top: item rest\nrest: item\n   | top\nitem: word\nword: x\n"
        );
    }
}
