//! The files of records: one line of JSON for each finished run, and only ever appended to.
//!
//! Each writer has a file of its own, named after a number that grows with every `run`. A record counts
//! once its newline is there, and a later record of a run replaces an earlier one. So whenever a writer
//! dies, no run is doubled, and at worst a torn line is left, whose run is missing.
//!
//! A file that has been gzipped is read, and never written.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use flate2::read::MultiGzDecoder;

use super::record::Record;
use crate::failure::Failure;

pub const FOLDER: &str = "records";

const GZIPPED: &str = ".jsonl.gz";

/// Records reach the kernel at once, and the disk at most this often.
const SYNC_INTERVAL: Duration = Duration::from_secs(1);

/// The files in the result folder at `folder`, oldest first.
pub fn files(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let folder = folder.join(FOLDER);
    let list = || fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>();
    let mut files = match list() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        listed => listed.map_err(|error| Failure::io(&folder, error))?,
    };
    files.retain(|file| number(file).is_some() && (is_named(file, ".jsonl") || is_named(file, GZIPPED)));
    files.sort_by_cached_key(|file| (number(file), file.clone()));
    Ok(files)
}

fn is_named(file: &Path, ending: &str) -> bool {
    file.as_os_str().as_encoded_bytes().ends_with(ending.as_bytes())
}

/// The file of that name.
pub fn path(folder: &Path, name: &str) -> PathBuf {
    folder.join(FOLDER).join(format!("{name}.jsonl"))
}

/// Whether one task of a cluster writes the file.
pub fn is_part(file: &Path) -> bool {
    file.file_name().is_some_and(|name| name.as_encoded_bytes().contains(&b'-'))
}

/// The number that a file's name starts with.
pub fn number(file: &Path) -> Option<u64> {
    file.file_name()?.to_str()?.split(['-', '.']).next()?.parse().ok()
}

/// Hands each record of `file` to `take`. Returns the numbers of the whole lines that are no records.
pub fn read(file: &Path, mut take: impl FnMut(Record)) -> Result<Vec<usize>, Failure> {
    let mut damaged = Vec::new();
    whole_lines(file, |number, line| {
        serde_json::from_slice(line).map_or_else(|_| damaged.push(number), &mut take);
        Ok(())
    })
    .map_err(|error| Failure::io(file, error))?;
    Ok(damaged)
}

/// Visits the lines that end in a newline. Returns their total length.
pub fn whole_lines(file: &Path, mut visit: impl FnMut(usize, &[u8]) -> io::Result<()>) -> io::Result<u64> {
    let stored = File::open(file)?;
    let bytes: Box<dyn Read> =
        if is_named(file, GZIPPED) { Box::new(MultiGzDecoder::new(stored)) } else { Box::new(stored) };
    let (mut reader, mut line, mut length) = (BufReader::new(bytes), Vec::new(), 0);
    for number in 1.. {
        line.clear();
        reader.read_until(b'\n', &mut line)?;
        if line.last() != Some(&b'\n') {
            break;
        }
        visit(number, &line)?;
        length += line.len() as u64;
    }
    Ok(length)
}

/// Cuts a torn last line off a file that nobody is writing. Returns whether there was one.
pub fn mend(file: &Path) -> io::Result<bool> {
    if is_named(file, GZIPPED) {
        return Ok(false);
    }
    let whole = whole_lines(file, |_, _| Ok(()))?;
    let torn = whole < fs::metadata(file)?.len();
    if torn {
        File::options().write(true).open(file)?.set_len(whole)?;
    }
    Ok(torn)
}

/// The writing end of one file.
pub struct Journal {
    path: PathBuf,
    file: File,
    synced: Instant,
}

impl Journal {
    /// Opens `records/NAME.jsonl` in `folder`, to add to it.
    pub fn open(folder: &Path, name: &str) -> Result<Self, Failure> {
        let path = path(folder, name);
        let open = || {
            fs::create_dir_all(folder.join(FOLDER))?;
            let file = File::options().append(true).create(true).open(&path)?;
            mend(&path).map(|_| file)
        };
        let file = open().map_err(|error| Failure::io(&path, error))?;
        Ok(Self { path, file, synced: Instant::now() })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Adds a record. After a failure nothing more may be added, for the last line may be torn.
    pub fn append(&mut self, record: &Record) -> Result<(), Failure> {
        let mut line = serde_json::to_vec(record).expect("keys are text");
        line.push(b'\n');
        self.file.write_all(&line).map_err(|error| self.refusal(&error))?;
        if self.synced.elapsed() < SYNC_INTERVAL { Ok(()) } else { self.sync() }
    }

    /// Waits until the records are on the disk.
    pub fn sync(&mut self) -> Result<(), Failure> {
        self.file.sync_data().map_err(|error| self.refusal(&error))?;
        self.synced = Instant::now();
        Ok(())
    }

    fn refusal(&self, error: &io::Error) -> Failure {
        Failure::io(&self.path, format_args!("{error}\n  = finished runs are kept, and the same command resumes"))
    }
}
