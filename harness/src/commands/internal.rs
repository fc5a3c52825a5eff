//! The hidden commands by which `cotree run` starts its own processes and jobs.

use std::path::Path;

use clap::Subcommand;

use super::output::print_conclusion;
use crate::failure::Failure;
use crate::registry::Registry;
use crate::runner::{Conclusion, cluster};
use crate::runs::{launcher, worker};

/// Each of them starts in the result folder.
#[derive(Debug, Subcommand)]
pub enum Internal {
    #[command(hide = true)]
    Worker { parent: u32 },
    #[command(hide = true)]
    Launcher,
    #[command(hide = true)]
    SlurmTask { submission: u64, index: usize, programs: Option<String> },
    #[command(hide = true)]
    SlurmMerge { submission: Option<u64> },
}

impl Internal {
    /// Carries the command out.
    pub fn run(self, registry: &Registry) -> Result<(), Failure> {
        let show = |conclusion: Conclusion| print_conclusion(&conclusion).and(conclusion.verdict);
        match self {
            Self::Worker { parent } => {
                worker::serve(registry, parent).map_err(|error| Failure::Io(format!("worker: {error}")))
            }
            Self::Launcher => launcher::serve().map_err(|error| Failure::Io(format!("launcher: {error}"))),
            Self::SlurmTask { submission, index, programs } => {
                cluster::task(registry, submission, index, programs.as_deref())?.map_or(Ok(()), show)
            }
            Self::SlurmMerge { submission } => show(cluster::finish(Path::new("."), submission)?),
        }
    }
}
