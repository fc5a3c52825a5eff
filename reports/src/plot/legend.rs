//! Legends and colour bars. They lie above or beside the panels, never on them.

use plotters::prelude::*;

use super::axis::Axis;
use super::font::{Font, LABEL, SMALL, TEXT};
use super::page::{Drawn, MARGIN, Page, stroke};
use super::style::{MUTED, Pixel, Ramp, Style};
use super::{At, Dimension, Glyph, Key, Mark, Plot, extent};

/// The room before a key's label.
const GLYPH: f64 = 26.0;
/// The widest text of a legend beside a panel.
const SIDE_TEXT: f64 = 175.0;

/// A legend beside a lone panel, with each series' remark under its name.
pub(super) struct SideLegend<'a> {
    plot: &'a Plot,
    /// The lines of each key's label and remark.
    entries: Vec<[Vec<String>; 2]>,
}

impl<'a> SideLegend<'a> {
    pub fn new(plot: &'a Plot) -> Self {
        let entry = |key: &Key| {
            let remark = plot.panels[0].remarks.iter().find(|(style, _)| Glyph::Series(*style) == key.glyph);
            let remark = remark.map(|(_, text)| SMALL.wrap(text, SIDE_TEXT, 3));
            [TEXT.wrap(&key.label, SIDE_TEXT, 3), remark.unwrap_or_default()]
        };
        Self { plot, entries: plot.legend.iter().map(entry).collect() }
    }

    pub fn width(&self) -> f64 {
        let widths = self.entries.iter().map(|[label, remark]| GLYPH + TEXT.widest(label).max(SMALL.widest(remark)));
        widths.fold(0.0, f64::max)
    }

    pub fn height(&self) -> f64 {
        let height = |[label, remark]: &[Vec<String>; 2]| {
            label.len() as f64 * TEXT.leading() + remark.len() as f64 * SMALL.leading() + 6.0
        };
        self.entries.iter().map(height).sum()
    }

    pub fn draw(&self, page: &Page, (left, mut top): Pixel) -> Drawn {
        for (key, [label, remark]) in self.plot.legend.iter().zip(&self.entries) {
            glyph(page, self.plot, key.glyph, (left, top + TEXT.leading() / 2.0))?;
            top = page.paragraph(label, (left + GLYPH, top), TEXT)?;
            top = page.paragraph(remark, (left + GLYPH, top), SMALL)? + 6.0;
        }
        Ok(())
    }
}

/// Draws the legend across the page, in one row if it fits and else in columns. Returns its bottom.
pub(super) fn draw_across(page: &Page, plot: &Plot, mut top: f64) -> Drawn<f64> {
    let room = page.width - 2.0 * MARGIN;
    let labels: Vec<String> = plot.legend.iter().map(|key| TEXT.wrap(&key.label, room - GLYPH, 1).concat()).collect();
    let widths: Vec<f64> = labels.iter().map(|label| GLYPH + TEXT.width(label) + 16.0).collect();
    let column_width = |columns: usize, column: usize| extent(widths.iter().copied().skip(column).step_by(columns)).1;
    let fits = |&columns: &usize| (0..columns).map(|column| column_width(columns, column)).sum::<f64>() <= room + 16.0;
    let columns = (1..=labels.len()).rev().find(fits).unwrap_or(1);
    for (keys, labels) in plot.legend.chunks(columns).zip(labels.chunks(columns)) {
        let mut left = MARGIN;
        for (column, (key, label)) in keys.iter().zip(labels).enumerate() {
            glyph(page, plot, key.glyph, (left, top + 7.0))?;
            page.text(label, (left + GLYPH, top + 7.0), TEXT)?;
            left += column_width(columns, column);
        }
        top += 16.0;
    }
    Ok(top + if labels.is_empty() { 0.0 } else { 6.0 })
}

/// Draws a panel's remarks, each after its series' marker, in columns if they are many. Returns their bottom.
pub(super) fn draw_remarks(page: &Page, remarks: &[(Style, String)], (left, mut top): Pixel, width: f64) -> Drawn<f64> {
    let pitch = SMALL.widest(remarks.iter().map(|(_, text)| text)) + 26.0;
    for row in remarks.chunks(if remarks.len() > 5 { ((width / pitch) as usize).max(1) } else { 1 }) {
        let start = top;
        for (column, (style, text)) in row.iter().enumerate() {
            let left = left + column as f64 * pitch;
            page.shapes(*style, &[(left + 4.0, start + SMALL.leading() / 2.0)], 3.0, style.colour().filled())?;
            top = top.max(page.paragraph(&SMALL.wrap(text, width - 12.0, 3), (left + 12.0, start), SMALL)?);
        }
    }
    Ok(top)
}

fn glyph(page: &Page, plot: &Plot, glyph: Glyph, (left, middle): Pixel) -> Drawn {
    let ends = [(left, middle), (left + 20.0, middle)];
    let style = match glyph {
        Glyph::Series(style) => style,
        Glyph::Guide => return page.dashes(&[ends[0], (left + 23.0, middle)], MUTED),
        Glyph::Theory => return page.dotted(&ends),
    };
    if plot.panels.iter().flat_map(|panel| &panel.marks).any(|mark| matches!(mark, Mark::Curve { .. })) {
        page.curve(&ends, style)?;
    }
    page.markers(style, &[(left + 10.0, middle)], false)
}

/// The colours of a heat map's numbers, and the bar that explains them.
pub(super) struct ColourScale {
    axis: Axis,
    ramp: Ramp,
    label: Vec<String>,
}

impl ColourScale {
    pub fn new(plot: &Plot, (dimension, ramp): &(Dimension, Ramp), height: f64) -> Self {
        let value = |mark: &Mark| if let Mark::Tile { value, .. } = mark { Some(*value) } else { None };
        let mut values: Vec<f64> = plot.panels.iter().flat_map(|panel| &panel.marks).filter_map(value).collect();
        if *ramp == Ramp::Diverging {
            let mirrored = |&value: &f64| if dimension.log { value.recip() } else { 2.0 - value };
            values.extend(values.iter().map(mirrored).collect::<Vec<_>>());
        }
        let places: Vec<At> = values.into_iter().map(At::Value).collect();
        Self {
            axis: Axis::new(dimension, &places, height, true),
            ramp: *ramp,
            label: LABEL.wrap(&dimension.label, height + 30.0, 3),
        }
    }

    pub fn colour(&self, value: f64) -> RGBColor {
        self.colour_at(self.axis.offset(At::Value(value)))
    }

    fn colour_at(&self, offset: f64) -> RGBColor {
        self.ramp.colour((offset - self.axis.span.start) / (self.axis.span.end - self.axis.span.start))
    }

    fn ticks_width(&self) -> f64 {
        18.0 + TEXT.widest(self.axis.ticks.iter().map(|(_, label)| label))
    }

    pub fn width(&self) -> f64 {
        self.ticks_width() + 6.0 + self.label.len() as f64 * LABEL.leading()
    }

    /// Returns the bar's bottom.
    pub fn draw(&self, page: &Page, (left, top): Pixel) -> Drawn<f64> {
        const STEPS: usize = 32;
        let (bottom, step) = (top + self.axis.length, self.axis.length / STEPS as f64);
        for offset in (0..STEPS).map(|index| index as f64 * step) {
            // Each step runs under the later ones, so that no seam shows.
            page.rectangle(
                [(left, top), (left + 12.0, bottom - offset)],
                self.colour_at(offset + step / 2.0).filled(),
            )?;
        }
        for (at, label) in &self.axis.ticks {
            let y = bottom - self.axis.offset(*at);
            page.line(&[(left + 12.0, y), (left + 15.0, y)], stroke(MUTED, 0.8))?;
            page.text(label, (left + 18.0, y), TEXT)?;
        }
        let font = Font { upright: true, ..LABEL };
        page.paragraph(&self.label, (left + self.ticks_width() + 6.0, top.midpoint(bottom)), font)?;
        Ok(bottom + 8.0)
    }
}
