//! Writes a folder's report, and judges its runs.

use std::path::{Path, PathBuf};

use cotree_reports::{Entry, Status};

use crate::failure::Failure;
use crate::store::{Folder, Record, cluster};

/// A report that was written, and how its runs went.
pub struct Conclusion {
    pub title: String,
    /// The file to open.
    pub page: PathBuf,
    /// What the page says first.
    pub notices: Vec<String>,
    /// Limits that were hit, and variants that did not apply.
    pub troubles: Vec<String>,
    pub entry: Entry,
    pub verdict: Result<(), Failure>,
}

/// Writes the tables, the figures and the page from what is recorded now. A `run` may be adding to the folder.
pub fn report(folder: &Folder) -> Result<Conclusion, Failure> {
    // The records are read under the lock, so an older state never overwrites a newer one.
    let _lock = folder.lock_report()?;
    let ledger = folder.ledger()?;
    let (report, records) = folder.tabulate(&ledger);
    let entry = cotree_reports::write_folder(&folder.path, &report, &records);
    let entry = entry.map_err(|error| Failure::Io(error.to_string()))?;
    let harmless = |record: &Record| !record.bad_input && !matches!(record.status, Status::Wrong | Status::Crashed);
    let complete = || match ledger.missing() {
        0 => Ok(()),
        count => Err(Failure::Wrong(format!(
            "{}: {count} runs are still missing\n  = a cluster's logs are in {}; the same command runs what is missing",
            ledger.plan.experiment.name,
            folder.path.join(cluster::FOLDER).display()
        ))),
    };
    Ok(Conclusion {
        page: folder.path.join(if cfg!(feature = "reports") { "index.html" } else { "runs.csv" }),
        troubles: ledger.troubles(harmless),
        verdict: ledger.verdict().and_then(|()| complete()),
        title: report.title,
        notices: report.notices,
        entry,
    })
}

impl Conclusion {
    /// Writes the page in `parent` that links to the reports.
    pub fn write_index(parent: &Path, entries: &[Entry]) -> Result<(), Failure> {
        cotree_reports::write_index(parent, entries).map_err(|error| Failure::Io(error.to_string()))
    }
}
