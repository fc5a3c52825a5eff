//! Reports on made-up records whose medians, ratios and slopes are known.

mod common;
mod comparing;
#[cfg(feature = "folder")]
mod figures;
#[cfg(feature = "folder")]
mod hostile;
mod specs;
mod tables;
