//! Betweenness by PHAST. A sweep notes how each source's path comes to each node. The counts of
//! paths then flow back that way, and the shortcuts are unpacked once, at the end.
//!
//! Labels hold only the leading bits of the perturbed lengths. Where two pulls come within the
//! *tolerance* of each other, which bounds the error, their paths are compared exactly.

use super::hierarchy::Hierarchy;
use super::labels::{Offer, Origin, Trees};
use super::lanes::{LANES, Label, Lanes};
use super::sweep::NONE;
use crate::centrality::Work;
use crate::centrality::kernel::{Kernel, Length};

/// In place of a node: the lanes come different ways, and the arc is the number of the fork.
const FORK: u32 = NONE - 1;

/// The targets whose paths come through a node.
#[derive(Clone, Copy)]
struct Flow {
    /// The mass of those that every source reaches this way.
    common: u32,
    /// The position in `masses` of the others, or [`NONE`].
    rest: u32,
}

const NO_FLOW: Flow = Flow { common: 0, rest: NONE };

pub(super) struct Traffic<'a, S> {
    hierarchy: &'a Hierarchy<S>,
    sites: usize,
    /// How the paths come to each node.
    taken: Vec<Origin>,
    /// The ways into all forks, where those of each fork start, and the one that each lane takes.
    ways: Vec<Origin>,
    first_way: Vec<u32>,
    choices: Vec<Lanes<u32>>,
    flows: Vec<Flow>,
    /// Masses of targets by lane, and the paths that those stand for.
    masses: Vec<Lanes<u32>>,
    paths: Vec<u64>,
    spare: Vec<u32>,
    /// The paths over each arc of the hierarchy, each times the masses of its ends.
    carried: Vec<u64>,
    /// After this many steps of exact comparison no more are made, and the trees are wrong.
    budget: u64,
    pub(super) work: Work,
}

impl<S: Length, T: Label> Trees<T> for Traffic<'_, S> {
    #[inline(always)]
    fn begin(&mut self, sites: usize, nodes: usize) {
        self.sites = sites;
        self.taken.resize(nodes, Origin { node: NONE, arc: NONE });
        self.ways.clear();
        self.first_way.truncate(1);
        self.choices.clear();
    }

    #[inline(always)]
    fn take(&mut self, node: usize, origin: impl FnOnce() -> Origin) {
        self.taken[node] = origin();
    }

    #[inline(always)]
    fn fork(&mut self, node: usize, offers: &[Offer<T>], shapes: &[Lanes<T>], best: &[T; LANES], tolerance: i64) {
        // A lane without a path, which only the upward pass has, finds no offer near.
        let (tolerance, longest) = (T::capped(tolerance.into()), T::capped(i128::from(T::FAR.into()) - 1));
        let is_near = |number: usize, lane: usize| {
            let offer = offers[number].0;
            shapes[offer.shape as usize].0[lane] + offer.base <= (best[lane] + tolerance).lesser(longest)
        };
        // The last near offer of each lane, counted from 1.
        let (mut choices, mut ties) = (Lanes([0u32; LANES]), 0);
        for (number, (offer, _)) in (1..).zip(offers) {
            let shape = &shapes[offer.shape as usize].0;
            for lane in 0..LANES {
                let is_near = shape[lane] + offer.base <= (best[lane] + tolerance).lesser(longest);
                let mask = u32::from(is_near).wrapping_neg();
                ties |= choices.0[lane] & mask;
                choices.0[lane] = choices.0[lane].max(number & mask);
            }
        }
        if ties != 0 && self.work.comparison_steps <= self.budget {
            for (lane, choice) in choices.0.iter_mut().enumerate() {
                for number in 1..*choice {
                    let paths = [number, *choice].map(|number| offers[number as usize - 1].1);
                    if is_near(number as usize - 1, lane) && self.is_shorter(lane, paths) {
                        *choice = number;
                    }
                }
            }
            self.work.vector_steps += offers.len() as u64;
        }
        self.taken[node] = Origin { node: FORK, arc: self.choices.len() as u32 };
        self.choices.push(choices);
        self.ways.extend(offers.iter().map(|&(_, origin)| origin));
        self.first_way.push(self.ways.len() as u32);
        self.work.vector_steps += offers.len() as u64;
    }
}

impl<'a, S: Length> Traffic<'a, S> {
    pub(super) fn new(hierarchy: &'a Hierarchy<S>, budget: u64) -> Self {
        let (taken, ways, choices, flows, masses, paths, spare, work) = Default::default();
        let (first_way, carried) = (vec![0], vec![0; hierarchy.length.len()]);
        Self {
            hierarchy,
            sites: 0,
            taken,
            ways,
            first_way,
            choices,
            flows,
            masses,
            paths,
            spare,
            carried,
            budget,
            work,
        }
    }

    /// Whether the first of two paths in `lane` is the shorter, by their exact lengths since they parted.
    fn is_shorter(&mut self, lane: usize, mut paths: [Origin; 2]) -> bool {
        let length = |origin: Origin| self.hierarchy.length.get(origin.arc as usize).copied().unwrap_or(S::ZERO);
        let time = |origin: Origin| ((origin.node as usize) < self.sites, origin.node);
        let mut lengths = paths.map(length);
        while paths[0].node != paths[1].node {
            let later = usize::from(time(paths[0]) < time(paths[1]));
            paths[later] = match self.taken[paths[later].node as usize] {
                Origin { node: FORK, arc: fork } => {
                    self.ways[(self.first_way[fork as usize] + self.choices[fork as usize].0[lane] - 1) as usize]
                }
                origin => origin,
            };
            // A rising path may be far longer than any shortest one, so its length is cut off.
            lengths[later] = (lengths[later] + length(paths[later])).min(S::MAX >> 1);
            self.work.comparison_steps += 1;
        }
        lengths[0] < lengths[1]
    }

    /// After a sweep, sends the `mass` of each node of the downward pass back to the sources, whose masses are `weights`.
    #[inline(always)]
    pub(super) fn flow_back(&mut self, mass: &[u32], weights: &[u32; LANES]) {
        let weight: u64 = weights.iter().map(|&weight| u64::from(weight)).sum();
        self.flows.resize(self.taken.len(), NO_FLOW);
        self.work.backward_steps += (self.taken.len() + self.ways.len() - self.choices.len()) as u64;
        for nodes in [0..self.sites, self.sites..self.taken.len()] {
            for node in nodes.rev() {
                let Flow { common, rest } = std::mem::replace(&mut self.flows[node], NO_FLOW);
                let (common, taken) = (common + mass.get(node).unwrap_or(&0), self.taken[node]);
                if taken.node == FORK {
                    self.divide(taken.arc as usize, Flow { common, rest }, weights);
                    continue;
                }
                self.carry(taken.arc, u64::from(common) * weight);
                if let Some(before) = self.flows.get_mut(taken.node as usize) {
                    before.common += common;
                }
                if rest != NONE {
                    self.hand_back(taken, rest);
                }
            }
        }
    }

    /// Sends each lane of the `flow` at a `fork` its own way.
    #[inline(always)]
    fn divide(&mut self, fork: usize, flow: Flow, weights: &[u32; LANES]) {
        let mut all = [flow.common; LANES];
        if let Some(Lanes(rest)) = self.masses.get(flow.rest as usize) {
            all.iter_mut().zip(rest).for_each(|(all, rest)| *all += rest);
            self.spare.push(flow.rest);
        } else if flow.common == 0 {
            return;
        }
        for (number, way) in (1..).zip(self.first_way[fork]..self.first_way[fork + 1]) {
            let part = self.spare.pop().unwrap_or_else(|| {
                self.masses.push(Lanes([0; LANES]));
                self.paths.push(0);
                self.paths.len() as u32 - 1
            });
            let (masses, choices, mut paths) = (&mut self.masses[part as usize].0, &self.choices[fork].0, 0);
            for lane in 0..LANES {
                masses[lane] = all[lane] & u32::from(choices[lane] == number).wrapping_neg();
                paths += u64::from(masses[lane]) * u64::from(weights[lane]);
            }
            self.paths[part as usize] = paths;
            self.work.vector_steps += 1;
            match paths {
                0 => self.spare.push(part),
                _ => self.hand_back(self.ways[way as usize], part),
            }
        }
    }

    /// Sends the masses at position `part` back along `way`.
    #[inline(always)]
    fn hand_back(&mut self, way: Origin, part: u32) {
        self.carry(way.arc, self.paths[part as usize]);
        match self.flows.get_mut(way.node as usize) {
            Some(Flow { rest, .. }) if *rest == NONE => return *rest = part,
            Some(&mut Flow { rest, .. }) => {
                let [Lanes(to), Lanes(from)] =
                    self.masses.get_disjoint_mut([rest as usize, part as usize]).expect("each part has one holder");
                to.iter_mut().zip(from).for_each(|(to, from)| *to += *from);
                self.paths[rest as usize] += self.paths[part as usize];
                self.work.vector_steps += 1;
            }
            None => {}
        }
        self.spare.push(part);
    }

    #[inline(always)]
    fn carry(&mut self, arc: u32, paths: u64) {
        if let Some(carried) = self.carried.get_mut(arc as usize) {
            *carried += paths;
        }
    }

    /// The paths through each site from the `sources` of all sweeps. No more can follow.
    pub(super) fn unpack(&mut self, kernel: &Kernel<S>, sources: &[u32]) -> Vec<f64> {
        let (surface, mut carried) = (&kernel.surface, std::mem::take(&mut self.carried));
        for (number, halves) in self.hierarchy.halves.iter().enumerate().rev() {
            let paths = carried[surface.dart_count() + number];
            halves.iter().for_each(|&half| carried[half as usize] += paths);
        }
        self.work.backward_steps += carried.len() as u64;
        // A path passes through each site that it enters, but for its last.
        let mass = |site: usize| u64::from(kernel.mass[site]);
        let mut entering = vec![0; kernel.mass.len()];
        surface.darts().for_each(|dart| entering[surface.head(dart).index()] += carried[dart.index()]);
        sources.iter().for_each(|&source| entering[source as usize] += mass(source as usize).pow(2));
        let weight: u64 = sources.iter().map(|&source| mass(source as usize)).sum();
        entering.into_iter().enumerate().map(|(site, paths)| (paths - weight * mass(site)) as f64).collect()
    }
}
