//! Locates an unknown point in the vertical decomposition of a sample of hyperplanes.
//!
//! Knowing the point's side of each is not enough: all tangents of a circle cross the polygon that some of them
//! form around its centre. But a prism of the decomposition is defined by at most 2d of the r hyperplanes, so only
//! O(d / r) of those from which they were drawn are expected to cross it (Clarkson and Shor 1989).

use dashu_base::Gcd;

use crate::flow::homology::relaxation::Constraint;

/// Asks O(dr) times whether the point `violates` a constraint. The answers confine it to one prism.
///
/// For each axis in turn, a tournament finds the hyperplanes just above and just below the point. That the others are
/// further away is a constraint without that axis, and these are the next sample. A constraint whose normal would
/// pass 64 bits is left out, which only makes the prism larger.
pub(super) fn locate<E>(
    sample: Vec<Constraint>,
    mut violates: impl FnMut(&Constraint) -> Result<bool, E>,
) -> Result<(), E> {
    let dimension = sample.first().map_or(0, |wall| wall.normal.len());
    let facing = |wall: Constraint| Ok(if violates(&wall)? { wall.opposite() } else { wall });
    let mut walls = sample.into_iter().map(facing).collect::<Result<Vec<_>, E>>()?;
    for axis in (1..dimension).rev() {
        let mut projected: Vec<_> = walls.iter().filter(|wall| wall.normal[axis] == 0).cloned().collect();
        let mut nearest_walls = Vec::new();
        for sign in [1, -1] {
            let side = || walls.iter().filter(|wall| wall.normal[axis].signum() == sign);
            let Some(mut nearest) = side().next() else { continue };
            for wall in side().skip(1) {
                if eliminate(axis, wall, nearest).map_or(Ok(false), |further| violates(&further))? {
                    nearest = wall;
                }
            }
            projected.extend(side().filter_map(|wall| eliminate(axis, wall, nearest)));
            nearest_walls.push(nearest);
        }
        if let [ceiling, floor] = nearest_walls[..] {
            projected.extend(eliminate(axis, ceiling, floor));
        }
        walls = projected;
    }
    Ok(())
}

/// The constraint that `wall` is not met before `nearest`, going along `axis` out of `wall`'s half-space; or, if
/// they face each other, that there is room between them.
fn eliminate(axis: usize, wall: &Constraint, nearest: &Constraint) -> Option<Constraint> {
    let (own, other) = (i128::from(wall.normal[axis]), i128::from(nearest.normal[axis]));
    let mix = |a: i128, b: i128| a.checked_mul(other.abs())?.checked_sub(b.checked_mul(own * other.signum())?);
    let entries = wall.normal.iter().zip(&nearest.normal).map(|(&a, &b)| mix(a.into(), b.into()));
    let (normal, bound) = (entries.collect::<Option<Vec<_>>>()?, mix(wall.bound, nearest.bound)?);
    let nonzero = normal.iter().chain([&bound]).filter(|&&entry| entry != 0);
    let divisor = i128::try_from(nonzero.map(|entry| entry.unsigned_abs()).reduce(Gcd::gcd)?).ok()?;
    let narrow = |entry: &i128| i64::try_from(entry / divisor).ok().filter(|&entry| entry != i64::MIN);
    Some(Constraint { normal: normal.iter().map(narrow).collect::<Option<_>>()?, bound: bound / divisor })
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::super::cell::Cell;
    use super::*;

    /// Tangents of a sphere around the point, of which nearly all cross the cell of any sample.
    #[test]
    fn few_tangents_cross_the_prism_of_a_sample() {
        for dimension in [2, 3] {
            let (mut across_cell, mut across_prism) = (0, 0);
            for seed in 0..5 {
                let random = &mut ChaCha8Rng::seed_from_u64(seed);
                let mut tangent = || {
                    let normal: Vec<i64> = (0..dimension).map(|_| random.random_range(-1000..=1000)).collect();
                    Constraint { bound: (normal.iter().map(|a| a * a).sum::<i64>() << 40).isqrt().into(), normal }
                };
                let tangents: Vec<_> = (0..200).map(|_| tangent()).collect();
                let sample: Vec<_> = (0..super::super::SAMPLE * dimension).map(|_| tangent()).collect();
                let crossing = |cell: &Cell| tangents.iter().filter(|line| cell.is_crossed_by(line, &mut 0)).count();
                let mut cell = Cell::around(&vec![(-1 << 30, 1 << 30); dimension]);
                sample.iter().for_each(|wall| cell.restrict(wall.clone()));
                across_cell += crossing(&cell);
                let origin_violates = |wall: &Constraint| {
                    cell.restrict(if wall.bound < 0 { wall.opposite() } else { wall.clone() });
                    Ok::<_, ()>(wall.bound < 0)
                };
                locate(sample, origin_violates).unwrap();
                across_prism += crossing(&cell);
            }
            assert!(across_cell > 950 && across_prism < 600, "{dimension}: {across_cell}, {across_prism}");
        }
    }
}
