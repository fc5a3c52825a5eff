//! Exact decimal numbers, which carry a file's units through the integer algorithms.

use std::fmt;

/// Integers that stand for `values` × 10^−`decimals` in the file's units.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scaled<T> {
    /// What the algorithms see.
    pub values: T,
    /// The number of decimal places that were shifted away.
    pub decimals: u32,
}

impl<T> Scaled<T> {
    /// Values that are whole numbers in the file's units.
    pub fn whole(values: T) -> Self {
        Self { values, decimals: 0 }
    }

    /// An integer on the scale of these values, in the file's units.
    pub fn decimal(&self, units: impl Into<i128>) -> Decimal {
        Decimal::new(units.into(), self.decimals)
    }

    /// As [`Scaled::decimal`], for one of the values themselves. An unlimited one is 2^63 − 1 on any scale.
    pub(crate) fn written(&self, units: i64) -> Decimal {
        Decimal::new(units.into(), if units == i64::MAX { 0 } else { self.decimals })
    }
}

/// An exact decimal number. It prints without exponent or trailing zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    units: i128,
    decimals: u32,
}

impl Decimal {
    /// `units` × 10^−`decimals`.
    pub fn new(mut units: i128, mut decimals: u32) -> Self {
        while decimals > 0 && units % 10 == 0 {
            (units, decimals) = (units / 10, decimals - 1);
        }
        Self { units, decimals }
    }

    /// The digits, without the point.
    pub fn units(self) -> i128 {
        self.units
    }

    /// The number of digits after the point.
    pub fn decimals(self) -> u32 {
        self.decimals
    }

    /// The nearest float, or close to it.
    pub fn to_f64(self) -> f64 {
        self.units as f64 / 10f64.powi(self.decimals as i32)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.decimals == 0 {
            return self.units.fmt(f);
        }
        let digits = format!("{:0width$}", self.units.unsigned_abs(), width = self.decimals as usize + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.decimals as usize);
        write!(f, "{}{whole}.{fraction}", if self.units < 0 { "-" } else { "" })
    }
}
