//! Slabs of unit cubes: the coarse polyhedra behind the families that lie in space.

use std::collections::{BTreeMap, BTreeSet};

use super::grid::cells;
use super::refine::{Point, blend};

/// The square with corners (x, y) and (x + 1, y + 1).
pub(super) type Tile = (usize, usize);

/// Points, and triangles that run counterclockwise as seen from outside.
pub(super) type Polyhedron = (Vec<Point>, Vec<[usize; 3]>);

/// A rectangular slab with a lattice of sites, each of which may be a hole. Its least corner is (1, 1, 0).
#[derive(Clone, Copy)]
pub(super) struct Plate {
    pub columns: usize,
    pub rows: usize,
}

impl Plate {
    /// The number of its points, whichever sites are holes.
    pub fn point_count(self) -> usize {
        8 * (self.columns + 1) * (self.rows + 1)
    }

    /// Its boundary, with a hole at each site in `holes`, given by column and row.
    pub fn pierce(self, holes: impl Iterator<Item = (usize, usize)>) -> Polyhedron {
        let mut tiles: BTreeSet<Tile> =
            cells(2 * self.columns + 1, 2 * self.rows + 1).map(|(x, y)| (x + 1, y + 1)).collect();
        holes.for_each(|(x, y)| _ = tiles.remove(&(2 * x + 2, 2 * y + 2)));
        boundary(&tiles, &BTreeSet::new())
    }
}

/// The boundary of the cubes on `tiles`, of which the `capped` have a cross-cap for a top. Without
/// those, the triangles come in pairs a b c, a c d, one for each square.
pub(super) fn boundary(tiles: &BTreeSet<Tile>, capped: &BTreeSet<Tile>) -> Polyhedron {
    let (mut points, mut numbers, mut triangles) = (Vec::new(), BTreeMap::new(), Vec::new());
    for &(x, y) in tiles {
        let [bottom, top] = [0, 1].map(|z| {
            [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)].map(|(x, y)| {
                *numbers.entry((x, y, z)).or_insert_with(|| {
                    points.push([x as f64, y as f64, f64::from(z), 0.0]);
                    points.len() - 1
                })
            })
        });
        let mut quads = vec![[bottom[0], bottom[3], bottom[2], bottom[1]]];
        if capped.contains(&(x, y)) {
            triangles.extend(cross_cap(&top, [0.0, 0.0, 0.8, 0.0], &mut points));
        } else {
            quads.push(top);
        }
        for (i, beyond) in [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)].iter().enumerate() {
            quads.extend((!tiles.contains(beyond)).then(|| [bottom[i], bottom[(i + 1) % 4], top[(i + 1) % 4], top[i]]));
        }
        triangles.extend(quads.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]));
    }
    (points, triangles)
}

/// A Möbius band with the boundary `rim`. Its core is a new circle, in the plane of `up` and the fourth axis.
pub(super) fn cross_cap(rim: &[usize], up: Point, points: &mut Vec<Point>) -> Vec<[usize; 3]> {
    let (count, first) = (rim.len(), points.len());
    let centre = rim.iter().fold([0.0; 4], |sum, &vertex| blend([(1.0, sum), (1.0 / count as f64, points[vertex])]));
    let aside = [0.0, 0.0, 0.0, up.iter().map(|x| x * x).sum::<f64>().sqrt()];
    for i in 0..count {
        let (sine, cosine) = libm::sincos(std::f64::consts::TAU * (i as f64 + 0.125) / count as f64);
        points.push(blend([(1.0, centre), (0.8 + cosine, up), (sine, aside)]));
    }
    // Once around the rim is twice around the core.
    let fan = |i: usize| {
        let [a, b, c] = [0, 1, 2].map(|step| first + (2 * i + step) % count);
        [[rim[i], b, a], [rim[i], c, b], [rim[i], rim[(i + 1) % count], c]]
    };
    (0..count).flat_map(fan).collect()
}
