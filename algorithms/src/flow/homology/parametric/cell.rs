//! The region of a flat to which the answers so far confine the optimum.

use std::rc::Rc;

use dashu_base::DivEuclid;
use dashu_int::IBig;

use crate::flow::homology::normals::{Class, Normals};
use crate::flow::homology::relaxation::{Apex, Constraint, Pool, dot};

/// Asks whether ⟨normal, x⟩ > `bound`, for the normal of `class`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Comparison {
    pub class: Class,
    pub bound: i64,
}

impl Comparison {
    pub fn hyperplane(self, normals: &Normals) -> Constraint {
        Constraint { normal: normals.vectors()[self.class as usize].clone(), bound: self.bound.into() }
    }
}

/// Whole bounds on ⟨normal, x⟩ that held when the cell had been restricted `age` times.
#[derive(Clone, Copy)]
struct Span {
    low: i64,
    high: i64,
    age: u64,
}

impl Span {
    const UNKNOWN: Self = Self { low: i64::MIN, high: i64::MAX, age: 0 };

    /// A linear function attains no extreme on an open set, unless it is constant there.
    #[inline]
    fn exceeds(self, bound: i64) -> Option<bool> {
        if self.high <= bound { Some(false) } else { (self.low >= bound).then_some(true) }
    }
}

/// The relative interior of a polytope. It must never be empty.
#[derive(Clone)]
pub(super) struct Cell {
    ranges: Vec<(i128, i128)>,
    walls: Pool,
    /// By class.
    spans: Vec<Span>,
    /// The vertices at which each span was measured. A copy of the cell shares them until it measures again.
    extremes: Vec<Option<Rc<[Apex; 2]>>>,
    age: u64,
}

impl Cell {
    /// An open box that holds the closed one.
    pub fn around(ranges: &[(i128, i128)]) -> Self {
        let ranges: Vec<_> = ranges.iter().map(|&(low, high)| (low - 1, high + 1)).collect();
        Self { walls: Pool::new(&ranges), ranges, spans: Vec::new(), extremes: Vec::new(), age: 1 }
    }

    pub fn restrict(&mut self, wall: Constraint) {
        self.age += self.walls.add([wall]);
    }

    /// The outcome of `comparison`, if it is the same throughout the cell. Takes constant time, and two linear
    /// programs for each direction and shape of the cell.
    #[inline]
    pub fn side(&mut self, comparison: Comparison, normals: &Normals, pivots: &mut u64) -> Option<bool> {
        let span = self.spans.get(comparison.class as usize).copied().unwrap_or(Span::UNKNOWN);
        match span.exceeds(comparison.bound) {
            None if span.age != self.age => self.measure(comparison.class, normals, pivots).exceeds(comparison.bound),
            side => side,
        }
    }

    pub fn is_crossed_by(&self, hyperplane: &Constraint, pivots: &mut u64) -> bool {
        [hyperplane, &hyperplane.opposite()].into_iter().all(|Constraint { normal, bound }| {
            ceiling(&self.walls, normal, &mut Apex::new(&self.ranges, normal), pivots) > IBig::from(*bound)
        })
    }

    #[cold]
    fn measure(&mut self, class: Class, normals: &Normals, pivots: &mut u64) -> Span {
        self.spans.resize(normals.vectors().len(), Span::UNKNOWN);
        self.extremes.resize(normals.vectors().len(), None);
        let normal = &normals.vectors()[class as usize];
        let opposite: Vec<i64> = normal.iter().map(|entry| -entry).collect();
        let corners = || Rc::new([&opposite, normal].map(|objective| Apex::new(&self.ranges, objective)));
        let [lowest, highest] = Rc::make_mut(self.extremes[class as usize].get_or_insert_with(corners));
        let clamp = |value: IBig| i64::try_from(&value).unwrap_or(if value < IBig::ZERO { i64::MIN } else { i64::MAX });
        let low = clamp(-ceiling(&self.walls, &opposite, lowest, pivots));
        let high = clamp(ceiling(&self.walls, normal, highest, pivots));
        self.spans[class as usize] = Span { low, high, age: self.age };
        self.spans[class as usize]
    }
}

/// The supremum of ⟨`normal`, x⟩ within `walls`, rounded up. The simplex method goes on from `apex`.
fn ceiling(walls: &Pool, normal: &[i64], apex: &mut Apex, pivots: &mut u64) -> IBig {
    assert!(apex.settle(normal, walls.constraints.iter(), pivots), "the cell holds a candidate");
    -(-dot(normal, &apex.point.numerators)).div_euclid(&apex.point.denominator)
}
