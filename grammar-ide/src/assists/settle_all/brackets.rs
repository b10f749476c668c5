//! Names that are marked in another way than with tight angle brackets: `< sum >`, `[sum]`, `{sum}`, `(sum)` or `$sum`.

use std::sync::LazyLock;

use grammar_syntax::{ProblemKind, Span};
use regex_lite::Regex;
use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::LARGEST_FILE;
use crate::assists::Action;
use crate::document::Snapshot;
use crate::doubts::Settlement;
use crate::edit::Edit;

const MARKS: [(char, Option<char>); 6] = [
    ('<', Some('>')),
    ('[', Some(']')),
    ('{', Some('}')),
    ('(', Some(')')),
    ('`', Some('`')),
    ('$', None),
];
/// In bytes, with its marks.
const LONGEST_NAME: usize = 80;

pub(crate) fn opens_marked_name(mark: char) -> bool {
    mark == '＜' || MARKS.iter().any(|it| it.0 == mark)
}

/// For a file in which some head is written so.
pub(crate) fn bracket_names(snapshot: &Snapshot) -> Option<Action> {
    settlement(snapshot).map(Action::from)
}

/// Only names that have a rule are changed, since `[ x ]` and `a < b > c` have other meanings too.
pub(super) fn settlement(snapshot: &Snapshot) -> Option<Settlement> {
    static ARROW: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"^[ \t]*(::=|:=|-+>|=>|→|=)").expect("it is a constant"));
    let has_strays = snapshot
        .tree
        .problems()
        .iter()
        .any(|it| matches!(it.kind, ProblemKind::NotARule(_)));
    if snapshot.text.len_bytes() > LARGEST_FILE || !(has_strays || snapshot.tree.rules().is_empty())
    {
        return None;
    }
    let text = snapshot.text.to_string();
    if text
        .lines()
        .any(|it| it.trim_start().starts_with('＜') && it.contains(['=', '→', '＝']))
    {
        return Some(in_ascii(&text));
    }
    MARKS.into_iter().find_map(|marks| {
        let heads = text.lines().map(str::trim_start).filter_map(|line| {
            let (name, length) = marked_name(line, marks)?;
            ARROW
                .is_match(&line[length..])
                .then_some((name, &line[..length]))
        });
        let heads: Vec<_> = heads.collect();
        let is_changed = |name: &str, written: &str| written != format!("<{name}>");
        let names: FxHashSet<_> = heads.iter().map(|it| it.0).collect();
        let uses = text.match_indices(marks.0).filter_map(|(at, _)| {
            let (name, length) = marked_name(&text[at..], marks)?;
            let is_quoted =
                text[..at].ends_with(['"', '\'']) && text[at + length..].starts_with(['"', '\'']);
            (names.contains(name) && !is_quoted && is_changed(name, &text[at..at + length]))
                .then(|| Edit::replace(Span::new(at, at + length), format!("<{name}>")))
        });
        let edits: Vec<_> = uses.collect();
        // A script sets `$name = value` too, but seldom uses most of its names again.
        let is_grammar = snapshot.has_grammar() || 2 * edits.len() >= 3 * heads.len();
        (is_grammar && heads.iter().any(|it| is_changed(it.0, it.1)))
            .then(|| Settlement::edits("Write each name as `<name>`", edits))
    })
}

/// Chinese and Japanese keyboards have a wide form of each character of ASCII. One in quotes is meant as it is.
fn in_ascii(text: &str) -> Settlement {
    let wide = text.match_indices(|c| ('！'..='～').contains(&c));
    let is_quoted = |at: usize, it: &str| {
        ['"', '\'']
            .iter()
            .any(|&quote| text[..at].ends_with(quote) && text[at + it.len()..].starts_with(quote))
    };
    let edits = wide
        .filter(|&(at, it)| !is_quoted(at, it))
        .map(|(at, it)| Edit::replace(Span::new(at, at + it.len()), String::from_iter(it.nfkc())));
    Settlement::edits("Write the full-width characters as ASCII", edits.collect())
}

/// The name at the start of `text`, and its length with the marks.
fn marked_name(text: &str, (open, close): (char, Option<char>)) -> Option<(&str, usize)> {
    let inner = text[..text.floor_char_boundary(LONGEST_NAME)].strip_prefix(open)?;
    let is_in_name =
        |c: char| c.is_alphanumeric() || c == '_' || (close.is_some() && " -'".contains(c));
    let length = inner.find(|c| !is_in_name(c)).unwrap_or(inner.len());
    let name = inner[..length].trim();
    (name.starts_with(char::is_alphabetic)
        && close.is_none_or(|it| inner[length..].starts_with(it)))
    .then_some((name, 1 + length + usize::from(close.is_some())))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_not_offered};

    #[test]
    fn other_marks_become_angle_brackets() {
        let file = |open, close| {
            format!(
                "{open}sum{close} ::= {open}item{close} + {open}sum{close} | {open}item{close}\n{open}item{close} ::= x [ 1 ] | a < b > c\n"
            )
        };
        for (open, close) in [("< ", " >"), ("[", "]"), ("{", "}"), ("$", "")] {
            assert_eq!(
                after("Write each name", &format!("$0{}", file(open, close))),
                file("<", ">")
            );
        }
        assert_eq!(
            after(
                "Write each name",
                "<sum> ::= <item> | <sum> + <item>\n$0<item > ::= x\n"
            ),
            "<sum> ::= <item> | <sum> + <item>\n<item> ::= x\n"
        );
    }

    #[test]
    fn not_for_a_script() {
        check_not_offered(
            "Write each name",
            "$0$host = here\n$port = 80\n$user = $host\n",
        );
    }

    #[test]
    fn parentheses_primes_and_wide_forms() {
        assert_eq!(
            after(
                "Write each name",
                "$0(sum) = x (sum')\n(sum') = + (sum) | y\n"
            ),
            "<sum> = x <sum'>\n<sum'> = + <sum> | y\n"
        );
        assert_eq!(
            after(
                "Write the full-width",
                "$0＜和＞ ::= ＜数＞＋＜和＞｜＜数＞\n＜数＞ ::= ０｜１\n"
            ),
            "<和> ::= <数>+<和>|<数>\n<数> ::= 0|1\n"
        );
    }

    #[test]
    fn one_head_in_backticks_among_others() {
        assert_eq!(
            after("Write each name", "<s> ::= x <s> | `t`\n$0`t` ::= y\n"),
            "<s> ::= x <s> | <t>\n<t> ::= y\n"
        );
    }
}
