//! The two passes of a sweep as flat lists: up from a batch of sources, and down over all sites.
//!
//! Each *node* of a pass *pulls* its labels from earlier nodes. The nodes of the downward pass are
//! numbered first, and those of the upward pass after them.

use super::hierarchy::Hierarchy;
use super::lanes::Label;
use crate::centrality::kernel::Length;

/// No node, or no arc.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Pull<T> {
    pub(super) node: u32,
    /// Without the low bits that labels leave out.
    pub(super) length: T,
}

pub(super) struct Pass<T> {
    /// Where the pulls of each node start, and where the last end.
    pub(super) first: Vec<u32>,
    pub(super) pulls: Vec<Pull<T>>,
    /// The arc behind each pull.
    pub(super) arcs: Vec<u32>,
}

impl<T> Pass<T> {
    fn empty() -> Self {
        Self { first: vec![0], pulls: Vec::new(), arcs: Vec::new() }
    }

    pub(super) fn node_count(&self) -> usize {
        self.first.len() - 1
    }
}

/// The downward pass, which is the same for all sources.
pub(super) struct Descent<T> {
    pub(super) pass: Pass<T>,
    /// The node of each site.
    node: Vec<u32>,
    /// The low bits of the lengths that labels leave out.
    dropped: u32,
}

impl<T: Label> Descent<T> {
    /// `order` must be [`descending`].
    pub(super) fn new<S: Length>(hierarchy: &Hierarchy<S>, order: &[u32], dropped: u32) -> Self {
        let (mut pass, mut node) = (Pass::empty(), vec![NONE; order.len()]);
        for (number, &site) in (0..).zip(order) {
            node[site as usize] = number;
            for tail in hierarchy.entering.of(site) {
                let length = T::capped((hierarchy.length[tail.arc as usize] >> dropped).into());
                pass.pulls.push(Pull { node: node[tail.site as usize], length });
                pass.arcs.push(tail.arc);
            }
            pass.first.push(pass.pulls.len() as u32);
        }
        Self { pass, node, dropped }
    }
}

/// The sites, each after the tails of its falling arcs. The order is depth-first, so sites that are
/// near in it are near in the graph, and most pulls are from recent nodes.
pub(super) fn descending<S: Length>(hierarchy: &Hierarchy<S>) -> Vec<u32> {
    let sites = hierarchy.rank.len();
    // Each site hangs from its lowest higher neighbour in the elimination tree, found as Liu (1990) does.
    let mut by_rank = vec![0; sites];
    (0..).zip(&hierarchy.rank).for_each(|(site, &rank)| by_rank[rank as usize] = site);
    let mut lower = Vec::new();
    for &site in &by_rank {
        lower.extend(hierarchy.entering.of(site).iter().map(|tail| (hierarchy.rank[tail.site as usize], site)));
    }
    lower.sort_unstable();
    let (mut parent, mut leader) = (vec![NONE; sites], Vec::from_iter(0..sites as u32));
    for (rank, mut site) in lower {
        let higher = by_rank[rank as usize];
        while leader[site as usize] != site {
            site = std::mem::replace(&mut leader[site as usize], higher);
        }
        if site != higher {
            (parent[site as usize], leader[site as usize]) = (higher, higher);
        }
    }
    // The preorder of that tree, from the sizes of its subtrees.
    let mut size = vec![1; sites];
    by_rank[..sites - 1].iter().for_each(|&site| size[parent[site as usize] as usize] += size[site as usize]);
    let (mut order, mut next) = (vec![by_rank[sites - 1]; sites], vec![1; sites]);
    for &site in by_rank[..sites - 1].iter().rev() {
        let place = next[parent[site as usize] as usize];
        next[parent[site as usize] as usize] += size[site as usize];
        (order[place], next[site as usize]) = (site, place + 1);
    }
    order
}

/// The upward pass of one batch of sources.
pub(super) struct Ascent<T> {
    pub(super) pass: Pass<T>,
    /// The position in this pass of each source.
    pub(super) sources: Vec<u32>,
    /// For each site of this pass, its node in the downward pass and its node here, in order.
    pub(super) turns: Vec<[u32; 2]>,
    /// The sites in rising order, each with the number of its pulls.
    reached: Vec<(u32, u32)>,
    /// The position of each site in `reached`, or [`NONE`].
    position: Vec<u32>,
}

impl<T: Label> Ascent<T> {
    pub(super) fn new(sites: usize) -> Self {
        let (sources, turns, reached) = Default::default();
        Self { pass: Pass::empty(), sources, turns, reached, position: vec![NONE; sites] }
    }

    /// Lays out the pass over all that rising paths reach from `sources`.
    pub(super) fn plan<S: Length>(&mut self, hierarchy: &Hierarchy<S>, descent: &Descent<T>, sources: &[u32]) {
        let Self { pass: Pass { first, pulls, arcs }, reached, position, .. } = self;
        reached.drain(..).for_each(|(site, _)| position[site as usize] = NONE);
        let mut reach = |reached: &mut Vec<_>, site: u32| {
            if position[site as usize] == NONE {
                position[site as usize] = reached.len() as u32;
                reached.push((site, 0));
            }
            position[site as usize] as usize
        };
        sources.iter().for_each(|&source| _ = reach(reached, source));
        let mut scanned = 0;
        while let Some(&(site, _)) = reached.get(scanned) {
            for head in hierarchy.leaving.of(site) {
                let head = reach(reached, head.site);
                reached[head].1 += 1;
            }
            scanned += 1;
        }
        reached.sort_unstable_by_key(|&(site, _)| hierarchy.rank[site as usize]);

        // The end of each node's pulls starts at their start, and advances as they are laid out.
        let (sites, mut start) = (position.len() as u32, 0);
        first.truncate(1);
        self.turns.clear();
        for (number, &(site, count)) in (0..).zip(&*reached) {
            first.push(start);
            (position[site as usize], start) = (number, start + count);
            self.turns.push([descent.node[site as usize], sites + number]);
        }
        self.turns.sort_unstable();
        pulls.resize(start as usize, Pull { node: NONE, length: T::ZERO });
        arcs.resize(start as usize, NONE);
        for (node, &(site, _)) in (sites..).zip(&*reached) {
            for head in hierarchy.leaving.of(site) {
                let end = &mut first[position[head.site as usize] as usize + 1];
                let length = T::capped((hierarchy.length[head.arc as usize] >> descent.dropped).into());
                (pulls[*end as usize], arcs[*end as usize]) = (Pull { node, length }, head.arc);
                *end += 1;
            }
        }
        self.sources.clear();
        self.sources.extend(sources.iter().map(|&source| position[source as usize]));
    }
}
