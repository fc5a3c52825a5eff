//! Shortest non-trivial closed walks on symmetric lengths, by cutting and sweeping (CCE §5).

use super::crossing::{shortest_crossing, with_holes};
use super::curves::curves;
use super::forest::Forest;
use super::walk::Shortest;
use super::{Cycle, Work};
use crate::surface::Derived;
use crate::{Dart, Edge, EdgeMap, Error, Face, Surface, Vertex, Weights};

/// Theorem 5.2: in a closed connected surface, the shortest non-separating cycle crosses one of the
/// fundamental cycles of a shortest-path tree exactly once. Takes one sweep for each.
pub(super) fn non_separating(surface: &Surface, weights: &Weights, work: &mut Work) -> Result<Option<Cycle>, Error> {
    let mut best = Shortest::default();
    for curve in curves(surface, weights, work) {
        let cut = surface.cut_along(&curve.darts)?;
        let crossing = shortest_crossing(&cut, &cut.lift(weights), best.limit(), work)?;
        best.offer(crossing.map(|walk| walk.map(|dart| cut.dart_origin(dart))));
    }
    Ok(best.0)
}

/// Theorem 5.9: the shortest non-contractible closed walk of a connected surface, in O(g + b) sweeps.
pub(crate) fn non_contractible(surface: &Surface, weights: &Weights, work: &mut Work) -> Result<Option<Cycle>, Error> {
    let mut best = Shortest::default();
    // Lemma 5.8: the cycle is homotopic to the first hole, or stays non-contractible when that is filled.
    for hole in surface.holes() {
        let open = |face| face > hole && surface.is_hole(face);
        let locus = forest_from(surface, weights, hole, work).cut_locus(surface, Some(hole), open);
        let outside = surface.faces().find(|&face| open(face));
        best.offer(around_hole(surface, weights, hole, (&locus, outside), best.limit(), work)?);
    }
    if surface.genus() == 0 {
        return Ok(best.0);
    }

    // Cut until only discs are left. The shortest cycle crosses each cut once, or survives it.
    let cut = along_shortest_loop(&with_holes(surface, &[]), weights, work)?;
    let mut pieces = cross_and_split(cut, weights, &mut best, work)?;
    while let Some(piece) = pieces.pop() {
        let (part, lengths) = (&piece.surface, piece.lift(weights));
        let mut cut = match part.holes().collect::<Vec<_>>()[..] {
            [hole] => {
                let forest = forest_from(part, &lengths, hole, work);
                let locus = forest.cut_locus(part, Some(hole), |_| false);
                let around = around_hole(part, &lengths, hole, (&locus, None), best.limit(), work)?;
                best.offer(around.map(|walk| walk.map(|dart| piece.dart_origin(dart))));
                along_shortest_arc(part, &lengths, hole, &forest, &locus)?
            }
            _ => between_holes(part, &lengths, work)?,
        };
        trace_back(&mut cut, &piece);
        drop((piece, lengths));
        pieces.extend(cross_and_split(cut, weights, &mut best, work)?);
    }
    Ok(best.0)
}

/// Makes the edges of `inner`, which was derived from `outer`, name the originals of `outer`'s.
fn trace_back(inner: &mut Derived, outer: &Derived) {
    inner.edge_origin.as_mut_slice().iter_mut().for_each(|edge| *edge = outer.edge_origin[*edge]);
}

/// Offers the shortest cycle that crosses the new cut once, and returns the pieces that are not discs.
fn cross_and_split(
    cut: Derived,
    weights: &Weights,
    best: &mut Shortest,
    work: &mut Work,
) -> Result<Vec<Derived>, Error> {
    let crossing = shortest_crossing(&cut, &cut.lift(weights), best.limit(), work)?;
    best.offer(crossing.map(|walk| walk.map(|dart| cut.dart_origin(dart))));
    let mut pieces = if cut.surface.is_connected() {
        vec![cut]
    } else {
        let mut parts = cut.surface.split_components();
        parts.iter_mut().for_each(|part| trace_back(part, &cut));
        parts
    };
    pieces.retain(|piece| piece.surface.genus() > 0 || piece.surface.hole_count() > 1);
    Ok(pieces)
}

/// Case (a): cuts a closed surface along a shortest non-contractible loop.
///
/// Without its stem, the loop is the shortest one at the vertex where its two paths part.
fn along_shortest_loop(surface: &Surface, weights: &Weights, work: &mut Work) -> Result<Derived, Error> {
    let forest = Forest::new(surface, weights, [Vertex::new(0)], work);
    let edge = shortest_of(surface, weights, &forest, &forest.cut_locus(surface, None, |_| false));
    let (_, paths) = forest.fork(surface, edge.darts().map(|dart| surface.tail(dart)));
    surface.cut(paths.iter().flatten().map(|dart| dart.edge()).chain([edge]), &[])
}

/// Case (b): cuts along a shortest non-contractible arc from the only hole to itself.
///
/// Where the arc runs twice along an edge, one cut does: a second would only free a dangling path.
fn along_shortest_arc(
    surface: &Surface,
    weights: &Weights,
    hole: Face,
    forest: &Forest,
    locus: &EdgeMap<bool>,
) -> Result<Derived, Error> {
    let edge = shortest_of(surface, weights, forest, locus);
    let paths = edge.darts().map(|dart| forest.path(surface, surface.tail(dart)));
    let exits: Vec<_> = paths.iter().filter_map(|&(root, _)| corner_on(surface, root, hole)).collect();
    surface.cut(paths.iter().flat_map(|(_, path)| path).map(|dart| dart.edge()).chain([edge]), &exits)
}

/// Case (c): cuts along a shortest arc between the only two holes.
fn between_holes(surface: &Surface, weights: &Weights, work: &mut Work) -> Result<Derived, Error> {
    let holes: Vec<_> = surface.holes().collect();
    let forest = forest_from(surface, weights, holes[0], work);
    let end = forest.order.iter().find_map(|&vertex| corner_on(surface, vertex, holes[1])).expect("it is connected");
    let (root, path) = forest.path(surface, surface.tail(end));
    let exits: Vec<_> = corner_on(surface, root, holes[0]).into_iter().chain([end]).collect();
    surface.cut(path.iter().map(|dart| dart.edge()), &exits)
}

/// Stands in for Lemma 5.7(b): finds a non-contractible walk homotopic to `hole`, if one is shorter than
/// `limit`. It is the shortest whenever a shortest non-contractible cycle is homotopic to the hole.
///
/// Such a cycle meets each shortest path from the hole in one piece, so it avoids their cut `locus`.
/// Without the locus the surface is an annulus, and one planar sweep does. `outside` is another open
/// hole, which serves as the annulus's far side if the locus is empty.
fn around_hole(
    surface: &Surface,
    weights: &Weights,
    hole: Face,
    (locus, outside): (&EdgeMap<bool>, Option<Face>),
    limit: i64,
    work: &mut Work,
) -> Result<Option<Cycle>, Error> {
    let on_locus = surface.edges().find(|&edge| locus[edge]).map(Edge::forward);
    let Some(far_side) = on_locus.or(outside.map(|face| surface.first_dart(face))) else { return Ok(None) };
    let annulus = with_holes(surface, &[surface.first_dart(hole), far_side]).subgraph(|_| true, |edge| !locus[edge]);
    let mut cut = between_holes(&annulus.surface, &annulus.lift(weights), work)?;
    trace_back(&mut cut, &annulus);
    drop(annulus);
    let crossing = shortest_crossing(&cut, &cut.lift(weights), limit, work)?;
    Ok(crossing.map(|walk| walk.map(|dart| cut.dart_origin(dart))))
}

fn forest_from(surface: &Surface, weights: &Weights, hole: Face, work: &mut Work) -> Forest {
    Forest::new(surface, weights, surface.boundary(hole).map(|dart| surface.tail(dart)), work)
}

fn corner_on(surface: &Surface, vertex: Vertex, face: Face) -> Option<Dart> {
    surface.leaving(vertex).iter().copied().find(|&dart| surface.left(dart) == face)
}

fn shortest_of(surface: &Surface, weights: &Weights, forest: &Forest, locus: &EdgeMap<bool>) -> Edge {
    let edges = surface.edges().filter(|&edge| locus[edge]);
    edges.min_by_key(|&edge| forest.loop_length(surface, weights, edge)).expect("the surface has genus")
}
