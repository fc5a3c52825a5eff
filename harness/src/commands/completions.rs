//! `cotree completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, Command, ValueHint};
use clap_complete::Shell;
use cotree_experiments::BUNDLED;

use super::output::print;
use crate::failure::Failure;
use crate::registry::{Kind, Registry};

/// Print a script that teaches a shell to complete cotree's commands
#[derive(Debug, Args)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    /// Carries the command out.
    pub fn run(self, registry: &Registry, all: &Command) -> Result<(), Failure> {
        let shown = all.get_subcommands().filter(|command| !command.is_hide_set());
        let shown = shown.map(|command| command.clone().mut_args(|arg| offer(arg, registry, self.shell)));
        let mut command = Command::new("cotree").version(env!("CARGO_PKG_VERSION")).subcommands(shown);
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "cotree", &mut script);
        print(String::from_utf8_lossy(&script).trim_end())
    }
}

/// Adds the registry's words to an argument. The real parser takes any word, so that it can suggest the nearest.
fn offer(arg: Arg, registry: &Registry, shell: Shell) -> Arg {
    let settings = registry.problems().iter().filter_map(|problem| problem.setting(arg.get_id().as_str()));
    let mut words: Vec<&str> = match arg.get_id().as_str() {
        "problem" => registry.problems().iter().map(|problem| problem.name).collect(),
        "family" => registry.families().iter().map(|family| family.name).collect(),
        "algorithm" => registry
            .problems()
            .iter()
            .flat_map(|problem| problem.algorithms)
            .map(|it| it.name)
            .chain(["auto"])
            .collect(),
        // Only bash falls back on file names when no word fits.
        "experiments" if shell == Shell::Bash => BUNDLED.iter().map(|bundled| bundled.name).collect(),
        _ => settings
            .flat_map(|setting| if let Kind::Choice(words) = setting.kind { words } else { &[] })
            .copied()
            .collect(),
    };
    words.sort_unstable();
    words.dedup();
    if words.is_empty() {
        arg
    } else {
        arg.value_parser(PossibleValuesParser::new(words)).value_hint(ValueHint::Unknown)
    }
}
