//! Reports on made-up records whose medians, ratios and slopes are known.

mod claims;
mod common;
mod comparing;
#[cfg(feature = "folder")]
mod figures;
#[cfg(feature = "folder")]
mod hostile;
mod inputs;
#[cfg(feature = "folder")]
mod printing;
#[cfg(feature = "folder")]
mod scale;
mod specs;
mod tables;
