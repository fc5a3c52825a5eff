//! A cut graph with few vertices: every non-trivial cycle meets it.

use std::ops::Range;

use crate::surface::{Holes, TreeCotree};
use crate::{Dart, EdgeMap, Surface, Vertex, VertexMap};

/// The leftover edges of a breadth-first tree, and the tree paths to them and to the open holes.
pub(super) struct CutGraph {
    pub(super) decomposition: TreeCotree,
    /// The vertices, as one tree path after another.
    pub(super) vertices: Vec<Vertex>,
    /// Where each of those paths lies in `vertices`.
    pub(super) paths: Vec<Range<usize>>,
    pub(super) has_edge: EdgeMap<bool>,
}

impl CutGraph {
    /// Takes O(n + m) time.
    pub(super) fn new(surface: &Surface, holes: Holes) -> Self {
        let parent = breadth_first_forest(surface);
        let decomposition = TreeCotree::with_tree(surface, |vertex| parent[vertex].some(), None, holes);
        let mut has_edge = surface.edge_map(false);
        decomposition.leftover().iter().for_each(|&edge| has_edge[edge] = true);

        let mut ends: Vec<Dart> = decomposition.leftover().iter().flat_map(|edge| edge.darts()).collect();
        if holes == Holes::Open {
            let is_no_disc = |&dart: &Dart| {
                let part = surface.components()[surface.component(surface.tail(dart))];
                part.genus > 0 || part.holes > 1
            };
            ends.extend(surface.holes().map(|hole| surface.first_dart(hole)).filter(is_no_disc));
        }
        let (mut vertices, mut paths, mut taken) = (Vec::new(), Vec::new(), surface.vertex_map(false));
        for end in ends {
            let (start, mut vertex) = (vertices.len(), surface.tail(end));
            while !std::mem::replace(&mut taken[vertex], true) {
                vertices.push(vertex);
                let Some(dart) = parent[vertex].some() else { break };
                has_edge[dart.edge()] = true;
                vertex = surface.tail(dart);
            }
            paths.extend(Some(start..vertices.len()).filter(|path| !path.is_empty()));
        }
        Self { decomposition, vertices, paths, has_edge }
    }
}

fn breadth_first_forest(surface: &Surface) -> VertexMap<Dart> {
    let (mut parent, mut seen) = (surface.vertex_map(Dart::NONE), surface.vertex_map(false));
    let (mut queue, mut done) = (Vec::with_capacity(surface.vertex_count()), 0);
    for root in surface.vertices() {
        if !std::mem::replace(&mut seen[root], true) {
            queue.push(root);
        }
        while let Some(&vertex) = queue.get(done) {
            done += 1;
            for &dart in surface.leaving(vertex) {
                let head = surface.head(dart);
                if !seen[head] {
                    (seen[head], parent[head]) = (true, dart);
                    queue.push(head);
                }
            }
        }
    }
    parent
}
