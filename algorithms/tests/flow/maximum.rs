//! Maximum flow.

use cotree_algorithms::flow::{Algorithm, MaxFlow, Options, max_flow};
use cotree_algorithms::{Surface, Vertex, Weights, check};
use rand::RngExt;

use crate::common::{Shape, awkward_weights, random_surface, rng, with_one_way_edges};

struct Case {
    seed: u64,
    surface: Surface,
    capacities: Weights,
    source: Vertex,
    sink: Vertex,
}

impl Case {
    fn new(seed: u64, vertices: usize, handles: usize, cross_caps: usize) -> Self {
        let rng = &mut rng(seed);
        let vertices = rng.random_range(2..=vertices);
        let (chords, holes) = (rng.random_range(0..=3 * vertices), rng.random_range(0..3));
        let surface = random_surface(rng, Shape { vertices, chords, handles, cross_caps, holes });
        let mut capacities = awkward_weights(rng, &surface);
        if rng.random() {
            capacities = with_one_way_edges(rng, &capacities);
        }
        let source = rng.random_range(0..vertices);
        let sink = (source + rng.random_range(1..vertices)) % vertices;
        Self { seed, surface, capacities, source: Vertex::new(source), sink: Vertex::new(sink) }
    }

    fn solve(&self, algorithm: Algorithm) -> MaxFlow {
        let mut options = Options::default();
        options.algorithm = algorithm;
        let answer = max_flow(&self.surface, &self.capacities, self.source, self.sink, &options).unwrap();
        let checked = check::max_flow(&self.surface, &self.capacities, self.source, self.sink, &answer);
        assert_eq!(checked, Ok(()), "seed {}", self.seed);
        answer
    }
}

#[test]
fn push_relabel_is_certified_on_every_surface() {
    for seed in 0..3000 {
        Case::new(seed, 30, seed as usize % 4, seed as usize % 3).solve(Algorithm::PushRelabel);
    }
}
