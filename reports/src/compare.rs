//! Paired differences between the records of two folders.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use serde_json::{Value, json};

use crate::cautions;
use crate::groups::{Design, Tally, group, values};
use crate::number::{Unit, listed, plural, rounded};
use crate::quantity::Quantity;
use crate::records::{Records, Role, Status};
use crate::sheet::{Sheet, Shown};
use crate::statistics::{Basis, Estimate, Relation};
use crate::trials::{Reading, Sample, Score, Trial};

/// The text lists this many differences; the JSON has all.
const LISTED: usize = 20;

/// How a second set of records differs from a first. It displays as tables for the terminal.
///
/// A case is one variant on one sample, with all its repetitions. Cases are paired by instance, sample and variant;
/// if each side has just one variant, by instance and sample alone.
#[derive(Debug)]
pub struct Comparison {
    pairs: usize,
    /// The cases that only the first side has, and only the second.
    unpaired: [usize; 2],
    /// The pairs that share no run id: their inputs, seeds or options differ.
    unlike: usize,
    changes: Vec<Change>,
    differences: Vec<Difference>,
    warnings: Vec<String>,
}

/// The ratio of second to first in one column, for one variant.
#[derive(Debug)]
struct Change {
    variant: String,
    column: String,
    ratio: Estimate,
    score: Option<Score>,
    /// The inputs that each side solved, and the number of all.
    solved: [usize; 2],
    inputs: usize,
    p: f64,
}

/// A pair that ended differently, or with different values.
#[derive(Debug)]
struct Difference {
    instance: String,
    sample: u64,
    variant: String,
    column: &'static str,
    sides: [String; 2],
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct Case {
    instance: String,
    sample: u64,
    variant: BTreeMap<String, String>,
}

/// The rows of one case on each side.
type Pair<'a> = (&'a Case, [&'a [usize]; 2]);

impl Comparison {
    /// Pairs the two sides' cases. `None` if they have none in common.
    pub fn new(first: &Records, second: &Records) -> Option<Self> {
        let sides = [first, second].map(Design::new);
        let lone = sides.iter().all(|side| side.choices.iter().all(|column| column.name == "build"));
        let cases = sides.each_ref().map(|side| cases(side, lone));
        let later: HashMap<&Case, &[usize]> = cases[1].iter().map(|(case, rows)| (case, rows.as_slice())).collect();
        let pairs: Vec<Pair> =
            cases[0].iter().filter_map(|(case, rows)| Some((case, [rows.as_slice(), *later.get(case)?]))).collect();
        let mut comparison = Self {
            pairs: pairs.len(),
            unpaired: cases.each_ref().map(|cases| cases.len() - pairs.len()),
            unlike: 0,
            changes: Vec::new(),
            differences: Vec::new(),
            warnings: Vec::new(),
        };
        for (side, which) in sides.iter().zip(["first", "second"]) {
            let builds = side.mixed_builds(0..side.records.len());
            comparison.warnings.extend(builds.map(|builds| format!("the {which} folder mixes the builds {builds}")));
            let mixed = cautions::conditions(side.records, &Vec::from_iter(0..side.records.len()));
            comparison.warnings.extend(mixed.map(|mixed| format!("the runs of the {which} folder {mixed}")));
            comparison.warnings.extend(cautions::waiting(side).map(|waiting| format!("the {which} folder: {waiting}")));
        }
        for name in ["host", "jobs", "clock"] {
            let [first, second] = [0, 1].map(|side| {
                let mut found =
                    values(sides[side].records.column(name), pairs.iter().flat_map(|pair| pair.1[side]).copied());
                found.sort_unstable();
                listed(&found, 4)
            });
            if first != second && !first.is_empty() && !second.is_empty() {
                comparison.warnings.push(format!("the folders differ in {name}: {first} against {second}"));
            }
        }
        for pairs in group(pairs, |(case, _)| &case.variant) {
            comparison.add_changes(&sides, &pairs);
            pairs.iter().for_each(|pair| comparison.add_differences(&sides, pair));
        }
        (comparison.pairs > 0).then_some(comparison)
    }

    /// Adds the ratios of time and memory, and of each counter that changed.
    fn add_changes(&mut self, sides: &[Design; 2], pairs: &[Pair]) {
        let variant = match [0, 1].map(|side| sides[side].variant_name(pairs[0].1[side][0])) {
            [first, second] if first != second && pairs[0].0.variant.is_empty() => format!("{first} → {second}"),
            [first, _] => first,
        };
        // The second side is divided by the first.
        let (records, sides) = (sides[0].records, [&sides[1], &sides[0]]);
        let trials =
            Trial::merge(sides, pairs.iter().map(|(_, rows)| [rows[1].to_vec(), rows[0].to_vec()]).collect(), true);
        let counters = records.with_role(Role::Counter).map(|column| (column, false));
        for (column, always) in
            ["seconds", "peak_bytes"].map(|name| (records.column(name), true)).into_iter().chain(counters)
        {
            let quantity = Quantity::of_column(column);
            let readings: Vec<Reading> = trials.iter().map(|trial| trial.read(sides, &quantity)).collect();
            let changed =
                readings.iter().any(|Reading { pair, .. }| (pair[0].certain() - pair[1].certain()).abs() > 0.0);
            let sample = Sample::new(&readings);
            if changed || (always && sample.estimate().count > 0) {
                self.changes.push(Change {
                    variant: variant.clone(),
                    column: column.name.clone(),
                    ratio: sample.estimate(),
                    score: sample.score(),
                    solved: [1, 0]
                        .map(|side| readings.iter().filter(|reading| reading.tallies[side].is_solved()).count()),
                    inputs: readings.len(),
                    p: sample.p(),
                });
            }
        }
    }

    fn add_differences(&mut self, sides: &[Design; 2], (case, rows): &Pair) {
        let cells = |side: usize, name| {
            let column = sides[side].records.column(name);
            rows[side].iter().map(move |&row| column.cell(row))
        };
        let alike = cells(0, "run_id").any(|id| cells(1, "run_id").any(|other| id == other));
        self.unlike += usize::from(!alike);
        let statuses = [0, 1].map(|side| {
            let tally = Tally::of(sides[side].records, rows[side].iter().copied());
            tally.statuses().map(Status::name).collect::<Vec<_>>().join(" and ")
        });
        let values = [0, 1].map(|side| cells(side, "value").next().map(ToString::to_string).unwrap_or_default());
        let (instance, sample, variant) = (case.instance.clone(), case.sample, sides[0].variant_name(rows[0][0]));
        if statuses[0] != statuses[1] {
            self.differences.push(Difference { instance, sample, variant, column: "status", sides: statuses });
        } else if alike && values[0] != values[1] {
            self.differences.push(Difference { instance, sample, variant, column: "value", sides: values });
        }
    }

    /// The comparison as one JSON object.
    pub fn json(&self) -> Value {
        let change = |Change { variant, column, ratio, score, solved, inputs, p }: &Change| {
            let [wins, ties, losses] = score.map_or([0; 3], |score| score.0);
            json!({"variant": variant, "column": column, "pairs": ratio.count, "ratio": ratio.value,
                   "ratio_is": (ratio.relation != Relation::Equal).then(|| ratio.relation.name()),
                   "low": ratio.low, "high": ratio.high, "interval": ratio.basis.map(Basis::name), "p": rounded(*p),
                   "wins": wins, "ties": ties, "losses": losses,
                   "inputs": inputs, "solved_in_first": solved[0], "solved_in_second": solved[1]})
        };
        let difference = |Difference { instance, sample, variant, column, sides }: &Difference| {
            json!({"instance": instance, "sample": sample,
                   "variant": variant, "column": column, "first": sides[0], "second": sides[1]})
        };
        json!({
            "pairs": self.pairs,
            "only_in_first": self.unpaired[0],
            "only_in_second": self.unpaired[1],
            "unlike": self.unlike,
            "ratios": self.changes.iter().map(change).collect::<Vec<_>>(),
            "differences": self.differences.iter().map(difference).collect::<Vec<_>>(),
        })
    }

    /// What the user should be told, such as a side that mixes builds.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

fn cases(side: &Design, lone: bool) -> Vec<(Case, Vec<usize>)> {
    let records = side.records;
    let case = |row: usize| {
        let keys = records.with_role(Role::Variant).filter(|column| !lone && !column.cell(row).is_empty());
        Case {
            instance: records.column("instance").cell(row).to_string(),
            sample: records.column("sample").cell(row).number() as u64,
            variant: keys.map(|column| (column.name.clone(), column.cell(row).to_string())).collect(),
        }
    };
    let groups = group(0..records.len(), |&row| (side.cases.of[row], side.recipes.of[row]));
    groups.into_iter().map(|rows| (case(rows[0]), rows)).collect()
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (changes, mut sheet) = (&self.changes, Sheet::default());
        sheet.add("variant", changes.iter().map(|change| Shown::text(&change.variant)));
        sheet.add("column", changes.iter().map(|change| Shown::text(&change.column)));
        sheet.add_estimates("second / first", changes.iter().map(|change| (change.ratio, Unit::Ratio)));
        sheet.add("wins: losses", changes.iter().map(|change| Shown::score(change.score)));
        sheet.add("p", changes.iter().map(|change| Shown::p_value(change.p, change.ratio.count)));
        sheet.add("inputs", changes.iter().map(|change| Shown::count(change.inputs)));
        if changes.iter().any(|change| change.solved != [change.inputs; 2]) {
            sheet.add("first solved", changes.iter().map(|change| Shown::count(change.solved[0])));
            sheet.add("second solved", changes.iter().map(|change| Shown::count(change.solved[1])));
        }

        let (listed, mut list) = (&self.differences[..self.differences.len().min(LISTED)], Sheet::default());
        list.add("instance", listed.iter().map(|difference| Shown::text(&difference.instance)));
        list.add("sample", listed.iter().map(|difference| Shown::text(difference.sample)));
        list.add("variant", listed.iter().map(|difference| Shown::text(&difference.variant)));
        list.add("differs in", listed.iter().map(|difference| Shown::text(difference.column)));
        list.add("first", listed.iter().map(|difference| Shown::text(&difference.sides[0])));
        list.add("second", listed.iter().map(|difference| Shown::text(&difference.sides[1])));
        for sheet in [sheet, list].iter().filter(|sheet| sheet.height() > 0) {
            write!(f, "{}\n\n", sheet.text())?;
        }

        write!(f, "{}, {} with another status or value", plural(self.pairs, "pair"), self.differences.len())?;
        if self.differences.len() > LISTED {
            write!(f, " (the first {LISTED} are listed)")?;
        }
        if self.unpaired != [0, 0] {
            write!(f, "; unpaired: {} in the first folder, {} in the second", self.unpaired[0], self.unpaired[1])?;
        }
        if self.unlike > 0 {
            write!(
                f,
                "\nInputs, seeds or options differ in {}; their values are not compared",
                plural(self.unlike, "pair")
            )?;
        }
        Ok(())
    }
}
