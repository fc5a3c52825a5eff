//! Builds a surface from polygons that are given by their corners.

use std::collections::BTreeMap;

use super::{Dart, Derived, Polygons, Surface, Vertex};
use crate::Error;
use crate::buckets::Buckets;

impl Surface {
    /// The surface of a polygon mesh, from the corners of each face. Takes O(n + m) time.
    ///
    /// Vertices keep their numbers, and a number that no face uses is an isolated vertex. Edges are
    /// numbered as they first appear. Each boundary of the mesh becomes a hole.
    ///
    /// The faces may wind either way, and the mesh need not be orientable. If they all wind the same
    /// way, each is on the [left](Surface::left) of the darts that lead through its corners.
    ///
    /// Two vertices are joined by at most one edge. For loops and parallel edges, use [`Polygons`].
    ///
    /// # Errors
    /// [`Error::InvalidInput`] if a face has fewer than three corners, or the same one twice in a row.
    /// Where the mesh is not a manifold, [`Error::InvalidInput`] names an edge with more than two
    /// faces, or [`Error::InvalidVertex`] a vertex whose faces form several fans.
    ///
    /// # Examples
    /// Five triangles make a Möbius band.
    /// ```
    /// use cotree_algorithms::Surface;
    ///
    /// let band = Surface::from_faces((0..5).map(|i| [i, (i + 1) % 5, (i + 2) % 5]))?;
    /// assert_eq!((band.is_orientable(), band.genus(), band.hole_count()), (false, 1, 1));
    /// # Ok::<(), cotree_algorithms::Error>(())
    /// ```
    pub fn from_faces(faces: impl IntoIterator<Item: AsRef<[usize]>>) -> Result<Self, Error> {
        let (mut corners, mut starts) = (Vec::new(), vec![0]);
        for (number, face) in faces.into_iter().enumerate() {
            let face = face.as_ref();
            if let Some(fault) = fault(face, corners.len()) {
                return Err(Error::InvalidInput(format!("face {number} {fault}")));
            }
            corners.extend(face.iter().map(|&corner| corner as u32));
            starts.push(corners.len());
        }
        let faces = || starts.windows(2).map(|span| &corners[span[0]..span[1]]);
        let vertex_count = corners.iter().max().map_or(0, |&last| last as usize + 1);
        let sides = Sides::new(vertex_count, faces());
        if let Some((face, [tail, head])) = sides.first_crowded(faces()) {
            return Err(Error::InvalidInput(format!(
                "the mesh is not a manifold: more than two faces meet at the edge between vertices {tail} and \
                 {head}, the first being face {face}"
            )));
        }
        let Derived { surface, vertex_origin, .. } = sides.polygons(faces(), vertex_count, Vertex::new, drop).glue()?;
        let Some(&vertex) = vertex_origin.as_slice()[vertex_count..].iter().min() else { return Ok(surface) };
        let fault = "is pinched, so the mesh is not a manifold: give each fan of faces around it a vertex of its own";
        Err(Error::InvalidVertex { vertex, fault: fault.to_owned() })
    }
}

/// What is wrong with `face`, which comes after `earlier` corners.
fn fault(face: &[usize], earlier: usize) -> Option<String> {
    const MOST: usize = Surface::MAX_ELEMENTS;
    if face.len() < 3 {
        Some("has fewer than three corners".to_owned())
    } else if let Some(corner) = face.iter().find(|&&corner| corner >= MOST) {
        Some(format!("has the corner {corner}, but a surface has at most {MOST} vertices"))
    } else if earlier + face.len() > MOST {
        Some(format!("takes the mesh beyond {MOST} darts"))
    } else {
        sides_of(face)
            .find(|[tail, head]| tail == head)
            .map(|[corner, _]| format!("has the corner {corner} twice in a row"))
    }
}

/// The tail and head of each side of `face`.
fn sides_of<T: Copy>(face: &[T]) -> impl Iterator<Item = [T; 2]> + '_ {
    (0..face.len()).map(|side| [face[side], face[if side + 1 == face.len() { 0 } else { side + 1 }]])
}

/// The sides of a mesh's faces, grouped by their two ends. Every method takes the same faces.
pub struct Sides {
    group: Vec<u32>,
    /// The number of sides in each group.
    size: Vec<u32>,
}

impl Sides {
    /// Groups the sides of `faces`, whose corners are below `point_count`.
    pub fn new<'a>(point_count: usize, faces: impl Iterator<Item = &'a [u32]>) -> Self {
        let (group, count) = Buckets::group_pairs(point_count, &Vec::from_iter(faces.flat_map(sides_of)));
        let mut size = vec![0; count];
        group.iter().for_each(|&group| size[group as usize] += 1);
        Self { group, size }
    }

    /// The number of edges where more than two sides meet.
    pub fn crowded_edges(&self) -> usize {
        self.size.iter().filter(|&&size| size > 2).count()
    }

    /// The ends of the sides that meet no other.
    pub fn boundary<'a>(&self, faces: impl Iterator<Item = &'a [u32]>) -> Vec<[u32; 2]> {
        let sides = faces.flat_map(sides_of).zip(&self.group);
        sides.filter(|&(_, &group)| self.size[group as usize] == 1).map(|(ends, _)| ends).collect()
    }

    /// The first face with an edge where more than two sides meet, and the edge's ends.
    pub fn first_crowded<'a>(&self, faces: impl Iterator<Item = &'a [u32]>) -> Option<(usize, [usize; 2])> {
        let side = self.group.iter().position(|&group| self.size[group as usize] > 2)?;
        let mut sides = faces.enumerate().flat_map(|(number, face)| sides_of(face).map(move |ends| (number, ends)));
        sides.nth(side).map(|(number, ends)| (number, ends.map(|end| end as usize)))
    }

    /// Numbers the edges as they first appear, and tells `clash` of those whose two faces wind the same way.
    ///
    /// Where more than two sides meet, each is glued to the latest free one that runs against it.
    pub fn polygons<'a>(
        &self,
        faces: impl Iterator<Item = &'a [u32]>,
        vertex_count: usize,
        vertex: impl Fn(usize) -> Vertex,
        mut clash: impl FnMut([usize; 2]),
    ) -> Polygons {
        let mut polygons = Polygons::new(vertex_count);
        let mut first_side: Vec<Option<(Dart, bool)>> = vec![None; self.size.len()];
        let mut free: BTreeMap<[usize; 2], Vec<Dart>> = BTreeMap::new();
        let (mut groups, mut darts) = (self.group.iter(), Vec::new());
        for face in faces {
            darts.clear();
            for (ends, &group) in sides_of(face).zip(&mut groups) {
                let ([tail, head], group) = (ends.map(|end| end as usize), group as usize);
                let mut new_edge = || polygons.add_edge(vertex(tail), vertex(head));
                darts.push(match first_side[group] {
                    Some((dart, rising)) if rising != (tail < head) => dart.rev(),
                    Some((dart, _)) => {
                        clash([tail, head]);
                        dart
                    }
                    None if self.size[group] <= 2 => first_side[group].insert((new_edge(), tail < head)).0,
                    None => free.get_mut(&[head, tail]).and_then(Vec::pop).map(Dart::rev).unwrap_or_else(|| {
                        let dart = new_edge();
                        free.entry([tail, head]).or_default().push(dart);
                        dart
                    }),
                });
            }
            polygons.add_polygon(&darts);
        }
        polygons
    }
}
