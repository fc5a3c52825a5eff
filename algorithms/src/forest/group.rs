//! Link-cut trees with generalized updates (Thesis §6.2). Each operation takes O(log n) amortized time.
//!
//! Every node holds an element of a group, which need not commute. An update at a node multiplies
//! the node and its ancestors by x on the right, and the rest of its tree by h(x).
//!
//! A node stores only a difference. Its value is the product of the differences from it up to the
//! root of its splay tree, times h of the product of those from there on.

use crate::Vertex;

/// A group with an idempotent endomorphism.
pub(crate) trait Group: Copy {
    const IDENTITY: Self;
    fn times(self, other: Self) -> Self;
    fn inverse(self) -> Self;
    /// The Thesis's h: the part of an update that reaches beyond the ancestors.
    fn spread(self) -> Self;
}

const NIL: u32 = 0;

#[derive(Clone, Copy)]
struct Node<G> {
    /// The ancestors and the descendants on the same preferred path.
    child: [u32; 2],
    parent: u32,
    difference: G,
}

/// A rooted forest on the vertices.
pub(crate) struct GroupForest<G> {
    nodes: Vec<Node<G>>,
    rotations: u64,
}

fn node(vertex: Vertex) -> u32 {
    vertex.index() as u32 + 1
}

impl<G: Group> GroupForest<G> {
    /// Every vertex alone, with these values.
    pub(crate) fn new(values: impl Iterator<Item = G>) -> Self {
        let single = |difference| Node { child: [NIL; 2], parent: NIL, difference };
        Self { nodes: std::iter::once(G::IDENTITY).chain(values).map(single).collect(), rotations: 0 }
    }

    pub(crate) fn value(&mut self, vertex: Vertex) -> G {
        self.expose(node(vertex))
    }

    /// Updates at `vertex` by what `factor` makes of its value.
    pub(crate) fn update(&mut self, vertex: Vertex, factor: impl FnOnce(G) -> G) {
        let value = self.expose(node(vertex));
        self.multiply(node(vertex), factor(value));
    }

    /// Hangs the root `vertex` from `parent`, after an update at each by what `factors` makes of their values.
    pub(crate) fn link(&mut self, vertex: Vertex, parent: Vertex, factors: impl FnOnce(G, G) -> [G; 2]) {
        let (below, above) = (node(vertex), node(parent));
        let [own, parents] = factors(self.expose(below), self.expose(above));
        self.multiply(above, parents);
        let inherited = self.at(above).difference.spread();
        self.multiply(below, own.times(inherited.inverse()));
        self.at(below).parent = above;
    }

    /// Makes `vertex` a root, and then updates at it and at its old parent by what `factors` makes of its value.
    pub(crate) fn cut(&mut self, vertex: Vertex, factors: impl FnOnce(G) -> [G; 2]) {
        let below = node(vertex);
        let value = self.expose(below);
        let [own, parents] = factors(value);
        // This splay tree holds exactly the old parent and its ancestors, so its root takes their update.
        let above = std::mem::replace(&mut self.at(below).child[0], NIL);
        self.at(above).parent = NIL;
        self.multiply(above, value.times(parents));
        self.multiply(below, own);
    }

    pub(crate) fn rotations(&self) -> u64 {
        self.rotations
    }

    #[inline(always)]
    fn at(&mut self, node: u32) -> &mut Node<G> {
        &mut self.nodes[node as usize]
    }

    /// [`NIL`] takes any factor, and is never read.
    #[inline(always)]
    fn multiply(&mut self, node: u32, factor: G) {
        let difference = &mut self.at(node).difference;
        *difference = difference.times(factor);
    }

    /// Makes `node` the root of a splay tree that holds just it and its ancestors, and returns its value.
    fn expose(&mut self, node: u32) -> G {
        let (mut below, mut current) = (NIL, node);
        while current != NIL {
            self.splay(current);
            let difference = self.at(current).difference;
            let unspread = difference.times(difference.spread().inverse());
            let dashed = std::mem::replace(&mut self.at(current).child[1], below);
            self.multiply(dashed, unspread);
            self.multiply(below, unspread.inverse());
            (below, current) = (current, self.at(current).parent);
        }
        self.splay(node);
        self.at(node).difference
    }

    /// Which child `node` is, unless it is the root of its splay tree.
    #[inline(always)]
    fn side(&self, node: u32) -> Option<usize> {
        let children = self.nodes[self.nodes[node as usize].parent as usize].child;
        children.contains(&node).then_some(usize::from(children[1] == node))
    }

    #[inline(always)]
    fn rotate(&mut self, node: u32, side: usize) {
        self.rotations += 1;
        let Node { parent, difference, .. } = *self.at(node);
        let grandparent = self.at(parent).parent;
        if let Some(parent_side) = self.side(parent) {
            self.at(grandparent).child[parent_side] = node;
        }
        let inner = std::mem::replace(&mut self.at(node).child[side ^ 1], parent);
        self.at(parent).child[side] = inner;
        self.at(inner).parent = parent;
        (self.at(node).parent, self.at(parent).parent) = (grandparent, node);
        let parents = std::mem::replace(&mut self.at(parent).difference, difference.inverse());
        self.multiply(node, parents);
        self.multiply(inner, difference);
    }

    fn splay(&mut self, node: u32) {
        while let Some(side) = self.side(node) {
            let parent = self.at(node).parent;
            let above = self.side(parent);
            self.rotate(if above == Some(side) { parent } else { node }, side);
            if let Some(above) = above {
                self.rotate(node, above);
            }
        }
    }
}

/// The 3 × 3 unit upper triangular matrices over wrapping integers (Thesis §6.3):
///
/// ```text
/// 1  first  corner
/// 0    1    second
/// 0    0      1
/// ```
///
/// h keeps `first` if `FIRST_SPREADS`, and otherwise `second`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Triangular<T, const FIRST_SPREADS: bool> {
    pub(crate) first: T,
    pub(crate) second: T,
    pub(crate) corner: T,
}

macro_rules! triangular {
    ($($integer:ty),*) => {$(
        impl<const FIRST_SPREADS: bool> Group for Triangular<$integer, FIRST_SPREADS> {
            const IDENTITY: Self = Self { first: 0, second: 0, corner: 0 };

            #[inline(always)]
            fn times(self, other: Self) -> Self {
                Self {
                    first: self.first.wrapping_add(other.first),
                    second: self.second.wrapping_add(other.second),
                    corner: self.corner.wrapping_add(other.corner).wrapping_add(self.first.wrapping_mul(other.second)),
                }
            }

            #[inline(always)]
            fn inverse(self) -> Self {
                let corner = self.first.wrapping_mul(self.second).wrapping_sub(self.corner);
                Self { first: self.first.wrapping_neg(), second: self.second.wrapping_neg(), corner }
            }

            #[inline(always)]
            fn spread(self) -> Self {
                match FIRST_SPREADS {
                    true => Self { first: self.first, ..Self::IDENTITY },
                    false => Self { second: self.second, ..Self::IDENTITY },
                }
            }
        }
    )*};
}
triangular!(i64, i128);

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    fn agrees_with_parent_pointers<const FIRST_SPREADS: bool>(seed: u64) {
        let (mut rng, count) = (ChaCha8Rng::seed_from_u64(seed), 12);
        let mut values = vec![Triangular::<i64, FIRST_SPREADS>::IDENTITY; count];
        let mut parents: Vec<Option<usize>> = vec![None; count];
        let mut forest = GroupForest::new(values.iter().copied());
        for _ in 0..300 {
            let [one, other] = [(); 2].map(|()| rng.random_range(0..count));
            let factors =
                [(); 2].map(|()| Triangular { first: rng.random(), second: rng.random(), corner: rng.random() });
            let path =
                |parents: &[Option<usize>], from| Vec::from_iter(std::iter::successors(Some(from), |&v| parents[v]));
            let mut update = |parents: &[Option<usize>], at, factor: Triangular<i64, FIRST_SPREADS>| {
                let ancestors = path(parents, at);
                for vertex in (0..count).filter(|&vertex| path(parents, vertex).last() == ancestors.last()) {
                    let factor = if ancestors.contains(&vertex) { factor } else { factor.spread() };
                    values[vertex] = values[vertex].times(factor);
                }
            };
            if let Some(parent) = parents[one].filter(|_| other < 3) {
                forest.cut(Vertex::new(one), |_| factors);
                parents[one] = None;
                update(&parents, one, factors[0]);
                update(&parents, parent, factors[1]);
            } else if path(&parents, other).last() != Some(&one) && parents[one].is_none() {
                forest.link(Vertex::new(one), Vertex::new(other), |_, _| factors);
                update(&parents, one, factors[0]);
                update(&parents, other, factors[1]);
                parents[one] = Some(other);
            } else {
                forest.update(Vertex::new(one), |_| factors[0]);
                update(&parents, one, factors[0]);
            }
            let probe = rng.random_range(0..count);
            assert_eq!(forest.value(Vertex::new(probe)), values[probe], "seed {seed}");
        }
    }

    #[test]
    fn updates_reach_ancestors_in_full_and_the_rest_through_h() {
        (0..50).for_each(agrees_with_parent_pointers::<true>);
        (0..50).for_each(agrees_with_parent_pointers::<false>);
    }
}
