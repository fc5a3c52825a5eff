//! Breadth-first search, and the choice of terminals.

use cotree_algorithms::{Dart, Surface, Vertex};

use crate::Coordinates;

/// The darts of a breadth-first forest from `roots`, in the order found. It takes only `open` darts.
pub(super) fn breadth_first(surface: &Surface, roots: &[Vertex], open: impl Fn(Dart) -> bool) -> Vec<Dart> {
    let mut seen = surface.vertex_map(false);
    roots.iter().for_each(|&root| seen[root] = true);
    let mut found: Vec<Dart> = Vec::new();
    for done in 0.. {
        let next = roots.get(done).copied().or_else(|| found.get(done - roots.len()).map(|&dart| surface.head(dart)));
        let Some(vertex) = next else { break };
        for &dart in surface.leaving(vertex) {
            let head = surface.head(dart);
            if !seen[head] && open(dart) {
                seen[head] = true;
                found.push(dart);
            }
        }
    }
    found
}

/// The vertex with the most edges between it and `root`.
pub(super) fn farthest(surface: &Surface, root: Vertex) -> Vertex {
    breadth_first(surface, &[root], |_| true).last().map_or(root, |&dart| surface.head(dart))
}

/// Two vertices that are at least half the diameter apart.
pub(super) fn far_apart(surface: &Surface) -> Option<(Vertex, Vertex)> {
    let source = farthest(surface, surface.vertices().next()?);
    Some((source, farthest(surface, source))).filter(|(source, sink)| source != sink)
}

/// The vertices nearest to two points of the plane, unless they are the same.
pub(super) fn nearest_pair(coordinates: &Coordinates, targets: [[f64; 2]; 2]) -> Option<(Vertex, Vertex)> {
    let [source, sink] = targets.map(|[x, y]| {
        let gap = |point: &[f64; 3]| (point[0] - x) * (point[0] - x) + (point[1] - y) * (point[1] - y);
        coordinates.points.iter().min_by(|a, b| gap(a.1).total_cmp(&gap(b.1))).map(|(vertex, _)| vertex)
    });
    source.zip(sink).filter(|(source, sink)| source != sink)
}

/// The vertices of least and of greatest x.
pub(super) fn left_and_right(coordinates: &Coordinates) -> Option<(Vertex, Vertex)> {
    let by_x = |a: &(Vertex, &[f64; 3]), b: &(Vertex, &[f64; 3])| a.1[0].total_cmp(&b.1[0]);
    Some((coordinates.points.iter().min_by(by_x)?.0, coordinates.points.iter().max_by(by_x)?.0))
}
