//! The last net: a bare terminal that is no word, no number and no operator that languages have.
//!
//! The other families know what some text may mean. This one knows only what is plain.

use grammar_syntax::unbracketed;

use super::glued_symbols::parts;
use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{bare_terminals, is_mark, name_of, replace_each, shown};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement, add_if_new};

/// Operators are made of these, and are no longer than [`LONGEST_OPERATOR`].
const OPERATOR_MARKS: &str = "+-*/%<>=!&|^~.:?";
const LONGEST_OPERATOR: usize = 4;
/// With more of them they are the file's way to name terminals, which are then read rightly.
const MOST: usize = 8;

static ODD_TERMINAL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let shown = shown(snapshot, doubt);
        format!(
            "`{shown}` is read as one terminal, but is no word, number or operator; it may be notation that is not read"
        )
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let apart = parts(&name).join(" ");
        let split = Settlement::edits(
            format!("Write `{apart}`"),
            replace_each(snapshot, doubt, &apart),
        );
        let split = (apart != name)
            .then(|| split.only_if_sure(name.chars().all(|c| "()[]{};,".contains(c))));
        split
            .into_iter()
            .chain([Settlement::keep_terminal(snapshot, &name)])
            .collect()
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if !is_informal(snapshot) {
        return;
    }
    // Backticks have a doubt of their own.
    let odd = bare_terminals(snapshot, |it| !is_plain(it) && !it.starts_with('`'))
        .filter(|&it| !snapshot.model.is_class(it));
    let odd = Vec::from_iter(
        odd.filter(|&it| doubts.iter().all(|doubt| doubt.symbol != Some(it.into()))),
    );
    for &terminal in odd.iter().take(if odd.len() > MOST { 1 } else { MOST }) {
        let span = snapshot.model.first_span(terminal);
        add_if_new(doubts, ODD_TERMINAL.about(terminal, span).slight_if(true));
    }
}

fn is_plain(name: &str) -> bool {
    // `#if`, `.data`, `a.b`, `T::Plus`, `1,000` and `don't` are words, and so is a token in angle brackets.
    let name = unbracketed(name)
        .filter(|it| !it.is_empty())
        .unwrap_or(name);
    let word = name.trim_start_matches(['#', '@', '$', '.', ':', '%', '_', '-', '\'']);
    let is_in_word = |c: char| !c.is_ascii() || c.is_alphanumeric() || "_-'.:,$/".contains(c);
    let is_word =
        !is_mark(word) && word.chars().all(is_in_word) && !word.ends_with([':', ',', '/']);
    let is_operator =
        name.len() <= LONGEST_OPERATOR && name.chars().all(|c| OPERATOR_MARKS.contains(c));
    let is_entity = name.starts_with('&') && name.ends_with(';');
    name.chars().nth(1).is_none()
        || is_entity
        || is_word
        || is_operator
        || matches!(name, "()" | "[]" | "{}" | ";;" | "\\n" | "\\t")
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_no_doubt};

    #[test]
    fn only_what_is_not_plain() {
        check_doubt(
            "top -> go top | $0@@x%\n",
            "Keep",
            "top -> 'go' top | '@@x%'",
        );
        check_doubt(
            "top -> if ( x $0){ top } | y\n",
            "Write `) {`",
            "top -> 'if' '(' 'x' ')' '{' top '}' | 'y'",
        );
        check_no_doubt("top -> go top | >>= | sys.out | 3.14 | don't | @name | ()\n");
    }
}
