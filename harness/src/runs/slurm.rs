//! Runs on a Slurm cluster: one job array, and a job after it that merges and reports.
//!
//! A submission lives in `slurm/NUMBER/`. Its tasks know their runs by id, and the manifest cannot change
//! while a job is queued, because `run` then refuses the folder. Slurm is asked only whether jobs are
//! still there. What is done is judged from the records.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::{Deserialize, Serialize};

use super::Local;
use crate::experiment::{Experiment, Slurm};
use crate::failure::Failure;
use crate::plan::{Plan, Run};
use crate::store::journal::{self, Journal};
use crate::store::{BUILD, Folder, Ledger, Machine, write_whole};

const FOLDER: &str = "slurm";

/// Names the submission that has not been merged yet.
const PENDING: &str = "slurm/pending.json";

const DEFAULT_CHUNK: u64 = 50;

/// Slurm's own default for the size of an array is 1001.
const DEFAULT_MAX_TASKS: u64 = 1000;

/// What a task needs beside the limit on its runs, for the plan and the records.
const SPARE_MEMORY: u64 = 512 << 20;

#[derive(Serialize, Deserialize)]
struct Pending {
    /// The name of both jobs. It is written down before they exist, so none is ever forgotten.
    job_name: String,
}

/// The frozen plan of one submission.
#[derive(Serialize, Deserialize)]
struct Tasks {
    build: String,
    /// The run ids of each task.
    tasks: Vec<Vec<String>>,
}

/// The number of the next file of records or submission in `folder`.
pub fn next_number(folder: &Path) -> Result<u64, Failure> {
    let submissions = fs::read_dir(folder.join(FOLDER)).into_iter().flatten().flatten().map(|entry| entry.path());
    let numbers = journal::files(folder)?.into_iter().chain(submissions).filter_map(|path| journal::number(&path));
    Ok(numbers.max().unwrap_or(0) + 1)
}

/// Deals runs out to tasks. The runs on an instance stay together, so that paired timings share a node.
pub fn chunks(plan: &Plan, mut runs: Vec<Run>) -> Vec<Vec<String>> {
    let Slurm { chunk, max_tasks, .. } = plan.experiment.slurm;
    let least = (runs.len() as u64).div_ceil(max_tasks.unwrap_or(DEFAULT_MAX_TASKS));
    let size = chunk.unwrap_or(DEFAULT_CHUNK).max(least) as usize;
    plan.schedule(&mut runs);
    let mut tasks: Vec<Vec<String>> = Vec::new();
    for batch in runs.chunk_by(Run::shares_instance) {
        match tasks.last_mut().filter(|task| task.len() < size) {
            Some(task) => task.extend(batch.iter().map(Run::name)),
            None => tasks.push(batch.iter().map(Run::name).collect()),
        }
    }
    tasks
}

/// Submits `tasks` from a locked folder. Returns the ids of the array and of the job that merges.
pub fn submit(folder: &Folder, tasks: Vec<Vec<String>>) -> Result<[String; 2], Failure> {
    let experiment = &folder.manifest.experiment;
    let number = next_number(&folder.path)?;
    let home = format!("{FOLDER}/{number:06}");
    let absolute = folder.path.canonicalize().map_err(|error| Failure::io(&folder.path, error))?;
    let program = std::env::current_exe().map_err(|error| Failure::Io(format!("cannot find this program: {error}")))?;
    let job_name = job_name(&absolute, number);
    let array = match experiment.slurm.max_parallel {
        Some(most) => format!("--array=0-{}%{most}", tasks.len() - 1),
        None => format!("--array=0-{}", tasks.len() - 1),
    };
    write_json(&folder.path.join(&home).join("tasks.json"), &Tasks { build: BUILD.into(), tasks })?;
    write_json(&folder.path.join(PENDING), &Pending { job_name: job_name.clone() })?;

    let sbatch = |step: &str, arguments: &str, options: Vec<String>| {
        let script = absolute.join(&home).join(format!("{step}.sh"));
        write_whole(&script, |file| {
            file.write_all(b"#!/bin/sh\nexec ")?;
            file.write_all(&quoted(&program))?;
            writeln!(file, " slurm-{step} {arguments}")
        })?;
        let mut chdir = OsString::from("--chdir=");
        chdir.push(&absolute);
        let mut command = Command::new("sbatch");
        command.args(options).args(["--parsable", &format!("--job-name={job_name}")]).arg(chdir);
        command.arg(log_option(&absolute.join(&home), step)).arg("--open-mode=append").arg(script);
        let printed = output(&mut command)?;
        let id = printed.lines().last().and_then(|line| line.split(';').next()).filter(|id| id.parse::<u64>().is_ok());
        id.map(str::to_owned).ok_or_else(|| Failure::Io(format!("sbatch printed {printed:?} instead of a job id")))
    };
    let options = [task_options(experiment), shared_options(&experiment.slurm), vec![array]].concat();
    let first = sbatch("task", &format!("{number} \"$SLURM_ARRAY_TASK_ID\""), options)
        .inspect_err(|_| drop(fs::remove_file(folder.path.join(PENDING))))?;
    let mut options = vec!["--time=30".to_owned(), "--mem=2G".to_owned()];
    options.extend(shared_options(&experiment.slurm));
    options.push(format!("--dependency=afterany:{first}"));
    let second = sbatch("merge", "", options).map_err(|failure| {
        Failure::Io(format!("{failure}\n  = job {first} was submitted; run this command again once it has ended"))
    })?;
    Ok([first, second])
}

/// A name of our own making, so that nothing of the user's reaches Slurm's patterns and lists.
fn job_name(folder: &Path, number: u64) -> String {
    let place = format!("{} {}", crate::system::host(), folder.display());
    format!("cotree-{:08x}-{number}", crate::experiment::digest([("folder", place.as_str())]) >> 32)
}

fn shared_options(slurm: &Slurm) -> Vec<String> {
    let partition = slurm.partition.iter().map(|name| format!("--partition={name}"));
    let account = slurm.account.iter().map(|name| format!("--account={name}"));
    partition.chain(account).chain(slurm.options.iter().cloned()).collect()
}

fn task_options(Experiment { slurm, limits, .. }: &Experiment) -> Vec<String> {
    let memory = slurm.memory.or(limits.memory.map(|bytes| bytes + SPARE_MEMORY));
    let options = [
        slurm.time.map(|seconds| format!("--time={}", (seconds / 60.0).ceil())),
        memory.map(|bytes| format!("--mem={}M", bytes.div_ceil(1 << 20))),
        slurm.cpus.map(|cpus| format!("--cpus-per-task={cpus}")),
    ];
    options.into_iter().flatten().collect()
}

/// Slurm reads the path of a log as a pattern, in which `%` starts a field. After a backslash anywhere it
/// has no fields, so the tasks then share a log.
fn log_option(home: &Path, step: &str) -> OsString {
    let home = home.as_os_str().as_bytes();
    let (special, field) = if home.contains(&b'\\') { (b'\\', "") } else { (b'%', "-%a") };
    let name = format!("/{step}{}.log", if step == "task" { field } else { "" });
    OsString::from_vec([b"--output=", &*replaced(home, special, &[special; 2]), name.as_bytes()].concat())
}

fn replaced(bytes: &[u8], special: u8, by: &[u8]) -> Vec<u8> {
    bytes.split(|&byte| byte == special).collect::<Vec<_>>().join(by)
}

/// `path` as one word of a shell script.
fn quoted(path: &Path) -> Vec<u8> {
    [b"'", &*replaced(path.as_os_str().as_bytes(), b'\'', br"'\''"), b"'"].concat()
}

fn output(command: &mut Command) -> Result<String, Failure> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| {
        Failure::Io(format!(
            "cannot run {program}: {error}\n  = Slurm's commands are needed, as on a cluster's login node"
        ))
    })?;
    let text = |bytes| String::from_utf8_lossy(bytes).trim().to_owned();
    match output.status.success() {
        true => Ok(text(&output.stdout)),
        false => Err(Failure::Io(format!("{program} failed: {}", text(&output.stderr)))),
    }
}

fn write_json(path: &Path, content: &impl Serialize) -> Result<(), Failure> {
    write_whole(path, |file| Ok(serde_json::to_writer(file, content)?))
}

fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T, Failure> {
    let bytes = fs::read(path).map_err(|error| Failure::io(path, error))?;
    serde_json::from_slice(&bytes).map_err(|error| Failure::io(path, error))
}

/// The ids of the folder's jobs that are queued or running.
pub fn live_jobs(folder: &Path) -> Result<Vec<String>, Failure> {
    let path = folder.join(PENDING);
    let Pending { job_name } = match read_json(&path) {
        Err(_) if !path.exists() => return Ok(Vec::new()),
        pending => pending?,
    };
    let listed = output(Command::new("squeue").args(["--noheader", "--all", "--format=%F", "--name", &job_name]));
    let listed = listed.map_err(|failure| {
        Failure::Io(format!("{failure}\n  = if no job writes to this folder any more, delete {}", path.display()))
    })?;
    let mut jobs: Vec<String> = listed.split_whitespace().map(str::to_owned).collect();
    jobs.sort();
    jobs.dedup();
    Ok(jobs)
}

/// Carries out one task of a submission. If Slurm starts it again, it goes on where it stopped.
pub fn task(folder: &Folder, number: u64, index: usize) -> Result<(), Failure> {
    let home = folder.path.join(format!("{FOLDER}/{number:06}"));
    let Tasks { build, tasks } = read_json(&home.join("tasks.json"))?;
    if build != BUILD {
        return Err(Failure::Input(format!("cotree was rebuilt after build {build} submitted this job; submit again")));
    }
    let ids = tasks.get(index).ok_or_else(|| Failure::Input(format!("the submission has no task {index}")))?;
    write_json(&home.join(format!("task-{index}.machine")), &Machine::this(1))?;

    let mut journal = Journal::open(&folder.path, &format!("{number:06}-{index:04}"))?;
    let mut wanted: HashSet<&str> = ids.iter().map(String::as_str).collect();
    journal::read(journal.path(), |record| _ = wanted.remove(record.run_id.as_str()))?;
    let ledger = if folder.manifest.experiment.skip_larger {
        folder.ledger()?
    } else {
        Ledger::blank(&folder.manifest.experiment)
    };
    let runs = ledger.plan.runs.iter().filter(|run| wanted.contains(run.name().as_str())).copied().collect();
    Local::new(&folder.path, &ledger, 1).run(runs, |_, record| journal.append(&record))?;
    journal.sync()
}

/// Joins the files that the tasks of each submission wrote, once no task is left. The folder must be locked.
pub fn merge(folder: &mut Folder) -> Result<(), Failure> {
    if !folder.path.join(FOLDER).exists() {
        return Ok(());
    }
    let files = journal::files(&folder.path)?;
    let is_part = |file: &PathBuf| file.file_name().is_some_and(|name| name.as_bytes().contains(&b'-'));
    for group in
        files.chunk_by(|a, b| journal::number(a) == journal::number(b)).filter(|group| group.iter().any(is_part))
    {
        let number = journal::number(&group[0]).unwrap_or(0);
        let home = fs::read_dir(folder.path.join(format!("{FOLDER}/{number:06}"))).into_iter().flatten().flatten();
        let mut machines: Vec<PathBuf> = home.map(|entry| entry.path()).collect();
        machines.retain(|path| path.extension().is_some_and(|end| end == "machine"));
        machines.sort();
        for path in machines {
            folder.manifest.add_machine(read_json(&path)?);
        }
        folder.manifest.write(&folder.path)?;
        // If the joined file is there, an earlier merge died while it was removing the parts.
        if group.iter().all(is_part) {
            write_whole(&group[0].with_file_name(format!("{number:06}.jsonl")), |joined| {
                group.iter().try_for_each(|part| journal::whole_lines(part, |_, line| joined.write_all(line)).map(drop))
            })?;
        }
        for part in group.iter().filter(|file| is_part(file)) {
            fs::remove_file(part).map_err(|error| Failure::io(part, error))?;
        }
    }
    Ok(())
}

/// Notes that no job will write to the folder any more.
pub fn close(folder: &Path) -> Result<(), Failure> {
    let path = folder.join(PENDING);
    if path.exists() { fs::remove_file(&path).map_err(|error| Failure::io(&path, error)) } else { Ok(()) }
}
