//! The long face.

use cotree_algorithms::{Dart, Edge, Surface};
use cotree_generators::families::slit;
use cotree_generators::{Instance, Names};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{face_sizes, make, topology};

const SHAPES: &[&str] = &[
    "grid",
    "grid diagonals=random",
    "grid topology=cylinder",
    "grid topology=torus",
    "grid topology=klein",
    "torus",
    "torus model=flips",
    "surface genus=0",
    "surface genus=3",
    "surface genus=2 orientable=false",
    "surface genus=4 orientable=false handles=thin",
    "roads overpasses=2",
    "image",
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
            assert!(
                !(shape.starts_with("torus") || shape.starts_with("surface")) || surface.vertex_count() == 144,
                "{line}"
            );
        }
    }
}

#[test]
fn auto_always_succeeds_and_leaves_a_planar_grid_alone() {
    for vertices in (4..70usize).chain([1000]) {
        let plain = make(&format!("grid vertices={vertices}"), 0);
        assert!(vertices < 6 || plain == make(&format!("grid vertices={vertices} corners=auto"), 0));
        for shape in &SHAPES[..7] {
            let corners = face_sizes(&make(&format!("{shape} vertices={vertices} corners=auto"), 0).surface)[0];
            assert!((2 * vertices.isqrt() - 2..=4 * vertices.isqrt() + 6).contains(&corners), "{shape} {vertices}");
        }
    }
}

#[test]
fn a_slit_follows_a_simple_path_and_keeps_what_the_instance_had() {
    for (shape, seed) in SHAPES.iter().flat_map(|shape| (0..4).map(move |seed| (shape, seed))) {
        let mut whole = make(&format!("{shape} vertices=900 weights=asymmetric"), seed);
        whole.names = Names::Labels(whole.surface.vertices().map(|vertex| format!("v{vertex}").into()).collect());
        let corners = 60 + seed as usize;
        let open = slit(&whole, corners, seed).unwrap();
        assert_eq!((face_sizes(&open.surface)[0], topology(&open.surface)), (corners, topology(&whole.surface)));
        let weights = |instance: &Instance| instance.weights.as_ref().unwrap().values.iter().collect::<Vec<_>>();
        assert!(weights(&open).starts_with(&weights(&whole)));
        let (find, points) = (open.vertex_finder(), &open.coordinates.as_ref().unwrap().points);
        let copies: Vec<_> = open.surface.vertices().skip(whole.surface.vertex_count()).collect();
        assert_eq!(copies.len(), corners.div_ceil(2) - 1);
        for copy in copies {
            // One prime: the path meets no vertex twice.
            let original = find(open.name(copy).strip_suffix('\'').unwrap()).unwrap();
            assert!(original.index() < whole.surface.vertex_count() && points[original] == points[copy], "{shape}");
        }
    }
}

#[test]
fn any_surface_can_be_slit_up_to_a_spanning_tree() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..3000 {
        let (vertices, edges) = (random.random_range(3..9), random.random_range(2..12));
        let mut rotations = vec![Vec::new(); vertices];
        (0..2 * edges).for_each(|dart| rotations[random.random_range(0..vertices)].push(dart));
        let mut system = Surface::from_rotations(&rotations).unwrap().rotation_system();
        system.twists = (0..edges).filter(|_| random.random_bool(0.2)).map(Edge::new).collect();
        system.holes = (0..2 * edges).filter(|_| random.random_bool(0.1)).map(Dart::new).collect();
        let whole = Instance::new(Surface::new(system).unwrap());
        let part = |vertex| whole.surface.component(vertex);
        let size = |of| whole.surface.vertices().filter(|&vertex| part(vertex) == part(of)).count();
        let most = 2 * (whole.surface.vertices().map(size).max().unwrap() - 1);
        for corners in 3..=most {
            let open = slit(&whole, corners, 0).unwrap().surface;
            let sizes = face_sizes(&open);
            assert!(sizes[0] == corners && sizes[1] < corners.max(4), "{rotations:?}");
            assert_eq!(open.components(), whole.surface.components());
        }
        assert!(slit(&whole, most + 1, 0).is_err());
    }
}
