//! The p-values, the slope and the intervals named as known are those of SciPy 1.17.

use super::*;

/// Ratios whose logarithms are in the order of `differences`.
fn p_of(differences: impl IntoIterator<Item = i32>) -> f64 {
    signed_rank_test(&differences.into_iter().map(|difference| 2_f64.powi(difference)).collect::<Vec<_>>())
}

#[test]
fn the_signed_rank_test_gives_known_p_values() {
    let darwin = [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75];
    assert_eq!(p_of(darwin), 0.041_259_765_625);
    assert_eq!(p_of([1, 1, -1, 2, 2, 3, -3, 4, 0, 5]), 0.121_093_75);
    assert!((p_of((0..200).map(|i| i * 37 % 41 - 17)) - 0.000_348_944_289_666_9).abs() < 1e-14);
    assert_eq!([p_of([1, 2, 3, 4, 5]), p_of([0, 0]), p_of([3, -3])], [0.0625, 1.0, 1.0]);
    assert!(p_of([]).is_nan());
}

#[test]
fn medians_have_known_intervals() {
    let estimate = |count: u32| median_estimate((1..=count).rev().map(f64::from));
    for (count, low, high, tolerance) in [(5, 1.0, 5.0, 0.0), (101, 41.0, 61.0, 1.0), (1000, 470.0, 531.5, 3.0)] {
        let found = estimate(count);
        assert_eq!(found.value, f64::from(count + 1) / 2.0);
        assert!((found.low - low).abs() <= tolerance && (found.high - high).abs() <= tolerance, "{found:?}");
    }
    assert!(estimate(1).value == 1.0 && estimate(1).low.is_nan() && estimate(0).value.is_nan());
}

#[test]
fn resamples_are_distributed_as_if_every_value_were_drawn() {
    for size in 2_usize..=6 {
        let mut exact = BTreeMap::<Middle, f64>::new();
        let all = size.pow(size as u32);
        for code in 0..all {
            let mut draws: Vec<usize> = (0..size).map(|digit| code / size.pow(digit as u32) % size).collect();
            draws.sort_unstable();
            *exact.entry(Middle(draws[(size - 1) / 2], draws[size / 2])).or_default() += RESAMPLES as f64 / all as f64;
        }
        let drawn: BTreeMap<Middle, usize> = Resamples::draw(size).distinct.into_iter().collect();
        assert!(drawn.keys().all(|middle| exact.contains_key(middle)));
        for (middle, expected) in exact {
            let found = drawn.get(&middle).copied().unwrap_or(0) as f64;
            assert!((found - expected).abs() <= 4.0 * expected.sqrt() + 1.0, "{size} {middle:?} {found} {expected}");
        }
    }
}

#[test]
fn a_timeout_counts_as_the_largest_value() {
    let estimate = median_estimate([1.0, f64::INFINITY, 2.0, f64::NAN]);
    assert_eq!((estimate.value, estimate.high, estimate.count), (2.0, f64::INFINITY, 3));
    assert_eq!(median([1.0, f64::INFINITY]), f64::INFINITY);
    assert!(ratio(1.0, f64::INFINITY).is_nan() && ratio(1.0, 0.0).is_nan() && ratio(0.0, 0.0) == 1.0);
}

#[test]
fn the_slope_is_the_least_squares_one() {
    let points = [(10.0, 3.0), (20.0, 7.0), (40.0, 12.0), (80.0, 30.0), (160.0, 55.0), (0.0, 1.0), (320.0, 0.0)];
    let found = slope(&points.map(|(x, y)| (x, vec![y])));
    assert!((found.value - 1.049_233_009_915_792).abs() < 1e-12);
    assert!(found.count == 5 && found.low < found.value && found.value < found.high);
    assert!(slope(&[(2.0, vec![1.0, 2.0, 3.0])]).value.is_nan());
}

#[test]
fn intervals_hold_the_truth_about_as_often_as_they_claim() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut noisy = |count, centre: f64| -> Vec<f64> {
        (0..count).map(|_| centre * rng.random_range(-0.5..0.5_f64).exp()).collect()
    };
    let holds = |estimate: Estimate, truth: f64| estimate.low <= truth && truth <= estimate.high;
    let medians = (0..1000).filter(|_| holds(median_estimate(noisy(25, 3.0)), 3.0)).count();
    assert!((925..=980).contains(&medians), "{medians}");
    let slopes =
        (0..40).filter(|_| holds(slope(&[1.0, 4.0, 16.0].map(|x| (x, noisy(9, x * f64::sqrt(x))))), 1.5)).count();
    assert!(slopes >= 34, "{slopes}");
}
