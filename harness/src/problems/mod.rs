//! The registry's entries: one file for each problem, which binds its algorithms to names.

mod ball_cover;
mod schemes;
mod settings;
mod steiner_forest;

use crate::registry::Problem;

/// Every problem, in the order of the manual.
pub const PROBLEMS: &[&Problem] = &[
    // Paths

    // Flows

    // Cuts and cycles

    // Centrality

    // Approximation schemes
    &steiner_forest::PROBLEM,
    &ball_cover::PROBLEM,
];
