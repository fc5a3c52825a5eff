//! The runs of an experiment, stored by column.

use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::formula::Formula;
use crate::number::{Unit, tidy};
use crate::statistics::Bounded;

/// How a run ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// It gave an answer, and no check failed.
    #[default]
    Ok,
    /// Its answer failed a check.
    Wrong,
    /// It passed the time limit.
    Timeout,
    /// It passed the memory limit.
    Memory,
    /// It ended without an answer.
    Crashed,
    /// The variant does not apply to the instance.
    Unsupported,
}

impl Status {
    /// Every status.
    pub const ALL: [Self; 6] = [Self::Ok, Self::Wrong, Self::Timeout, Self::Memory, Self::Crashed, Self::Unsupported];

    /// The word in the `status` column.
    pub fn name(self) -> &'static str {
        ["ok", "wrong", "timeout", "memory", "crashed", "unsupported"][self as usize]
    }
}

/// One value in a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    /// No value.
    #[default]
    Empty,
    /// Yes or no.
    Flag(bool),
    /// A count.
    Integer(i64),
    /// A measurement.
    Real(f64),
    /// Text. Figures read it as a number where it is one, so this also holds exact decimals.
    Text(Arc<str>),
}

impl Cell {
    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    /// A count if `number` is whole, so that it is written without a decimal point.
    pub(crate) fn plain(number: f64) -> Self {
        if number.fract() == 0.0 && number.abs() < 9e15 { Self::Integer(number as i64) } else { tidy(number).into() }
    }

    /// The cell as a number; NaN if it is none.
    pub(crate) fn number(&self) -> f64 {
        match self {
            Self::Integer(integer) => *integer as f64,
            Self::Real(real) => *real,
            Self::Text(text) => text.parse().ok().filter(|number: &f64| number.is_finite()).unwrap_or(f64::NAN),
            Self::Empty | Self::Flag(_) => f64::NAN,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Flag(flag) => flag.fmt(f),
            Self::Integer(integer) => integer.fmt(f),
            Self::Real(real) => real.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        i64::try_from(count).map_or_else(|_| count.to_string().as_str().into(), Self::Integer)
    }
}

impl From<f64> for Cell {
    fn from(real: f64) -> Self {
        if real.is_finite() { Self::Real(real) } else { Self::Empty }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<&Value> for Cell {
    fn from(value: &Value) -> Self {
        match value {
            Value::Null => Self::Empty,
            Value::Bool(flag) => Self::Flag(*flag),
            Value::String(text) => text.as_str().into(),
            Value::Number(number) if number.is_f64() => number.as_f64().into(),
            other => other.as_i64().map_or_else(|| other.to_string().as_str().into(), Self::Integer),
        }
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// One run. Runs of different variants with the same `instance` and `sample` are paired.
#[derive(Clone, Debug, Default)]
pub struct Record<'a> {
    /// A name that the same run has in every folder.
    pub run_id: &'a str,
    /// How it ended.
    pub status: Status,
    /// Why it did not end well; else empty.
    pub reason: &'a str,
    /// A short name for the program that ran. Different builds are never pooled.
    pub build: &'a str,
    /// A readable name for the point of the sweep, which no other point has: a file, or a family with parameters.
    pub instance: &'a str,
    /// Which of the inputs drawn for that point.
    pub sample: u64,
    /// Which of the timings on that input.
    pub repetition: u64,
    /// Facts about the input: its family, parameters, `vertices`, `edges`, `genus`.
    pub properties: Vec<(&'a str, Cell)>,
    /// The variant's keys, `algorithm` first.
    pub variant: Vec<(&'a str, Cell)>,
    /// The answer, digit for digit.
    pub value: Option<&'a str>,
    /// Operation counts, which the same run always repeats.
    pub counters: Vec<(&'a str, u64)>,
    /// Everything else, such as `seconds` and `peak_bytes`. Reports also heed these, where they are given:
    ///
    /// | Measure | Meaning |
    /// |---|---|
    /// | `input_id` | Equal for runs of a variant that had the same input, and so are repetitions |
    /// | `seconds_above` | The time that a run which timed out is proved to have exceeded |
    /// | `host`, `jobs` | Where it ran, and beside how many others |
    /// | `cpu_seconds` | The processor's time |
    /// | `clock` | `process` if a whole process was timed |
    pub measures: Vec<(&'a str, Cell)>,
    /// Series that trace the run.
    pub traces: Vec<(&'a str, &'a [f64])>,
}

/// What a column tells. Tables show columns in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Identity,
    Property,
    Variant,
    Value,
    Counter,
    Measure,
    Remark,
}

#[derive(Debug)]
pub(crate) struct Column {
    pub name: String,
    pub role: Role,
    /// One for each row, except that empty cells at the end are left off.
    cells: Vec<Cell>,
    derived: Option<Derived>,
}

/// What a column that a formula made has besides its cells.
#[derive(Debug)]
struct Derived {
    unit: Unit,
    /// Whether a time, and whether any measure, enters it.
    timed: bool,
    measured: bool,
    /// What is known in the runs that failed.
    failed: HashMap<usize, Bounded>,
}

impl Column {
    pub fn unit(&self) -> Unit {
        self.derived.as_ref().map_or(Unit::of(&self.name), |derived| derived.unit)
    }

    /// Whether it is a time, or made from one.
    pub fn is_timed(&self) -> bool {
        self.derived.as_ref().map_or(self.unit() == Unit::Seconds, |derived| derived.timed)
    }

    /// Whether the machine has a part in it.
    pub fn is_measured(&self) -> bool {
        let own = self.role == Role::Measure && !self.name.starts_with("fact_");
        self.derived.as_ref().map_or(own, |derived| derived.measured)
    }

    pub fn is_derived(&self) -> bool {
        self.derived.is_some()
    }

    pub fn cell(&self, row: usize) -> &Cell {
        self.cells.get(row).unwrap_or(&Cell::Empty)
    }

    /// Whether every cell that is not empty holds a number.
    pub fn is_numeric(&self) -> bool {
        self.cells.iter().all(|cell| cell.is_empty() || !cell.number().is_nan())
    }

    /// Whether two of `rows` differ here.
    pub fn varies(&self, rows: impl IntoIterator<Item = usize>) -> bool {
        let mut cells = rows.into_iter().map(|row| self.cell(row));
        cells.next().is_some_and(|first| cells.any(|cell| cell != first))
    }
}

/// A table with one row for each run, and a column for every name that any run has.
///
/// Rows, series and categories appear in reports in the order in which they were pushed.
#[derive(Debug, Default)]
pub struct Records {
    pub(crate) columns: Vec<Column>,
    pub(crate) statuses: Vec<Status>,
    pub(crate) traces: Vec<Vec<(String, Vec<f64>)>>,
    positions: HashMap<String, usize>,
    /// The most time and the most memory of any run that finished.
    longest: f64,
    largest: f64,
}

impl Records {
    /// The columns that every table has.
    pub const COLUMNS: &[&str] = &["run_id", "status", "instance", "sample", "repetition", "value", "build", "reason"];

    /// Appends a run. If it names a column twice, the later of its cells counts, unless that is empty.
    pub fn push(&mut self, record: Record) {
        self.set("run_id", Role::Identity, record.run_id.into());
        self.set("status", Role::Identity, record.status.name().into());
        self.set("instance", Role::Identity, record.instance.into());
        self.set("sample", Role::Identity, record.sample.into());
        self.set("repetition", Role::Identity, record.repetition.into());
        record.properties.into_iter().for_each(|(name, cell)| self.set(name, Role::Property, cell));
        record.variant.into_iter().for_each(|(name, cell)| self.set(name, Role::Variant, cell));
        self.set("value", Role::Value, record.value.into());
        record.counters.into_iter().for_each(|(name, count)| self.set(name, Role::Counter, count.into()));
        record.measures.into_iter().for_each(|(name, cell)| self.set(name, Role::Measure, cell));
        self.set("build", Role::Remark, record.build.into());
        self.set("reason", Role::Remark, Some(record.reason).filter(|reason| !reason.is_empty()).into());
        self.traces.push(record.traces.iter().map(|&(name, trace)| (name.to_owned(), trace.to_vec())).collect());
        if record.status == Status::Ok {
            self.longest = self.longest.max(self.column("seconds").cell(self.len()).number());
            self.largest = self.largest.max(self.column("peak_bytes").cell(self.len()).number());
        }
        self.statuses.push(record.status);
    }

    /// Adds a column that holds `formula` in each run so far. One that had the name gains an underscore.
    pub(crate) fn add_formula(&mut self, name: &str, formula: &Formula) {
        let sources: Vec<&Column> = formula.columns().into_iter().map(|name| self.column(name)).collect();
        let values: Vec<Bounded> = (0..self.len()).map(|row| self.evaluate(formula, row)).collect();
        let failed = values.iter().copied().enumerate().filter(|&(row, _)| self.statuses[row] != Status::Ok);
        let column = Column {
            name: name.to_owned(),
            role: if sources.iter().all(|source| source.role == Role::Property) {
                Role::Property
            } else {
                Role::Measure
            },
            cells: values.iter().map(|value| Cell::plain(value.certain())).collect(),
            derived: Some(Derived {
                unit: formula.unit(&|name| self.column(name).unit()),
                timed: sources.iter().any(|source| source.is_timed()),
                measured: sources.iter().any(|source| source.is_measured()),
                failed: failed.collect(),
            }),
        };
        if let Some(displaced) = self.positions.insert(name.to_owned(), self.columns.len()) {
            self.columns[displaced].name.push('_');
        }
        self.columns.push(column);
    }

    /// What is known of the number in a cell. A run that failed has measured nothing, except that it passed a limit.
    pub(crate) fn bounded(&self, column: &Column, row: usize) -> Bounded {
        let number = column.cell(row).number();
        let past_all = |most: f64| Bounded { value: f64::INFINITY, ..Bounded::above(most) };
        match (self.statuses[row], &column.derived, column.name.as_str()) {
            (Status::Ok, ..) => Bounded::exact(number),
            (_, Some(derived), _) => derived.failed.get(&row).copied().unwrap_or(Bounded::UNKNOWN),
            _ if column.role <= Role::Variant && !number.is_nan() => Bounded::exact(number),
            (Status::Timeout, _, "seconds") if self.positions.contains_key("seconds_above") => {
                Bounded::above(self.column("seconds_above").cell(row).number())
            }
            (Status::Timeout, _, "seconds") => past_all(self.longest),
            (Status::Memory, _, "peak_bytes") => past_all(self.largest),
            _ => Bounded::UNKNOWN,
        }
    }

    /// What is known of a formula in one run. It has no value where it divides by zero.
    pub(crate) fn evaluate(&self, formula: &Formula, row: usize) -> Bounded {
        let found = formula.evaluate(&|name| self.bounded(self.column(name), row));
        if found.is_exact() && found.value.is_infinite() { Bounded::ABSENT } else { found }
    }

    /// The number of runs.
    pub fn len(&self) -> usize {
        self.statuses.len()
    }

    /// Whether there are no runs.
    pub fn is_empty(&self) -> bool {
        self.statuses.is_empty()
    }

    fn set(&mut self, name: &str, role: Role, cell: Cell) {
        let row = self.len();
        let position = self.positions.get(name).copied().unwrap_or_else(|| {
            self.positions.insert(name.to_owned(), self.columns.len());
            self.columns.push(Column { name: name.to_owned(), role, cells: Vec::new(), derived: None });
            self.columns.len() - 1
        });
        let column = &mut self.columns[position];
        if cell.is_empty() {
            return;
        }
        // A name such as `weights` may describe some runs' inputs and set other runs' variants.
        if role == Role::Variant {
            column.role = role;
        }
        // Neighbouring runs share most of their text.
        let cell = column.cells.last().filter(|&last| *last == cell).cloned().unwrap_or(cell);
        column.cells.resize(row, Cell::Empty);
        column.cells.push(cell);
    }

    pub(crate) fn with_role(&self, role: Role) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(move |column| column.role == role)
    }

    /// The column of that name, which is empty if no run has it.
    pub(crate) fn column(&self, name: &str) -> &Column {
        static ABSENT: Column = Column { name: String::new(), role: Role::Remark, cells: Vec::new(), derived: None };
        self.positions.get(name).map_or(&ABSENT, |&position| &self.columns[position])
    }
}
