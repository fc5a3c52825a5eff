//! Maximum flow: the entry point, its options and its result.

use super::network::Network;
use super::push_relabel;
use crate::{EdgeMap, Error, Surface, Vertex, VertexMap, Weights};

/// A method for maximum flow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest that applies.
    #[default]
    Auto,
    /// Goldberg and Tarjan's, with highest label, gaps and global relabelling. It ignores the embedding.
    PushRelabel,
}

/// How to find a flow.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The method.
    pub algorithm: Algorithm,
}

/// Operation counts. Those that a method has no use for stay at zero.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Work {
    /// Pushes along one dart.
    pub pushes: u64,
    /// Relabellings of one vertex.
    pub relabels: u64,
    /// Relabellings of the whole graph.
    pub global_relabels: u64,
}

/// A maximum flow, with the cut that proves it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MaxFlow {
    /// The net flow into the sink, which is also the capacity of the cut.
    pub value: i128,
    /// The flow along each edge's forward dart; negative if it runs the other way.
    pub flow: EdgeMap<i64>,
    /// The source's side of the minimum cut nearest to the source. Every method gives the same.
    pub source_side: VertexMap<bool>,
    /// The method that found the flow; never [`Algorithm::Auto`].
    pub algorithm: Algorithm,
    /// What it took.
    pub work: Work,
}

/// Finds a maximum flow and a minimum cut, on any surface.
///
/// # Errors
/// A terminal that does not exist, equal terminals, or a negative capacity.
pub fn max_flow(
    surface: &Surface,
    capacities: &Weights,
    source: Vertex,
    sink: Vertex,
    options: &Options,
) -> Result<MaxFlow, Error> {
    let network = Network::new(surface, capacities, source, sink)?;
    let mut work = Work::default();
    let (algorithm, flow) = match options.algorithm {
        Algorithm::Auto | Algorithm::PushRelabel => (Algorithm::PushRelabel, push_relabel::solve(&network, &mut work)),
    };
    let source_side = network.reached(|dart| network.capacity[dart] > super::network::along(&flow, dart));
    Ok(MaxFlow { value: network.value(&flow), flow, source_side, algorithm, work })
}
