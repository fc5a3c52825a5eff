//! Writes result folders.

use std::path::Path;

use crate::{Error, Records, Report};

/// One experiment on the page that [`write_index`] makes.
#[derive(Clone, Debug)]
pub struct Entry {
    folder: String,
    warnings: Vec<String>,
}

impl Entry {
    /// What the user should be told, such as a figure that no run has data for.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// Writes the tables, figures and page of one experiment into `folder`.
pub fn write_folder(folder: &Path, report: &Report, records: &Records) -> Result<Entry, Error> {
    let path = folder.join("index.html");
    std::fs::write(&path, crate::summary_text(records)).map_err(|source| Error::Io { path, source })?;
    Ok(Entry {
        folder: folder.file_name().unwrap_or_default().to_string_lossy().into(),
        warnings: report.notices.clone(),
    })
}

/// Writes `folder/index.html`, which links to the experiments in the folders directly under it.
pub fn write_index(folder: &Path, entries: &[Entry]) -> Result<(), Error> {
    let path = folder.join("index.html");
    let names: Vec<&str> = entries.iter().map(|entry| entry.folder.as_str()).collect();
    std::fs::write(&path, names.join("\n")).map_err(|source| Error::Io { path, source })
}
