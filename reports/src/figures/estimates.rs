//! Medians at each x, slopes across them, and the tables that report both.

use std::collections::BTreeSet;

use super::series::likeness;
use super::view::{Observation, View};
use crate::groups::{Tally, group};
use crate::number::{fixed, rounded};
use crate::records::Role;
use crate::sheet::{Sheet, Shown};
use crate::statistics::{Estimate, median, median_estimate, signed_rank_test, slope};
use crate::table::{Table, plain_cell};

/// One series at one x.
#[derive(Debug)]
pub(super) struct Point {
    pub facet: usize,
    pub series: usize,
    pub x: f64,
    /// The y of each input.
    pub ys: Vec<f64>,
    pub estimate: Estimate,
    /// The paired test, if the ys are ratios.
    pub p: f64,
    pub tally: Tally,
}

impl Point {
    /// Whether it has a median although some of its runs failed.
    pub fn is_partial(&self) -> bool {
        self.estimate.value.is_finite() && self.tally.failures().next().is_some()
    }
}

/// One series in one panel, across x.
pub(super) struct Fit {
    facet: usize,
    series: usize,
    points: usize,
    pub slope: Estimate,
    pub predicted: Option<f64>,
}

impl Fit {
    /// As in "slope 1.02 [0.99, 1.05], theory 1".
    pub fn remark(&self) -> String {
        let theory = self.predicted.map(|exponent| format!(", theory {}", rounded(exponent)));
        format!("slope {}{}", self.text(), theory.unwrap_or_default())
    }

    fn text(&self) -> String {
        let [value, low, high] = [self.slope.value, self.slope.low, self.slope.high].map(|number| fixed(number, 2));
        if low == high { value } else { format!("{value} [{low}, {high}]") }
    }
}

impl View<'_> {
    /// The points of `observations`, by panel, series and x.
    pub fn points(&self, observations: &[Observation]) -> Vec<Point> {
        let point = |same: Vec<&Observation>| {
            let inputs = group(&same, |seen| self.design.inputs.of[seen.row]);
            let ys: Vec<f64> = inputs.iter().map(|same| median(same.iter().map(|seen| seen.y))).collect();
            let p = if self.baseline.is_some() { signed_rank_test(&ys) } else { f64::NAN };
            let (estimate, tally) = (median_estimate(ys.iter().copied()), same.iter().map(|seen| seen.tally).sum());
            Point { facet: same[0].facet, series: same[0].series, x: same[0].x, ys, estimate, p, tally }
        };
        let mut points: Vec<Point> = group(observations, place).into_iter().map(point).collect();
        points.sort_by(|a, b| (a.facet, a.series).cmp(&(b.facet, b.series)).then(a.x.total_cmp(&b.x)));
        points
    }

    /// Says which keys differ within a point, so that nothing is pooled unawares.
    pub fn note_pooling(&mut self) {
        let design = self.design;
        let mut groups: Vec<Vec<usize>> = group(&self.observations, place)
            .into_iter()
            .map(|same| group(same, |seen| (design.instances.of[seen.row], design.variants.of[seen.row])))
            .map(|kinds| kinds.iter().map(|same| same[0].row).collect())
            .collect();
        let mut pooled = Vec::new();
        for column in design.records.with_role(Role::Variant).chain(design.records.with_role(Role::Property)) {
            groups.retain(|rows| rows.len() > 1);
            if groups.iter().any(|rows| column.varies(rows.iter().copied())) {
                pooled.push(column.name.replace('_', " "));
                groups = groups.into_iter().flat_map(|rows| group(rows, |&row| column.cell(row).to_string())).collect();
            }
        }
        self.notes.extend((!pooled.is_empty()).then(|| format!("Pooled over {}.", pooled.join(", "))));
    }

    /// Says what a marker with a bar stands for.
    pub fn note_intervals(&mut self, points: &[Point], with_intervals: bool) {
        let counts: BTreeSet<usize> =
            points.iter().map(|point| point.estimate.count).filter(|&count| count > 0).collect();
        let (Some(least), Some(&most)) = (counts.first(), counts.last()) else { return };
        let inputs = if *least == most { most.to_string() } else { format!("{least} to {most}") };
        let what = if self.baseline.is_some() { "Medians of paired ratios" } else { "Medians" };
        let intervals = if with_intervals { ", with 95% bootstrap intervals" } else { "" };
        if most > 1 {
            self.notes.insert(0, format!("{what} over {inputs} inputs{intervals}."));
        }
    }

    /// The slope of one series' points; `None` if fewer than two of them have logarithms.
    pub fn fit(&self, points: &[Point]) -> Option<Fit> {
        let slope = slope(&points.iter().map(|point| (point.x, point.ys.clone())).collect::<Vec<_>>());
        let (facet, series) = (points.first()?.facet, points[0].series);
        let used = points.iter().filter(|point| (point.x.ln() + point.estimate.value.ln()).is_finite()).count();
        let closeness =
            |(word, _): &&(Option<String>, f64)| word.as_ref().map_or(1, |word| self.likeness(word, series));
        let predicted = self.figure.exponents.iter().filter(|entry| closeness(entry) > 0).max_by_key(closeness);
        slope.value.is_finite().then(|| Fit {
            facet,
            series,
            points: used,
            slope,
            predicted: predicted.map(|entry| entry.1),
        })
    }

    fn likeness(&self, word: &str, series: usize) -> u8 {
        let series = &self.series[series];
        if word == series.label {
            3
        } else {
            likeness(word, &series.values).max(u8::from(word == self.ys[series.quantity].text))
        }
    }

    /// Warns of exponents for series that the figure does not have.
    pub fn check_exponents(&mut self) {
        for word in self.figure.exponents.iter().filter_map(|(word, _)| word.as_ref()) {
            if !self.series.is_empty() && (0..self.series.len()).all(|series| self.likeness(word, series) == 0) {
                self.warnings.push(format!("`exponent` names \"{word}\", which is none of its series"));
            }
        }
    }

    /// A table and a sheet that begin with the panel and the series of each row.
    pub fn keyed(&self, keys: impl Iterator<Item = (usize, usize)> + Clone) -> (Table, Sheet) {
        let (mut table, mut sheet) = (Table::default(), Sheet::default());
        if !self.figure.facet.is_empty() {
            table.add("facet", keys.clone().map(|(facet, _)| self.facets[facet].as_str()));
            sheet.add(self.figure.facet.join(", "), keys.clone().map(|(facet, _)| Shown::text(&self.facets[facet])));
        }
        table.add("series", keys.clone().map(|(_, series)| self.series[series].label.as_str()));
        sheet.add("series", keys.map(|(_, series)| Shown::text(&self.series[series].label)));
        (table, sheet)
    }

    /// The name of the column of y in a data file.
    pub fn y_heading(&self) -> &str {
        match self.ys.as_slice() {
            _ if self.baseline.is_some() => "ratio",
            [y] => &y.text,
            _ => "y",
        }
    }

    /// The x of a point for a reader.
    pub fn x_shown(&self, x: f64) -> Shown {
        match (&self.categories, &self.x) {
            (Some(names), _) => Shown::text(&names[x as usize]),
            (None, quantity) => Shown::number(x, quantity.as_ref().map(|x| x.formula.unit()).unwrap_or_default()),
        }
    }

    /// One row for each point.
    pub fn point_tables(&self, points: &[Point]) -> (Table, Sheet) {
        let (mut table, mut sheet) = self.keyed(points.iter().map(|point| (point.facet, point.series)));
        if let Some(x) = &self.x {
            table.add(&x.text, points.iter().map(|point| self.x_cell(point.x)));
            sheet.add(self.x_label(), points.iter().map(|point| self.x_shown(point.x)));
        }
        table.add_estimates(self.y_heading(), &points.iter().map(|point| point.estimate).collect::<Vec<_>>());
        sheet.add(self.y_label() + " [95%]", points.iter().map(|point| Shown::estimate(point.estimate, self.unit())));
        table.add("inputs", points.iter().map(|point| point.estimate.count as u64));
        sheet.add("inputs", points.iter().map(|point| Shown::count(point.estimate.count)));
        if self.baseline.is_some() {
            table.add("p", points.iter().map(|point| rounded(point.p)));
            sheet.add("p", points.iter().map(|point| Shown::p_value(point.p)));
        }
        table.add_tallies(&points.iter().map(|point| point.tally).collect::<Vec<_>>());
        sheet.add("not ok", points.iter().map(|point| Shown::text(point.tally.trouble())));
        (table, sheet)
    }

    /// One row for each of `observations`, with its input.
    pub fn input_table(&self, observations: &[&Observation]) -> Table {
        let mut table = self.keyed(observations.iter().map(|seen| (seen.facet, seen.series))).0;
        for name in ["instance", "sample"] {
            table.add(name, observations.iter().map(|seen| self.design.records.column(name).cell(seen.row).clone()));
        }
        table
    }

    /// One row for each observation, with its numbers.
    pub fn observation_table(&self) -> Table {
        let all: Vec<&Observation> = self.observations.iter().collect();
        let mut table = self.input_table(&all);
        if let Some(x) = self.x.as_ref().filter(|x| x.text != "instance") {
            table.add(&x.text, all.iter().map(|seen| self.x_cell(seen.x)));
        }
        if self.baseline.is_some() {
            table.add(
                if let [y] = self.ys.as_slice() { &y.text } else { "y" },
                all.iter().map(|seen| plain_cell(seen.pair[0])),
            );
            table.add("baseline", all.iter().map(|seen| plain_cell(seen.pair[1])));
        }
        table.add(self.y_heading(), all.iter().map(|seen| plain_cell(seen.y)));
        table.add_tallies(&all.iter().map(|seen| seen.tally).collect::<Vec<_>>());
        table
    }

    /// One row for each fit; `None` if there is none.
    pub fn fit_tables(&self, fits: &[Fit]) -> Option<(Table, Sheet)> {
        let (mut table, mut sheet) = self.keyed(fits.iter().map(|fit| (fit.facet, fit.series)));
        let stable = |Fit { slope, .. }: &Fit| {
            let [value, low, high] = [slope.value, slope.low, slope.high].map(|number| (number * 1e6).round() / 1e6);
            Estimate { value, low, high, ..*slope }
        };
        table.add_estimates("slope", &fits.iter().map(stable).collect::<Vec<_>>());
        sheet.add("log-log slope [95%]", fits.iter().map(|fit| Shown { text: fit.text(), number: fit.slope.value }));
        table.add("predicted", fits.iter().map(|fit| fit.predicted));
        let predicted = |fit: &Fit| {
            fit.predicted.map_or(Shown::text(""), |number| Shown { text: rounded(number).to_string(), number })
        };
        sheet.add("theory", fits.iter().map(predicted));
        table.add("points", fits.iter().map(|fit| fit.points as u64));
        sheet.add("points", fits.iter().map(|fit| Shown::count(fit.points)));
        (!fits.is_empty()).then_some((table, sheet))
    }
}

fn place(seen: &&Observation) -> (usize, usize, u64) {
    (seen.facet, seen.series, seen.x.to_bits())
}
