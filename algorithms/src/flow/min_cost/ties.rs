//! Chooses among the cheapest flows by the further coordinates of a perturbed cost.
//!
//! The optimal flows are those that differ from any one of them only on arcs of zero reduced cost. So the
//! next coordinate is minimised by an ordinary problem on those arcs.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Arc, Problem, Solution};
use crate::flow::{Algorithm, Options, Work};
use crate::paths::{HoliestTerms, Perturbation};
use crate::{Dart, DartMap, Error, Surface};

/// How many powers of ε fit into one cost as powers of 1/2. Both order simple cycles alike.
const POWERS_AT_ONCE: usize = 58;

pub(super) enum TieBreaker {
    None,
    Random(DartMap<i64>),
    Lexicographic,
    Holiest(HoliestTerms),
}

impl TieBreaker {
    pub fn new(surface: &Surface, options: &Options) -> Result<Self, Error> {
        Ok(match options.perturbation {
            Perturbation::None => Self::None,
            Perturbation::Random => {
                let (mut random, most) =
                    (ChaCha8Rng::seed_from_u64(options.seed), (1 << 59) / (surface.dart_count() + 1));
                Self::Random(surface.darts().map(|_| random.random_range(1..=most as i64)).collect())
            }
            Perturbation::Lexicographic => Self::Lexicographic,
            Perturbation::Holiest => Self::Holiest(HoliestTerms::new(surface, surface.largest_face())?),
        })
    }

    /// Moves the flow to the perturbed optimum. The potentials go on proving it optimal for the true costs.
    pub fn apply(&self, problem: &Problem, solution: &mut Solution, algorithm: Algorithm, work: &mut Work) {
        let Solution { flow, potentials } = solution;
        let is_tied = |&arc: &usize| problem.arcs[arc].capacity > 0 && problem.arcs[arc].reduced_cost(potentials) == 0;
        let tied = if matches!(self, Self::None) { 0..0 } else { 0..flow.len() }.filter(is_tied).collect();
        let mut ties = Ties { problem, flow, tied, algorithm, work, number: vec![u32::MAX; potentials.len()] };
        match self {
            Self::None => {}
            Self::Random(noise) => ties.minimise(|_, dart| noise[dart]),
            Self::Lexicographic => loop {
                // Nothing outranks the first arc, so if it is empty it stays so.
                let empty = ties.tied.iter().take_while(|&&arc| ties.flow[arc] == 0).count();
                ties.tied.drain(..empty);
                let Some(&last) = ties.tied.iter().take(POWERS_AT_ONCE).next_back() else { break };
                ties.minimise(|rank, _| if rank < POWERS_AT_ONCE { 1 << (POWERS_AT_ONCE - 1 - rank) } else { 0 });
                ties.tied.retain(|&arc| arc > last);
            },
            Self::Holiest(HoliestTerms { signatures, drainage }) => {
                ties.minimise(|_, _| 1);
                for coordinate in 0..signatures.rank() {
                    let entry = |dart| signatures.entries(dart).find(|&(at, _)| at == coordinate);
                    ties.minimise(|_, dart| entry(dart).map_or(0, |(_, sign)| sign.into()));
                }
                ties.minimise(|_, dart| drainage[dart].into());
            }
        }
    }
}

struct Ties<'a> {
    problem: &'a Problem,
    flow: &'a mut [i128],
    /// The arcs whose flow may still change, in order.
    tied: Vec<usize>,
    algorithm: Algorithm,
    work: &'a mut Work,
    /// Scratch space for renumbering the nodes; `u32::MAX` between uses.
    number: Vec<u32>,
}

impl Ties<'_> {
    /// Minimises `cost`, which is given an arc's rank among the tied ones, and its dart.
    fn minimise(&mut self, cost: impl Fn(usize, Dart) -> i64) {
        let costs: Vec<i64> = self.tied.iter().enumerate().map(|(rank, &arc)| cost(rank, Dart::new(arc))).collect();
        if costs.iter().all(|&cost| cost == 0) {
            return;
        }
        let (mut arcs, mut demands, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for (&arc, cost) in self.tied.iter().zip(costs) {
            let Arc { tail, head, capacity, .. } = self.problem.arcs[arc];
            let [tail, head] = [(tail, -self.flow[arc]), (head, self.flow[arc])].map(|(node, inflow)| {
                let number = &mut self.number[node as usize];
                if *number == u32::MAX {
                    *number = nodes.len() as u32;
                    nodes.push(node);
                    demands.push(0);
                }
                demands[*number as usize] += inflow;
                *number
            });
            arcs.push(Arc { tail, head, cost, capacity });
        }
        nodes.iter().for_each(|&node| self.number[node as usize] = u32::MAX);
        let part = Problem { arcs, demands };
        let Solution { flow, potentials } =
            part.solve(self.algorithm, self.work).expect("the present flow is feasible");
        self.tied.iter().zip(&flow).for_each(|(&arc, &flow)| self.flow[arc] = flow);
        let on_cycle = off_trees(&part, |arc| arc.reduced_cost(&potentials) == 0);
        self.tied = self.tied.iter().zip(on_cycle).filter(|&(_, stays)| stays).map(|(&arc, _)| arc).collect();
    }
}

/// Which arcs are left of those to `keep` once leaves have been plucked for as long as there are any.
fn off_trees(problem: &Problem, keep: impl Fn(&Arc) -> bool) -> Vec<bool> {
    let mut stays: Vec<bool> = problem.arcs.iter().map(keep).collect();
    // Each node's degree, and the sum of its arcs' numbers: at a leaf, its one arc.
    let mut incident = vec![(0, 0); problem.demands.len()];
    let ends = |arc: usize| [problem.arcs[arc].tail as usize, problem.arcs[arc].head as usize];
    for arc in (0..stays.len()).filter(|&arc| stays[arc]) {
        ends(arc).into_iter().for_each(|end| incident[end] = (incident[end].0 + 1, incident[end].1 + arc));
    }
    for mut node in 0..incident.len() {
        while let (1, arc) = incident[node] {
            stays[arc] = false;
            ends(arc).into_iter().for_each(|end| incident[end] = (incident[end].0 - 1, incident[end].1 - arc));
            node = ends(arc)[0] + ends(arc)[1] - node;
        }
    }
    stays
}
