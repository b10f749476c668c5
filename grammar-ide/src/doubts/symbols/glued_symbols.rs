//! A bare terminal that may be several symbols without spaces between them.

use grammar_syntax::{Notation, is_compact_name};

use crate::document::Snapshot;
use crate::doubts::shape::rule_around;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::has_rule;
use crate::doubts::terminals::{bare_terminals, name_of, replace_each, shown};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;
use grammar_syntax::unbracketed;

/// The `ab` of `S -> a S b | ab`.
static RUN_OF_LETTERS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| message(snapshot, doubt, "each of its letters is a symbol"),
    settlements: |snapshot, doubt| settlements(snapshot, doubt, |_, _| false),
};

/// The `(Expr)` of `Expr -> (Expr) | x`.
static HOLDS_A_HEAD: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let head = head_inside(snapshot, &name).unwrap_or_default();
        message(snapshot, doubt, &format!("`{head}` has a rule"))
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let bare = unbracketed(&name)
            .filter(|it| has_rule(snapshot, it))
            .map(|it| {
                Settlement::edits(format!("Write `{it}`"), replace_each(snapshot, doubt, it))
            });
        bare.into_iter()
            .chain(settlements(snapshot, doubt, |&a, &b| {
                is_letter(a) && is_letter(b)
            }))
            .collect()
    },
};

/// The `id,` of `list -> id, list`.
static HOLDS_PUNCTUATION: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| message(snapshot, doubt, "it holds punctuation"),
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let spaced = parts(&name).join(" ");
        let edits = replace_each(snapshot, doubt, &spaced);
        let split = Settlement::edits(format!("Write `{spaced}`"), edits).pinning_notation();
        [split]
            .into_iter()
            .chain(Settlement::quote(snapshot, doubt.span))
            .collect()
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if snapshot.tree.notation() == Notation::Spaced {
        glued_names(snapshot, doubts);
    }
    if is_informal(snapshot) && !snapshot.tree.dialect().has_strict_ebnf() {
        for terminal in bare_terminals(snapshot, |name| holds_punctuation(snapshot, name)) {
            let span = snapshot.model.first_span(terminal);
            if !snapshot.model.is_class(terminal) && !doubts.iter().any(|it| it.span.touches(span))
            {
                doubts.push(HOLDS_PUNCTUATION.about(terminal, span));
            }
        }
    }
}

/// It has a comma or a semicolon, or it is made of what are symbols elsewhere, perhaps in parentheses.
fn holds_punctuation(snapshot: &Snapshot, name: &str) -> bool {
    let parts = parts(name);
    let is_number = name.chars().all(|c| c.is_ascii_digit() || ",.".contains(c));
    let is_enclosed =
        name.starts_with(['<', '&']) && name.ends_with(['>', ';']) || name.starts_with('\\');
    let are_known = || {
        name.contains(char::is_alphabetic)
            && parts.iter().all(|it| snapshot.symbol_named(it).is_some())
    };
    let brackets_a_symbol = || matches!(&parts[..], [open, word, close] if open == "(" && close == ")" && snapshot.symbol_named(word).is_some());
    parts.len() > 1
        && !is_number
        && !is_enclosed
        && name != ";;"
        && (name.contains([',', ';']) || are_known() || brackets_a_symbol())
}

/// Words, runs of marks, and each bracket, comma and semicolon by itself.
pub(in crate::doubts) fn parts(name: &str) -> Vec<String> {
    let stands_alone = |c: char| "()[]{},;".contains(c);
    let letters: Vec<char> = name.chars().collect();
    let runs = letters
        .chunk_by(|&a, &b| is_letter(a) == is_letter(b) && !stands_alone(a) && !stands_alone(b));
    runs.map(String::from_iter).collect()
}

fn glued_names(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let has_short_heads = snapshot
        .heads()
        .all(|head| is_compact_name(&snapshot.name(head)));
    let is_symbol = |c: char| {
        c.is_alphanumeric() && snapshot.symbol_named(c.encode_utf8(&mut [0; 4])).is_some()
    };
    let is_suspect = |name: &str| name.chars().nth(1).is_some() && !name.contains("->");
    for terminal in bare_terminals(snapshot, is_suspect) {
        let (name, span) = (snapshot.name(terminal), snapshot.model.first_span(terminal));
        // Also the `bAe` of `S -> w ( C ) bAe`.
        let holds_head = || {
            name.len() < 5
                && name.chars().all(char::is_alphabetic)
                && name.starts_with(char::is_lowercase)
                && name
                    .matches(char::is_uppercase)
                    .any(|it| has_rule(snapshot, it))
        };
        if has_short_heads && (name.chars().all(is_symbol) || holds_head()) {
            doubts.push(RUN_OF_LETTERS.about(terminal, span));
        } else if head_inside(snapshot, &name).is_some() && !is_abbreviation(&name) {
            doubts.push(HOLDS_A_HEAD.about(terminal, span));
        }
    }
}

/// `U.S.`
fn is_abbreviation(name: &str) -> bool {
    name.ends_with('.') && name.len() > 3 && name.split_terminator('.').all(|it| it.len() == 1)
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || "_'-".contains(c)
}

fn head_inside<'a>(snapshot: &Snapshot, terminal: &'a str) -> Option<&'a str> {
    let mut parts = terminal.split(|c| !is_letter(c));
    parts.find(|&it| it.len() < terminal.len() && has_rule(snapshot, it))
}

fn message(snapshot: &Snapshot, doubt: &Doubt, reason: &str) -> String {
    let shown = shown(snapshot, doubt);
    format!(
        "`{shown}` is read as one terminal, though {reason}; symbols need spaces between them here"
    )
}

fn settlements(
    snapshot: &Snapshot,
    doubt: &Doubt,
    stay_together: fn(&char, &char) -> bool,
) -> Vec<Settlement> {
    let letters: Vec<char> = name_of(snapshot, doubt).chars().collect();
    let spaced = Vec::from_iter(letters.chunk_by(stay_together).map(String::from_iter)).join(" ");
    let split = Settlement::edit(
        format!("Write `{spaced}`"),
        Edit::replace(doubt.span, &spaced),
    );
    // `stop -> stop!` spells the word that its head is named after.
    let is_only_body = rule_around(snapshot, doubt.span).is_some_and(|it| {
        it.alternative_indices().len() == 1
            && spaced
                .split(' ')
                .any(|word| word == snapshot.slice(it.head_span))
    });
    // The mark of `item~` may be the author's own notation.
    let ends_in_mark = matches!(letters[..], [.., before, '-' | '~' | '#' | '!' | '^'] if before.is_alphanumeric());
    [split.only_if_sure(!is_only_body && !ends_in_mark)]
        .into_iter()
        .chain(Settlement::quote(snapshot, doubt.span))
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn a_word_with_punctuation() {
        let file = |end| format!("names -> {end} | ID , names\nother -> names ; x\n");
        check_likeliest(&file("ID;"), &file("ID ;"));
        check_likeliest(&file("(ID)"), &file("( ID )"));
        check_no_doubt(&file("System.out &amp; 1,000"));
    }

    #[test]
    fn a_head_with_marks() {
        check_no_guess("# cfg: punctuation=joined\nline -> go stop\nstop -> stop!\n");
        check_likeliest(
            "line -> go <stop>\nstop -> now | later\n",
            "line -> go stop\nstop -> now | later\n",
        );
    }
}
