//! Lengths that sum to nearly 2^60, where the covers and cut surfaces that the library builds sum to more.

mod common;

use std::fmt::Debug;

use common::{Shape, random_surface, random_weights, rng, with_one_way_edges};
use cotree_algorithms::cuts::{self, GlobalAlgorithm, GlobalOptions};
use cotree_algorithms::cycles::{self, Algorithm, BasisAlgorithm, BasisOptions};
use cotree_algorithms::mssp::{self, Engine};
use cotree_algorithms::{Error, Face, Surface, Vertex, Weights};

/// How many runs gave the baseline's answer, and how many were refused for the length of a copy's distances.
#[derive(Debug, Default)]
struct Tally {
    solved: usize,
    refused: usize,
}

impl Tally {
    #[track_caller]
    fn compare<M, T: PartialEq + Debug>(&mut self, [baseline, method]: [M; 2], solve: impl Fn(M) -> Result<T, Error>) {
        let expected = solve(baseline).unwrap();
        match solve(method) {
            Ok(found) => {
                assert_eq!(found, expected);
                self.solved += 1;
            }
            Err(error) => {
                assert!(error.is_unsupported(), "{error}");
                self.refused += usize::from(error.to_string().contains("several copies of each edge"));
            }
        }
    }

    fn compare_all(&mut self, surface: &Surface, weights: &Weights) {
        for shortest in [cycles::shortest_non_separating, cycles::shortest_non_contractible] {
            self.compare([Algorithm::Auto, Algorithm::Mssp], |method| {
                Ok(shortest(surface, weights, &cycles::Options::new(method))?.cycle.map(|cycle| cycle.length))
            });
        }
        if weights.check_lengths(surface).unwrap().symmetric {
            self.compare([BasisAlgorithm::Auto, BasisAlgorithm::Mssp], |method| {
                Ok(cycles::homology_basis(surface, weights, &BasisOptions::new(method))?.length())
            });
        }
        self.compare([cuts::Algorithm::MaxFlow, cuts::Algorithm::HomologyCover], |method| {
            Ok(cuts::min_cut(surface, weights, Vertex::new(0), Vertex::new(1), &cuts::Options::new(method))?
                .cut
                .capacity)
        });
        self.compare([GlobalAlgorithm::MaxFlow, GlobalAlgorithm::DualCycles], |method| {
            Ok(cuts::global_min_cut(surface, weights, &GlobalOptions::new(method))?.cut.capacity)
        });
        for engine in [Engine::Scan, Engine::Walk, Engine::LinkCut] {
            self.compare([Engine::Dijkstra, engine], |engine| {
                Ok(mssp::boundary_distances(surface, weights, Face::new(0), &mssp::Options::new(engine), &mut ())?
                    .values)
            });
        }
    }
}

#[test]
fn three_long_edges_on_a_torus_are_solved_by_every_method() {
    let torus = Surface::from_rotations(&[vec![0, 2, 4], vec![1, 3, 5]]).unwrap();
    let mut tally = Tally::default();
    tally.compare_all(&torus, &Weights::from_fn(&torus, |_| Some(1 << 57)));
    assert_eq!((tally.solved, tally.refused), (8, 0));
}

#[test]
fn answers_are_exact_and_refusals_rare_and_true() {
    let mut tally = Tally::default();
    for seed in 0..600 {
        let (rng, kind) = (&mut rng(seed), seed as usize);
        let (handles, cross_caps) = [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2)][kind % 5];
        let shape = Shape { vertices: 2 + kind % 19, chords: kind % 23, handles, cross_caps, holes: kind % 2 };
        let surface = random_surface(rng, shape);
        let small = random_weights(rng, &surface, 1, [1, 1 << 30][kind % 2], kind % 3 != 0);
        let small = if kind % 6 == 0 { with_one_way_edges(rng, &small) } else { small };
        let factor = Weights::MAX_TOTAL / small.iter().flatten().sum::<i64>();
        tally.compare_all(&surface, &small.iter().map(|length| Some(length? * factor)).collect());
    }
    assert!(tally.refused > 0 && tally.solved > 10 * tally.refused, "{tally:?}");
}
