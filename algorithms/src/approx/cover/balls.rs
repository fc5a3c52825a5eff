//! All short distances, and the reductions of set cover, which are not in the Thesis.

use std::collections::BinaryHeap;

use super::greedy::BallSearch;
use crate::approx::meter::Meter;
use crate::approx::network::{FAR, Network};
use crate::approx::table::Budget;
use crate::{Error, Vertex, VertexMap};

pub(super) struct Balls {
    /// The reach of the optimum that the answer is compared with.
    pub strict: i64,
    /// The reach that the answer may use.
    pub relaxed: i64,
    /// The vertices within the relaxed reach of each vertex, in order, with their distances.
    around: VertexMap<Vec<(Vertex, i64)>>,
    /// Counts the distances that are read.
    meter: Meter,
}

/// Who is still to be covered, and who may be a center. Both lists are in order.
#[derive(Clone, Debug)]
pub(super) struct Roles {
    pub clients: Vec<Vertex>,
    pub candidates: Vec<Vertex>,
}

impl Balls {
    /// Stores one distance for four configurations of the budget, a sixteenth of its memory, or 8 MB.
    pub fn new(network: &Network, strict: i64, relaxed: i64, budget: &Budget) -> Result<Self, Error> {
        let (mut search, mut around, mut stored) = (BallSearch::new(network), VertexMap::default(), 0);
        for vertex in network.vertices() {
            let mut ball = search.ball(vertex, relaxed).to_vec();
            stored += ball.len() as u64;
            if stored > (budget.limit() / 4).max(1 << 19) {
                return Err(Error::Unsupported(format!(
                    "the balls alone hold more distances than the budget of {} configurations allows; try `greedy`, \
                     a smaller radius or a larger budget",
                    budget.limit()
                )));
            }
            ball.sort_unstable();
            around.push(ball);
        }
        Ok(Self { strict, relaxed, around, meter: budget.meter.clone() })
    }

    pub fn vertex_map<T: Clone>(&self, value: T) -> VertexMap<T> {
        VertexMap::filled(self.around.len(), value)
    }

    /// The distance, or [`FAR`] beyond the relaxed reach.
    pub fn distance(&self, from: Vertex, to: Vertex) -> i64 {
        self.meter.add(1);
        let ball = &self.around[from];
        ball.binary_search_by_key(&to, |entry| entry.0).map_or(FAR, |position| ball[position].1)
    }

    pub fn within(&self, center: Vertex, reach: i64) -> impl Iterator<Item = (Vertex, i64)> + '_ {
        self.meter.add(self.around[center].len() as u64);
        self.around[center].iter().copied().filter(move |&(_, distance)| distance <= reach)
    }

    /// Drops candidates that another outdoes and clients that another's cover implies, and takes the
    /// centers that are forced, within `effort` steps. The strict optimum falls by at least the centers
    /// returned, and with them every relaxed cover of what remains covers all.
    pub fn reduce(&self, roles: &mut Roles, mut effort: u64) -> Vec<Vertex> {
        let (mut client, mut candidate) = (self.vertex_map(false), self.vertex_map(false));
        roles.clients.iter().for_each(|&vertex| client[vertex] = true);
        roles.candidates.iter().for_each(|&vertex| candidate[vertex] = true);
        let mut forced = Vec::new();
        loop {
            let before = roles.clients.len() + roles.candidates.len();
            for &vertex in &roles.candidates {
                let served = self.members(vertex, self.strict, &client);
                let outdone = served.is_empty()
                    || self.common(&served, self.strict, &candidate, &mut effort).any(|other| other != vertex);
                candidate[vertex] = !outdone;
            }
            for &vertex in &roles.clients {
                if !client[vertex] {
                    continue;
                }
                if let [only] = self.members(vertex, self.strict, &candidate)[..] {
                    forced.push(only);
                    self.within(only, self.relaxed).for_each(|(covered, _)| client[covered] = false);
                } else {
                    let servers = self.members(vertex, self.relaxed, &candidate);
                    let implied: Vec<Vertex> = self.common(&servers, self.relaxed, &client, &mut effort).collect();
                    implied.into_iter().for_each(|other| client[other] = other == vertex);
                }
            }
            roles.clients.retain(|&vertex| client[vertex]);
            roles.candidates.retain(|&vertex| candidate[vertex]);
            let scanned = roles.clients.iter().chain(&roles.candidates).map(|&vertex| self.around[vertex].len() as u64);
            effort = effort.saturating_sub(scanned.sum());
            if effort == 0 || roles.clients.len() + roles.candidates.len() == before {
                return forced;
            }
        }
    }

    /// The `marked` vertices within `reach`, furthest first, so that a test on them fails early.
    fn members(&self, center: Vertex, reach: i64, marked: &VertexMap<bool>) -> Vec<Vertex> {
        let mut members: Vec<_> = self.within(center, reach).filter(|&(vertex, _)| marked[vertex]).collect();
        members.sort_by_key(|&(_, distance)| -distance);
        members.into_iter().map(|(vertex, _)| vertex).collect()
    }

    /// The `marked` vertices within `reach` of all of `vertices`, as far as `effort` finds them.
    fn common<'a>(
        &'a self,
        vertices: &'a [Vertex],
        reach: i64,
        marked: &'a VertexMap<bool>,
        effort: &'a mut u64,
    ) -> impl Iterator<Item = Vertex> + 'a {
        let near_first = self.within(vertices[0], reach).map(|(vertex, _)| vertex);
        near_first.filter(move |&other| {
            marked[other]
                && vertices[1..].iter().all(|&vertex| {
                    *effort = effort.saturating_sub(1);
                    *effort > 0 && self.distance(other, vertex) <= reach
                })
        })
    }

    /// Greedily covers the clients with the candidates, to the relaxed reach.
    pub fn greedy(&self, roles: &Roles) -> Vec<Vertex> {
        let covered =
            |center| self.within(center, self.relaxed).filter_map(|(at, _)| roles.clients.binary_search(&at).ok());
        let mut queue: BinaryHeap<_> = roles.candidates.iter().map(|&at| (usize::MAX, at)).collect();
        let (mut open, mut centers) = (vec![true; roles.clients.len()], Vec::new());
        while let Some((promised, center)) = queue.pop() {
            let gain = covered(center).filter(|&client| open[client]).count();
            if gain == promised {
                covered(center).for_each(|client| open[client] = false);
                centers.push(center);
            } else if gain > 0 {
                queue.push((gain, center));
            }
        }
        centers
    }
}
