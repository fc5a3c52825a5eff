//! Reads what an experiment says to its report: `[columns]`, `[style]`, `[[figures]]` and `[[claims]]`. Each is
//! checked against the columns that the runs will have.

use cotree_reports::{Claim, Figure, FigureStyle, NamedColumns, Records};
use serde_json::{Map, Value};
use toml::de::DeValue;

use super::resolved::Experiment;
use super::scale::counts_at;
use super::sweep::Known;
use super::text::{Entry, Fault, Table};
use crate::columns::{COLUMNS, COUNTER_PREFIX, FACT_PREFIX, displaced};
use crate::failure::{nearest, unknown};
use crate::registry::Problem;

/// Fills in those parts of `experiment`, whose variants are read already. Gives notices of likely slips.
pub fn read(experiment: &mut Experiment, top: &Table, problem: &Problem, known: &Known) -> Result<Vec<String>, Fault> {
    let mut notices = Vec::new();
    let mut columns = Columns::new(problem, known, experiment.has_programs());
    if let Some(table) = top.read("columns", Entry::table)? {
        experiment.columns = columns.parse(&table, &object(&table)?, NamedColumns::parse)?;
        columns.names.extend(experiment.columns.names().map(str::to_owned));
    }
    if let Some(table) = top.read("style", Entry::table)? {
        experiment.style = columns.parse(&table, &object(&table)?, |keys, _| FigureStyle::try_from(keys.clone()))?;
    }
    for table in top.read("figures", Entry::tables)?.unwrap_or_default() {
        let figure = columns.parse(&table, &unscaled(&table)?, Figure::parse)?;
        experiment.figures.extend(counts_at(&table, experiment.scale)?.then_some(figure));
    }
    for table in top.read("claims", Entry::tables)?.unwrap_or_default() {
        let claim = columns.parse(&table, &unscaled(&table)?, Claim::parse)?;
        if !counts_at(&table, experiment.scale)? {
            continue;
        }
        if experiment.claims.iter().any(|other| other.name() == claim.name()) {
            let at = table.get("name").map_or(table.at, Entry::at);
            return Err(Fault::new(at, format!("another claim has the name {:?}", claim.name())));
        }
        notices
            .extend(strangers(&table, known).map(|stranger| format!("the claim {:?} names {stranger}", claim.name())));
        experiment.claims.push(claim);
    }
    Ok(notices)
}

/// The words in a claim's `where` and `baseline` that no instance or variant has for their key.
fn strangers(claim: &Table, known: &Known) -> impl Iterator<Item = String> {
    let tests =
        ["where", "baseline"].into_iter().filter_map(|key| claim.get(key)?.table().ok()).flat_map(|it| it.entries);
    tests.flat_map(Entry::items).filter_map(|entry| {
        let (word, values) = (entry.text().ok()?, known.get(entry.key).filter(|values| !values.is_empty())?);
        let hint = nearest(&word, values.keys().map(String::as_str))
            .map_or(String::new(), |it| format!("; did you mean {it:?}?"));
        (!word.is_empty() && !values.contains_key(&word))
            .then(|| format!("{} = {word:?}, which no run will have{hint}", entry.key))
    })
}

/// The columns that a table may name.
struct Columns {
    names: Vec<String>,
    /// Whether an outside program may add counters, whose names nobody knows before it runs.
    open: bool,
}

impl Columns {
    fn new(problem: &Problem, known: &Known, open: bool) -> Self {
        let settings = problem.all_settings().map(|setting| setting.name);
        let fixed = [problem.counters, COLUMNS, Records::COLUMNS].concat();
        let mut names: Vec<String> = Vec::new();
        for name in fixed.into_iter().chain(known.keys().map(String::as_str)).chain(settings) {
            if !names.iter().any(|other| other == name) {
                names.push(name.to_owned());
            }
        }
        names.extend(
            problem.counters.iter().filter(|name| known.contains_key(**name)).filter_map(|name| displaced(name)),
        );
        Self { names, open }
    }

    /// Whether a run may bring a column that is not known yet: a fact, or a counter that is no slip of the pen.
    fn may_come(&self, word: &str) -> bool {
        let is_slip = || nearest(word, self.names.iter().map(String::as_str)).is_some();
        word.starts_with(FACT_PREFIX) || (self.open && (word.starts_with(COUNTER_PREFIX) || !is_slip()))
    }

    /// Parses the `keys` of `table`, and places a fault in it.
    fn parse<T>(
        &self,
        table: &Table,
        keys: &Map<String, Value>,
        parse: impl Fn(&Map<String, Value>, &[&str]) -> Result<T, cotree_reports::Fault>,
    ) -> Result<T, Fault> {
        let mut names = self.names.clone();
        loop {
            let fault = match parse(keys, &names.iter().map(String::as_str).collect::<Vec<_>>()) {
                Ok(parsed) => return Ok(parsed),
                Err(fault) => fault,
            };
            let entry = table.get(fault.key());
            let at = entry.map_or(table.at, Entry::at);
            match fault {
                cotree_reports::Fault::Unknown { what: "column", word, .. } if self.may_come(&word) => names.push(word),
                cotree_reports::Fault::Unknown { what, word, choices, .. } => {
                    let at = entry.filter(|_| what == "key").map_or(at, |entry| entry.key_at);
                    return Err(Fault::new(at, unknown(what, &word, choices.iter().map(String::as_str))));
                }
                other => return Err(Fault::new(at, other.to_string())),
            }
        }
    }
}

/// The keys of a table that may count at one scale only.
fn unscaled(table: &Table) -> Result<Map<String, Value>, Fault> {
    let mut keys = object(table)?;
    keys.shift_remove("scale");
    Ok(keys)
}

fn object(table: &Table) -> Result<Map<String, Value>, Fault> {
    table.entries.iter().map(|&entry| Ok((entry.key.to_owned(), json(entry)?))).collect()
}

fn json(entry: Entry) -> Result<Value, Fault> {
    Ok(match entry.value.get_ref() {
        DeValue::Table(_) => object(&entry.table()?)?.into(),
        DeValue::Array(_) => entry.items().into_iter().map(json).collect::<Result<Value, _>>()?,
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Integer(_) | DeValue::Float(_) => match entry.scalar()?.parse::<i64>() {
            Ok(whole) => whole.into(),
            Err(_) => entry.number()?.into(),
        },
        DeValue::String(_) | DeValue::Datetime(_) => entry.scalar()?.into(),
    })
}
