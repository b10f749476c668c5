//! Checks the claims of an induction, one by one, and that they do not argue in a circle.
//!
//! Suppose that a claim is false: its left has a derivation of a word that its right lacks. Each
//! valid step then hands such a counterexample to a claim that it cites. That cannot go on for ever
//! if every cycle of citations shortens the word, or keeps the word and shrinks the derivation.

use super::counts::{are_exact, count_alike};
use super::regular::{Cuts, accepts_all, is_lower_bound, is_well_formed};
use crate::components::Components;
use crate::proof::{Case, Claim, Form, Induction, Pair, Piece, Step};
use crate::witness::first_follow::is_nullable;
use crate::{Budget, Closure, Grammar, Stop, Symbol};

/// How the counterexample that a cited claim gets compares with that of the citing claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::proof) enum Descent {
    ShorterWord,
    SmallerDerivation,
    /// Neither the word nor the derivation is larger.
    NoLarger,
    /// The same word, with a derivation of any size.
    OtherDerivation,
}

/// For each grammar of `pair`, whether `proof` shows that the other derives all its words.
pub fn inclusions(
    pair: &Pair,
    proof: &Induction,
    budget: &mut Budget<'_>,
) -> Result<[bool; 2], Stop> {
    budget.spend(8 * pair.grammar.size())?;
    let mut checker = Checker {
        grammar: &pair.grammar,
        proof,
        generating: Closure::generating(&pair.grammar),
        nullable: Closure::nullable(&pair.grammar),
        citations: Vec::new(),
    };
    let is_valid = checker.is_valid(budget)?;
    Ok([0, 1].map(|side| {
        let [own, other] = [side, 1 - side].map(|it| vec![Symbol::from(pair.starts[it])]);
        let is_goal = |it: &Claim| it.left == own && it.right == std::slice::from_ref(&other);
        is_valid && proof.claims.iter().any(is_goal)
    }))
}

/// The descent from `left` to the piece `left[start..end]`.
pub(in crate::proof) fn descent_to_piece(
    left: &[Symbol],
    start: usize,
    end: usize,
    nullable: &Closure,
) -> Descent {
    let mut others = left[..start].iter().chain(&left[end..]);
    match others.all(|&it| is_nullable(it, nullable)) {
        true => Descent::NoLarger,
        false => Descent::ShorterWord,
    }
}

struct Checker<'a> {
    grammar: &'a Grammar,
    proof: &'a Induction,
    generating: Closure,
    nullable: Closure,
    /// For each claim checked so far, those that it cites.
    citations: Vec<Vec<(usize, Descent)>>,
}

impl Checker<'_> {
    fn is_valid(&mut self, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let (
            Induction {
                claims,
                lower_bounds,
                counts,
            },
            grammar,
        ) = (self.proof, self.grammar);
        let forms = claims
            .iter()
            .flat_map(|it| it.right.iter().chain([&it.left]));
        let used = forms.flatten().filter_map(|it| it.nonterminal());
        let mut used = used.chain(lower_bounds.keys().chain(counts.sets.keys()).copied());
        if used.any(|it| it.index() >= grammar.nonterminal_count())
            || !lower_bounds.values().all(is_well_formed)
            || !are_exact(counts, grammar, [&self.generating, &self.nullable], budget)?
        {
            return Ok(false);
        }
        for &head in lower_bounds.keys() {
            if !is_lower_bound(head, lower_bounds, grammar, &self.nullable, budget)? {
                return Ok(false);
            }
        }
        for claim in claims {
            self.citations.push(Vec::new());
            if !self.follows(claim, budget)? {
                return Ok(false);
            }
        }
        Ok(self.is_well_founded())
    }

    fn follows(&mut self, claim: &Claim, budget: &mut Budget<'_>) -> Result<bool, Stop> {
        let Claim { left, right, step } = claim;
        let (forms, cases, descent) = match step {
            Step::Derived => return self.derives(right, left, budget),
            Step::Counted => {
                return count_alike(&self.proof.counts, self.grammar, (left, right), budget);
            }
            Step::Between(dfa) => {
                let cuts = Cuts {
                    forms: &Vec::from_iter(right.iter().map(Vec::as_slice)),
                    bounds: &self.proof.lower_bounds,
                };
                return Ok(is_well_formed(dfa)
                    && accepts_all(dfa, self.grammar, left, budget)?
                    && cuts.cover(dfa, false, budget)?);
            }
            Step::Alternatives { position, cases } => {
                let forms = self.alternatives(left, *position);
                (forms, cases, Descent::SmallerDerivation)
            }
            Step::Replace { pieces, cases } => {
                let forms = self.replacements(left, pieces, cases.len());
                (forms, cases, Descent::OtherDerivation)
            }
        };
        if !forms.is_some_and(|forms| forms.iter().eq(cases.iter().map(|it| &it.form))) {
            return Ok(false);
        }
        for Case { form, claim } in cases {
            let within = match claim.map(|it| (it, self.proof.claims.get(it))) {
                None => std::slice::from_ref(form),
                Some((index, Some(cited))) if cited.left == *form => {
                    self.cite(index, descent);
                    &cited.right
                }
                Some(_) => return Ok(false),
            };
            for form in within {
                if !self.derives(right, form, budget)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn alternatives(&self, left: &[Symbol], position: usize) -> Option<Vec<Form>> {
        let all = self
            .grammar
            .alternatives(left.get(position)?.nonterminal()?);
        let generating = all.filter(|&it| self.generating.covers(it));
        let forms =
            generating.map(|it| [&left[..position], it.body, &left[position + 1..]].concat());
        Some(forms.collect())
    }

    /// What the `pieces` of `left` can become, unless that is more than `most` forms.
    fn replacements(
        &mut self,
        left: &[Symbol],
        pieces: &[Piece],
        most: usize,
    ) -> Option<Vec<Form>> {
        let (mut forms, mut start) = (vec![Form::new()], 0usize);
        for piece in pieces {
            let end = start.checked_add(piece.length)?;
            let own = [left.get(start..end)?.to_vec()];
            let mut choices = &own[..];
            if let Some(index) = piece.claim {
                let cited = self.proof.claims.get(index)?;
                choices = (cited.left == own[0]).then_some(&cited.right)?;
                self.cite(index, descent_to_piece(left, start, end, &self.nullable));
            }
            if forms.len() * choices.len() > most {
                return None;
            }
            let longer =
                |form: &Form| Vec::from_iter(choices.iter().map(|it| [&form[..], it].concat()));
            forms = forms.iter().flat_map(longer).collect();
            start = end;
        }
        (start == left.len()).then_some(forms)
    }

    fn cite(&mut self, claim: usize, descent: Descent) {
        let own = self.citations.last_mut().expect("a claim is being checked");
        own.push((claim, descent));
    }

    /// Whether one of `sources` derives `form`, in any number of steps.
    fn derives(
        &self,
        sources: &[Form],
        form: &Form,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        if sources.contains(form) {
            return Ok(true);
        }
        if form.len() >= u128::BITS as usize {
            return Ok(false);
        }
        // Bit `j` of `ends[i][head]` says that the head derives `form[i..j]`.
        let mut ends = vec![vec![0u128; self.grammar.nonterminal_count()]; form.len() + 1];
        let run = |ends: &[Vec<u128>], body: &[Symbol], start: usize| {
            body.iter().fold(1u128 << start, |mut places, &symbol| {
                let mut next = 0;
                while places != 0 {
                    let at = places.trailing_zeros() as usize;
                    places &= places - 1;
                    next |= symbol.nonterminal().map_or(0, |it| ends[at][it.index()]);
                    if form.get(at) == Some(&symbol) {
                        next |= 2 << at;
                    }
                }
                next
            })
        };
        let size = self.grammar.size();
        for start in (0..=form.len()).rev() {
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                budget.spend(size)?;
                for id in (0..self.grammar.production_count()).rev() {
                    let production = self.grammar.production(crate::ProductionId::new(id));
                    let found = run(&ends, production.body, start);
                    let known = &mut ends[start][production.head.index()];
                    has_grown |= found & !*known != 0;
                    *known |= found;
                }
            }
        }
        Ok(sources
            .iter()
            .any(|it| run(&ends, it, 0) >> form.len() == 1))
    }

    fn is_well_founded(&self) -> bool {
        let components = |keep: fn(Descent) -> bool| {
            Components::new(self.citations.len(), |claim| {
                let kept = self.citations[claim].iter().filter(move |it| keep(it.1));
                kept.map(|it| it.0)
            })
        };
        let same_word = components(|it| it != Descent::ShorterWord);
        let same_size = components(|it| it == Descent::NoLarger);
        self.citations.iter().enumerate().all(|(claim, cited)| {
            let starts_over = |&(other, descent): &(usize, Descent)| {
                descent == Descent::OtherDerivation && same_word.of(other) == same_word.of(claim)
            };
            !same_size.on_cycle(claim) && !cited.iter().any(starts_over)
        })
    }
}
