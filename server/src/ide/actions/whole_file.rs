//! The rewrites of the whole file, offered wherever the cursor is.

use grammar_analysis::rewrite::Form;
use grammar_syntax::Span;

use super::{Action, Kind};
use crate::ide::Snapshot;
use crate::ide::rewrite::{self, Options, Rewrite};

pub(super) fn offer(snapshot: &Snapshot, _selection: Span, actions: &mut Vec<Action>) {
    let admitted = rewrite::admit(snapshot);
    let is_weighted = snapshot
        .tree
        .all_alternatives()
        .iter()
        .any(|alternative| alternative.weight.is_some());
    for (rewrite, title) in
        Rewrite::all().filter_map(|rewrite| Some((rewrite, rewrite.offer(snapshot)?)))
    {
        // Whole heads go with their weights; any other rewrite may have to change some.
        let drop_weights = is_weighted && rewrite != Rewrite::Form(Form::RemoveUnreachable);
        let title = if drop_weights {
            format!("{title}, dropping the weights")
        } else {
            title
        };
        let options = Options {
            drop_weights,
            ..Options::default()
        };
        actions.push(
            Action::new(title, move |snapshot| {
                Ok(rewrite.run(snapshot, &options)?.edits)
            })
            .of_kind(Kind::Rewrite)
            .unless(admitted.clone()),
        );
    }
}
