//! The residual capacities at a rational point, rounded up to multiples of a power of two.
//!
//! A length is a capacity plus a term that depends only on the dart's class. So long numbers are needed once
//! per class, and a dart costs two machine operations.

use dashu_base::{DivRemEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::normals::Class;

/// Lengths in units of 2^−`scale`, each too long by less than 2.
pub(super) struct Rounding {
    pub scale: i32,
    /// The term of each class, modulo 2^64.
    pub terms: Vec<i64>,
    pub is_exact: bool,
}

impl Rounding {
    /// The classes' terms are `numerators` over `denominator`.
    pub fn new(numerators: &[IBig], denominator: &IBig, scale: i32) -> Self {
        let denominator = denominator << scale.min(0).unsigned_abs() as usize;
        let mut is_exact = scale >= 0;
        let round_up = |numerator: &IBig| {
            let (floor, rest) = (numerator << scale.max(0) as usize).div_rem_euclid(&denominator);
            is_exact &= rest.is_zero();
            let low_word = (floor & IBig::from(u64::MAX)).unsigned_abs();
            (u64::try_from(low_word).expect("it is one word") as i64).wrapping_add((rest != UBig::ZERO).into())
        };
        let terms = numerators.iter().map(round_up).collect();
        Self { scale, terms, is_exact }
    }

    /// Modulo 2^64, which is enough for the small difference between two roundings.
    #[inline]
    pub fn length(&self, capacity: i64, class: Class) -> i64 {
        let scaled = match u32::try_from(self.scale) {
            Ok(scale) => capacity.unbounded_shl(scale),
            Err(_) => -(-capacity).unbounded_shr(self.scale.unsigned_abs()),
        };
        scaled.wrapping_add(self.terms[class as usize])
    }
}
