//! The LL(1) table: which lookaheads select each alternative.

use fixedbitset::FixedBitSet;

use super::{Choice, Conflict, Example, Lookahead, Tables, set_steps};
use crate::witness::first_follow::{is_nullable, leading};
use crate::witness::{FirstFollow, following, reaching};
use crate::{Budget, Closure, Grammar, Nonterminal, Production, ProductionId, Stop, Symbol};

/// The columns of the LL(1) table in which `production` stands.
pub fn predictions(
    grammar: &Grammar,
    nullable: &Closure,
    sets: &FirstFollow,
    production: Production<'_>,
) -> Vec<Lookahead> {
    let bits = selecting(grammar, nullable, sets, production);
    bits.ones()
        .map(|bit| Lookahead::at_bit(grammar, bit))
        .collect()
}

/// An LL(1) conflict that has no example input yet.
pub(crate) struct Clash {
    pub(crate) head: Nonterminal,
    pub(crate) alternatives: Vec<ProductionId>,
    pub(crate) lookaheads: Vec<Lookahead>,
}

pub(super) fn clashes(
    tables: &Tables,
    limit: usize,
    budget: &mut Budget<'_>,
) -> Result<Vec<Clash>, Stop> {
    let Tables {
        grammar,
        facts,
        sets,
        ..
    } = tables;
    let selecting = |production| selecting(grammar, &facts.nullable, sets, production);
    let mut found: Vec<Clash> = Vec::new();
    for head in grammar
        .nonterminals()
        .filter(|&head| grammar.alternatives(head).len() > 1)
    {
        let (mut once, mut twice) = (FixedBitSet::new(), FixedBitSet::new());
        for production in grammar.alternatives(head) {
            budget.spend(8 + (4 + production.body.len()) * set_steps(grammar))?;
            let set = selecting(production);
            twice.union_with(&(&set & &once));
            once.union_with(&set);
        }
        if twice.is_clear() {
            continue;
        }
        let mut entries = Vec::new();
        for production in grammar.alternatives(head) {
            let before = entries.len();
            let set = &selecting(production) & &twice;
            entries.extend(set.ones().map(|bit| (bit, production.id)));
            budget.spend(8 * (entries.len() - before))?;
            budget.hold(2 * size_of_val(&entries[..]))?;
        }
        entries.sort_unstable();
        let mut cells: Vec<(Vec<ProductionId>, Lookahead)> = (entries.chunk_by(|a, b| a.0 == b.0))
            .map(|cell| {
                (
                    cell.iter().map(|entry| entry.1).collect(),
                    Lookahead::at_bit(grammar, cell[0].0),
                )
            })
            .collect();
        cells.sort_unstable();
        found.extend(cells.chunk_by(|a, b| a.0 == b.0).map(|alike| Clash {
            head,
            alternatives: alike[0].0.clone(),
            lookaheads: alike.iter().map(|cell| cell.1).collect(),
        }));
        if found.len() >= limit {
            found.truncate(limit);
            break;
        }
    }
    Ok(found)
}

pub(super) fn explain(
    tables: &Tables,
    clash: Clash,
    budget: &mut Budget<'_>,
) -> Result<Conflict, Stop> {
    let Tables { grammar, facts, .. } = tables;
    budget.spend(grammar.size() * 8)?;
    let next = clash.lookaheads[0].terminal();
    let begins = |&id: &ProductionId| {
        next.is_some_and(|it| tables.can_begin(grammar.production(id).body, it))
    };
    let subject = Symbol::from(clash.head);
    // An alternative that is selected by deriving ε conflicts only where the lookahead follows the
    // head, so the example must lead to such a place.
    let (derivation, after) = if clash.alternatives.iter().all(begins) {
        (reaching(grammar, &facts.reachable, subject), None)
    } else {
        let derivation = following(grammar, tables.shortest(), &facts.reachable, subject, next);
        (derivation, Some(next.map(Symbol::from)))
    };
    let form: Vec<Symbol> = derivation
        .iter()
        .flat_map(|derivation| derivation.result())
        .collect();
    let is_place = |&at: &usize| {
        form[at] == subject && after.is_none_or(|after| form.get(at + 1).copied() == after)
    };
    let before = (0..form.len()).find(is_place).unwrap_or(0);
    let choices = clash
        .alternatives
        .iter()
        .map(|id| tables.original[id.index()]);
    Ok(Conflict {
        choices: choices.map(Choice::Predict).collect(),
        lookaheads: clash.lookaheads,
        example: Example::of(tables, &form[..before]),
    })
}

/// The lookaheads that select `production`: FIRST of its body, and FOLLOW of its head if the body
/// is nullable.
fn selecting(
    grammar: &Grammar,
    nullable: &Closure,
    sets: &FirstFollow,
    production: Production<'_>,
) -> FixedBitSet {
    let mut set = first_bits(grammar, nullable, sets, production.body);
    if production
        .body
        .iter()
        .all(|&symbol| is_nullable(symbol, nullable))
    {
        set.union_with(sets.follow_bits(production.head));
    }
    set
}

fn first_bits(
    grammar: &Grammar,
    nullable: &Closure,
    sets: &FirstFollow,
    body: &[Symbol],
) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(grammar.terminal_count() + 1);
    for &symbol in leading(body, nullable) {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal.index()),
            Symbol::Nonterminal(corner) => set.union_with(sets.first_bits(corner)),
        }
    }
    set
}
