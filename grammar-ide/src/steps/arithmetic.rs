//! How a pass worked out the weights.

use grammar_analysis::rewrite::{Arithmetic, Pass, TraceStep, WeightSum};
use grammar_analysis::weights::{Chains, Normalized, epsilon_weights};
use grammar_analysis::{Budget, Closure, Grammar, Nonterminal, Weight};

use super::listing::{Listing, MOST_ITEMS, bullets, code};
use crate::edit::rescaling_remark;

/// The pass has done this work already, so it ends; but it is not worth doing twice at any price.
const STEPS: u64 = 100_000_000;
const MOST_TERMS: usize = 8;

/// The paragraphs for one step of a weighted grammar. `before` is the grammar that it was given.
pub(super) fn of(
    step: &TraceStep,
    sums: &[WeightSum],
    before: &Grammar,
    listing: &Listing<'_>,
) -> Vec<String> {
    if !before.is_weighted() {
        return Vec::new();
    }
    let solved = match &step.pass {
        Pass::RemoveEpsilon { .. } | Pass::RemoveSomeEpsilon { .. } => epsilons(before, listing),
        Pass::RemoveUnits { pairs, .. } => chains(pairs, before, listing),
        _ => None,
    };
    let sums = sums.iter().map(|sum| {
        let terms = sum
            .terms
            .iter()
            .map(|it| joined(it.iter().map(Weight::to_string), " × "));
        format!(
            "{}: {} = {}",
            code(&listing.production(step.grammar.production(sum.production))),
            joined(terms, " + "),
            step.grammar.weight(sum.production)
        )
    });
    let sums = bullets(sums).map(|list| format!("The new weights:\n\n{list}"));
    let rule = rule(&step.pass).map(String::from);
    [rule, solved, sums].into_iter().flatten().collect()
}

fn rule(pass: &Pass) -> Option<&'static str> {
    Some(match pass {
        Pass::RemoveEpsilon { .. } => {
            "A variant weighs what its body did, times e(B) for each B that it leaves out. Equal variants add up."
        }
        Pass::RemoveSomeEpsilon { .. } => {
            "A variant weighs what its body did, times e(B) for each B that it leaves out. \
             A variant A → A of weight w is not written: the others of A are multiplied by 1 / (1 − w)."
        }
        Pass::RemoveUnits { .. } | Pass::RemoveCycles => {
            "An inherited body weighs the sum of all chains of units that lead to it, times its own weight. \
             Going round a cycle of weight w any number of times weighs 1 / (1 − w). Equal bodies add up."
        }
        Pass::SplitNullable | Pass::IsolateTerminals => "The body of a new symbol weighs 1.",
        Pass::SplitLongBodies | Pass::SharePairs | Pass::LeftFactor | Pass::GroupSeeds => {
            "The body that leads to a new symbol weighs the sum of those that it replaces, \
             and the new symbol has them in their shares of 1."
        }
        Pass::LeftCorner | Pass::RemoveDirectRecursion { .. } => {
            "Each body weighs what the one that it comes from did, and a new ε weighs 1."
        }
        Pass::SubstituteEarlier { .. } | Pass::OrderedSubstitution | Pass::ExposeTerminals => {
            "A substitution multiplies the weights of the two bodies. Equal bodies add up."
        }
        Pass::MergeEquivalent { .. } => {
            "Those bodies must also weigh the same. Bodies that become equal add up."
        }
        Pass::RemoveNonGenerating { .. } | Pass::RemoveUnreachable { .. } | Pass::Order { .. } => {
            return None;
        }
    })
}

/// `e(A) = 0.3 + 0.7 × e(B) = 0.65`
fn epsilons(grammar: &Grammar, listing: &Listing<'_>) -> Option<String> {
    let nullable = Closure::nullable(grammar);
    let weights = epsilon_weights(grammar, &mut Budget::steps(STEPS)).ok()?;
    let unknown = |it: Nonterminal| format!("e({})", listing.symbol(it));
    let equations = nullable.members().iter().map(|&head| {
        let vanishing = (grammar.alternatives(head))
            .filter(|&it| it.nonterminals().count() == it.body.len() && nullable.covers(it));
        let terms = vanishing.map(|it| {
            let own = grammar.weight(it.id).to_string();
            joined(
                [own].into_iter().chain(it.nonterminals().map(unknown)),
                " × ",
            )
        });
        let mut sides = vec![
            unknown(head),
            joined(terms, " + "),
            weights[head.index()].to_string(),
        ];
        sides.dedup();
        code(&sides.join(" = "))
    });
    let list = bullets(equations)?;
    Some(format!(
        "e(B) is the weight of deriving ε from B, the least solution of:\n\n{list}"
    ))
}

fn chains(
    pairs: &[(Nonterminal, Nonterminal)],
    grammar: &Grammar,
    listing: &Listing<'_>,
) -> Option<String> {
    let (mut chains, budget) = (
        Chains::of_units(grammar, |_| true),
        &mut Budget::steps(STEPS),
    );
    let has_pair = |head: &Nonterminal| {
        pairs.iter().any(|it| it.0 == *head)
            || grammar
                .alternatives(*head)
                .any(|it| it.unit_target() == Some(*head))
    };
    let mut items = Vec::new();
    for head in grammar.nonterminals().filter(has_pair).take(MOST_ITEMS + 1) {
        let reached = chains.from([(head, Weight::ONE)], budget).ok()?.into_iter();
        let reached = reached.filter(|&it| it != (head, Weight::ONE));
        items.extend(reached.take(MOST_ITEMS + 1).map(|(to, weight)| {
            format!(
                "{}: {weight}",
                code(&format!("({})", listing.names(&[head, to])))
            )
        }));
    }
    let list = bullets(items.into_iter())?;
    Some(format!("The sums of the chains:\n\n{list}"))
}

/// The paragraphs of the step that makes the heads sum to 1 again; none if it changed nothing.
pub(super) fn rescaling(
    before: &Grammar,
    arithmetic: &Arithmetic,
    settled: &Normalized,
    listing: &Listing<'_>,
) -> Vec<String> {
    let after = &settled.grammar;
    let Some(changes) = listing.changes(before, after) else {
        return Vec::new();
    };
    let mass = |it: Nonterminal| {
        let followed = arithmetic
            .masses
            .as_ref()
            .map_or(Weight::ONE, |all| all[it.index()]);
        followed * settled.masses[it.index()]
    };
    let is_one = |weight: Weight| weight.is_close_to(Weight::ONE, 1e-9);
    let heads = before
        .nonterminals()
        .filter(|&it| before.has_rules(it) && !is_one(mass(it)));
    let masses =
        bullets(heads.map(|it| code(&format!("m({}) = {}", listing.symbol(it), mass(it)))));
    let products = before.productions().filter_map(|it| {
        let (old, new) = (before.weight(it.id), after.weight(it.id));
        let body = it.nonterminals().map(mass).filter(|&it| !is_one(it));
        let factors = [old].into_iter().chain(body);
        let result = factors.clone().product::<Weight>() / mass(it.head);
        let divisor = Some(mass(it.head)).filter(|&it| !is_one(it));
        // The weights of a head without words are only scaled to sum to 1.
        (!old.is_close_to(new, 1e-9) && result.is_close_to(new, 1e-9)).then(|| {
            format!(
                "{}: {}{} = {new}",
                code(&listing.production(it)),
                joined(factors.map(|it| it.to_string()), " × "),
                divisor.map(|it| format!(" / {it}")).unwrap_or_default()
            )
        })
    });
    let rule = "The mass m(A) is the total weight of what A derives. Each weight is multiplied by the masses of \
                its body, and divided by that of its head. In a tree these cancel, but for the start symbol's.";
    let paragraphs = [
        Some(rule.into()),
        masses.map(|list| {
            format!("The passes left these masses, and 1 for the other symbols:\n\n{list}")
        }),
        settled
            .rescaled_by()
            .map(|it| format!("Here {}.", rescaling_remark(it))),
        bullets(products).map(|list| format!("The new weights:\n\n{list}")),
        Some(changes),
    ];
    paragraphs.into_iter().flatten().collect()
}

fn joined(mut parts: impl Iterator<Item = String>, operator: &str) -> String {
    let mut shown = Vec::from_iter(parts.by_ref().take(MOST_TERMS));
    shown.extend(parts.next().map(|_| "…".into()));
    shown.join(operator)
}
