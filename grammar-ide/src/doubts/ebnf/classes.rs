//! Square brackets and ranges whose members may be others than were read.

use grammar_syntax::{Bracket, Key, Node, NodeKind, Repeat, Span, Spelling};

use crate::document::Snapshot;
use crate::doubts::remarks::prose::brackets_as_prose;
use crate::doubts::remarks::prose::describes_characters;
use crate::doubts::shape::sequences;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{excerpt, name_of, replace_each};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// `[a-z, A-Z]` or `['0'-'9']`
static PUNCTUATED: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "each quote, comma and bar in this class is read as a member, but may only set the others apart".into()
    },
    settlements: |snapshot, doubt| {
        let members = members(&name_of(snapshot, doubt)).unwrap_or_default();
        let (dashes, others): (Vec<_>, Vec<_>) = members.iter().cloned().partition(|it| it == "-");
        let class = format!("[{}{}]", others.concat(), dashes.concat());
        let mut ways = vec![Settlement::edits(
            format!("Write `{class}`"),
            replace_each(snapshot, doubt, &class),
        )];
        // Unless it is repeated, `[+|-]` is likelier an optional sign.
        let is_repeated = matches!(
            snapshot.text.get_byte(doubt.span.end as usize),
            Some(b'*' | b'+' | b'?')
        );
        if snapshot.tree.dialect().ebnf && members.iter().all(|it| it.len() == 1) {
            let option = format!("({})?", choice(snapshot, &members.concat()));
            let edits = replace_each(snapshot, doubt, &option);
            ways.insert(
                usize::from(is_repeated),
                Settlement::edits(format!("Write `{option}`"), edits),
            );
        }
        ways
    },
};

/// `[0-255]` or `[letter]`
static NO_SET: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "`{text}` is read as one character out of these, but looks like words, a wildcard or a range of numbers"
        )
    },
    settlements: |snapshot, doubt| {
        let ways = brackets_as_prose(snapshot, doubt).into_iter();
        ways.map(|it| it.only_if_sure(doubt.span.len() > 3))
            .collect()
    },
};

/// `[a–z]`, as a word processor writes it.
static LONG_DASH: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "the long dash in this class is read as a member; only `-` makes a range".into()
    },
    settlements: |snapshot, doubt| {
        let class = name_of(snapshot, doubt).replace(LONG_DASHES, "-");
        vec![
            Settlement::edits(
                format!("Write `{class}`"),
                replace_each(snapshot, doubt, &class),
            ),
            Settlement::keep(snapshot, "Keep the dash a member", doubt.span),
        ]
    },
};

const LONG_DASHES: [char; 3] = ['–', '—', '−'];

fn has_long_dash(class: &str) -> bool {
    let mut sides = class.split(LONG_DASHES);
    class.starts_with('[')
        && sides
            .next()
            .is_some_and(|it| it.ends_with(char::is_alphanumeric))
        && sides
            .next()
            .is_some_and(|it| it.starts_with(|c: char| c.is_alphanumeric() || "\\#".contains(c)))
}

/// `[.]` as a whole alternative
static DOT: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`[.]` is read as a full stop, but it stands alone, so it may mean any character".into()
    },
    settlements: |_, doubt| {
        vec![
            Settlement::edit(
                "Write it as any character",
                Edit::replace(doubt.span, "/./"),
            )
            .only_if_sure(false),
            Settlement::edit(
                "Write the full stop in quotes",
                Edit::replace(doubt.span, "\".\""),
            )
            .confirming(),
        ]
    },
};

/// The `[KMG]` of `[0-9]+[KMG]?`.
static OPTIONAL_LETTERS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!("`{text}` is read as one optional symbol, but may be a class of its letters")
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let letters = &text[1..text.len() - 1];
        let group = format!("({})", choice(snapshot, letters));
        vec![
            Settlement::edit(
                "Write a choice of its letters",
                Edit::replace(doubt.span, group),
            )
            .pinning_notation(),
            Settlement::edit(
                "Keep it an option",
                Edit::replace(doubt.span, format!("[ {letters} ]")),
            )
            .confirming(),
        ]
    },
};

/// `[UTF-8]*`: an option gains nothing by being repeated.
static REPEATED_OPTION: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = excerpt(snapshot, doubt);
        format!(
            "`{text}` is read as an optional symbol, but it is repeated, so it may name a set of characters"
        )
    },
    settlements: brackets_as_prose,
};

/// `"a" - "c"`, in a file that has `A - B`.
static RANGE_AMONG_DIFFERENCES: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this is read as a range, but elsewhere in this file a minus means \"except\"".into()
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let (low, high) = name.split_once(" - ").unwrap_or_default();
        let write = |title: &str, text: String| {
            Settlement::edits(title, replace_each(snapshot, doubt, &text))
        };
        vec![
            write("Write the range with dots", format!("{low}..{high}")).confirming(),
            write("Write it as a difference", format!("{low} - ({high})")),
        ]
    },
};

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    if !is_informal(snapshot) {
        return;
    }
    let has_differences =
        tree.has_differences() || tree.stated(Key::Difference).any(|it| it == "yes");
    for class in snapshot
        .grammar()
        .terminals()
        .filter(|&it| model.is_class(it))
    {
        let (name, span) = (snapshot.name(class), model.first_span(class));
        let kind = match name.as_bytes() {
            _ if span.len() != name.len() || doubts.iter().any(|it| it.span == span) => continue,
            [
                b'"' | b'\'',
                low,
                _,
                b' ',
                b'-',
                b' ',
                b'"' | b'\'',
                high,
                _,
            ] if has_differences && low < high => &RANGE_AMONG_DIFFERENCES,
            _ if has_long_dash(&name) => &LONG_DASH,
            _ if members(&name).is_some() => &PUNCTUATED,
            _ if is_no_set(&name) => &NO_SET,
            _ => continue,
        };
        doubts.push(kind.about(class, span));
    }
    let alone =
        sequences(snapshot).filter_map(|it| it.items.first().filter(|_| it.items.len() == 1));
    let dots = alone
        .map(|it| tree.all_nodes()[it.core].span)
        .filter(|&it| snapshot.slice(it) == "[.]" && tree.dialect().has_strict_ebnf());
    doubts.extend(dots.map(|it| DOT.at(it).slight_if(true)));
    let options = tree
        .all_nodes()
        .array_windows()
        .filter_map(|it| optional_letters(snapshot, it));
    doubts.extend(options.map(|it| OPTIONAL_LETTERS.at(it)));
    for span in tree
        .all_nodes()
        .array_windows()
        .filter_map(|it| repeated_option(snapshot, it))
    {
        if !doubts.iter().any(|it| it.span.touches(span)) {
            doubts.push(REPEATED_OPTION.at(span));
        }
    }
}

fn choice(snapshot: &Snapshot, letters: &str) -> String {
    let quoted = letters
        .chars()
        .filter_map(|it| snapshot.style().quoted(&it.to_string()));
    Vec::from_iter(quoted).join(" | ")
}

/// The characters and ranges of a class that quotes them, or parts them all with commas or bars.
fn members(class: &str) -> Option<Vec<String>> {
    let inner = class
        .strip_prefix('[')?
        .strip_suffix(']')
        .filter(|it| !it.starts_with('^'))?;
    let character = |text: &str| match *text.trim().as_bytes() {
        [only] | [b'\'', only, b'\''] | [b'"', only, b'"'] if !b"\\^]'\"".contains(&only) => {
            Some(char::from(only))
        }
        _ => None,
    };
    let member = |text: &str| {
        character(text).map(String::from).or_else(|| {
            let (low, high) = text.split_once("--").or_else(|| text.split_once('-'))?;
            Some(format!("{}-{}", character(low)?, character(high)?))
        })
    };
    let members: Vec<_> = inner.split([',', '|']).map(member).collect::<Option<_>>()?;
    // `[.,;]` holds a comma.
    let is_parted = members.len() > 2
        || (members.len() == 2
            && (members.concat() == "+-"
                || members
                    .iter()
                    .all(|it| it.starts_with(char::is_alphanumeric))));
    (is_parted || (members.len() == 1 && inner.contains(['"', '\'']))).then_some(members)
}

/// A set names no letter twice, and has no range between numbers of several digits.
fn is_no_set(class: &str) -> bool {
    let Some(inner) = class.strip_prefix('[').and_then(|it| it.strip_suffix(']')) else {
        return false;
    };
    let is_number = |text: &str| text.parse::<u64>().is_ok();
    let is_numeric = inner.split_once('-').is_some_and(|(low, high)| {
        is_number(low) && is_number(high) && high.len() > 1 && !high.starts_with('9')
    });
    let repeats = |(at, letter): (usize, &str)| inner[..at].contains(letter);
    is_numeric
        || inner == "*"
        || describes_characters(inner)
        || (!inner.contains(['\\', '#', '-', '['])
            && inner
                .match_indices(|c: char| c.is_ascii_alphabetic())
                .any(repeats))
}

/// The square brackets round one bare word without a rule, if a repetition follows them.
fn repeated_option(snapshot: &Snapshot, [symbol, _, group, repeat]: &[Node; 4]) -> Option<Span> {
    let NodeKind::Symbol {
        word,
        spelling: Spelling::Bare,
        alone: true,
    } = symbol.kind
    else {
        return None;
    };
    let is_option = group.kind
        == NodeKind::Group {
            bracket: Bracket::Square,
            choices: 1,
        };
    let is_repeated = matches!(repeat.kind, NodeKind::Repeat(Repeat::Star | Repeat::Plus));
    (is_option && is_repeated && !snapshot.model.roles.is_head(word)).then_some(group.span)
}

/// An option of one word without a rule, which touches a class or a mark as the parts of a pattern do.
fn optional_letters(snapshot: &Snapshot, [choice, group]: &[Node; 2]) -> Option<Span> {
    let NodeKind::Group {
        bracket: Bracket::Square,
        choices: 1,
    } = group.kind
    else {
        return None;
    };
    let word = Some(snapshot.slice(choice.span)).filter(|it| {
        it.len() + 2 == group.span.len() && it.chars().all(|c| c.is_ascii_alphanumeric())
    })?;
    let name = snapshot
        .tree
        .names()
        .find(&word)
        .filter(|&it| !snapshot.model.roles.is_head(it))?;
    let byte = |at: u32| snapshot.text.get_byte(at as usize).unwrap_or(b' ');
    let is_in_pattern =
        b"]*+?".contains(&byte(group.span.start - 1)) || b"[*+?".contains(&byte(group.span.end));
    let is_unlike_word = || {
        let bytes = word.as_bytes();
        let is_use = |it: &&Node| matches!(it.kind, NodeKind::Symbol { word, spelling: Spelling::Bare, .. } if word == name);
        (bytes.is_sorted()
            || !bytes
                .iter()
                .any(|it| b"aeiou".contains(&it.to_ascii_lowercase())))
            && snapshot
                .tree
                .all_nodes()
                .iter()
                .filter(is_use)
                .all(|it| byte(it.span.start - 1) == b'[')
    };
    (is_in_pattern && is_unlike_word()).then_some(group.span)
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_likeliest, check_no_doubt, check_no_guess};

    #[test]
    fn punctuation_in_a_class() {
        for (class, meant) in [
            ("[a-z, A-Z]+", "[a-zA-Z]+"),
            ("[0|1]+", "[01]+"),
            ("[+|-]", "(\"+\" | \"-\")?"),
            ("[0-255]", "(? 0-255 ?)"),
            ("[0-9]+[KMG]?", "[0-9]+(\"K\" | \"M\" | \"G\")?"),
        ] {
            let file = |body| format!("<size> ::= \"of\" {body} | \"no\" <size> | {{ \"x\" }}\n");
            check_likeliest(&file(class), &file(meant));
        }
        let file = |class| format!("# cfg: classes=yes\nsize ::= \"of\" {class}* | \"no\" size\n");
        check_likeliest(&file("['0'--'9']"), &file("[0-9]"));
    }

    #[test]
    fn a_range_among_differences() {
        let file = |range| format!("word ::= letter - \"q\" | \"x\" word\nletter ::= {range}\n");
        check_likeliest(&file("\"a\" - \"s\""), &file("\"a\"..\"s\""));
        check_no_doubt("word ::= \"a\" - \"s\" | \"x\" word\n");
    }

    #[test]
    fn plain_classes_and_options() {
        check_no_doubt("top ::= [.,;] [a-zA-Z0-9_,|] [^,|] [\"'] [0-9]+[eE]? | \"x\" top\n");
        check_no_doubt("top = [SIGN][digits] \"x\" { top } ;\ndigits = \"0\" ;\n");
    }

    #[test]
    fn a_repeated_option_of_a_name_without_a_rule() {
        let file = |set| format!("text ::= '<' {set}* '>' | word\nword ::= 'a' word?\n");
        check_likeliest(&file("[UTF-8]"), &file("(? UTF-8 ?)"));
        check_likeliest(&file("[word]"), &file("(word)"));
    }

    #[test]
    fn a_dot_or_prose_in_a_class() {
        check_no_guess("text ::= ([a-z] | [.])* \"!\"\n");
        check_no_doubt("real ::= [0-9]+ [.] [0-9]+ \"f\"\n");
        check_likeliest(
            "char ::= [any utf-8 character] | \"x\" | [0-9]\n",
            "char ::= ? any utf-8 character ? | \"x\" | [0-9]\n",
        );
    }

    #[test]
    fn a_long_dash() {
        check_likeliest(
            "l ::= [a-z] | [#x980–#x9FF] | \"_\"\n",
            "l ::= [a-z] | [#x980-#x9FF] | \"_\"\n",
        );
    }

    #[test]
    fn a_dot_becomes_any_character() {
        assert_eq!(
            after("Write it as any", "text ::= $0[.]* | \"x\" [a-z]\n"),
            "text ::= /./* | \"x\" [a-z]\n"
        );
    }
}
