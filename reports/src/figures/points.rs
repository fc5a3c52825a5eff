//! The kinds that mark values against x: scaling, distribution and scatter.

use super::Content;
use super::estimates::{Line, Point};
use super::view::{Observation, View};
use crate::groups::{Tally, group};
use crate::plot::{At, Dimension, Dot, Glyph, Key, Mark, Panel, Plot, Style, Wish, extent};
use crate::statistics::{Bounded, Relation, quantile, sorted};

/// With more points than this, a curve and its bars would be a smear, so only the medians are marked.
const CURVE_POINTS: usize = 60;

/// A `reference` is drawn through so many points.
const REFERENCE_POINTS: u32 = 48;

const ONE_INPUT: &str = "Each marker is one input, with the median of its repetitions.";

/// Medians against x: curves if x is a number, rows of dots if it names categories.
pub(super) fn scaling(view: &mut View) -> Content {
    let all = view.points(&view.observations);
    view.note_intervals(&all, true);
    view.note_pooling();
    if view.categories.is_none() {
        view.note_origins(true);
    }
    view.check_exponents();
    let predicts = !view.figure.exponents.is_empty();
    let x = view.x_dimension(if predicts { 1.0 } else { 4.0 });
    let y = view.y_dimension(
        if predicts {
            1.0
        } else if x.log {
            5.0
        } else {
            20.0
        },
        all.iter().map(|point| point.estimate.value),
    );
    let fits_slopes =
        view.categories.is_none() && (predicts || view.figure.look.fit_range.is_some() || (x.log && y.log));

    let (mut panels, mut fits) = (Vec::new(), Vec::new());
    let shown = view.panels();
    let lanes = Lanes::new(view, &shown);
    for series in &shown {
        let mut panel = view.panel(series);
        for observations in series {
            let (points, style) = (view.points(observations), view.series[observations[0].series].style);
            panel.marks.extend(estimates(&points, style, &lanes));
            if let Some(fit) = fits_slopes.then(|| view.line(&points)).flatten() {
                add_fit(&mut panel, &fit, style, x.log && y.log);
                fits.push(fit);
            }
        }
        add_references(view, &mut panel, series, &lanes);
        panels.push(panel);
    }
    if all.iter().any(Point::is_partial) {
        let bounds = all.iter().any(|point| point.estimate.is_bound() && point.estimate.value.is_finite());
        let bounds = if bounds { "; one with an arrow may be only a bound" } else { "" };
        view.notes.push(format!("At a hollow marker, some runs failed{bounds}."));
    }
    view.note_lines(&fits);
    let marks = if all.iter().any(|point| point.estimate.count > 1) {
        "Each marker is a median over inputs."
    } else {
        ONE_INPUT
    };
    let (data, sheet) = view.point_tables(&all);
    Content {
        subject: format!("{} {} {}", view.y_label(), if lanes.upright { "against" } else { "by" }, view.x_label()),
        method: method(view, marks, &fits),
        plot: Some(with_theory_keys(view, lanes.plot(view, x, y, panels))),
        slopes: view.slope_tables(&fits),
        data,
        sheet,
    }
}

/// The curve, markers and failures of one series.
fn estimates(points: &[Point], style: Style, lanes: &Lanes) -> Vec<Mark> {
    let at = |point: &Point, y: At| lanes.place(point.series, point.x, 0.0, y);
    let known = || points.iter().filter(|point| point.estimate.value.is_finite());
    let dot = |point: &Point| {
        let estimate = point.estimate;
        let ends = match estimate.relation {
            _ if estimate.basis.is_some() => Some([estimate.low, estimate.high]),
            Relation::AtLeast => Some([estimate.value, f64::INFINITY]),
            Relation::AtMost => Some([0.0, estimate.value]),
            _ => None,
        };
        // A bound from above leaves everything under it open, which is no measurement of zero.
        let open = |end: f64| if end == 0.0 && point.is_partial() { f64::NEG_INFINITY } else { end };
        Dot {
            at: at(point, At::Value(estimate.value)),
            interval: ends.map(|ends| ends.map(|end| at(point, At::Value(open(end))))),
            capped: estimate.basis.is_some_and(|basis| !basis.range),
            hollow: point.is_partial(),
        }
    };
    // No line leads to a median that is only that of the survivors, or a bound.
    let medians =
        known().filter(|point| point.sample.is_settled()).map(|point| at(point, At::Value(point.estimate.value)));
    let failed =
        points.iter().flat_map(|point| point.sample.tally.failures().map(move |status| at(point, At::Failed(status))));
    if lanes.upright && points.len() > CURVE_POINTS {
        return vec![Mark::Cloud { style, points: medians.chain(failed).collect() }];
    }
    let curve = lanes.upright.then(|| Mark::Curve { style, points: medians.collect(), markers: 0 });
    let dots =
        known().map(dot).chain(failed.map(|at| Dot { at, interval: None, capped: false, hollow: true })).collect();
    curve.into_iter().chain([Mark::Dots { style, dots }]).collect()
}

/// Reports a slope, and draws the predicted one from the series' first point if that is a straight line.
fn add_fit(panel: &mut Panel, line: &Line, style: Style, log_log: bool) {
    panel.remarks.push((style, line.remark()));
    if let (Some(exponent), [(first, y), (last, _)], true) = (line.predicted, line.ends, log_log) {
        let at = |x: f64| (At::Value(x), At::Value(y * (x / first).powf(exponent)));
        panel.marks.insert(0, Mark::Guide { style: Some(style), points: vec![at(first), at(last)] });
    }
}

fn with_theory_keys(view: &View, mut plot: Plot) -> Plot {
    let marks = || plot.panels.iter().flat_map(|panel| &panel.marks);
    let (curved, sloped) = (
        marks().any(|mark| matches!(mark, Mark::Theory { .. })),
        marks().any(|mark| matches!(mark, Mark::Guide { style: Some(_), .. })),
    );
    let curve = view.reference().filter(|_| curved).map(|reference| reference.labelled(&view.figure.look.labels));
    plot.legend.extend(curve.map(|label| Key { glyph: Glyph::Theory, label }));
    plot.legend.extend(sloped.then(|| Key { glyph: Glyph::Guide, label: "slope in theory".to_owned() }));
    plot
}

/// Adds the line of the baseline, and the figure's `reference` across the panel's `series`.
fn add_references(view: &View, panel: &mut Panel, series: &[Vec<Observation>], lanes: &Lanes) {
    for level in view.baseline.iter().map(|_| 1.0).chain(view.level()) {
        let points = [At::Start, At::End].map(|end| lanes.turn(end, At::Value(level))).into();
        panel.marks.insert(0, Mark::Guide { style: None, points });
    }
    let (Some(reference), Some(x), None, true) = (view.reference(), &view.x, view.level(), lanes.upright) else {
        return;
    };
    let column = view.design.records.column(reference.formula.columns()[0]);
    // A plain column has its own places, which are medians over samples.
    let plain = x.text == column.name;
    let (low, high) =
        extent(series.iter().flatten().map(|seen| if plain { seen.x } else { column.cell(seen.reading.row).number() }));
    let steps = (0..=REFERENCE_POINTS).map(|step| f64::from(step) / f64::from(REFERENCE_POINTS));
    let along =
        steps.map(|step| if low > 0.0 { low * (high / low).powf(step) } else { low + (high - low) * step * step });
    let mut points: Vec<(f64, f64)> =
        along.map(|number| (x.formula.at(number), reference.formula.at(number))).collect();
    points.retain(|(x, y)| x.is_finite() && y.is_finite());
    if low < high && points.len() > 1 {
        panel
            .marks
            .insert(0, Mark::Theory { points: points.iter().map(|&(x, y)| (At::Value(x), At::Value(y))).collect() });
    }
}

fn method(view: &View, marks: &str, fits: &[Line]) -> String {
    let paired = view
        .baseline
        .as_ref()
        .map(|baseline| format!(" Each value is divided by that of {baseline} on the same input."));
    let fitted = if fits.is_empty() { "" } else { " Slopes are least-squares fits on log-log axes." };
    format!("{marks}{}{fitted}", paired.unwrap_or_default())
}

/// Quartiles and every input's value, in a row for each series and category.
pub(super) fn distribution(view: &mut View) -> Content {
    view.categorize();
    let all = view.points(&view.observations);
    view.note_pooling();
    let values = view.y_dimension(20.0, view.observations.iter().map(|seen| seen.reading.y.certain()));
    let shown = view.panels();
    let lanes = Lanes { upright: false, ..Lanes::new(view, &shown) };
    let mut panels = Vec::new();
    for series in &shown {
        let mut panel = view.panel(series);
        for observations in series {
            let (series, style) = (observations[0].series, view.series[observations[0].series].style);
            panel.marks.push(inputs(observations, style, |seen, index, y| {
                // The golden ratio spreads the dots evenly over the lane.
                lanes.place(series, seen.x, ((index as f64 * 0.618_034 + 0.5).fract() - 0.5) * 0.5, y)
            }));
            for same in group(observations, |seen| seen.x.to_bits()) {
                let ys = sorted(same.iter().map(|seen| seen.reading.y.value));
                let [low, middle, high] = [0.25, 0.5, 0.75].map(|fraction| quantile(&ys, fraction));
                let at = |shift: f64, y: f64| lanes.place(series, same[0].x, shift, At::Value(y));
                if ys.len() > 1 && middle.is_finite() {
                    let (corners, stroke) = ([at(-0.42, low), at(0.42, high)], [at(-0.42, middle), at(0.42, middle)]);
                    panel.marks.push(Mark::Box { style, corners, stroke });
                }
            }
        }
        add_references(view, &mut panel, series, &lanes);
        panels.push(panel);
    }
    let marks = "Each dot is an input. A box spans the quartiles, and its stroke is the median.";
    view.notes.insert(0, marks.to_owned());
    let mut plot = lanes.plot(view, view.x_dimension(1.0), values, panels);
    if view.x.is_none() {
        plot.vertical =
            Dimension::of_categories(String::new(), view.series.iter().map(|series| series.label.clone()).collect());
        (plot.legend, plot.lanes) = (Vec::new(), 2);
    }
    Content {
        subject: format!("distribution of {}", view.y_label()),
        method: method(view, "Each input counts with the median of its repetitions.", &[]),
        data: view.observation_table(),
        sheet: view.point_tables(&all).1,
        plot: Some(plot),
        slopes: None,
    }
}

/// A small marker for each observation's y, and for each way in which it failed.
fn inputs(observations: &[Observation], style: Style, place: impl Fn(&Observation, usize, At) -> (At, At)) -> Mark {
    let place = &place;
    let marks = observations
        .iter()
        .enumerate()
        .flat_map(|(index, seen)| outcomes(seen.reading.y.certain(), seen.tally()).map(move |y| place(seen, index, y)));
    Mark::Cloud { style, points: marks.collect() }
}

fn outcomes(value: f64, tally: Tally) -> impl Iterator<Item = At> {
    value.is_finite().then_some(At::Value(value)).into_iter().chain(tally.failures().map(At::Failed))
}

/// Every input's y against its x; or, with a baseline and no x, against the baseline's y.
pub(super) fn scatter(view: &mut View) -> Content {
    if view.x.is_none() {
        return against_baseline(view);
    }
    view.check_exponents();
    let predicts = !view.figure.exponents.is_empty() || view.figure.look.fit_range.is_some();
    if view.categories.is_none() {
        view.note_origins(predicts);
    }
    let span = if predicts { 1.0 } else { 20.0 };
    let (x, y) =
        (view.x_dimension(span), view.y_dimension(span, view.observations.iter().map(|seen| seen.reading.y.certain())));
    let shown = view.panels();
    let lanes = Lanes::new(view, &shown);
    let (mut panels, mut fits) = (Vec::new(), Vec::new());
    for series in &shown {
        let mut panel = view.panel(series);
        for observations in series {
            let style = view.series[observations[0].series].style;
            panel.marks.push(inputs(observations, style, |seen, _, y| lanes.place(seen.series, seen.x, 0.0, y)));
            let points = if predicts && lanes.upright { view.points(observations) } else { Vec::new() };
            if let Some(fit) = view.line(&points) {
                add_fit(&mut panel, &fit, style, x.log && y.log);
                fits.push(fit);
            }
        }
        add_references(view, &mut panel, series, &lanes);
        panels.push(panel);
    }
    view.note_lines(&fits);
    Content {
        subject: format!("{} against {}", view.y_label(), view.x_label()),
        method: method(view, ONE_INPUT, &fits),
        plot: Some(with_theory_keys(view, lanes.plot(view, x, Dimension { from_zero: false, ..y }, panels))),
        data: view.observation_table(),
        slopes: view.slope_tables(&fits),
        ..Content::default()
    }
}

fn against_baseline(view: &mut View) -> Content {
    let (figure, baseline) = (view.figure, view.baseline.clone().unwrap_or_default());
    let pair = |seen: &Observation| seen.reading.pair.map(Bounded::certain);
    let values = view.observations.iter().flat_map(pair);
    let label = figure.y_label.clone().unwrap_or_else(|| view.own_label());
    let y = Dimension::new(
        label,
        view.own_unit(),
        Wish { scale: figure.y_scale.or(figure.x_scale), ..view.y_axis() },
        10.0,
        values,
    );
    let x = Dimension {
        label: figure.x_label.clone().unwrap_or_else(|| format!("{} of {baseline}", view.own_label())),
        range: figure.look.x_range.or(y.range),
        ..y.clone()
    };
    let mut panels = Vec::new();
    for series in view.panels() {
        let mut panel = view.panel(&series);
        let values = series.iter().flatten().flat_map(pair);
        let (low, high) = extent(values.filter(|&value| value.is_finite() && (value > 0.0 || !y.log)));
        panel
            .marks
            .push(Mark::Guide { style: None, points: [low, high].map(|end| (At::Value(end), At::Value(end))).into() });
        for observations in &series {
            let places = observations.iter().flat_map(|seen| {
                outcomes(pair(seen)[1], seen.reading.tallies[1])
                    .flat_map(|x| outcomes(pair(seen)[0], seen.tally()).map(move |y| (x, y)))
            });
            let (style, points) = (view.series[observations[0].series].style, places.collect::<Vec<_>>());
            panel.marks.extend((!points.is_empty()).then_some(Mark::Cloud { style, points }));
        }
        panels.push(panel);
    }
    let mut plot = view.plot(x, y, panels);
    plot.legend.push(Key { glyph: Glyph::Guide, label: format!("equal to {baseline}") });
    Content {
        subject: format!("{} against that of {baseline}", view.own_label()),
        method: format!("Each marker is one input. Under the diagonal, the series needs less than {baseline}."),
        plot: Some(plot),
        data: view.observation_table(),
        sheet: view.point_tables(&view.points(&view.observations)).1,
        slopes: None,
    }
}

/// Where x and y go. Categories become rows, so that their names can be read, and each series has a lane in them.
struct Lanes {
    /// Whether x is horizontal.
    upright: bool,
    /// Whether there is an x. Without one, each series is a row.
    has_x: bool,
    series: Vec<usize>,
}

impl Lanes {
    fn new(view: &View, panels: &[Vec<Vec<Observation>>]) -> Self {
        let mut series: Vec<usize> = panels.iter().flatten().map(|observations| observations[0].series).collect();
        series.sort_unstable();
        series.dedup();
        Self { upright: view.categories.is_none(), has_x: view.x.is_some(), series }
    }

    /// The place of a series' y at x, shifted by a fraction of its lane.
    fn place(&self, series: usize, x: f64, shift: f64, y: At) -> (At, At) {
        let lane = self.series.partition_point(|&other| other < series) as f64;
        let x = match (self.upright, self.has_x) {
            (true, _) => At::Value(x),
            (false, true) => At::Slot(x as usize, ((lane + 0.5 + shift) / self.series.len() as f64 - 0.5) * 0.82),
            (false, false) => At::Slot(series, shift * 0.75),
        };
        self.turn(x, y)
    }

    fn turn<T>(&self, x: T, y: T) -> (T, T) {
        if self.upright { (x, y) } else { (y, x) }
    }

    fn plot(&self, view: &View, x: Dimension, y: Dimension, panels: Vec<Panel>) -> Plot {
        let (horizontal, vertical) = self.turn(x, y);
        view.plot(horizontal, vertical, panels)
    }
}
