//! The orders in which the root visits the sites (Thesis §6.4.2).

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::Order;
use super::kernel::{Kernel, Length};
use super::search::{Arcs, Tree};
use crate::classes::Classes;
use crate::{Dart, Edge, EdgeMap, Surface, Vertex};

/// Each site is counted as a root by exactly one step.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    /// Go to the junction by a shortest path, and count it.
    Visit(Vertex),
    /// Move along the dart.
    Cross(Dart),
    /// Move along the dart, and count its stops.
    Sweep(Dart),
}

impl Step {
    /// Where the root may stand, for the step to be the first.
    pub(super) fn start(self, surface: &Surface) -> Vertex {
        match self {
            Self::Visit(junction) => junction,
            Self::Cross(dart) | Self::Sweep(dart) => surface.tail(dart),
        }
    }

    /// The sites that it counts.
    pub(super) fn sites<S: Length>(self, kernel: &Kernel<S>) -> std::ops::Range<usize> {
        match self {
            Self::Visit(junction) => junction.index()..junction.index() + 1,
            Self::Cross(_) => 0..0,
            Self::Sweep(dart) => {
                let stops = kernel.stops_of(dart.edge());
                kernel.site(stops.start)..kernel.site(stops.end)
            }
        }
    }
}

/// Only [`Order::Postman`] visits stops.
pub(super) fn tour<S: Length>(kernel: &Kernel<S>, arcs: &Arcs<S>, order: Order, seed: u64) -> Vec<Step> {
    let surface = &kernel.surface;
    match order {
        Order::Postman => postman(kernel),
        Order::SpanningTree => preorder(surface, &connectors(kernel)),
        Order::FirstTree => {
            let mut in_tree = surface.edge_map(false);
            let tree = Tree::new(arcs, Vertex::new(0));
            tree.order[1..].iter().for_each(|&vertex| in_tree[tree.parent[vertex].edge()] = true);
            preorder(surface, &in_tree)
        }
        Order::Random => {
            let mut steps: Vec<_> = surface.vertices().map(Step::Visit).collect();
            steps.shuffle(&mut ChaCha8Rng::seed_from_u64(seed));
            steps
        }
    }
}

/// The edges with stops, and the shortest others that connect everything, by Kruskal's algorithm.
fn connectors<S: Length>(kernel: &Kernel<S>) -> EdgeMap<bool> {
    let surface = &kernel.surface;
    let mut edges: Vec<_> =
        surface.edges().map(|edge| (kernel.stops_of(edge).is_empty(), kernel.span(edge), edge)).collect();
    edges.sort_unstable();
    let (mut classes, mut chosen) = (Classes::new(surface.vertex_count()), surface.edge_map(false));
    for (is_bare, _, edge) in edges {
        chosen[edge] = classes.unite(edge.darts().map(|dart| surface.tail(dart)).into()) || !is_bare;
    }
    chosen
}

fn preorder(surface: &Surface, in_tree: &EdgeMap<bool>) -> Vec<Step> {
    let (mut steps, mut stack) = (Vec::new(), vec![(Vertex::new(0), Dart::NONE)]);
    while let Some((vertex, entered)) = stack.pop() {
        steps.push(Step::Visit(vertex));
        let onward = surface.leaving(vertex).iter().filter(|dart| in_tree[dart.edge()] && dart.rev() != entered);
        stack.extend(onward.map(|&dart| (surface.head(dart), dart)));
    }
    steps
}

/// A short closed walk over all connectors: the rural postman's problem.
///
/// It starts as the walk that takes each connector twice. Changing the parity of every edge around
/// a face keeps all degrees even, and is done wherever it shortens the walk.
fn postman<S: Length>(kernel: &Kernel<S>) -> Vec<Step> {
    /// The gain of further rounds is below a thousandth.
    const ROUNDS: usize = 8;
    let (surface, needed) = (&kernel.surface, connectors(kernel));
    let span = |edge| i128::from(kernel.span(edge));
    // A move has a fixed cost, beside that of its pivots.
    let fixed = surface.edges().map(span).sum::<i128>() / surface.edge_count() as i128 + 1;
    let mut uses: EdgeMap<u8> = needed.values().map(|&needed| 2 * u8::from(needed)).collect();
    let flipped = |edge: Edge, uses: u8| if uses == 1 { 2 * u8::from(needed[edge]) } else { 1 };
    for face in (0..ROUNDS).flat_map(|_| surface.faces()) {
        let edges = || surface.boundary(face).filter(|&dart| surface.right(dart) != face).map(Dart::edge);
        let change = |edge| (i128::from(flipped(edge, uses[edge])) - i128::from(uses[edge])) * (span(edge) + fixed);
        if edges().map(change).sum::<i128>() < 0 {
            edges().for_each(|edge| uses[edge] = flipped(edge, uses[edge]));
        }
    }

    let (mut visited, mut swept) = (surface.vertex_map(false), surface.edge_map(false));
    let mut steps = Vec::new();
    for dart in euler_tour(surface, uses) {
        if !std::mem::replace(&mut visited[surface.tail(dart)], true) {
            steps.push(Step::Visit(surface.tail(dart)));
        }
        steps.push(if std::mem::replace(&mut swept[dart.edge()], true) {
            Step::Cross(dart)
        } else {
            Step::Sweep(dart)
        });
    }
    steps
}

/// Hierholzer's algorithm. The edges in use must be connected, with even degrees.
fn euler_tour(surface: &Surface, mut uses: EdgeMap<u8>) -> Vec<Dart> {
    let (mut path, mut tour, mut exhausted) = (Vec::<Dart>::new(), Vec::new(), surface.vertex_map(0));
    loop {
        let vertex = path.last().map_or(Vertex::new(0), |&dart| surface.head(dart));
        match surface.leaving(vertex).get(exhausted[vertex]) {
            Some(dart) if uses[dart.edge()] == 0 => exhausted[vertex] += 1,
            Some(&dart) => {
                uses[dart.edge()] -= 1;
                path.push(dart);
            }
            None => match path.pop() {
                Some(dart) => tour.push(dart.rev()),
                None => return tour,
            },
        }
    }
}
