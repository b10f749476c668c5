//! Strongly connected components, by Tarjan's algorithm on an explicit stack.

/// Components are numbered so that no edge leads to a higher number.
#[derive(Clone, Debug)]
pub(crate) struct Components {
    component: Vec<u32>,
    starts: Vec<u32>,
    members: Vec<u32>,
    cyclic: Vec<bool>,
}

const NONE: u32 = u32::MAX;

impl Components {
    /// Nodes are `0..nodes`. `successors` is called once for each.
    pub(crate) fn new<I: IntoIterator<Item = usize>>(
        nodes: usize,
        successors: impl FnMut(usize) -> I,
    ) -> Self {
        Self::reached_from(nodes, 0..nodes, successors)
    }

    /// The same for the nodes that the `roots` reach. The others are in no component.
    pub(crate) fn reached_from<I: IntoIterator<Item = usize>>(
        nodes: usize,
        roots: impl Iterator<Item = usize>,
        mut successors: impl FnMut(usize) -> I,
    ) -> Self {
        let mut found = Self {
            component: vec![NONE; nodes],
            starts: vec![0],
            members: Vec::with_capacity(nodes),
            cyclic: Vec::new(),
        };
        // A node's place on the `open` stack serves as its visiting number.
        let mut low = vec![NONE; nodes];
        let mut loops = vec![false; nodes];
        let (mut open, mut calls) = (Vec::new(), Vec::new());
        for root in roots {
            let mut entering = (low[root] == NONE).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    low[node] = open.len() as u32;
                    calls.push((node, open.len(), successors(node).into_iter()));
                    open.push(node as u32);
                }
                let Some((node, place, edges)) = calls.last_mut() else {
                    break;
                };
                let (node, place) = (*node, *place);
                match edges.next() {
                    Some(next) if low[next] == NONE => entering = Some(next),
                    Some(next) if found.component[next] == NONE => {
                        loops[node] |= next == node;
                        low[node] = low[node].min(low[next]);
                    }
                    Some(_) => {}
                    None => {
                        calls.pop();
                        if low[node] as usize == place {
                            found.close(&open[place..], loops[node]);
                            open.truncate(place);
                        } else if let Some(&(caller, ..)) = calls.last() {
                            low[caller] = low[caller].min(low[node]);
                        }
                    }
                }
            }
        }
        found
    }

    pub(crate) fn count(&self) -> usize {
        self.cyclic.len()
    }

    #[inline]
    pub(crate) fn of(&self, node: usize) -> usize {
        self.component[node] as usize
    }

    /// The nodes of a component, in the order they were first visited.
    pub(crate) fn members(
        &self,
        component: usize,
    ) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
        let range = self.starts[component] as usize..self.starts[component + 1] as usize;
        self.members[range].iter().map(|&node| node as usize)
    }

    /// Whether a path of one edge or more leads from `node` back to it.
    #[inline]
    pub(crate) fn on_cycle(&self, node: usize) -> bool {
        self.cyclic[self.of(node)]
    }

    fn close(&mut self, members: &[u32], has_loop: bool) {
        for &member in members {
            self.component[member as usize] = self.cyclic.len() as u32;
        }
        self.members.extend_from_slice(members);
        self.starts.push(self.members.len() as u32);
        self.cyclic.push(has_loop || members.len() > 1);
    }
}
