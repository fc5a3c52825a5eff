//! Makes a surface of a mesh, and records what had to be mended.

use cotree_algorithms::Vertex;
use cotree_algorithms::internal::Sides;
use cotree_algorithms::surface::Derived;

use super::weld::Seams;
use super::{FaceEnd, Mesh};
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

impl Mesh {
    /// Takes O(n + m) time.
    pub(super) fn into_instance(mut self, file: Place<'_>, options: &ReadOptions) -> Result<Instance> {
        let file = file.at(0);
        for (span, line) in self.spans() {
            for &corner in &self.corners[span] {
                file.at(line).index("vertex", i64::from(corner) + self.first as i64, self.first, self.points.len())?;
            }
        }
        let mut repairs = std::mem::take(&mut self.repairs);
        self.drop_degenerate_faces(&mut repairs);
        if self.faces.is_empty() {
            return file.refuse("the mesh has no face with three corners, and points alone make no surface");
        }
        let mut sides = Sides::new(self.points.len(), self.polygons());
        let seams = Seams::find(&self.points, &sides.boundary(self.polygons()));
        if let Some(repair) = seams.repair(self.first, options.weld) {
            repairs.push(repair);
            if options.weld {
                seams.weld(&mut self);
                self.drop_degenerate_faces(&mut repairs);
                sides = Sides::new(self.points.len(), self.polygons());
            }
        }
        self.check_manifold(&sides, file, options, &mut repairs)?;
        let (kept, renumbered) = self.used_vertices(&mut repairs);
        let mut clashing = Tally::default();
        let clash = |[tail, head]: [usize; 2]| {
            clashing.add(|| format!("between vertices {} and {}", self.first + tail, self.first + head));
        };
        let polygons = sides.polygons(self.polygons(), kept.len(), |point| renumbered[point], clash);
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

    /// The corners of each face.
    fn polygons(&self) -> impl Iterator<Item = &[u32]> {
        self.spans().map(|(span, _)| &self.corners[span])
    }

    fn check_manifold(
        &self,
        sides: &Sides,
        file: Place<'_>,
        options: &ReadOptions,
        repairs: &mut Vec<Repair>,
    ) -> Result<()> {
        let Some((face, [tail, head])) = sides.first_crowded(self.polygons()) else { return Ok(()) };
        let (line, count) = (self.faces[face].line as usize, sides.crowded_edges());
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
                false if self.welded.binary_search(&(point as u32)).is_ok() => {}
                false => unused.add(|| format!("vertex {}", self.first + point)),
            }
        }
        unused.report(UNUSED_VERTICES, repairs, |count| {
            format!("set aside {}", counted(count, "unused vertex", "unused vertices"))
        });
        (kept, renumbered)
    }
}
