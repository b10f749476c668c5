//! Turns a rewritten grammar into edits of the user's text. Every rewrite and
//! every fix that changes productions goes through [`write`].
//!
//! The new text is read back before anyone sees it, and must give the grammar
//! that was computed and every comment; otherwise the rewrite refuses.

mod forms;
mod layout;
mod naming;
mod placement;
mod read_back;
mod rule_text;
mod target;

use std::borrow::Cow;

use grammar_analysis::Grammar;
use grammar_analysis::rewrite as theory;

pub use forms::Rewrite;
pub use layout::{join_rules, split_rules};
pub use target::Target;

use super::Snapshot;
use super::edit::Edit;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub theory: theory::Options,
    pub drop_weights: bool,
    /// No EBNF is left, even in rules that need not change.
    pub expand_ebnf: bool,
    /// The index of an alternative that goes although its production stays.
    pub duplicate: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Rewritten {
    /// None if the file is already in that form.
    pub edits: Vec<Edit>,
    pub text: String,
}

/// A clause that says why nothing was changed.
pub type Refusal = String;

/// Why no rewrite can touch this file, if none can.
pub fn admit(snapshot: &Snapshot) -> Result<(), Refusal> {
    snapshot.read_whole()?;
    if snapshot.facts().language_is_empty() {
        let start = snapshot.show(snapshot.grammar().start());
        return Err(format!("the language is empty: `{start}` derives no word"));
    }
    Ok(())
}

/// With what the user can do about it.
pub fn reason(refusal: theory::Refusal) -> Refusal {
    use theory::Refusal::{TooCostly, TooLarge, TooLong};
    match refusal {
        TooLarge { .. } | TooLong { .. } | TooCostly => {
            format!("{refusal} (`cfg-lsp rewrite --max-productions` raises it)")
        }
        _ => refusal.to_string(),
    }
}

/// Rewrites the file with a function from grammar to grammar.
pub fn by(
    snapshot: &Snapshot,
    options: &Options,
    transform: impl FnOnce(&Grammar) -> Result<Grammar, theory::Refusal>,
) -> Result<Rewritten, Refusal> {
    admit(snapshot)?;
    let result = transform(snapshot.grammar()).map_err(reason)?;
    write(snapshot, &result, options)
}

/// Edits the file so that it reads as `result`, which keeps the snapshot's symbols.
pub fn write(
    snapshot: &Snapshot,
    result: &Grammar,
    options: &Options,
) -> Result<Rewritten, Refusal> {
    snapshot.read_whole()?;
    let source = Cow::from(&snapshot.text);
    let target = Target::new(snapshot, &source, result, options);
    read_back::admit_length(target.least_length())?;
    let edits = placement::edits(&target)?;
    if edits.is_empty() {
        return Ok(Rewritten {
            edits,
            text: source.into_owned(),
        });
    }
    read_back::confirm(&target, edits)
}
