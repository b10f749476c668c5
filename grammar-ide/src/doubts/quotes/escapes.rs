//! Backslashes that may or may not be escapes, where the characters of a terminal matter.

use grammar_syntax::{Key, Span};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::occurrences_of;
use crate::doubts::terminals::{bare_terminals, name_of, occurrences, replace_each};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;
use grammar_analysis::Terminal;
use grammar_syntax::{NodeKind, Spelling};

static LITERAL_BACKSLASH: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        format!("`{name}` is read as it stands, backslash and all, but looks like an escape")
    },
    settlements: |snapshot, _| {
        let keep = if snapshot.tree.dialect().escapes {
            "escapes=yes"
        } else {
            "escapes=no"
        };
        vec![
            read_escapes(snapshot),
            Settlement::setting(snapshot, "Keep backslashes as they stand", keep),
        ]
    },
};

/// A backslash that ends a terminal is doubled, so that it does not escape the closing quote.
fn read_escapes(snapshot: &Snapshot) -> Settlement {
    let quoted = snapshot.tree.all_nodes().iter().filter(|it| {
        matches!(
            it.kind,
            NodeKind::Symbol {
                spelling: Spelling::Quoted,
                ..
            }
        )
    });
    let lone = quoted.filter_map(|it| {
        let text = snapshot.slice(it.span);
        let inside = text.strip_suffix(|_| true)?;
        let backslashes = inside.len() - inside.trim_end_matches('\\').len();
        (backslashes % 2 == 1).then(|| Edit::insert(it.span.start + inside.len() as u32, "\\"))
    });
    let mut read = Settlement::setting(snapshot, "Read escapes in quotes", "escapes=all");
    read.edits.extend(lone);
    read
}

/// The W3C writes `'\' [tn\"]`, in which the class holds a backslash.
static BACKSLASH_IN_CLASS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "this backslash is read as an escape, but the file has a bare `'\\'`, so it may be a member of the class".into()
    },
    settlements: |_, doubt| {
        vec![
            Settlement::edit(
                "Write it as the member `#x5C`",
                Edit::replace(doubt.span, "#x5C"),
            ),
            Settlement::edit("Delete the backslash", Edit::replace(doubt.span, "")),
        ]
    },
};

/// The `\(` of `open -> \(`.
static ESCAPED_MARK: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        format!(
            "`{name}` is read as it stands, backslash and all, but may mean `{}`",
            &name[1..]
        )
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let quoted = snapshot.style().quoted(&name[1..]).unwrap_or_default();
        let edits = replace_each(snapshot, doubt, &quoted);
        vec![
            Settlement::edits(format!("Write {quoted}"), edits).pinning_notation(),
            Settlement::keep_terminal(snapshot, &name),
        ]
    },
};

/// `\( item \)`, where the lexer has taken the marks for EBNF's.
static ESCAPED_OPERATOR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        format!(
            "`{text}` is read as a backslash and then `{}`, but it and its like may be one terminal each",
            &text[1..]
        )
    },
    settlements: |snapshot, _| {
        let edits = escaped_operators(snapshot).into_iter().filter_map(|it| {
            let quoted = snapshot.style().quoted(&snapshot.slice(it)[1..])?;
            Some(Edit::replace(it, format!(" {quoted} ")))
        });
        vec![Settlement::edits("Write each in quotes", edits.collect()).pinning_notation()]
    },
};

/// Each bare backslash with the mark that it touches.
fn escaped_operators(snapshot: &Snapshot) -> Vec<Span> {
    let backslashes = occurrences_of(snapshot, "\\");
    let touches_mark = |it: &Span| {
        it.len() == 1
            && snapshot
                .text
                .get_byte(it.end as usize)
                .is_some_and(|it| b"()[]{}|;*+?".contains(&it))
    };
    backslashes
        .filter(touches_mark)
        .map(|it| Span {
            end: it.end + 1,
            ..it
        })
        .collect()
}

/// One doubt stands for them all, and for whatever else was found at their marks.
pub(in crate::doubts) fn find_escaped_operators(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    if is_informal(snapshot)
        && let spans @ [first, _, ..] = &escaped_operators(snapshot)[..]
    {
        doubts.retain(|doubt| {
            !spans
                .iter()
                .any(|it| it.range().contains(&(doubt.span.start as usize)))
        });
        doubts.push(ESCAPED_OPERATOR.at(*first));
    }
}

fn escaped_marks(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let is_escaped = |name: &str| {
        let marks = name.strip_prefix('\\').filter(|it| !it.is_empty());
        // Beside `=`, `\=` is "not equal".
        marks.is_some_and(|it| {
            it.chars().all(|c| "()[]{}*+?^$-/=<>.\"'".contains(c))
                && (it != "=" || snapshot.symbol_named(it).is_none())
        })
    };
    let marks = bare_terminals(snapshot, is_escaped);
    doubts.extend(marks.map(|it| ESCAPED_MARK.about(it, snapshot.model.first_span(it))));
}

fn backslashes_in_classes(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let backslash = snapshot.symbol_named("\\");
    let is_quoted = |it| snapshot.model.first_span(it).len() == 3;
    if !backslash.is_some_and(is_quoted) {
        return;
    }
    for class in snapshot
        .grammar()
        .terminals()
        .filter(|&it| snapshot.model.is_class(it))
    {
        let name = snapshot.name(class);
        let at = name.find("\\\"").or_else(|| name.find("\\'"));
        if let Some(at) = at.filter(|_| name.starts_with('[') && !name.contains("\\\\")) {
            let starts = occurrences(snapshot, class.into()).map(|it| it.start as usize + at);
            doubts.extend(starts.map(|at| BACKSLASH_IN_CLASS.at(Span::new(at, at + 1))));
        }
    }
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    backslashes_in_classes(snapshot, doubts);
    if is_informal(snapshot) {
        escaped_marks(snapshot, doubts);
    }
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let dialect = tree.dialect();
    // NLTK has no escapes.
    if tree.has_nltk_rules() && !dialect.words_are_text {
        return;
    }
    let is_suspect = |&it: &Terminal| {
        let name = snapshot.name(it);
        is_escapes(&name)
            && !model.is_class(it)
            && snapshot.slice(model.first_span(it)).chars().count() == name.chars().count() + 2
    };
    let first = snapshot
        .grammar()
        .terminals()
        .filter(is_suspect)
        .min_by_key(|&it| model.first_span(it));

    if let Some(symbol) = first
        && dialect.standard.is_none()
        && tree.stated(Key::Escapes).next().is_none()
    {
        let span = occurrences(snapshot, symbol.into()).next();
        // Without a class to compare it with, a terminal's name changes no answer.
        let is_only_a_name =
            !dialect.words_are_text && !snapshot.grammar().terminals().any(|it| model.is_class(it));
        doubts.extend(span.map(|span| {
            LITERAL_BACKSLASH
                .about(symbol, span)
                .slight_if(is_only_a_name)
        }));
    }
}

/// It starts with an escape, and is no command such as `\times`.
fn is_escapes(name: &str) -> bool {
    match name.as_bytes() {
        [b'\\', b'\\', ..] => true,
        [b'\\', b'n' | b'r' | b't', rest @ ..] => rest.first().is_none_or(|it| *it == b'\\'),
        [b'\\', b'x' | b'u', digits @ ..] => {
            digits.len() > 1 && digits.iter().all(u8::is_ascii_hexdigit)
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::document::Snapshot;
    use crate::fixture::{after, check_doubt, check_likeliest, messages};

    #[test]
    fn an_escape_is_a_doubt_until_the_file_says() {
        let rules = "line ::= [^\\n]* $0\"\\n\"\n";
        let doubts = |text: &str| messages(Code::DoubtfulReading, &text.replace("$0", "")).len();
        assert_eq!(doubts(rules), 1);
        for (fix, name) in [("Read escapes", "\n"), ("Keep backslashes", "\\n")] {
            let settled = after(fix, rules);
            assert_eq!(doubts(&settled), 0);
            assert!(Snapshot::new(&settled, None).symbol_named(name).is_some());
        }
        assert_eq!(doubts("line ::= word \"\\n\"\nword ::= \"w\"\n"), 1);
        assert_eq!(doubts("line -> word '\\n'\nword -> 'w'\n"), 0);
        assert_eq!(doubts("op ::= \"\\times\" | \"+\"\n"), 0);
    }

    #[test]
    fn an_escaped_mark() {
        check_doubt(
            "sum -> x | sum plus x\nplus -> $0\\+\n",
            "Write",
            "sum -> 'x' | sum plus 'x'\nplus -> '+'",
        );
    }

    #[test]
    fn reading_escapes_keeps_a_lone_backslash() {
        check_likeliest(
            "gap ::= \"\\t\" | \"\\\" gap\n",
            "# cfg: escapes=all\ngap ::= \"\\t\" | \"\\\\\" gap\n",
        );
    }

    #[test]
    fn escaped_brackets_are_one_doubt() {
        check_doubt(
            "call ::= \"f\" $0\\( call \\) | \"x\" | \"y\" | \"z\"\n",
            "Write each in quotes",
            "call -> 'f' '(' call ')' | 'x' | 'y' | 'z'",
        );
    }
}
