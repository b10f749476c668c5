//! Which nonterminal uses which. EBNF helpers are looked through.

use std::collections::BTreeMap;
use std::fmt::Write;

use grammar_analysis::Nonterminal;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::Snapshot;

pub struct Graph {
    pub nodes: Vec<GraphNode>,
    pub edges: Vec<Edge>,
}

pub struct GraphNode {
    pub nonterminal: Nonterminal,
    pub start: bool,
    pub useless: bool,
    pub nullable: bool,
    pub undefined: bool,
}

/// Between two indices of nodes.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// One of the uses is a unit production.
    pub unit: bool,
    /// None of the uses is in the derivation of a word.
    pub useless: bool,
}

/// All named nonterminals if there are at most `limit`; otherwise those nearest to `focus`.
pub fn neighbourhood(snapshot: &Snapshot, focus: Nonterminal, limit: usize) -> Vec<Nonterminal> {
    if snapshot.named().nth(limit).is_none() {
        return snapshot.named().collect();
    }
    let grammar = snapshot.grammar();
    let (mut found, mut seen) = (vec![focus], FxHashSet::from_iter([focus]));
    let mut next = 0;
    while let Some(&centre) = found.get(next).filter(|_| found.len() < limit) {
        next += 1;
        let used = beyond_helpers(snapshot, centre, |it| {
            grammar.alternatives(it).flat_map(|p| p.nonterminals())
        });
        let users = beyond_helpers(snapshot, centre, |it| {
            grammar
                .uses(it)
                .iter()
                .map(|&id| grammar.production(id).head)
        });
        // By turns, so that a symbol with hundreds of one kind still shows the other.
        let turns =
            (0..used.len().max(users.len())).flat_map(|turn| [used.get(turn), users.get(turn)]);
        found.extend(turns.flatten().filter(|&&near| seen.insert(near)));
    }
    found.truncate(limit);
    found.sort_unstable();
    found
}

fn beyond_helpers<I: Iterator<Item = Nonterminal>>(
    snapshot: &Snapshot,
    from: Nonterminal,
    neighbours: impl Fn(Nonterminal) -> I,
) -> Vec<Nonterminal> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![from], FxHashSet::default());
    while let Some(current) = pending.pop() {
        for near in neighbours(current).filter(|&near| seen.insert(near)) {
            if snapshot.model.is_helper(near) {
                &mut pending
            } else {
                &mut found
            }
            .push(near);
        }
    }
    found
}

impl Graph {
    pub fn among(snapshot: &Snapshot, members: &[Nonterminal]) -> Self {
        let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
        let places: FxHashMap<_, _> = members.iter().copied().zip(0..).collect();
        let mut edges = BTreeMap::new();
        for (from, &member) in members.iter().enumerate() {
            let (mut pending, mut seen) = (vec![(member, true, true)], FxHashSet::default());
            while let Some((head, unit, useful)) = pending.pop() {
                for production in grammar.alternatives(head) {
                    let unit = unit && production.unit_target().is_some();
                    let useful = useful && facts.is_useful(production);
                    for used in production.nonterminals() {
                        if let Some(&to) = places.get(&used) {
                            let edge = edges.entry((from, to)).or_insert(Edge {
                                from,
                                to,
                                unit,
                                useless: true,
                            });
                            edge.unit |= unit;
                            edge.useless &= !useful;
                        } else if snapshot.model.is_helper(used)
                            && seen.insert((used, unit, useful))
                        {
                            pending.push((used, unit, useful));
                        }
                    }
                }
            }
        }
        let node = |&nonterminal: &Nonterminal| GraphNode {
            nonterminal,
            start: nonterminal == grammar.start(),
            useless: !facts.useful.contains(nonterminal),
            nullable: facts.nullable.contains(nonterminal),
            undefined: !grammar.has_rules(nonterminal),
        };
        Self {
            nodes: members.iter().map(node).collect(),
            edges: edges.into_values().collect(),
        }
    }
}

/// The whole graph, for Graphviz.
pub fn dot(snapshot: &Snapshot) -> String {
    let graph = Graph::among(snapshot, &Vec::from_iter(snapshot.named()));
    let mut text = String::from(
        "// Double border: start. Rounded: nullable. Grey: useless. Red: undefined. Dashed edge: unit production.\n\
         digraph grammar {\n  node [shape=box];\n",
    );
    let marks = |marks: &[(bool, &'static str)]| {
        Vec::from_iter(marks.iter().filter(|it| it.0).map(|it| it.1)).join(", ")
    };
    for (index, node) in graph.nodes.iter().enumerate() {
        let label = dot_escaped(&snapshot.name(node.nonterminal));
        let marks = marks(&[
            (node.start, "peripheries=2"),
            (node.nullable, "style=rounded"),
            (
                node.useless && !node.undefined,
                "color=gray, fontcolor=gray",
            ),
            (node.undefined, "color=red, fontcolor=red"),
        ]);
        let comma = if marks.is_empty() { "" } else { ", " };
        let _ = writeln!(text, "  n{index} [label=\"{label}\"{comma}{marks}];");
    }
    for Edge {
        from,
        to,
        unit,
        useless,
    } in graph.edges
    {
        let _ = match &*marks(&[(unit, "style=dashed"), (useless, "color=gray")]) {
            "" => writeln!(text, "  n{from} -> n{to};"),
            marks => writeln!(text, "  n{from} -> n{to} [{marks}];"),
        };
    }
    text + "}\n"
}

/// Graphviz reads both backslash escapes and entities inside a label.
fn dot_escaped(name: &str) -> String {
    name.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
