//! The words of each nonterminal as a probability distribution, and the likeliest of them.
//!
//! A word sums its trees, so the likeliest tree need not give the likeliest word, and finding that
//! is NP-hard. Derivations are therefore tried in order, the likeliest first, until those that are
//! left could not add up to a likelier word.

use std::collections::BinaryHeap;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::masses::{self, rescaled};
use crate::parse::Parser;
use crate::{
    Budget, Grammar, Nonterminal, Production, ProductionId, Stop, Symbol, Terminal, Weight,
};

/// A symbol whose likeliest tree is larger has no likeliest word worth showing.
const MOST_NODES: usize = 2000;

/// A weighted grammar, rescaled so that each word's probability is its part of its symbol's mass.
pub struct Distribution {
    grammar: Grammar,
    masses: Vec<Weight>,
    /// By nonterminal: the probability of its likeliest tree, and the production at the root.
    best: OnceLock<Vec<Option<(Weight, ProductionId)>>>,
}

/// What [`Distribution::likeliest_word`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LikeliestWord {
    /// Its terminals.
    pub word: Vec<Terminal>,
    /// The sum of its trees, by the weights that the grammar came with.
    pub weight: Weight,
    /// No word is likelier. Otherwise it is the likeliest of those that the budget allowed to try.
    pub is_proved: bool,
}

/// A leftmost derivation that has not been continued.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Form {
    /// The probability of its likeliest completion.
    promise: Weight,
    probability: Weight,
    prefix: Vec<Terminal>,
    /// From right to left. The last, if any, is a nonterminal.
    rest: Vec<Symbol>,
}

impl Distribution {
    /// Finds the mass of every nonterminal.
    pub fn of(grammar: &Grammar, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        let solver = masses::solver(grammar, |_| None, |it| grammar.weight(it.id));
        let masses = solver.solved(budget)?.values;
        Ok(Self {
            grammar: rescaled(grammar, &masses),
            masses,
            best: OnceLock::new(),
        })
    }

    /// The total weight of the symbol's words. Unless that is 0 or infinite, they have a distribution.
    pub fn mass(&self, symbol: Nonterminal) -> Weight {
        self.masses[symbol.index()]
    }

    /// The rescaled grammar. From a symbol that has a distribution, derivations end with
    /// probability 1, and the words keep their ratios.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// `None` if the words of `root` have no distribution, or if its likeliest tree is huge. The
    /// search goes on until it has a proof, or the budget is spent.
    pub fn likeliest_word(
        &self,
        root: Nonterminal,
        budget: &mut Budget<'_>,
    ) -> Result<Option<LikeliestWord>, Stop> {
        let Some(word) = self.word_of_best_tree(root) else {
            return Ok(None);
        };
        let mut parser = Parser::rooted_at(&self.grammar, root);
        let mut found = LikeliestWord {
            weight: self.probability(&mut parser, &word, budget)?,
            word,
            is_proved: false,
        };
        match self.improve(root, &mut found, &mut parser, budget) {
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            outcome => found.is_proved = outcome.is_ok(),
        }
        found.weight = found.weight * self.mass(root);
        Ok(Some(found))
    }

    /// Succeeds once no word can be likelier than the one `found`.
    fn improve(
        &self,
        root: Nonterminal,
        found: &mut LikeliestWord,
        parser: &mut Parser<'_>,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let mut tried = FxHashSet::from_iter([found.word.clone()]);
        let mut forms =
            BinaryHeap::from_iter(self.form(Weight::ONE, Vec::new(), vec![root.into()]));
        let (mut taken, mut bytes) = (0u64, 0);
        while let Some(mut form) = forms.pop() {
            if let Some(Symbol::Nonterminal(next)) = form.rest.pop() {
                for production in self.grammar.alternatives(next) {
                    let size = 32 + form.prefix.len() + form.rest.len() + production.body.len();
                    bytes += 8 * size;
                    budget.spend(size)?;
                    let rest = form.rest.iter().chain(production.body.iter().rev());
                    let probability = form.probability * self.grammar.weight(production.id);
                    forms.extend(self.form(
                        probability,
                        form.prefix.clone(),
                        rest.copied().collect(),
                    ));
                }
                budget.hold(bytes)?;
            } else if tried.insert(form.prefix.clone()) {
                let weight = self.probability(parser, &form.prefix, budget)?;
                if weight > found.weight && !weight.is_close_to(found.weight, 1e-12) {
                    (found.word, found.weight) = (form.prefix, weight);
                }
            }
            taken += 1;
            if taken.is_power_of_two() {
                budget.spend(16 * forms.len())?;
                let bound = most_for_one_word(&forms);
                if bound < found.weight || bound.is_close_to(found.weight, 1e-12) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// `None` if no word comes of it.
    fn form(
        &self,
        probability: Weight,
        mut prefix: Vec<Terminal>,
        mut rest: Vec<Symbol>,
    ) -> Option<Form> {
        while let Some(&Symbol::Terminal(next)) = rest.last() {
            prefix.push(next);
            rest.pop();
        }
        let open = rest.iter().filter_map(|it| it.nonterminal());
        let completions = open.map(|it| Some(self.best()[it.index()]?.0));
        let promise = probability * completions.product::<Option<Weight>>()?;
        (!promise.is_zero()).then_some(Form {
            promise,
            probability,
            prefix,
            rest,
        })
    }

    fn probability(
        &self,
        parser: &mut Parser<'_>,
        word: &[Terminal],
        budget: &mut Budget<'_>,
    ) -> Result<Weight, Stop> {
        let Some(forest) = parser.parse(word, budget)? else {
            return Ok(Weight::ZERO);
        };
        Ok(forest.weigh(|id| self.grammar.weight(id), budget)?.total())
    }

    fn word_of_best_tree(&self, root: Nonterminal) -> Option<Vec<Terminal>> {
        let (mut word, mut pending) = (Vec::new(), vec![Symbol::from(root)]);
        for _ in 0..MOST_NODES {
            match pending.pop() {
                None => return Some(word),
                Some(Symbol::Terminal(terminal)) => word.push(terminal),
                Some(Symbol::Nonterminal(head)) => {
                    let (_, id) = self.best()[head.index()]?;
                    pending.extend(self.grammar.production(id).body.iter().rev());
                }
            }
        }
        None
    }

    /// By Knuth's algorithm, which applies since no rescaled weight is above 1.
    fn best(&self) -> &[Option<(Weight, ProductionId)>] {
        self.best.get_or_init(|| {
            let grammar = &self.grammar;
            let mut best = vec![None; grammar.nonterminal_count()];
            let entry = |it: Production<'_>, best: &[Option<(Weight, ProductionId)>]| {
                let below = it.nonterminals().map(|used| Some(best[used.index()]?.0));
                let weight = grammar.weight(it.id) * below.product::<Option<Weight>>()?;
                let mass = self.mass(it.head);
                let is_possible = !(weight.is_zero() || mass.is_zero() || mass.is_infinite());
                is_possible.then_some((weight, std::cmp::Reverse(it.id)))
            };
            let mut queue =
                BinaryHeap::from_iter(grammar.productions().filter_map(|it| entry(it, &best)));
            let mut waiting =
                Vec::from_iter(grammar.productions().map(|it| it.nonterminals().count()));
            while let Some((weight, std::cmp::Reverse(id))) = queue.pop() {
                let head = grammar.production(id).head;
                if best[head.index()].is_some() {
                    continue;
                }
                best[head.index()] = Some((weight, id));
                for &user in grammar.uses(head) {
                    waiting[user.index()] -= 1;
                    if waiting[user.index()] == 0 {
                        queue.extend(entry(grammar.production(user), &best));
                    }
                }
            }
            best
        })
    }
}

/// A bound on what the `forms` give to any one word: only those whose prefixes begin it count.
fn most_for_one_word(forms: &BinaryHeap<Form>) -> Weight {
    let mut sorted = Vec::from_iter(forms);
    // A whole word comes after the open forms with its prefix, and adds to no longer word.
    sorted.sort_by_key(|form| (&form.prefix, form.rest.is_empty()));
    let (mut path, mut most) = (Vec::<(&Form, Weight)>::new(), Weight::ZERO);
    for form in sorted {
        let leads_here = |earlier: &Form| match earlier.rest.is_empty() {
            true => form.prefix == earlier.prefix,
            false => form.prefix.starts_with(&earlier.prefix),
        };
        while path.pop_if(|(earlier, _)| !leads_here(earlier)).is_some() {}
        let sum = form.probability + path.last().map_or(Weight::ZERO, |it| it.1);
        most = most.max(sum);
        path.push((form, sum));
    }
    most
}
