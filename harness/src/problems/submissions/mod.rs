//! Tests of `answers`, through every problem's `check`.

mod cases;
mod random;

use cotree_generators::Instance;

use crate::failure::Failure;
use crate::registry::{Answer, Check, Options, Problem, Registry, Submission, Wants};

/// The problem and options of a line such as `max-flow sink=3`.
fn variant(line: &str) -> (&'static Problem, Options) {
    let mut words = line.split_whitespace();
    let problem = Registry::built_in().problem(words.next().unwrap()).unwrap();
    (problem, problem.options(words.map(|word| word.split_once('=').unwrap())).unwrap())
}

/// How much the check shows, unless it fails.
fn submit(instance: &Instance, line: &str, csv: &[u8], value: Option<&str>, exact: bool) -> Result<Check, Failure> {
    let (problem, options) = variant(line);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, csv).unwrap();
    let task = problem.task(instance, &options, Wants::default())?;
    problem.check.unwrap()(&task, &Submission { path: file.path(), value, exact, tolerance: 1e-9 })?;
    Ok(task.conclude(Answer::default()).check)
}
