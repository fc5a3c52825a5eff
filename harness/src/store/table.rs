//! Turns records into the rows and the provenance that reports take.

use std::collections::{BTreeMap, BTreeSet};

use cotree_reports::{Cell, Records, Report};

use super::folder::Folder;
use super::ledger::Ledger;
use super::manifest::Machine;
use super::record::Record;
use crate::columns::{FACT_PREFIX, displaced};
use crate::experiment::units::{show_bytes, show_seconds};
use crate::experiment::{Keys, pairs, shown};
use crate::failure::Failure;
use crate::plan::{Plan, Run};

impl Folder {
    /// The description and the finished runs, in the plan's order, as reports take them.
    pub fn results(&self) -> Result<(Report, Records), Failure> {
        Ok(self.tabulate(&self.ledger()?))
    }

    /// As [`Self::results`], for a ledger that has been read.
    pub fn tabulate(&self, ledger: &Ledger) -> (Report, Records) {
        let experiment = ledger.plan.experiment;
        let mut report = Report::new(&experiment.title);
        report.description.clone_from(&experiment.description);
        report.figures.clone_from(&experiment.figures);
        report.provenance = self.provenance(ledger);
        if ledger.missing() > 0 {
            report.notices.push(format!("{} of {} runs are still missing.", ledger.missing(), ledger.plan.runs.len()));
        }
        let mut records = Records::default();
        let answers = ledger.finished().filter_map(|(_, record)| record.answer.as_ref());
        let mut counters = BTreeSet::new();
        counters.extend(answers.flat_map(|answer| answer.counters.keys()));
        let renamed = counters.into_iter().filter_map(|name| Some((name.as_str(), displaced(name)?))).collect();
        ledger.finished().for_each(|(run, record)| push(&mut records, &ledger.plan, run, record, &renamed));
        (report, records)
    }

    fn provenance(&self, ledger: &Ledger) -> Vec<(String, String)> {
        let experiment = ledger.plan.experiment;
        let limits = [experiment.limits.timeout.map(show_seconds), experiment.limits.memory.map(show_bytes)];
        let limits: Vec<String> = limits.into_iter().flatten().collect();
        let mut lines: Vec<(String, String)> = [
            ("experiment", format!("{}, at {} scale", experiment.name, experiment.scale.name())),
            ("problem", experiment.problem.clone()),
            ("seed", experiment.seed.to_string()),
            ("samples", experiment.samples.to_string()),
            ("repetitions", experiment.repetitions.to_string()),
            ("limits", if limits.is_empty() { "none".to_owned() } else { limits.join(", ") }),
        ]
        .map(|(name, text)| (name.to_owned(), text))
        .into();
        let used: BTreeSet<&str> = ledger.finished().flat_map(|(_, record)| [&*record.build, &record.host]).collect();
        for build in self.manifest.builds.iter().filter(|build| used.contains(&*build.id)) {
            lines.push((format!("build {}", build.id), build.describe()));
        }
        for machine in self.manifest.machines.iter().filter(|machine| used.contains(&*machine.host)) {
            let Machine { cpu, cores, system, jobs, .. } = machine;
            let line = ("machine".to_owned(), format!("{cpu}, {cores} cores, {system}; runs at a time: {jobs}"));
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        for (place, input) in &experiment.inputs {
            lines.push((shown(place).to_owned(), format!("{} bytes, BLAKE3 {}", input.bytes, input.blake3)));
        }
        lines
    }
}

fn push(records: &mut Records, plan: &Plan, run: &Run, record: &Record, renamed: &BTreeMap<&str, String>) {
    let (point, answer) = (plan.point(run), record.answer.as_ref());
    let origin = if point.keys.contains_key("family") { "family" } else { "file" };
    let keys = cells(&point.keys, origin).chain(cells(&point.defaults, origin));
    let mut properties: Vec<_> = keys.map(|(key, cell)| (renamed.get(key).map_or(key, String::as_str), cell)).collect();
    // Without an instance there is no count to put in place of `auto`.
    properties.retain(|(key, cell)| *key != "corners" || matches!(cell, Cell::Integer(_)));
    properties.extend([
        ("size", point.size().into()),
        ("vertices", record.shape.map(|shape| shape.vertices).into()),
        ("edges", record.shape.map(|shape| shape.edges).into()),
        ("faces", record.shape.map(|shape| shape.faces).into()),
        ("holes", record.shape.map(|shape| shape.holes).into()),
        ("genus", record.shape.map(|shape| shape.genus).into()),
        ("corners", record.shape.map(|shape| shape.corners).into()),
    ]);
    let mut measures: Vec<(&str, Cell)> = vec![
        ("seconds", answer.map(|answer| answer.seconds).into()),
        ("cpu_seconds", record.cpu_seconds.into()),
        ("verify_seconds", answer.map(|answer| answer.verify_seconds).into()),
        ("peak_bytes", record.peak_bytes.into()),
        ("verified", answer.map(|answer| answer.verified).into()),
        ("check", answer.and_then(|answer| Some(answer.level()?.name())).into()),
        ("chosen", answer.map(|answer| answer.algorithm.as_str()).into()),
        ("instance_seed", run.seed.into()),
        ("host", record.host.as_str().into()),
    ];
    let facts = answer.iter().flat_map(|answer| &answer.facts);
    let facts: Vec<(String, Cell)> = facts.map(|(name, fact)| (format!("{FACT_PREFIX}{name}"), cell(fact))).collect();
    measures.extend(facts.iter().map(|(name, fact)| (name.as_str(), fact.clone())));
    let numbers = |trace: &[Option<f64>]| trace.iter().map(|number| number.unwrap_or(f64::NAN)).collect::<Vec<_>>();
    let traces = answer.iter().flat_map(|answer| &answer.traces);
    let traces: Vec<(&str, Vec<f64>)> = traces.map(|(name, trace)| (name.as_str(), numbers(trace))).collect();
    let counters = answer.iter().flat_map(|answer| &answer.counters);
    records.push(cotree_reports::Record {
        run_id: &record.run_id,
        status: record.status,
        reason: &record.reason,
        build: &record.build,
        instance: &point.name,
        sample: run.sample,
        repetition: run.repetition,
        properties,
        variant: cells(&plan.variant(run).keys, "algorithm").collect(),
        value: answer.and_then(|answer| answer.value.as_deref()),
        counters: counters.map(|(name, &count)| (name.as_str(), count)).collect(),
        measures,
        traces: traces.iter().map(|(name, trace)| (*name, trace.as_slice())).collect(),
    });
}

/// The cells of `keys`, that of `first` before the others.
fn cells<'a>(keys: &'a Keys, first: &'static str) -> impl Iterator<Item = (&'a str, Cell)> {
    let ordered =
        pairs(keys).filter(move |(key, _)| *key == first).chain(pairs(keys).filter(move |(key, _)| *key != first));
    ordered.map(|(key, value)| (key, cell(shown(value))))
}

/// A number or a flag where that loses nothing of the text.
fn cell(text: &str) -> Cell {
    let typed = text.parse().map(Cell::Integer).ok().or_else(|| text.parse::<f64>().ok().map(Cell::from));
    let typed = typed.or_else(|| text.parse().ok().map(Cell::Flag));
    typed.filter(|cell| cell.to_string() == text).unwrap_or_else(|| text.into())
}
