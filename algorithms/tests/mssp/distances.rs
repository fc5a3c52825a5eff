//! Distances, on every kind of surface, against Floyd and Warshall's.

use common::Shape;
use cotree_algorithms::PivotCounter;
use cotree_algorithms::mssp::{Oracle, boundary_distances, distances, distances_across, distances_along};

use super::*;

const ENGINES: [Engine; 7] =
    [Engine::Auto, Engine::Dijkstra, Engine::Scan, Engine::Walk, Engine::LinkCut, Engine::Linear, Engine::Divide];

/// Planar, orientable, non-orientable and disconnected instances, with holes.
fn cases(count: u64) -> impl Iterator<Item = Case> {
    (0..count).map(|seed| {
        let rng = &mut common::rng(seed);
        let (handles, cross_caps) = [(0, 0), (0, 0), (1, 0), (3, 0), (0, 1), (1, 2)][seed as usize % 6];
        let shape =
            Shape { vertices: rng.random_range(1..16), chords: rng.random_range(1..30), handles, cross_caps, holes: 1 };
        let mut surface = common::random_surface(rng, shape);
        if seed % 5 == 0 {
            surface = surface.subgraph(|_| true, |edge| edge.index() % 3 == 0).surface;
        }
        let mut weights = common::awkward_weights(rng, &surface);
        if seed % 7 == 0 {
            weights = common::with_one_way_edges(rng, &weights);
        }
        let any = Face::new(rng.random_range(0..surface.face_count()));
        Case { seed, face: if rng.random() { any } else { surface.largest_face().unwrap() }, surface, weights }
    })
}

/// Checks the engines that accept `case`, and that only the specialised ones refuse.
fn check(case: &Case, queries: &[(usize, Vertex)], run: impl Fn(&Options) -> Result<Vec<Option<i64>>, Error>) {
    let (table, corners) = (common::all_distances(&case.surface, &case.weights), case.corners());
    let expected: Vec<_> =
        queries.iter().map(|&(corner, target)| table[corners[corner].index()][target.index()]).collect();
    for engine in ENGINES {
        match run(&Options::new(engine)) {
            Ok(values) => assert_eq!(values, expected, "seed {} {engine:?}", case.seed),
            Err(error) => assert!(
                error.is_unsupported()
                    && (engine == Engine::Linear || engine == Engine::Divide && case.surface.genus() > 0),
                "seed {} {engine:?}: {error}",
                case.seed
            ),
        }
    }
}

#[test]
fn every_engine_finds_every_distance() {
    for case in cases(1200) {
        let queries: Vec<_> =
            case.surface.vertices().flat_map(|v| (0..case.corners().len()).map(move |i| (i, v))).collect();
        check(&case, &queries, |options| {
            Ok(distances(&case.surface, &case.weights, case.face, &queries, options, &mut ())?.values)
        });
    }
}

#[test]
fn boundary_distances_and_those_across_the_face_are_right() {
    for case in cases(600) {
        let (corners, Case { surface, weights, face, .. }) = (case.corners(), &case);
        let k = corners.len();
        let all: Vec<_> = (0..k * k).map(|entry| (entry / k, corners[entry % k])).collect();
        check(&case, &all, |options| Ok(boundary_distances(surface, weights, *face, options, &mut ())?.values));
        let across: Vec<_> = (0..k).map(|i| (i, corners[(i + k / 2) % k])).collect();
        check(&case, &across, |options| Ok(distances_across(surface, weights, *face, options, &mut ())?.values));
    }
}

#[test]
fn distances_along_a_monotone_correspondence_are_right() {
    for case in cases(600) {
        let (rng, Case { surface, weights, face, .. }) = (&mut common::rng(case.seed), &case);
        let mut stops = vec![surface.tail(Dart::new(rng.random_range(0..surface.dart_count())))];
        let mut walk = Vec::new();
        for position in 0..20 {
            let darts = surface.leaving(stops[position]);
            walk.push(darts[rng.random_range(0..darts.len())]);
            stops.push(surface.head(walk[position]));
        }
        let [corners, positions] = [case.corners().len(), stops.len()].map(|limit| {
            let mut numbers: Vec<usize> = (0..15).map(|_| rng.random_range(0..limit)).collect();
            numbers.sort_unstable();
            numbers
        });
        let pairs: Vec<_> = corners.into_iter().zip(positions).collect();
        let queries: Vec<_> = pairs.iter().map(|&(corner, position)| (corner, stops[position])).collect();
        check(&case, &queries, |options| {
            Ok(distances_along(surface, weights, *face, (stops[0], &walk), &pairs, options, &mut ())?.values)
        });
    }
}

#[test]
fn the_oracle_gives_every_distance_with_its_path() {
    for case in cases(1200) {
        let (table, Case { surface, weights, face, seed }) =
            (common::all_distances(&case.surface, &case.weights), &case);
        let oracle = Oracle::new(surface, weights, *face, &Options::default(), &mut ()).unwrap();
        for (corner, source) in case.corners().into_iter().enumerate() {
            for target in surface.vertices() {
                assert_eq!(oracle.distance(corner, target), table[source.index()][target.index()], "seed {seed}");
                let Some(path) = oracle.path(corner, target) else { continue };
                let end =
                    path.iter().try_fold(source, |at, &dart| (surface.tail(dart) == at).then(|| surface.head(dart)));
                assert_eq!(end, Some(target), "seed {seed}");
                assert_eq!(
                    path.iter().map(|&dart| weights.get(dart)).sum::<Option<i64>>(),
                    oracle.distance(corner, target)
                );
            }
        }
    }
}

#[test]
fn lengths_at_the_limit_overflow_nothing() {
    for mut case in cases(120) {
        let scale = Weights::MAX_TOTAL / 2 / case.weights.check_lengths(&case.surface).unwrap().total.max(1);
        case.weights = case.weights.iter().map(|weight| weight.map(|weight| weight * scale)).collect();
        let run = |options: &Options| {
            distances_across(&case.surface, &case.weights, case.face, options, &mut ()).unwrap().values
        };
        let expected = run(&Options::new(Engine::Dijkstra));
        assert!(variants(Engine::LinkCut).all(|options| run(&options) == expected), "seed {}", case.seed);
    }
}

#[test]
fn divide_builds_a_linear_number_of_arcs_on_each_level() {
    let [small, large] = [16, 128].map(|side| {
        let grid = common::grid(side, side, false);
        let (mut counter, face) = (PivotCounter::new(&grid), grid.largest_face().unwrap());
        let weights = common::random_weights(&mut common::rng(0), &grid, 1, 9, false);
        let [divided, swept] = [Engine::Divide, Engine::Linear].map(Options::new);
        let values = distances_across(&grid, &weights, face, &divided, &mut counter).unwrap().values;
        assert_eq!(values, distances_across(&grid, &weights, face, &swept, &mut ()).unwrap().values);
        counter.steps as f64 / grid.dart_count() as f64 / (4.0 * side as f64).log2()
    });
    assert!(large < 1.25 * small, "{small} arcs for each dart and level, then {large}");
}
