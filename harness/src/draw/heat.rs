//! Numbers as colours.

use cotree_algorithms::{Dart, EdgeMap};

use super::layer::{Glyph, Layer};
use super::{Point, Scene, between, hex};

/// From light to dark, so that it reads in grey and with any colour vision.
const RAMP: [Point; 6] = [
    [244.0, 210.0, 140.0],
    [250.0, 168.0, 98.0],
    [232.0, 96.0, 88.0],
    [172.0, 48.0, 120.0],
    [92.0, 24.0, 126.0],
    [22.0, 14.0, 62.0],
];
pub(super) const STEPS: usize = 32;

/// A number for each edge, on a scale that suits their spread.
pub struct Heat {
    pub(super) name: String,
    /// Each edge's step on the scale, if it has a number.
    steps: EdgeMap<Option<u8>>,
    range: [f64; 2],
    /// Whether some numbers lie beyond each end of the range.
    clipped: [bool; 2],
    logarithmic: bool,
}

impl Heat {
    /// The scale for `values`, unless none is finite. It is logarithmic if a few values dwarf the rest,
    /// and it leaves out the outliers that would flatten it.
    pub fn new(name: &str, values: &EdgeMap<f64>) -> Option<Self> {
        let mut sorted: Vec<f64> = values.values().copied().filter(|value| value.is_finite()).collect();
        sorted.sort_by(f64::total_cmp);
        let (least, most) = (*sorted.first()?, *sorted.last()?);
        let quantile = |share: f64| sorted[(share * (sorted.len() - 1) as f64).round() as usize];
        let logarithmic = least >= 0.0 && quantile(0.5) > 0.0 && quantile(0.95) > 8.0 * quantile(0.5);
        let (low, high) = (quantile(0.02), quantile(0.98));
        let keep = |extreme: f64, usual: f64| {
            if (extreme - usual).abs() <= 3.0 * (high - low) || low == high { extreme } else { usual }
        };
        let range = if logarithmic { [quantile(0.5), most] } else { [keep(least, low), keep(most, high)] };
        let warp = |value: f64| if logarithmic { value.ln() } else { value };
        let step = |&value: &f64| {
            let share = (warp(value) - warp(range[0])) / (warp(range[1]) - warp(range[0]));
            value.is_finite().then_some(((share * STEPS as f64) as u8).min(STEPS as u8 - 1))
        };
        let (steps, clipped) = (values.values().map(step).collect(), [least < range[0], most > range[1]]);
        Some(Self { name: name.to_owned(), steps, range, clipped, logarithmic })
    }

    /// The colour of the mean step of some edges.
    pub(super) fn colour_of(&self, darts: impl Iterator<Item = Dart>) -> Option<Point> {
        let steps = darts.filter_map(|dart| self.steps[dart.edge()]);
        let (sum, count) = steps.fold((0, 0), |(sum, count), step| (sum + usize::from(step), count + 1));
        (sum + count / 2).checked_div(count).map(colour)
    }

    /// One layer of edges for each step. On a sparse map, the higher ones are wider.
    pub(super) fn layers(&self, scene: &Scene) -> Vec<Layer> {
        let mut members = vec![Vec::new(); STEPS];
        for (edge, step) in self.steps.iter() {
            step.iter().for_each(|&step| members[usize::from(step)].push(edge.index()));
        }
        let is_sparse = 2 * scene.surface.edge_count() < 3 * scene.surface.vertex_count();
        // Short edges are wide enough to merge into an area.
        let dense = if scene.spacing < 7.0 { scene.stroke(1.0, 1.0, 7.0) } else { 3.0 };
        let layer = |(step, members): (usize, Vec<usize>)| {
            let growth = if self.logarithmic { 0.7 + 2.6 * (step as f64 / STEPS as f64).powi(2) } else { 1.0 };
            let width = if is_sparse { scene.stroke(0.25, 0.8, 3.0) * growth } else { dense };
            Layer::new("", Glyph::Edge, &hex(colour(step)), width, members)
        };
        members.into_iter().enumerate().map(layer).collect()
    }

    /// The labels of the start, the middle and the end of the scale.
    pub(super) fn labels(&self) -> [String; 3] {
        let [low, high] = self.range;
        let middle = if self.logarithmic { low.sqrt() * high.sqrt() } else { low / 2.0 + high / 2.0 };
        let signs = [if self.clipped[0] { "≤ " } else { "" }, "", if self.clipped[1] { "≥ " } else { "" }];
        [0, 1, 2].map(|i| format!("{}{}", signs[i], short([low, middle, high][i])))
    }

    pub(super) fn is_logarithmic(&self) -> bool {
        self.logarithmic
    }
}

pub(super) fn colour(step: usize) -> Point {
    let position = step as f64 / (STEPS - 1) as f64 * (RAMP.len() - 1) as f64;
    let stop = (position as usize).min(RAMP.len() - 2);
    between(RAMP[stop], RAMP[stop + 1], position - stop as f64)
}

/// Three significant digits.
fn short(number: f64) -> String {
    let scientific = format!("{number:.2e}");
    let is_plain = number == 0.0 || (1e-3..1e6).contains(&number.abs());
    scientific.parse::<f64>().ok().filter(|_| is_plain).map_or(scientific, |rounded| rounded.to_string())
}
