//! Grammars prepared for enumeration.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Grammar, GrammarBuilder, Nonterminal, Origin, Stop, Symbol, Terminal};

/// What one symbol of a body costs to copy and to index.
const STEPS_PER_SYMBOL: usize = 40;

/// The rules that `roots` reach, with bodies of at most two symbols and the same trees.
///
/// Root `i` becomes nonterminal `i + 1`, under a new start symbol. Productions that
/// hold one of the `dropped` terminals are left out.
pub(super) fn binarize(
    grammar: &Grammar,
    roots: &[Nonterminal],
    dropped: &FxHashSet<Terminal>,
    budget: &mut Budget<'_>,
) -> Result<Grammar, Stop> {
    let mut out = builder_with_terminals(grammar.terminal_count());
    let start = out.new_nonterminal(Origin::Given);
    let mut renamed = FxHashMap::default();
    let mut pairs = FxHashMap::default();
    let mut pending = Vec::new();
    for &root in roots {
        let new = out.new_nonterminal(Origin::Given);
        out.add(start, &[new.into()]);
        renamed.insert(root, new);
        pending.push((root, new));
    }
    let is_dropped = |symbol: &Symbol| symbol.terminal().is_some_and(|t| dropped.contains(&t));
    while let Some((old_head, head)) = pending.pop() {
        for production in grammar.alternatives(old_head) {
            budget.spend((1 + production.body.len()) * STEPS_PER_SYMBOL)?;
            if production.body.iter().any(is_dropped) {
                continue;
            }
            let mut body = production.body.to_vec();
            for symbol in &mut body {
                if let Symbol::Nonterminal(used) = symbol {
                    *used = *renamed.entry(*used).or_insert_with(|| {
                        let new = out.new_nonterminal(Origin::Given);
                        pending.push((*used, new));
                        new
                    });
                }
            }
            // Halving keeps the stored words of a long body at n log n letters.
            while body.len() > 2 {
                let joined = body.chunks(2).map(|chunk| match *chunk {
                    [left, right] => {
                        Symbol::from(*pairs.entry((left, right)).or_insert_with(|| {
                            let pair = out.new_nonterminal(Origin::Given);
                            out.add(pair, chunk);
                            pair
                        }))
                    }
                    _ => chunk[0],
                });
                body = joined.collect();
            }
            out.add(head, &body);
        }
    }
    Ok(out.finish(start))
}

/// The terminals that are interchangeable with an earlier one in every production.
///
/// Swapping such a pair changes no word's number of trees, so a search needs only the earlier. This
/// shrinks a lexicon to one terminal for each part of speech.
pub(super) fn redundant_terminals(
    grammar: &Grammar,
    budget: &mut Budget<'_>,
) -> Result<FxHashSet<Terminal>, Stop> {
    const LONGEST_COMPARED_BODY: usize = 16;
    budget.spend(grammar.size() * 8)?;
    let mut slots = FxHashMap::default();
    let mut places = vec![Vec::new(); grammar.terminal_count()];
    let mut unique = FxHashSet::default();
    for production in grammar.productions() {
        for (position, symbol) in production.body.iter().enumerate() {
            let Some(terminal) = symbol.terminal() else {
                continue;
            };
            if production.body.len() > LONGEST_COMPARED_BODY {
                unique.insert(terminal);
                continue;
            }
            let (before, after) = (
                &production.body[..position],
                &production.body[position + 1..],
            );
            let fresh = slots.len();
            let slot = slots
                .entry((production.head, before, after))
                .or_insert(fresh);
            places[terminal.index()].push(*slot);
        }
    }
    places.iter_mut().for_each(|places| places.sort_unstable());
    let mut seen = FxHashSet::default();
    let candidates = grammar
        .terminals()
        .filter(|terminal| !unique.contains(terminal));
    Ok(candidates
        .filter(|terminal| !seen.insert(&places[terminal.index()]))
        .collect())
}

pub(super) fn builder_with_terminals(count: usize) -> GrammarBuilder {
    let mut builder = GrammarBuilder::default();
    for _ in 0..count {
        builder.new_terminal();
    }
    builder
}

/// Copies `grammar` into `out` under new nonterminals, and gives its start symbol there.
pub(super) fn embed(
    out: &mut GrammarBuilder,
    grammar: &Grammar,
    terminal: impl Fn(Terminal) -> Terminal,
) -> Nonterminal {
    let renamed = grammar
        .nonterminals()
        .map(|_| out.new_nonterminal(Origin::Given));
    let renamed: Vec<_> = renamed.collect();
    let mut body = Vec::new();
    for production in grammar.productions() {
        body.clear();
        body.extend(production.body.iter().map(|&symbol| match symbol {
            Symbol::Nonterminal(used) => Symbol::from(renamed[used.index()]),
            Symbol::Terminal(used) => terminal(used).into(),
        }));
        out.add(renamed[production.head.index()], &body);
    }
    renamed[grammar.start().index()]
}
