//! "Convert notation": the whole file in each of the other three.

use std::borrow::Cow;

use grammar_syntax::{Notation, Span, is_compact_name};

use super::{Action, Kind};
use crate::document::Snapshot;
use crate::edit::Edit;
use crate::exchange::convert;

pub(super) fn offer(snapshot: &Snapshot, _selection: Span, actions: &mut Vec<Action>) {
    let validated = snapshot.read_whole();
    let has_ebnf = snapshot.model.has_helpers();
    for notation in Notation::ALL
        .into_iter()
        .filter(|&it| it != snapshot.tree.notation())
    {
        let mut title = format!("Convert notation to {notation}");
        if has_ebnf && matches!(notation, Notation::Compact | Notation::Spaced) {
            title += ", expanding EBNF";
        }
        if notation == Notation::Compact
            && !snapshot
                .heads()
                .all(|it| is_compact_name(&snapshot.name(it)))
        {
            title += ", shortening names";
        }
        let action = Action::new(title, move |snapshot| {
            let source = Cow::from(&snapshot.text);
            let edit = Edit::replace(
                Span::new(0, source.len()),
                convert(snapshot, notation)?.text,
            );
            Ok(edit.trimmed(&source).into_iter().collect())
        });
        actions.push(action.of_kind(Kind::Rewrite).unless(validated.clone()));
    }
}
