//! A sparse subgraph in which most negative cycles can be found at a fraction of the cost.
//!
//! Shortest paths between the curves merge into a few trunks. Those of different oracle calls cross, and so
//! combine into short cycles of many classes. Any cycle of a subgraph is a sound constraint.

use super::Program;
use super::relaxation::Constraint;
use crate::paths::negative::{Arcs, DijkstraRounds, Effort};
use crate::{Dart, DartMap, EdgeMap};

/// The paths that earlier searches found.
pub(super) struct Highways {
    is_highway: EdgeMap<bool>,
    places: Vec<Place>,
    /// The nodes that do not merely continue a highway, in the order of their numbers.
    junctions: Vec<usize>,
    surveys: u32,
    /// The subgraph with each stretch between two junctions as one edge.
    arcs: Arcs,
    stretches: DartMap<Stretch>,
    search: DijkstraRounds,
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// The last survey that passed here.
    survey: u32,
    degree: u32,
    /// One more than its number as a junction, or 0.
    junction: u32,
    /// The exclusive or of the numbers of the highway darts that leave it.
    exits: u32,
}

#[derive(Clone, Copy)]
struct Stretch {
    tail: usize,
    /// A dart along a curve is a stretch of its own, so this one gives the signature.
    first: Dart,
    capacity: i64,
}

impl Highways {
    pub fn new(program: &Program) -> Self {
        Self {
            is_highway: program.graph.surface().edge_map(false),
            places: vec![Place::default(); program.graph.node_count()],
            junctions: Vec::new(),
            surveys: 0,
            arcs: Arcs::new(0, 0, |_| 0, |_| 0),
            stretches: DartMap::default(),
            search: DijkstraRounds::new(0),
        }
    }

    /// Constraints that the point with these `coordinates` violates within the subgraph.
    pub fn separate(&mut self, program: &Program, coordinates: &[i64], effort: &mut Effort) -> Vec<Constraint> {
        for (dart, stretch) in self.stretches.iter().filter(|(_, stretch)| program.on_curve[stretch.first.edge()]) {
            self.arcs.set_length(dart, stretch.capacity - program.basic_flow(coordinates, stretch.first) as i64);
            self.search.suspect(dart);
        }
        let constraint = |cycle: Vec<Dart>| {
            let firsts: Vec<Dart> = cycle.iter().map(|&dart| self.stretches[dart].first).collect();
            let bound = cycle.iter().map(|&dart| i128::from(self.stretches[dart].capacity)).sum();
            Constraint { bound, ..program.constraint(&firsts) }
        };
        self.search.run(&self.arcs, effort).into_iter().map(constraint).collect()
    }

    /// Adds the paths by which `search`, over the whole `graph`, reached every other edge of the curves.
    pub fn survey(&mut self, program: &Program, graph: &Arcs, search: &DijkstraRounds) {
        self.surveys += 1;
        for dart in program.curves_along.keys().step_by(2).flat_map(|edge| edge.darts()) {
            self.pave(program, dart);
            let mut node = program.graph.tail(dart);
            while std::mem::replace(&mut self.places[node].survey, self.surveys) != self.surveys {
                let Some(parent) = search.parent(node) else { break };
                self.pave(program, parent);
                node = program.graph.tail(parent);
            }
        }
        self.contract(program, graph);
    }

    fn pave(&mut self, program: &Program, dart: Dart) {
        if std::mem::replace(&mut self.is_highway[dart.edge()], true) {
            return;
        }
        for exit in dart.edge().darts() {
            let node = program.graph.tail(exit);
            let place = &mut self.places[node];
            (place.degree, place.exits) = (place.degree + 1, place.exits ^ exit.index() as u32);
            if place.junction == 0 && (place.degree > 2 || program.on_curve[dart.edge()]) {
                self.junctions.push(node);
                place.junction = self.junctions.len() as u32;
            }
        }
    }

    fn contract(&mut self, program: &Program, graph: &Arcs) {
        self.stretches = DartMap::default();
        let mut is_done = program.graph.surface().edge_map(false);
        for (tail, &junction) in self.junctions.iter().enumerate() {
            for first in graph.leaving(junction).iter().map(|arc| arc.dart).filter(|dart| self.is_highway[dart.edge()])
            {
                if is_done[first.edge()] {
                    continue;
                }
                let (mut last, mut there, mut back) = (first, 0, 0);
                let end = loop {
                    (there, back) = (there + program.capacities.of(last), back + program.capacities.of(last.rev()));
                    let place = self.places[program.graph.tail(last.rev())];
                    if place.junction != 0 || place.degree == 1 {
                        break place.junction as usize;
                    }
                    last = Dart::new(place.exits as usize ^ last.rev().index());
                };
                is_done[last.edge()] = true;
                if let Some(head) = end.checked_sub(1) {
                    self.stretches.push(Stretch { tail, first, capacity: there });
                    self.stretches.push(Stretch { tail: head, first: last.rev(), capacity: back });
                }
            }
        }
        let (count, stretches) = (self.junctions.len(), &self.stretches);
        self.arcs = Arcs::new(count, stretches.len(), |dart| stretches[dart].tail, |dart| stretches[dart].capacity);
        self.search = DijkstraRounds::new(count);
    }
}
