//! Embeds a bare graph: as it is drawn, in the plane, or on a surface of low genus.

use cotree_algorithms::internal::{self, Drawing};
use cotree_algorithms::{Error, Vertex};

use crate::{Coordinates, Instance};

/// The direction in which each dart leaves its tail, or zero where its edge is straight. May be empty.
pub(crate) type Bearings = Vec<[f64; 2]>;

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
/// the graph is larger than a [`Surface`](cotree_algorithms::Surface) may be.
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
    let tail = internal::tails(vertex_count, edges.iter().map(|(from, to)| (from.index(), to.index())))?;
    if let Some(given) = coordinates.as_ref().filter(|given| given.points.len() != vertex_count) {
        return Err(Error::InvalidInput(format!(
            "there are {} points for {vertex_count} vertices",
            given.points.len()
        )));
    }
    Ok(embed_darts(vertex_count, tail, coordinates, &Bearings::new()))
}

/// As [`embed`], from the valid `tail` of each dart. Curved edges have `bearings`.
pub(crate) fn embed_darts(
    vertex_count: usize,
    tail: Vec<u32>,
    coordinates: Option<Coordinates>,
    bearings: &Bearings,
) -> Instance {
    let surface = match &coordinates {
        None => internal::embed(vertex_count, tail, None),
        Some(given) => {
            let offset = &|from, to| {
                let [x, y, _] = given.offset(from, to);
                [x, y]
            };
            let drawing = Drawing { points: given.points.as_slice(), offset, bearings, flat: given.flat };
            internal::embed(vertex_count, tail, Some(&drawing))
        }
    };
    Instance { coordinates, genus_is_upper_bound: surface.genus() > 0, ..Instance::new(surface) }
}
