//! Embeds a bare graph: as it is drawn, in the plane, or on a surface of low genus.

mod anneal;
mod drawing;
mod graph;
mod left_right;
mod reduce;
mod short_faces;

use cotree_algorithms::surface::RotationSystem;
use cotree_algorithms::{Dart, Error, Surface, Vertex};

use crate::{Coordinates, Instance};
pub(crate) use drawing::Bearings;
use graph::{Graph, NONE, Rotation};

/// Embeds the graph with these `edges`, which keep their order. Loops and parallel edges are fine.
///
/// Each component gets the first of these that applies:
///
/// 1. its drawing, with the edges around each vertex sorted by angle, if that is planar;
/// 2. a planar embedding, by the left-right planarity test (de Fraysseix and Rosenstiehl, as Brandes
///    describes it in *The Left-Right Planarity Test*, 2009);
/// 3. its drawing, if the coordinates are flat, so that crossings become handles;
/// 4. an embedding of low genus, by a heuristic, unless the view of its drawing from above is better.
///
/// After 3 or 4, [`Instance::genus_is_upper_bound`] is set. The result depends only on the arguments.
/// Takes O(n + m) time, apart from sorting the edges around each vertex.
///
/// # Errors
/// [`Error::InvalidInput`] if an edge's end is no vertex, the points are not one for each vertex, or
/// the graph is larger than a [`Surface`] may be.
///
/// # Examples
/// ```
/// use cotree_algorithms::Vertex;
/// use cotree_generators::embedding::embed;
///
/// let complete = |n| Vec::from_iter((0..n).flat_map(|u| (0..u).map(move |v| (Vertex::new(u), Vertex::new(v)))));
/// assert_eq!(embed(4, &complete(4), None)?.surface.genus(), 0);
/// assert_eq!(embed(7, &complete(7), None)?.surface.genus(), 1);
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
pub fn embed(
    vertex_count: usize,
    edges: &[(Vertex, Vertex)],
    coordinates: Option<Coordinates>,
) -> Result<Instance, Error> {
    let tail: Vec<u32> = edges.iter().flat_map(|&(u, v)| [u, v]).map(|vertex| vertex.index() as u32).collect();
    let fault = if vertex_count.max(tail.len()) > Surface::MAX_ELEMENTS {
        format!("there are more than {} vertices or darts", Surface::MAX_ELEMENTS)
    } else if let Some(vertex) = tail.iter().find(|&&vertex| vertex as usize >= vertex_count) {
        format!("there is no vertex {vertex} among the {vertex_count} vertices")
    } else if let Some(given) = coordinates.as_ref().filter(|given| given.points.len() != vertex_count) {
        format!("there are {} points for {vertex_count} vertices", given.points.len())
    } else {
        return Ok(embed_darts(vertex_count, tail, coordinates, &Bearings::new()));
    };
    Err(Error::InvalidInput(fault))
}

/// As [`embed`], from the valid `tail` of each dart. Curved edges have `bearings`.
pub(crate) fn embed_darts(
    vertex_count: usize,
    tail: Vec<u32>,
    coordinates: Option<Coordinates>,
    bearings: &Bearings,
) -> Instance {
    let graph = Graph::new(vertex_count, tail);
    let surface = match &coordinates {
        None => surface(&graph, &undrawn(&graph)),
        Some(coordinates) => {
            let rotation = drawing::by_angle(&graph, coordinates, bearings);
            improve(&graph, rotation, coordinates.flat)
        }
    };
    Instance { coordinates, genus_is_upper_bound: surface.genus() > 0, ..Instance::new(surface) }
}

fn surface(graph: &Graph, rotation: &Rotation) -> Surface {
    let system = RotationSystem {
        vertex_count: graph.vertex_count(),
        tail: graph.darts().map(|dart| Vertex::new(graph.tail(dart))).collect(),
        next: rotation.iter().map(|&next| Dart::new(next as usize)).collect(),
        ..RotationSystem::default()
    };
    Surface::new(system).expect("every step keeps one cycle of darts at each vertex")
}

/// Replaces the drawing of each component that is not plane, where another embedding is to be preferred.
fn improve(graph: &Graph, mut rotation: Rotation, flat: bool) -> Surface {
    let drawn = surface(graph, &rotation);
    if drawn.genus() == 0 {
        return drawn;
    }
    let genus = |surface: &Surface, dart| surface.components()[surface.component(Vertex::new(graph.tail(dart)))].genus;
    let other = if flat { reduce::without_parallels(graph, left_right::embed) } else { undrawn(graph) };
    let rival = (!flat).then(|| surface(graph, &other));
    let mut changed = false;
    for dart in graph.darts().filter(|&dart| other[dart] != NONE) {
        if rival.as_ref().map_or(0, |rival| genus(rival, dart)) < genus(&drawn, dart) {
            (rotation[dart], changed) = (other[dart], true);
        }
    }
    if !changed {
        return drawn;
    }
    drop((drawn, rival, other));
    surface(graph, &rotation)
}

/// Genus adds up over blocks, so only those that are not planar need the heuristic.
fn undrawn(graph: &Graph) -> Rotation {
    /// Steps of annealing for each edge: many on a small graph, where the optimum is within reach.
    fn effort(edges: usize) -> usize {
        (20_000_000 / edges.max(1)).clamp(50, 400_000)
    }
    reduce::without_parallels(graph, |simple| {
        reduce::by_blocks(simple, |blocks| {
            let mut rotation = left_right::embed(blocks);
            let effort = effort(rotation.iter().filter(|&&next| next == NONE).count() / 2);
            reduce::complete_smoothed(blocks, &mut rotation, |block| {
                reduce::without_parallels(block, |core| anneal::improve(core, short_faces::embed(core), effort))
            });
            rotation
        })
    })
}
