//! A terminal that may mean ε, and a `λ` that may be a terminal.

use grammar_analysis::{Nonterminal, Terminal};
use grammar_syntax::{NodeKind, ProblemKind, Role, Spelling, is_keyword, is_possible_epsilon};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::Snapshot;
use crate::doubts::signs::is_informal;
use crate::doubts::terminals::bare_terminals;
use crate::doubts::terminals::has_rule;
use crate::doubts::terminals::is_mark;
use crate::doubts::terminals::{is_declared_terminal, name_of, occurrences};
use crate::doubts::{DOUBTFUL_READING, Doubt, Kind, POSSIBLE_EPSILON, Settlement};
use crate::text_edit::Edit;
use grammar_analysis::Symbol;
use grammar_syntax::unbracketed;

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
            Settlement::read_as_epsilon(snapshot, &name).only_if_sure(!doubt.is_slight),
            Settlement::keep_terminal(snapshot, &name),
        ];
        // `Stop -> . | ?` lists marks; ε stands beside something longer.
        let grammar = snapshot.grammar();
        let mut uses = grammar
            .productions()
            .filter(|it| it.body.first().copied() == doubt.symbol);
        let lists_marks = |head| {
            let bodies = grammar.alternatives(head).map(|it| it.body);
            let (marks, others): (Vec<_>, Vec<_>) =
                bodies.partition(|it| matches!(**it, [only] if only.terminal().is_some()));
            others.is_empty() || (marks.len() > 2 && marks.len() >= others.len())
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

pub(in crate::doubts) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    lambdas_in_bodies(snapshot, doubts);
    let mut others = ends_of_lists(snapshot);
    others.extend(
        bare_terminals(snapshot, |it| it == "_" && is_informal(snapshot))
            .filter(|&it| is_only_short_body(snapshot, it)),
    );
    others.retain(|&it| {
        !is_possible_epsilon(&snapshot.name(it)) && !stands_like_epsilon(snapshot, it)
    });
    let mut suspects = possible_epsilons(snapshot, &others);
    // A file has one way to write ε. With several marks, each of which is all of its head, it lists its tokens.
    let stands_beside_others = |&terminal: &Terminal| {
        let grammar = snapshot.grammar();
        let mut uses = grammar
            .productions()
            .filter(|it| it.body == [terminal.into()]);
        uses.any(|it| {
            grammar
                .alternatives(it.head)
                .any(|it| it.nonterminals().next().is_some())
        })
    };
    suspects.retain(|&it| !is_among_operators(snapshot, it));
    if suspects.len() > 2 {
        suspects.retain(|it| stands_beside_others(it));
    }
    for &terminal in &suspects {
        let is_slight = suspects.len() > 2 || others.contains(&terminal);
        let length = snapshot.name(terminal).len();
        let spans = occurrences(snapshot, terminal.into()).filter(|span| span.len() == length);
        doubts.extend(spans.map(|span| LONE_TERMINAL.about(terminal, span).slight_if(is_slight)));
    }
}

/// Wherever it is a body, the head has others, all longer.
fn is_only_short_body(snapshot: &Snapshot, terminal: Terminal) -> bool {
    let grammar = snapshot.grammar();
    let mut uses = grammar
        .productions()
        .filter(|it| it.body == [terminal.into()]);
    uses.all(|it| {
        grammar.alternatives(it.head).len() > 1
            && grammar
                .alternatives(it.head)
                .filter(|it| it.body.len() < 2)
                .count()
                == 1
    })
}

/// Each rule that has the mark lists several others, and little else.
fn is_among_operators(snapshot: &Snapshot, terminal: Terminal) -> bool {
    const FEWEST: usize = 4;
    let grammar = snapshot.grammar();
    let is_operator = |body: &[Symbol]| {
        body.iter()
            .all(|&it| it.terminal().is_some() && is_mark(&snapshot.name(it)))
    };
    let mut uses = grammar
        .productions()
        .filter(|it| it.body == [terminal.into()]);
    uses.all(|it| {
        let (operators, others): (Vec<_>, Vec<_>) = grammar
            .alternatives(it.head)
            .partition(|it| is_operator(it.body));
        operators.len() >= FEWEST.max(2 * others.len())
    })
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
    name == "\u{FFFD}\u{FFFD}"
        || name.parse().is_ok_and(|it: char| {
            it.is_control() || matches!(it, '\u{E000}'..='\u{F8FF}' | '\u{FFFD}')
        })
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

/// A slip for a word for ε, that word with marks round it, or a Greek letter in the wrong encoding.
pub(crate) fn is_garbled_epsilon(name: &str) -> bool {
    let word = name
        .trim_matches(|c: char| !c.is_alphanumeric())
        .to_lowercase();
    matches!(&*word, "ep" | "eps" | "empty" | "ε" | "îµ")
        || matches!(name, "Î»" | "</>")
        || (unbracketed(name).is_some_and(is_rare_epsilon))
        || ["epsilon", "lambda"]
            .iter()
            .any(|it| word.len().abs_diff(it.len()) < 2 && strsim::osa_distance(it, &word) < 2)
}

/// It is a rare spelling of ε, and stands where ε would: beside an alternative that holds its own
/// head, or beside longer ones.
fn stands_like_epsilon(snapshot: &Snapshot, terminal: Terminal) -> bool {
    let (grammar, name) = (snapshot.grammar(), snapshot.name(terminal));
    let is_only_number = name == "0" && snapshot.symbol_named("1").is_none();
    let is_rare = is_rare_epsilon(&name)
        || (is_only_number
            && !snapshot.tree.dialect().glues_symbols()
            && grammar.terminal_count() > 9)
        || (is_informal(snapshot) && (name == "!" || is_garbled_epsilon(&name)));
    // These have a meaning of their own, so one use shows little.
    let is_common = is_only_number
        || matches!(&*name, "*" | "-" | "_" | "%" | "<>" | "()" | "[]" | "{}")
        || (is_rare && (is_keyword(&name.to_lowercase()) || name.eq_ignore_ascii_case("none")));
    if !(is_rare || (is_common && is_informal(snapshot))) || is_declared_terminal(snapshot, &name) {
        return false;
    }
    let bases = grammar
        .productions()
        .filter(|it| it.body == [terminal.into()]);
    let heads: Vec<_> = bases.map(|it| it.head).collect();
    let ends_recursion = |&head: &Nonterminal| {
        let mut alternatives = grammar.alternatives(head);
        alternatives.len() < 5 && alternatives.any(|it| it.body.contains(&head.into()))
    };

    let is_beside_longer = |&&head: &&Nonterminal| {
        let bodies = || grammar.alternatives(head).map(|it| it.body);
        let marks = bodies().filter(|it| matches!(**it, [only] if is_mark(&snapshot.name(only))));
        marks.count() <= usize::from(is_mark(&name))
            && bodies().any(|it| it.len() > 1 && it.iter().any(|it| it.nonterminal().is_some()))
    };
    (is_rare && heads.iter().any(ends_recursion))
        || (is_informal(snapshot)
            && heads.len() > usize::from(is_common)
            && 2 * heads.iter().filter(is_beside_longer).count() > heads.len())
}

/// However they are spelled, these terminals are the only base case of several heads, and name no token.
fn ends_of_lists(snapshot: &Snapshot) -> Vec<Terminal> {
    const FEWEST: usize = 3;
    const TOKENS: &str = "id num int name const lit var eof eol end";
    let grammar = snapshot.grammar();
    let mut seen = FxHashSet::default();
    let mut ends: FxHashMap<Terminal, (usize, bool)> = FxHashMap::default();
    for head in snapshot.heads().filter(|_| is_informal(snapshot)) {
        let bodies = || grammar.alternatives(head).map(|it| it.body);
        let mut short = bodies().filter(|it| it.len() < 2);
        if let (Some(&[Symbol::Terminal(only)]), None, 2..) =
            (short.next(), short.next(), bodies().len())
        {
            let (heads, recurs) = ends.entry(only).or_default();
            // Removing unit productions gives several heads the same alternatives.
            *heads += usize::from(bodies().all(|it| it.len() < 2 || seen.insert(it)));
            *recurs |= bodies().any(|it| it.contains(&head.into()));
        }
    }
    let may_be_epsilon = |name: &str| {
        name.len() > 1
            && !TOKENS.split(' ').any(|it| name.to_lowercase().contains(it))
            && !is_declared_terminal(snapshot, name)
    };
    let common = ends
        .into_iter()
        .filter(|&(_, (heads, recurs))| heads >= FEWEST && recurs);
    common
        .map(|it| it.0)
        .filter(|&it| may_be_epsilon(&snapshot.name(it)))
        .collect()
}

/// The terminals that are spelled like ε and only ever stand alone and bare, in a file that has no other ε.
/// The `others` count as spelled so.
fn possible_epsilons(snapshot: &Snapshot, others: &[Terminal]) -> Vec<Terminal> {
    let (tree, model) = (&snapshot.tree, &snapshot.model);
    let stands_alone = |it| {
        snapshot
            .grammar()
            .productions()
            .any(|production| production.body == [it])
    };
    // Between `D` and `F`, or beside `e`, `E` is a letter of the alphabet.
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
            ("E", ["e", "E"]),
            ("e", ["e", "E"]),
        ]
        .iter()
        .any(|it| it.0 == name && it.1.into_iter().all(is_bare))
    };
    let is_candidate = |name: &str| {
        tree.dialect().standard.is_none()
            && (is_possible_epsilon(name) || is_lost_glyph(name))
            && !is_letter(name)
            && !is_declared_terminal(snapshot, name)
            && !has_rule(snapshot, name)
    };
    let mut suspects: Vec<_> = snapshot
        .grammar()
        .terminals()
        .filter(|&it| {
            is_candidate(&snapshot.name(it))
                || stands_like_epsilon(snapshot, it)
                || others.contains(&it)
        })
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
    let empty_alternatives = || {
        // Those round `||` are in doubt themselves.
        let double_bars = tree
            .problems()
            .iter()
            .filter(|it| it.kind == ProblemKind::DoubleBar);
        let doubted: FxHashSet<_> = double_bars
            .filter_map(|it| tree.rule_before(it.span.start))
            .collect();
        let alternatives = tree.all_alternatives().iter().enumerate();
        alternatives
            .filter(|(index, it)| it.span.is_empty() && !doubted.contains(&tree.rule_of(*index)))
            .count()
    };
    // A stray bar makes an empty alternative too, so a few do not outweigh many marks.
    let outweighs =
        |it: Terminal| occurrences(snapshot, it.into()).count() > 3 * empty_alternatives();
    suspects.retain(|&it| snapshot.name(it).eq_ignore_ascii_case("empty") || outweighs(it));
    suspects
}

#[cfg(test)]
mod tests {
    use super::is_rare_epsilon;
    use crate::diagnostics::Code;
    use crate::fixture::{check_likeliest, check_no_doubt, check_no_guess, messages};

    #[test]
    fn any_word_that_ends_several_lists() {
        let file = |end| {
            format!(
                "top -> go as bs cs\nas -> a as | {end}\nbs -> b bs | {end}\ncs -> c d | {end}\n"
            )
        };
        let settled =
            crate::fixture::after("Read `rien`", &file("rien").replacen("rien", "$0rien", 1));
        assert_eq!(settled, format!("# cfg: epsilon=rien\n{}", file("rien")));
        crate::fixture::check_no_doubt(&file("ident"));
        crate::fixture::check_no_doubt(
            "sum -> sum + mul | mul * one | atom\nmul -> mul * one | ( sum ) | atom\none -> ( sum ) | atom\n",
        );
    }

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

    #[test]
    fn any_odd_symbol_that_stands_where_epsilon_would() {
        for mark in ["!", "@", "0", "<>", "ep", "lamda", "Îµ", "*"] {
            let text = format!(
                "top -> a left | b right\nleft -> a top | {mark}\nright -> b top c | {mark}\n"
            );
            check_likeliest(&text, &format!("# cfg: epsilon={mark}\n{text}"));
        }
        check_no_doubt("top -> x sign top | x\nsign -> * | - | !\n");
        check_no_doubt("select -> get columns\ncolumns -> * | name , columns | name\n");
    }

    #[test]
    fn a_double_bar_is_no_other_spelling_of_epsilon() {
        let text = "<list> ::= x <op> <list> | $\n<op> ::= && | || | ==\n";
        assert_eq!(messages(Code::PossibleEpsilon, text).len(), 1);
        let text = "list -> x op list\nlist -> $\nop -> &&\nop -> ||\nop -> ==\n";
        assert_eq!(messages(Code::PossibleEpsilon, text).len(), 1);
    }

    #[test]
    fn one_empty_alternative_does_not_outweigh_many_marks() {
        let lists = |count| {
            String::from_iter(
                (0..count).map(|n| format!("list{n} -> x list{} | $\n", (n + 1) % count)),
            )
        };
        let found = |count| {
            messages(
                Code::PossibleEpsilon,
                &format!("{}either -> | list0\n", lists(count)),
            )
            .len()
        };
        assert_eq!([found(3), found(4)], [0, 4]);
    }

    #[test]
    fn an_underscore_as_the_only_short_body() {
        check_no_guess("S -> A X\nX -> S B\nS -> _\nA -> a\nB -> b\n");
        check_no_doubt("name -> letter name | letter\nletter -> a | b | _\n");
    }
}
