//! A cutting-plane method over the flow homology polytope. It is not in the paper, and has no polynomial
//! bound; it is the one that is fast.
//!
//! The cycles found so far bound the optimum from above. The oracle is asked about the centre of the points
//! that attain the bound, rounded to integers. If that is feasible, it is optimal. Where the centre teaches
//! nothing, the oracle is asked about the exact apex, which is either cut off or a vertex of the polytope,
//! and then integral (CEN Lemma 3.12). There are finitely many cycles, so the loop ends.
//!
//! Each point is first tried on the [`Highways`], which spares most calls of the oracle.

use dashu_base::DivEuclid;
use dashu_int::IBig;

use super::Program;
use super::centre::centre;
use super::highways::Highways;
use super::oracle::Separator;
use super::relaxation::{Apex, Point, Pool, dot};
use crate::Error;
use crate::paths::Effort;

pub(super) fn solve(program: &Program, separator: &mut Separator) -> Result<Point, Error> {
    let objective = &program.objective;
    let mut pool = Pool::new(&program.ranges);
    let mut apex = Apex::new(&program.ranges, objective);
    let (mut best, mut best_value) = (Point::origin(program.dimension()), IBig::ZERO);
    let mut highways: Option<Highways> = None;
    let (mut futile_calls, mut unsurveyed) = (0, false);
    loop {
        let is_feasible = apex.settle(objective, pool.constraints.iter(), &mut separator.work.lp_pivots);
        assert!(is_feasible, "the origin is feasible");
        let bound = dot(objective, &apex.point.numerators).div_euclid(&apex.point.denominator);
        let bounds = (best_value.to_f64().value(), bound.to_f64().value());
        if best_value == bound {
            separator.work.record_bounds(bounds.0, bounds.1);
            return Ok(best);
        }
        let query = match futile_calls {
            0 => centre(&pool.constraints, objective, &bound, &apex.point),
            1 => apex.point.rounded(),
            _ => apex.point.clone(),
        };

        if let Some(search) = separator.graph.last_search().filter(|_| std::mem::take(&mut unsurveyed)) {
            highways.get_or_insert_with(|| Highways::new(program)).survey(program, &separator.graph.arcs, search);
        }
        let mut violated = Vec::new();
        if let Some((highways, coordinates)) = highways.as_mut().zip(program.small_coordinates(&query)) {
            let mut effort = Effort::default();
            violated = highways.separate(program, &coordinates, &mut effort);
            separator.work.highway_calls += 1;
            separator.work.scans += effort.scans;
        }
        if violated.is_empty() {
            separator.work.record_bounds(bounds.0, bounds.1);
            violated = separator.separate(&query)?;
            unsurveyed = program.dimension() > 1;
        }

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
