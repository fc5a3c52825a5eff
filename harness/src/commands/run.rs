//! `cotree run`.

use std::path::PathBuf;

use clap::Args;

use super::output::{print, print_conclusion};
use crate::experiment::{Scale, Source};
use crate::failure::Failure;
use crate::plan;
use crate::registry::Registry;
use crate::runner::cluster::Submitted;
use crate::runner::{Event, Executor, Runner, Stale};
use crate::store::Folder;

/// Run experiments, or what is missing of them, and write their reports
#[derive(Debug, Args)]
pub struct Run {
    /// TOML files, or names of bundled experiments; `cotree list` names those
    #[arg(value_name = "EXPERIMENT", required_unless_present = "all")]
    experiments: Vec<PathBuf>,
    /// Run the bundled experiments, except retired ones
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
    /// What to do with records that another build of cotree, or another version of a program, made
    #[arg(long, value_enum)]
    stale: Option<Stale>,
    /// Run again what went wrong, crashed or hit a limit
    #[arg(long)]
    retry: bool,
    /// Keep each run on one processor
    #[arg(long)]
    pin: bool,
    /// Check the experiments and show their plans, but run and write nothing
    #[arg(long)]
    dry_run: bool,
}

impl Run {
    /// Carries the command out.
    pub fn run(self, registry: &Registry) -> Result<(), Failure> {
        let Self { scale, executor, wait, stale, retry, pin, .. } = self;
        let runner = Runner { registry, scale, jobs: self.jobs.into(), executor, wait, stale, retry, pin };
        let mut sources: Vec<Source> =
            self.experiments.iter().map(|path| Source::find(path)).collect::<Result<_, _>>()?;
        sources.extend(Source::current().filter(|_| self.all));
        let (out, several) = (self.out.as_deref(), self.all || self.experiments.len() > 1);
        let folders = runner.resolve(sources, out, several)?;
        if self.dry_run {
            return folders.iter().try_for_each(|folder| preview(&runner, folder));
        }
        runner.run(folders, (out, several), show)
    }
}

fn show(event: Event) -> Result<(), Failure> {
    match event {
        Event::Submitted(name, Submitted { runs, tasks, array, merge }) => {
            let array = array.as_ref().map_or("a job".to_owned(), |array| format!("job {array}"));
            let reporter = merge.as_ref().map_or("the last task".to_owned(), |merge| format!("job {merge}"));
            print(format_args!("{name}: submitted {runs} runs as the {tasks} tasks of {array}; {reporter} reports"))
        }
        Event::Concluded(conclusion) => print_conclusion(conclusion),
        Event::Indexed(_) if !cfg!(feature = "reports") => Ok(()),
        Event::Indexed(parent) => print(format_args!("All reports: {}", parent.join("index.html").display())),
    }
}

fn preview(runner: &Runner, folder: &Folder) -> Result<(), Failure> {
    const SHOWN: usize = 20;
    let (experiment, ledger) = (&folder.manifest.experiment, folder.ledger()?);
    let (runs, due) = (&ledger.plan.runs, runner.due(&ledger).len());
    let list = |what: &str, count: usize, name: &dyn Fn(usize) -> String| {
        let rest = (count > SHOWN).then(|| format!("and {} more", count - SHOWN));
        let lines: String = (0..count.min(SHOWN)).map(name).chain(rest).map(|name| format!("\n    {name}")).collect();
        format!("  {what}: {count}{lines}")
    };
    let mut lines = vec![
        format!("{}: {} runs of {} at {} scale", experiment.name, runs.len(), experiment.problem, runner.scale.name()),
        list("points", experiment.instances.len(), &|index| experiment.instances[index].name.clone()),
        list("variants", experiment.variants.len(), &|index| experiment.variants[index].name()),
        format!("  instances: {}", runs.chunk_by(plan::Run::shares_instance).count()),
        format!("  repetitions: {}", experiment.repetitions),
        format!("  folder: {}", folder.path.display()),
        format!("  to run: {due} ({} recorded, {} of them stale)", runs.len() - ledger.missing(), ledger.stale()),
    ];
    lines.extend(experiment.programs.iter().map(|program| format!("  command: {}", program.shown())));
    if runner.executor == Executor::Slurm {
        lines.push(format!("  Slurm tasks: {}", runner.tasks(&ledger)));
    }
    print(lines.join("\n"))
}
