//! Topology and geometry of the families.

use super::{face_sizes, is_simple, make, topology};

#[test]
fn grids_have_their_topology_and_unit_spacing() {
    let kinds =
        [("plane", (0, true, 0)), ("cylinder", (0, true, 2)), ("torus", (1, true, 0)), ("klein", (2, false, 0))];
    for (name, expected) in kinds {
        for (diagonals, vertices) in ["false", "true", "random"].into_iter().flat_map(|d| (4..60).map(move |n| (d, n)))
        {
            let line = format!("grid topology={name} diagonals={diagonals} vertices={vertices}");
            let instance = make(&line, 3);
            let (surface, coordinates) = (&instance.surface, instance.coordinates.unwrap());
            assert_eq!(topology(surface), expected, "{line}");
            assert!(2 * surface.vertex_count().abs_diff(vertices) <= vertices.isqrt() + 1, "{line}");
            for dart in surface.darts() {
                let [x, y, _] = coordinates.offset(surface.tail(dart), surface.head(dart));
                assert!(x.abs() <= 1.0 && y.abs() <= 1.0, "{line}");
            }
        }
    }
}

#[test]
fn tori_of_any_size_are_triangulated() {
    for (model, vertices) in ["delaunay", "flips"].into_iter().flat_map(|model| (4..200).map(move |n| (model, n))) {
        let surface = make(&format!("torus model={model} vertices={vertices}"), vertices as u64).surface;
        assert_eq!((topology(&surface), surface.vertex_count()), ((1, true, 0), vertices));
        assert_eq!(face_sizes(&surface), vec![3; 2 * vertices]);
        assert!(vertices < 100 || is_simple(&surface));
    }
}

#[test]
fn no_point_lies_in_a_circumcircle_of_the_delaunay_torus() {
    for seed in 0..5 {
        let instance = make("torus vertices=300", seed);
        let (surface, coordinates) = (&instance.surface, instance.coordinates.unwrap());
        for face in surface.faces() {
            let corners: Vec<_> = surface.boundary(face).map(|dart| surface.tail(dart)).collect();
            let ([ax, ay, _], [bx, by, _]) = [1, 2].map(|i| coordinates.offset(corners[0], corners[i])).into();
            let (a, b, area) = (ax * ax + ay * ay, bx * bx + by * by, 2.0 * (ax * by - ay * bx));
            assert!(area > 0.0, "faces run counterclockwise");
            let (x, y) = ((by * a - ay * b) / area, (ax * b - bx * a) / area);
            for [px, py, _] in surface.vertices().map(|vertex| coordinates.offset(corners[0], vertex)) {
                assert!((px - x).hypot(py - y) > x.hypot(y) - 1e-9);
            }
        }
    }
}
