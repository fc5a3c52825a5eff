//! The summary of an experiment.

use crate::records::{Records, Status};

/// A table for the terminal, without a final newline.
pub fn summary_text(records: &Records) -> String {
    let count = |status| records.statuses.iter().filter(|&&other| other == status).count();
    Status::ALL.map(|status| format!("{} {}", count(status), status.name())).join(", ")
}
