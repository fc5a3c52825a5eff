//! `shortest-paths`: the tree of one source.

use cotree_algorithms::check;
use cotree_algorithms::paths::{self, ShortestPathTree};

use super::settings::{self, PERTURBATION, SOURCE};
use crate::failure::Failure;
use crate::registry::{Algorithm, Answer, Mark, Problem, Task};

pub const PROBLEM: Problem = Problem {
    name: "shortest-paths",
    summary: "Shortest paths from one source",
    value: "the sum of the finite distances",
    algorithms: &[Algorithm {
        name: "dijkstra",
        summary: "Dijkstra's algorithm with a radix heap; breadth-first search if all lengths are equal",
        bound: "O(m + n log C)",
        exact: true,
    }],
    settings: &[SOURCE, PERTURBATION],
    counters: &["reached"],
    columns: &["vertex", "distance", "parent"],
    solve,
};

fn solve(task: &Task) -> Result<Answer, Failure> {
    let (surface, weights, source) = (task.surface, &task.weights.values, settings::source(task)?);
    let tree = task.time(|| paths::dijkstra(surface, weights, source, settings::perturbation(task), task.seed()))?;
    task.verify(|| check::shortest_path_tree(surface, weights, &tree))?;
    Ok(tree_answer(task, "dijkstra", &tree))
}

fn tree_answer(task: &Task, algorithm: &'static str, tree: &ShortestPathTree) -> Answer {
    let surface = task.surface;
    let finite = || surface.vertices().filter_map(|vertex| tree.distance(vertex));
    let mut answer = Answer::new(algorithm, Some(task.weights.decimal(finite().map(i128::from).sum::<i128>()).into()));
    answer.counters.push(("reached", finite().count() as u64));
    let distance = |vertex| tree.distance(vertex).map(|distance| task.weights.decimal(distance));
    if task.wants.rows {
        for vertex in surface.vertices() {
            let distance = distance(vertex).map(|distance| distance.to_string()).unwrap_or_default();
            let parent = tree.parent(vertex).map(|dart| task.instance.name(surface.tail(dart))).unwrap_or_default();
            answer.rows.push(&[&task.instance.name(vertex), &distance, &parent]);
        }
    }
    if task.wants.marks {
        answer.marks = vec![
            Mark::Heat(
                "distance",
                surface.vertices().map(|vertex| distance(vertex).map_or(f64::NAN, |d| d.to_f64())).collect(),
            ),
            Mark::Edges(
                "shortest-path tree",
                surface.vertices().filter_map(|vertex| Some(tree.parent(vertex)?.edge())).collect(),
            ),
            Mark::Vertices("source", vec![tree.source()]),
        ];
    }
    answer
}
