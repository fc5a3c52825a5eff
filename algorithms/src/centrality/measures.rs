//! Closeness and betweenness: the sums over the kernels, extended to the trees that were peeled off.

use super::network::Network;
use super::schedule::{Goal, Totals, run};
use super::{Algorithm, Options, Progress, TieBreaker, Ties, Work};
use crate::{Error, Surface, Vertex, VertexMap, Weights};

/// What [`closeness`] finds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Closeness {
    /// The sum of the distances from each vertex to those of its strongly connected component.
    /// Closeness is its reciprocal.
    pub farness: VertexMap<i128>,
    /// The number of vertices in each vertex's strongly connected component.
    pub component_size: VertexMap<u32>,
    /// The algorithm that ran.
    pub algorithm: Algorithm,
    /// Its operation counts.
    pub work: Work,
}

/// What [`betweenness`] finds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Betweenness {
    /// For each vertex, the ordered pairs of other vertices of its strongly connected component
    /// whose shortest paths pass through it. Under [`Ties::Break`] these are exact whole numbers, up to 2^53.
    pub pairs: VertexMap<f64>,
    /// The number of vertices in each vertex's strongly connected component.
    pub component_size: VertexMap<u32>,
    /// The perturbation, under [`Ties::Break`].
    pub breaker: Option<TieBreaker>,
    /// The part of `pairs` that a checker can afford to recompute.
    pub sample: Sample,
    /// The algorithm that ran.
    pub algorithm: Algorithm,
    /// Its operation counts.
    pub work: Work,
}

/// What the first few roots of the largest component added, taken from the run itself.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The roots, each with the number of times that it counts.
    pub roots: Vec<(Vertex, u32)>,
    /// For each vertex, the pairs that start at these roots and pass through it.
    pub pairs: VertexMap<f64>,
}

/// The farness of every vertex (Thesis §6.3.1). See [`Algorithm`] for the time; each thread takes O(n + m) space.
///
/// # Errors
/// As [`Weights::check_lengths`], and [`Error::InvalidInput`] if the threads cannot be started.
///
/// # Examples
/// ```
/// use cotree_algorithms::{Surface, Weights, centrality};
///
/// let square = Surface::from_edges(4, &[(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let found = centrality::closeness(&square, &Weights::unit(&square), &Default::default(), &|_| ())?;
/// assert_eq!(found.farness.as_slice(), [4; 4]);
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
pub fn closeness(
    surface: &Surface,
    weights: &Weights,
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Closeness, Error> {
    let network = Network::new(surface, weights)?;
    let Totals { sums: mut farness, algorithm, work, .. } = run(&network, Goal::Farness, options, progress)?;
    network.unpeel_farness(&mut farness);
    Ok(Closeness { farness, component_size: network.component_size, algorithm, work })
}

/// The betweenness of every vertex (Thesis §6.3.2). See [`Algorithm`] for the time; each thread takes O(n + m) space.
///
/// # Errors
/// As [`closeness`], and under [`Ties::Split`] [`Error::InvalidDart`] for a dart of length zero
/// that lies on a cycle and is no loop.
///
/// # Examples
/// Opposite corners of a square have two shortest paths.
/// ```
/// use cotree_algorithms::{Surface, Weights, centrality};
///
/// let square = Surface::from_edges(4, &[(0, 1), (1, 2), (2, 3), (3, 0)])?;
/// let found = centrality::betweenness(&square, &Weights::unit(&square), &Default::default(), &|_| ())?;
/// assert_eq!(found.pairs.as_slice(), [1.0; 4]);
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
pub fn betweenness(
    surface: &Surface,
    weights: &Weights,
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Betweenness, Error> {
    let network = Network::new(surface, weights)?;
    let breaker =
        (options.ties == Ties::Break).then(|| TieBreaker::new(options.seed, network.total, surface.vertex_count()));
    if let (None, Some(dart)) = (breaker, network.zero) {
        let fault = "has length zero, which leaves the number of shortest paths undefined; break the ties instead";
        return Err(surface.invalid_dart(dart, fault));
    }
    let totals = run(&network, breaker.map_or(Goal::Split, Goal::Break), options, progress)?;
    let separated = network.separated_pairs();
    let pairs = surface.vertices().map(|vertex| totals.through(vertex) + separated[vertex] as f64).collect();
    let Totals { mut sample, algorithm, work, .. } = totals;
    network.unpeel_sample(&mut sample);
    Ok(Betweenness { pairs, component_size: network.component_size, breaker, sample, algorithm, work })
}
