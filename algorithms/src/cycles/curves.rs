//! Cycles and arcs, each made of two shortest paths, whose crossings tell Z2 homology classes apart.

use super::Work;
use super::forest::Forest;
use super::walk::reversed;
use crate::surface::{Holes, Side, TreeCotree};
use crate::{Dart, Edge, EdgeMap, Surface, Vertex, Weights};

/// A shortest path, which may have no darts.
pub(crate) struct Path {
    pub(crate) start: Vertex,
    pub(crate) darts: Vec<Dart>,
}

/// A simple cycle, or a simple arc between two holes.
pub(crate) struct Curve {
    pub(crate) darts: Vec<Dart>,
    pub(crate) is_arc: bool,
    /// One or two shortest paths that hold all its vertices.
    pub(crate) paths: Vec<Path>,
    /// The edges that it crosses when pushed off the graph. Only the parity of their number counts.
    pub(crate) crossed: Vec<Edge>,
}

/// The fundamental cycles of a shortest-path tree of a connected surface, then the tree paths from
/// its first hole to each other. A closed walk bounds if and only if it crosses each an even number of times.
pub(crate) fn curves(surface: &Surface, weights: &Weights, work: &mut Work) -> Vec<Curve> {
    let forest = Forest::new(surface, weights, [Vertex::new(0)], work);
    let decomposition = TreeCotree::with_tree(surface, |vertex| forest.parent(vertex), None, Holes::Filled);
    let mut curves = Vec::new();
    for edge in decomposition.leftover() {
        let (apex, [out, back]) = forest.fork(surface, edge.darts().map(|dart| surface.tail(dart)));
        let darts: Vec<_> = out.iter().copied().chain([edge.forward()]).chain(reversed(&back)).collect();
        let crossed = crossed(surface, darts[0], &darts, darts[0]);
        curves.push(Curve { darts, is_arc: false, paths: paths(surface, apex, [out, back]), crossed });
    }
    let corners: Vec<_> = surface.holes().map(|hole| surface.first_dart(hole)).collect();
    for &corner in corners.iter().skip(1) {
        let (apex, [back, out]) = forest.fork(surface, [corners[0], corner].map(|dart| surface.tail(dart)));
        let darts: Vec<_> = reversed(&back).chain(out.iter().copied()).collect();
        let crossed = crossed(surface, corners[0], &darts, corner);
        curves.push(Curve { darts, is_arc: true, paths: paths(surface, apex, [out, back]), crossed });
    }
    curves
}

/// Two branches as disjoint paths: the longer keeps the apex.
fn paths(surface: &Surface, apex: Vertex, mut branches: [Vec<Dart>; 2]) -> Vec<Path> {
    branches.sort_by_key(Vec::len);
    let [short, long] = branches;
    let rest = short.split_first().map(|(&first, rest)| Path { start: surface.head(first), darts: rest.to_vec() });
    std::iter::once(Path { start: apex, darts: long }).chain(rest).collect()
}

/// The edges crossed on the way from one corner to another, alongside `walk` and clockwise around its vertices.
fn crossed(surface: &Surface, from: Dart, walk: &[Dart], to: Dart) -> Vec<Edge> {
    let arrivals = walk.iter().map(|&dart| surface.corner(surface.next_side(Side { dart, on_right: false })));
    let mut edges = Vec::new();
    for (mut corner, &departure) in std::iter::once(from).chain(arrivals).zip(walk.iter().chain([&to])) {
        while corner != departure {
            edges.push(corner.edge());
            corner = surface.prev(corner);
        }
    }
    edges
}

/// Marks the edges that `curves` together cross an odd number of times.
pub(super) fn odd_edges<'a>(surface: &Surface, curves: impl IntoIterator<Item = &'a Curve>) -> EdgeMap<bool> {
    let mut odd = surface.edge_map(false);
    curves.into_iter().flat_map(|curve| &curve.crossed).for_each(|&edge| odd[edge] ^= true);
    odd
}
