//! The numbers of a figure, for programs and for readers.

use super::estimates::{Line, Point};
use super::view::{Observation, View};
use crate::number::{rounded, show_slope};
use crate::records::Cell;
use crate::sheet::{Sheet, Shown};
use crate::statistics::Estimate;
use crate::table::Table;

impl View<'_> {
    /// A table and a sheet that begin with the panel and the series of each row.
    pub fn keyed(&self, keys: impl Iterator<Item = (usize, usize)> + Clone) -> (Table, Sheet) {
        let (mut table, mut sheet) = (Table::default(), Sheet::default());
        if !self.figure.facet.is_empty() {
            table.add("facet", keys.clone().map(|(facet, _)| self.facets[facet].as_str()));
            sheet
                .add_key(self.figure.facet.join(", "), keys.clone().map(|(facet, _)| Shown::text(&self.facets[facet])));
        }
        table.add("series", keys.clone().map(|(_, series)| self.series[series].label.as_str()));
        sheet.add_key("series", keys.map(|(_, series)| Shown::text(&self.series[series].label)));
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
            (None, quantity) => Shown::number(x, quantity.as_ref().map(|x| x.unit).unwrap_or_default()),
        }
    }

    /// One row for each point.
    pub fn point_tables(&self, points: &[Point]) -> (Table, Sheet) {
        let (mut table, mut sheet) = self.keyed(points.iter().map(|point| (point.facet, point.series)));
        if let Some(x) = &self.x {
            table.add(&x.text, points.iter().map(|point| self.x_cell(point.x)));
            sheet.add_key(self.x_label(), points.iter().map(|point| self.x_shown(point.x)));
        }
        table.add_estimates(self.y_heading(), &points.iter().map(|point| point.estimate).collect::<Vec<_>>());
        sheet.add_estimates(&self.y_label(), points.iter().map(|point| (point.estimate, self.unit())));
        table.add("inputs", points.iter().map(|point| point.estimate.count as u64));
        table.add("tried", points.iter().map(|point| point.sample.ys.len() as u64));
        table.add("solved", points.iter().map(|point| point.sample.solved as u64));
        sheet.add("inputs solved", points.iter().map(|point| Shown::share(point.sample.solved, point.sample.ys.len())));
        if self.baseline.is_some() {
            let ps: Vec<f64> = points.iter().map(|point| point.sample.p()).collect();
            table.add_scores(&points.iter().map(|point| point.sample.score()).collect::<Vec<_>>());
            sheet.add("wins: losses", points.iter().map(|point| Shown::score(point.sample.score())));
            table.add("p", ps.iter().map(|&p| rounded(p)));
            sheet.add("p", points.iter().zip(ps).map(|(point, p)| Shown::p_value(p, point.estimate.count)));
        }
        table.add_tallies(&points.iter().map(|point| point.sample.tally).collect::<Vec<_>>());
        sheet.add("not ok", points.iter().map(|point| Shown::text(point.sample.tally.trouble())));
        (table, sheet)
    }

    /// One row for each of `observations`, with its input.
    pub fn input_table(&self, observations: &[&Observation]) -> Table {
        let mut table = self.keyed(observations.iter().map(|seen| (seen.facet, seen.series))).0;
        for name in ["instance", "sample"] {
            table.add(
                name,
                observations.iter().map(|seen| self.design.records.column(name).cell(seen.reading.row).clone()),
            );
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
                all.iter().map(|seen| Cell::plain(seen.reading.pair[0].certain())),
            );
            table.add("baseline", all.iter().map(|seen| Cell::plain(seen.reading.pair[1].certain())));
        }
        table.add(self.y_heading(), all.iter().map(|seen| Cell::plain(seen.reading.y.certain())));
        table.add_tallies(&all.iter().map(|seen| seen.tally()).collect::<Vec<_>>());
        table
    }

    /// One row for each line; `None` if there is none.
    pub fn slope_tables(&self, lines: &[Line]) -> Option<(Table, Sheet)> {
        let (mut table, mut sheet) = self.keyed(lines.iter().map(|line| (line.facet, line.series)));
        let stable = |slope: Estimate| {
            let [value, low, high] = [slope.value, slope.low, slope.high].map(|number| (number * 1e6).round() / 1e6);
            Estimate { value, low, high, ..slope }
        };
        table.add_estimates("slope", &lines.iter().map(|line| stable(line.fit.slope)).collect::<Vec<_>>());
        let slopes =
            || lines.iter().map(|line| Shown { text: show_slope(line.fit.slope), number: line.fit.slope.value });
        let level = if slopes().any(|slope| slope.text.ends_with(']')) { " [95%]" } else { "" };
        sheet.add(format!("log-log slope{level}"), slopes());
        sheet.add("with timeouts", lines.iter().map(|line| Shown::text(line.bound().unwrap_or_default())));
        table.add("predicted", lines.iter().map(|line| line.predicted));
        let predicted = |line: &Line| {
            line.predicted.map_or(Shown::text(""), |number| Shown { text: rounded(number).to_string(), number })
        };
        sheet.add("theory", lines.iter().map(predicted));
        table.add("points", lines.iter().map(|line| line.fit.fitted.len() as u64));
        table.add("points_failed", lines.iter().map(|line| line.fit.failed as u64));
        sheet.add(
            "points",
            lines.iter().map(|line| Shown::share(line.fit.fitted.len(), line.fit.fitted.len() + line.fit.failed)),
        );
        table.add_estimates("overall", &lines.iter().map(|line| stable(line.fit.overall)).collect::<Vec<_>>());
        (!lines.is_empty()).then_some((table, sheet))
    }
}
