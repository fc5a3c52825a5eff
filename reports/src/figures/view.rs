//! The runs that a figure is about, sorted into panels and series, and paired with their baseline.

use super::series::{self, Baseline, Series};
use crate::cautions;
use crate::formula::Formula;
use crate::groups::{Design, Partition, Tally, group, name};
use crate::number::{Unit, plural};
use crate::quantity::Quantity;
use crate::records::{Cell, Column, Role, Status};
use crate::spec::{Figure, Kind};
use crate::statistics::sorted;
use crate::trials::{Reading, Trial};

/// The repetitions of one variant on one input, in their place in the figure.
#[derive(Clone, Debug)]
pub(super) struct Observation {
    pub facet: usize,
    pub series: usize,
    /// A number, or the place of a category.
    pub x: f64,
    pub reading: Reading,
}

impl Observation {
    /// Its own runs.
    pub fn tally(&self) -> Tally {
        self.reading.tallies[0]
    }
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
    /// The series whose slopes rest on very short times.
    pub brief: Vec<usize>,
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
            brief: Vec::new(),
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
        let rows = self.figure.filter.rows(self.design).unwrap_or_else(|found| {
            self.warnings.push(format!("`where` keeps no run; {found}"));
            Vec::new()
        });
        // The legend and the panels' titles tell the rest.
        let named = |name: &str| self.figure.by.iter().flatten().chain(&self.figure.facet).any(|other| other == name);
        let conditions = self.figure.filter.conditions(named);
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
        let quantity = |text: &str| Quantity::new(text, self.design.records);
        self.x = x.map(quantity);
        self.ys = figure.y.iter().map(|text| quantity(text)).collect();
        if self.ys.is_empty() && figure.kind == Kind::Trace {
            let names = rows.iter().flat_map(|&row| &self.design.records.traces[row]).map(|(name, _)| name);
            self.ys = group(names, |&name| name).iter().map(|same| quantity(same[0])).collect();
        }
        if self.ys.is_empty() {
            self.ys.push(quantity(fallback.unwrap_or("seconds")));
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
        if let Some(builds) = cautions::builds(design, rows) {
            self.notes.push(builds);
            let listed = by.iter().any(|column| column.name == "build");
            by.extend(Some(design.records.column("build")).filter(|build| !listed && unused(build)));
        }
        by
    }

    fn observe(&mut self, rows: &[usize]) {
        let (design, records) = (self.design, self.design.records);
        let (by, labels) = (self.by_columns(rows), &self.figure.look.labels);
        let parts = Partition::ordered(records, &by);
        let numbers;
        (self.series, numbers) = series::list(design, &by, &parts, rows, &self.ys, labels);
        let facet_columns: Vec<&Column> = self.figure.facet.iter().map(|name| records.column(name)).collect();
        let facets = Partition::ordered(records, &facet_columns);
        let title = |&row: &usize| match name(&facet_columns, row) {
            name if name.is_empty() && self.figure.facet == ["family"] => "files".to_owned(),
            name => name,
        };
        self.facets = self.short_names(facets.first.iter().map(title).collect());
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
        // A profile or a cactus plot counts the same inputs for all its series.
        let jointly = matches!(self.figure.kind, Kind::Profile | Kind::Cactus);
        let place = |&row: &usize| (facets.of[row], if jointly { 0 } else { parts.of[row] }, xs[row].to_bits());
        let mut involved = rows.to_vec();
        for together in group(rows.iter().copied(), place) {
            let is_baseline = baseline.as_ref().is_some_and(|baseline| baseline.parts[parts.of[together[0]]]);
            let trials = Trial::all(design, &together, baseline.as_ref().map(|baseline| &baseline.partners));
            // The baseline is the line at 1. It has marks of its own only where it failed.
            let shows = |trial: &Trial| Tally::of(records, trial.rows[0].iter().copied()).failures().next().is_some();
            let trials = trials.into_iter().filter(|trial| !is_baseline || shows(trial));
            for mut trial in trials.flat_map(|trial| trial.split(|row| parts.of[row])) {
                if is_baseline {
                    trial.rows[1].clear();
                }
                involved.extend(&trial.rows[1]);
                let row = trial.rows[0][0];
                for (index, quantity) in self.ys.iter().enumerate() {
                    let (facet, series) = (facets.of[row], numbers[&parts.of[row]] + index);
                    self.observations.push(Observation {
                        facet,
                        series,
                        x: xs[row],
                        reading: trial.read([design; 2], quantity),
                    });
                }
            }
        }
        self.note_conditions(&involved, |row| facets.of[row]);
        self.baseline = baseline.map(|baseline| labels.apply(&baseline.label));
        self.spread_unset();
        self.note_omissions(rows);
    }

    /// Says if the measurements in a panel were not all taken alike.
    fn note_conditions(&mut self, rows: &[usize], facet: impl Fn(usize) -> usize) {
        let (design, by) = (self.design, self.figure.by.as_deref().unwrap_or_default());
        if !self.ys.iter().chain(&self.x).any(|quantity| quantity.uses(design.records, Column::is_measured)) {
            return;
        }
        let told: Vec<&Column> = by
            .iter()
            .filter(|name| ["host", "jobs"].contains(&name.as_str()))
            .map(|name| design.records.column(name))
            .collect();
        let parts = Partition::by(design.records, &told);
        let panels = group(rows.iter().copied(), |&row| (facet(row), parts.of[row]));
        let mixed = panels.iter().find_map(|rows| cautions::conditions(design.records, rows));
        self.notes.extend(
            mixed.map(|mixed| format!("The runs {mixed}.")).into_iter().chain(cautions::whole_process(design, rows)),
        );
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
        let Some(x) = &self.x else { return vec![0.0; records.len()] };
        let column = if let Formula::Column(name) = &x.formula { Some(records.column(name)) } else { None };
        if let Some(column) = column.filter(|column| !column.is_numeric()) {
            let parts = Partition::by(records, &[column]);
            let label =
                |&row: &usize| if column.cell(row).is_empty() { "unset".to_owned() } else { name(&[column], row) };
            self.categories = Some(self.short_names(parts.first.iter().map(label).collect()));
            return parts.of.iter().map(|&part| part as f64).collect();
        }
        x.places(design, rows, self.figure.kind == Kind::Scatter)
    }

    /// Says which runs failed, and which have no number to show.
    fn note_omissions(&mut self, rows: &[usize]) {
        let tally = Tally::of(self.design.records, rows.iter().copied());
        if tally.count(Status::Ok) < tally.total() {
            self.notes.push(format!("{}.", tally.sentence()));
        }
        let needs_y = self.figure.kind != Kind::Trace && (self.figure.kind != Kind::Scatter || self.x.is_some());
        let lacks = |seen: &&Observation| seen.x.is_nan() || (needs_y && seen.reading.y.value.is_nan());
        let lacking = self.observations.iter().filter(lacks).filter(|seen| seen.tally().count(Status::Ok) > 0);
        let name = |same: Vec<&Observation>| {
            let inputs = group(&same, |seen| seen.reading.input).len();
            format!("{} ({})", self.design.variant_name(same[0].reading.row), plural(inputs, "input"))
        };
        let variants = group(lacking, |seen| self.design.variants.of[seen.reading.row]);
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
        let label = |&value: &f64| match x.unit {
            Unit::Plain if value.fract() != 0.0 => crate::number::rounded(value).to_string(),
            unit => unit.show(value),
        };
        self.categories = Some(values.iter().map(label).collect());
    }

    /// The x of an observation as a cell of a data file.
    pub fn x_cell(&self, x: f64) -> Cell {
        self.categories.as_ref().map_or(Cell::plain(x), |names| names[x as usize].as_str().into())
    }

    pub fn unit(&self) -> Unit {
        if self.baseline.is_some() { Unit::Ratio } else { self.own_unit() }
    }

    /// The unit of y before any division by the baseline.
    pub fn own_unit(&self) -> Unit {
        let unit = self.ys[0].unit;
        if self.ys.iter().all(|y| y.unit == unit) { unit } else { Unit::Plain }
    }

    /// The name of y before any division by the baseline.
    pub fn own_label(&self) -> String {
        self.ys.iter().map(|y| y.labelled(&self.figure.look.labels)).collect::<Vec<_>>().join(", ")
    }

    pub fn y_label(&self) -> String {
        let relative = self.baseline.as_ref().map(|baseline| format!(" relative to {baseline}"));
        self.figure.y_label.clone().unwrap_or_else(|| self.own_label() + &relative.unwrap_or_default())
    }

    pub fn x_label(&self) -> String {
        self.figure
            .x_label
            .clone()
            .or(self.x.as_ref().map(|x| x.labelled(&self.figure.look.labels)))
            .unwrap_or_default()
    }

    /// The labels of `names`; where they have none, the names without the folders that all of them start with.
    fn short_names(&self, names: Vec<String>) -> Vec<String> {
        let (Some(first), labels) = (names.first(), &self.figure.look.labels) else { return names };
        let mut ends = first.rmatch_indices('/').map(|(slash, _)| slash + 1);
        let common = ends.find(|&end| names.iter().all(|name| name.starts_with(&first[..end]))).unwrap_or(0);
        names.iter().map(|name| labels.get(name).map_or_else(|| labels.apply(&name[common..]), str::to_owned)).collect()
    }
}
