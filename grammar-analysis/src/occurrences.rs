//! Where each nonterminal stands in a body, indexed both ways.
//!
//! Bodies are short and vary in length, so a loop over each one spends its time on mispredicted
//! branches. With these lists, the sets of facts take a few long
//! loops instead.

use crate::groups::Groups;
use crate::{Nonterminal, ProductionId, Symbol};

#[derive(Clone, Debug)]
pub(crate) struct Occurrences {
    /// For each nonterminal, the productions whose bodies hold it, once for each occurrence.
    pub(crate) by_used: Groups<ProductionId>,
    /// For each head, the nonterminals in its bodies with their productions, in written order.
    pub(crate) by_head: Groups<(Nonterminal, ProductionId)>,
}

impl Occurrences {
    /// `symbols` are the bodies back to back, and `ends` says where each stops.
    pub(crate) fn of(
        nonterminals: usize,
        heads: &[Nonterminal],
        ends: impl Iterator<Item = u32>,
        symbols: &[Symbol],
    ) -> Self {
        let mut ending_at = vec![0u32; symbols.len() + 1];
        ends.for_each(|end| ending_at[end as usize] += 1);
        let mut all = vec![(Nonterminal::new(0), ProductionId::new(0)); symbols.len()];
        let (mut production, mut count) = (0, 0);
        for (&symbol, &ended) in symbols.iter().zip(&ending_at) {
            production += ended as usize;
            // To avoid a branch, a terminal is stored too, and the next symbol overwrites it.
            let (index, is_nonterminal) = match symbol {
                Symbol::Nonterminal(used) => (used.index(), true),
                Symbol::Terminal(terminal) => (terminal.index(), false),
            };
            all[count] = (Nonterminal::new(index), ProductionId::new(production));
            count += usize::from(is_nonterminal);
        }
        let all = all[..count].iter().copied();
        Self {
            by_used: Groups::new(
                nonterminals,
                all.clone().map(|(used, id)| (used.index(), id)),
            ),
            by_head: Groups::new(
                nonterminals,
                all.map(|it| (heads[it.1.index()].index(), it)),
            ),
        }
    }
}
