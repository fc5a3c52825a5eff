//! A cutting-plane method over the flow homology polytope. It is not in the paper, and has no polynomial
//! bound; it is the one that is fast.
//!
//! The cycles found so far bound the optimum from above. The oracle is asked about the centre of the points
//! that attain the bound, rounded to integers. If that is feasible, it is optimal. Where the centre teaches
//! nothing, the oracle is asked about the exact apex, which is either cut off or a vertex of the polytope,
//! and then integral (CEN Lemma 3.12). There are finitely many cycles, so the loop ends.

use dashu_base::DivEuclid;
use dashu_int::IBig;

use super::Program;
use super::centre::centre;
use super::oracle::Separator;
use super::relaxation::{Apex, Point, Pool, dot};
use crate::Error;

pub(super) fn solve(program: &Program, separator: &mut Separator) -> Result<Point, Error> {
    let objective = &program.objective;
    let mut pool = Pool::new(program);
    let mut apex = Apex::new(program);
    let (mut best, mut best_value) = (Point::origin(program.dimension()), IBig::ZERO);
    let mut futile_calls = 0;
    loop {
        assert!(apex.settle(objective, pool.constraints.iter()), "the origin is feasible");
        let bound = dot(objective, &apex.point.numerators).div_euclid(&apex.point.denominator);
        separator.work.record_bounds(best_value.to_f64().value(), bound.to_f64().value());
        if best_value == bound {
            return Ok(best);
        }
        let query = match futile_calls {
            0 => centre(&pool.constraints, objective, &bound, &apex.point),
            1 => apex.point.rounded(),
            _ => apex.point.clone(),
        };
        let violated = separator.separate(&query)?;
        if violated.is_empty() {
            let query = query.rounded();
            let value = dot(objective, &query.numerators);
            if value > best_value {
                (best, best_value) = (query, value);
            }
        }
        let learnt = pool.add(violated);
        separator.work.constraints += learnt;
        futile_calls = if learnt == 0 { futile_calls + 1 } else { 0 };
    }
}
