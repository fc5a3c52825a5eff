//! A folder's time on a cluster: the submission, its tasks, the wait, and the end.
//!
//! Tasks know their runs by id. The manifest does not change under them, because `run` refuses a folder that has jobs.

use std::path::Path;
use std::time::{Duration, Instant};

use super::conclude::{Conclusion, report};
use crate::failure::Failure;
use crate::plan::{Plan, Run};
use crate::registry::Registry;
use crate::runs::Local;
use crate::runs::slurm::{self, Queue, Refusal};
use crate::store::cluster::{Batch, Pending};
use crate::store::{Folder, Ledger};
use crate::system::tell;

/// A queue that shows no job while tasks are unfinished is believed when it has done so this often in a row.
const SILENCES: u32 = 4;

/// The same for one that has hidden a task at work, and so may hide those that wait: about four minutes.
const DOUBTED_SILENCES: u32 = 40;

/// The wait ends once Slurm has failed to answer for this long, and no task is alive.
const OUTAGE: Duration = Duration::from_secs(6 * 3600);

/// What Slurm took.
pub struct Submitted {
    pub runs: usize,
    pub tasks: usize,
    pub array: Option<String>,
    /// The job that reports. Without one the last task does.
    pub merge: Option<String>,
}

/// What still writes to a folder.
#[derive(Default)]
pub struct Activity {
    /// The ids of the jobs that Slurm shows.
    pub jobs: Vec<String>,
    /// Whether a task is at work, whatever Slurm shows.
    pub alive: bool,
}

impl Activity {
    pub fn of(folder: &Path) -> Result<Self, Failure> {
        let jobs = Pending::read(folder)?.map_or(Ok(Vec::new()), |pending| queue(pending).jobs_patiently());
        let jobs = jobs.map_err(|failure| {
            let pending = Pending::path(folder);
            Failure::Io(format!(
                "{failure}\n  = if no job writes to this folder any more, delete {}",
                pending.display()
            ))
        })?;
        Ok(Self { jobs, alive: Batch::all(folder).any(Batch::is_alive) })
    }

    pub fn is_busy(&self) -> bool {
        self.alive || !self.jobs.is_empty()
    }
}

fn queue(pending: Pending) -> Queue {
    Queue { job_name: pending.job_name, clusters: pending.clusters }
}

/// Submits `runs` from a locked folder, in fewer tasks if Slurm refuses so many.
pub(super) fn submit(folder: &Folder, plan: &Plan, runs: &[Run]) -> Result<Submitted, Failure> {
    let experiment = plan.experiment;
    let absolute = folder.path.canonicalize().map_err(|error| Failure::io(&folder.path, error))?;
    let batch = Batch { folder: &absolute, number: folder.next_number()? };
    let mut queue = Queue::new(batch, &experiment.slurm);
    let note = |Queue { job_name, clusters }: &Queue, unattended| {
        let (job_name, clusters) = (job_name.clone(), clusters.clone());
        Pending { job_name, number: Some(batch.number), clusters, unattended }.write(&absolute)
    };
    note(&queue, false)?;
    let (mut most, mut refused) = (experiment.slurm.most_tasks(), None);
    let (tasks, array) = loop {
        let tasks = slurm::chunks(plan, runs.to_vec(), most);
        let count = tasks.len();
        batch.freeze(tasks)?;
        match queue.submit_tasks(batch, experiment, count) {
            Ok(array) => break (count, array),
            Err(Refusal::TooMany(_)) if count > 1 => (most, refused) = (count as u64 / 2, refused.or(Some(count))),
            Err(Refusal::NoAnswer(failure)) => {
                note(&queue, true)?;
                let hint = "Slurm may have taken the job all the same; the same command finds it, or submits anew";
                return Err(Failure::Io(format!("{failure}\n  = {hint}")));
            }
            Err(refusal) => return Pending::remove(&absolute).and(Err(refusal.into())),
        }
    };
    if let Some(refused) = refused {
        tell(format_args!("notice: Slurm refused {refused} tasks and took {tasks}, each of which needs more time"));
    }
    note(&queue, false)?;
    let merge = array.as_ref().and_then(|array| {
        queue.submit_merge(batch, &experiment.slurm, array).unwrap_or_else(|refusal| {
            tell(format_args!("notice: the last task will report, since {}", Failure::from(refusal)));
            None
        })
    });
    note(&queue, merge.is_none())?;
    Ok(Submitted { runs: runs.len(), tasks, array, merge })
}

/// Carries out one task in the current folder. If Slurm starts it again, it goes on where it stopped.
///
/// `programs` is the seal of the outside programs that `run` was asked to start. No others are started.
pub fn task(
    registry: &Registry,
    number: u64,
    index: usize,
    programs: Option<&str>,
) -> Result<Option<Conclusion>, Failure> {
    let folder = Folder::open(Path::new("."))?;
    let (batch, experiment) = (Batch { folder: &folder.path, number }, &folder.manifest.experiment);
    if programs != experiment.seal().as_deref() {
        return Err(Failure::Input("the folder's commands are not those that were submitted; submit again".to_owned()));
    }
    let Some(mut claim) = batch.claim(index)? else { return Ok(None) };
    let ledger = if experiment.skip_larger { folder.ledger()? } else { Ledger::blank(experiment) };
    let runs = ledger.plan.runs.iter().filter(|run| claim.run_ids.contains(&run.name())).copied().collect();
    let local = Local::new(&folder.path, registry.problem(&experiment.problem)?, &ledger, 1);
    local.run(runs, |_, record| claim.journal.append(&record))?;
    claim.finish()?;
    let is_last = Pending::read(&folder.path)?.is_some_and(|pending| pending.unattended) && batch.is_done();
    is_last.then(|| finish(&folder.path, Some(number))).transpose()
}

/// Stays until the folder's jobs have ended, and concludes.
pub(super) fn wait(path: &Path) -> Result<Conclusion, Failure> {
    let (mut pause, mut silences, mut failing_since) = (Duration::from_millis(500), 0, None);
    let mut patience = SILENCES;
    let number = Pending::read(path)?.and_then(|pending| pending.number);
    while let Some(pending) = Pending::read(path)?.filter(|pending| pending.number == number) {
        let batch = Batch { folder: path, number: number.unwrap_or(0) };
        match queue(pending).jobs() {
            Ok(jobs) if !jobs.is_empty() => (silences, failing_since) = (0, None),
            _ if batch.is_done() => break,
            Ok(_) if batch.is_alive() => (silences, patience) = (0, DOUBTED_SILENCES),
            Err(_) if batch.is_alive() => failing_since = None,
            Ok(_) if silences + 1 == patience => break,
            Ok(_) => silences += 1,
            Err(failure) => {
                let since = failing_since.get_or_insert_with(|| {
                    tell(format_args!("warning: {failure}\n  = the wait goes on"));
                    Instant::now()
                });
                if since.elapsed() > OUTAGE {
                    return Err(failure);
                }
            }
        }
        std::thread::sleep(pause);
        pause = pause.mul_f64(1.1).min(Duration::from_secs(30));
    }
    finish(path, number)
}

/// Joins the tasks' files, writes the report, and frees the folder of submission `number`.
pub fn finish(path: &Path, number: Option<u64>) -> Result<Conclusion, Failure> {
    let _lock = Folder::lock_when_free(path)?;
    let mut folder = Folder::open(path)?;
    folder.merge()?;
    let conclusion = report(&folder);
    if Pending::read(path)?.is_some_and(|pending| pending.number == number) {
        Pending::remove(path)?;
    }
    conclusion
}
