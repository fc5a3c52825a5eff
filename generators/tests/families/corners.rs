//! The long face.

use super::{face_sizes, make, topology};

const SHAPES: &[&str] = &[
    "grid",
    "grid diagonals=random",
    "grid topology=cylinder",
    "grid topology=torus",
    "grid topology=klein",
    "torus",
    "torus model=flips",
];

#[test]
fn the_face_with_most_corners_has_as_many_as_asked() {
    for shape in SHAPES {
        let plain = topology(&make(&format!("{shape} vertices=144"), 0).surface);
        for corners in 3..=144 {
            let line = format!("{shape} vertices=144 corners={corners}");
            let surface = make(&line, corners as u64).surface;
            let sizes = face_sizes(&surface);
            assert!(sizes[0] == corners && sizes[1] < corners.max(4), "{line}: {sizes:?}");
            assert_eq!(topology(&surface), plain, "{line}");
            assert!(!shape.starts_with("torus") || surface.vertex_count() == 144, "{line}");
        }
    }
}

#[test]
fn auto_always_succeeds_and_leaves_a_planar_grid_alone() {
    for vertices in (4..70usize).chain([1000]) {
        let plain = make(&format!("grid vertices={vertices}"), 0);
        assert!(vertices < 6 || plain == make(&format!("grid vertices={vertices} corners=auto"), 0));
        for shape in SHAPES {
            let corners = face_sizes(&make(&format!("{shape} vertices={vertices} corners=auto"), 0).surface)[0];
            assert!((2 * vertices.isqrt() - 2..=4 * vertices.isqrt() + 6).contains(&corners), "{shape} {vertices}");
        }
    }
}
