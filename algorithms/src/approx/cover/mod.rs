//! Ball cover (Thesis, chapter 4).
//!
//! Inside this module a *reach* is the greatest distance that is covered: one less than a radius.

mod balls;
mod carving;
mod greedy;
mod interfaces;
mod outlook;
mod program;
mod shifting;
mod triangulate;

use super::meter::Meter;
use super::network::Network;
use super::table::Budget;
use super::{Options, Work};
use crate::{Error, Surface, Vertex, Weights};

const ADVICE: &str = "try `greedy`, a smaller radius, or `ptas` with a larger epsilon";

/// The algorithms of [`ball_cover`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CoverAlgorithm {
    /// `Exact` if the graph is planar and it stays within a small budget, else `Greedy`.
    #[default]
    Auto,
    /// Takes the ball with the most uncovered clients: within 1 + ln n times the optimum, on any surface.
    /// Under [`Options::relax`] its radius is that of `Ptas`.
    Greedy,
    /// The optimum (Thesis §4.2), in time exponential in the width of the carving.
    Exact,
    /// Radius (1 + ε)r, with at most 1 + ε times the centers that radius r needs (Thesis §4.3),
    /// in n^O(1/ε²) time for ε ≤ 1.
    Ptas,
}

/// Centers whose balls cover every client.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BallCover {
    /// The algorithm whose guarantee holds; never `Auto`.
    pub algorithm: CoverAlgorithm,
    /// The centers, in order.
    pub centers: Vec<Vertex>,
    /// Every client is nearer than this to a center. Only `Ptas` and a relaxed `Greedy` enlarge the radius asked for.
    pub radius: i64,
    /// No cover with the radius asked for has fewer centers.
    pub lower_bound: usize,
    /// The most portals of a node: the frontier vertices that its interfaces kept.
    pub portals: usize,
    /// What the dynamic programs did.
    pub work: Work,
    /// All the work, of reductions and abandoned programs too: darts scanned, distances read and combinations.
    pub total_steps: u64,
}

/// Finds few centers such that each of `clients` is nearer than `radius` to one.
///
/// The dynamic programs generate only the internal interfaces that some centers produce and the
/// external ones that some clients need, and drop those that another beats. `Ptas` sets δ by the
/// true height of the decomposition, where the Thesis uses a bound on it. It covers to distance
/// (1 + ε)(`radius` − 1), so its guarantee also holds for a radius that was rounded up.
///
/// # Errors
/// Negative, one-way or asymmetric lengths, a radius below 1, or ε ≤ 0. For the dynamic programs,
/// [`Error::NotPlanar`], and [`Error::Unsupported`] with the width when they pass their budget.
///
/// # Examples
/// ```
/// use cotree_algorithms::{Surface, Vertex, Weights, approx};
///
/// let path = Surface::from_edges(3, &[(0, 1), (1, 2)])?;
/// let clients: Vec<Vertex> = path.vertices().collect();
/// let cover = approx::ball_cover(&path, &Weights::unit(&path), &clients, 2, &Default::default())?;
/// assert_eq!(cover.centers, [Vertex::new(1)]);
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
pub fn ball_cover(
    surface: &Surface,
    weights: &Weights,
    clients: &[Vertex],
    radius: i64,
    options: &Options<CoverAlgorithm>,
) -> Result<BallCover, Error> {
    options.check()?;
    if radius < 1 {
        return Err(Error::InvalidInput(format!("the radius must be above 0, not {radius}")));
    }
    let meter = &Meter::default();
    let (network, _) = Network::undirected(surface, weights, meter)?;
    clients.iter().try_for_each(|&client| surface.require_vertex(client))?;
    let mut clients = clients.to_vec();
    clients.sort();
    clients.dedup();
    // No path is longer than this, so neither sum can overflow.
    let longest = network.length.values().sum();
    let reach = (radius - 1).min(longest);
    let enlargement = ((options.epsilon * reach as f64) as i64).min(longest - reach);
    let by_program = |algorithm, mut budget: Budget| {
        surface.require_planar()?;
        let epsilon = (algorithm == CoverAlgorithm::Ptas).then_some(options.epsilon);
        let slack = if epsilon.is_some() { enlargement } else { 0 };
        let question = shifting::Question { surface, weights, reach, slack, epsilon };
        let (centers, portals) = question.solve(&clients, options.pruning, &mut budget)?;
        let lower_bound = if epsilon.is_some() { greedy::packing(&network, &clients, reach) } else { centers.len() };
        Ok(BallCover {
            algorithm,
            centers,
            radius: radius + slack,
            lower_bound,
            portals,
            work: budget.work,
            total_steps: meter.steps(),
        })
    };
    let slack = if options.relax { enlargement } else { 0 };
    let by_greed = || BallCover {
        algorithm: CoverAlgorithm::Greedy,
        centers: greedy::cover(&network, &clients, reach + slack),
        radius: radius + slack,
        lower_bound: greedy::packing(&network, &clients, reach),
        portals: 0,
        work: Work::default(),
        total_steps: meter.steps(),
    };
    match options.algorithm {
        CoverAlgorithm::Greedy => Ok(by_greed()),
        CoverAlgorithm::Auto => {
            by_program(CoverAlgorithm::Exact, Budget::affordable(options.budget, meter)).or_else(|_| Ok(by_greed()))
        }
        algorithm => by_program(algorithm, Budget::new(options.budget, ADVICE, meter)),
    }
}
