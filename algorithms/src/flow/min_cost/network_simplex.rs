//! The primal network simplex method, with block search (Grigoriadis 1986) and strongly feasible trees
//! (Cunningham 1976), which rule out cycling.

use super::{Arc, Problem, Solution, Stranded};
use crate::flow::Work;

const NONE: u32 = u32::MAX;

pub(super) fn solve(problem: &Problem, work: &mut Work) -> Result<Solution, Stranded> {
    let mut basis = Basis::new(problem);
    while let Some(entering) = basis.find_entering(work) {
        basis.pivot(entering, work);
        work.pivots += 1;
    }
    (0..problem.demands.len() as u32).for_each(|node| basis.write_back(node));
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
    /// The number of nodes in its subtree.
    size: u32,
    /// What that arc can still carry [`DOWN`] to the node, and [`UP`] from it.
    room: [i128; 2],
}

const DOWN: usize = 0;
const UP: usize = 1;

/// A spanning tree with a flow that leaves every other arc empty or full. The root is an extra node.
struct Basis {
    /// The problem's arcs, then an artificial one between each node and the root.
    arcs: Vec<Arc>,
    /// Current for the arcs outside the tree.
    flow: Vec<i128>,
    /// Which way the flow on a real arc may move: 1 if empty, −1 if full, 0 in the tree or without capacity.
    freedom: Vec<i8>,
    nodes: Vec<Node>,
    /// The nodes in preorder, as a circular list.
    next: Vec<u32>,
    previous: Vec<u32>,
    potentials: Vec<i64>,
    next_to_price: usize,
    /// The subtree that a pivot moves, in its old preorder, and the path in it that turns over.
    moved: Vec<u32>,
    stem: Vec<(u32, usize)>,
}

impl Basis {
    fn new(problem: &Problem) -> Self {
        let root = problem.demands.len() as u32;
        let mut basis = Self {
            arcs: problem.arcs.clone(),
            flow: vec![0; problem.arcs.len()],
            freedom: problem.arcs.iter().map(|arc| i8::from(arc.capacity > 0)).collect(),
            nodes: Vec::new(),
            next: (1..=root).chain([0]).collect(),
            previous: [root].into_iter().chain(0..root).collect(),
            potentials: vec![0; root as usize + 1],
            next_to_price: 0,
            moved: Vec::new(),
            stem: Vec::new(),
        };
        let dear = 1 + problem.arcs.iter().map(|arc| arc.cost.abs()).sum::<i64>();
        for (node, &demand) in (0..root).zip(&problem.demands) {
            let (tail, head, cost) = if demand > 0 { (root, node, dear) } else { (node, root, 0) };
            let arc = basis.arcs.len();
            basis.arcs.push(Arc { tail, head, cost, capacity: i128::MAX });
            basis.flow.push(demand.abs());
            basis.nodes.push(Node { parent: root, arc: arc as u32, size: 1, room: basis.room(node, arc) });
            basis.potentials[node as usize] = cost;
        }
        basis.nodes.push(Node { parent: NONE, arc: NONE, size: root + 1, room: [0; 2] });
        basis
    }

    /// The room on `arc`, which is to hold `node` in the tree.
    fn room(&self, node: u32, arc: usize) -> [i128; 2] {
        let (flow, spare) = (self.flow[arc], self.arcs[arc].capacity - self.flow[arc]);
        if self.arcs[arc].tail == node { [flow, spare] } else { [spare, flow] }
    }

    /// Brings the flow on the arc above `node` up to date.
    fn write_back(&mut self, node: u32) {
        let Node { arc, room, .. } = self.nodes[node as usize];
        self.flow[arc as usize] = room[if self.arcs[arc as usize].tail == node { DOWN } else { UP }];
    }

    /// The most profitable arc of the next block that has any.
    fn find_entering(&mut self, work: &mut Work) -> Option<usize> {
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
        work.arc_scans += priced as u64;
        (best.0 < 0).then_some(best.1)
    }

    /// Sends flow around the cycle that `entering` closes, and drops the last arc after the apex that blocks it.
    fn pivot(&mut self, entering: usize, work: &mut Work) {
        let Arc { tail, head, capacity, .. } = self.arcs[entering];
        let ends = if self.freedom[entering] > 0 { [tail, head] } else { [head, tail] };
        let (apex, tightest) = self.survey(ends, work);
        let amount = capacity.min(tightest[DOWN].0).min(tightest[UP].0);
        if amount > 0 {
            self.flow[entering] += i128::from(self.freedom[entering]) * amount;
            for side in [DOWN, UP] {
                self.climb(ends[side], apex, |node| {
                    node.room[side] -= amount;
                    node.room[1 - side] += amount;
                });
            }
        }
        let side = if tightest[UP].0 == amount && tightest[UP].1 != NONE {
            UP
        } else if amount < capacity {
            DOWN
        } else {
            self.freedom[entering] *= -1;
            return;
        };
        let (top, inside, outside) = (tightest[side].1, ends[side], ends[1 - side]);
        let Node { parent, arc: leaving, size, .. } = self.nodes[top as usize];
        self.write_back(top);
        if let Some(freedom) = self.freedom.get_mut(leaving as usize) {
            *freedom = if self.flow[leaving as usize] == 0 { 1 } else { -1 };
        }
        self.freedom[entering] = 0;
        work.tree_steps += u64::from(size);
        self.climb(parent, apex, |node| node.size -= size);
        self.climb(outside, apex, |node| node.size += size);
        let reduced_cost = self.arcs[entering].reduced_cost(&self.potentials);
        self.lift_out(top, inside, if inside == head { reduced_cost } else { -reduced_cost });
        self.hang(Node { parent: outside, arc: entering as u32, size, room: self.room(inside, entering) });
    }

    /// The apex of a cycle that runs down to one end and up from the other. Also, for each side, the least
    /// room, and the last node in that direction that has it.
    fn survey(&self, mut ends: [u32; 2], work: &mut Work) -> (u32, [(i128, u32); 2]) {
        let mut tightest = [(i128::MAX, NONE); 2];
        while ends[DOWN] != ends[UP] {
            work.tree_steps += 1;
            let [down, up] = ends.map(|end| &self.nodes[end as usize]);
            if down.size < up.size {
                if down.room[DOWN] < tightest[DOWN].0 {
                    tightest[DOWN] = (down.room[DOWN], ends[DOWN]);
                }
                ends[DOWN] = down.parent;
            } else {
                if up.room[UP] <= tightest[UP].0 {
                    tightest[UP] = (up.room[UP], ends[UP]);
                }
                ends[UP] = up.parent;
            }
        }
        (ends[UP], tightest)
    }

    #[inline]
    fn climb(&mut self, mut node: u32, apex: u32, mut change: impl FnMut(&mut Node)) {
        while node != apex {
            change(&mut self.nodes[node as usize]);
            node = self.nodes[node as usize].parent;
        }
    }

    fn link(&mut self, node: u32, next: u32) {
        (self.next[node as usize], self.previous[next as usize]) = (next, node);
    }

    /// Takes the subtree of `top` out of the preorder, and raises its potentials by `rise`. The stem runs from
    /// `inside` up to `top`.
    fn lift_out(&mut self, top: u32, mut inside: u32, rise: i64) {
        self.stem.clear();
        self.stem.push((inside, 0));
        while inside != top {
            inside = self.nodes[inside as usize].parent;
            self.stem.push((inside, 0));
        }
        self.moved.clear();
        let Self { next, potentials, moved, .. } = self;
        let mut node = top;
        moved.extend((0..self.nodes[top as usize].size).map(|_| {
            potentials[node as usize] += rise;
            let following = next[node as usize];
            std::mem::replace(&mut node, following)
        }));
        let mut place = 0;
        for (wanted, found) in self.stem.iter_mut().rev() {
            place += moved[place..].iter().position(|node| node == wanted).expect("the stem is in the subtree");
            *found = place;
        }
        self.link(self.previous[top as usize], node);
    }

    /// Puts the subtree back, with the stem turned over. Its new top is described by `hung`.
    fn hang(&mut self, mut hung: Node) {
        let (mut end, onward) = (hung.parent, self.next[hung.parent as usize]);
        let mut inner = None;
        for step in 0..self.stem.len() {
            let (node, place) = self.stem[step];
            let old = std::mem::replace(&mut self.nodes[node as usize], hung);
            let limit = place + old.size as usize;
            let (gap, rest) = inner.replace((place, limit)).unwrap_or((limit, limit));
            for part in [place..gap, rest..limit].into_iter().filter(|part| !part.is_empty()) {
                self.link(end, self.moved[part.start]);
                end = self.moved[part.end - 1];
            }
            let size = self.moved.len() as u32 - old.size;
            hung = Node { parent: node, arc: old.arc, size, room: [old.room[UP], old.room[DOWN]] };
        }
        self.link(end, onward);
    }
}
