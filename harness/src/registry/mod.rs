//! What problems and families declare about themselves. `list`, `solve`, experiment validation and the manual's
//! tables all follow from these declarations.

mod answer;
mod check;
mod options;
mod problem;
mod task;

use cotree_generators::families::{FAMILIES, Family};

pub use cotree_generators::Role;

pub use answer::{Answer, Mark, Number, ROUNDING, Sequence, Submission, Table};
pub use check::Check;
pub use options::{COMMON, Kind, Options, Setting};
pub use problem::{Algorithm, Checker, Problem, Solver};
pub(crate) use task::weight_source;
pub use task::{Solved, Task, Wants};

use crate::failure::{Failure, unknown};

/// The problems, algorithms and families that a command line knows.
///
/// What is added lives as long as the process. Its runs count as made by the whole executable, so they are stale
/// after it is rebuilt, while those of the built-in algorithms on built-in families and files stay current.
#[derive(Clone, Debug)]
pub struct Registry {
    problems: Vec<&'static Problem>,
    families: Vec<&'static Family>,
    built_in: &'static [&'static Problem],
}

impl Registry {
    /// The built-in families, and these problems.
    pub(crate) fn of(problems: &'static [&'static Problem]) -> Self {
        Self { problems: problems.to_vec(), families: FAMILIES.to_vec(), built_in: problems }
    }

    /// Adds a problem.
    ///
    /// # Panics
    /// If its name is taken.
    pub fn add_problem(&mut self, problem: Problem) -> &mut Self {
        assert!(self.problem(problem.name).is_err(), "there is a problem \"{}\" already", problem.name);
        self.problems.push(Box::leak(Box::new(problem)));
        self
    }

    /// Adds a family.
    ///
    /// # Panics
    /// If its name is taken.
    pub fn add_family(&mut self, family: Family) -> &mut Self {
        assert!(self.family(family.name).is_err(), "there is a family \"{}\" already", family.name);
        self.families.push(Box::leak(Box::new(family)));
        self
    }

    /// Adds an algorithm to `problem`. `solve` is called in place of the problem's own, and reports `counters`.
    ///
    /// # Panics
    /// If there is no such problem, or the algorithm's name is taken.
    pub fn add_algorithm(
        &mut self,
        problem: &str,
        algorithm: Algorithm,
        counters: &[&'static str],
        solve: impl Fn(&Task) -> Result<Answer, Failure> + Sync + 'static,
    ) -> &mut Self {
        self.amend(problem, |problem| {
            let (name, others) = (algorithm.name, problem.solve);
            assert!(name != "auto" && problem.algorithm(name).is_none(), "there is an algorithm \"{name}\" already");
            let new = counters.iter().filter(|counter| !problem.counters.contains(counter));
            problem.counters = problem.counters.iter().chain(new).copied().collect::<Vec<_>>().leak();
            problem.algorithms = [problem.algorithms, &[algorithm]].concat().leak();
            let either = move |task: &Task| if task.options.algorithm() == name { solve(task) } else { others(task) };
            problem.solve = Box::leak(Box::new(either));
        })
    }

    /// Adds an option to `problem`, which becomes a flag of `solve` and a key of variants.
    ///
    /// # Panics
    /// If there is no such problem, or the option's name is taken.
    pub fn add_option(&mut self, problem: &str, option: Setting) -> &mut Self {
        self.amend(problem, |problem| {
            let name = option.name;
            assert!(name != "algorithm" && problem.setting(name).is_none(), "there is an option \"{name}\" already");
            problem.settings = [problem.settings, &[option]].concat().leak();
        })
    }

    fn amend(&mut self, name: &str, change: impl FnOnce(&mut Problem)) -> &mut Self {
        let mut problem = self.problem(name).unwrap_or_else(|failure| panic!("{failure}")).clone();
        change(&mut problem);
        let place = self.problems.iter().position(|known| known.name == name).expect("it was found");
        self.problems[place] = Box::leak(Box::new(problem));
        self
    }

    /// Every problem, in the order of the manual.
    pub fn problems(&self) -> &[&'static Problem] {
        &self.problems
    }

    /// Every family, in the order of the manual.
    pub fn families(&self) -> &[&'static Family] {
        &self.families
    }

    /// The problem of that name.
    ///
    /// # Errors
    /// If there is none; the message names the choices.
    pub fn problem(&self, name: &str) -> Result<&'static Problem, Failure> {
        find("problem", name, &self.problems, |problem| problem.name)
    }

    /// The family of that name.
    ///
    /// # Errors
    /// If there is none; the message names the choices.
    pub fn family(&self, name: &str) -> Result<&'static Family, Failure> {
        find("family", name, &self.families, |family| family.name)
    }

    /// Whether the algorithm's code is the caller's.
    pub(crate) fn has_added_algorithm(&self, problem: &str, algorithm: &str) -> bool {
        let own = self.built_in.iter().find(|own| own.name == problem);
        own.is_none_or(|own| algorithm != "auto" && own.algorithm(algorithm).is_none())
    }

    /// Whether the family's code is the caller's.
    pub(crate) fn has_added_family(&self, family: &str) -> bool {
        self.families[FAMILIES.len()..].iter().any(|added| added.name == family)
    }
}

fn find<T: Copy>(what: &str, word: &str, all: &[T], name: fn(&T) -> &str) -> Result<T, Failure> {
    let found = all.iter().find(|known| name(known) == word).copied();
    found.ok_or_else(|| Failure::Input(unknown(what, word, all.iter().map(name))))
}
