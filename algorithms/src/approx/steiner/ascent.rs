//! Wong's dual ascent (1984): a lower bound for a Steiner tree, directed away from a root.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::approx::network::Network;
use crate::{Dart, DartMap, EdgeMap, Vertex};

/// Every tree costs at least `bound` plus the reduced lengths of its darts away from the root.
pub(super) struct Ascent {
    root: Vertex,
    pub bound: i64,
    pub reduced: DartMap<i64>,
}

impl Ascent {
    /// Raises cuts around `terminals`, smallest first, until the root reaches all of them at no
    /// reduced cost or `effort`, a number of steps, is spent.
    pub fn new(network: &Network, terminals: &[Vertex], root: Vertex, effort: &mut u64) -> Self {
        let mut reduced: DartMap<i64> = network.length.values().flat_map(|&length| [length; 2]).collect();
        let mut active = network.vertex_map(false);
        terminals.iter().for_each(|&terminal| active[terminal] = true);
        let others = terminals.iter().filter(|&&terminal| terminal != root);
        let mut queue: BinaryHeap<_> = others.map(|&terminal| Reverse((0, terminal))).collect();
        let (mut inside, mut visit, mut bound) = (network.vertex_map(0u64), 0, 0);
        let (mut cut, mut stack): (Vec<Dart>, _) = (Vec::new(), Vec::new());
        'terminals: while let Some(Reverse((_, terminal))) = queue.pop() {
            visit += 1;
            inside[terminal] = visit;
            cut.clear();
            stack.clear();
            stack.push(terminal);
            while *effort > 0 {
                // Take in all that reaches the terminal for free. Another active terminal speaks for both.
                while let Some(vertex) = stack.pop() {
                    if vertex != terminal && active[vertex] {
                        active[terminal] = false;
                        continue 'terminals;
                    }
                    *effort = effort.saturating_sub(network.degree(vertex) as u64);
                    for &dart in network.leaving(vertex) {
                        let from = network.head(dart);
                        if inside[from] != visit && reduced[dart.rev()] == 0 {
                            inside[from] = visit;
                            stack.push(from);
                        } else if inside[from] != visit {
                            cut.push(dart.rev());
                        }
                    }
                }
                *effort = effort.saturating_sub(cut.len() as u64);
                cut.retain(|&dart| inside[network.tail(dart)] != visit);
                if queue.peek().is_some_and(|&Reverse((next, _))| cut.len() > next + next / 8) {
                    queue.push(Reverse((cut.len(), terminal)));
                    continue 'terminals;
                }
                let Some(raise) = cut.iter().map(|&dart| reduced[dart]).min() else { continue 'terminals };
                bound += raise;
                for &dart in &cut {
                    reduced[dart] -= raise;
                    if reduced[dart] == 0 && std::mem::replace(&mut inside[network.tail(dart)], visit) != visit {
                        stack.push(network.tail(dart));
                    }
                }
            }
        }
        Self { root, bound, reduced }
    }

    /// Marks the edges that are in no minimal tree cheaper than `limit`: such a tree leads from the
    /// root through the edge to another terminal.
    pub fn mark_useless(&self, network: &Network, terminals: &[Vertex], limit: i64, useless: &mut EdgeMap<bool>) {
        let leaves: Vec<Vertex> = terminals.iter().copied().filter(|&terminal| terminal != self.root).collect();
        let (from_root, _) = network.nearest(&[self.root], |dart| self.reduced[dart]);
        let (to_leaf, _) = network.nearest(&leaves, |dart| self.reduced[dart.rev()]);
        let too_dear = |dart: Dart| {
            let (tail, head) = (network.tail(dart), network.head(dart));
            head == self.root || self.bound + from_root[tail] + self.reduced[dart] + to_leaf[head] >= limit
        };
        network.edges().for_each(|edge| useless[edge] |= edge.darts().into_iter().all(too_dear));
    }
}
