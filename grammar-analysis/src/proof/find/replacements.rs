//! The moves that replace parts of a claim's left by forms that seem to include them.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::claims::{ClaimId, Rule, Stage};
use super::prover::{LONGEST_LEFT, Part, Prover, Right};
use super::samples::FormId;
use super::splits::End;
use crate::{Budget, Nonterminal, Stop, Symbol};

const MOST_SUBSTITUTIONS: usize = 6;
const MOST_FOLDS: usize = 3;

impl Prover<'_> {
    /// Makes the moves that are enough where the grammars have alike rules. Says whether one applies.
    pub(super) fn begin(
        &mut self,
        claim: ClaimId,
        left: &[Symbol],
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        if let [Symbol::Nonterminal(_)] = left {
            self.by_alternatives(claim, 0, 0, budget)?;
            return Ok(false);
        }
        for choice in 0..2 {
            let parts = self.translation(claim, choice, budget)?;
            let mut is_derived = !parts.is_empty();
            let right = self.claims.nodes[claim].right.clone();
            let Some(cases) = self.cases_of(left, &parts) else {
                continue;
            };
            for case in cases {
                is_derived = is_derived && self.samples.is_derived(case, &right, budget)?;
            }
            if is_derived {
                self.replace(claim, parts, &[], 0, budget)?;
                return Ok(true);
            }
        }
        // Nothing is lost by a translation into nonterminals with the same words.
        let parts = self.translation(claim, 0, budget)?;
        let mut is_exact = !parts.is_empty();
        for part in &parts {
            for &form in &part.right {
                is_exact = is_exact
                    && self
                        .samples
                        .looks_within(form, &left[part.start..part.end], budget)?;
            }
        }
        Ok(is_exact && self.try_replacing(claim, parts, 0, budget)?)
    }

    /// The nonterminals of the other grammar, perhaps with ε, that seem to include `own`. The
    /// smallest come first.
    fn counterparts(
        &mut self,
        own: Nonterminal,
        budget: &mut Budget<'_>,
    ) -> Result<Rc<[Right]>, Stop> {
        if let Some(known) = self.counterparts.get(&own) {
            return Ok(known.clone());
        }
        let (id, empty) = (self.samples.intern(&[own.into()]), self.samples.intern(&[]));
        let mut found = Vec::new();
        for other in self.grammar.nonterminals() {
            if self.pair.source(other).0 == self.pair.source(own).0
                || !self.grammar.has_rules(other)
            {
                continue;
            }
            let form = self.samples.intern(&[other.into()]);
            let needs_empty = self.nullable.contains(own) && !self.nullable.contains(other);
            let mut right = Vec::from_iter([form].into_iter().chain(needs_empty.then_some(empty)));
            right.sort_unstable();
            if self.looks_true(id, &right, 1, budget)? {
                let all = self.samples.all(form, budget)?;
                let beyond = all & !self.samples.hits(form, &[own.into()], budget)?;
                let alternatives = |it| self.grammar.alternatives(it).len();
                let unlike = alternatives(own).abs_diff(alternatives(other));
                found.push((
                    beyond.count_ones() * 64 / all.count_ones().max(1),
                    needs_empty,
                    unlike,
                    right,
                ));
            }
        }
        found.sort_unstable();
        let found: Rc<[Right]> = found.into_iter().map(|it| it.3).collect();
        self.counterparts.insert(own, found.clone());
        Ok(found)
    }

    /// Replacements for the nonterminals of the left that are not of the right's grammar: the first
    /// counterparts, or the second, or the rights of the oldest claims about them.
    fn translation(
        &mut self,
        claim: ClaimId,
        choice: usize,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Part>, Stop> {
        let left = self.samples.form(self.claims.nodes[claim].left).clone();
        let side = self.side_of(&self.claims.nodes[claim].right);
        let mut parts = Vec::new();
        for (start, symbol) in left.iter().enumerate() {
            let Some(own) = symbol
                .nonterminal()
                .filter(|&it| Some(1 - self.pair.source(it).0) == side)
            else {
                continue;
            };
            let counterparts = self.counterparts(own, budget)?;
            let id = self.samples.intern(&[*symbol]);
            let claimed = self
                .claims
                .about(id)
                .iter()
                .map(|&it| &self.claims.nodes[it]);
            let mut claimed = claimed
                .filter(|it| it.stage != Stage::False)
                .map(|it| &it.right);
            let claimed = claimed.find(|it| self.side_of(it) == side);
            let right = match choice {
                0 | 1 => counterparts
                    .get(choice)
                    .or(counterparts.first())
                    .or(claimed),
                _ => claimed.or(counterparts.first()),
            };
            parts.extend(right.map(|right| Part {
                start,
                end: start + 1,
                right: right.clone(),
            }));
        }
        Ok(parts)
    }

    /// The grammar whose nonterminals the forms have.
    fn side_of(&self, forms: &[FormId]) -> Option<usize> {
        let mut symbols = forms.iter().flat_map(|&it| self.samples.form(it).iter());
        Some(self.pair.source(symbols.find_map(|it| it.nonterminal())?).0)
    }

    pub(super) fn translate(
        &mut self,
        claim: ClaimId,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let mut tried = FxHashSet::default();
        for choice in [0, 2, 1] {
            let parts = self.translation(claim, choice, budget)?;
            if tried.insert(Vec::from_iter(parts.iter().map(|it| it.right.clone()))) {
                self.try_replacing(claim, parts, tried.len() - 1, budget)?;
            }
        }
        Ok(())
    }

    pub(super) fn substitute(
        &mut self,
        claim: ClaimId,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let left = self.samples.form(self.claims.nodes[claim].left).clone();
        budget.spend(5 * left.len() * left.len())?;
        let mut candidates = Vec::new();
        for (start, end) in spans(left.len()) {
            let Some(part) = self.samples.known(&left[start..end]) else {
                continue;
            };
            for &other in self.claims.about(part).iter().take(3) {
                let node = &self.claims.nodes[other];
                let is_plain = node
                    .proof
                    .is_some_and(|it| matches!(self.claims.ways[it].rule, Rule::Derived));
                if other != claim && !is_plain && !matches!(node.stage, Stage::False) {
                    candidates.push((other, start, end));
                }
            }
        }
        // The oldest claims are the likeliest hypotheses of the induction.
        candidates.sort_unstable();
        let mut count = 0;
        for (other, start, end) in candidates.into_iter().take(3 * MOST_SUBSTITUTIONS) {
            let right = self.claims.nodes[other].right.clone();
            let parts = vec![Part { start, end, right }];
            if count < MOST_SUBSTITUTIONS && self.try_replacing(claim, parts, 1 + count, budget)? {
                count += 1;
            }
        }
        Ok(())
    }

    /// Bodies with the words of `head`, in which its recursion at one end has moved to the other:
    /// `L -> x | L , x` gives `x` and `x , L`.
    fn mirrored(
        &mut self,
        head: Nonterminal,
        budget: &mut Budget<'_>,
    ) -> Result<Option<Right>, Stop> {
        if let Some(known) = self.mirrors.get(&head) {
            return Ok(known.clone());
        }
        let (own, mut forms, mut is_recursive) = (Symbol::from(head), Vec::new(), false);
        for body in self.grammar.alternatives(head).map(|it| it.body) {
            let (rest, is_left_recursive) = match body {
                [first, rest @ ..] if *first == own && rest.last() != Some(&own) => (rest, true),
                [rest @ .., last] if *last == own && rest.first() != Some(&own) => (rest, false),
                _ => {
                    forms.push(body.to_vec());
                    continue;
                }
            };
            is_recursive = true;
            let rotations =
                (0..rest.len().min(LONGEST_LEFT)).map(|by| [&rest[by..], &rest[..by]].concat());
            for mut form in rotations.chain([rest.iter().rev().copied().collect()]) {
                form.insert(if is_left_recursive { form.len() } else { 0 }, own);
                let id = self.samples.intern(&form);
                if self.samples.looks_within(id, &[own], budget)? {
                    forms.push(form);
                    break;
                }
            }
        }
        let mut right = Vec::from_iter(forms.iter().map(|it| self.samples.intern(it)));
        right.sort_unstable();
        right.dedup();
        let id = self.samples.intern(&[own]);
        let right = (is_recursive && self.looks_true(id, &right, 1, budget)?).then_some(right);
        self.mirrors.insert(head, right.clone());
        Ok(right)
    }

    pub(super) fn mirror(&mut self, claim: ClaimId, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let left = self.samples.form(self.claims.nodes[claim].left).clone();
        for start in BTreeSet::from_iter(
            [End::Front, End::Back]
                .iter()
                .filter_map(|it| it.nonterminal(&left)),
        ) {
            if let Symbol::Nonterminal(head) = left[start]
                && let Some(right) = self.mirrored(head, budget)?
            {
                let end = start + 1;
                self.try_replacing(claim, vec![Part { start, end, right }], 2, budget)?;
            }
        }
        Ok(())
    }

    pub(super) fn fold(&mut self, claim: ClaimId, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let id = self.claims.nodes[claim].left;
        let (left, Some(chart)) = (
            self.samples.form(id).clone(),
            self.samples.chart(id, budget)?,
        ) else {
            return Ok(());
        };
        let mut candidates = Vec::new();
        for (start, end) in spans(left.len()).filter(|(start, end)| end - start > 1) {
            budget.spend(self.grammar.nonterminal_count())?;
            let heads = self.grammar.nonterminals();
            let heads = heads.filter(|&it| chart.ends(&[it.into()], start) >> end & 1 == 1);
            candidates.extend(heads.map(|head| (Reverse(end - start), start, end, head)));
        }
        candidates.sort_unstable();
        let mut count = 0;
        for (_, start, end, head) in candidates.into_iter().take(3 * MOST_FOLDS) {
            let right = vec![self.samples.intern(&[head.into()])];
            let parts = vec![Part { start, end, right }];
            if count < MOST_FOLDS && self.try_replacing(claim, parts, 2 + count, budget)? {
                count += 1;
            }
        }
        Ok(())
    }
}

/// The start and end of every nonempty part of a form.
fn spans(length: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..length).flat_map(move |start| (start + 1..=length).map(move |end| (start, end)))
}
