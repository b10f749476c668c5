//! What a rewrite promises, checked the slow and obvious way.

use std::collections::BTreeSet;

use grammar_analysis::rewrite::Form;
use grammar_analysis::{Grammar, Nonterminal, Symbol};

use super::oracle;

type Set = BTreeSet<Nonterminal>;

pub fn productions(grammar: &Grammar) -> BTreeSet<(Nonterminal, Vec<Symbol>)> {
    grammar
        .productions()
        .map(|p| (p.head, p.body.to_vec()))
        .collect()
}

pub fn words(grammar: &Grammar) -> oracle::Language {
    oracle::languages(grammar, 4).swap_remove(grammar.start().index())
}

/// The same words, and no use of a symbol whose rules have gone.
pub fn assert_faithful(before: &Grammar, after: &Grammar) {
    assert_eq!(words(before), words(after));
    for used in after.productions().flat_map(|p| p.nonterminals()) {
        let was_undefined = used.index() < before.nonterminal_count() && !before.has_rules(used);
        assert!(
            after.has_rules(used) || was_undefined,
            "{used:?} lost its rules"
        );
    }
}

pub fn is_in_form(form: Form, grammar: &Grammar) -> bool {
    let all_of = |forms: &[Form]| forms.iter().all(|&form| is_in_form(form, grammar));
    let mut productions = grammar.productions();
    match form {
        Form::RemoveNonGenerating => {
            let generating = generating(grammar);
            productions.all(|p| p.nonterminals().all(|used| generating.contains(&used)))
        }
        Form::RemoveUnreachable => {
            let mut reached = reach(grammar, grammar.start(), |_, _| true);
            reached.insert(grammar.start());
            productions.all(|p| reached.contains(&p.head))
        }
        Form::Reduce => all_of(&[Form::RemoveNonGenerating, Form::RemoveUnreachable]),
        Form::RemoveEpsilon => {
            let start = grammar.start();
            let unused = grammar
                .productions()
                .all(|p| !p.body.contains(&start.into()));
            productions.all(|p| !p.body.is_empty() || p.head == start && unused)
        }
        Form::RemoveUnits => productions.all(|p| !matches!(p.body, [Symbol::Nonterminal(_)])),
        Form::Simplify => all_of(&[Form::Reduce, Form::RemoveEpsilon, Form::RemoveUnits]),
        Form::Cnf => all_of(&[Form::Simplify]) && has_chomsky_shape(grammar),
        Form::Gnf => all_of(&[Form::Simplify]) && has_greibach_shape(grammar),
        Form::RemoveLeftRecursion => !grammar
            .nonterminals()
            .any(|n| is_left_recursive(grammar, n)),
        Form::LeftFactor => grammar
            .nonterminals()
            .all(|head| is_factored(grammar, head)),
        Form::MergeEquivalent => equivalent_pairs(grammar).iter().all(|(a, b)| a == b),
    }
}

pub fn has_chomsky_shape(grammar: &Grammar) -> bool {
    use Symbol::{Nonterminal as N, Terminal as T};
    is_in_form(Form::RemoveEpsilon, grammar)
        && grammar
            .productions()
            .all(|p| matches!(p.body, [] | [T(_)] | [N(_), N(_)]))
}

pub fn has_greibach_shape(grammar: &Grammar) -> bool {
    let fits = |(at, symbol): (usize, &Symbol)| (at == 0) == symbol.terminal().is_some();
    is_in_form(Form::RemoveEpsilon, grammar)
        && grammar
            .productions()
            .all(|p| p.body.iter().enumerate().all(fits))
}

pub fn is_factored(grammar: &Grammar, head: Nonterminal) -> bool {
    let mut firsts = BTreeSet::new();
    grammar
        .alternatives(head)
        .all(|p| firsts.insert(p.body.first()))
}

pub fn is_left_recursive(grammar: &Grammar, symbol: Nonterminal) -> bool {
    let nullable = nullable(grammar);
    reach(grammar, symbol, |before, _| {
        all_in(before, &nullable, false)
    })
    .contains(&symbol)
}

/// The greatest relation in which related heads have related bodies.
fn equivalent_pairs(grammar: &Grammar) -> BTreeSet<(Nonterminal, Nonterminal)> {
    let heads = grammar
        .nonterminals()
        .filter(|&head| grammar.has_rules(head));
    let mut pairs: BTreeSet<_> = heads
        .clone()
        .flat_map(|a| heads.clone().map(move |b| (a, b)))
        .collect();
    loop {
        let old = pairs.clone();
        let related = |(x, y): (&Symbol, &Symbol)| {
            x == y
                || x.nonterminal()
                    .zip(y.nonterminal())
                    .is_some_and(|pair| old.contains(&pair))
        };
        let matches = |a, b| {
            grammar.alternatives(a).all(|p| {
                let mut others = grammar.alternatives(b);
                others
                    .any(|q| p.body.len() == q.body.len() && p.body.iter().zip(q.body).all(related))
            })
        };
        pairs.retain(|&(a, b)| matches(a, b) && matches(b, a));
        if pairs == old {
            return pairs;
        }
    }
}

/// For a grammar in Chomsky normal form: whether its language is infinite.
pub fn is_recursive(grammar: &Grammar) -> bool {
    grammar
        .nonterminals()
        .any(|head| reach(grammar, head, |_, _| true).contains(&head))
}

pub fn generating(grammar: &Grammar) -> Set {
    fixpoint(grammar, true)
}

pub fn nullable(grammar: &Grammar) -> Set {
    fixpoint(grammar, false)
}

pub fn is_cyclic(grammar: &Grammar, symbol: Nonterminal) -> bool {
    let nullable = nullable(grammar);
    let alone = |before: &[Symbol], after: &[Symbol]| {
        all_in(before, &nullable, false) && all_in(after, &nullable, false)
    };
    reach(grammar, symbol, alone).contains(&symbol)
}

fn all_in(symbols: &[Symbol], set: &Set, terminals: bool) -> bool {
    symbols
        .iter()
        .all(|symbol| symbol.nonterminal().map_or(terminals, |n| set.contains(&n)))
}

fn fixpoint(grammar: &Grammar, terminals: bool) -> Set {
    let mut set = Set::new();
    while grammar
        .productions()
        .any(|p| all_in(p.body, &set, terminals) && set.insert(p.head))
    {}
    set
}

/// What `from` reaches in one step or more, through occurrences whose two sides are `passable`.
fn reach(
    grammar: &Grammar,
    from: Nonterminal,
    passable: impl Fn(&[Symbol], &[Symbol]) -> bool,
) -> Set {
    let (mut set, mut pending) = (Set::new(), vec![from]);
    while let Some(head) = pending.pop() {
        for production in grammar.alternatives(head) {
            for (at, symbol) in production.body.iter().enumerate() {
                if let Symbol::Nonterminal(to) = *symbol
                    && passable(&production.body[..at], &production.body[at + 1..])
                    && set.insert(to)
                {
                    pending.push(to);
                }
            }
        }
    }
    set
}
