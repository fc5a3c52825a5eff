//! The series of a figure: their names, looks and baselines.

use std::collections::{BTreeSet, HashMap};

use crate::formula::Formula;
use crate::groups::{Design, Partition, group, name};
use crate::number::Unit;
use crate::plot::{COLOURS, Style};
use crate::records::Column;

/// A column or a formula on an axis.
#[derive(Clone, Debug)]
pub(super) struct Quantity {
    /// As the figure spells it.
    pub text: String,
    pub formula: Formula,
}

impl Quantity {
    pub fn new(text: &str) -> Self {
        // Only the name of a trace can fail to parse.
        Self {
            text: text.to_owned(),
            formula: Formula::parse(text).unwrap_or_else(|_| Formula::Column(text.to_owned())),
        }
    }

    /// The quantity in words. A unit that the ticks carry is not repeated.
    pub fn label(&self) -> String {
        let text = match self.formula.unit() {
            Unit::Seconds => self.text.replacen("cpu_seconds", "CPU time", 1).replacen("seconds", "time", 1),
            Unit::Bytes => self.text.replacen("bytes", "memory", 1),
            _ => self.text.clone(),
        };
        text.replace("fact_", "").replace('_', " ").replace('*', "·").replace("^2", "²").replace("sqrt", "√")
    }

    /// The value in one run. Of a failed run, only "beyond the limit" can be known.
    pub fn at(&self, design: &Design, row: usize) -> f64 {
        let beyond = std::cell::Cell::new(false);
        let value = self.formula.evaluate(&|name| {
            let number = design.number(design.records.column(name), row);
            beyond.set(beyond.get() || number.is_infinite());
            number
        });
        let known = if beyond.get() { value == f64::INFINITY } else { value.is_finite() };
        if known { value } else { f64::NAN }
    }
}

/// One quantity, on the runs that agree in the `by` columns.
#[derive(Debug)]
pub(super) struct Series {
    pub label: String,
    /// The values of the `by` columns.
    pub values: Vec<String>,
    /// Which of the figure's quantities.
    pub quantity: usize,
    pub style: Style,
}

/// The series, and for each part of `parts` that `rows` touch, the number of its first series.
pub(super) fn list(
    design: &Design,
    by: &[&Column],
    parts: &Partition,
    rows: &[usize],
    quantities: &[Quantity],
) -> (Vec<Series>, HashMap<usize, usize>) {
    let used: BTreeSet<usize> = rows.iter().map(|&row| parts.of[row]).collect();
    // A series keeps its look from figure to figure, as long as the colours suffice for all.
    let stable = parts.len() * quantities.len() <= COLOURS;
    let (mut all, mut numbers) = (Vec::new(), HashMap::new());
    for part in used {
        let row = parts.first[part];
        numbers.insert(part, all.len());
        for (index, quantity) in quantities.iter().enumerate() {
            let label = match (name(by, row), quantities.len()) {
                (_, 1) if by.is_empty() => design.variant_name(rows[0]),
                (name, 1) if name.is_empty() && by[0].name == "family" => "files".to_owned(),
                (name, 1) if name.is_empty() => format!("no {}", by[0].name.replace('_', " ")),
                (name, 1) => name,
                (name, _) if name.is_empty() => quantity.label(),
                (name, _) => format!("{name}: {}", quantity.label()),
            };
            let style = Style(if stable { part * quantities.len() + index } else { all.len() });
            all.push(Series { label, values: values(by, row), quantity: index, style });
        }
    }
    (all, numbers)
}

pub(super) fn values(by: &[&Column], row: usize) -> Vec<String> {
    by.iter().filter(|column| column.name != "build").map(|column| column.cell(row).to_string()).collect()
}

/// How closely `word` names a series with these values: 2 in full, 1 by one value, 0 not at all.
pub(super) fn likeness(word: &str, values: &[String]) -> u8 {
    let given: Vec<&str> = values.iter().map(String::as_str).filter(|value| !value.is_empty()).collect();
    if given.join(", ") == word { 2 } else { u8::from(given.contains(&word)) }
}

/// The runs that others are divided by.
pub(super) struct Baseline {
    pub label: String,
    /// Whether each part of the `by` columns is the baseline, in some build.
    pub parts: Vec<bool>,
    /// For each input, the baseline's repetitions in each variant.
    trials: HashMap<usize, Vec<Vec<usize>>>,
    /// A row of each of the baseline's variants.
    variants: Vec<usize>,
}

impl Baseline {
    /// Finds the series that `word` names, even if `where` left it out. Of several, one that is `kept` wins.
    pub fn find(design: &Design, word: &str, by: &[&Column], parts: &Partition, kept: &[usize]) -> Option<Self> {
        let shown: BTreeSet<usize> = kept.iter().map(|&row| parts.of[row]).collect();
        let rank = |&part: &usize| (likeness(word, &values(by, parts.first[part])), shown.contains(&part));
        let best = (0..parts.len()).rev().max_by_key(rank).filter(|part| rank(part).0 > 0)?;
        let wanted = values(by, parts.first[best]);
        let chosen: Vec<bool> = parts.first.iter().map(|&row| values(by, row) == wanted).collect();

        // The runs that `where` keeps come first, and so win ties.
        let others = (0..design.records.len()).filter(|row| kept.binary_search(row).is_err());
        let rows = kept.iter().copied().chain(others).filter(|&row| chosen[parts.of[row]]);
        let mut trials = HashMap::<_, Vec<_>>::new();
        for trial in group(rows, |&row| (design.inputs.of[row], design.variants.of[row])) {
            trials.entry(design.inputs.of[trial[0]]).or_default().push(trial);
        }
        let columns: Vec<&Column> = by.iter().copied().filter(|column| column.name != "build").collect();
        let variants =
            group((0..design.records.len()).filter(|&row| chosen[parts.of[row]]), |&row| design.variants.of[row]);
        let variants = variants.iter().map(|rows| rows[0]).collect();
        Some(Self { label: name(&columns, parts.first[best]), parts: chosen, trials, variants })
    }

    /// The baseline's repetitions on the input of `row`, in the variant that is most like that of `row`.
    /// If that run is missing, no other stands in for it, except the same from another build.
    pub fn partner(&self, design: &Design, row: usize) -> Option<&[usize]> {
        let differences = |other: usize| {
            let differing = design.choices.iter().filter(move |column| column.cell(row) != column.cell(other));
            let builds = differing.clone().filter(|column| column.name == "build").count();
            (differing.count() - builds, builds)
        };
        let (fewest, _) = self.variants.iter().map(|&other| differences(other)).min()?;
        let nearest = self.trials.get(&design.inputs.of[row])?.iter().min_by_key(|trial| differences(trial[0]))?;
        (differences(nearest[0]).0 == fewest).then_some(nearest)
    }
}
