//! Shortest non-trivial closed walks on directed lengths, by sweeps of double covers (Holiest Theorem 7.4).

use super::cover::shortest_odd;
use super::crossing::with_holes;
use super::curves::{Curve, curves, odd_edges};
use super::walk::Shortest;
use super::{Cycle, Work};
use crate::{Error, Surface, Weights};

/// The shortest closed walk that bounds no set of faces of a connected surface, if it is shorter than `limit`.
///
/// It crosses some curve of a basis an odd number of times (Erickson 2011; Fox 2013 for holes). Takes
/// two sweeps for each curve.
pub(super) fn non_bounding(
    surface: &Surface,
    weights: &Weights,
    limit: i64,
    work: &mut Work,
) -> Result<Option<Cycle>, Error> {
    let mut best = Shortest::default();
    for curve in &curves(surface, weights, work) {
        best.offer(shortest_odd(surface, weights, vec![curve], best.limit().min(limit), work)?);
    }
    Ok(best.0)
}

/// The shortest non-contractible closed walk of a connected surface, in O(g² + b) sweeps.
///
/// Like Fox (2013), this looks in O(g) covers for a lift that no longer bounds. They are double covers
/// here, where he restricts infinite cyclic ones. Let the shortest cycle bound. If both its sides have
/// genus, it lifts to a non-separating cycle in any double cover that is connected over each side. For a
/// basis c(0), c(1), … one of the covers along c(i) or c(0) + c(i) is. Otherwise one side is a disc
/// with all the holes, and in any connected double cover the lift parts the holes from their copies.
pub(super) fn non_contractible(surface: &Surface, weights: &Weights, work: &mut Work) -> Result<Option<Cycle>, Error> {
    let mut best = Shortest(non_bounding(surface, weights, i64::MAX, work)?);
    let cycles: Vec<Curve> = curves(surface, weights, work).into_iter().filter(|curve| !curve.is_arc).collect();
    let mut sets: Vec<Vec<&Curve>> = cycles.iter().map(|cycle| vec![cycle]).collect();
    sets.extend(cycles.iter().skip(1).map(|cycle| vec![&cycles[0], cycle]));
    if surface.genus() < 2 {
        sets.truncate(surface.hole_count().min(1));
    }
    let filled = with_holes(surface, &[]);
    for (number, set) in sets.into_iter().enumerate() {
        let odd = odd_edges(surface, set);
        let cover = if number == 0 { surface } else { &filled }.double_cover(|edge| odd[edge]);
        let lifted = non_bounding(&cover.surface, &cover.lift(weights), best.limit(), work)?;
        best.offer(lifted.map(|walk| walk.map(|dart| cover.dart_origin(dart))));
    }
    Ok(best.0)
}
