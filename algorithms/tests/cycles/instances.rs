//! Surfaces for these tests, and all their simple cycles.

use cotree_algorithms::cycles::Cycle;
use cotree_algorithms::{Dart, Edge, Surface, Vertex, Weights};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::common::{Shape, grid, random_surface};

/// A surface of any kind, now and then in two components.
pub fn any_surface(rng: &mut ChaCha8Rng, vertices: usize, most_genus: usize) -> Surface {
    let one = |rng: &mut ChaCha8Rng| {
        let vertices = rng.random_range(1..=vertices);
        let genus = rng.random_range(0..=most_genus);
        let cross_caps = if rng.random_range(0..3) == 0 { rng.random_range(0..=genus) } else { 0 };
        let holes = if rng.random() { rng.random_range(1..=3) } else { 0 };
        let chords = rng.random_range(0..=2 * vertices);
        random_surface(rng, Shape { vertices, chords, handles: genus - cross_caps, cross_caps, holes })
    };
    let first = one(rng);
    if rng.random_range(0..10) == 0 { side_by_side(&first, &one(rng)) } else { first }
}

/// The disjoint union, with the numbers of `other` after those of `one`, and a lone vertex.
pub fn side_by_side(one: &Surface, other: &Surface) -> Surface {
    let (mut system, added) = (one.rotation_system(), other.rotation_system());
    let moved = |dart: &Dart| Dart::new(dart.index() + one.dart_count());
    for dart in other.darts() {
        system.tail.push(Vertex::new(added.tail[dart].index() + one.vertex_count()));
        system.next.push(moved(&added.next[dart]));
    }
    system.twists.extend(added.twists.iter().map(|edge| Edge::new(edge.index() + one.edge_count())));
    system.holes.extend(added.holes.iter().map(moved));
    system.vertex_count += other.vertex_count() + 1;
    Surface::new(system).unwrap()
}

/// A torus grid joined through one of its faces to another surface of positive genus, and that face's darts.
pub fn dumbbell(rng: &mut ChaCha8Rng) -> (Surface, Vec<Dart>) {
    let torus = grid(rng.random_range(3..6), rng.random_range(3..6), true);
    let (handles, cross_caps) = [(1, 0), (2, 0), (0, 1), (0, 2), (1, 1)][rng.random_range(0..5)];
    let other = random_surface(rng, Shape { vertices: 6, chords: 8, handles, cross_caps, holes: 0 });
    let here = Dart::new(rng.random_range(0..torus.dart_count()));
    let there = Dart::new(torus.dart_count() + rng.random_range(0..other.dart_count()));
    let mut system = side_by_side(&torus, &other).rotation_system();
    for corner in [here, there] {
        let dart = system.tail.push(system.tail[corner]);
        system.next.push(system.next[corner]);
        system.next[corner] = dart;
    }
    (Surface::new(system).unwrap(), torus.boundary(torus.left(here)).collect())
}

/// Every simple directed cycle, shortest first.
pub fn simple_cycles(surface: &Surface, weights: &Weights) -> Vec<Cycle> {
    let mut cycles = Vec::new();
    let mut paths: Vec<_> = surface.darts().map(|dart| vec![dart]).collect();
    while let Some(darts) = paths.pop() {
        let Some(length) = darts.iter().map(|&dart| weights.get(dart)).sum() else { continue };
        let last = darts[darts.len() - 1];
        let (start, end) = (surface.tail(darts[0]), surface.head(last));
        if end == start {
            cycles.push(Cycle { darts, length });
        } else if end > start && darts.iter().all(|&dart| surface.tail(dart) != end) {
            let onward = surface.leaving(end).iter().filter(|&&dart| dart != last.rev());
            paths.extend(onward.map(|&dart| [&darts[..], &[dart]].concat()));
        }
    }
    cycles.sort_by_key(|cycle| cycle.length);
    cycles
}
