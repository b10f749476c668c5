//! A terminal that may mean ε, and a `λ` that may be a terminal.

use grammar_analysis::Terminal;
use grammar_syntax::{NodeKind, Role, Spelling, is_possible_epsilon};

use super::terminals::{is_declared_terminal, name_of, occurrences};
use super::{DOUBTFUL_READING, Doubt, Kind, POSSIBLE_EPSILON, Settlement};
use crate::document::Snapshot;
use crate::text_edit::Edit;

/// The `$` of `A -> bA | $`.
static LONE_TERMINAL: Kind = Kind {
    code: POSSIBLE_EPSILON,
    message: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        format!("`{name}` is read as a terminal, but it only ever stands alone, so it may mean ε")
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let mut ways = vec![
            Settlement::read_as_epsilon(snapshot, &name),
            Settlement::keep_terminal(snapshot, &name),
        ];
        // `Stop -> . | ?` lists marks; ε stands beside something longer.
        let grammar = snapshot.grammar();
        let mut uses = grammar
            .productions()
            .filter(|it| it.body.first().copied() == doubt.symbol);
        let lists_marks = |head| {
            grammar
                .alternatives(head)
                .all(|it| matches!(*it.body, [only] if only.terminal().is_some()))
        };
        if !name.contains(char::is_alphabetic) && uses.all(|it| lists_marks(it.head)) {
            ways.reverse();
        }
        ways
    },
};

/// `E -> λ x . E` is the lambda calculus.
static LAMBDA_IN_BODY: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |_, _| {
        "`λ` is read as the empty word, so it adds nothing to this body; it may be a terminal"
            .into()
    },
    settlements: |snapshot, doubt| {
        vec![
            Settlement::setting(snapshot, "Read `λ` as a terminal", "terminals=λ"),
            Settlement::edit("Delete this `λ`", Edit::replace(doubt.span, "")),
        ]
    },
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    lambdas_in_bodies(snapshot, doubts);
    for terminal in possible_epsilons(snapshot) {
        let length = snapshot.name(terminal).len();
        let spans = occurrences(snapshot, terminal.into()).filter(|span| span.len() == length);
        doubts.extend(spans.map(|span| LONE_TERMINAL.about(terminal, span)));
    }
}

fn lambdas_in_bodies(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let Some(lambda) = snapshot.tree.names().find("λ") else {
        return;
    };
    let inside = NodeKind::Symbol {
        word: lambda,
        spelling: Spelling::Bare,
        alone: false,
    };
    if snapshot.model.roles.of_node(inside) == Some((lambda, Role::Epsilon)) {
        let nodes = snapshot.tree.all_nodes().iter();
        let lambdas = nodes.filter(|node| node.kind == inside);
        doubts.extend(lambdas.map(|node| LAMBDA_IN_BODY.at(node.span)));
    }
}

/// What is left of a Greek letter that was copied from a PDF, or saved in another encoding.
fn is_lost_glyph(name: &str) -> bool {
    name.parse()
        .is_ok_and(|it: char| it.is_control() || matches!(it, '\u{E000}'..='\u{F8FF}' | '\u{FFFD}'))
}

/// Only some authors write these for ε.
pub(crate) fn is_rare_epsilon(name: &str) -> bool {
    const MARKS: &str = "`@_%¬§£∅øφϕξэɛƐℇ";
    const WORDS: [&str; 10] = [
        "null", "nil", "none", "nothing", "void", "vazio", "vacio", "vide", "leer", "nulo",
    ];
    // Each keystroke asks this of every terminal, so it builds no string.
    match name.parse::<char>() {
        Ok(mark) => MARKS.contains(mark) || mark.to_lowercase().all(|it| MARKS.contains(it)),
        Err(_) => {
            WORDS.iter().any(|it| it.eq_ignore_ascii_case(name))
                || ["vacío", "Vacío", "VACÍO"].contains(&name)
        }
    }
}

/// It is a rare spelling of ε, and stands where ε would: beside an alternative that holds its own head.
fn ends_recursion(snapshot: &Snapshot, terminal: Terminal) -> bool {
    let (grammar, name) = (snapshot.grammar(), snapshot.name(terminal));
    let is_beside_recursion = || {
        grammar
            .productions()
            .filter(|it| it.body == [terminal.into()])
            .any(|base| {
                let mut alternatives = grammar.alternatives(base.head);
                alternatives.len() < 5 && alternatives.any(|it| it.body.contains(&base.head.into()))
            })
    };
    let is_only_number = || {
        name == "0"
            && !snapshot.tree.dialect().glues_symbols()
            && snapshot.symbol_named("1").is_none()
            && grammar.terminal_count() > 9
    };
    (is_rare_epsilon(&name) || is_only_number())
        && !is_declared_terminal(snapshot, &name)
        && is_beside_recursion()
}

/// The terminals that are spelled like ε and only ever stand alone and bare, in a file that has no other ε.
fn possible_epsilons(snapshot: &Snapshot) -> Vec<Terminal> {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let stands_alone = |it| {
        snapshot
            .grammar()
            .productions()
            .any(|production| production.body == [it])
    };
    // Between `D` and `F`, `E` is a letter of the alphabet.
    let is_bare = |name: &str| {
        snapshot.symbol_named(name).is_some_and(|it| {
            it.terminal().is_some() && model.first_span(it).len() == 1 && stands_alone(it)
        })
    };
    let is_letter = |name: &str| {
        [
            ("e", ["d", "f"]),
            ("e", ["c", "d"]),
            ("E", ["D", "F"]),
            ("E", ["C", "D"]),
        ]
        .iter()
        .any(|it| it.0 == name && it.1.into_iter().all(is_bare))
    };
    let is_candidate = |name: &str| {
        tree.dialect().standard.is_none()
            && (is_possible_epsilon(name) || is_lost_glyph(name))
            && !is_letter(name)
            && !is_declared_terminal(snapshot, name)
    };
    let mut suspects: Vec<_> = snapshot
        .grammar()
        .terminals()
        .filter(|&it| is_candidate(&snapshot.name(it)) || ends_recursion(snapshot, it))
        .collect();
    for (node, &symbol) in tree.all_nodes().iter().zip(model.node_symbols()) {
        match (node.kind, symbol) {
            _ if suspects.is_empty() => return suspects,
            (
                NodeKind::Symbol {
                    spelling: Spelling::Bare,
                    alone: true,
                    ..
                },
                Some(_),
            ) => {}
            (
                NodeKind::Symbol {
                    spelling: Spelling::Quoted,
                    ..
                },
                Some(_),
            ) => {}
            (_, Some(symbol)) => suspects.retain(|&suspect| symbol != suspect.into()),
            (kind, None) if matches!(model.roles.of_node(kind), Some((_, Role::Epsilon))) => {
                suspects.clear()
            }
            (_, None) => {}
        }
    }
    let has_empty_alternative = || {
        tree.all_alternatives()
            .iter()
            .any(|alternative| alternative.span.is_empty())
    };
    suspects.retain(|_| !has_empty_alternative());
    suspects
}

#[cfg(test)]
mod tests {
    use super::is_rare_epsilon;

    #[test]
    fn a_glyph_that_was_lost_in_copying() {
        crate::fixture::check_doubt("<s> ::= a <s> | $0\u{F}", "Read", "s -> 'a' s |");
    }

    #[test]
    fn rare_spellings_have_any_case() {
        assert!(
            ["@", "∅", "Ø", "Φ", "Ɛ", "NULL", "Nothing", "VACÍO"]
                .into_iter()
                .all(is_rare_epsilon)
        );
        assert!(!["", "a", "@_", "nullable"].into_iter().any(is_rare_epsilon));
    }
}
