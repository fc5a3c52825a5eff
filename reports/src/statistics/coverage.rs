//! Seeded simulations: an interval that is called 95% holds the truth at least that often.
//!
//! With `--nocapture` they print the coverage that they find.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

const TRIALS: usize = 2000;
/// 95%, less three standard errors of a share of so many trials.
const LEAST: f64 = 0.935;

/// A factor whose median is 1.
type Noise = (&'static str, fn(&mut ChaCha8Rng) -> f64);

const NOISES: [Noise; 5] = [
    ("log-normal", |rng| (0.3 * normal(rng)).exp()),
    ("uniform", |rng| rng.random_range(0.5..1.5)),
    // A floor with a long tail above it, as timings have.
    ("exponential", |rng| (1.0 - uniform(rng).ln()) / (1.0 + 2_f64.ln())),
    ("Pareto", |rng| (2.0 * uniform(rng)).powf(-1.0 / 1.5)),
    // One run in ten is disturbed, and takes up to ten times as long.
    ("outliers", |rng| match uniform(rng) {
        share @ ..0.9 => 0.9 + share / 5.0,
        share => 2.0 + 80.0 * (share - 0.9),
    }),
];

fn uniform(rng: &mut ChaCha8Rng) -> f64 {
    rng.random_range(f64::MIN_POSITIVE..1.0)
}

fn normal(rng: &mut ChaCha8Rng) -> f64 {
    (-2.0 * uniform(rng).ln()).sqrt() * (std::f64::consts::TAU * uniform(rng)).cos()
}

/// A time, as a run under `limit` tells it.
fn timed(seconds: f64, limit: f64) -> Bounded {
    if seconds > limit { Bounded::above(limit) } else { Bounded::exact(seconds) }
}

/// Checks that few of the trials state a level and miss `truth`. Returns the share that state one.
#[track_caller]
fn check(case: &str, truth: f64, mut trial: impl FnMut(&mut ChaCha8Rng) -> Estimate) -> f64 {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let stated: Vec<Estimate> =
        (0..TRIALS).map(|_| trial(&mut rng)).filter(|found| found.basis == Some(Basis::CONFIDENT)).collect();
    let missed = stated.iter().filter(|found| !(found.low - 1e-9..=found.high + 1e-9).contains(&truth)).count();
    let coverage = 1.0 - missed as f64 / TRIALS as f64;
    println!("{case}: {:.1}%", 100.0 * coverage);
    assert!(coverage >= LEAST, "{case}: {coverage}");
    stated.len() as f64 / TRIALS as f64
}

#[test]
fn medians_and_ratios_are_covered_from_six_inputs_on() {
    for ((name, noise), inputs) in NOISES.into_iter().flat_map(|noise| [3, 5, 6, 9, 17, 40].map(|n| (noise, n))) {
        let median = |rng: &mut ChaCha8Rng, draw: &dyn Fn(&mut ChaCha8Rng) -> Bounded| {
            median_estimate(&(0..inputs).map(|_| draw(rng)).collect::<Vec<_>>())
        };
        let medians = check(&format!("median of {inputs}, {name}"), 3.0, |rng| {
            median(rng, &|rng| Bounded::exact(3.0 * noise(rng)))
        });
        let ratios = check(&format!("ratio of {inputs}, {name}"), 2.0, |rng| {
            median(rng, &|rng| {
                let hardness = normal(rng).exp();
                Bounded::exact(2.0 * hardness * noise(rng)).over(Bounded::exact(hardness * noise(rng)))
            })
        });
        assert_eq!([medians, ratios], [f64::from(inputs >= FEWEST); 2]);
    }
}

#[test]
fn ratios_are_covered_when_the_hard_inputs_time_out() {
    for (name, noise) in NOISES {
        // The ratio grows with the hardness, so the inputs that both sides finish have a smaller one.
        let pair = |rng: &mut ChaCha8Rng| {
            let ratio = 4.0 * noise(rng);
            timed(ratio * ratio, 18.0).over(timed(ratio, 18.0))
        };
        let trial = |rng: &mut ChaCha8Rng| median_estimate(&(0..17).map(|_| pair(rng)).collect::<Vec<_>>());
        assert!(check(&format!("ratio of 17 with timeouts, {name}"), 4.0, trial) > 0.9);
    }
}

/// The slope of `inputs` values of `y` at each of so many doubling sizes.
fn fit(sizes: i32, inputs: usize, mut y: impl FnMut(f64) -> Bounded) -> Estimate {
    let xs = (0..sizes).map(|size| 2_f64.powi(size));
    let points: Vec<(f64, Vec<Bounded>)> = xs.map(|x| (x, (0..inputs).map(|_| y(x)).collect())).collect();
    slope(&points.iter().map(|(x, ys)| (*x, ys.as_slice())).collect::<Vec<_>>())
}

const DESIGNS: [(i32, usize); 11] =
    [(4, 1), (6, 1), (20, 1), (3, 2), (6, 2), (2, 3), (4, 3), (8, 3), (4, 5), (3, 10), (3, 24)];

#[test]
fn slopes_are_covered() {
    for ((name, noise), (sizes, inputs)) in NOISES.into_iter().flat_map(|noise| DESIGNS.map(|design| (noise, design))) {
        let case = format!("slope of {sizes} × {inputs}, {name}");
        let even = check(&case, 1.5, |rng| fit(sizes, inputs, |x| Bounded::exact(x.powf(1.5) * noise(rng))));
        // Small runs are the noisiest: here three times as noisy as the largest.
        let spread = |x: f64| 1.5 - x.log2() / f64::from(sizes - 1);
        let uneven = check(&format!("{case}, fading"), 1.5, |rng| {
            fit(sizes, inputs, |x| Bounded::exact(x.powf(1.5) * noise(rng).powf(spread(x))))
        });
        assert_eq!([even, uneven], [1.0; 2], "{case}");
    }
}

#[test]
fn slopes_are_covered_for_small_counts_and_under_timeouts() {
    for (sizes, inputs) in DESIGNS.into_iter().filter(|&(_, inputs)| inputs > 1) {
        check(&format!("slope of {sizes} × {inputs}, counts"), 1.0, |rng| {
            fit(sizes, inputs, |x| Bounded::exact((3.0 * x * (0.15 * normal(rng)).exp()).round()))
        });
        let limit = 4_f64.powi(sizes - 1) * 0.9;
        let stated = check(&format!("slope of {sizes} × {inputs}, timeouts"), 2.0, |rng| {
            fit(sizes, inputs, |x| timed(x * x * (0.3 * normal(rng)).exp(), limit))
        });
        assert!(stated > 0.9);
    }
}

#[test]
fn slopes_have_no_interval_on_too_little() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for (sizes, inputs) in [(2, 1), (3, 1), (2, 2)] {
        assert!(fit(sizes, inputs, |x| Bounded::exact(x * uniform(&mut rng))).basis.is_none());
    }
}

#[test]
fn slope_intervals_are_narrow_enough_to_decide() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let fits = (0..200).map(|_| fit(5, 6, |x| Bounded::exact(x * (0.1 * normal(&mut rng)).exp())));
    assert!(fits.filter(|found| found.high < 1.15 && found.low > 0.85).count() >= 195);
}
