//! `cotree compare`.

use std::path::PathBuf;

use clap::Args;
use cotree_reports::Comparison;

use super::output::print;
use crate::failure::Failure;
use crate::store::Folder;

/// Show paired differences between two result folders
#[derive(Debug, Args)]
pub struct Compare {
    /// The result folder to compare against
    #[arg(value_name = "DIR")]
    first: PathBuf,
    /// The result folder whose times are divided by the first's
    #[arg(value_name = "DIR")]
    second: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Compare {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let (_, first) = Folder::open(&self.first)?.results()?;
        let (_, second) = Folder::open(&self.second)?.results()?;
        let comparison = Comparison::new(&first, &second).ok_or_else(|| {
            Failure::Input(format!(
                "{} and {} have no runs to pair\n  = runs are paired by instance, sample and variant",
                self.first.display(),
                self.second.display()
            ))
        })?;
        comparison.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
        if self.json { print(comparison.json()) } else { print(comparison) }
    }
}
