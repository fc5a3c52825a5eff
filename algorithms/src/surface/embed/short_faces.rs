//! A first embedding of low genus: many faces mean short faces, so glue short cycles together.
//!
//! A patch grows from one face. The next face is always the shortest cycle that fits onto the patch's
//! rim, and one without a rival comes before one with. That rebuilds a mesh from its bare graph.

use std::collections::BTreeMap;

use super::graph::{Graph, NONE, Rotation};

/// The most darts that one search scans, and that all searches scan for each edge.
const SEARCH_STEPS: usize = 4096;
const STEPS_PER_EDGE: usize = 200;
/// The patch stops growing where it would need a longer face.
const LONGEST_FACE: usize = 100;
/// Around vertices of at most this degree, a new face makes the darts on the rim worth another look.
const REVISIT_DEGREE: usize = 32;

/// Embeds a simple graph, in O(n + m) time.
pub fn embed(graph: &Graph) -> Rotation {
    let mut patch = Patch {
        graph,
        next: graph.blank_rotation(),
        other_end: graph.darts().map(|dart| dart as u32).collect(),
        fans: (0..graph.vertex_count()).map(|vertex| graph.leaving(vertex).len() as u32).collect(),
        rim: BTreeMap::new(),
        reached: vec![Reached::default(); graph.vertex_count()],
        queue: Vec::new(),
        budget: STEPS_PER_EDGE * graph.edge_count() + 20_000_000,
    };
    // An edge has two faces. If it lies on more shortest cycles, some are no faces, and it makes a poor start.
    for (length, most_cycles) in [(3, 2), (4, 2), (usize::MAX, 2), (usize::MAX, u32::MAX)] {
        for dart in graph.darts() {
            if let Some(cycle) = patch.shortest_cycle(dart, length).filter(|cycle| cycle.count <= most_cycles) {
                patch.add_face(dart, &cycle);
                patch.grow();
            }
        }
    }
    patch.close()
}

/// Faces glued so far. Around each vertex they form fans: runs of darts that follow each other.
/// A face that arrives by dart d leaves by the dart that follows the reverse of d.
struct Patch<'a> {
    graph: &'a Graph,
    next: Rotation,
    /// For the first dart of a fan its last, and the other way round.
    other_end: Vec<u32>,
    fans: Vec<u32>,
    /// Darts whose reverse has a face, by a guess at the [`Cycle::rank`] of their own.
    rim: BTreeMap<usize, Vec<u32>>,
    reached: Vec<Reached>,
    queue: Vec<u32>,
    budget: usize,
}

/// How the current search got to a vertex.
#[derive(Clone, Copy, Default)]
struct Reached {
    dart: u32,
    /// The number of darts so far; 0 if the search has not been here.
    length: u32,
    ways: u32,
}

struct Cycle {
    length: usize,
    /// How many cycles are as short.
    count: u32,
    last: u32,
}

impl Cycle {
    fn rank(&self) -> usize {
        2 * self.length + usize::from(self.count > 1)
    }
}

impl Patch<'_> {
    fn has_face(&self, dart: usize) -> bool {
        self.next[dart ^ 1] != NONE
    }

    /// A face may not close a fan into a ring while the vertex has other fans.
    fn may_turn(&self, arriving: usize, leaving: usize) -> bool {
        self.other_end[arriving ^ 1] as usize != leaving || self.fans[self.graph.tail(leaving)] == 1
    }

    fn grow(&mut self) {
        while let Some(mut entry) = self.rim.first_entry() {
            let (rank, Some(dart)) = (*entry.key(), entry.get_mut().pop()) else {
                entry.remove();
                continue;
            };
            let later = match self.shortest_cycle(dart as usize, rank / 2) {
                Some(cycle) if cycle.rank() <= rank => {
                    self.add_face(dart as usize, &cycle);
                    continue;
                }
                Some(cycle) => cycle.rank(),
                None if self.has_face(dart as usize) || rank / 2 > LONGEST_FACE => continue,
                None => 2 * (rank / 2 + 1 + rank / 16),
            };
            self.rim.entry(later).or_default().push(dart);
        }
    }

    /// Searches breadth-first for a cycle of at most `longest` darts that can be the face of `first`.
    fn shortest_cycle(&mut self, first: usize, longest: usize) -> Option<Cycle> {
        if self.has_face(first) || self.budget == 0 {
            return None;
        }
        let (graph, goal) = (self.graph, self.graph.tail(first));
        self.queue.drain(..).for_each(|vertex| self.reached[vertex as usize].length = 0);
        self.reached[graph.head(first)] = Reached { dart: first as u32, length: 1, ways: 1 };
        self.queue.push(graph.head(first) as u32);
        let (mut best, mut steps, mut done) = (None::<Cycle>, 0, 0);
        while let Some(&vertex) = self.queue.get(done).filter(|_| steps < SEARCH_STEPS) {
            let Reached { dart: arriving, length, ways } = self.reached[vertex as usize];
            let longest = best.as_ref().map_or(longest, |best| best.length);
            if length as usize >= longest {
                break;
            }
            for &dart in graph.leaving(vertex as usize).iter().take(SEARCH_STEPS) {
                steps += 1;
                let head = graph.head(dart as usize);
                if self.has_face(dart as usize)
                    || dart == arriving ^ 1
                    || !self.may_turn(arriving as usize, dart as usize)
                {
                    continue;
                } else if head == goal {
                    if self.may_turn(dart as usize, first) {
                        let best = best.get_or_insert(Cycle { length: length as usize + 1, count: 0, last: dart });
                        best.count = best.count.saturating_add(ways);
                    }
                } else if self.reached[head].length == length + 1 {
                    self.reached[head].ways = self.reached[head].ways.saturating_add(ways);
                } else if self.reached[head].length == 0 && length as usize + 1 < longest {
                    self.reached[head] = Reached { dart, length: length + 1, ways };
                    self.queue.push(head as u32);
                }
            }
            done += 1;
        }
        self.budget = self.budget.saturating_sub(steps);
        best
    }

    /// Adds the `cycle` that the last search found from `first`.
    fn add_face(&mut self, first: usize, cycle: &Cycle) {
        let (mut arriving, mut leaving) = (cycle.last as usize, first);
        for _ in 0..cycle.length {
            self.link(arriving ^ 1, leaving);
            let around = self.graph.leaving(self.graph.tail(leaving));
            let back = [arriving as u32 ^ 1];
            for &dart in if around.len() <= REVISIT_DEGREE { around } else { &back } {
                if !self.has_face(dart as usize) && self.has_face(dart as usize ^ 1) || dart == back[0] {
                    self.rim.entry(2 * 3).or_default().push(dart);
                }
            }
            (arriving, leaving) = (self.reached[self.graph.tail(arriving)].dart as usize, arriving);
        }
    }

    /// Joins the fan that ends with `last` to the one that starts with `first`.
    fn link(&mut self, last: usize, first: usize) {
        let (start, end) = (self.other_end[last], self.other_end[first]);
        (self.other_end[start as usize], self.other_end[end as usize]) = (end, start);
        self.next[last] = first as u32;
        self.fans[self.graph.tail(first)] -= 1;
    }

    /// Joins the fans that are left at each vertex into a ring.
    fn close(mut self) -> Rotation {
        for vertex in 0..self.graph.vertex_count() {
            let lasts: Vec<u32> =
                self.graph.leaving(vertex).iter().copied().filter(|&dart| self.next[dart as usize] == NONE).collect();
            for (&last, &following) in lasts.iter().zip(lasts.iter().cycle().skip(1)) {
                self.next[last as usize] = self.other_end[following as usize];
            }
        }
        self.next
    }
}
