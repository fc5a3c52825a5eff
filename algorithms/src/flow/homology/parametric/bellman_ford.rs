//! Synchronous Bellman–Ford: up to n rounds, each with a tournament at every node whose neighbours have changed.

use super::tournament::{Entries, Length, NO_ARC, Outcome, Run};
use crate::DartMap;
use crate::flow::homology::Program;
use crate::flow::homology::normals::{Class, Normals};
use crate::flow::homology::relaxation::Constraint;
use crate::paths::negative::{Arcs, CycleFinder};

/// Arcs grouped by their heads. The nodes are numbered breadth-first, so that a round moves through memory in order.
pub(super) struct Graph {
    starts: Vec<u32>,
    tails: Vec<u32>,
    lengths: Vec<Length>,
}

impl Graph {
    pub fn new(program: &Program, arcs: &Arcs, classes: &DartMap<Class>) -> Self {
        let mut graph = Self { starts: vec![0], tails: Vec::new(), lengths: Vec::new() };
        let (mut numbers, mut order) = (vec![None; arcs.node_count()], Vec::new());
        let mut number = |node: usize, order: &mut Vec<usize>| {
            *numbers[node].get_or_insert_with(|| {
                order.push(node);
                order.len() as u32 - 1
            })
        };
        for root in 0..arcs.node_count() {
            number(root, &mut order);
            while let Some(&node) = order.get(graph.starts.len() - 1) {
                for arc in arcs.leaving(node) {
                    let (dart, last) = (arc.dart.rev(), graph.tails.len() as u32);
                    graph.tails.push(number(arc.head as usize, &mut order));
                    graph.lengths.push(Length { capacity: program.capacities.of(dart), class: classes[dart], last });
                }
                graph.starts.push(graph.tails.len() as u32);
            }
        }
        graph
    }

    /// Every node starts with the empty walk.
    pub fn start(&self) -> impl Run {
        let nodes = self.starts.len() - 1;
        let mut everyone = NodeSet(vec![0; nodes.div_ceil(64)]);
        (0..nodes).for_each(|node| everyone.insert(node));
        let (walks, finder) = (vec![Length::EMPTY; nodes], CycleFinder::new(nodes));
        Labels { graph: self, walks, changed: everyone.clone(), awake: everyone, finder }
    }

    #[inline]
    fn entering(&self, node: usize) -> std::ops::Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    #[inline]
    fn parent(&self, walk: Length) -> Option<usize> {
        (walk.last != NO_ARC).then(|| self.tails[walk.last as usize] as usize)
    }
}

#[derive(Clone)]
struct NodeSet(Vec<u64>);

impl NodeSet {
    #[inline]
    fn insert(&mut self, node: usize) {
        self.0[node / 64] |= 1 << (node % 64);
    }

    #[inline]
    fn contains(&self, node: usize) -> bool {
        self.0[node / 64] >> (node % 64) & 1 == 1
    }

    #[inline]
    fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (at, mut word) in self.0.iter().copied().enumerate() {
            while word != 0 {
                visit(64 * at + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}

#[derive(Clone)]
struct Labels<'a> {
    graph: &'a Graph,
    /// The shortest walk into each node so far.
    walks: Vec<Length>,
    /// The nodes whose walks changed in the last round, and their neighbours.
    changed: NodeSet,
    awake: NodeSet,
    finder: CycleFinder,
}

impl Labels<'_> {
    /// That the cycle of parents through `node` is not negative.
    fn constraint(&self, node: usize, normals: &mut Normals) -> Constraint {
        let earlier = |&at: &usize| self.graph.parent(self.walks[at]).filter(|&parent| parent != node);
        let arcs =
            std::iter::successors(Some(node), earlier).map(|at| self.graph.lengths[self.walks[at].last as usize]);
        arcs.fold(Length::EMPTY, |walk, arc| walk.then(arc, normals)).constraint(normals)
    }
}

impl Run for Labels<'_> {
    fn enter(&self, round: &mut Entries) {
        let Graph { tails, lengths, .. } = self.graph;
        self.awake.for_each(|head| {
            let arcs = tails[self.graph.entering(head)].iter().zip(&lengths[self.graph.entering(head)]);
            let fresh = arcs.filter(|&(&tail, _)| self.changed.contains(tail as usize));
            round.minimum(head, self.walks[head], fresh.map(|(&tail, &arc)| (self.walks[tail as usize], arc)));
        });
    }

    fn advance(&mut self, winners: &[(usize, Length)], normals: &mut Normals) -> Outcome {
        let graph = self.graph;
        self.changed.0.fill(0);
        self.awake.0.fill(0);
        // A new cycle of parents has a new arc.
        let mut adopted = Vec::new();
        for &(node, walk) in winners {
            if std::mem::replace(&mut self.walks[node], walk).last != walk.last {
                adopted.push(node);
            }
            self.changed.insert(node);
            graph.tails[graph.entering(node)].iter().for_each(|&neighbour| self.awake.insert(neighbour as usize));
        }
        let found = self.finder.find(adopted, |node| graph.parent(self.walks[node]));
        if found.is_empty() && !winners.is_empty() {
            return Outcome::Running;
        }
        Outcome::Ended(found.into_iter().map(|node| self.constraint(node, normals)).collect())
    }
}
