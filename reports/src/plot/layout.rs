//! Shares the page among panels, labels and legend, by the measured size of their text.

use plotters::style::text_anchor::HPos;

use super::axis::{Axis, can_share, slots};
use super::font::{Font, LABEL, SMALL, TEXT};
use super::legend::{ColourScale, SideLegend, draw_across, draw_remarks};
use super::marks::Frame;
use super::page::{Drawn, MARGIN, Page};
use super::paper::{Paper, Print};
use super::style::MUTED;
use super::{At, Dimension, Mark, Plot, Point};
use crate::Error;

/// The widest name of a category, beyond which it takes two lines.
const NAME_WIDTH: f64 = 220.0;
/// A legend stands beside a lone panel only on a page so wide.
const SIDE_LEGEND: f64 = 480.0;
/// The page has so much room for each column of panels.
const COLUMN: f64 = 150.0;
/// No panel is squeezed to less than this height, or a category to less than a line.
const LOWEST: f64 = 45.0;
/// The space between panels.
const GAP: f64 = 20.0;
const PANEL_TITLE: Font = Font { size: 10.5, bold: true, ..TEXT };

impl Plot {
    /// Draws the plot. If its height is set, the panels take what the text leaves.
    pub fn draw(&self, paper: Paper) -> Result<Print, Error> {
        if self.panels.is_empty() {
            return paper.compose(&[], |page, top| {
                page.text("No data", (page.width / 2.0, top + 20.0), Font { colour: MUTED, ..LABEL })?;
                Ok(top + 40.0)
            });
        }
        let attempt = |stretch: f64| {
            let layout = Layout::new(self, paper.width(), stretch);
            let panels: f64 = layout.ys.iter().step_by(layout.columns).map(|axis| axis.length).sum();
            paper.compose(&layout.notes(), |page, top| layout.draw(page, top)).map(|print| (print, panels))
        };
        let (mut stretch, (mut print, mut panels)) = (1.0, attempt(1.0)?);
        // Text may wrap anew when the panels change, so one step does not always do.
        for step in 0..6 {
            let slack = paper.height().map_or(0.0, |height| height - print.needed);
            if slack > -0.5 && (slack < 0.5 || step > 2) {
                break;
            }
            stretch *= (1.0 + slack / panels).max(0.1);
            (print, panels) = attempt(stretch)?;
        }
        Ok(print)
    }

    /// What each panel's axis must reach, and whether that is the same for all.
    fn places(&self, dimension: &Dimension, pick: fn(Point) -> At) -> (Vec<Vec<At>>, bool) {
        let own: Vec<Vec<At>> = self
            .panels
            .iter()
            .map(|panel| panel.marks.iter().flat_map(|mark| mark.points()).map(pick).collect())
            .collect();
        if can_share(dimension, &own) { (vec![own.concat(); own.len()], true) } else { (own, false) }
    }
}

struct Layout<'a> {
    plot: &'a Plot,
    columns: usize,
    xs: Vec<Axis>,
    ys: Vec<Axis>,
    /// Whether all panels have the same horizontal axis, and the same vertical one.
    shared: [bool; 2],
    /// The lines of each category's name on the vertical axis.
    names: Vec<Vec<String>>,
    y_label: Vec<String>,
    /// The left of the first column, and the distance between columns.
    left: f64,
    pitch: f64,
    side: Option<SideLegend<'a>>,
    colours: Option<ColourScale>,
}

impl<'a> Layout<'a> {
    fn new(plot: &'a Plot, width: f64, stretch: f64) -> Self {
        let (x_places, x_shared) = plot.places(&plot.horizontal, |(x, _)| x);
        let (y_places, y_shared) = plot.places(&plot.vertical, |(_, y)| y);
        let name_width = NAME_WIDTH.min(0.35 * width);
        let names: Vec<_> = plot.vertical.categories.iter().map(|name| TEXT.wrap(name, name_width, 4)).collect();
        let names_width = TEXT.widest(names.iter().flatten());
        let columns = match plot.panels.len() {
            1 => 1,
            _ if !names.is_empty() && (!y_shared || names_width > 150.0 || plot.horizontal.categories.len() > 4) => 1,
            2 | 4 => 2,
            _ if !names.is_empty() || !y_shared => 2,
            _ => 3,
        };
        let each = if y_shared && names.is_empty() { COLUMN } else { 1.5 * COLUMN };
        let columns = columns.min((width / each) as usize).max(1);

        let least = if plot.colour.is_some() { 30.0 } else { 14.0 + 11.0 * plot.lanes as f64 };
        let line = TEXT.leading() * names.iter().map(Vec::len).fold(1, usize::max) as f64;
        let slot = least.max(line + 4.0);
        let height = |places: &[At]| match slots(places).len() as f64 {
            0.0 => (stretch * [280.0, 210.0, 175.0][columns - 1] * (width / 640.0).powf(0.8)).max(LOWEST),
            count => {
                let natural = (count * slot).max(if plot.panels.len() == 1 { 120_f64.min(count * 50.0) } else { 0.0 });
                (stretch * natural).max(count * line)
            }
        };
        let ys: Vec<Axis> =
            y_places.iter().map(|places| Axis::new(&plot.vertical, places, height(places), true)).collect();

        let y_label =
            if names.is_empty() { LABEL.wrap(&plot.vertical.label, ys[0].length + 20.0, 4) } else { Vec::new() };
        let heading = if names.is_empty() { 0.0 } else { SMALL.width(&plot.vertical.label).min(name_width) };
        let ticks_width = TEXT.widest(ys.iter().flat_map(|axis| &axis.ticks).map(|(_, label)| label));
        let gutter = ticks_width.max(names_width).max(heading) + 8.0;
        let left = MARGIN + y_label.len() as f64 * LABEL.leading() + 5.0 + gutter;

        let lone = plot.panels.len() == 1 && names.is_empty() && !plot.legend.is_empty() && width >= SIDE_LEGEND;
        let side = lone.then(|| SideLegend::new(plot)).filter(|side| side.height() <= ys[0].length + 30.0);
        let colours =
            plot.colour.as_ref().map(|colour| ColourScale::new(plot, colour, ys[0].length.clamp(120.0, 240.0)));
        let beside = side.as_ref().map(SideLegend::width).or(colours.as_ref().map(ColourScale::width));
        let right = width - MARGIN - beside.map_or(14.0, |width| width + GAP);
        let gap = if y_shared { GAP } else { GAP + gutter };
        let pitch = ((right - left + gap) / columns as f64).max(gap + 40.0);
        let xs = x_places.iter().map(|places| Axis::new(&plot.horizontal, places, pitch - gap, false)).collect();
        Self { plot, columns, xs, ys, shared: [x_shared, y_shared], names, y_label, left, pitch, side, colours }
    }

    fn notes(&self) -> Vec<String> {
        let dimensions = [(&self.plot.horizontal, "horizontal"), (&self.plot.vertical, "vertical")];
        let free = dimensions
            .iter()
            .zip(self.shared)
            .filter(|((dimension, _), shared)| !shared && dimension.categories.is_empty());
        free.map(|((_, which), _)| format!("Each panel has its own {which} scale.")).collect()
    }

    fn draw(&self, page: &Page, mut top: f64) -> Drawn<f64> {
        let beside = self.left + (self.columns - 1) as f64 * self.pitch + self.xs[0].length + GAP;
        let mut bottom = 0.0;
        match (&self.side, &self.colours) {
            (Some(side), _) => side.draw(page, (beside, top))?,
            (_, Some(colours)) => bottom = colours.draw(page, (beside, top + 14.0))?,
            _ => top = draw_across(page, self.plot, top)?,
        }
        let panels: Vec<usize> = (0..self.plot.panels.len()).collect();
        for row in panels.chunks(self.columns) {
            top = self.draw_row(page, row, top)? + 10.0;
        }
        Ok(bottom.max(top - 8.0))
    }

    /// Draws the panels of one row with their labels, and returns its bottom.
    fn draw_row(&self, page: &Page, row: &[usize], top: f64) -> Drawn<f64> {
        let (plot, width, height) = (self.plot, self.xs[0].length, self.ys[row[0]].length);
        let lefts = || row.iter().enumerate().map(|(column, &panel)| (panel, self.left + column as f64 * self.pitch));
        let heading = if self.names.is_empty() {
            Vec::new()
        } else {
            SMALL.wrap(&plot.vertical.label, self.left - 8.0 - MARGIN, 1)
        };
        let titles: Vec<_> =
            row.iter().map(|&panel| PANEL_TITLE.wrap(&plot.panels[panel].title, width + 10.0, 3)).collect();
        let lines = titles.iter().map(Vec::len).fold(heading.len(), usize::max);
        let top = top + lines as f64 * PANEL_TITLE.leading() + 3.0;
        page.text(&heading.concat(), (self.left - 8.0, top - 9.0), SMALL.aligned(HPos::Right))?;
        page.paragraph(&self.y_label, (MARGIN, top + height / 2.0), Font { upright: true, ..LABEL })?;
        for &slot in &self.ys[row[0]].slots {
            let middle = top + height - self.ys[row[0]].offset(At::Slot(slot, 0.0));
            let start = middle - self.names[slot].len() as f64 * TEXT.leading() / 2.0;
            page.paragraph(&self.names[slot], (self.left - 8.0, start), TEXT.aligned(HPos::Right))?;
        }

        let clouds =
            plot.panels.iter().flat_map(|panel| &panel.marks).filter(|mark| matches!(mark, Mark::Cloud { .. })).count();
        let mut bottom = top + height + 21.0;
        for ((panel, left), title) in lefts().zip(&titles) {
            page.paragraph(title, (left, top - 3.0 - title.len() as f64 * PANEL_TITLE.leading()), PANEL_TITLE)?;
            let (x, y, labelled) = (&self.xs[panel], &self.ys[panel], panel == row[0] || !self.shared[1]);
            let frame = Frame { corner: (left, top), x, y, labelled, colours: self.colours.as_ref(), clouds };
            frame.draw(page, &plot.panels[panel].marks)?;
            bottom = bottom.max(self.draw_column_names(page, x, left, top + height + 4.0)? + 3.0);
        }
        let across = (row.len() - 1) as f64 * self.pitch + width;
        let label = LABEL.wrap(&plot.horizontal.label, across + 20.0, 3);
        let under = page.paragraph(&label, (self.left + across / 2.0, bottom), LABEL)?;
        let mut remarked = lefts().filter(|_| self.side.is_none());
        remarked.try_fold(under, |bottom, (panel, left)| {
            Ok(bottom.max(draw_remarks(page, &plot.panels[panel].remarks, (left, under + 2.0), width + GAP - 4.0)?))
        })
    }

    /// Names the categories and narrow shelves of a horizontal axis, upright if they are too wide. Returns their bottom.
    fn draw_column_names(&self, page: &Page, axis: &Axis, left: f64, top: f64) -> Drawn<f64> {
        let (names, room) = (&self.plot.horizontal.categories, axis.slot_breadth() - 4.0);
        let level = names.iter().flat_map(|name| name.split(' ')).all(|word| TEXT.width(word) <= room);
        let mut bottom = top;
        for &status in &axis.upright {
            let font = Font { upright: true, ..TEXT.aligned(HPos::Right) };
            page.text(status.name(), (left + axis.offset(At::Failed(status)), top + 2.0), font)?;
            bottom = bottom.max(top + 2.0 + font.width(status.name()));
        }
        for &slot in &axis.slots {
            let middle = left + axis.offset(At::Slot(slot, 0.0));
            if level {
                let lines = TEXT.wrap(&names[slot], room, 4);
                bottom = bottom.max(page.paragraph(&lines, (middle, top), TEXT.aligned(HPos::Center))?);
            } else {
                let font = Font {
                    upright: true,
                    size: TEXT.size.min(axis.slot_breadth().floor()),
                    ..TEXT.aligned(HPos::Right)
                };
                let name = font.wrap(&names[slot], 160.0, 1).concat();
                page.text(&name, (middle, top + 2.0), font)?;
                bottom = bottom.max(top + 4.0 + font.width(&name));
            }
        }
        Ok(bottom)
    }
}
