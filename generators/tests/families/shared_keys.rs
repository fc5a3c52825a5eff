//! `holes` and `shuffle`.

use std::collections::BTreeSet;

use cotree_algorithms::{Dart, Vertex};
use cotree_generators::Instance;
use cotree_generators::families::FAMILIES;

use super::{face_sizes, make, topology, weights};

fn lines() -> impl Iterator<Item = &'static str> {
    let twisted = ["grid topology=klein", "grid topology=cylinder", "surface orientable=false corners=31"];
    FAMILIES.iter().map(|family| family.name).chain(twisted)
}

#[test]
fn holes_are_added_apart_and_change_nothing_else() {
    for line in lines() {
        let [plain, holed] = [0, 5].map(|holes| make(&format!("{line} vertices=600 holes={holes}"), 1));
        let ((genus, orientable, before), surface) = (topology(&plain.surface), &holed.surface);
        assert_eq!(topology(surface), (genus, orientable, before + 5), "{line}");
        assert!(surface.darts().all(|dart| surface.next(dart) == plain.surface.next(dart)), "{line}");
        assert_eq!((&plain.weights, plain.terminals), (&holed.weights, holed.terminals), "{line}");
        let rim = |hole| surface.boundary(hole).map(|dart| surface.tail(dart)).collect::<BTreeSet<_>>();
        let corners: Vec<Vertex> = surface.holes().flat_map(rim).collect();
        // In these, nearly all faces meet at a hub.
        let has_hubs = ["sorting", "many-pivots", "tie-trap"].contains(&line);
        assert_eq!(BTreeSet::from_iter(&corners).len() < corners.len(), has_hubs, "{line}");
    }
    assert_eq!(make("torus vertices=10 holes=19", 0).surface.hole_count(), 19);
}

/// All that is known of each dart and of its neighbour in the rotation, without ids.
fn portrait(instance: &Instance) -> Vec<String> {
    let surface = &instance.surface;
    let of_vertex = |vertex: Vertex| {
        let point = instance.coordinates.as_ref().map(|coordinates| coordinates.points[vertex]);
        let roles = instance.pairs.iter().chain(&instance.terminals).map(|&(a, b)| (a == vertex, b == vertex));
        (point, instance.demands.as_ref().unwrap().values[vertex], Vec::from_iter(roles))
    };
    let of_dart = |dart: Dart| {
        let flow = instance.circulation.as_ref().map(|flow| flow.values[dart.edge()]);
        let amounts = [dart, dart.rev(), surface.next(dart)].map(|dart| weights(instance).get(dart));
        let capacity = instance.capacities.as_ref().unwrap().values[dart];
        let marks = (surface.is_twisted(dart.edge()), surface.is_hole(surface.left(dart)));
        let flow = flow.map(|flow| if dart.is_forward() { flow } else { -flow });
        format!("{:?}", (of_vertex(surface.tail(dart)), amounts, capacity, flow, marks))
    };
    let mut all: Vec<String> = surface.darts().map(of_dart).collect();
    all.sort_unstable();
    all
}

#[test]
fn shuffling_changes_only_the_ids() {
    for line in lines() {
        let line =
            format!("{line} vertices=300 holes=2 weights=asymmetric pairs=2 demands=3 circulation={}", line != "roads");
        let [plain, mixed] = [false, true].map(|shuffle| make(&format!("{line} shuffle={shuffle}"), 2));
        assert!(portrait(&plain) == portrait(&mixed), "{line}");
        let surface = &mixed.surface;
        assert_eq!((topology(&plain.surface), face_sizes(&plain.surface)), (topology(surface), face_sizes(surface)));
        let gaps: usize =
            surface.darts().map(|dart| surface.tail(dart).index().abs_diff(surface.head(dart).index())).sum();
        assert!(gaps / surface.dart_count() > surface.vertex_count() / 5, "{line}");
    }
}
