//! A sheet as LaTeX, no wider than a column of a journal unless it is told otherwise.

use super::Sheet;
use super::fit::{Block, Measure, Row};
use crate::escape::latex;
use crate::spec::Look;

/// The width of a column in LaTeX's own two-column article, which is about the narrowest in use, in points.
pub(crate) const COLUMN: f64 = 227.0;
/// A little less than the height of its text.
const PAGE: f64 = 500.0;
const FONT_SIZE: f64 = 8.0;

impl Sheet {
    /// One `tabular`, or several under one another, between which a page may break.
    pub fn latex(&self, look: &Look) -> String {
        let size = look.font_size.unwrap_or(FONT_SIZE);
        let width = |text: &str| size * text.chars().map(ems).sum::<f64>();
        let measure = Measure { room: look.width.unwrap_or(COLUMN), gap: 0.75 * size, text: &width, heading: &width };
        let most = (PAGE / (1.2 * size)) as usize;
        let tabulars: Vec<String> =
            self.fit(usize::MAX, &measure).iter().flat_map(|block| tabulars(block, most, measure.room)).collect();
        format!(
            "% Needs \\usepackage{{booktabs}}.\n\\begingroup\\fontsize{{{size}}}{{{:.1}}}\\selectfont\n{}\\endgroup\n",
            1.2 * size,
            tabulars.join("\\par\\vspace{2ex}%\n"),
        )
    }
}

/// A block as tabulars of about `most` lines or fewer.
fn tabulars(block: &Block, most: usize, room: f64) -> Vec<String> {
    let line = |cells: &Vec<String>| cells.iter().map(|cell| latex(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let span = |text: &String| {
        format!("\\multicolumn{{{}}}{{@{{}}l@{{}}}}{{\\textsl{{{}}}}} \\\\\n", block.columns.len(), latex(text))
    };
    let (mut bodies, mut lines, mut group) = (Vec::<String>::new(), most, &Vec::new());
    for Row { title, lines: own } in &block.rows {
        group = if title.is_empty() { group } else { title };
        lines += own.len() + 2 * title.len();
        let fresh = lines > most;
        if fresh {
            bodies.push(String::new());
            lines = block.head.len() + group.len() + own.len();
        }
        let body = bodies.last_mut().expect("the first row starts a tabular");
        body.extend((!fresh && !title.is_empty()).then_some("\\addlinespace\n"));
        body.extend(if fresh { group } else { title }.iter().map(span).chain(own.iter().map(line)));
    }
    let alignments: String = block.columns.iter().map(|&(_, right)| if right { 'r' } else { 'l' }).collect();
    let head: String = block.head.iter().map(line).collect();
    let spare = room - block.columns.iter().map(|(width, _)| width).sum::<f64>();
    let half_gap = (spare / (2 * block.columns.len() - 2).max(1) as f64).clamp(1.0, 6.0);
    let tabular = |body| {
        format!(
            "\\setlength{{\\tabcolsep}}{{{half_gap:.1}pt}}%\n\\noindent\\begin{{tabular}}{{@{{}}{alignments}@{{}}}}\n\\toprule\n{head}\\midrule\n{body}\\bottomrule\n\
             \\end{{tabular}}%\n"
        )
    };
    bodies.iter().map(tabular).collect()
}

/// At least the width of a letter in Computer Modern at 8 points, as a share of that size. Times is narrower.
fn ems(letter: char) -> f64 {
    match letter {
        'i' | 'l' | '.' | ',' | ':' | ';' | '[' | ']' | '!' | '\'' | '|' => 0.3,
        ' ' | '-' | 'f' | 'j' => 0.36,
        'r' | 's' | 't' | '(' | ')' | 'I' => 0.42,
        'c' | 'e' | 'z' | '†' => 0.48,
        '0'..='9' | 'a' | 'g' | 'o' | '/' | '–' | '*' | '$' => 0.535,
        'w' | 'µ' | '_' => 0.78,
        'm' | '%' | '#' | '&' | '@' | '+' | '=' | '<' | '>' | '×' | '≤' | '≥' | '≈' | '−' => 0.89,
        'M' | 'W' => 1.1,
        'a'..='z' => 0.6,
        _ if letter.is_ascii() => 0.84,
        '…' => 1.4,
        _ => 1.07,
    }
}
