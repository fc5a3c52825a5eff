//! A closed triangulation that can be refined and flipped.

use std::collections::HashMap;

use cotree_algorithms::surface::Polygons;
use cotree_algorithms::{Dart, Surface, Vertex};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

/// Triangles as cycles of three sides. Sides `s` and `s ^ 1` lie on the same edge.
///
/// They run in opposite directions unless the edge is twisted, which a loop never is.
#[derive(Default)]
pub(super) struct Mesh {
    tail: Vec<u32>,
    next: Vec<u32>,
}

impl Mesh {
    /// The torus with one vertex. Its edges run along x, along y and along the rising diagonal.
    pub fn torus(vertex: usize) -> Self {
        Self { tail: vec![vertex as u32; 6], next: vec![2, 3, 5, 4, 1, 0] }
    }

    pub fn side_count(&self) -> usize {
        self.tail.len()
    }

    pub fn tail(&self, side: usize) -> usize {
        self.tail[side] as usize
    }

    pub fn head(&self, side: usize) -> usize {
        self.tail(self.next(side))
    }

    pub fn next(&self, side: usize) -> usize {
        self.next[side] as usize
    }

    /// The sides of the triangle of `side`, from that one on.
    pub fn triangle(&self, side: usize) -> [usize; 3] {
        let second = self.next(side);
        [side, second, self.next(second)]
    }

    /// Each triangle once.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> + '_ {
        (0..self.side_count()).map(|side| self.triangle(side)).filter(|&[a, b, c]| a < b && a < c)
    }

    fn is_twisted(&self, side: usize) -> bool {
        self.tail(side ^ 1) != self.head(side)
    }

    fn link(&mut self, [a, b, c]: [usize; 3]) {
        (self.next[a], self.next[b], self.next[c]) = (b as u32, c as u32, a as u32);
    }

    /// Puts `vertex` inside the triangle of `side`. Returns the new sides that leave it, towards the
    /// tail of each old side.
    pub fn split(&mut self, side: usize, vertex: usize) -> [usize; 3] {
        let (sides, first) = (self.triangle(side), self.side_count());
        for old in sides {
            self.tail.extend([vertex as u32, self.tail[old]]);
        }
        self.next.extend([0; 6]);
        let spokes = [first, first + 2, first + 4];
        (0..3).for_each(|i| self.link([spokes[i], sides[i], spokes[(i + 1) % 3] ^ 1]));
        spokes
    }

    /// Replaces the edge of `side` by the other diagonal of its two triangles, which must differ.
    /// Returns the four sides around them, from the head of the old `side` on.
    pub fn flip(&mut self, side: usize) -> [usize; 4] {
        if self.is_twisted(side) {
            let [a, b, c] = self.triangle(side ^ 1);
            (self.tail[a], self.tail[b], self.tail[c]) = (self.tail[b], self.tail[c], self.tail[a]);
            self.link([a, c, b]);
        }
        let ([_, a, b], [_, c, d]) = (self.triangle(side), self.triangle(side ^ 1));
        (self.tail[side], self.tail[side ^ 1]) = (self.tail[d], self.tail[b]);
        self.link([side, b, c]);
        self.link([side ^ 1, d, a]);
        [a, b, c, d]
    }

    /// Offers each edge a flip, `sweeps` times over, which it takes with probability ½ if it may.
    ///
    /// Each step keeps the uniform distribution on simple triangulations; going in order spares the cache.
    pub fn stir(&mut self, sweeps: usize, random: &mut ChaCha8Rng) {
        for _ in 0..sweeps {
            for side in (0..self.side_count()).step_by(2) {
                if random.random() && self.may_flip(side) {
                    self.flip(side);
                }
            }
        }
    }

    pub fn random_side(&self, random: &mut ChaCha8Rng) -> usize {
        random.random_range(0..self.side_count() as u32) as usize
    }

    /// The vertex opposite `side` in its triangle.
    pub fn apex(&self, side: usize) -> usize {
        self.tail(self.triangle(side)[2])
    }

    /// Whether flipping the edge of `side` would make neither a loop nor a parallel edge.
    pub fn may_flip(&self, side: usize) -> bool {
        !self.touches(self.triangle(side)[2], self.apex(side ^ 1))
    }

    /// Whether the tail of `start` is `target` or its neighbour. Takes time in proportion to its degree.
    pub fn touches(&self, start: usize, target: usize) -> bool {
        let (centre, mut spoke) = (self.tail(start), start);
        loop {
            let across = self.triangle(spoke ^ 1);
            if across.iter().any(|&side| self.tail(side) == target) {
                return true;
            }
            spoke = if self.tail(across[1]) == centre { across[1] } else { across[2] };
            if spoke == start {
                return false;
            }
        }
    }

    /// Replaces the triangles of the sides in `old` by `triangles`, which have the same boundary.
    /// Edges are told apart by their ends, so there must be no loops or parallel edges among them.
    pub fn patch(&mut self, old: &[usize], triangles: &[[usize; 3]]) {
        let key = |a: usize, b: usize| (a.min(b) as u32, a.max(b) as u32);
        let old = old.iter().flat_map(|&side| self.triangle(side));
        let mut free: HashMap<_, _> = old.map(|side| (key(self.tail(side), self.head(side)), side)).collect();
        for &[a, b, c] in triangles {
            let sides = [(a, b), (b, c), (c, a)].map(|(tail, head)| {
                let side = free.remove(&key(tail, head)).unwrap_or_else(|| {
                    free.insert(key(tail, head), self.side_count() + 1);
                    self.tail.extend([0; 2]);
                    self.next.extend([0; 2]);
                    self.side_count() - 2
                });
                self.tail[side] = tail as u32;
                side
            });
            self.link(sides);
        }
        debug_assert!(free.is_empty(), "the triangles leave a gap");
    }

    /// The surface, in which vertex v is called `name(v)` and edges follow the order of their lesser ends.
    pub fn into_surface(self, vertex_count: usize, name: impl Fn(usize) -> usize) -> Surface {
        let ends = |side: usize| [side, self.next(side)].map(|side| name(self.tail(side)));
        let key = |side: usize| (ends(side)[0].min(ends(side)[1]) as u64) << 32 | side as u64;
        let mut order: Vec<u64> = (0..self.side_count()).step_by(2).map(key).collect();
        order.sort_unstable();
        let mut polygons = Polygons::new(vertex_count);
        let mut darts = vec![Dart::new(0); self.side_count()];
        for side in order.into_iter().map(|key| key as u32 as usize) {
            let [tail, head] = ends(side);
            let forward = polygons.add_edge(Vertex::new(tail.min(head)), Vertex::new(tail.max(head)));
            darts[side] = if tail <= head { forward } else { forward.rev() };
            darts[side ^ 1] = if self.is_twisted(side) { darts[side] } else { darts[side].rev() };
        }
        self.triangles().for_each(|sides| polygons.add_polygon(&sides.map(|side| darts[side])));
        drop((self, darts));
        polygons.glue().expect("the triangles tile a surface").surface
    }
}
