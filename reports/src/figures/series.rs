//! The series of a figure: their names, looks and baselines.

use std::collections::{BTreeSet, HashMap};

use crate::groups::{Design, Partition, name};
use crate::plot::{COLOURS, Style};
use crate::quantity::Quantity;
use crate::records::Column;
use crate::spec::Labels;
use crate::trials::Partners;

/// One quantity, on the runs that agree in the `by` columns.
#[derive(Debug)]
pub(super) struct Series {
    /// What it is called, before and after `labels`.
    pub name: String,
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
    labels: &Labels,
) -> (Vec<Series>, HashMap<usize, usize>) {
    let used: BTreeSet<usize> = rows.iter().map(|&row| parts.of[row]).collect();
    // A series keeps its look from figure to figure, as long as the colours suffice for all.
    let stable = parts.len() * quantities.len() <= COLOURS;
    let alone = rows.iter().all(|&row| design.variants.of[row] == design.variants.of[rows[0]]);
    let (mut all, mut numbers) = (Vec::new(), HashMap::new());
    for part in used {
        let row = parts.first[part];
        numbers.insert(part, all.len());
        for (index, quantity) in quantities.iter().enumerate() {
            let call = |labels: &Labels| {
                let own = match (name(by, row), quantities.len()) {
                    (_, 1) if by.is_empty() && alone => design.variant_name(rows[0]),
                    (_, 1) if by.is_empty() => return quantity.labelled(labels),
                    (name, 1) if name.is_empty() && by[0].name == "family" => "files".to_owned(),
                    (name, 1) if name.is_empty() => format!("no {}", by[0].name.replace('_', " ")),
                    (name, 1) => name,
                    (name, _) if name.is_empty() => return quantity.labelled(labels),
                    (name, _) => return format!("{}: {}", labels.apply(&name), quantity.labelled(labels)),
                };
                labels.apply(&own)
            };
            let (name, label) = (call(&Labels::default()), call(labels));
            let style = Style(if stable { part * quantities.len() + index } else { all.len() });
            all.push(Series { name, label, values: values(by, row), quantity: index, style });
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
    pub partners: Partners,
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
        let rows: Vec<usize> = kept.iter().copied().chain(others).filter(|&row| chosen[parts.of[row]]).collect();
        let columns: Vec<&Column> = by.iter().copied().filter(|column| column.name != "build").collect();
        Some(Self { label: name(&columns, parts.first[best]), parts: chosen, partners: Partners::new(design, &rows) })
    }
}
