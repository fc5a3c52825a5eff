//! Flows on a non-orientable surface, through its orientable double cover (CEN §3.7).

use super::network::{Capacities, Network, along};
use crate::surface::Derived;
use crate::{Dart, EdgeMap, Error, Surface, Vertex, Weights};

/// Sends flow from each lift of the source to each lift of the sink in turn, in what capacity remains.
pub(super) fn max_flow(
    network: &Network,
    mut solve: impl FnMut(&Network) -> Result<EdgeMap<i64>, Error>,
) -> Result<EdgeMap<i64>, Error> {
    let cover = network.surface.orientable_cover();
    let lifts = |vertex: Vertex| [vertex, Vertex::new(vertex.index() + network.surface.vertex_count())];
    let mut flow = cover.surface.edge_map(0);
    for source in lifts(network.source) {
        for sink in lifts(network.sink) {
            let remaining = |dart| Some(network.capacities.of(cover.dart_origin(dart)) - along(&flow, dart));
            let residual = Weights::from_fn(&cover.surface, remaining);
            let more = solve(&Network {
                surface: &cover.surface,
                capacities: Capacities::unchecked(&residual),
                source,
                sink,
            })?;
            flow.as_mut_slice().iter_mut().zip(more.values()).for_each(|(flow, more)| *flow += more);
        }
    }
    Ok(halve(network.surface, project(network.surface, &cover, &flow)))
}

/// Says of a refusal that its numbers are the cover's, not the input's.
pub(super) fn blame(error: Error) -> Error {
    match error {
        Error::Unsupported(reason) => Error::Unsupported(format!("in the orientable double cover, {reason}")),
        error => error,
    }
}

/// The same amounts on both lifts of each edge.
pub(super) fn lift(cover: &Derived, amounts: &EdgeMap<i64>) -> EdgeMap<i64> {
    cover.edge_origin.values().map(|&edge| amounts[edge]).collect()
}

/// The sum over both lifts of each edge.
pub(super) fn project(surface: &Surface, cover: &Derived, amounts: &EdgeMap<i64>) -> EdgeMap<i64> {
    let mut sums = surface.edge_map(0);
    cover.edge_origin.iter().for_each(|(lifted, &edge)| sums[edge] += amounts[lifted]);
    sums
}

/// Half of a flow whose net value is even at every vertex, rounded so that those values are halved exactly.
///
/// The paper stops at the half-integral flow. The edges of odd flow meet each vertex an even number of
/// times, so they fall into closed trails; a unit more around each makes all even.
pub(super) fn halve(surface: &Surface, mut flow: EdgeMap<i64>) -> EdgeMap<i64> {
    let mut unread: crate::VertexMap<&[Dart]> = surface.vertices().map(|vertex| surface.leaving(vertex)).collect();
    for mut vertex in surface.vertices() {
        while let Some(&dart) = unread[vertex].split_off_first() {
            if flow[dart.edge()] % 2 != 0 {
                flow[dart.edge()] += if dart.is_forward() { 1 } else { -1 };
                vertex = surface.head(dart);
            }
        }
    }
    flow.values().map(|flow| flow / 2).collect()
}
