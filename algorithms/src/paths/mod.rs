//! Shortest paths from one source.

mod perturbation;
mod radix_heap;
mod search;

pub use perturbation::Perturbation;
pub(crate) use radix_heap::RadixHeap;
pub use search::{Search, ShortestPathTree};
