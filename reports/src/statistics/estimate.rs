//! A statistic with its interval, and the median as one.

use super::bounded::Bounded;
use super::order::{sorted, tails};

/// The fewest values whose range holds their true median with 95% probability.
pub(crate) const FEWEST: usize = 6;

/// A statistic with its interval. NaN stands for what the data cannot tell, and infinity for an open end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub value: f64,
    pub relation: Relation,
    pub low: f64,
    pub high: f64,
    /// What the interval is; `None` if there is none.
    pub basis: Option<Basis>,
    /// The number of inputs that tell something of it.
    pub count: usize,
    /// The number of those that failed, and tell nothing.
    pub unknown: usize,
}

/// How the statistic that finished runs would have given relates to the value at hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    AtLeast,
    AtMost,
    /// Bounds on both sides enter it.
    About,
}

/// What an interval is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Basis {
    /// Whether it is over the repetitions on one input, and so says nothing of other inputs.
    pub repetitions: bool,
    /// Whether it is just the least and the greatest value. Otherwise its level is 95%.
    pub range: bool,
}

impl Basis {
    pub const CONFIDENT: Self = Self { repetitions: false, range: false };

    pub fn name(self) -> &'static str {
        match (self.range, self.repetitions) {
            (false, false) => "95% over inputs",
            (false, true) => "95% over repetitions",
            (true, false) => "range of inputs",
            (true, true) => "range of repetitions",
        }
    }
}

impl Relation {
    pub fn name(self) -> &'static str {
        ["", "at least", "at most", "about"][self as usize]
    }

    /// What stands before the value.
    pub fn sign(self) -> &'static str {
        ["", "≥ ", "≤ ", "≈ "][self as usize]
    }
}

impl Estimate {
    /// A value without an interval.
    pub fn bare(Bounded { value, low, high }: Bounded, count: usize) -> Self {
        let relation = match (low < value, high > value) {
            (false, false) => Relation::Equal,
            (false, true) => Relation::AtLeast,
            (true, false) => Relation::AtMost,
            (true, true) => Relation::About,
        };
        Self { value, relation, low: f64::NAN, high: f64::NAN, basis: None, count, unknown: 0 }
    }

    /// Whether the value is only a bound.
    pub fn is_bound(self) -> bool {
        matches!(self.relation, Relation::AtLeast | Relation::AtMost)
    }
}

/// The median of the values of which something is known.
///
/// The interval is that of the sign test: two order statistics that enclose the true median with a probability of
/// at least 95%, whatever the distribution. The lower is taken from the values' lower bounds, and the upper from
/// their upper bounds. If the values are too few for that, or too many are unknown, it is the range of the known.
pub(crate) fn median_estimate(values: &[Bounded]) -> Estimate {
    let (lows, highs) = (sorted(values.iter().map(|one| one.low)), sorted(values.iter().map(|one| one.high)));
    let known = values.iter().filter(|one| !one.value.is_nan());
    let unknown = lows.len() - known.clone().count();
    let estimate =
        Estimate { unknown, ..Estimate::bare(Bounded::median(values.iter().copied()), lows.len() - unknown) };
    let rank = tails(lows.len()).take_while(|&tail| tail <= 0.025).count();
    if rank > unknown {
        return Estimate {
            low: lows[rank - 1],
            high: highs[highs.len() - rank],
            basis: Some(Basis::CONFIDENT),
            ..estimate
        };
    }
    if estimate.count < 2 {
        return estimate;
    }
    let low = known.clone().map(|one| one.low).fold(f64::INFINITY, f64::min);
    let high = known.map(|one| one.high).fold(f64::NEG_INFINITY, f64::max);
    Estimate { low, high, basis: Some(Basis { repetitions: false, range: true }), ..estimate }
}
