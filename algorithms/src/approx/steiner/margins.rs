//! The representative assignments of the efficient scheme (Thesis §3.4): a dense margin along the
//! boundary is contracted, radii are powers of two, and centers come from fixed nets.
//!
//! Lemma 25 states a radius 32 times too large. What its proof needs, and what is used here, is
//! x/8 ≤ r < x/4 for x = ε cost(T) / 2k. A ball has radius 2r and its center is within r of the tree,
//! so a patch is shorter than 3r. The patches then take three quarters of ε and the contractions the
//! last, both of the rounded total length; running with 4ε/5 pays for that rounding.
//!
//! Edges are subdivided only in thought: each keeps the number of its unit pieces.

use super::branch::Shape;
use super::demands::Demands;
use super::join::Border;
use super::representatives::{Groups, Representatives, close_pairs, spans};
use crate::approx::network::{FAR, Network};
use crate::{Edge, EdgeMap, Vertex};

pub(super) struct Margins<'a> {
    demands: &'a Demands,
    /// The length of one piece.
    unit: i64,
    /// A margin of depth θ is dense if it holds this many times θ pieces: 8hk²/ε.
    density: f64,
    /// A tree with radius r has at most this many times r pieces: 16k/ε.
    extent: f64,
    width: usize,
    spans: Vec<i64>,
}

impl<'a> Margins<'a> {
    pub fn new(demands: &'a Demands, epsilon: f64, shape: Shape) -> Self {
        let (network, epsilon, width) = (&demands.network, 0.8 * epsilon, shape.width.max(1));
        let mean = network.length.values().sum::<i64>() as f64 / network.edge_count() as f64;
        Self {
            demands,
            unit: ((epsilon * mean / 4.0) as i64).clamp(1, FAR),
            density: (8 * (shape.depth + 1) * width * width) as f64 / epsilon,
            extent: (16 * width) as f64 / epsilon,
            width,
            spans: spans(demands),
        }
    }

    pub fn representatives(&self, border: &Border, edges: &[Edge]) -> Representatives {
        let (network, count) = (&self.demands.network, border.active.len());
        if count > Groups::BITS as usize {
            return Representatives::default();
        }
        let mut vertices: Vec<Vertex> =
            edges.iter().flat_map(|edge| edge.darts()).map(|dart| network.tail(dart)).collect();
        vertices.sort();
        vertices.dedup();
        let local = |vertex| vertices.binary_search(&vertex).ok().map(Vertex::new);
        let link = |&edge: &Edge| {
            let (a, b) = network.ends(edge);
            Some((local(a)?, local(b)?, (network.length[edge] + self.unit - 1) / self.unit))
        };
        let mut cluster = Network::new(vertices.len(), edges.iter().filter_map(link), &network.meter);
        let boundary: Vec<Vertex> = border.boundary.iter().filter_map(|&(vertex, _)| local(vertex)).collect();
        cluster.length = self.contract_margin(&cluster, &boundary);

        // One terminal in the cluster stands for each active group.
        let group = |position: usize| border.active[position].0 as usize;
        let stand_in = |position| self.demands.groups[group(position)].iter().find_map(|&terminal| local(terminal));
        let terminals: Vec<Vertex> = (0..count).filter_map(stand_in).collect();
        let from = |sources: &[Vertex]| {
            let distance = cluster.distances(sources);
            let real = |pieces: i64| if pieces == FAR { f64::INFINITY } else { pieces as f64 };
            terminals.iter().map(|&terminal| real(distance[terminal])).collect::<Vec<_>>()
        };
        let (depth, apart) = (from(&boundary), terminals.iter().map(|&end| from(&[end])).collect::<Vec<_>>());

        let least_radius = |position| (self.spans[group(position)] / self.unit) as f64 / self.extent;
        let inseparable =
            close_pairs(count, |a, b| apart[a][b] == 0.0 || apart[a][b] < 3.0 * least_radius(a).min(least_radius(b)));
        let diameter = apart.iter().flatten().chain(&depth).copied().filter(|gap| gap.is_finite()).fold(0.0, f64::max);
        let radii = std::iter::successors(Some(0.125), |&radius| {
            (radius <= diameter * (1.0 + 1.0 / self.extent)).then_some(2.0 * radius)
        });
        let balls_of_net = |radius: f64| {
            let mut net: Vec<usize> = Vec::new();
            for terminal in (0..count).filter(|&terminal| depth[terminal] <= self.extent * radius) {
                if net.iter().all(|&center| apart[center][terminal] >= radius) {
                    net.push(terminal);
                }
            }
            let ball =
                |&center: &usize| (0..count).filter(|&at| apart[center][at] < 2.0 * radius).map(|at| 1 << at).sum();
            net.iter().map(|center| vec![ball(center)]).collect()
        };
        let mut scales: Vec<Vec<Vec<Groups>>> = radii.take(128).map(balls_of_net).collect();
        scales.dedup();
        let centers = (2.0 * self.extent).ceil().min(f64::from(Groups::BITS)) as usize + self.width;
        Representatives::new(inseparable, scales, centers)
    }

    /// The pieces of each edge that lie outside the deepest dense margin.
    fn contract_margin(&self, cluster: &Network, boundary: &[Vertex]) -> EdgeMap<i64> {
        let distance = cluster.distances(boundary);
        let within = |edge: Edge, depth: i64| {
            let (a, b) = cluster.ends(edge);
            cluster.length[edge].min((depth - distance[a]).max(0) + (depth - distance[b]).max(0))
        };
        // No dense margin is deeper than the pieces in a deeper one pay for.
        let mut depth = FAR;
        loop {
            let paid = (cluster.edges().map(|edge| within(edge, depth)).sum::<i64>() as f64 / self.density) as i64;
            if paid >= depth {
                return cluster.edges().map(|edge| cluster.length[edge] - within(edge, depth)).collect();
            }
            depth = paid;
        }
    }
}
