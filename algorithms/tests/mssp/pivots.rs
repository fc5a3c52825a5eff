//! The engines against each other, and their counters against the papers' bounds.

use cotree_algorithms::PivotCounter;
use cotree_algorithms::mssp::MovingRoot;

use super::*;

#[test]
fn every_tree_of_a_scan_is_a_shortest_path_tree() {
    for case in (0..600).map(|seed| Case::new(seed, 12, seed as usize / 4 % 4)) {
        let (distances, corners) = (common::all_distances(&case.surface, &case.weights), case.corners());
        for options in variants(Engine::Scan) {
            for (tree, source) in case.trace(&options).unwrap().trees.iter().zip(corners.iter().cycle()) {
                for vertex in case.surface.vertices() {
                    let path = path_back(&case.surface, tree, vertex);
                    assert_eq!(path.last().map_or(vertex, |&dart| case.surface.tail(dart)), *source);
                    let length: Option<i64> = path.iter().map(|&dart| case.weights.get(dart)).sum();
                    assert_eq!(length, distances[source.index()][vertex.index()], "seed {} {options:?}", case.seed);
                }
            }
        }
    }
}

fn assert_groves_match_scan(case: &Case) {
    for mut options in variants(Engine::Scan) {
        let expected = case.trace(&options).unwrap().pivots;
        for engine in [Engine::Walk, Engine::LinkCut] {
            options.engine = engine;
            assert_eq!(case.trace(&options).unwrap().pivots, expected, "seed {} {options:?}", case.seed);
        }
    }
}

#[test]
fn scan_walk_and_link_cut_make_the_same_pivots_on_genus_0_to_8() {
    (0..1080).for_each(|seed| assert_groves_match_scan(&Case::new(seed, 14, seed as usize / 4 % 9)));
    (0..48).for_each(|seed| assert_groves_match_scan(&Case::new(seed, 90, seed as usize / 4 % 3)));
}

#[test]
fn scan_walk_and_link_cut_make_the_same_pivots_above_genus_50() {
    (0..3).for_each(|seed| assert_groves_match_scan(&Case::new(seed, 30, 51 + seed as usize)));
}

/// A torus or planar grid with a slit along half a row, where cut paths are long.
fn slit_grid(seed: u64, side: usize, torus: bool, most: i64) -> Case {
    let grid = common::grid(side, side, torus);
    let east = |x: usize| Vertex::new(side * (side / 2) + x);
    let row: Vec<Dart> =
        (1..side - 2).map(|x| *grid.leaving(east(x)).iter().find(|&&d| grid.head(d) == east(x + 1)).unwrap()).collect();
    let surface = grid.cut_along(&row).unwrap().surface;
    let weights = common::random_weights(&mut common::rng(seed), &surface, 1, most, seed.is_multiple_of(2));
    let face = surface.holes().next().unwrap();
    Case { seed, face, surface, weights }
}

#[test]
fn the_engines_agree_on_grids() {
    for seed in 0..16 {
        let case = slit_grid(seed, 6 + seed as usize / 2, seed % 4 != 0, 1 + seed as i64 % 3);
        assert_groves_match_scan(&case);
        let [scan, linear] =
            [Engine::Scan, Engine::Linear].map(|engine| case.trace(&Options::new(engine)).unwrap().pivots);
        assert_eq!(linear, scan, "seed {seed}");
    }
}

#[test]
fn linear_and_scan_make_the_same_pivots() {
    let mut accepted = [0; 2];
    for seed in 0..5000 {
        let genus = [0, 0, 1, 1, 2, 3, 5, 8][seed as usize / 4 % 8];
        let mut case = Case::new(seed, if seed % 10 == 0 { 60 } else { 14 }, genus);
        if seed % 4 == 3 {
            // Zero lengths that form no cycle.
            let downhill = |dart| case.surface.head(dart) < case.surface.tail(dart);
            case.weights =
                Weights::from_fn(&case.surface, |dart| Some(i64::from(!downhill(dart) || dart.index() % 3 == 0)));
        }
        for perturbation in [Perturbation::None, Perturbation::Holiest] {
            match case.trace(&options(Engine::Linear, perturbation, PivotRule::Leafmost)) {
                Ok(linear) => {
                    let scan = case.trace(&options(Engine::Scan, perturbation, PivotRule::Leafmost)).unwrap();
                    assert_eq!(linear.pivots, scan.pivots, "seed {seed} {perturbation:?}");
                    accepted[genus.min(1)] += 1;
                }
                Err(error) => assert!(error.is_unsupported() && (genus > 0 || perturbation != Perturbation::None)),
            }
        }
    }
    assert!(accepted.iter().all(|&count| count > 1000), "{accepted:?}");
}

#[test]
fn the_root_moves_along_any_edge() {
    for case in (0..400).map(|seed| Case::new(seed, 16, seed as usize / 4 % 5)) {
        let (surface, rng) = (&case.surface, &mut common::rng(case.seed));
        let distances = common::all_distances(surface, &case.weights);
        for options in variants(Engine::Scan) {
            let mut trees = [Engine::LinkCut, Engine::Walk, Engine::Scan].map(|engine| {
                let options = super::options(engine, options.perturbation, options.pivot_rule);
                MovingRoot::new(surface, &case.weights, Vertex::new(0), &options).unwrap()
            });
            // Away from the sink, the blue boundary walk and the drainage give different orders.
            let agreeing = if options.perturbation == Perturbation::None && options.pivot_rule != PivotRule::Arbitrary {
                2
            } else {
                3
            };
            for _ in 0..12 {
                let darts = surface.leaving(trees[0].root());
                let dart = darts[rng.random_range(0..darts.len())];
                let parents = trees.each_mut().map(|tree| {
                    tree.move_along(dart, &mut ()).unwrap();
                    surface.vertices().map(|vertex| tree.parent(vertex)).collect::<VertexMap<_>>()
                });
                assert!(parents[..agreeing].iter().all(|tree| *tree == parents[0]), "seed {} {options:?}", case.seed);
                for vertex in surface.vertices() {
                    let length: Option<i64> =
                        path_back(surface, &parents[0], vertex).iter().map(|&dart| case.weights.get(dart)).sum();
                    assert_eq!(length, distances[surface.head(dart).index()][vertex.index()]);
                }
            }
        }
    }
}

fn count(case: &Case, options: &Options) -> PivotCounter {
    let mut counter = PivotCounter::new(&case.surface);
    sweep(&case.surface, &case.weights, case.face, options, &mut counter).unwrap();
    counter
}

#[test]
fn each_dart_enters_a_planar_tree_at_most_once_under_the_leafmost_rule() {
    for case in (0..3000).map(|seed| Case::new(seed, 25, 0)) {
        assert!(count(&case, &Options::new(Engine::Walk)).max_dart_entries() <= 1, "seed {}", case.seed);
    }
}

#[test]
fn each_dart_enters_o_of_g_times_under_a_perturbation() {
    for seed in 0..900 {
        let genus = seed as usize / 4 % 9;
        let case = Case::new(seed, 25, genus);
        for perturbation in PERTURBATIONS {
            let entries = count(&case, &options(Engine::LinkCut, perturbation, PivotRule::Leafmost)).max_dart_entries();
            // Non-crossing, non-homotopic paths between two points number at most 6g (CCE Lemma 4.3).
            assert!(entries <= (6 * genus as u64).max(1), "seed {seed} {perturbation:?}");
        }
    }
}

#[test]
fn linear_takes_the_same_steps_for_each_vertex_as_the_grid_grows() {
    for torus in [false, true] {
        let [small, large] = [40, 320].map(|side| {
            count(&slit_grid(0, side, torus, 1), &Options::new(Engine::Linear)).steps as f64 / (side * side) as f64
        });
        assert!(large < 1.25 * small, "{small} steps for each vertex, then {large}");
    }
}

#[test]
fn linear_refuses_what_it_cannot_do_and_auto_does_not() {
    let torus = common::grid(4, 4, true);
    let cases = [
        (Weights::from_fn(&torus, |_| Some(0)), "positive length"),
        (Weights::from_fn(&torus, |dart| dart.is_forward().then_some(1)), "both directions"),
        (Weights::from_fn(&torus, |_| Some(1 << 40)), "total length"),
    ];
    for (weights, reason) in cases {
        let run = |engine| sweep(&torus, &weights, Face::new(0), &Options::new(engine), &mut ());
        let message = run(Engine::Linear).unwrap_err().to_string();
        assert!(message.contains(reason) && message.contains("use `link-cut`"), "{message}");
        assert_ne!(run(Engine::Auto).unwrap(), Engine::Linear);
    }
}
