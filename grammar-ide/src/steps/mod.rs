//! A rewrite's work as Markdown: what each pass found, changed and left.
//!
//! Everything shown comes from the trace that the passes keep themselves.

mod arithmetic;
mod findings;
mod listing;
mod wording;

use std::borrow::Cow;

use grammar_analysis::Grammar;
use grammar_analysis::rewrite::{self as theory, Form, Method, Pass, Trace};

use crate::document::Snapshot;
use crate::edit;
use crate::edit::Options;
use crate::edit::Target;
use crate::refusal::Refusal;
use crate::rewrite::{Rewrite, is_ll1, with_helpers_last};
use crate::wording::counted;
use listing::{Listing, code};

pub fn markdown(
    snapshot: &Snapshot,
    rewrite: Rewrite,
    options: &Options,
) -> Result<String, Refusal> {
    edit::validate(snapshot)?;
    let input = with_helpers_last(snapshot, options.input(snapshot));
    let (Trace { steps, result }, arithmetic) = match rewrite {
        Rewrite::Form(form) => theory::trace_with_arithmetic(form, &input, &options.theory)?,
        Rewrite::Ll1 if !is_ll1(snapshot) => {
            // Work that leads nowhere is refused with its reason, as the rewrite is.
            rewrite.run(snapshot, options)?;
            theory::trace_towards_ll1(&input, &options.theory)?
        }
        Rewrite::ExpandEbnf | Rewrite::Ll1 => {
            let (steps, result) = (Vec::new(), input.clone().into_owned());
            (Trace { steps, result }, Default::default())
        }
    };
    let settled = edit::settle(snapshot, result, options)?;
    let result = &settled.grammar;
    let (source, options) = (Cow::from(&snapshot.text), rewrite.complete(options));
    let grammars = std::iter::once(&*input).chain(steps.iter().map(|step| &step.grammar));
    let target = Target::with_history(snapshot, &source, result, &options, grammars);
    let listing = Listing::new(&target);

    let mut page = vec![format!("# {}", rewrite.title())];
    page.extend(method(rewrite, options.theory.method).map(String::from));
    page.push("## The grammar".into());
    page.extend(ebnf_key(&target));
    page.push(listing.grammar(&input));
    let mut before = &*input;
    for ((step, sums), number) in steps.iter().zip(&arithmetic.steps).zip(1..) {
        let (title, rule) = wording::of(rewrite, &step.pass, &listing);
        page.extend([format!("## {number}. {title}"), rule]);
        page.extend(findings::of(step, before, &listing));
        page.extend(arithmetic::of(step, sums, before, &listing));
        match listing.changes(before, &step.grammar) {
            Some(changes) if number == steps.len() => page.push(changes),
            Some(changes) => page.extend([
                changes,
                "The grammar is now:".into(),
                listing.grammar(&step.grammar),
            ]),
            None if matches!(step.pass, Pass::Order { .. }) => {}
            None => page.push("Nothing changes.".into()),
        }
        before = &step.grammar;
    }
    let rescaling = arithmetic::rescaling(before, &arithmetic, &settled, &listing);
    if !rescaling.is_empty() {
        page.push(format!("## {}. Make each head sum to 1", steps.len() + 1));
        page.extend(rescaling);
    }
    let is_unchanged = rewrite != Rewrite::ExpandEbnf && listing.changes(&input, result).is_none();
    page.extend([
        "## Result".into(),
        verdict(
            &input,
            result,
            is_unchanged,
            settled.rescaled_by().is_some(),
        ),
        listing.grammar(result),
    ]);
    Ok(page.join("\n\n") + "\n")
}

fn method(rewrite: Rewrite, method: Method) -> Option<&'static str> {
    let Rewrite::Form(form) = rewrite else {
        return None;
    };
    Some(match (form, method) {
        (Form::Cnf, Method::Compact) => {
            "Long bodies are split before ε is removed, which keeps the result small. \
             The textbook method follows the order of a lecture course instead."
        }
        (Form::Cnf, Method::Textbook) => {
            "By the textbook method: simplify, then replace terminals, then split."
        }
        (Form::Gnf, Method::Textbook) => {
            "By the textbook method: Chomsky normal form first, then ordered substitution."
        }
        (Form::RemoveLeftRecursion, Method::Textbook) => {
            "By the textbook method: ordered substitution."
        }
        _ => return None,
    })
}

/// The passes work on plain productions, so each EBNF construct shows as a rule of its own.
fn ebnf_key(target: &Target<'_>) -> Option<String> {
    let snapshot = target.snapshot;
    let helpers = snapshot
        .grammar()
        .nonterminals()
        .filter(|&it| snapshot.model.is_helper(it));
    let entries = helpers.map(|it| {
        format!(
            "{} for {}",
            code(&target.spell(it.into())),
            code(&snapshot.show(it))
        )
    });
    let list = listing::bullets(entries)?;
    Some(format!(
        "Its EBNF is written as plain rules here:\n\n{list}"
    ))
}

fn verdict(input: &Grammar, result: &Grammar, is_unchanged: bool, is_rescaled: bool) -> String {
    if is_unchanged {
        return "The grammar is already in this form.".into();
    }
    let [before, after] = [input, result].map(|it| counted(it.production_count(), "production"));
    let weights = match (result.is_weighted(), is_rescaled) {
        (false, _) => "",
        (true, false) => " Every word weighs what it did.",
        (true, true) => " The words' weights keep their ratios.",
    };
    format!("The same language, in {after} (from {before}).{weights}")
}
