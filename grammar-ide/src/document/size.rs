//! What the user wrote, counted: EBNF helpers and stand-ins for broken rules are left out.

use std::fmt;

use grammar_analysis::Symbol;

use super::Snapshot;
use crate::wording::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    /// Those that have a rule.
    pub nonterminals: usize,
    pub terminals: usize,
    pub productions: usize,
}

impl Snapshot {
    pub fn size(&self) -> Size {
        let symbols = self.written_symbols();
        Size {
            nonterminals: self.heads().count(),
            terminals: symbols.filter_map(Symbol::terminal).count(),
            productions: self
                .heads()
                .map(|head| self.grammar().alternatives(head).len())
                .sum(),
        }
    }

    /// The symbols that the text names: nonterminals first, each kind in order of appearance.
    pub fn written_symbols(&self) -> impl Iterator<Item = Symbol> {
        let nonterminals = self.grammar().nonterminals().map(Symbol::from);
        let all = nonterminals.chain(self.grammar().terminals().map(Symbol::from));
        all.filter(|&symbol| self.model.name(symbol).is_some())
    }
}

impl fmt::Display for Size {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = [
            counted(self.nonterminals, "nonterminal"),
            counted(self.terminals, "terminal"),
            counted(self.productions, "production"),
        ];
        out.write_str(&counts.join(", "))
    }
}
