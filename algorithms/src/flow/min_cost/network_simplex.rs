//! The primal network simplex method, with block search (Grigoriadis 1986) and strongly feasible trees
//! (Cunningham 1976), which rule out cycling.

use super::{Arc, Problem, Solution, Stranded};
use crate::flow::Work;

const NONE: u32 = u32::MAX;

pub(super) fn solve(problem: &Problem, work: &mut Work) -> Result<Solution, Stranded> {
    let mut basis = Basis::new(problem);
    while let Some(entering) = basis.find_entering() {
        basis.pivot(entering);
        work.pivots += 1;
    }
    let Basis { mut flow, mut potentials, .. } = basis;
    let artificial = flow.split_off(problem.arcs.len());
    potentials.pop();
    match artificial.iter().zip(&problem.demands).position(|(&flow, &demand)| flow > 0 && demand <= 0) {
        Some(node) => Err(Stranded(node)),
        None => Ok(Solution { flow, potentials }),
    }
}

#[derive(Clone, Copy)]
struct Node {
    parent: u32,
    /// The arc between the node and its parent, which may point either way.
    arc: u32,
    depth: u32,
    first_child: u32,
    next_sibling: u32,
    previous_sibling: u32,
}

/// A spanning tree with a flow that leaves every other arc empty or full. The root is an extra node.
struct Basis {
    /// The problem's arcs, then an artificial one between each node and the root.
    arcs: Vec<Arc>,
    flow: Vec<i128>,
    /// Which way the flow on a real arc may move: 1 if empty, −1 if full, 0 in the tree or without capacity.
    freedom: Vec<i8>,
    nodes: Vec<Node>,
    potentials: Vec<i64>,
    next_to_price: usize,
}

impl Basis {
    fn new(problem: &Problem) -> Self {
        let root = problem.demands.len() as u32;
        let lone =
            Node { parent: NONE, arc: NONE, depth: 0, first_child: NONE, next_sibling: NONE, previous_sibling: NONE };
        let mut basis = Self {
            arcs: problem.arcs.clone(),
            flow: vec![0; problem.arcs.len()],
            freedom: problem.arcs.iter().map(|arc| i8::from(arc.capacity > 0)).collect(),
            nodes: vec![lone; root as usize + 1],
            potentials: vec![0; root as usize + 1],
            next_to_price: 0,
        };
        let dear = 1 + problem.arcs.iter().map(|arc| arc.cost.abs()).sum::<i64>();
        for (node, &demand) in (0..root).zip(&problem.demands) {
            let (tail, head, cost) = if demand > 0 { (root, node, dear) } else { (node, root, 0) };
            basis.hang(node, root, basis.arcs.len() as u32);
            basis.arcs.push(Arc { tail, head, cost, capacity: i128::MAX });
            basis.flow.push(demand.abs());
            (basis.potentials[node as usize], basis.nodes[node as usize].depth) = (cost, 1);
        }
        basis
    }

    /// The most profitable arc of the next block that has any.
    fn find_entering(&mut self) -> Option<usize> {
        let count = self.freedom.len();
        let block = count.isqrt().max(10);
        let (mut best, mut priced) = ((0, 0), 0);
        while best.0 == 0 && priced < count {
            let range = self.next_to_price..count.min(self.next_to_price + block);
            (priced, self.next_to_price) = (priced + range.len(), range.end % count);
            for arc in range {
                let change = i64::from(self.freedom[arc]) * self.arcs[arc].reduced_cost(&self.potentials);
                if change < best.0 {
                    best = (change, arc);
                }
            }
        }
        (best.0 < 0).then_some(best.1)
    }

    /// Sends flow around the cycle that `entering` closes, and drops the last arc after the apex that blocks it.
    fn pivot(&mut self, entering: usize) {
        let Arc { tail, head, capacity, .. } = self.arcs[entering];
        let (from, to) = if self.freedom[entering] > 0 { (tail, head) } else { (head, tail) };
        let apex = self.common_ancestor(from, to);
        let (mut amount, mut blocked) = (capacity, None);
        for (mut node, upward) in [(from, false), (to, true)] {
            while node != apex {
                let (arc, gains) = self.parent_arc(node, upward);
                let room = if gains { self.arcs[arc].capacity - self.flow[arc] } else { self.flow[arc] };
                if room < amount || (upward && room == amount) {
                    (amount, blocked) = (room, Some((node, upward)));
                }
                node = self.nodes[node as usize].parent;
            }
        }
        if amount > 0 {
            self.flow[entering] += i128::from(self.freedom[entering]) * amount;
            for (mut node, upward) in [(from, false), (to, true)] {
                while node != apex {
                    let (arc, gains) = self.parent_arc(node, upward);
                    self.flow[arc] += if gains { amount } else { -amount };
                    node = self.nodes[node as usize].parent;
                }
            }
        }
        let Some((top, upward)) = blocked else {
            self.freedom[entering] *= -1;
            return;
        };
        let leaving = self.nodes[top as usize].arc as usize;
        if let Some(freedom) = self.freedom.get_mut(leaving) {
            *freedom = if self.flow[leaving] == 0 { 1 } else { -1 };
        }
        self.freedom[entering] = 0;
        let (inside, outside) = if upward { (to, from) } else { (from, to) };
        self.turn_over(inside, top, outside, entering as u32);
        let reduced_cost = self.arcs[entering].reduced_cost(&self.potentials);
        self.shift_subtree(inside, if inside == head { reduced_cost } else { -reduced_cost });
    }

    /// The arc above `node`, and whether it gains flow when some is sent up the tree, or down it.
    #[inline]
    fn parent_arc(&self, node: u32, upward: bool) -> (usize, bool) {
        let arc = self.nodes[node as usize].arc as usize;
        (arc, (self.arcs[arc].tail == node) == upward)
    }

    fn common_ancestor(&self, mut one: u32, mut other: u32) -> u32 {
        while one != other {
            let (a, b) = (&self.nodes[one as usize], &self.nodes[other as usize]);
            if a.depth > b.depth { one = a.parent } else { other = b.parent }
        }
        one
    }

    /// Makes `node` the root of the subtree of `top`, and hangs it from `parent` by `arc`.
    fn turn_over(&mut self, mut node: u32, top: u32, mut parent: u32, mut arc: u32) {
        while parent != top {
            let old = self.nodes[node as usize];
            match old.previous_sibling {
                NONE => self.nodes[old.parent as usize].first_child = old.next_sibling,
                previous => self.nodes[previous as usize].next_sibling = old.next_sibling,
            }
            if old.next_sibling != NONE {
                self.nodes[old.next_sibling as usize].previous_sibling = old.previous_sibling;
            }
            self.hang(node, parent, arc);
            (node, parent, arc) = (old.parent, node, old.arc);
        }
    }

    fn hang(&mut self, node: u32, parent: u32, arc: u32) {
        let next_sibling = std::mem::replace(&mut self.nodes[parent as usize].first_child, node);
        if next_sibling != NONE {
            self.nodes[next_sibling as usize].previous_sibling = node;
        }
        let hung = &mut self.nodes[node as usize];
        *hung = Node { parent, arc, next_sibling, previous_sibling: NONE, ..*hung };
    }

    /// Raises the potentials below `top` by `rise`, and renews the depths.
    fn shift_subtree(&mut self, top: u32, rise: i64) {
        let mut node = top;
        loop {
            let Node { parent, first_child, .. } = self.nodes[node as usize];
            self.nodes[node as usize].depth = self.nodes[parent as usize].depth + 1;
            self.potentials[node as usize] += rise;
            if first_child != NONE {
                node = first_child;
                continue;
            }
            while node != top && self.nodes[node as usize].next_sibling == NONE {
                node = self.nodes[node as usize].parent;
            }
            if node == top {
                return;
            }
            node = self.nodes[node as usize].next_sibling;
        }
    }
}
