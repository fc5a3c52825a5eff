//! Order statistics.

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
    match (sorted[place.floor() as usize], sorted[place.ceil() as usize]) {
        (below, above) if below == above || below == f64::NEG_INFINITY => below,
        (below, above) => below + (above - below) * place.fract(),
    }
}

/// The median of the values that are not NaN.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(&sorted(values), 0.5)
}

/// For 0, 1, … `count`, the chance of at most so many heads in `count` tosses.
///
/// It is also the chance that the true median lies under the value at that place in a sorted sample.
pub(super) fn tails(count: usize) -> impl Iterator<Item = f64> {
    let log_factorial = |number: usize| libm::lgamma(number as f64 + 1.0);
    let all = log_factorial(count) - count as f64 * std::f64::consts::LN_2;
    (0..=count).scan(0.0, move |sum, heads| {
        *sum += libm::exp(all - log_factorial(heads) - log_factorial(count - heads));
        Some(*sum)
    })
}
