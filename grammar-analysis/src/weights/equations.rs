//! The least solution of `x = F(x)`, where `F` is a polynomial without negative coefficients.
//!
//! The unknowns are solved a strongly connected component at a time, from the bottom up. Plain
//! iteration can take millions of rounds, so cycles are solved by Newton's method, which rises
//! from 0 to the least solution (Etessami and Yannakakis).

use rustc_hash::FxHashMap;

use super::linear::Elimination;
use crate::components::Components;
use crate::{Budget, Stop, Weight};

/// On a larger component, plain iteration is tried first: its rounds are far cheaper.
const SMALL_COMPONENT: usize = 200;
const MOST_SWEEPS: usize = 500;
const MOST_NEWTON_ROUNDS: usize = 200;
/// A relative change that rounding errors alone can cause.
const NOISE: f64 = 1e-14;

pub(crate) trait Equations {
    /// The terms of an unknown's right side: each a coefficient, and the unknowns that multiply it.
    fn terms(
        &self,
        unknown: usize,
    ) -> impl Iterator<Item = (Weight, impl Iterator<Item = usize> + Clone)>;
}

pub(crate) struct Solver<E> {
    pub(crate) equations: E,
    /// Of the unknowns that the roots depend on.
    pub(crate) components: Components,
    /// Zero until they are solved.
    pub(crate) values: Vec<Weight>,
}

impl<E: Equations> Solver<E> {
    pub(crate) fn new(equations: E, count: usize, roots: impl Iterator<Item = usize>) -> Self {
        let used = |unknown| equations.terms(unknown).flat_map(|(_, factors)| factors);
        Self {
            components: Components::reached_from(count, roots, used),
            values: vec![Weight::ZERO; count],
            equations,
        }
    }

    pub(crate) fn solved(mut self, budget: &mut Budget<'_>) -> Result<Self, Stop> {
        for component in 0..self.components.count() {
            self.solve(component, budget)?;
        }
        Ok(self)
    }

    /// Solves one component, given the values of those below it.
    pub(crate) fn solve(&mut self, component: usize, budget: &mut Budget<'_>) -> Result<(), Stop> {
        let first = self.components.members(component).next();
        if let Some(only) = first.filter(|&it| !self.components.on_cycle(it)) {
            self.values[only] = self.right_side(only, budget)?;
            return Ok(());
        }
        let members = Vec::from_iter(self.components.members(component));
        self.fill(&members, Weight::ZERO);
        if members.len() <= SMALL_COMPONENT || !self.iterate(&members, budget)? {
            self.newton(&members, budget)?;
        }
        self.round_to_one(&members, budget)
    }

    /// Sets a component to 1, and says whether that solves it within the `tolerance`.
    pub(crate) fn try_one(
        &mut self,
        members: &[usize],
        tolerance: f64,
        budget: &mut Budget<'_>,
    ) -> Result<bool, Stop> {
        self.fill(members, Weight::ONE);
        for &member in members {
            if (self.right_side(member, budget)?.to_f64() - 1.0).abs() > tolerance {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn fill(&mut self, members: &[usize], value: Weight) {
        members.iter().for_each(|&it| self.values[it] = value);
    }

    #[inline]
    fn right_side(&self, unknown: usize, budget: &mut Budget<'_>) -> Result<Weight, Stop> {
        let mut count = 0;
        let terms = self.equations.terms(unknown).map(|(coefficient, factors)| {
            count += 2;
            factors.fold(coefficient, |product, it| product * self.values[it])
        });
        let sum = terms.sum();
        budget.spend(count).map(|()| sum)
    }

    /// Whether plain iteration reaches the solution soon. If not, it leaves values below it.
    fn iterate(&mut self, members: &[usize], budget: &mut Budget<'_>) -> Result<bool, Stop> {
        for _ in 0..MOST_SWEEPS {
            let mut is_stable = true;
            for &member in members.iter().rev() {
                let value = self.right_side(member, budget)?;
                is_stable &= value.is_close_to(self.values[member], NOISE / 10.0);
                self.values[member] = value;
            }
            if is_stable {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn newton(&mut self, members: &[usize], budget: &mut Budget<'_>) -> Result<(), Stop> {
        let places: FxHashMap<_, _> = members.iter().copied().zip(0..).collect();
        let mut last_change = f64::INFINITY;
        for _ in 0..MOST_NEWTON_ROUNDS {
            let mut steps = Vec::with_capacity(members.len());
            for &member in members {
                let value = self.right_side(member, budget)?;
                steps.push(value.excess_over(self.values[member]));
            }
            let is_last = self.relative_size(members, &steps) < NOISE;
            let (slopes, is_linear) = self.jacobian(members, &places);
            Elimination::new(members.len(), slopes, budget)?.solve(&mut steps, budget)?;
            // At a double root each step is half of what is left, and rounding errors would stop
            // the method at eight digits. So the steps to come are added at once.
            let change = self.relative_size(members, &steps);
            let is_double_root = change < 1e-5 && (change / last_change - 0.5).abs() < 1e-4;
            for (&member, step) in members.iter().zip(steps) {
                self.values[member] += if is_double_root { step + step } else { step };
            }
            if is_last || is_linear || is_double_root {
                return Ok(());
            }
            last_change = change;
        }
        Err(Stop::OutOfSteps)
    }

    /// The largest of the `changes`, each as a fraction of its member's value.
    fn relative_size(&self, members: &[usize], changes: &[Weight]) -> f64 {
        let fractions = (members.iter().zip(changes)).map(|(&it, &by)| by / self.values[it]);
        fractions.max().map_or(0.0, Weight::to_f64)
    }

    /// The derivatives of the members' right sides by the members, and whether they are constant.
    fn jacobian(
        &self,
        members: &[usize],
        places: &FxHashMap<usize, usize>,
    ) -> (Vec<(usize, usize, Weight)>, bool) {
        let (mut slopes, mut is_linear, mut before) = (Vec::new(), true, Vec::new());
        for (row, &member) in members.iter().enumerate() {
            let own = self.components.of(member);
            for (coefficient, factors) in self.equations.terms(member) {
                let inner = factors.clone().filter(|&it| self.components.of(it) == own);
                match inner.count() {
                    0 => continue,
                    count => is_linear &= count == 1,
                }
                factors.fold(coefficient, |product, factor| {
                    before.push((factor, product));
                    product * self.values[factor]
                });
                let mut after = Weight::ONE;
                while let Some((factor, product)) = before.pop() {
                    slopes.extend(places.get(&factor).map(|&at| (row, at, product * after)));
                    after = after * self.values[factor];
                }
            }
        }
        (slopes, is_linear)
    }

    /// Makes a solution of 1 exact. A double root above would magnify its error to the square root.
    fn round_to_one(&mut self, members: &[usize], budget: &mut Budget<'_>) -> Result<(), Stop> {
        let is_near = |&it: &usize| self.values[it].is_close_to(Weight::ONE, 1e-9);
        if members.iter().all(is_near) {
            let found = Vec::from_iter(members.iter().map(|&it| self.values[it]));
            if !self.try_one(members, NOISE, budget)? {
                (members.iter().zip(found)).for_each(|(&it, value)| self.values[it] = value);
            }
        }
        Ok(())
    }
}
