//! Repeats the runs of a folder, and compares.

use std::collections::HashMap;
use std::path::Path;

use cotree_reports::Status;

use super::gather;
use crate::columns::COUNTER_PREFIX;
use crate::experiment::Variant;
use crate::experiment::program::Program;
use crate::failure::Failure;
use crate::registry::Registry;
use crate::runs::Local;
use crate::store::{Answer, Folder, Record};
use crate::system::tell;

/// A slower machine must not make a run look irreproducible.
const PATIENCE: f64 = 10.0;

/// The differences that are spelt out.
const SHOWN: usize = 10;

/// How a folder is to be reproduced.
pub struct Reproduction<'a> {
    pub registry: &'a Registry,
    pub jobs: usize,
    pub allow_commands: bool,
}

impl Reproduction<'_> {
    /// Fails if a run differs. Else tells how many were repeated, and whether the stored ones were sound.
    pub fn run(&self, folder: &Folder) -> Result<(usize, Result<(), Failure>), Failure> {
        let experiment = &folder.manifest.experiment;
        if !experiment.programs.is_empty() && !self.allow_commands {
            let show = |program: &Program| {
                let executable = program.files.first().map(|file| program.path(file)).unwrap_or_default();
                format!("\n  = {}, with {executable:?} as its first word, in {:?}", program.shown(), program.folder)
            };
            let sweep = |variant: &Variant| {
                variant.program.filter(|_| variant.keys.len() > 1).map(|_| format!("\n  = for {:?}", variant.name()))
            };
            let lines: String =
                experiment.programs.iter().map(show).chain(experiment.variants.iter().filter_map(sweep)).collect();
            return Err(Failure::Input(format!(
                "{} has outside programs, and nothing was run{lines}\n  = if you trust them, add --allow-commands",
                folder.path.display()
            )));
        }
        let stage = tempfile::tempdir().map_err(|error| Failure::io(&std::env::temp_dir(), error))?;
        gather::inputs(folder, stage.path())?;
        let programs = gather::programs(folder, stage.path())?;
        let ledger = folder.ledger()?;
        // Limits and crashes depend on the machine, and leave nothing to compare.
        let comparable = |record: &Record| {
            record.answer.is_some() || (record.status == Status::Unsupported && record.limits.is_none())
        };
        let finished = || ledger.finished().filter(|(_, record)| comparable(record));
        let stored: HashMap<u64, &Record> = finished().map(|(run, record)| (run.id, record)).collect();
        if stored.is_empty() {
            return Err(Failure::Wrong(format!("{} has no finished run to reproduce", folder.path.display())));
        }
        if ledger.stale() > 0 {
            tell(format_args!("notice: {} records are stale: {}", ledger.stale(), ledger.cause_of_staleness()));
        }
        ledger.misread.notices(&ledger.plan).iter().for_each(|notice| tell(format_args!("warning: {notice}")));
        let table = Published::read(&folder.path.join("runs.csv"))?;

        let mut local =
            Local::new(stage.path(), self.registry.problem(&ledger.plan.experiment.problem)?, &ledger, self.jobs);
        (local.skip_larger, local.pin, local.warmup, local.programs) = (false, false, 0, &programs);
        local.limits.timeout = local.limits.timeout.map(|seconds| seconds * PATIENCE + 1.0);
        local.limits.setup_timeout = local.limits.setup_timeout.map(|seconds| seconds * PATIENCE + 1.0);
        local.limits.memory = local.limits.memory.map(|bytes| bytes.saturating_mul(2));
        let mut differences = Vec::new();
        local.run(finished().map(|(run, _)| *run).collect(), |run, again| {
            let found = difference(stored[&run.id], &again).or_else(|| table.difference(&again));
            let found = match ledger.misread.has(run.id) {
                true => Some(found.map_or(String::new(), |found| found + ": ") + "its file now reads differently"),
                false => found,
            };
            differences.extend(found.map(|found| format!("{} ({}): {found}", ledger.plan.describe(run), run.name())));
            Ok(())
        })?;

        let left_out = ledger.plan.runs.len() - stored.len();
        if left_out > 0 {
            tell(format_args!("notice: {left_out} runs are missing or have no answer, and were left out"));
        }
        if differences.is_empty() {
            let verdict =
                ledger.verdict().or_else(|failure| if failure.exit_status() == 1 { Err(failure) } else { Ok(()) });
            return Ok((stored.len(), verdict));
        }
        differences.sort();
        let lines = differences[..differences.len().min(SHOWN)].join("\n  = ");
        Err(Failure::Wrong(format!("{} of {} runs differ\n  = {lines}", differences.len(), stored.len())))
    }
}

fn difference(stored: &Record, again: &Record) -> Option<String> {
    let (Some(old), Some(new)) = (&stored.answer, &again.answer) else {
        let (old, new) = (stored.status.name(), again.status.name());
        return (old != new).then(|| format!("the status was {old} and is now {new}. {}", again.reason));
    };
    if !old.agrees_with(new) {
        return Some(format!("the value was {} and is now {}", old.shown(), new.shown()));
    }
    let count = |answer: &Answer, name: &str| answer.counters.get(name).map_or("absent".to_owned(), u64::to_string);
    // A later version may count more things.
    let name = old.counters.keys().find(|name| count(old, name) != count(new, name))?;
    Some(format!("{name} was {} and is now {}", count(old, name), count(new, name)))
}

/// `runs.csv`, which is what people read, and so must hold the same numbers as the records.
#[derive(Default)]
struct Published {
    columns: Vec<String>,
    rows: HashMap<String, csv::StringRecord>,
}

impl Published {
    fn read(path: &Path) -> Result<Self, Failure> {
        let read = || -> csv::Result<Self> {
            let mut reader = csv::Reader::from_path(path)?;
            let columns: Vec<String> = reader.headers()?.iter().map(str::to_owned).collect();
            let id = columns.iter().position(|column| column == "run_id").unwrap_or(0);
            let rows = reader.into_records().map(|row| row.map(|row| (row.get(id).unwrap_or("").to_owned(), row)));
            Ok(Self { columns, rows: rows.collect::<Result<_, _>>()? })
        };
        if path.exists() { read().map_err(|error| Failure::io(path, error)) } else { Ok(Self::default()) }
    }

    fn difference(&self, again: &Record) -> Option<String> {
        let (row, answer) = (self.rows.get(&again.run_id)?, again.answer.as_ref()?);
        let cell = |name: &str| {
            row.get(self.columns.iter().position(|column| column == name)?).filter(|cell| !cell.is_empty())
        };
        let stale = "`cotree report` writes the table again";
        let agrees =
            |value: &&str| answer.agrees_with(&Answer { value: Some((*value).to_owned()), ..Answer::default() });
        if let Some(value) = cell("value").filter(|value| !agrees(value)) {
            return Some(format!("runs.csv has the value {value}, but it is {}; {stale}", answer.shown()));
        }
        answer.counters.iter().find_map(|(name, count)| {
            let other = cell(&format!("{COUNTER_PREFIX}{name}"))
                .or_else(|| cell(name))
                .filter(|other| *other != count.to_string())?;
            Some(format!("runs.csv has {other} for {name}, but it is {count}; {stale}"))
        })
    }
}
