//! Boundary vertices that lie on each other, as along the seams of a texture.

use std::collections::HashMap;

use super::Mesh;
use crate::Repair;
use crate::buckets::Buckets;
use crate::formats::error::counted;
use crate::formats::repairs::{COINCIDENT_VERTICES, WELDED_VERTICES};

/// Points coincide within this share of the mesh's size, which covers the rounding of single precision.
const TOLERANCE: f64 = 1e-6;
/// The most points that one cell of the grid keeps apart. Cells are so small that only overflow could put more there.
const CROWD: usize = 512;

/// Each vertex that lies on an earlier one, with that one.
pub(super) struct Seams(Vec<[u32; 2]>);

impl Seams {
    /// Finds them among the ends of the `boundary` edges, in expected linear time.
    pub fn find(points: &[[f64; 3]], boundary: &[[u32; 2]]) -> Self {
        if boundary.is_empty() {
            return Self(Vec::new());
        }
        let gap = |a: [f64; 3], b: [f64; 3]| (0..3).map(|axis| (a[axis] - b[axis]).abs()).fold(0.0, f64::max);
        let point = |vertex: u32| points[vertex as usize];
        let origin = point(boundary[0][0]);
        let size = points.iter().map(|&other| gap(origin, other)).fold(0.0, f64::max);
        // A stray far point must not make whole edges shrink to nothing.
        let mut lengths = Vec::from_iter(boundary.iter().map(|&[tail, head]| gap(point(tail), point(head))));
        let median = *lengths.select_nth_unstable_by(boundary.len() / 2, f64::total_cmp).1;
        let tolerance = (TOLERANCE * size).min(median / 100.0);
        if !tolerance.is_normal() {
            return Self(Vec::new());
        }
        let ends = boundary.as_flattened();
        let mut vertices = Vec::from_iter(
            Buckets::new(points.len(), ends.len(), |at| ends[at] as usize)
                .into_items()
                .into_iter()
                .map(|at| ends[at as usize]),
        );
        vertices.dedup();
        let (mut grid, mut twins) = (HashMap::<[i64; 3], Vec<u32>>::new(), Vec::new());
        for vertex in vertices {
            let cell = |shift: f64| {
                [0, 1, 2]
                    .map(|axis| ((point(vertex)[axis] - origin[axis] + shift) / (7.0 * tolerance) + 0.5).floor() as i64)
            };
            let (low, high) = (cell(-tolerance), cell(tolerance));
            let corners = (0..8).filter(|corner| (0..3).all(|axis| corner >> axis & 1 == 0 || low[axis] != high[axis]));
            let cells = corners
                .map(|corner| [0, 1, 2].map(|axis| if corner >> axis & 1 == 0 { low[axis] } else { high[axis] }));
            let near = cells.filter_map(|cell| grid.get(&cell)).flat_map(|others| others.iter().take(CROWD));
            match near.filter(|&&other| gap(point(other), point(vertex)) <= tolerance).min() {
                Some(&other) => twins.push([vertex, other]),
                None => grid.entry(cell(0.0)).or_default().push(vertex),
            }
        }
        Self(twins)
    }

    /// The warning, if there are any. `first` is what the file calls its first vertex.
    pub fn repair(&self, first: usize, are_welded: bool) -> Option<Repair> {
        let [twin, original] = self.0.first()?.map(|vertex| first + vertex as usize);
        let (count, example) = (self.0.len(), format!("first vertex {twin} on {original}"));
        let vertices = counted(count, "boundary vertex", "boundary vertices");
        Some(match are_welded {
            true => Repair {
                kind: WELDED_VERTICES,
                count,
                message: format!("welded {vertices} to others at the same place ({example})"),
            },
            false => {
                let message = format!(
                    "the surface is cut open, with {vertices} at the place of another ({example}); --weld joins them"
                );
                Repair { kind: COINCIDENT_VERTICES, count, message }
            }
        })
    }

    /// Lets the faces use the earlier vertices.
    pub fn weld(self, mesh: &mut Mesh) {
        let mut original = Vec::from_iter(0..mesh.points.len() as u32);
        self.0.iter().for_each(|&[twin, other]| original[twin as usize] = other);
        mesh.corners.iter_mut().for_each(|corner| *corner = original[*corner as usize]);
        mesh.welded = self.0.into_iter().map(|[twin, _]| twin).collect();
    }
}
