//! The flags that choose a variant, made from the registry.

use clap::{Arg, ArgAction, ArgMatches};

use crate::failure::Failure;
use crate::registry::{Kind, Options, Problem, Registry, Setting};

/// The options given, not yet checked against a problem.
#[derive(Debug, Default)]
pub struct VariantFlags(Vec<(&'static str, String)>);

/// Each option once, with the problems that take it.
fn settings(registry: &Registry) -> Vec<(&'static Setting, Vec<&'static str>)> {
    let mut found: Vec<(&Setting, Vec<&str>)> = Vec::new();
    for problem in registry.problems() {
        for setting in problem.all_settings() {
            match found.iter_mut().find(|(known, _)| known.name == setting.name) {
                Some((_, problems)) => problems.push(problem.name),
                None => found.push((setting, vec![problem.name])),
            }
        }
    }
    found
}

impl VariantFlags {
    /// The flags of all problems.
    pub fn arguments(registry: &Registry) -> impl Iterator<Item = Arg> {
        let algorithm = Arg::new("algorithm").long("algorithm").value_name("NAME");
        let algorithm = algorithm.help("The algorithm; `cotree list` names them [default: auto]");
        let others = settings(registry).into_iter().map(|(setting, problems)| {
            let is_common = problems.len() == registry.problems().len();
            let scope = if is_common { String::new() } else { format!(" ({})", problems.join(", ")) };
            let arg =
                Arg::new(setting.name).long(setting.name.replace('_', "-")).help(format!("{}{scope}", setting.help));
            match setting.kind {
                Kind::Flag => arg.action(ArgAction::Set).num_args(0).default_missing_value("true"),
                Kind::Choice(words) => arg.value_name(words.join("|")),
                Kind::Count => arg.value_name("N").allow_negative_numbers(true),
                Kind::Real => arg.value_name("X").allow_negative_numbers(true),
                Kind::Vertex => arg.value_name("VERTEX").allow_negative_numbers(true),
                Kind::File => arg.value_name("FILE"),
            }
        });
        std::iter::once(algorithm).chain(others)
    }

    /// The flags that a command with [`Self::arguments`] was given.
    pub fn given(registry: &Registry, matches: &ArgMatches) -> Self {
        let keys = settings(registry).into_iter().map(|(setting, _)| setting.name).chain(["algorithm"]);
        Self(keys.filter_map(|key| Some((key, matches.get_one::<String>(key)?.clone()))).collect())
    }

    /// Checks the flags against what `problem` takes.
    pub fn options(&self, problem: &Problem) -> Result<Options, Failure> {
        if let Some((key, _)) = self.0.iter().find(|(key, _)| *key != "algorithm" && problem.setting(key).is_none()) {
            let flag = |name: &str| format!("--{}", name.replace('_', "-"));
            let own: Vec<_> = problem.all_settings().map(|setting| flag(setting.name)).collect();
            return Err(Failure::Input(format!(
                "{} takes no {}; it takes {}",
                problem.name,
                flag(key),
                own.join(", ")
            )));
        }
        problem.options(self.0.iter().map(|(key, value)| (*key, value.as_str()))).map_err(Failure::Input)
    }
}
