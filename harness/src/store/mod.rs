//! Result folders: a manifest, copies of the inputs, and the records from which everything else is made.

pub mod cluster;
mod files;
mod folder;
mod identity;
mod journal;
mod ledger;
mod manifest;
mod record;
mod rereading;
mod table;

pub use folder::{Folder, claim_index};
pub use ledger::Ledger;
pub use manifest::{Build, Machine, Manifest};
pub use record::{Answer, Record, Shape};
