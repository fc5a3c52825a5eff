//! Centralities. They have no certificate, so every row is compared with our own answer.

use cotree_algorithms::VertexMap;
use cotree_algorithms::centrality::{self, Options};

use super::amount::Amount;
use super::judge::{Fault, Judge, Verdict};
use super::rows::{self, at};
use crate::failure::Failure;
use crate::problems::checks;
use crate::registry::{Check, ROUNDING, Submission, Task};

pub fn closeness(task: &Task, given: &Submission, options: &Options) -> Result<(), Failure> {
    let (surface, weights) = (task.surface, &task.weights.values);
    let total = |values: &[Amount]| (values.iter().copied().sum(), "the sum of all farness");
    compare(task, given, "farness", task.weights.decimals, total, |judge| {
        let own = centrality::closeness(surface, weights, options, &|_| ())?;
        judge.rests_on(checks::closeness(task, &own)?.0);
        Ok(own.farness.values().map(|&farness| farness.into()).collect())
    })
}

pub fn betweenness(task: &Task, given: &Submission, options: &Options) -> Result<(), Failure> {
    let (surface, weights) = (task.surface, &task.weights.values);
    let largest = |values: &[Amount]| {
        (values.iter().map(|value| value.to_f64()).fold(0.0, f64::max).into(), "the largest betweenness")
    };
    // Our own sums are floats too.
    let given = &Submission { tolerance: given.tolerance.max(ROUNDING), ..*given };
    compare(task, given, "betweenness", 0, largest, |judge| {
        let own = centrality::betweenness(surface, weights, options, &|_| ())?;
        judge.rests_on(checks::betweenness(task, &own)?.0);
        Ok(own.pairs.values().map(|&pairs| pairs.into()).collect())
    })
}

/// Compares `column` with `truth`, and the value with its `summary`. An estimate promises nothing about the
/// truth, so it only has to be complete, and does not count as verified.
fn compare(
    task: &Task,
    given: &Submission,
    column: &str,
    decimals: u32,
    summary: impl FnOnce(&[Amount]) -> (Amount, &'static str),
    truth: impl FnOnce(&Judge) -> Verdict<VertexMap<Amount>>,
) -> Result<(), Failure> {
    Judge::verify(task, given, |judge| {
        judge.shows(if given.exact { Check::Optimal } else { Check::None });
        let rows = rows::per_vertex(judge, &["vertex", column], |row| row.amount(column, decimals))?;
        if let Some((vertex, _)) = rows.iter().find(|(_, row)| row.is_none()) {
            return Err(Fault::Wrong(format!("vertex {} has no row", judge.name(vertex))));
        }
        let (lines, claims): (Vec<u64>, Vec<Amount>) = rows.values().flatten().copied().unzip();
        for (vertex, &truth) in given.exact.then(|| truth(judge)).transpose()?.unwrap_or_default().iter() {
            let (line, claim) = (lines[vertex.index()], claims[vertex.index()]);
            if !judge.agrees(claim, truth, decimals) {
                let (name, truth, claim) = (judge.name(vertex), truth.show(decimals), claim.show(decimals));
                return Err(at(line, format!("the {column} of {name} is {truth}, not {claim}")));
            }
        }
        let (value, what) = summary(&claims);
        judge.value(value, decimals, what)
    })
}
