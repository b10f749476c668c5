//! A first rule that may not be meant to start: the file is written bottom-up, its digits first.

use std::cmp::Reverse;

use grammar_analysis::{Nonterminal, Symbol};

use super::{Doubt, Kind, Settlement, UNREACHABLE};
use crate::document::Snapshot;
use crate::text_edit::Edit;
use crate::wording::thousands;
use grammar_syntax::Key;

/// Compared without case, punctuation or a number at the end.
const START_NAMES: &[&str] = &[
    "s",
    "σ",
    "sigma",
    "axiom",
    "goal",
    "root",
    "top",
    "main",
    "sentence",
    "sent",
    "utterance",
    "prog",
    "grammar",
    "syntax",
    "file",
    "sourcefile",
    "document",
    "module",
    "script",
    "input",
    "compilationunit",
    "translationunit",
];
/// These also cover `START_SYMBOL` and `programa`.
const START_PREFIXES: &[&str] = &["start", "program"];
/// Each candidate costs a pass over the grammar.
const MOST_CANDIDATES: usize = 8;

/// It stands at the first head, and its symbol is the head that reaches the others.
static OTHER_START: Kind = Kind {
    code: UNREACHABLE,
    message: |snapshot, doubt| {
        let start = snapshot.show(snapshot.grammar().start());
        let other = doubt.symbol.map(|it| snapshot.show(it)).unwrap_or_default();
        let unreachable = thousands(unreachable_heads(snapshot).count());
        let all = thousands(snapshot.heads().count());
        let verb = if unreachable == "1" { "is" } else { "are" };
        format!(
            "`{start}` is the start symbol because its rule is first, but {unreachable} of the {all} nonterminals {verb} unreachable from it; is `{other}` the start symbol?"
        )
    },
    settlements: |snapshot, doubt| {
        let set_start = |head: Symbol, title| {
            let style = snapshot.style();
            let line = style.start_line(&style.nonterminal(&snapshot.name(head)));
            Settlement::edit(title, Edit::first_line(snapshot, &line))
        };
        let first = snapshot.grammar().start();
        let keep = set_start(
            first.into(),
            format!("Keep `{}` as the start symbol", snapshot.show(first)),
        );
        let change = doubt
            .symbol
            .map(|it| set_start(it, format!("Make `{}` the start symbol", snapshot.show(it))));
        change.into_iter().chain([keep]).collect()
    },
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (grammar, start) = (snapshot.grammar(), snapshot.grammar().start());
    if snapshot.facts().reachable.members().len() == grammar.nonterminal_count()
        || snapshot.start_setting().is_some()
        || snapshot.tree.hints().start.is_some()
        || (snapshot.tree.defaults_of(Key::Start)).any(|it| it == snapshot.name(start))
        || snapshot.model.rule_heads().first() != Some(&start)
        || is_named_like_a_start(snapshot, start)
    {
        return;
    }
    let unreachable: Vec<_> = unreachable_heads(snapshot).collect();
    if 2 * unreachable.len() <= snapshot.heads().count() {
        let above = unreachable.into_iter().find(|&it| {
            is_named_like_a_start(snapshot, it)
                && snapshot.name(it).len() > 2
                && reaches_start(snapshot, it)
        });
        return doubts.extend(above.map(|it| OTHER_START.about(it, snapshot.definition(start))));
    }
    let reach = |head| Search::new(snapshot).visit(head);
    let candidates = candidates(snapshot, &unreachable).into_iter();
    // The name of a start symbol counts for more than a few heads, which a draft may not have linked yet.
    let ranked = candidates.map(|it| (is_named_like_a_start(snapshot, it), reach(it), it));
    let best = ranked
        .filter(|&(is_named, reached, _)| {
            reached * if is_named { 8 } else { 2 } > unreachable.len()
        })
        .max();
    // A few rules that nothing uses may be left over.
    if let Some((_, _, head)) = best {
        doubts.push(OTHER_START.about(head, snapshot.definition(start)));
    }
}

fn unreachable_heads(snapshot: &Snapshot) -> impl Iterator<Item = Nonterminal> {
    snapshot
        .heads()
        .filter(|&it| !snapshot.facts().reachable.contains(it))
}

fn reaches_start(snapshot: &Snapshot, head: Nonterminal) -> bool {
    let mut search = Search {
        snapshot,
        visited: vec![false; snapshot.grammar().nonterminal_count()],
    };
    search.visit(head);
    search.visited[snapshot.grammar().start().index()]
}

fn is_named_like_a_start(snapshot: &Snapshot, head: Nonterminal) -> bool {
    let mut name = snapshot.name(head).to_lowercase();
    name.retain(char::is_alphanumeric);
    let name = name.trim_end_matches(char::is_numeric);
    START_NAMES.contains(&name) || START_PREFIXES.iter().any(|it| name.starts_with(it))
}

/// A head from each of the likeliest source components of the unreachable part, in two sweeps.
fn candidates(snapshot: &Snapshot, unreachable: &[Nonterminal]) -> Vec<Nonterminal> {
    // Of heads that reach each other, the first one visited stands for all.
    let (mut roots, others): (Vec<_>, Vec<_>) = unreachable
        .iter()
        .partition(|&&it| is_named_like_a_start(snapshot, it));
    roots.extend(others);
    let mut forwards = Search::new(snapshot);
    roots.retain(|&head| forwards.visit(head) > 0);
    // No root reaches a later one, so a root that no later one reaches is a source.
    let mut backwards = Search::new(snapshot);
    let sources = roots
        .into_iter()
        .rev()
        .map(|head| (head, backwards.visit(head)));
    let mut sources: Vec<_> = sources.filter(|&(_, reached)| reached > 0).collect();
    if sources.len() > MOST_CANDIDATES {
        sources.select_nth_unstable_by_key(MOST_CANDIDATES, |&(head, reached)| {
            Reverse((is_named_like_a_start(snapshot, head), reached, head))
        });
    }
    sources
        .into_iter()
        .take(MOST_CANDIDATES)
        .map(|(head, _)| head)
        .collect()
}

/// A depth-first search among the nonterminals that the start symbol does not reach.
struct Search<'a> {
    snapshot: &'a Snapshot,
    visited: Vec<bool>,
}

impl<'a> Search<'a> {
    fn new(snapshot: &'a Snapshot) -> Self {
        let all = snapshot.grammar().nonterminals();
        let visited = all
            .map(|it| snapshot.facts().reachable.contains(it))
            .collect();
        Self { snapshot, visited }
    }

    /// Visits all that `root` reaches, and counts the heads that are new to this search.
    fn visit(&mut self, root: Nonterminal) -> usize {
        let (mut stack, mut count) = (vec![root], 0);
        while let Some(head) = stack.pop() {
            if !std::mem::replace(&mut self.visited[head.index()], true) {
                count += usize::from(self.snapshot.model.first_rule(head).is_some());
                let alternatives = self.snapshot.grammar().alternatives(head);
                stack.extend(alternatives.flat_map(|it| it.nonterminals()));
            }
        }
        count
    }
}
