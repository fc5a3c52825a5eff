//! Makes a surface of a mesh, and records what had to be mended.

use std::collections::BTreeMap;

use cotree_algorithms::surface::{Derived, Polygons};
use cotree_algorithms::{Dart, Vertex};

use super::{FaceEnd, Mesh};
use crate::buckets::Buckets;
use crate::formats::ReadOptions;
use crate::formats::error::{Place, Result, counted};
use crate::formats::repairs::*;
use crate::{Coordinates, Instance, Names, Repair};

/// How often a defect occurs, and where first.
#[derive(Default)]
struct Tally {
    count: usize,
    first: String,
}

impl Tally {
    fn add(&mut self, place: impl FnOnce() -> String) {
        if self.count == 0 {
            self.first = place();
        }
        self.count += 1;
    }

    fn report(self, kind: &'static str, repairs: &mut Vec<Repair>, message: impl FnOnce(usize) -> String) {
        if self.count > 0 {
            let message =
                format!("{} ({}{})", message(self.count), if self.count > 1 { "first " } else { "" }, self.first);
            repairs.push(Repair { kind, count: self.count, message });
        }
    }
}

/// The sides of the faces, grouped by their two ends. Side i leaves corner i.
struct Sides {
    group: Vec<u32>,
    /// The number of sides in each group.
    size: Vec<u32>,
}

impl Mesh {
    /// Takes O(n + m) time.
    pub(super) fn into_instance(mut self, file: Place<'_>, options: &ReadOptions) -> Result<Instance> {
        let file = file.at(0);
        for (span, line) in self.spans() {
            for &corner in &self.corners[span] {
                file.at(line).index("vertex", i64::from(corner) + self.first as i64, self.first, self.points.len())?;
            }
        }
        let mut repairs = Vec::new();
        self.drop_degenerate_faces(&mut repairs);
        if self.faces.is_empty() {
            return file.refuse("the mesh has no face with three corners, and points alone make no surface");
        }
        let sides = self.sides();
        self.check_manifold(&sides, file, options, &mut repairs)?;
        let (kept, renumbered) = self.used_vertices(&mut repairs);
        let (polygons, clashing) = self.polygons(&sides, &renumbered, kept.len());
        let Self { points, first, .. } = self;
        drop((sides, self.corners, self.faces));
        let Derived { surface, vertex_origin, .. } = polygons.glue().map_err(|error| file.error(error))?;

        let outcome = if surface.is_orientable() { "re-oriented the faces" } else { "the surface is not orientable" };
        clashing.report(CLASHING_WINDING, &mut repairs, |count| {
            format!("{outcome}: the winding clashes on {}", counted(count, "edge", "edges"))
        });
        let mut pinched = Tally::default();
        let mut split: Vec<Vertex> = vertex_origin.as_slice()[kept.len()..].to_vec();
        split.sort_unstable();
        split.dedup();
        split.iter().for_each(|vertex| pinched.add(|| format!("vertex {}", first + kept[vertex.index()])));
        pinched.report(PINCHED_VERTICES, &mut repairs, |count| {
            let vertices = counted(count, "pinched vertex", "pinched vertices");
            format!("split {vertices}, numbering the copies from {}", first + points.len())
        });

        let numbers = kept.iter().copied().chain(points.len()..).map(|index| (first + index) as u64);
        let names = Names::of_numbers(numbers.take(surface.vertex_count()).collect());
        let points = vertex_origin.values().map(|origin| points[kept[origin.index()]]).collect();
        Ok(Instance { coordinates: Some(Coordinates::new(points, false)), names, repairs, ..Instance::new(surface) })
    }

    /// Drops corners that repeat the one before, and then faces with fewer than three different corners.
    fn drop_degenerate_faces(&mut self, repairs: &mut Vec<Repair>) {
        let (mut degenerate, mut stuttering) = (Tally::default(), Tally::default());
        let (mut corners, mut faces, mut face) = (Vec::with_capacity(self.corners.len()), Vec::new(), Vec::new());
        for (number, (span, line)) in self.spans().enumerate() {
            let place = || if line > 0 { format!("on line {line}") } else { format!("face {number}") };
            face.clear();
            face.extend_from_slice(&self.corners[span.clone()]);
            face.dedup();
            if face.len() > 1 && face.first() == face.last() {
                face.pop();
            }
            if !face.iter().skip(2).any(|corner| !face[..2].contains(corner)) {
                degenerate.add(place);
                continue;
            } else if face.len() < span.len() {
                stuttering.add(place);
            }
            corners.extend_from_slice(&face);
            faces.push(FaceEnd { end: corners.len() as u32, line: line as u32 });
        }
        (self.corners, self.faces) = (corners, faces);
        degenerate.report(DEGENERATE_FACES, repairs, |count| {
            format!("set aside {}", counted(count, "degenerate face", "degenerate faces"))
        });
        stuttering.report(REPEATED_CORNERS, repairs, |count| {
            format!("dropped the repeated corners of {}", counted(count, "face", "faces"))
        });
    }

    /// The tail and head of `side`, in the face that has the corners `span`.
    #[inline]
    fn ends(&self, span: &std::ops::Range<usize>, side: usize) -> [usize; 2] {
        [side, if side + 1 == span.end { span.start } else { side + 1 }].map(|corner| self.corners[corner] as usize)
    }

    fn sides(&self) -> Sides {
        let mut ends = Vec::with_capacity(self.corners.len());
        for (span, _) in self.spans() {
            ends.extend(span.clone().map(|side| self.ends(&span, side).map(|vertex| vertex as u32)));
        }
        let (group, count) = Buckets::group_pairs(self.points.len(), &ends);
        let mut size = vec![0; count];
        group.iter().for_each(|&group| size[group as usize] += 1);
        Sides { group, size }
    }

    fn check_manifold(
        &self,
        sides: &Sides,
        file: Place<'_>,
        options: &ReadOptions,
        repairs: &mut Vec<Repair>,
    ) -> Result<()> {
        let crowded = |side: &usize| sides.size[sides.group[*side] as usize] > 2;
        let first = self.spans().find_map(|(span, line)| Some((self.ends(&span, span.clone().find(crowded)?), line)));
        let Some(([tail, head], line)) = first else { return Ok(()) };
        let count = sides.size.iter().filter(|&&size| size > 2).count();
        let edges = counted(count, "non-manifold edge", "non-manifold edges");
        let first = format!("the first joins vertices {} and {}", self.first + tail, self.first + head);
        if !options.repair {
            return file.at(line).refuse(format!(
                "the mesh has {edges}, where more than two faces meet; {first}. \
                 --repair cuts the mesh apart there, which changes its topology"
            ));
        }
        let message = format!("cut the mesh apart along {edges} ({first})");
        repairs.push(Repair { kind: NON_MANIFOLD_EDGES, count, message });
        Ok(())
    }

    /// The points that some face uses, and the vertex that each of them becomes.
    fn used_vertices(&self, repairs: &mut Vec<Repair>) -> (Vec<usize>, Vec<Vertex>) {
        let mut used = vec![false; self.points.len()];
        self.corners.iter().for_each(|&corner| used[corner as usize] = true);
        let (mut kept, mut renumbered, mut unused) = (Vec::new(), Vec::new(), Tally::default());
        for (point, used) in used.into_iter().enumerate() {
            renumbered.push(Vertex::new(kept.len()));
            match used {
                true => kept.push(point),
                false => unused.add(|| format!("vertex {}", self.first + point)),
            }
        }
        unused.report(UNUSED_VERTICES, repairs, |count| {
            format!("set aside {}", counted(count, "unused vertex", "unused vertices"))
        });
        (kept, renumbered)
    }

    /// Numbers the edges as they first appear, and counts those whose two faces wind the same way.
    ///
    /// Where more than two sides meet, each is glued to the latest free one that runs against it.
    fn polygons(&self, sides: &Sides, renumbered: &[Vertex], vertex_count: usize) -> (Polygons, Tally) {
        let (mut polygons, mut clashing) = (Polygons::new(vertex_count), Tally::default());
        let mut first_side: Vec<Option<(Dart, bool)>> = vec![None; sides.size.len()];
        let mut free: BTreeMap<[usize; 2], Vec<Dart>> = BTreeMap::new();
        let mut darts = Vec::new();
        for (span, _) in self.spans() {
            darts.clear();
            for side in span.clone() {
                let ([tail, head], group) = (self.ends(&span, side), sides.group[side] as usize);
                let mut new_edge = || polygons.add_edge(renumbered[tail], renumbered[head]);
                darts.push(match first_side[group] {
                    Some((dart, rising)) if rising != (tail < head) => dart.rev(),
                    Some((dart, _)) => {
                        clashing.add(|| format!("between vertices {} and {}", self.first + tail, self.first + head));
                        dart
                    }
                    None if sides.size[group] <= 2 => first_side[group].insert((new_edge(), tail < head)).0,
                    None => free.get_mut(&[head, tail]).and_then(Vec::pop).map(Dart::rev).unwrap_or_else(|| {
                        let dart = new_edge();
                        free.entry([tail, head]).or_default().push(dart);
                        dart
                    }),
                });
            }
            polygons.add_polygon(&darts);
        }
        (polygons, clashing)
    }
}
