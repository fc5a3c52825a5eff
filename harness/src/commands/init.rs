//! `cotree init`.

use std::path::PathBuf;

use clap::Args;

use super::output::{print, write_file};
use crate::failure::Failure;

/// Write a commented experiment to start from
#[derive(Debug, Args)]
pub struct Init {
    /// The file to make
    #[arg(default_value = "experiment.toml")]
    file: PathBuf,
}

impl Init {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let file = self.file.display();
        if self.file.is_file() || self.file.is_dir() {
            return Err(Failure::Input(format!("{file} exists, and is left alone\n  = name another file")));
        }
        write_file(&self.file, |out| out.write_all(include_bytes!("starter.toml")))?;
        print(format_args!("wrote {file}; run it with `cotree run {file}`"))
    }
}
