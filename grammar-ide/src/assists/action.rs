//! One action: a title, and what choosing it does.

use std::borrow::Cow;
use std::rc::Rc;

use grammar_analysis::Grammar;
use grammar_analysis::rewrite as theory;
use grammar_syntax::Span;

use super::Guess;
use crate::document::Snapshot;
use crate::doubts::Settlement;
use crate::edit::Options;
use crate::edit::Rewritten;
use crate::edit::read_back::Expected;
use crate::edit::{self, Edit};
use crate::guard::{self, Basis};
use crate::refusal::Refusal;

pub struct Action {
    pub title: String,
    pub kind: Kind,
    pub effect: Effect,
    basis: Basis,
    /// Gives the same edits with their reasons, if each is a guess.
    guess: Option<fn(&Snapshot) -> Vec<Guess>>,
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
    /// Turns the diagnostic codes with these names off in the project file.
    AllowInProject(&'static [&'static str]),
    Refused(Refusal),
}

/// What a rewrite does to the weights of a probabilistic grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// Every head that stays keeps all of its alternatives, so no weight changes.
    Untouched,
    /// Every word keeps its probability.
    Exact,
    /// The same, unless dead alternatives are deleted: then the words keep their ratios.
    Ratios,
    /// No weights could keep the words' probabilities.
    Drop,
}

type Work = dyn Fn(&Snapshot) -> Result<Vec<Edit>, Refusal>;

impl Action {
    /// Edits that are worked out from the rules of the heads that they change, once the action is chosen.
    pub fn new(
        title: impl Into<String>,
        edits: impl Fn(&Snapshot) -> Result<Vec<Edit>, Refusal> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            kind: Kind::Fix,
            effect: Effect::Deferred(Box::new(edits)),
            basis: Basis::Rules,
            guess: None,
        }
    }

    /// Edits that depend only on the characters that they replace.
    pub fn edits(title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self {
            title: title.into(),
            kind: Kind::Fix,
            effect: Effect::Edits(edits),
            basis: Basis::Characters,
            guess: None,
        }
    }

    pub fn edit(title: impl Into<String>, edit: Edit) -> Self {
        Self::edits(title, vec![edit])
    }

    /// Edits that an editor should show before it makes them.
    pub(super) fn guessing(title: &str, guess: fn(&Snapshot) -> Vec<Guess>) -> Self {
        let edits =
            move |snapshot: &Snapshot| Ok(guess(snapshot).into_iter().map(|it| it.edit).collect());
        Self {
            guess: Some(guess),
            ..Self::new(title, edits)
        }
    }

    /// None unless the edits are guesses.
    pub fn guesses(&self, snapshot: &Snapshot) -> Option<Vec<Guess>> {
        Some(self.guess?(snapshot))
    }

    /// Changes productions, with every guarantee of [`edit::write`].
    pub fn rewrite(
        snapshot: &Snapshot,
        title: impl Into<String>,
        transform: impl Fn(&Grammar) -> Result<Grammar, theory::Refusal> + 'static,
    ) -> Self {
        Self::rewrite_with(
            snapshot,
            title.into(),
            Weights::Ratios,
            move |_, grammar| transform(grammar),
        )
    }

    /// The same for a function that never deletes an alternative for being dead.
    pub fn refactoring(
        snapshot: &Snapshot,
        title: String,
        transform: impl Fn(&Grammar) -> Result<Grammar, theory::Refusal> + 'static,
    ) -> Self {
        Self::rewrite_with(snapshot, title, Weights::Exact, move |_, grammar| {
            transform(grammar)
        })
    }

    /// The same for a function that needs the names of the symbols, or treats weights otherwise.
    pub fn rewrite_with(
        snapshot: &Snapshot,
        title: String,
        weights: Weights,
        transform: impl Fn(&Snapshot, &Grammar) -> Result<Grammar, theory::Refusal> + 'static,
    ) -> Self {
        let transform = Rc::new(transform);
        let basis = Basis::Grammar(transform.clone());
        let action = Self::rewriting(snapshot, title, weights, move |snapshot, options| {
            edit::rewrite_by(snapshot, options, |grammar| transform(snapshot, grammar))
        });
        action.based_on(basis)
    }

    /// An action has only its title to say that the words' probabilities will not stay as they are.
    pub(super) fn rewriting(
        snapshot: &Snapshot,
        mut title: String,
        weights: Weights,
        run: impl Fn(&Snapshot, &Options) -> Result<Rewritten, Refusal> + 'static,
    ) -> Self {
        let drop_weights = match weights {
            Weights::Untouched => false,
            Weights::Exact | Weights::Ratios => {
                snapshot.is_weighted() && snapshot.weighted_grammar().is_none()
            }
            Weights::Drop => snapshot.is_weighted(),
        };
        let has_dead_symbols =
            snapshot.facts().generating.members().len() < snapshot.grammar().nonterminal_count();
        let may_rescale =
            weights == Weights::Ratios && has_dead_symbols && snapshot.is_probabilistic();
        if drop_weights {
            title += ", dropping the weights";
        } else if may_rescale {
            title += ", keeping the words' ratios";
        }
        let options = Options {
            drop_weights,
            never_rescale: !may_rescale,
            ..Options::default()
        };
        Self::new(title, move |snapshot| Ok(run(snapshot, &options)?.edits))
            .unless(edit::validate(snapshot))
    }

    pub(super) fn show_steps(
        title: String,
        form: theory::Form,
        method: Option<theory::Method>,
    ) -> Self {
        Self {
            effect: Effect::ShowSteps { form, method },
            ..Self::edits(title, Vec::new())
        }
    }

    /// Adds `# cfg: SETTING` at the top of the file.
    pub fn setting(snapshot: &Snapshot, title: impl Into<String>, setting: &str) -> Self {
        Settlement::setting(snapshot, title, setting).into()
    }

    /// Makes the text a terminal.
    pub fn quote(snapshot: &Snapshot, span: Span) -> Option<Self> {
        Settlement::quote(snapshot, span).map(Self::from)
    }

    /// Says what the edits depend on, and so which doubts stand in their way.
    pub(crate) fn based_on(self, basis: Basis) -> Self {
        Self { basis, ..self }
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

    /// The edits to make. Refused if they depend on an open doubt.
    pub fn resolve(&self, snapshot: &Snapshot) -> Result<Vec<Edit>, Refusal> {
        let edits = match &self.effect {
            Effect::Edits(edits) => edits.clone(),
            Effect::Deferred(edits) => edits(snapshot)?,
            Effect::ShowSteps { .. } | Effect::AllowInProject(_) => Vec::new(),
            Effect::Refused(reason) => return Err(reason.clone()),
        };
        guard::check(snapshot, &edits, &self.basis)?;
        Ok(edits)
    }
}

impl From<Settlement> for Action {
    fn from(settlement: Settlement) -> Self {
        let Settlement {
            title,
            edits,
            pins_notation,
            ..
        } = settlement;
        if !pins_notation {
            return Self::edits(title, edits).based_on(Basis::Settlement);
        }
        Self::new(title, move |snapshot| {
            let mut edits = edits.clone();
            let text = edit::apply(&Cow::from(&snapshot.text), &edits);
            let pins = Expected::written_in(snapshot.style())
                .in_place_of(&snapshot.tree)
                .pins(&text)
                .unwrap_or_default();
            if !pins.is_empty() {
                Edit::at_top(snapshot, pins).put_first(&mut edits);
            }
            Ok(edits)
        })
        .based_on(Basis::Settlement)
    }
}
