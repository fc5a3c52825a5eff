//! Each perturbation makes paths and pivots unique.

use cotree_algorithms::check;
use cotree_algorithms::paths::dijkstra;
use dashu_int::UBig;

use super::*;

#[test]
fn under_a_perturbation_the_rule_changes_no_pivot() {
    for case in (0..500).map(|seed| Case::new(seed, 14, seed as usize / 4 % 4)) {
        for perturbation in PERTURBATIONS {
            let pivots = RULES.map(|rule| case.trace(&options(Engine::Scan, perturbation, rule)).unwrap().pivots);
            assert!(pivots.iter().all(|other| *other == pivots[0]), "seed {} {perturbation:?}", case.seed);
        }
    }
}

#[test]
fn under_a_perturbation_a_sweep_passes_through_the_trees_that_dijkstra_finds() {
    for mut case in (0..800).map(|seed| Case::new(seed, 14, seed as usize / 4 % 4)) {
        case.face = case.surface.largest_face().unwrap();
        for perturbation in PERTURBATIONS {
            let options = options(Engine::LinkCut, perturbation, PivotRule::Leafmost);
            for (swept, &source) in case.trace(&options).unwrap().trees.iter().zip(&case.corners()) {
                let tree = dijkstra(&case.surface, &case.weights, source, perturbation, options.seed).unwrap();
                check::shortest_path_tree(&case.surface, &case.weights, &tree).unwrap();
                let mut reached = case.surface.vertices().filter(|&vertex| tree.distance(vertex).is_some());
                assert!(
                    reached.all(|vertex| tree.parent(vertex) == swept[vertex]),
                    "seed {} {perturbation:?}",
                    case.seed
                );
            }
        }
    }
}

#[test]
fn lexicographic_paths_are_strictly_shortest_under_explicit_big_weights() {
    for case in (0..800).map(|seed| Case::new(seed, 14, seed as usize / 4 % 4)) {
        let (surface, darts) = (&case.surface, case.surface.dart_count());
        let weight = |dart: Dart| {
            case.weights
                .get(dart)
                .map(|length| (UBig::from(length as u64) << darts) + (UBig::ONE << (darts - 1 - dart.index())))
        };
        let tree = dijkstra(surface, &case.weights, Vertex::new(0), Perturbation::Lexicographic, 0).unwrap();
        let distance =
            |vertex| tree.path(surface, vertex).map(|path| path.into_iter().filter_map(weight).sum::<UBig>());
        for dart in surface.darts().filter(|&dart| tree.parent(surface.head(dart)) != Some(dart)) {
            if let Some((from, length)) = distance(surface.tail(dart)).zip(weight(dart)) {
                assert!(from + length > distance(surface.head(dart)).unwrap(), "seed {}", case.seed);
            }
        }
    }
}

#[test]
fn holiest_paths_hug_the_right() {
    // From corner to corner of a grid: east first, then north. The way back is not the reverse.
    let (grid, far) = (common::grid(4, 4, false), Vertex::new(15));
    let stops = |from, to| -> Vec<usize> {
        let tree = dijkstra(&grid, &Weights::unit(&grid), from, Perturbation::Holiest, 0).unwrap();
        tree.path(&grid, to).unwrap().iter().map(|&dart| grid.head(dart).index()).collect()
    };
    assert_eq!(stops(Vertex::new(0), far), [1, 2, 3, 7, 11, 15]);
    assert_eq!(stops(far, Vertex::new(0)), [14, 13, 12, 8, 4, 0]);
}

#[test]
fn negative_and_enormous_lengths_are_refused() {
    let grid = common::grid(2, 2, false);
    let message = |length| {
        let weights = Weights::from_fn(&grid, |dart| Some(if dart.index() == 1 { length } else { 1 }));
        dijkstra(&grid, &weights, Vertex::new(0), Perturbation::None, 0).unwrap_err().to_string()
    };
    assert_eq!(message(-1), "the arc from 1 to 0 has a negative length");
    assert!(message(i64::MAX).contains("could overflow"));
}
