//! The forest as link-cut trees (Sleator and Tarjan 1985), with O(log n) amortized time an operation.
//!
//! Only edges are nodes. Each anchor path is one splay tree, which is never split to expose hair,
//! so that its least slack is always at hand. A face finds its place through the one or two edges
//! of its own preferred path that touch it, which no reversal changes. That saves the copies of
//! branch points that CCE §4.1 keep, and the triangulation that bounds their number.

use super::splay::{Link, NIL, Splay};
use super::{Changes, Forest, Junction, Passage, Route, Slack, TieBreak, Way};
use crate::{Dart, Edge, Face, FaceMap, Surface};

#[derive(Clone)]
pub(crate) struct LinkCutForest<'a, S> {
    surface: &'a Surface,
    splay: Splay<S>,
    /// The darts that leave each face along its preferred path. A branch point has none, and the
    /// lowest face of a hair path has only the first.
    exits: FaceMap<[Dart; 2]>,
    changes: Changes,
}

/// The exposed hair from some face: its splay tree and last dart, and where it ends.
#[derive(Clone, Copy)]
struct Climb {
    root: u32,
    last: Dart,
    junction: Junction,
}

impl<S: Slack> LinkCutForest<'_, S> {
    /// Fetches what a climb through `face` reads. On large surfaces, each step would otherwise wait for memory thrice.
    #[inline(always)]
    fn prefetch_exits(&self, face: Face) {
        for dart in self.exits[face].into_iter().filter_map(Dart::some) {
            self.splay.prefetch(dart);
            self.surface.prefetch(dart);
        }
    }

    /// Splices the hair from `face` into one preferred path.
    #[inline]
    fn climb(&mut self, mut face: Face) -> Climb {
        let (mut root, mut last) = (NIL, Dart::NONE);
        loop {
            let [mut leaves, mut back] = self.exits[face];
            if leaves == Dart::NONE {
                return Climb { root, last, junction: Junction { face, passage: None } };
            }
            let mut node = self.splay.splay(leaves.edge());
            let agrees = self.splay.dart(node) == leaves;
            let top = match self.splay.link(node) {
                Link::Anchor(way) => {
                    let passage = Passage { way: if agrees { way } else { way.rev() }, enters: back.rev(), leaves };
                    return Climb { root, last, junction: Junction { face, passage: Some(passage) } };
                }
                Link::Hair(top) => top,
            };
            let beyond = self.surface.left(top);
            self.prefetch_exits(beyond);
            if !agrees {
                (leaves, back) = (back, leaves);
                node = self.splay.splay(leaves.edge());
            }
            let below = self.splay.replace_child(node, 0, root);
            if below != NIL {
                self.splay.set_link(below, Link::Hair(back.rev()));
            }
            self.exits[face] = [leaves, if root == NIL { Dart::NONE } else { last.rev() }];
            (root, last, face) = (node, top, beyond);
        }
    }

    /// Makes the tree at `root`, if any, hair that ends with `last`. Its lowest face forgets `lost`.
    #[inline]
    fn hang(&mut self, root: u32, last: Dart, lost: Dart) {
        if root != NIL {
            self.splay.set_link(root, Link::Hair(last));
            let exits = &mut self.exits[self.surface.left(lost)];
            *exits = [exits[usize::from(exits[0] == lost.rev())], Dart::NONE];
        }
    }

    /// Records that `enters` is followed by `leaves` on one path.
    #[inline]
    fn pass(&mut self, enters: Dart, leaves: Dart) {
        self.exits[self.surface.left(enters)] = [leaves, enters.rev()];
    }
}

/// The child of a node that holds what comes later along `way`.
#[inline]
fn later(way: Way) -> usize {
    usize::from(way.is_forward())
}

impl<'a, S: Slack> Forest<'a, S> for LinkCutForest<'a, S> {
    fn new(surface: &'a Surface, slack: impl Fn(Dart) -> S, hair: &FaceMap<Dart>) -> Self {
        let mut splay = Splay::new(surface.edges().map(|edge| edge.darts().map(&slack)));
        for dart in hair.values().filter_map(|dart| dart.some()) {
            let node = splay.single(dart);
            splay.set_link(node, Link::Hair(dart));
        }
        let exits = hair.values().map(|&dart| [dart, Dart::NONE]).collect();
        Self { surface, splay, exits, changes: Changes::default() }
    }

    fn insert(&mut self, way: Way, dart: Dart) {
        self.changes.note(dart);
        let node = self.splay.single(dart);
        self.splay.anchor(node, way);
    }

    fn junction(&mut self, face: Face) -> Junction {
        self.climb(face).junction
    }

    fn promote(&mut self, face: Face, way: Way) -> Route {
        let Climb { root, last, .. } = self.climb(face);
        self.splay.anchor(root, way);
        Route { way, first: std::mem::replace(&mut self.exits[face], [Dart::NONE; 2])[0], last }
    }

    fn demote(&mut self, Route { way, first, last }: Route) {
        let root = self.splay.root(way);
        if !way.is_forward() {
            self.splay.reverse(root);
        }
        self.splay.set_link(root, Link::Hair(last));
        self.exits[self.surface.right(first)] = [first, Dart::NONE];
    }

    fn prefers_reverse(&self, passage: Passage) -> bool {
        !passage.way.is_forward()
    }

    fn split(&mut self, Passage { way, enters, .. }: Passage, rest: Way) {
        let node = self.splay.splay(enters.edge());
        let after = self.splay.replace_child(node, later(way), NIL);
        self.splay.anchor(after, if way.is_forward() { rest } else { rest.rev() });
        self.exits[self.surface.left(enters)] = [Dart::NONE; 2];
    }

    fn join(&mut self, Passage { way, enters, leaves }: Passage, rest: Way) {
        let after = self.splay.root(rest);
        if way.is_forward() != rest.is_forward() {
            self.splay.reverse(after);
        }
        let node = self.splay.splay(enters.edge());
        self.splay.replace_child(node, later(way), after);
        self.pass(enters, leaves);
    }

    fn reroute(&mut self, way: Way, removed: Dart, bridge: Dart, excess: S) -> bool {
        let (way, removed, bridge, excess) = if way.is_forward() {
            (way, removed, bridge, excess)
        } else {
            (way.rev(), removed.rev(), bridge.rev(), -excess)
        };
        self.splay.prefetch(bridge);
        let ends = [bridge.rev(), bridge].map(|dart| self.surface.left(dart));
        ends.into_iter().for_each(|face| self.prefetch_exits(face));

        // With `removed` out of the way first, what follows happens in two trees of half the depth.
        let node = self.splay.splay(removed.edge());
        let sides = [0, 1].map(|side| self.splay.replace_child(node, side, NIL));
        sides.into_iter().for_each(|side| self.splay.set_link(side, Link::Anchor(way)));
        let mut land = |face| {
            let climb = self.climb(face);
            Some((climb, climb.junction.passage?.along(way)?))
        };
        let [from, to] = ends;
        let Some(((out, start), (back, end))) = land(from).and_then(|out| Some((out, land(to)?))) else {
            let sides = sides.map(|side| self.splay.raise(side));
            self.splay.adopt(node, sides);
            self.splay.anchor(node, way);
            return false;
        };

        // Of each side, one part stays on the path and joins the detour. The other half becomes hair.
        let splay = &mut self.splay;
        splay.reverse(out.root);
        splay.add(out.root, excess);
        splay.add(back.root, excess);
        let [before, after] = [start.enters, end.leaves].map(|dart| splay.splay(dart.edge()));
        let halves = [splay.replace_child(before, 1, out.root), splay.replace_child(after, 0, back.root)];
        for part in [halves[0], node, halves[1]] {
            splay.add(part, -excess);
            splay.note_zeros(part, &mut self.changes);
        }
        self.changes.note(bridge);
        splay.reverse(halves[0]);
        let root = splay.single(bridge);
        splay.add(root, excess);
        splay.adopt(root, [before, after]);
        splay.anchor(root, way);

        self.hang(halves[0], start.leaves.rev(), removed.rev());
        self.hang(halves[1], end.enters, removed);
        for (climb, bridge, onward) in [(out, bridge.rev(), start.enters.rev()), (back, bridge, end.leaves)] {
            if climb.root == NIL {
                self.pass(bridge, onward);
            } else {
                self.exits[self.surface.left(bridge)][1] = bridge.rev();
                self.pass(climb.last, onward);
            }
        }
        true
    }

    #[inline]
    fn shift(&mut self, Route { way, .. }: Route, amount: S) {
        self.splay.add(self.splay.root(way), if way.is_forward() { amount } else { -amount });
        self.splay.note_zeros(self.splay.root(way), &mut self.changes);
    }

    #[inline]
    fn least(&mut self, Route { way, .. }: Route) -> S {
        self.splay.least(self.splay.root(way), 1 - later(way))
    }

    #[inline]
    fn tensest(&mut self, Route { way, .. }: Route, ties: Option<TieBreak>) -> Dart {
        let (root, direction) = (self.splay.root(way), 1 - later(way));
        match ties {
            None => self.splay.find_least(root, direction, |dart| self.surface.prefetch(dart)),
            Some(precedes) => self.splay.find_first_least(root, direction, precedes),
        }
    }

    fn slack(&mut self, dart: Dart) -> S {
        self.splay.slack(dart)
    }

    fn watch(&mut self) {
        self.changes.watched = true;
    }

    fn take_changes(&mut self, changes: &mut Vec<Edge>) {
        self.changes.take(changes);
    }

    fn take_steps(&mut self) -> u64 {
        self.splay.take_rotations()
    }
}
