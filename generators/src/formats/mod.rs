//! Readers and writers.

use std::path::Path;

use crate::Instance;

/// How to read a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {}

/// Why a file was refused.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(String);

/// Reads the instance in the file at `path`.
pub fn read(path: &Path, _options: &ReadOptions) -> Result<Instance, ReadError> {
    Err(ReadError(format!("{}: no reader knows this format", path.display())))
}
