//! What a view gives to a plot: its axes, and the observations that there is room for.

use std::collections::{BTreeMap, BTreeSet};

use super::view::{Observation, View};
use crate::number::Unit;
use crate::plot::{Dimension, Glyph, Key, Panel, Plot, Style, Wish};
use crate::quantity::Quantity;
use crate::records::Status;
use crate::spec::Kind;

/// A plot shows at most so many panels, series and categories. Its data file has all.
const PANELS: usize = 24;
const SERIES: usize = 32;
const CATEGORIES: usize = 60;

impl View<'_> {
    /// What the figure asks of the axis of x.
    pub fn x_axis(&self) -> Wish {
        Wish { scale: self.figure.x_scale, range: self.figure.look.x_range }
    }

    pub fn y_axis(&self) -> Wish {
        Wish { scale: self.figure.y_scale, range: self.figure.look.y_range }
    }

    pub fn reference(&self) -> Option<Quantity> {
        self.figure.reference.as_ref().map(|text| Quantity::new(text, self.design.records))
    }

    /// The figure's `reference`, if that is a number.
    pub fn level(&self) -> Option<f64> {
        self.reference().filter(|reference| reference.formula.columns().is_empty()).map(|level| level.formula.at(0.0))
    }

    /// The axis for y, which is logarithmic by default if `values` span a factor of `span`.
    pub fn y_dimension(&self, span: f64, values: impl Iterator<Item = f64>) -> Dimension {
        let span = if self.baseline.is_some() { 1.0 } else { span };
        // Ratios matter by their distance from 1, not from 0.
        let from_zero = self.baseline.is_none() && self.level() != Some(1.0);
        Dimension { from_zero, ..Dimension::new(self.y_label(), self.unit(), self.y_axis(), span, values) }
    }

    /// The axis for x, which is logarithmic by default if its values span a factor of `span`.
    pub fn x_dimension(&self, span: f64) -> Dimension {
        let unit = self.x.as_ref().map_or(Unit::Plain, |x| x.unit);
        let xs = self.observations.iter().map(|seen| seen.x);
        match &self.categories {
            Some(names) => Dimension::of_categories(self.x_label(), names.clone()),
            None => Dimension { swept: true, ..Dimension::new(self.x_label(), unit, self.x_axis(), span, xs) },
        }
    }

    /// The observations that a plot has room for and can show, by panel and then by series.
    pub fn panels(&mut self) -> Vec<Vec<Vec<Observation>>> {
        let shows = |seen: &&Observation| {
            !seen.reading.y.value.is_nan()
                || seen.reading.tallies.iter().any(|tally| tally.failures().next().is_some())
                || (self.figure.kind == Kind::Trace && seen.tally().count(Status::Ok) > 0)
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
            shown.map(|series| Key { glyph: Glyph::Series(series.style), label: series.label.clone() }).collect();
        let lanes = legend.len();
        // A lone series that only repeats the axis needs no key, unless its remarks hang on one.
        let repeats =
            lanes == 1 && legend[0].label == self.own_label() && panels.iter().all(|panel| panel.remarks.is_empty());
        let legend = if repeats { Vec::new() } else { legend };
        Plot { horizontal, vertical, panels, lanes, legend, ..Plot::default() }
    }
}
