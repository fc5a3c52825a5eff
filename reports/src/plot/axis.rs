//! An axis fitted to its marks, as a plotters coordinate.
//!
//! ```text
//! | zero | ······ numbers ······ | timeout | crashed |
//! ```

use std::collections::BTreeSet;
use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use super::font::TEXT;
use super::{At, Dimension, extent, ticks};
use crate::number::{Unit, rounded};
use crate::records::Status;

/// The room at each end of the numbers, in pixels.
const PADDING: f64 = 12.0;

#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub length: f64,
    vertical: bool,
    pub log: bool,
    /// Whether a range was asked for, so that marks may lie beyond the ends.
    cut: bool,
    /// The ends of the numbers, as logarithms on a log axis.
    ends: (f64, f64),
    /// The pixels that the numbers take.
    pub span: Range<f64>,
    failures: Vec<Status>,
    /// The breadth of a shelf for failures.
    shelf: f64,
    /// The categories in use.
    pub slots: Vec<usize>,
    pub ticks: Vec<(At, String)>,
    /// The shelves whose names would take too much of a horizontal axis, and must be set upright.
    pub upright: Vec<Status>,
    pub minor: Vec<At>,
}

impl Axis {
    pub fn new(dimension: &Dimension, places: &[At], length: f64, vertical: bool) -> Self {
        let log = dimension.log;
        let values: Vec<f64> = values(places).into_iter().filter(|&value| dimension.holds(At::Value(value))).collect();
        let least = extent(values.iter().copied()).0;
        let zero = log && least <= 0.0;
        let failures: BTreeSet<Status> =
            places.iter().filter_map(|at| if let At::Failed(status) = at { Some(*status) } else { None }).collect();
        let widest = extent(failures.iter().map(|status| TEXT.width(status.name()))).1.max(0.0);
        let upright = !vertical && (widest + 12.0) * failures.len() as f64 > length / 4.0;
        let shelf = if vertical || upright { 17.0 } else { widest + 12.0 };
        let start = if zero { 22.0 } else { 0.0 };
        let mut axis = Self {
            length,
            vertical,
            log,
            cut: dimension.range.is_some(),
            ends: (0.0, 1.0),
            span: start..length - shelf * failures.len() as f64,
            failures: failures.into_iter().collect(),
            shelf,
            slots: slots(places),
            ticks: Vec::new(),
            upright: Vec::new(),
            minor: Vec::new(),
        };
        let values: Vec<f64> = values.into_iter().filter(|&value| !log || value > 0.0).collect();
        if !values.is_empty() || axis.cut {
            axis.fit(dimension, &values);
        }
        if !vertical && !axis.failures.is_empty() {
            // The last label must leave room for that of the first shelf.
            let crowds = |(at, label): &(At, String)| axis.offset(*at) + TEXT.width(label) / 2.0 > axis.span.end + 1.0;
            let crowding = axis.ticks.last().is_some_and(crowds);
            axis.ticks.last_mut().into_iter().filter(|_| crowding).for_each(|(_, label)| label.clear());
        }
        axis.ticks.extend(zero.then(|| (At::Value(0.0), if least < 0.0 { "≤ 0" } else { "0" }.to_owned())));
        let label = |status: Status| if upright { String::new() } else { status.name().to_owned() };
        axis.ticks.extend(axis.failures.iter().map(|&status| (At::Failed(status), label(status))));
        axis.upright.extend(axis.failures.iter().filter(|_| upright));
        axis
    }

    /// Chooses the ends and the ticks.
    fn fit(&mut self, dimension: &Dimension, values: &[f64]) {
        let grounded = dimension.from_zero && !self.log;
        let wanted = dimension
            .range
            .map_or([None; 2], |range| [range.low, range.high].map(|end| end.is_finite().then_some(end)));
        let (low, high) = extent(
            values
                .iter()
                .chain(wanted.iter().flatten())
                .map(|&value| self.scaled(value))
                .chain(grounded.then_some(0.0)),
        );
        let high = if low == 0.0 && high == 0.0 && !self.log { 1.0 } else { high };
        let padding = match high - low {
            breadth if breadth > 1e-9 * high.abs().max(low.abs()) => {
                breadth * PADDING / (self.span.end - self.span.start - 2.0 * PADDING).max(PADDING)
            }
            _ if self.log => 0.35,
            _ => high.abs() / 4.0,
        };
        // Markers at zero would be cut by the axis.
        let on_ground = grounded && low == 0.0 && high > 0.0 && values.iter().all(|&value| value > high / 40.0);
        let [start, end] = wanted.map(|end| end.map(|end| self.scaled(end)));
        self.ends = (start.unwrap_or(if on_ground { 0.0 } else { low - padding }), end.unwrap_or(high + padding));

        let unscaled = |end: f64| if self.log { 10_f64.powf(end).clamp(1e-300, 1e300) } else { end };
        let (low, high) = (unscaled(self.ends.0), unscaled(self.ends.1));
        let counts = dimension.unit == Unit::Plain
            && values.iter().chain(wanted.iter().flatten()).all(|value| value.fract() == 0.0);
        let whole = counts && (!self.vertical || high - low > 2.0);
        let own = self.own_ticks(values).filter(|_| dimension.swept && dimension.unit == Unit::Plain);
        let sets = own.iter().cloned().chain(ticks::candidates(low, high, self.log, whole));
        let sets: Vec<_> = sets.map(|set| (ticks::labels(&set, dimension.unit, self.log), set)).collect();
        let sets = || sets.iter().filter(|(_, set)| !set.is_empty());
        let Some((labels, set)) = sets().find(|(labels, set)| self.legible(set, labels)).or(sets().next_back()) else {
            return;
        };
        self.ticks = set.iter().map(|&tick| At::Value(tick)).zip(labels.iter().cloned()).collect();
        let decade = (self.span.end - self.span.start) / (self.ends.1 - self.ends.0);
        if self.log && decade > 45.0 && own.as_ref() != Some(set) && high > 4.0 * low {
            let minor = ticks::multiples(low, high, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0], 1);
            self.minor = minor.into_iter().map(At::Value).collect();
        }
    }

    /// The values themselves, if they are a few round ones, as those of a sweep are.
    fn own_ticks(&self, values: &[f64]) -> Option<Vec<f64>> {
        let mut own = crate::statistics::sorted(values.iter().copied());
        own.dedup();
        let round =
            |value: &f64| value.abs() < 1e7 && rounded(*value * 1e3).fract() == 0.0 && rounded(*value) == *value;
        (own.len() <= 9 && own.iter().all(round)).then_some(own)
    }

    fn legible(&self, set: &[f64], labels: &[String]) -> bool {
        (1..set.len()).all(|next| {
            let room = self.offset(At::Value(set[next])) - self.offset(At::Value(set[next - 1]));
            room >= if self.vertical {
                22.0
            } else {
                (TEXT.width(&labels[next]) + TEXT.width(&labels[next - 1])) / 2.0 + 9.0
            }
        })
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    /// The breadth of a category.
    pub fn slot_breadth(&self) -> f64 {
        self.length / self.slots.len().max(1) as f64
    }

    /// Whether a place is a number that the axis does not reach.
    pub fn misses(&self, at: At) -> bool {
        matches!(at, At::Value(value) if value.is_infinite() || (self.reach(at) - self.offset(at)).abs() > 0.01)
    }

    /// As [`Self::offset`], but going on past the ends of a range that was asked for.
    pub fn reach(&self, at: At) -> f64 {
        match at {
            At::Value(value) if self.cut && !(self.log && value <= 0.0 && self.span.start > 0.0) => {
                self.along(self.fraction(if self.log { value.max(0.0) } else { value }).clamp(-1e6, 1e6))
            }
            _ => self.offset(at),
        }
    }

    /// The stretch in which lines are drawn.
    pub fn window(&self) -> [f64; 2] {
        [0.0, if self.cut { self.span.end } else { self.length }]
    }

    fn fraction(&self, value: f64) -> f64 {
        (self.scaled(value) - self.ends.0) / (self.ends.1 - self.ends.0)
    }

    fn along(&self, fraction: f64) -> f64 {
        self.span.start + fraction * (self.span.end - self.span.start)
    }

    /// The number that stands at an offset, or would stand on a shelf. Categories are counted.
    pub fn coordinate(&self, offset: f64) -> f64 {
        if !self.slots.is_empty() {
            return offset / self.slot_breadth() + 0.5;
        }
        let fraction = (offset - self.span.start) / (self.span.end - self.span.start);
        let scaled = self.ends.0 * (1.0 - fraction) + self.ends.1 * fraction;
        match scaled.abs() < 1e-9 * (self.ends.1 - self.ends.0) {
            _ if self.log => 10_f64.powf(scaled),
            true => 0.0,
            false => scaled,
        }
    }

    /// The distance of a place from the left or the bottom. Categories run from the left or the top.
    pub fn offset(&self, at: At) -> f64 {
        match at {
            At::Start => 0.0,
            At::End => self.length,
            At::Value(f64::NEG_INFINITY) => self.span.start,
            At::Value(value) if self.log && value <= 0.0 => self.span.start / 2.0,
            At::Value(value) => self.along(self.fraction(value).clamp(0.0, 1.0)),
            At::Failed(status) => {
                self.span.end + (self.failures.partition_point(|&other| other < status) as f64 + 0.5) * self.shelf
            }
            At::Slot(slot, shift) => {
                let along =
                    (self.slots.partition_point(|&other| other < slot) as f64 + 0.5 + shift) * self.slot_breadth();
                if self.vertical { self.length - along } else { along }
            }
        }
    }
}

fn values(places: &[At]) -> Vec<f64> {
    let values = places.iter().filter_map(|at| if let At::Value(value) = at { Some(*value) } else { None });
    values.filter(|value| value.is_finite()).collect()
}

/// The categories among `places`, in order.
pub(super) fn slots(places: &[At]) -> Vec<usize> {
    let slots = places.iter().filter_map(|at| if let At::Slot(slot, _) = at { Some(*slot) } else { None });
    slots.collect::<BTreeSet<_>>().into_iter().collect()
}

/// Whether panels can share an axis: none would be squeezed into a corner of it, or be mostly empty slots.
pub(super) fn can_share(dimension: &Dimension, panels: &[Vec<At>]) -> bool {
    let all = panels.concat();
    if !dimension.categories.is_empty() {
        return panels.iter().all(|places| 3 * slots(places).len() >= 2 * slots(&all).len());
    }
    let reach = |places: &[At]| {
        let values = values(places).into_iter().chain(dimension.from_zero.then_some(0.0));
        let (low, high) = extent(
            values.map(|value| if dimension.log { value.log10() } else { value }).filter(|value| value.is_finite()),
        );
        high - low
    };
    // On a log axis, levels can be read and compared anywhere.
    let whole = reach(&all);
    (dimension.log && whole <= 4.0)
        || panels.iter().map(|places| reach(places)).all(|part| part < 0.0 || 5.0 * part >= whole)
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = At;

    fn map(&self, at: &At, (start, end): (i32, i32)) -> i32 {
        start + (f64::from(end - start) * self.offset(*at) / self.length).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<At> {
        if hint.weight().allow_light_points() {
            self.minor.clone()
        } else {
            self.ticks.iter().map(|(at, _)| *at).collect()
        }
    }

    fn range(&self) -> Range<At> {
        At::Start..At::End
    }
}

impl ValueFormatter<At> for Axis {
    fn format_ext(&self, at: &At) -> String {
        self.ticks.iter().find(|(tick, _)| tick == at).map(|(_, label)| label.clone()).unwrap_or_default()
    }
}
