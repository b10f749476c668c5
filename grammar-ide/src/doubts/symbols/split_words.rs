//! In compact notation, letters that may be one word: the `id` of `T -> (E) | id`.

use grammar_syntax::{Node, NodeKind, Spelling};

use crate::document::Snapshot;
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;
use rustc_hash::FxHashSet;

/// Words that a grammar of single letters is unlikely to spell by chance.
const KEYWORDS: &str = "and begin cos digit do else end expr false for id ident if int letter log not num number or pi print sin sqrt stmt tan then true var while";

const EMPTY_WORDS: &str = "empty nil none null";

static SPLIT_WORD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let word = snapshot.slice(doubt.span);
        let count = word.len();
        format!(
            "`{word}` is read as {count} terminals, since in compact notation each letter is one"
        )
    },
    settlements,
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !snapshot.tree.dialect().glues_symbols() {
        return;
    }
    let letter = |node: &Node| match node.kind {
        NodeKind::Symbol {
            word,
            spelling: Spelling::Bare,
            ..
        } => match snapshot.tree.names().text(word).as_bytes() {
            &[letter @ b'a'..=b'z'] => Some(char::from(letter)),
            _ => None,
        },
        _ => None,
    };
    let touch = |left: &Node, right: &Node| {
        left.span.end == right.span.start && letter(left).and(letter(right)).is_some()
    };

    let runs = snapshot.tree.all_nodes().chunk_by(touch);
    for run in runs.filter(|run| run.len() > 1) {
        let mut words = KEYWORDS.split(' ').chain(EMPTY_WORDS.split(' '));
        let letters = String::from_iter(run.iter().filter_map(letter));
        if words.any(|word| word == letters) || is_pronounceable(&letters) {
            doubts.push(SPLIT_WORD.at(run[0].span.to(run[run.len() - 1].span)));
        }
    }
}

/// Exercises spell with the first or the last few letters of the alphabet, and with few of them.
fn is_pronounceable(letters: &str) -> bool {
    const SHORTEST: usize = 5;
    let distinct = FxHashSet::from_iter(letters.chars());
    let from_the_middle = distinct
        .iter()
        .filter(|it| ('i'..='u').contains(it))
        .count();
    distinct.len() >= SHORTEST
        && from_the_middle > 1
        && letters.contains(['a', 'e', 'o'])
        && !letters.as_bytes().is_sorted()
}

fn settlements(snapshot: &Snapshot, doubt: &Doubt) -> Vec<Settlement> {
    let word = snapshot.slice(doubt.span);
    let spaced = Vec::from_iter(word.chars().map(String::from)).join(" ");
    let may_be_empty = EMPTY_WORDS.split(' ').any(|it| it == word);
    let empty = may_be_empty.then(|| Settlement::read_as_epsilon(snapshot, &word));
    let title = format!("Read `{word}` as one terminal");
    let joined = Settlement::setting(snapshot, title, &format!("terminals={word}"));
    let apart = Settlement::edit(
        format!("Write `{spaced}`"),
        Edit::replace(doubt.span, spaced),
    );
    // After a capital, the letters may be only the end of a word.
    let is_whole = !snapshot
        .text
        .byte(doubt.span.start as usize - 1)
        .is_ascii_alphabetic()
        || !is_pronounceable(&word);
    empty
        .into_iter()
        .chain([joined.only_if_sure(is_whole), apart])
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt};

    #[test]
    fn a_long_word_of_any_language() {
        check_doubt(
            "S -> aSb | $0pressed\n",
            "Read `pressed`",
            "S -> 'a' S 'b' | 'pressed'",
        );
        check_no_doubt("S -> aSb | abcdeedcba | ijklmno\n");
    }
}
