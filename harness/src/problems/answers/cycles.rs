//! Cycles, as rows of steps. Where parallel edges leave a choice, they get the shortest that is valid.

use std::collections::{BTreeMap, HashMap};

use cotree_algorithms::check;
use cotree_algorithms::cycles::{self, Cycle};
use cotree_algorithms::surface::{Holes, Signatures, TreeCotree};
use cotree_algorithms::{Dart, Surface, Vertex};

use super::basis::{Candidate, lightest_transversal};
use super::judge::{Judge, Verdict, require};
use super::links::{self, Link};
use super::rows::at;
use crate::failure::Failure;
use crate::problems::checks::{self, CycleKind};
use crate::registry::{Check, Submission, Task};

pub fn shortest_cycle(task: &Task, given: &Submission, kind: CycleKind) -> Result<(), Failure> {
    let (decimals, check) = (task.weights.decimals, |cycle: &Cycle| kind.admits(task, cycle));
    Judge::verify(task, given, |judge| {
        let own = || -> Verdict<Option<i128>> {
            let found = kind.find(task, cycles::Options::default())?.cycle;
            judge.rests_on(kind.is_shortest(task, found.as_ref())?.0);
            Ok(found.map(|cycle| cycle.length.into()))
        };
        let listed = read(judge)?;
        let Some(readings) = listed.first() else {
            require!(given.value.is_none(), "no cycle is listed, so the value must be null");
            require!(own()?.is_none(), "no cycle is listed, but there is one");
            judge.settles();
            return Ok(());
        };
        require!(listed.len() == 1, "{} cycles are listed, and one is wanted", listed.len());
        let cycle = readings.iter().find(|cycle| check(cycle).is_ok()).unwrap_or_else(|| readings.lightest.clone());
        check(&cycle)?;
        judge.value(cycle.length, decimals, "the length of the cycle")?;
        judge.unbeaten(cycle.length, decimals, own)
    })
}

pub fn homology_basis(task: &Task, given: &Submission, holes: Holes) -> Result<(), Failure> {
    let (surface, weights, decimals) = (task.surface, &task.weights.values, task.weights.decimals);
    let check = |cycles: &[Cycle]| check::homology_basis(surface, weights, holes, cycles);
    Judge::verify(task, given, |judge| {
        let listed = read(judge)?;
        let mut basis = Vec::from_iter(listed.iter().map(|readings| readings.lightest.clone()));
        if let Err(violation) = check(&basis) {
            basis = independent_readings(surface, holes, &listed).ok_or(violation)?;
            check(&basis)?;
        }
        let length: i128 = basis.iter().map(|cycle| i128::from(cycle.length)).sum();
        judge.value(length, decimals, "the length of the cycles")?;
        judge.unbeaten(length, decimals, || {
            let own = cycles::homology_basis(surface, weights, &cycles::BasisOptions::default().with_holes(holes))?;
            judge.rests_on(checks::level(checks::homology_basis(task, holes, &own.cycles)?, Check::Valid));
            Ok(Some(own.length()))
        })
    })
}

/// The shortest choice of one reading per cycle that is a basis, if the cycles leave a choice.
fn independent_readings(surface: &Surface, holes: Holes, listed: &[Readings]) -> Option<Vec<Cycle>> {
    let signatures = Signatures::new(surface, &TreeCotree::new(surface, None, holes));
    if listed.len() != signatures.rank() || listed.iter().all(|readings| readings.exchanges.len() == 1) {
        return None;
    }
    let readings =
        || listed.iter().enumerate().flat_map(|(group, readings)| readings.iter().map(move |cycle| (group, cycle)));
    let candidate = |(group, cycle): (usize, Cycle)| Candidate {
        group,
        weight: cycle.length,
        vector: signatures.over_z2(cycle.darts.iter().copied()),
    };
    let chosen = lightest_transversal(&Vec::from_iter(readings().map(candidate)), listed.len())?;
    Some(readings().zip(chosen).filter(|&(_, chosen)| chosen).map(|((_, cycle), _)| cycle).collect())
}

/// The readings of each listed cycle.
fn read(judge: &Judge) -> Verdict<Vec<Readings>> {
    judge.task.weights.values.check_lengths(judge.surface)?;
    let mut cycles: BTreeMap<String, Vec<Link>> = BTreeMap::new();
    for (mut link, label) in links::read(judge, &["tail", "head"], |row| Ok(row.text("cycle").to_owned()))? {
        // The number of a loop leaves its direction open.
        if let Some(dart) = link.dart.filter(|_| link.tail == link.head) {
            let length = |&dart: &Dart| judge.task.weights.values.get(dart).unwrap_or(i64::MAX);
            link.dart = [dart, dart.rev()].into_iter().min_by_key(length);
        }
        cycles.entry(label).or_default().push(link);
    }
    cycles.values().map(|links| Readings::new(judge, &in_order(judge, links)?)).collect()
}

/// The steps as a simple cycle that runs as the first does.
fn in_order(judge: &Judge, links: &[Link]) -> Verdict<Vec<Link>> {
    let mut meeting: HashMap<Vertex, Vec<usize>> = HashMap::new();
    for (step, link) in links.iter().enumerate() {
        for end in [link.tail, link.head] {
            let steps = meeting.entry(end).or_default();
            steps.push(step);
            if steps.len() > 2 {
                return Err(at(link.line, format!("the cycle passes vertex {} twice", judge.name(end))));
            }
        }
    }
    let (mut ordered, mut step) = (vec![links[0]], 0);
    loop {
        let last = ordered[ordered.len() - 1];
        let &[one, other] = &meeting[&last.head][..] else {
            return Err(at(last.line, format!("the cycle breaks off at vertex {}", judge.name(last.head))));
        };
        step = if one == step { other } else { one };
        if step == 0 && ordered.len() < links.len() {
            return Err(at(last.line, "the cycle closes before all its rows are used"));
        } else if step == 0 {
            return Ok(ordered);
        }
        ordered.push(if links[step].tail == last.head { links[step] } else { links[step].rev() });
    }
}

/// The ways to read a listed cycle: along the lightest darts, or with one of them exchanged for a parallel one.
///
/// No other choice matters: if each single exchange keeps the cycle's class, so do several.
struct Readings {
    lightest: Cycle,
    /// The length that each adds, its step and its dart. They are sorted, and the first changes nothing.
    exchanges: Vec<(i64, usize, Dart)>,
}

impl Readings {
    fn new(judge: &Judge, links: &[Link]) -> Verdict<Self> {
        let (mut lightest, mut exchanges) = (Cycle { darts: Vec::new(), length: 0 }, Vec::new());
        for (step, link) in links.iter().enumerate() {
            let darts = link.open_darts(judge)?;
            lightest.darts.push(darts[0].1);
            lightest.length += darts[0].0;
            exchanges
                .extend(darts[usize::from(step > 0)..].iter().map(|&(length, dart)| (length - darts[0].0, step, dart)));
        }
        exchanges.sort_unstable();
        Ok(Self { lightest, exchanges })
    }

    /// Shortest first.
    fn iter(&self) -> impl Iterator<Item = Cycle> + '_ {
        self.exchanges.iter().map(|&(added, step, dart)| {
            let mut cycle = Cycle { darts: self.lightest.darts.clone(), length: self.lightest.length + added };
            cycle.darts[step] = dart;
            cycle
        })
    }
}
