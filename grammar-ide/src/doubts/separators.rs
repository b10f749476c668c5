//! A bare terminal that may be meant to separate alternatives.

use grammar_analysis::{Symbol, Terminal};

use super::terminals::{bare_terminals, name_of, occurrences, shown};
use super::{DOUBTFUL_READING, Doubt, Kind, Settlement};
use crate::document::Snapshot;
use crate::text_edit::Edit;

/// What a PDF or a word processor gives for `|`.
const FALSE_BARS: [char; 5] = ['∣', '│', '｜', '¦', 'ǀ'];

static NOT_A_BAR: Kind = Kind {
    code: DOUBTFUL_READING,
    message: |snapshot, doubt| {
        let shown = shown(snapshot, doubt);
        format!("`{shown}` is read as a terminal; only `|` separates alternatives")
    },
    settlements: |snapshot, doubt| {
        let name = name_of(snapshot, doubt);
        let bar = if name == "/" {
            "|".into()
        } else {
            name.replace(FALSE_BARS, "|")
        };
        let spans = doubt
            .symbol
            .iter()
            .flat_map(|&it| occurrences(snapshot, it));
        let edits = spans.map(|span| Edit::replace(span, &bar)).collect();
        vec![
            Settlement::edits(format!("Write each `{name}` as `{bar}`"), edits),
            Settlement::keep_terminal(snapshot, &name),
        ]
    },
};

pub(super) fn find(snapshot: &Snapshot, doubts: &mut Vec<Doubt>) {
    let is_false_bar = |name: &str| !name.is_ascii() && name.contains(FALSE_BARS);
    let doubt = |it: Terminal| NOT_A_BAR.about(it, snapshot.model.first_span(it));
    // Where terminals are quoted, every bare mark is a doubt already.
    if !snapshot.tree.dialect().quotes_terminals() {
        doubts.extend(bare_terminals(snapshot, is_false_bar).map(doubt));
    }
    doubts.extend(separating_slash(snapshot).map(doubt));
}

/// `S -> aA / bB`, in a file that has neither a bar nor arithmetic.
fn separating_slash(snapshot: &Snapshot) -> Option<Terminal> {
    let tree = &snapshot.tree;
    snapshot.symbol_named("/").and_then(Symbol::terminal)?;
    let has_bar = tree.rules().len() != tree.all_alternatives().len();
    let has_arithmetic = ["+", "-", "*", "<"]
        .iter()
        .any(|it| snapshot.symbol_named(it).is_some());
    if has_bar || has_arithmetic {
        return None;
    }
    bare_terminals(snapshot, |name| name == "/").next()
}
