//! Where a word leaves the language, and what was expected there.

use grammar_analysis::parse::Failure;

use crate::document::alphabet::{Alphabet, Word};
use crate::document::characters::typed::{Spaces, Typed};
use crate::document::characters::{Expanded, quoting};
use crate::page::{Sentence, code, list, sentence};
use crate::wording::line_after;

/// Terminals, or else characters, shown before the place where a word fails.
const CONTEXT: usize = 12;
const TYPED_CONTEXT: usize = 30;
const MOST_EXPECTED: usize = 12;

/// What stands where a word fails.
enum Found<'a> {
    End,
    Misplaced(String),
    Stranger(&'a str),
}

pub(super) fn of_word(expanded: Expanded<'_>, word: &Word, failure: &Failure) -> Sentence {
    let (alphabet, position) = (Alphabet::of(expanded.snapshot), failure.position);
    let place = match &word.letters[..position] {
        [] => "at the start".into(),
        read if position <= CONTEXT => sentence!["after ", code(&alphabet.show(read))],
        read => sentence![
            format!("after {position} terminals, the last being "),
            code(&alphabet.show(&read[position - CONTEXT..]))
        ],
    };
    let found = match (word.letters.get(position), &word.unknown) {
        (None, _) => Found::End,
        (_, Some((at, name))) if *at == position => Found::Stranger(name),
        (Some(&letter), _) => Found::Misplaced(alphabet.show_letter(letter).into()),
    };
    explain(expanded, found, place, failure)
}

pub(super) fn of_typed(expanded: Expanded<'_>, typed: &Typed, failure: &Failure) -> Sentence {
    let position = failure.position;
    let read = typed.slice(0..position);
    let place = match read.char_indices().nth_back(TYPED_CONTEXT - 1) {
        _ if position == 0 => "at the start".into(),
        Some((cut @ 1.., _)) => sentence!["after …", code(&quoting::show(&read[cut..]))],
        _ => sentence!["after ", code(&quoting::show(read))],
    };
    let rest = &typed.text[typed.start + position..];
    let longest = typed.lattice.at(position).map(|(_, end)| end).max();
    let found = match (rest.chars().next(), longest) {
        (None, _) => Found::End,
        (_, Some(end)) if typed.spaces != Spaces::Count => {
            Found::Misplaced(typed.slice(position..end).into())
        }
        _ if expanded.is_plain() => Found::Stranger(rest.split_whitespace().next().unwrap_or(rest)),
        (Some(next), _) => Found::Misplaced(quoting::show(&next.to_string()).into()),
    };
    explain(expanded, found, place, failure)
}

/// The line and the column that follow `before`, counted from 1.
pub(super) fn place(before: &str) -> String {
    let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    let (number, column) = (line_after(before.as_bytes()), line.chars().count() + 1);
    format!("line {number}, column {column}")
}

fn explain(
    expanded: Expanded<'_>,
    found: Found<'_>,
    place: Sentence,
    failure: &Failure,
) -> Sentence {
    let snapshot = expanded.snapshot;
    if snapshot.facts().language_is_empty() {
        return "the grammar derives no word at all".into();
    }
    let fault = match found {
        Found::End if failure.position == 0 => "the word cannot be empty".into(),
        Found::End => sentence!["the word cannot end ", place],
        Found::Misplaced(text) => sentence![code(&text), " cannot come ", place],
        Found::Stranger(name) => {
            let hint = match snapshot.symbol_named(name).and_then(|it| it.nonterminal()) {
                Some(_) => " (it is a nonterminal)",
                None => "",
            };
            sentence![
                code(name),
                ", ",
                place,
                ", is no terminal of the grammar",
                hint
            ]
        }
    };
    let members = expanded.members(&failure.expected);
    let mut wanted = Vec::from_iter(members.iter().map(|it| code(&expanded.show_in_word(it))));
    wanted.sort_by_cached_key(Sentence::to_string);
    if failure.could_end {
        wanted.insert(0, "the end of the word".into());
    }
    let reason = sentence![fault, "; expected ", list(&wanted, "or", MOST_EXPECTED)];
    match expanded.opaque() {
        Some(opaque) => sentence![
            reason,
            " (",
            code(&snapshot.show(opaque)),
            " is not modelled, and matches only its own text)"
        ],
        None => reason,
    }
}
