//! Checks distances against a textbook search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Violation, ensure};
use crate::{Surface, Vertex, Weights};

/// Confirms the claimed distance from `source` to each target, in O(m log n) time.
///
/// # Errors
/// The first distance that is wrong.
pub fn distances(
    surface: &Surface,
    weights: &Weights,
    source: Vertex,
    claims: impl IntoIterator<Item = (Vertex, Option<i64>)>,
) -> Result<(), Violation> {
    let mut best = surface.vertex_map(None);
    let mut queue = BinaryHeap::from([Reverse((0, source))]);
    best[source] = Some(0);
    while let Some(Reverse((distance, vertex))) = queue.pop() {
        if best[vertex] != Some(distance) {
            continue;
        }
        for &dart in surface.leaving(vertex) {
            let (head, Some(length)) = (surface.head(dart), weights.get(dart)) else { continue };
            if best[head].is_none_or(|known| distance + length < known) {
                best[head] = Some(distance + length);
                queue.push(Reverse((distance + length, head)));
            }
        }
    }
    for (target, claim) in claims {
        ensure!(claim == best[target], "the distance from {source} to {target} is {:?}, not {claim:?}", best[target]);
    }
    Ok(())
}
