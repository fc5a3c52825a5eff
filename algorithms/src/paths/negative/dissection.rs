//! Cuts a connected surface into smaller planar pieces, each with its whole boundary on one face.
//!
//! The cuts run through vertices and faces, never along an edge, so they are walks in the radial graph.

use super::radial::{Cotree, RadialTree};
use crate::surface::Derived;
use crate::{DartMap, Face, Surface, Vertex, VertexMap};

/// A connected planar part of a surface.
pub(super) struct Piece {
    /// Its only hole is the wound. Several of its vertices may share an original.
    pub part: Derived,
    pub wound: Face,
    /// The vertices that the cut passed through, in order around the wound.
    pub boundary: Vec<Vertex>,
    /// Which of the wound's corners each of them is.
    pub corners: Vec<usize>,
}

/// Opens a surface of positive genus into a disc, and splits a planar one along a cycle that leaves at
/// most three quarters of the edges on either side. Takes O(m) time. There must be at least two edges.
pub(super) fn dissect(surface: &Surface) -> Vec<Piece> {
    let cut = corners_to_cut(surface);
    let mut system = surface.rotation_system();
    system.holes.clear();
    let mut origin: VertexMap<Vertex> = surface.vertices().collect();
    let mut wounded = surface.vertex_map(false);
    for vertex in surface.vertices() {
        let Some(end) = surface.leaving(vertex).iter().position(|&dart| cut[dart]) else { continue };
        let mut around = surface.leaving(vertex).to_vec();
        around.rotate_left(end + 1);
        wounded[vertex] = true;
        for (i, sector) in around.split_inclusive(|&dart| cut[dart]).enumerate() {
            system.set_rotation(if i == 0 { vertex } else { origin.push(vertex) }, sector);
            system.holes.extend(sector.last());
        }
    }
    system.vertex_count = origin.len();
    let opened = Surface::new(system).expect("sectors of rotations are rotations");
    let piece = |mut part: Derived| {
        part.vertex_origin.as_mut_slice().iter_mut().for_each(|vertex| *vertex = origin[*vertex]);
        let mut due: VertexMap<bool> = part.vertex_origin.values().map(|&vertex| wounded[vertex]).collect();
        let wound = part.surface.holes().next().expect("the surface was connected");
        let around = part.surface.boundary(wound).map(|dart| part.surface.tail(dart)).enumerate();
        let (corners, boundary) = around.filter(|&(_, vertex)| std::mem::take(&mut due[vertex])).unzip();
        Piece { part, wound, boundary, corners }
    };
    opened.split_components().into_iter().map(piece).collect()
}

fn corners_to_cut(surface: &Surface) -> DartMap<bool> {
    let first_try = RadialTree::new(surface, 0);
    // The middle of a longest branch is nearer to everything, so the cycles through it are shorter.
    let tree = RadialTree::new(surface, first_try.middle());
    let cotree = Cotree::new(&tree);
    let mut cut = surface.dart_map(false);
    if surface.genus() > 0 {
        for corner in surface.darts().filter(|&corner| !cotree.used[corner]) {
            cut[corner] = true;
            for end in tree.ends(corner) {
                tree.to_root(end).take_while(|&up| !std::mem::replace(&mut cut[up], true)).for_each(drop);
            }
        }
        return cut;
    }
    let corner = cotree.links[cotree.balanced_link(&tree)].corner;
    cut[corner] = true;
    tree.ends(corner).into_iter().flat_map(|end| tree.to_root(end)).for_each(|up| cut[up] ^= true);
    cut
}
