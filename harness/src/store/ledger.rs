//! A plan with the record that counts for each of its runs.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use cotree_reports::Status;

use super::journal;
use super::manifest::{BUILD, executable_build};
use super::record::{Answer, Record};
use super::rereading::Misread;
use crate::experiment::program::Program;
use crate::experiment::{Experiment, Variant};
use crate::failure::Failure;
use crate::plan::{Plan, Run};
use crate::system::tell;

pub struct Ledger<'a> {
    pub plan: Plan<'a>,
    /// One for each run of the plan.
    records: Vec<Option<Record>>,
    /// The records whose file now reads differently.
    pub misread: Misread,
    /// The [`ids`] of each outside program, by the manifest and by its files as they are now.
    programs: Vec<[String; 2]>,
    programs_now: OnceLock<Vec<[String; 2]>>,
}

/// A program's id in records, and that on a family that the executable added, which an edit may change too.
fn ids(experiment: &Experiment, program: &Program) -> [String; 2] {
    let has_added = experiment.instances.iter().any(|point| point.added);
    [program.id(), format!("{}-{}", program.id(), if has_added { executable_build() } else { "" })]
}

impl<'a> Ledger<'a> {
    /// Without any record.
    pub fn blank(experiment: &'a Experiment) -> Self {
        let plan = Plan::new(experiment);
        let programs = experiment.programs.iter().map(|program| ids(experiment, program)).collect();
        Self {
            records: vec![None; plan.runs.len()],
            plan,
            misread: Misread::default(),
            programs,
            programs_now: OnceLock::new(),
        }
    }

    pub(super) fn read(folder: &Path, experiment: &'a Experiment) -> Result<Self, Failure> {
        loop {
            let files = journal::files(folder)?;
            let ledger = Self::from_files(folder, experiment, &files);
            // A cluster's last job may have merged the files meanwhile.
            if ledger.is_ok() || journal::files(folder)? == files {
                return ledger;
            }
        }
    }

    fn from_files(folder: &Path, experiment: &'a Experiment, files: &[PathBuf]) -> Result<Self, Failure> {
        let mut ledger = Self::blank(experiment);
        let Self { plan, records, misread, .. } = &mut ledger;
        let places: HashMap<u64, usize> = plan.runs.iter().enumerate().map(|(place, run)| (run.id, place)).collect();
        for file in files {
            let damaged = journal::read(file, |record| {
                if let Some(&place) = u64::from_str_radix(&record.run_id, 16).ok().and_then(|id| places.get(&id)) {
                    // An answer from before the limit was lowered counts again once it is raised.
                    let earlier = records[place].take().filter(|earlier| earlier.answer.is_some());
                    records[place] = if record.is_outgrown(experiment) { earlier } else { Some(record) };
                }
            })?;
            if let Some(line) = damaged.first() {
                let count = damaged.len();
                tell(format_args!("warning: {}:{line}: damaged records are left out ({count} in all)", file.display()));
            }
        }
        *misread = Misread::sift(folder, plan, records);
        let mut start = 0;
        for runs in plan.runs.chunk_by(Run::shares_instance) {
            mark_disagreements(plan, runs, &mut records[start..start + runs.len()]);
            start += runs.len();
        }
        records.iter_mut().flatten().for_each(|record| record.judge(experiment.limits));
        Ok(ledger)
    }

    /// Every run, with its record if it has one.
    pub fn runs(&self) -> impl Iterator<Item = (&Run, Option<&Record>)> {
        self.plan.runs.iter().zip(self.records.iter().map(Option::as_ref))
    }

    /// The runs that have a record.
    pub fn finished(&self) -> impl Iterator<Item = (&Run, &Record)> {
        self.runs().filter_map(|(run, record)| Some((run, record?)))
    }

    pub fn count(&self, status: Status) -> usize {
        self.finished().filter(|(_, record)| record.status == status).count()
    }

    pub fn missing(&self) -> usize {
        self.plan.runs.len() - self.finished().count()
    }

    /// The id of the code that carries `run` out, by the manifest.
    pub fn build(&self, run: &Run) -> &str {
        self.build_by(run, &self.programs)
    }

    fn build_by<'b>(&self, run: &Run, programs: &'b [[String; 2]]) -> &'b str {
        let (added, variant) = (self.plan.point(run).added, self.plan.variant(run));
        match variant.program {
            Some(index) => &programs[index][usize::from(added)],
            None if added || variant.added => executable_build(),
            None => BUILD,
        }
    }

    /// Whether other code made the record than would now.
    pub fn is_stale(&self, run: &Run, record: &Record) -> bool {
        let experiment = self.plan.experiment;
        let now =
            self.programs_now.get_or_init(|| experiment.programs.iter().map(|it| ids(experiment, &it.now())).collect());
        record.build != self.build_by(run, now)
    }

    /// Why records are stale, in words.
    pub fn cause_of_staleness(&self) -> String {
        let stale = self.finished().filter(|(run, record)| self.is_stale(run, record));
        let variants: BTreeSet<usize> = stale.map(|(run, _)| run.variant).collect();
        let maker = |index: usize| match &self.plan.experiment.variants[index] {
            Variant { program: Some(_), keys, .. } => format!("another version of {}", keys["algorithm"]),
            _ => "another build of cotree".to_owned(),
        };
        Vec::from_iter(variants.into_iter().map(maker).collect::<BTreeSet<_>>()).join(" and ") + " made them"
    }

    /// The number of stale records.
    pub fn stale(&self) -> usize {
        self.finished().filter(|(run, record)| self.is_stale(run, record)).count()
    }

    /// A line for each of the first few kinds of trouble among the runs that `matter`.
    pub fn troubles(&self, matter: impl Fn(&Record) -> bool) -> Vec<String> {
        const SHOWN: usize = 8;
        let mut groups: BTreeMap<(Status, usize), (&Run, &Record, usize)> = BTreeMap::new();
        for (run, record) in self.finished().filter(|(_, record)| !record.reason.is_empty() && matter(record)) {
            groups.entry((record.status, run.variant)).or_insert((run, record, 0)).2 += 1;
        }
        let line = |&(run, record, count): &(&Run, &Record, usize)| {
            let more = if count > 1 { format!(" (and {} more of this variant)", count - 1) } else { String::new() };
            format!("{}: {}: {}{more}", record.status.name(), self.plan.describe(run), record.reason)
        };
        let rest = (groups.len() > SHOWN).then(|| "runs.csv has the rest".to_owned());
        groups.values().take(SHOWN).map(line).chain(rest).collect()
    }

    /// Fails if a run was wrong or crashed, or else if an input was refused.
    pub fn verdict(&self) -> Result<(), Failure> {
        let report = |what: &str, matter: fn(&Record) -> bool| {
            let count = self.finished().filter(|(_, record)| matter(record)).count();
            let (name, lines) = (&self.plan.experiment.name, self.troubles(matter).join("\n  = "));
            (count > 0).then(|| format!("{name}: {count} of {} runs {what}\n  = {lines}", self.plan.runs.len()))
        };
        let wrong = report("went wrong", |record| matches!(record.status, Status::Wrong | Status::Crashed));
        let refused = || report("had bad input", |record| record.bad_input);
        wrong.map(Failure::Wrong).or_else(|| refused().map(Failure::Input)).map_or(Ok(()), Err)
    }
}

/// Marks the exact answers on one instance that contradict others to the same question.
///
/// A checked answer stands against outside programs that show none. Else, if most variants agree, the others are
/// wrong, and without a majority none can be trusted.
fn mark_disagreements(plan: &Plan, runs: &[Run], records: &mut [Option<Record>]) {
    let mut questions: BTreeMap<_, Vec<(usize, &Answer)>> = BTreeMap::new();
    for (place, (run, record)) in runs.iter().zip(&*records).enumerate() {
        if let Some(answer) = record.as_ref().and_then(|record| record.answer.as_ref()).filter(|answer| answer.exact) {
            questions.entry(&plan.variant(run).question).or_default().push((place, answer));
        }
    }
    let mut faults = Vec::new();
    for answers in questions.values() {
        let mut camps: Vec<Vec<(usize, &Answer)>> = Vec::new();
        for &(place, answer) in answers {
            match camps.iter_mut().find(|camp| camp[0].1.agrees_with(answer)) {
                Some(camp) => camp.push((place, answer)),
                None => camps.push(vec![(place, answer)]),
            }
        }
        if camps.len() == 1 {
            continue;
        }
        let votes =
            |camp: &Vec<(usize, &Answer)>| BTreeSet::from_iter(camp.iter().map(|&(at, _)| runs[at].variant)).len();
        let is_hearsay = |camp: &Vec<(usize, &Answer)>| {
            camp.iter().all(|&(at, answer)| !answer.verified && plan.variant(&runs[at]).program.is_some())
        };
        let is_proved = camps.iter().filter(|camp| !is_hearsay(camp)).count() == 1
            && camps.iter().flatten().any(|it| it.1.verified);
        camps.sort_by_cached_key(|camp| (is_proved && is_hearsay(camp), std::cmp::Reverse(votes(camp))));
        let trusted = usize::from(is_proved || 2 * votes(&camps[0]) > camps.iter().map(votes).sum());
        for (index, camp) in camps.iter().enumerate().skip(trusted) {
            let (place, other) = camps[usize::from(index == 0)][0];
            let rival = plan.variant(&runs[place]).name();
            faults.extend(camp.iter().map(|&(place, answer)| {
                (place, format!("the value {} disagrees with {} from {rival}", answer.shown(), other.shown()))
            }));
        }
    }
    for (place, reason) in faults {
        if let Some(record) = &mut records[place] {
            (record.status, record.reason) = (Status::Wrong, reason);
        }
    }
}
