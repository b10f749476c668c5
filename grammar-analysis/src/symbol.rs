//! Dense indices for the parts of a grammar. Names are the caller's business.

macro_rules! dense_index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

dense_index! {
    /// Keeps its index through every rewrite, even when it loses all its rules.
    Nonterminal
}
dense_index! {
    /// Keeps its index through every rewrite.
    Terminal
}
dense_index! {
    /// A production's place in one grammar; a rewrite numbers them anew.
    ProductionId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Nonterminal(Nonterminal),
    Terminal(Terminal),
}

impl Symbol {
    #[inline]
    pub fn nonterminal(self) -> Option<Nonterminal> {
        match self {
            Self::Nonterminal(nonterminal) => Some(nonterminal),
            Self::Terminal(_) => None,
        }
    }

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
    Remainder { goal: Nonterminal, corner: Symbol },
    /// A precedence level below `of`; `atom` marks the tightest, the factor.
    Level { of: Nonterminal, atom: bool },
}

impl Origin {
    /// The nonterminal that it was made for, if it was made for one.
    pub fn owner(self) -> Option<Nonterminal> {
        match self {
            Self::Given | Self::Terminal(_) => None,
            Self::Start(of)
            | Self::Piece(of)
            | Self::Tail(of)
            | Self::Remainder { goal: of, .. }
            | Self::Level { of, .. } => Some(of),
        }
    }
}
