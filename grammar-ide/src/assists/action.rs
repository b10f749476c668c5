//! One action: a title, and what choosing it does.

use std::borrow::Cow;

use grammar_analysis::Grammar;
use grammar_analysis::rewrite as theory;
use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::edit::Options;
use crate::edit::Rewritten;
use crate::edit::read_back::Expected;
use crate::edit::{self, Edit};
use crate::refusal::Refusal;

pub struct Action {
    pub title: String,
    pub kind: Kind,
    pub effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Fix,
    /// A fix that is listed after the others and never preferred.
    LastResort,
    Inline,
    Extract,
    Rewrite,
}

pub enum Effect {
    Edits(Vec<Edit>),
    /// Takes the snapshot that the action was offered on.
    Deferred(Box<Work>),
    /// Changes nothing, and shows the work of a rewrite.
    ShowSteps {
        form: theory::Form,
        method: Option<theory::Method>,
    },
    Refused(Refusal),
}

type Work = dyn Fn(&Snapshot) -> Result<Vec<Edit>, Refusal>;

impl Action {
    pub fn new(
        title: impl Into<String>,
        edits: impl Fn(&Snapshot) -> Result<Vec<Edit>, Refusal> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            kind: Kind::Fix,
            effect: Effect::Deferred(Box::new(edits)),
        }
    }

    pub fn edits(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self {
            title: title.into(),
            kind: Kind::Fix,
            effect: Effect::Edits(edits),
        }
    }

    pub fn edit(title: impl Into<String>, edit: Edit) -> Self {
        Self::edits(title, vec![edit])
    }

    /// Changes productions, with every guarantee of [`rewrite`]. It drops the weights, and says so.
    pub fn rewrite(
        snapshot: &Snapshot,
        title: impl Into<String>,
        transform: impl Fn(&Grammar) -> Result<Grammar, theory::Refusal> + 'static,
    ) -> Self {
        Self::rewrite_with(snapshot, title.into(), false, move |snapshot, options| {
            edit::rewrite_by(snapshot, options, &transform)
        })
    }

    /// In a weighted file it drops the weights, and its title says so. A rewrite that only
    /// deletes whole heads leaves the other weights right, and sets `keeps_weights`.
    pub fn rewrite_with(
        snapshot: &Snapshot,
        mut title: String,
        keeps_weights: bool,
        run: impl Fn(&Snapshot, &Options) -> Result<Rewritten, Refusal> + 'static,
    ) -> Self {
        let drop_weights = !keeps_weights && snapshot.is_weighted();
        if drop_weights {
            title += ", dropping the weights";
        }
        let options = Options {
            drop_weights,
            ..Options::default()
        };
        Self::new(title, move |snapshot| Ok(run(snapshot, &options)?.edits))
            .unless(edit::validate(snapshot))
    }

    /// Adds `# cfg: SETTING` at the top of the file.
    pub fn setting(snapshot: &Snapshot, title: impl Into<String>, setting: &str) -> Self {
        Self::edit(
            title,
            Edit::first_line(snapshot, &format!("# cfg: {setting}")),
        )
    }

    /// Makes the text a terminal.
    pub fn quote(snapshot: &Snapshot, span: Span) -> Option<Self> {
        let quoted = snapshot.style().quoted(&snapshot.slice(span))?;
        Some(Self::new(
            format!("Write {quoted} as a terminal"),
            move |snapshot| {
                let mut edits = vec![Edit::replace(span, &quoted)];
                // The first quotes of a file could make it read as NLTK's notation.
                let text = edit::apply(&Cow::from(&snapshot.text), &edits);
                let pins = Expected::written_in(snapshot.style())
                    .pins(&text)
                    .unwrap_or_default();
                if !pins.is_empty() {
                    Edit::at_top(snapshot, pins).put_first(&mut edits);
                }
                Ok(edits)
            },
        ))
    }

    pub fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    pub fn last_resort(self) -> Self {
        self.of_kind(Kind::LastResort)
    }

    /// Marks it as refused, if it is known beforehand that it would be.
    pub fn unless(self, validated: Result<(), Refusal>) -> Self {
        match validated {
            Ok(()) => self,
            Err(reason) => Self {
                effect: Effect::Refused(reason),
                ..self
            },
        }
    }

    pub fn resolve(&self, snapshot: &Snapshot) -> Result<Vec<Edit>, Refusal> {
        match &self.effect {
            Effect::Edits(edits) => Ok(edits.clone()),
            Effect::Deferred(edits) => edits(snapshot),
            Effect::ShowSteps { .. } => Ok(Vec::new()),
            Effect::Refused(reason) => Err(reason.clone()),
        }
    }
}
