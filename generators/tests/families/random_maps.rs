//! `uniform-map` and `hyperbolic`.

use std::collections::{BTreeMap, BTreeSet};

use cotree_algorithms::{Dart, Surface, cycles};

use super::{face_sizes, is_simple, least_vertices, make, topology, weights};

/// A name for the map rooted at `root`, which is the same just for isomorphic ones.
fn code(surface: &Surface, root: Dart) -> Vec<usize> {
    let (mut order, mut number, mut code) = (vec![root], surface.dart_map(None), Vec::new());
    number[root] = Some(0);
    for done in 0..surface.dart_count() {
        for dart in [order[done].rev(), surface.next(order[done])] {
            code.push(*number[dart].get_or_insert_with(|| {
                order.push(dart);
                order.len() - 1
            }));
        }
    }
    code
}

/// Each triangulation that `samples` seeds give, with its number of distinct rootings and how often it came.
fn census(line: &str, samples: u64) -> Vec<(usize, usize)> {
    let (mut classes, mut class_of) = (Vec::new(), BTreeMap::new());
    for seed in 0..samples {
        let surface = make(line, seed).surface;
        let own = code(&surface, Dart::new(0));
        if !class_of.contains_key(&own) {
            assert!(is_simple(&surface) && face_sizes(&surface)[0] == 3 && topology(&surface) == (0, true, 0));
            let rootings: BTreeSet<_> = surface.darts().map(|root| code(&surface, root)).collect();
            classes.push((rootings.len(), 0));
            class_of.extend(rootings.into_iter().map(|rooted| (rooted, classes.len() - 1)));
        }
        classes[class_of[&own]].1 += 1;
    }
    classes
}

#[test]
fn planar_maps_are_uniform_among_rooted_triangulations() {
    // Tutte (1962): 2 (4n − 3)! / (n! (3n − 1)!) rooted simple triangulations have n + 2 vertices.
    for (vertices, rooted) in [(4, 1), (5, 3), (6, 13), (7, 68), (8, 399), (9, 2530)] {
        let samples = 6 * rooted.max(300);
        let classes = census(&format!("uniform-map vertices={vertices}"), samples as u64);
        assert_eq!(classes.iter().map(|(rootings, _)| rootings).sum::<usize>(), rooted, "every one comes up");
        let deviation = |&(rootings, seen): &(usize, usize)| {
            let expected = (samples * rootings) as f64 / rooted as f64;
            (seen as f64 - expected).powi(2) / expected
        };
        let (statistic, freedom) = (classes.iter().map(deviation).sum::<f64>(), classes.len() as f64 - 1.0);
        // The 99.9% point of the chi-squared distribution, by Wilson and Hilferty's formula.
        let spread = 2.0 / (9.0 * freedom.max(1.0));
        assert!(statistic <= freedom * (1.0 - spread + 3.09 * spread.sqrt()).powi(3), "{vertices}: {statistic}");
    }
}

#[test]
fn uniform_maps_are_simple_triangulations_of_their_genus() {
    for genus in (1..12).chain([100]) {
        let least = least_vertices(&format!("uniform-map genus={genus}"));
        for (vertices, seed) in [least, least + 1, 5 * least].into_iter().flat_map(|n| (0..8).map(move |s| (n, s))) {
            let surface = make(&format!("uniform-map genus={genus} vertices={vertices}"), seed).surface;
            assert_eq!((topology(&surface), surface.vertex_count()), ((genus, true, 0), vertices));
            assert!(is_simple(&surface) && face_sizes(&surface)[0] == 3);
        }
    }
    // In the limit 27/128 of the vertices have degree 3.
    for genus in [0, 8] {
        let surface = make(&format!("uniform-map genus={genus} vertices=30000"), 1).surface;
        let cubic = surface.vertices().filter(|&vertex| surface.leaving(vertex).len() == 3).count();
        assert!(is_simple(&surface) && (cubic as f64 / 30_000.0 - 27.0 / 128.0).abs() < 0.007, "{cubic}");
    }
}

#[test]
fn hyperbolic_tilings_are_regular_and_near_their_size() {
    let tilings = (3..=12).flat_map(|polygon| (3..=12).map(move |valence| (polygon, valence)));
    for (polygon, valence) in tilings.filter(|(polygon, valence)| (polygon - 2) * (valence - 2) > 4) {
        let line = format!("hyperbolic polygon={polygon} valence={valence}");
        let least = least_vertices(&line);
        for vertices in [least, 16 * least + 5].into_iter().filter(|&vertices| vertices < 8000) {
            let surface = make(&format!("{line} vertices={vertices}"), vertices as u64).surface;
            assert!(surface.is_connected() && surface.is_orientable() && surface.genus() > 1, "{line}");
            assert!(face_sizes(&surface).iter().all(|&size| size == polygon), "{line}");
            assert!(surface.vertices().all(|vertex| surface.leaving(vertex).len() == valence), "{line}");
            let slack = if vertices == least { least } else { vertices / 16 };
            assert!(surface.vertex_count().abs_diff(vertices) <= slack, "{line}: {}", surface.vertex_count());
        }
    }
}

#[test]
fn the_smallest_tiling_is_the_klein_quartic_and_larger_ones_have_longer_cycles() {
    let klein = make("hyperbolic vertices=24", 0).surface;
    assert_eq!((klein.vertex_count(), klein.genus()), (24, 3));
    assert!(klein.darts().all(|root| code(&klein, root) == code(&klein, Dart::new(0))));
    let systole = |vertices: usize| {
        let instance = make(&format!("hyperbolic vertices={vertices}"), 1);
        assert_eq!(instance.surface.genus(), 1 + instance.surface.vertex_count() / 12);
        let options = cycles::Options::new(cycles::Algorithm::Pruned);
        cycles::shortest_non_contractible(&instance.surface, weights(&instance), &options)
            .unwrap()
            .cycle
            .unwrap()
            .length
    };
    assert!(systole(24) < systole(3000));
}
