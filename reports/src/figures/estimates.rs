//! Medians at each x, slopes across them, and the tables that report both.

use std::collections::BTreeSet;

use super::series::likeness;
use super::view::{Observation, View};
use crate::cautions;
use crate::groups::group;
use crate::number::{fixed, listed, rounded, show_slope};
use crate::records::Status;
use crate::statistics::{Basis, Estimate, Relation};
use crate::trials::{Fit, Sample};

/// One series at one x.
#[derive(Debug)]
pub(super) struct Point {
    pub facet: usize,
    pub series: usize,
    pub x: f64,
    /// A row of each observation.
    pub rows: Vec<usize>,
    pub sample: Sample,
    pub estimate: Estimate,
}

impl Point {
    /// Whether it has a median although some of its runs, or of its baseline's, failed.
    pub fn is_partial(&self) -> bool {
        let inexact = self.sample.ys.iter().any(|y| y.high > y.low);
        self.estimate.value.is_finite() && (inexact || self.sample.tally.failures().next().is_some())
    }
}

/// The line through one series in one panel.
pub(super) struct Line {
    pub facet: usize,
    pub series: usize,
    pub fit: Fit,
    pub predicted: Option<f64>,
    /// The first and the last point of the fit.
    pub ends: [(f64, f64); 2],
}

impl Line {
    /// As in "slope 1.02 [0.99, 1.05], theory 1".
    pub fn remark(&self) -> String {
        let bound = self.bound().map(|bound| format!(" ({bound} with timeouts)"));
        let theory = self.predicted.map(|exponent| format!(", theory {}", rounded(exponent)));
        format!("slope {}{}{}", show_slope(self.fit.slope), bound.unwrap_or_default(), theory.unwrap_or_default())
    }

    /// The slope through the points that timed out too, if it is proved to lie beyond the fitted one.
    pub fn bound(&self) -> Option<String> {
        let Fit { slope, overall, failed, .. } = self.fit;
        let beyond = match overall.relation {
            Relation::AtLeast => overall.value > slope.value,
            Relation::AtMost => overall.value < slope.value,
            _ => false,
        };
        (failed > 0 && beyond).then(|| format!("{}{}", overall.relation.sign(), fixed(overall.value, 2)))
    }
}

impl View<'_> {
    /// The points of `observations`, by panel, series and x.
    pub fn points(&self, observations: &[Observation]) -> Vec<Point> {
        let point = |same: Vec<&Observation>| {
            let (sample, rows) = (Sample::new(same.iter().map(|seen| &seen.reading)), rows(&same));
            Point {
                facet: same[0].facet,
                series: same[0].series,
                x: same[0].x,
                rows,
                estimate: sample.estimate(),
                sample,
            }
        };
        let mut points: Vec<Point> = group(observations, place).into_iter().map(point).collect();
        points.sort_by(|a, b| (a.facet, a.series).cmp(&(b.facet, b.series)).then(a.x.total_cmp(&b.x)));
        points
    }

    /// Says which keys differ within a point, so that nothing is pooled unawares.
    pub fn note_pooling(&mut self) {
        let pooled = cautions::pooled(self.design, group(&self.observations, place).iter().map(|same| rows(same)));
        self.notes.extend((!pooled.is_empty()).then(|| format!("Pooled over {}.", pooled.join(", "))));
    }

    /// Says if a series joins instances of different origins. A `line` through files and a family is likely a mistake.
    pub fn note_origins(&mut self, line: bool) {
        let series = group(&self.observations, |seen| (seen.facet, seen.series));
        let mixed = series.iter().filter_map(|same| cautions::origins(self.design.records, &rows(same)));
        let Some((origins, files)) = mixed.max_by_key(|(_, files)| *files) else { return };
        self.notes.push(format!("A series joins {origins}."));
        if files && line {
            self.warnings.push(format!("a curve joins {origins}; `facet = \"family\"` keeps them apart"));
        }
    }

    /// Says over what the medians are, and what the `bars` are, if there are any.
    pub fn note_intervals(&mut self, points: &[Point], bars: bool) {
        let counts: BTreeSet<usize> =
            points.iter().map(|point| point.estimate.count).filter(|&count| count > 0).collect();
        let (Some(least), Some(&most)) = (counts.first(), counts.last()) else { return };
        let wide = points.iter().map(|point| point.estimate).filter(|estimate| estimate.low < estimate.high);
        let bases: BTreeSet<Basis> = wide.filter_map(|estimate| estimate.basis).collect();
        let what = if self.baseline.is_some() { "Medians of paired ratios" } else { "Medians" };
        let mut note = match most {
            1 if bases.is_empty() && points.iter().all(|point| point.sample.tally.count(Status::Ok) <= 1) => return,
            1 => format!("{what} over repetitions on one input."),
            _ if *least == most => format!("{what} over {most} inputs."),
            _ => format!("{what} over {least} to {most} inputs."),
        };
        let meaning = |basis: &Basis| {
            let over = if basis.repetitions { "repetitions on one input" } else { "inputs" };
            match basis.range {
                true => format!(" Bars without caps span the least and the greatest of the {over}."),
                false => format!(" Bars with caps are 95% intervals over {over}."),
            }
        };
        note.extend(bases.iter().filter(|_| bars).map(meaning));
        self.notes.insert(0, note);
    }

    /// The line through one series' points in `fit_range`; `None` if fewer than two of them can be fitted.
    pub fn line(&mut self, points: &[Point]) -> Option<Line> {
        let range = self.figure.look.fit_range;
        let points: Vec<&Point> =
            points.iter().filter(|point| range.is_none_or(|range| range.contains(point.x))).collect();
        let fit = Fit::new(&points.iter().map(|point| (point.x, &point.sample)).collect::<Vec<_>>());
        let ends =
            [fit.fitted.first()?, fit.fitted.last()?].map(|&place| (points[place].x, points[place].estimate.value));
        let (facet, series) = fit.slope.value.is_finite().then(|| (points[0].facet, points[0].series))?;
        let closeness =
            |(word, _): &&(Option<String>, f64)| word.as_ref().map_or(1, |word| self.likeness(word, series));
        let predicted = self.figure.exponents.iter().filter(|entry| closeness(entry) > 0).max_by_key(closeness);
        let predicted = predicted.map(|entry| entry.1);
        let (y, fitted) =
            (&self.ys[self.series[series].quantity], fit.fitted.iter().map(|&place| points[place].rows.clone()));
        if cautions::is_brief(self.design.records, y, fitted) && !self.brief.contains(&series) {
            self.brief.push(series);
        }
        Some(Line { facet, series, fit, predicted, ends })
    }

    /// Says what the slopes are, and what they leave out.
    pub fn note_lines(&mut self, lines: &[Line]) {
        let bracketed = lines.iter().any(|line| show_slope(line.fit.slope).ends_with(']'));
        let range = self.figure.look.fit_range.filter(|_| !lines.is_empty());
        let names: Vec<String> = self.brief.iter().map(|&series| self.series[series].label.clone()).collect();
        let brief = (!names.is_empty()).then(|| format!("slope of {} {}", listed(&names, 4), cautions::TOO_BRIEF));
        let notes = [
            range.map(|range| format!("Slopes are fitted to {} {range}.", self.x_label())),
            bracketed.then(|| "Slopes have 95% intervals.".to_owned()),
            lines
                .iter()
                .any(|line| line.fit.slope.basis.is_none())
                .then(|| "A slope has no interval if too few inputs finished.".to_owned()),
            lines
                .iter()
                .any(|line| line.fit.failed > 0)
                .then(|| "No point is fitted at which half of the inputs or more failed.".to_owned()),
            brief.as_ref().map(|brief| format!("The {brief}.")),
        ];
        self.notes.extend(notes.into_iter().flatten());
        self.warnings.extend(brief.map(|brief| format!("the {brief}; use larger instances, or `fit_range`")));
    }

    fn likeness(&self, word: &str, series: usize) -> u8 {
        let series = &self.series[series];
        if word == series.name || word == series.label {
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
}

fn rows(observations: &[&Observation]) -> Vec<usize> {
    observations.iter().map(|seen| seen.reading.row).collect()
}

fn place(seen: &&Observation) -> (usize, usize, u64) {
    (seen.facet, seen.series, seen.x.to_bits())
}
