//! Maximum-value and homologous circulations.

use cotree_algorithms::flow::{Algorithm, Cuts, Options, Parallel, homologous_circulation, max_value_circulation};
use cotree_algorithms::surface::{Holes, TreeCotree};
use cotree_algorithms::{Dart, EdgeMap, Surface, Weights, check};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::common::{grid, rng};
use crate::{ORACLES, awkward_surface, directed_weights, options};

const TOPOLOGIES: [(usize, usize); 7] = [(1, 0), (0, 0), (2, 0), (0, 2), (1, 0), (0, 1), (4, 0)];

fn add(amounts: &mut EdgeMap<i64>, darts: impl IntoIterator<Item = Dart>, amount: i64) {
    darts.into_iter().for_each(|dart| amounts[dart.edge()] += if dart.is_forward() { amount } else { -amount });
}

/// Random multiples of a homology basis and of the faces.
pub fn random_circulation(rng: &mut ChaCha8Rng, surface: &Surface) -> EdgeMap<i64> {
    let (decomposition, mut flow) = (TreeCotree::new(surface, None, Holes::Open), surface.edge_map(0));
    for edge in decomposition.leftover() {
        add(&mut flow, decomposition.fundamental_cycle(surface, edge.forward()), rng.random_range(-5..=5));
    }
    surface.faces().for_each(|face| add(&mut flow, surface.boundary(face), rng.random_range(-3..=3)));
    flow
}

/// Random multiples of a cohomology basis and of the vertices, on the orientable cover and then projected.
pub fn random_cocirculation(rng: &mut ChaCha8Rng, surface: &Surface) -> EdgeMap<i64> {
    let (cover, mut values) = (surface.orientable_cover(), surface.edge_map(0));
    let decomposition = TreeCotree::new(&cover.surface, None, Holes::Filled);
    for edge in decomposition.leftover() {
        let cocycle = decomposition.fundamental_cocycle(&cover.surface, edge.forward());
        add(&mut values, cocycle.into_iter().map(|dart| cover.dart_origin(dart)), rng.random_range(-5..=5));
    }
    surface
        .vertices()
        .for_each(|vertex| add(&mut values, surface.leaving(vertex).iter().copied(), rng.random_range(0..3)));
    values
}

/// The slow methods take their turn on a few of the cases of low dimension.
fn methods(seed: u64, surface: &Surface) -> Vec<Options> {
    let is_small = surface.genus() + surface.hole_count() <= 2 && surface.edge_count() <= 20;
    let slow = [(Algorithm::Parametric, 2), (Algorithm::Ellipsoid, 5)];
    let slow =
        slow.into_iter().filter(|&(_, period)| is_small && seed.is_multiple_of(period)).map(|(method, _)| method);
    let with_oracle = |algorithm| {
        let mut options = options(algorithm);
        options.oracle = ORACLES[seed as usize % if algorithm == Algorithm::Ellipsoid { 2 } else { 3 }];
        let keeps = !seed.is_multiple_of(3) || surface.genus() + surface.hole_count() > 1;
        let parallel = if seed.is_multiple_of(4) { Parallel::Cohen } else { Parallel::BellmanFord };
        options.with_cuts(if keeps { Cuts::Keep } else { Cuts::Forget }).with_parallel(parallel)
    };
    [Algorithm::NetworkSimplex, Algorithm::CuttingPlane].into_iter().chain(slow).map(with_oracle).collect()
}

#[test]
fn every_method_finds_a_circulation_of_greatest_value() {
    for seed in 0..900 {
        let (rng, (handles, cross_caps)) = (&mut rng(seed), TOPOLOGIES[seed as usize % 7]);
        let surface = awkward_surface(rng, 14, handles, cross_caps);
        let (capacities, values) = (directed_weights(rng, &surface), random_cocirculation(rng, &surface));
        for options in methods(seed, &surface) {
            let answer = max_value_circulation(&surface, &capacities, &values, &options).unwrap();
            assert_eq!(check::max_value_circulation(&surface, &capacities, &values, &answer), Ok(()), "seed {seed}");
        }
    }
}

#[test]
fn every_method_finds_the_cheapest_homologous_circulation_as_few_cycles() {
    let mut ruled_out = 0;
    for seed in 0..1200 {
        let (rng, (handles, cross_caps)) = (&mut rng(seed), TOPOLOGIES[seed as usize % 7]);
        let surface = awkward_surface(rng, 14, handles, cross_caps);
        let (costs, given) = (directed_weights(rng, &surface), random_circulation(rng, &surface));
        let holes = if rng.random() { Holes::Open } else { Holes::Filled };
        let rank = TreeCotree::new(&surface, None, holes).leftover().len();
        let cost_by = |options: &Options| {
            let answer = homologous_circulation(&surface, &costs, &given, holes, options)?;
            assert_eq!(check::homologous_circulation(&surface, &costs, &given, holes, &answer), Ok(()), "seed {seed}");
            assert!(!surface.is_orientable() || answer.cycles.len() <= rank, "seed {seed}");
            Ok::<_, cotree_algorithms::Error>(answer.cost)
        };
        let outcomes: Vec<_> = methods(seed, &surface).iter().map(cost_by).collect();
        assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "seed {seed}: {outcomes:?}");
        if let Err(error) = &outcomes[0] {
            assert!(error.to_string().contains("one-way") && costs.iter().any(|cost| cost.is_none()), "seed {seed}");
            ruled_out += 1;
        }
    }
    assert!((20..400).contains(&ruled_out), "{ruled_out}");
}

#[test]
fn the_two_problems_are_dual() {
    for seed in 0..200 {
        let rng = &mut rng(seed);
        let surface = crate::common::small_surface(rng, 12, 1 + seed as usize % 3);
        let (costs, given) = (crate::common::awkward_weights(rng, &surface), random_circulation(rng, &surface));
        let cheapest =
            homologous_circulation(&surface, &costs, &given, Holes::Filled, &options(Algorithm::CuttingPlane));
        let best = max_value_circulation(&surface.dual().unwrap().to_surface(), &costs, &given, &Options::default());
        assert_eq!(cheapest.unwrap().cost, best.unwrap().value, "seed {seed}");
    }
}

#[test]
fn a_lone_edge_is_neither_a_circulation_nor_homology_invariant() {
    let surface = grid(3, 3, true);
    let (unit, lone) = (Weights::unit(&surface), surface.edges().map(|edge| i64::from(edge.index() == 0)).collect());
    let error = homologous_circulation(&surface, &unit, &lone, Holes::Open, &Options::default()).unwrap_err();
    assert!(error.to_string().contains("vertex 0 sends out more"));
    let error = max_value_circulation(&surface, &unit, &lone, &Options::default()).unwrap_err();
    assert!(error.to_string().contains("not homology-invariant"));
}
