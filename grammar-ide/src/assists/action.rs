//! One action: a title, and what choosing it does.

use std::borrow::Cow;

use grammar_analysis::Grammar;
use grammar_analysis::rewrite as theory;
use grammar_syntax::Span;

use crate::document::Snapshot;
use crate::doubts::Settlement;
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
    /// Computes the edits once the action is chosen, from the snapshot that it was offered on.
    Deferred(Box<Work>),
    /// Changes nothing, and shows the work of a rewrite.
    ShowSteps {
        form: theory::Form,
        method: Option<theory::Method>,
    },
    Refused(Refusal),
}

/// What a rewrite does to the weights of a probabilistic grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// Every head that stays keeps all of its alternatives, so its weights still sum to 1.
    Keep,
    Drop,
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

    /// Changes productions, with every guarantee of [`edit::write`]. Any weights are dropped.
    pub fn rewrite(
        snapshot: &Snapshot,
        title: impl Into<String>,
        transform: impl Fn(&Grammar) -> Result<Grammar, theory::Refusal> + 'static,
    ) -> Self {
        Self::rewrite_with(
            snapshot,
            title.into(),
            Weights::Drop,
            move |snapshot, options| edit::rewrite_by(snapshot, options, &transform),
        )
    }

    /// In a weighted file the action removes all weights and says so in its title, unless
    /// `weights` is [`Weights::Keep`].
    pub fn rewrite_with(
        snapshot: &Snapshot,
        mut title: String,
        weights: Weights,
        run: impl Fn(&Snapshot, &Options) -> Result<Rewritten, Refusal> + 'static,
    ) -> Self {
        let drop_weights = weights == Weights::Drop && snapshot.is_weighted();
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
        Settlement::setting(snapshot, title, setting).into()
    }

    /// Makes the text a terminal.
    pub fn quote(snapshot: &Snapshot, span: Span) -> Option<Self> {
        Settlement::quote(snapshot, span).map(Self::from)
    }

    pub fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    pub fn last_resort(self) -> Self {
        self.of_kind(Kind::LastResort)
    }

    /// Refuses the action at once if its precondition failed, so that an editor can grey it out.
    pub fn unless(self, precondition: Result<(), Refusal>) -> Self {
        match precondition {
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

impl From<Settlement> for Action {
    fn from(settlement: Settlement) -> Self {
        let Settlement {
            title,
            edits,
            pins_notation,
        } = settlement;
        if !pins_notation {
            return Self::edits(title, edits);
        }
        Self::new(title, move |snapshot| {
            let mut edits = edits.clone();
            let text = edit::apply(&Cow::from(&snapshot.text), &edits);
            let pins = Expected::written_in(snapshot.style())
                .pins(&text)
                .unwrap_or_default();
            if !pins.is_empty() {
                Edit::at_top(snapshot, pins).put_first(&mut edits);
            }
            Ok(edits)
        })
    }
}
