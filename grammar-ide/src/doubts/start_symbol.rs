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
    "compunit",
    "toplevel",
    "sourcecode",
    "translationunit",
];
/// These also cover `START_SYMBOL` and `programa`.
const START_PREFIXES: &[&str] = &["start", "program"];
/// What the names of other likely start symbols begin with, the likelier first.
const TOP_LEVEL: [&str; 4] = [
    "statements stmts statementlist stmtlist statementsequence code chunk crate commands instructions lines list",
    "block bloc body",
    "statement stmt command instruc sentencia line",
    "expr",
];
/// So many are offered.
const MOST_OFFERED: usize = 4;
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
        let ranked = ranked(snapshot);
        let most = ranked.iter().map(|it| it.reached).max();
        let is_clear = match ranked[..] {
            [best, ..] if best.name < TOP_LEVEL.len() && Some(best.reached) < most => false,
            [best, next, ..] => {
                best.name > next.name.min(TOP_LEVEL.len())
                    || best.reached > next.reached + 1
                    || (best.uses == 0 && next.uses > 0)
            }
            _ => true,
        };
        let others = ranked
            .iter()
            .map(|it| it.head.into())
            .filter(|&it| Some(it) != doubt.symbol);
        let heads = doubt.symbol.into_iter().chain(others).take(MOST_OFFERED);
        let changes = heads.map(|it| {
            set_start(it, format!("Make `{}` the start symbol", snapshot.show(it)))
                .only_if_sure(is_clear)
        });
        changes.chain([keep]).collect()
    },
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let (grammar, start) = (snapshot.grammar(), snapshot.grammar().start());
    if snapshot.facts().reachable.members().len() == grammar.nonterminal_count()
        || snapshot.start_setting().is_some()
        || snapshot.tree.hints().start.is_some()
        || (snapshot.tree.defaults_of(Key::Start)).any(|it| it == snapshot.name(start))
        || snapshot.model.rule_heads().first() != Some(&start)
        || (is_named_like_a_start(snapshot, start) && !only_spells_a_keyword(snapshot, start))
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
    doubts.extend(
        ranked(snapshot)
            .first()
            .map(|it| OTHER_START.about(it.head, snapshot.definition(start))),
    );
}

/// `PROGRAM ::= "program"`, above a rule of `program`.
fn only_spells_a_keyword(snapshot: &Snapshot, head: Nonterminal) -> bool {
    snapshot.facts().reachable.members().len() == 1
        && unreachable_heads(snapshot).any(|it| {
            plain_name(snapshot, it) == plain_name(snapshot, head) && snapshot.name(it).len() > 2
        })
}

/// A head that may be the start symbol. Of two, the greater is likelier.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// How much it is named like one.
    name: usize,
    /// The unreachable heads that it reaches.
    reached: usize,
    /// Of heads that reach each other, the one with most uses stands for the rest.
    uses: usize,
    head: Nonterminal,
}

/// The likeliest first.
fn ranked(snapshot: &Snapshot) -> Vec<Candidate> {
    const FEW_HEADS: usize = 200;
    let unreachable: Vec<_> = unreachable_heads(snapshot).collect();
    let mut heads = unreachable.clone();
    if heads.len() > FEW_HEADS {
        heads.retain(|&it| is_named_like_a_start(snapshot, it));
        heads.truncate(MOST_CANDIDATES);
        heads.extend(candidates(snapshot, &unreachable));
        heads.sort_unstable();
        heads.dedup();
    }
    let mut uses = vec![0; snapshot.grammar().nonterminal_count()];
    let used = snapshot
        .grammar()
        .productions()
        .flat_map(|it| it.nonterminals());
    used.for_each(|it| uses[it.index()] += 1);
    let mut all = Vec::from_iter(heads.into_iter().map(|head| Candidate {
        name: name_rank(snapshot, head),
        reached: Search::new(snapshot).visit(head),
        uses: uses[head.index()],
        head,
    }));
    let most = all.iter().map(|it| it.reached).max().unwrap_or(0);
    // A draft may not have linked its `program` yet. Any other head must reach most of the rest.
    all.retain(|it| match it.name > TOP_LEVEL.len() {
        true => {
            8 * it.reached > unreachable.len()
                || (it.uses == 0 && plain_name(snapshot, it.head).len() > 3 && it.reached > 1)
                || "programme programa"
                    .split(' ')
                    .any(|name| name.starts_with(&plain_name(snapshot, it.head)))
        }
        false => 2 * it.reached > unreachable.len() && 10 * it.reached >= 8 * most,
    });
    // A head that nothing uses, and that reaches all, outranks a name.
    for it in all
        .iter_mut()
        .filter(|it| it.uses == 0 && it.reached == most && it.name == 0)
    {
        it.name = TOP_LEVEL.len();
    }
    all.sort_unstable_by_key(|&it| Reverse(it));
    all
}

fn plain_name(snapshot: &Snapshot, head: Nonterminal) -> String {
    let mut name = snapshot.name(head).to_lowercase();
    name.retain(char::is_alphanumeric);
    name.trim_end_matches(char::is_numeric).to_owned()
}

fn name_rank(snapshot: &Snapshot, head: Nonterminal) -> usize {
    const LONGEST_ENDING: usize = "ession".len();
    let name = plain_name(snapshot, head);
    let fits = |names: &&str| {
        names.split(' ').any(|it| {
            name.strip_prefix(it)
                .is_some_and(|it| it.len() <= LONGEST_ENDING)
        })
    };
    match is_named_like_a_start(snapshot, head) {
        true => TOP_LEVEL.len() + 1,
        false => TOP_LEVEL
            .iter()
            .position(fits)
            .map_or(0, |it| TOP_LEVEL.len() - it),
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
    let name = plain_name(snapshot, head);
    START_NAMES.contains(&&*name) || START_PREFIXES.iter().any(|it| name.starts_with(it))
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
