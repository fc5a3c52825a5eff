//! `steiner-forest`.

use cotree_algorithms::approx::{self, SteinerAlgorithm};
use cotree_algorithms::{Vertex, check};

use super::answers;
use super::schemes::{self, BUDGET, EPSILON, PRUNING};
use crate::failure::Failure;
use crate::registry::{Algorithm, Answer, Kind, Mark, Problem, Role, Setting, Task};

pub const PROBLEM: Problem = Problem {
    name: "steiner-forest",
    role: Role::Connection,
    summary: "The cheapest edges that connect each terminal pair, or a whole terminal set",
    value: "the total length of the edges",
    algorithms: &[
        Algorithm {
            name: "primal-dual",
            summary: "Grows moats around the terminals; within twice the optimum (Goemans and Williamson)",
            bound: "O(m log² m log C)",
            exact: false,
        },
        Algorithm {
            name: "exact",
            summary: "A dynamic program on a branch decomposition of width k (Thesis §3.2)",
            bound: "k^O(k + pairs) m",
            exact: true,
        },
        Algorithm {
            name: "ptas",
            summary: "Assigns terminals by a few balls; within 1 + ε times the optimum (Thesis §3.3)",
            bound: "n^O(k²/ε)",
            exact: false,
        },
        Algorithm {
            name: "eptas",
            summary: "Balls from fixed nets; within ε times the total length of the optimum (Thesis §3.4)",
            bound: "f(k, ε) n^O(1)",
            exact: false,
        },
    ],
    settings: &[CONNECT, EPSILON, BUDGET, PRUNING],
    counters: &[
        "lower_bound",
        "kernel_edges",
        "width",
        "depth",
        "configurations",
        "largest_table",
        "combinations",
        "merged_pairs",
        "refused_assignments",
        "total_steps",
    ],
    columns: &["edge", "tail", "head"],
    solve: &solve,
    check: Some(|task, given| answers::steiner_forest(task, given, &pairs(task)?)),
};

const CONNECT: Setting = Setting {
    name: "connect",
    kind: Kind::File,
    help: "A CSV of the pairs to connect, with columns source,target [default: the file's pairs or terminals]",
    changes_value: true,
};

const NAMES: &[(&str, SteinerAlgorithm)] = &[
    ("primal-dual", SteinerAlgorithm::PrimalDual),
    ("exact", SteinerAlgorithm::Exact),
    ("ptas", SteinerAlgorithm::Ptas),
    ("eptas", SteinerAlgorithm::Eptas),
];

fn solve(task: &Task) -> Result<Answer, Failure> {
    let (surface, weights, pairs) = (task.surface, &task.weights.values, pairs(task)?);
    let options = schemes::options(task, NAMES);
    let forest = task.time(|| approx::steiner_forest(surface, weights, &pairs, &options))?;
    task.verify(|| check::steiner_forest(surface, weights, &pairs, &forest.edges, forest.cost))?;

    let mut answer =
        Answer::new(schemes::name_of(NAMES, &forest.algorithm), Some(task.weights.decimal(forest.cost).into()));
    let guarantee = match forest.algorithm {
        SteinerAlgorithm::Exact => "optimal".to_owned(),
        SteinerAlgorithm::Ptas => format!("at most 1 + {} times the optimum", options.epsilon),
        SteinerAlgorithm::Eptas => format!("at most the optimum plus {} times the total length", options.epsilon),
        _ => "at most 2 times the optimum".to_owned(),
    };
    answer.facts.push(("guarantee", guarantee));
    answer.facts.push(("optimum_at_least", task.weights.decimal(forest.lower_bound).to_string()));
    let whole_units = 10i64.checked_pow(task.weights.decimals).map_or(0, |scale| forest.lower_bound / scale);
    answer.counters.push(("lower_bound", whole_units as u64));
    if forest.algorithm != SteinerAlgorithm::PrimalDual {
        answer.counters.push(("kernel_edges", forest.kernel_edges as u64));
        answer.counters.extend(schemes::counters(forest.work));
    }
    if matches!(forest.algorithm, SteinerAlgorithm::Ptas | SteinerAlgorithm::Eptas) {
        answer.counters.push(("merged_pairs", forest.work.merged_pairs));
        answer.counters.push(("refused_assignments", forest.work.refused_assignments));
    }
    answer.counters.push(("total_steps", forest.total_steps));
    for edge in forest.edges.iter().filter(|_| task.wants.rows) {
        let [tail, head] = edge.darts().map(|dart| task.instance.name(surface.tail(dart)));
        answer.rows.push(&[edge, &tail, &head]);
    }
    if task.wants.marks {
        let mut terminals: Vec<Vertex> = pairs.iter().flat_map(|&(a, b)| [a, b]).collect();
        terminals.sort();
        terminals.dedup();
        answer.marks = vec![Mark::Edges("forest", forest.edges), Mark::Vertices("terminals", terminals)];
    }
    Ok(answer)
}

fn pairs(task: &Task) -> Result<Vec<(Vertex, Vertex)>, Failure> {
    match schemes::vertex_rows(task, CONNECT.name, ["source", "target"])? {
        Some(rows) => Ok(rows.into_iter().map(Into::into).collect()),
        None if task.instance.pairs.is_empty() => Err(Failure::Input(
            "the input has no terminals to connect; name pairs with --connect FILE, or generate it with pairs=K or \
             terminals=K"
                .to_owned(),
        )),
        None => Ok(task.instance.pairs.clone()),
    }
}
