//! A contraction hierarchy (Geisberger, Sanders, Schultes and Delling 2008).
//!
//! The sites are removed one at a time, and *shortcuts* keep the distances between those that remain.
//! The later a site goes, the higher its *rank*. Every shortest path then has a counterpart that
//! first only rises in rank, and then only falls.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::centrality::Work;
use crate::centrality::kernel::{Kernel, Length};

/// A site with more pairs of neighbours is not tried before its turn, and is assumed to need them all.
const FEW_PAIRS: usize = 1024;

/// In a site's priority, one shortcut per arc removed weighs as much as this many levels below it.
const LEVELS_PER_SHORTCUT: u64 = 16;

/// A witness search from a neighbour of a site of degree d scans about this many times d^1.5 arcs at most.
const WITNESS_EFFORT: usize = 16;

/// An arc as one of its ends sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Neighbour {
    pub(super) site: u32,
    pub(super) arc: u32,
}

pub(super) struct Hierarchy<S> {
    /// The length of each arc: the kernel's darts, then the shortcuts.
    pub(super) length: Vec<S>,
    /// The two earlier arcs that each shortcut stands for.
    pub(super) halves: Vec<[u32; 2]>,
    /// The arcs from each site to higher ones.
    pub(super) leaving: Lists,
    /// The arcs into each site from higher ones.
    pub(super) entering: Lists,
    pub(super) rank: Vec<u32>,
    /// No rising or falling path has more arcs.
    pub(super) height: u32,
}

impl<S: Length> Hierarchy<S> {
    /// Contracts a kernel without stops.
    ///
    /// The next site is the one that adds the fewest shortcuts per arc removed, with a penalty for the
    /// levels below it. A site's priority is recomputed only when it comes first.
    pub(super) fn new(kernel: &Kernel<S>, work: &mut Work) -> Self {
        let (surface, sites) = (&kernel.surface, kernel.mass.len());
        let lists = |reversed: bool| {
            Lists::new(surface.vertices().map(|vertex| {
                surface.leaving(vertex).iter().filter_map(move |&dart| {
                    let arc = if reversed { dart.rev() } else { dart };
                    let neighbour = Neighbour { site: surface.head(dart).index() as u32, arc: arc.index() as u32 };
                    (kernel.length[arc] != kernel.missing).then_some(neighbour)
                })
            }))
        };
        let (length, rank) = (kernel.length.as_slice().to_vec(), vec![0; sites]);
        let mut graph =
            Self { length, halves: Vec::new(), leaving: lists(false), entering: lists(true), rank, height: 0 };
        let mut witnesses = Witnesses::new(kernel);
        // Priorities are in 64ths of a level.
        let growth_of = |graph: &Self, site: u32, added: usize| {
            let removed = graph.leaving.of(site).len() + graph.entering.of(site).len();
            64 * LEVELS_PER_SHORTCUT * added as u64 / removed.max(1) as u64
        };
        // The growth is that of each site's last trial.
        let (mut growth, mut level) = (Vec::with_capacity(sites), vec![0u32; sites]);
        for site in 0..sites as u32 {
            let pairs = graph.leaving.of(site).len() * graph.entering.of(site).len();
            let added = if pairs > FEW_PAIRS { pairs } else { witnesses.try_without(&graph, site, work) };
            growth.push(growth_of(&graph, site, added));
        }
        let mut queue = BinaryHeap::from_iter(growth.iter().copied().zip(0u32..).map(Reverse));
        while let Some(Reverse((_, site))) = queue.pop() {
            // A site that is within a level of the next stays first, which saves many trials.
            let next = queue.peek().map_or(u64::MAX, |&Reverse((next, _))| next + 64);
            let (growth, depth) = (&mut growth[site as usize], 64 * u64::from(level[site as usize]));
            if *growth + depth <= next {
                *growth = growth_of(&graph, site, witnesses.try_without(&graph, site, work));
            }
            let now = *growth + depth;
            if now > next {
                queue.push(Reverse((now, site)));
                continue;
            }
            graph.rank[site as usize] = (sites - 1 - queue.len()) as u32;
            graph.height = graph.height.max(level[site as usize]);
            for neighbour in graph.leaving.of(site).iter().chain(graph.entering.of(site)) {
                level[neighbour.site as usize] = level[neighbour.site as usize].max(level[site as usize] + 1);
            }
            graph.contract(site, &witnesses.needed, work);
        }
        graph
    }

    /// Takes `site` out of its neighbours' lists, and adds the shortcuts through it. Its own lists are now final.
    fn contract(&mut self, site: u32, shortcuts: &[[Neighbour; 2]], work: &mut Work) {
        for head in self.leaving.of(site) {
            work.contraction_steps += self.entering.remove(head.site, site);
        }
        for tail in self.entering.of(site) {
            work.contraction_steps += self.leaving.remove(tail.site, site);
        }
        for &[tail, head] in shortcuts {
            let arc = self.length.len() as u32;
            self.length.push(self.length[tail.arc as usize] + self.length[head.arc as usize]);
            self.halves.push([tail.arc, head.arc]);
            work.contraction_steps += self.leaving.set(tail.site, Neighbour { site: head.site, arc });
            work.contraction_steps += self.entering.set(head.site, Neighbour { site: tail.site, arc });
        }
        work.shortcuts += shortcuts.len() as u64;
    }
}

/// The searches for paths that make a shortcut needless. One that is cut short only costs a shortcut too many.
struct Witnesses<S> {
    distance: Vec<S>,
    /// For the heads that still lack a witness, the length to match. Negative for all other sites.
    wanted: Vec<S>,
    reached: Vec<u32>,
    queue: BinaryHeap<Reverse<(S, u32)>>,
    /// More than the length of any shortest path.
    too_long: S,
    /// If so, a site's two lists name the same neighbours in the same order, and one search serves both directions.
    is_symmetric: bool,
    needed: Vec<[Neighbour; 2]>,
}

impl<S: Length> Witnesses<S> {
    fn new(kernel: &Kernel<S>) -> Self {
        let (sites, length) = (kernel.mass.len(), &kernel.length);
        let (distance, wanted) = (vec![S::MAX; sites], vec![-S::MAX; sites]);
        let is_symmetric = kernel.surface.darts().all(|dart| length[dart] == length[dart.rev()]);
        let (reached, queue, needed) = Default::default();
        Self { distance, wanted, reached, queue, too_long: kernel.missing, is_symmetric, needed }
    }

    /// Lists in `needed` the shortcuts that the removal of `site` calls for, and counts them.
    fn try_without(&mut self, graph: &Hierarchy<S>, site: u32, work: &mut Work) -> usize {
        self.needed.clear();
        let (tails, all_heads) = (graph.entering.of(site), graph.leaving.of(site));
        for (number, &tail) in tails.iter().enumerate() {
            let skipped = if self.is_symmetric { number + 1 } else { 0 };
            let heads = &all_heads[skipped..];
            let (mut open, mut radius) = (0, S::ZERO);
            for head in heads.iter().filter(|head| head.site != tail.site) {
                let through = graph.length[tail.arc as usize] + graph.length[head.arc as usize];
                if through < self.too_long {
                    (self.wanted[head.site as usize], open, radius) = (through, open + 1, radius.max(through));
                }
            }
            // On a chain, a look for a direct arc is enough.
            let allowance =
                if all_heads.len() <= 2 { 0 } else { WITNESS_EFFORT * all_heads.len() * all_heads.len().isqrt() };
            work.contraction_steps +=
                (heads.len() + self.search(graph, [tail.site, site], open, radius, allowance)) as u64;
            for (place, &head) in (skipped..).zip(heads) {
                if std::mem::replace(&mut self.wanted[head.site as usize], -S::MAX) >= S::ZERO {
                    self.needed.push([tail, head]);
                    self.needed.extend(self.is_symmetric.then(|| [tails[place], all_heads[number]]));
                }
            }
        }
        self.needed.len()
    }

    /// Dijkstra's algorithm from `start`, around `avoided`, until none of the `open` heads is wanted, or
    /// it has passed `radius` or scanned more arcs than its `allowance`. Returns the arcs scanned.
    fn search(
        &mut self,
        graph: &Hierarchy<S>,
        [start, avoided]: [u32; 2],
        mut open: usize,
        radius: S,
        allowance: usize,
    ) -> usize {
        let mut scanned = 0;
        (self.distance[start as usize], self.distance[avoided as usize]) = (S::ZERO, S::ZERO);
        self.reached.extend([start, avoided]);
        self.queue.push(Reverse((S::ZERO, start)));
        while open > 0 && scanned <= allowance {
            let Some(Reverse((distance, site))) = self.queue.pop() else { break };
            if distance > self.distance[site as usize] {
                continue;
            }
            scanned += graph.leaving.of(site).len();
            for next in graph.leaving.of(site) {
                let (through, head) = (distance + graph.length[next.arc as usize], next.site as usize);
                if through <= radius && through < self.distance[head] {
                    self.distance[head] = through;
                    self.reached.push(next.site);
                    self.queue.push(Reverse((through, next.site)));
                    if through <= self.wanted[head] {
                        (self.wanted[head], open) = (-S::MAX, open - 1);
                    }
                }
            }
        }
        self.queue.clear();
        self.reached.drain(..).for_each(|site| self.distance[site as usize] = S::MAX);
        scanned
    }
}

/// A list of neighbours for each site, all in one array. A list that outgrows its room moves to the end.
pub(super) struct Lists {
    rooms: Vec<Room>,
    entries: Vec<Neighbour>,
}

#[derive(Clone, Copy)]
struct Room {
    start: usize,
    used: u32,
    size: u32,
}

impl Lists {
    fn new(lists: impl Iterator<Item = impl Iterator<Item = Neighbour>>) -> Self {
        let mut entries = Vec::new();
        let rooms = lists.map(|list| {
            let start = entries.len();
            entries.extend(list);
            let size = (entries.len() - start) as u32;
            Room { start, used: size, size }
        });
        Self { rooms: rooms.collect(), entries }
    }

    #[inline]
    pub(super) fn of(&self, site: u32) -> &[Neighbour] {
        let Room { start, used, .. } = self.rooms[site as usize];
        &self.entries[start..start + used as usize]
    }

    /// Takes `neighbour` out of the list of `site`, and returns the entries looked at.
    fn remove(&mut self, site: u32, neighbour: u32) -> u64 {
        let place = self.of(site).iter().position(|entry| entry.site == neighbour).expect("both ends list an arc");
        let room = &mut self.rooms[site as usize];
        room.used -= 1;
        self.entries[room.start + place] = self.entries[room.start + room.used as usize];
        place as u64 + 1
    }

    /// Adds `neighbour` to the list of `site`, in place of any other arc to it, and returns the entries looked at.
    fn set(&mut self, site: u32, neighbour: Neighbour) -> u64 {
        let list = self.of(site);
        let place = list.iter().position(|entry| entry.site == neighbour.site).unwrap_or(list.len());
        let room = &mut self.rooms[site as usize];
        if place == room.size as usize {
            let start = self.entries.len();
            self.entries.extend_from_within(room.start..room.start + place);
            (room.start, room.size) = (start, 2 * room.size + 1);
            self.entries.resize(start + room.size as usize, Neighbour::default());
        }
        room.used = room.used.max(place as u32 + 1);
        self.entries[room.start + place] = neighbour;
        place as u64 + 1
    }
}
