//! Carries out the runs of a plan.
//!
//! ```text
//! cotree run            plans, and writes the records; one thread for each job
//! └─ worker             a fresh, small process for each job, which has no threads and so can fork
//!    └─ holder          makes one instance under the limits, and keeps it
//!       └─ run          solves and checks under the limits, on its own copy-on-write view of the instance
//! ```
//!
//! The kernel kills each of them when its parent ends.

mod child;
mod link;
mod local;
pub mod slurm;
pub mod worker;

pub use local::Local;
