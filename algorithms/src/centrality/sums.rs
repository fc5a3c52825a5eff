//! The share of the answer that one stretch of the tour finds.

use super::Work;

/// What a stretch of the tour adds to the answer.
#[derive(Default)]
pub(super) struct Sums {
    /// Sites with the sum of their distances to all sites, each times its mass.
    pub(super) farness: Vec<(usize, i128)>,
    /// For each site, the paths that pass through it, each times the masses of its ends.
    pub(super) through: Vec<f64>,
    pub(super) work: Work,
}
