//! The kinds that draw a curve over inputs or steps: performance profile, cactus and trace.

use std::collections::HashMap;

use super::Content;
use super::view::{Observation, View};
use crate::groups::{Tally, group};
use crate::number::{Unit, plural, whole};
use crate::plot::{At, Dimension, Mark, Panel, extent};
use crate::records::Cell;
use crate::sheet::{Sheet, Shown};
use crate::statistics::{Bounded, sorted};
use crate::table::Table;

/// A panel shows the traces of at most so many inputs for each series.
const TRACES: usize = 12;

/// What one series costs on the inputs of one panel.
struct Costs {
    facet: usize,
    series: usize,
    /// The costs that are known, in ascending order.
    known: Vec<f64>,
    /// The number of inputs in the panel.
    inputs: usize,
    tally: Tally,
}

/// Each series' costs; if `relative`, divided by the least that any series needs on the same input.
fn costs(view: &View, relative: bool) -> Vec<Costs> {
    let input = |seen: &&Observation| seen.reading.input;
    let mut all = Vec::new();
    for panel in group(&view.observations, |seen| seen.facet) {
        let series = group(panel, |seen| seen.series);
        let cost = |same: Vec<&Observation>| {
            (input(&same[0]), Bounded::median(same.iter().map(|seen| seen.reading.y)).certain())
        };
        let own: Vec<Vec<(usize, f64)>> =
            series.iter().map(|same| group(same.iter().copied(), input).into_iter().map(cost).collect()).collect();
        let mut least = HashMap::new();
        for &(input, cost) in own.iter().flatten() {
            least.entry(input).and_modify(|least| *least = cost.min(*least)).or_insert(cost);
        }
        for (same, own) in series.iter().zip(own) {
            let costs = own.iter().map(|(input, cost)| {
                if relative { Bounded::exact(*cost).over(Bounded::exact(least[input])).value } else { *cost }
            });
            let (known, tally) =
                (sorted(costs.filter(|cost| cost.is_finite())), same.iter().map(|seen| seen.tally()).sum());
            all.push(Costs { facet: same[0].facet, series: same[0].series, known, inputs: least.len(), tally });
        }
    }
    all.sort_by_key(|costs| (costs.facet, costs.series));
    all
}

/// A panel for each facet, with the curve that `points` makes of each series' costs.
fn panels(view: &mut View, all: &[Costs], markers: usize, points: impl Fn(&Costs) -> Vec<(At, At)>) -> Vec<Panel> {
    let shown = view.panels();
    let panel = |series: &Vec<Vec<Observation>>| {
        let mut panel = view.panel(series);
        let is_shown =
            |costs: &&Costs| series.iter().any(|same| (same[0].facet, same[0].series) == (costs.facet, costs.series));
        for costs in all.iter().filter(is_shown) {
            let style = view.series[costs.series].style;
            panel.marks.push(Mark::Curve { style, points: points(costs), markers });
            let trouble = costs.tally.trouble();
            if costs.known.len() < costs.inputs {
                let runs = if trouble.is_empty() { trouble } else { format!(" (runs: {trouble})") };
                panel
                    .remarks
                    .push((style, format!("{} of {}{runs}", whole(costs.known.len()), plural(costs.inputs, "input"))));
            }
        }
        panel
    };
    shown.iter().map(panel).collect()
}

/// A row for each known cost, with its rank.
fn cost_tables(view: &View, all: &[Costs], heading: &str) -> (Table, Sheet) {
    let rows = || {
        all.iter().flat_map(|costs| costs.known.iter().enumerate().map(move |(rank, &cost)| (costs, rank + 1, cost)))
    };
    let mut table = view.keyed(rows().map(|(costs, ..)| (costs.facet, costs.series))).0;
    table.add(heading, rows().map(|(.., cost)| Cell::plain(cost)));
    table.add("solved", rows().map(|(_, rank, _)| rank as u64));
    table.add("inputs", rows().map(|(costs, ..)| costs.inputs as u64));
    let mut sheet = view.keyed(all.iter().map(|costs| (costs.facet, costs.series))).1;
    sheet.add("solved", all.iter().map(|costs| Shown::count(costs.known.len())));
    sheet.add("inputs", all.iter().map(|costs| Shown::count(costs.inputs)));
    sheet.add("not ok", all.iter().map(|costs| Shown::text(costs.tally.trouble())));
    (table, sheet)
}

/// Dolan and Moré's performance profile.
pub(super) fn profile(view: &mut View) -> Content {
    let all = costs(view, true);
    let ratios = || all.iter().flat_map(|costs| costs.known.iter().copied());
    // The curves run on a little past the last step.
    let worst = extent(ratios()).1.max(1.01).powf(1.04);
    let panels = panels(view, &all, 5, |costs| {
        let at = |ratio: f64, solved: usize| (At::Value(ratio), At::Value(solved as f64 / costs.inputs as f64));
        let best = costs.known.partition_point(|&ratio| ratio <= 1.0);
        let rises =
            costs.known.iter().enumerate().skip(best).flat_map(|(rank, &ratio)| [at(ratio, rank), at(ratio, rank + 1)]);
        std::iter::once(at(1.0, best)).chain(rises).chain([at(worst, costs.known.len())]).collect()
    });
    let (figure, cost) = (view.figure, view.own_label());
    let label = figure.x_label.clone().unwrap_or_else(|| format!("{cost} relative to the best on each input"));
    let x = Dimension::new(label, Unit::Ratio, view.x_axis(), 3.0, ratios());
    let label = figure.y_label.clone().unwrap_or_else(|| "share of inputs".to_owned());
    let y =
        Dimension { label, unit: Unit::Percent, from_zero: true, range: figure.look.y_range, ..Dimension::default() };
    let (data, mut sheet) = cost_tables(view, &all, "ratio");
    sheet.add("best on", all.iter().map(|costs| Shown::count(costs.known.partition_point(|&ratio| ratio <= 1.0))));
    Content {
        subject: format!("performance profile of {cost}"),
        method: "A curve gives the share of inputs on which its series is within a factor of the best, so higher is \
                 better. An input on which it failed is within no factor."
            .to_owned(),
        plot: Some(view.plot(x, y, panels)),
        data,
        sheet,
        slopes: None,
    }
}

/// Each series' costs in ascending order.
pub(super) fn cactus(view: &mut View) -> Content {
    let all = costs(view, false);
    let mut panels = panels(view, &all, 30, |costs| {
        costs.known.iter().zip(1_u32..).map(|(&cost, rank)| (At::Value(rank.into()), At::Value(cost))).collect()
    });
    // The axis reaches the last input, even if no series does.
    for panel in &mut panels {
        let inputs = all.iter().find(|costs| view.facets[costs.facet] == panel.title).map_or(1, |costs| costs.inputs);
        panel.marks.insert(
            0,
            Mark::Guide { style: None, points: [At::Start, At::End].map(|end| (At::Value(inputs as f64), end)).into() },
        );
    }
    let label = view.figure.x_label.clone().unwrap_or_else(|| "inputs solved".to_owned());
    let x = Dimension::new(label, Unit::Plain, view.x_axis(), 1.0, std::iter::empty());
    let y = view.y_dimension(20.0, all.iter().flat_map(|costs| costs.known.iter().copied()));
    let (data, sheet) = cost_tables(view, &all, view.y_heading());
    Content {
        subject: format!("inputs solved within a given {}", view.own_label()),
        method: "A curve lists its series' inputs from the cheapest to the dearest, so further right is better. It \
                 ends early if runs failed; the dashed line counts all inputs."
            .to_owned(),
        plot: Some(view.plot(x, y, panels)),
        data,
        sheet,
        slopes: None,
    }
}

/// Recorded series against their index, from the first repetition that finished.
pub(super) fn trace(view: &mut View) -> Content {
    let shown = view.panels();
    let view_of = &*view;
    let numbers = |seen: &Observation| {
        let name = &view_of.ys[view_of.series[seen.series].quantity].text;
        let trace = view_of.design.records.traces[seen.reading.row].iter().find(|(other, _)| other == name);
        let numbers = trace.into_iter().flat_map(|(_, numbers)| numbers.iter().copied());
        (1_u32..).zip(numbers).filter(|(_, number)| number.is_finite()).collect::<Vec<_>>()
    };
    let (mut panels, mut most) = (Vec::new(), 0);
    for series in &shown {
        let mut panel = view_of.panel(series);
        for observations in series {
            let style = view_of.series[observations[0].series].style;
            let traces: Vec<_> = observations.iter().map(numbers).filter(|numbers| !numbers.is_empty()).collect();
            most = most.max(traces.len());
            for numbers in traces.iter().take(TRACES) {
                let points =
                    numbers.iter().map(|&(step, number)| (At::Value(step.into()), At::Value(number))).collect();
                panel.marks.push(Mark::Curve { style, points, markers: if traces.len() == 1 { 20 } else { 4 } });
            }
        }
        let level = view_of.level().filter(|_| !panel.marks.is_empty());
        panel.marks.extend(level.map(|level| Mark::Guide {
            style: None,
            points: [At::Start, At::End].map(|end| (end, At::Value(level))).into(),
        }));
        panels.push(panel);
    }
    let rows: Vec<(&Observation, (u32, f64))> =
        view_of.observations.iter().flat_map(|seen| numbers(seen).into_iter().map(move |step| (seen, step))).collect();
    let mut data = view_of.input_table(&rows.iter().map(|(seen, _)| *seen).collect::<Vec<_>>());
    data.add("step", rows.iter().map(|(_, (step, _))| u64::from(*step)));
    data.add(view_of.y_heading(), rows.iter().map(|(_, (_, number))| *number));
    let label = view_of.figure.x_label.clone().unwrap_or_else(|| "step".to_owned());
    let x = Dimension::new(
        label,
        Unit::Plain,
        view_of.x_axis(),
        1000.0,
        rows.iter().map(|(_, (step, _))| f64::from(*step)),
    );
    let y = Dimension { from_zero: false, ..view_of.y_dimension(100.0, rows.iter().map(|(_, (_, number))| *number)) };
    if most > TRACES {
        view.notes.push(format!("Only the first {TRACES} inputs of each series are drawn; the data file has all."));
    }
    Content {
        subject: format!("{} at each {}", y.label, x.label),
        method: "Each line follows one run on one input.".to_owned(),
        plot: Some(view.plot(x, y, panels)),
        data,
        ..Content::default()
    }
}
