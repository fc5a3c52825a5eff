//! The two sizes at which an experiment runs.

use serde::{Deserialize, Serialize};

use super::text::{Fault, Table};

/// How large an experiment's instances are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    Quick,
    Full,
}

impl Scale {
    pub fn name(self) -> &'static str {
        ["quick", "full"][self as usize]
    }
}

/// Whether `table` is part of the experiment at `scale`.
pub fn counts_at(table: &Table, scale: Scale) -> Result<bool, Fault> {
    Ok(table.read("scale", |entry| entry.choice(&["quick", "full"]))?.is_none_or(|only| only == scale.name()))
}
