//! Numbers as a reader wants them.

use crate::statistics::{Estimate, Relation};

/// What a number measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unit {
    #[default]
    Plain,
    Seconds,
    Bytes,
    Ratio,
    Percent,
}

impl Unit {
    /// The unit that a column's name ends in.
    pub fn of(column: &str) -> Self {
        match column.rsplit('_').next() {
            Some("seconds") => Self::Seconds,
            Some("bytes") => Self::Bytes,
            _ => Self::Plain,
        }
    }

    /// The multiple of the unit that suits `value`, and its symbol.
    pub fn multiple(self, value: f64) -> (f64, &'static str) {
        let multiples: &[(f64, &str)] = match self {
            Self::Plain => &[(1.0, "")],
            Self::Seconds => &[(1e-9, " ns"), (1e-6, " µs"), (1e-3, " ms"), (1.0, " s")],
            Self::Bytes => &[(1.0, " B"), (1e3, " kB"), (1e6, " MB"), (1e9, " GB")],
            Self::Ratio => &[(1.0, "×")],
            Self::Percent => &[(0.01, "%")],
        };
        *multiples.iter().rfind(|(size, _)| value.abs() >= size * 0.9995).unwrap_or(&multiples[0])
    }

    /// Three significant digits and the unit, as in "12.3 ms". NaN is empty.
    pub fn show(self, value: f64) -> String {
        let (size, symbol) = self.multiple(value);
        if value.is_nan() { String::new() } else { self.digits(value / size) + symbol }
    }

    /// As in "12.3 ms [11.9, 12.8]", or "12.3 ms (11.9–12.8)" for a range, or "≥ 10.0 s".
    pub fn show_estimate(self, estimate: Estimate) -> String {
        let size = self.multiple(estimate.value).0;
        show_with(estimate, self.show(estimate.value), |end| self.digits(end / size))
    }

    fn digits(self, value: f64) -> String {
        let size = value.abs();
        if value.is_infinite() {
            fixed(value, 0)
        } else if size != 0.0 && !(1e-4..1e15).contains(&size) {
            format!("{value:.2e}")
        } else if size == 0.0 || value.is_nan() || (self == Self::Plain && value.fract() == 0.0) {
            fixed(value, 0)
        } else {
            // Ratios near 1 differ in their later digits.
            let extra = f64::from(self == Self::Ratio && size > 1.0 && size < 1.05);
            fixed(value, (2.0 + extra - (size * 1.0005).log10().floor()).max(0.0) as usize)
        }
    }
}

/// An estimate whose value reads as `value`. An interval that shows no width, or only repeats a bound, is left out.
/// Its ends have no commas, since one stands between them.
pub(crate) fn show_with(estimate: Estimate, value: String, digits: impl Fn(f64) -> String) -> String {
    let [low, middle, high] =
        [estimate.low, estimate.value, estimate.high].map(|number| digits(number).replace(',', ""));
    let repeats = match estimate.relation {
        Relation::AtLeast => low == middle && estimate.high == f64::INFINITY,
        Relation::AtMost => high == middle && estimate.low <= 0.0,
        _ => low == high,
    };
    let interval = match estimate.basis.filter(|_| !repeats) {
        Some(basis) if basis.range => format!(" ({low}–{high})"),
        Some(_) => format!(" [{low}, {high}]"),
        None => String::new(),
    };
    format!("{}{value}{interval}", estimate.relation.sign())
}

/// A slope, to two decimals.
pub(crate) fn show_slope(slope: Estimate) -> String {
    show_with(slope, fixed(slope.value, 2), |end| fixed(end, 2))
}

/// Drops the last two digits of a float, where arithmetic leaves its dust, as in 0.30000000000000004.
pub(crate) fn tidy(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

/// `value` with so many decimals, and commas between the thousands.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    if value.is_infinite() {
        return if value < 0.0 { "−∞" } else { "∞" }.to_owned();
    }
    let mut text = format!("{:.decimals$}", value.abs());
    let whole = text.find('.').unwrap_or(text.len());
    (1..whole).rev().skip(2).step_by(3).for_each(|place| text.insert(place, ','));
    if value < 0.0 && text.contains(|digit| ('1'..='9').contains(&digit)) { format!("−{text}") } else { text }
}

/// A p-value, as papers print it.
pub(crate) fn p_value(p: f64) -> String {
    match p {
        _ if p.is_nan() => String::new(),
        ..0.001 => "< 0.001".to_owned(),
        _ => format!("{p:.3}"),
    }
}

/// Six significant digits, which every platform's logarithm agrees on.
pub(crate) fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

/// A count, with commas between the thousands.
pub(crate) fn whole(count: usize) -> String {
    fixed(count as f64, 0)
}

/// As in "1 run" and "1,200 runs".
pub(crate) fn plural(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", whole(count), if count == 1 { "" } else { "s" })
}

/// The first few of `names`, as in "a, b, c and 2 more".
pub(crate) fn listed(names: &[String], most: usize) -> String {
    let shown = names[..names.len().min(most)].join(", ");
    if names.len() > most { format!("{shown} and {} more", whole(names.len() - most)) } else { shown }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::statistics::{Bounded, median_estimate};

    #[test]
    fn numbers_show_three_digits_in_a_fitting_unit() {
        assert_eq!([0.012_34, 0.000_999_9, 1234.5].map(|s| Unit::Seconds.show(s)), ["12.3 ms", "1.00 ms", "1,234 s"]);
        assert_eq!(
            [0.0, -0.5, 1_234_567.0, 2e-9].map(|x| Unit::Plain.show(x)),
            ["0", "−0.500", "1,234,567", "2.00e-9"]
        );
        assert_eq!([1.0, 1.004, 25.0].map(|ratio| Unit::Ratio.show(ratio)), ["1.00×", "1.004×", "25.0×"]);
    }

    #[test]
    fn brackets_tell_an_interval_from_a_range() {
        let show = |values: &[Bounded]| Unit::Bytes.show_estimate(median_estimate(values));
        let few = [Bounded::exact(9e5), Bounded::exact(1.5e6), Bounded::above(2e6)];
        assert_eq!(show(&few), "1.50 MB (0.900–∞)");
        assert_eq!(show(&few.repeat(2)), "1.50 MB [0.900, ∞]");
        assert_eq!(show(&[few[2]; 3]), "≥ 2.00 MB");
    }
}
