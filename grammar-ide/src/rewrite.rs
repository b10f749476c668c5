//! The whole-file rewrites: their names, their titles, and when they have work to do.

use std::borrow::Cow;
use std::rc::Rc;

use grammar_analysis::Grammar;
use grammar_analysis::forms::{cnf_violations, gnf_violations};
use grammar_analysis::rewrite::{self as theory, Form};

use rustc_hash::FxHashSet;

use crate::document::Snapshot;
use crate::edit::{Options, Rewritten, rewrite_by};
use crate::guard::{self, Basis};
use crate::page::code;
use crate::questions::ll1::{self, Obstacle};
use crate::questions::tables;
use crate::refusal::{Refusal, Remedy, TableRefusal, WeightRefusal};
use crate::wording::{counted, thousands};

/// Up to this size, merging and the LL(1) table are tried, to tell whether a rewrite has work to do.
const LARGEST_TRIED: usize = 2000;
/// Classes can make the table of a small grammar large.
const OFFER_STEPS: u64 = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rewrite {
    Form(Form),
    ExpandEbnf,
    Ll1,
}

impl Rewrite {
    pub fn all() -> impl Iterator<Item = Self> {
        Form::ALL
            .iter()
            .map(|&form| Self::Form(form))
            .chain([Self::ExpandEbnf, Self::Ll1])
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Form(form) => form.name(),
            Self::ExpandEbnf => "expand-ebnf",
            Self::Ll1 => "ll1",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|rewrite| rewrite.name() == name)
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Form(Form::RemoveNonGenerating) => "Remove non-generating symbols",
            Self::Form(Form::RemoveUnreachable) => "Remove unreachable symbols",
            Self::Form(Form::Reduce) => "Remove useless symbols",
            Self::Form(Form::RemoveEpsilon) => "Remove ε-productions",
            Self::Form(Form::RemoveUnits) => "Remove unit productions",
            Self::Form(Form::Simplify) => "Simplify grammar",
            Self::Form(Form::Cnf) => "Convert to Chomsky normal form (CNF)",
            Self::Form(Form::Gnf) => "Convert to Greibach normal form (GNF)",
            Self::Form(Form::RemoveLeftRecursion) => "Remove left recursion",
            Self::Form(Form::LeftFactor) => "Left-factor the grammar",
            Self::Form(Form::MergeEquivalent) => "Merge equivalent nonterminals",
            Self::ExpandEbnf => "Expand EBNF into plain productions",
            Self::Ll1 => "Make the grammar LL(1)",
        }
    }

    /// The title with what it costs; none if the file is known to be in that form.
    pub fn offer(self, snapshot: &Snapshot) -> Option<String> {
        let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
        let written = || {
            grammar
                .productions()
                .filter(|production| !snapshot.model.is_helper(production.head))
        };
        let with_cost = |count: usize| {
            let total = counted(written().count(), "production");
            (count > 0).then(|| format!("{} ({} of {total})", self.title(), thousands(count)))
        };
        let within_ebnf = || {
            let mut productions = grammar.productions();
            productions
                .any(|it| !facts.generating.covers(it))
                .then(|| self.title().into())
        };
        match self {
            Self::Form(Form::RemoveNonGenerating) => {
                with_cost(written().filter(|&it| !facts.generating.covers(it)).count())
                    .or_else(within_ebnf)
            }
            Self::Form(Form::RemoveUnreachable) => with_cost(
                written()
                    .filter(|it| !facts.reachable.contains(it.head))
                    .count(),
            ),
            Self::Form(Form::Reduce) => {
                with_cost(written().filter(|&it| !facts.is_useful(it)).count()).or_else(within_ebnf)
            }
            Self::Form(form) => (!is_known_to_be_in(form, snapshot)).then(|| self.title().into()),
            Self::ExpandEbnf => snapshot.tree.has_ebnf().then(|| self.title().into()),
            Self::Ll1 => {
                // This runs for the first list of actions after each keystroke.
                let is_ll1 = grammar.size() <= LARGEST_TRIED
                    && ll1::is_known(snapshot.expanded().grammar(), OFFER_STEPS);
                (!is_ll1).then(|| self.title().into())
            }
        }
    }

    /// What the result is in its form only by assuming.
    pub fn caveat(self, snapshot: &Snapshot) -> Option<String> {
        let opaque = (self == Self::Ll1).then(|| snapshot.expanded().opaque())??;
        let opaque = code(&snapshot.show(opaque));
        Some(format!(
            "{opaque} is taken for a token of its own, since its meaning is not modelled"
        ))
    }

    /// The result, to be shown. To put it into the user's file, use [`Self::run_in_place`].
    pub fn run(self, snapshot: &Snapshot, options: &Options) -> Result<Rewritten, Refusal> {
        let rewritten = rewrite_by(snapshot, &self.complete(options), |grammar| {
            self.apply(snapshot, grammar, &options.theory)
        })?;
        if self == Self::Ll1 {
            confirm_ll1(snapshot, &rewritten, options)?;
        }
        Ok(rewritten)
    }

    /// The same, but refused if the result depends on an open doubt.
    pub fn run_in_place(
        self,
        snapshot: &Snapshot,
        options: &Options,
    ) -> Result<Rewritten, Refusal> {
        let rewritten = self.run(snapshot, options)?;
        guard::check(snapshot, &rewritten.edits, &self.basis(options.clone()))?;
        Ok(rewritten)
    }

    pub(crate) fn basis(self, options: Options) -> Basis {
        Basis::Grammar(Rc::new(move |snapshot, grammar| {
            self.apply(snapshot, grammar, &options.theory)
        }))
    }

    fn apply(
        self,
        snapshot: &Snapshot,
        grammar: &Grammar,
        options: &theory::Options,
    ) -> Result<Grammar, theory::Refusal> {
        match self {
            Self::Form(form) => theory::apply(form, &with_helpers_last(snapshot, grammar), options),
            Self::ExpandEbnf => Ok(grammar.clone()),
            Self::Ll1 if is_ll1(snapshot) => Ok(grammar.clone()),
            Self::Ll1 => theory::towards_ll1(&with_helpers_last(snapshot, grammar), options),
        }
    }

    /// The user's options, and those that follow from the form.
    pub fn complete(self, options: &Options) -> Options {
        let expand_ebnf = matches!(self, Self::ExpandEbnf | Self::Form(Form::Cnf | Form::Gnf));
        Options {
            expand_ebnf,
            merges_duplicates: true,
            ..options.clone()
        }
    }
}

/// It is judged over letters, where the operands of a difference are no alternatives.
pub(crate) fn is_ll1(snapshot: &Snapshot) -> bool {
    ll1::is_known(snapshot.expanded().grammar(), tables::STEPS)
}

/// The theory gives its best attempt, which may not be good enough.
fn confirm_ll1(snapshot: &Snapshot, attempt: &Rewritten, options: &Options) -> Result<(), Refusal> {
    let attempt = Snapshot::read(&attempt.text, snapshot.tree.hints());
    let succeeds_without_weights = || {
        let unweighted = Options {
            drop_weights: true,
            ..options.clone()
        };
        options.input(snapshot).is_weighted() && Rewrite::Ll1.run(snapshot, &unweighted).is_ok()
    };
    let (reason, remedy) = match ll1::obstacle(snapshot, &attempt).map_err(TableRefusal::Stopped)? {
        None => return Ok(()),
        Some(Obstacle::Ambiguity(reason)) => {
            (reason, ll1::head_to_layer(snapshot).map(Remedy::Layer))
        }
        Some(Obstacle::Conflict(_)) if succeeds_without_weights() => {
            return Err(WeightRefusal::NoLl1Weights.into());
        }
        Some(Obstacle::Conflict(reason)) => (reason, None),
    };
    Err(TableRefusal::NotLl1 {
        reason: reason.to_string(),
        remedy,
    }
    .into())
}

/// A rewrite's input. Where it prefers the first of several heads, as merging does, that is then
/// one of the user's and no EBNF helper.
pub(crate) fn with_helpers_last<'g>(snapshot: &Snapshot, grammar: &'g Grammar) -> Cow<'g, Grammar> {
    if !snapshot.model.has_helpers() {
        return Cow::Borrowed(grammar);
    }
    let (helpers, written): (Vec<_>, Vec<_>) = grammar
        .productions()
        .partition(|it| snapshot.model.is_helper(it.head));
    Cow::Owned(grammar.with_only(written.into_iter().chain(helpers)))
}

/// Cheap enough for every list of actions.
fn is_known_to_be_in(form: Form, snapshot: &Snapshot) -> bool {
    let (grammar, facts) = (snapshot.grammar(), snapshot.facts());
    let is_reduced = || grammar.productions().all(|it| facts.is_useful(it));
    let is_plain_and_reduced = || is_reduced() && !snapshot.tree.has_ebnf();
    match form {
        Form::RemoveNonGenerating | Form::RemoveUnreachable | Form::Reduce => is_reduced(),
        Form::RemoveEpsilon => grammar.productions().all(|it| {
            !it.body.is_empty() || (it.head == grammar.start() && grammar.uses(it.head).is_empty())
        }),
        Form::RemoveUnits => grammar.productions().all(|it| it.unit_target().is_none()),
        Form::Simplify => [Form::RemoveUnits, Form::RemoveEpsilon, Form::Reduce]
            .into_iter()
            .all(|step| is_known_to_be_in(step, snapshot)),
        Form::Cnf => cnf_violations(grammar).next().is_none() && is_plain_and_reduced(),
        Form::Gnf => gnf_violations(grammar).next().is_none() && is_plain_and_reduced(),
        Form::RemoveLeftRecursion => snapshot
            .analysis
            .left_recursion()
            .members()
            .next()
            .is_none(),
        Form::LeftFactor => {
            let mut seen = FxHashSet::default();
            grammar
                .productions()
                .all(|it| seen.insert((it.head, it.body.first())))
        }
        Form::MergeEquivalent => {
            let merged = (grammar.size() <= LARGEST_TRIED).then(|| {
                theory::apply(
                    form,
                    snapshot.grammar_with_any_weights(),
                    &Default::default(),
                )
            });
            matches!(merged, Some(Ok(merged)) if merged.production_count() == grammar.production_count())
        }
    }
}
