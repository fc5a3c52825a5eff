//! Paired differences between the records of two folders.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use serde_json::{Value, json};

use crate::groups::{Design, Partition, Tally, group};
use crate::number::{Unit, plural, rounded};
use crate::records::{Records, Role, Status};
use crate::sheet::{Sheet, Shown};
use crate::statistics::{Estimate, median_estimate, ratio, signed_rank_test};

/// The text lists this many differences; the JSON has all.
const LISTED: usize = 20;

/// How a second set of records differs from a first. It displays as tables for the terminal.
///
/// A case is one variant on one input, with all its repetitions. Cases are paired by instance, sample and variant;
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
        let counters = sides[0].records.with_role(Role::Counter).map(|column| (column.name.as_str(), false));
        for (name, always) in [("seconds", true), ("peak_bytes", true)].into_iter().chain(counters) {
            let typical = |side: usize, rows| sides[side].typical(sides[side].records.column(name), rows);
            let both: Vec<[f64; 2]> =
                pairs.iter().map(|(_, rows)| [0, 1].map(|side| typical(side, rows[side]))).collect();
            let ratios: Vec<f64> = both.iter().map(|&[first, second]| ratio(second, first)).collect();
            let changed = both.iter().any(|[first, second]| (first - second).abs() > 0.0);
            let (p, ratio) = (signed_rank_test(&ratios), median_estimate(ratios));
            if changed || (always && ratio.count > 0) {
                self.changes.push(Change { variant: variant.clone(), column: name.to_owned(), ratio, p });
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
        let change = |Change { variant, column, ratio, p }: &Change| {
            json!({"variant": variant, "column": column, "pairs": ratio.count, "ratio": ratio.value,
                   "low": ratio.low, "high": ratio.high, "p": rounded(*p)})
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
    let variants = Partition::by(records, &records.with_role(Role::Variant).collect::<Vec<_>>());
    let groups = group(0..records.len(), |&row| (side.inputs.of[row], variants.of[row]));
    groups.into_iter().map(|rows| (case(rows[0]), rows)).collect()
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (changes, mut sheet) = (&self.changes, Sheet::default());
        sheet.add("variant", changes.iter().map(|change| Shown::text(&change.variant)));
        sheet.add("column", changes.iter().map(|change| Shown::text(&change.column)));
        sheet.add("second / first [95%]", changes.iter().map(|change| Shown::estimate(change.ratio, Unit::Ratio)));
        sheet.add("pairs", changes.iter().map(|change| Shown::count(change.ratio.count)));
        sheet.add("p", changes.iter().map(|change| Shown::p_value(change.p)));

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
