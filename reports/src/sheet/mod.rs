//! Tables for people to read: in a terminal, as Markdown, as LaTeX and on the page.

mod fit;
mod latex;

use std::collections::BTreeSet;

#[cfg(feature = "folder")]
pub(crate) use fit::{Block, Measure};
#[cfg(feature = "folder")]
pub(crate) use latex::COLUMN;

use crate::escape;
use crate::number::{Unit, p_value, whole};
use crate::statistics::{Basis, Estimate};
use crate::trials::Score;

/// What a cell shows, and the number by which it sorts; NaN for text.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub text: String,
    pub number: f64,
}

impl Shown {
    pub fn text(text: impl ToString) -> Self {
        Self { text: text.to_string(), number: f64::NAN }
    }

    pub fn count(count: usize) -> Self {
        Self { text: whole(count), number: count as f64 }
    }

    /// As in "5/7".
    pub fn share(count: usize, of: usize) -> Self {
        Self { text: format!("{}/{}", whole(count), whole(of)), ..Self::count(count) }
    }

    /// Wins and losses, as in "5:2".
    pub fn score(score: Option<Score>) -> Self {
        let shown =
            |Score([wins, _, losses])| Self { text: format!("{}:{}", whole(wins), whole(losses)), ..Self::count(wins) };
        score.filter(|score| score.0 != [0; 3]).map_or(Self::text(""), shown)
    }

    pub fn number(number: f64, unit: Unit) -> Self {
        Self { text: unit.show(number), number }
    }

    pub fn estimate(estimate: Estimate, unit: Unit) -> Self {
        let text = match estimate.value {
            value if value.is_finite() => unit.show_estimate(estimate),
            f64::INFINITY if unit != Unit::Ratio => "over the limit".to_owned(),
            value => unit.show(value),
        };
        Self { text, number: estimate.value }
    }

    /// A p-value, unless there is only one pair, which can show nothing.
    pub fn p_value(p: f64, pairs: usize) -> Self {
        if pairs > 1 { Self { text: p_value(p), number: p } } else { Self::text("") }
    }
}

/// The cells of some estimates, and what their heading must add to say what the intervals in them are.
pub(crate) fn estimate_cells(estimates: impl IntoIterator<Item = (Estimate, Unit)>) -> (Vec<Shown>, String) {
    let shown = |(estimate, unit): (Estimate, Unit)| {
        let cell = Shown::estimate(estimate, unit);
        let basis = estimate.basis.filter(|_| cell.text.ends_with([']', ')']));
        (cell, basis, estimate)
    };
    let mut cells: Vec<(Shown, Option<Basis>, Estimate)> = estimates.into_iter().map(shown).collect();
    let bases: BTreeSet<Basis> = cells.iter().filter_map(|(_, basis, _)| *basis).collect();
    let any = |test: fn(&Basis) -> bool| bases.iter().any(test);
    let (repetitions, inputs) = (any(|basis| basis.repetitions), any(|basis| !basis.repetitions));
    for (cell, basis, Estimate { count, unknown, .. }) in &mut cells {
        cell.text.extend((inputs && basis.is_some_and(|basis| basis.repetitions)).then_some('†'));
        // A median of the survivors must not pass for that of all.
        if *count > 0 && *unknown > 0 {
            cell.text += &format!(" on {} of {}", whole(*count), whole(*count + *unknown));
        }
    }
    let words = [
        (any(|basis| !basis.range), " [95%]"),
        (any(|basis| basis.range), " (range)"),
        (repetitions, if inputs { " †over repetitions" } else { " over repetitions" }),
    ];
    (
        cells.into_iter().map(|(cell, ..)| cell).collect(),
        words.iter().filter(|word| word.0).map(|word| word.1).collect(),
    )
}

/// Rows under headings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    pub columns: Vec<(String, Vec<Shown>)>,
    /// So many of the first columns say what a row is about.
    keys: usize,
}

impl Sheet {
    /// Appends a column, unless it shows nothing.
    pub fn add(&mut self, heading: impl ToString, cells: impl IntoIterator<Item = Shown>) {
        let cells: Vec<Shown> = cells.into_iter().collect();
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            self.columns.push((heading.to_string(), cells));
        }
    }

    /// Appends a column that says what the rows are about. Such columns come first.
    pub fn add_key(&mut self, heading: impl ToString, cells: impl IntoIterator<Item = Shown>) {
        self.add(heading, cells);
        self.keys = self.columns.len();
    }

    /// Appends a column of estimates, under a heading that says what their intervals are.
    pub fn add_estimates(&mut self, heading: &str, estimates: impl IntoIterator<Item = (Estimate, Unit)>) {
        let (cells, intervals) = estimate_cells(estimates);
        self.add(format!("{heading}{intervals}"), cells);
    }

    /// This sheet, with the columns of `other` that are not keys.
    pub fn beside(mut self, other: &Self) -> Self {
        self.columns.extend_from_slice(&other.columns[other.keys..]);
        self
    }

    pub fn height(&self) -> usize {
        self.columns.first().map_or(0, |(_, cells)| cells.len())
    }

    /// For each column, whether it holds numbers, which are set to the right.
    pub fn numeric(&self) -> Vec<bool> {
        self.columns.iter().map(|(_, cells)| cells.iter().any(|cell| !cell.number.is_nan())).collect()
    }

    /// The headings, then each row.
    pub fn lines(&self, escape: fn(&str) -> String) -> Vec<Vec<String>> {
        let headings = self.columns.iter().map(|(heading, _)| escape(heading)).collect();
        let row = |row: usize| self.columns.iter().map(|(_, cells)| escape(&cells[row].text)).collect();
        std::iter::once(headings).chain((0..self.height()).map(row)).collect()
    }

    /// Aligned columns, without a final newline.
    pub fn text(&self) -> String {
        let (lines, numeric) = (self.lines(escape::line), self.numeric());
        let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..numeric.len()).map(width).collect();
        let pad = |(column, text): (usize, &String)| {
            let room = " ".repeat(widths[column] - text.chars().count());
            if numeric[column] { room + text } else { format!("{text}{room}") }
        };
        let join = |line: &Vec<String>| line.iter().enumerate().map(pad).collect::<Vec<_>>().join("  ");
        lines.iter().map(|line| join(line).trim_end().to_owned()).collect::<Vec<_>>().join("\n")
    }

    pub fn markdown(&self) -> String {
        let mut lines = self.lines(escape::markdown);
        lines.insert(1, self.numeric().iter().map(|&right| if right { "---:" } else { ":---" }.to_owned()).collect());
        lines.iter().filter(|line| !line.is_empty()).map(|line| format!("| {} |\n", line.join(" | "))).collect()
    }
}
