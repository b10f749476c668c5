//! A bare terminal that may be meant to separate alternatives, or symbols.

use grammar_analysis::{Symbol, Terminal};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::{bare_terminals, name_of, replace_each, shown};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use grammar_syntax::{Key, Span};

/// What a PDF or a word processor gives for `|`.
pub(in crate::doubts) const FALSE_BARS: [char; 8] = ['∣', '│', '｜', '¦', 'ǀ', '丨', '⎮', '❘'];

static NOT_A_BAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let shown = shown(snapshot, doubt);
        format!("`{shown}` is read as a terminal; only `|` separates alternatives")
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let bar = if name.is_ascii() {
            "|".into()
        } else {
            name.replace(FALSE_BARS, "|")
        };
        let edits = replace_each(snapshot, doubt, &bar);
        vec![
            Settlement::edits(format!("Write each `{name}` as `{bar}`"), edits),
            Settlement::keep_terminal(snapshot, &name),
        ]
    },
};

/// `T -> D, T`, where every body is written so.
static JOINING_COMMAS: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`,` is read as a terminal, but it stands between all symbols, so it may only part them"
            .into()
    },
    settlements: |snapshot, doubt| delete_or_keep(snapshot, doubt, "Delete the commas"),
};

/// The `$` of `List := $Item | $Item $List`.
static SIGIL: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let mark = name_of(snapshot, doubt);
        format!(
            "`{mark}` is read as a terminal, but it touches each nonterminal, so it may only mark them"
        )
    },
    settlements: |snapshot, doubt| delete_or_keep(snapshot, doubt, "Delete these marks"),
};

/// The `;` that ends most rules, though too few for detection.
static TERMINATOR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`;` is read as a terminal, but most rules end with it, so it may only end them".into()
    },
    settlements: |snapshot, _| {
        vec![
            Settlement::setting(snapshot, "Read `;` as the end of a rule", "terminator=;"),
            Settlement::setting(
                snapshot,
                "Keep reading `;` as a terminal",
                "terminator=none",
            ),
        ]
    },
};

fn delete_or_keep(snapshot: &Snapshot, doubt: &Doubt, title: &str) -> Vec<Settlement> {
    let edits = replace_each(snapshot, doubt, " ");
    vec![
        Settlement::edits(title, edits).pinning_notation(),
        Settlement::keep_terminal(snapshot, &name_of(snapshot, doubt)),
    ]
}

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let is_false_bar = |name: &str| !name.is_ascii() && name.contains(FALSE_BARS);
    let doubt = |it: Terminal| NOT_A_BAR.about(it, snapshot.model.first_span(it));
    // Where terminals are quoted, every bare mark is a doubt already.
    if !snapshot.tree.dialect().quotes_terminals() {
        doubts.extend(bare_terminals(snapshot, is_false_bar).map(doubt));
    }
    doubts.extend(
        separating_slash(snapshot)
            .or_else(|| only_separator(snapshot))
            .map(doubt),
    );
    if !snapshot.tree.dialect().has_strict_ebnf() && !snapshot.tree.dialect().is_latex() {
        doubts.extend(
            commas_between_all(snapshot)
                .map(|it| JOINING_COMMAS.about(it, snapshot.model.first_span(it))),
        );
        doubts.extend(sigil(snapshot).map(|it| SIGIL.about(it, snapshot.model.first_span(it))));
        doubts.extend(final_semicolon(snapshot).map(|it| TERMINATOR.at(it)));
    }
}

/// `S -> aA / bB`, in a file that has neither a bar nor arithmetic.
fn separating_slash(snapshot: &Snapshot) -> Option<Terminal> {
    let tree = &snapshot.tree;
    snapshot.symbol_named("/").and_then(Symbol::terminal)?;
    let has_bar = tree.rules().len() != tree.all_alternatives().len();
    let has_arithmetic = ["+", "-", "*", "<"]
        .iter()
        .any(|it| snapshot.symbol_named(it).is_some());
    // At the end of a rule it closes a pattern.
    let ends_rule = tree
        .rules()
        .iter()
        .any(|it| snapshot.text.byte(it.span.end as usize - 1) == b'/');
    if has_bar || has_arithmetic || ends_rule {
        return None;
    }
    bare_terminals(snapshot, |name| name == "/").next()
}

/// `S -> aSb, ε`: a grammar without any choice has no word if a rule holds its own head.
fn only_separator(snapshot: &Snapshot) -> Option<Terminal> {
    let grammar = snapshot.grammar();
    if !is_informal(snapshot)
        || snapshot.tree.dialect().has_strict_ebnf()
        || grammar.productions().count() != snapshot.heads().count()
    {
        return None;
    }
    let recursive: Vec<_> = grammar
        .productions()
        .filter(|it| it.body.contains(&it.head.into()))
        .collect();
    let marks = bare_terminals(snapshot, |name| matches!(name, "," | ";" | "or" | "OR"));
    let mut marks = marks.filter(|&mark| {
        !recursive.is_empty() && recursive.iter().all(|it| it.body.contains(&mark.into()))
    });
    // One rule may be the first of a list, with its last alternative still to be typed.
    marks.find(|&mark| {
        grammar
            .productions()
            .filter(|it| it.body.contains(&mark.into()))
            .count()
            > 1
    })
}

fn commas_between_all(snapshot: &Snapshot) -> Option<Terminal> {
    const FEWEST_BODIES: usize = 3;
    let comma = snapshot.symbol_named(",")?;
    bare_terminals(snapshot, |name| name == ",")
        .next()
        .filter(|_| {
            let bodies = snapshot
                .grammar()
                .productions()
                .filter(|it| it.body.len() > 1);
            let alternate = |body: &[Symbol]| {
                body.iter()
                    .enumerate()
                    .all(|(at, &it)| (it == comma) == (at % 2 == 1))
            };
            let (with, without): (Vec<_>, Vec<_>) = bodies.partition(|it| alternate(it.body));
            with.len() >= FEWEST_BODIES && with.len() > 3 * without.len()
        })
}

fn sigil(snapshot: &Snapshot) -> Option<Terminal> {
    const FEWEST_USES: usize = 4;
    let mark = bare_terminals(snapshot, |name| matches!(name, "$" | "@")).next()?;
    let nodes = snapshot
        .tree
        .all_nodes()
        .iter()
        .zip(snapshot.model.node_symbols());
    let names = nodes.filter(|(node, symbol)| {
        node.is_symbol() && symbol.is_some_and(|it| it.nonterminal().is_some())
    });
    let is_marked =
        |start: u32| snapshot.name(mark).as_bytes() == [snapshot.text.byte(start as usize - 1)];
    let (marked, bare): (Vec<_>, Vec<_>) = names
        .map(|it| it.0.span.start)
        .partition(|&it| is_marked(it));
    (marked.len() >= FEWEST_USES && marked.len() > 4 * bare.len()).then_some(mark)
}

fn final_semicolon(snapshot: &Snapshot) -> Option<Span> {
    let tree = &snapshot.tree;
    bare_terminals(snapshot, |name| name == ";").next()?;
    if tree.dialect().terminator.is_some() || tree.stated(Key::Terminator).next().is_some() {
        return None;
    }
    let ends_so = |span: Span| snapshot.slice(span).ends_with(';');
    // `a ; | b ;` shows a terminal.
    let ended = tree.rules().iter().filter(|rule| {
        let alternatives = tree.alternatives(rule);
        ends_so(rule.span) && alternatives.iter().filter(|it| ends_so(it.span)).count() == 1
    });
    let ends: Vec<_> = ended.map(|it| it.span.end as usize).collect();
    (ends.len() > 3 && 3 * ends.len() >= 2 * tree.rules().len())
        .then(|| Span::new(ends[0] - 1, ends[0]))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_doubt, check_likeliest, check_no_doubt};

    #[test]
    fn a_mark_before_each_nonterminal() {
        check_doubt(
            "List := $0$Item | $Item $List\nItem := x | do $List",
            "Delete these",
            "List -> Item | Item List",
        );
    }

    #[test]
    fn a_semicolon_after_most_rules() {
        let text =
            "# cfg: terminator=;\ns -> x a ;\na -> x b ;\nb -> x c ;\nc -> x d ;\nd -> x e\ne -> y";
        let marked = text.split_once('\n').unwrap().1.replacen(';', "$0;", 1);
        assert_eq!(crate::fixture::after("Read `;`", &marked), text);
    }

    #[test]
    fn commas_between_all_symbols() {
        check_doubt(
            "T -> T$0, T | D, T | t\nD -> D, D | d",
            "Delete the",
            "T -> T T | D T | 't'\nD -> D D | 'd'",
        );
        check_no_doubt("L -> L, E | E\nE -> (L) | x,y | y,x");
    }

    #[test]
    fn a_mark_in_place_of_every_bar() {
        for mark in [",", ";", "or"] {
            let file = |bar| format!("top -> a top b {bar} rest\nrest -> c rest {bar} c d\n");
            check_likeliest(&file(mark), &file("|"));
        }
        check_no_doubt("list -> item , list\nitem -> x\n");
    }
}
