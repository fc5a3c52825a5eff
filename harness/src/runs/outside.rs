//! One run of an outside program: its instance is written, the program is started, and its answer is checked.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use cotree_reports::Status;

use super::child::{self, End};
use super::launcher::{Launch, Launcher, Outcome};
use super::link::{Link, OrRecord, outcome};
use super::measure::casualty;
use super::protocol::{Manner, Reply, Request};
use super::result_line;
use crate::experiment::program::{Program, expand};
use crate::experiment::{Keys, Limits};
use crate::failure::Failure;
use crate::registry::{Kind, Problem};
use crate::store::{Answer, Record};

/// The most of a program's standard error that a reason holds, in bytes.
const REASON_BYTES: usize = 400;

/// What Python, C++, Rust, Java and the C library say when memory is refused.
const OUT_OF_MEMORY: &[&str] =
    &["MemoryError", "bad_alloc", "memory allocation of", "OutOfMemory", "Cannot allocate memory", "out of memory"];

/// A file's size and time of change.
type Stamp = Option<(u64, SystemTime)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().and_then(|it| Ok((it.len(), it.modified()?))).ok()
}

/// The instance in one format and under one question.
struct Export {
    path: PathBuf,
    stamp: Stamp,
    values: Keys,
}

/// What one job keeps between the runs of outside programs.
pub struct Outside<'a> {
    problem: &'a Problem,
    limits: Limits,
    launcher: Option<Launcher>,
    /// Of the instance that is held, by format and question.
    exports: BTreeMap<(String, Keys), OrRecord<Export>>,
    /// The programs' files, as they were when their hashes were last found right.
    sound: BTreeMap<PathBuf, Stamp>,
    pub warnings: Vec<String>,
}

impl<'a> Outside<'a> {
    pub fn new(problem: &'a Problem, limits: Limits) -> Self {
        Self { problem, limits, launcher: None, exports: BTreeMap::new(), sound: BTreeMap::new(), warnings: Vec::new() }
    }

    /// Removes the files of the instance that was held.
    pub fn forget_instance(&mut self) {
        for export in std::mem::take(&mut self.exports).into_values().flatten() {
            // What is left goes with the scratch folder.
            let _ = export.path.parent().map(fs::remove_dir_all);
        }
    }

    /// Runs `program` on the instance that `worker` holds. `keys` are the run's options and parameters.
    pub fn run(
        &mut self,
        worker: &mut Link,
        program: &Program,
        keys: &Keys,
        manner: Manner,
    ) -> Result<Record, Failure> {
        self.confirm(program)?;
        let mut options = keys.clone();
        options.retain(|key, _| key != "algorithm" && !program.parameters.contains(key));
        let mut warmups = 0..manner.warmup;
        loop {
            let (problem, limits) = (self.problem, self.limits);
            let export = match self.export(worker, &program.input, &options)? {
                Ok(export) => export,
                Err(record) => return Ok(Record::clone(record)),
            };
            let (input, output) = (export.path.clone(), export.path.with_file_name("answer.csv"));
            let _ = fs::remove_file(&output);
            let files = [("input", input.to_string_lossy()), ("output", output.to_string_lossy())];
            let value = |name: &str| {
                let setting = problem.setting(name);
                let own = keys.get(name).filter(|_| program.parameters.iter().any(|it| it == name));
                let given = own.or(export.values.get(name)).or(keys.get(name)).map(String::as_str);
                let default = || setting?.default().or((setting?.kind == Kind::Flag).then_some("false"));
                files.iter().find(|file| file.0 == name).map(|file| &*file.1).or(given).or_else(default)
            };
            let arguments: Result<Vec<String>, &str> =
                program.command.iter().skip(1).map(|word| expand(word, value)).collect();
            let launch = match (arguments, program.files.first()) {
                (Ok(arguments), Some(file)) => {
                    let (executable, folder) = (program.path(file), program.folder.clone());
                    Launch { executable, arguments, folder, limits, processor: manner.processor }
                }
                (Err(name), _) => {
                    return Ok(Record::failed(Status::Unsupported, format!("{{{name}}} has no value here")));
                }
                (_, None) => return Err(Failure::Input("the manifest names no executable".to_owned())),
            };
            let Some(ended) = self.launcher()?.launch(&launch) else {
                child::await_own_end();
                (self.launcher, self.exports) = (None, BTreeMap::new());
                return Ok(Record::failed(Status::Crashed, "the launcher process ended"));
            };
            let record = self.record(program, &keys["algorithm"], ended);
            if record.answer.is_some() && warmups.next().is_some() {
                continue;
            }
            if record.answer.is_some() && !output.is_file() && program.uses("output") {
                self.warnings.push("it wrote no file at {output}, so its answer is not checked".to_owned());
            }
            if record.answer.is_none() || !output.is_file() || options.get("verify").is_some_and(|how| how == "none") {
                return Ok(record);
            }
            let checked = outcome(worker.ask(&Request::Check {
                options,
                input,
                output: output.clone(),
                record: record.into(),
            })?);
            return Ok(Record { reason: checked.reason.replace(&*output.to_string_lossy(), "{output}"), ..checked });
        }
    }

    /// Makes sure that the program's files are those that its records will name.
    fn confirm(&mut self, program: &Program) -> Result<(), Failure> {
        for file in &program.files {
            let path = program.path(file);
            let now = stamp(&path);
            if self.sound.get(&path) != Some(&now) && program.hash_now(file).as_ref() != Some(&file.blake3) {
                let hint = "finished runs are kept; run the experiment again";
                return Err(Failure::Input(format!(
                    "{} has changed since the experiment was read\n  = {hint}",
                    path.display()
                )));
            }
            self.sound.insert(path, now);
        }
        Ok(())
    }

    fn launcher(&mut self) -> Result<&mut Launcher, Failure> {
        match &mut self.launcher {
            Some(launcher) => Ok(launcher),
            none => Ok(none.insert(Launcher::start()?)),
        }
    }

    /// Has the instance written, unless it is there and no program has touched it.
    fn export(&mut self, worker: &mut Link, format: &str, options: &Keys) -> Result<&OrRecord<Export>, Failure> {
        let mut question = options.clone();
        let shapes_files =
            |key: &str| self.problem.setting(key).is_some_and(|it| it.changes_value || it.kind == Kind::File);
        question.retain(|key, _| shapes_files(key));
        let key = (format.to_owned(), question);
        let path = match self.exports.get(&key) {
            Some(Ok(export)) if stamp(&export.path) != export.stamp => export.path.clone(),
            Some(_) => return Ok(&self.exports[&key]),
            None => {
                let number = self.exports.len();
                self.launcher()?.scratch.join(number.to_string()).join(format!("instance.{}", format.replace('/', "")))
            }
        };
        let home = path.parent().expect("it lies in the scratch folder");
        fs::create_dir_all(home).map_err(|error| Failure::io(home, error))?;
        let export = match worker.ask(&Request::Export { options: key.1.clone(), path: path.clone() })? {
            Reply::Exported(exported) => {
                self.warnings.extend(exported.warnings);
                Ok(Export { stamp: stamp(&path), path, values: exported.values })
            }
            other => Err(outcome(other).into()),
        };
        self.exports.insert(key.clone(), export);
        Ok(&self.exports[&key])
    }

    fn record(&self, program: &Program, name: &str, ended: Outcome) -> Record {
        let limits = self.limits;
        let parsed = ended.failure.map_or_else(|| result_line::parse(&ended.last_line), Err);
        let record = match parsed {
            _ if ended.timed_out => casualty(End::Timeout, "the run", limits.timeout, limits),
            Err(_) if limits.memory.is_some() && OUT_OF_MEMORY.iter().any(|sign| ended.last_words.contains(sign)) => {
                casualty(End::Memory, "the run", limits.timeout, limits)
            }
            Err(cause) => {
                if ended.stopped {
                    child::await_own_end();
                }
                Record::failed(Status::Crashed, format!("the program {cause}{}", last_words(&ended.last_words)))
            }
            Ok((answer, seconds)) => {
                let answer = Answer {
                    algorithm: name.to_owned(),
                    exact: program.exact,
                    tolerance: program.tolerance,
                    seconds: seconds.unwrap_or(ended.seconds),
                    whole_process: seconds.is_none(),
                    ..answer
                };
                Record { answer: Some(answer), ..Record::default() }
            }
        };
        Record { process_seconds: Some(ended.seconds), ..record }.with_usage(ended.usage)
    }
}

/// The end of what a program wrote to standard error, on one line, to follow a cause.
fn last_words(text: &str) -> String {
    let words: Vec<&str> =
        text.split(|letter: char| letter.is_whitespace() || letter.is_control()).filter(|it| !it.is_empty()).collect();
    let line = words.join(" ");
    match line.ceil_char_boundary(line.len().saturating_sub(REASON_BYTES)) {
        _ if line.is_empty() => line,
        0 => format!(": {line}"),
        start => format!(": …{}", &line[start..]),
    }
}
