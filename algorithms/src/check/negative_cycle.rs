//! Checks negative cycles.

use super::{Violation, ensure};
use crate::{Dart, Surface, Vertex, Weights};

/// Confirms in O(n + m) time that the darts form a closed walk of negative length that `source` reaches.
///
/// # Errors
/// The first fault found.
pub fn negative_cycle(surface: &Surface, weights: &Weights, source: Vertex, cycle: &[Dart]) -> Result<(), Violation> {
    let mut length = 0;
    for (&dart, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
        ensure!(surface.head(dart) == surface.tail(next), "the cycle is broken after dart {dart}");
        length += i128::from(weights.get(dart).ok_or_else(|| Violation::new(format!("dart {dart} is missing")))?);
    }
    ensure!(length < 0, "the cycle has length {length}");
    let (mut seen, mut open) = (surface.vertex_map(false), vec![source]);
    while let Some(vertex) = open.pop() {
        if !std::mem::replace(&mut seen[vertex], true) {
            let present = surface.leaving(vertex).iter().filter(|&&dart| weights.get(dart).is_some());
            open.extend(present.map(|&dart| surface.head(dart)));
        }
    }
    ensure!(seen[surface.tail(cycle[0])], "the source does not reach the cycle");
    Ok(())
}
