//! A table as a picture, ruled as in a book.

use plotters::style::text_anchor::HPos;

use super::page::{Font, MARGIN, TEXT, WIDTH, compose, stroke};
use super::style::INK;
use crate::sheet::Sheet;
use crate::{Error, escape};

/// The picture shows this many rows and columns.
const ROWS: usize = 60;
const COLUMNS: usize = 16;
const GAP: f64 = 18.0;

/// The sheet as an SVG document, wider than a plot if it must be.
pub(crate) fn draw_sheet(title: &str, sheet: &Sheet, notes: &[String]) -> Result<String, Error> {
    let (lines, numeric) = (sheet.lines(escape::line), sheet.numeric());
    let mut notes = notes.to_vec();
    if sheet.height() > ROWS || numeric.len() > COLUMNS {
        notes.push(format!("At most {ROWS} rows and {COLUMNS} columns are shown; the data file has all."));
    }
    let rows = &lines[1..lines.len().min(ROWS + 1)];
    let heading = Font { bold: true, size: 10.5, ..TEXT };
    // Each column's heading in lines, and its width.
    let columns: Vec<(Vec<String>, f64)> = (0..numeric.len().min(COLUMNS))
        .map(|column| {
            let cells = TEXT.widest(rows.iter().map(|row| &row[column])).min(320.0);
            let name = heading.wrap(&lines[0][column], cells.max(100.0), 4);
            let width = cells.max(heading.widest(&name));
            (name, width)
        })
        .collect();
    let needed: f64 = columns.iter().map(|(_, width)| width + GAP).sum();
    let width = WIDTH.max(needed + 2.0 * MARGIN);
    let gap = GAP + ((width - 2.0 * MARGIN - needed) / columns.len() as f64).min(40.0);

    compose(title, &notes, width, |page, top| {
        let under =
            top + 8.0 + columns.iter().map(|(name, _)| name.len()).max().unwrap_or(0) as f64 * heading.leading();
        let mut left = MARGIN;
        for (column, (name, width)) in columns.iter().enumerate() {
            let (x, align) =
                if numeric[column] { (left + gap / 2.0 + width, HPos::Right) } else { (left + gap / 2.0, HPos::Left) };
            page.paragraph(name, (x, under - 4.0 - name.len() as f64 * heading.leading()), heading.aligned(align))?;
            for (index, row) in rows.iter().enumerate() {
                let text = TEXT.wrap(&row[column], *width, 1).concat();
                page.text(&text, (x, under + 12.0 + 18.0 * index as f64), TEXT.aligned(align))?;
            }
            left += width + gap;
        }
        let bottom = under + 6.0 + 18.0 * rows.len() as f64;
        for (y, weight) in [(top, 1.1), (under, 0.6), (bottom, 1.1)] {
            page.line(&[(MARGIN, y), (left, y)], stroke(INK, weight))?;
        }
        Ok(bottom + 2.0)
    })
}
