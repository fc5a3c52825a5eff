//! Flows and circulations.

mod maximum;
mod network;
mod push_relabel;

pub use maximum::{Algorithm, MaxFlow, Options, Work, max_flow};
