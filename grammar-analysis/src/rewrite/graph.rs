//! Strongly connected components.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::{Grammar, Nonterminal};

pub(super) struct Components {
    /// Every edge leads to the same component or an earlier one.
    pub(super) members: Vec<Vec<Nonterminal>>,
    index: Vec<usize>,
}

impl Components {
    pub(super) fn new(
        grammar: &Grammar,
        edges: impl Iterator<Item = (Nonterminal, Nonterminal)>,
    ) -> Self {
        let mut graph = DiGraph::<(), ()>::new();
        grammar.nonterminals().for_each(|_| _ = graph.add_node(()));
        graph.extend_with_edges(edges.map(|(from, to)| (from.index() as u32, to.index() as u32)));
        let mut index = vec![0; grammar.nonterminal_count()];
        let mut members = Vec::new();
        for mut nodes in petgraph::algo::kosaraju_scc(&graph) {
            nodes.sort();
            nodes
                .iter()
                .for_each(|node| index[node.index()] = members.len());
            members.push(
                nodes
                    .into_iter()
                    .map(|node: NodeIndex| Nonterminal::new(node.index()))
                    .collect(),
            );
        }
        Self { members, index }
    }

    pub(super) fn of(&self, nonterminal: Nonterminal) -> usize {
        self.index[nonterminal.index()]
    }
}
