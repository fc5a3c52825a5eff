//! The runs that a figure is about, sorted into panels and series, and paired with their baseline.

use std::collections::{BTreeMap, BTreeSet};

use super::series::{self, Baseline, Quantity, Series};
use crate::formula::Formula;
use crate::groups::{Design, Partition, Tally, group, name};
use crate::number::{Unit, plural};
use crate::plot::{Dimension, Key, Panel, Plot, Style};
use crate::records::{Cell, Column, Role, Status};
use crate::spec::{Figure, Kind};
use crate::statistics::{median, ratio, sorted};

/// A plot shows at most so many panels, series and categories. Its data file has all.
const PANELS: usize = 24;
const SERIES: usize = 32;
const CATEGORIES: usize = 60;

/// The repetitions of one variant on one input.
#[derive(Clone, Debug)]
pub(super) struct Observation {
    pub facet: usize,
    pub series: usize,
    /// A number, or the place of a category.
    pub x: f64,
    /// The median of the repetitions, divided by the baseline's if the figure has one.
    pub y: f64,
    /// The median and the baseline's, before the division.
    pub pair: [f64; 2],
    pub tally: Tally,
    pub baseline_tally: Tally,
    /// The first repetition that finished, or else the first.
    pub row: usize,
}

pub(super) struct View<'a> {
    pub design: &'a Design<'a>,
    pub figure: &'a Figure,
    pub x: Option<Quantity>,
    pub ys: Vec<Quantity>,
    /// The names of the places along x, unless they are numbers.
    pub categories: Option<Vec<String>>,
    pub facets: Vec<String>,
    pub series: Vec<Series>,
    /// The name of the baseline.
    pub baseline: Option<String>,
    pub observations: Vec<Observation>,
    /// Small print for the figure.
    pub notes: Vec<String>,
    /// Likely mistakes in the figure's keys.
    pub warnings: Vec<String>,
}

impl<'a> View<'a> {
    pub fn new(design: &'a Design<'a>, figure: &'a Figure) -> Self {
        let mut view = Self {
            design,
            figure,
            x: None,
            ys: Vec::new(),
            categories: None,
            facets: Vec::new(),
            series: Vec::new(),
            baseline: None,
            observations: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
        };
        let rows = view.kept_rows();
        view.choose_quantities(&rows);
        if !rows.is_empty() {
            view.observe(&rows);
        }
        view
    }

    /// The rows that pass `where`.
    fn kept_rows(&mut self) -> Vec<usize> {
        let records = self.design.records;
        let mut rows: Vec<usize> = (0..records.len()).collect();
        for (name, labels) in &self.figure.filter {
            let (column, before) = (records.column(name), rows.clone());
            rows.retain(|&row| labels.contains(&column.cell(row).to_string()));
            if rows.is_empty() && !before.is_empty() {
                let found: BTreeSet<String> = before.iter().map(|&row| format!("\"{}\"", column.cell(row))).collect();
                let found = found.into_iter().take(12).collect::<Vec<_>>().join(", ");
                self.warnings.push(format!("`where` keeps no run; `{name}` has the values {found}"));
            }
        }
        let condition = |(name, labels): &(String, Vec<String>)| format!("{name} = {}", labels.join(" or "));
        // The legend and the panels' titles tell the rest.
        let named =
            |name: &String| self.figure.by.iter().flatten().chain(&self.figure.facet).any(|other| other == name);
        let conditions: Vec<String> =
            self.figure.filter.iter().filter(|(name, _)| !named(name)).map(condition).collect();
        self.notes.extend((!conditions.is_empty()).then(|| format!("Runs with {}.", conditions.join(", "))));
        rows
    }

    fn choose_quantities(&mut self, rows: &[usize]) {
        let figure = self.figure;
        let (x, fallback) = match figure.kind {
            Kind::Scatter if !figure.baseline.is_empty() => (figure.x.as_deref(), None),
            Kind::Scaling | Kind::Scatter => (figure.x.as_deref().or(Some("vertices")), None),
            Kind::Table => (figure.x.as_deref().or(Some("instance")), None),
            Kind::Profile | Kind::Cactus => (None, figure.x.as_deref()),
            Kind::Distribution | Kind::Heatmap | Kind::Trace => (figure.x.as_deref(), None),
        };
        self.x = x.map(Quantity::new);
        self.ys = figure.y.iter().map(|text| Quantity::new(text)).collect();
        if self.ys.is_empty() && figure.kind == Kind::Trace {
            let names = rows.iter().flat_map(|&row| &self.design.records.traces[row]).map(|(name, _)| name);
            self.ys = group(names, |&name| name).iter().map(|same| Quantity::new(same[0])).collect();
        }
        if self.ys.is_empty() {
            self.ys.push(Quantity::new(fallback.unwrap_or("seconds")));
        }
    }

    /// The columns that tell series apart: those of `by`, or the variant keys that vary and have no other use.
    fn by_columns(&mut self, rows: &[usize]) -> Vec<&'a Column> {
        let (design, figure) = (self.design, self.figure);
        let unused = |column: &&Column| {
            !figure.facet.contains(&column.name) && self.x.as_ref().is_none_or(|x| x.text != column.name)
        };
        let mut by: Vec<&Column> = match &figure.by {
            Some(names) => names.iter().map(|name| design.records.column(name)).collect(),
            None => {
                // The baseline may be among the runs that `where` leaves out.
                let varies = |column: &&Column| !figure.baseline.is_empty() || column.varies(rows.iter().copied());
                design
                    .choices
                    .iter()
                    .copied()
                    .filter(|column| column.name != "build")
                    .filter(unused)
                    .filter(varies)
                    .collect()
            }
        };
        if let Some(builds) = design.mixed_builds(rows.iter().copied()) {
            self.notes.push(format!("The runs come from several builds, which are kept apart: {builds}."));
            let listed = by.iter().any(|column| column.name == "build");
            by.extend(Some(design.records.column("build")).filter(|build| !listed && unused(build)));
        }
        by
    }

    fn observe(&mut self, rows: &[usize]) {
        let (design, records) = (self.design, self.design.records);
        let by = self.by_columns(rows);
        let parts = Partition::ordered(records, &by);
        let numbers;
        (self.series, numbers) = series::list(design, &by, &parts, rows, &self.ys);
        let facet_columns: Vec<&Column> = self.figure.facet.iter().map(|name| records.column(name)).collect();
        let facets = Partition::ordered(records, &facet_columns);
        self.facets = short_names(facets.first.iter().map(|&row| name(&facet_columns, row)).collect());
        let xs = self.places(rows);

        let word = self.figure.baseline.iter().filter(|part| !part.is_empty()).cloned().collect::<Vec<_>>().join(", ");
        let baseline = Baseline::find(design, &word, &by, &parts, rows).filter(|_| !self.figure.baseline.is_empty());
        if baseline.is_none() && !self.figure.baseline.is_empty() {
            let names: Vec<String> =
                self.series.iter().take(12).map(|series| format!("\"{}\"", series.values.join(", "))).collect();
            self.warnings.push(format!("no run is the baseline \"{word}\"; the series are {}", names.join(", ")));
            self.notes.push(format!("No run is the baseline, {word}."));
            return;
        }
        let key = |&row: &usize| {
            (facets.of[row], parts.of[row], xs[row].to_bits(), design.inputs.of[row], design.variants.of[row])
        };
        for trial in group(rows.iter().copied(), key) {
            let row = trial.iter().copied().find(|&row| records.statuses[row] == Status::Ok).unwrap_or(trial[0]);
            let tally = Tally::of(records, trial.iter().copied());
            // The baseline is the line at 1. It has marks of its own only where it failed.
            let is_baseline = baseline.as_ref().is_some_and(|baseline| baseline.parts[parts.of[row]]);
            if is_baseline && tally.failures().next().is_none() {
                continue;
            }
            let partner = baseline.as_ref().filter(|_| !is_baseline).and_then(|baseline| baseline.partner(design, row));
            let partner = partner.unwrap_or_default();
            for (index, quantity) in self.ys.iter().enumerate() {
                let pair = [&trial, partner].map(|rows| median(rows.iter().map(|&row| quantity.at(design, row))));
                let y = if baseline.is_some() { ratio(pair[0], pair[1]) } else { pair[0] };
                let (facet, series) = (facets.of[row], numbers[&parts.of[row]] + index);
                let baseline_tally = Tally::of(records, partner.iter().copied());
                self.observations.push(Observation { facet, series, x: xs[row], y, pair, tally, baseline_tally, row });
            }
        }
        self.baseline = baseline.map(|baseline| baseline.label);
        self.spread_unset();
        self.note_omissions(rows);
    }

    /// If x is a variant key, a variant without that key holds at every x.
    fn spread_unset(&mut self) {
        let Some(column) = self.x.as_ref().map(|x| self.design.records.column(&x.text)) else { return };
        let mut xs = sorted(self.observations.iter().map(|seen| seen.x));
        xs.dedup();
        if column.role == Role::Variant && !xs.is_empty() {
            let unset: Vec<Observation> = self.observations.extract_if(.., |seen| seen.x.is_nan()).collect();
            self.observations
                .extend(unset.iter().flat_map(|seen| xs.iter().map(|&x| Observation { x, ..seen.clone() })));
        }
    }

    /// The x of each row. The samples of an instance share their median x, except in a scatter plot.
    fn places(&mut self, rows: &[usize]) -> Vec<f64> {
        let (design, records) = (self.design, self.design.records);
        let mut xs = vec![0.0; records.len()];
        let Some(x) = &self.x else { return xs };
        let column = if let Formula::Column(name) = &x.formula { Some(records.column(name)) } else { None };
        if let Some(column) = column.filter(|column| !column.is_numeric()) {
            let parts = Partition::by(records, &[column]);
            let label =
                |&row: &usize| if column.cell(row).is_empty() { "unset".to_owned() } else { name(&[column], row) };
            self.categories = Some(short_names(parts.first.iter().map(label).collect()));
            return parts.of.iter().map(|&part| part as f64).collect();
        }
        let counts_runs = column.is_some_and(|column| column.role == Role::Identity);
        let key = |&row: &usize| match self.figure.kind {
            _ if counts_runs => (row, 0),
            Kind::Scatter => (design.inputs.of[row], design.variants.of[row]),
            _ if x.formula.columns().iter().all(|name| records.column(name).role == Role::Property) => {
                (design.instances.of[row], 0)
            }
            _ => (design.instances.of[row], design.variants.of[row]),
        };
        for together in group(rows.iter().copied(), key) {
            let place = median(together.iter().map(|&row| x.at(design, row)));
            together.iter().for_each(|&row| xs[row] = if place.is_finite() { place } else { f64::NAN });
        }
        xs
    }

    /// Says which runs failed, and which have no number to show.
    fn note_omissions(&mut self, rows: &[usize]) {
        let tally = Tally::of(self.design.records, rows.iter().copied());
        if tally.count(Status::Ok) < tally.total() {
            self.notes.push(format!("{}.", tally.sentence()));
        }
        let needs_y = self.figure.kind != Kind::Trace && (self.figure.kind != Kind::Scatter || self.x.is_some());
        let lacks = |seen: &&Observation| seen.x.is_nan() || (needs_y && seen.y.is_nan());
        let lacking = self.observations.iter().filter(lacks).filter(|seen| seen.tally.count(Status::Ok) > 0);
        let name = |same: Vec<&Observation>| {
            let inputs = group(&same, |seen| self.design.inputs.of[seen.row]).len();
            format!("{} ({})", self.design.variant_name(same[0].row), plural(inputs, "input"))
        };
        let variants = group(lacking, |seen| self.design.variants.of[seen.row]);
        let more = (variants.len() > 4).then(|| plural(variants.len() - 4, "other variant"));
        let names: Vec<String> = variants.into_iter().take(4).map(name).chain(more).collect();
        let what = if self.baseline.is_some() { "ratio" } else { "value" };
        self.notes.extend((!names.is_empty()).then(|| format!("No {what} for {}.", names.join("; "))));
        self.observations.retain(|seen| !seen.x.is_nan());
    }

    /// Turns a numeric x into categories, in ascending order.
    pub fn categorize(&mut self) {
        let (Some(x), None) = (&self.x, &self.categories) else { return };
        let mut values = sorted(self.observations.iter().map(|seen| seen.x));
        values.dedup();
        self.observations.iter_mut().for_each(|seen| seen.x = values.partition_point(|&value| value < seen.x) as f64);
        let label = |&value: &f64| match x.formula.unit() {
            Unit::Plain if value.fract() != 0.0 => crate::number::rounded(value).to_string(),
            unit => unit.show(value),
        };
        self.categories = Some(values.iter().map(label).collect());
    }

    /// The x of an observation as a cell of a data file.
    pub fn x_cell(&self, x: f64) -> Cell {
        self.categories.as_ref().map_or(crate::table::plain_cell(x), |names| names[x as usize].as_str().into())
    }

    pub fn unit(&self) -> Unit {
        if self.baseline.is_some() { Unit::Ratio } else { self.own_unit() }
    }

    /// The unit of y before any division by the baseline.
    pub fn own_unit(&self) -> Unit {
        let unit = self.ys[0].formula.unit();
        if self.ys.iter().all(|y| y.formula.unit() == unit) { unit } else { Unit::Plain }
    }

    /// The name of y before any division by the baseline.
    pub fn own_label(&self) -> String {
        self.ys.iter().map(Quantity::label).collect::<Vec<_>>().join(", ")
    }

    pub fn y_label(&self) -> String {
        let relative = self.baseline.as_ref().map(|baseline| format!(" relative to {baseline}"));
        self.figure.y_label.clone().unwrap_or_else(|| self.own_label() + &relative.unwrap_or_default())
    }

    pub fn x_label(&self) -> String {
        self.figure.x_label.clone().or(self.x.as_ref().map(Quantity::label)).unwrap_or_default()
    }

    /// The axis for y, which is logarithmic by default if `values` span a factor of `span`.
    pub fn y_dimension(&self, span: f64, values: impl Iterator<Item = f64>) -> Dimension {
        let span = if self.baseline.is_some() { 1.0 } else { span };
        // Ratios matter by their distance from 1, not from 0.
        let from_zero = self.baseline.is_none() && self.figure.reference != Some(1.0);
        Dimension { from_zero, ..Dimension::new(self.y_label(), self.unit(), self.figure.y_scale, span, values) }
    }

    /// The axis for x, which is logarithmic by default if its values span a factor of `span`.
    pub fn x_dimension(&self, span: f64) -> Dimension {
        let unit = self.x.as_ref().map_or(Unit::Plain, |x| x.formula.unit());
        let xs = self.observations.iter().map(|seen| seen.x);
        match &self.categories {
            Some(names) => Dimension::of_categories(self.x_label(), names.clone()),
            None => Dimension { swept: true, ..Dimension::new(self.x_label(), unit, self.figure.x_scale, span, xs) },
        }
    }

    /// The observations that a plot has room for and can show, by panel and then by series.
    pub fn panels(&mut self) -> Vec<Vec<Vec<Observation>>> {
        let shows = |seen: &&Observation| {
            !seen.y.is_nan()
                || seen.tally.failures().chain(seen.baseline_tally.failures()).next().is_some()
                || (self.figure.kind == Kind::Trace && seen.tally.count(Status::Ok) > 0)
        };
        let mut shown: Vec<Observation> = self.observations.iter().filter(shows).cloned().collect();
        let mut limit = |most: usize, what: &str, key: fn(&Observation) -> usize| {
            let keys: BTreeSet<usize> = shown.iter().map(key).collect();
            if let Some(&beyond) = keys.iter().nth(most) {
                shown.retain(|seen| key(seen) < beyond);
                self.notes
                    .push(format!("Only the first {most} of {} {what} are drawn; the data file has all.", keys.len()));
            }
        };
        limit(PANELS, "panels", |seen| seen.facet);
        limit(SERIES, "series", |seen| seen.series);
        if self.categories.is_some() {
            limit(CATEGORIES, "categories", |seen| seen.x as usize);
        }
        let mut panels = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
        shown
            .into_iter()
            .for_each(|seen| panels.entry(seen.facet).or_default().entry(seen.series).or_default().push(seen));
        panels.into_values().map(|series| series.into_values().collect()).collect()
    }

    /// An empty panel for these observations.
    pub fn panel(&self, series: &[Vec<Observation>]) -> Panel {
        Panel { title: self.facets[series[0][0].facet].clone(), ..Panel::default() }
    }

    /// A plot of `panels`, with a key for each series that they show.
    pub fn plot(&self, horizontal: Dimension, vertical: Dimension, mut panels: Vec<Panel>) -> Plot {
        panels.retain(|panel| !panel.marks.is_empty());
        let styles: Vec<Style> = panels.iter().flat_map(|panel| &panel.marks).filter_map(|mark| mark.style()).collect();
        let shown = self.series.iter().filter(|series| styles.contains(&series.style));
        let legend: Vec<Key> =
            shown.map(|series| Key { style: Some(series.style), label: series.label.clone() }).collect();
        Plot { horizontal, vertical, panels, lanes: legend.len(), legend, ..Plot::default() }
    }
}

/// The names without the folders that all of them start with.
fn short_names(names: Vec<String>) -> Vec<String> {
    let Some(first) = names.first() else { return names };
    let mut ends = first.rmatch_indices('/').map(|(slash, _)| slash + 1);
    let common = ends.find(|&end| names.iter().all(|name| name.starts_with(&first[..end]))).unwrap_or(0);
    names.iter().map(|name| name[common..].to_owned()).collect()
}
