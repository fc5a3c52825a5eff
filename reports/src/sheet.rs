//! Tables for people to read: in a terminal, as Markdown, as LaTeX and on the page.

use crate::escape;
use crate::number::{Unit, p_value, whole};
use crate::statistics::Estimate;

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

    pub fn number(number: f64, unit: Unit) -> Self {
        Self { text: if number.is_infinite() { "over the limit".to_owned() } else { unit.show(number) }, number }
    }

    pub fn estimate(estimate: Estimate, unit: Unit) -> Self {
        match estimate.value.is_finite() {
            true => Self { text: unit.show_estimate(estimate), number: estimate.value },
            false => Self::number(estimate.value, unit),
        }
    }

    pub fn p_value(p: f64) -> Self {
        Self { text: p_value(p), number: p }
    }
}

/// Rows under headings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    pub columns: Vec<(String, Vec<Shown>)>,
}

impl Sheet {
    /// Appends a column, unless it shows nothing.
    pub fn add(&mut self, heading: impl ToString, cells: impl IntoIterator<Item = Shown>) {
        let cells: Vec<Shown> = cells.into_iter().collect();
        if cells.iter().any(|cell| !cell.text.is_empty()) {
            self.columns.push((heading.to_string(), cells));
        }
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

    pub fn latex(&self) -> String {
        let alignments: String = self.numeric().iter().map(|&right| if right { 'r' } else { 'l' }).collect();
        let lines: Vec<String> = self.lines(escape::latex).iter().map(|line| line.join(" & ") + " \\\\\n").collect();
        format!(
            "% Needs \\usepackage{{booktabs}}.\n\\begin{{tabular}}{{{alignments:l<1}}}\n\\toprule\n{}\\midrule\n{}\
             \\bottomrule\n\\end{{tabular}}\n",
            lines[0],
            lines[1..].concat()
        )
    }
}
