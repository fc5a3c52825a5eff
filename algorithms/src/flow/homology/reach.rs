//! Refuses, before it starts, a run that would take more than about ten minutes.
//!
//! The estimates are fitted to tori and surfaces with funnel capacities. They use no clock, so the same input is
//! refused on every machine.

use crate::Error;
use crate::flow::{Algorithm, Cuts, Options, Oracle, Parallel};

const SECONDS: f64 = 600.0;
/// The time of cutting planes grows faster than the cube of the dimension, and beyond this is a matter of hours.
const MOST_DIMENSIONS: usize = 300;
/// The most edges for a parametric search that keeps its cuts, in 1, 2, 3, … dimensions.
const MOST_EDGES_KEEPING: [usize; 11] =
    [8_000_000, 3_000_000, 1_000_000, 400_000, 200_000, 60_000, 20_000, 8000, 4000, 1000, 500];
/// The same for one that forgets them.
const MOST_EDGES_FORGETTING: [usize; 5] = [8_000_000, 200_000, 12_000, 600, 30];
/// Cohen's algorithm has to find its separators before it knows their sizes.
const MOST_EDGES_TO_SEPARATE: usize = 500_000;

/// What is known of a program's cost so far. The rest is zero.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::flow) struct Size {
    pub edges: usize,
    pub dimension: usize,
    /// The most steps of the ellipsoid method, and the bits of its numbers.
    pub ellipsoids: u64,
    pub precision: usize,
    /// The most comparisons in one run of Cohen's algorithm.
    pub comparisons: f64,
}

impl Size {
    pub fn new(edges: usize, dimension: usize) -> Self {
        Self { edges, dimension, ..Self::default() }
    }

    /// The refusal names the least change of `options` that would do.
    pub fn require_reach(self, algorithm: Algorithm, options: &Options) -> Result<(), Error> {
        if self.is_within_reach(algorithm, options) {
            return Ok(());
        }
        let changes = [
            (options.clone().with_oracle(Oracle::DijkstraRounds), "the oracle dijkstra-rounds, or cutting-plane"),
            (
                options.clone().with_parallel(Parallel::BellmanFord),
                "the parallel algorithm bellman-ford, or cutting-plane",
            ),
            (options.clone().with_cuts(Cuts::Keep), "the setting that keeps cuts (cuts = keep), or cutting-plane"),
        ];
        let alternative = match changes.iter().find(|(changed, _)| self.is_within_reach(algorithm, changed)) {
            Some((_, change)) => change,
            None if self.dimension < MOST_DIMENSIONS => "cutting-plane",
            None => "auto, which handles any genus",
        };
        let Self { edges, dimension, .. } = self;
        let unit = if dimension == 1 { "dimension" } else { "dimensions" };
        Err(Error::Unsupported(format!(
            "a program in {dimension} {unit} on {edges} edges is out of reach; use {alternative}"
        )))
    }

    fn is_within_reach(self, algorithm: Algorithm, options: &Options) -> bool {
        let (keeps, d) = (options.keeps_cuts(algorithm), self.dimension as f64);
        let power = |base: f64, exponent: usize| (0..exponent).fold(1.0, |product, _| product * base);
        let per_edge = match options.oracle {
            Oracle::DijkstraRounds => 15e-9,
            Oracle::BellmanFord => 150e-9,
            Oracle::DenseDistance => 3e-6,
        };
        let per_call = per_edge * d * self.edges as f64;
        match algorithm {
            _ if self.dimension >= MOST_DIMENSIONS => false,
            Algorithm::Ellipsoid => {
                let update = 25e-9 * d * d * (self.precision / 64 + 2) as f64;
                0.4 * self.ellipsoids as f64 * (update + if keeps { per_call / (2.0 * d) } else { per_call }) <= SECONDS
            }
            Algorithm::Parametric => {
                let limits = if keeps { &MOST_EDGES_KEEPING[..] } else { &MOST_EDGES_FORGETTING[..] };
                let calls = if keeps { 150.0 * d } else { power(25.0, self.dimension) };
                let whole_runs = power(if keeps { 2.5 } else { 12.0 }, self.dimension - 1);
                let can_square =
                    self.edges <= MOST_EDGES_TO_SEPARATE && 7e-9 * self.comparisons * whole_runs <= SECONDS;
                limits.get(self.dimension - 1).is_some_and(|&most| self.edges <= most)
                    && calls * per_call <= SECONDS
                    && (options.parallel != Parallel::Cohen || can_square)
            }
            _ => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_separators_are_sent_to_bellman_ford() {
        let cohen = Options::default().with_parallel(Parallel::Cohen);
        let reach =
            |comparisons| Size { comparisons, ..Size::new(400_000, 3) }.require_reach(Algorithm::Parametric, &cohen);
        assert_eq!(reach(1e9), Ok(()));
        assert!(reach(1e11).unwrap_err().to_string().contains("use the parallel algorithm bellman-ford"));
    }
}
