//! The slope of medians on log-log axes.

use super::bounded::Bounded;
use super::estimate::{Basis, Estimate, FEWEST};
use super::order::{quantile, sorted, tails};

/// The fewest points whose scatter about their line gives an interval.
const FEWEST_POINTS: usize = 4;

/// The 97.5% quantiles of Student's t, by degrees of freedom.
const STUDENT: [(f64, f64); 11] = [
    (1.0, 12.707),
    (2.0, 4.303),
    (3.0, 3.183),
    (4.0, 2.777),
    (5.0, 2.571),
    (6.0, 2.447),
    (8.0, 2.307),
    (10.0, 2.229),
    (15.0, 2.132),
    (30.0, 2.043),
    (f64::INFINITY, 1.960),
];

/// The least-squares slope of log median y against log x. Each x must be positive, and have a value.
///
/// The slope is a weighted sum of the medians' logarithms. If every point has several inputs, its variance follows
/// from theirs, which order statistics give (Bonett and Price 2002), with Satterthwaite's degrees of freedom.
/// Otherwise it follows from the points' scatter about the line (the estimator HC3 of MacKinnon and White 1985).
/// Each end of the interval takes every value at the bound that moves that end outward.
pub(crate) fn slope(points: &[(f64, &[Bounded])]) -> Estimate {
    let count = points.iter().flat_map(|(_, ys)| *ys).filter(|y| !y.is_absent()).count();
    let logs: Vec<f64> = points.iter().map(|(x, _)| x.ln()).collect();
    if logs.iter().all(|&log| log == logs[0]) {
        return Estimate::bare(Bounded::ABSENT, count);
    }
    let mean = logs.iter().sum::<f64>() / logs.len() as f64;
    let line = Line::new(logs.iter().map(|log| log - mean).collect());
    let medians: Vec<Bounded> = points.iter().map(|(_, ys)| Bounded::median(ys.iter().copied())).collect();
    let outward = |point: usize, upper: bool, y: &Bounded| if (line.xs[point] > 0.0) == upper { y.high } else { y.low };
    let [low, high] = [false, true]
        .map(|upper| line.slope(medians.iter().enumerate().map(|(point, y)| logarithm(outward(point, upper, y)))));
    let value = line.slope(medians.iter().map(|median| median.value.ln()));
    if !value.is_finite() {
        return Estimate::bare(Bounded::ABSENT, count);
    }
    let estimate = Estimate::bare(Bounded { value, low, high }, count);

    let [low, high] = [(false, -1.0), (true, 1.0)].map(|(upper, sign)| {
        let bounds =
            |(point, (_, ys)): (usize, &(f64, &[Bounded]))| sorted(ys.iter().map(|y| outward(point, upper, y)));
        let samples: Vec<Vec<f64>> = points.iter().enumerate().map(bounds).collect();
        let medians: Vec<f64> = samples.iter().map(|ys| logarithm(quantile(ys, 0.5))).collect();
        let margin = if count >= FEWEST && samples.iter().all(|ys| ys.len() > 1) {
            line.margin_by_inputs(&samples)
        } else if points.len() >= FEWEST_POINTS {
            line.margin_by_scatter(&medians)
        } else {
            f64::NAN
        };
        let end = line.slope(medians.iter().copied()) + sign * margin;
        if end.is_finite() { end } else { sign * f64::INFINITY }
    });
    match low.is_finite() || high.is_finite() {
        true => Estimate { low, high, basis: Some(Basis::CONFIDENT), ..estimate },
        false => estimate,
    }
}

/// Zero and anything under it lie infinitely far down a log axis.
fn logarithm(value: f64) -> f64 {
    if value <= 0.0 { f64::NEG_INFINITY } else { value.ln() }
}

/// The places of a fit.
struct Line {
    /// Their distances from their mean.
    xs: Vec<f64>,
    squares: f64,
}

impl Line {
    fn new(mut xs: Vec<f64>) -> Self {
        // The middle of an even sweep has no weight, even if its value is unbounded.
        xs.iter_mut().filter(|x| x.abs() < 1e-12).for_each(|x| *x = 0.0);
        Self { squares: xs.iter().map(|x| x * x).sum(), xs }
    }

    fn slope(&self, ys: impl Iterator<Item = f64>) -> f64 {
        self.xs.iter().zip(ys).filter(|(x, _)| **x != 0.0).map(|(x, y)| x * y).sum::<f64>() / self.squares
    }

    fn margin_by_inputs(&self, samples: &[Vec<f64>]) -> f64 {
        let (mut variance, mut doubt) = (0.0, 0.0);
        for (x, ys) in self.xs.iter().zip(samples).filter(|(x, _)| **x != 0.0) {
            let share = (x / self.squares * log_median_error(ys)).powi(2);
            variance += share;
            // Two order statistics tell of the spread about as much as 2√n values would.
            doubt += share * share / (ys.len() as f64 - 1.0).min(2.0 * (ys.len() as f64).sqrt());
        }
        if variance == 0.0 { 0.0 } else { student(variance * variance / doubt) * variance.sqrt() }
    }

    fn margin_by_scatter(&self, ys: &[f64]) -> f64 {
        let count = ys.len() as f64;
        let (slope, mean) = (self.slope(ys.iter().copied()), ys.iter().sum::<f64>() / count);
        let (mut robust, mut pooled) = (0.0, 0.0);
        for (x, y) in self.xs.iter().zip(ys) {
            let (residual, leverage) = (y - mean - slope * x, 1.0 / count + x * x / self.squares);
            robust += (x / self.squares * residual / (1.0 - leverage)).powi(2);
            pooled += residual * residual / (count - 2.0) / self.squares;
        }
        student(count - 2.0) * robust.max(pooled).sqrt()
    }
}

/// The standard error of the logarithm of the median of two or more sorted values (Price and Bonett 2001).
fn log_median_error(ys: &[f64]) -> f64 {
    let count = ys.len() as f64;
    let rank = (((count + 1.0) / 2.0 - count.sqrt()).round() as usize).max(1);
    let (mut low, mut high) = (ys[rank - 1], ys[ys.len() - rank]);
    // Small counts are often equal by chance, so each stands for all that rounds to it, unless many all agree.
    let constant = ys.len() >= FEWEST && ys[0] == ys[ys.len() - 1];
    if !constant && low > 0.0 && ys.iter().all(|y| y.fract() == 0.0) {
        (low, high) = (low - 0.5, high + 0.5);
    }
    let tail = tails(ys.len()).nth(rank - 1).unwrap_or(f64::NAN);
    (logarithm(high) - logarithm(low)) / (2.0 * normal_quantile(tail))
}

/// The number that a standard normal variable exceeds with probability `tail`, which is under a half.
fn normal_quantile(tail: f64) -> f64 {
    let halve = |(low, high): (f64, f64), _| match low.midpoint(high) {
        middle if libm::erfc(middle / std::f64::consts::SQRT_2) / 2.0 > tail => (middle, high),
        middle => (low, middle),
    };
    (0..16).fold((0.0, 8.0), halve).0
}

/// The quantile is convex in 1 / `freedom`, so interpolation there errs on the wide side.
fn student(freedom: f64) -> f64 {
    let next = STUDENT.partition_point(|&(known, _)| known <= freedom).clamp(1, STUDENT.len() - 1);
    let ((fewer, wide), (more, narrow)) = (STUDENT[next - 1], STUDENT[next]);
    narrow + (wide - narrow) * (freedom.recip() - more.recip()) / (fewer.recip() - more.recip())
}
