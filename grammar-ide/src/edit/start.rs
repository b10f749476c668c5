//! Writes a start symbol that the caller chose into the file.

use std::borrow::Cow;

use super::{Edit, apply};
use crate::document::Snapshot;

/// The file with a setting for the start symbol in its hints, read without that hint.
/// `None` if there is no such hint.
pub fn state_start(snapshot: &Snapshot) -> Option<Snapshot> {
    let mut hints = snapshot.tree.hints().clone();
    hints.start.take()?;
    let source = Cow::from(&snapshot.text);
    let own = Snapshot::read(&source, &hints);
    let start = snapshot.written_name(snapshot.grammar().start())?;
    // The first head needs no setting, unless that would leave open whether it is meant.
    let is_clear = own.open_doubts().len() <= snapshot.open_doubts().len();
    if is_clear && own.written_name(own.grammar().start()) == Some(start) {
        return Some(own);
    }
    let name = own.style().nonterminal(start);
    let edit = match own.start_setting() {
        Some(setting) => Edit::replace(setting.value_span, name),
        None => Edit::first_line(&own, &own.style().start_line(&name)),
    };
    let stated = Snapshot::read(&apply(&source, &[edit]), &hints);
    (stated.grammar() == snapshot.grammar()).then_some(stated)
}
