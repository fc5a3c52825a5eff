//! Interfaces and their compatibility (Thesis §4.2.1 and §4.2.2), on portals and in steps of δ (§4.3).
//!
//! A configuration of a node with p portals is p internal distances, then p external ones; [`FAR`] is ∞.
//! Each interface is a least sum of distances, rounded up to a multiple of δ, so it meets the relaxed
//! Lipschitz condition of §4.3.4. Most external entries then follow from a few, the *demands*: each asks
//! for a center outside within some distance of a portal.

use std::collections::BTreeMap;

use super::balls::Balls;
use crate::Vertex;
use crate::approx::network::FAR;

/// A position among a node's portals, and a distance.
pub(super) type Demand = (usize, i64);

/// What a node's interfaces are defined on.
pub(super) struct Border {
    pub portals: Vec<Vertex>,
    /// The distances between the portals.
    apart: Vec<Vec<i64>>,
    /// For each portal, the distance to the nearest client outside.
    nearest_client: Vec<i64>,
    /// For each portal, the candidates outside, nearest first.
    pub candidates: Vec<Vec<(i64, Vertex)>>,
    step: i64,
    reach: i64,
}

impl Border {
    pub fn new(
        portals: Vec<Vertex>,
        balls: &Balls,
        step: i64,
        is_client_outside: impl Fn(Vertex) -> bool,
        is_candidate_outside: impl Fn(Vertex) -> bool,
    ) -> Self {
        let around = |portal: Vertex| balls.within(portal, balls.relaxed);
        let nearest =
            |&portal: &Vertex| around(portal).filter(|&(at, _)| is_client_outside(at)).map(|(_, gap)| gap).min();
        let candidates = |&portal: &Vertex| {
            let mut found: Vec<_> =
                around(portal).filter(|&(at, _)| is_candidate_outside(at)).map(|(at, gap)| (gap, at)).collect();
            found.sort_unstable();
            found
        };
        Self {
            apart: distances(balls, &portals, &portals),
            nearest_client: portals.iter().map(|portal| nearest(portal).unwrap_or(FAR)).collect(),
            candidates: portals.iter().map(candidates).collect(),
            portals,
            step,
            reach: balls.relaxed,
        }
    }

    fn round_up(&self, distance: i64) -> i64 {
        let rounded = (distance + self.step - 1) / self.step * self.step;
        if rounded > self.reach { FAR } else { rounded }
    }

    /// "Parent's internal": rounds the distances from centers to these portals. One that is too long to
    /// help any client outside becomes ∞.
    pub fn internal(&self, distances: Vec<i64>) -> Vec<i64> {
        let useful =
            |(distance, nearest): (i64, &i64)| Some(self.round_up(distance)).filter(|at| at + nearest <= self.reach);
        distances.into_iter().zip(&self.nearest_client).map(|entry| useful(entry).unwrap_or(FAR)).collect()
    }

    /// The entries of an external interface that no other entry implies.
    pub fn demands(&self, external: &[i64]) -> Vec<Demand> {
        let implied =
            |at: usize| (0..external.len()).any(|by| by != at && external[by] + self.apart[by][at] <= external[at]);
        (0..external.len()).filter(|&at| external[at] < FAR && !implied(at)).map(|at| (at, external[at])).collect()
    }

    /// The external interface of one demand.
    pub fn external(&self, (portal, limit): Demand) -> Vec<i64> {
        self.apart[portal].iter().map(|apart| self.round_up(limit + apart)).collect()
    }

    /// "Children's external": the demands at these portals that each imply a center within `limit` of a
    /// child's portal, which is `gaps` away. For every candidate outside, one of them leaves it most room.
    pub fn routes(&self, gaps: &[i64], limit: i64) -> Vec<Demand> {
        let mut near: Vec<usize> = (0..gaps.len()).filter(|&portal| gaps[portal] <= limit).collect();
        near.sort_by_key(|&portal| gaps[portal]);
        let rounded = |portal: usize| (limit - gaps[portal]) / self.step * self.step;
        let mut best = BTreeMap::new();
        for &portal in &near {
            for &(distance, candidate) in self.candidates[portal].iter().take_while(|entry| entry.0 <= rounded(portal))
            {
                let (room, entry) = (rounded(portal) - distance, best.entry(candidate).or_insert((-1, portal)));
                *entry = if room > entry.0 { (room, portal) } else { *entry };
            }
        }
        near.retain(|&portal| best.values().any(|entry| entry.1 == portal));
        // Where no later rounding needs the room, a demand shrinks to the furthest candidate that meets it.
        let tightened = |portal: usize| {
            let distances = self.candidates[portal].iter().map(|entry| entry.0);
            distances.take_while(|&distance| self.step == 1 && distance <= rounded(portal)).last()
        };
        near.into_iter().map(|portal| (portal, tightened(portal).unwrap_or(rounded(portal)))).collect()
    }
}

/// The distance from each of `from` to each of `to`.
pub(super) fn distances(balls: &Balls, from: &[Vertex], to: &[Vertex]) -> Vec<Vec<i64>> {
    from.iter().map(|&from| to.iter().map(|&to| balls.distance(from, to)).collect()).collect()
}

/// The distance from the centers behind `internal` to each vertex, given its `gaps` to the portals.
pub(super) fn extend(internal: &[i64], gaps: &[Vec<i64>]) -> Vec<i64> {
    gaps.iter()
        .map(|gaps| gaps.iter().zip(internal).map(|(gap, to_portal)| gap + to_portal).fold(FAR, i64::min))
        .collect()
}

/// Whether one configuration offers as much as another, and asks for no more.
pub(super) fn outdoes(one: &[i64], other: &[i64]) -> bool {
    let portals = one.len() / 2;
    one[..portals].iter().zip(other).all(|(a, b)| a <= b)
        && one[portals..].iter().zip(&other[portals..]).all(|(a, b)| a >= b)
}
