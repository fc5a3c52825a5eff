//! Reads an experiment's top level and its variants.

use std::collections::{BTreeMap, BTreeSet};

use super::inputs::Finder;
use super::instances::{self, Instances};
use super::keys::{Keys, lacks_file, shown};
use super::program::Program;
use super::resolved::{Experiment, Limits, Point, Variant};
use super::scale::{Scale, counts_at};
use super::source::Source;
use super::sweep::{Known, Pattern, RUN_KEYS};
use super::text::{self, Entry, Fault, Table};
use super::variants::Variants;
use super::{reporting, slurm, units};
use crate::failure::Failure;
use crate::registry::{Problem, Registry};
use crate::system;

/// The version of the experiment format.
const FORMAT: u64 = 1;

/// The most runs of an experiment that does not set `max_runs`.
const MAX_RUNS: u64 = 1_000_000;

/// About the bytes that a point of the sweep takes until it has been planned, and a run until it has been reported.
const POINT_BYTES: u128 = 3000;
const RUN_BYTES: u128 = 3000;

/// The least default for `setup_timeout`, in seconds.
const SETUP_TIMEOUT: f64 = 60.0;

/// The keys that `[quick]` and `[full]` may override.
const SCALED_KEYS: &[&str] =
    &["samples", "repetitions", "timeout", "setup_timeout", "memory", "skip_larger", "warmup", "pin"];

#[rustfmt::skip]
const OTHER_KEYS: &[&str] = &[
    "format", "name", "title", "description", "problem", "seed", "max_runs",
    "instances", "variants", "exclude", "figures", "claims", "columns", "style", "quick", "full", "slurm",
];

impl Source {
    /// Checks the whole text, and spells it out for `scale`. Also returns notices of what was skipped.
    pub fn resolve(&self, registry: &Registry, scale: Scale) -> Result<(Experiment, Vec<String>), Failure> {
        experiment(self, registry, scale).map_err(|fault| fault.locate(&self.file, &self.text))
    }
}

fn experiment(source: &Source, registry: &Registry, scale: Scale) -> Result<(Experiment, Vec<String>), Fault> {
    let document = text::parse(&source.text)?;
    let top = Entry { key: "an experiment", key_at: 0, value: &document }.table()?;
    if let Some(format) = top.get("format")
        && format.count(1)? > FORMAT
    {
        return Err(format.fault(format!("this cotree reads format {FORMAT} only\n  = a newer cotree is needed")));
    }
    top.allow("key", &[OTHER_KEYS, SCALED_KEYS].concat())?;
    let required = |key: &str, example: &str| {
        let entry = top.get(key).filter(|entry| !entry.items().is_empty());
        entry.ok_or_else(|| Fault::new(0, format!("the experiment has no {key}\n  = add {example}")))
    };
    let problem = required("problem", "a line such as problem = \"mssp\", above the first table")?;
    let problem = registry.problem(&problem.text()?).map_err(|failure| problem.fault(failure.to_string()))?;
    let name = top.read("name", name)?.unwrap_or_else(|| source.stem());

    let mut experiment = Experiment {
        title: top.read("title", Entry::text)?.unwrap_or_else(|| name.clone()),
        name,
        description: top.read("description", Entry::text)?.unwrap_or_default(),
        problem: problem.name.to_owned(),
        scale,
        seed: top.read("seed", |entry| entry.count(0))?.unwrap_or(0),
        samples: 1,
        repetitions: 1,
        limits: Limits::default(),
        skip_larger: false,
        warmup: 0,
        pin: false,
        programs: Vec::new(),
        instances: Vec::new(),
        variants: Vec::new(),
        exclude: Vec::new(),
        figures: Vec::new(),
        claims: Vec::new(),
        columns: Default::default(),
        style: Default::default(),
        slurm: top.read("slurm", slurm::read)?.unwrap_or_default(),
        inputs: Default::default(),
    };
    set_effort(&mut experiment, &top)?;
    for other in [Scale::Quick, Scale::Full] {
        let Some(table) = top.read(other.name(), Entry::table)? else { continue };
        table.allow(&format!("[{}] key", other.name()), SCALED_KEYS)?;
        let mut overridden = experiment.clone();
        set_effort(&mut overridden, &table)?;
        if other == scale {
            experiment = overridden;
        }
    }
    let limits = &mut experiment.limits;
    limits.setup_timeout = limits.setup_timeout.or(limits.timeout.map(|timeout| timeout.max(SETUP_TIMEOUT)));

    let instances = required("instances", "a table [[instances]] with family = \"grid\" or files = [\"mesh.off\"]")?;
    let variants = required("variants", "a table [[variants]] with algorithm = \"auto\"")?;
    let mut finder = Finder::new(&source.folder);
    let known = spell_out(&mut experiment, registry, problem, &top, (instances, variants), &mut finder)?;
    let mut excludable = known.clone();
    excludable.extend(RUN_KEYS.map(|key| (key.to_owned(), Keys::new())));
    for table in top.read("exclude", Entry::tables)?.unwrap_or_default() {
        let pattern = Pattern::new(&table, &excludable)?;
        if counts_at(&table, scale)? {
            experiment.exclude.push(pattern);
        }
    }
    finder.notices.extend(reporting::read(&mut experiment, &top, problem, &known)?);
    experiment.inputs = finder.inputs;
    Ok((experiment, finder.notices))
}

fn name(entry: Entry) -> Result<String, Fault> {
    let name = entry.text()?;
    let odd = name.contains(|letter: char| letter.is_control() || matches!(letter, '/' | '\\'));
    if odd || name.starts_with('.') || !(1..=200).contains(&name.len()) {
        return Err(entry.expected("fit for a folder's name, without slashes or a leading dot"));
    }
    Ok(name)
}

fn set_effort(experiment: &mut Experiment, table: &Table) -> Result<(), Fault> {
    let Experiment { samples, repetitions, limits, skip_larger, warmup, pin, .. } = experiment;
    *samples = table.read("samples", |entry| entry.count(1))?.unwrap_or(*samples);
    *repetitions = table.read("repetitions", |entry| entry.count(1))?.unwrap_or(*repetitions);
    *skip_larger = table.read("skip_larger", Entry::flag)?.unwrap_or(*skip_larger);
    *warmup = table.read("warmup", |entry| entry.count(0))?.unwrap_or(*warmup);
    *pin = table.read("pin", Entry::flag)?.unwrap_or(*pin);
    limits.timeout = table.read("timeout", units::seconds)?.or(limits.timeout);
    limits.setup_timeout = table.read("setup_timeout", units::seconds)?.or(limits.setup_timeout);
    limits.memory = table.read("memory", units::bytes)?.or(limits.memory);
    Ok(())
}

/// Fills in the instances and variants, and returns their keys and values at either scale.
///
/// The tables of the other scale are checked too, so that a slip does not wait for the long run.
fn spell_out(
    experiment: &mut Experiment,
    registry: &Registry,
    problem: &Problem,
    top: &Table,
    (instance_entry, variant_entry): (Entry, Entry),
    finder: &mut Finder,
) -> Result<Known, Fault> {
    let (scale, samples) = (experiment.scale, experiment.samples);
    let (mut instances, mut variants) = (Vec::new(), Vec::new());
    let (mut instance_count, mut variant_count) = (0u128, 0u128);
    for table in instance_entry.tables()? {
        let counts = counts_at(&table, scale)?;
        let sweep = Instances::new(&table, registry, problem, counts.then_some(&mut *finder))?;
        instance_count = instance_count.saturating_add(if counts { sweep.count(samples) } else { 0 });
        instances.push((sweep, counts));
    }
    for table in variant_entry.tables()? {
        let (sweep, counts) = (Variants::new(&table, problem)?, counts_at(&table, scale)?);
        variant_count = variant_count.saturating_add(if counts { sweep.count() } else { 0 });
        variants.push((sweep, counts));
    }

    let most = u128::from(top.read("max_runs", |entry| entry.count(1))?.unwrap_or(MAX_RUNS));
    let runs = instance_count.max(1).saturating_mul(variant_count.max(1)).saturating_mul(experiment.repetitions.into());
    if runs > most {
        let factors =
            format!("{instance_count} instances × {variant_count} variants × {} repetitions", experiment.repetitions);
        let cause = format!("the sweep has {runs} runs ({factors}), and the limit is {most}");
        return Err(instance_entry.fault(format!("{cause}\n  = narrow the sweep, or raise max_runs")));
    }

    let points: u128 = instances.iter().map(|(sweep, _)| sweep.count(1)).filter(|&count| count <= most).sum();
    let needed = (points + variant_count) * POINT_BYTES + runs * RUN_BYTES;
    if let Some(spare) = system::spare_memory().filter(|&spare| needed > u128::from(spare)) {
        let (needed, spare) = (units::show_bytes(needed.try_into().unwrap_or(u64::MAX)), units::show_bytes(spare));
        let cause =
            format!("a sweep of {points} points and {runs} runs needs about {needed} of memory, and there are {spare}");
        return Err(
            instance_entry.fault(format!("{cause}\n  = narrow the sweep, or split it into several experiments"))
        );
    }

    let mut known = Known::from([("algorithm".into(), Keys::from([("auto".into(), "auto".into())]))]);
    let mut learn = |keys: &Keys| {
        for (key, value) in keys {
            let values = known.entry(key.clone()).or_default();
            if key != "file" && !values.contains_key(shown(value)) {
                values.insert(shown(value).to_owned(), shown(value).to_owned());
            }
        }
    };
    let mut seen = BTreeSet::new();
    for (sweep, counts) in instances.iter().filter(|(sweep, _)| sweep.count(1) <= most) {
        for point in sweep.points(problem, counts.then_some(&mut *finder))? {
            learn(&point.keys);
            learn(&point.defaults);
            if *counts && !lacks_file(&point.keys) && seen.insert(point.id.clone()) {
                let added = point.keys.get("family").is_some_and(|family| registry.has_added_family(family));
                experiment.instances.push(Point { added, ..point });
            }
        }
    }
    instances::name(&mut experiment.instances, &finder.inputs);
    let mut seen = BTreeMap::new();
    for (table, counts) in variants.iter().filter(|(table, _)| table.count() <= most) {
        let instances = if *counts { &experiment.instances[..] } else { &[] };
        let program = table.is_outside().then(|| table.program(problem, instances)).transpose()?;
        let mut found: BTreeMap<String, Option<usize>> = BTreeMap::new();
        for keys in table.points(problem, counts.then_some(&mut *finder))? {
            learn(&keys);
            if !*counts || table.lacks_file(&keys) {
                continue;
            }
            let mut place = None;
            if let Some(program) = &program {
                let executable = table.executable(&keys)?;
                if !found.contains_key(&executable) {
                    let whole = table.find_files(program, &executable, finder)?;
                    found.insert(executable.clone(), whole.map(|whole| intern(&mut experiment.programs, whole)));
                }
                let Some(index) = found[&executable] else { continue };
                place = Some(index);
            }
            match seen.insert(keys.clone(), place) {
                None => {}
                Some(earlier) if earlier == place => continue,
                Some(_) => {
                    return Err(table.fault(format!("another program is called \"{}\" already", keys["algorithm"])));
                }
            }
            let mut question = keys.clone();
            question.retain(|key, _| problem.setting(key).is_some_and(|setting| setting.changes_value));
            let added = place.is_none() && registry.has_added_algorithm(problem.name, &keys["algorithm"]);
            experiment.variants.push(Variant { keys, question, program: place, added });
        }
    }
    Ok(known)
}

fn intern(programs: &mut Vec<Program>, program: Program) -> usize {
    programs.iter().position(|known| *known == program).unwrap_or_else(|| {
        programs.push(program);
        programs.len() - 1
    })
}
