//! `min-cost-flow`: the cheapest flow that meets the demands.

use cotree_algorithms::{Dart, VertexMap, Weights, check, flow};
use cotree_generators::{Decimal, Scaled};

use super::answers;
use super::flows;
use super::settings::PERTURBATION;
use crate::failure::Failure;
use crate::registry::{Algorithm, Answer, Check, Mark, Problem, Task};

pub const PROBLEM: Problem = Problem {
    name: "min-cost-flow",
    summary: "The cheapest flow that meets the demands within the capacities",
    value: "the cost of the flow",
    algorithms: &[
        Algorithm {
            name: "network-simplex",
            summary: "The primal network simplex method, with block search and strongly feasible trees",
            bound: "O(m) a pivot",
            exact: true,
        },
        Algorithm {
            name: "successive-paths",
            summary: "Augments along shortest paths, found by Dijkstra's algorithm with potentials",
            bound: "O(m + n log C) an augmentation",
            exact: true,
        },
    ],
    settings: &[PERTURBATION],
    counters: &["pivots", "augmentations", "scans"],
    columns: &["dart", "tail", "head", "flow"],
    solve: &solve,
    check: Some(|task, given| {
        amounts(task)
            .and_then(|(demands, capacities)| answers::min_cost_flow(task, given, &demands, capacities.as_ref()))
    }),
};

fn solve(task: &Task) -> Result<Answer, Failure> {
    let (surface, costs, options) = (task.surface, &task.weights.values, flows::options(task));
    let (Scaled { values: demands, decimals }, capacities) = amounts(task)?;
    let found = task.time(|| flow::min_cost_flow(surface, costs, capacities.as_ref(), &demands, &options))?;
    task.verify_as(Check::Optimal, || check::min_cost_flow(surface, costs, capacities.as_ref(), &demands, &found))?;

    let cost = |units| Decimal::new(units, decimals + task.weights.decimals);
    let mut answer = flows::answer(found.algorithm, cost(found.cost), &found.work, cost(1));
    for dart in surface.darts().filter(|&dart| task.wants.rows && costs.get(dart).is_some()) {
        let [tail, head] = [dart, dart.rev()].map(|dart| task.instance.name(surface.tail(dart)));
        answer.rows.push(&[&dart, &tail, &head, &Decimal::new(found.flow[dart].into(), decimals)]);
    }
    if task.wants.marks {
        let with_demand = |sign| surface.vertices().filter(|&vertex| demands[vertex].signum() == sign).collect();
        answer.marks = vec![
            Mark::Edges("flow", surface.darts().filter(|&dart| found.flow[dart] > 0).map(Dart::edge).collect()),
            Mark::Vertices("supply", with_demand(-1)),
            Mark::Vertices("demand", with_demand(1)),
        ];
    }
    Ok(answer)
}

/// The demands and the capacities, on one scale.
fn amounts(task: &Task) -> Result<(Scaled<VertexMap<i64>>, Option<Weights>), Failure> {
    let (demands, capacities) = (task.instance.demands.as_ref(), task.instance.capacities.as_ref());
    if demands.is_none() && capacities.is_none() {
        let hint = "add `demand` and `cap` records, or generate it with demands=K";
        return Err(Failure::Input(format!("the input has neither demands nor capacities; {hint}")));
    }
    let decimals = demands.map_or(0, |given| given.decimals).max(capacities.map_or(0, |given| given.decimals));
    let demands: VertexMap<i64> = match demands {
        Some(Scaled { values, decimals: own }) => shifted(values.as_slice(), decimals - own)?.into(),
        None => task.surface.vertex_map(0),
    };
    let capacities = capacities.map(|given| shifted(given.values.as_slice(), decimals - given.decimals)).transpose()?;
    Ok((Scaled { values: demands, decimals }, capacities.map(|capacities| capacities.into_iter().map(Some).collect())))
}

/// The same amounts with `places` more decimals.
fn shifted(amounts: &[i64], places: u32) -> Result<Vec<i64>, Failure> {
    let shift = |&amount: &i64| if amount == 0 { Some(0) } else { amount.checked_mul(10i64.checked_pow(places)?) };
    amounts.iter().map(shift).collect::<Option<_>>().ok_or_else(|| {
        Failure::Input("the demands and capacities have too many digits to share one 64-bit scale".to_owned())
    })
}
