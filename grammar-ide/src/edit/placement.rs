//! Where each production of the result goes.
//!
//! A production that stays keeps its place and its text. A new one takes the
//! place of a deleted neighbour, or follows the one before it in the result. A
//! new nonterminal's rule follows those of its origin.

use grammar_analysis::{Nonterminal, Origin, Weight};
use grammar_syntax::Span;

use super::Target;
use super::rule_text::{RuleChange, Slot};
use super::weight_text::{Body, PRECISION};
use crate::edit::Edit;
use crate::refusal::Refusal;

pub(super) fn edits(target: &Target<'_>) -> Result<Vec<Edit>, Refusal> {
    let (snapshot, tree) = (target.snapshot, &target.snapshot.tree);
    let mut slots = slots(target);
    reweigh(target, &mut slots)?;
    let mut last_rules = vec![None; snapshot.grammar().nonterminal_count()];
    let mut slots_of = vec![Vec::new(); last_rules.len()];
    for (index, (rule, head)) in tree
        .rules()
        .iter()
        .zip(snapshot.model.rule_heads())
        .enumerate()
    {
        last_rules[head.index()] = Some(index);
        slots_of[head.index()].extend(rule.alternative_indices());
    }
    let mut placed = vec![None; snapshot.grammar().production_count()];
    for head in snapshot.heads() {
        add_alternatives(
            target,
            head,
            &slots_of[head.index()],
            &mut slots,
            &mut placed,
        )?;
    }
    keep_actions(target, &slots)?;

    let mut changes: Vec<_> = tree
        .rules()
        .iter()
        .map(|rule| RuleChange::new(rule, &slots[rule.alternative_indices()]))
        .collect();
    add_rules(target, &last_rules, &mut changes)?;
    let mut edits = super::rule_text::edits(target, &changes);
    let start = target.grammar.start();
    if let Some(setting) = snapshot
        .start_setting()
        .filter(|_| start != snapshot.grammar().start())
    {
        rename_start(target, setting.value_span, &mut edits)?;
    }
    Ok(edits)
}

/// One for each alternative of the file, saying whether its text stays.
fn slots(target: &Target<'_>) -> Vec<Slot> {
    let (snapshot, options) = (target.snapshot, target.options);
    let mut survives = vec![false; snapshot.grammar().production_count()];
    for old in target.old_ids.iter().flatten() {
        survives[old.index()] = !target.names_a_helper(snapshot.grammar().production(*old).body);
    }
    let alternatives = snapshot
        .tree
        .all_alternatives()
        .iter()
        .zip(snapshot.model.alternative_productions());
    let slots = alternatives
        .enumerate()
        .map(|(index, (alternative, production))| {
            let kept = survives[production.index()]
                && options.duplicate != Some(index)
                && (!options.expand_ebnf || snapshot.tree.is_plain(alternative));
            Slot {
                kept,
                reweighted: None,
                before: Vec::new(),
                after: Vec::new(),
            }
        });
    slots.collect()
}

/// `own` are the indices of the head's slots; `placed` says which of them keeps an old production.
fn add_alternatives(
    target: &Target<'_>,
    head: Nonterminal,
    own: &[usize],
    slots: &mut [Slot],
    placed: &mut [Option<usize>],
) -> Result<(), Refusal> {
    let productions = target.snapshot.model.alternative_productions();
    for (place, &slot) in own
        .iter()
        .enumerate()
        .filter(|&(_, &slot)| slots[slot].kept)
    {
        placed[productions[slot].index()].get_or_insert(place);
    }
    let mut previous = None;
    for production in target.grammar.alternatives(head) {
        if let Some(place) =
            target.old_ids[production.id.index()].and_then(|old| placed[old.index()])
        {
            previous = Some(place);
            continue;
        }
        let vacancy = own
            .get(previous.map_or(0, |place| place + 1))
            .filter(|&&slot| !slots[slot].kept);
        let list = match (vacancy, previous) {
            (Some(&slot), _) => &mut slots[slot].after,
            (None, Some(place)) => &mut slots[own[place]].after,
            (None, None) => &mut slots[own[0]].before,
        };
        list.push(target.alternative(production)?);
    }
    Ok(())
}

/// Where a production's weight is no longer the sum of those written for it, its first alternative
/// gets the new number, and any duplicates go.
fn reweigh(target: &Target<'_>, slots: &mut [Slot]) -> Result<(), Refusal> {
    let (snapshot, grammar) = (target.snapshot, target.grammar);
    if !grammar.is_weighted() {
        return Ok(());
    }
    let (alternatives, ids) = (
        snapshot.tree.all_alternatives(),
        snapshot.model.alternative_productions(),
    );
    let mut written = vec![Weight::ZERO; snapshot.grammar().production_count()];
    let merges = target.options.merges_duplicates && !slots.iter().all(Slot::is_untouched);
    let mut copies = vec![0; written.len()];
    for index in (0..slots.len()).filter(|&it| slots[it].kept) {
        copies[ids[index].index()] += 1;
        written[ids[index].index()] += snapshot
            .written_weight(&alternatives[index])
            .unwrap_or(Weight::ZERO);
    }
    let mut changed = vec![None; written.len()];
    for production in grammar.productions() {
        let weight = grammar.weight(production.id);
        if let Some(old) = target.old_ids[production.id.index()]
            && (!weight.is_close_to(written[old.index()], PRECISION)
                || (merges && copies[old.index()] > 1))
        {
            changed[old.index()] = Some(weight);
        }
    }
    let mut is_placed = vec![false; written.len()];
    for (index, slot) in slots.iter_mut().enumerate().filter(|(_, it)| it.kept) {
        let old = ids[index].index();
        if let Some(weight) = changed[old] {
            slot.kept = !std::mem::replace(&mut is_placed[old], true);
            slot.reweighted = Some(Body::reweighted(snapshot, index, weight)?);
        }
    }
    Ok(())
}

/// An action speaks of its alternative's symbols, so a rule that has one stays as it is.
fn keep_actions(target: &Target<'_>, slots: &[Slot]) -> Result<(), Refusal> {
    let (snapshot, tree) = (target.snapshot, &target.snapshot.tree);
    for (rule, &head) in tree.rules().iter().zip(snapshot.model.rule_heads()) {
        let has_action = || {
            let lines = Span {
                end: snapshot.line_end(rule.span.end),
                ..rule.span
            };
            let mut comments = tree.comments_in(lines).iter();
            comments.any(|it| tree.dialect().is_action(&target.source[it.range()]))
        };
        if !slots[rule.alternative_indices()]
            .iter()
            .all(Slot::is_untouched)
            && has_action()
        {
            let head = snapshot.show(head).into();
            return Err(Refusal::ActionsWouldChange { head });
        }
    }
    Ok(())
}

fn add_rules(
    target: &Target<'_>,
    last_rules: &[Option<usize>],
    changes: &mut [RuleChange<'_>],
) -> Result<(), Refusal> {
    let (snapshot, grammar) = (target.snapshot, target.grammar);
    let end = changes.len() - 1;
    let mut anchors: Vec<usize> = Vec::with_capacity(grammar.nonterminal_count());
    for head in grammar.nonterminals() {
        let anchor = match grammar.origin(head) {
            Origin::Given if snapshot.model.is_helper(head) => {
                let rule = snapshot
                    .tree
                    .rule_before(snapshot.model.first_span(head).start);
                rule.and_then(|rule| last_rules[snapshot.model.rule_heads()[rule].index()])
            }
            Origin::Given => last_rules.get(head.index()).copied().flatten(),
            origin => origin.owner().map(|of| anchors[of.index()]),
        };
        anchors.push(anchor.unwrap_or(end));
    }
    let is_new = |&head: &Nonterminal| {
        let is_named = target.name(head).is_some() && snapshot.model.first_rule(head).is_none();
        is_named && target.is_live(head) && grammar.has_rules(head)
    };
    let mut heads: Vec<_> = grammar.nonterminals().filter(is_new).collect();
    // EBNF comes in the order it was written, a construct before those inside it; terminals come last.
    heads.sort_by_key(|&head| match grammar.origin(head) {
        Origin::Given => (
            0,
            snapshot.model.first_span(head).start,
            usize::MAX - head.index(),
        ),
        Origin::Terminal(_) => (2, 0, head.index()),
        _ => (1, 0, head.index()),
    });
    for head in heads {
        let bodies = grammar.alternatives(head).map(|it| target.alternative(it));
        let mut bodies = bodies.collect::<Result<Vec<_>, _>>()?;
        if target.style.line_per_alternative {
            // After a head alone on its line, a bar would not mark an empty alternative.
            bodies.sort_by_key(|body| body.text.is_empty());
        }
        // A weight before the head belongs to one alternative, which is then a rule of its own.
        let rules = bodies
            .chunk_by(|body, _| body.label.is_none())
            .map(|bodies| {
                let texts = Vec::from_iter(bodies.iter().map(|it| &it.text));
                let mut rule = target.style.rule(&target.spell(head.into()), &texts);
                rule.replace_range(
                    ..target.style.indent.len(),
                    bodies[0].label.as_deref().unwrap_or_default(),
                );
                rule
            });
        if head == grammar.start() {
            let first = snapshot.model.first_rule(snapshot.grammar().start());
            changes[first.unwrap_or(0)].rules_before.extend(rules);
        } else {
            changes[anchors[head.index()]].rules_after.extend(rules);
        }
    }
    Ok(())
}

fn rename_start(target: &Target<'_>, value: Span, edits: &mut Vec<Edit>) -> Result<(), Refusal> {
    let index = edits.partition_point(|edit| edit.span.end <= value.start);
    if edits
        .get(index)
        .is_some_and(|edit| edit.span.start < value.end)
    {
        return Err(Refusal::StartSettingInsideRule);
    }
    edits.insert(
        index,
        Edit::replace(value, target.spell(target.grammar.start().into())),
    );
    Ok(())
}
