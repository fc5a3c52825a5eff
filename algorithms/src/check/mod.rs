//! Certificate checkers. They share no logic with the algorithms that they check.

use std::fmt;

mod approx;
mod centrality;
mod cuts;
mod cycles;
mod flow;
mod mssp;
mod negative_cycle;
mod paths;

pub use approx::{ball_cover, steiner_forest};
pub use centrality::{betweenness, betweenness_sample, closeness};
pub use cuts::cut;
pub use cycles::{homology_basis, no_non_trivial_cycle, non_contractible_cycle, non_separating_cycle};
pub use flow::{homologous_circulation, max_flow, max_value_circulation, min_cost_flow, min_cost_flow_within};
pub use mssp::distances;
pub use negative_cycle::negative_cycle;
pub use paths::shortest_path_tree;

/// Why an answer is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violation(String);

impl Violation {
    /// A violation that `text` describes.
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Violation {}

/// Returns a [`Violation`] with the formatted text unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($text:tt)+) => {
        if !$condition {
            return Err($crate::check::Violation::new(format!($($text)+)));
        }
    };
}
pub(crate) use ensure;
