//! The central-cut ellipsoid method (CEN §3.4), with the perturbation of §3.6 where a capacity is zero.
//!
//! It makes O(d³ log C) oracle calls in d dimensions. Two things differ from the paper, and both save work.
//! The precision is fixed at O(d log C) bits, which is enough because the ellipsoid is stored as a factor,
//! and holds a ball of known radius for as long as it matters. And the loop also ends as soon as the
//! ellipsoid proves the best point to be within ε of the optimum.
//!
//! If it forgets its cuts, as in the paper, each step calls the oracle. If it keeps them, a centre that violates
//! one, or is no better than the best point, is cut without a call.

use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use super::Program;
use super::oracle::Separator;
use super::reach::Size;
use super::relaxation::{Constraint, Point, Pool, dot, quotient};
use crate::flow::{Algorithm, Options};
use crate::{Dart, Error};

/// The fractional bits of unit vectors and of the update's coefficients.
const UNIT_BITS: usize = 60;
/// Each ellipsoid is this much too large, which covers every rounding error.
const BLOW_UP: f64 = 1.0 + 1.0 / (1 << 20) as f64;

pub(super) fn solve(program: &Program, separator: &mut Separator, options: &Options) -> Result<Point, Error> {
    let (plan, keeps_cuts) = (Plan::new(program), options.keeps_cuts(Algorithm::Ellipsoid));
    let size = Size { ellipsoids: plan.iterations, precision: plan.precision, ..program.size() };
    size.require_reach(Algorithm::Ellipsoid, options)?;
    let one = IBig::ONE << plan.precision;
    // The ellipsoid lives in the polytope of the capacities `magnification` × c + `padding`.
    let (denominator, padding) = (&one * plan.magnification, &one * plan.padding);
    let mut ellipsoid = Ellipsoid::ball(size.dimension, &plan.radius << plan.precision);
    let (mut best, mut best_value) = (ellipsoid.centre.clone(), IBig::ZERO);
    let downhill: Vec<IBig> = plan.objective.iter().map(|entry| -entry).collect();
    let true_objective = widen(&program.objective);
    let mut kept = Pool::default();
    let (mut lower_bound, mut upper_bound) = (0.0, f64::INFINITY);

    for _ in 0..plan.iterations {
        let highest = dot(&program.objective, &ellipsoid.centre) + length(&ellipsoid.extent(&true_objective));
        upper_bound = upper_bound.min(quotient(&highest, &denominator));
        let value = inner(&plan.objective, &ellipsoid.centre);
        if (&value + length(&ellipsoid.extent(&plan.objective)) - &best_value) * &plan.inverse_epsilon <= one {
            break;
        }
        separator.work.ellipsoids += 1;
        let centre = Point { numerators: ellipsoid.centre.clone(), denominator: one.clone() };
        if keeps_cuts && value <= best_value {
            ellipsoid.cut(&downhill);
            continue;
        } else if let Some(violated) = centre.worst(kept.constraints.iter()) {
            ellipsoid.cut(&widen(&violated.normal));
            continue;
        }

        separator.work.record_bounds(lower_bound, upper_bound);
        let query = Point { denominator: denominator.clone(), ..centre };
        let cycles = separator.negative_cycles(&query, &padding)?;
        if keeps_cuts {
            separator.work.constraints += kept.add(cycles.iter().map(|cycle| plan.constraint(program, cycle)));
        }
        if let Some(cycle) = cycles.first() {
            ellipsoid.cut(&widen(&program.constraint(cycle).normal));
            continue;
        } else if value > best_value {
            lower_bound = query.value(&program.objective).max(lower_bound);
            (best, best_value) = (query.numerators, value);
        }
        ellipsoid.cut(&downhill);
    }
    separator.work.record_bounds(lower_bound, upper_bound);
    // Within 1/4 of the optimal vertex (Lemma 3.14), which padding has hardly moved (Lemma 3.18).
    Ok(Point { numerators: best, denominator }.rounded())
}

/// The constants of §3.4.3.
struct Plan {
    /// Capacities are multiplied by this and raised by `padding`, so that Lemma 3.10 holds.
    magnification: i128,
    padding: u8,
    /// Of a ball around the polytope (Corollary 3.9).
    radius: IBig,
    /// Perturbed, so that one vertex is optimal (Lemma 3.13).
    objective: Vec<IBig>,
    inverse_epsilon: IBig,
    /// Fractional bits.
    precision: usize,
    /// After so many, the ellipsoid is smaller than the set of points within ε of the optimum (Lemma 3.15).
    iterations: u64,
}

impl Plan {
    fn new(program: &Program) -> Self {
        let (surface, dimension) = (program.graph.surface(), program.dimension());
        let padded = surface.darts().any(|dart| program.capacities.of(dart) == 0);
        let magnification = if padded { (surface.edge_count().max(8) as i128).pow(3) } else { 1 };
        let widest = program.ranges.iter().map(|&(low, high)| high.max(-low)).max().unwrap_or(0);
        let half_side = IBig::from(magnification) * widest + usize::from(padded) * surface.dart_count();
        let root = dimension.isqrt() + 1;
        let radius = &half_side * root;

        // Ties fall to the coordinates in turn, but for one that the others and the value determine.
        let base = (half_side << 1) + 2;
        let implied = program.objective.iter().position(|&entry| entry != 0);
        let mut objective = widen(&program.objective);
        for axis in (0..dimension).filter(|&axis| Some(axis) != implied) {
            objective.iter_mut().for_each(|entry| *entry *= &base);
            objective[axis] += 1;
        }

        // Shrinking the ball of Lemma 3.10 towards the optimum gives a ball of nearly optimal points.
        let inverse_epsilon: IBig = &radius << 3;
        let inner_bits = (&inverse_epsilon * (length(&objective) + 1u8) * (&radius + 1u8) * root).bit_len();
        let halvings = (dimension * (radius.bit_len() + inner_bits)) as u64;
        Self {
            magnification,
            padding: padded.into(),
            radius,
            objective,
            inverse_epsilon,
            precision: inner_bits + UNIT_BITS,
            // A cut takes off a factor of e^(1/2d) at least, and 2 ln 2 < 3/2 leaves room for the blow-up.
            iterations: halvings * (3 * dimension as u64 + 1) / 2,
        }
    }

    /// The constraint of `cycle` under the magnified and padded capacities.
    fn constraint(&self, program: &Program, cycle: &[Dart]) -> Constraint {
        let Constraint { normal, bound } = program.constraint(cycle);
        let padding = cycle.len() as i128 * i128::from(self.padding);
        Constraint { normal, bound: bound.saturating_mul(self.magnification).saturating_add(padding) }
    }
}

/// The image of the unit ball under y ↦ `centre` + `rows` · y, in fixed point.
struct Ellipsoid {
    centre: Vec<IBig>,
    rows: Vec<Vec<IBig>>,
}

impl Ellipsoid {
    fn ball(dimension: usize, radius: IBig) -> Self {
        let row = |axis| (0..dimension).map(|i| &radius * u8::from(i == axis)).collect();
        Self { centre: vec![IBig::ZERO; dimension], rows: (0..dimension).map(row).collect() }
    }

    /// `normal` as the unit ball sees it. Its length is how far ⟨`normal`, x⟩ strays from the centre's.
    fn extent(&self, normal: &[IBig]) -> Vec<IBig> {
        (0..normal.len()).map(|i| self.rows.iter().zip(normal).map(|(row, entry)| &row[i] * entry).sum()).collect()
    }

    /// Shrinks to the least ellipsoid around the half that `normal` points away from.
    fn cut(&mut self, normal: &[IBig]) {
        let extent = self.extent(normal);
        // Only an ellipsoid that has outlived its purpose can be so flat that the length is zero.
        let norm = length(&extent).max(IBig::ONE);
        let unit: Vec<IBig> = extent.iter().map(|entry| (entry << UNIT_BITS) / &norm).collect();
        let d = normal.len() as f64;
        let across = if normal.len() == 1 { 1.0 } else { d / (d * d - 1.0).sqrt() };
        let fixed = |factor: f64| (factor * BLOW_UP * (1u64 << UNIT_BITS) as f64) as i64;
        let (stretch, squeeze) = (fixed(across), fixed(across - d / (d + 1.0)));
        for (row, centre) in self.rows.iter_mut().zip(&mut self.centre) {
            let radius = inner(row, &unit) >> UNIT_BITS;
            *centre -= &radius / (normal.len() + 1);
            let loss = radius * squeeze;
            for (entry, unit) in row.iter_mut().zip(&unit) {
                *entry = (&*entry * stretch - ((&loss * unit) >> UNIT_BITS)) >> UNIT_BITS;
            }
        }
    }
}

fn widen(vector: &[i64]) -> Vec<IBig> {
    vector.iter().map(|&entry| entry.into()).collect()
}

fn inner(a: &[IBig], b: &[IBig]) -> IBig {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Rounded down.
fn length(vector: &[IBig]) -> IBig {
    inner(vector, vector).unsigned_abs().sqrt().into()
}
