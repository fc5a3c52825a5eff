//! `cotree reproduce`.

use std::path::PathBuf;

use clap::Args;

use super::output::print;
use crate::failure::Failure;
use crate::registry::Registry;
use crate::runner::Reproduction;
use crate::store::Folder;

/// Run a result folder's runs again, and fail if a value or a counter differs
#[derive(Debug, Args)]
pub struct Reproduce {
    /// The result folder, which is only read
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// How many runs go on at once
    #[arg(long, short, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// Run the folder's outside programs, which can do anything that you can
    #[arg(long)]
    allow_commands: bool,
}

impl Reproduce {
    /// Carries the command out.
    pub fn run(self, registry: &Registry) -> Result<(), Failure> {
        let reproduction = Reproduction { registry, jobs: self.jobs.into(), allow_commands: self.allow_commands };
        let (count, verdict) = reproduction.run(&Folder::open(&self.folder)?)?;
        print(format_args!("reproduced all {count} runs: every value and counter is the same")).and(verdict)
    }
}
