//! The Delaunay triangulation of points on a flat torus, in exact arithmetic.
//!
//! It starts from the torus with one vertex and works with the vectors along edges, never with
//! positions. So it needs no copies of the points, and is right for any number of them.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::layout::hilbert;
use super::mesh::Mesh;

const BITS: u32 = 28;
/// The side of the torus's square.
pub(super) const PERIOD: i64 = 1 << BITS;

type Vector = [i64; 2];

/// `count` distinct uniform points of the square, in the order of a Hilbert curve.
pub(super) fn random_points(count: usize, random: &mut ChaCha8Rng) -> Vec<[u32; 2]> {
    let mut points = Vec::with_capacity(count);
    while points.len() < count {
        let fresh = (points.len()..count).map(|_| [(); 2].map(|()| random.random::<u32>() >> (32 - BITS)));
        points.extend(fresh.map(|point| (hilbert(point, BITS), point)));
        points.sort_unstable();
        points.dedup();
    }
    points.into_iter().map(|(_, point)| point).collect()
}

/// Triangulates distinct points, which come in the order of a space-filling curve, in O(n) expected time.
pub(super) fn triangulate(points: &[[u32; 2]]) -> Mesh {
    let period = PERIOD as i32;
    let vectors = vec![[period, 0], [0, period], [period, period]];
    let mut torus = Torus { mesh: Mesh::torus(0), vectors, suspects: Vec::new() };
    let (mut last, mut spoke) = (0, 0);
    // Ever denser samples along the curve: walks are short, and no vertex gathers a high degree.
    for level in (0..=points.len().ilog2() / 2).rev() {
        for vertex in (0..points.len()).step_by(1 << (2 * level)).filter(|index| index >> (2 * level) & 3 != 0) {
            let step = [0, 1].map(|axis| i64::from(points[vertex][axis]) - i64::from(points[last][axis]));
            let (side, offset) = torus.locate(spoke, step);
            (last, spoke) = (vertex, torus.insert(side, offset, vertex));
        }
    }
    torus.mesh
}

struct Torus {
    mesh: Mesh,
    /// For each edge, the vector along its even side.
    vectors: Vec<[i32; 2]>,
    suspects: Vec<usize>,
}

impl Torus {
    fn vector(&self, side: usize) -> Vector {
        self.vectors[side / 2].map(|x| i64::from(if side.is_multiple_of(2) { x } else { -x }))
    }

    /// Walks to the triangle that holds the point at `offset` from the tail of `side`.
    fn locate(&self, mut side: usize, mut offset: Vector) -> (usize, Vector) {
        let mut passed = 0;
        while passed < 3 {
            let along = self.vector(side);
            let beyond = cross(along, offset) < 0;
            offset = minus(offset, along);
            (side, passed) = if beyond { (side ^ 1, 0) } else { (self.mesh.next(side), passed + 1) };
        }
        (side, offset)
    }

    /// Adds a vertex, and flips until every circumcircle is empty. Returns a side that leaves it.
    fn insert(&mut self, side: usize, offset: Vector, vertex: usize) -> usize {
        let sides = self.mesh.triangle(side);
        let mut spoke = self.mesh.split(side, vertex)[0];
        let mut outward = minus([0, 0], offset);
        for side in sides {
            self.vectors.push(outward.map(|x| x as i32));
            outward = plus(outward, self.vector(side));
        }
        self.suspects.extend(sides);
        while let Some(side) = self.suspects.pop() {
            let near = minus([0, 0], self.vector(self.mesh.triangle(side)[2]));
            let far = self.vector(self.mesh.next(side ^ 1));
            if in_circle(far, self.vector(side), near) {
                if spoke / 2 == side / 2 {
                    spoke = self.mesh.next(spoke ^ 1);
                }
                self.suspects.extend(self.mesh.flip(side));
                let across = if side % 2 == 0 { minus(near, far) } else { minus(far, near) };
                self.vectors[side / 2] = across.map(|x| x as i32);
            }
        }
        spoke
    }
}

fn plus(a: Vector, b: Vector) -> Vector {
    [a[0] + b[0], a[1] + b[1]]
}

fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

fn cross(a: Vector, b: Vector) -> i64 {
    a[0] * b[1] - a[1] * b[0]
}

/// Whether `c` is strictly inside the circle that passes counterclockwise through the origin, `a` and `b`.
fn in_circle(a: Vector, b: Vector, c: Vector) -> bool {
    let term = |p: Vector, q, r| i128::from(p[0] * p[0] + p[1] * p[1]) * i128::from(cross(q, r));
    term(a, b, c) + term(b, c, a) + term(c, a, b) < 0
}
