//! The flags that choose a variant, made from the registry.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use crate::failure::Failure;
use crate::problems::PROBLEMS;
use crate::registry::{Kind, Options, Problem, Setting};

/// The options given, not yet checked against a problem.
#[derive(Debug, Default)]
pub struct VariantFlags(Vec<(&'static str, String)>);

/// Each option once, with the problems that take it.
fn settings() -> Vec<(&'static Setting, Vec<&'static str>)> {
    let mut found: Vec<(&Setting, Vec<&str>)> = Vec::new();
    for problem in PROBLEMS {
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
    /// Checks the flags against what `problem` takes.
    pub fn options(&self, problem: &Problem) -> Result<Options, Failure> {
        let mut options = Options::default();
        for (key, value) in &self.0 {
            if *key != "algorithm" && !problem.all_settings().any(|setting| setting.name == *key) {
                let flag = |name: &str| format!("--{}", name.replace('_', "-"));
                let own: Vec<_> = problem.all_settings().map(|setting| flag(setting.name)).collect();
                return Err(Failure::Input(format!(
                    "{} takes no {}; it takes {}",
                    problem.name,
                    flag(key),
                    own.join(", ")
                )));
            }
            options.set(problem, key, value).map_err(Failure::Input)?;
        }
        Ok(options)
    }
}

impl Args for VariantFlags {
    fn augment_args(command: Command) -> Command {
        let algorithm = Arg::new("algorithm").long("algorithm").value_name("NAME");
        let command = command.arg(algorithm.help("The algorithm; `cotree list` names them [default: auto]"));
        settings().into_iter().fold(command, |command, (setting, problems)| {
            let scope =
                if problems.len() < PROBLEMS.len() { format!(" ({})", problems.join(", ")) } else { String::new() };
            let arg =
                Arg::new(setting.name).long(setting.name.replace('_', "-")).help(format!("{}{scope}", setting.help));
            command.arg(match setting.kind {
                Kind::Flag => arg.action(ArgAction::Set).num_args(0).default_missing_value("true"),
                Kind::Choice(words) => arg.value_name(words.join("|")),
                Kind::Count => arg.value_name("N").allow_negative_numbers(true),
                Kind::Real => arg.value_name("X").allow_negative_numbers(true),
                Kind::Vertex => arg.value_name("VERTEX").allow_negative_numbers(true),
                Kind::File => arg.value_name("FILE"),
            })
        })
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for VariantFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let keys = settings().into_iter().map(|(setting, _)| setting.name).chain(["algorithm"]);
        Ok(Self(keys.filter_map(|key| Some((key, matches.get_one::<String>(key)?.clone()))).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
