//! The registry's entries: one file for each problem, which binds its algorithms to names.

mod ball_cover;
pub mod mssp;
mod schemes;
mod settings;
mod shortest_paths;
mod steiner_forest;

use crate::registry::Problem;

/// Every problem, in the order of the manual.
pub const PROBLEMS: &[&Problem] = &[
    // Paths
    &mssp::PROBLEM,
    &shortest_paths::PROBLEM,
    // Flows

    // Cuts and cycles

    // Centrality

    // Approximation schemes
    &steiner_forest::PROBLEM,
    &ball_cover::PROBLEM,
];
