//! Checks cuts.

use super::{Violation, ensure};
use crate::cuts::Cut;
use crate::{Surface, Vertex, Weights};

/// Confirms in O(n + m) time that neither side of `cut` is empty, that the source is on the source
/// side and the sink is not, and that the darts that leave the source side have the stated capacity.
///
/// It does not confirm that no cut is smaller; for terminals, a flow of the same value does.
///
/// # Errors
/// The first fault found.
pub fn cut(
    surface: &Surface,
    capacities: &Weights,
    terminals: Option<(Vertex, Vertex)>,
    cut: &Cut,
) -> Result<(), Violation> {
    let side = &cut.source_side;
    ensure!(side.len() == surface.vertex_count(), "{} of {} vertices have a side", side.len(), surface.vertex_count());
    ensure!(side.as_slice().contains(&true) && side.as_slice().contains(&false), "one side of the cut is empty");
    if let Some((source, sink)) = terminals {
        let on = |vertex: Vertex| side.as_slice().get(vertex.index()).copied();
        ensure!(on(source) == Some(true) && on(sink) == Some(false), "the cut does not part {source} from {sink}");
    }
    let mut capacity = 0;
    for vertex in surface.vertices().filter(|&vertex| side[vertex]) {
        for &dart in surface.leaving(vertex).iter().filter(|&&dart| !side[surface.head(dart)]) {
            capacity += i128::from(capacities.get(dart).unwrap_or(0));
        }
    }
    ensure!(capacity == cut.capacity, "the cut has capacity {capacity}, not {}", cut.capacity);
    Ok(())
}
