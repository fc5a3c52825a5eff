//! Which runs a figure or a claim is about.

use std::fmt;

use serde_json::Value;

use super::keys::{Fault, Keys, labels};
use crate::groups::{Design, values};
use crate::number::listed;
use crate::records::{Cell, Role, Status};
use crate::statistics::Bounded;

/// The numbers between two ends, either of which may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Range {
    pub low: f64,
    pub high: f64,
    /// Whether each end is itself left out.
    open: [bool; 2],
}

/// Each key of a range with the end that it sets, and whether that end is left out.
const ENDS: [(&str, usize, bool); 6] = [
    ("above", 0, true),
    ("below", 1, true),
    ("at_least", 0, false),
    ("at_most", 1, false),
    ("from", 0, false),
    ("to", 1, false),
];

impl Range {
    pub fn closed(low: Option<f64>, high: Option<f64>) -> Self {
        Self { low: low.unwrap_or(f64::NEG_INFINITY), high: high.unwrap_or(f64::INFINITY), open: [false; 2] }
    }

    /// Reads `[low, high]`, or a table such as `{ above = 100 }`, which stands under `key`.
    pub fn read(key: &str, value: &Value) -> Result<Self, Fault> {
        let form =
            || Fault::invalid(key, format!("expected two numbers, or a range such as {{ above = 100 }}, not {value}"));
        let (mut ends, mut open) = ([None; 2], [false; 2]);
        match value {
            Value::Array(pair) if pair.len() == 2 && pair.iter().all(Value::is_number) => {
                ends = [pair[0].as_f64(), pair[1].as_f64()];
            }
            Value::Object(table) if !table.is_empty() => {
                for (word, number) in table {
                    let end = ENDS.iter().find(|end| end.0 == word);
                    let &(_, end, strict) =
                        end.ok_or_else(|| Fault::unknown(key, "bound", word, &ENDS.map(|end| end.0)))?;
                    let wrong = || Fault::invalid(key, format!("`{word}` must be a number, not {number}"));
                    if ends[end].replace(number.as_f64().ok_or_else(wrong)?).is_some() {
                        return Err(Fault::invalid(key, format!("`{word}` sets an end that the range has already")));
                    }
                    open[end] = strict;
                }
            }
            _ => return Err(form()),
        }
        let range = Self { open, ..Self::closed(ends[0], ends[1]) };
        match range.low < range.high || range.contains(range.low) {
            true => Ok(range),
            false => Err(Fault::invalid(key, format!("no number is {range}"))),
        }
    }

    pub fn contains(self, number: f64) -> bool {
        (number > self.low || (number == self.low && !self.open[0]))
            && (number < self.high || (number == self.high && !self.open[1]))
    }

    /// Whether the ends that it sets have logarithms.
    pub fn is_positive(self) -> bool {
        [self.low, self.high].iter().all(|end| end.is_infinite() || *end > 0.0)
    }
}

impl fmt::Display for Range {
    /// As in "≥ 1 and < 2".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ends = [(self.low, ["≥", ">"], self.open[0]), (self.high, ["≤", "<"], self.open[1])];
        let show = |(end, signs, open): (f64, [&str; 2], bool)| match end.abs() {
            1e-4..1e9 | 0.0 => format!("{} {end}", signs[usize::from(open)]),
            _ => format!("{} {end:e}", signs[usize::from(open)]),
        };
        f.write_str(&ends.into_iter().filter(|end| end.0.is_finite()).map(show).collect::<Vec<_>>().join(" and "))
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Test {
    OneOf(Vec<String>),
    Within(Range),
}

impl Test {
    fn may_pass(&self, known: Bounded) -> bool {
        match self {
            Self::OneOf(_) => true,
            Self::Within(range) => !(known.high < range.low || known.low >= range.high),
        }
    }

    fn passes(&self, cell: &Cell) -> bool {
        match self {
            Self::OneOf(labels) => {
                labels.contains(&cell.to_string()) || labels.iter().any(|label| label.parse() == Ok(cell.number()))
            }
            Self::Within(range) => range.contains(cell.number()),
        }
    }
}

/// A test for each of some columns.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Filter(Vec<(String, Test)>);

impl Filter {
    /// Reads the table under `key`. Without one, every run passes.
    pub fn read(keys: &Keys, key: &str) -> Result<Self, Fault> {
        let Some(value) = keys.get(key) else { return Ok(Self::default()) };
        let form = || Fault::invalid(key, format!("expected a table of column = value, not {value}"));
        let test = |(column, kept): (&String, &Value)| match kept {
            Value::Object(_) => Ok((column.clone(), Test::Within(Range::read(key, kept)?))),
            _ => Ok((column.clone(), Test::OneOf(labels(kept).ok_or_else(form)?))),
        };
        value.as_object().ok_or_else(form)?.iter().map(test).collect::<Result<_, _>>().map(Self)
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(column, _)| column.as_str())
    }

    /// The rows that pass. If a test leaves none, the error says what its column holds.
    ///
    /// A run that failed has measured nothing, so it passes a test of a measurement unless it is proved not to.
    pub fn rows(&self, design: &Design) -> Result<Vec<usize>, String> {
        let mut rows: Vec<usize> = (0..design.records.len()).collect();
        for (name, test) in &self.0 {
            let column = design.records.column(name);
            let before = std::mem::take(&mut rows);
            let is_outcome = column.is_derived() || matches!(column.role, Role::Value | Role::Counter | Role::Measure);
            let passes = |&&row: &&usize| match (design.records.statuses[row], design.cell(column, row)) {
                (Status::Timeout | Status::Memory | Status::Crashed, Cell::Empty) if is_outcome => {
                    test.may_pass(design.records.bounded(column, row))
                }
                (_, cell) => test.passes(cell),
            };
            rows.extend(before.iter().filter(passes));
            if rows.is_empty() && !before.is_empty() {
                let found: Vec<String> = values(column, before).iter().map(|value| format!("\"{value}\"")).collect();
                let found = if found.is_empty() {
                    "no values".to_owned()
                } else {
                    format!("the values {}", listed(&found, 12))
                };
                return Err(format!("`{name}` has {found}"));
            }
        }
        Ok(rows)
    }

    /// The tests in words, except those for some values of a column that `is_shown`.
    pub fn conditions(&self, is_shown: impl Fn(&str) -> bool) -> Vec<String> {
        let words = |(name, test): &(String, Test)| match test {
            Test::OneOf(labels) if labels == &[""] => Some(format!("no {name}")),
            Test::OneOf(labels) => (!is_shown(name)).then(|| {
                let labels = labels.iter().map(|label| if label.is_empty() { "no value" } else { label });
                format!("{name} = {}", Vec::from_iter(labels).join(" or "))
            }),
            Test::Within(range) => Some(format!("{name} {range}")),
        };
        self.0.iter().filter_map(words).collect()
    }
}
