//! A list to choose from that has no bars, and so is read as one sequence.

use grammar_syntax::{Rule, Span};
use rustc_hash::FxHashSet;

use super::signs::is_informal;
use super::{DOUBTFUL_READING, Doubt, Kind, Settlement, supersede};
use crate::document::Snapshot;
use crate::text_edit::Edit;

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
        vec![Settlement {
            pins_notation: true,
            ..Settlement::edit("Write each as an alternative", edit)
        }]
    },
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) || snapshot.tree.dialect().glues_symbols() {
        return;
    }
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
    (!rule.broken && snapshot.tree.comments_in(span).is_empty()).then_some(span)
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
    let is_new = |&word: &&'a str| {
        seen.insert(word)
            && !snapshot
                .tree
                .names()
                .find(word)
                .is_some_and(|it| snapshot.model.roles.is_head(it))
    };
    (members.len() > 1 && members.iter().all(is_new)).then_some(members)
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_likeliest, check_no_doubt};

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
