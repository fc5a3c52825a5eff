//! The registry's entries: one file for each problem, which binds its algorithms to names.

mod settings;

use crate::registry::Problem;

/// Every problem, in the order of the manual.
pub const PROBLEMS: &[&Problem] = &[
    // Paths

    // Flows

    // Cuts and cycles

    // Centrality

    // Approximation schemes
];
