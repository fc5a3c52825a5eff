//! Experiment files, and what they resolve to.
//!
//! An [`Experiment`] has every sweep spelt out and every input named by its content. The manifest stores
//! it, and the plan follows from it alone.

pub mod address;
pub mod inputs;
mod instances;
mod keys;
pub mod program;
mod read;
mod reporting;
mod resolved;
mod scale;
mod slurm;
mod source;
mod sweep;
mod text;
pub mod units;
mod variants;

pub use instances::{ends, parameters, read_options};
pub use keys::{Keys, digest, pairs, shown};
pub use resolved::{Experiment, Limits, Point, Variant};
pub use scale::Scale;
pub use slurm::Slurm;
pub use source::Source;
