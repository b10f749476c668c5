//! Bare terminals that may be several symbols, part of one, or no symbol at all.

use grammar_analysis::{Symbol, Terminal};
use grammar_syntax::{Node, NodeKind, Notation, Span, Spelling, is_compact_name};

use super::super::{Code, Sink};
use super::{is_declared_terminal, occurrences};
use crate::assists::Action;
use crate::document::Snapshot;
use crate::edit::Edit;

/// What a PDF or a word processor gives for `|`.
const FALSE_BARS: [char; 5] = ['∣', '│', '｜', '¦', 'ǀ'];
/// Words that a grammar of single letters is unlikely to spell by chance.
const KEYWORDS: &str = "and begin digit do else end expr false for id ident if int letter not num number or print stmt then true var while";
const EMPTY_WORDS: &str = "empty nil none null";

pub(super) fn check(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    false_bars(snapshot, sink);
    slashes(snapshot, sink);
    match snapshot.tree.notation() {
        Notation::Spaced => glued_symbols(snapshot, sink),
        Notation::Compact => split_words(snapshot, sink),
        Notation::Bnf | Notation::Quoted => {}
    }
}

/// Those that are first written without quotes, and that no setting declares.
fn bare_terminals(
    snapshot: &Snapshot,
    is_suspect: impl Fn(&str) -> bool,
) -> impl Iterator<Item = Terminal> {
    snapshot.grammar().terminals().filter(move |&terminal| {
        let name = snapshot.name(terminal);
        snapshot.model.first_span(terminal).len() == name.len()
            && is_suspect(&name)
            && !is_declared_terminal(snapshot, &name)
    })
}

fn false_bars(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    // Where terminals are quoted, every bare mark has a warning already.
    let is_suspect = |name: &str| !name.is_ascii() && name.contains(FALSE_BARS);
    let suspects = bare_terminals(snapshot, is_suspect)
        .filter(|_| snapshot.tree.notation() != Notation::Quoted);
    for terminal in suspects {
        not_a_bar(snapshot, terminal, sink);
    }
}

/// `S -> aA / bB`, in a file that has neither a bar nor arithmetic.
fn slashes(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let tree = &snapshot.tree;
    let Some(Symbol::Terminal(slash)) = snapshot.symbol_named("/") else {
        return;
    };
    let has_arithmetic = ["+", "-", "*", "<"]
        .iter()
        .any(|it| snapshot.symbol_named(it).is_some());
    if tree.rules().len() == tree.all_alternatives().len()
        && !has_arithmetic
        && bare_terminals(snapshot, |name| name == "/")
            .next()
            .is_some()
    {
        not_a_bar(snapshot, slash, sink);
    }
}

fn not_a_bar(snapshot: &Snapshot, terminal: Terminal, sink: &mut Sink<'_>) {
    sink.report(
        Code::DoubtfulReading,
        snapshot.model.first_span(terminal),
        |finding| {
            let name = snapshot.name(terminal);
            finding.about(terminal);
            finding.fixes(|| {
                let bar = if name == "/" {
                    "|".into()
                } else {
                    name.replace(FALSE_BARS, "|")
                };
                let edits = occurrences(snapshot, terminal).map(|span| Edit::replace(span, &bar));
                [
                    Action::edits(format!("Write each `{name}` as `{bar}`"), edits.collect()),
                    keep_terminal(snapshot, &name),
                ]
            });
            format!(
                "`{}` is read as a terminal; only `|` separates alternatives",
                snapshot.show(terminal)
            )
        },
    );
}

/// `(Expr)`, or the `ab` of `S -> a S b | ab`, is one terminal where words need spaces.
fn glued_symbols(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let is_letter = |c: char| c.is_alphanumeric() || "_'-".contains(c);
    let is_head = |name: &str| {
        let word = snapshot.tree.names().find(name);
        word.is_some_and(|word| snapshot.model.roles.is_head(word))
    };
    let is_exercise = snapshot
        .heads()
        .all(|head| is_compact_name(&snapshot.name(head)));
    let is_symbol = |c: char| {
        c.is_alphanumeric() && snapshot.symbol_named(c.encode_utf8(&mut [0; 4])).is_some()
    };
    let is_suspect = |name: &str| name.chars().nth(1).is_some() && !name.contains("->");
    for terminal in bare_terminals(snapshot, is_suspect) {
        let (name, span) = (snapshot.name(terminal), snapshot.model.first_span(terminal));
        let is_run = is_exercise && name.chars().all(is_symbol);
        let reason = if is_run {
            "each of its letters is a symbol".to_owned()
        } else if let Some(head) = name
            .split(|c| !is_letter(c))
            .find(|&it| it.len() < name.len() && is_head(it))
        {
            format!("`{head}` has a rule")
        } else {
            continue;
        };
        sink.report(Code::DoubtfulReading, span, |finding| {
            finding.about(terminal);
            finding.fixes(|| {
                let letters: Vec<char> = name.chars().collect();
                let parts = letters.chunk_by(|&a, &b| !is_run && is_letter(a) && is_letter(b));
                let spaced = Vec::from_iter(parts.map(String::from_iter)).join(" ");
                let split = Action::edit(format!("Write `{spaced}`"), Edit::replace(span, &spaced));
                [split].into_iter().chain(Action::quote(snapshot, span))
            });
            let shown = snapshot.show(terminal);
            format!("`{shown}` is read as one terminal, though {reason}; symbols need spaces between them here")
        });
    }
}

/// The `id` of `T -> (E) | id` is two terminals where every letter is one.
fn split_words(snapshot: &Snapshot, sink: &mut Sink<'_>) {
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
    for run in snapshot
        .tree
        .all_nodes()
        .chunk_by(touch)
        .filter(|run| run.len() > 1)
    {
        let among = |words: &'static str| {
            words
                .split(' ')
                .find(|word| word.chars().eq(run.iter().filter_map(letter)))
        };
        let Some(word) = among(KEYWORDS).or_else(|| among(EMPTY_WORDS)) else {
            continue;
        };
        let span: Span = run[0].span.to(run[run.len() - 1].span);
        sink.report(Code::DoubtfulReading, span, |finding| {
            finding.fixes(|| {
                let spaced = Vec::from_iter(word.chars().map(String::from)).join(" ");
                let empty = among(EMPTY_WORDS).map(|_| super::epsilon::declare(snapshot, word));
                empty.into_iter().chain([
                    Action::setting(
                        snapshot,
                        format!("Read `{word}` as one terminal"),
                        &format!("terminals={word}"),
                    ),
                    Action::edit(format!("Write `{spaced}`"), Edit::replace(span, spaced)),
                ])
            });
            format!(
                "`{word}` is read as {} terminals, since in compact notation each letter is one",
                run.len()
            )
        });
    }
}

pub(super) fn keep_terminal(snapshot: &Snapshot, name: &str) -> Action {
    Action::setting(
        snapshot,
        format!("Keep `{name}` as a terminal"),
        &format!("terminals={name}"),
    )
}
