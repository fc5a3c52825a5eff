//! Topology: Euler's formula, homology, cutting, gluing and covers.

mod common;

use common::{Shape, grid, random_surface, rng};
use cotree_algorithms::surface::{Holes, Polygons, Signatures, TreeCotree, drainage};
use cotree_algorithms::{Dart, Surface};
use rand::RngExt;

fn shapes() -> impl Iterator<Item = (Shape, Surface)> {
    (0..1500).map(|seed| {
        let rng = &mut rng(seed);
        let shape = Shape {
            vertices: rng.random_range(1..12),
            chords: rng.random_range(0..20),
            handles: rng.random_range(0..4),
            cross_caps: if seed % 3 == 0 { rng.random_range(1..4) } else { 0 },
            holes: rng.random_range(0..3),
        };
        (shape, random_surface(rng, shape))
    })
}

fn euler_genus(surface: &Surface) -> usize {
    surface.components().iter().map(|part| part.genus * if part.orientable { 2 } else { 1 }).sum()
}

/// The Euler characteristic with the holes left open.
fn characteristic(surface: &Surface) -> isize {
    (surface.vertex_count() + surface.face_count() - surface.hole_count()) as isize - surface.edge_count() as isize
}

#[test]
fn genus_counts_handles_and_cross_caps() {
    for (shape, surface) in shapes() {
        assert_eq!(euler_genus(&surface), 2 * shape.handles + shape.cross_caps, "{shape:?}");
        assert_eq!(surface.is_orientable(), shape.cross_caps == 0, "{shape:?}");
        assert_eq!(Surface::new(surface.rotation_system()).unwrap(), surface);
    }
}

#[test]
fn reversing_a_rotation_and_twisting_its_edges_changes_nothing() {
    for (_, surface) in shapes().filter(|(shape, _)| shape.cross_caps == 0 && shape.vertices > 1) {
        let vertex = surface.vertices().next_back().unwrap();
        let mut system = surface.rotation_system();
        for &dart in surface.leaving(vertex) {
            system.next[dart] = surface.prev(dart);
            system.twists.extend((surface.head(dart) != vertex).then_some(dart.edge()));
        }
        for hole in system.holes.iter_mut().filter(|hole| surface.tail(**hole) == vertex) {
            *hole = surface.next(*hole);
        }
        assert_eq!(Surface::new(system).unwrap(), surface);
    }
}

#[test]
fn invalid_rotation_systems_are_refused_by_name() {
    let message = |rotations: &[Vec<usize>]| Surface::from_rotations(rotations).unwrap_err().to_string();
    assert!(message(&[vec![0], vec![0]]).contains("dart 1 is in no rotation"));
    assert!(message(&[vec![0], vec![7]]).contains("vertex 1 lists dart 7"));
    let mut split = Surface::from_rotations(&[vec![0, 1]]).unwrap().rotation_system();
    split.next = vec![Dart::new(0), Dart::new(1)].into();
    assert!(split.validate().unwrap_err().to_string().contains("vertex 0 form more than one cycle"));
}

#[test]
fn faces_bound_and_leftover_edges_close_a_basis() {
    for (shape, surface) in shapes() {
        for holes in [Holes::Open, Holes::Filled] {
            let open = if holes == Holes::Open { surface.hole_count() } else { 0 };
            let decomposition = TreeCotree::new(&surface, None, holes);
            let signatures = Signatures::new(&surface, &decomposition);
            assert_eq!(signatures.rank(), euler_genus(&surface) + open.saturating_sub(1), "{shape:?}");
            for face in surface.faces() {
                let bounds = open <= 1 || !surface.is_hole(face);
                assert_eq!(!signatures.over_z2(surface.boundary(face)).contains(&true), bounds, "{shape:?}");
                if let Ok(sum) = signatures.over_z(surface.boundary(face)) {
                    assert_eq!(sum.iter().all(|&entry| entry == 0), bounds, "{shape:?}");
                }
            }
            for (i, edge) in decomposition.leftover().iter().enumerate() {
                let cycle = decomposition.fundamental_cycle(&surface, edge.forward());
                assert!(
                    cycle.iter().zip(cycle.iter().cycle().skip(1)).all(|(&a, &b)| surface.head(a) == surface.tail(b))
                );
                assert!(signatures.over_z2(cycle).iter().enumerate().all(|(j, &bit)| bit == (i == j)), "{shape:?}");
            }
        }
    }
}

#[test]
fn every_face_but_the_sink_drains_one_unit() {
    for (_, surface) in shapes().filter(|(shape, _)| shape.cross_caps == 0) {
        let sink = surface.largest_face().unwrap();
        let flow = drainage(&surface, &TreeCotree::new(&surface, Some(sink), Holes::Filled)).unwrap();
        for face in surface.faces() {
            let out: i32 = surface.dual().unwrap().leaving(face).map(|dart| flow[dart]).sum();
            assert_eq!(out, if face == sink { 1 - surface.face_count() as i32 } else { 1 });
        }
    }
}

#[test]
fn the_dual_swaps_vertices_and_faces() {
    for (_, surface) in shapes().filter(|(shape, _)| shape.cross_caps == 0) {
        let dual = surface.dual().unwrap().to_surface();
        assert_eq!((dual.face_count(), dual.genus()), (surface.vertex_count(), surface.genus()));
        assert!(surface.darts().all(|dart| dual.left(dart) == dual.left(surface.next(dart))));
    }
}

#[test]
fn the_orientable_cover_doubles_the_euler_characteristic() {
    for (shape, surface) in shapes() {
        let cover = surface.orientable_cover();
        assert!(cover.surface.is_orientable());
        assert_eq!(cover.surface.is_connected(), !surface.is_orientable());
        assert_eq!(characteristic(&cover.surface), 2 * characteristic(&surface), "{shape:?}");
        let projects = |dart| cover.vertex_origin[cover.surface.head(dart)] == surface.head(cover.dart_origin(dart));
        assert!(cover.surface.darts().all(projects));
        for part in cover.surface.split_components() {
            assert_eq!(part.surface.hole_count() * cover.surface.components().len(), 2 * surface.hole_count());
        }
    }
}

#[test]
fn cutting_a_non_separating_cycle_lowers_the_genus() {
    for (shape, surface) in shapes() {
        let decomposition = TreeCotree::new(&surface, None, Holes::Filled);
        for edge in decomposition.leftover() {
            let cycle = decomposition.fundamental_cycle(&surface, edge.forward());
            let sides = 2 - cycle.iter().filter(|dart| surface.is_twisted(dart.edge())).count() % 2;
            let cut = surface.cut_along(&cycle).unwrap().surface;
            assert!(cut.is_connected(), "{shape:?}");
            assert_eq!(cut.hole_count(), surface.hole_count() + sides, "{shape:?}");
            assert_eq!(euler_genus(&cut), euler_genus(&surface) - sides, "{shape:?}");
        }
    }
}

#[test]
fn a_slit_opens_a_hole_and_an_arc_joins_two() {
    let torus = grid(5, 5, true);
    let row: Vec<Dart> = (0..5).map(|x| Dart::new(4 * x)).collect();
    let slit = torus.cut_along(&row[..3]).unwrap().surface;
    assert_eq!((slit.genus(), slit.holes().map(|hole| slit.boundary(hole).count()).collect()), (1, vec![6]));

    let cylinder = torus.cut_along(&row).unwrap().surface;
    let column: Vec<Dart> = (0..5).map(|y| Dart::new(20 * y + 2)).collect();
    let ends = [cylinder.tail(column[0]), cylinder.head(column[4])];
    let exits =
        ends.map(|end| *cylinder.leaving(end).iter().find(|&&dart| cylinder.is_hole(cylinder.left(dart))).unwrap());
    let disc = cylinder.cut(column.iter().map(|dart| dart.edge()), &exits).unwrap().surface;
    assert_eq!((disc.genus(), disc.hole_count(), disc.vertex_count()), (0, 1, 36));
}

#[test]
fn gluing_the_faces_of_a_surface_gives_it_back_whichever_way_they_wind() {
    for (shape, surface) in shapes() {
        let mut polygons = Polygons::new(surface.vertex_count());
        for edge in surface.edges() {
            polygons.add_edge(surface.tail(edge.forward()), surface.head(edge.forward()));
        }
        for face in surface.faces() {
            let mut walk: Vec<_> = surface.boundary(face).collect();
            if shape.holes == 1 && face.index() % 2 == 0 {
                walk = walk.into_iter().rev().map(Dart::rev).collect();
            }
            polygons.add_polygon(&walk);
        }
        let glued = polygons.glue().unwrap().surface;
        let counts = |s: &Surface| (s.vertex_count(), s.face_count(), s.genus(), s.is_orientable());
        assert_eq!(counts(&glued), counts(&surface), "{shape:?}");
        if shape.holes == 0 && shape.cross_caps == 0 {
            assert_eq!(glued, surface);
        }
    }
}

#[test]
fn deleting_the_cotree_leaves_one_face() {
    for (_, surface) in shapes() {
        let decomposition = TreeCotree::new(&surface, None, Holes::Filled);
        let mut in_cotree = surface.edge_map(false);
        surface
            .faces()
            .filter_map(|face| decomposition.successor(face))
            .for_each(|(dart, _)| in_cotree[dart.edge()] = true);
        let rest = surface.subgraph(|_| true, |edge| !in_cotree[edge]).surface;
        assert_eq!((rest.face_count(), rest.genus()), (rest.edge_count().min(1), surface.genus()));
    }
}
