//! A list to choose from that has no bars, and so is read as one sequence.

use grammar_syntax::{Rule, Span};
use rustc_hash::FxHashSet;

use crate::document::Snapshot;
use crate::doubts::shape::{Item, Sequence, groups, sequences};
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::has_rule;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, supersede};
use crate::text_edit::Edit;
use grammar_syntax::Bracket;

/// `digit = { "0", "1", "2" }`, `noun -> cat, dog, owl` or `sign: one of + -`
static LIST: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these are read as following each other, but look like a list to choose from".into()
    },
    settlements: |snapshot, doubt| {
        let (text, style) = (snapshot.slice(doubt.span), snapshot.style());
        let written = members(snapshot, &text)
            .unwrap_or_default()
            .into_iter()
            .filter_map(|it| match is_quoted(it) {
                true => Some(it.to_owned()),
                false => style.terminal(it),
            });
        let edit = Edit::replace(doubt.span, Vec::from_iter(written).join(" | "));
        vec![Settlement::edit("Write each as an alternative", edit).pinning_notation()]
    },
};

/// `{ "a".."z" "0".."9" "_" }`
static RANGES_IN_A_ROW: Kind = Kind {
    code: DOUBTFUL_READING,
    message: LIST.message,
    settlements: |snapshot, doubt| {
        let items = sequences(snapshot)
            .filter(|it| it.span == doubt.span)
            .flat_map(|it| &it.items[1..]);
        let bars = items.map(|it| Edit::insert(it.span.start, "| "));
        vec![
            Settlement::edits("Write each as an alternative", bars.collect())
                .only_if_sure(!doubt.is_slight),
            Settlement::keep(snapshot, "Keep them a sequence", doubt.span),
        ]
    },
};

/// `S AB BC a`, in compact notation without arrows.
static PARTED_BY_SPACES: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these words are read as one body, but symbols need no spaces here, so each may be an alternative".into()
    },
    settlements: |snapshot, _| {
        let edits = gaps(snapshot).map(|it| Edit::replace(it, " | "));
        vec![
            Settlement::edits("Put a bar between all such words", edits.collect())
                .pinning_notation(),
            Settlement::edits(
                "Close the gaps",
                gaps(snapshot).map(|it| Edit::replace(it, "")).collect(),
            )
            .pinning_notation()
            .confirming(),
        ]
    },
};

fn gaps(snapshot: &Snapshot) -> impl Iterator<Item = Span> {
    let pairs = sequences(snapshot).flat_map(|it| it.items.array_windows());
    pairs
        .map(|[left, right]| Span {
            start: left.span.end,
            end: right.span.start,
        })
        .filter(|it| !it.is_empty())
}

/// Each head has one rule, with no arrow and no bar, and some bodies have both gaps and glued symbols.
fn parted_by_spaces(snapshot: &Snapshot) -> Option<Span> {
    let tree = &snapshot.tree;
    let has_no_choice = tree.all_alternatives().len() == snapshot.heads().count()
        && tree.rules().first()?.arrow.is_empty();
    let is_mixed = |it: &&Sequence| {
        (2..it.items.len()).contains(&snapshot.slice(it.span).split_whitespace().count())
    };
    sequences(snapshot)
        .find(is_mixed)
        .filter(|_| has_no_choice)
        .map(|it| it.span)
}

/// Written ranges with nothing but single characters beside them, of which no two have a member in common.
fn is_row_of_ranges(snapshot: &Snapshot, sequence: &Sequence) -> bool {
    let is_range =
        |it: &&Item| it.is_class(snapshot) && snapshot.slice(it.span).starts_with(['"', '\'']);
    let firsts: FxHashSet<_> = sequence
        .items
        .iter()
        .filter(is_range)
        .map(|it| {
            snapshot
                .slice(it.span)
                .chars()
                .nth(1)
                .map(|c| (c.is_numeric(), c.is_lowercase()))
        })
        .collect();
    let characters = sequence
        .items
        .iter()
        .filter(|it| it.terminal(snapshot).is_some_and(|it| it.len() == 1));
    firsts.len() > 1 && firsts.len() + characters.count() == sequence.items.len()
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) {
        return;
    }
    if snapshot.tree.dialect().glues_symbols() {
        return doubts.extend(parted_by_spaces(snapshot).map(|it| PARTED_BY_SPACES.at(it)));
    }
    // Outside a repetition, `"a".."h" "1".."8"` is a square of a chessboard.
    let repeated =
        groups(snapshot).filter(|it| it.0.bracket == Bracket::Curly || it.0.repeat.is_some());
    let rows = repeated
        .flat_map(|it| &it.1.sequences)
        .filter(|it| !snapshot.tree.dialect().commas_join && is_row_of_ranges(snapshot, it));
    doubts.extend(rows.map(|it| RANGES_IN_A_ROW.at(it.span).slight_if(it.items.len() < 3)));
    let bodies = snapshot
        .tree
        .rules()
        .iter()
        .filter_map(|it| body(snapshot, it));
    let lists = bodies.filter_map(|span| {
        let text = snapshot.slice(span);
        let count = members(snapshot, &text)?.len();
        Some((span, count > 2 || after_one_of(&text).is_some()))
    });
    let lists: Vec<_> = lists.collect();
    // Two words with a comma are a list only among longer ones.
    if lists.iter().any(|&(_, is_telling)| is_telling) {
        lists
            .iter()
            .for_each(|&(span, _)| supersede(doubts, LIST.at(span)));
    }
}

/// Unless a comment stands in it, which a fix would lose.
fn body(snapshot: &Snapshot, rule: &Rule) -> Option<Span> {
    let alternatives = snapshot.tree.alternatives(rule);
    let span = alternatives.first()?.span.to(alternatives.last()?.span);
    let head = snapshot.model.nonterminal_of(rule.head)?;
    // A later rule in braces is likelier a FIRST or FOLLOW set.
    let is_table =
        snapshot.definition(head) != rule.head_span && snapshot.slice(span).starts_with('{');
    (!rule.broken && !is_table && snapshot.tree.comments_in(span).is_empty()).then_some(span)
}

fn after_one_of(text: &str) -> Option<&str> {
    let rest = ["one of", "(one of)", "oneOf", "one_of"]
        .iter()
        .find_map(|it| text.strip_prefix(it))?;
    Some(rest.trim_start_matches(':')).filter(|it| it.starts_with(char::is_whitespace))
}

fn is_quoted(word: &str) -> bool {
    ['"', '\''].iter().any(|&it| {
        word.len() > 2
            && word.starts_with(it)
            && word.ends_with(it)
            && word.matches(it).count() == 2
    })
}

/// Terminals, all different. Commas part those in quotes only within braces, since ISO EBNF joins with them.
fn members<'a>(snapshot: &Snapshot, text: &'a str) -> Option<Vec<&'a str>> {
    let members: Vec<_> = match (
        after_one_of(text),
        text.strip_prefix('{').and_then(|it| it.strip_suffix('}')),
    ) {
        (Some(list), _) => list.split_whitespace().collect(),
        (None, set) => {
            let (list, dialect) = (set.unwrap_or(text), snapshot.tree.dialect());
            let is_word = |it: &str| {
                !it.is_empty()
                    && !dialect.quotes_terminals()
                    && it.chars().all(char::is_alphanumeric)
            };
            let members = list.split(',').map(str::trim);
            let is_list = members
                .clone()
                .all(|it| is_word(it) || (set.is_some() && is_quoted(it)));
            (is_list && (set.is_some() || !list.contains(" ,"))).then(|| members.collect())?
        }
    };
    let mut seen = FxHashSet::default();
    let is_new = |&word: &&'a str| seen.insert(word) && !has_rule(snapshot, word);
    (members.len() > 1 && members.iter().all(is_new)).then_some(members)
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_likeliest, check_no_doubt};

    #[test]
    fn ranges_in_a_repetition() {
        let file = |ranges| format!("name ::= \"x\" {{ {ranges} }}\n");
        crate::fixture::check_likeliest(
            &file(r#""a"-"z" /* lower */ "0"-"9" "_""#),
            &file(r#""a"-"z" /* lower */ | "0"-"9" | "_""#),
        );
        crate::fixture::check_no_doubt("square ::= \"a\"..\"h\" \"1\"..\"8\" \"!\"\n");
    }

    #[test]
    fn words_that_only_spaces_part() {
        crate::fixture::check_doubt(
            "S $0AB BC\nA BA a\nB CC b\nC AB a\n",
            "Put a bar",
            "S -> A B | B C\nA -> B A | 'a'",
        );
    }

    #[test]
    fn a_set() {
        let file = |digits| format!("number = digit, {{ digit }} ;\ndigit = {digits} ;\n");
        check_likeliest(
            &file("{ \"0\", \"1\", \"2\" }"),
            &file("\"0\" | \"1\" | \"2\""),
        );
        check_no_doubt(&file("{ \"0\", number, \"2\" }"));
        check_no_doubt(&file("\"0\", \"1\", \"2\""));
    }

    #[test]
    fn words_with_commas() {
        let file = |nouns| format!("Phrase -> the Noun | a Noun\nNoun -> {nouns}\n");
        check_likeliest(&file("cat, dog, owl"), &file("cat | dog | owl"));
        check_no_doubt(&file("cat , dog , owl"));
    }

    #[test]
    fn one_of() {
        check_doubt(
            "sign ::= $0one of + - =\n  | < \n",
            "Write each",
            "sign -> '+' | '-' | '=' | '|' | '<'",
        );
    }
}
