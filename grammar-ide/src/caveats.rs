//! What a verdict rests on: the open doubts, and the symbols that have no rule.
//!
//! There are a few sentences at most, each of bounded length, and none for a file without either.

use grammar_analysis::{Nonterminal, Symbol};
use grammar_syntax::{NoteKind, Span};

use crate::document::Snapshot;
use crate::page::{Sentence, code, list, printable, sentence, verbatim};
use crate::wording::{counted, shorten};

const MOST_DOUBTS: usize = 3;
const MOST_SYMBOLS: usize = 8;
const LONGEST_MESSAGE: usize = 300;
/// How many doubts are looked at for different messages.
const MOST_COMPARED: usize = 50;

/// For a verdict on the language, which no unreachable rule affects.
pub fn of(snapshot: &Snapshot) -> Vec<Sentence> {
    sentences(snapshot, None, |it| snapshot.facts().reachable.contains(it))
}

/// For a page that may speak of any symbol.
pub fn of_all_rules(snapshot: &Snapshot) -> Vec<Sentence> {
    sentences(snapshot, None, |_| true)
}

/// [`of`] as lines to put after a verdict.
pub fn text(snapshot: &Snapshot) -> String {
    lines(of(snapshot))
}

/// The same for a verdict on several files, with this one's name.
pub fn text_naming(snapshot: &Snapshot, file: &str) -> String {
    lines(sentences(snapshot, Some(file), |it| {
        snapshot.facts().reachable.contains(it)
    }))
}

/// It may be a rule without its arrow, or say something about the rules.
fn title_with_a_head(snapshot: &Snapshot) -> Option<Span> {
    let is_head = |word: &str| {
        let nonterminal = snapshot.symbol_named(word).and_then(Symbol::nonterminal);
        nonterminal.is_some_and(|it| snapshot.grammar().has_rules(it))
    };
    let names_a_head = |&title: &Span| {
        let text = snapshot.slice(title);
        let words = text.split(|c: char| !c.is_alphanumeric() && !"_-'".contains(c));
        // A sentence may start with the article.
        words
            .enumerate()
            .any(|(index, word)| (index, word) != (0, "A") && is_head(word))
    };
    let titles = snapshot
        .tree
        .notes()
        .iter()
        .filter(|it| it.kind == NoteKind::Title);
    titles.map(|it| it.span).find(names_a_head)
}

fn lines(sentences: Vec<Sentence>) -> String {
    sentences
        .iter()
        .map(|it| printable(it.to_string().into()) + "\n")
        .collect()
}

fn sentences(
    snapshot: &Snapshot,
    file: Option<&str>,
    matters: impl Fn(Nonterminal) -> bool,
) -> Vec<Sentence> {
    let place = |preposition| {
        file.map_or_else(Sentence::default, |it| sentence![preposition, verbatim(it)])
    };
    let doubts = snapshot.open_doubts();
    let (mut sentences, mut messages, mut left_out) = (Vec::new(), Vec::new(), doubts.len());
    for doubt in doubts.iter().take(MOST_COMPARED) {
        let message = shorten(doubt.message(snapshot).into(), LONGEST_MESSAGE).into_owned();
        if messages.len() < MOST_DOUBTS && !messages.contains(&message) {
            let line = snapshot.line_number(doubt.span.start);
            let stop = if message.ends_with('?') { "" } else { "." };
            let opening = format!("This rests on a guess in line {line}");
            sentences.push(sentence![
                opening,
                place(" of "),
                ": ",
                verbatim(&message),
                stop
            ]);
            messages.push(message);
            left_out -= 1;
        }
    }
    if left_out > 0 {
        let more = counted(left_out, "more doubtful place");
        sentences.push(sentence![
            format!("It also rests on {more}"),
            place(" in "),
            "."
        ]);
    }

    if let Some(title) = title_with_a_head(snapshot) {
        let opening = format!("This leaves out line {}", snapshot.line_number(title.start));
        sentences.push(sentence![
            opening,
            place(" of "),
            ", which names a nonterminal but is no rule."
        ]);
    }

    let grammar = snapshot.grammar();
    let undefined = snapshot
        .named()
        .filter(|&it| !grammar.has_rules(it) && matters(it));
    let names: Vec<_> = undefined.map(|it| code(&snapshot.show(it))).collect();
    if !names.is_empty() {
        let verb = if names.len() == 1 {
            "it has"
        } else {
            "they have"
        };
        let names = list(&names, "and", MOST_SYMBOLS);
        sentences.push(sentence![
            "This takes ",
            names,
            " to derive nothing, since ",
            verb,
            " no rule",
            place(" in "),
            "."
        ]);
    }
    sentences
}

#[cfg(test)]
mod tests {
    use grammar_analysis::Budget;

    use crate::document::Snapshot;
    use crate::explain::{Depth, by_name};
    use crate::page::Markup;

    fn text(grammar: &str) -> String {
        super::text(&Snapshot::new(grammar, None))
    }

    #[test]
    fn doubts_and_undefined_symbols_are_named() {
        assert_eq!(
            text("S -> aS | bU\nS -> id\n"),
            "This rests on a guess in line 2: `id` is read as 2 terminals, since in compact notation each letter is one.\n\
             This takes `U` to derive nothing, since it has no rule.\n"
        );
        assert_eq!(
            text("%start T\nS -> 'a'\n"),
            "This takes `T` to derive nothing, since it has no rule.\n"
        );
    }

    #[test]
    fn none_for_what_is_settled_or_out_of_reach() {
        for grammar in [
            "S -> aS | b\n",
            "# cfg: allow=doubtful-reading\nS -> aS | id\n",
            "S -> a\nT -> aU\n",
        ] {
            assert_eq!(text(grammar), "", "{grammar}");
        }
    }

    #[test]
    fn the_length_is_bounded() {
        let rules = (0..500).map(|i| format!("S -> 'a' {} u{i}\n", ["=", "@", "&", "!"][i % 4]));
        let text = text(&format!(
            "# cfg: notation=quoted\n{}",
            String::from_iter(rules)
        ));
        assert_eq!(text.lines().count(), 5, "{text}");
        assert!(
            text.contains("497 more doubtful places") && text.contains("494 others"),
            "{text}"
        );
    }

    #[test]
    fn pages_have_them_and_keep_the_user_s_text_as_text() {
        let snapshot = Snapshot::new(
            "Expr -> x | `[Expr](url)\n# cfg: punctuation=joined\n",
            None,
        );
        for name in [None, Some("Expr"), Some("x")] {
            let page = by_name(&snapshot, name, Depth::Hover, &mut Budget::unlimited()).unwrap();
            assert!(
                page.render(Markup::Plain)
                    .contains("This rests on a guess in line 1")
            );
            for markup in [Markup::Fenced, Markup::Table, Markup::HtmlTable] {
                let rendered = page.render(markup);
                let caveat = rendered.lines().last().unwrap();
                assert!(
                    caveat.contains("a guess") && !caveat.contains("]("),
                    "{caveat}"
                );
            }
        }
    }
}
