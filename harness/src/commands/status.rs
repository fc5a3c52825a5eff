//! `cotree status`.

use std::path::PathBuf;

use clap::Args;
use cotree_reports::Status as Outcome;
use serde_json::{Map, json};

use super::output::print;
use crate::failure::Failure;
use crate::runner::cluster::Activity;
use crate::store::Folder;
use crate::system::tell;

/// Count the done, failed and missing runs of a result folder
#[derive(Debug, Args)]
pub struct Status {
    /// The result folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Status {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let folder = Folder::open(&self.folder)?;
        let activity = Activity::of(&folder.path).inspect_err(|failure| tell(format_args!("warning: {failure}")));
        let activity = activity.unwrap_or_default();
        let (busy, jobs) = (folder.is_locked() || activity.is_busy(), &activity.jobs);
        let (experiment, ledger) = (&folder.manifest.experiment, folder.ledger()?);
        let (planned, missing, stale) = (ledger.plan.runs.len(), ledger.missing(), ledger.stale());
        let done = ledger.count(Outcome::Ok);
        let failed = planned - missing - done;
        let counts = Outcome::ALL.map(|status| (status.name(), ledger.count(status)));
        ledger.misread.notices(&ledger.plan).iter().for_each(|notice| tell(format_args!("warning: {notice}")));
        if self.json {
            let statuses: Map<_, _> = counts.iter().map(|&(name, count)| (name.to_owned(), count.into())).collect();
            return print(json!({
                "name": experiment.name, "problem": experiment.problem, "scale": experiment.scale,
                "planned": planned, "done": done, "failed": failed, "missing": missing, "stale": stale,
                "read_differently": ledger.misread.count(),
                "statuses": statuses, "busy": busy, "slurm_jobs": jobs,
            }));
        }
        let kinds = counts[1..].iter().filter(|(_, count)| *count > 0).map(|(name, count)| format!("{count} {name}"));
        let kinds = if failed > 0 { format!(" ({})", kinds.collect::<Vec<_>>().join(", ")) } else { String::new() };
        let mut lines = vec![
            format!(
                "{}: {planned} runs of {} at {} scale",
                experiment.name,
                experiment.problem,
                experiment.scale.name()
            ),
            format!("done     {done}\nfailed   {failed}{kinds}\nmissing  {missing}"),
        ];
        lines.extend((stale > 0).then(|| format!("stale    {stale} ({})", ledger.cause_of_staleness())));
        let misread = ledger.misread.count();
        lines.extend((misread > 0).then(|| format!("misread  {misread} (their files now read differently)")));
        lines.extend(busy.then(|| match jobs.as_slice() {
            [] if activity.alive => "busy     a Slurm task is at work".to_owned(),
            [] => "busy     `cotree run` is at work".to_owned(),
            jobs => format!("busy     Slurm jobs {}", jobs.join(" ")),
        }));
        lines.extend(ledger.troubles(|_| true));
        print(lines.join("\n"))
    }
}
