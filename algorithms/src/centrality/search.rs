//! The baselines: Dijkstra's algorithm from every root, and Brandes's accumulation on top of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::kernel::{Kernel, Length};
use crate::paths::RadixHeap;
use crate::{Dart, Vertex, VertexMap};

/// The darts that are present, with all that a search needs of them side by side.
pub(super) struct Arcs<'a, S> {
    kernel: &'a Kernel<S>,
    first: Vec<u32>,
    arcs: Vec<(Vertex, Dart, S)>,
    /// Whether the low bits alone can make a vertex come before another, which a radix heap cannot see.
    needs_low_bits: bool,
}

impl<'a, S: Length> Arcs<'a, S> {
    pub(super) fn new(kernel: &'a Kernel<S>) -> Self {
        let (surface, mut first, mut arcs) = (&kernel.surface, vec![0], Vec::new());
        for vertex in surface.vertices() {
            let present = surface.leaving(vertex).iter().filter(|&&dart| kernel.length[dart] != kernel.missing);
            arcs.extend(present.map(|&dart| (surface.head(dart), dart, kernel.length[dart])));
            first.push(arcs.len() as u32);
        }
        let needs_low_bits = kernel.shift > 0 && arcs.iter().any(|&(.., length)| length >> kernel.shift == S::ZERO);
        Self { kernel, first, arcs, needs_low_bits }
    }

    pub(super) fn count(&self) -> u64 {
        self.arcs.len() as u64
    }

    #[inline]
    fn leaving(&self, vertex: Vertex) -> &[(Vertex, Dart, S)] {
        &self.arcs[self.first[vertex.index()] as usize..self.first[vertex.index() + 1] as usize]
    }
}

/// A shortest-path tree of the junctions, whose space serves one root after another.
pub(super) struct Tree<'a, S> {
    arcs: &'a Arcs<'a, S>,
    pub(super) distance: VertexMap<S>,
    pub(super) parent: VertexMap<Dart>,
    /// Parents before their children.
    pub(super) order: Vec<Vertex>,
    radix: RadixHeap<Vertex>,
    binary: BinaryHeap<Reverse<(S, Vertex)>>,
}

impl<'a, S: Length> Tree<'a, S> {
    pub(super) fn new(arcs: &'a Arcs<'a, S>, root: Vertex) -> Self {
        let surface = &arcs.kernel.surface;
        let (distance, parent) = (surface.vertex_map(S::MAX), surface.vertex_map(Dart::NONE));
        let mut tree =
            Self { arcs, distance, parent, order: Vec::new(), radix: RadixHeap::new(), binary: BinaryHeap::new() };
        tree.grow(root);
        tree
    }

    pub(super) fn grow(&mut self, root: Vertex) {
        let (arcs, shift) = (self.arcs, self.arcs.kernel.shift);
        let high = |distance: S| (distance >> shift).into() as i64;
        self.distance.as_mut_slice().fill(S::MAX);
        self.order.clear();
        self.radix.clear();
        (self.distance[root], self.parent[root]) = (S::ZERO, Dart::NONE);
        let mut next = Some((root, true));
        while let Some((vertex, is_current)) = next {
            if is_current {
                self.order.push(vertex);
                let distance = self.distance[vertex];
                for &(head, dart, length) in arcs.leaving(vertex) {
                    let (through, known) = (distance + length, self.distance[head]);
                    if through < known {
                        (self.distance[head], self.parent[head]) = (through, dart);
                        if arcs.needs_low_bits {
                            self.binary.push(Reverse((through, head)));
                        } else if through >> shift != known >> shift {
                            self.radix.push(high(through), head);
                        }
                    }
                }
            }
            next = match arcs.needs_low_bits {
                true => self.binary.pop().map(|Reverse((key, vertex))| (vertex, key == self.distance[vertex])),
                false => self.radix.pop().map(|(key, vertex)| (vertex, key == high(self.distance[vertex]))),
            };
        }
    }

    #[inline]
    pub(super) fn slack(&self, dart: Dart) -> S {
        let kernel = self.arcs.kernel;
        self.distance[kernel.surface.tail(dart)] + kernel.length[dart] - self.distance[kernel.surface.head(dart)]
    }

    /// The darts outside the tree that are on shortest paths all the same.
    pub(super) fn ties(&self) -> impl Iterator<Item = Dart> + '_ {
        let tied = |&&(head, dart, _): &&(Vertex, Dart, S)| self.parent[head] != dart && self.slack(dart) == S::ZERO;
        self.arcs.arcs.iter().filter(tied).map(|&(_, dart, _)| dart)
    }

    /// The sum of the distances to the junctions, each times its mass.
    pub(super) fn farness(&self) -> i128 {
        self.distance
            .values()
            .zip(&self.arcs.kernel.mass)
            .map(|(&distance, &mass)| distance.into() * i128::from(mass))
            .sum()
    }

    /// Adds the dependencies of the root, times its mass, to `through` (Brandes 2001, Theorem 6).
    /// No length may be zero. `flows` is scratch space.
    pub(super) fn accumulate(&self, flows: &mut Vec<(PathCount, f64)>, through: &mut [f64]) {
        let (mass, root) = (&self.arcs.kernel.mass, self.order[0]);
        let successors = |vertex: Vertex| {
            let distance = self.distance[vertex];
            let tight = self.arcs.leaving(vertex).iter().filter(move |arc| distance + arc.2 == self.distance[arc.0]);
            tight.map(|&(head, ..)| head.index())
        };
        flows.clear();
        flows.resize(self.order.len(), (PathCount::ZERO, 0.0));
        flows[root.index()].0 = PathCount::ONE;
        for &vertex in &self.order {
            let paths = flows[vertex.index()].0;
            successors(vertex).for_each(|head| flows[head].0.add(paths));
        }
        for &vertex in self.order[1..].iter().rev() {
            let paths = flows[vertex.index()].0;
            let dependency: f64 = successors(vertex).map(|head| paths.share_of(flows[head].0) * flows[head].1).sum();
            flows[vertex.index()].1 = dependency + f64::from(mass[vertex.index()]);
            through[vertex.index()] += dependency * f64::from(mass[root.index()]);
        }
    }
}

/// A number of paths, as `digits` × 2^(256 × `scale`). A plain float overflows on a 520 × 520 grid.
#[derive(Clone, Copy)]
pub(super) struct PathCount {
    digits: f64,
    scale: u32,
}

impl PathCount {
    pub(super) const ZERO: Self = Self { digits: 0.0, scale: 0 };
    pub(super) const ONE: Self = Self { digits: 1.0, scale: 0 };
    const BASE: f64 = f64::from_bits((1023 + 256) << 52);

    /// The digits at a `scale` that is no less than its own. Two steps down they no longer count.
    #[inline]
    fn at(self, scale: u32) -> f64 {
        match scale - self.scale {
            0 => self.digits,
            1 => self.digits / Self::BASE,
            _ => 0.0,
        }
    }

    #[inline]
    pub(super) fn add(&mut self, other: Self) {
        let scale = self.scale.max(other.scale);
        *self = Self { digits: self.at(scale) + other.at(scale), scale };
        if self.digits >= Self::BASE {
            *self = Self { digits: self.digits / Self::BASE, scale: scale + 1 };
        }
    }

    /// The fraction of `whole` that these paths are.
    #[inline]
    pub(super) fn share_of(self, whole: Self) -> f64 {
        self.at(whole.scale) / whole.digits
    }
}

#[cfg(test)]
mod tests {
    use super::PathCount;

    #[test]
    fn path_counts_pass_the_range_of_a_float() {
        let mut count = PathCount::ONE;
        for _ in 0..5000 {
            let half = count;
            count.add(half);
            assert_eq!(half.share_of(count), 0.5);
        }
        assert_eq!(PathCount::ONE.share_of(count), 0.0);
    }
}
