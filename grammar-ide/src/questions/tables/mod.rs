//! A parser's table, whole: FIRST and FOLLOW, LL(1), or one of the LR tables with its item sets.

mod dot;
mod json;
mod names;
pub mod predictive;
mod print;
mod shift_reduce;

use grammar_analysis::Budget;
use grammar_analysis::tables::{LrKind, Tables};

pub(crate) use names::Names;
use predictive::Predictive;
pub(crate) use shift_reduce::ShiftReduce;

use crate::caveats;
use crate::document::Snapshot;
use crate::page::{self, Sentence, sentence};
use crate::refusal::{Refusal, TableRefusal};
use crate::wording::counted;

/// The budget for one table.
pub const STEPS: u64 = 500_000_000;
const MOST_BYTES: usize = 64 << 20;
/// The lookaheads, or the moves, that the sentence of a conflict names.
const MOST_LISTED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    FirstFollow,
    Ll1,
    Lr(LrKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Json,
    Dot,
}

pub struct Table<'a> {
    names: Names<'a>,
    kind: Kind,
    /// Whether the useful productions are in the class. FIRST and FOLLOW have none.
    fits: Option<bool>,
    summary: Sentence,
    conflicts: Vec<Conflict>,
    /// What it leaves aside, and how it shows what is not written as plain rules.
    remarks: Vec<Sentence>,
    contents: Contents,
}

enum Contents {
    Predictive(Predictive),
    ShiftReduce(Box<ShiftReduce>),
}

/// The cells of one row that hold the same moves. The row is a nonterminal's or a state's.
#[derive(serde::Serialize)]
pub(crate) struct Conflict {
    #[serde(serialize_with = "json::as_text")]
    pub text: Sentence,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonterminal: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<usize>,
    lookaheads: Vec<String>,
    from_merging: bool,
}

impl Kind {
    /// Each with its name in a command, and its name in prose.
    pub const ALL: [(Self, &'static str, &'static str); 6] = [
        (Self::FirstFollow, "first-follow", "FIRST and FOLLOW"),
        (Self::Ll1, "ll1", "LL(1)"),
        (Self::Lr(LrKind::Lr0), "lr0", "LR(0)"),
        (Self::Lr(LrKind::Slr1), "slr1", "SLR(1)"),
        (Self::Lr(LrKind::Lalr1), "lalr1", "LALR(1)"),
        (Self::Lr(LrKind::Lr1), "lr1", "LR(1)"),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        Some(Self::ALL.iter().find(|it| it.1 == name)?.0)
    }

    pub fn name(self) -> &'static str {
        Self::ALL
            .iter()
            .find(|it| it.0 == self)
            .map_or("", |it| it.1)
    }

    pub fn class(self) -> &'static str {
        Self::ALL
            .iter()
            .find(|it| it.0 == self)
            .map_or("", |it| it.2)
    }
}

impl Format {
    pub const ALL: [(Self, &'static str); 4] = [
        (Self::Text, "text"),
        (Self::Markdown, "markdown"),
        (Self::Json, "json"),
        (Self::Dot, "dot"),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        Some(Self::ALL.iter().find(|it| it.1 == name)?.0)
    }
}

impl<'a> Table<'a> {
    /// Refuses a file with a syntax error, since any verdict on it might be wrong.
    pub fn of(
        snapshot: &'a Snapshot,
        kind: Kind,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Refusal> {
        snapshot.read_whole()?;
        let names = Names::new(snapshot.expanded());
        let (contents, conflicts, fits) = match kind {
            Kind::FirstFollow => (
                Contents::Predictive(predictive::whole(&names, false)?),
                Vec::new(),
                None,
            ),
            Kind::Ll1 => {
                let table = predictive::whole(&names, true)?;
                let conflicts = table.conflicts();
                let fits = useful_tables(snapshot, budget)?
                    .is_ll1(budget)
                    .map_err(TableRefusal::Stopped)?;
                (Contents::Predictive(table), conflicts, Some(fits))
            }
            Kind::Lr(method) => {
                let table =
                    ShiftReduce::of(&names, &useful_tables(snapshot, budget)?, method, budget)?;
                let conflicts = table.conflicts(&names);
                let fits = conflicts.is_empty();
                (
                    Contents::ShiftReduce(table.with_items(&names)?.into()),
                    conflicts,
                    Some(fits),
                )
            }
        };
        let summary = match fits {
            Some(fits) => summary(snapshot, kind, &contents, &conflicts, fits),
            None => "FIRST holds only terminals; a nullable symbol derives ε as well.".into(),
        };
        let remarks = remarks(snapshot, kind);
        Ok(Self {
            names,
            kind,
            fits,
            summary,
            conflicts,
            remarks,
            contents,
        })
    }

    fn verdict(&self) -> Option<&'static str> {
        Some(match (self.names.expanded.opaque(), self.fits?) {
            (Some(_), _) => "undecided",
            (None, true) => "yes",
            (None, false) => "no",
        })
    }

    pub fn has_conflict(&self) -> bool {
        !self.conflicts.is_empty()
    }

    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Text => page::as_text(&print::blocks(self)),
            Format::Markdown => page::as_markdown(&print::blocks(self)),
            Format::Json => {
                serde_json::to_string(&self.json()).expect("its keys are strings") + "\n"
            }
            Format::Dot => dot::graph(self),
        }
    }
}

/// The tables of the useful productions. A grammar without a word has none.
pub(crate) fn useful_tables(
    snapshot: &Snapshot,
    budget: &mut Budget<'_>,
) -> Result<Tables, Refusal> {
    crate::edit::validate(snapshot)?;
    Ok(Tables::new(snapshot.expanded().grammar(), budget).map_err(TableRefusal::Stopped)?)
}

/// `fits` says whether the useful productions are in the class.
fn summary(
    snapshot: &Snapshot,
    kind: Kind,
    contents: &Contents,
    conflicts: &[Conflict],
    fits: bool,
) -> Sentence {
    let class = kind.class();
    let size = match contents {
        Contents::Predictive(it) => counted(it.rows.len(), "row"),
        Contents::ShiftReduce(it) => counted(it.table.states.len(), "state"),
    };
    let found = match conflicts.iter().map(|it| it.lookaheads.len()).sum() {
        0 => "no conflict".into(),
        cells => format!("{} with a conflict", counted(cells, "cell")),
    };
    let verdict = match snapshot.expanded().doubt() {
        Some(doubt) => sentence![
            format!(". For the language as it is meant, {class} is undecided: "),
            doubt
        ],
        None if !fits => format!(": the grammar is not {class}").into(),
        None if conflicts.is_empty() => format!(": the grammar is {class}").into(),
        None => {
            format!(". Only useless productions cause that: without them the grammar is {class}")
                .into()
        }
    };
    sentence![size, ", and ", found, verdict, "."]
}

fn remarks(snapshot: &Snapshot, kind: Kind) -> Vec<Sentence> {
    let is_lr = matches!(kind, Kind::Lr(_));
    let has_useless = || {
        snapshot
            .grammar()
            .productions()
            .any(|it| !snapshot.facts().is_useful(it))
    };
    let own = [
        (
            is_lr && has_useless(),
            "Useless productions are left aside.",
        ),
        (
            !is_lr
                && snapshot
                    .named()
                    .any(|it| !snapshot.facts().reachable.contains(it)),
            "Nothing follows an unreachable symbol.",
        ),
        (
            snapshot.model.has_helpers(),
            "Each EBNF construct is a nonterminal of its own, and a repetition recurses on the right.",
        ),
        (
            kind != Kind::FirstFollow && !snapshot.expanded().is_plain(),
            "Each terminal of the table is a token, or characters that the grammar does not tell apart.",
        ),
    ];
    let own = own.into_iter().filter(|it| it.0).map(|it| it.1.into());
    let caveats = if is_lr {
        caveats::of
    } else {
        caveats::of_all_rules
    };
    own.chain(caveats(snapshot)).collect()
}

/// Adds up about how many bytes a table takes, so that it is refused before it is written.
#[derive(Default)]
struct Size(usize);

impl Size {
    /// What a cell or a text costs beyond its characters.
    const OVERHEAD: usize = 8;

    fn add(&mut self, bytes: usize) -> Result<(), TableRefusal> {
        self.0 = self.0.saturating_add(bytes);
        match self.0 {
            ..=MOST_BYTES => Ok(()),
            _ => Err(TableRefusal::TooLarge { limit: MOST_BYTES }),
        }
    }

    fn add_texts<'t>(
        &mut self,
        texts: impl IntoIterator<Item = &'t String>,
    ) -> Result<(), TableRefusal> {
        self.add_grid(1, texts)
    }

    fn add_grid<'t>(
        &mut self,
        rows: usize,
        headings: impl IntoIterator<Item = &'t String>,
    ) -> Result<(), TableRefusal> {
        let width: usize = headings
            .into_iter()
            .map(|it| it.len() + Self::OVERHEAD)
            .sum();
        self.add(rows.saturating_mul(width))
    }
}
