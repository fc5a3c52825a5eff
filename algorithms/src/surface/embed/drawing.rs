//! The embedding that a drawing shows.

use super::graph::{Graph, Rotation, close_ring};
use crate::Vertex;

/// Where the vertices are, and in which directions the edges leave them.
pub struct Drawing<'a> {
    /// The position of each vertex.
    pub points: &'a [[f64; 3]],
    /// The x and y of the straight way from one vertex to another.
    pub offset: &'a dyn Fn(Vertex, Vertex) -> [f64; 2],
    /// The direction in which each dart leaves its tail, or zero where its edge is straight. May be empty.
    pub bearings: &'a [[f64; 2]],
    /// Whether the points have no z.
    pub flat: bool,
}

const NOWHERE: [f64; 2] = [0.0; 2];

/// Sorts the darts around each vertex counterclockwise.
///
/// Edges that overlap are ordered as if each were moved aside by its number, so that they do not
/// cross. The ends of an edge of length zero are moved apart, each towards its other edges.
pub fn by_angle(graph: &Graph, drawing: &Drawing) -> Rotation {
    let direction = |dart: usize| {
        let bearing = drawing.bearings.get(dart).copied().filter(|&bearing| bearing != NOWHERE);
        bearing.unwrap_or_else(|| (drawing.offset)(Vertex::new(graph.tail(dart)), Vertex::new(graph.head(dart))))
    };
    let mut pulls: Option<Vec<[f64; 2]>> = None;
    let (mut rotation, mut around) = (graph.blank_rotation(), Vec::new());
    for tail in 0..graph.vertex_count() {
        let leaving = graph.leaving(tail);
        if leaving.len() < 3 {
            close_ring(&mut rotation, leaving.iter().copied());
            continue;
        }
        for &dart in leaving {
            let (head, mut towards) = (graph.head(dart as usize), direction(dart as usize));
            if towards == NOWHERE {
                let pulls = pulls.get_or_insert_with(|| pull_on_each_vertex(graph, direction));
                towards = [0, 1].map(|axis| pulls[head][axis] - pulls[tail][axis]);
            }
            let place = |vertex: usize| (drawing.points[vertex], vertex);
            let rising = (place(tail), dart & 1) < (place(head), !dart & 1);
            around.push((angle(towards), if rising { i64::from(dart / 2) } else { !i64::from(dart / 2) }, dart));
        }
        around.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        close_ring(&mut rotation, around.drain(..).map(|(.., dart)| dart));
    }
    rotation
}

/// Grows with the angle from 0 to 4, by arithmetic that is the same on every platform. Zero comes first.
fn angle([x, y]: [f64; 2]) -> f64 {
    match x / (x.abs() + y.abs()) {
        cosine if cosine.is_nan() => -1.0,
        cosine if y < 0.0 => 3.0 + cosine,
        cosine => 1.0 - cosine,
    }
}

/// The sum of the unit vectors along each vertex's edges.
fn pull_on_each_vertex(graph: &Graph, direction: impl Fn(usize) -> [f64; 2]) -> Vec<[f64; 2]> {
    let mut pulls = vec![NOWHERE; graph.vertex_count()];
    for dart in graph.darts() {
        let [x, y] = direction(dart);
        let (length, pull) = ((x * x + y * y).sqrt(), &mut pulls[graph.tail(dart)]);
        if length > 0.0 {
            *pull = [pull[0] + x / length, pull[1] + y / length];
        }
    }
    pulls
}
