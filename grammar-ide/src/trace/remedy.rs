//! What would help a grammar that a parser does not fit. A table or a rewrite is tried before it is named.

use grammar_analysis::Budget;
use grammar_analysis::rewrite::Form;
use grammar_analysis::search::Verdict;
use grammar_analysis::tables::{LrKind, Tables};

use crate::document::Snapshot;
use crate::edit::Options;
use crate::page::{Sentence, sentence};
use crate::questions::tables::{Kind, Table};
use crate::questions::{ambiguity, ll1};
use crate::refusal::{Refusal, Remedy, TableRefusal};
use crate::rewrite::Rewrite;

/// For each thing that is tried.
const STEPS: u64 = 40_000_000;

/// `reason` is the conflict in the table of this `kind`.
pub(super) fn refusal(
    snapshot: &Snapshot,
    tables: &Tables,
    kind: Kind,
    mut reason: Sentence,
    budget: &mut Budget<'_>,
) -> Refusal {
    let mut stronger = || {
        budget
            .within(STEPS, |it| fitting_table(tables, it))
            .map(|it| Remedy::Trace(it.name()))
    };
    let rewrite = || fits_once_ll1(snapshot, kind).then_some(Remedy::Rewrite(Rewrite::Ll1.name()));
    let mut remedy = match kind {
        Kind::Ll1 => rewrite().or_else(stronger),
        _ => stronger().or_else(rewrite),
    };
    if remedy.is_none() {
        let answer = budget.within(STEPS, |it| ambiguity::search(snapshot, None, it));
        if matches!(answer, Verdict::Refuted(_)) {
            reason = sentence![
                reason,
                ". No table fits it, since ",
                ambiguity::reason(snapshot, &answer)
            ];
        }
        remedy = ll1::head_to_layer(snapshot).map(Remedy::Layer);
    }
    TableRefusal::DoesNotFit {
        class: kind.class(),
        reason: reason.to_string(),
        remedy,
    }
    .into()
}

/// The weakest LR table with a lookahead that has no conflict.
fn fitting_table(tables: &Tables, budget: &mut Budget<'_>) -> Option<Kind> {
    let lr = tables.lr(budget).ok()?;
    let kind = if lr.is_slr1(budget).ok()? {
        LrKind::Slr1
    } else if lr.lalr1_conflicts(1, budget).ok()?.is_empty() {
        LrKind::Lalr1
    } else {
        lr.is_lr1(budget).ok()?.then_some(LrKind::Lr1)?
    };
    Some(Kind::Lr(kind))
}

fn fits_once_ll1(snapshot: &Snapshot, kind: Kind) -> bool {
    tried(Rewrite::Ll1, snapshot).is_some_and(|text| {
        let result = Snapshot::read(&text, snapshot.tree.hints());
        // Every LL(1) grammar is LR(1), but not every one is in the weaker classes.
        kind == Kind::Ll1
            || Table::of(&result, kind, &mut Budget::steps(STEPS))
                .is_ok_and(|it| !it.has_conflict())
    })
}

pub(super) fn chomsky_form(snapshot: &Snapshot) -> Option<Remedy> {
    let rewrite = Rewrite::Form(Form::Cnf);
    tried(rewrite, snapshot).map(|_| Remedy::Rewrite(rewrite.name()))
}

/// No trace uses the weights, so they need not be kept.
fn tried(rewrite: Rewrite, snapshot: &Snapshot) -> Option<String> {
    let options = Options {
        drop_weights: true,
        ..Options::default()
    };
    Some(rewrite.run(snapshot, &options).ok()?.text)
}
