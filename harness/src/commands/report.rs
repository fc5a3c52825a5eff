//! `cotree report`.

use std::path::{Path, PathBuf};

use clap::Args;
use cotree_reports::{Entry, summary_text, write_folder, write_index};

use super::output::print;
use crate::failure::Failure;
use crate::store::{Folder, Lock};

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
        let members = members(&self.folder);
        if members.is_empty() {
            let (_, summary) = rewrite(&self.folder)?;
            print(format_args!("{summary}\n"))?;
        } else {
            let entries: Vec<Entry> =
                members.iter().map(|path| Ok(rewrite(path)?.0)).collect::<Result<_, Failure>>()?;
            write_index(&self.folder, &entries).map_err(|error| Failure::Io(error.to_string()))?;
        }
        match cfg!(feature = "reports") {
            true => print(format_args!("Report: {}", self.folder.join("index.html").display())),
            false => print(format_args!("Tables: {}", self.folder.display())),
        }
    }
}

/// The result folders directly under `path`, by name; none if it is one itself.
fn members(path: &Path) -> Vec<PathBuf> {
    let has_results = |path: &Path| path.join("manifest.json").is_file();
    let entries = std::fs::read_dir(path).into_iter().flatten().flatten().filter(|_| !has_results(path));
    let mut members: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(|path| has_results(path)).collect();
    members.sort();
    members
}

/// Writes one folder's report. Also returns its summary for the terminal.
fn rewrite(path: &Path) -> Result<(Entry, String), Failure> {
    // Opened before it is locked, so that no lock file is left in a folder that is not ours.
    let folder = Folder::open(path)?;
    let _lock = Lock::take(path)?;
    let (report, records) = folder.results()?;
    let entry = write_folder(path, &report, &records).map_err(|error| Failure::Io(error.to_string()))?;
    for warning in report.notices.iter().chain(entry.warnings()) {
        eprintln!("warning: {}: {warning}", path.display());
    }
    Ok((entry, summary_text(&records)))
}
