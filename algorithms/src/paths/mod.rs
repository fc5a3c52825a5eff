//! Shortest paths from one source.

mod heap;
mod perturbation;
mod radix_heap;
mod search;
mod unique;

pub(crate) use heap::Heap;
pub use perturbation::Perturbation;
pub(crate) use perturbation::{HoliestTerms, Noise, bits};
pub(crate) use radix_heap::RadixHeap;
pub use search::{Search, ShortestPathTree};
pub use unique::dijkstra;
pub(crate) use unique::{HoliestOrder, NoiseOrder, OrderedTree};
