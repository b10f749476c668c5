//! The weight of a production, a tree or a word.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, Mul};

use crate::{Grammar, ProductionId};

impl Grammar {
    /// The same grammar with a weight on each production. A tree weighs the product of its
    /// productions, and a word the sum of its trees.
    pub fn with_weights(mut self, weight: impl FnMut(ProductionId) -> Weight) -> Self {
        let ids = (0..self.production_count()).map(ProductionId::new);
        self.weights = Some(ids.map(weight).collect());
        self
    }

    /// Whether its productions have weights.
    #[inline]
    pub fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    /// The weight of a production, which is 1 in a grammar without weights.
    #[inline]
    pub fn weight(&self, id: ProductionId) -> Weight {
        (self.weights.as_ref()).map_or(Weight::ONE, |all| all[id.index()])
    }
}

/// A number from 0 to infinity, with the precision of an `f64` and an exponent so wide that the
/// probability of a long sentence does not underflow.
///
/// Infinity is the value of a sum that diverges. Zero times infinity is zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weight {
    /// In `LOW..HIGH`, unless it is zero or infinite.
    value: f64,
    /// The weight is `value` times `UNIT` to this power.
    scale: i64,
}

const UNIT_BITS: i64 = 512;
const HIGH: f64 = f64::from_bits((1023 + UNIT_BITS as u64 / 2) << 52);
const LOW: f64 = 1.0 / HIGH;
const UNIT: f64 = HIGH * HIGH;
/// Nested ε-rules can square a weight at each level, so the exponent needs an end too.
const MOST_UNITS: i64 = 1 << 40;
/// Beyond this power of ten, rounding errors have eaten the digits, and only a bound is shown.
const MOST_SHOWN_EXPONENT: i64 = 1_000_000_000;

impl Weight {
    /// The weight of what has no derivation.
    pub const ZERO: Self = Self {
        value: 0.0,
        scale: -2 * MOST_UNITS,
    };
    /// The weight of every production of a grammar without weights.
    pub const ONE: Self = Self {
        value: 1.0,
        scale: 0,
    };
    /// The value of a sum that diverges.
    pub const INFINITE: Self = Self {
        value: f64::INFINITY,
        scale: 2 * MOST_UNITS,
    };

    /// The weight of this size. A negative number, or NaN, gives zero.
    pub fn new(value: f64) -> Self {
        Self::scaled(value, 0)
    }

    /// Reads `0.25` or `2.5e-400`.
    pub fn parse(text: &str) -> Option<Self> {
        let value = text.parse::<f64>().ok().filter(|&it| it >= 0.0)?;
        match text.split_once(['e', 'E']) {
            Some((digits, exponent)) if !value.is_normal() => {
                let power = Self::power_of_ten(exponent.parse::<f64>().ok()? as i64);
                Some(Self::new(digits.parse().ok()?) * power)
            }
            _ => Some(Self::new(value)),
        }
    }

    #[inline]
    fn scaled(value: f64, scale: i64) -> Self {
        if (LOW..HIGH).contains(&value) && scale.abs() <= MOST_UNITS {
            Self { value, scale }
        } else {
            Self::brought_into_range(value, scale)
        }
    }

    #[cold]
    fn brought_into_range(mut value: f64, mut scale: i64) -> Self {
        if value.is_nan() || value <= 0.0 {
            return Self::ZERO;
        }
        while value < LOW {
            (value, scale) = (value * UNIT, scale - 1);
        }
        while value >= HIGH && value.is_finite() {
            (value, scale) = (value / UNIT, scale + 1);
        }
        if value.is_infinite() || scale > MOST_UNITS {
            return Self::INFINITE;
        }
        let scale = scale.max(-MOST_UNITS);
        Self { value, scale }
    }

    fn power_of_ten(exponent: i64) -> Self {
        let (mut power, mut square) = (Self::ONE, Self::new(10.0));
        let mut bits = exponent.unsigned_abs().min(MOST_UNITS as u64 * 150);
        while bits > 0 {
            if bits & 1 == 1 {
                power = power * square;
            }
            (square, bits) = (square * square, bits >> 1);
        }
        if exponent < 0 {
            Self::ONE / power
        } else {
            power
        }
    }

    /// The nearest `f64`, which is 0 or infinite beyond its range.
    pub fn to_f64(self) -> f64 {
        let step = if self.scale < 0 { 1.0 / UNIT } else { UNIT };
        (0..self.scale.abs().min(3)).fold(self.value, |value, _| value * step)
    }

    /// The natural logarithm, which is finite even where [`to_f64`](Self::to_f64) underflows.
    pub fn ln(self) -> f64 {
        self.value.ln() + (self.scale * UNIT_BITS) as f64 * std::f64::consts::LN_2
    }

    /// Whether it is exactly 0.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.value == 0.0
    }

    /// Whether it is [`INFINITE`](Self::INFINITE).
    pub fn is_infinite(self) -> bool {
        self.value.is_infinite()
    }

    /// Whether the two differ by at most this fraction of the larger.
    pub fn is_close_to(self, other: Self, tolerance: f64) -> bool {
        self == other || (self.min(other) / self.max(other)).to_f64() >= 1.0 - tolerance
    }

    /// By how much it exceeds `other`, or 0.
    pub(crate) fn excess_over(self, other: Self) -> Self {
        match self.cmp(&other) {
            Ordering::Greater => Self::scaled(self.value - other.in_units_of(self), self.scale),
            _ => Self::ZERO,
        }
    }

    /// 1 + w + w² + …, the weight of going round a cycle any number of times. A cycle within
    /// 10⁻⁹ of 1 counts as 1, since rounding could have put it on either side.
    pub(crate) fn star(self) -> Self {
        match 1.0 - self.to_f64() {
            rest if rest > 1e-9 => Self::new(1.0 / rest),
            _ => Self::INFINITE,
        }
    }

    /// Its part of `total`. Where that is 0 any part will do, and it is 1.
    pub(crate) fn share_of(self, total: Self) -> Self {
        if total.is_zero() {
            Self::ONE
        } else {
            self / total
        }
    }

    /// To about 12 digits, so that weights which differ only by rounding errors are mostly equal.
    pub(crate) fn rounded(self) -> Self {
        let bits = (self.value.to_bits() + (1 << 11)) & !((1 << 12) - 1);
        Self::scaled(f64::from_bits(bits), self.scale)
    }

    /// Its value at the scale of a weight that is no smaller.
    #[inline]
    fn in_units_of(self, larger: Self) -> f64 {
        match larger.scale - self.scale {
            0 => self.value,
            1 => self.value / UNIT,
            _ => 0.0,
        }
    }
}

impl Add for Weight {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (small, large) = match self.scale < other.scale {
            true => (self, other),
            false => (other, self),
        };
        Self::scaled(large.value + small.in_units_of(large), large.scale)
    }
}

impl AddAssign for Weight {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Weight {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::scaled(self.value * other.value, self.scale + other.scale)
    }
}

impl Div for Weight {
    type Output = Self;

    /// 0 / 0 is 0, and ∞ / ∞ is ∞.
    #[inline]
    fn div(self, other: Self) -> Self {
        match self.is_infinite() {
            true => self,
            false => Self::scaled(self.value / other.value, self.scale - other.scale),
        }
    }
}

impl Sum for Weight {
    #[inline]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Add::add).unwrap_or(Self::ZERO)
    }
}

impl Product for Weight {
    #[inline]
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}

impl Eq for Weight {}

impl Ord for Weight {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.scale.cmp(&other.scale)).then(self.value.total_cmp(&other.value))
    }
}

impl PartialOrd for Weight {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Weight {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.value.to_bits(), self.scale).hash(state);
    }
}

/// `0.144`, `2.5e-400` or `infinite`. The precision counts significant digits, and is 6 by default.
impl fmt::Display for Weight {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_infinite() {
            return formatter.write_str("infinite");
        }
        let decimals = formatter.precision().unwrap_or(6).saturating_sub(1);
        let shift = match self.is_zero() || self.to_f64().is_normal() {
            true => 0,
            false => (self.ln() / std::f64::consts::LN_10) as i64,
        };
        if shift.abs() > MOST_SHOWN_EXPONENT {
            let side = if shift < 0 { "below 1e-" } else { "above 1e" };
            return write!(formatter, "{side}{MOST_SHOWN_EXPONENT}");
        }
        let near = (*self * Self::power_of_ten(-shift)).to_f64();
        let text = format!("{near:.decimals$e}");
        let (digits, exponent) = text.split_once('e').ok_or(fmt::Error)?;
        let number = |text: &str| text.parse::<f64>().map_err(|_| fmt::Error);
        match shift + number(exponent)? as i64 {
            -4..=14 => write!(formatter, "{}", number(&text)?),
            exponent => write!(formatter, "{}e{exponent}", number(digits)?),
        }
    }
}
