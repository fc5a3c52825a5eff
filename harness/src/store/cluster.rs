//! The files of a folder's cluster jobs, in `slurm/NUMBER/`.
//!
//! A task holds a lock while it lives, and leaves a mark once its records are on the disk. Only that mark lets its
//! file be joined with the others and removed, whatever the scheduler says.

use std::collections::HashSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files::{Lock, write_whole};
use super::journal::{self, Journal};
use super::manifest::{BUILD, Machine, Manifest};
use crate::failure::Failure;

pub const FOLDER: &str = "slurm";

/// The submission that has not been concluded yet.
#[derive(Debug, Serialize, Deserialize)]
pub struct Pending {
    /// The name of its jobs. It is written down before they exist, so none is ever forgotten.
    pub job_name: String,
    #[serde(default)]
    pub number: Option<u64>,
    /// The clusters that may have the jobs, if they are not the local one.
    #[serde(default)]
    pub clusters: Option<String>,
    /// Whether no job follows the tasks, so that the last of them concludes.
    #[serde(default)]
    pub unattended: bool,
}

impl Pending {
    pub fn path(folder: &Path) -> PathBuf {
        folder.join(FOLDER).join("pending.json")
    }

    pub fn read(folder: &Path) -> Result<Option<Self>, Failure> {
        let path = Self::path(folder);
        read_json(&path).map(Some).or_else(|failure| if path.exists() { Err(failure) } else { Ok(None) })
    }

    pub fn write(&self, folder: &Path) -> Result<(), Failure> {
        write_json(&Self::path(folder), self)
    }

    /// Notes that no job is expected to write to the folder any more.
    pub fn remove(folder: &Path) -> Result<(), Failure> {
        let path = Self::path(folder);
        if path.exists() { fs::remove_file(&path).map_err(|error| Failure::io(&path, error)) } else { Ok(()) }
    }
}

/// The frozen plan of one submission.
#[derive(Serialize, Deserialize)]
struct Tasks {
    build: String,
    /// The run ids of each task.
    tasks: Vec<Vec<String>>,
}

/// One submission.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub folder: &'a Path,
    pub number: u64,
}

/// The right to carry out one task, with what is left of it.
pub struct Claim {
    _lock: Lock,
    pub journal: Journal,
    pub run_ids: HashSet<String>,
    mark: PathBuf,
}

impl<'a> Batch<'a> {
    /// Every submission of `folder`.
    pub fn all(folder: &'a Path) -> impl Iterator<Item = Self> {
        let homes = fs::read_dir(folder.join(FOLDER)).into_iter().flatten().flatten();
        homes.filter_map(move |home| Some(Self { folder, number: journal::number(&home.path())? }))
    }

    /// Where its scripts and logs lie.
    pub fn home(self) -> PathBuf {
        self.folder.join(format!("{FOLDER}/{:06}", self.number))
    }

    fn task_file(self, index: usize, ending: &str) -> PathBuf {
        self.home().join(format!("task-{index}.{ending}"))
    }

    fn task_files(self, ending: &str) -> Vec<PathBuf> {
        let mut files: Vec<_> = fs::read_dir(self.home()).into_iter().flatten().flatten().map(|it| it.path()).collect();
        files.retain(|path| path.extension().is_some_and(|end| end == ending));
        files.sort();
        files
    }

    fn part(self, index: usize) -> String {
        format!("{:06}-{index:04}", self.number)
    }

    /// Writes down which runs each task has.
    pub fn freeze(self, tasks: Vec<Vec<String>>) -> Result<(), Failure> {
        write_json(&self.home().join("tasks.json"), &Tasks { build: BUILD.into(), tasks })
    }

    /// Writes the script of a job, and gives its path.
    pub fn write_script(self, step: &str, text: &[u8]) -> Result<PathBuf, Failure> {
        let path = self.home().join(format!("{step}.sh"));
        write_whole(&path, |file| file.write_all(text)).map(|()| path)
    }

    pub fn has_started(self) -> bool {
        !self.task_files("lock").is_empty()
    }

    /// Whether a task is at work now.
    pub fn is_alive(self) -> bool {
        self.task_files("lock").iter().any(|lock| !lock.with_extension("done").exists() && Lock::is_held(lock))
    }

    /// Whether every task has finished.
    pub fn is_done(self) -> bool {
        let tasks = read_json(&self.home().join("tasks.json"));
        tasks.is_ok_and(|Tasks { tasks, .. }| (0..tasks.len()).all(|index| self.task_file(index, "done").exists()))
    }

    /// Takes up a task where it stopped, after any other process that is at it. None if it has finished.
    pub fn claim(self, index: usize) -> Result<Option<Claim>, Failure> {
        let Tasks { build, tasks } = read_json(&self.home().join("tasks.json"))?;
        if build != BUILD {
            return Err(Failure::Input(format!(
                "cotree was rebuilt after build {build} submitted this job; submit again"
            )));
        }
        let ids = tasks.into_iter().nth(index);
        let ids = ids.ok_or_else(|| Failure::Input(format!("the submission has no task {index}")))?;
        let (lock, mark) = (Lock::take_when_free(&self.task_file(index, "lock"))?, self.task_file(index, "done"));
        if mark.exists() {
            return Ok(None);
        }
        write_json(&self.task_file(index, "machine"), &Machine::this(1))?;
        let (journal, mut run_ids) = (Journal::open(self.folder, &self.part(index))?, HashSet::from_iter(ids));
        journal::read(journal.path(), |record| _ = run_ids.remove(&record.run_id))?;
        Ok(Some(Claim { _lock: lock, journal, run_ids, mark }))
    }

    /// Joins the files of the tasks that have finished. The folder must be locked.
    pub fn merge(self, manifest: &mut Manifest) -> Result<(), Failure> {
        for machine in self.task_files("machine") {
            manifest.add_machine(read_json(&machine)?);
        }
        let index = |mark: &PathBuf| mark.file_stem()?.to_str()?.strip_prefix("task-")?.parse().ok();
        let done = self.task_files("done");
        let parts = done.iter().filter_map(index).map(|index| journal::path(self.folder, &self.part(index)));
        let parts: Vec<PathBuf> = parts.filter(|part| part.exists()).collect();
        if parts.is_empty() {
            return Ok(());
        }
        let joined = journal::path(self.folder, &format!("{:06}", self.number));
        // An earlier merge may have died between joining the parts and removing them.
        let mut seen = HashSet::new();
        write_whole(&joined, |out| {
            std::iter::once(&joined).filter(|joined| joined.exists()).chain(&parts).try_for_each(|file| {
                let copy = |_, line: &[u8]| if seen.insert(blake3::hash(line)) { out.write_all(line) } else { Ok(()) };
                journal::whole_lines(file, copy).map(drop)
            })
        })?;
        parts.iter().try_for_each(|part| fs::remove_file(part).map_err(|error| Failure::io(part, error)))
    }
}

impl Claim {
    /// Marks the task as finished, once its records are on the disk.
    pub fn finish(mut self) -> Result<(), Failure> {
        self.journal.sync()?;
        File::create(&self.mark).map(drop).map_err(|error| Failure::io(&self.mark, error))
    }
}

fn write_json(path: &Path, content: &impl Serialize) -> Result<(), Failure> {
    write_whole(path, |file| Ok(serde_json::to_writer(file, content)?))
}

fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, Failure> {
    let bytes = fs::read(path).map_err(|error| Failure::io(path, error))?;
    serde_json::from_slice(&bytes).map_err(|error| Failure::io(path, error))
}
