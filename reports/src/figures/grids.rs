//! The kinds that give each series and x a cell: heat map and table.

use std::collections::{BTreeMap, BTreeSet};

use super::Content;
use super::estimates::Point;
use super::view::View;
use crate::number::p_value;
use crate::plot::{Dimension, Mark, Plot, Ramp};
use crate::records::Status;
use crate::sheet::{Sheet, Shown, estimate_cells};
use crate::statistics::{Bounded, Estimate};

/// A table has at most so many columns of series.
const COLUMNS: usize = 64;

/// A tile for each x and series, coloured by the median.
pub(super) fn heatmap(view: &mut View) -> Content {
    view.categorize();
    let all = view.points(&view.observations);
    view.note_intervals(&all, false);
    view.note_pooling();
    let tile = |point: &Point| {
        let (value, failure) = (point.estimate.value, point.sample.tally.failures().next());
        let text = match failure {
            Some(status) if !value.is_finite() => status.name().to_owned(),
            _ => format!(
                "{}{}{}",
                point.estimate.relation.sign(),
                view.unit().show(value),
                if point.is_partial() { "*" } else { "" }
            ),
        };
        Mark::Tile { column: point.x as usize, row: point.series, value, text }
    };
    let mut tiles: BTreeMap<_, _> =
        all.iter().map(|point| ((point.facet, point.series, point.x as usize), tile(point))).collect();
    let mut panels = Vec::new();
    for series in view.panels() {
        let mut panel = view.panel(&series);
        panel.marks.extend(
            series.iter().flatten().filter_map(|seen| tiles.remove(&(seen.facet, seen.series, seen.x as usize))),
        );
        panels.push(panel);
    }
    if all.iter().any(Point::is_partial) {
        view.notes.push("A star marks a cell in which runs failed.".to_owned());
    }
    let colour = Dimension { from_zero: false, ..view.y_dimension(20.0, all.iter().map(|point| point.estimate.value)) };
    let ramp = if view.baseline.is_some() { Ramp::Diverging } else { Ramp::Sequential };
    let rows = Dimension::of_categories(String::new(), view.series.iter().map(|series| series.label.clone()).collect());
    let (data, sheet) = view.point_tables(&all);
    Content {
        subject: format!("{} by {}", view.y_label(), view.x_label()),
        method: "Each cell is a median over inputs.".to_owned(),
        plot: Some(Plot { colour: Some((colour, ramp)), ..view.plot(view.x_dimension(1.0), rows, panels) }),
        data,
        sheet,
        slopes: None,
    }
}

/// A row for each facet and x, and a column for each series.
pub(super) fn table(view: &mut View) -> Content {
    let numeric = view.categories.is_none();
    view.categorize();
    let all = view.points(&view.observations);
    view.note_intervals(&all, false);
    view.note_pooling();
    let cells: BTreeMap<_, _> =
        all.iter().map(|point| ((point.facet, point.x as usize, point.series), point)).collect();
    let rows: BTreeSet<(usize, usize)> = cells.keys().map(|&(facet, x, _)| (facet, x)).collect();
    let columns: BTreeSet<usize> = all.iter().map(|point| point.series).collect();

    let mut sheet = Sheet::default();
    sheet.add_key(view.figure.facet.join(", "), rows.iter().map(|&(facet, _)| Shown::text(&view.facets[facet])));
    let x_shown = |x: f64| Shown { number: if numeric { x } else { f64::NAN }, ..view.x_shown(x) };
    sheet.add_key(view.x_label(), rows.iter().map(|&(_, x)| x_shown(x as f64)));
    if columns.len() > COLUMNS {
        view.notes.push(format!(
            "Only the first {COLUMNS} of {} series have a column; the data file has all.",
            columns.len()
        ));
    }
    for series in columns.into_iter().take(COLUMNS) {
        let points: Vec<Option<&Point>> =
            rows.iter().map(|&(facet, x)| cells.get(&(facet, x, series)).copied()).collect();
        let unit = if view.baseline.is_some() { view.unit() } else { view.ys[view.series[series].quantity].unit };
        let estimate =
            |point: &Option<&Point>| point.map_or(Estimate::bare(Bounded::ABSENT, 0), |point| point.estimate);
        let (mut shown, intervals) = estimate_cells(points.iter().map(|point| (estimate(point), unit)));
        shown
            .iter_mut()
            .zip(points)
            .filter_map(|(cell, point)| Some((cell, point?)))
            .for_each(|(cell, point)| annotate(view, cell, point));
        sheet.add(format!("{}{intervals}", view.series[series].label), shown);
    }
    if view.figure.title.is_some() && view.ys.len() == 1 {
        view.notes.insert(0, format!("{}.", super::capitalized(&view.y_label())));
    }
    Content {
        subject: format!("{} by {}", view.y_label(), view.x_label()),
        method: "Each cell is a median over inputs.".to_owned(),
        data: view.point_tables(&all).0,
        sheet,
        ..Content::default()
    }
}

/// Adds to a cell its test, and what failed.
fn annotate(view: &View, cell: &mut Shown, point: &Point) {
    let tally = point.sample.tally;
    let p = if view.baseline.is_some() && point.estimate.count > 1 { p_value(point.sample.p()) } else { String::new() };
    if !p.is_empty() {
        cell.text += &if p.starts_with('<') { format!(", p {p}") } else { format!(", p = {p}") };
    }
    let troubles: Vec<&str> = tally.failures().map(Status::name).collect();
    if !troubles.is_empty() {
        let known = point.estimate.value.is_finite();
        cell.text = if known { format!("{} ({})", cell.text, tally.trouble()) } else { troubles.join(", ") };
    }
}
