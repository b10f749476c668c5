//! What the commands that answer a question share in printing it.

use grammar_ide::caveats;
use grammar_ide::document::Snapshot;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
}

/// What the answer rests on, for the field `caveats`.
pub(super) fn caveats(snapshot: &Snapshot) -> Vec<String> {
    Vec::from_iter(caveats::of(snapshot).iter().map(ToString::to_string))
}
