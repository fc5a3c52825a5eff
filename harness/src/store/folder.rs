//! One result folder, and who may write to it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::cluster::{Batch, Pending};
use super::files::{Lock, draft, write_whole};
use super::journal::{self, Journal};
use super::ledger::Ledger;
use super::manifest::{self, Manifest};
use crate::experiment::inputs::has_hash;
use crate::experiment::program::{Program, ProgramFile, stays_within};
use crate::failure::Failure;
use crate::system::tell;

/// Marks a folder whose `index.html` is ours.
const INDEX_MARK: &str = ".cotree-index";

const LARGEST_PROGRAM_FILE: u64 = 16 << 20;

/// Held to write the tables, figures and page.
const REPORT_LOCK: &str = ".report.lock";

/// Held to add records or change the manifest.
const LOCK: &str = ".lock";

/// A result folder.
#[derive(Debug)]
pub struct Folder {
    pub path: PathBuf,
    pub manifest: Manifest,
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
        Ledger::read(&self.path, &self.manifest.experiment)
    }

    /// Copies in the inputs that are not there yet.
    pub fn gather_inputs(&self) -> Result<(), Failure> {
        for (place, input) in &self.manifest.experiment.inputs {
            let copy = self.path.join(place);
            let sound = || has_hash(&copy, &input.blake3);
            if !sound() {
                write_whole(&copy, |file| io::copy(&mut File::open(&input.from)?, file).map(drop))?;
                if !sound() {
                    return Err(Failure::Io(format!("{} changed while it was being read", input.from)));
                }
            }
        }
        Ok(())
    }

    /// Where the folder keeps its copy of a program's file. Only those from the experiment's own folder have one.
    pub fn program_copy(&self, program: &Program, file: &ProgramFile) -> Option<PathBuf> {
        stays_within(&file.path).then(|| self.path.join("programs").join(program.id()).join(&file.path))
    }

    /// Copies in the programs' own files, but neither links nor large ones.
    pub fn gather_programs(&self) -> Result<(), Failure> {
        for program in &self.manifest.experiment.programs {
            for file in &program.files {
                let original = program.path(file);
                let plain =
                    original.symlink_metadata().ok().filter(|it| it.is_file() && it.len() <= LARGEST_PROGRAM_FILE);
                if let Some((copy, plain)) = self.program_copy(program, file).zip(plain)
                    && !has_hash(&copy, &file.blake3)
                {
                    write_whole(&copy, |out| io::copy(&mut File::open(&original)?, out).map(drop))?;
                    fs::set_permissions(&copy, plain.permissions()).map_err(|error| Failure::io(&copy, error))?;
                }
            }
        }
        Ok(())
    }

    /// The result folders directly under `path`, by name; none if it is one itself.
    pub fn members(path: &Path) -> Vec<PathBuf> {
        let has_results = |path: &Path| path.join(manifest::FILE).is_file();
        let entries = fs::read_dir(path).into_iter().flatten().flatten().filter(|_| !has_results(path));
        let mut members: Vec<PathBuf> = entries.map(|entry| entry.path()).filter(|path| has_results(path)).collect();
        members.sort();
        members
    }

    /// Makes the folder if need be, and takes the right to add to it.
    pub fn lock(path: &Path) -> Result<Lock, Failure> {
        Lock::take(&path.join(LOCK))?.ok_or_else(|| {
            let path = path.display();
            Failure::Input(format!("{path} is busy: another `cotree run` is using it\n  = see `cotree status {path}`"))
        })
    }

    /// As [`Self::lock`], but waits for its turn.
    pub fn lock_when_free(path: &Path) -> Result<Lock, Failure> {
        Lock::take_when_free(&path.join(LOCK))
    }

    /// Whether a `run` holds the folder now.
    pub fn is_locked(&self) -> bool {
        Lock::is_held(&self.path.join(LOCK))
    }

    /// Waits for the right to write the report.
    pub fn lock_report(&self) -> Result<Lock, Failure> {
        Lock::take_when_free(&self.path.join(REPORT_LOCK))
    }

    /// The number of the next file of records or submission.
    pub fn next_number(&self) -> Result<u64, Failure> {
        let files = journal::files(&self.path)?;
        let numbers = files.iter().filter_map(|file| journal::number(file));
        Ok(numbers.chain(Batch::all(&self.path).map(|batch| batch.number)).max().unwrap_or(0) + 1)
    }

    /// Starts a file of records in a locked folder.
    pub fn new_journal(&self) -> Result<Journal, Failure> {
        Journal::open(&self.path, &format!("{:06}", self.next_number()?))
    }

    /// Takes in what the finished tasks of a cluster wrote. The folder must be locked.
    pub fn merge(&mut self) -> Result<(), Failure> {
        let machines = self.manifest.machines.len();
        Batch::all(&self.path).try_for_each(|batch| batch.merge(&mut self.manifest))?;
        if self.manifest.machines.len() > machines { self.manifest.write(&self.path) } else { Ok(()) }
    }

    /// Clears up after writers that are gone. The folder must be locked.
    pub fn tidy(&mut self) -> Result<(), Failure> {
        self.merge()?;
        Pending::remove(&self.path)?;
        // A task's file is its own until it has finished.
        for file in journal::files(&self.path)?.iter().filter(|file| !journal::is_part(file)) {
            if journal::mend(file).map_err(|error| Failure::io(file, error))? {
                tell(format_args!("notice: {}: dropped a torn last record", file.display()));
            }
        }
        Ok(())
    }
}

/// Makes sure that the page which links the experiments under `parent` may be written.
pub fn claim_index(parent: &Path) -> Result<(), Failure> {
    let (index, mark) = (parent.join("index.html"), parent.join(INDEX_MARK));
    if index.symlink_metadata().is_ok() && !mark.exists() {
        let cause = format!("{} is not a list of experiments that cotree wrote", index.display());
        return Err(Failure::Input(format!("{cause}\n  = it is left alone; choose another folder with --out")));
    }
    fs::create_dir_all(parent).and_then(|()| fs::write(&mark, "")).map_err(|error| Failure::io(parent, error))
}
