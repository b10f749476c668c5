//! Counted repetition, and the other operators that a [`NodeKind`](crate::NodeKind) cannot tell.

use crate::{Name, Repeat};

/// What a node does, where its kind only comes close. See [`Tree::operator`](crate::Tree::operator).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// `x{2,3}`. The node is a [`Repeat::Star`].
    Count(Count),
    /// `A - B`, with its text as a name. The node is a round group of `A` and `B`.
    Difference(Name),
}

/// How often an item is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Count {
    /// At least this often.
    pub min: u32,
    /// At most this often, which is never less than `min`.
    pub max: Option<u32>,
}

impl Count {
    /// Any number of times.
    pub const ANY: Self = Self { min: 0, max: None };

    /// None if `max` is less than `min`.
    pub fn new(min: u32, max: Option<u32>) -> Option<Self> {
        max.is_none_or(|max| min <= max)
            .then_some(Self { min, max })
    }

    /// `{2,3}`, `{2}`, `2*3`, `*` or `2`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let text = text.trim_matches(['{', '}']);
        let (min, max) = text.split_once([',', '*']).unwrap_or((text, text));
        let number = |text: &str| match text.trim() {
            "" => Some(None),
            digits => digits.parse().ok().map(Some),
        };
        Self::new(number(min)?.unwrap_or(0), number(max)?)
    }

    /// The mark that says the same, if one does.
    pub fn as_repeat(self) -> Option<Repeat> {
        match (self.min, self.max) {
            (0, Some(1)) => Some(Repeat::Optional),
            (0, None) => Some(Repeat::Star),
            (1, None) => Some(Repeat::Plus),
            _ => None,
        }
    }
}

impl From<Repeat> for Count {
    fn from(repeat: Repeat) -> Self {
        Self {
            min: (repeat == Repeat::Plus).into(),
            max: (repeat == Repeat::Optional).then_some(1),
        }
    }
}
