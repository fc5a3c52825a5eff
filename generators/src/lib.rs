//! Where instances come from: seeded [`families`], and the files that users have, in [`formats`].

mod buckets;
mod decimal;
pub mod embedding;
pub mod families;
pub mod formats;
mod instance;

pub use decimal::{Decimal, Scaled};
pub use instance::{Coordinates, Instance, Names, Repair, WeightSource};
