//! Checks shortest-path trees.

use super::{Violation, ensure};
use crate::paths::ShortestPathTree;
use crate::{Surface, Weights};

/// Confirms in O(n + m) time that no dart is a shortcut, and that tight parent darts lead from
/// every reached vertex back to the source. Lengths may be negative.
///
/// # Errors
/// The first fault found.
pub fn shortest_path_tree(surface: &Surface, weights: &Weights, tree: &ShortestPathTree) -> Result<(), Violation> {
    let source = tree.source();
    ensure!(tree.distance(source) == Some(0) && tree.parent(source).is_none(), "the source {source} is not the root");
    let mut reached = vec![source];
    let mut count = 0;
    while let Some(tail) = reached.pop() {
        count += 1;
        for &dart in surface.leaving(tail) {
            let (Some(from), Some(length)) = (tree.distance(tail), weights.get(dart)) else { continue };
            let head = surface.head(dart);
            let slack = tree.distance(head).map(|to| i128::from(from) + i128::from(length) - i128::from(to));
            ensure!(slack >= Some(0), "dart {dart} is a shortcut to vertex {head}");
            if tree.parent(head) == Some(dart) {
                ensure!(slack == Some(0), "the parent dart {dart} of vertex {head} is not tight");
                reached.push(head);
            }
        }
    }
    let claimed = surface.vertices().filter(|&vertex| tree.distance(vertex).is_some()).count();
    ensure!(count == claimed, "{claimed} vertices have a distance, but only {count} hang from the source");
    Ok(())
}
