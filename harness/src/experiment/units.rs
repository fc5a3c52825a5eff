//! Times and sizes, as people write them.

use super::text::{Entry, Fault};

const TIMES: &[(&str, f64)] =
    &[("", 1.0), ("ms", 1e-3), ("s", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0), ("d", 86400.0)];

const KIB: f64 = 1024.0;
const MIB: f64 = KIB * KIB;
const GIB: f64 = MIB * KIB;
const TIB: f64 = GIB * KIB;

#[rustfmt::skip]
const SIZES: &[(&str, f64)] = &[
    ("b", 1.0),
    ("kb", 1e3), ("mb", 1e6), ("gb", 1e9), ("tb", 1e12),
    ("kib", KIB), ("mib", MIB), ("gib", GIB), ("tib", TIB),
    ("k", KIB), ("m", MIB), ("g", GIB), ("t", TIB),
];

fn quantity(entry: Entry, units: &[(&str, f64)]) -> Option<f64> {
    let text = entry.scalar().ok()?.trim().to_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let (_, size) = units.iter().find(|(unit, _)| *unit == &text[number.len()..])?;
    Some(number.trim().parse::<f64>().ok()? * size).filter(|amount| *amount > 0.0 && *amount < 1e18)
}

/// A time in seconds.
pub fn seconds(entry: Entry) -> Result<f64, Fault> {
    // TOML reads 02:00:00 without quotes as a time of day.
    let text = entry.value.get_ref().as_datetime().map(ToString::to_string).or_else(|| entry.text().ok());
    let seconds = quantity(entry, TIMES).or_else(|| clock(&text?));
    seconds.ok_or_else(|| entry.expected("a positive time such as \"500ms\", \"60s\", \"10m\", \"2h\" or \"02:00:00\""))
}

/// Slurm's forms: `M:S`, `H:M:S`, `D-H`, `D-H:M` and `D-H:M:S`.
fn clock(text: &str) -> Option<f64> {
    let (days, rest) = text.trim().split_once('-').map_or((None, text.trim()), |(days, rest)| (Some(days), rest));
    let parts: Vec<&str> = days.into_iter().chain(rest.split(':')).collect();
    let units: &[f64] = match (days, parts.len()) {
        (Some(_), ..=4) => &[86400.0, 3600.0, 60.0, 1.0],
        (None, 3) => &[3600.0, 60.0, 1.0],
        (None, 2) => &[60.0, 1.0],
        _ => return None,
    };
    let seconds = parts.iter().zip(units).map(|(part, unit)| Some(f64::from(part.parse::<u32>().ok()?) * unit));
    seconds.sum::<Option<f64>>().filter(|&seconds| seconds > 0.0)
}

/// A size in bytes.
pub fn bytes(entry: Entry) -> Result<u64, Fault> {
    let bytes = quantity(entry, SIZES).map(|bytes| bytes.ceil() as u64);
    bytes.ok_or_else(|| entry.expected("a positive size with its unit, such as \"500MB\" or \"8GiB\""))
}

/// A time, to about three digits.
pub fn show_seconds(seconds: f64) -> String {
    match seconds {
        ..1e-3 => format!("{} µs", three_digits(seconds * 1e6)),
        ..1.0 => format!("{} ms", three_digits(seconds * 1e3)),
        _ => format!("{} s", three_digits(seconds)),
    }
}

/// A size, to about three digits.
pub fn show_bytes(bytes: u64) -> String {
    let larger = [("GiB", GIB), ("MiB", MIB), ("KiB", KIB)].into_iter().find(|&(_, size)| bytes as f64 >= size);
    let (unit, size) = larger.unwrap_or(("bytes", 1.0));
    format!("{} {unit}", three_digits(bytes as f64 / size))
}

fn three_digits(number: f64) -> f64 {
    let scale = if number < 10.0 {
        100.0
    } else if number < 100.0 {
        10.0
    } else {
        1.0
    };
    (number * scale).round() / scale
}

#[cfg(test)]
mod tests {
    #[test]
    fn clock_times_mean_what_they_do_to_slurm() {
        let cases =
            [("02:00:00", 7200), ("30:15", 1815), ("1-12", 129_600), ("1-00:30", 88_200), ("2-01:02:03", 176_523)];
        for (text, seconds) in cases {
            assert_eq!(super::clock(text), Some(f64::from(seconds)), "{text}");
        }
        for bad in ["00:00:00", "1:2:3:4", "-5", "2026-01-01", "1:", "1-2:3:4:5"] {
            assert_eq!(super::clock(bad), None, "{bad}");
        }
    }
}
