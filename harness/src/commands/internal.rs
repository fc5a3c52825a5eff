//! The hidden commands by which `cotree run` starts its own processes and jobs.

use std::path::Path;

use clap::Subcommand;

use super::run::conclude;
use crate::failure::Failure;
use crate::runs::{slurm, worker};
use crate::store::{Folder, Lock};

/// Each of them starts in the result folder.
#[derive(Debug, Subcommand)]
pub enum Internal {
    #[command(hide = true)]
    Worker { parent: u32 },
    #[command(hide = true)]
    SlurmTask { submission: u64, index: usize },
    #[command(hide = true)]
    SlurmMerge,
}

impl Internal {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let here = Path::new(".");
        match self {
            Self::Worker { parent } => worker::serve(parent).map_err(|error| Failure::Io(format!("worker: {error}"))),
            Self::SlurmTask { submission, index } => slurm::task(&Folder::open(here)?, submission, index),
            Self::SlurmMerge => {
                let mut folder = Folder::open(here)?;
                let _lock = Lock::take_when_free(here)?;
                slurm::merge(&mut folder)?;
                let concluded = conclude(&folder);
                slurm::close(here)?;
                concluded?.verdict
            }
        }
    }
}
