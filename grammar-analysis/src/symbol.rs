//! Dense indices for the parts of a grammar. The caller keeps their names.

macro_rules! dense_index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The value with this index, which must fit in 32 bits.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its index, counted from 0.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

dense_index! {
    /// A nonterminal. It keeps its index through every rewrite, even when it loses all its rules.
    Nonterminal
}
dense_index! {
    /// A terminal. It keeps its index through every rewrite.
    Terminal
}
dense_index! {
    /// A production's place in one grammar; a rewrite numbers them anew.
    ProductionId
}

/// A symbol in a body. Nonterminals sort before terminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A symbol that productions rewrite.
    Nonterminal(Nonterminal),
    /// A symbol of the language's alphabet.
    Terminal(Terminal),
}

impl Symbol {
    /// The nonterminal, if it is one.
    #[inline]
    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Nonterminal(nonterminal) => Some(nonterminal),
            Self::Terminal(_) => None,
        }
    }

    /// The terminal, if it is one.
    #[inline]
    pub fn terminal(self) -> Option<Terminal> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Nonterminal(_) => None,
        }
    }
}

impl From<Nonterminal> for Symbol {
    #[inline]
    fn from(nonterminal: Nonterminal) -> Self {
        Self::Nonterminal(nonterminal)
    }
}

impl From<Terminal> for Symbol {
    #[inline]
    fn from(terminal: Terminal) -> Self {
        Self::Terminal(terminal)
    }
}

/// Why a nonterminal exists: what a caller needs to name it and to place its rules.
///
/// Every nonterminal mentioned here has a lower index than the one described.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// It came with the grammar.
    Given,
    /// A new start symbol above the old one: `S_0`.
    Start(Nonterminal),
    /// Stands for one terminal: `C_a`.
    Terminal(Terminal),
    /// A piece of a body of this head: `D_1`.
    Piece(Nonterminal),
    /// What follows a left recursion or a common prefix of this head: `E'`.
    Tail(Nonterminal),
    /// What is left of `goal` once its left corner has been read.
    Remainder {
        /// The nonterminal that is being derived.
        goal: Nonterminal,
        /// The left corner that has been read.
        corner: Symbol,
    },
    /// A precedence level of an expression rule.
    Level {
        /// The nonterminal whose rule was split into levels.
        of: Nonterminal,
        /// Whether it binds tighter than every infix operator, as a factor does.
        atom: bool,
    },
    /// A character class: each of its alternatives must be one terminal. An LR parser shifts that
    /// terminal in the class's place, and does not reduce it to the class.
    Class,
}

impl Origin {
    /// The nonterminal that it was made for, if it was made for one.
    pub fn owner(self) -> Option<Nonterminal> {
        match self {
            Self::Given | Self::Terminal(_) | Self::Class => None,
            Self::Start(of)
            | Self::Piece(of)
            | Self::Tail(of)
            | Self::Remainder { goal: of, .. }
            | Self::Level { of, .. } => Some(of),
        }
    }
}
