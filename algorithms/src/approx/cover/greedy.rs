//! The greedy cover, a lower bound, and the bounded search under both.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::approx::network::{Classes, FAR, Network};
use crate::paths::RadixHeap;
use crate::{Vertex, VertexMap};

/// Repeatedly takes the ball with the most uncovered clients, in O(n) space.
///
/// Gains only fall, so a ball is measured again only when its last gain is the greatest.
pub(super) fn cover(network: &Network, clients: &[Vertex], reach: i64) -> Vec<Vertex> {
    let (mut uncovered, mut components) = (network.vertex_map(false), Classes::new(network.vertex_count()));
    network.edges().for_each(|edge| _ = components.unite(network.ends(edge)));
    let mut population = network.vertex_map(0);
    for &client in clients {
        uncovered[client] = true;
        population[components.find(client)] += 1;
    }
    let distance = network.distances(clients);
    let useful = network.vertices().filter(|&vertex| distance[vertex] <= reach);
    let mut queue: BinaryHeap<_> =
        useful.map(|vertex| (population[components.find(vertex)], Reverse(vertex))).collect();
    let (mut search, mut centers) = (BallSearch::new(network), Vec::new());
    while let Some((promised, Reverse(center))) = queue.pop() {
        let left = &mut population[components.find(center)];
        if *left == 0 {
            continue;
        }
        let ball = search.ball(center, reach);
        let gain = ball.iter().filter(|&&(vertex, _)| uncovered[vertex]).count();
        if gain == promised.min(*left) {
            ball.iter().for_each(|&(vertex, _)| uncovered[vertex] = false);
            *left -= gain;
            centers.push(center);
        } else if gain > 0 {
            queue.push((gain, Reverse(center)));
        }
    }
    centers.sort();
    centers
}

/// The size of a maximal set of clients whose balls are disjoint. Each needs a center of its own.
pub(super) fn packing(network: &Network, clients: &[Vertex], reach: i64) -> usize {
    let (mut search, mut blocked, mut count) = (BallSearch::new(network), network.vertex_map(false), 0);
    for &client in clients {
        if !blocked[client] {
            count += 1;
            let ball: Vec<Vertex> = search.ball(client, reach).iter().map(|&(vertex, _)| vertex).collect();
            search.around(&ball, reach).iter().for_each(|&(vertex, _)| blocked[vertex] = true);
        }
    }
    count
}

/// Dijkstra's algorithm, in time that depends on the ball alone.
pub(super) struct BallSearch<'a> {
    network: &'a Network,
    distance: VertexMap<i64>,
    ball: Vec<(Vertex, i64)>,
    heap: RadixHeap<Vertex>,
}

impl<'a> BallSearch<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { network, distance: network.vertex_map(FAR), ball: Vec::new(), heap: RadixHeap::new() }
    }

    /// The vertices within `reach` of `center`, nearest first, with their distances.
    pub fn ball(&mut self, center: Vertex, reach: i64) -> &[(Vertex, i64)] {
        self.around(&[center], reach)
    }

    fn around(&mut self, centers: &[Vertex], reach: i64) -> &[(Vertex, i64)] {
        let Self { network, distance, ball, heap } = self;
        ball.drain(..).for_each(|(vertex, _)| distance[vertex] = FAR);
        heap.clear();
        for &center in centers {
            distance[center] = 0;
            heap.push(0, center);
        }
        while let Some((reached, vertex)) = heap.pop() {
            if reached > distance[vertex] {
                continue;
            }
            ball.push((vertex, reached));
            for &dart in network.leaving(vertex) {
                let (head, further) = (network.head(dart), reached + network.length[dart.edge()]);
                if further <= reach && further < distance[head] {
                    distance[head] = further;
                    heap.push(further, head);
                }
            }
        }
        ball
    }
}
