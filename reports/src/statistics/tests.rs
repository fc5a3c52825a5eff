//! The p-values and the slope named as known are those of SciPy 1.17.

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

fn exact(values: impl IntoIterator<Item = f64>) -> Vec<Bounded> {
    values.into_iter().map(Bounded::exact).collect()
}

#[test]
fn a_median_has_the_interval_of_the_sign_test_or_else_its_range() {
    let estimate = |count: u32| median_estimate(&exact((1..=count).rev().map(f64::from)));
    for (count, low, range) in
        [(2, 1, true), (5, 1, true), (6, 1, false), (9, 2, false), (20, 6, false), (100, 40, false)]
    {
        let found = estimate(count);
        assert_eq!(
            [found.value, found.low, found.high],
            [f64::from(count + 1) / 2.0, low.into(), (count + 1 - low).into()]
        );
        assert_eq!(found.basis.unwrap().range, range);
    }
    assert!(estimate(1).value == 1.0 && estimate(1).basis.is_none() && estimate(0).value.is_nan());
}

#[test]
fn a_timeout_bounds_what_it_enters() {
    let (late, two) = (Bounded::above(8.0), Bounded::exact(2.0));
    let estimate = median_estimate(&[Bounded::exact(1.0), late, two, Bounded::ABSENT]);
    assert_eq!(
        (estimate.value, estimate.relation, estimate.high, estimate.count),
        (2.0, Relation::Equal, f64::INFINITY, 3)
    );
    let estimate = median_estimate(&[two, late]);
    assert_eq!((estimate.value, estimate.relation), (5.0, Relation::AtLeast));
    assert_eq!([late.over(two), two.over(late)], [Bounded::above(4.0), Bounded { value: 0.25, low: 0.0, high: 0.25 }]);
    assert!(late.over(late).value.is_nan() && !late.over(late).is_absent() && late.over(Bounded::ABSENT).is_absent());
    let zero = Bounded::exact(0.0);
    assert_eq!([zero.over(zero).value, two.over(zero).value], [1.0, f64::INFINITY]);
}

#[test]
fn unknown_values_widen_an_interval_and_then_take_its_level() {
    let with_unknown =
        |count| median_estimate(&[exact((1..=17).map(f64::from)), vec![Bounded::UNKNOWN; count]].concat());
    let [none, some, many] = [0, 3, 17].map(with_unknown);
    assert_eq!([none.low, some.low, some.high, many.low], [5.0, 3.0, 15.0, 1.0]);
    assert_eq!([some, many].map(|estimate| estimate.basis.unwrap().range), [false, true]);
}

fn slope_of(points: &[(f64, Vec<Bounded>)]) -> Estimate {
    slope(&points.iter().map(|(x, ys)| (*x, ys.as_slice())).collect::<Vec<_>>())
}

#[test]
fn the_slope_is_the_least_squares_one() {
    let points = [(10.0, 3.0), (20.0, 7.0), (40.0, 12.0), (80.0, 30.0), (160.0, 55.0)].map(|(x, y)| (x, exact([y])));
    let found = slope_of(&points);
    assert!((found.value - 1.049_233_009_915_792).abs() < 1e-12);
    assert!(found.count == 5 && found.low < found.value && found.value < found.high);
    assert!(slope_of(&points[..3]).basis.is_none());
    assert!(slope_of(&[(2.0, exact([1.0, 2.0, 3.0]))]).value.is_nan() && slope_of(&[]).value.is_nan());
}

#[test]
fn timeouts_at_the_largest_size_bound_the_slope_from_below() {
    let found = slope_of(&[(1.0, exact([0.1; 3])), (2.0, exact([0.2; 3])), (4.0, vec![Bounded::above(6.4); 3])]);
    assert_eq!((found.relation, found.high), (Relation::AtLeast, f64::INFINITY));
    assert!((found.value - 3.0).abs() < 1e-12 && (found.low - 3.0).abs() < 1e-12, "{found:?}");
}
