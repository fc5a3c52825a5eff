//! Draws plots with plotters. This module knows marks and axes, and nothing of records.
//!
//! Lengths are in CSS pixels. Every plot is equally wide, so that figures set at one width share one font size.

mod axis;
mod layout;
mod legend;
mod marks;
mod page;
mod style;
mod svg;
mod tabular;
mod ticks;

pub(crate) use style::{COLOURS, Ramp, Style};
pub(crate) use tabular::draw_sheet;

use crate::number::Unit;
use crate::records::Status;
use crate::spec::Scale;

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
    Guide { style: Option<Style>, ends: [Point; 2] },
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
    pub hollow: bool,
}

/// What an axis shows. Its range and ticks follow from the marks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dimension {
    pub label: String,
    pub unit: Unit,
    pub log: bool,
    /// Whether a linear axis must reach zero.
    pub from_zero: bool,
    /// Whether the values were chosen, not measured, so that ticks may sit on them.
    pub swept: bool,
    /// The names of the slots; empty on an axis of numbers.
    pub categories: Vec<String>,
}

impl Dimension {
    /// An axis for `values`: as `scale` says, or else logarithmic if they span a factor of `span`.
    pub fn new(label: String, unit: Unit, scale: Option<Scale>, span: f64, values: impl Iterator<Item = f64>) -> Self {
        let values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
        let (low, high) = extent(values.iter().copied().filter(|&value| value > 0.0));
        let wide = high >= low * span && values.iter().all(|&value| value >= 0.0);
        Self { label, unit, log: scale.map_or(wide, |scale| scale == Scale::Log), ..Self::default() }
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
    /// The series' look; `None` for a dashed guide.
    pub style: Option<Style>,
    pub label: String,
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
    pub title: String,
    pub horizontal: Dimension,
    pub vertical: Dimension,
    pub panels: Vec<Panel>,
    pub legend: Vec<Key>,
    /// How many series lie side by side in a slot of the vertical axis.
    pub lanes: usize,
    /// What the colour of a tile stands for.
    pub colour: Option<(Dimension, Ramp)>,
    /// Sentences in small print under the panels.
    pub notes: Vec<String>,
}

impl Mark {
    /// The places that the axes must reach.
    fn points(&self) -> Vec<Point> {
        match self {
            Self::Curve { points, .. } | Self::Cloud { points, .. } => points.clone(),
            Self::Guide { ends, .. } | Self::Box { corners: ends, .. } => ends.to_vec(),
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
            Self::Guide { .. } | Self::Tile { .. } => None,
        }
    }
}
