//! Exact integer weights on darts, some of which may be missing.

use crate::{Dart, DartMap, Error, Surface};

const MISSING: i64 = i64::MIN;

/// A length, cost or capacity for each dart. The reverse of a one-way arc has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights(DartMap<i64>);

/// What [`Weights::check_lengths`] learns in its one pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LengthSummary {
    /// The sum over all darts that are present: the papers' L.
    pub total: i64,
    /// The least length, or 0 if there are no darts.
    pub min: i64,
    /// The greatest length, or 0 if there are no darts.
    pub max: i64,
    /// Whether every dart is present.
    pub two_way: bool,
    /// Whether every dart weighs the same as its reverse.
    pub symmetric: bool,
}

impl LengthSummary {
    /// The greatest length, once each missing direction is made longer than any real path.
    pub(crate) fn longest_completed(&self) -> i64 {
        if self.two_way { self.max } else { self.total + 1 }
    }
}

impl Weights {
    /// The most that all lengths together may sum to. It leaves three bits for slacks and offsets.
    pub const MAX_TOTAL: i64 = 1 << 60;

    /// Weight 1 on every dart.
    pub fn unit(surface: &Surface) -> Self {
        Self(surface.dart_map(1))
    }

    /// Asks `weight` for each dart, in order.
    pub fn from_fn(surface: &Surface, weight: impl FnMut(Dart) -> Option<i64>) -> Self {
        surface.darts().map(weight).collect()
    }

    /// The weight of `dart`, unless that direction is missing.
    #[inline]
    pub fn get(&self, dart: Dart) -> Option<i64> {
        Some(self.0[dart]).filter(|&weight| weight != MISSING)
    }

    /// The weight of every dart, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<i64>> + '_ {
        self.0.keys().map(|dart| self.get(dart))
    }

    /// A plain map, with `missing` for the missing directions. Capacities use 0.
    pub fn or(&self, missing: i64) -> DartMap<i64> {
        self.iter().map(|weight| weight.unwrap_or(missing)).collect()
    }

    /// Checks that these are usable as lengths on `surface`, in O(m) time.
    ///
    /// # Errors
    /// A negative length, a wrong number of darts, or a total above [`Weights::MAX_TOTAL`].
    pub fn check_lengths(&self, surface: &Surface) -> Result<LengthSummary, Error> {
        let summary = self.check_signed_lengths(surface)?;
        if summary.min >= 0 {
            return Ok(summary);
        }
        let dart = surface.darts().find(|&dart| self.get(dart) == Some(summary.min)).expect("the minimum is attained");
        Err(surface.invalid_dart(dart, "has a negative length"))
    }

    /// As [`Weights::check_lengths`], but lengths may be negative; `total` sums absolute values.
    ///
    /// # Errors
    /// A wrong number of darts, or a total above [`Weights::MAX_TOTAL`].
    pub fn check_signed_lengths(&self, surface: &Surface) -> Result<LengthSummary, Error> {
        if self.0.len() != surface.dart_count() {
            let (given, wanted) = (self.0.len(), surface.dart_count());
            return Err(Error::InvalidInput(format!("there are {given} weights for {wanted} darts")));
        }
        let (mut total, mut min, mut max) = (0u64, i64::MAX, i64::MIN);
        let (mut two_way, mut symmetric) = (true, true);
        for pair in self.0.as_slice().chunks_exact(2) {
            symmetric &= pair[0] == pair[1];
            for &weight in pair {
                if weight == MISSING {
                    two_way = false;
                } else {
                    total = total.saturating_add(weight.unsigned_abs());
                    (min, max) = (min.min(weight), max.max(weight));
                }
            }
        }
        if total > Self::MAX_TOTAL as u64 {
            return Err(Error::Overflow("the lengths sum to more than 2^60; scale them down".to_owned()));
        }
        if min > max {
            (min, max) = (0, 0);
        }
        Ok(LengthSummary { total: total as i64, min, max, two_way, symmetric })
    }
}

impl From<DartMap<i64>> for Weights {
    fn from(weights: DartMap<i64>) -> Self {
        weights.values().map(|&weight| Some(weight)).collect()
    }
}

impl FromIterator<Option<i64>> for Weights {
    /// Collects weights in dart order. `i64::MIN` is raised by one; every algorithm refuses either.
    fn from_iter<I: IntoIterator<Item = Option<i64>>>(weights: I) -> Self {
        Self(weights.into_iter().map(|weight| weight.map_or(MISSING, |w| w.max(MISSING + 1))).collect())
    }
}
