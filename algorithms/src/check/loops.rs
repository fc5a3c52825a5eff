//! The loops that the edges close with a shortest-path tree, and which of them are trivial.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::surface::{Holes, Id};
use crate::{Dart, Edge, EdgeMap, Face, Surface, Vertex, VertexMap, Weights};

/// The length of a missing direction, beyond that of any real walk.
pub(super) const NEVER: i128 = u64::MAX as i128;

/// A tree that spans the component of its root, by missing darts where it must.
pub(super) struct Tree<'a> {
    surface: &'a Surface,
    weights: &'a Weights,
    /// Parents before their children.
    order: Vec<Vertex>,
    parent: VertexMap<Option<Dart>>,
    nodes: VertexMap<Node>,
    /// The distance from each vertex to the root.
    back: VertexMap<u64>,
}

#[derive(Clone, Copy)]
struct Node {
    /// The lengths of the tree path from the root, and of its reverse.
    down: i128,
    up: i128,
    depth: u32,
    /// An ancestor, placed so that any other is O(log n) jumps and parents away.
    jump: Vertex,
}

/// Dijkstra's algorithm, in which sums stop growing at `u64::MAX`.
fn search(
    surface: &Surface,
    root: Vertex,
    length: impl Fn(Dart) -> Option<i64>,
) -> (Vec<Vertex>, VertexMap<Option<Dart>>, VertexMap<u64>) {
    let (mut order, mut parent, mut distance) = (Vec::new(), surface.vertex_map(None), surface.vertex_map(0));
    let mut queue = BinaryHeap::from([Reverse((0u64, root))]);
    while let Some(Reverse((reached, tail))) = queue.pop() {
        if reached == distance[tail] {
            order.push(tail);
            for (dart, head) in surface.leaving(tail).iter().map(|&dart| (dart, surface.head(dart))) {
                let offer = reached.saturating_add(length(dart).map_or(u64::MAX, i64::cast_unsigned));
                if head != root && (parent[head].is_none() || offer < distance[head]) {
                    (parent[head], distance[head]) = (Some(dart), offer);
                    queue.push(Reverse((offer, head)));
                }
            }
        }
    }
    (order, parent, distance)
}

impl<'a> Tree<'a> {
    pub(super) fn new(surface: &'a Surface, weights: &'a Weights, root: Vertex) -> Self {
        let (order, parent, mut back) = search(surface, root, |dart| weights.get(dart));
        if surface.darts().any(|dart| weights.get(dart) != weights.get(dart.rev())) {
            back = search(surface, root, |dart| weights.get(dart.rev())).2;
        }
        let nodes = surface.vertex_map(Node { down: 0, up: 0, depth: 0, jump: root });
        let mut tree = Self { surface, weights, order, parent, nodes, back };
        for dart in tree.order.iter().filter_map(|&vertex| tree.parent[vertex]) {
            let above = tree.nodes[surface.tail(dart)];
            let far = tree.nodes[above.jump];
            let doubles = above.depth - far.depth == far.depth - tree.nodes[far.jump].depth;
            tree.nodes[surface.head(dart)] = Node {
                down: above.down + tree.length(dart),
                up: above.up + tree.length(dart.rev()),
                depth: above.depth + 1,
                jump: if doubles { far.jump } else { surface.tail(dart) },
            };
        }
        tree
    }

    fn length(&self, dart: Dart) -> i128 {
        self.weights.get(dart).map_or(NEVER, i128::from)
    }

    /// The edges of the component that are not in the tree.
    pub(super) fn chords(&self) -> impl Iterator<Item = Edge> {
        let component = self.surface.component(self.order[0]);
        self.surface.edges().filter(move |edge| {
            self.surface.component(self.surface.tail(edge.forward())) == component
                && edge.darts().iter().all(|&dart| self.parent[self.surface.head(dart)] != Some(dart))
        })
    }

    /// If the loop of `chord` is not trivial, some cycle that is not trivial is no longer than this.
    ///
    /// One is the loop without its stem, in either direction. And of the two walks that go out by the tree
    /// to the head of a dart, one directly and one through the dart, and come back by the same shortest path,
    /// one is not trivial. Every closed walk through the root that is not trivial has such a dart, so the
    /// least of these lengths over all chords is at most that of the shortest such walk.
    pub(super) fn cycle_length(&self, chord: Edge) -> i128 {
        let ends = chord.darts().map(|dart| self.surface.tail(dart));
        let fork = self.nodes[self.common_ancestor(ends)];
        let [forward, backward] = chord.darts().map(|dart| {
            let (tail, head) = (self.surface.tail(dart), self.surface.head(dart));
            let around = self.nodes[head].up - fork.up - fork.down;
            self.nodes[tail].down + self.length(dart) + around.min(self.back[head].into())
        });
        forward.min(backward)
    }

    fn common_ancestor(&self, mut ends: [Vertex; 2]) -> Vertex {
        let above = |vertex: Vertex| self.parent[vertex].map_or(vertex, |dart| self.surface.tail(dart));
        while ends[0] != ends[1] {
            ends.sort_by_key(|&end| self.nodes[end].depth);
            let [high, low] = ends.map(|end| self.nodes[end]);
            ends = match high.depth == low.depth {
                true if high.jump == low.jump => ends.map(above),
                true => [high.jump, low.jump],
                false if self.nodes[low.jump].depth < high.depth => [ends[0], above(ends[1])],
                false => [ends[0], low.jump],
            };
        }
        ends[0]
    }

    /// The chords whose loops bound no disc: those left in the dual once its leaves, but for open holes, are gone.
    pub(super) fn non_contractible(&self, holes: Holes) -> Vec<Edge> {
        let surface = self.surface;
        // Each face's number of chords, and the XOR of their numbers, which names the last.
        let (mut around, mut is_gone) = (surface.face_map((0usize, 0)), surface.edge_map(false));
        for (chord, face) in self.chords().flat_map(|chord| sides(surface, chord).map(|face| (chord, face))) {
            around[face] = (around[face].0 + 1, around[face].1 ^ chord.index());
        }
        for mut face in surface.faces() {
            while around[face].0 == 1 && !(holes == Holes::Open && surface.is_hole(face)) {
                let chord = Edge::new(around[face].1);
                (is_gone[chord], around[face].0) = (true, 0);
                face = beyond(surface, chord, face);
                around[face] = (around[face].0 - 1, around[face].1 ^ chord.index());
            }
        }
        self.chords().filter(|&chord| !is_gone[chord]).collect()
    }

    /// The chords whose loops have a class other than zero, each with the highest bit of that class.
    pub(super) fn non_bounding(&self, classes: &Rows) -> Vec<(Edge, usize)> {
        let (surface, mut paths) = (self.surface, Rows::new(self.surface.vertex_count(), classes.words));
        let word = |paths: &Rows, dart: Dart, at: usize| {
            paths.row(surface.tail(dart).index())[at] ^ classes.row(dart.edge().index())[at]
        };
        for dart in self.order.iter().filter_map(|&vertex| self.parent[vertex]) {
            (0..classes.words).for_each(|at| paths.row_mut(surface.head(dart).index())[at] = word(&paths, dart, at));
        }
        let highest_bit = |dart: Dart| {
            let sum = |at| word(&paths, dart, at) ^ paths.row(surface.head(dart).index())[at];
            (0..classes.words).rev().find_map(|at| Some(64 * at + sum(at).checked_ilog2()? as usize))
        };
        self.chords().filter_map(|chord| Some((chord, highest_bit(chord.forward())?))).collect()
    }
}

fn sides(surface: &Surface, edge: Edge) -> [Face; 2] {
    [surface.left(edge.forward()), surface.right(edge.forward())]
}

fn beyond(surface: &Surface, edge: Edge, face: Face) -> Face {
    let [left, right] = sides(surface, edge);
    if left == face { right } else { left }
}

/// Bit vectors of one length, end to end.
pub(super) struct Rows {
    pub(super) words: usize,
    bits: Vec<u64>,
}

impl Rows {
    pub(super) fn new(count: usize, words: usize) -> Self {
        Self { words, bits: vec![0; count * words] }
    }

    pub(super) fn row(&self, number: usize) -> &[u64] {
        &self.bits[number * self.words..][..self.words]
    }

    pub(super) fn row_mut(&mut self, number: usize) -> &mut [u64] {
        &mut self.bits[number * self.words..][..self.words]
    }
}

pub(super) fn add(sum: &mut [u64], row: &[u64]) {
    sum.iter_mut().zip(row).for_each(|(word, other)| *word ^= other);
}

/// Breadth-first forests of the graph and of the rest of its dual, where each open hole is a root.
pub(super) struct Scaffold<'a> {
    surface: &'a Surface,
    /// Faces with the edges to their parents, parents first.
    cotree: Vec<(Face, Edge)>,
    /// The edges in neither forest. Their loops are a basis of the homology.
    pub(super) leftover: Vec<Edge>,
    /// The vertices on those loops, and on paths to the open holes. The rest of the surface is discs, so every
    /// cycle that is not contractible passes one.
    pub(super) skeleton: Vec<Vertex>,
}

impl<'a> Scaffold<'a> {
    pub(super) fn new(surface: &'a Surface, holes: Holes) -> Self {
        let mut is_used = surface.edge_map(false);
        let starts = surface.vertices().map(|vertex| vec![vertex]);
        let onward = |tail| surface.leaving(tail).iter().map(|&dart| (surface.head(dart), dart.edge()));
        let mut above = surface.vertex_map(None);
        for (vertex, edge) in span(starts, surface.vertex_count(), onward, &mut is_used) {
            above[vertex] = edge.darts().map(|dart| surface.tail(dart)).into_iter().find(|&end| end != vertex);
        }
        let open: Vec<Face> = surface.holes().filter(|_| holes == Holes::Open).collect();
        let starts = [open.clone()].into_iter().chain(surface.faces().map(|face| vec![face]));
        let onward = |face| surface.boundary(face).map(move |dart| (beyond(surface, dart.edge(), face), dart.edge()));
        let cotree = span(starts, surface.face_count(), onward, &mut is_used);
        let leftover: Vec<Edge> = surface.edges().filter(|&edge| !is_used[edge]).collect();

        let rims = open.iter().map(|&hole| surface.first_dart(hole)).filter(|_| !leftover.is_empty());
        let (mut skeleton, mut is_listed) = (Vec::new(), surface.vertex_map(false));
        for dart in leftover.iter().flat_map(|edge| edge.darts()).chain(rims) {
            let path = std::iter::successors(Some(surface.tail(dart)), |&vertex| above[vertex]);
            skeleton.extend(path.take_while(|&vertex| !std::mem::replace(&mut is_listed[vertex], true)));
        }
        Self { surface, cotree, leftover, skeleton }
    }

    /// A vector for each edge, such that those around a face sum to zero, given those of the leftover edges.
    pub(super) fn classes(&self, leftover: &Rows) -> Rows {
        let mut classes = Rows::new(self.surface.edge_count(), leftover.words);
        for (number, edge) in self.leftover.iter().enumerate() {
            classes.row_mut(edge.index()).copy_from_slice(leftover.row(number));
        }
        let mut sum = vec![0; leftover.words];
        for &(face, edge) in self.cotree.iter().rev() {
            sum.fill(0);
            self.surface.boundary(face).for_each(|dart| add(&mut sum, classes.row(dart.edge().index())));
            classes.row_mut(edge.index()).copy_from_slice(&sum);
        }
        classes
    }
}

/// Grows breadth-first from each group of `starts` in turn, over edges not yet used. Lists what it reaches, and how.
fn span<K: Id, I: Iterator<Item = (K, Edge)>>(
    starts: impl Iterator<Item = Vec<K>>,
    count: usize,
    onward: impl Fn(K) -> I,
    is_used: &mut EdgeMap<bool>,
) -> Vec<(K, Edge)> {
    let (mut is_reached, mut reached) = (vec![false; count], Vec::new());
    for mut queue in starts {
        queue.retain(|start| !std::mem::replace(&mut is_reached[start.index()], true));
        let mut done = 0;
        while let Some(&here) = queue.get(done) {
            done += 1;
            for (there, edge) in onward(here) {
                if !is_used[edge] && !std::mem::replace(&mut is_reached[there.index()], true) {
                    is_used[edge] = true;
                    queue.push(there);
                    reached.push((there, edge));
                }
            }
        }
    }
    reached
}
