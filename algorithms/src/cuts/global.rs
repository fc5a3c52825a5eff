//! The global minimum cut: the entry point, its options and its result.

use super::{Cut, Work, dual_cycles, flows, two_way};
use crate::builders::builders;
use crate::{Error, Surface, Weights};

/// A method for the global minimum cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GlobalAlgorithm {
    /// The fastest that applies.
    #[default]
    Auto,
    /// The lightest dual subgraph that bounds.
    ///
    /// On a planar graph, directed or not, it is the shortest dual cycle (Holiest §4). Divide and
    /// conquer finds it in O(n log² n) time, where the paper has O(n log log n). On symmetric
    /// capacities up to [`MAX_GENUS`](super::MAX_GENUS) it is Erickson, Fox and Nayyeri's method
    /// (Holiest Theorem 7.3), in O(n log² n) + 2^O(g) n log n.
    DualCycles,
    /// A maximum flow to each vertex from all those before it, each continuing the last. It ignores
    /// the embedding. The flows take O(nm²) time each at worst, and are mostly local.
    MaxFlow,
}

/// How to find a global minimum cut.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GlobalOptions {
    /// The method.
    pub algorithm: GlobalAlgorithm,
}

impl GlobalOptions {
    /// The defaults, with `algorithm`.
    pub fn new(algorithm: GlobalAlgorithm) -> Self {
        Self { algorithm }
    }

    builders! {
        with_algorithm(algorithm: GlobalAlgorithm),
    }
}

/// A global minimum cut.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GlobalMinCut {
    /// The cut.
    pub cut: Cut,
    /// The method that found it; never [`GlobalAlgorithm::Auto`].
    pub algorithm: GlobalAlgorithm,
    /// What it took.
    pub work: Work,
}

/// Finds a cut of least capacity. That is 0 unless the graph is strongly connected.
///
/// [`GlobalAlgorithm`] gives the sources and costs.
///
/// # Errors
/// Fewer than two vertices, a negative capacity, or a total above [`Weights::MAX_TOTAL`]; and
/// [`Error::Unsupported`] where [`GlobalAlgorithm::DualCycles`] does not apply.
///
/// # Examples
/// ```
/// use cotree_algorithms::{Surface, Weights, cuts};
///
/// let triangle = Surface::from_edges(3, &[(0, 1), (1, 2), (2, 0)])?;
/// let found = cuts::global_min_cut(&triangle, &Weights::unit(&triangle), &cuts::GlobalOptions::default())?;
/// assert_eq!(found.cut.capacity, 2);
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
pub fn global_min_cut(surface: &Surface, capacities: &Weights, options: &GlobalOptions) -> Result<GlobalMinCut, Error> {
    let (given, (capacities, symmetric)) = (capacities, two_way(surface, capacities)?);
    if surface.vertex_count() < 2 {
        return Err(Error::InvalidInput(format!("a cut needs two vertices, and there are {}", surface.vertex_count())));
    }
    let algorithm = match options.algorithm {
        GlobalAlgorithm::Auto => GlobalAlgorithm::MaxFlow,
        named => named,
    };
    let mut work = Work::default();
    let cut = if !surface.is_connected() {
        Cut { source_side: surface.vertices().map(|vertex| surface.component(vertex) == 0).collect(), capacity: 0 }
    } else if algorithm == GlobalAlgorithm::DualCycles {
        dual_cycles::improve(surface, &capacities, symmetric, around_one_vertex(surface, &capacities), &mut work)?
    } else {
        flows::improve(surface, &capacities, symmetric, around_one_vertex(surface, &capacities), &mut work)
    };
    Ok(GlobalMinCut { cut: Cut::new(surface, given, cut.source_side), algorithm, work })
}

/// The least cut with a single vertex on one side.
fn around_one_vertex(surface: &Surface, capacities: &Weights) -> Cut {
    let stars = surface.vertices().flat_map(|vertex| [true, false].map(|outward| (vertex, outward)));
    let capacity = |&(vertex, outward): &(_, bool)| -> i64 {
        let darts = surface.leaving(vertex).iter().filter(|&&dart| surface.head(dart) != vertex);
        darts.filter_map(|&dart| capacities.get(if outward { dart } else { dart.rev() })).sum()
    };
    let (center, outward) = stars.min_by_key(capacity).expect("there are two vertices");
    let source_side = surface.vertices().map(|vertex| (vertex == center) == outward).collect();
    Cut { source_side, capacity: capacity(&(center, outward)).into() }
}
