//! Sequences of darts in splay trees, with lazy reversal, lazy addition and least slacks.
//!
//! Node `e + 1` stands for edge `e`. Direction 0 runs from the left children to the right ones.
//! A node's own fields are current as far as its parent knows; `shift` and `REVERSED` are owed to
//! its children.

use std::hint::select_unpredictable;

use super::{Changes, Slack, TieBreak, Way};
use crate::prefetch::prefetch;
use crate::{Dart, Edge};

/// The empty tree. Its least slacks are maximal, and nothing else in its node means anything.
pub(super) const NIL: u32 = 0;

/// A parent field with this bit belongs to a root, and holds a [`Link`].
const ROOT: u32 = 1 << 31;
const ANCHOR: u32 = 3 << 30;

/// Direction 0 follows the edge's odd dart.
const ODD: u32 = 1;
const REVERSED: u32 = 2;
const SHIFTED: u32 = 4;
/// `chosen` is current in the direction of the node's even dart; the next bit is for its odd dart.
const CHOSEN: u32 = 8;

/// What a whole tree is.
#[derive(Clone, Copy)]
pub(super) enum Link {
    /// Hair that ends with this dart.
    Hair(Dart),
    /// The anchor path of this forward way.
    Anchor(Way),
}

#[derive(Clone, Copy)]
#[repr(C, align(32))]
struct Node<S> {
    child: [u32; 2],
    parent: u32,
    flags: u32,
    least: [S; 2],
    slack: [S; 2],
    shift: S,
}

#[derive(Clone)]
pub(super) struct Splay<S> {
    nodes: Vec<Node<S>>,
    /// The root of each anchor path.
    roots: Vec<u32>,
    /// Where ties have been broken, the winning dart of each subtree, in the order of [`CHOSEN`].
    chosen: Vec<[Dart; 2]>,
    stack: Vec<u32>,
    rotations: u64,
}

impl<S: Slack> Splay<S> {
    /// One node for each edge, given the slacks of its two darts.
    pub(super) fn new(slacks: impl Iterator<Item = [S; 2]>) -> Self {
        let node = |slack| Node { child: [NIL; 2], parent: ROOT, flags: 0, least: slack, slack, shift: S::ZERO };
        let nodes = std::iter::once([S::MAX; 2]).chain(slacks).map(node).collect();
        Self { nodes, roots: Vec::new(), chosen: Vec::new(), stack: Vec::new(), rotations: 0 }
    }

    #[inline(always)]
    fn at(&self, node: u32) -> &Node<S> {
        &self.nodes[node as usize]
    }

    #[inline(always)]
    fn at_mut(&mut self, node: u32) -> &mut Node<S> {
        &mut self.nodes[node as usize]
    }

    /// Fetches the node of `dart`.
    #[inline(always)]
    pub(super) fn prefetch(&self, dart: Dart) {
        prefetch(&self.nodes[dart.edge().index() + 1]);
    }

    /// The tree of `dart` alone, whose edge is in no other.
    #[inline]
    pub(super) fn single(&mut self, dart: Dart) -> u32 {
        let node = dart.edge().index() as u32 + 1;
        if self.dart(node) != dart {
            self.reverse(node);
        }
        node
    }

    /// The dart of a root, in direction 0.
    #[inline]
    pub(super) fn dart(&self, node: u32) -> Dart {
        Dart::new((2 * (node - 1) + (self.at(node).flags & ODD)) as usize)
    }

    #[inline]
    pub(super) fn link(&self, root: u32) -> Link {
        match self.at(root).parent {
            code if code >= ANCHOR => Link::Anchor(Way(2 * (code - ANCHOR))),
            code => Link::Hair(Dart::new((code - ROOT) as usize)),
        }
    }

    #[inline]
    pub(super) fn set_link(&mut self, root: u32, link: Link) {
        self.at_mut(root).parent = match link {
            Link::Hair(last) => ROOT + last.index() as u32,
            Link::Anchor(way) => ANCHOR + way.path() as u32,
        };
    }

    /// Makes the tree at `root` an anchor path that `way` follows in the tree's present direction 0.
    #[inline]
    pub(super) fn anchor(&mut self, root: u32, way: Way) {
        if !way.is_forward() {
            self.reverse(root);
        }
        if self.roots.len() <= way.path() {
            self.roots.resize(way.path() + 1, NIL);
        }
        self.roots[way.path()] = root;
        self.set_link(root, Link::Anchor(way));
    }

    #[inline]
    pub(super) fn root(&self, way: Way) -> u32 {
        self.roots[way.path()]
    }

    #[inline]
    pub(super) fn least(&self, root: u32, direction: usize) -> S {
        self.at(root).least[direction]
    }

    #[inline]
    pub(super) fn reverse(&mut self, root: u32) {
        if root != NIL {
            let node = self.at_mut(root);
            node.child.swap(0, 1);
            node.slack.swap(0, 1);
            node.least.swap(0, 1);
            node.shift = -node.shift;
            node.flags ^= ODD | REVERSED;
        }
    }

    /// Adds `amount` to the slacks in direction 0, and subtracts it in direction 1.
    #[inline]
    pub(super) fn add(&mut self, root: u32, amount: S) {
        if root != NIL {
            let node = self.at_mut(root);
            node.slack = [node.slack[0] + amount, node.slack[1] - amount];
            node.least = [node.least[0] + amount, node.least[1] - amount];
            node.shift = node.shift + amount;
            node.flags |= SHIFTED;
        }
    }

    /// Pays what `node` owes to its children.
    #[inline(always)]
    fn push(&mut self, node: u32) {
        if self.at(node).flags & (REVERSED | SHIFTED) != 0 {
            let Node { child, flags, shift, .. } = *self.at(node);
            for child in child {
                if flags & REVERSED != 0 {
                    self.reverse(child);
                }
                if flags & SHIFTED != 0 {
                    self.add(child, shift);
                }
            }
            let node = self.at_mut(node);
            (node.flags, node.shift) = (flags & !(REVERSED | SHIFTED), S::ZERO);
        }
    }

    /// Recomputes the minima of `node`, which owes nothing.
    #[inline(always)]
    fn pull(&mut self, node: u32) {
        let [left, right] = self.at(node).child.map(|child| self.at(child).least);
        let node = self.at_mut(node);
        node.least = [0, 1].map(|direction| node.slack[direction].min(left[direction]).min(right[direction]));
        node.flags &= !(3 * CHOSEN);
    }

    #[inline(always)]
    fn attach(&mut self, parent: u32, side: usize, child: u32) {
        self.at_mut(parent).child[side & 1] = child;
        self.at_mut(child).parent = parent;
    }

    /// Gives a root a new child, and returns the old one as a tree of its own.
    #[inline]
    pub(super) fn replace_child(&mut self, root: u32, side: usize, child: u32) -> u32 {
        self.push(root);
        let old = self.at(root).child[side];
        self.at_mut(old).parent = ROOT;
        self.attach(root, side, child);
        self.pull(root);
        old
    }

    /// Gives a single node two children.
    #[inline]
    pub(super) fn adopt(&mut self, root: u32, children: [u32; 2]) {
        self.push(root);
        self.attach(root, 0, children[0]);
        self.attach(root, 1, children[1]);
        self.pull(root);
    }

    /// Brings the node of `edge` to the root of its tree, and returns it.
    #[inline]
    pub(super) fn splay(&mut self, edge: Edge) -> u32 {
        self.raise(edge.index() as u32 + 1)
    }

    /// Brings `node`, if there is one, to the root of its tree, and returns it.
    #[inline]
    pub(super) fn raise(&mut self, node: u32) -> u32 {
        if node != NIL && self.at(node).parent < ROOT {
            let mut above = node;
            while above < ROOT {
                self.stack.push(above);
                above = self.at(above).parent;
            }
            while let Some(above) = self.stack.pop() {
                self.push(above);
            }
            self.rise(node);
        }
        node
    }

    /// One rotation: `above` takes the inner child of `node` on its `side`, and that child's place.
    #[inline(always)]
    fn lift(&mut self, node: u32, above: u32, side: usize) {
        self.attach(above, side, self.at(node).child[!side & 1]);
        self.attach(node, side ^ 1, above);
        self.rotations += 1;
    }

    /// Splays a node that, like all its ancestors, owes nothing.
    fn rise(&mut self, node: u32) {
        let side_of = |splay: &Self, parent: u32, child: u32| usize::from(splay.at(parent).child[1] == child);
        let (mut parent, mut below) = (self.at(node).parent, node);
        while parent < ROOT {
            let (side, grandparent) = (side_of(self, parent, below), self.at(parent).parent);
            self.lift(node, parent, side);
            if grandparent >= ROOT {
                self.pull(parent);
                parent = grandparent;
                break;
            }
            // Zig-zig and zig-zag differ only in who takes the grandparent. A branch here is often mispredicted.
            let (upper_side, next) = (side_of(self, grandparent, parent), self.at(grandparent).parent);
            self.lift(select_unpredictable(upper_side == side, parent, node), grandparent, upper_side);
            self.pull(grandparent);
            self.pull(parent);
            (parent, below) = (next, grandparent);
        }
        self.pull(node);
        self.at_mut(node).parent = parent;
        if parent >= ANCHOR {
            self.roots[(parent - ANCHOR) as usize] = node;
        }
    }

    #[inline]
    fn dart_towards(&self, node: u32, direction: usize) -> Dart {
        if direction == 0 { self.dart(node) } else { self.dart(node).rev() }
    }

    /// The first dart of least slack in `direction`. It ends up at the root; `found` hears of it first.
    #[inline]
    pub(super) fn find_least(&mut self, root: u32, direction: usize, found: impl FnOnce(Dart)) -> Dart {
        let (mut node, direction) = (root, direction & 1);
        let least = self.at(root).least[direction];
        loop {
            self.push(node);
            let [earlier, later] = [direction, direction ^ 1].map(|side| self.at(node).child[side]);
            prefetch(self.at(later));
            let is_earlier = self.at(earlier).least[direction] == least;
            if !is_earlier & (self.at(node).slack[direction] == least) {
                let dart = self.dart_towards(node, direction);
                found(dart);
                self.rise(node);
                return dart;
            }
            node = select_unpredictable(is_earlier, earlier, later);
        }
    }

    /// The first by `precedes` of the darts of least slack in `direction`.
    ///
    /// A subtree remembers its winner until it changes, so each change to a node pays for at most
    /// two comparisons, and only darts on this path are ever compared.
    pub(super) fn find_first_least(&mut self, root: u32, direction: usize, precedes: TieBreak) -> Dart {
        self.chosen.resize(self.nodes.len(), [Dart::NONE; 2]);
        let least = self.at(root).least[direction];
        let slot = |splay: &Self, node: u32| (splay.at(node).flags & ODD) as usize ^ direction;
        let unknown = |splay: &Self, node: u32| splay.at(node).flags & (CHOSEN << slot(splay, node)) == 0;
        self.stack.extend(unknown(self, root).then_some(root));
        while let Some(&node) = self.stack.last() {
            self.push(node);
            let tied =
                self.at(node).child.map(|child| Some(child).filter(|&child| self.at(child).least[direction] == least));
            if let Some(child) = tied.into_iter().flatten().find(|&child| unknown(self, child)) {
                self.stack.push(child);
                continue;
            }
            let own = (self.at(node).slack[direction] == least).then(|| self.dart_towards(node, direction));
            let rivals =
                tied.into_iter().flatten().map(|child| self.chosen[child as usize][slot(self, child)]).chain(own);
            let winner = rivals.reduce(|best, dart| if precedes(dart, best) { dart } else { best });
            let slot = slot(self, node);
            self.chosen[node as usize][slot] = winner.expect("the minimum is attained");
            self.at_mut(node).flags |= CHOSEN << slot;
            self.stack.pop();
        }
        self.chosen[root as usize][slot(self, root)]
    }

    pub(super) fn slack(&mut self, dart: Dart) -> S {
        let node = self.splay(dart.edge());
        self.at(node).slack[usize::from(self.dart(node) != dart)]
    }

    /// Notes the edges in the tree at `root` that have a dart without slack, if `changes` are watched.
    #[inline]
    pub(super) fn note_zeros(&mut self, root: u32, changes: &mut Changes) {
        self.stack.extend(changes.watched.then_some(root));
        while let Some(node) = self.stack.pop() {
            if self.at(node).least.contains(&S::ZERO) {
                self.push(node);
                self.stack.extend(self.at(node).child);
                if self.at(node).slack.contains(&S::ZERO) {
                    changes.note(self.dart(node));
                }
            }
        }
    }

    pub(super) fn take_rotations(&mut self) -> u64 {
        std::mem::take(&mut self.rotations)
    }
}
