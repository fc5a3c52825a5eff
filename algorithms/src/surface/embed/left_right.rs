//! The left-right planarity test, after Brandes, *The Left-Right Planarity Test* (2009).
//!
//! A depth-first search orients the graph. It is planar if and only if the back edges can be split
//! into left and right ones so that, at each fork, those that would cross are on different sides.

use super::graph::{Graph, NONE, Rotation, close_ring};
use crate::buckets::Buckets;

/// Embeds each planar component of a simple graph in the plane, in O(n + m) time.
pub fn embed(graph: &Graph) -> Rotation {
    let search = Orientation::new(graph);
    let mut sides = Sides::new(&search);
    let order = search.outgoing(|edge| search.nesting[edge] as usize);
    let planar_roots: Vec<usize> = search.roots.iter().copied().filter(|&root| sides.test(&order, root)).collect();
    let mut rotation = graph.blank_rotation();
    if planar_roots.iter().any(|&root| !graph.leaving(root).is_empty()) {
        let on_left = sides.resolve();
        let middle = search.deepest;
        let nesting = |edge: usize| search.nesting[edge] as usize;
        let order = search.outgoing(|edge| if on_left[edge] { middle - nesting(edge) } else { middle + nesting(edge) });
        search.place(&order, &on_left, &planar_roots, &mut rotation);
    }
    rotation
}

/// The first phase: the search tree, and how far down each edge's subtree returns.
struct Orientation<'a> {
    graph: &'a Graph,
    roots: Vec<usize>,
    height: Vec<u32>,
    /// The tree edge into each vertex.
    parent: Vec<u32>,
    /// The dart of each edge that the search followed.
    dart: Vec<u32>,
    /// The lowest height that each edge returns to, or its tail's.
    lowpoint: Vec<u32>,
    /// Twice the lowpoint, and one more if the edge also returns to a second height below its tail.
    nesting: Vec<u32>,
    deepest: usize,
}

/// The edges that leave each vertex, in some order.
struct Outgoing {
    sorted: Vec<u32>,
    by_tail: Buckets,
}

/// What a walk of the search tree meets.
enum Step {
    /// An edge. The walk goes on into a tree edge.
    Enter(usize),
    /// An edge once all beyond it has been walked, with its position among those that leave its tail.
    Leave(usize, usize),
}

impl<'a> Orientation<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (vertices, edges) = (vec![NONE; graph.vertex_count()], vec![NONE; graph.edge_count()]);
        let (height, dart, lowpoint) = (vertices.clone(), edges.clone(), edges.clone());
        let mut this =
            Self { graph, roots: Vec::new(), height, parent: vertices, dart, lowpoint, nesting: edges, deepest: 0 };
        let mut second_lowpoint = vec![0; graph.edge_count()];
        let mut path = Vec::new();
        for root in 0..graph.vertex_count() {
            if this.height[root] != NONE {
                continue;
            }
            this.roots.push(root);
            this.height[root] = 0;
            path.push((root as u32, 0u32));
            while let Some((vertex, position)) = path.last_mut() {
                let vertex = *vertex as usize;
                let Some(&dart) = graph.leaving(vertex).get(*position as usize) else {
                    path.pop();
                    if vertex != root {
                        this.finish(this.parent[vertex] as usize, &mut second_lowpoint);
                    }
                    continue;
                };
                *position += 1;
                let (edge, head, height) = (dart as usize / 2, graph.head(dart as usize), this.height[vertex]);
                if this.dart[edge] != NONE {
                    continue;
                }
                (this.dart[edge], this.lowpoint[edge], second_lowpoint[edge]) = (dart, height, height);
                if this.height[head] == NONE {
                    (this.parent[head], this.height[head]) = (edge as u32, height + 1);
                    path.push((head as u32, 0));
                } else {
                    this.lowpoint[edge] = this.height[head];
                    this.finish(edge, &mut second_lowpoint);
                }
            }
        }
        this
    }

    /// Passes the final lowpoints of `edge` on to the tree edge before it.
    fn finish(&mut self, edge: usize, second: &mut [u32]) {
        let (tail, low) = (self.tail(edge), self.lowpoint[edge]);
        self.nesting[edge] = 2 * low + u32::from(second[edge] < self.height[tail]);
        self.deepest = self.deepest.max(self.nesting[edge] as usize);
        if self.parent[tail] != NONE {
            let parent = self.parent[tail] as usize;
            second[parent] = match low.cmp(&self.lowpoint[parent]) {
                std::cmp::Ordering::Less => self.lowpoint[parent].min(second[edge]),
                std::cmp::Ordering::Greater => second[parent].min(low),
                std::cmp::Ordering::Equal => second[parent].min(second[edge]),
            };
            self.lowpoint[parent] = self.lowpoint[parent].min(low);
        }
    }

    fn tail(&self, edge: usize) -> usize {
        self.graph.tail(self.dart[edge] as usize)
    }

    fn head(&self, edge: usize) -> usize {
        self.graph.head(self.dart[edge] as usize)
    }

    fn is_tree_edge(&self, edge: usize) -> bool {
        self.parent[self.head(edge)] as usize == edge
    }

    /// Sorts by a `key` of at most twice `deepest`.
    fn outgoing(&self, key: impl Fn(usize) -> usize) -> Outgoing {
        let sorted = Buckets::new(2 * self.deepest + 1, self.dart.len(), key).into_items();
        let by_tail = Buckets::new(self.height.len(), sorted.len(), |rank| self.tail(sorted[rank] as usize));
        Outgoing { sorted, by_tail }
    }

    /// Walks the tree under `root` until `visit` returns false, and tells whether it never did.
    fn walk(&self, order: &Outgoing, root: usize, mut visit: impl FnMut(Step) -> bool) -> bool {
        let (mut vertex, mut position, mut above) = (root, 0, Vec::new());
        loop {
            let edge = match order.by_tail.get(vertex).get(position) {
                Some(&rank) => {
                    let edge = order.sorted[rank as usize] as usize;
                    if !visit(Step::Enter(edge)) {
                        return false;
                    } else if self.is_tree_edge(edge) {
                        above.push(position as u32);
                        (vertex, position) = (self.head(edge), 0);
                        continue;
                    }
                    edge
                }
                None => {
                    let Some(resumed) = above.pop() else { return true };
                    let edge = self.parent[vertex] as usize;
                    (vertex, position) = (self.tail(edge), resumed as usize);
                    edge
                }
            };
            if !visit(Step::Leave(edge, position)) {
                return false;
            }
            position += 1;
        }
    }

    /// The third phase: outgoing edges lie in `order`, and each back edge arrives beside the tree edge it returns along.
    fn place(&self, order: &Outgoing, on_left: &[bool], roots: &[usize], rotation: &mut Rotation) {
        // Left back edges go before the leftmost dart so far; `before_left` is the dart that precedes it.
        let (mut before_left, mut right) = (vec![NONE; self.height.len()], vec![NONE; self.height.len()]);
        let ring = |vertex: usize, rotation: &mut Rotation| {
            let up = self.dart.get(self.parent[vertex] as usize).map(|dart| dart ^ 1);
            let mut down =
                order.by_tail.get(vertex).iter().map(|&rank| self.dart[order.sorted[rank as usize] as usize]);
            close_ring(rotation, up.into_iter().chain(down.clone()));
            up.or(down.next_back()).unwrap_or(NONE)
        };
        for &root in roots {
            before_left[root] = ring(root, rotation);
            self.walk(order, root, |step| {
                let Step::Enter(edge) = step else { return true };
                let (dart, tail, head) = (self.dart[edge], self.tail(edge), self.head(edge));
                while rotation[before_left[tail] as usize] != dart {
                    before_left[tail] = rotation[before_left[tail] as usize];
                }
                if self.is_tree_edge(edge) {
                    (right[tail], before_left[head]) = (dart, ring(head, rotation));
                } else {
                    let after = if on_left[edge] { before_left[head] } else { right[head] } as usize;
                    rotation[dart as usize ^ 1] = std::mem::replace(&mut rotation[after], dart ^ 1);
                }
                true
            });
        }
    }
}

/// Back edges that must share a side, chained by `reference` from the highest return to the lowest.
#[derive(Clone, Copy)]
struct Interval {
    low: u32,
    high: u32,
}

impl Interval {
    const EMPTY: Self = Self { low: NONE, high: NONE };

    fn is_empty(self) -> bool {
        self.high == NONE
    }
}

/// Two intervals that must be on different sides: the left, then the right.
type ConflictPair = [Interval; 2];

/// The second phase: the side of each edge, relative to that of its reference.
struct Sides<'a> {
    search: &'a Orientation<'a>,
    conflicts: Vec<ConflictPair>,
    /// How many conflict pairs there were when each edge was entered.
    bottom: Vec<u32>,
    /// The back edge that attains each edge's lowpoint.
    lowest_return: Vec<u32>,
    reference: Vec<u32>,
    opposite: Vec<bool>,
}

impl<'a> Sides<'a> {
    fn new(search: &'a Orientation<'a>) -> Self {
        let edges = vec![NONE; search.dart.len()];
        let opposite = vec![false; edges.len()];
        Self {
            search,
            conflicts: Vec::new(),
            bottom: edges.clone(),
            lowest_return: edges.clone(),
            reference: edges,
            opposite,
        }
    }

    /// Whether the component of `root` is planar.
    fn test(&mut self, order: &Outgoing, root: usize) -> bool {
        let search = self.search;
        self.conflicts.clear();
        search.walk(order, root, |step| match step {
            Step::Enter(edge) => {
                self.bottom[edge] = self.conflicts.len() as u32;
                if !search.is_tree_edge(edge) {
                    self.lowest_return[edge] = edge as u32;
                    self.conflicts.push([Interval::EMPTY, Interval { low: edge as u32, high: edge as u32 }]);
                }
                true
            }
            Step::Leave(edge, position) => {
                let tail = search.tail(edge);
                if search.is_tree_edge(edge) {
                    self.trim(edge, tail);
                }
                if search.lowpoint[edge] >= search.height[tail] {
                    return true;
                }
                let parent = search.parent[tail] as usize;
                if position == 0 {
                    self.lowest_return[parent] = self.lowest_return[edge];
                }
                position == 0 || self.constrain(edge, parent).is_some()
            }
        })
    }

    fn lowpoint(&self, edge: u32) -> u32 {
        self.search.lowpoint.get(edge as usize).copied().unwrap_or(NONE)
    }

    /// Whether `interval` returns higher than `edge` does.
    fn conflicts_with(&self, interval: Interval, edge: usize) -> bool {
        !interval.is_empty() && self.lowpoint(interval.high) > self.search.lowpoint[edge]
    }

    fn append(&mut self, upper: &mut Interval, lower: Interval) {
        if upper.is_empty() {
            *upper = lower;
        } else if !lower.is_empty() {
            self.reference[upper.low as usize] = lower.high;
            upper.low = lower.low;
        }
    }

    /// Puts the returns of `edge` on one side, and those of its earlier siblings that they would
    /// cross on the other, unless that is impossible.
    fn constrain(&mut self, edge: usize, parent: usize) -> Option<()> {
        let [mut left, mut right] = [Interval::EMPTY; 2];
        while self.conflicts.len() > self.bottom[edge] as usize {
            let returns = match self.conflicts.pop()? {
                [empty, returns] | [returns, empty] if empty.is_empty() => returns,
                _ => return None,
            };
            if self.lowpoint(returns.low) > self.search.lowpoint[parent] {
                self.append(&mut right, returns);
            } else {
                self.reference[returns.low as usize] = self.lowest_return[parent];
            }
        }
        while self.conflicts.last().is_some_and(|pair| pair.iter().any(|&side| self.conflicts_with(side, edge))) {
            let (crossing, clear) = match self.conflicts.pop()? {
                [crossing, clear] | [clear, crossing] if !self.conflicts_with(clear, edge) => (crossing, clear),
                _ => return None,
            };
            self.append(&mut right, clear);
            self.append(&mut left, crossing);
        }
        if !left.is_empty() || !right.is_empty() {
            self.conflicts.push([left, right]);
        }
        Some(())
    }

    /// Drops the back edges that end at `tail`, and gives the tree `edge` the side of its highest return.
    fn trim(&mut self, edge: usize, tail: usize) {
        let height = self.search.height[tail];
        while let Some(&[left, right]) = self.conflicts.last() {
            if self.lowpoint(left.low).min(self.lowpoint(right.low)) != height {
                break;
            } else if !left.is_empty() {
                self.opposite[left.low as usize] = true;
            }
            self.conflicts.pop();
        }
        let Some(mut pair) = self.conflicts.pop() else { return };
        for side in 0..2 {
            while self.lowpoint(pair[side].high) == height {
                pair[side].high = self.reference[pair[side].high as usize];
            }
            if pair[side].is_empty() && pair[side].low != NONE {
                let low = std::mem::replace(&mut pair[side].low, NONE) as usize;
                (self.reference[low], self.opposite[low]) = (pair[1 - side].low, true);
            }
        }
        self.conflicts.push(pair);
        if self.search.lowpoint[edge] < height {
            let [left, right] = pair.map(|side| side.high);
            let left_is_higher = left != NONE && (right == NONE || self.lowpoint(left) > self.lowpoint(right));
            self.reference[edge] = if left_is_higher { left } else { right };
        }
    }

    /// Follows the references, and returns whether each edge is on the left.
    fn resolve(mut self) -> Vec<bool> {
        let mut chain = Vec::new();
        for mut edge in 0..self.reference.len() {
            while self.reference[edge] != NONE {
                chain.push(edge);
                edge = std::mem::replace(&mut self.reference[edge], NONE) as usize;
            }
            while let Some(earlier) = chain.pop() {
                self.opposite[earlier] ^= self.opposite[edge];
                edge = earlier;
            }
        }
        self.opposite
    }
}
