//! Medians and slopes with bootstrap intervals, and the signed-rank test.
//!
//! Every function takes one number for each input, never one for each repetition: repetitions share their
//! input, so resampling them would make the intervals too narrow.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const RESAMPLES: usize = 2000;
/// The resamples beyond each end of a 95% interval.
const TAIL: usize = RESAMPLES / 40;
/// The signed-rank test is exact up to this many pairs.
const EXACT_PAIRS: usize = 50;

/// A statistic with its 95% interval. NaN stands for what the data cannot tell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
    /// The number of inputs behind it.
    pub count: usize,
}

/// The values in ascending order, without NaN.
pub(crate) fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().filter(|value| !value.is_nan()).collect();
    values.sort_by(f64::total_cmp);
    values
}

/// The quantile of sorted values, by linear interpolation; NaN if there are none.
pub(crate) fn quantile(sorted: &[f64], fraction: f64) -> f64 {
    let Some(last) = sorted.len().checked_sub(1) else { return f64::NAN };
    let place = last as f64 * fraction;
    let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    if below == above { below } else { below + (above - below) * place.fract() }
}

/// The median of the values that are not NaN.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(&sorted(values), 0.5)
}

/// The median with its percentile bootstrap interval. A lone value has no interval.
pub(crate) fn median_estimate(values: impl IntoIterator<Item = f64>) -> Estimate {
    let values = sorted(values);
    let mut estimate = Estimate { value: quantile(&values, 0.5), low: f64::NAN, high: f64::NAN, count: values.len() };
    if values.len() > 1 {
        let resamples = Resamples::of_size(values.len());
        let mut medians: Vec<(f64, usize)> =
            resamples.distinct.iter().map(|&(middle, times)| (middle.of(&values), times)).collect();
        medians.sort_by(|a, b| a.0.total_cmp(&b.0));
        estimate.low = past_tail(medians.iter());
        estimate.high = past_tail(medians.iter().rev());
    }
    estimate
}

fn past_tail<'a>(mut medians: impl Iterator<Item = &'a (f64, usize)>) -> f64 {
    let mut passed = 0;
    let found = medians.find(|(_, times)| {
        passed += times;
        passed > TAIL
    });
    found.expect("there are more resamples than one tail").0
}

/// Where the two middle values of a resample stand in the sorted sample. They coincide if its size is odd.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Middle(usize, usize);

impl Middle {
    fn of(self, sorted: &[f64]) -> f64 {
        sorted[self.0].midpoint(sorted[self.1])
    }
}

/// The seeded resamples of a sample of some size. A resample's median depends only on which places were drawn,
/// so all samples of one size share them.
struct Resamples {
    all: Vec<Middle>,
    distinct: Vec<(Middle, usize)>,
}

impl Resamples {
    fn of_size(size: usize) -> Arc<Self> {
        static DRAWN: Mutex<BTreeMap<usize, Arc<Resamples>>> = Mutex::new(BTreeMap::new());
        let mut drawn = DRAWN.lock().unwrap_or_else(PoisonError::into_inner);
        drawn.entry(size).or_insert_with(|| Arc::new(Self::draw(size))).clone()
    }

    fn draw(size: usize) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(size as u64);
        let place = |fraction: u64| ((fraction * size as u64) >> 32) as usize;
        let mut all: Vec<Middle> = (0..RESAMPLES)
            .map(|_| ranked_draws(&mut rng, size, [(size - 1) / 2, size / 2], 0, 1 << 32))
            .map(|[lower, upper]| Middle(place(lower), place(upper)))
            .collect();
        all.sort_unstable();
        let distinct = all.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect();
        Self { all, distinct }
    }
}

/// Of `count` uniform draws from `start..start + width`, those of two ranks, without making the others.
///
/// A coin for each draw decides its half of the range, and only the half with the ranks is followed. That
/// costs `count / 32` random words instead of `count`.
fn ranked_draws(rng: &mut ChaCha8Rng, count: usize, ranks: [usize; 2], start: u64, width: u64) -> [u64; 2] {
    if count == 1 || width == 1 {
        return [start + rng.next_u64() % width; 2];
    }
    let heads = |coins: usize| (rng.next_u64() >> (64 - coins)).count_ones() as usize;
    let left: usize = (0..count).step_by(64).map(|tossed| (count - tossed).min(64)).map(heads).sum();
    let half = width / 2;
    if ranks[1] < left {
        ranked_draws(rng, left, ranks, start, half)
    } else if ranks[0] >= left {
        ranked_draws(rng, count - left, ranks.map(|rank| rank - left), start + half, half)
    } else {
        let lower = ranked_draws(rng, left, [ranks[0]; 2], start, half)[0];
        [lower, ranked_draws(rng, count - left, [0; 2], start + half, half)[0]]
    }
}

/// The least-squares slope of log median y against log x, over the points where both are defined.
///
/// The interval resamples the inputs of each point. If every point has one input, it resamples the points.
pub(crate) fn slope(points: &[(f64, Vec<f64>)]) -> Estimate {
    let points: Vec<(f64, Vec<f64>)> = points
        .iter()
        .map(|(x, ys)| (x.ln(), sorted(ys.iter().copied())))
        .filter(|(x, ys)| x.is_finite() && quantile(ys, 0.5).ln().is_finite())
        .collect();
    let medians: Vec<(f64, f64)> = points.iter().map(|(x, ys)| (*x, quantile(ys, 0.5).ln())).collect();
    let count = points.iter().map(|(_, ys)| ys.len()).sum();
    let value = least_squares(medians.iter().copied());
    if value.is_nan() || count < 3 {
        return Estimate { value, low: f64::NAN, high: f64::NAN, count };
    }
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let resamples: Vec<_> = points.iter().map(|(_, ys)| Resamples::of_size(ys.len())).collect();
    // A fit through thousands of points is costly, and its interval too narrow to need many resamples.
    let fits = (RESAMPLES * 1000 / points.len()).clamp(200, RESAMPLES);
    let slopes = sorted((0..fits).map(|_| {
        let mut pick = |choices: usize| rng.random_range(0..choices as u32) as usize;
        if count == points.len() {
            return least_squares((0..count).map(|_| medians[pick(count)]));
        }
        let again = points.iter().zip(&resamples).map(|((x, ys), drawn)| (*x, drawn.all[pick(RESAMPLES)].of(ys).ln()));
        least_squares(again.filter(|(_, y)| y.is_finite()))
    }));
    Estimate { value, low: quantile(&slopes, 0.025), high: quantile(&slopes, 0.975), count }
}

/// The slope of the best line, by Welford's updates; NaN unless two points differ in x.
fn least_squares(points: impl Iterator<Item = (f64, f64)>) -> f64 {
    let (mut count, mut mean_x, mut mean_y, mut variance, mut covariance) = (0.0, 0.0, 0.0, 0.0, 0.0);
    for (x, y) in points {
        count += 1.0;
        let step = x - mean_x;
        mean_x += step / count;
        mean_y += (y - mean_y) / count;
        variance += step * (x - mean_x);
        covariance += step * (y - mean_y);
    }
    covariance / variance
}

/// `value / baseline`, where equal values give 1; NaN unless it is finite and not negative.
pub(crate) fn ratio(value: f64, baseline: f64) -> f64 {
    let ratio = if value == baseline { 1.0 } else { value / baseline };
    if value.is_finite() && baseline.is_finite() && ratio.is_finite() && ratio >= 0.0 { ratio } else { f64::NAN }
}

/// The two-sided p-value of Wilcoxon's signed-rank test that the logarithms of `ratios` centre on zero.
///
/// Ratios of 1 are set aside and ties share their mean rank. NaN if there are no ratios.
pub(crate) fn signed_rank_test(ratios: &[f64]) -> f64 {
    if ratios.iter().all(|ratio| ratio.is_nan()) {
        return f64::NAN;
    }
    let changed = ratios.iter().filter(|&&ratio| ratio != 1.0 && !ratio.is_nan());
    let mut changes: Vec<(f64, bool)> = changed.map(|&ratio| (ratio.max(ratio.recip()), ratio > 1.0)).collect();
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Ranks are doubled, so that the mean rank of a tie is whole.
    let (mut ranks, mut upward) = (Vec::new(), 0);
    for tie in changes.chunk_by(|a, b| a.0 == b.0) {
        let rank = 2 * ranks.len() + tie.len() + 1;
        upward += rank * tie.iter().filter(|(_, up)| *up).count();
        ranks.resize(ranks.len() + tie.len(), rank);
    }
    let total: usize = ranks.iter().sum();
    let smaller = upward.min(total - upward);
    if ranks.len() > EXACT_PAIRS {
        let deviation = ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>().sqrt() / 2.0;
        return libm::erfc((total as f64 / 2.0 - smaller as f64) / deviation / std::f64::consts::SQRT_2);
    }
    let mut ways = vec![0_u64; smaller + 1];
    ways[0] = 1;
    for &rank in &ranks {
        (rank..=smaller).rev().for_each(|sum| ways[sum] += ways[sum - rank]);
    }
    (2.0 * ways.iter().sum::<u64>() as f64 / (1_u64 << ranks.len()) as f64).min(1.0)
}

#[cfg(test)]
mod tests;
