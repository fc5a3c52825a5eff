//! What a problem declares about itself. `list`, `solve`, experiment validation and the manual's
//! tables all follow from these declarations.

mod answer;
mod options;
mod task;

pub use answer::{Answer, Mark, Number};
pub use options::{COMMON, Kind, Options, Setting};
pub use task::{Solved, Task, Wants};

use crate::failure::{Failure, unknown};
use crate::problems::PROBLEMS;

/// One problem, with its algorithms and options.
#[derive(Debug)]
pub struct Problem {
    /// The name on the command line.
    pub name: &'static str,
    /// One line on what is computed.
    pub summary: &'static str,
    /// What `value` means.
    pub value: &'static str,
    /// The algorithms, without `auto`.
    pub algorithms: &'static [Algorithm],
    /// The options beyond those that every problem takes.
    pub settings: &'static [Setting],
    /// Every counter that an algorithm may report.
    pub counters: &'static [&'static str],
    /// The columns of `--out FILE.csv`.
    pub columns: &'static [&'static str],
    /// Runs the algorithm that the task names, and checks the answer.
    pub solve: fn(&Task) -> Result<Answer, Failure>,
}

/// One algorithm for a problem.
#[derive(Debug)]
pub struct Algorithm {
    /// The name on the command line.
    pub name: &'static str,
    /// One line on the method, with its source.
    pub summary: &'static str,
    /// The running time.
    pub bound: &'static str,
    /// Whether `value` is the optimum, so that it must equal every other exact algorithm's.
    pub exact: bool,
}

impl Problem {
    /// The problem of that name.
    pub fn find(name: &str) -> Result<&'static Self, Failure> {
        let names = || PROBLEMS.iter().map(|problem| problem.name);
        let found = PROBLEMS.iter().copied().find(|problem| problem.name == name);
        found.ok_or_else(|| Failure::Input(unknown("problem", name, names())))
    }

    /// The algorithm of that name.
    pub fn algorithm(&self, name: &str) -> Option<&'static Algorithm> {
        self.algorithms.iter().find(|algorithm| algorithm.name == name)
    }

    /// The option of that name.
    pub fn setting(&self, name: &str) -> Option<&'static Setting> {
        self.all_settings().find(|setting| setting.name == name)
    }

    /// The problem's own options, then those that every problem takes.
    pub fn all_settings(&self) -> impl Iterator<Item = &'static Setting> + use<> {
        self.settings.iter().chain(COMMON)
    }
}
