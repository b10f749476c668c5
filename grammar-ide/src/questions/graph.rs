//! Which nonterminal uses which. EBNF helpers are looked through.

use std::collections::BTreeMap;
use std::fmt::Write;

use grammar_analysis::Nonterminal;
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::document::Snapshot;

/// A graph within both of these is clear enough to show whole.
const MOST_WHOLE_NODES: usize = 20;
const MOST_WHOLE_EDGES: usize = 40;
const EDGES_PER_STEP: usize = 12;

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
    /// How many of its edges [`Graph::around`] has left out.
    pub hidden_edges: usize,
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
    let (mut found, mut seen) = (vec![focus], FxHashSet::from_iter([focus]));
    let mut next = 0;
    while let Some(&centre) = found.get(next).filter(|_| found.len() < limit) {
        next += 1;
        let near = links(snapshot, centre)
            .into_iter()
            .flat_map(|(from, to)| [from, to]);
        found.extend(near.filter(|&near| seen.insert(near)));
    }
    found.truncate(limit);
    found.sort_unstable();
    found
}

/// A user, and the nonterminal that it uses.
type Link = (Nonterminal, Nonterminal);

/// Those to other nonterminals and those from them, by turns, so that a symbol with hundreds
/// of one kind still shows the other.
fn links(snapshot: &Snapshot, centre: Nonterminal) -> Vec<Link> {
    let grammar = snapshot.grammar();
    let used = beyond_helpers(snapshot, centre, |it| {
        grammar.alternatives(it).flat_map(|p| p.nonterminals())
    });
    let users = beyond_helpers(snapshot, centre, |it| {
        grammar
            .uses(it)
            .iter()
            .map(|&id| grammar.production(id).head)
    });
    let turns = (0..used.len().max(users.len())).flat_map(|turn| {
        [
            used.get(turn).map(|&it| (centre, it)),
            users.get(turn).map(|&it| (it, centre)),
        ]
    });
    turns.flatten().filter(|(from, to)| from != to).collect()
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
    /// A small graph whole. Of a larger one, a few edges of `focus`, then a few more for each
    /// mention in `expanded`. Edges among their other ends are left out: they make the tangle.
    pub fn around(snapshot: &Snapshot, focus: Nonterminal, expanded: &[Nonterminal]) -> Self {
        if snapshot.named().nth(MOST_WHOLE_NODES).is_none() {
            let whole = Self::among(snapshot, &Vec::from_iter(snapshot.named()));
            if whole.edges.len() <= MOST_WHOLE_EDGES {
                return whole;
            }
        }
        let (mut members, mut shown) = (IndexSet::from([focus]), FxHashSet::default());
        for &centre in std::iter::once(&focus).chain(expanded) {
            // An edit may have cut it off.
            if members.contains(&centre) {
                let new = links(snapshot, centre)
                    .into_iter()
                    .filter(|&it| shown.insert(it));
                members.extend(new.take(EDGES_PER_STEP).flat_map(|(from, to)| [from, to]));
            }
        }
        let members = Vec::from_iter(members);
        let mut graph = Self::among(snapshot, &members);
        (graph.edges)
            .retain(|it| it.from == it.to || shown.contains(&(members[it.from], members[it.to])));
        for node in &mut graph.nodes {
            let own = links(snapshot, node.nonterminal);
            node.hidden_edges = own.iter().filter(|it| !shown.contains(it)).count();
        }
        graph
    }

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
            hidden_edges: 0,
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
pub(super) fn dot_escaped(name: &str) -> String {
    name.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

#[cfg(test)]
mod tests {
    use super::{Graph, Snapshot};

    /// A hub that uses thirty spokes, each of which uses the next.
    fn wheel() -> Snapshot {
        let spokes = Vec::from_iter((0..30).map(|n| format!("N{n}")));
        let rim = (0..30).map(|n| format!("N{n} -> 'a' N{} | 'b'\n", (n + 1) % 30));
        Snapshot::new(
            &format!("Hub -> {}\n{}", spokes.join(" "), String::from_iter(rim)),
            None,
        )
    }

    /// The numbers of nodes and of edges, and of the edges that the focus and the next node hide.
    fn sizes(snapshot: &Snapshot, expanded: &[&str]) -> [usize; 4] {
        let named = |name: &&str| snapshot.symbol_named(name).unwrap().nonterminal().unwrap();
        let expanded = Vec::from_iter(expanded.iter().map(named));
        let Graph { nodes, edges } = Graph::around(snapshot, snapshot.grammar().start(), &expanded);
        [
            nodes.len(),
            edges.len(),
            nodes[0].hidden_edges,
            nodes[1].hidden_edges,
        ]
    }

    #[test]
    fn a_large_graph_starts_as_a_star_and_grows_where_it_is_asked_to() {
        let wheel = wheel();
        assert_eq!(sizes(&wheel, &[]), [13, 12, 18, 2]);
        assert_eq!(sizes(&wheel, &["N0"]), [14, 14, 18, 0]);
        assert_eq!(sizes(&wheel, &["Hub"]), [25, 24, 6, 2]);
        assert_eq!(sizes(&wheel, &["N20"]), sizes(&wheel, &[]));
    }

    #[test]
    fn a_small_graph_is_whole() {
        let chain = Snapshot::new("S -> aA\nA -> aB\nB -> aB | b\nU -> u", None);
        assert_eq!(sizes(&chain, &[]), [4, 3, 0, 0]);
    }
}
