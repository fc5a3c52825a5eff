//! Closed walks, and the simple cycles in them.

use std::collections::HashMap;

use super::Cycle;
use crate::{Dart, Surface, Weights};

impl Cycle {
    /// Measures `darts`, none of which may be missing.
    pub(crate) fn new(weights: &Weights, darts: Vec<Dart>) -> Self {
        let length = darts.iter().map(|&dart| weights.get(dart).expect("walks use darts that are present")).sum();
        Self { darts, length }
    }

    /// The same walk in another surface's darts.
    pub(crate) fn map(self, rename: impl FnMut(Dart) -> Dart) -> Self {
        Self { darts: self.darts.into_iter().map(rename).collect(), length: self.length }
    }
}

/// The same walk from its other end.
pub(crate) fn reversed(walk: &[Dart]) -> impl Iterator<Item = Dart> + '_ {
    walk.iter().rev().map(|dart| dart.rev())
}

/// The darts from a root to where `last` ends, given the dart before each.
pub(crate) fn path_ending_with(last: Option<Dart>, before: impl Fn(Dart) -> Option<Dart>) -> Vec<Dart> {
    let mut path: Vec<_> = std::iter::successors(last, |&dart| before(dart)).collect();
    path.reverse();
    path
}

/// Splits a closed walk into simple cycles, and drops those that only run along an edge and back.
///
/// The walk is a product of conjugates of the pieces, so if it is non-trivial then one of them is.
pub(crate) fn simple_cycles(surface: &Surface, walk: &[Dart]) -> Vec<Vec<Dart>> {
    let (mut cycles, mut path) = (Vec::new(), Vec::new());
    let mut position = HashMap::with_capacity(walk.len());
    for &dart in walk {
        position.insert(surface.tail(dart), path.len());
        path.push(dart);
        if let Some(&start) = position.get(&surface.head(dart)) {
            let cycle = path.split_off(start);
            for &dart in &cycle {
                position.remove(&surface.tail(dart));
            }
            if cycle != [dart.rev(), dart] {
                cycles.push(cycle);
            }
        }
    }
    cycles
}

/// The shortest simple cycle that `wanted` accepts, in a `walk` that is known to hold one.
pub(crate) fn shortest_piece(
    surface: &Surface,
    weights: &Weights,
    walk: &[Dart],
    mut wanted: impl FnMut(&[Dart]) -> bool,
) -> Option<Cycle> {
    let mut pieces: Vec<_> = simple_cycles(surface, walk).into_iter().map(|darts| Cycle::new(weights, darts)).collect();
    pieces.sort_by_key(|piece| piece.length);
    let alone = pieces.len() == 1;
    pieces.into_iter().find(|piece| alone || wanted(&piece.darts))
}

/// The shortest closed walk so far.
#[derive(Debug, Default)]
pub(crate) struct Shortest(pub(crate) Option<Cycle>);

impl Shortest {
    /// The length to beat.
    pub(crate) fn limit(&self) -> i64 {
        self.0.as_ref().map_or(i64::MAX, |cycle| cycle.length)
    }

    pub(crate) fn offer(&mut self, candidate: Option<Cycle>) {
        if candidate.as_ref().is_some_and(|cycle| cycle.length < self.limit()) {
            self.0 = candidate;
        }
    }
}
