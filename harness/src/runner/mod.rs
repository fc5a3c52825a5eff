//! The life cycle of a result folder: it is locked, taken over from its earlier state, filled by an executor, and
//! reported on.

pub mod cluster;
mod conclude;
mod gather;
mod reproduce;
mod run;

pub use conclude::{Conclusion, report};
pub use reproduce::Reproduction;
pub use run::{Event, Executor, Runner, Stale};
