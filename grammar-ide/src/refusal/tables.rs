//! Why there is no table, no run of its parser, or no LL(1) grammar.

use grammar_analysis::Stop;

use super::Refusal;
use crate::wording::thousands;

/// A `class` is `LL(1)` or the like, and a `reason` is a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TableRefusal {
    SetsTooLarge,
    TooManyStates {
        class: &'static str,
        limit: usize,
    },
    TooLarge {
        limit: usize,
    },
    Stopped(Stop),
    /// The grammar is not in the class or the form that the parser needs.
    DoesNotFit {
        class: &'static str,
        reason: String,
        remedy: Option<Remedy>,
    },
    TooManyMoves {
        limit: usize,
    },
    WordTooLong {
        limit: usize,
    },
    /// The rewrite to LL(1) did not get there.
    NotLl1 {
        reason: String,
        remedy: Option<Remedy>,
    },
}

/// What may get the user further.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// The rewrite with this name.
    Rewrite(&'static str),
    /// The trace with this name.
    Trace(&'static str),
    /// Layering this head by precedence.
    Layer(String),
}

impl TableRefusal {
    pub(super) fn cause(&self) -> String {
        match self {
            Self::SetsTooLarge => "the FIRST and FOLLOW sets are too large to hold".into(),
            Self::TooManyStates { class, limit } => {
                format!(
                    "the {class} table has more than {} states, which is the limit",
                    thousands(*limit)
                )
            }
            Self::TooLarge { limit } => {
                format!("the table would be over the limit of {} MiB", limit >> 20)
            }
            Self::Stopped(stop) => format!("the table could not be built: {stop}"),
            Self::DoesNotFit {
                class,
                reason,
                remedy,
            } => format!(
                "the grammar is not {class}: {reason}{}",
                advice(remedy.as_ref())
            ),
            Self::TooManyMoves { limit } => {
                format!(
                    "the run has more than {} moves, which is the limit",
                    thousands(*limit)
                )
            }
            Self::WordTooLong { limit } => {
                format!("the triangle is drawn for words of up to {limit} terminals")
            }
            Self::NotLl1 { reason, remedy } => format!("{reason}{}", advice(remedy.as_ref())),
        }
    }
}

/// A sentence to follow the cause.
fn advice(remedy: Option<&Remedy>) -> String {
    match remedy {
        Some(Remedy::Rewrite(name)) => format!(". The rewrite `{name}` makes it so"),
        Some(Remedy::Trace(name)) => format!(". The trace `{name}` fits it as it is"),
        Some(Remedy::Layer(head)) => {
            format!(". Layering {head} by precedence, a code action, may help")
        }
        None => String::new(),
    }
}

impl From<TableRefusal> for Refusal {
    fn from(refusal: TableRefusal) -> Self {
        Self::Table(refusal)
    }
}
