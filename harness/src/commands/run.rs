//! `cotree run`.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use cotree_reports::{Entry, Status};

use super::output::print;
use crate::experiment::units::show_seconds;
use crate::experiment::{Scale, Source};
use crate::failure::Failure;
use crate::plan;
use crate::runs::{Local, slurm};
use crate::store::journal::{self, Journal};
use crate::store::{BUILD, Build, Folder, Ledger, Lock, Machine, Manifest, Record};
use crate::system::{self, tell};

/// Marks a folder whose `index.html` is ours.
const INDEX_MARK: &str = ".cotree-index";

/// Run experiments, or what is missing of them, and write their reports
#[derive(Debug, Args)]
pub struct Run {
    /// TOML files, or names of bundled experiments; `cotree list` names those
    #[arg(value_name = "EXPERIMENT", required_unless_present = "all")]
    experiments: Vec<PathBuf>,
    /// Run every bundled experiment
    #[arg(long)]
    all: bool,
    /// The result folder; for several experiments, the folder that holds theirs [default: results/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Which of the experiment's sizes to run
    #[arg(long, value_enum, default_value_t = Scale::Quick)]
    scale: Scale,
    /// How many runs go on at once on this machine; more than one disturbs the timings
    #[arg(long, short, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: u16,
    /// Where the runs take place
    #[arg(long, value_enum, default_value_t = Executor::Local)]
    executor: Executor,
    /// Wait until the cluster has finished
    #[arg(long)]
    wait: bool,
    /// What to do with records that another build of cotree made
    #[arg(long, value_enum)]
    stale: Option<Stale>,
    /// Run again what went wrong, crashed or hit a limit
    #[arg(long)]
    retry: bool,
    /// Check the experiments and show their plans, but run and write nothing
    #[arg(long)]
    dry_run: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Executor {
    Local,
    Slurm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Stale {
    /// Run them again
    Redo,
    /// Keep them; reports tell the builds apart
    Keep,
}

/// A report that was written, and how its runs went.
pub struct Concluded {
    pub entry: Entry,
    pub verdict: Result<(), Failure>,
}

impl Run {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let several = self.all || self.experiments.len() > 1;
        let parent = self.out.clone().unwrap_or("results".into());
        let folders = self.resolve(&parent, several)?;
        if self.dry_run {
            return folders.into_iter().try_for_each(|folder| self.preview(folder));
        }
        system::prepare_for_long_work();
        if several {
            claim_index(&parent)?;
        }
        let (mut entries, mut failures, mut paths) = (Vec::new(), Vec::new(), Vec::new());
        let mut settle = |outcome: Result<Concluded, Failure>| match outcome {
            Ok(Concluded { entry, verdict }) => {
                entries.push(entry);
                failures.extend(verdict.err());
            }
            Err(failure) => failures.push(failure),
        };
        for mut folder in folders {
            match self.start(&mut folder) {
                Ok((_lock, Executor::Local)) => settle(conclude(&folder)),
                Ok(_) if self.wait => paths.push(folder.path),
                // The page that the cluster will replace says what is missing.
                Ok((_lock, Executor::Slurm)) => settle(
                    folder
                        .ledger()
                        .and_then(|ledger| publish(&folder, &ledger))
                        .map(|(entry, _)| Concluded { entry, verdict: Ok(()) }),
                ),
                Err(failure) => settle(Err(failure)),
            }
        }
        paths.iter().for_each(|path| settle(await_cluster(path)));
        if several && !entries.is_empty() {
            cotree_reports::write_index(&parent, &entries).map_err(|error| Failure::Io(error.to_string()))?;
            if cfg!(feature = "reports") {
                print(format_args!("All reports: {}", parent.join("index.html").display()))?;
            }
        }
        failures.sort_by_key(|failure| std::cmp::Reverse(failure.exit_status()));
        let gravest = failures.pop();
        failures.iter().for_each(|failure| tell(format_args!("error: {failure}")));
        gravest.map_or(Ok(()), Err)
    }

    /// Reads every experiment and finds its folder, so that a mistake in any stops all before the first run.
    fn resolve(&self, parent: &Path, several: bool) -> Result<Vec<Folder>, Failure> {
        let named: Vec<Source> = self.experiments.iter().map(|path| Source::find(path)).collect::<Result<_, _>>()?;
        let mut folders: Vec<Folder> = Vec::new();
        for source in named.into_iter().chain(Source::bundled().filter(|_| self.all)) {
            let (experiment, notices) = source.resolve(self.scale)?;
            let (name, scale) = (&experiment.name, self.scale.name());
            notices.iter().for_each(|notice| tell(format_args!("notice: {name}: {notice}")));
            if plan::Plan::new(&experiment).runs.is_empty() {
                if notices.is_empty() && !several {
                    return Err(Failure::Input(format!("{}: no run is left at {scale} scale", source.file)));
                }
                tell(format_args!("notice: {name} is skipped, for it has no runs at {scale} scale"));
                continue;
            }
            let path = if several || self.out.is_none() { parent.join(name) } else { parent.to_owned() };
            if let Some(other) = folders.iter().find(|other| other.path == path) {
                let files = format!("{} and {}", other.manifest.source.file, source.file);
                return Err(Failure::Input(format!("{files} are both named \"{name}\", and would share a folder")));
            }
            Folder::existing(&path)?;
            folders.push(Folder { path, manifest: Manifest::new(experiment, source) });
        }
        Ok(folders)
    }

    /// Whether a run with this record is to be carried out.
    fn wants(&self, record: Option<&Record>) -> bool {
        record.is_none_or(|record| {
            (self.stale == Some(Stale::Redo) && record.build != BUILD)
                || (self.retry && !matches!(record.status, Status::Ok | Status::Unsupported))
        })
    }

    fn due(&self, ledger: &Ledger) -> Vec<plan::Run> {
        ledger.runs().filter(|(_, record)| self.wants(*record)).map(|(run, _)| *run).collect()
    }

    fn preview(&self, folder: Folder) -> Result<(), Failure> {
        const SHOWN: usize = 20;
        let (experiment, ledger) = (&folder.manifest.experiment, folder.ledger()?);
        let (runs, due) = (&ledger.plan.runs, self.due(&ledger));
        let list = |what: &str, names: Vec<String>| {
            let rest = (names.len() > SHOWN).then(|| format!("and {} more", names.len() - SHOWN));
            let lines: String = names.iter().take(SHOWN).chain(&rest).map(|name| format!("\n    {name}")).collect();
            format!("  {what}: {}{lines}", names.len())
        };
        let mut lines = vec![
            format!(
                "{}: {} runs of {} at {} scale",
                experiment.name,
                runs.len(),
                experiment.problem,
                self.scale.name()
            ),
            list("points", experiment.instances.iter().map(|point| point.name.clone()).collect()),
            list("variants", experiment.variants.iter().map(|variant| variant.name()).collect()),
            format!("  instances: {}", runs.chunk_by(plan::Run::shares_instance).count()),
            format!("  repetitions: {}", experiment.repetitions),
            format!("  folder: {}", folder.path.display()),
            format!(
                "  to run: {} ({} recorded, {} of them stale)",
                due.len(),
                runs.len() - ledger.missing(),
                ledger.stale()
            ),
        ];
        if self.executor == Executor::Slurm {
            lines.push(format!("  Slurm tasks: {}", slurm::chunks(&ledger.plan, due).len()));
        }
        print(lines.join("\n"))
    }

    /// Takes the folder, and runs or submits what is due. Tells who is to write the report.
    fn start(&self, folder: &mut Folder) -> Result<(Lock, Executor), Failure> {
        let lock = Lock::take(&folder.path)?;
        if let Some(earlier) = Folder::existing(&folder.path)? {
            inherit(folder, earlier)?;
        }
        let ledger = folder.ledger()?;
        let (name, planned) = (ledger.plan.experiment.name.clone(), ledger.plan.runs.len());
        if ledger.stale() > 0 && self.stale.is_none() {
            return Err(Failure::Input(format!(
                "{}: {} records are stale: another build of cotree made them\n  \
                 = add --stale redo to run them again, or --stale keep to keep them",
                folder.path.display(),
                ledger.stale()
            )));
        }
        let due = self.due(&ledger);
        drop(ledger);
        if !due.is_empty() {
            folder.manifest.add_this_build();
            if self.executor == Executor::Local {
                folder.manifest.add_machine(Machine::this(self.jobs.into()));
            }
        }
        folder.manifest.write(&folder.path)?;
        folder.gather_inputs()?;
        tell(format_args!("{name}: {planned} runs, {} recorded already, {} to run", planned - due.len(), due.len()));
        if due.is_empty() {
            return Ok((lock, Executor::Local));
        }
        if Build::this().profile != "release" {
            tell("warning: this is a debug build, so its timings mean little");
        }
        let experiment = &folder.manifest.experiment;
        let ledger = if experiment.skip_larger { folder.ledger()? } else { Ledger::blank(experiment) };
        if self.executor == Executor::Slurm {
            let (runs, tasks) = (due.len(), slurm::chunks(&ledger.plan, due));
            let count = tasks.len();
            let [array, merge] = slurm::submit(folder, tasks)?;
            print(format_args!(
                "{name}: submitted {runs} runs as the {count} tasks of job {array}; job {merge} reports"
            ))?;
            return Ok((lock, Executor::Slurm));
        }
        let mut journal = Journal::open(&folder.path, &format!("{:06}", slurm::next_number(&folder.path)?))?;
        let start = Instant::now();
        Local::new(&folder.path, &ledger, self.jobs.into()).run(due, |_, record| journal.append(&record))?;
        journal.sync()?;
        tell(format_args!("{name}: ran in {}", show_seconds(start.elapsed().as_secs_f64())));
        Ok((lock, Executor::Local))
    }
}

/// Takes over from the `earlier` state of a locked folder, and tidies what a dead writer left.
fn inherit(folder: &mut Folder, mut earlier: Folder) -> Result<(), Failure> {
    let (path, jobs) = (folder.path.display(), slurm::live_jobs(&folder.path)?);
    if !jobs.is_empty() {
        let jobs = jobs.join(" ");
        return Err(Failure::Input(format!("{path} is busy: Slurm has jobs for it\n  = wait, or `scancel {jobs}`")));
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
    slurm::merge(&mut earlier)?;
    slurm::close(&folder.path)?;
    for file in journal::files(&folder.path)? {
        if journal::mend(&file).map_err(|error| Failure::io(&file, error))? {
            tell(format_args!("notice: {}: dropped a torn last record", file.display()));
        }
    }
    (folder.manifest.builds, folder.manifest.machines) = (earlier.manifest.builds, earlier.manifest.machines);
    Ok(())
}

fn claim_index(parent: &Path) -> Result<(), Failure> {
    let (index, mark) = (parent.join("index.html"), parent.join(INDEX_MARK));
    if index.symlink_metadata().is_ok() && !mark.exists() {
        let cause = format!("{} is not a list of experiments that cotree wrote", index.display());
        return Err(Failure::Input(format!("{cause}\n  = it is left alone; choose another folder with --out")));
    }
    fs::create_dir_all(parent).and_then(|()| fs::write(&mark, "")).map_err(|error| Failure::io(parent, error))
}

fn await_cluster(path: &Path) -> Result<Concluded, Failure> {
    let mut pause = Duration::from_millis(500);
    while !slurm::live_jobs(path)?.is_empty() {
        std::thread::sleep(pause);
        pause = pause.mul_f64(1.1).min(Duration::from_secs(30));
    }
    let _lock = Lock::take_when_free(path)?;
    let mut folder = Folder::open(path)?;
    slurm::merge(&mut folder)?;
    slurm::close(path)?;
    conclude(&folder)
}

/// Writes the tables, the figures and the page. Also returns the summary for the terminal.
fn publish(folder: &Folder, ledger: &Ledger) -> Result<(Entry, String), Failure> {
    let (report, records) = folder.tabulate(ledger);
    let entry = cotree_reports::write_folder(&folder.path, &report, &records);
    Ok((entry.map_err(|error| Failure::Io(error.to_string()))?, cotree_reports::summary_text(&records)))
}

/// Writes the report of a locked folder, prints its summary, and judges its runs.
pub fn conclude(folder: &Folder) -> Result<Concluded, Failure> {
    let ledger = folder.ledger()?;
    let (entry, summary) = publish(folder, &ledger)?;
    let experiment = ledger.plan.experiment;
    let page = folder.path.join(if cfg!(feature = "reports") { "index.html" } else { "runs.csv" });
    print(format_args!("\n{}\n\n{summary}\n\nReport: {}\n", experiment.title, page.display()))?;
    let harmless = |record: &Record| !record.bad_input && !matches!(record.status, Status::Wrong | Status::Crashed);
    ledger.troubles(harmless).iter().for_each(tell);
    entry.warnings().iter().for_each(|warning| tell(format_args!("warning: {warning}")));
    let complete = || match ledger.missing() {
        0 => Ok(()),
        count => Err(Failure::Wrong(format!(
            "{}: {count} runs are still missing\n  = a cluster's logs are in {}; the same command runs what is missing",
            experiment.name,
            folder.path.join("slurm").display()
        ))),
    };
    Ok(Concluded { entry, verdict: ledger.verdict().and_then(|()| complete()) })
}
