//! Cuts a connected surface into smaller planar pieces, each with its whole boundary on one face.
//!
//! The cuts run through vertices and faces, never along an edge, so they are walks in the radial
//! graph: its nodes are the vertices and faces, its edges the corners, and its faces our edges.

use crate::surface::Derived;
use crate::{Dart, DartMap, Edge, Face, Surface, Vertex, VertexMap};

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

/// Corners are named by their darts.
fn corners_to_cut(surface: &Surface) -> DartMap<bool> {
    let first_try = RadialTree::new(surface, 0);
    // The middle of a longest branch is nearer to everything, so the cycles through it are shorter.
    let tree = RadialTree::new(surface, first_try.middle());
    let mut used = surface.dart_map(false);
    tree.parent.iter().filter_map(|corner| corner.some()).for_each(|corner| used[corner] = true);

    // The cotree joins edges through the corners outside the tree.
    let mut cotree = vec![(Edge::new(0), Dart::NONE, 0)];
    let mut seen = surface.edge_map(false);
    seen[Edge::new(0)] = true;
    for done in 0..surface.edge_count() {
        for dart in cotree[done].0.darts() {
            for (corner, beyond) in [(dart, surface.next(dart)), (surface.prev(dart), surface.prev(dart))] {
                if !used[corner] && !std::mem::replace(&mut seen[beyond.edge()], true) {
                    used[corner] = true;
                    cotree.push((beyond.edge(), corner, done));
                }
            }
        }
    }

    let mut cut = surface.dart_map(false);
    if surface.genus() > 0 {
        for corner in surface.darts().filter(|&corner| !used[corner]) {
            cut[corner] = true;
            for end in tree.ends(corner) {
                tree.to_root(end).take_while(|&up| !std::mem::replace(&mut cut[up], true)).for_each(drop);
            }
        }
        return cut;
    }
    let mut enclosed = vec![1; cotree.len()];
    for (at, &(_, _, parent)) in cotree.iter().enumerate().skip(1).rev() {
        enclosed[parent] += enclosed[at];
    }
    let rank = |&at: &usize| {
        let smaller_side = enclosed[at].min(cotree.len() - enclosed[at]);
        let length: usize = tree.ends(cotree[at].1).iter().map(|&end| tree.depth[end] as usize).sum();
        (4 * smaller_side + 1 < cotree.len(), length * cotree.len() / smaller_side)
    };
    let corner = cotree[(1..cotree.len()).min_by_key(rank).expect("there are two edges")].1;
    cut[corner] = true;
    tree.ends(corner).into_iter().flat_map(|end| tree.to_root(end)).for_each(|up| cut[up] ^= true);
    cut
}

/// A breadth-first tree of the radial graph. Faces are numbered after the vertices.
struct RadialTree<'a> {
    surface: &'a Surface,
    parent: Vec<Dart>,
    depth: Vec<u32>,
    deepest: usize,
}

impl<'a> RadialTree<'a> {
    fn new(surface: &'a Surface, root: usize) -> Self {
        let count = surface.vertex_count() + surface.face_count();
        let mut tree = Self { surface, parent: vec![Dart::NONE; count], depth: vec![u32::MAX; count], deepest: root };
        tree.depth[root] = 0;
        let mut queue = std::collections::VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            tree.deepest = node;
            let mut visit = |corner: Dart| {
                let other = tree.across(corner, node);
                if tree.depth[other] == u32::MAX {
                    (tree.parent[other], tree.depth[other]) = (corner, tree.depth[node] + 1);
                    queue.push_back(other);
                }
            };
            match node.checked_sub(surface.vertex_count()) {
                None => surface.leaving(Vertex::new(node)).iter().copied().for_each(visit),
                Some(face) => surface.sides(Face::new(face)).for_each(|side| visit(surface.corner(side))),
            }
        }
        tree
    }

    fn ends(&self, corner: Dart) -> [usize; 2] {
        [self.surface.tail(corner).index(), self.surface.vertex_count() + self.surface.left(corner).index()]
    }

    fn across(&self, corner: Dart, node: usize) -> usize {
        let [vertex, face] = self.ends(corner);
        vertex + face - node
    }

    fn to_root(&self, mut node: usize) -> impl Iterator<Item = Dart> + '_ {
        std::iter::from_fn(move || self.parent[node].some().inspect(|&corner| node = self.across(corner, node)))
    }

    fn middle(&self) -> usize {
        let half = self.to_root(self.deepest).take(self.depth[self.deepest] as usize / 2);
        half.fold(self.deepest, |node, corner| self.across(corner, node))
    }
}
