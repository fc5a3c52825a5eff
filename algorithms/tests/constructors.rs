//! Surfaces from faces, edges and drawings, and the weights, look-ups and options that go with them.

mod common;

use common::{grid, rng, small_surface};
use cotree_algorithms::paths::Perturbation;
use cotree_algorithms::{Error, Surface, Vertex, Weights, approx, mssp};
use rand::RngExt;
use rand::seq::SliceRandom;

fn edges(surface: &Surface) -> Vec<(usize, usize)> {
    surface.edges().map(|edge| surface.ends(edge)).map(|(tail, head)| (tail.index(), head.index())).collect()
}

/// The squares of a grid whose rows wrap around. Its columns do too, through a mirror if `mirrored`.
fn squares(width: usize, height: usize, mirrored: bool) -> Vec<Vec<usize>> {
    let at = |x: usize, y: usize| y % height * width + if mirrored && y == height { width - x } else { x } % width;
    let row = |y| (0..width).map(move |x| vec![at(x, y), at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)]);
    (0..height).flat_map(row).collect()
}

#[test]
fn a_mesh_has_its_topology_however_its_faces_are_ordered_and_wound() {
    let rng = &mut rng(1);
    for _ in 0..500 {
        let (width, height, mirrored) = (rng.random_range(3..7), rng.random_range(4..7), rng.random());
        let (mut faces, holes) = (squares(width, height, mirrored), rng.random_range(0..3));
        (0..holes).rev().for_each(|hole| drop(faces.remove(2 * hole * width)));
        faces.shuffle(rng);
        faces.iter_mut().filter(|_| rng.random()).for_each(|face| face.reverse());
        let surface = Surface::from_faces(&faces).unwrap();
        let found = (surface.is_orientable(), surface.genus(), surface.hole_count(), surface.face_count());
        assert_eq!(found, (!mirrored, if mirrored { 2 } else { 1 }, holes, width * height), "{faces:?}");
        let corners = |face| surface.boundary(face).map(|dart| surface.tail(dart).index()).collect();
        let mut traced: Vec<Vec<_>> = surface.faces().filter(|&face| !surface.is_hole(face)).map(corners).collect();
        for list in [&mut traced, &mut faces] {
            list.iter_mut().for_each(|face| face.sort_unstable());
            list.sort_unstable();
        }
        assert_eq!(traced, faces);
    }
}

#[test]
fn faces_that_wind_alike_are_on_the_left_of_their_sides() {
    let faces = &squares(4, 5, false)[1..];
    let surface = Surface::from_faces(faces).unwrap();
    for face in faces {
        let sides = surface.darts_along(face.iter().chain(&face[..1]).map(|&corner| Vertex::new(corner))).unwrap();
        let left = surface.left(sides[0]);
        assert!(!surface.is_hole(left) && sides.iter().all(|&side| surface.left(side) == left), "{face:?}");
    }
}

#[test]
fn unused_numbers_are_isolated_vertices() {
    let surface = Surface::from_faces([[1, 2, 4]]).unwrap();
    assert_eq!((surface.vertex_count(), surface.components().len()), (5, 3));
    assert_eq!(Surface::from_faces([[0; 3]; 0]).unwrap().vertex_count(), 0);
}

#[test]
fn faults_are_named() {
    let mesh = |faces: &[&[usize]]| Surface::from_faces(faces).map(drop);
    let path = Surface::from_edges(3, &[(0, 1), (1, 2)]).unwrap();
    let cases: [(Result<(), Error>, &str); 14] = [
        (mesh(&[&[0, 1, 2], &[0, 1]]), "face 1 has fewer than three corners"),
        (mesh(&[&[0, 1, 2, 0]]), "face 0 has the corner 0 twice in a row"),
        (mesh(&[&[0, 1, usize::MAX]]), "but a surface has at most"),
        (mesh(&[&[5, 6, 7], &[0, 1, 2], &[1, 0, 3], &[0, 1, 4]]), "vertices 0 and 1, the first being face 1"),
        (mesh(&[&[0, 1, 2], &[2, 3, 4]]), "vertex 2 is pinched"),
        (Surface::from_edges(2, &[(0, 1), (1 << 32, 0)]).map(drop), "among the 2 vertices, but edge 1 ends there"),
        (Surface::from_edges(usize::MAX, &[]).map(drop), "more than"),
        (Surface::from_drawing(&[[0.0, 0.0], [f64::NAN, 0.0]], &[(0, 1)]).map(drop), "vertex 1 has a coordinate"),
        (path.darts_along([0, 1, 7].map(Vertex::new)).map(drop), "the arc from 1 to 7 does not exist"),
        (Weights::undirected(&path, &[1]).map(drop), "1 weights for 2 edges"),
        (Weights::directed(&path, &[1, 2, 3]).map(drop), "3 weights for 2 edges"),
        (Weights::euclidean(&path, &[[0.0]; 2], 1.0).map(drop), "2 points for 3 vertices"),
        (Weights::euclidean(&path, &[[0.0]; 3], f64::NAN).map(drop), "the scale must be"),
        (Weights::euclidean(&path, &[[0.0], [1e300], [0.0]], 1.0).map(drop), "could overflow"),
    ];
    for (outcome, words) in cases {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_planar_graph_comes_out_planar_with_no_drawing_or_a_tangled_one() {
    let rng = &mut rng(2);
    for _ in 0..2000 {
        let plane = small_surface(rng, 12, 0);
        let mut given = edges(&plane);
        given.shuffle(rng);
        let points = Vec::from_iter(plane.vertices().map(|_| [0; 2].map(|_| f64::from(rng.random_range(0..4)))));
        for surface in [Surface::from_edges(points.len(), &given), Surface::from_drawing(&points, &given)] {
            let surface = surface.unwrap();
            assert_eq!((surface.genus(), &edges(&surface)), (0, &given));
        }
    }
}

#[test]
fn a_plane_drawing_keeps_its_rotations() {
    let plane = grid(5, 4, false);
    let points = Vec::from_iter((0..20).map(|vertex| [vertex % 5, vertex / 5].map(f64::from)));
    assert_eq!(Surface::from_drawing(&points, &edges(&plane)).unwrap(), plane);
}

#[test]
fn darts_are_found_by_their_ends() {
    let rng = &mut rng(3);
    for genus in (0..3).cycle().take(300) {
        let surface = small_surface(rng, 6, genus);
        for [tail, head] in (0..64).map(|pair| [pair / 8, pair % 8].map(Vertex::new)) {
            let all = Vec::from_iter(surface.darts().filter(|&d| (surface.tail(d), surface.head(d)) == (tail, head)));
            let mut found = Vec::from_iter(surface.darts_between(tail, head));
            found.sort_unstable();
            assert_eq!(found, all);
            assert_eq!(surface.find_dart(tail, head), all.first().copied());
            assert_eq!(surface.find_edge(head, tail), all.first().map(|dart| dart.edge()));
        }
    }
}

#[test]
fn weights_follow_the_order_and_direction_of_the_edges() {
    let path = Surface::from_edges(3, &[(1, 0), (1, 2)]).unwrap();
    let dart = |tail, head| path.find_dart(Vertex::new(tail), Vertex::new(head)).unwrap();
    let read = |weights: &Weights| [(0, 1), (1, 0), (1, 2), (2, 1)].map(|(tail, head)| weights.get(dart(tail, head)));
    assert_eq!(read(&Weights::undirected(&path, &[4, 7]).unwrap()), [4, 4, 7, 7].map(Some));
    let mut arcs = Weights::directed(&path, &[4, 7]).unwrap();
    assert_eq!(read(&arcs), [None, Some(4), Some(7), None]);
    arcs.set(dart(0, 1), Some(2));
    arcs.set(dart(1, 2), None);
    assert_eq!(read(&arcs), [Some(2), Some(4), None, None]);
}

#[test]
fn a_builder_changes_its_own_field_only() {
    let options = mssp::Options::new(mssp::Engine::LinkCut).with_seed(7).with_perturbation(Perturbation::Random);
    assert_eq!((options.engine, options.seed, options.perturbation), (mssp::Engine::LinkCut, 7, Perturbation::Random));
    let options = approx::Options::new(approx::CoverAlgorithm::Ptas).with_budget(9);
    assert_eq!((options.budget, options.epsilon), (Some(9), 0.5));
}
