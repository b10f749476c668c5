//! ε-removal: each body is written with and without each of its nullable symbols.
//!
//! A variant weighs what its body did, times the weight of ε for each symbol that it leaves out.

use super::Pass;
use super::builder::Builder;
use super::run::{Outcome, Run};
use super::useless::drop_emptied;
use crate::weights::epsilon_weights;
use crate::{Closure, Grammar, Nonterminal, Origin, Symbol, Weight};

/// A body with more nullable symbols is split first, or it would have over 256 variants.
const MOST_OPTIONAL: usize = 8;
const MOST_OPTIONAL_IN_A_PIECE: usize = 3;

/// Afterwards only a start symbol that is in no body derives ε.
pub(super) fn remove(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let grammar = split_nullable(grammar, run)?;
    let nullable = Closure::nullable(&grammar);
    let optional = Optional::new(&grammar, nullable.members());
    let grammar = write_variants(grammar, &optional, SelfLoops::Keep, run)?;
    run.record(&grammar, || Pass::RemoveEpsilon { nullable });
    Ok(grammar)
}

/// Makes the symbols in `wanted` not nullable, along with the symbols through which they derive ε.
pub(super) fn remove_from(grammar: Grammar, wanted: &[Nonterminal], run: &mut Run<'_>) -> Outcome {
    let nullable = Closure::nullable(&grammar);
    let mut optional = Optional::new(&grammar, &[]);
    let mut pending = wanted.to_vec();
    while let Some(head) = pending.pop() {
        if !std::mem::replace(&mut optional.0[head.index()], true) {
            let vanishing = grammar.alternatives(head).filter(|&production| {
                production.nonterminals().count() == production.body.len()
                    && nullable.covers(production)
            });
            pending.extend(vanishing.flat_map(|production| production.nonterminals()));
        }
    }
    let grammar = split_crowded(&grammar, &mut optional, run)?.unwrap_or(grammar);
    write_variants(grammar, &optional, SelfLoops::Omit, run)
}

/// [`remove_from`], recorded in the trace. The `obstacles` hide a cycle or left recursion.
pub(super) fn remove_obstacles(
    grammar: Grammar,
    obstacles: &[Nonterminal],
    run: &mut Run<'_>,
) -> Outcome {
    let grammar = remove_from(grammar, obstacles, run)?;
    run.record(&grammar, || {
        let mut obstacles = obstacles.to_vec();
        obstacles.sort_unstable();
        obstacles.dedup();
        Pass::RemoveSomeEpsilon { obstacles }
    });
    Ok(grammar)
}

/// Afterwards no body has more than eight nullable symbols.
pub(super) fn split_nullable(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let mut optional = Optional::new(&grammar, Closure::nullable(&grammar).members());
    let Some(grammar) = split_crowded(&grammar, &mut optional, run)? else {
        return Ok(grammar);
    };
    run.record(&grammar, || Pass::SplitNullable);
    Ok(grammar)
}

/// For each nonterminal, whether this pass makes it not nullable. Each use of such a symbol is
/// optional: its body is written with and without it.
struct Optional(Vec<bool>);

impl Optional {
    fn new(grammar: &Grammar, members: &[Nonterminal]) -> Self {
        let mut flags = vec![false; grammar.nonterminal_count()];
        members
            .iter()
            .for_each(|member| flags[member.index()] = true);
        Self(flags)
    }

    fn contains(&self, symbol: impl Into<Symbol>) -> bool {
        let nonterminal = symbol.into().nonterminal();
        nonterminal.is_some_and(|nonterminal| self.0[nonterminal.index()])
    }

    fn positions<'a>(&'a self, body: &'a [Symbol]) -> impl Iterator<Item = usize> + 'a {
        (0..body.len()).filter(|&at| self.contains(body[at]))
    }
}

/// What to do with the variant `A -> A`. Textbooks keep it until they remove units.
#[derive(Clone, Copy, PartialEq)]
enum SelfLoops {
    Keep,
    Omit,
}

fn write_variants(
    grammar: Grammar,
    optional: &Optional,
    self_loops: SelfLoops,
    run: &mut Run<'_>,
) -> Outcome {
    if !optional.0.contains(&true) {
        return Ok(grammar);
    }
    check_size_of_variants(&grammar, optional, run)?;
    let mut out = Builder::like(&grammar);
    let epsilon = match grammar.is_weighted() {
        true => run.solve(|budget| epsilon_weights(&grammar, budget))?,
        false => vec![Weight::ONE; grammar.nonterminal_count()],
    };
    let mut start = grammar.start();
    if optional.contains(start) && !grammar.uses(start).is_empty() {
        start = out.new_nonterminal(Origin::Start(start));
        out.add(start, &[grammar.start().into()], Weight::ONE);
        out.add(start, &[], epsilon[grammar.start().index()]);
    }
    let loses_epsilon = |head| optional.contains(head) && head != start;
    if let Some(balance) = run.balance(&grammar) {
        for head in grammar.nonterminals().filter(|&it| loses_epsilon(it)) {
            balance.lose_epsilon(head, epsilon[head.index()]);
        }
    }
    let loops = match self_loops == SelfLoops::Omit && grammar.is_weighted() {
        true => new_loops(&grammar, optional, &epsilon),
        false => vec![None; grammar.nonterminal_count()],
    };
    let omissions: Vec<_> = (0..=MOST_OPTIONAL).map(omissions).collect();
    let (mut variant, mut left_out) = (Vec::new(), Vec::new());
    for production in grammar.productions() {
        let (head, body) = (production.head, production.body);
        for &omitted in &omissions[optional.positions(body).count()] {
            let mut bits = (0..).map(|bit| omitted >> bit & 1 == 1);
            variant.clear();
            left_out.clear();
            for &symbol in body {
                match symbol.nonterminal() {
                    Some(it) if optional.contains(it) && bits.next() == Some(true) => {
                        left_out.push(it)
                    }
                    _ => variant.push(symbol),
                }
            }
            let is_epsilon = variant.is_empty() && loses_epsilon(head);
            let is_new_loop = omitted != 0 && variant == [head.into()];
            if !(is_epsilon || is_new_loop && self_loops == SelfLoops::Omit) {
                let factors = std::iter::once(grammar.weight(production.id))
                    .chain(left_out.iter().map(|it| epsilon[it.index()]))
                    .chain(loops[head.index()].map(Weight::star));
                let weight = run.term(head, &variant, factors);
                run.add(&mut out, head, &variant, weight)?;
            }
        }
    }
    Ok(drop_emptied(&grammar, out.finish(start)))
}

/// By head `A`, the weight of the variants `A -> A`, if it gets any. Where they are omitted, its
/// other variants must make up for going round them.
fn new_loops(grammar: &Grammar, optional: &Optional, epsilon: &[Weight]) -> Vec<Option<Weight>> {
    let mut loops = vec![None; grammar.nonterminal_count()];
    for production in grammar.productions() {
        let (head, body) = (production.head, production.body);
        if !(2..=MOST_OPTIONAL + 1).contains(&body.len()) {
            continue;
        }
        for at in (0..body.len()).filter(|&at| body[at] == head.into()) {
            let others = body[..at].iter().chain(&body[at + 1..]).map(|other| {
                let other = other.nonterminal().filter(|&it| optional.contains(it))?;
                Some(epsilon[other.index()])
            });
            if let Some(others) = others.product::<Option<Weight>>() {
                let sum = loops[head.index()].get_or_insert(Weight::ZERO);
                *sum += grammar.weight(production.id) * others;
            }
        }
    }
    loops
}

/// The subsets of `count` positions as bit masks: the fewest first, then from the right.
fn omissions(count: usize) -> Vec<u16> {
    let mut masks: Vec<u16> = (0..1 << count).collect();
    masks.sort_by_key(|mask| (mask.count_ones(), mask.reverse_bits()));
    masks
}

/// Refuses a result that is predicted to be too large. Variants can coincide, so the prediction
/// must be 32 times the limit; smaller excesses are caught while the result is built.
fn check_size_of_variants(grammar: &Grammar, optional: &Optional, run: &Run<'_>) -> Outcome<()> {
    let (mut productions, mut symbols) = (0, 0);
    for production in grammar.productions() {
        let count = optional.positions(production.body).count();
        productions += 1 << count;
        symbols += ((production.body.len() - count) as u64) << count;
    }
    match run.check_size(productions / 32, symbols / 32) {
        Ok(()) => Ok(()),
        Err(_) => run.check_size(productions, symbols),
    }
}

/// Splits each body that has more than [`MOST_OPTIONAL`] optional symbols. `None` if there is no
/// such body.
fn split_crowded(
    grammar: &Grammar,
    optional: &mut Optional,
    run: &mut Run<'_>,
) -> Outcome<Option<Grammar>> {
    let is_crowded = |optional: &Optional, body: &[Symbol]| {
        body.len() > MOST_OPTIONAL && optional.positions(body).count() > MOST_OPTIONAL
    };
    if !grammar
        .productions()
        .any(|production| is_crowded(optional, production.body))
    {
        return Ok(None);
    }
    let mut out = Builder::like(grammar);
    for production in grammar.productions() {
        let (head, body) = (production.head, production.body);
        if is_crowded(optional, body) {
            halve(
                &mut out,
                head,
                body,
                grammar.weight(production.id),
                optional,
                run,
            )?;
        } else {
            run.copy(&mut out, grammar, production)?;
        }
    }
    Ok(Some(out.finish(grammar.start())))
}

/// Splits `body` into a balanced tree of helper rules. Unit removal then gives n log n productions,
/// where a chain of helpers would give n².
fn halve(
    out: &mut Builder,
    owner: Nonterminal,
    body: &[Symbol],
    weight: Weight,
    optional: &mut Optional,
    run: &mut Run<'_>,
) -> Outcome<()> {
    let mut pending = std::collections::VecDeque::from([(owner, body, weight)]);
    while let Some((head, body, weight)) = pending.pop_front() {
        let positions: Vec<_> = optional.positions(body).collect();
        if positions.len() <= MOST_OPTIONAL_IN_A_PIECE {
            run.add(out, head, body, weight)?;
            continue;
        }
        let (left, right) = body.split_at(positions[positions.len() / 2]);
        let pieces = [left, right].map(|half| {
            let piece = out.new_nonterminal(Origin::Piece(owner));
            let vanishes = half.iter().all(|&symbol| optional.contains(symbol));
            optional.0.push(vanishes);
            pending.push_back((piece, half, Weight::ONE));
            piece.into()
        });
        run.add(out, head, &pieces, weight)?;
    }
    Ok(())
}
