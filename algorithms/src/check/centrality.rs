//! Checks centrality against textbook searches on the graph as it was given.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Violation, ensure};
use crate::centrality::{Betweenness, Closeness, Scope, TieBreaker};
use crate::{Surface, Vertex, VertexMap, Weights};

/// A length, and then the terms that break its ties.
type Length = (i64, u128);

/// A graph with its lengths, and what breaks their ties.
pub(super) type Graph<'a> = (&'a Surface, &'a Weights, Option<TieBreaker>);

/// The shortest paths from one root to its strongly connected component.
pub(super) struct Paths {
    /// The component, nearest first.
    pub(super) order: Vec<Vertex>,
    pub(super) distance: VertexMap<Option<Length>>,
}

/// The arcs that enter `head`, as their tails and lengths.
fn entering<'a>((surface, weights, breaker): Graph<'a>, head: Vertex) -> impl Iterator<Item = (Vertex, Length)> + 'a {
    surface.leaving(head).iter().filter_map(move |&dart| {
        let tail = surface.head(dart);
        Some((tail, (weights.get(dart.rev())?, breaker.map_or(0, |breaker| breaker.term(tail, head).into()))))
    })
}

pub(super) fn shortest_paths(graph: Graph, root: Vertex) -> Paths {
    paths_in(graph, root, Scope::Component)
}

fn paths_in(graph: Graph, root: Vertex, scope: Scope) -> Paths {
    let (surface, weights, breaker) = graph;
    let (mut returns, mut stack) = (surface.vertex_map(scope == Scope::Reachable), vec![root]);
    while let Some(vertex) = stack.pop() {
        if !std::mem::replace(&mut returns[vertex], true) {
            stack.extend(entering(graph, vertex).map(|(tail, _)| tail));
        }
    }
    let mut paths = Paths { order: Vec::new(), distance: surface.vertex_map(None) };
    let mut queue = BinaryHeap::from([Reverse(((0, 0), root))]);
    while let Some(Reverse((distance, vertex))) = queue.pop() {
        if paths.distance[vertex].is_some() {
            continue;
        }
        paths.distance[vertex] = Some(distance);
        paths.order.push(vertex);
        for &dart in surface.leaving(vertex) {
            let (head, Some(length)) = (surface.head(dart), weights.get(dart)) else { continue };
            if returns[head] && paths.distance[head].is_none() {
                let term = breaker.map_or(0, |breaker| u128::from(breaker.term(vertex, head)));
                queue.push(Reverse(((distance.0 + length, distance.1 + term), head)));
            }
        }
    }
    paths
}

fn component_size(claims: &VertexMap<u32>, paths: &Paths) -> Result<(), Violation> {
    let (root, size) = (paths.order[0], paths.order.len());
    ensure!(claims[root] as usize == size, "the component of {root} has {size} vertices, not {}", claims[root]);
    Ok(())
}

/// Confirms the farness and the component size of each of `roots`, in O(m log n) time each.
///
/// # Errors
/// The first that is wrong.
pub fn closeness(
    surface: &Surface,
    weights: &Weights,
    claim: &Closeness,
    roots: impl IntoIterator<Item = Vertex>,
) -> Result<(), Violation> {
    for root in roots {
        let paths = paths_in((surface, weights, None), root, claim.scope);
        component_size(&claim.component_size, &paths)?;
        let farness: i128 = paths.distance.values().flatten().map(|&(length, _)| i128::from(length)).sum();
        ensure!(claim.farness[root] == farness, "the farness of {root} is {farness}, not {}", claim.farness[root]);
    }
    Ok(())
}

/// Confirms the betweenness of every vertex by Brandes's algorithm, in O(nm log n) time. Whole
/// numbers must agree exactly, and split ties to nine digits.
///
/// # Errors
/// The first value that is wrong.
pub fn betweenness(surface: &Surface, weights: &Weights, claim: &Betweenness) -> Result<(), Violation> {
    dependencies(surface, weights, claim, surface.vertices().map(|root| (root, 1)), &claim.pairs)
}

/// As [`betweenness`], for the few roots of the claim's sample alone, in O(m log n) time each.
///
/// # Errors
/// The first vertex at which the sample is wrong.
pub fn betweenness_sample(surface: &Surface, weights: &Weights, claim: &Betweenness) -> Result<(), Violation> {
    ensure!(!claim.sample.roots.is_empty() || surface.vertex_count() == 0, "the sample has no roots");
    dependencies(surface, weights, claim, claim.sample.roots.iter().copied(), &claim.sample.pairs)
}

fn dependencies(
    surface: &Surface,
    weights: &Weights,
    claim: &Betweenness,
    roots: impl Iterator<Item = (Vertex, u32)>,
    claimed: &VertexMap<f64>,
) -> Result<(), Violation> {
    let (graph, mut pairs) = ((surface, weights, claim.breaker), surface.vertex_map(0.0));
    for (root, times) in roots {
        let paths = paths_in(graph, root, claim.scope);
        component_size(&claim.component_size, &paths)?;
        for (vertex, [dependency]) in dependency(graph, &paths, |_| [1.0]).iter() {
            pairs[vertex] += f64::from(times) * dependency;
        }
    }
    for (vertex, &pairs) in pairs.iter() {
        let is_exact = claim.breaker.is_some() && pairs < 2f64.powi(53);
        let tolerance = if is_exact { 0.0 } else { 1e-9 * pairs.max(100.0) };
        let is_right = (claimed[vertex] - pairs).abs() <= tolerance;
        ensure!(is_right, "{pairs} pairs pass through {vertex}, not {}", claimed[vertex]);
    }
    Ok(())
}

/// For each vertex but the root, the worth of the targets whose shortest paths pass through it, each
/// times the share of its paths that do.
pub(super) fn dependency<const N: usize>(
    graph: Graph,
    paths: &Paths,
    worth: impl Fn(Vertex) -> [f64; N],
) -> VertexMap<[f64; N]> {
    // Path counts are kept as their logarithms, which cannot overflow.
    let (mut counts, mut arcs, mut tails) = (graph.0.vertex_map(0.0f64), Vec::new(), Vec::new());
    for &head in &paths.order[1..] {
        let is_tight = |&(tail, length): &(Vertex, Length)| {
            tail != head && paths.distance[tail].map(|to| (to.0 + length.0, to.1 + length.1)) == paths.distance[head]
        };
        tails.extend(entering(graph, head).filter(is_tight).map(|(tail, _)| tail));
        tails.sort_unstable();
        tails.dedup();
        let logarithms = tails.iter().map(|&tail| counts[tail]);
        let sum = logarithms.reduce(|one, other| one.max(other) + (-(one - other).abs()).exp().ln_1p());
        counts[head] = sum.expect("a shortest path has a last arc");
        arcs.extend(tails.drain(..).map(|tail| (tail, head)));
    }
    let mut dependency = graph.0.vertex_map([0.0; N]);
    for (tail, head) in arcs.into_iter().rev().filter(|&(tail, _)| tail != paths.order[0]) {
        let (share, own, beyond) = ((counts[tail] - counts[head]).exp(), worth(head), dependency[head]);
        (0..N).for_each(|part| dependency[tail][part] += share * (own[part] + beyond[part]));
    }
    dependency
}
