//! Steiner forest (Thesis, chapter 3).

mod ascent;
mod branch;
mod demands;
mod join;
mod kernel;
mod margins;
mod orders;
mod primal_dual;
mod program;
mod reduce;
mod representatives;

use self::demands::Demands;
use self::kernel::Kernel;
use self::program::Scheme;
use super::meter::Meter;
use super::network::{FAR, Network};
use super::table::Budget;
use super::{Options, Pruning, Work};
use crate::{Edge, Error, Surface, Vertex, Weights};

/// Above this many edges `Auto` does not try for the optimum.
const AFFORDABLE_EDGES: usize = 200_000;
const ADVICE: &str = "try `primal-dual`, which is within twice the optimum";

/// The algorithms of [`steiner_forest`]. Below, k is the width of the branch decomposition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SteinerAlgorithm {
    /// `Exact` if it stays within a small budget, else `PrimalDual`.
    #[default]
    Auto,
    /// Within twice the optimum (Agrawal, Klein and Ravi; Goemans and Williamson), in near-linear time.
    PrimalDual,
    /// The optimum (Thesis §3.2), with k^O(k + a) configurations for a cluster that a pairs leave.
    Exact,
    /// Within 1 + ε times the optimum (Thesis §3.3), with n^O(k²/ε) configurations for a cluster.
    Ptas,
    /// Within ε times the total length of the optimum (Thesis §3.4), with (log n)^O(k²/ε)
    /// configurations for a cluster. Balancing the decomposition may double k.
    Eptas,
}

/// A forest that connects every pair.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SteinerForest {
    /// The algorithm whose guarantee holds; never `Auto`.
    pub algorithm: SteinerAlgorithm,
    /// The edges, in order. None can be spared.
    pub edges: Vec<Edge>,
    /// Their total length.
    pub cost: i64,
    /// No forest that connects the pairs costs less.
    pub lower_bound: i64,
    /// The edges that the reductions left to the dynamic program.
    pub kernel_edges: usize,
    /// What the dynamic program did.
    pub work: Work,
    /// All the work, of baseline, reductions and abandoned programs too: darts scanned, combinations and searches.
    pub total_steps: u64,
}

/// Connects each of `pairs` by a cheap set of edges, on any surface.
///
/// For a Steiner tree, pair one terminal with each of the others. The dynamic programs generate only
/// the configurations that some set of edges reaches, and keep the least external relation that it
/// needs, where the Thesis enumerates all. Pairs that share a terminal are assigned together.
///
/// The schemes keep only representative assignments, found by a search. They depart from the Thesis
/// in ways that cost configurations, never the guarantee: a search that is undecided after 2,000
/// steps, or meets over 128 active groups of pairs, keeps the configuration; in `Ptas` each center
/// has its own radius; and `Eptas` takes its nets from the terminals, which doubles the centers.
///
/// # Errors
/// Negative, one-way or asymmetric lengths, a pair that no path connects, or ε ≤ 0.
/// [`Error::Unsupported`], with the width, when a dynamic program passes its budget.
///
/// # Examples
/// ```
/// use cotree_algorithms::{Surface, Vertex, Weights, approx};
///
/// let star = Surface::from_edges(4, &[(0, 1), (0, 2), (0, 3)])?;
/// let pairs = [(Vertex::new(1), Vertex::new(3))];
/// let forest = approx::steiner_forest(&star, &Weights::unit(&star), &pairs, &Default::default())?;
/// assert_eq!((forest.cost, forest.algorithm), (2, approx::SteinerAlgorithm::Exact));
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
pub fn steiner_forest(
    surface: &Surface,
    weights: &Weights,
    pairs: &[(Vertex, Vertex)],
    options: &Options<SteinerAlgorithm>,
) -> Result<SteinerForest, Error> {
    options.check()?;
    let meter = &Meter::default();
    let (network, origin) = Network::undirected(surface, weights, meter)?;
    pairs.iter().try_for_each(|&(a, b)| surface.require_vertex(a).and(surface.require_vertex(b)))?;
    let demands = Demands::new(network, pairs.iter().copied());
    if let Some(position) = demands.first_severed(pairs.iter().copied()) {
        let fault = format!("cannot be connected to its mate in pair {}: no path joins them", position + 1);
        return Err(Error::InvalidVertex { vertex: pairs[position].0, fault });
    }
    let (edges, lower_bound) = primal_dual::solve(&demands);
    let baseline = SteinerForest {
        algorithm: SteinerAlgorithm::PrimalDual,
        cost: demands.network.cost(&edges),
        edges,
        lower_bound,
        kernel_edges: 0,
        work: Work::default(),
        total_steps: 0,
    };
    let mut forest = match options.algorithm {
        SteinerAlgorithm::PrimalDual => baseline,
        SteinerAlgorithm::Auto if demands.network.edge_count() > AFFORDABLE_EDGES => baseline,
        SteinerAlgorithm::Auto => {
            let exact = Options { algorithm: SteinerAlgorithm::Exact, ..*options };
            improve(&demands, baseline.clone(), &exact, Budget::affordable(options.budget, meter)).unwrap_or(baseline)
        }
        _ => improve(&demands, baseline, options, Budget::new(options.budget, ADVICE, meter))?,
    };
    forest.edges.iter_mut().for_each(|edge| *edge = origin[*edge]);
    forest.edges.sort();
    Ok(SteinerForest { total_steps: meter.steps(), ..forest })
}

/// Looks for a forest that is cheaper than the baseline's, with a dynamic program.
fn improve(
    demands: &Demands,
    mut best: SteinerForest,
    options: &Options<SteinerAlgorithm>,
    mut budget: Budget,
) -> Result<SteinerForest, Error> {
    let mut kernel = Kernel::new(demands.clone());
    match options.pruning {
        Pruning::None => best.cost = FAR,
        Pruning::Bound => {}
        Pruning::Full => reduce::shrink(&mut kernel, &mut best, budget.limit()),
    }
    if best.lower_bound < best.cost {
        let scheme = match options.algorithm {
            SteinerAlgorithm::Ptas => Scheme::Polynomial(options.epsilon),
            SteinerAlgorithm::Eptas => Scheme::Efficient(options.epsilon),
            _ => Scheme::Exact,
        };
        best.kernel_edges = kernel.demands.network.edge_count();
        let bound = (options.pruning != Pruning::None).then_some(best.cost - kernel.fixed_cost);
        if let Some(edges) = program::solve(&kernel.demands, scheme, bound, &mut budget)? {
            best.edges = kernel.lift(&edges);
        }
    }
    let edges = demands.needed(&best.edges);
    let cost = demands.network.cost(&edges);
    let lower_bound = if options.algorithm == SteinerAlgorithm::Exact { cost } else { best.lower_bound };
    Ok(SteinerForest { algorithm: options.algorithm, edges, cost, lower_bound, work: budget.work, ..best })
}
