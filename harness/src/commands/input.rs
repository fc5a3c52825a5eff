//! The arguments that name an input file.

use std::path::PathBuf;

use clap::Args;
use cotree_generators::{Instance, formats};

use crate::failure::Failure;

/// An input file, and how to read it.
#[derive(Debug, Args)]
pub struct Input {
    /// A mesh or a graph
    pub file: PathBuf,
}

impl Input {
    /// Reads the file, and warns of each repair.
    pub fn read(&self) -> Result<Instance, Failure> {
        let instance = formats::read(&self.file, &formats::ReadOptions::default())
            .map_err(|error| Failure::Input(error.to_string()))?;
        for repair in &instance.repairs {
            eprintln!("warning: {}: {}", self.file.display(), repair.message);
        }
        Ok(instance)
    }
}
