//! Merges nonterminals whose rules are the same once the merged ones count as one symbol.
//!
//! All heads start in one class, which is split until the members of each class have the
//! same bodies. The largest part of a class keeps its number, so a head changes class at
//! most log n times. With weights, each of those bodies must also weigh the same.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Pass;
use super::builder::Builder;
use super::patch::{founder, heads};
use super::run::{Outcome, Run};
use crate::{Grammar, Nonterminal, Symbol};

pub(super) fn merge_equivalent(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let (grammar, merged) = merge_within(&grammar, vec![heads(&grammar).collect()], run)?;
    run.record(&grammar, || Pass::MergeEquivalent { merged });
    Ok(grammar)
}

/// Merges only symbols that this run has made for the same head.
pub(super) fn merge_new_symbols(grammar: Grammar, run: &mut Run<'_>) -> Outcome {
    let mut groups = IndexMap::<_, Vec<_>>::new();
    for head in heads(&grammar) {
        let is_new = head.index() >= run.input.nonterminal_count();
        let key = (
            is_new,
            if is_new {
                founder(&grammar, head)
            } else {
                head
            },
        );
        groups.entry(key).or_default().push(head);
    }
    let (grammar, merged) = merge_within(&grammar, groups.into_values().collect(), run)?;
    run.record_if_changed(&grammar, || Pass::MergeEquivalent { merged });
    Ok(grammar)
}

/// Each head is in one of the `groups`, and is merged with no head of another. The start symbol, or else
/// the first head, of each class takes the place of the others. Also gives each head that went, with its keeper.
fn merge_within(
    grammar: &Grammar,
    groups: Vec<Vec<Nonterminal>>,
    run: &mut Run<'_>,
) -> Outcome<(Grammar, Vec<(Nonterminal, Nonterminal)>)> {
    let partition = Partition::coarsest(grammar, groups, run)?;
    let mut keepers = vec![None; partition.classes.len()];
    keepers[partition.class[grammar.start().index()]] = Some(grammar.start());
    let mut keeper: Vec<_> = grammar.nonterminals().collect();
    let mut merged = Vec::new();
    for head in heads(grammar) {
        let kept = *keepers[partition.class[head.index()]].get_or_insert(head);
        if kept != head {
            keeper[head.index()] = kept;
            merged.push((head, kept));
        }
    }
    let mut out = Builder::like(grammar);
    for production in grammar
        .productions()
        .filter(|p| keeper[p.head.index()] == p.head)
    {
        let body = renamed(production.body, |used| keeper[used.index()]);
        let weight = run.term(production.head, &body, [grammar.weight(production.id)]);
        out.add(production.head, &body, weight);
    }
    Ok((out.finish(grammar.start()), merged))
}

fn renamed(body: &[Symbol], rename: impl Fn(Nonterminal) -> Nonterminal) -> Vec<Symbol> {
    let symbols = body.iter();
    symbols
        .map(|&symbol| symbol.nonterminal().map_or(symbol, |n| rename(n).into()))
        .collect()
}

struct Partition {
    class: Vec<usize>,
    classes: Vec<Class>,
}

struct Class {
    size: usize,
    /// Its members, mixed with former ones that have moved to another class.
    ever_members: Vec<Nonterminal>,
}

impl Partition {
    fn coarsest(
        grammar: &Grammar,
        groups: Vec<Vec<Nonterminal>>,
        run: &mut Run<'_>,
    ) -> Outcome<Self> {
        let mut this = Self {
            class: vec![0; grammar.nonterminal_count()],
            classes: Vec::new(),
        };
        let mut stale: Vec<_> = heads(grammar).collect();
        groups.into_iter().for_each(|it| this.add_class(it));
        // Nonterminals without rules are never merged: the user may yet define them differently.
        for undefined in grammar.nonterminals().filter(|&n| !grammar.has_rules(n)) {
            this.add_class(vec![undefined]);
        }
        while !stale.is_empty() {
            stale.retain(|head| this.classes[this.class[head.index()]].size > 1);
            stale.sort_unstable_by_key(|head| (this.class[head.index()], *head));
            stale.dedup();
            let by_class = stale.chunk_by(|a, b| this.class[a.index()] == this.class[b.index()]);
            let splits = by_class.map(|heads| this.by_bodies(grammar, heads, run));
            let splits = splits.collect::<Outcome<Vec<_>>>()?;
            let known = this.classes.len();
            splits.into_iter().for_each(|parts| this.split(parts));
            let moved = this.classes[known..]
                .iter()
                .flat_map(|class| &class.ever_members);
            let uses = moved.flat_map(|&member| grammar.uses(member));
            stale = uses.map(|&id| grammar.production(id).head).collect();
            run.spend(stale.len())?;
        }
        Ok(this)
    }

    fn add_class(&mut self, members: Vec<Nonterminal>) {
        for member in &members {
            self.class[member.index()] = self.classes.len();
        }
        self.classes.push(Class {
            size: members.len(),
            ever_members: members,
        });
    }

    fn by_bodies(
        &self,
        grammar: &Grammar,
        heads: &[Nonterminal],
        run: &mut Run<'_>,
    ) -> Outcome<Vec<Vec<Nonterminal>>> {
        let mut parts: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for &head in heads {
            let class_of = |used: Nonterminal| Nonterminal::new(self.class[used.index()]);
            let alternatives = grammar.alternatives(head);
            let mut bodies: Vec<_> = alternatives
                .map(|p| (renamed(p.body, class_of), grammar.weight(p.id)))
                .collect();
            run.spend(bodies.iter().map(|(body, _)| 8 + body.len()).sum())?;
            bodies.sort_unstable();
            bodies.dedup_by(|later, first| {
                let is_same = later.0 == first.0;
                if is_same && grammar.is_weighted() {
                    first.1 += later.1;
                }
                is_same
            });
            bodies.iter_mut().for_each(|it| it.1 = it.1.rounded());
            parts.entry(bodies).or_default().push(head);
        }
        let mut parts: Vec<_> = parts.into_values().collect();
        parts.sort_unstable_by_key(|part| (part.len(), part[0]));
        Ok(parts)
    }

    /// Splits one class into `parts`, smallest first, and the rest of its members.
    fn split(&mut self, mut parts: Vec<Vec<Nonterminal>>) {
        let class = self.class[parts[0][0].index()];
        let rest = self.classes[class].size - parts.iter().map(Vec::len).sum::<usize>();
        let largest = parts.pop_if(|largest| largest.len() > rest);
        parts.into_iter().for_each(|part| self.add_class(part));
        self.classes[class].size = largest.as_ref().map_or(rest, Vec::len);
        if let Some(largest) = largest {
            let mut others = std::mem::replace(&mut self.classes[class].ever_members, largest);
            let stays = |member| {
                self.classes[class]
                    .ever_members
                    .binary_search(&member)
                    .is_ok()
            };
            others.retain(|&member| self.class[member.index()] == class && !stays(member));
            self.add_class(others);
        }
    }
}
