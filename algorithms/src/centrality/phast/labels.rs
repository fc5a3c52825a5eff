//! A sweep: the distances from a batch of sources to all sites.
//!
//! Sources that are near each other reach most nodes by the same pull, and the labels of such a node are
//! those of an earlier one plus a constant. So a node holds only its least label, the *base*, and the number
//! of a *shape*, which is a vector of what each lane has more. Only a *fork*, where the lanes take
//! different pulls, makes a new shape. Two pulls of one shape are compared by their bases, and two of
//! different shapes by the *gap* between those, which is remembered.

use super::lanes::{LANES, Label, Lanes};
use super::sweep::{Ascent, Descent, NONE, Pass};
use crate::centrality::Work;

/// The logarithm of the number of gaps remembered.
const GAP_BITS: u32 = 10;

/// The labels of a node. Neither the base nor any lane of a shape exceeds [`Label::FAR`].
#[derive(Clone, Copy)]
pub(super) struct Shared<T> {
    pub(super) base: T,
    pub(super) shape: u32,
}

/// The node and the arc that a path comes by. It has no arc where it turns from rising to falling,
/// and neither at its source.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) node: u32,
    pub(super) arc: u32,
}

/// The labels that one pull would give.
pub(super) type Offer<T> = (Shared<T>, Origin);

/// Is told the shortest-path trees of a sweep. `()` ignores them.
pub(super) trait Trees<T> {
    /// The downward pass has this many `sites`, and both have this many `nodes`.
    #[inline(always)]
    fn begin(&mut self, _sites: usize, _nodes: usize) {}

    /// All lanes reach `node` the same way.
    #[inline(always)]
    fn take(&mut self, _node: usize, _origin: impl FnOnce() -> Origin) {}

    /// Each lane reaches `node` by an offer that is at most `tolerance` above the `best`.
    #[inline(always)]
    fn fork(&mut self, _node: usize, _offers: &[Offer<T>], _shapes: &[Lanes<T>], _best: &[T; LANES], _tolerance: i64) {}
}

impl<T> Trees<T> for () {}

pub(super) struct Labels<T> {
    nodes: Vec<Shared<T>>,
    shapes: Shapes<T>,
    offers: Vec<Offer<T>>,
    pub(super) work: Work,
}

struct Shapes<T> {
    vectors: Vec<Lanes<T>>,
    /// By a hash of two shapes, the pair, and the least by which the second exceeds the first in any lane.
    gaps: Vec<(u64, i64)>,
    gaps_found: u64,
    /// A pull is out of the running once it is longer than another by more than this in every lane.
    tolerance: i64,
}

impl<T: Label> Shapes<T> {
    /// Whether `rival` is in the running beside `best`, whose base is no greater.
    #[inline(always)]
    fn contends(&mut self, best: Shared<T>, rival: Shared<T>) -> bool {
        let lead = rival.base.into() - best.base.into();
        if best.shape == rival.shape {
            return lead <= self.tolerance;
        }
        let pair = u64::from(best.shape) << 32 | u64::from(rival.shape);
        let known = &mut self.gaps[(pair.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - GAP_BITS)) as usize];
        if known.0 != pair {
            let (best, rival) = (&self.vectors[best.shape as usize].0, &self.vectors[rival.shape as usize].0);
            let mut gap = T::FAR;
            for lane in 0..LANES {
                gap = gap.min(rival[lane] - best[lane]);
            }
            *known = (pair, gap.into());
            self.gaps_found += 1;
        }
        lead + known.1 <= self.tolerance
    }
}

impl<T: Label> Labels<T> {
    pub(super) fn new(tolerance: i64) -> Self {
        let shapes = Shapes { vectors: Vec::new(), gaps: vec![(0, 0); 1 << GAP_BITS], gaps_found: 0, tolerance };
        Self { nodes: Vec::new(), shapes, offers: Vec::new(), work: Work::default() }
    }

    /// Runs both passes. Lanes beyond the last source repeat it.
    #[inline(always)]
    pub(super) fn sweep(&mut self, ascent: &Ascent<T>, descent: &Descent<T>, trees: &mut impl Trees<T>) {
        let (sites, sources) = (descent.pass.node_count(), &ascent.sources);
        self.nodes.resize(sites + ascent.pass.node_count(), Shared { base: T::FAR, shape: 0 });
        trees.begin(sites, self.nodes.len());
        self.shapes.vectors.clear();
        self.shapes.gaps.fill((0, 0));
        let mut seeds = Vec::with_capacity(LANES);
        for (number, &position) in sources.iter().enumerate() {
            let mut shape = [T::FAR; LANES];
            shape[number..if number + 1 == sources.len() { LANES } else { number + 1 }].fill(T::ZERO);
            self.shapes.vectors.push(Lanes(shape));
            seeds.push((position as usize, Shared { base: T::ZERO, shape: number as u32 }));
        }
        seeds.sort_unstable_by_key(|&(position, _)| position);
        let mut seeds = seeds.into_iter().peekable();
        for position in 0..ascent.pass.node_count() {
            let seed = seeds.next_if(|seed| seed.0 == position).map(|seed| (seed.1, Origin { node: NONE, arc: NONE }));
            self.settle(&ascent.pass, position, sites + position, seed, trees);
        }

        let (mut next, mut turns) = (0, ascent.turns.iter());
        while next < sites {
            let turn = turns.as_slice().first().map_or(sites, |turn| turn[0] as usize);
            next = self.follow(&descent.pass, next..turn, trees);
            if next < sites {
                let seed = if next == turn { turns.next() } else { None };
                let seed = seed.map(|&[_, node]| (self.nodes[node as usize], Origin { node, arc: NONE }));
                self.settle(&descent.pass, next, next, seed, trees);
                next += 1;
            }
        }
        self.work.sweeps += 1;
        self.work.upward_steps += (ascent.pass.pulls.len() + sources.len()) as u64;
        self.work.downward_steps += (descent.pass.pulls.len() + ascent.turns.len()) as u64;
        self.work.vector_steps += std::mem::take(&mut self.shapes.gaps_found) + sources.len() as u64;
    }

    /// Labels these `nodes` of the downward `pass` up to the first that may be a fork, and returns that.
    #[inline(always)]
    fn follow(&mut self, pass: &Pass<T>, nodes: std::ops::Range<usize>, trees: &mut impl Trees<T>) -> usize {
        let (labels, pulls) = (&mut self.nodes[..], &pass.pulls[..]);
        for (node, range) in nodes.clone().zip(pass.first[nodes.start..].windows(2)) {
            let offer = |pull: usize| {
                let Shared { base, shape } = labels[pulls[pull].node as usize];
                Shared { base: base + pulls[pull].length, shape }
            };
            let mut choice = range[0] as usize;
            let mut best = offer(choice);
            for pull in choice + 1..range[1] as usize {
                let other = offer(pull);
                let wins = other.base < best.base;
                let rival = std::hint::select_unpredictable(wins, best, other);
                best = std::hint::select_unpredictable(wins, other, best);
                choice = std::hint::select_unpredictable(wins, pull, choice);
                if self.shapes.contends(best, rival) {
                    return node;
                }
            }
            labels[node] = best;
            trees.take(node, || Origin { node: pulls[choice].node, arc: pass.arcs[choice] });
        }
        nodes.end
    }

    /// Labels `node`, which is at `position` in `pass`, from its pulls and its `seed`.
    #[inline(always)]
    fn settle(
        &mut self,
        pass: &Pass<T>,
        position: usize,
        node: usize,
        seed: Option<Offer<T>>,
        trees: &mut impl Trees<T>,
    ) {
        let Self { nodes, shapes, offers, .. } = self;
        let range = pass.first[position] as usize..pass.first[position + 1] as usize;
        offers.clear();
        offers.extend(seed);
        for (pull, &arc) in pass.pulls[range.clone()].iter().zip(&pass.arcs[range]) {
            let Shared { base, shape } = nodes[pull.node as usize];
            offers.push((Shared { base: (base + pull.length).min(T::FAR), shape }, Origin { node: pull.node, arc }));
        }
        let first = (0..offers.len()).min_by_key(|&number| offers[number].0.base).expect("every node is reached");
        offers.swap(0, first);
        let ((Shared { base, .. }, origin), mut kept) = (offers[0], 1);
        for number in 1..offers.len() {
            offers[kept] = offers[number];
            kept += usize::from(shapes.contends(offers[0].0, offers[number].0));
        }
        if kept == 1 {
            nodes[node] = offers[0].0;
            return trees.take(node, || origin);
        }
        let mut best = Lanes([T::FAR; LANES]);
        for (offer, _) in &offers[..kept] {
            let shape = &shapes.vectors[offer.shape as usize].0;
            for (best, &label) in best.0.iter_mut().zip(shape) {
                *best = best.lesser(label + offer.base);
            }
        }
        trees.fork(node, &offers[..kept], &shapes.vectors, &best.0, shapes.tolerance);
        best.0.iter_mut().for_each(|label| *label = *label - base);
        nodes[node] = Shared { base, shape: shapes.vectors.len() as u32 };
        shapes.vectors.push(best);
        self.work.vector_steps += kept as u64 + 1;
    }

    /// After a sweep, the farness of each source. `mass` is that of each node of the downward pass.
    #[inline(always)]
    pub(super) fn farness(&mut self, mass: &[u32]) -> [i128; LANES] {
        // The masses sum to less than 2^32, so the sum over each half of the labels fits in 64 bits.
        let (mut weights, mut bases, mut sums) = (vec![0u32; self.shapes.vectors.len()], [0u64; 2], [[0u64; LANES]; 2]);
        for (&Shared { base, shape }, &mass) in self.nodes.iter().zip(mass) {
            weights[shape as usize] += mass;
            let [low, high] = base.halves();
            bases = [bases[0] + u64::from(low) * u64::from(mass), bases[1] + u64::from(high) * u64::from(mass)];
        }
        for (Lanes(shape), weight) in self.shapes.vectors.iter().zip(weights).filter(|&(_, weight)| weight > 0) {
            for (lane, label) in shape.iter().enumerate() {
                let [low, high] = label.halves();
                sums[0][lane] += u64::from(low) * u64::from(weight);
                sums[1][lane] += u64::from(high) * u64::from(weight);
            }
            self.work.vector_steps += 1;
        }
        let whole = |low: u64, high: u64| i128::from(low) + (i128::from(high) << 32);
        std::array::from_fn(|lane| whole(bases[0], bases[1]) + whole(sums[0][lane], sums[1][lane]))
    }
}
