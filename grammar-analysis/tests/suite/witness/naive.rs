//! The answers of the definitions, by iterating until nothing changes.

use std::collections::BTreeMap;

use grammar_analysis::witness::Derivation;
use grammar_analysis::{Grammar, Nonterminal, ProductionId, Symbol};

/// Every form of the derivation, with the position and production of each step.
pub struct Replay {
    pub forms: Vec<Vec<Symbol>>,
    pub steps: Vec<(usize, ProductionId)>,
}

impl Replay {
    pub fn of(grammar: &Grammar, derivation: &Derivation<'_>) -> Self {
        let (mut forms, mut steps) = (vec![vec![derivation.start()]], Vec::new());
        for step in derivation.steps() {
            let production = grammar.production(step.production);
            let mut form = forms.last().unwrap().clone();
            assert_eq!(form[step.position], production.head.into());
            form.splice(step.position..=step.position, production.body.to_vec());
            forms.push(form);
            steps.push((step.position, step.production));
        }
        let replay = Self { forms, steps };
        assert_eq!(derivation.result().collect::<Vec<_>>(), replay.last());
        assert_eq!(derivation.length().exact(), Some(replay.cost().0));
        assert_eq!(derivation.step_count().exact(), Some(replay.cost().1));
        replay
    }

    pub fn last(&self) -> &[Symbol] {
        self.forms.last().unwrap()
    }

    /// The length of the last form, and the number of steps.
    pub fn cost(&self) -> (u64, u64) {
        (self.last().len() as u64, self.steps.len() as u64)
    }
}

/// What a search looks for, as a finite automaton over forms that starts in state 0.
pub struct Pattern<'a> {
    pub states: usize,
    /// The state after a symbol that is left standing, if it may stand there.
    pub read: &'a dyn Fn(usize, Symbol) -> Option<usize>,
    /// The state once a production is applied.
    pub apply: &'a dyn Fn(usize, ProductionId) -> Option<usize>,
    /// Whether a shorter form beats fewer steps.
    pub by_length: bool,
}

impl Pattern<'_> {
    /// The least (length, steps) of one step or more from `head` to a form that ends in `goal`.
    pub fn least(&self, grammar: &Grammar, head: Nonterminal, goal: usize) -> Option<(u64, u64)> {
        type Costs = BTreeMap<usize, (u64, u64)>;
        let lower = |costs: &mut Costs, state, cost| {
            let better = costs.get(&state).is_none_or(|&known| cost < known);
            better && costs.insert(state, cost) != Some(cost)
        };
        let mut table = vec![vec![Costs::new(); self.states]; grammar.nonterminal_count()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (production, from) in grammar
                .productions()
                .flat_map(|production| (0..self.states).map(move |from| (production, from)))
            {
                let entered = (self.apply)(from, production.id);
                let mut costs = Costs::from_iter(entered.map(|state| (state, (0, 1))));
                for &symbol in production.body {
                    for (state, (length, steps)) in std::mem::take(&mut costs) {
                        if let Some(next) = (self.read)(state, symbol) {
                            lower(
                                &mut costs,
                                next,
                                (length + u64::from(self.by_length), steps),
                            );
                        }
                        if let Symbol::Nonterminal(used) = symbol {
                            for (&next, more) in &table[used.index()][state] {
                                lower(&mut costs, next, (length + more.0, steps + more.1));
                            }
                        }
                    }
                }
                for (to, cost) in costs {
                    changed |= lower(&mut table[production.head.index()][from], to, cost);
                }
            }
        }
        table[head.index()][0].get(&goal).copied()
    }
}

/// The fewest steps, one at least, to a form that holds `wanted`; with nothing before
/// it unless `before`, and nothing after it unless `after`.
pub fn steps_to(
    grammar: &Grammar,
    head: Nonterminal,
    (before, wanted, after): (bool, &[Symbol], bool),
) -> Option<u64> {
    let read = |state: usize, symbol| {
        if state == wanted.len() {
            return after.then_some(state);
        }
        let matched = [&wanted[..state], &[symbol]].concat();
        let skips = if before { matched.len() } else { 0 };
        let mut suffixes = (0..=skips).map(|skip| &matched[skip..]);
        suffixes
            .find(|suffix| wanted.starts_with(suffix))
            .map(<[_]>::len)
    };
    let pattern = Pattern {
        states: wanted.len() + 1,
        read: &read,
        apply: &|state, _| Some(state),
        by_length: false,
    };
    Some(pattern.least(grammar, head, wanted.len())?.1)
}

/// The least (length, steps) of a word of `head` whose derivation applies a `wanted` production.
pub fn word_by(
    grammar: &Grammar,
    head: Nonterminal,
    wanted: &dyn Fn(ProductionId) -> bool,
) -> Option<(u64, u64)> {
    let pattern = Pattern {
        states: 2,
        read: &|state, symbol| symbol.terminal().map(|_| state),
        apply: &|state, production| Some(state | usize::from(wanted(production))),
        by_length: true,
    };
    pattern.least(grammar, head, 1)
}
