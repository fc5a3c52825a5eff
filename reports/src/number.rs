//! Numbers as a reader wants them.

use crate::statistics::Estimate;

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

    /// As in "12.3 ms [11.9, 12.8]". An interval that shows no width is left out.
    pub fn show_estimate(self, estimate: Estimate) -> String {
        let size = self.multiple(estimate.value).0;
        let [low, high] = [estimate.low, estimate.high].map(|end| self.digits(end / size));
        let value = self.show(estimate.value);
        if low == high { value } else { format!("{value} [{low}, {high}]") }
    }

    fn digits(self, value: f64) -> String {
        let size = value.abs();
        if value.is_infinite() {
            "∞".to_owned()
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

/// `value` with so many decimals, and commas between the thousands.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_show_three_digits_in_a_fitting_unit() {
        assert_eq!([0.012_34, 0.000_999_9, 1234.5].map(|s| Unit::Seconds.show(s)), ["12.3 ms", "1.00 ms", "1,234 s"]);
        assert_eq!(
            [0.0, -0.5, 1_234_567.0, 2e-9].map(|x| Unit::Plain.show(x)),
            ["0", "−0.500", "1,234,567", "2.00e-9"]
        );
        assert_eq!([1.0, 1.004, 25.0].map(|ratio| Unit::Ratio.show(ratio)), ["1.00×", "1.004×", "25.0×"]);
        let estimate = Estimate { value: 1.5e6, low: 9e5, high: f64::INFINITY, count: 3 };
        assert_eq!(Unit::Bytes.show_estimate(estimate), "1.50 MB [0.900, ∞]");
    }
}
