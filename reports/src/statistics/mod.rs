//! Medians and slopes with their intervals, and the signed-rank test.
//!
//! Every function takes one value for each independent unit. A value may be known only to lie between bounds, as
//! the time of a run that was stopped is. An interval with a level then holds whatever the true values are.

mod bounded;
mod estimate;
mod order;
mod signed_rank;
mod slope;

pub(crate) use bounded::Bounded;
pub(crate) use estimate::{Basis, Estimate, FEWEST, Relation, median_estimate};
pub(crate) use order::median;
#[cfg(feature = "folder")]
pub(crate) use order::{quantile, sorted};
pub(crate) use signed_rank::signed_rank_test;
pub(crate) use slope::slope;

#[cfg(test)]
mod coverage;
#[cfg(test)]
mod tests;
