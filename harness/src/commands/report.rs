//! `cotree report`.

use std::path::{Path, PathBuf};

use clap::Args;

use super::output::print;
use crate::failure::Failure;
use crate::runner::{self, Conclusion};
use crate::store::Folder;

/// Write the tables, figures and index.html again, from the stored runs
#[derive(Debug, Args)]
pub struct Report {
    /// A result folder, or a folder of result folders
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Report {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        if !cfg!(feature = "reports") {
            eprintln!("warning: this cotree was built without the feature `reports`, so it writes no figures or pages");
        }
        let members = Folder::members(&self.folder);
        if members.is_empty() {
            print(format_args!("{}\n", rewrite(&self.folder)?.entry.summary()))?;
        } else {
            let entries: Vec<_> =
                members.iter().map(|path| Ok(rewrite(path)?.entry)).collect::<Result<_, Failure>>()?;
            Conclusion::write_index(&self.folder, &entries)?;
        }
        match cfg!(feature = "reports") {
            true => print(format_args!("Report: {}", self.folder.join("index.html").display())),
            false => print(format_args!("Tables: {}", self.folder.display())),
        }
    }
}

fn rewrite(path: &Path) -> Result<Conclusion, Failure> {
    let conclusion = runner::report(&Folder::open(path)?)?;
    for warning in conclusion.notices.iter().chain(conclusion.entry.warnings()) {
        eprintln!("warning: {}: {warning}", path.display());
    }
    Ok(conclusion)
}
