//! Searches out of and into a set of sources, on directed lengths, that stop at half a limit.

use super::Work;
use super::voltage::{Voltage, Voltages};
use super::walk::reversed;
use crate::paths::RadixHeap;
use crate::{Dart, Surface, Vertex, VertexMap, Weights};

const NO_PATH: u32 = u32::MAX;

/// A path from a source: an earlier path and one more dart.
#[derive(Clone, Copy)]
struct Path {
    end: Vertex,
    length: i64,
    voltage: Voltage,
    before: u32,
    dart: Dart,
}

/// For each vertex, the two shortest paths to it that differ in voltage.
///
/// Whatever the rest of a closed walk is, one of the two completes it to a non-trivial one.
struct Paths {
    /// Whether the paths run against the darts.
    backward: bool,
    at: VertexMap<[u32; 2]>,
    all: Vec<Path>,
    heap: RadixHeap<(u32, Dart)>,
}

/// The directed counterpart of [`Ball`](super::ball::Ball).
pub(super) struct DirectedBall<'a> {
    graph: Graph<'a>,
    outward: Paths,
    inward: Paths,
}

struct Graph<'a> {
    surface: &'a Surface,
    weights: &'a Weights,
    voltages: &'a Voltages,
    removed: VertexMap<bool>,
}

impl<'a> DirectedBall<'a> {
    pub(super) fn new(surface: &'a Surface, weights: &'a Weights, voltages: &'a Voltages) -> Self {
        let paths = |backward| Paths {
            backward,
            at: surface.vertex_map([NO_PATH; 2]),
            all: Vec::new(),
            heap: RadixHeap::new(),
        };
        let graph = Graph { surface, weights, voltages, removed: surface.vertex_map(false) };
        Self { graph, outward: paths(false), inward: paths(true) }
    }

    /// Keeps all later searches away from `vertices`.
    pub(super) fn remove(&mut self, vertices: &[Vertex]) {
        vertices.iter().for_each(|&vertex| self.graph.removed[vertex] = true);
    }

    /// The shortest non-trivial walk from a source to a source, if it is shorter than `limit`.
    pub(super) fn shortest(&mut self, sources: &[Vertex], mut limit: i64, work: &mut Work) -> Option<Vec<Dart>> {
        self.outward.grow(&self.graph, sources, limit / 2, work);
        self.inward.grow(&self.graph, sources, limit / 2, work);
        let Graph { surface, weights, voltages, .. } = self.graph;
        let mut best = None;
        for out in &self.outward.all {
            for &dart in surface.leaving(out.end) {
                let Some(across) = weights.get(dart) else { continue };
                for back in self.inward.to(surface.head(dart)) {
                    let length = out.length + across + back.length;
                    if length < limit && voltages.after(out.voltage, dart) != back.voltage {
                        (limit, best) = (length, Some((out, dart, back)));
                    }
                }
            }
        }
        let (out, dart, back) = best?;
        let mut walk = self.outward.darts(out);
        walk.push(dart);
        walk.extend(reversed(&self.inward.darts(back)));
        Some(walk)
    }
}

impl Paths {
    fn to(&self, vertex: Vertex) -> impl Iterator<Item = &Path> {
        self.at[vertex].into_iter().filter_map(|index| self.all.get(index as usize))
    }

    fn darts(&self, path: &Path) -> Vec<Dart> {
        let steps = std::iter::successors(Some(path), |path| self.all.get(path.before as usize));
        let mut darts: Vec<_> = steps.filter_map(|path| path.dart.some()).collect();
        darts.reverse();
        darts
    }

    /// Whether a longer path to `vertex` with this voltage would be kept.
    #[inline]
    fn wants(&self, vertex: Vertex, voltage: Voltage) -> bool {
        let [first, second] = self.at[vertex];
        first == NO_PATH || (second == NO_PATH && self.all[first as usize].voltage != voltage)
    }

    fn grow(&mut self, graph: &Graph, sources: &[Vertex], radius: i64, work: &mut Work) {
        self.all.drain(..).for_each(|path| self.at[path.end] = [NO_PATH; 2]);
        self.heap.clear();
        for &end in sources.iter().filter(|&&source| !graph.removed[source]) {
            self.settle(
                graph,
                Path { end, length: 0, voltage: Voltage::IDENTITY, before: NO_PATH, dart: Dart::NONE },
                radius,
            );
        }
        while let Some((length, (before, dart))) = self.heap.pop() {
            let (end, voltage) =
                (graph.surface.head(dart), graph.voltages.after(self.all[before as usize].voltage, dart));
            if self.wants(end, voltage) {
                self.settle(graph, Path { end, length, voltage, before, dart }, radius);
            }
        }
        work.searches += 1;
        work.scans += self.all.len() as u64;
    }

    #[inline]
    fn settle(&mut self, graph: &Graph, path: Path, radius: i64) {
        let index = self.all.len() as u32;
        let slots = &mut self.at[path.end];
        slots[usize::from(slots[0] != NO_PATH)] = index;
        self.all.push(path);
        for &dart in graph.surface.leaving(path.end) {
            let Some(step) = graph.weights.get(if self.backward { dart.rev() } else { dart }) else { continue };
            let (head, length) = (graph.surface.head(dart), path.length + step);
            if length <= radius && !graph.removed[head] && self.wants(head, graph.voltages.after(path.voltage, dart)) {
                self.heap.push(length, (index, dart));
            }
        }
    }
}
