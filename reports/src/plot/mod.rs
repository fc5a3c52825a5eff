//! Draws plots as SVG, with plotters, and for pgfplots. This module knows marks and axes, and nothing of records.
//!
//! Lengths are in CSS pixels.

mod axis;
mod font;
mod layout;
mod legend;
mod marks;
mod page;
mod paper;
mod style;
mod svg;
mod tabular;
mod ticks;
mod tikz;

pub(crate) use paper::{Format, Paper};
pub(crate) use style::{COLOURS, Ramp, Style};
pub(crate) use tabular::draw_sheet;

use crate::number::{Unit, plural};
use crate::records::Status;
use crate::spec::{Range, Scale};

/// A place along an axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum At {
    /// A number. On a log axis, zero has a shelf of its own before the first tick.
    Value(f64),
    /// A category, and a shift within its slot, from −0.5 to 0.5.
    Slot(usize, f64),
    /// A shelf past the last tick, for the runs that failed in this way.
    Failed(Status),
    Start,
    End,
}

/// A horizontal and a vertical place.
pub(crate) type Point = (At, At);

/// Something drawn in a panel.
#[derive(Clone, Debug)]
pub(crate) enum Mark {
    /// A series' line, with at most so many markers spread along it.
    Curve { style: Style, points: Vec<Point>, markers: usize },
    /// A dashed line, in a series' colour or in grey.
    Guide { style: Option<Style>, points: Vec<Point> },
    /// The dotted curve of a formula.
    Theory { points: Vec<Point> },
    /// Large markers, which step aside rather than hide each other.
    Dots { style: Style, dots: Vec<Dot> },
    /// Small markers, which may overlap.
    Cloud { style: Style, points: Vec<Point> },
    /// A tinted box, crossed by a stroke.
    Box { style: Style, corners: [Point; 2], stroke: [Point; 2] },
    /// A cell of a heat map. NaN is grey.
    Tile { column: usize, row: usize, value: f64, text: String },
}

/// A marker with its interval.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dot {
    pub at: Point,
    pub interval: Option<[Point; 2]>,
    /// Whether the interval ends in caps. An end that is open, or off the axis, is an arrow.
    pub capped: bool,
    pub hollow: bool,
}

/// What an axis shows. Its range and ticks follow from the marks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dimension {
    pub label: String,
    pub unit: Unit,
    pub log: bool,
    /// The ends that were asked for.
    pub range: Option<Range>,
    /// Whether a linear axis must reach zero.
    pub from_zero: bool,
    /// Whether the values were chosen, not measured, so that ticks may sit on them.
    pub swept: bool,
    /// The names of the slots; empty on an axis of numbers.
    pub categories: Vec<String>,
}

/// What a figure asks of an axis.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wish {
    pub scale: Option<Scale>,
    pub range: Option<Range>,
}

impl Dimension {
    /// An axis for `values`: as `wish` says, or else logarithmic if they span a factor of `span`.
    pub fn new(label: String, unit: Unit, wish: Wish, span: f64, values: impl Iterator<Item = f64>) -> Self {
        let values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
        let (low, high) = extent(values.iter().copied().filter(|&value| value > 0.0));
        let wide = high >= low * span && values.iter().all(|&value| value >= 0.0);
        let log = wish.scale.map_or(wide && wish.range.is_none_or(Range::is_positive), |scale| scale == Scale::Log);
        Self { label, unit, log, range: wish.range.filter(|range| !log || range.is_positive()), ..Self::default() }
    }

    /// Whether a place lies within the range that was asked for.
    fn holds(&self, at: At) -> bool {
        !matches!((at, self.range), (At::Value(value), Some(range)) if !(range.low..=range.high).contains(&value))
    }

    pub fn of_categories(label: String, categories: Vec<String>) -> Self {
        Self { label, categories, ..Self::default() }
    }
}

/// The least and the greatest value; infinite and reversed if there are none.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

/// One entry of a legend.
#[derive(Clone, Debug)]
pub(crate) struct Key {
    pub glyph: Glyph,
    pub label: String,
}

/// What a key explains.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Glyph {
    Series(Style),
    Guide,
    Theory,
}

/// One facet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Panel {
    pub title: String,
    pub marks: Vec<Mark>,
    /// A remark on each series here, such as its slope.
    pub remarks: Vec<(Style, String)>,
}

/// A figure, ready to draw.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plot {
    pub horizontal: Dimension,
    pub vertical: Dimension,
    pub panels: Vec<Panel>,
    pub legend: Vec<Key>,
    /// How many series lie side by side in a slot of the vertical axis.
    pub lanes: usize,
    /// What the colour of a tile stands for.
    pub colour: Option<(Dimension, Ramp)>,
}

impl Plot {
    /// Removes the markers that lie outside the ranges that were asked for, and says so.
    pub fn clip(&mut self) -> Option<String> {
        let mut removed = 0;
        let mut keep = |&(x, y): &Point| {
            let inside = self.horizontal.holds(x) && self.vertical.holds(y);
            removed += usize::from(!inside);
            inside
        };
        for mark in self.panels.iter_mut().flat_map(|panel| &mut panel.marks) {
            match mark {
                Mark::Dots { dots, .. } => dots.retain(|dot| keep(&dot.at)),
                Mark::Cloud { points, .. } => points.retain(&mut keep),
                _ => {}
            }
        }
        (removed > 0).then(|| format!("Outside the axes: {}.", plural(removed, "marker")))
    }
}

impl Mark {
    /// The places that the axes must reach.
    fn points(&self) -> Vec<Point> {
        match self {
            Self::Curve { points, .. } | Self::Cloud { points, .. } => points.clone(),
            Self::Guide { points, .. } | Self::Theory { points } => points.clone(),
            Self::Box { corners: ends, .. } => ends.to_vec(),
            Self::Dots { dots, .. } => {
                dots.iter().flat_map(|dot| dot.interval.into_iter().flatten().chain([dot.at])).collect()
            }
            Self::Tile { column, row, .. } => vec![(At::Slot(*column, 0.0), At::Slot(*row, 0.0))],
        }
    }

    /// The series that the mark belongs to.
    pub fn style(&self) -> Option<Style> {
        match self {
            Self::Curve { style, .. }
            | Self::Dots { style, .. }
            | Self::Cloud { style, .. }
            | Self::Box { style, .. } => Some(*style),
            Self::Guide { .. } | Self::Theory { .. } | Self::Tile { .. } => None,
        }
    }
}
