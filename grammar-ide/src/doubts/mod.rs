//! Text that its author may have meant another way than it was read.
//!
//! Finding doubts builds no text: a [`Doubt`] is a span and a [`Kind`], whose functions give the
//! message and the ways to settle it on demand. To add a family of doubts, write a file with its
//! kinds and a `find` function, and list that in [`FAMILIES`]. What it finds must show a [sign](signs).

mod bars;
mod ebnf;
mod parser_notes;
mod quotes;
mod remarks;
mod settlement;
mod shape;
mod signs;
mod start_symbol;
mod symbols;
mod terminals;

use std::sync::OnceLock;

use grammar_analysis::Symbol;
use grammar_syntax::Span;
use rustc_hash::FxHashMap;

pub(crate) use remarks::head_labels::delete_head_labels;
pub use settlement::Settlement;
pub(crate) use signs::Signs;
pub(crate) use symbols::epsilon::{is_garbled_epsilon, is_rare_epsilon};

use crate::allow::Allowed;
use crate::document::Snapshot;

/// Each adds its doubts, and may look at those of the families before it.
const FAMILIES: &[fn(&Snapshot, &mut Vec<Doubt>)] = &[
    symbols::epsilon::find,
    parser_notes::find,
    symbols::lookalikes::find,
    ebnf::bare_brackets::find,
    symbols::bare_words::find_lost_brackets,
    remarks::prose::find,
    symbols::names::find,
    quotes::quote_marks::find,
    quotes::quoted::find,
    ebnf::ranges::find,
    bars::terminal_bars::find,
    ebnf::weights::find,
    quotes::escapes::find,
    remarks::comments::find,
    bars::separators::find,
    symbols::glued_symbols::find,
    symbols::split_words::find,
    ebnf::parentheses::find,
    quotes::unquoted::find,
    ebnf::classes::find,
    bars::double_bars::find,
    bars::torn_choices::find,
    ebnf::legend::find,
    remarks::labels::find,
    remarks::head_labels::find,
    bars::head_lines::find,
    symbols::prose_names::find,
    remarks::asides::find,
    bars::lists::find,
    quotes::backticks::find,
    quotes::slashes::find,
    quotes::escapes::find_escaped_operators,
    ebnf::marks::find,
    ebnf::grouping_brackets::find,
    bars::empty_alternatives::find,
    bars::lost_bars::find,
    symbols::own_head::find,
    remarks::margins::find,
    remarks::hidden_rules::find,
    symbols::bare_words::find,
    symbols::odd_terminals::find,
    symbols::unpaired_brackets::find,
    start_symbol::find,
];

pub const DOUBTFUL_READING: &str = "doubtful-reading";
pub const POSSIBLE_EPSILON: &str = "possible-epsilon";
/// The code of the one doubt that is about the start symbol, and not about a piece of text.
pub const UNREACHABLE: &str = "unreachable";

#[derive(Clone, Copy)]
pub struct Doubt {
    pub span: Span,
    /// The symbol that is in doubt wherever it is written, if the doubt is about one.
    pub symbol: Option<Symbol>,
    /// It is only a hint: the reading is very likely right, or the other one would only rename a terminal.
    pub is_slight: bool,
    kind: &'static Kind,
}

struct Kind {
    /// The diagnostic code that reports it, and that `allow=` takes.
    code: &'static str,
    message: fn(&Snapshot, &Doubt) -> String,
    settlements: fn(&Snapshot, &Doubt) -> Vec<Settlement>,
}

impl Kind {
    fn at(&'static self, span: Span) -> Doubt {
        Doubt {
            span,
            symbol: None,
            is_slight: false,
            kind: self,
        }
    }

    fn about(&'static self, symbol: impl Into<Symbol>, span: Span) -> Doubt {
        Doubt {
            symbol: Some(symbol.into()),
            ..self.at(span)
        }
    }
}

impl Doubt {
    /// The name of the diagnostic code that reports it.
    pub fn code(&self) -> &'static str {
        self.kind.code
    }

    /// The likeliest settlement, unless only the user may take it.
    pub(crate) fn likelier_reading(&self, snapshot: &Snapshot) -> Option<Settlement> {
        self.settlements(snapshot)
            .into_iter()
            .next()
            .filter(|it| !it.needs_consent)
    }

    fn slight_if(self, is_slight: bool) -> Self {
        Self { is_slight, ..self }
    }

    /// One way of settling serves both.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        std::ptr::eq(self.kind, other.kind)
    }

    /// How the text was read, and what else it may mean.
    pub fn message(&self, snapshot: &Snapshot) -> String {
        (self.kind.message)(snapshot, self)
    }

    /// The likeliest first.
    pub fn settlements(&self, snapshot: &Snapshot) -> Vec<Settlement> {
        (self.kind.settlements)(snapshot, self)
    }
}

/// Adds a doubt that explains all others within its span, in place of those.
fn supersede(doubts: &mut Vec<Doubt>, doubt: Doubt) {
    doubts.retain(|it| !doubt.span.contains(it.span));
    doubts.push(doubt);
}

/// Adds a doubt, unless an earlier one has part of its text.
fn add_if_new(doubts: &mut Vec<Doubt>, doubt: Doubt) {
    let overlaps = |it: &Doubt| it.span.start < doubt.span.end && doubt.span.start < it.span.end;
    if !doubts.iter().any(overlaps) {
        doubts.push(doubt);
    }
}

#[derive(Default)]
struct Found {
    all: OnceLock<Vec<Doubt>>,
    open: OnceLock<Vec<Doubt>>,
}

impl Snapshot {
    /// Family by family, whether or not the file silences them.
    pub fn doubts(&self) -> &[Doubt] {
        self.memo.get::<Found>().all.get_or_init(|| {
            let mut doubts = Vec::new();
            if self.read_at_all().is_ok() {
                FAMILIES.iter().for_each(|find| find(self, &mut doubts));
            }
            debug_assert!(
                doubts.is_empty() || signs::are_present(self),
                "doubts/signs.rs lacks a sign for this, so an edit would hide it: {}",
                doubts[0].message(self)
            );
            doubts
        })
    }

    /// Those that no `allow=` or `allow-file=` in the file silences, in the order of the text.
    pub(crate) fn unsettled(&self) -> Vec<Doubt> {
        let mut by_code = FxHashMap::default();
        let mut unsettled = self.doubts().to_vec();
        unsettled.retain(|doubt| {
            let allowed = by_code
                .entry(doubt.code())
                .or_insert_with(|| Allowed::with_project(self, doubt.code()));
            !allowed.covers(doubt.span)
        });
        unsettled.sort_by_key(|doubt| doubt.span.start);
        unsettled
    }

    /// The same without the slight ones: what stands in the way of a rewrite, and what a verdict names.
    pub fn open_doubts(&self) -> &[Doubt] {
        self.memo.get::<Found>().open.get_or_init(|| {
            let mut open = self.unsettled();
            open.retain(|it| !it.is_slight);
            open
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::document::Snapshot;

    #[test]
    fn a_doubt_is_open_unless_the_file_allows_it() {
        let rules = "S -> aT | id\nT -> (T) | id\n";
        for (setting, open) in [
            ("", 2),
            ("# cfg: allow=doubtful-reading\n", 1),
            ("# cfg: allow-file=doubtful-reading\n", 0),
            ("# cfg: allow-file=possible-epsilon\n", 2),
        ] {
            let snapshot = Snapshot::new(&format!("{setting}{rules}"), None);
            assert_eq!(snapshot.doubts().len(), 2, "{setting}");
            assert_eq!(snapshot.open_doubts().len(), open, "{setting}");
        }
    }
}
