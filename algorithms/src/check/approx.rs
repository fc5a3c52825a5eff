//! Checks Steiner forests and ball covers. They confirm that an answer is feasible, not how good it is.

use std::collections::BTreeSet;

use super::{Violation, ensure};
use crate::{Edge, Surface, Vertex, Weights};

/// Confirms in O(n + m) time that `edges` are a forest of length `cost` that connects every pair.
///
/// # Errors
/// The first fault found.
pub fn steiner_forest(
    surface: &Surface,
    weights: &Weights,
    pairs: &[(Vertex, Vertex)],
    edges: &[Edge],
    cost: i64,
) -> Result<(), Violation> {
    let (mut chosen, mut total) = (surface.edge_map(false), 0i128);
    for &edge in edges {
        ensure!(edge.index() < surface.edge_count(), "there is no edge {edge}");
        let length = weights.get(edge.forward());
        ensure!(length.is_some() && !chosen[edge], "edge {edge} is absent, or listed twice");
        (chosen[edge], total) = (true, total + i128::from(length.unwrap_or(0)));
    }
    ensure!(total == i128::from(cost), "the edges sum to {total}, not to {cost}");
    let (mut tree, mut trees) = (surface.vertex_map(None), 0);
    for root in surface.vertices() {
        let mut stack = Vec::from_iter(tree[root].is_none().then_some(root));
        trees += stack.len();
        while let Some(vertex) = stack.pop() {
            tree[vertex] = Some(root);
            let onward = surface.leaving(vertex).iter().filter(|dart| chosen[dart.edge()]);
            stack.extend(onward.map(|&dart| surface.head(dart)).filter(|&head| tree[head].is_none()));
        }
    }
    ensure!(trees + edges.len() == surface.vertex_count(), "the edges hold a cycle");
    for &(a, b) in pairs {
        ensure!(
            a.max(b).index() < surface.vertex_count() && tree[a] == tree[b],
            "vertices {a} and {b} are not connected"
        );
    }
    Ok(())
}

/// Confirms in O(m log n) time that every client is nearer than `radius` to one of `centers`.
///
/// # Errors
/// The first fault found.
pub fn ball_cover(
    surface: &Surface,
    weights: &Weights,
    clients: &[Vertex],
    centers: &[Vertex],
    radius: i64,
) -> Result<(), Violation> {
    let mut queue: BTreeSet<(i64, Vertex)> = centers.iter().map(|&center| (0, center)).collect();
    ensure!(queue.len() == centers.len(), "a center is listed twice");
    for vertex in centers.iter().chain(clients) {
        ensure!(vertex.index() < surface.vertex_count(), "there is no vertex {vertex}");
    }
    let mut covered = surface.vertex_map(false);
    while let Some((distance, vertex)) = queue.pop_first() {
        if distance < radius && !std::mem::replace(&mut covered[vertex], true) {
            let step = |&dart| Some((distance.saturating_add(weights.get(dart)?), surface.head(dart)));
            queue.extend(surface.leaving(vertex).iter().filter_map(step));
        }
    }
    for &client in clients {
        ensure!(covered[client], "no center is nearer than {radius} to vertex {client}");
    }
    Ok(())
}
