//! Which runs belong together: by input, by variant, or by any columns.

use std::collections::HashMap;
use std::hash::Hash;

use crate::number::{Unit, plural, whole};
use crate::records::{Cell, Column, Records, Role, Status};
use crate::statistics::Bounded;

/// The items with equal keys, in order of first appearance.
pub(crate) fn group<T, K: Hash + Eq>(items: impl IntoIterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<Vec<T>> {
    let (mut places, mut groups) = (HashMap::new(), Vec::<Vec<T>>::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        match groups.get_mut(place) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}

/// A partition of all rows. Parts are numbered in order of first appearance.
#[derive(Clone, Debug)]
pub(crate) struct Partition {
    /// The part of each row.
    pub of: Vec<usize>,
    /// The first row of each part.
    pub first: Vec<usize>,
}

impl Partition {
    /// Rows are together if they agree in all `columns`.
    pub fn by(records: &Records, columns: &[&Column]) -> Self {
        columns.iter().fold(Self::by_key(records.len(), |_| ()), |parts, column| parts.refine(column))
    }

    /// As [`Self::by`], but in ascending order if the columns hold only numbers.
    pub fn ordered(records: &Records, columns: &[&Column]) -> Self {
        let parts = Self::by(records, columns);
        if !columns.iter().all(|column| column.is_numeric()) {
            return parts;
        }
        let mut first = parts.first.clone();
        first.sort_by(|&a, &b| {
            let orders = columns.iter().map(|column| column.cell(a).number().total_cmp(&column.cell(b).number()));
            orders.fold(std::cmp::Ordering::Equal, std::cmp::Ordering::then)
        });
        let mut places = vec![0; first.len()];
        first.iter().enumerate().for_each(|(place, &row)| places[parts.of[row]] = place);
        Self { of: parts.of.iter().map(|&part| places[part]).collect(), first }
    }

    pub fn refine(&self, column: &Column) -> Self {
        Self::by_key(self.of.len(), |row| match column.cell(row) {
            Cell::Text(text) => (self.of[row], 0, Some(&**text)),
            Cell::Flag(flag) => (self.of[row], u64::from(*flag), Some("")),
            cell => (self.of[row], cell.number().to_bits(), None),
        })
    }

    fn by_key<K: Hash + Eq>(rows: usize, key: impl Fn(usize) -> K) -> Self {
        let (mut places, mut first) = (HashMap::new(), Vec::new());
        let mut part = |row| {
            *places.entry(key(row)).or_insert_with(|| {
                first.push(row);
                first.len() - 1
            })
        };
        Self { of: (0..rows).map(&mut part).collect(), first }
    }

    pub fn len(&self) -> usize {
        self.first.len()
    }

    /// Whether `column` has one value in each part.
    pub fn fixes(&self, column: &Column) -> bool {
        self.of.iter().enumerate().all(|(row, &part)| column.cell(row) == column.cell(self.first[part]))
    }
}

/// How many runs ended in each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally([usize; Status::ALL.len()]);

impl Tally {
    pub fn of(records: &Records, rows: impl IntoIterator<Item = usize>) -> Self {
        let mut tally = Self::default();
        rows.into_iter().for_each(|row| tally.0[records.statuses[row] as usize] += 1);
        tally
    }

    pub fn count(self, status: Status) -> usize {
        self.0[status as usize]
    }

    pub fn total(self) -> usize {
        self.0.iter().sum()
    }

    /// Whether most runs finished.
    pub fn is_solved(self) -> bool {
        2 * self.count(Status::Ok) > self.total()
    }

    /// The ways in which runs failed. A refusal counts: an algorithm may refuse just the inputs that are hard.
    pub fn failures(self) -> impl Iterator<Item = Status> {
        self.statuses().filter(|status| *status != Status::Ok)
    }

    pub fn statuses(self) -> impl Iterator<Item = Status> {
        Status::ALL.into_iter().filter(move |&status| self.count(status) > 0)
    }

    /// The runs that are not ok, as in "2 timeout, 1 crashed".
    pub fn trouble(self) -> String {
        self.failures()
            .map(|status| format!("{} {}", whole(self.count(status)), status.name()))
            .collect::<Vec<_>>()
            .join(", ")
    }

    /// As in "12 runs: 10 ok, 2 timeout".
    pub fn sentence(self) -> String {
        match (self.total(), self.count(Status::Ok)) {
            (0, _) => "no runs".to_owned(),
            (total, ok) if total == ok => format!("{}, all ok", plural(total, "run")),
            (total, ok) => format!("{}: {} ok, {}", plural(total, "run"), whole(ok), self.trouble()),
        }
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |sum, tally| Self(std::array::from_fn(|status| sum.0[status] + tally.0[status])))
    }
}

/// The structure of an experiment, recovered from its records.
#[derive(Debug)]
pub(crate) struct Design<'a> {
    pub records: &'a Records,
    /// The points of the sweep.
    pub instances: Partition,
    /// The samples of each point. The runs of two variants on one case are a pair.
    pub cases: Partition,
    /// The variants, whatever their builds.
    pub recipes: Partition,
    /// The variants, where one variant in two builds counts as two.
    pub variants: Partition,
    /// The variant keys that differ among the runs, and `build` if some variant has several.
    pub choices: Vec<&'a Column>,
    /// The values of `input_id`.
    ids: Partition,
    /// For each point, a run whose instance was made, if there is one.
    made: Vec<usize>,
}

impl<'a> Design<'a> {
    pub fn new(records: &'a Records) -> Self {
        let instances = Partition::by(records, &[records.column("instance")]);
        let cases = instances.refine(records.column("sample"));
        let keys = records.with_role(Role::Variant);
        let mut choices: Vec<&Column> = keys.filter(|column| column.varies(0..records.len())).collect();
        let recipes = Partition::by(records, &choices);
        let variants = recipes.refine(records.column("build"));
        choices.extend((variants.len() > recipes.len()).then(|| records.column("build")));
        let mut made = instances.first.clone();
        let sized = (0..records.len()).rev().filter(|&row| !records.column("vertices").cell(row).is_empty());
        sized.for_each(|row| made[instances.of[row]] = row);
        let ids = Partition::by(records, &[records.column("input_id")]);
        Self { records, instances, cases, recipes, variants, choices, ids, made }
    }

    /// A number that two runs of a variant share exactly if they had the same input.
    pub fn input(&self, row: usize) -> usize {
        let told = !self.records.column("input_id").cell(row).is_empty();
        if told { self.ids.of[row] } else { self.ids.len() + self.cases.of[row] }
    }

    /// The cell of a run. One that never saw its instance takes the facts about it from another, or its `size`.
    pub fn cell(&self, column: &'a Column, row: usize) -> &'a Cell {
        let own = column.cell(row);
        if !own.is_empty() || column.role != Role::Property || self.records.statuses[row] == Status::Ok {
            return own;
        }
        match column.cell(self.made[self.instances.of[row]]) {
            Cell::Empty if column.name == "vertices" => self.records.column("size").cell(row),
            other => other,
        }
    }

    /// The builds of those variants among `rows` that have several there.
    pub fn mixed_builds(&self, rows: impl IntoIterator<Item = usize>) -> Option<String> {
        let firsts = group(rows, |&row| self.variants.of[row]).into_iter().map(|rows| rows[0]);
        let mixed = group(firsts, |&row| self.recipes.of[row]).into_iter().filter(|rows| rows.len() > 1).flatten();
        let builds = values(self.records.column("build"), mixed);
        (!builds.is_empty()).then(|| builds.join(", "))
    }

    /// What tells the variant of `row` from the others.
    pub fn variant_name(&self, row: usize) -> String {
        let algorithm = self.records.column("algorithm");
        let others = self.choices.iter().copied().filter(|column| column.name != "algorithm");
        name(&std::iter::once(algorithm).chain(others).collect::<Vec<_>>(), row)
    }

    /// The median of a column over repetitions.
    pub fn typical(&self, column: &Column, rows: &[usize]) -> Bounded {
        Bounded::median(rows.iter().map(|&row| self.records.bounded(column, row)))
    }

    /// A row of the variant that others are compared to by default: the first of those that finished most often.
    pub fn baseline_row(&self) -> Option<usize> {
        let variants = group(0..self.records.len(), |&row| self.variants.of[row]);
        let finished = |rows: &&Vec<usize>| Tally::of(self.records, rows.iter().copied()).count(Status::Ok);
        variants.iter().rev().max_by_key(finished).map(|rows| rows[0])
    }
}

/// The different values that `rows` have in `column`, in order of first appearance.
pub(crate) fn values(column: &Column, rows: impl IntoIterator<Item = usize>) -> Vec<String> {
    let mut cells: Vec<&Cell> = rows.into_iter().map(|row| column.cell(row)).filter(|cell| !cell.is_empty()).collect();
    cells.dedup();
    group(cells.into_iter().map(Cell::to_string), String::clone).into_iter().map(|mut same| same.remove(0)).collect()
}

/// The values of `columns` in `row`, for a reader. A value that means nothing alone follows its column's name.
pub(crate) fn name(columns: &[&Column], row: usize) -> String {
    let part = |column: &&Column| {
        let key = column.name.replace('_', " ");
        match column.cell(row) {
            Cell::Empty => None,
            Cell::Flag(flag) => Some(if *flag { key } else { format!("no {key}") }),
            Cell::Text(text) if column.name == "build" => Some(format!("build {text}")),
            Cell::Text(text) => Some(text.to_string()),
            Cell::Integer(count) => Some(format!("{key} {}", Unit::Plain.show(*count as f64))),
            Cell::Real(real) => Some(format!("{key} {real}")),
        }
    };
    columns.iter().filter_map(part).collect::<Vec<_>>().join(", ")
}
