//! PHAST (Delling, Goldberg, Nowatzyk and Werneck 2013), the rival of Thesis Table 6.1.
//!
//! In a contraction hierarchy, the distances from a source come from a search over the rising arcs,
//! and then one pass over all sites and their falling arcs, which needs no priority queue. A *sweep*
//! does both for many sources at once.
//!
//! The paper orders the downward pass by level, searches upward from each source on its own, and stores
//! every label. Here the pass is depth-first, the upward search is a pass for all sources too, and
//! sites share their labels where those differ by a constant: see [`labels`].

mod hierarchy;
mod labels;
mod lanes;
mod sweep;
mod traffic;

use super::Work;
use super::kernel::{Kernel, Length};
use super::sums::Sums;
use super::tour::Step;
use crate::Vertex;
use hierarchy::Hierarchy;
use labels::Labels;
use lanes::{Instructions, LANES, Label};
use sweep::{Ascent, Descent, descending};
use traffic::Traffic;

/// A kernel without stops, ready for sweeps. They sum paths if it breaks ties, and otherwise distances.
pub(super) struct Phast<'a, S> {
    kernel: &'a Kernel<S>,
    hierarchy: Hierarchy<S>,
    /// The sites in the order of the downward pass, and their masses.
    order: Vec<u32>,
    mass: Vec<u32>,
    width: Width,
    /// Labels that differ by more than this are in the order of the exact lengths.
    tolerance: u32,
    instructions: Instructions,
}

/// The downward pass, with labels of 32 bits wherever those will do.
enum Width {
    Narrow(Descent<i32>),
    Wide(Descent<i64>),
}

impl<'a, S: Length> Phast<'a, S> {
    /// Builds the hierarchy, and chooses the width of the labels.
    pub(super) fn new(kernel: &'a Kernel<S>, work: &mut Work) -> Self {
        let hierarchy = Hierarchy::new(kernel, work);
        let order = descending(&hierarchy);
        let mass = order.iter().map(|&site| kernel.mass[site as usize]).collect();
        let bits = i128::BITS - (diameter_bound(&hierarchy) - 1).max(0).leading_zeros();
        // Each arc of a path loses less than 1 with its low bits, and nothing if those only break ties.
        let (error, instructions) = (2 * hierarchy.height + 1, Instructions::detect());
        let dropped = bits.saturating_sub(<i32 as Label>::BITS).max(kernel.shift);
        let tolerance = if dropped == kernel.shift { 0 } else { error };
        let width = match dropped > 0 && kernel.shift == 0 {
            true => Width::Wide(Descent::new(&hierarchy, &order, 0)),
            false => Width::Narrow(Descent::new(&hierarchy, &order, dropped)),
        };
        let mut phast = Self { kernel, hierarchy, order, mass, width, tolerance, instructions };
        if kernel.shift > 0 && phast.has_many_ties(work) {
            let descent = Descent::new(&phast.hierarchy, &phast.order, bits.saturating_sub(<i64 as Label>::BITS));
            (phast.width, phast.tolerance) = (Width::Wide(descent), error);
        }
        phast
    }

    /// Whether, in a trial sweep, exact comparisons cost more than wider labels would.
    fn has_many_ties(&self, work: &mut Work) -> bool {
        let Width::Narrow(descent) = &self.width else { return false };
        let sources = self.order.chunks(LANES).nth(self.order.len() / LANES / 2).expect("a kernel has sites");
        let (mut ascent, mut labels) = (Ascent::new(self.order.len()), Labels::new(self.tolerance.into()));
        ascent.plan(&self.hierarchy, descent, sources);
        let budget = 8 * (descent.pass.pulls.len() + ascent.pass.pulls.len()) as u64;
        let mut traffic = Traffic::new(&self.hierarchy, budget);
        labels.sweep(&ascent, descent, &mut traffic);
        work.add(labels.work);
        work.add(traffic.work);
        traffic.work.comparison_steps > budget
    }

    /// All sites, with near ones together, and how many of them make a stretch.
    pub(super) fn tour(&self) -> (Vec<Step>, usize) {
        let steps = self.order.iter().map(|&site| Step::Visit(Vertex::new(site as usize)));
        // A stretch starts and ends with about the work of a sweep.
        (steps.collect(), LANES * (self.order.len() / (8 * LANES)).clamp(4, 32))
    }

    /// Sweeps from the sites of `steps`. `advance` hears of those done.
    pub(super) fn stretch(&self, steps: &[Step], advance: &dyn Fn(usize)) -> Sums {
        let sources = Vec::from_iter(steps.iter().map(|step| step.start(&self.kernel.surface).index() as u32));
        match &self.width {
            Width::Narrow(descent) => self.sweeps(descent, &sources, advance),
            Width::Wide(descent) => self.sweeps(descent, &sources, advance),
        }
    }

    fn sweeps<T: Label>(&self, descent: &Descent<T>, sources: &[u32], advance: &dyn Fn(usize)) -> Sums {
        let mut traffic = (self.kernel.shift > 0).then(|| Traffic::new(&self.hierarchy, u64::MAX));
        // For distances alone, a path that only ties with the best is of no account.
        let mut labels = Labels::new(if traffic.is_some() { self.tolerance.into() } else { -1 });
        let (mut sums, mut ascent) = (Sums::default(), Ascent::new(self.order.len()));
        for batch in sources.chunks(LANES) {
            ascent.plan(&self.hierarchy, descent, batch);
            if let Some(traffic) = &mut traffic {
                let weights =
                    std::array::from_fn(|lane| batch.get(lane).map_or(0, |&site| self.kernel.mass[site as usize]));
                self.instructions.run(
                    #[inline(always)]
                    || {
                        labels.sweep(&ascent, descent, traffic);
                        traffic.flow_back(&self.mass, &weights);
                    },
                );
            } else {
                let farness = self.instructions.run(
                    #[inline(always)]
                    || {
                        labels.sweep(&ascent, descent, &mut ());
                        labels.farness(&self.mass)
                    },
                );
                sums.farness.extend(batch.iter().map(|&site| site as usize).zip(farness));
            }
            advance(batch.len());
        }
        sums.work = labels.work;
        if let Some(mut traffic) = traffic {
            sums.through = traffic.unpack(self.kernel, sources);
            sums.work.add(traffic.work);
        }
        sums
    }
}

/// The longest distance to the highest site plus the longest from it.
fn diameter_bound<S: Length>(hierarchy: &Hierarchy<S>) -> i128 {
    let mut sites = Vec::from_iter(0..hierarchy.rank.len() as u32);
    sites.sort_unstable_by_key(|&site| std::cmp::Reverse(hierarchy.rank[site as usize]));
    let longest = |lists: &hierarchy::Lists| {
        let mut distance = vec![S::ZERO; sites.len()];
        for &site in &sites {
            let ways =
                lists.of(site).iter().map(|next| distance[next.site as usize] + hierarchy.length[next.arc as usize]);
            distance[site as usize] = ways.min().unwrap_or(S::ZERO);
        }
        distance.into_iter().max().map_or(0, Into::into)
    };
    longest(&hierarchy.leaving) + longest(&hierarchy.entering)
}

#[cfg(test)]
mod tests {
    use super::{Instructions, Phast, Width, Work};
    use crate::centrality::TieBreaker;
    use crate::centrality::kernel::{Copies, Kernel};
    use crate::centrality::network::Network;
    use crate::{Surface, Weights};

    #[test]
    fn portable_and_vector_instructions_agree_at_both_widths() {
        let (side, size) = (18, 18 * 18);
        let edges = (0..size).flat_map(|at| [(at, at / side * side + (at + 1) % side), (at, (at + side) % size)]);
        let surface = Surface::from_edges(size, &Vec::from_iter(edges)).unwrap();
        // Huge lengths need wide labels for closeness, and equal ones for betweenness.
        for (spread, unit, breaks, is_wide) in
            [(997, 1, false, false), (997, 1 << 35, false, true), (997, 1 << 35, true, false), (1, 1, true, true)]
        {
            let weights = Weights::from_fn(&surface, |dart| Some(unit * (1 + dart.index().pow(3) as i64 % spread)));
            let network = Network::new(&surface, &weights).unwrap();
            let breaker = breaks.then(|| TieBreaker::new(0, network.total, size));
            let kernel = Kernel::<i128>::new(&network, network.anchors[0], false, breaker, &mut Copies::new(&surface));
            let mut phast = Phast::new(&kernel, &mut Work::default());
            assert_eq!(matches!(phast.width, Width::Wide(_)), is_wide, "{spread}, {unit}, {breaks}");
            let [best, portable] = [Instructions::detect(), Instructions::PORTABLE].map(|instructions| {
                phast.instructions = instructions;
                let sums = phast.stretch(&phast.tour().0, &|_| ());
                (sums.farness, sums.through, sums.work)
            });
            assert_eq!(best.0.len() + best.1.len(), size);
            assert_eq!(best, portable);
        }
    }
}
