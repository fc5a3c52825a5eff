//! The separation oracle (CEN Corollary 3.6), exact at every rational point.

use std::borrow::Cow;

use dashu_base::BitTest;
use dashu_int::IBig;

use super::Program;
use super::relaxation::{Constraint, Point};
use crate::flow::network::too_large;
use crate::flow::{Oracle, Work};
use crate::paths::negative::{Arcs, DijkstraRounds, Effort, bellman_ford, dense_distance};
use crate::{Dart, EdgeMap, Error, Surface, Weights};

/// The binary logarithm of what all lengths may sum to in one phase of scaling.
const PHASE_BITS: usize = 54;

enum Engine<'a> {
    BellmanFord(Vec<i64>),
    DijkstraRounds(Box<DijkstraRounds>),
    DenseDistance(Vec<i64>, Box<Cow<'a, Surface>>),
}

pub(super) struct Separator<'a> {
    program: &'a Program<'a>,
    pub arcs: Arcs,
    engine: Engine<'a>,
    /// Whether scaling has changed the darts off the curves too.
    scaled: bool,
    /// The integer point that the engine's potentials prove feasible.
    proven: Option<Vec<i64>>,
    pub work: &'a mut Work,
}

impl<'a> Separator<'a> {
    pub fn new(program: &'a Program<'a>, oracle: Oracle, work: &'a mut Work) -> Result<Self, Error> {
        let (graph, nodes) = (program.graph, program.graph.node_count());
        let arcs =
            Arcs::new(nodes, graph.surface().dart_count(), |dart| graph.tail(dart), |dart| program.capacities.of(dart));
        let engine = match oracle {
            Oracle::BellmanFord => Engine::BellmanFord(vec![0; nodes]),
            Oracle::DijkstraRounds => Engine::DijkstraRounds(Box::new(DijkstraRounds::new(nodes))),
            Oracle::DenseDistance => Engine::DenseDistance(Vec::new(), Box::new(graph.embedding()?)),
        };
        Ok(Self { program, arcs, engine, scaled: false, proven: None, work })
    }

    /// Constraints that `point` violates; none if it is feasible.
    pub fn separate(&mut self, point: &Point) -> Result<Vec<Constraint>, Error> {
        let Some(coordinates) = self.load(point) else { return self.separate_padded(point, &IBig::ZERO) };
        self.work.oracle_calls += 1;
        let violated = self.search()?;
        self.proven = violated.is_empty().then_some(coordinates);
        Ok(violated)
    }

    /// As [`Self::separate`], with every capacity raised by `padding` over the point's denominator.
    ///
    /// The engines work in 64 bits, so long numbers are taken a word at a time, as in Gabow's scaling.
    /// A cycle that is negative with lengths rounded up is truly so. If there is none, the potentials
    /// leave no slack below the rounding error, and the next phase looks closer.
    pub fn separate_padded(&mut self, point: &Point, padding: &IBig) -> Result<Vec<Constraint>, Error> {
        self.work.oracle_calls += 1;
        (self.scaled, self.proven) = (true, None);
        let (program, nodes) = (self.program, self.arcs.node_count());
        let darts = program.graph.surface().darts();
        let length = |dart| {
            let capacity = &point.denominator * program.capacities.of(dart) + padding;
            program.signature(dart).fold(capacity, |length, (i, sign)| length - &point.numerators[i] * sign)
        };
        let mut slacks: Vec<(Dart, IBig)> = darts.clone().map(|dart| (dart, length(dart))).collect();
        let bits = PHASE_BITS.saturating_sub((nodes as u64 * darts.len() as u64).bit_len()).max(2);
        while let Some(deficit) = slacks.iter().map(|(_, slack)| slack).min().filter(|&least| *least < IBig::ZERO) {
            let deficit = -deficit;
            let shift = deficit.bit_len().saturating_sub(bits);
            // No dart as long as this lies on a negative simple cycle.
            let long = deficit * nodes;
            slacks.retain(|(_, slack)| *slack < long);
            let round_up = |slack: &IBig| -i64::try_from(-slack >> shift).expect("the shift makes it fit");
            let long = round_up(&long) + nodes as i64;
            darts.clone().for_each(|dart| self.arcs.set_length(dart, long));
            slacks.iter().for_each(|(dart, slack)| self.arcs.set_length(*dart, round_up(slack)));
            self.restart();
            let violated = self.search()?;
            if !violated.is_empty() || shift == 0 {
                return Ok(violated);
            }
            for (dart, slack) in &mut slacks {
                *slack -= IBig::from(self.rise(*dart)) << shift;
            }
        }
        Ok(Vec::new())
    }

    /// A feasible flow in the class of `point`, which must be feasible and whole (Lemma 3.1).
    pub fn into_flow(mut self, point: &Point) -> Result<EdgeMap<i64>, Error> {
        let coordinates = self.load(point).ok_or_else(too_large)?;
        if self.proven.as_ref() != Some(&coordinates) {
            assert!(self.separate(point)?.is_empty(), "the optimum is feasible");
        }
        let program = self.program;
        let basic = |dart| program.basic_flow(&coordinates, dart);
        let edges = program.graph.surface().edges();
        Ok(edges.map(|edge| basic(edge.forward()) as i64 + self.rise(edge.forward())).collect())
    }

    /// Sets the lengths to the residual capacities at `point`, if it is whole and they are small enough.
    fn load(&mut self, point: &Point) -> Option<Vec<i64>> {
        let program = self.program;
        let coordinates = program.small_coordinates(point)?;
        if std::mem::take(&mut self.scaled) {
            program.graph.surface().darts().for_each(|dart| self.arcs.set_length(dart, program.capacities.of(dart)));
            self.restart();
        }
        for edge in program.curves_along.keys() {
            let flow = program.basic_flow(&coordinates, edge.forward()) as i64;
            for (dart, flow) in edge.darts().into_iter().zip([flow, -flow]) {
                self.arcs.set_length(dart, program.capacities.of(dart) - flow);
                if let Engine::DijkstraRounds(rounds) = &mut self.engine {
                    rounds.suspect(dart);
                }
            }
        }
        Some(coordinates)
    }

    /// The state of the last search, if the oracle keeps its paths.
    pub fn last_search(&self) -> Option<&DijkstraRounds> {
        if let Engine::DijkstraRounds(rounds) = &self.engine { Some(rounds) } else { None }
    }

    fn restart(&mut self) {
        if let Engine::DijkstraRounds(rounds) = &mut self.engine {
            rounds.restart(&self.arcs);
        }
    }

    /// The constraints of some negative cycles, or else feasible potentials.
    fn search(&mut self) -> Result<Vec<Constraint>, Error> {
        let (arcs, mut effort) = (&self.arcs, Effort::default());
        let cycles = match &mut self.engine {
            Engine::DijkstraRounds(rounds) => rounds.run(arcs, &mut effort),
            Engine::BellmanFord(potentials) => {
                potentials.fill(0);
                bellman_ford(arcs, potentials, &mut effort).err().into_iter().collect()
            }
            Engine::DenseDistance(potentials, surface) => {
                let lengths = Weights::from_fn(surface, |dart| Some(arcs.length(dart)));
                dense_distance(surface, &lengths, &mut effort)?
                    .map(|found| *potentials = found)
                    .err()
                    .into_iter()
                    .collect()
            }
        };
        self.work.rounds += effort.rounds;
        self.work.scans += effort.scans;
        Ok(cycles.iter().map(|cycle| self.program.constraint(cycle)).collect())
    }

    /// The potential at the head of `dart`, less that at its tail.
    #[inline]
    fn rise(&self, dart: Dart) -> i64 {
        let (tail, head) = (self.program.graph.tail(dart), self.program.graph.tail(dart.rev()));
        match &self.engine {
            Engine::DijkstraRounds(rounds) => rounds.potential(head) - rounds.potential(tail),
            Engine::BellmanFord(potentials) | Engine::DenseDistance(potentials, _) => {
                potentials[head] - potentials[tail]
            }
        }
    }
}
