//! An instance that shrinks by deletions and contractions, with the way back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::demands::{Demands, Spanning};
use crate::approx::network::{Classes, FAR, Link, Network};
use crate::{Dart, Edge, EdgeMap, Vertex};

/// The most vertices that the search for a detour around one edge scans.
const DETOUR_SCANS: usize = 40;

pub(super) struct Kernel {
    pub demands: Demands,
    /// The original edges that each edge stands for.
    origin: EdgeMap<Vec<Edge>>,
    /// The original edges that were contracted.
    fixed: Vec<Edge>,
    pub fixed_cost: i64,
}

impl Kernel {
    pub fn new(demands: Demands) -> Self {
        let origin = demands.network.edges().map(|edge| vec![edge]).collect();
        Self { demands, origin, fixed: Vec::new(), fixed_cost: 0 }
    }

    /// The original solution that the kernel's solution `edges` stands for.
    pub fn lift(&self, edges: &[Edge]) -> Vec<Edge> {
        edges.iter().flat_map(|&edge| &self.origin[edge]).chain(&self.fixed).copied().collect()
    }

    /// Deletes `useless` edges, then applies the local reductions while they pay. They keep the
    /// optimum. Returns false if some pair can no longer be connected.
    pub fn simplify(&mut self, useless: &EdgeMap<bool>) -> bool {
        self.rebuild(useless, &[]);
        if self.demands.first_severed(self.demands.pairs()).is_some() {
            return false;
        }
        loop {
            let before = self.demands.network.edge_count();
            self.settle_bridges();
            self.splice_chains();
            self.rebuild(&self.long_edges(), &[]);
            self.rebuild(&self.demands.network.edge_map(false), &self.short_edges());
            if 200 * (before - self.demands.network.edge_count()) <= before {
                return true;
            }
        }
    }

    fn rebuild(&mut self, deleted: &EdgeMap<bool>, contracted: &[Edge]) {
        let network = &self.demands.network;
        let mut classes = Classes::new(network.vertex_count());
        for &edge in contracted {
            if classes.unite(network.ends(edge)) {
                self.fixed.append(&mut self.origin[edge]);
                self.fixed_cost += network.length[edge];
            }
        }
        let mut links = Vec::new();
        for edge in network.edges().filter(|&edge| !deleted[edge]) {
            let (a, b) = network.ends(edge);
            links.push((
                (classes.find(a), classes.find(b), network.length[edge]),
                std::mem::take(&mut self.origin[edge]),
            ));
        }
        let pairs = self.demands.pairs().map(|(a, b)| (classes.find(a), classes.find(b))).collect();
        self.replace(links, pairs);
    }

    /// Makes these the edges and pairs, without loops, longer parallel edges, and components that hold no pair.
    fn replace(&mut self, mut links: Vec<(Link, Vec<Edge>)>, mut pairs: Vec<(Vertex, Vertex)>) {
        let old = &self.demands.network;
        pairs.retain(|(a, b)| a != b);
        let mut classes = Classes::new(old.vertex_count());
        for ((a, b, _), _) in &mut links {
            (*a, *b) = (*a.min(b), *a.max(b));
            classes.unite((*a, *b));
        }
        let mut wanted = old.vertex_map(false);
        pairs.iter().flat_map(|&(a, b)| [a, b]).for_each(|terminal| wanted[classes.find(terminal)] = true);
        let (mut renamed, mut count) = (old.vertex_map(Vertex::NONE), 0);
        for vertex in old.vertices().filter(|&vertex| wanted[classes.find(vertex)]) {
            (renamed[vertex], count) = (Vertex::new(count), count + 1);
        }
        links.retain(|&((a, b, _), _)| a != b && renamed[a] != Vertex::NONE);
        links.sort_by_key(|&(link, _)| link);
        links.dedup_by_key(|&mut ((a, b, _), _)| (a, b));
        let network = Network::new(
            count,
            links.iter().map(|&((a, b, length), _)| (renamed[a], renamed[b], length)),
            &self.demands.network.meter,
        );
        self.demands = Demands::new(network, pairs.iter().map(|&(a, b)| (renamed[a], renamed[b])));
        self.origin = links.into_iter().map(|(_, origin)| origin).collect();
    }

    /// Every solution has the bridges that separate a pair, and needs no other. Zero lengths are free.
    fn settle_bridges(&mut self) {
        let network = &self.demands.network;
        let forest = Spanning::new(network, &network.edge_map(true));
        let mut bridge: EdgeMap<bool> = network.edges().map(|edge| forest.contains(edge)).collect();
        let chords = network.edges().filter(|&edge| !forest.contains(edge)).map(|edge| network.ends(edge));
        forest.between(chords).into_iter().for_each(|edge| bridge[edge] = false);
        let mut contracted = forest.between(self.demands.pairs());
        contracted.retain(|&edge| bridge[edge]);
        contracted.extend(network.edges().filter(|&edge| network.length[edge] == 0));
        self.rebuild(&bridge, &contracted);
    }

    /// Replaces each path through non-terminals of degree 2 by one edge.
    fn splice_chains(&mut self) {
        let network = &self.demands.network;
        let passes = |vertex| network.degree(vertex) == 2 && !self.demands.is_terminal(vertex);
        let (mut links, mut done) = (Vec::new(), network.edge_map(false));
        for &first in network.vertices().filter(|&vertex| !passes(vertex)).flat_map(|vertex| network.leaving(vertex)) {
            if done[first.edge()] {
                continue;
            }
            let onward = |dart: &Dart| {
                let head = network.head(*dart);
                network.leaving(head).iter().copied().find(|&next| passes(head) && next != dart.rev())
            };
            let (mut end, mut length, mut origin) = (Vertex::NONE, 0, Vec::new());
            for dart in std::iter::successors(Some(first), onward) {
                (end, length, done[dart.edge()]) = (network.head(dart), length + network.length[dart.edge()], true);
                origin.append(&mut self.origin[dart.edge()]);
            }
            links.push(((network.tail(first), end, length), origin));
        }
        self.replace(links, self.demands.pairs().collect());
    }

    /// The edges with a detour of shorter edges that is no longer. In a Steiner tree every terminal
    /// is connected anyway, so there only each stretch between terminals must be no longer.
    fn long_edges(&self) -> EdgeMap<bool> {
        let network = &self.demands.network;
        let is_tree = self.demands.groups.len() == 1;
        let (mut stretch, mut touched, mut heap) = (network.vertex_map(FAR), Vec::new(), BinaryHeap::new());
        let has_detour = |edge| {
            let ((from, to), limit) = (network.ends(edge), network.length[edge]);
            touched.drain(..).for_each(|vertex| stretch[vertex] = FAR);
            heap.clear();
            heap.push(Reverse((0, from)));
            for _ in 0..DETOUR_SCANS {
                let Some(Reverse((reached, vertex))) = heap.pop() else { break };
                for &dart in network.leaving(vertex).iter().take(DETOUR_SCANS) {
                    let (head, length) = (network.head(dart), network.length[dart.edge()]);
                    let further = if is_tree && self.demands.is_terminal(head) { 0 } else { reached + length };
                    if length < limit && reached + length <= limit && further < stretch[head] {
                        stretch[head] = further;
                        touched.push(head);
                        heap.push(Reverse((further, head)));
                    }
                }
            }
            stretch[to] != FAR
        };
        network.edges().map(has_detour).collect()
    }

    /// Disjoint edges that some optimal Steiner tree has: a terminal's shortest edge, if it leads to
    /// another terminal within the length of the second shortest.
    fn short_edges(&self) -> Vec<Edge> {
        let (network, [terminals]) = (&self.demands.network, &self.demands.groups[..]) else { return Vec::new() };
        let length = |dart: Dart| network.length[dart.edge()];
        let (distance, base) = network.nearest(terminals, length);
        let (mut edges, mut touched) = (Vec::new(), network.vertex_map(false));
        for &terminal in terminals {
            let mut darts = network.leaving(terminal).to_vec();
            darts.sort_by_key(|&dart| length(dart));
            let [shortest, second, ..] = darts[..] else { continue };
            let next = network.head(shortest);
            let steps = network
                .leaving(next)
                .iter()
                .take(DETOUR_SCANS)
                .map(|&dart| (network.head(dart), length(dart)))
                .chain([(next, 0)]);
            let mut onward = steps.filter(|&(vertex, _)| base[vertex] != terminal);
            if !touched[terminal]
                && !touched[next]
                && onward.any(|(vertex, step)| length(shortest) + step + distance[vertex] <= length(second))
            {
                (touched[terminal], touched[next]) = (true, true);
                edges.push(shortest.edge());
            }
        }
        edges
    }
}
