//! Released items that have been renamed or superseded.

use crate::{Dialect, Key, Name, Names, Tree, UnreadName};

/// The former name of [`Dialect`].
#[deprecated = "use `Dialect`"]
pub type Reading = Dialect;

/// The former name of [`Name`].
#[deprecated = "use `Name`"]
pub type Word = Name;

/// The former name of [`Names`].
#[deprecated = "use `Names`"]
pub type Words = Names;

/// The former name of [`UnreadName`].
#[deprecated = "use `UnreadName`"]
pub type UnreadWord = UnreadName;

impl Names {
    /// The former name of [`Self::text`].
    #[deprecated = "use `text`"]
    pub fn name(&self, name: Name) -> &str {
        self.text(name)
    }
}

impl Tree {
    /// The former name of [`Self::dialect`].
    #[deprecated = "use `dialect`"]
    pub fn reading(&self) -> &Dialect {
        self.dialect()
    }

    /// The former name of [`Self::names`].
    #[deprecated = "use `names`"]
    pub fn words(&self) -> &Names {
        self.names()
    }

    /// The former name of [`Self::unread_names`].
    #[deprecated = "use `unread_names`"]
    pub fn unread_words(&self) -> &[UnreadName] {
        self.unread_names()
    }
}

impl Key {
    /// The settings of the first release.
    #[deprecated = "use `Key::all`, which has every setting"]
    pub const ALL: [Self; 13] = [
        Self::Notation,
        Self::Epsilon,
        Self::Start,
        Self::Terminals,
        Self::Nonterminals,
        Self::Terminator,
        Self::Ebnf,
        Self::Escapes,
        Self::Allow,
        Self::AllowFile,
        Self::Expect,
        Self::Accept,
        Self::Reject,
    ];
}
