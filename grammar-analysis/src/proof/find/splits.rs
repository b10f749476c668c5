//! The moves that cut a claim in two, or drop forms from its right.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::claims::ClaimId;
use super::prover::{Part, Prover, Right};
use super::samples::{FormId, Hits};
use crate::proof::Form;
use crate::{Budget, Stop, Symbol};

const MOST_EXPANSIONS: usize = 60;
const MOST_SPLITS: usize = 5;
const MOST_EARLIER_CLAIMS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Front,
    Back,
}

impl End {
    /// The `count` symbols at this end, and the others.
    fn cut(self, form: &[Symbol], count: usize) -> (&[Symbol], &[Symbol]) {
        match self {
            Self::Front => form.split_at(count),
            Self::Back => (&form[form.len() - count..], &form[..form.len() - count]),
        }
    }

    pub(super) fn nonterminal(self, form: &[Symbol]) -> Option<usize> {
        match self {
            Self::Front => form.iter().position(|it| it.nonterminal().is_some()),
            Self::Back => form.iter().rposition(|it| it.nonterminal().is_some()),
        }
    }
}

impl Prover<'_> {
    /// Small selections from `forms` that seem to cover `left`.
    fn covers(
        &mut self,
        left: FormId,
        forms: &[&[Symbol]],
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Right>, Stop> {
        let Some(&shortest) = self.samples.words(left, budget)?.first() else {
            return Ok(Vec::new());
        };
        budget.spend(10 * forms.len())?;
        let chart = self.samples.chart(shortest, budget)?;
        if !chart.is_some_and(|chart| forms.iter().any(|it| chart.is_derived_by(it))) {
            return Ok(Vec::new());
        }
        let all = self.samples.all(left, budget)?;
        let mut hits: Vec<(Hits, &[Symbol])> = Vec::new();
        for &form in forms {
            hits.push((self.samples.hits(left, form, budget)?, form));
        }
        hits.retain(|it| it.0 != 0);
        if hits.iter().fold(0, |sum, it| sum | it.0) != all {
            return Ok(Vec::new());
        }
        hits.sort_by_key(|it| (Reverse(it.0.count_ones()), it.1.len()));
        let singles = hits.iter().take_while(|it| it.0 == all).take(2);
        let mut covers = Vec::from_iter(singles.map(|it| vec![self.samples.intern(it.1)]));
        if covers.is_empty() {
            let (mut cover, mut missing) = (Right::new(), all);
            while missing != 0 {
                let best = hits
                    .iter()
                    .min_by_key(|it| Reverse((it.0 & missing).count_ones()));
                let best = best.expect("together they cover all");
                missing &= !best.0;
                cover.push(self.samples.intern(best.1));
            }
            cover.sort_unstable();
            covers.push(cover);
        }
        Ok(covers)
    }

    pub(super) fn narrow(&mut self, claim: ClaimId, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let (left, right) = (
            self.claims.nodes[claim].left,
            self.claims.nodes[claim].right.clone(),
        );
        let forms = Vec::from_iter(right.iter().map(|&it| self.samples.form(it).clone()));
        let mut smaller =
            self.covers(left, &Vec::from_iter(forms.iter().map(|it| &**it)), budget)?;
        // A claim met earlier will do if the right derives its forms.
        for other in self
            .claims
            .about(left)
            .to_vec()
            .into_iter()
            .take(MOST_EARLIER_CLAIMS)
        {
            let (theirs, mut is_narrower) = (self.claims.nodes[other].right.clone(), true);
            for &form in &theirs {
                is_narrower = is_narrower && self.samples.is_derived(form, &right, budget)?;
            }
            smaller.extend((is_narrower && !smaller.contains(&theirs)).then_some(theirs));
        }
        let end = self.samples.form(left).len();
        for right in smaller.into_iter().filter(|it| *it != right) {
            self.replace(
                claim,
                vec![Part {
                    start: 0,
                    end,
                    right,
                }],
                &[],
                0,
                budget,
            )?;
        }
        Ok(())
    }

    /// Short forms that the right derives by expanding at one `end`, and that share words with the left.
    fn expansions(
        &mut self,
        claim: ClaimId,
        end: End,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<Form>, Stop> {
        let (left, right) = (
            self.claims.nodes[claim].left,
            &self.claims.nodes[claim].right,
        );
        let forms = right.iter().map(|&it| self.samples.form(it).to_vec());
        let mut pending = BTreeSet::from_iter(forms.map(|it| (it.len(), it)));
        let longest = self.claims.nodes[claim].size + 6;
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some((_, form)) = pending
            .pop_first()
            .filter(|_| found.len() < MOST_EXPANSIONS)
        {
            budget.spend(60)?;
            if !seen.insert(form.clone()) || self.samples.hits(left, &form, budget)? == 0 {
                continue;
            }
            let is_near = |&at: &usize| match end {
                End::Front => at == 0,
                End::Back => at + 1 == form.len(),
            };
            if let Some(position) = end.nonterminal(&form).filter(is_near) {
                let next = self.alternatives(&form, position).into_iter();
                budget.spend(30 * next.len())?;
                pending.extend(next.map(|it| (it.len(), it)).filter(|it| it.0 <= longest));
            }
            found.push(form);
        }
        Ok(found)
    }

    pub(super) fn split(
        &mut self,
        claim: ClaimId,
        end: End,
        budget: &mut Budget<'_>,
    ) -> Result<(), Stop> {
        let left = self.samples.form(self.claims.nodes[claim].left).clone();
        if left.len() < 2 {
            return Ok(());
        }
        let expansions = self.expansions(claim, end, budget)?;
        let mut rests = BTreeMap::<&[Symbol], Vec<&[Symbol]>>::new();
        for form in &expansions {
            budget.spend(20 * form.len())?;
            for (near, far) in (1..=form.len()).map(|count| end.cut(form, count)) {
                rests.entry(near).or_default().push(far);
            }
        }
        let mut splits = Vec::new();
        for count in 1..left.len() {
            let (near, far) = end.cut(&left, count);
            let [near, far] = [near, far].map(|it| self.samples.intern(it));
            for (&source, rests) in &rests {
                if !self.samples.looks_within(near, source, budget)? {
                    continue;
                }
                let source = self.samples.intern(source);
                for cover in self.covers(far, rests, budget)? {
                    let mut work = 0;
                    for (left, right) in [(near, &[source][..]), (far, &cover)] {
                        work += match self.claims.find(left, right) {
                            _ if right == [left] => 0,
                            Some(known) => usize::from(!self.claims.is_proved(known)) + 1,
                            None if self.samples.is_derived(left, right, budget)? => 1,
                            None => self.size(left, right),
                        };
                    }
                    splits.push((work, count, source, cover));
                }
            }
        }
        splits.sort_unstable();
        for (rank, (_, count, source, cover)) in splits.into_iter().take(MOST_SPLITS).enumerate() {
            let (middle, rights) = match end {
                End::Front => (count, [vec![source], cover]),
                End::Back => (left.len() - count, [cover, vec![source]]),
            };
            let parts = [(0, middle), (middle, left.len())].into_iter().zip(rights);
            let parts = parts.map(|((start, end), right)| Part { start, end, right });
            self.replace(claim, parts.collect(), &[], rank, budget)?;
        }
        Ok(())
    }
}
