//! Why a file could not be read or written.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

pub(super) type Result<T> = std::result::Result<T, FileError>;

/// A refusal, which prints as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError(Box<Fault>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Fault {
    path: PathBuf,
    line: usize,
    cause: String,
    system: bool,
}

impl FileError {
    /// The line at fault, from 1. Binary data and faults of the whole file have none.
    pub fn line(&self) -> Option<usize> {
        Some(self.0.line).filter(|&line| line > 0)
    }

    /// Whether the system refused to read or write, so that neither the name nor the content is at fault.
    pub fn is_io(&self) -> bool {
        self.0.system
    }

    pub(super) fn io(path: &Path, error: &io::Error) -> Self {
        Self(Box::new(Fault { path: path.to_owned(), line: 0, cause: error.to_string(), system: true }))
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Fault { path, cause, .. } = &*self.0;
        match self.line() {
            Some(line) => write!(f, "{}:{line}: {cause}", path.display()),
            None => write!(f, "{}: {cause}", path.display()),
        }
    }
}

impl std::error::Error for FileError {}

/// A line of a file, or the whole file if `line` is 0.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub path: &'a Path,
    pub line: usize,
}

impl<'a> Place<'a> {
    pub fn file(path: &'a Path) -> Self {
        Self { path, line: 0 }
    }

    pub fn at(self, line: usize) -> Self {
        Self { line, ..self }
    }

    #[cold]
    pub fn error(self, cause: impl fmt::Display) -> FileError {
        let fault = Fault { path: self.path.to_owned(), line: self.line, cause: cause.to_string(), system: false };
        FileError(Box::new(fault))
    }

    #[cold]
    pub fn refuse<T>(self, cause: impl fmt::Display) -> Result<T> {
        Err(self.error(cause))
    }

    /// Refuses a file that holds `found` things where its header announced `claimed`.
    pub fn check_count(self, what: &str, claimed: usize, found: usize) -> Result<()> {
        let hint = if found < claimed { "; is it cut short?" } else { "" };
        match found == claimed {
            true => Ok(()),
            false => self.refuse(format!("the header announces {claimed} {what}, but the file holds {found}{hint}")),
        }
    }
}

/// A piece of a file, fit to stand in a message: in quotes, short, and without control characters.
pub(super) fn quoted(bytes: impl AsRef<[u8]>) -> String {
    let bytes = bytes.as_ref();
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(40)]);
    format!("\"{}{}\"", shown.escape_debug(), if bytes.len() > 40 { "…" } else { "" })
}

/// "1 vertex" or "3 vertices".
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}
