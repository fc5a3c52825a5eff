//! From experiments to filled folders.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Once;
use std::time::Instant;

use clap::ValueEnum;
use cotree_reports::Status;

use super::cluster::{self, Activity, Submitted};
use super::conclude::{Conclusion, report};
use crate::experiment::units::show_seconds;
use crate::experiment::{Scale, Source};
use crate::failure::{Failure, gravest};
use crate::plan::{Plan, Run};
use crate::registry::Registry;
use crate::runs::{Local, slurm};
use crate::store::{self, Build, Folder, Ledger, Machine, Manifest, Record};
use crate::system::{self, tell};

/// Where runs take place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Executor {
    Local,
    Slurm,
}

/// What becomes of stale records.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Stale {
    /// Run them again
    Redo,
    /// Keep them; reports tell the builds apart
    Keep,
}

/// How experiments are to be run.
pub struct Runner<'a> {
    pub registry: &'a Registry,
    pub scale: Scale,
    pub jobs: usize,
    pub executor: Executor,
    /// Whether to stay until a cluster has finished.
    pub wait: bool,
    pub stale: Option<Stale>,
    /// Whether what failed is due again.
    pub retry: bool,
    /// Whether runs are kept on one processor, whatever the experiment says.
    pub pin: bool,
}

/// What the user is to be shown as it happens.
pub enum Event<'a> {
    Submitted(&'a str, &'a Submitted),
    Concluded(&'a Conclusion),
    /// The page that links several reports was written in this folder.
    Indexed(&'a Path),
}

impl Runner<'_> {
    /// Reads every experiment and finds its folder, so that a mistake in any stops all before the first run.
    ///
    /// `out` is the folder of a lone experiment, or the parent of `several`.
    pub fn resolve(&self, sources: Vec<Source>, out: Option<&Path>, several: bool) -> Result<Vec<Folder>, Failure> {
        let mut folders: Vec<Folder> = Vec::new();
        for source in sources {
            let (mut experiment, notices) = source.resolve(self.registry, self.scale)?;
            experiment.pin |= self.pin;
            if experiment.pin && self.executor == Executor::Local {
                Local::processors(self.jobs)?;
            }
            let (name, scale) = (&experiment.name, self.scale.name());
            notices.iter().for_each(|notice| tell(format_args!("notice: {name}: {notice}")));
            if Plan::new(&experiment).runs.is_empty() {
                if notices.is_empty() && !several {
                    return Err(Failure::Input(format!("{}: no run is left at {scale} scale", source.file)));
                }
                tell(format_args!("notice: {name} is skipped, for it has no runs at {scale} scale"));
                continue;
            }
            let path = out.filter(|_| !several).map_or_else(|| parent(out).join(name), Path::to_owned);
            if let Some(other) = folders.iter().find(|other| other.path == path) {
                let files = format!("{} and {}", other.manifest.source.file, source.file);
                return Err(Failure::Input(format!("{files} are both named \"{name}\", and would share a folder")));
            }
            Folder::existing(&path)?;
            folders.push(Folder { path, manifest: Manifest::new(experiment, source) });
        }
        Ok(folders)
    }

    /// The runs that are to be carried out.
    pub fn due(&self, ledger: &Ledger) -> Vec<Run> {
        let again = |run: &Run, record: &Record| {
            (self.stale == Some(Stale::Redo) && ledger.is_stale(run, record))
                || (self.retry
                    && (record.limits.is_some() || !matches!(record.status, Status::Ok | Status::Unsupported)))
        };
        let is_due = |run: &Run, record: Option<&Record>| record.is_none_or(|record| again(run, record));
        // Runs on two readings of one file must not stand side by side.
        let busy: BTreeSet<usize> =
            ledger.runs().filter(|&(run, record)| is_due(run, record)).map(|(run, _)| run.point).collect();
        let is_displaced = |run: &Run| ledger.misread.has(run.id) && busy.contains(&run.point);
        ledger.runs().filter(|&(run, record)| is_due(run, record) || is_displaced(run)).map(|(run, _)| *run).collect()
    }

    /// The number of tasks that a cluster would be asked for.
    pub fn tasks(&self, ledger: &Ledger) -> usize {
        slurm::chunks(&ledger.plan, self.due(ledger), ledger.plan.experiment.slurm.most_tasks()).len()
    }

    /// Fills the folders and writes their reports. A failure in one does not stop the others; the gravest is returned.
    pub fn run(
        &self,
        folders: Vec<Folder>,
        (out, several): (Option<&Path>, bool),
        show: impl Fn(Event) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        system::prepare_for_long_work();
        if several {
            store::claim_index(parent(out))?;
        }
        let (mut entries, mut failures, mut awaited) = (Vec::new(), Vec::new(), Vec::new());
        let mut settle = |outcome: Result<Conclusion, Failure>| match outcome {
            Ok(Conclusion { entry, verdict, .. }) => {
                entries.push(entry);
                failures.extend(verdict.err());
            }
            Err(failure) => failures.push(failure),
        };
        let shown = |conclusion: Conclusion| show(Event::Concluded(&conclusion)).map(|()| conclusion);
        for mut folder in folders {
            let filled = Folder::lock(&folder.path).and_then(|lock| Ok((lock, self.fill(&mut folder)?)));
            match filled {
                Ok((_lock, None)) => settle(report(&folder).and_then(shown)),
                Ok((_lock, Some(submitted))) => {
                    match show(Event::Submitted(&folder.manifest.experiment.name, &submitted)) {
                        Ok(()) if self.wait => awaited.push(folder.path),
                        // The page that the cluster will replace says what is missing.
                        told => {
                            settle(told.and_then(|()| report(&folder)).map(|it| Conclusion { verdict: Ok(()), ..it }))
                        }
                    }
                }
                Err(failure) => settle(Err(failure)),
            }
        }
        awaited.iter().for_each(|path| settle(cluster::wait(path).and_then(shown)));
        if several && !entries.is_empty() {
            Conclusion::write_index(parent(out), &entries)?;
            show(Event::Indexed(parent(out)))?;
        }
        gravest(failures)
    }

    /// Runs or submits what is due in a locked folder.
    fn fill(&self, folder: &mut Folder) -> Result<Option<Submitted>, Failure> {
        if let Some(earlier) = Folder::existing(&folder.path)? {
            inherit(folder, earlier)?;
        }
        let ledger = folder.ledger()?;
        let (name, planned) = (ledger.plan.experiment.name.clone(), ledger.plan.runs.len());
        let due = self.due(&ledger);
        let again = due.iter().filter(|run| ledger.misread.has(run.id)).count();
        if self.stale.is_none() {
            ledger.misread.notices(&ledger.plan).iter().for_each(|notice| tell(format_args!("warning: {notice}")));
        } else if again > 0 {
            tell(format_args!("notice: {again} stale runs are made again, because their files now read differently"));
        }
        if ledger.stale() > 0 && self.stale.is_none() {
            return Err(Failure::Input(format!(
                "{}: {} records are stale: {}\n  \
                 = add --stale redo to run them again, or --stale keep to keep them",
                folder.path.display(),
                ledger.stale(),
                ledger.cause_of_staleness()
            )));
        }
        drop(ledger);
        if !due.is_empty() {
            folder.manifest.add_this_build();
            if self.executor == Executor::Local {
                folder.manifest.add_machine(Machine::this(self.jobs));
            }
        }
        folder.manifest.write(&folder.path)?;
        folder.gather_inputs()?;
        folder.gather_programs()?;
        tell(format_args!("{name}: {planned} runs, {} recorded already, {} to run", planned - due.len(), due.len()));
        if due.is_empty() {
            return Ok(None);
        }
        if Build::this().profile != "release" {
            tell("warning: this is a debug build, so its timings mean little");
        }
        let experiment = &folder.manifest.experiment;
        let ledger = if experiment.skip_larger { folder.ledger()? } else { Ledger::blank(experiment) };
        if self.executor == Executor::Slurm {
            return cluster::submit(folder, &ledger.plan, &due).map(Some);
        }
        static SAID: Once = Once::new();
        if !system::counts_events() {
            SAID.call_once(|| {
                tell("notice: this kernel counts no instructions or cache misses, so those columns stay empty")
            });
        }
        let (mut journal, start) = (folder.new_journal()?, Instant::now());
        let local = Local::new(&folder.path, self.registry.problem(&experiment.problem)?, &ledger, self.jobs);
        local.run(due, |_, record| journal.append(&record))?;
        journal.sync()?;
        tell(format_args!("{name}: ran in {}", show_seconds(start.elapsed().as_secs_f64())));
        Ok(None)
    }
}

fn parent(out: Option<&Path>) -> &Path {
    out.unwrap_or(Path::new("results"))
}

/// Takes over from the `earlier` state of a locked folder.
fn inherit(folder: &mut Folder, mut earlier: Folder) -> Result<(), Failure> {
    let (path, activity) = (folder.path.display(), Activity::of(&folder.path)?);
    if activity.is_busy() {
        let hint = match activity.jobs.as_slice() {
            [] => "squeue does not show them, but a task is at work; wait for its end".to_owned(),
            jobs => format!("wait, or `scancel {}`", jobs.join(" ")),
        };
        return Err(Failure::Input(format!("{path} is busy: Slurm has jobs for it\n  = {hint}")));
    }
    let (old, new) = (&earlier.manifest.experiment, &folder.manifest.experiment);
    if old.problem != new.problem {
        let held = format!("the experiment \"{}\" on {}", old.name, old.problem);
        return Err(Failure::Input(format!("{path} holds {held}\n  = choose another folder with --out")));
    }
    if old.name != new.name {
        tell(format_args!(
            "notice: {path} held \"{}\"; its records stay, and running it again brings them back",
            old.name
        ));
    }
    earlier.tidy()?;
    (folder.manifest.builds, folder.manifest.machines) = (earlier.manifest.builds, earlier.manifest.machines);
    Ok(())
}
