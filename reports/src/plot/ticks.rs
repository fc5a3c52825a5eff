//! Where the ticks of an axis go, and what they say.

use crate::escape::SUPERSCRIPTS;
use crate::number::{Unit, fixed};

/// Sets of round ticks between `low` and `high`, densest first.
pub(super) fn candidates(low: f64, high: f64, log: bool, whole: bool) -> Vec<Vec<f64>> {
    let mut sets = Vec::new();
    if log {
        sets.extend([multiples(low, high, &[1.0, 2.0, 5.0], 1), multiples(low, high, &[1.0, 3.0], 1)]);
        sets.extend([1, 2, 3, 5, 10, 20, 50, 100].map(|stride| multiples(low, high, &[1.0], stride)));
        // Where the range is narrow, evenly spaced ticks serve better than one or two powers of ten.
        if sets[0].len() >= 3 {
            sets.retain(|set| set.len() <= 7);
            return sets;
        }
        sets.clear();
    }
    let exponent = ((high - low) / 10.0).log10().floor() as i32;
    for step in [1.0, 2.0, 5.0, 10.0, 20.0, 50.0].map(|factor| factor * 10_f64.powi(exponent)) {
        let indices = (low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64;
        if !whole || step >= 1.0 {
            sets.push(indices.take(200).map(|index| index as f64 * step).collect());
        }
    }
    sets.retain(|set| set.len() <= 8);
    sets
}

/// The `factors` times every `stride`-th power of ten, between `low` and `high`.
pub(super) fn multiples(low: f64, high: f64, factors: &[f64], stride: i32) -> Vec<f64> {
    let exponents = (low.log10().floor() as i32..=high.log10().ceil() as i32).filter(|exponent| exponent % stride == 0);
    let all = exponents.flat_map(|exponent| factors.iter().map(move |factor| factor * 10_f64.powi(exponent)));
    all.filter(|tick| (low * 0.999_999..=high * 1.000_001).contains(tick)).collect()
}

/// The ticks' labels, all in one notation.
pub(super) fn labels(ticks: &[f64], unit: Unit, log: bool) -> Vec<String> {
    let largest = ticks.iter().fold(0.0, |largest, tick| tick.abs().max(largest));
    let multiple = |tick: f64| unit.multiple(if log { tick } else { largest });
    let scaled: Vec<f64> = ticks.iter().map(|&tick| tick / multiple(tick).0).collect();
    let powers = log && scaled.iter().all(|&tick| scientific(tick).starts_with("10"));
    let plain = if powers { 0.999e-3..1.001e4 } else { 0.999e-4..1e7 };
    let extreme = scaled.iter().any(|tick| *tick != 0.0 && !plain.contains(&tick.abs()));
    let common = scaled.iter().map(|&tick| decimals(tick)).max().unwrap_or(0);
    let label = |(&tick, &scaled): (&f64, &f64)| match tick {
        0.0 => "0".to_owned(),
        _ if extreme && unit == Unit::Ratio => scientific(scaled),
        _ if extreme => scientific(scaled) + multiple(tick).1,
        _ => fixed(scaled, if log { decimals(scaled) } else { common }) + multiple(tick).1,
    };
    ticks.iter().zip(&scaled).map(label).collect()
}

/// The fewest decimals that show a round number.
fn decimals(value: f64) -> usize {
    let shows = |decimals: &usize| {
        let shifted = value * 10_f64.powi(*decimals as i32);
        (shifted - shifted.round()).abs() <= shifted.abs() * 1e-12
    };
    (0..12).find(shows).unwrap_or(12)
}

/// As in "10⁶" and "2.5×10⁻⁷".
fn scientific(value: f64) -> String {
    let text = format!("{value:.9e}").replace('-', "−");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let raise = |letter| SUPERSCRIPTS.iter().find(|&&(plain, _)| plain == letter).map(|&(_, raised)| raised);
    let exponent: String = exponent.chars().filter_map(raise).collect();
    match digits.trim_end_matches('0').trim_end_matches('.') {
        "1" => format!("10{exponent}"),
        digits => format!("{digits}×10{exponent}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn densest(low: f64, high: f64, unit: Unit, log: bool) -> String {
        labels(&candidates(low, high, log, false)[0], unit, log).join(" | ")
    }

    #[test]
    fn ticks_are_round_and_share_a_notation() {
        assert_eq!(densest(0.0, 1.3, Unit::Plain, false), "0 | 0.2 | 0.4 | 0.6 | 0.8 | 1.0 | 1.2");
        assert_eq!(densest(800.0, 3e7, Unit::Plain, true), "10³ | 10⁴ | 10⁵ | 10⁶ | 10⁷");
        assert_eq!(densest(900.0, 6000.0, Unit::Plain, true), "1,000 | 2,000 | 5,000");
        assert_eq!(densest(9e-5, 2.0, Unit::Seconds, true), "100 µs | 1 ms | 10 ms | 100 ms | 1 s");
        assert_eq!(densest(0.93, 1.12, Unit::Ratio, true), "0.95× | 1× | 1.05× | 1.1×");
        assert_eq!(densest(0.0, 4.4e6, Unit::Bytes, false), "0 | 1 MB | 2 MB | 3 MB | 4 MB");
    }
}
