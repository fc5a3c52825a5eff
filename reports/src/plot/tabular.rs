//! A table as a picture, ruled as in a book.

use plotters::style::text_anchor::HPos;

use super::font::{Font, TEXT};
use super::page::{Drawn, MARGIN, Page, stroke};
use super::paper::{Paper, Print};
use super::style::{INK, MUTED};
use crate::Error;
use crate::sheet::{Block, Measure, Sheet};

/// The picture shows this many rows.
const ROWS: usize = 60;
/// The least space between columns, and the most.
const GAPS: [f64; 2] = [9.0, 58.0];
const HEADING: Font = Font { bold: true, size: 10.5, ..TEXT };

/// Draws the sheet. Columns for which the width does not suffice follow underneath.
pub(crate) fn draw_sheet(paper: Paper, sheet: &Sheet) -> Result<Print, Error> {
    let room = paper.width() - 2.0 * MARGIN;
    let measure = Measure { room, gap: GAPS[0], text: &|text| TEXT.width(text), heading: &|text| HEADING.width(text) };
    let blocks = sheet.fit(ROWS, &measure);
    let cut = (sheet.height() > ROWS).then(|| format!("At most {ROWS} rows are shown; the data file has all."));
    paper.compose(cut.as_slice(), |page, top| {
        Ok(blocks.iter().try_fold(top, |top, block| draw_block(page, block, top, room).map(|bottom| bottom + 12.0))?
            - 10.0)
    })
}

/// Returns the block's bottom.
fn draw_block(page: &Page, block: &Block, top: f64, room: f64) -> Drawn<f64> {
    let (used, gaps) = (block.columns.iter().map(|(width, _)| width).sum::<f64>(), block.columns.len() as f64 - 1.0);
    let gap = ((room - used) / gaps.max(1.0)).min(GAPS[1]);
    let write = |lines: &[Vec<String>], mut top: f64, font: Font| -> Drawn<f64> {
        for line in lines {
            let mut left = MARGIN;
            for (text, &(width, right)) in line.iter().zip(&block.columns) {
                let (x, align) = if right { (left + width, HPos::Right) } else { (left, HPos::Left) };
                page.text(text, (x, top + font.leading() / 2.0), font.aligned(align))?;
                left += width + gap;
            }
            top += font.leading();
        }
        Ok(top + 4.0)
    };
    let under = write(&block.head, top + 4.0, HEADING)?;
    let bottom = block.rows.iter().try_fold(under + 4.0, |top, row| {
        write(&row.lines, page.paragraph(&row.title, (MARGIN, top), Font { colour: MUTED, ..TEXT })?, TEXT)
    })?;
    for (y, weight) in [(top, 1.1), (under, 0.6), (bottom, 1.1)] {
        page.line(&[(MARGIN, y), (MARGIN + used + gap * gaps, y)], stroke(INK, weight))?;
    }
    Ok(bottom)
}
