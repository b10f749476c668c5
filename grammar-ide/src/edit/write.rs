//! Every rewrite, and every fix that changes productions, goes through [`write`].

use std::borrow::Cow;

use grammar_analysis::rewrite as theory;
use grammar_analysis::{Grammar, Nonterminal, Weight};
use grammar_syntax::Operator;

use super::read_back::Expected;
use super::{Edit, Target, apply, placement, weights};
use crate::document::{MAX_FILE_BYTES, Snapshot};
use crate::refusal::Refusal;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub theory: theory::Options,
    pub drop_weights: bool,
    /// The words keep their probabilities even where the heads then fall short of 1.
    pub never_rescale: bool,
    /// No EBNF is left, even in rules that need not change.
    pub expand_ebnf: bool,
    /// The index of an alternative that goes although its production stays.
    pub duplicate: Option<usize>,
    /// If anything changes, weighted duplicates become one: NLTK's parsers do not add them up.
    pub merges_duplicates: bool,
}

#[derive(Clone, Debug)]
pub struct Rewritten {
    /// None if the file is already in that form.
    pub edits: Vec<Edit>,
    pub text: String,
    /// What every word's probability was multiplied by, if it could not be kept.
    pub rescaled_by: Option<Weight>,
}

impl Options {
    /// The grammar that a rewrite starts from.
    pub fn input<'a>(&self, snapshot: &'a Snapshot) -> &'a Grammar {
        match self.drop_weights {
            true => snapshot.grammar(),
            false => snapshot.grammar_with_any_weights(),
        }
    }
}

/// Why no rewrite can touch this file, if none can.
pub fn validate(snapshot: &Snapshot) -> Result<(), Refusal> {
    snapshot.read_whole()?;
    if snapshot.facts().language_is_empty() {
        let start = snapshot.show(snapshot.grammar().start());
        return Err(Refusal::EmptyLanguage {
            start: start.into(),
        });
    }
    Ok(())
}

/// Rewrites the file with a function from grammar to grammar.
pub fn rewrite_by(
    snapshot: &Snapshot,
    options: &Options,
    transform: impl FnOnce(&Grammar) -> Result<Grammar, theory::Refusal>,
) -> Result<Rewritten, Refusal> {
    validate(snapshot)?;
    let result = transform(options.input(snapshot))?;
    let result = weights::settle(snapshot, result, options)?;
    Ok(Rewritten {
        rescaled_by: result.rescaled_by(),
        ..write(snapshot, &result.grammar, options)?
    })
}

/// Edits the file so that it reads as `result`, which keeps the snapshot's symbols. It must have
/// weights just if [`Options::input`] has.
pub fn write(
    snapshot: &Snapshot,
    result: &Grammar,
    options: &Options,
) -> Result<Rewritten, Refusal> {
    snapshot.read_whole()?;
    if result.is_weighted() != options.input(snapshot).is_weighted() {
        return Err(Refusal::ReadsBackDifferently);
    }
    let source = Cow::from(&snapshot.text);
    let result = &*with_start_in_place(snapshot, result);
    let target = Target::new(snapshot, &source, result, options);
    if let Some(difference) = target.broken_difference() {
        return Err(Refusal::Difference {
            text: snapshot.show(difference).into(),
        });
    }
    weights::keep_partial_weights(&target)?;
    validate_length(target.least_length())?;
    let edits = placement::edits(&target)?;
    if edits.is_empty() {
        return Ok(Rewritten {
            edits,
            text: source.into_owned(),
            rescaled_by: None,
        });
    }
    confirm(&target, edits)
}

/// Where the start symbol has a fixed name, a new one trades places with the old.
fn with_start_in_place<'a>(snapshot: &Snapshot, result: &'a Grammar) -> Cow<'a, Grammar> {
    let (old, new) = (snapshot.grammar().start(), result.start());
    if old == new || snapshot.tree.dialect().fixed_start().is_none() {
        return Cow::Borrowed(result);
    }
    let swap = |it: Nonterminal| {
        if it == old {
            new
        } else if it == new {
            old
        } else {
            it
        }
    };
    let mut builder = result.empty_builder();
    for production in result.productions() {
        let body = production
            .body
            .iter()
            .map(|&it| it.nonterminal().map_or(it, |it| swap(it).into()));
        builder.add(swap(production.head), &Vec::from_iter(body));
    }
    let swapped = builder.finish(old);
    Cow::Owned(match result.is_weighted() {
        true => swapped.with_weights(|id| result.weight(id)),
        false => swapped,
    })
}

/// Reads the edited text back, and adds the settings that it needs to read as the target.
pub(super) fn confirm(target: &Target<'_>, mut edits: Vec<Edit>) -> Result<Rewritten, Refusal> {
    let snapshot = target.snapshot;
    let mut text = apply(target.source, &edits);
    validate_length(text.len())?;
    keep_uncounted(snapshot, &text)?;
    let has_other_start =
        snapshot.start_setting().is_some() || snapshot.tree.hints().start.is_some();
    if let Some(name) = snapshot
        .tree
        .dialect()
        .fixed_start()
        .filter(|_| has_other_start)
        && snapshot
            .symbol_named(name)
            .and_then(|it| it.nonterminal())
            .is_some_and(|it| !target.grammar.has_rules(it) && snapshot.grammar().has_rules(it))
    {
        return Err(Refusal::FixedStart { name });
    }
    let named = target
        .grammar
        .nonterminals()
        .filter_map(|it| Some((it.into(), target.name(it)?)));
    let terminals = snapshot
        .grammar()
        .terminals()
        .filter_map(|it| Some((it.into(), snapshot.written_name(it)?)));
    let expected = Expected::rewrite_of(
        snapshot,
        target.source,
        target.grammar,
        named.chain(terminals),
    );
    let expected = expected.only_heads(|head| target.is_live(head));
    let pins = expected
        .pins(&text)
        .map_err(|_| Refusal::ReadsBackDifferently)?;
    if !pins.is_empty() {
        Edit::at_top(snapshot, pins).put_first(&mut edits);
        text = apply(target.source, &edits);
        validate_length(text.len())?;
    }
    Ok(Rewritten {
        edits,
        text,
        rescaled_by: None,
    })
}

fn validate_length(bytes: usize) -> Result<(), Refusal> {
    let limit = MAX_FILE_BYTES;
    if bytes <= limit {
        Ok(())
    } else {
        Err(Refusal::ResultTooLarge { bytes, limit })
    }
}

/// No production holds the `x` of `x{0}`, but other tools want its rule for as long as it is written.
fn keep_uncounted(snapshot: &Snapshot, new_text: &str) -> Result<(), Refusal> {
    let tree = &snapshot.tree;
    let is_zero =
        |node| matches!(tree.operator(node), Some(Operator::Count(it)) if it.max == Some(0));
    if !tree.all_nodes().iter().any(is_zero) {
        return Ok(());
    }
    let new = Snapshot::read(new_text, tree.hints());
    let had_rules = |name: &str| {
        let old = tree
            .names()
            .find(name)
            .and_then(|it| snapshot.model.nonterminal_of(it));
        old.is_some_and(|it| snapshot.grammar().has_rules(it))
    };
    let mut undefined = new.named().filter(|&it| !new.grammar().has_rules(it));
    match undefined.find(|&it| had_rules(&new.name(it))) {
        Some(lost) => Err(Refusal::StillWritten {
            name: new.show(lost).into(),
        }),
        None => Ok(()),
    }
}
