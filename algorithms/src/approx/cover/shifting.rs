//! From a question to dynamic programs: one for each component and, by shifting (Thesis §4.3.1), each band.

use std::collections::{BTreeMap, BTreeSet};

use super::balls::{Balls, Roles};
use super::carving::Carving;
use super::program::Program;
use crate::approx::Pruning;
use crate::approx::network::Network;
use crate::approx::table::Budget;
use crate::{Error, Surface, Vertex, Weights};

pub(super) struct Question<'a> {
    pub surface: &'a Surface,
    pub weights: &'a Weights,
    pub reach: i64,
    /// How much further the answer may reach.
    pub slack: i64,
    /// `None` asks for the optimum.
    pub epsilon: Option<f64>,
}

impl Question<'_> {
    /// The centers, and the most portals of a node.
    pub fn solve(
        &self,
        clients: &[Vertex],
        pruning: Pruning,
        budget: &mut Budget,
    ) -> Result<(Vec<Vertex>, usize), Error> {
        let present =
            self.surface.subgraph(|_| true, |edge| edge.darts().iter().all(|&dart| self.weights.get(dart).is_some()));
        let weights = present.lift(self.weights);
        let (mut centers, mut portals) = (Vec::new(), 0);
        for part in present.surface.split_components() {
            let is_client = |vertex: &Vertex| clients.binary_search(&part.vertex_origin[*vertex]).is_ok();
            let clients: Vec<Vertex> = part.surface.vertices().filter(is_client).collect();
            let found = if clients.len() <= 1 {
                clients
            } else {
                self.solve_connected(&part.surface, &part.lift(&weights), clients, pruning, budget, &mut portals)?
            };
            centers.extend(found.into_iter().map(|center| part.vertex_origin[center]));
        }
        centers.sort();
        centers.dedup();
        Ok((centers, portals))
    }

    fn solve_connected(
        &self,
        surface: &Surface,
        weights: &Weights,
        clients: Vec<Vertex>,
        pruning: Pruning,
        budget: &mut Budget,
        portals: &mut usize,
    ) -> Result<Vec<Vertex>, Error> {
        let (network, _) = Network::undirected(surface, weights, &budget.meter)?;
        // One ball cannot be beaten, and balls this large may not fit in memory.
        let first = network.distances(&clients[..1]);
        if pruning == Pruning::Full && clients.iter().all(|&client| first[client] <= self.reach) {
            return Ok(vec![clients[0]]);
        }
        let balls = Balls::new(&network, self.reach, self.reach + self.slack, budget)?;
        let mut roles = Roles { clients, candidates: surface.vertices().collect() };
        let mut centers =
            if pruning == Pruning::Full { balls.reduce(&mut roles, 16 * budget.limit()) } else { Vec::new() };
        if roles.clients.is_empty() {
            return Ok(centers);
        }
        let carving = Carving::new(
            surface,
            surface.edges().map(|edge| weights.get(edge.forward()).unwrap_or(0)).collect(),
            &budget.meter,
        );
        budget.work.width = budget.work.width.max(carving.width());
        budget.work.depth = budget.work.depth.max(carving.depth);

        let mut best: Option<Vec<Vertex>> = None;
        for bands in self.shifts(&roles.clients, &carving) {
            let mut union = BTreeSet::new();
            for clients in bands {
                let near =
                    clients.iter().flat_map(|&client| balls.within(client, self.reach)).map(|(vertex, _)| vertex);
                let candidates: BTreeSet<Vertex> =
                    near.filter(|at| roles.candidates.binary_search(at).is_ok()).collect();
                let band = Roles { clients, candidates: candidates.into_iter().collect() };
                budget.spend(carving.nodes.len() as u64 / 16)?;
                let baseline = (pruning != Pruning::None).then(|| balls.greedy(&band));
                let program = Program::new(&carving, &balls, &band, baseline.as_ref().map(Vec::len));
                union.extend(program.run(budget, portals)?.or(baseline).expect("the clients cover themselves"));
            }
            if best.as_ref().is_none_or(|best| union.len() < best.len()) {
                best = Some(union.into_iter().collect());
            }
        }
        centers.extend(best.into_iter().flatten());
        Ok(centers)
    }

    /// For each shift worth trying, the clients in each band.
    ///
    /// A band is 1/ε rings of width 2r around the root. A shift that parts no two adjacent rings with
    /// clients costs no center, and then it is the only one tried.
    fn shifts<'a>(&self, clients: &'a [Vertex], carving: &'a Carving) -> impl Iterator<Item = Vec<Vec<Vertex>>> + 'a {
        let ring_width = 2 * (self.reach + 1);
        let ring = move |client: Vertex| carving.distance[client] / ring_width;
        let period = self.epsilon.map_or(i64::MAX, |epsilon| (1.0 / epsilon).ceil() as i64).clamp(1, 1 << 61);
        let rings: BTreeSet<i64> = clients.iter().map(|&client| ring(client)).collect();
        let harmful: BTreeSet<i64> =
            rings.iter().filter(|&ring| rings.contains(&(ring - 1))).map(|ring| ring % period).collect();
        let harmless = (0..period).find(|shift| !harmful.contains(shift));
        harmless.map_or(0..period, |shift| shift..shift + 1).map(move |shift| {
            let mut bands: BTreeMap<i64, Vec<Vertex>> = BTreeMap::new();
            clients
                .iter()
                .for_each(|&client| bands.entry((ring(client) - shift).div_euclid(period)).or_default().push(client));
            bands.into_values().collect()
        })
    }
}
