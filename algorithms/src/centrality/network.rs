//! What every method starts from: strongly connected components, made simple, with their trees peeled off.
//!
//! A vertex that remains stands for the tree that hung from it, and has that many vertices as its *mass*.

use super::Sample;
use crate::{Dart, DartMap, Error, Surface, Vertex, VertexMap, Weights};

/// The length of a dart that is missing or takes no further part.
const GONE: i64 = -1;

pub(super) struct Network<'a> {
    pub(super) surface: &'a Surface,
    /// The sum of all lengths, which no path exceeds.
    pub(super) total: i64,
    /// A dart of length zero that lies on a cycle and is no loop.
    pub(super) zero: Option<Dart>,
    /// The number of arcs from one component to another.
    pub(super) crossings: usize,
    /// The number of vertices in each vertex's component.
    pub(super) component_size: VertexMap<u32>,
    /// A remaining vertex of each component, the largest component first.
    pub(super) anchors: Vec<Vertex>,
    pub(super) mass: VertexMap<u32>,
    /// The number of remaining edges at each vertex.
    pub(super) degree: VertexMap<u32>,
    /// Leaves before their parents.
    peeled: Vec<Leaf>,
    leader: VertexMap<Vertex>,
    length: DartMap<i64>,
}

/// A vertex that was peeled off.
struct Leaf {
    vertex: Vertex,
    parent: Vertex,
    up: i64,
    down: i64,
}

impl<'a> Network<'a> {
    /// Takes O(n + m) time.
    pub(super) fn new(surface: &'a Surface, weights: &Weights) -> Result<Self, Error> {
        let total = weights.check_lengths(surface)?.total;
        let leader = strong_components(surface, weights);
        let mut size = surface.vertex_map(0u32);
        leader.values().for_each(|&leader| size[leader] += 1);
        let crosses =
            |&dart: &Dart| weights.get(dart).is_some() && leader[surface.tail(dart)] != leader[surface.head(dart)];
        let mut network = Self {
            surface,
            total,
            zero: None,
            crossings: surface.darts().filter(crosses).count(),
            component_size: leader.values().map(|&leader| size[leader]).collect(),
            anchors: Vec::new(),
            mass: surface.vertex_map(1),
            degree: surface.vertex_map(0),
            peeled: Vec::new(),
            leader,
            length: surface.dart_map(GONE),
        };
        network.simplify(weights);
        network.zero = surface.darts().find(|&dart| network.length[dart] == 0);
        network.peel();
        for vertex in surface.vertices() {
            let remains = network.degree[vertex] > 0 || network.mass[vertex] == network.component_size[vertex];
            if remains && std::mem::take(&mut size[network.leader[vertex]]) > 0 {
                network.anchors.push(vertex);
            }
        }
        network.anchors.sort_by_key(|&anchor| std::cmp::Reverse(network.component_size[anchor]));
        Ok(network)
    }

    #[inline]
    pub(super) fn length(&self, dart: Dart) -> Option<i64> {
        Some(self.length[dart]).filter(|&length| length != GONE)
    }

    /// The darts of the remaining edges at `vertex`, counterclockwise.
    pub(super) fn leaving(&self, vertex: Vertex) -> impl Iterator<Item = Dart> + '_ {
        let remains = |dart: &Dart| self.length[*dart] != GONE || self.length[dart.rev()] != GONE;
        self.surface.leaving(vertex).iter().copied().filter(remains)
    }

    /// Keeps one edge for each pair of neighbours in one component, with the least length each way.
    fn simplify(&mut self, weights: &Weights) {
        let (surface, leader) = (self.surface, &self.leader);
        let mut kept = surface.vertex_map(Dart::NONE);
        for tail in surface.vertices() {
            for &dart in surface.leaving(tail) {
                let (head, lengths) = (surface.head(dart), [weights.get(dart), weights.get(dart.rev())]);
                if head <= tail || leader[head] != leader[tail] || lengths == [None; 2] {
                    continue;
                }
                if kept[head].some().is_none_or(|earlier| surface.tail(earlier) != tail) {
                    kept[head] = dart;
                    self.degree[tail] += 1;
                    self.degree[head] += 1;
                }
                for (dart, length) in [kept[head], kept[head].rev()].into_iter().zip(lengths) {
                    self.length[dart] = self.length(dart).into_iter().chain(length).min().unwrap_or(GONE);
                }
            }
        }
    }

    /// In a strongly connected graph, the one edge of a leaf has both directions.
    fn peel(&mut self) {
        for mut vertex in self.surface.vertices() {
            while self.degree[vertex] == 1 {
                let dart = self.leaving(vertex).next().expect("a leaf has an edge");
                let [up, down] = [dart, dart.rev()].map(|dart| std::mem::replace(&mut self.length[dart], GONE));
                let parent = self.surface.head(dart);
                self.peeled.push(Leaf { vertex, parent, up, down });
                self.mass[parent] += self.mass[vertex];
                self.degree[vertex] = 0;
                self.degree[parent] -= 1;
                vertex = parent;
            }
        }
    }

    /// Turns the remaining vertices' sums of distances, each times a mass, into the farness of all vertices.
    pub(super) fn unpeel_farness(&self, farness: &mut VertexMap<i128>) {
        let mut depths = self.surface.vertex_map(0);
        for leaf in &self.peeled {
            depths[self.leader[leaf.vertex]] += i128::from(self.mass[leaf.vertex]) * i128::from(leaf.down);
        }
        self.leader.iter().for_each(|(vertex, &leader)| farness[vertex] += depths[leader]);
        for leaf in self.peeled.iter().rev() {
            let below = i128::from(self.mass[leaf.vertex]);
            let above = i128::from(self.component_size[leaf.vertex]) - below;
            farness[leaf.vertex] = farness[leaf.parent] + above * i128::from(leaf.up) - below * i128::from(leaf.down);
        }
    }

    /// Adds the paths from the roots of `sample` into the trees. If the largest component is a
    /// tree, and so has no roots yet, its anchor becomes one.
    pub(super) fn unpeel_sample(&self, sample: &mut Sample) {
        let Some(&anchor) = self.anchors.first() else { return };
        if sample.roots.is_empty() {
            sample.roots.push((anchor, 1));
        }
        let all: u32 = sample.roots.iter().map(|&(_, times)| times).sum();
        let below = |vertex| f64::from(self.mass[vertex] - 1);
        for vertex in self.surface.vertices().filter(|&vertex| self.leader[vertex] == self.leader[anchor]) {
            sample.pairs[vertex] += below(vertex) * f64::from(all);
        }
        sample.roots.iter().for_each(|&(root, times)| sample.pairs[root] -= below(root) * f64::from(times));
    }

    /// For each vertex, the ordered pairs that it separates and that have an end in the tree below it.
    pub(super) fn separated_pairs(&self) -> VertexMap<u64> {
        let square = |count: u32| u64::from(count).pow(2);
        let mut pairs: VertexMap<u64> = self
            .component_size
            .iter()
            .map(|(vertex, &size)| square(size - 1) - square(size - self.mass[vertex]))
            .collect();
        self.peeled.iter().for_each(|leaf| pairs[leaf.parent] -= square(self.mass[leaf.vertex]));
        pairs
    }
}

/// One vertex of each vertex's strongly connected component, by Kosaraju's two searches.
fn strong_components(surface: &Surface, weights: &Weights) -> VertexMap<Vertex> {
    let (mut seen, mut finished, mut path) = (surface.vertex_map(false), Vec::new(), Vec::new());
    for start in surface.vertices() {
        if !std::mem::replace(&mut seen[start], true) {
            path.push((start, surface.leaving(start).iter()));
        }
        while let Some((vertex, darts)) = path.last_mut() {
            match darts.find(|&&dart| weights.get(dart).is_some() && !seen[surface.head(dart)]) {
                Some(&dart) => {
                    let head = surface.head(dart);
                    seen[head] = true;
                    path.push((head, surface.leaving(head).iter()));
                }
                None => {
                    finished.push(*vertex);
                    path.pop();
                }
            }
        }
    }
    let (mut leader, mut stack) = (surface.vertex_map(Vertex::NONE), Vec::new());
    for &start in finished.iter().rev() {
        stack.push(start);
        while let Some(vertex) = stack.pop() {
            if leader[vertex] == Vertex::NONE {
                leader[vertex] = start;
                let entering = surface.leaving(vertex).iter().filter(|dart| weights.get(dart.rev()).is_some());
                stack.extend(entering.map(|&dart| surface.head(dart)));
            }
        }
    }
    leader
}
