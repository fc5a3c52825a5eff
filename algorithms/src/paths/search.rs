//! The tuned single-source search that every baseline and speed ratio uses.

use super::{OrderedTree, RadixHeap};
use crate::{Dart, Error, LengthSummary, Surface, Upkeep, Vertex, VertexMap, Weights};

const UNREACHED: i64 = i64::MAX;

/// Shortest paths from one source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShortestPathTree {
    source: Vertex,
    distance: VertexMap<i64>,
    parent: VertexMap<Dart>,
}

impl ShortestPathTree {
    /// A tree that has reached nothing yet, not even its source.
    pub(crate) fn empty(surface: &Surface, source: Vertex) -> Self {
        Self { source, distance: surface.vertex_map(UNREACHED), parent: surface.vertex_map(Dart::NONE) }
    }

    /// Records the distance to `vertex`, and the dart that enters it: [`Dart::NONE`] for the source.
    #[inline]
    pub(crate) fn set(&mut self, vertex: Vertex, distance: i64, parent: Dart) {
        (self.distance[vertex], self.parent[vertex]) = (distance, parent);
    }

    /// The root.
    pub fn source(&self) -> Vertex {
        self.source
    }

    /// The distance to `vertex`, unless it cannot be reached.
    #[inline]
    pub fn distance(&self, vertex: Vertex) -> Option<i64> {
        Some(self.distance[vertex]).filter(|&distance| distance != UNREACHED)
    }

    /// The last dart of the path to `vertex`, unless it is the source or cannot be reached.
    #[inline]
    pub fn parent(&self, vertex: Vertex) -> Option<Dart> {
        self.distance(vertex).and(self.parent[vertex].some())
    }

    /// The path from the source to `vertex`, unless it cannot be reached.
    pub fn path(&self, surface: &Surface, vertex: Vertex) -> Option<Vec<Dart>> {
        self.distance(vertex)?;
        let mut path: Vec<_> =
            std::iter::successors(self.parent(vertex), |&dart| self.parent(surface.tail(dart))).collect();
        path.reverse();
        Some(path)
    }
}

/// Repeated searches over one graph: breadth-first if all lengths are equal, else Dijkstra's
/// algorithm with a radix heap.
///
/// Arcs are packed in the order they are scanned, and the arrays are reused between sources.
/// One search takes O(m + n log C) time, where C is the greatest length.
///
/// # Examples
/// ```
/// use cotree_algorithms::{Surface, Vertex, Weights, paths::Search};
///
/// let path = Surface::from_edges(3, &[(0, 1), (1, 2)])?;
/// let mut search = Search::new(&path, &Weights::unit(&path))?;
/// assert_eq!(search.run(Vertex::new(0)).distance(Vertex::new(2)), Some(2));
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Search {
    start: Vec<u32>,
    arcs: Vec<(Vertex, Dart)>,
    lengths: ArcLengths,
    tree: ShortestPathTree,
    order: Vec<Vertex>,
    heap: RadixHeap<Vertex>,
}

#[derive(Clone, Debug)]
enum ArcLengths {
    All(i64),
    Each(Vec<i64>),
}

impl Search {
    /// Packs the graph, in O(n + m) time.
    ///
    /// # Errors
    /// As [`Weights::check_lengths`].
    pub fn new(surface: &Surface, weights: &Weights) -> Result<Self, Error> {
        Ok(Self::with_summary(surface, weights, &weights.check_lengths(surface)?))
    }

    pub(crate) fn with_summary(surface: &Surface, weights: &Weights, summary: &LengthSummary) -> Self {
        let mut start = Vec::with_capacity(surface.vertex_count() + 1);
        let mut arcs = Vec::with_capacity(surface.dart_count());
        start.push(0);
        for vertex in surface.vertices() {
            let present =
                surface.leaving(vertex).iter().filter(|&&dart| summary.two_way || weights.get(dart).is_some());
            arcs.extend(present.map(|&dart| (surface.head(dart), dart)));
            start.push(arcs.len() as u32);
        }
        let lengths = if summary.min == summary.max {
            ArcLengths::All(summary.min)
        } else {
            ArcLengths::Each(arcs.iter().filter_map(|&(_, dart)| weights.get(dart)).collect())
        };
        let tree = ShortestPathTree::empty(surface, Vertex::NONE);
        Self { start, arcs, lengths, tree, order: Vec::with_capacity(surface.vertex_count()), heap: RadixHeap::new() }
    }

    /// Grows the tree of `source`.
    ///
    /// # Panics
    /// If `source` is no vertex of the graph.
    pub fn run(&mut self, source: Vertex) -> &ShortestPathTree {
        let Self { start, arcs, lengths, tree, order, heap } = self;
        let range = |vertex: Vertex| start[vertex.index()] as usize..start[vertex.index() + 1] as usize;
        tree.source = source;
        tree.distance.as_mut_slice().fill(UNREACHED);
        tree.set(source, 0, Dart::NONE);
        order.clear();
        match lengths {
            ArcLengths::All(length) => {
                order.push(source);
                let mut done = 0;
                while let Some(&vertex) = order.get(done) {
                    done += 1;
                    let distance = tree.distance[vertex] + *length;
                    for &(head, dart) in &arcs[range(vertex)] {
                        if tree.distance[head] == UNREACHED {
                            tree.set(head, distance, dart);
                            order.push(head);
                        }
                    }
                }
            }
            ArcLengths::Each(lengths) => {
                heap.clear();
                heap.push(0, source);
                while let Some((distance, vertex)) = heap.pop() {
                    if distance > tree.distance[vertex] {
                        continue;
                    }
                    order.push(vertex);
                    for (&(head, dart), length) in arcs[range(vertex)].iter().zip(&lengths[range(vertex)]) {
                        if distance + length < tree.distance[head] {
                            tree.set(head, distance + length, dart);
                            heap.push(distance + length, head);
                        }
                    }
                }
            }
        }
        tree
    }

    /// The vertices that the last search reached, nearest first.
    pub fn order(&self) -> &[Vertex] {
        &self.order
    }

    /// The arcs that the last search scanned.
    pub(crate) fn scanned(&self) -> usize {
        if self.order.len() + 1 == self.start.len() {
            return self.arcs.len();
        }
        self.order.iter().map(|vertex| (self.start[vertex.index() + 1] - self.start[vertex.index()]) as usize).sum()
    }

    pub(crate) fn into_ordered_tree(self) -> OrderedTree {
        let upkeep = Upkeep::of_search(self.scanned());
        OrderedTree { parent: self.tree.parent, distance: self.tree.distance, order: self.order, upkeep }
    }
}
