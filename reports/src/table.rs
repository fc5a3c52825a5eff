//! Tables for programs to read, with every digit.

use std::collections::HashSet;

use crate::escape::is_formula;
use crate::groups::Tally;
use crate::number::tidy;
use crate::records::{Cell, Records, Status};
use crate::statistics::{Basis, Estimate, Relation};
use crate::trials::Score;

/// Named columns of equal length.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub columns: Vec<(String, Vec<Cell>)>,
}

impl Table {
    /// One row for each run.
    pub fn of_runs(records: &Records) -> Self {
        let mut columns: Vec<_> = records.columns.iter().collect();
        columns.sort_by_key(|column| column.role);
        let mut table = Self::default();
        for column in &columns {
            table.add(&column.name, (0..records.len()).map(|row| column.cell(row).clone()));
        }
        if records.is_empty() {
            Records::COLUMNS.iter().for_each(|name| table.add(name, Vec::<Cell>::new()));
        }
        table
    }

    /// Appends a column. If the name is taken, it gains underscores.
    pub fn add<C: Into<Cell>>(&mut self, name: &str, cells: impl IntoIterator<Item = C>) {
        let taken: HashSet<&str> = self.columns.iter().map(|(name, _)| name.as_str()).collect();
        let mut name = name.to_owned();
        while taken.contains(name.as_str()) {
            name.push('_');
        }
        self.columns.push((name, cells.into_iter().map(Into::into).collect()));
    }

    /// Appends the columns `name`, `name_low` and `name_high`, and `name_interval`, which says what those two are.
    ///
    /// A value that is only a bound goes into `name_at_least` or `name_at_most`, where no program can mistake it.
    pub fn add_estimates(&mut self, name: &str, estimates: &[Estimate]) {
        let values = |wanted: fn(Estimate) -> bool| {
            estimates.iter().map(move |&estimate| wanted(estimate).then(|| tidy(estimate.value)))
        };
        self.add(name, values(|estimate| !estimate.is_bound()));
        self.add(&format!("{name}_low"), estimates.iter().map(|estimate| tidy(estimate.low)));
        self.add(&format!("{name}_high"), estimates.iter().map(|estimate| tidy(estimate.high)));
        self.add(&format!("{name}_interval"), estimates.iter().map(|estimate| estimate.basis.map(Basis::name)));
        self.add(&format!("{name}_at_least"), values(|estimate| estimate.relation == Relation::AtLeast));
        self.add(&format!("{name}_at_most"), values(|estimate| estimate.relation == Relation::AtMost));
    }

    /// Appends `wins`, `ties` and `losses`.
    pub fn add_scores(&mut self, scores: &[Option<Score>]) {
        for (place, name) in ["wins", "ties", "losses"].into_iter().enumerate() {
            self.add(name, scores.iter().map(|score| score.map(|score| score.0[place] as u64)));
        }
    }

    /// Appends `runs`, and a column for each status.
    pub fn add_tallies(&mut self, tallies: &[Tally]) {
        self.add("runs", tallies.iter().map(|tally| tally.total() as u64));
        for status in Status::ALL {
            self.add(&format!("runs_{}", status.name()), tallies.iter().map(|tally| tally.count(status) as u64));
        }
    }

    pub fn height(&self) -> usize {
        self.columns.first().map_or(0, |(_, cells)| cells.len())
    }

    /// The table with no cell that a spreadsheet would take for a formula.
    pub fn defused(mut self) -> Self {
        for (name, cells) in &mut self.columns {
            if is_formula(name) {
                name.insert(0, '\'');
            }
            for cell in cells {
                if matches!(cell, Cell::Text(text) if is_formula(text)) {
                    *cell = format!("'{cell}").as_str().into();
                }
            }
        }
        self
    }

    /// The table as CSV, in a build without polars.
    #[cfg(not(feature = "folder"))]
    pub fn into_csv(self) -> Result<Vec<u8>, crate::Error> {
        let table = self.defused();
        let quoted = |text: String| match text.contains([',', '"', '\n', '\r']) {
            true => format!("\"{}\"", text.replace('"', "\"\"")),
            false => text,
        };
        let line = |row: Option<usize>| {
            let texts =
                table.columns.iter().map(|(name, cells)| row.map_or(name.clone(), |row| cells[row].to_string()));
            texts.map(quoted).collect::<Vec<_>>().join(",") + "\n"
        };
        Ok(std::iter::once(None).chain((0..table.height()).map(Some)).map(line).collect::<String>().into_bytes())
    }
}
