//! Turns a coarse polyhedron into a smooth surface with a random Delaunay triangulation.

use cotree_algorithms::Vertex;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::layout;
use super::mesh::Mesh;
use crate::Instance;

/// A point in four dimensions, where a cross-cap does not meet itself.
pub(super) type Point = [f64; 4];

/// A simple triangulation with a position for each vertex.
pub(super) struct Shape {
    pub mesh: Mesh,
    pub points: Vec<Point>,
}

impl Shape {
    pub fn new(points: Vec<Point>, triangles: &[[usize; 3]]) -> Self {
        let mut mesh = Mesh::default();
        mesh.patch(&[], triangles);
        Self { mesh, points }
    }

    /// Rounds the shape off, and then scatters vertices uniformly over it until there are `count`.
    pub fn refine(mut self, count: usize, random: &mut ChaCha8Rng) -> Self {
        // Subdivision makes regular vertices, so it gets only a small share of them.
        for level in 0..6 {
            if 4 * self.points.len() <= count / if level < 2 { 3 } else { 8 } {
                self = self.subdivide();
            }
        }
        self.shake(random);
        self.flip_to_delaunay((0..self.mesh.side_count()).step_by(2).collect());
        while self.points.len() < count {
            self.scatter((count - self.points.len()).min(self.points.len() / 2), random);
        }
        self
    }

    /// The instance, numbered along a curve through space. Given its genus, it is also polished.
    pub fn into_instance(mut self, genus: Option<usize>) -> Instance {
        let (count, in_space) = (self.points.len(), |&[x, y, z, _]: &Point| [x, y, z]);
        let (mut coordinates, number) = layout::renumber(&self.points.iter().map(in_space).collect::<Vec<_>>(), false);
        // A coarse surface would shrivel, and a fine one is smooth enough.
        if genus.is_some_and(|genus| (100 * (genus + 1)..=100_000).contains(&count)) {
            self.polish();
            let moved = self.points.iter().zip(&number);
            moved.for_each(|(point, &new)| coordinates.points[Vertex::new(new as usize)] = in_space(point));
        }
        let mut instance = Instance::new(self.mesh.into_surface(count, |vertex| number[vertex] as usize));
        instance.coordinates = Some(coordinates);
        instance
    }

    /// One step of Loop subdivision, with Warren's weights.
    fn subdivide(&self) -> Self {
        let (mesh, old) = (&self.mesh, &self.points);
        let mut rings = vec![([0.0; 4], 0.0); old.len()];
        let mut midpoints = Vec::with_capacity(mesh.side_count() / 2);
        for side in (0..mesh.side_count()).step_by(2) {
            let (a, b) = (mesh.tail(side), mesh.head(side));
            for (centre, other) in [(a, b), (b, a)] {
                rings[centre] = (blend([(1.0, rings[centre].0), (1.0, old[other])]), rings[centre].1 + 1.0);
            }
            let (c, d) = (old[mesh.apex(side)], old[mesh.apex(side ^ 1)]);
            midpoints.push(blend([(0.375, old[a]), (0.375, old[b]), (0.125, c), (0.125, d)]));
        }
        let moved = old.iter().zip(rings).map(|(&point, (sum, degree))| blend([(0.625, point), (0.375 / degree, sum)]));
        let quarters = |sides: [usize; 3]| {
            let ([a, b, c], [ab, bc, ca]) = (sides.map(|side| mesh.tail(side)), sides.map(|side| old.len() + side / 2));
            [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
        };
        Self::new(moved.chain(midpoints).collect(), &mesh.triangles().flat_map(quarters).collect::<Vec<_>>())
    }

    /// Moves each end of each edge a little along it.
    fn shake(&mut self, random: &mut ChaCha8Rng) {
        let still = self.points.clone();
        for side in 0..self.mesh.side_count() {
            let (tail, step) = (self.mesh.tail(side), 0.25 * (random.random::<f64>() - 0.5));
            self.points[tail] =
                blend([(1.0, self.points[tail]), (step, still[self.mesh.head(side)]), (-step, still[tail])]);
        }
    }

    /// Adds at most `most` vertices, in triangles chosen in proportion to their areas.
    fn scatter(&mut self, most: usize, random: &mut ChaCha8Rng) {
        let chosen: Vec<usize> = if 64 * most < self.points.len() {
            // Too few to be worth measuring every triangle.
            (0..most).map(|_| self.mesh.random_side(random)).collect()
        } else {
            let area = |[side, ..]: [usize; 3]| (side as u32, self.angle(side).1 as f32);
            let areas: Vec<(u32, f32)> = self.mesh.triangles().map(area).collect();
            let rate = most as f64 / areas.iter().map(|&(_, area)| f64::from(area)).sum::<f64>();
            let hits = areas.iter().filter(|&&(_, area)| random.random::<f64>() < rate * f64::from(area));
            hits.take(most).map(|&(side, _)| side as usize).collect()
        };
        let mut suspects = Vec::with_capacity(3 * chosen.len());
        for side in chosen {
            let sides = self.mesh.triangle(side);
            let [a, b, c] = sides.map(|side| self.points[self.mesh.tail(side)]);
            let (one, other): (f64, f64) = (random.random(), random.random());
            let (low, high) = (one.min(other), one.max(other));
            self.mesh.split(side, self.points.len());
            self.points.push(blend([(low, a), (high - low, b), (1.0 - high, c)]));
            suspects.extend(sides);
        }
        self.flip_to_delaunay(suspects);
    }

    /// Flips edges whose opposite angles sum to more than π. No flip enlarges the surface (Dyer, Zhang
    /// and Möller 2007); the budget guards against rounding.
    fn flip_to_delaunay(&mut self, mut suspects: Vec<usize>) {
        let mut budget = 16 * suspects.len();
        while let Some(side) = suspects.pop() {
            let ((cosine, sine), (other_cosine, other_sine)) = (self.angle(side), self.angle(side ^ 1));
            if sine * other_cosine + cosine * other_sine < 0.0 && budget > 0 && self.mesh.may_flip(side) {
                suspects.extend(self.mesh.flip(side));
                budget -= 1;
            }
        }
    }

    /// Smooths away the facets of the coarser stages. Cotangent weights move vertices only along the normal.
    fn polish(&mut self) {
        for _ in 0..6 {
            let mut pulls = vec![([0.0; 4], 0.0); self.points.len()];
            for side in 0..self.mesh.side_count() {
                let (cosine, sine) = self.angle(side);
                let (weight, a, b) = (cosine / sine.max(1e-12), self.mesh.tail(side), self.mesh.head(side));
                for (from, to) in [(a, b), (b, a)] {
                    let pull = blend([(1.0, pulls[from].0), (weight, self.points[to]), (-weight, self.points[from])]);
                    pulls[from] = (pull, pulls[from].1 + weight.abs());
                }
            }
            for (point, (pull, total)) in self.points.iter_mut().zip(pulls) {
                *point = blend([(1.0, *point), (0.8 / total.max(1.0), pull)]);
            }
        }
    }

    /// Cosine and sine of the angle opposite `side`, times the lengths of its legs.
    fn angle(&self, side: usize) -> (f64, f64) {
        let [a, b, apex] = self.mesh.triangle(side).map(|side| &self.points[self.mesh.tail(side)]);
        let (mut aa, mut ab, mut bb) = (0.0, 0.0, 0.0);
        for axis in 0..4 {
            let (a, b) = (a[axis] - apex[axis], b[axis] - apex[axis]);
            (aa, ab, bb) = (aa + a * a, ab + a * b, bb + b * b);
        }
        (ab, (aa * bb - ab * ab).max(0.0).sqrt())
    }
}

/// A linear combination.
pub(super) fn blend<const N: usize>(terms: [(f64, Point); N]) -> Point {
    let mut sum = [0.0; 4];
    for (share, point) in terms {
        (0..4).for_each(|axis| sum[axis] += share * point[axis]);
    }
    sum
}
