//! Numbers that may be known only to lie between bounds, and arithmetic on them.

use super::order::median;

/// What is known of a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounded {
    /// The number; of a run that was stopped, the number at the moment when it was, or infinity if that
    /// moment is not on record. NaN if nothing is known.
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Bounded {
    /// There is no such number, as a search has no pivots. Statistics leave it out.
    pub const ABSENT: Self = Self::exact(f64::NAN);
    /// There is such a number, but a failure hides it. Intervals allow for any value.
    pub const UNKNOWN: Self = Self { value: f64::NAN, low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub const fn exact(value: f64) -> Self {
        Self { value, low: value, high: value }
    }

    /// A number greater than `limit`; unknown if that is NaN.
    pub fn above(limit: f64) -> Self {
        if limit.is_nan() { Self::UNKNOWN } else { Self { value: limit, low: limit, high: f64::INFINITY } }
    }

    pub fn is_absent(self) -> bool {
        self.low.is_nan()
    }

    pub fn is_exact(self) -> bool {
        self.low == self.high
    }

    /// The number if it is exact and finite, else NaN.
    pub fn certain(self) -> f64 {
        if self.is_exact() && self.value.is_finite() { self.value } else { f64::NAN }
    }

    /// The result of an operation that is monotone in each argument between their bounds.
    pub fn combine(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        if self.is_absent() || other.is_absent() {
            return Self::ABSENT;
        }
        let value = operation(self.value, other.value);
        if self.is_exact() && other.is_exact() {
            return Self::exact(value);
        }
        let corners = [self.low, self.high].map(|left| [other.low, other.high].map(|right| operation(left, right)));
        let corners = corners.as_flattened().iter().copied();
        if (self.value + other.value + value).is_nan() || corners.clone().any(f64::is_nan) {
            return Self::UNKNOWN;
        }
        Self { value, low: corners.clone().fold(value, f64::min), high: corners.fold(value, f64::max) }
    }

    /// `self / baseline`, where equal values give 1. Negative numbers have no ratio that means anything.
    pub fn over(self, baseline: Self) -> Self {
        if self.is_absent() || baseline.is_absent() {
            Self::ABSENT
        } else if self.is_exact() && self == baseline {
            Self::exact(1.0)
        } else if self.low < 0.0 || baseline.low < 0.0 || (self.value + baseline.value).is_infinite() {
            Self::UNKNOWN
        } else {
            self.combine(baseline, |own, other| own / other)
        }
    }

    /// The median of those of `values` of which something is known.
    pub fn median(values: impl Iterator<Item = Self> + Clone) -> Self {
        let known = values.clone().filter(|bounded| !bounded.value.is_nan());
        let of = |part: fn(Self) -> f64| median(known.clone().map(part));
        match of(|bounded| bounded.value) {
            value if value.is_nan() && values.clone().any(|bounded| !bounded.is_absent()) => Self::UNKNOWN,
            value if known.clone().all(Self::is_exact) => Self::exact(value),
            value => Self { value, low: of(|bounded| bounded.low), high: of(|bounded| bounded.high) },
        }
    }
}
