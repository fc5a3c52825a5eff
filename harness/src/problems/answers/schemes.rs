//! Steiner forests and ball covers. Both are NP-hard, so an exact variant only must not lose to `auto`,
//! and is optimal if it meets the lower bound of `auto`.

use cotree_algorithms::approx::{self, Options};
use cotree_algorithms::{Vertex, check};

use super::judge::Judge;
use super::links;
use super::rows::{self, at};
use crate::failure::Failure;
use crate::registry::{Check, Submission, Task};

pub fn steiner_forest(task: &Task, given: &Submission, pairs: &[(Vertex, Vertex)]) -> Result<(), Failure> {
    let (surface, weights) = (task.surface, &task.weights.values);
    Judge::verify(task, given, |judge| {
        weights.check_lengths(surface)?;
        let (mut lines, mut edges, mut cost) = (surface.edge_map(None), Vec::new(), 0);
        for (link, ()) in links::read(judge, &["tail", "head"], |_| Ok(()))? {
            let (length, dart) = link.open_darts(judge)?[0];
            if let Some(earlier) = lines[dart.edge()].replace(link.line) {
                return Err(at(link.line, format!("the edge {} is on line {earlier} too", link.describe(judge))));
            }
            edges.push(dart.edge());
            cost += length;
        }
        check::steiner_forest(surface, weights, pairs, &edges, cost)?;
        judge.value(cost, task.weights.decimals, "the length of the edges")?;
        let mut bound = None;
        judge.unbeaten(cost, task.weights.decimals, || {
            let rival = approx::steiner_forest(surface, weights, pairs, &Options::default())?;
            check::steiner_forest(surface, weights, pairs, &rival.edges, rival.cost)?;
            bound = Some(rival.lower_bound);
            Ok(Some(rival.cost.into()))
        })?;
        judge.shows(if bound == Some(cost) { Check::Optimal } else { Check::Valid });
        Ok(())
    })
}

/// A variant that is not exact and sets `epsilon` may enlarge the radius, as `ptas` does.
pub fn ball_cover(task: &Task, given: &Submission, clients: &[Vertex], radius: i64) -> Result<(), Failure> {
    let (surface, weights) = (task.surface, &task.weights.values);
    let epsilon = task.options.real("epsilon").filter(|_| !given.exact).unwrap_or(0.0);
    let enlarged = radius.saturating_add((epsilon.max(0.0) * (radius - 1) as f64) as i64);
    Judge::verify(task, given, |judge| {
        weights.check_lengths(surface)?;
        let listed = rows::per_vertex(judge, &["vertex"], |_| Ok(()))?;
        let centers = Vec::from_iter(surface.vertices().filter(|&vertex| listed[vertex].is_some()));
        check::ball_cover(surface, weights, clients, &centers, enlarged)?;
        judge.value(centers.len() as i64, 0, "the number of centers")?;
        let mut bound = None;
        judge.unbeaten(centers.len() as i64, 0, || {
            let rival = approx::ball_cover(surface, weights, clients, radius, &Options::default())?;
            let covers = check::ball_cover(surface, weights, clients, &rival.centers, radius).is_ok();
            bound = Some(rival.lower_bound);
            Ok(covers.then_some(rival.centers.len() as i128))
        })?;
        judge.shows(if bound == Some(centers.len()) { Check::Optimal } else { Check::Valid });
        Ok(())
    })
}
