//! Properties of every feature at every offset of files that are being typed.

use grammar_analysis::Symbol;
use grammar_ide::completion;
use grammar_ide::document::Snapshot;
use grammar_ide::document::occurrences;
use grammar_ide::edit;
use grammar_ide::formatting;
use grammar_ide::hover;
use grammar_ide::outline;
use grammar_ide::page::Markup;
use grammar_ide::rename;
use grammar_ide::tokens;
use grammar_syntax::Span;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

const FILES: [&str; 6] = [
    "S -> aSb | A1 | B'\nA -> B1 | ε # A\nB' -> b\nB1 -> c\n# cfg: start=S\n",
    "%start S\r\nS -> NP 'NP' [0.5] | [0.5]\r\nNP -> 'n' \\\r\n '𝔞' NP\r\n",
    "<a> ::= <b c> x<a>\n  | y\n<b c> ::= z | <u>\n(* c\n*) <d> ::= w\n",
    "e : t '+' e ;\nt\n : ( 'x' | e )* [ t ] /* c */\n | { u }+ ;\n",
    "E -> T E'\nE' -> + T E'\nE' | ε\nT -> id | X\n# cfg: terminals=X\n",
    "\u{FEFF}Expr → a Term\rTerm → c ID\r  → Expr\r",
];
const PIECES: [&str; 24] = [
    "", "\n", "\r", " ", "|", "->", "S", "a", "'", "\"", "😀", "ε", "#", "(*", "(", ")", ";", "\\",
    "<", ">", "%", "[", "\u{301}", "\u{3000}",
];
const NAMES: [&str; 18] = [
    "Z", "A1", "B", "S'", "a", "z", "id", "ID", "Name", "b c", "<n>", "'q'", "ε", "eps", "#", "|",
    "a->b", "é",
];

fn file(most_edits: usize) -> impl Strategy<Value = String> {
    let edits = prop::collection::vec(
        (any::<Index>(), 0..2usize, select(&PIECES[..])),
        0..=most_edits,
    );
    (select(&FILES[..]), edits).prop_map(|(file, edits)| {
        let mut text: Vec<char> = file.chars().collect();
        for (place, length, piece) in edits {
            let start = place.index(text.len());
            text.splice(start..start + length, piece.chars());
        }
        text.into_iter().collect()
    })
}

fn offsets(text: &str) -> impl Iterator<Item = u32> {
    (0..=text.len())
        .filter(|&at| text.is_char_boundary(at))
        .map(|at| at as u32)
}

/// The start symbol, then each production, by kind and name.
fn by_names(snapshot: &Snapshot, renamed: Option<(Symbol, &str)>) -> Vec<Vec<(bool, String)>> {
    let name = |symbol: Symbol| match (renamed, snapshot.model.name(symbol)) {
        (Some((old, new)), _) if old == symbol => (symbol.terminal().is_some(), new.to_owned()),
        (_, Some(_)) => (
            symbol.terminal().is_some(),
            snapshot.name(symbol).into_owned(),
        ),
        (_, None) => (false, format!("{symbol:?}")),
    };
    let productions = snapshot.grammar().productions();
    let productions = productions.map(|it| [&[it.head.into()], it.body].concat());
    let all = [vec![snapshot.grammar().start().into()]]
        .into_iter()
        .chain(productions);
    all.map(|symbols| symbols.into_iter().map(name).collect())
        .collect()
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_answer_is_about_the_cursor(text in file(5)) {
        let snapshot = &Snapshot::new(&text, None);
        for offset in offsets(&text) {
            let is_here = |span: Span| text.get(span.range()).is_some() && span.contains(Span::empty(offset));
            if let Some(found) = hover::hover(snapshot, offset) {
                prop_assert!(is_here(found.span));
                prop_assert!(found.page.render(Markup::Plain).contains(": "));
            }
            let replaced = completion::complete(snapshot, offset);
            prop_assert!(replaced.items.is_empty() || is_here(replaced.span) && !text[replaced.span.range()].contains(['\n', '\r']));
            let selections = outline::selections(snapshot, offset);
            prop_assert!(selections.iter().all(|&span| is_here(span)));
            prop_assert!(selections.windows(2).all(|pair| pair[1].contains(pair[0])));
            if let Some(found) = occurrences::at(snapshot, offset) {
                prop_assert!(occurrences::of(snapshot, found.symbol).contains(&found));
            }
        }
    }

    #[test]
    fn tokens_are_in_order_and_a_window_has_the_same(text in file(5)) {
        let snapshot = &Snapshot::new(&text, None);
        let all = tokens::tokens(snapshot, Span::new(0, text.len()));
        prop_assert!(all.iter().all(|token| text.get(token.span.range()).is_some_and(|it| !it.is_empty())));
        prop_assert!(all.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
        for cursor in offsets(&text).map(Span::empty) {
            let some = tokens::tokens(snapshot, cursor);
            prop_assert!(some.iter().all(|token| all.contains(token)));
            prop_assert!(all.iter().all(|token| !token.span.touches(cursor) || some.contains(token)));
        }
    }

    #[test]
    fn renaming_keeps_the_grammar_up_to_the_name(text in file(1), name in select(&NAMES[..])) {
        let old = Snapshot::new(&text, None);
        for symbol in old.written_symbols() {
            let Ok(edits) = rename::rename(&old, old.model.first_span(symbol).start, name) else { continue };
            let new = Snapshot::new(&edit::apply(&text, &edits), None);
            let name = [name, name.trim_matches(['<', '>', '\''])].into_iter().find(|&it| new.name(symbol) == it);
            prop_assert_eq!(by_names(&new, None), by_names(&old, Some((symbol, name.unwrap()))));
            prop_assert_eq!(new.tree.comments().len(), old.tree.comments().len());
        }
    }

    #[test]
    fn formatting_a_part_keeps_the_grammar(text in file(3), from in any::<Index>(), to in any::<Index>()) {
        let old = Snapshot::new(&text, None);
        let offsets: Vec<_> = offsets(&text).collect();
        let (from, to) = (*from.get(&offsets), *to.get(&offsets));
        if let Ok(edits) = formatting::format_part(&old, Span { start: from.min(to), end: from.max(to) }) {
            let new = Snapshot::new(&edit::apply(&text, &edits), None);
            prop_assert_eq!(by_names(&new, None), by_names(&old, None));
        }
    }
}
