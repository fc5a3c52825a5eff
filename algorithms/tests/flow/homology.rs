//! The ellipsoid method against parametric search.

use cotree_algorithms::flow::{Algorithm, Cuts, MaxFlow, Options, Parallel};
use cotree_algorithms::{Vertex, Weights};

use crate::common::{Shape, grid, random_surface, random_weights, rng};
use crate::maximum::Case;
use crate::{ORACLES, options};

const TOPOLOGIES: [(usize, usize); 7] = [(0, 0), (1, 0), (0, 1), (1, 0), (0, 2), (1, 0), (2, 0)];

fn ellipsoid(cuts: Cuts) -> Options {
    options(Algorithm::Ellipsoid).with_cuts(cuts)
}

fn parametric(cuts: Cuts, parallel: Parallel) -> Options {
    options(Algorithm::Parametric).with_cuts(cuts).with_parallel(parallel)
}

#[test]
fn the_ellipsoid_method_rounds_to_the_optimum() {
    for seed in 0..210 {
        let (handles, cross_caps) = TOPOLOGIES[seed as usize % 7];
        let cuts = if seed % 3 == 0 { Cuts::Forget } else { Cuts::Keep };
        let oracle = ORACLES[if seed % 20 == 1 { 2 } else { seed as usize % 2 }];
        Case::new(seed, 10, handles, cross_caps).agrees_with_baseline(&ellipsoid(cuts).with_oracle(oracle));
    }
}

#[test]
fn parametric_search_is_exact_with_either_parallel_algorithm() {
    for seed in 0..1400 {
        let (handles, cross_caps) = TOPOLOGIES[seed as usize % 7];
        let cuts = if seed % 5 == 0 && handles < 2 { Cuts::Forget } else { Cuts::Keep };
        let chosen = parametric(cuts, [Parallel::BellmanFord, Parallel::Cohen][seed as usize % 2]);
        let case = Case::new(seed, if handles == 0 && cross_caps < 2 { 60 } else { 12 }, handles, cross_caps);
        case.agrees_with_baseline(&chosen.with_oracle(ORACLES[seed as usize % 3]).with_seed(seed));
    }
}

/// The oracle's first phase then has no fractional bits, or fewer than none.
#[test]
fn capacities_near_the_limit_are_exact() {
    for seed in 0..90 {
        let mut case = Case::funnel(seed, 3, true, 1 << 30);
        let factor = (1 << (54 + seed % 6)) / case.capacities.iter().flatten().sum::<i64>();
        case.capacities = case.capacities.iter().zip(0..).map(|(old, odd)| Some(old? * factor + odd)).collect();
        let variants = [ellipsoid(Cuts::Keep), options(Algorithm::Parametric), parametric(Cuts::Keep, Parallel::Cohen)];
        case.agrees_with_baseline(&variants[seed as usize / 6 % 3].clone().with_oracle(ORACLES[seed as usize / 30]));
    }
}

#[test]
fn kept_cuts_spare_most_oracle_calls_and_defaults_are_as_named() {
    let case = Case::funnel(4, 5, true, 100);
    let work = |chosen: Options| case.agrees_with_baseline(&chosen).work;
    let [forgetful, keeping] = [Cuts::Forget, Cuts::Keep].map(ellipsoid).map(work);
    assert_eq!((forgetful.oracle_calls, forgetful.constraints), (forgetful.ellipsoids + 1, 0));
    assert!(3 * keeping.oracle_calls < keeping.ellipsoids && keeping.constraints > 0, "{keeping:?}");
    assert_eq!(work(options(Algorithm::Ellipsoid)), forgetful);

    let [forgetful, keeping] = [Cuts::Forget, Cuts::Keep].map(|cuts| work(parametric(cuts, Parallel::BellmanFord)));
    assert!(10 * keeping.oracle_calls < forgetful.oracle_calls, "{keeping:?}");
    assert_eq!(forgetful.recursions + 2, forgetful.simulations + forgetful.oracle_calls, "every hyperplane is solved");
    assert_eq!(work(options(Algorithm::Parametric)), keeping);
}

/// On a ladder between its ends' faces, shortest paths in the dual have as many edges as it has rungs.
#[test]
fn cohen_has_polylogarithmic_depth_where_bellman_ford_has_linear() {
    let per_run = |parallel, length: usize| {
        let surface = grid(length, 4, false);
        let is_rung = |dart| surface.tail(dart).index().abs_diff(surface.head(dart).index()) > 1;
        let is_rim = |dart| [0, 3].contains(&(surface.tail(dart).index() / length)) && !is_rung(dart);
        let capacities = Weights::from_fn(&surface, |dart| Some(if is_rim(dart) { 1 << 20 } else { 1 }));
        let case = Case::of(surface, capacities, Vertex::new(0), Vertex::new(3 * length));
        let work = case.agrees_with_baseline(&parametric(Cuts::Forget, parallel)).work;
        assert_eq!(work.simulations, 1);
        work.batches
    };
    let [cohen, bellman_ford] = [Parallel::Cohen, Parallel::BellmanFord].map(|it| [250, 2000].map(|n| per_run(it, n)));
    assert!(cohen[1] < 2 * cohen[0] && bellman_ford[1] > 6 * bellman_ford[0], "{cohen:?}, {bellman_ford:?}");
    assert!(4 * cohen[1] < bellman_ford[1], "{cohen:?}, {bellman_ford:?}");
}

#[test]
fn oracle_calls_grow_with_log_c_for_the_ellipsoid_only() {
    let calls =
        |algorithm, most| Case::funnel(1, 6, true, most).agrees_with_baseline(&options(algorithm)).work.oracle_calls;
    let [small, large] = [1 << 10, 1 << 40];
    assert!((2..5).contains(&(calls(Algorithm::Ellipsoid, large) / calls(Algorithm::Ellipsoid, small))));
    for algorithm in [Algorithm::Parametric, Algorithm::CuttingPlane] {
        assert!(calls(algorithm, large) <= 2 * calls(algorithm, small), "{algorithm:?}");
    }
}

#[test]
fn the_bounds_close_in_on_the_value() {
    for algorithm in [Algorithm::Ellipsoid, Algorithm::Parametric, Algorithm::CuttingPlane] {
        let MaxFlow { value, work, .. } = Case::funnel(2, 8, true, 100).agrees_with_baseline(&options(algorithm));
        assert!(work.lower_bounds.is_sorted() && work.upper_bounds.iter().rev().is_sorted(), "{algorithm:?}");
        for bounds in [work.lower_bounds, work.upper_bounds] {
            assert!((bounds.last().unwrap() - value as f64).abs() < 0.01, "{algorithm:?}");
        }
        assert_eq!(work.recursions > 0 && work.comparisons > 0, algorithm == Algorithm::Parametric);
    }
}

#[test]
fn what_is_out_of_reach_is_refused_with_an_alternative() {
    let on = |vertices, handles| {
        let surface = random_surface(&mut rng(0), Shape { vertices, chords: vertices, handles, ..Shape::default() });
        let capacities = random_weights(&mut rng(0), &surface, 1, 1000, false);
        Case::of(surface, capacities, Vertex::new(0), Vertex::new(1))
    };
    let refusal = |case: &Case, chosen: Options| case.attempt(&chosen).unwrap_err().to_string();
    let large = Case::funnel(0, 300, true, 1000);
    assert!(refusal(&large, parametric(Cuts::Forget, Parallel::BellmanFord)).contains("keep"));
    assert!(refusal(&large, ellipsoid(Cuts::Forget).with_oracle(ORACLES[2])).contains("dijkstra-rounds"));
    for algorithm in [Algorithm::Ellipsoid, Algorithm::Parametric] {
        assert!(refusal(&on(50, 40), options(algorithm)).contains("use cutting-plane"));
        assert!(refusal(&on(50, 200), options(algorithm)).contains("use auto"));
    }
}
