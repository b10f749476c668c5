//! Reports what [`crate::doubts`] found.

use crate::assists::{Action, settle_all};
use crate::diagnostics::Sink;
use crate::document::Snapshot;

/// Reports the doubts that belong to the sink's code, with the ways to settle them as fixes.
pub(crate) fn report_doubts(snapshot: &Snapshot, sink: &mut Sink<'_>) {
    let name = sink.code().name();
    for doubt in snapshot.doubts().iter().filter(|it| it.code() == name) {
        sink.report(doubt.span, |finding| {
            if let Some(symbol) = doubt.symbol {
                finding.about(symbol);
            }
            finding.mark_as_live();
            if doubt.is_slight {
                finding.soften();
            }
            finding.fixes(|| doubt.settlements(snapshot).into_iter().map(Action::from));
            finding.fixes(|| {
                doubt
                    .likelier_reading(snapshot)
                    .and_then(|_| settle_all(snapshot))
            });
            doubt.message(snapshot)
        });
    }
}
