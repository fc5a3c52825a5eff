//! Two lobes with fat handles, joined by a neck that is thinner than any of them.
//!
//! Each lobe is a slab whose unit squares are divided s times each way. A non-separating cycle goes
//! around a bar or a hole, so it has at least 4s edges and length 4s. The neck is a square tube of side
//! t < s, or a triangular one. Diagonals and vertices inside a triangle make no cycle shorter than that.

use std::collections::HashMap;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::grid::cells;
use super::refine::{Point, Shape, blend};
use super::slab::{Plate, Polyhedron};
use super::{Family, GenerateError, Kind, Parameter, Request, Stream, corners, refuse, search, surface};
use crate::Instance;

pub(super) const DUMBBELL: Family = Family::new(
    "dumbbell",
    "Two lobes with handles and a thin neck, so that the shortest non-contractible cycle separates",
    &[
        Parameter::new("genus", Kind::Count(0, 100_000), "2", "Handles, 2 or more, half of them in each lobe"),
        Parameter::new("neck", Kind::Fraction, "0.5", "The girth of the neck, as a share of a handle's"),
    ],
    build,
)
.with_check(check);

fn check(request: &Request) -> Result<(), GenerateError> {
    let genus: usize = request.number("genus");
    if genus < 2 {
        return refuse("a separating cycle is contractible unless the genus is 2 or more");
    }
    corners::require_vertices(request, Design::new(request, 1).vertex_count(), &format!("genus {genus}"))
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let (count, random) = (corners::vertices_before_slit(request)?, &mut request.random(Stream::Shape));
    let designs = (1..).map(|scale| Design::new(request, scale));
    let (points, triangles) =
        designs.take_while(|design| design.vertex_count() <= count).last().expect("it was checked").polyhedron(random);
    let mut shape = Shape::new(points, &triangles);
    while shape.points.len() < count {
        let side = shape.mesh.random_side(random);
        let centre = blend(shape.mesh.triangle(side).map(|side| (1.0 / 3.0, shape.points[shape.mesh.tail(side)])));
        shape.mesh.split(side, shape.points.len());
        shape.points.push(centre);
    }
    let mut instance = shape.into_instance(None);
    instance.terminals = instance.coordinates.as_ref().and_then(search::left_and_right);
    Ok(instance)
}

/// The measures of a dumbbell, in edges.
struct Design {
    genus: usize,
    plate: Plate,
    /// The side of a bar and of a hole.
    scale: usize,
    /// The side of the neck, or 0 if it is a triangle.
    neck: usize,
}

type Spot = [i64; 3];

impl Design {
    fn new(request: &Request, scale: usize) -> Self {
        let genus: usize = request.number("genus");
        let columns = surface::columns(genus.div_ceil(2));
        let neck = ((request.number::<f64>("neck") * scale as f64) as usize).min(scale - 1);
        Self { genus, plate: Plate { columns, rows: genus.div_ceil(2).div_ceil(columns) }, scale, neck }
    }

    /// By Euler's formula, from the number of squares.
    fn vertex_count(&self) -> usize {
        let squares = 2 * (self.plate.point_count() - 2 + self.genus);
        let tube = (4 * self.neck).max(3) * (2 * self.scale - 1);
        squares * self.scale.pow(2) + 4 + tube - 2 * self.genus - 2 * self.neck.saturating_sub(1).pow(2)
    }

    /// The outline of the neck, as (y, z), in the direction in which the right lobe's wall runs around it.
    fn outline(&self) -> Vec<[i64; 2]> {
        let (side, inset) = (self.neck as i64, (self.scale - self.neck.max(1)) as i64 / 2);
        let [y, z] = [(self.scale * (self.plate.rows + 1)) as i64 + inset, inset];
        if side == 0 {
            return vec![[y, z], [y, z + 1], [y + 1, z + 1]];
        }
        let walls =
            [([y, z], [0, 1]), ([y, z + side], [1, 0]), ([y + side, z + side], [0, -1]), ([y + side, z], [-1, 0])];
        walls.into_iter().flat_map(|([y, z], [dy, dz])| (0..side).map(move |i| [y + i * dy, z + i * dz])).collect()
    }

    /// The lobes lie beyond x = ±scale, and the neck runs between them.
    fn polyhedron(&self, random: &mut ChaCha8Rng) -> Polyhedron {
        let (scale, outline) = (self.scale as i64, self.outline());
        let mut squares: Vec<[Spot; 4]> = Vec::new();
        for (mirror, handles) in [(1, self.genus.div_ceil(2)), (-1, self.genus / 2)] {
            let (points, triangles) = self.plate.pierce(cells(self.plate.columns, handles).take(handles));
            for pair in triangles.chunks(2) {
                let [origin, along, across] = [pair[0][0], pair[0][1], pair[1][2]].map(|corner| points[corner]);
                let at = |(i, j): (usize, usize)| {
                    let (i, j) = (i as f64, j as f64);
                    let [x, y, z, _] = blend([(scale as f64 - i - j, origin), (i, along), (j, across)]);
                    [mirror * x as i64, y as i64, z as i64]
                };
                for (i, j) in cells(self.scale, self.scale) {
                    let [a, b, c, d] = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(at);
                    squares.push(if mirror > 0 { [a, b, c, d] } else { [a, d, c, b] });
                }
            }
        }
        for (&[y, z], &[v, w]) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            squares.extend((-scale..scale).map(|x| [[x + 1, y, z], [x + 1, v, w], [x, v, w], [x, y, z]]));
        }

        let ([low_y, low_z], side) = (outline[0], self.neck as i64);
        let in_mouth = |&[x, y, z]: &Spot| match side {
            _ if x.abs() != scale => false,
            0 => outline.contains(&[y, z]),
            _ => (low_y..=low_y + side).contains(&y) && (low_z..=low_z + side).contains(&z),
        };
        let is_mouth = |half: &[Spot; 3]| half.iter().all(in_mouth);
        let (mut points, mut numbers, mut triangles) = (Vec::<Point>::new(), HashMap::new(), Vec::new());
        for [a, b, c, d] in squares {
            let halves = [[[a, b, c], [a, c, d]], [[b, c, d], [b, d, a]]];
            // A triangular mouth is one half of its square.
            let forced = halves.iter().find(|pair| pair.iter().any(is_mouth));
            let pair = forced.unwrap_or(&halves[usize::from(random.random::<bool>())]);
            for half in pair.iter().filter(|half| !is_mouth(half)) {
                triangles.push(half.map(|spot| {
                    *numbers.entry(spot).or_insert_with(|| {
                        points.push([spot[0] as f64, spot[1] as f64, spot[2] as f64, 0.0]);
                        points.len() - 1
                    })
                }));
            }
        }
        debug_assert_eq!(points.len(), self.vertex_count());
        (points, triangles)
    }
}
