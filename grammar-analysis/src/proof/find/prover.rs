//! The ways in which a claim might follow from others.
//!
//! | Move | From `α ⊆ β` to |
//! | --- | --- |
//! | automata | nothing, if a regular language lies between the two |
//! | alternatives | a claim for each alternative of a nonterminal in α |
//! | narrow | `α ⊆` fewer forms |
//! | split | `α₁ ⊆ β₁` and `α₂ ⊆ β₂`, where α is `α₁ α₂` and β derives `β₁ β₂` |
//! | translate | a claim about each nonterminal of α, and α in the other grammar's nonterminals |
//! | substitute | a claim met earlier about a part of α, and α with that part replaced |
//! | mirror | α with a left-recursive nonterminal unfolded as if it were right-recursive, or the reverse |
//! | fold | α with a part replaced by a nonterminal that derives it |

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::automata::Nfa;
use super::bounds::Bounds;
use super::claims::{ClaimId, Claims, Rule, Stage, Way};
use super::samples::{FormId, Samples};
use super::splits::End;
use crate::proof::check::regular::accepts_all;
use crate::proof::check::{Descent, descent_to_piece};
use crate::proof::{Form, Pair, Piece};
use crate::search::unless_cancelled;
use crate::{Budget, Closure, Grammar, Nonterminal, Stop, Symbol};

const AUTOMATA_STEPS: u64 = 100_000;
/// A new claim is tried on one in so many samples. It meets the others when it is worked on.
const QUICK_STRIDE: usize = 4;
const MOST_CASES: usize = 16;
/// No claim with a longer left is worked on.
pub(super) const LONGEST_LEFT: usize = 24;

/// The right of a claim: sorted, distinct forms.
pub(super) type Right = Vec<FormId>;

/// The part `start..end` of a left, with the forms that it is claimed to lie within.
pub(super) struct Part {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) right: Right,
}

pub(super) struct Prover<'a> {
    pub(super) pair: &'a Pair,
    pub(super) grammar: &'a Grammar,
    pub(super) nullable: Closure,
    pub(super) samples: Samples<'a>,
    pub(super) lower_bounds: Bounds,
    pub(super) claims: Claims,
    pub(super) counterparts: FxHashMap<Nonterminal, Rc<[Right]>>,
    pub(super) mirrors: FxHashMap<Nonterminal, Option<Right>>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(
        pair: &'a Pair,
        grammar: &'a Grammar,
        samples: Samples<'a>,
        lower_bounds: Bounds,
    ) -> Self {
        Self {
            pair,
            grammar,
            nullable: Closure::nullable(grammar),
            samples,
            lower_bounds,
            claims: Claims::default(),
            counterparts: FxHashMap::default(),
            mirrors: FxHashMap::default(),
        }
    }

    /// The claim that the other grammar derives every word of this `side`.
    pub(super) fn goal(&mut self, side: usize, budget: &mut Budget<'_>) -> Result<ClaimId, Stop> {
        let [own, other] =
            [side, 1 - side].map(|it| self.samples.intern(&[self.pair.starts[it].into()]));
        let goal = self.claim(own, vec![other], budget)?;
        let share = budget.left() / 4;
        unless_cancelled(budget.within(share, |budget| self.by_automata(goal, budget)))?;
        Ok(goal)
    }

    pub(super) fn work_on(&mut self, claim: ClaimId, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let node = &mut self.claims.nodes[claim];
        let (id, right, stage) = (node.left, node.right.clone(), node.stage);
        if node.proof.is_some() || stage == Stage::False {
            return Ok(());
        }
        node.stage = Stage::Done;
        let left = self.samples.form(id).clone();
        if stage == Stage::New && self.begin(claim, &left, budget)? {
            self.claims.nodes[claim].stage = Stage::Begun;
            return Ok(());
        }
        if !self.looks_true(id, &right, 1, budget)? {
            self.claims.refute(claim);
            return Ok(());
        }
        let tried = budget.within(AUTOMATA_STEPS, |budget| self.by_automata(claim, budget));
        unless_cancelled(tried)?;
        if self.claims.is_proved(claim) || left.len() > LONGEST_LEFT {
            return Ok(());
        }
        self.narrow(claim, budget)?;
        for end in [End::Front, End::Back] {
            self.split(claim, end, budget)?;
        }
        self.translate(claim, budget)?;
        self.substitute(claim, budget)?;
        self.fold(claim, budget)?;
        self.mirror(claim, budget)?;
        let ends = [End::Front, End::Back].map(|end| end.nonterminal(&left));
        for position in
            (0..left.len()).filter(|&at| left.len() > 1 && left[at].nonterminal().is_some())
        {
            let penalty = match position {
                _ if position == 0 || position + 1 == left.len() => 1,
                _ if ends.contains(&Some(position)) => 2,
                _ => 4,
            };
            self.by_alternatives(claim, position, penalty, budget)?;
        }
        Ok(())
    }

    fn claim(
        &mut self,
        left: FormId,
        right: Right,
        budget: &mut Budget<'_>,
    ) -> Result<ClaimId, Stop> {
        budget.spend(40 + self.claims.about(left).len())?;
        if let Some(known) = self.claims.find(left, &right) {
            return Ok(known);
        }
        let is_derived = self.samples.is_derived(left, &right, budget)?;
        let size = self.size(left, &right);
        let claim = self.claims.insert(left, right, size);
        if is_derived {
            self.claims.conclude(claim, Rule::Derived);
        }
        Ok(claim)
    }

    pub(super) fn size(&self, left: FormId, right: &[FormId]) -> usize {
        let lengths = right.iter().map(|&it| self.samples.form(it).len());
        let longest = lengths.max().unwrap_or(0);
        let left = self.samples.form(left);
        let has_side = |side| {
            left.iter()
                .filter_map(|it| it.nonterminal())
                .any(|it| self.pair.source(it).0 == side)
        };
        // A form with nonterminals of both grammars is seldom better than one without.
        let mixture = if has_side(0) && has_side(1) { 3 } else { 0 };
        left.len() + longest + right.len() + mixture
    }

    /// Tries one in `stride` of the sample words of `left`.
    pub(super) fn looks_true(
        &mut self,
        left: FormId,
        right: &[FormId],
        stride: usize,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let words = self.samples.words(left, budget)?;
        for &word in words.iter().step_by(stride.min(1 + words.len() / 4)) {
            if !self.samples.is_derived(word, right, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The claim about a case, without the forms of `right` that seem to be of no use to it.
    fn case(
        &mut self,
        left: FormId,
        right: &[FormId],
        budget: &mut Budget<'_>,
    ) -> Result<ClaimId, Stop> {
        if right.len() == 1
            || self.claims.find(left, right).is_some()
            || self.samples.is_derived(left, right, budget)?
        {
            return self.claim(left, right.to_vec(), budget);
        }
        let mut useful = Right::new();
        for &form in right {
            let source = self.samples.form(form).clone();
            useful.extend((self.samples.hits(left, &source, budget)? != 0).then_some(form));
        }
        let right = if useful.is_empty() {
            right.to_vec()
        } else {
            useful
        };
        self.claim(left, right, budget)
    }

    fn by_automata(&mut self, claim: ClaimId, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (left, right) = (
            self.claims.nodes[claim].left,
            self.claims.nodes[claim].right.clone(),
        );
        for &word in self.samples.words(left, budget)?.iter().rev() {
            let word = self.samples.form(word);
            budget.spend(right.len() * 10 * word.len())?;
            if !right
                .iter()
                .any(|&it| self.is_in_lower_bound(word, self.samples.form(it)))
            {
                return Ok(());
            }
        }
        let mut nfa = Nfa::with_states(2);
        for &form in &right {
            let mut state = 0;
            for &symbol in self.samples.form(form).iter() {
                state = nfa.append(state, symbol, |it| self.lower_bounds.get(&it), budget)?;
            }
            nfa.link(state, 1);
        }
        let between = nfa.between(0, 1, budget)?;
        if accepts_all(&between, self.grammar, self.samples.form(left), budget)? {
            self.claims.conclude(claim, Rule::Between(between));
        }
        Ok(())
    }

    fn is_in_lower_bound(&self, word: &[Symbol], form: &[Symbol]) -> bool {
        let mut places = 1u64;
        for &symbol in form {
            let starts = std::mem::take(&mut places);
            for start in (0..=word.len()).filter(|at| starts >> at & 1 == 1) {
                let Some(dfa) = symbol
                    .nonterminal()
                    .and_then(|it| self.lower_bounds.get(&it))
                else {
                    places |= if word.get(start) == Some(&symbol) {
                        2 << start
                    } else {
                        0
                    };
                    continue;
                };
                let mut letters = word[start..].iter();
                let states = std::iter::successors(Some(0), |&at| {
                    dfa.after(at, letters.next()?.terminal()?)
                });
                for (length, state) in states.enumerate() {
                    places |= u64::from(dfa.states[state].accepting) << (start + length);
                }
            }
        }
        places >> word.len() == 1
    }

    pub(super) fn alternatives(&self, form: &[Symbol], position: usize) -> Vec<Form> {
        let head = form[position]
            .nonterminal()
            .expect("only a nonterminal is expanded");
        let bodies = self.grammar.alternatives(head).map(|it| it.body);
        bodies
            .map(|it| [&form[..position], it, &form[position + 1..]].concat())
            .collect()
    }

    pub(super) fn by_alternatives(
        &mut self,
        claim: ClaimId,
        position: usize,
        penalty: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let (left, right) = (
            self.claims.nodes[claim].left,
            self.claims.nodes[claim].right.clone(),
        );
        let mut cases = Vec::new();
        for form in self.alternatives(&self.samples.form(left).clone(), position) {
            let form = self.samples.intern(&form);
            cases.push(self.case(form, &right, budget)?);
        }
        self.claims.add(Way {
            claim,
            rule: Rule::Alternatives(position),
            premises: cases
                .iter()
                .map(|&it| (it, Descent::SmallerDerivation))
                .collect(),
            cases,
            penalty,
        });
        Ok(())
    }

    /// The forms that `left` becomes when each piece with a claim is replaced by that claim's right.
    pub(super) fn replacements(&self, left: &[Symbol], pieces: &[Piece]) -> Vec<Form> {
        let mut start = 0;
        let parts = pieces.iter().filter_map(|piece| {
            start += piece.length;
            Some(Part {
                start: start - piece.length,
                end: start,
                right: self.claims.nodes[piece.claim?].right.clone(),
            })
        });
        self.replaced(left, &Vec::from_iter(parts))
    }

    fn replaced(&self, left: &[Symbol], parts: &[Part]) -> Vec<Form> {
        let (mut forms, mut done) = (vec![Form::new()], 0);
        for part in parts {
            let kept = &left[std::mem::replace(&mut done, part.end)..part.start];
            let longer = |form: &Form| {
                Vec::from_iter(
                    part.right
                        .iter()
                        .map(|&it| [form, kept, self.samples.form(it)].concat()),
                )
            };
            forms = forms.iter().flat_map(longer).collect();
        }
        forms.iter_mut().for_each(|it| it.extend(&left[done..]));
        forms
    }

    /// [`Self::replaced`], unless that is too many forms.
    pub(super) fn cases_of(&mut self, left: &[Symbol], parts: &[Part]) -> Option<Vec<FormId>> {
        let count = parts
            .iter()
            .try_fold(1usize, |count, it| count.checked_mul(it.right.len()))?;
        let forms = (count <= MOST_CASES).then(|| self.replaced(left, parts))?;
        Some(forms.iter().map(|it| self.samples.intern(it)).collect())
    }

    /// Adds the way that replaces the `parts`. The `open` results get claims, and the right must
    /// derive the others.
    pub(super) fn replace(
        &mut self,
        claim: ClaimId,
        parts: Vec<Part>,
        open: &[FormId],
        penalty: usize,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let left = self.samples.form(self.claims.nodes[claim].left).clone();
        let right = self.claims.nodes[claim].right.clone();
        let (mut pieces, mut premises, mut done) = (Vec::new(), Vec::new(), 0);
        let kept = |length| {
            (length > 0).then_some(Piece {
                length,
                claim: None,
            })
        };
        for Part { start, end, right } in parts {
            let own = self.samples.intern(&left[start..end]);
            if right != [own] {
                let cited = self.claim(own, right, budget)?;
                premises.push((cited, descent_to_piece(&left, start, end, &self.nullable)));
                pieces.extend(kept(start - std::mem::replace(&mut done, end)));
                pieces.push(Piece {
                    length: end - start,
                    claim: Some(cited),
                });
            }
        }
        pieces.extend(kept(left.len() - done));
        let mut cases = Vec::new();
        for &form in open {
            cases.push(self.case(form, &right, budget)?);
        }
        premises.extend(cases.iter().map(|&it| (it, Descent::OtherDerivation)));
        self.claims.add(Way {
            claim,
            rule: Rule::Replace(pieces),
            cases,
            premises,
            penalty,
        });
        Ok(())
    }

    /// Replaces the `parts` if the results look as if they lie within the right, and says so.
    pub(super) fn try_replacing(
        &mut self,
        claim: ClaimId,
        parts: Vec<Part>,
        penalty: usize,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        let (id, right) = (
            self.claims.nodes[claim].left,
            self.claims.nodes[claim].right.clone(),
        );
        budget.spend(100)?;
        let cases = self.cases_of(&self.samples.form(id).clone(), &parts);
        let Some(cases) = cases.filter(|it| !it.contains(&id)) else {
            return Ok(false);
        };
        for &case in &cases {
            if !self.samples.is_derived(case, &right, budget)?
                && !self.looks_true(case, &right, QUICK_STRIDE, budget)?
            {
                return Ok(false);
            }
        }
        self.replace(claim, parts, &cases, penalty, budget)?;
        Ok(true)
    }
}
