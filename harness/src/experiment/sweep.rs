//! Sweeps: the lists, ranges, zips and exclusions of one table, and the points that they span.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::keys::{Keys, shown};
use super::text::{Entry, Fault, Table};
use crate::failure::unknown;

/// The keys that shape a sweep instead of being swept.
pub const SWEEP_KEYS: [&str; 3] = ["scale", "zip", "exclude"];

/// What a top-level exclusion may test besides the keys of instances and variants.
pub const RUN_KEYS: [&str; 2] = ["sample", "repetition"];

/// A table's sweep, which can be counted before it is spelt out.
pub struct Sweep<'a> {
    axes: Vec<Axis<'a>>,
    /// Axes that advance together. The groups multiply.
    groups: Vec<Vec<usize>>,
    exclude: Vec<Table<'a>>,
}

struct Axis<'a> {
    entry: Entry<'a>,
    range: Option<Range>,
    length: u64,
}

/// The numbers `from`, `from` × `by`, … or `from`, `from` + `by`, ….
struct Range {
    from: f64,
    by: f64,
    geometric: bool,
    whole: bool,
}

impl<'a> Sweep<'a> {
    /// Reads the sweep over every key of `table` but the `fixed` ones.
    pub fn new(table: &Table<'a>, fixed: &[&str]) -> Result<Self, Fault> {
        let swept =
            table.entries.iter().filter(|entry| !SWEEP_KEYS.contains(&entry.key) && !fixed.contains(&entry.key));
        Self::over(table, swept.copied().collect())
    }

    /// Reads the sweep over these entries, with the zips and exclusions of `table`.
    pub fn over(table: &Table<'a>, swept: Vec<Entry<'a>>) -> Result<Self, Fault> {
        let axes: Vec<Axis> = swept.into_iter().map(Axis::new).collect::<Result<_, _>>()?;
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let zips = table.get("zip").map_or(Vec::new(), |zip| {
            if zip.items().iter().any(|item| item.value.get_ref().is_array()) { zip.items() } else { vec![zip] }
        });
        for zip in zips {
            let mut group: Vec<usize> = Vec::new();
            for item in zip.items() {
                let key = item.text()?;
                let index = axes.iter().position(|axis| axis.entry.key == key);
                let index = index.ok_or_else(|| item.fault(unknown("key to zip", &key, axes.iter().map(Axis::key))))?;
                if groups.iter().flatten().chain(&group).any(|&other| other == index) {
                    return Err(item.fault(format!("{key} is zipped twice")));
                }
                let (first, this) = (&axes[*group.first().unwrap_or(&index)], &axes[index]);
                if first.length != this.length {
                    let lengths = format!("{} has {} values and {key} has {}", first.key(), first.length, this.length);
                    return Err(item.fault(format!("zipped keys must be equally long, but {lengths}")));
                }
                group.push(index);
            }
            groups.extend(Some(group).filter(|group| !group.is_empty()));
        }
        let single: Vec<usize> = (0..axes.len()).filter(|index| !groups.iter().flatten().any(|i| i == index)).collect();
        groups.extend(single.into_iter().map(|index| vec![index]));
        groups.sort();
        Ok(Self { axes, groups, exclude: table.read("exclude", Entry::tables)?.unwrap_or_default() })
    }

    pub fn has(&self, key: &str) -> bool {
        self.axes.iter().any(|axis| axis.key() == key)
    }

    /// The number of points, before exclusions.
    pub fn count(&self) -> u128 {
        self.groups.iter().fold(1, |count, group| count.saturating_mul(self.axes[group[0]].length.into()))
    }

    /// The points, the last key varying fastest. `check` vets each value, and gives its standard form.
    pub fn points(&self, mut check: impl FnMut(&str, &str) -> Result<String, String>) -> Result<Vec<Keys>, Fault> {
        let mut values: Vec<Vec<String>> = Vec::new();
        let mut known = Known::new();
        for axis in &self.axes {
            let mut checked = Vec::new();
            for (entry, value) in axis.values()? {
                let standard = check(axis.key(), &value).map_err(|message| entry.fault(message))?;
                known.entry(axis.key().to_owned()).or_default().insert(value, standard.clone());
                checked.push(standard);
            }
            values.push(checked);
        }
        let exclude: Vec<Pattern> =
            self.exclude.iter().map(|table| Pattern::new(table, &known)).collect::<Result<_, _>>()?;
        let point = |mut rest: u128| {
            let mut point = Keys::new();
            for group in self.groups.iter().rev() {
                let length = u128::from(self.axes[group[0]].length);
                let entry =
                    |&axis: &usize| (self.axes[axis].key().into(), values[axis][(rest % length) as usize].clone());
                point.extend(group.iter().map(entry));
                rest /= length;
            }
            point
        };
        let wanted = |point: &Keys| !exclude.iter().any(|pattern| pattern.matches(&[point]));
        Ok((0..self.count()).map(point).filter(wanted).collect())
    }
}

impl<'a> Axis<'a> {
    fn new(entry: Entry<'a>) -> Result<Self, Fault> {
        if entry.value.get_ref().is_table() {
            let (range, length) = Range::new(entry)?;
            return Ok(Self { entry, range: Some(range), length });
        }
        match entry.items().len() {
            0 => Err(entry.fault(format!("{} is an empty list, which leaves nothing to run", entry.key))),
            length => Ok(Self { entry, range: None, length: length as u64 }),
        }
    }

    fn key(&self) -> &str {
        self.entry.key
    }

    fn values(&self) -> Result<Vec<(Entry<'a>, String)>, Fault> {
        match &self.range {
            Some(range) => Ok((0..self.length).map(|index| (self.entry, range.value(index).to_string())).collect()),
            None => self.entry.items().into_iter().map(|item| Ok((item, item.scalar()?))).collect(),
        }
    }
}

impl Range {
    /// Reads a range, with its number of values.
    fn new(entry: Entry) -> Result<(Self, u64), Fault> {
        let table = entry.table()?;
        table.allow("range key", &["from", "to", "factor", "points", "step"])?;
        let paces: Vec<Entry> = ["factor", "points", "step"].iter().filter_map(|key| table.get(key)).collect();
        let (Some(first), Some(last), &[pace]) = (table.get("from"), table.get("to"), paces.as_slice()) else {
            let example = "{ from = 1000, to = 64000, factor = 4 }";
            return Err(
                entry.fault(format!("a range needs from, to and one of factor, points and step\n  = as in {example}"))
            );
        };
        let (from, to, geometric) = (first.number()?, last.number()?, pace.key != "step");
        if to < from {
            return Err(last.expected(&format!("at least {from}, where the range starts")));
        }
        if geometric && from <= 0.0 {
            return Err(first.expected("above 0 in a geometric range"));
        }
        let (by, steps) = match (pace.key, pace.number()?) {
            ("factor", factor) if factor > 1.0 => (factor, (to / from).ln() / factor.ln()),
            ("factor", _) => return Err(pace.expected("above 1")),
            ("step", step) if step > 0.0 => (step, (to - from) / step),
            ("step", _) => return Err(pace.expected("above 0")),
            _ => pace.count(2).map(|points| ((to / from).powf(1.0 / (points - 1) as f64), (points - 1) as f64))?,
        };
        let whole = from.fract() == 0.0 && to.fract() == 0.0 && (geometric || by.fract() == 0.0);
        Ok((Self { from, by, geometric, whole }, ((steps + 1e-9) as u64).saturating_add(1)))
    }

    /// Rounded to twelve digits, which hides the last bits, where platforms differ.
    fn value(&self, index: u64) -> f64 {
        let index = index as f64;
        let value = if self.geometric { self.from * self.by.powf(index) } else { self.from + self.by * index };
        let rounded = format!("{value:.11e}").parse().unwrap_or(value);
        match (self.whole, self.geometric) {
            (true, true) => rounded.round(),
            (true, false) => value,
            (false, _) => rounded,
        }
    }
}

/// For each key, its values as they were written, each with its standard form. A key without values takes any.
pub type Known = BTreeMap<String, Keys>;

/// A set of points to leave out: those that pass every test.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pattern(BTreeMap<String, Test>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Test {
    OneOf(Vec<String>),
    Between { above: Option<f64>, below: Option<f64> },
}

impl Pattern {
    /// Reads an exclusion. A key or a word that the sweep does not have must be a slip.
    pub fn new(table: &Table, known: &Known) -> Result<Self, Fault> {
        let entries: Vec<Entry> = table.entries.iter().copied().filter(|entry| entry.key != "scale").collect();
        if entries.is_empty() {
            return Err(Fault::new(table.at, "an exclusion without keys would exclude everything"));
        }
        let test = |entry: Entry| {
            let Some(values) = known.get(entry.key) else {
                let message = unknown("key to exclude by", entry.key, known.keys().map(String::as_str));
                return Err(Fault::new(entry.key_at, message));
            };
            if let Ok(bounds) = entry.table() {
                bounds.allow("bound", &["above", "below"])?;
                let (above, below) = (bounds.read("above", Entry::number)?, bounds.read("below", Entry::number)?);
                return Ok(Test::Between { above, below });
            }
            let standard = |item: Entry| {
                let value = item.scalar()?;
                let free = values.is_empty() || value.parse::<f64>().is_ok();
                let found = values.get(&value).cloned().or(free.then(|| value.clone()));
                found.ok_or_else(|| item.fault(unknown(entry.key, &value, values.keys().map(String::as_str))))
            };
            entry.items().into_iter().map(standard).collect::<Result<_, _>>().map(Test::OneOf)
        };
        entries.into_iter().map(|entry| Ok((entry.key.to_owned(), test(entry)?))).collect::<Result<_, _>>().map(Self)
    }

    /// Whether each test passes on its key's value in one of the `parts` of a point.
    pub fn matches(&self, parts: &[&Keys]) -> bool {
        self.0.iter().all(|(key, test)| test.passes_in(key, parts))
    }

    /// As [`Self::matches`], for a run that also has these `numbers` under the [`RUN_KEYS`].
    pub fn matches_run(&self, parts: &[&Keys], numbers: [u64; 2]) -> bool {
        self.0.iter().all(|(key, test)| match RUN_KEYS.iter().position(|name| name == key) {
            Some(place) => test.passes(&numbers[place].to_string()),
            None => test.passes_in(key, parts),
        })
    }
}

impl Test {
    fn passes_in(&self, key: &str, parts: &[&Keys]) -> bool {
        parts.iter().filter_map(|part| part.get(key)).any(|value| self.passes(value))
    }

    fn passes(&self, value: &str) -> bool {
        match self {
            Self::OneOf(values) => values.iter().any(|other| other == value || other == shown(value)),
            Self::Between { above, below } => value.parse::<f64>().is_ok_and(|number| {
                above.is_none_or(|above| number > above) && below.is_none_or(|below| number < below)
            }),
        }
    }
}
