//! Result folders: a manifest, copies of the inputs, and the records from which everything else is made.

pub mod journal;
mod ledger;
mod manifest;
mod record;
mod table;

use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use cotree_reports::{Records, Report};

pub use ledger::Ledger;
pub use manifest::{BUILD, Build, Machine, Manifest};
pub use record::{Answer, Record, Shape};
pub use table::{COLUMNS, FACT_PREFIX, displaced};

use crate::experiment::inputs::fingerprint;
use crate::failure::Failure;

const LOCK: &str = ".lock";

/// A result folder.
#[derive(Debug)]
pub struct Folder {
    pub path: PathBuf,
    pub manifest: Manifest,
}

/// The right to add to a folder. The kernel takes it back when the process ends, however it ends.
pub struct Lock {
    _file: File,
}

impl Folder {
    /// Opens a folder for reading, which is safe while a `run` adds to it.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        Ok(Self { path: path.to_owned(), manifest: Manifest::read(path)? })
    }

    /// The folder at `path`, or none if the place is free. Refuses a place that holds anything else.
    pub fn existing(path: &Path) -> Result<Option<Self>, Failure> {
        // What a `run` leaves that dies before its manifest is in place.
        let ours = |entry: fs::DirEntry| entry.file_name() == LOCK || entry.path() == draft(&path.join(manifest::FILE));
        if !path.exists() || fs::read_dir(path).is_ok_and(|mut entries| entries.all(|entry| entry.is_ok_and(ours))) {
            return Ok(None);
        }
        Self::open(path).map(Some).map_err(|failure| match failure {
            Failure::Input(cause) => {
                Failure::Input(format!("{cause}\n  = it is not empty, so it is left alone; choose another with --out"))
            }
            other => other,
        })
    }

    /// The plan, with what has been recorded of it.
    pub fn ledger(&self) -> Result<Ledger<'_>, Failure> {
        Ledger::read(self)
    }

    /// The description and the finished runs, in the plan's order, as reports take them.
    pub fn results(&self) -> Result<(Report, Records), Failure> {
        Ok(self.tabulate(&self.ledger()?))
    }

    /// Copies in the inputs that are not there yet.
    pub fn gather_inputs(&self) -> Result<(), Failure> {
        for (place, input) in &self.manifest.experiment.inputs {
            let copy = self.path.join(place);
            let sound = || fingerprint(&copy).is_ok_and(|(_, hash)| hash == input.blake3);
            if !sound() {
                write_whole(&copy, |file| io::copy(&mut File::open(&input.from)?, file).map(drop))?;
                if !sound() {
                    return Err(Failure::Io(format!("{} changed while it was being read", input.from)));
                }
            }
        }
        Ok(())
    }

    /// Checks the copies of the inputs against their hashes.
    pub fn check_inputs(&self) -> Result<(), Failure> {
        self.manifest.experiment.inputs.iter().try_for_each(|(place, input)| {
            let copy = self.path.join(place);
            let (_, hash) = fingerprint(&copy).map_err(|error| Failure::io(&copy, error))?;
            let changed = || Failure::Wrong(format!("{} has changed: its hash is not the manifest's", copy.display()));
            if hash == input.blake3 { Ok(()) } else { Err(changed()) }
        })
    }

    /// Whether a `run` holds the folder now.
    pub fn is_locked(&self) -> bool {
        File::open(self.path.join(LOCK))
            .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }
}

impl Lock {
    /// Makes the folder if need be, and locks it.
    pub fn take(folder: &Path) -> Result<Self, Failure> {
        let (path, file) = (folder.join(LOCK), Self::file(folder)?);
        // `status` holds the lock for an instant.
        for _ in 0..5 {
            match file.try_lock() {
                Ok(()) => return Ok(Self { _file: file }),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
                Err(TryLockError::Error(error)) => {
                    return Err(Failure::io(&path, format_args!("cannot lock: {error}")));
                }
            }
        }
        let folder = folder.display();
        Err(Failure::Input(format!(
            "{folder} is busy: another `cotree run` is using it\n  = see `cotree status {folder}`"
        )))
    }

    /// As [`Self::take`], but waits for its turn.
    pub fn take_when_free(folder: &Path) -> Result<Self, Failure> {
        let file = Self::file(folder)?;
        file.lock().map_err(|error| Failure::io(&folder.join(LOCK), format_args!("cannot lock: {error}")))?;
        Ok(Self { _file: file })
    }

    fn file(folder: &Path) -> Result<File, Failure> {
        let open = || File::options().append(true).create(true).open(folder.join(LOCK));
        fs::create_dir_all(folder).and_then(|()| open()).map_err(|error| Failure::io(folder, error))
    }
}

fn draft(path: &Path) -> PathBuf {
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
