//! The table `[columns]`, which names formulas.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::keys::{Fault, check_columns, formula};
use crate::formula::Formula;
use crate::records::Records;

/// Formulas that become columns. It serializes as the table that it was read from.
///
/// # Examples
/// ```
/// use cotree_reports::{NamedColumns, Record, Records};
///
/// let table = serde_json::json!({"work": "pivots + scans", "share": "pivots / work"});
/// let named = NamedColumns::parse(table.as_object().unwrap(), &["pivots", "scans"])?;
/// let mut records = Records::default();
/// records.push(Record { counters: vec![("pivots", 1), ("scans", 3)], ..Record::default() });
/// named.add_to(&mut records);
/// # Ok::<(), cotree_reports::Fault>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(try_from = "Map<String, Value>", into = "Map<String, Value>")]
pub struct NamedColumns {
    table: Map<String, Value>,
    /// Each comes after those that it uses.
    formulas: Vec<(String, Formula)>,
}

impl NamedColumns {
    /// Reads a table, and checks that its names are none of `columns`, and that its formulas use only those and
    /// one another.
    ///
    /// # Errors
    /// The first [`Fault`] found, whose key is the column's name.
    pub fn parse(table: &Map<String, Value>, columns: &[&str]) -> Result<Self, Fault> {
        if let Some(name) = table.keys().find(|name| columns.contains(&name.as_str())) {
            return Err(Fault::invalid(name, "the runs have a column of this name already"));
        }
        let named = Self::try_from(table.clone())?;
        let all: Vec<&str> = columns.iter().copied().chain(named.names()).collect();
        named.formulas.iter().try_for_each(|(name, formula)| check_columns(name, formula.columns(), &all))?;
        Ok(named)
    }

    /// The names of the new columns.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.table.keys().map(String::as_str)
    }

    /// Adds the columns to `records`, which must have all its runs by now.
    pub fn add_to(&self, records: &mut Records) {
        self.formulas.iter().for_each(|(name, formula)| records.add_formula(name, formula));
    }
}

impl PartialEq for NamedColumns {
    fn eq(&self, other: &Self) -> bool {
        self.table == other.table
    }
}

impl TryFrom<Map<String, Value>> for NamedColumns {
    type Error = Fault;

    fn try_from(table: Map<String, Value>) -> Result<Self, Fault> {
        let read = |(name, value): (&String, &Value)| {
            if !matches!(Formula::parse(name), Ok(Formula::Column(word)) if word == *name) {
                return Err(Fault::invalid(
                    name,
                    "a column's name has letters, digits and _, and starts with no digit",
                ));
            }
            let text = value
                .as_str()
                .ok_or_else(|| Fault::invalid(name, format!("expected a formula in quotes, not {value}")))?;
            Ok((name.clone(), formula(name, text)?))
        };
        let (mut waiting, mut formulas) = (table.iter().map(read).collect::<Result<Vec<_>, _>>()?, Vec::new());
        while let Some((first, _)) = waiting.first() {
            let waits = |name: &&str| waiting.iter().any(|(other, _)| other == name);
            let ready = waiting.iter().position(|(_, formula)| !formula.columns().iter().any(waits));
            let ready = ready.ok_or_else(|| Fault::invalid(first, "it rests on a column that is defined by itself"))?;
            formulas.push(waiting.remove(ready));
        }
        Ok(Self { table, formulas })
    }
}

stored_as_table!(NamedColumns);
