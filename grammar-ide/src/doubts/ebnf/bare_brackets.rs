//! Where terminals are bare: brackets that may be terminals, and terminals that may be something else.

use grammar_analysis::Symbol;
use grammar_syntax::{Bracket, Key, NodeKind, Notation, Span};

use crate::document::Snapshot;
use crate::doubts::shape::{Item, sequences};
use crate::doubts::signs::is_informal;
use crate::doubts::symbols::lookalikes::are_terminals;
use crate::doubts::terminals::occurrences_of;
use crate::doubts::terminals::replace_ends;
use crate::doubts::terminals::{bare_terminals, name_of, occurrences};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::text_edit::Edit;

/// `{ <statements> }` or `id [ <index> ]`, in a file whose other brackets are EBNF.
static BRACKETS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these brackets are read as EBNF, like others in this file, but may be terminals".into()
    },
    settlements: |snapshot, doubt| {
        let text = snapshot.slice(doubt.span);
        let quote = |mark| format!(" {} ", snapshot.style().quoted(mark).unwrap_or_default());
        let edits = replace_ends(
            doubt.span,
            &quote(&text[..1]),
            &quote(&text[text.len() - 1..]),
        );
        let notation = snapshot.tree.dialect().name();
        let is_sure = (text.starts_with('[') && may_be_an_index(snapshot, doubt.span))
            || names_a_list(&text)
            || holds_a_repetition(snapshot, doubt.span);
        vec![
            Settlement::edits("Write the brackets as terminals", edits.into())
                .pinning_notation()
                .only_if_sure(is_sure),
            Settlement::setting(
                snapshot,
                "Keep reading all such brackets as EBNF",
                &format!("notation={notation} ebnf=bare"),
            ),
        ]
    },
};

/// `write ( <sum> | <text> )`, in a file whose other parentheses are terminals.
static ARGUMENTS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these parentheses are read as a group, since they hold a bar, but after other keywords they are terminals".into()
    },
    settlements: |snapshot, doubt| {
        let [open, close] = ["(", ")"].map(|it| snapshot.style().quoted(it).unwrap_or_default());
        let edits = replace_ends(doubt.span, &format!(" {open} ("), &format!(") {close}"));
        vec![
            Settlement::edits("Put terminal parentheses round the choice", edits.into())
                .pinning_notation(),
            Settlement::keep(snapshot, "Keep them a group", doubt.span),
        ]
    },
};

/// `%prec UMINUS`
static DIRECTIVE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        format!(
            "`{}` is read as a terminal, but looks like a directive of yacc",
            name_of(snapshot, doubt)
        )
    },
    settlements: |snapshot, doubt| {
        let spans = doubt
            .symbol
            .into_iter()
            .flat_map(|it| occurrences(snapshot, it));
        let edits = spans.map(|span| Edit::comment_out(snapshot, span.start));
        vec![
            Settlement::edits("Make the rest of each such line a comment", edits.collect()),
            Settlement::keep_terminal(snapshot, &name_of(snapshot, doubt)),
        ]
    },
};

/// `(NEWLINE body END)`, in a file that calls its parentheses `LPAREN` and `RPAREN`.
static PARENTHESES: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`(` is read as a terminal, since it groups no choice, but this file has a token for it"
            .into()
    },
    settlements: |snapshot, _| {
        let marks = ["(", ")"]
            .into_iter()
            .filter_map(|it| snapshot.symbol_named(it));
        let mut spans: Vec<_> = marks
            .flat_map(|it| occurrences(snapshot, it))
            .filter(|it| it.len() == 1)
            .collect();
        spans.sort_unstable();
        let edits = spans.into_iter().map(|span| Edit::replace(span, " "));
        vec![
            Settlement::edits("Delete all such parentheses", edits.collect()),
            Settlement::keep_terminal(snapshot, "("),
        ]
    },
};

/// `letter = (a-z)`
static ROUND_A_CLASS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "these parentheses are read as terminals, but may only set the range apart".into()
    },
    settlements: |snapshot, doubt| {
        vec![
            Settlement::edits(
                "Delete the parentheses",
                replace_ends(doubt.span, " ", " ").into(),
            ),
            Settlement::keep(snapshot, "Keep them terminals", doubt.span),
        ]
    },
};

fn round_a_class(snapshot: &Snapshot, [open, class, close]: &[Item; 3]) -> Option<Span> {
    let is = |item: &Item, mark| snapshot.slice(item.span) == mark;
    (is(open, "(")
        && is(close, ")")
        && class.is_class(snapshot)
        && !snapshot.slice(class.span).starts_with(['[', '/']))
    .then(|| open.span.to(close.span))
}

/// `NP -> Det (Adj) N`
static OPTIONAL_PHRASE: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`(` is read as a terminal, but among phrases, parentheses usually mean \"optional\"".into()
    },
    settlements: |snapshot, _| {
        let closers = occurrences_of(snapshot, ")");
        let mut edits: Vec<_> = closers.map(|it| Edit::insert(it.end, "?")).collect();
        Edit::first_line(
            snapshot,
            &snapshot
                .style()
                .setting_line("notation=spaced ebnf=postfix"),
        )
        .put_first(&mut edits);
        vec![
            Settlement::edits("Write each as `( )?`", edits),
            Settlement::keep_terminal(snapshot, "("),
        ]
    },
};

/// In a grammar of phrases, a `(` that only ever stands before a nonterminal.
fn optional_phrase(snapshot: &Snapshot) -> Option<Doubt> {
    let is_head = |name| {
        snapshot
            .symbol_named(name)
            .is_some_and(|it| it.nonterminal().is_some())
    };
    if !is_informal(snapshot)
        || snapshot.tree.notation() != Notation::Spaced
        || !is_head("NP")
        || !is_head("VP")
    {
        return None;
    }
    let open = bare_terminals(snapshot, |name| name == "(").next()?;
    // The `(` of `f(NP)` opens arguments.
    occurrences(snapshot, open.into())
        .all(|it| {
            snapshot
                .text
                .byte(it.start as usize - 1)
                .is_ascii_whitespace()
        })
        .then_some(())?;
    let holds_phrase = |body: &[Symbol]| {
        (0..body.len()).all(|at| {
            body[at] != open.into()
                || body
                    .get(at + 1)
                    .is_some_and(|it| it.nonterminal().is_some())
        })
    };
    (snapshot
        .grammar()
        .productions()
        .all(|it| holds_phrase(it.body)))
    .then(|| OPTIONAL_PHRASE.about(open, snapshot.model.first_span(open)))
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (tree, dialect) = (&snapshot.tree, snapshot.tree.dialect());
    doubts.extend(optional_phrase(snapshot));
    if is_informal(snapshot) {
        let triples = sequences(snapshot).flat_map(|it| it.items.array_windows());
        doubts.extend(
            triples
                .filter_map(|it| round_a_class(snapshot, it))
                .map(|it| ROUND_A_CLASS.at(it)),
        );
    }
    let directives = bare_terminals(snapshot, |name| {
        ["%prec", "%dprec", "%merge"].contains(&name)
    });
    doubts.extend(directives.map(|it| DIRECTIVE.about(it, snapshot.model.first_span(it))));
    if dialect.ebnf && !dialect.has_strict_ebnf() && is_informal(snapshot) {
        doubts.extend(arguments(snapshot).into_iter().map(|it| ARGUMENTS.at(it)));
    }
    let has_token = || {
        let mut names = snapshot
            .grammar()
            .terminals()
            .map(|it| snapshot.name(it).to_lowercase().replace('_', ""));
        names.any(|name| {
            ["lpar", "leftpar", "openpar"]
                .iter()
                .any(|it| name.starts_with(it))
        }) || ["LPAREN", "LPAR", "Lparen"]
            .iter()
            .any(|it| snapshot.symbol_named(it).is_some())
    };
    if dialect.ebnf && !dialect.has_strict_ebnf() && has_token() {
        let parentheses = bare_terminals(snapshot, |name| name == "(");
        doubts.extend(parentheses.map(|it| PARENTHESES.about(it, snapshot.model.first_span(it))));
    }
    if dialect.ebnf && !dialect.has_strict_ebnf() && tree.stated(Key::Ebnf).next().is_none() {
        let groups = tree.all_nodes().iter().filter(|node| {
            matches!(node.kind, NodeKind::Group { bracket, .. } if bracket != Bracket::Round)
                && holds_one_symbol(snapshot, node.span)
                && !repeats_its_neighbour(snapshot, node.span)
                && (are_terminals(snapshot, node.span) || holds_a_repetition(snapshot, node.span))
        });
        doubts.extend(groups.map(|group| BRACKETS.at(group.span)));
    }
}

/// The groups that stand between a keyword and the end of their alternative, as terminal parentheses do elsewhere.
fn arguments(snapshot: &Snapshot) -> Vec<Span> {
    let bodies = sequences(snapshot).filter_map(|it| {
        let (keyword, rest) = it.items.split_first()?;
        keyword
            .terminal(snapshot)
            .filter(|it| it.starts_with(char::is_alphabetic))?;
        let end = rest.iter().position(|it| snapshot.slice(it.span) == ";");
        Some(&rest[..end.unwrap_or(rest.len())])
    });
    let opens = |it: &&[Item]| {
        it.first()
            .is_some_and(|it| !it.is_repeated && snapshot.slice(it.span).starts_with('('))
    };
    let (terminals, groups): (Vec<_>, Vec<_>) =
        bodies.filter(opens).partition(|it| it[0].span.len() == 1);
    let groups = groups.into_iter().filter(|it| {
        it.len() == 1 && !terminals.is_empty() && snapshot.slice(it[0].span).starts_with("( ")
    });
    groups.map(|it| it[0].span).collect()
}

/// It follows what can have an index, or nothing. After `return` or `;`, it is likelier an option.
fn may_be_an_index(snapshot: &Snapshot, group: Span) -> bool {
    const INDEXED: &str = "id name var array type expr list ]";
    let start = snapshot
        .alternative_at(group.start)
        .map_or(group.start, |it| {
            snapshot.tree.all_alternatives()[it].span.start
        });
    let before = snapshot
        .slice(Span {
            start,
            end: group.start,
        })
        .to_lowercase();
    before
        .split_whitespace()
        .next_back()
        .is_none_or(|word| INDEXED.split(' ').any(|it| word.contains(it)))
}

/// `{ <item>* }`: as EBNF, the braces would add nothing.
fn holds_a_repetition(snapshot: &Snapshot, group: Span) -> bool {
    let text = snapshot.slice(group);
    text.strip_suffix('}')
        .is_some_and(|it| it.trim_end().ends_with(['*', '+']))
}

/// `{ <statements> }`, unlike `{ <statement> }`, which may well be repeated.
fn names_a_list(text: &str) -> bool {
    let name = text
        .trim_matches(|c: char| !c.is_alphanumeric())
        .to_lowercase();
    ["s", "list", "seq", "body", "block", "content"]
        .iter()
        .any(|it| name.ends_with(it))
}

/// `<item> { <item> }`
fn repeats_its_neighbour(snapshot: &Snapshot, group: Span) -> bool {
    let before = snapshot.line_before(group.start);
    before
        .trim_end()
        .ends_with(snapshot.slice(group).trim_matches(['{', '}', ' ']))
}

fn holds_one_symbol(snapshot: &Snapshot, group: Span) -> bool {
    let alternative = snapshot.alternative_at(group.start);
    let nodes = alternative.map(|it| snapshot.tree.nodes(&snapshot.tree.all_alternatives()[it]));
    let inside = nodes.unwrap_or_default().iter();
    inside
        .filter(|it| it.is_symbol() && group.contains(it.span))
        .count()
        == 1
}

#[cfg(test)]
mod tests {
    use crate::fixture::{after, check_doubt, check_likeliest, check_no_guess};

    #[test]
    fn an_optional_phrase() {
        let text = "S -> NP VP\nNP -> the $0(Adj) cat\nVP -> sees (NP)\nAdj -> old\n";
        check_doubt(
            text,
            "Write each as",
            "S -> NP VP\nAdj_opt -> Adj |\nNP -> 'the' Adj_opt 'cat'",
        );
    }

    #[test]
    fn a_name_that_has_lost_a_bracket() {
        let file = |end| {
            format!("<top> ::= \"a\" \"b\" | \"c\" <last_item{end} \"d\"\n<last_item> ::= \"e\"\n")
        };
        assert_eq!(after("Write `<last_item>`", &file("$0")), file(">"));
    }

    #[test]
    fn parentheses_round_a_range() {
        check_doubt(
            "word -> letter | letter word\nletter -> $0( a-z )\n",
            "Delete the parentheses",
            "word -> letter | letter word",
        );
    }

    #[test]
    fn an_index_follows_a_name() {
        let file = |body| format!("<s> ::= {body} | go [ , <s> ] {{ ; <s> }}\n<expr> ::= x\n");
        check_no_guess(&file("return [ <expr> ]"));
        check_likeliest(&file("id [ <expr> ]"), &file("id  \"[\"  <expr>  \"]\" "));
    }
}
