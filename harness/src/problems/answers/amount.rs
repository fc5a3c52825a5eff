//! Numbers as programs print them: exact where they can be, and floats where they are not.

use std::ops::{Add, Neg, Sub};

use cotree_generators::Decimal;

/// `units + rest`, on the scale of some decimal places. Arithmetic saturates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Amount {
    units: i128,
    /// What is finer than the scale.
    rest: f64,
}

impl Amount {
    /// The finite number `text`, times 10^`decimals`.
    pub fn parse(text: &str, decimals: u32) -> Option<Self> {
        let real: f64 = text.parse().ok().filter(|real: &f64| real.is_finite())?;
        let exactly = || {
            let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let digits: i128 = [whole, fraction].concat().parse().ok()?;
            let shift = i64::from(decimals) + i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
            let power = 10i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
            Some(match shift < 0 {
                true => Self { units: digits / power, rest: (digits % power) as f64 / power as f64 },
                false => digits.checked_mul(power)?.into(),
            })
        };
        exactly().or_else(|| {
            let scaled = if real == 0.0 { 0.0 } else { real * 10f64.powf(decimals.into()) };
            scaled.is_finite().then(|| Self::from(scaled))
        })
    }

    /// Whether nothing is finer than the scale.
    pub fn is_whole(self) -> bool {
        self.rest == 0.0
    }

    /// Whether a float may have printed these units: as its own, or as the shortest digits that name it.
    pub fn fits_a_float(self) -> bool {
        let real = self.units as f64;
        real as i128 == self.units || real.to_string() == self.units.to_string()
    }

    /// Of a difference of whole amounts, the sign is exact.
    pub fn to_f64(self) -> f64 {
        self.units as f64 + self.rest
    }

    pub fn times(self, factor: i64) -> Self {
        Self { units: self.units.saturating_mul(factor.into()), rest: self.rest * factor as f64 }
    }

    /// In the file's units, where the scale has `decimals` places.
    pub fn show(self, decimals: u32) -> String {
        match self.is_whole() {
            true => Decimal::new(self.units, decimals).to_string(),
            false => (self.to_f64() / 10f64.powf(decimals.into())).to_string(),
        }
    }
}

impl From<i128> for Amount {
    fn from(units: i128) -> Self {
        Self { units, rest: 0.0 }
    }
}

impl From<i64> for Amount {
    fn from(units: i64) -> Self {
        i128::from(units).into()
    }
}

impl From<f64> for Amount {
    fn from(real: f64) -> Self {
        Self { units: real as i128, rest: real.fract() }
    }
}

impl Add for Amount {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { units: self.units.saturating_add(other.units), rest: self.rest + other.rest }
    }
}

impl Neg for Amount {
    type Output = Self;

    fn neg(self) -> Self {
        self.times(-1)
    }
}

impl Sub for Amount {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl std::iter::Sum for Amount {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::default(), Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::Amount;

    #[test]
    fn decimals_are_read_without_rounding() {
        let cases = [
            ("9007199254740993", 0, "9007199254740993"),
            ("-12.50", 3, "-12.5"),
            ("1.25E+2", 0, "125"),
            ("-.5", 0, "-0.5"),
            ("0.30000000000000004", 1, "0.30000000000000004"),
            ("1e-99999999999", 2, "0"),
        ];
        for (text, decimals, shown) in cases {
            assert_eq!(Amount::parse(text, decimals).unwrap().show(decimals), shown);
        }
        for text in ["", "nan", "inf", "1e999", "1,5", "0x10", "1e308"] {
            assert_eq!(Amount::parse(text, 2), None, "{text}");
        }
    }
}
