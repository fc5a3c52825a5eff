//! The linear program over the cycles found so far, solved exactly by the lexicographic dual simplex method.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use dashu_base::{DivEuclid, RemEuclid};
use dashu_int::IBig;

use super::Program;

/// The half-space in which ⟨`normal`, x⟩ ≤ `bound`.
#[derive(Clone, Debug)]
pub(super) struct Constraint {
    pub normal: Vec<i64>,
    pub bound: i128,
}

impl Constraint {
    /// The other side of the same hyperplane.
    pub fn opposite(&self) -> Self {
        Self { normal: self.normal.iter().map(|entry| -entry).collect(), bound: -self.bound }
    }
}

pub(super) fn dot(normal: &[i64], vector: &[IBig]) -> IBig {
    normal.iter().zip(vector).filter(|&(&entry, _)| entry != 0).map(|(&entry, value)| value * entry).sum()
}

/// A fraction as a float, to 64 binary places at most.
pub(super) fn quotient(numerator: &IBig, denominator: &IBig) -> f64 {
    ((numerator << 64) / denominator).to_f64().value() / (1u128 << 64) as f64
}

/// A point with rational coordinates.
#[derive(Clone, Debug)]
pub(super) struct Point {
    pub numerators: Vec<IBig>,
    /// Positive.
    pub denominator: IBig,
}

impl Point {
    pub fn whole(coordinates: impl IntoIterator<Item = IBig>) -> Self {
        Self { numerators: coordinates.into_iter().collect(), denominator: IBig::ONE }
    }

    pub fn origin(dimension: usize) -> Self {
        Self::whole(vec![IBig::ZERO; dimension])
    }

    pub fn is_whole(&self) -> bool {
        self.numerators.iter().all(|numerator| numerator.rem_euclid(&self.denominator).is_zero())
    }

    /// The nearest integer point.
    pub fn rounded(&self) -> Self {
        let twice = &self.denominator << 1;
        Self::whole(self.numerators.iter().map(|numerator| ((numerator << 1) + &self.denominator).div_euclid(&twice)))
    }

    /// How far the point lies beyond `constraint`, times the denominator.
    pub fn excess(&self, constraint: &Constraint) -> IBig {
        dot(&constraint.normal, &self.numerators) - &self.denominator * constraint.bound
    }

    pub fn value(&self, objective: &[i64]) -> f64 {
        quotient(&dot(objective, &self.numerators), &self.denominator)
    }

    /// Orders points by `objective`, and then by their coordinates.
    pub fn compare(&self, other: &Self, objective: &[i64]) -> Ordering {
        compare_scaled(objective, (&self.numerators, &self.denominator), (&other.numerators, &other.denominator))
    }
}

/// As [`Point::compare`], for vectors that are each divided by a positive number.
fn compare_scaled(objective: &[i64], (a, under_a): (&[IBig], &IBig), (b, under_b): (&[IBig], &IBig)) -> Ordering {
    let order = |a: &IBig, b: &IBig| (a * under_b).cmp(&(b * under_a));
    order(&dot(objective, a), &dot(objective, b))
        .then_with(|| a.iter().zip(b).map(|(a, b)| order(a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal))
}

/// The tightest known constraint for each normal.
#[derive(Debug, Default)]
pub(super) struct Pool {
    pub constraints: Vec<Constraint>,
    by_normal: BTreeMap<Vec<i64>, usize>,
}

impl Pool {
    /// The walls of the program's box.
    pub fn new(program: &Program) -> Self {
        let mut pool = Self::default();
        for (axis, &(low, high)) in program.ranges.iter().enumerate() {
            let unit = |sign| (0..program.dimension()).map(|i| if i == axis { sign } else { 0 }).collect();
            pool.add([Constraint { normal: unit(1), bound: high }, Constraint { normal: unit(-1), bound: -low }]);
        }
        pool
    }

    /// Returns how many of `constraints` say something new.
    pub fn add(&mut self, constraints: impl IntoIterator<Item = Constraint>) -> u64 {
        let mut new = 0;
        for constraint in constraints {
            match self.by_normal.get(&constraint.normal) {
                Some(&known) if self.constraints[known].bound <= constraint.bound => continue,
                Some(&known) => self.constraints[known] = constraint,
                None => {
                    self.by_normal.insert(constraint.normal.clone(), self.constraints.len());
                    self.constraints.push(constraint);
                }
            }
            new += 1;
        }
        new
    }
}

/// The apex of a cone that holds every feasible point, and the best point of that cone in the order of
/// [`Point::compare`].
#[derive(Clone, Debug)]
pub(super) struct Apex {
    pub point: Point,
    /// The cone's edges, over the point's denominator. That is the determinant of the basis, so they are whole.
    edges: Vec<Vec<IBig>>,
}

impl Apex {
    /// The best corner of the program's box.
    pub fn new(program: &Program) -> Self {
        let rises = |axis: usize| program.objective[axis] >= 0;
        let axes = 0..program.dimension();
        let corner = program.ranges.iter().enumerate().map(|(axis, &(low, high))| if rises(axis) { high } else { low });
        let entry = |axis, i| IBig::from(i8::from(i == axis) * if rises(axis) { -1 } else { 1 });
        let edges = axes.clone().map(|axis| axes.clone().map(|i| entry(axis, i)).collect()).collect();
        Self { point: Point::whole(corner.map(IBig::from)), edges }
    }

    /// Pivots until the point meets all `constraints`, which must imply those of earlier calls. Returns
    /// false if no point does.
    pub fn settle<'a>(&mut self, objective: &[i64], constraints: impl Iterator<Item = &'a Constraint> + Clone) -> bool {
        loop {
            let excesses = constraints.clone().map(|constraint| (self.point.excess(constraint), constraint));
            let Some((excess, worst)) = excesses.max_by(|a, b| a.0.cmp(&b.0)).filter(|worst| worst.0 > IBig::ZERO)
            else {
                return true;
            };
            let relief: Vec<IBig> = self.edges.iter().map(|edge| -dot(&worst.normal, edge)).collect();
            let loss = |edge: usize| (&self.edges[edge][..], &relief[edge]);
            let helpful = (0..relief.len()).filter(|&edge| relief[edge] > IBig::ZERO);
            let Some(pivot) = helpful.max_by(|&a, &b| compare_scaled(objective, loss(a), loss(b))) else {
                return false;
            };

            let along = self.edges[pivot].clone();
            let previous = std::mem::replace(&mut self.point.denominator, relief[pivot].clone());
            let shift = |vector: &mut [IBig], amount: &IBig| {
                if !amount.is_zero() || previous != relief[pivot] {
                    for (entry, step) in vector.iter_mut().zip(&along) {
                        *entry = (&*entry * &relief[pivot] + amount * step) / &previous;
                    }
                }
            };
            shift(&mut self.point.numerators, &excess);
            for (_, (edge, relief)) in self.edges.iter_mut().zip(&relief).enumerate().filter(|&(i, _)| i != pivot) {
                shift(edge, &-relief);
            }
        }
    }
}
