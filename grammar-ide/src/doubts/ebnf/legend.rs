//! A legend above the rules that gives a pair of brackets another meaning than EBNF's.

use grammar_syntax::{Bracket, Span};

use super::grouping_brackets::{as_parentheses, bracket_of};
use crate::document::Snapshot;
use crate::doubts::shape::groups;
use crate::doubts::signs::is_informal;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind};

/// What a legend may say, by the mark that means it. The first that fits counts.
const MEANINGS: [(char, &[&str]); 3] = [
    (
        '*',
        &[
            "zero or more",
            "0 or more",
            "any number",
            "cero o m",
            "ninguna o m",
            "nenhuma ou m",
            "zero ou mais",
            "0 o m",
            "0 ou mais",
        ],
    ),
    (
        '+',
        &[
            "one or more",
            "1 or more",
            "at least on",
            "una o m",
            "uno o m",
            "uma ou mais",
            "1 o m",
            "1 ou mais",
        ],
    ),
    (
        '?',
        &["zero or one", "0 or 1", "zero or 1", "optional", "opcional"],
    ),
];

/// A legend lies within so many bytes above the first rule.
const LONGEST_HEADER: u32 = 4000;

/// The first `{ x }` below the line `{ } means optional`.
static REDEFINED: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let bracket = bracket_of(snapshot, doubt);
        let (read, meant) = (
            wording(usual_mark(bracket)),
            legend_mark(snapshot, bracket).map_or("", wording),
        );
        format!(
            "these brackets are read as EBNF's, {read}, but the legend above the rules says {meant}"
        )
    },
    settlements: |snapshot, doubt| {
        let bracket = bracket_of(snapshot, doubt);
        let write = |title: &str, mark: char| {
            let title = format!("{title}: write each as `( ){mark}`");
            as_parentheses(snapshot, &title, bracket, &format!("){mark}")).pinning_notation()
        };
        let follow = legend_mark(snapshot, bracket).map(|it| write("Follow the legend", it));
        follow
            .into_iter()
            .chain([write("Keep the reading", usual_mark(bracket)).confirming()])
            .collect()
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) || !snapshot.tree.dialect().ebnf {
        return;
    }
    for bracket in [Bracket::Square, Bracket::Curly] {
        if legend_mark(snapshot, bracket).is_some_and(|it| it != usual_mark(bracket)) {
            doubts.extend(
                groups(snapshot)
                    .filter(|it| it.0.bracket == bracket)
                    .map(|it| it.0.span)
                    .min()
                    .map(|it| REDEFINED.at(it)),
            );
        }
    }
}

fn usual_mark(bracket: Bracket) -> char {
    if bracket == Bracket::Curly { '*' } else { '?' }
}

fn wording(mark: char) -> &'static str {
    match mark {
        '*' => "any number of times",
        '+' => "at least once",
        _ => "at most once",
    }
}

/// What the first line that starts with these brackets, and has no others, says of them.
fn legend_mark(snapshot: &Snapshot, bracket: Bracket) -> Option<char> {
    let (open, close) = if bracket == Bracket::Curly {
        ('{', '}')
    } else {
        ('[', ']')
    };
    let end = snapshot.tree.rules().first()?.span.start;
    let header = snapshot.slice(Span {
        start: snapshot.line_start(end.saturating_sub(LONGEST_HEADER)),
        end,
    });
    header.lines().find_map(|line| {
        let line = line.trim_start_matches(|c: char| c.is_whitespace() || "#/(*-;`'\"".contains(c));
        let (_, said) = line.strip_prefix(open)?.split_once(close)?;
        let said = Some(said.to_lowercase())
            .filter(|it| !it.starts_with(['*', '+', '?', '-', '.']) && !it.contains(['[', '{']))?;
        let (mark, _) = MEANINGS
            .iter()
            .find(|(_, phrases)| phrases.iter().any(|it| said.contains(it)))?;
        // "Optional, and may be repeated" is any number of times.
        Some(if *mark == '?' && said.contains("repe") {
            '*'
        } else {
            *mark
        })
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt};

    #[test]
    fn brackets_that_the_legend_redefines() {
        let legend = "# { x } stands for one or more x\n# [ x ] is optional\n";
        check_likeliest(
            &format!("{legend}list ::= {{ \"a\" {{ list }} }} [ \"b\" ]\n"),
            &format!("{legend}list ::= ( \"a\" ( list )+ )+ [ \"b\" ]\n"),
        );
        check_no_doubt(
            "# { } zero or more\n# { }+ one or more\nlist ::= { \"a\" } [ list ] \"b\"\n",
        );
    }
}
