//! Lower bounds on the centers that a configuration still needs: needs with no candidate in common.

use std::collections::BTreeSet;

use super::balls::Balls;
use super::interfaces::{Border, Demand};
use crate::{Vertex, VertexMap};

/// Counts `needs` that share no candidate with each other or with `taken`, and takes theirs.
pub(super) fn packing(mut needs: Vec<Vec<Vertex>>, taken: &mut BTreeSet<Vertex>) -> usize {
    needs.sort_by_key(Vec::len);
    let mut is_apart = |servers: &Vec<Vertex>| {
        let apart = !servers.iter().any(|server| taken.contains(server));
        taken.extend(servers.iter().filter(|_| apart));
        apart
    };
    needs.iter().filter(|servers| is_apart(servers)).count()
}

/// What lies outside one node.
pub(super) struct Outlook<'a> {
    border: &'a Border,
    reach: i64,
    /// What the clients need that no candidate inside can serve.
    pub remote: i64,
    /// The other clients outside: their distances to the portals, and their candidates outside.
    near: Vec<(Vec<i64>, Vec<Vertex>)>,
    /// The last call in which each candidate was taken; for the remote clients', all.
    taken: VertexMap<u64>,
    calls: u64,
}

impl<'a> Outlook<'a> {
    /// `clients` are those outside the node, each with its candidates.
    pub fn new(
        balls: &Balls,
        border: &'a Border,
        clients: impl Iterator<Item = (Vertex, Vec<Vertex>)>,
        is_inside: impl Fn(Vertex) -> bool,
    ) -> Self {
        let (near, remote): (Vec<_>, Vec<_>) =
            clients.partition(|(_, servers)| servers.iter().any(|&at| is_inside(at)));
        let (mut for_remote, mut taken) = (BTreeSet::new(), balls.vertex_map(0));
        let remote = packing(remote.into_iter().map(|(_, servers)| servers).collect(), &mut for_remote) as i64;
        for_remote.into_iter().for_each(|candidate| taken[candidate] = u64::MAX);
        let seen_from_outside = |(client, mut servers): (Vertex, Vec<Vertex>)| {
            servers.retain(|&server| !is_inside(server));
            (border.portals.iter().map(|&portal| balls.distance(client, portal)).collect(), servers)
        };
        let mut near: Vec<_> = near.into_iter().map(seen_from_outside).collect();
        near.retain(|(_, servers)| servers.iter().all(|&server| taken[server] == 0));
        near.sort_by_key(|(_, servers)| servers.len());
        Self { border, reach: balls.relaxed, remote, near, taken, calls: 0 }
    }

    /// Whether the pending demands, and the near clients that `internal` leaves, need `count` more centers.
    pub fn needs<'r>(
        &mut self,
        internal: &[i64],
        pending: impl Iterator<Item = &'r [(Demand, Vec<i64>)]>,
        count: i64,
    ) -> bool {
        self.calls += 1;
        let mut needed = 0;
        for routes in pending {
            let servers = routes.iter().flat_map(|&((portal, limit), _)| {
                self.border.candidates[portal].iter().take_while(move |entry| entry.0 <= limit).map(|entry| entry.1)
            });
            needed += i64::from(take(&mut self.taken, servers, self.calls));
        }
        for (gaps, servers) in &self.near {
            if needed < count && gaps.iter().zip(internal).all(|(gap, to_portal)| gap + to_portal > self.reach) {
                if servers.is_empty() {
                    return true;
                }
                needed += i64::from(take(&mut self.taken, servers.iter().copied(), self.calls));
            }
        }
        needed >= count
    }
}

/// Takes all of `servers` for this `call`, unless one is taken already.
fn take(taken: &mut VertexMap<u64>, servers: impl Iterator<Item = Vertex> + Clone, call: u64) -> bool {
    let free = servers.clone().all(|server| taken[server] < call);
    servers.filter(|_| free).for_each(|server| taken[server] = call);
    free
}
