//! Reads `[[figures]]` tables, against the columns that the experiment's runs will have.

use cotree_reports::{Figure, Records};
use serde_json::{Map, Value};
use toml::de::DeValue;

use super::scale::{Scale, counts_at};
use super::sweep::Known;
use super::text::{Entry, Fault, Table};
use crate::columns::{COLUMNS, FACT_PREFIX, displaced};
use crate::failure::unknown;
use crate::registry::Problem;

pub fn read(tables: &[Table], problem: &Problem, known: &Known, scale: Scale) -> Result<Vec<Figure>, Fault> {
    let settings = problem.all_settings().map(|setting| setting.name);
    let fixed = [problem.counters, COLUMNS, Records::COLUMNS].concat();
    let mut columns: Vec<String> = Vec::new();
    for name in fixed.into_iter().chain(known.keys().map(String::as_str)).chain(settings) {
        if !columns.iter().any(|column| column == name) {
            columns.push(name.to_owned());
        }
    }
    columns
        .extend(problem.counters.iter().filter(|name| known.contains_key(**name)).filter_map(|name| displaced(name)));
    let mut figures = Vec::new();
    for table in tables {
        let figure = figure(table, columns.clone())?;
        if counts_at(table, scale)? {
            figures.push(figure);
        }
    }
    Ok(figures)
}

fn figure(table: &Table, mut columns: Vec<String>) -> Result<Figure, Fault> {
    let mut keys = object(table)?;
    keys.shift_remove("scale");
    loop {
        let fault = match Figure::parse(&keys, &columns.iter().map(String::as_str).collect::<Vec<_>>()) {
            Ok(figure) => return Ok(figure),
            Err(fault) => fault,
        };
        let entry = table.get(fault.key());
        let at = entry.map_or(table.at, Entry::at);
        match fault {
            // Facts are known only once a run has told them.
            cotree_reports::Fault::Unknown { what: "column", word, .. } if word.starts_with(FACT_PREFIX) => {
                columns.push(word);
            }
            cotree_reports::Fault::Unknown { what, word, choices, .. } => {
                let at = entry.filter(|_| what == "key").map_or(at, |entry| entry.key_at);
                return Err(Fault::new(at, unknown(what, &word, choices.iter().map(String::as_str))));
            }
            other => return Err(Fault::new(at, other.to_string())),
        }
    }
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
