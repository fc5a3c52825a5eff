//! Locks, and files that appear whole or not at all.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::failure::Failure;

/// A locked file. The kernel unlocks it when the process ends, however it ends.
pub struct Lock {
    _file: File,
}

impl Lock {
    /// Makes the file and its folder if need be, and locks it. None if another process has it.
    pub fn take(path: &Path) -> Result<Option<Self>, Failure> {
        let file = Self::file(path)?;
        // `is_held` has the lock for an instant.
        for _ in 0..5 {
            match file.try_lock() {
                Ok(()) => return Ok(Some(Self { _file: file })),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
                Err(TryLockError::Error(error)) => return Err(Failure::io(path, format_args!("cannot lock: {error}"))),
            }
        }
        Ok(None)
    }

    /// As [`Self::take`], but waits for its turn.
    pub fn take_when_free(path: &Path) -> Result<Self, Failure> {
        let file = Self::file(path)?;
        file.lock().map_err(|error| Failure::io(path, format_args!("cannot lock: {error}")))?;
        Ok(Self { _file: file })
    }

    pub fn is_held(path: &Path) -> bool {
        File::open(path).is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }

    fn file(path: &Path) -> Result<File, Failure> {
        let (folder, open) = (path.parent().unwrap_or(path), || File::options().append(true).create(true).open(path));
        fs::create_dir_all(folder).and_then(|()| open()).map_err(|error| Failure::io(folder, error))
    }
}

/// Where [`write_whole`] writes first.
pub fn draft(path: &Path) -> PathBuf {
    path.with_added_extension("part")
}

/// Replaces a file of a locked folder, so that even after a power cut it is the old or the new one.
pub fn write_whole(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let draft = draft(path);
    let write = || {
        fs::create_dir_all(path.parent().unwrap_or(path))?;
        let mut file = BufWriter::new(File::create(&draft)?);
        content(&mut file)?;
        file.into_inner()?.sync_data()?;
        fs::rename(&draft, path)
    };
    write().inspect_err(|_| drop(fs::remove_file(&draft))).map_err(|error| Failure::io(path, error))
}
