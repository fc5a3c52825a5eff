//! Where instances come from: seeded [`families`], and the files that users have, in [`formats`].

mod decimal;
pub mod embedding;
pub mod families;
pub mod formats;
mod instance;

use cotree_algorithms::internal::buckets;
pub use decimal::{Decimal, Scaled};
pub use instance::{Coordinates, Instance, Names, Repair, WeightSource};
