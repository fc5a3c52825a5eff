//! Cuts, as a side for each vertex.

use cotree_algorithms::check;
use cotree_algorithms::cuts::{self, Cut};
use cotree_algorithms::{Vertex, VertexMap, flow};

use super::judge::{Judge, Verdict, quoted, require};
use super::rows;
use crate::failure::Failure;
use crate::problems::checks;
use crate::registry::{Check, Submission, Task};

pub fn min_cut(task: &Task, given: &Submission) -> Result<(), Failure> {
    let (source, sink, weights) = (task.source()?, task.sink()?, &task.weights);
    Judge::verify(task, given, |judge| {
        let cut = read(judge, Some((source, sink)))?;
        judge.unbeaten(cut.capacity, weights.decimals, || {
            let best = flow::max_flow(task.surface, &weights.values, source, sink, &flow::Options::default())?;
            check::max_flow(task.surface, &weights.values, source, sink, &best)?;
            Ok(Some(best.value))
        })
    })
}

pub fn global_min_cut(task: &Task, given: &Submission) -> Result<(), Failure> {
    Judge::verify(task, given, |judge| {
        judge.unbeaten(read(judge, None)?.capacity, task.weights.decimals, || {
            let best = cuts::global_min_cut(task.surface, &task.weights.values, &cuts::GlobalOptions::default())?.cut;
            judge.rests_on(checks::level(checks::global_cut(task, &best)?, Check::Valid));
            Ok(Some(best.capacity))
        })
    })
}

/// The cut, if it is one and has the value reported. Rows for one side alone leave the rest to the other.
fn read(judge: &Judge, terminals: Option<(Vertex, Vertex)>) -> Verdict<Cut> {
    let (surface, capacities) = (judge.surface, &judge.task.weights);
    let sides = rows::per_vertex(judge, &["vertex", "side"], |row| match row.is_one_of("side", &["source", "sink"]) {
        true => Ok(row.is_one_of("side", &["source"])),
        false => Err(row.fault(format!("the side must be source or sink, not {}", quoted(row.text("side"))))),
    })?;
    let is_listed = |wanted| sides.values().flatten().any(|&(_, side)| side == wanted);
    let unlisted = is_listed(false);
    if let Some(vertex) = surface.vertices().find(|&vertex| sides[vertex].is_none()) {
        require!(is_listed(true) != unlisted, "vertex {} has no side", judge.name(vertex));
    }
    let source_side = sides.values().map(|side| side.map_or(unlisted, |(_, side)| side)).collect();
    let cut = measured(judge.task, source_side);
    check::cut(surface, &capacities.values, terminals, &cut)?;
    judge.value(cut.capacity, capacities.decimals, "the capacity of the cut")?;
    Ok(cut)
}

/// The cut around `source_side`, with its capacity.
pub fn measured(task: &Task, source_side: VertexMap<bool>) -> Cut {
    let mut cut = Cut { source_side, capacity: 0 };
    cut.capacity = cut.darts(task.surface).filter_map(|dart| task.weights.values.get(dart)).map(i128::from).sum();
    cut
}
