//! The minimum homology basis by support vectors (Borradaile, Chambers, Fox and Nayyeri 2017; Holiest Theorem 7.5).

use super::bits::Bits;
use super::cover::shortest_odd;
use super::curves::curves;
use super::walk::shortest_piece;
use super::{Cycle, Work};
use crate::{Dart, Error, Surface, Weights};

/// Finds the minimum basis of a connected surface of rank r with symmetric lengths, in O(r²) sweeps.
///
/// A support vector is a set of curves that every cycle chosen so far crosses an even number of
/// times. The shortest cycle that crosses it an odd number of times extends a minimum basis.
pub(super) fn basis(surface: &Surface, weights: &Weights, work: &mut Work) -> Result<Vec<Cycle>, Error> {
    let curves = curves(surface, weights, work);
    let mut crossers = surface.edge_map(Vec::new());
    for (number, curve) in curves.iter().enumerate() {
        curve.crossed.iter().for_each(|&edge| crossers[edge].push(number));
    }
    let signature = |walk: &[Dart]| {
        let mut signature = Bits::zero(curves.len());
        walk.iter().flat_map(|dart| &crossers[dart.edge()]).for_each(|&number| signature.flip(number));
        signature
    };
    let (mut supports, mut basis) = (Bits::units(curves.len()), Vec::new());
    // Any order is right, and the sparsest vector takes the fewest sweeps.
    while let Some(sparsest) = (0..supports.len()).min_by_key(|&i| supports[i].ones().count()) {
        let support = supports.swap_remove(sparsest);
        let walk = shortest_odd(surface, weights, support.ones().map(|i| &curves[i]).collect(), i64::MAX, work)?;
        let cycle = walk
            .and_then(|walk| shortest_piece(surface, weights, &walk.darts, |piece| signature(piece).dot(&support)))
            .expect("some cycle crosses an independent set of curves an odd number of times");
        let chosen = signature(&cycle.darts);
        supports.iter_mut().filter(|other| other.dot(&chosen)).for_each(|other| *other ^= &support);
        work.basis_steps += cycle.darts.len() as u64 + supports.len() as u64 * support.words();
        basis.push(cycle);
    }
    Ok(basis)
}
