//! Lengths of words and numbers of steps, which may be exponential in the size of the grammar.

use std::fmt;
use std::iter::Sum;
use std::ops::Add;

/// A length or a number of steps that may be huge. It is exact below 2^64, and keeps its leading 64
/// bits and their scale above that.
///
/// Big integers would take quadratic memory on a grammar that doubles at each level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Magnitude {
    /// When this is not 0 the top bit of `leading` is set, so the derived order is right.
    shift: u32,
    leading: u64,
}

impl Magnitude {
    /// Exactly 0.
    pub const ZERO: Self = Self::new(0);
    /// Exactly 1.
    pub const ONE: Self = Self::new(1);

    /// Exactly `value`.
    pub const fn new(value: u64) -> Self {
        Self {
            shift: 0,
            leading: value,
        }
    }

    /// The number, if it is below 2^64.
    pub fn exact(self) -> Option<u64> {
        (self.shift == 0).then_some(self.leading)
    }

    /// Whether the number is no greater than `limit`.
    pub fn at_most(self, limit: usize) -> bool {
        self <= Self::new(limit as u64)
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.shift | other.shift == 0
            && let Some(sum) = self.leading.checked_add(other.leading)
        {
            return Self::new(sum);
        }
        let shift = self.shift.max(other.shift);
        let scaled = |count: Self| count.leading.checked_shr(shift - count.shift).unwrap_or(0);
        match scaled(self).overflowing_add(scaled(other)) {
            (leading, false) => Self { shift, leading },
            (low, true) => Self {
                shift: shift.saturating_add(1),
                leading: 1 << 63 | low >> 1,
            },
        }
    }
}

impl Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::ZERO, Self::add)
    }
}

/// `12`, or `about 1.6×10^60`.
impl fmt::Display for Magnitude {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(exact) = self.exact() {
            return write!(out, "{exact}");
        }
        let digits = (self.leading as f64).log10() + f64::from(self.shift) * 2f64.log10();
        let tenths = (10f64.powf(digits.fract()) * 10.0).round() as u32;
        let (tenths, power) = match tenths {
            100.. => (10, digits as u64 + 1),
            _ => (tenths, digits as u64),
        };
        write!(out, "about {}.{}×10^{power}", tenths / 10, tenths % 10)
    }
}

/// Shorter words first; among words of one length, fewer steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    pub(super) length: Magnitude,
    pub(super) steps: Magnitude,
}

impl Cost {
    pub(super) const LETTER: Self = Self {
        length: Magnitude::ONE,
        steps: Magnitude::ZERO,
    };
    pub(super) const STEP: Self = Self {
        length: Magnitude::ZERO,
        steps: Magnitude::ONE,
    };
}

impl Add for Cost {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self {
            length: self.length + other.length,
            steps: self.steps + other.steps,
        }
    }
}
