//! Checks that no two alternatives share a word, and that no body divides a word in two ways.
//!
//! These are the vertical and horizontal ambiguities of Brabrand, Giegerich and Møller.

use rustc_hash::FxHashSet;

use super::regular::is_well_formed;
use crate::proof::{Approximation, Argument, Dfa, NoOverlap, Overlap, Range, Weighing};
use crate::tables::Tables;
use crate::{Budget, Facts, Grammar, Nonterminal, Origin, Production, Stop, Symbol, Terminal};

/// Whether `proof` shows that `grammar` is unambiguous.
pub fn no_overlap(
    grammar: &Grammar,
    proof: &NoOverlap,
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    let facts = Facts::of(grammar);
    let useful = Vec::from_iter(grammar.productions().filter(|&it| facts.is_useful(it)));
    for argument in &proof.arguments {
        let is_sound = match argument {
            Argument::Regular(it) => is_upper_bound(it, grammar, &useful, budget)?,
            Argument::Weighing(it) => has_true_ranges(it, grammar, &useful),
            Argument::Lr1 { .. } => true,
        };
        if !is_sound {
            return Ok(false);
        }
    }
    let listed = proof.excluded.iter().map(|it| it.0);
    if !listed.eq(overlaps(grammar, &facts, budget)?) {
        return Ok(false);
    }
    for &(overlap, argument) in &proof.excluded {
        match proof.arguments.get(argument) {
            Some(argument) if excludes(argument, overlap, grammar, budget)? => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}

/// Every way in which two trees might differ at their root.
///
/// If they divide a word differently, some symbol is the first to end in different places. That is
/// neither a terminal nor the last symbol.
pub(in crate::proof) fn overlaps(
    grammar: &Grammar,
    facts: &Facts,
    budget: &mut Budget<'_>,
) -> Result<Vec<Overlap>, Stop> {
    let mut all = Vec::new();
    for head in grammar.nonterminals() {
        let useful = Vec::from_iter(grammar.alternatives(head).filter(|&it| facts.is_useful(it)));
        for (index, one) in useful.iter().enumerate() {
            budget.spend(one.body.len() + 40 * (useful.len() - index))?;
            // Productions are distinct, so two bodies of terminals alone are two words.
            let is_word = |it: &Production<'_>| it.nonterminals().next().is_none();
            let others = (useful[index + 1..].iter()).filter(|it| !is_word(one) || !is_word(it));
            all.extend(others.map(|other| Overlap::Vertical([one.id, other.id])));
            let inner = 0..one.body.len().saturating_sub(1);
            let inner = inner.filter(|&at| one.body[at].nonterminal().is_some());
            all.extend(inner.map(|at| Overlap::Horizontal(one.id, at)));
        }
    }
    Ok(all)
}

/// Whether a sound `argument` shows that `overlap` does not occur.
pub(in crate::proof) fn excludes(
    argument: &Argument,
    overlap: Overlap,
    grammar: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    let body = |id| grammar.production(id).body;
    match (argument, overlap) {
        (Argument::Regular(regular), Overlap::Vertical(ids)) => {
            let depth = regular.upper_bounds.len() - 1;
            let [one, other] = ids.map(|id| Chain::of(regular, body(id), depth));
            let met = together([&one, &other], vec![[START; 2]], budget)?;
            Ok(!met.iter().any(|&[a, b]| one.is_end(a) && other.is_end(b)))
        }
        (Argument::Regular(regular), Overlap::Horizontal(id, position)) => {
            // The bracket around the symbol, if there is one, closes at one place of the word.
            let mut open = 0;
            let rest = &body(id)[position + 1..];
            let inside = rest.iter().take_while(|&&it| {
                open += nesting(&regular.brackets, it);
                open >= 0
            });
            let depth = regular.upper_bounds.len() - 1;
            let rest = Chain::of(regular, &rest[..inside.count()], depth);
            let first = Chain::of(regular, &body(id)[position..=position], depth);
            Ok(!can_shift(&first, &rest, budget)?)
        }
        (Argument::Weighing(weighing), Overlap::Vertical(ids)) => {
            budget.spend(10 + 4 * (body(ids[0]).len() + body(ids[1]).len()))?;
            let [one, other] = ids.map(|id| weighing.range_of(body(id)));
            let below = |a: Range, b: Range| a.most.zip(b.least).is_some_and(|(a, b)| a < b);
            Ok(below(one, other) || below(other, one))
        }
        (Argument::Weighing(_), Overlap::Horizontal(..)) => Ok(false),
        (&Argument::Lr1 { reversed }, _) => {
            budget.spend(20 * grammar.size())?;
            let mut builder = grammar.empty_builder();
            let start = builder.new_nonterminal(Origin::Given);
            let own = match overlap {
                Overlap::Vertical(ids) => ids.map(|id| (start, body(id))),
                Overlap::Horizontal(id, position) => [(start, &body(id)[position..]); 2],
            };
            for (head, body) in grammar
                .productions()
                .map(|it| (it.head, it.body))
                .chain(own)
            {
                let mut body = body.to_vec();
                if reversed {
                    body.reverse();
                }
                builder.add(head, &body);
            }
            Tables::new(&builder.finish(start), budget)?
                .lr(budget)?
                .is_lr1(budget)
        }
    }
}

impl Weighing {
    /// The range in which the weights of the words of `form` lie.
    pub fn range_of(&self, form: &[Symbol]) -> Range {
        let exactly = |weight| Range {
            least: Some(weight),
            most: Some(weight),
        };
        let ranges = form.iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(it) => self.ranges[it.index()],
            Symbol::Terminal(it) => {
                let listed = self.weights.iter().find(|weight| weight.0 == it);
                exactly(listed.map_or(0, |it| it.1.into()))
            }
        });
        let add = |a: Option<i64>, b: Option<i64>| a?.checked_add(b?);
        ranges.fold(exactly(0), |sum, it| Range {
            least: add(sum.least, it.least),
            most: add(sum.most, it.most),
        })
    }
}

fn has_true_ranges(weighing: &Weighing, grammar: &Grammar, useful: &[Production<'_>]) -> bool {
    weighing.ranges.len() == grammar.nonterminal_count()
        && useful.iter().all(|production| {
            let head = weighing.ranges[production.head.index()];
            let body = weighing.range_of(production.body);
            (head.least).is_none_or(|limit| body.least.is_some_and(|it| it >= limit))
                && (head.most).is_none_or(|limit| body.most.is_some_and(|it| it <= limit))
        })
}

fn is_upper_bound(
    regular: &Approximation,
    grammar: &Grammar,
    useful: &[Production<'_>],
    budget: &mut Budget<'_>,
) -> Result<bool, Stop> {
    let is_complete = |bounds: &Vec<Dfa>| {
        bounds.len() == grammar.nonterminal_count() && bounds.iter().all(is_well_formed)
    };
    if regular.upper_bounds.is_empty()
        || !regular.upper_bounds.iter().all(is_complete)
        || !(useful.iter()).all(|it| is_balanced(&regular.brackets, it.body))
    {
        return Ok(false);
    }
    for (depth, bounds) in regular.upper_bounds.iter().enumerate() {
        for production in useful {
            let body = Chain::of(regular, production.body, depth);
            if !body.lies_within(&bounds[production.head.index()], budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// 1 for an opening bracket, -1 for a closing one, and otherwise 0.
fn nesting(brackets: &[[Terminal; 2]], symbol: Symbol) -> isize {
    let is = |end: usize| brackets.iter().any(|it| symbol == it[end].into());
    isize::from(is(0)) - isize::from(is(1))
}

pub(in crate::proof) fn is_balanced(brackets: &[[Terminal; 2]], body: &[Symbol]) -> bool {
    let mut open = 0;
    body.iter().all(|&it| {
        open += nesting(brackets, it);
        open >= 0
    }) && open == 0
}

/// The symbols of a balanced `form` within at most `depth` brackets, each with the depth left to it.
pub(in crate::proof) fn visible<'a>(
    brackets: &'a [[Terminal; 2]],
    form: &'a [Symbol],
    depth: usize,
) -> impl Iterator<Item = (Symbol, usize)> + 'a {
    let mut open = 0;
    form.iter().filter_map(move |&symbol| {
        let before = open;
        open += nesting(brackets, symbol);
        Some((symbol, depth.checked_add_signed(-before.min(open))?))
    })
}

/// A form with an upper bound in place of each nonterminal, as a nondeterministic automaton.
struct Chain<'a>(Vec<Link<'a>>);

enum Link<'a> {
    Letter(Terminal),
    Bound(&'a Dfa),
}

/// The index of a link, and a state of its automaton.
type Place = (usize, usize);
const START: Place = (0, 0);

impl<'a> Chain<'a> {
    fn of(regular: &'a Approximation, form: &[Symbol], depth: usize) -> Self {
        let bound = |it: Nonterminal, depth: usize| &regular.upper_bounds[depth][it.index()];
        let links = visible(&regular.brackets, form, depth).map(|(symbol, depth)| match symbol {
            Symbol::Terminal(it) => Link::Letter(it),
            Symbol::Nonterminal(it) => Link::Bound(bound(it, depth)),
        });
        Self(links.collect())
    }

    /// `place`, and those that follow it without a letter.
    fn closure(&self, place: Place) -> impl Iterator<Item = Place> {
        std::iter::successors(Some(place), |&(link, state)| match self.0.get(link)? {
            Link::Bound(dfa) if dfa.states[state].accepting => Some((link + 1, 0)),
            _ => None,
        })
    }

    fn is_end(&self, place: Place) -> bool {
        self.closure(place).any(|(link, _)| link == self.0.len())
    }

    fn edges(&self, place: Place) -> Vec<(Terminal, Place)> {
        let mut edges = Vec::new();
        for (link, state) in self.closure(place) {
            match self.0.get(link) {
                Some(&Link::Letter(letter)) => edges.push((letter, (link + 1, 0))),
                Some(Link::Bound(dfa)) => {
                    edges.extend(
                        dfa.states[state]
                            .edges
                            .iter()
                            .map(|it| (it.0, (link, it.1))),
                    );
                }
                None => {}
            }
        }
        edges
    }

    fn lies_within(&self, dfa: &Dfa, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(START, Some(0))]);
        while let Some((place, state)) = pending.pop() {
            if self.is_end(place) && !state.is_some_and(|it: usize| dfa.states[it].accepting) {
                return Ok(false);
            }
            let edges = self.edges(place);
            budget.spend(15 + 6 * edges.len())?;
            let after = |letter| state.and_then(|it| dfa.after(it, letter));
            let next = edges.iter().map(|&(letter, place)| (place, after(letter)));
            pending.extend(next.filter(|&it| seen.insert(it)));
        }
        Ok(true)
    }
}

/// The pairs of places to which one letter leads the two chains.
fn step(
    chains: [&Chain<'_>; 2],
    from: [Place; 2],
    budget: &mut Budget<'_>,
) -> Result<Vec<[Place; 2]>, Stop> {
    let [one, mut other] = [0, 1].map(|side| chains[side].edges(from[side]));
    other.sort_unstable();
    let mut next = Vec::new();
    for &(letter, place) in &one {
        let same = other[other.partition_point(|it| it.0 < letter)..].iter();
        next.extend(same.take_while(|it| it.0 == letter).map(|it| [place, it.1]));
    }
    budget.spend(30 + 3 * (one.len() + other.len()) + 6 * next.len())?;
    Ok(next)
}

/// The pairs of places to which one word leads the two chains, from any of the pairs `from`.
fn together(
    chains: [&Chain<'_>; 2],
    mut from: Vec<[Place; 2]>,
    budget: &mut Budget<'_>,
) -> Result<FxHashSet<[Place; 2]>, Stop> {
    let mut seen = FxHashSet::default();
    while let Some(places) = from.pop() {
        if seen.insert(places) {
            from.extend(step(chains, places, budget)?);
        }
    }
    Ok(seen)
}

/// Whether there are words x, y and a nonempty v such that `first` accepts both x and xv, and `rest`
/// both vy and y.
fn can_shift(first: &Chain<'_>, rest: &Chain<'_>, budget: &mut Budget<'_>) -> Result<bool, Stop> {
    let mut into_v = Vec::new();
    for [short, long] in together([first, first], vec![[START; 2]], budget)? {
        if first.is_end(short) {
            into_v.extend(step([first, rest], [long, START], budget)?);
        }
    }
    let after_v = together([first, rest], into_v, budget)?.into_iter();
    let before_y = after_v.filter(|it| first.is_end(it[0]));
    let before_y = before_y.map(|it| [it[1], START]).collect();
    let after_y = together([rest, rest], before_y, budget)?;
    Ok(after_y
        .iter()
        .any(|it| it.iter().all(|&it| rest.is_end(it))))
}
