//! The least solution of `x = A x + b`, by Gaussian elimination on sparse rows.
//!
//! The only subtraction is in `1 / (1 - w)` for a cycle of weight `w`, so rounding errors stay
//! small, and a sum that diverges comes out as infinite.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Stop, Weight};

const STEPS_PER_ENTRY: usize = 4;
const BYTES_PER_ENTRY: usize = 64;

/// A matrix `A`, prepared for any number of `b`.
pub(super) struct Elimination {
    pivots: Vec<Pivot>,
}

struct Pivot {
    unknown: usize,
    /// The weight of going round its cycles.
    star: Weight,
    /// Its coefficients in the rows that are eliminated later, and theirs in its row.
    column: Vec<(usize, Weight)>,
    row: Vec<(usize, Weight)>,
}

impl Elimination {
    /// `entries` are `(row, column, coefficient)`. Those in one place add up.
    pub(super) fn new(
        size: usize,
        entries: impl IntoIterator<Item = (usize, usize, Weight)>,
        budget: &mut Budget<'_>,
    ) -> Result<Self, Stop> {
        let mut matrix = Matrix {
            rows: vec![FxHashMap::default(); size],
            columns: vec![FxHashSet::default(); size],
            entries: 0,
        };
        for (row, column, coefficient) in entries {
            matrix.add(row, column, coefficient);
        }
        // Markowitz's rule: the unknown that adds the fewest entries goes first.
        let queued = |it| Reverse((matrix.fill_in(it), it));
        let mut queue: BinaryHeap<_> = (0..size).map(queued).collect();
        let mut pivots = Vec::with_capacity(size);
        while let Some(Reverse((known, unknown))) = queue.pop() {
            let fill_in = matrix.fill_in(unknown);
            if fill_in > known {
                queue.push(Reverse((fill_in, unknown)));
                continue;
            }
            budget.spend(STEPS_PER_ENTRY * (4 + fill_in))?;
            budget.hold(BYTES_PER_ENTRY * matrix.entries.max(fill_in))?;
            pivots.push(matrix.eliminate(unknown));
        }
        Ok(Self { pivots })
    }

    /// Turns `b` into `x`.
    pub(super) fn solve(&self, values: &mut [Weight], budget: &mut Budget<'_>) -> Result<(), Stop> {
        for pivot in &self.pivots {
            budget.spend(1 + pivot.column.len() + pivot.row.len())?;
            let own = values[pivot.unknown] * pivot.star;
            values[pivot.unknown] = own;
            for &(row, coefficient) in &pivot.column {
                values[row] += coefficient * own;
            }
        }
        for pivot in self.pivots.iter().rev() {
            let later = pivot.row.iter().map(|&(at, it)| it * values[at]);
            let later: Weight = later.sum();
            values[pivot.unknown] += pivot.star * later;
        }
        Ok(())
    }
}

struct Matrix {
    rows: Vec<FxHashMap<usize, Weight>>,
    /// For each column, the rows that have an entry in it.
    columns: Vec<FxHashSet<usize>>,
    /// How many there have ever been, since the pivots keep those that are taken out.
    entries: usize,
}

impl Matrix {
    fn add(&mut self, row: usize, column: usize, coefficient: Weight) {
        *self.rows[row].entry(column).or_insert_with(|| {
            self.columns[column].insert(row);
            self.entries += 1;
            Weight::ZERO
        }) += coefficient;
    }

    fn fill_in(&self, unknown: usize) -> usize {
        self.rows[unknown].len() * self.columns[unknown].len()
    }

    /// Substitutes the unknown's row wherever it is used.
    fn eliminate(&mut self, unknown: usize) -> Pivot {
        let mut row = std::mem::take(&mut self.rows[unknown]);
        let star = row.remove(&unknown).map_or(Weight::ONE, Weight::star);
        let row = Vec::from_iter(row);
        for &(used, _) in &row {
            self.columns[used].remove(&unknown);
        }
        let users = std::mem::take(&mut self.columns[unknown]).into_iter();
        let column = users.filter_map(|user| Some((user, self.rows[user].remove(&unknown)?)));
        let column = Vec::from_iter(column);
        for &(user, outer) in &column {
            for &(used, inner) in &row {
                self.add(user, used, outer * star * inner);
            }
        }
        Pivot {
            unknown,
            star,
            column,
            row,
        }
    }
}
