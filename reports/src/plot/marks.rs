//! Draws one panel: its grid, axes and marks.

use std::collections::HashSet;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::legend::ColourScale;
use super::page::{Drawn, Font, Page, Pixel, TEXT, stroke, units};
use super::style::{FAINT, GRID, INK, MUTED, Style, is_dark};
use super::svg::UNITS;
use super::{At, Dot, Mark, Point};

/// The room that plotters gets for the ticks beside and under a panel. Their labels may reach past it.
const TICK_ROOM: f64 = 8.0;

/// A panel's place on the page, and its axes.
pub(super) struct Frame<'a> {
    pub corner: Pixel,
    pub x: &'a Axis,
    pub y: &'a Axis,
    /// Whether the vertical axis has labels, which a neighbour may have instead.
    pub labelled: bool,
    pub colours: Option<&'a ColourScale>,
}

impl Frame<'_> {
    pub fn draw(&self, page: &Page, marks: &[Mark]) -> Drawn {
        let (left, top) = self.corner;
        let size = (units(self.x.length + TICK_ROOM), units(self.y.length + TICK_ROOM));
        let area = page.0.clone().shrink((units(left - TICK_ROOM), units(top)), size);
        let mut chart = ChartBuilder::on(&area)
            .x_label_area_size(units(TICK_ROOM))
            .y_label_area_size(units(TICK_ROOM))
            .build_cartesian_2d(self.x.clone(), self.y.clone())?;
        if self.colours.is_none() {
            self.shade(page)?;
            let (unlabelled, mut mesh) = (|_: &At| String::new(), chart.configure_mesh());
            mesh.light_line_style(stroke(FAINT, 0.6)).bold_line_style(stroke(GRID, 0.7));
            mesh.axis_style(stroke(MUTED, 0.8)).set_all_tick_mark_size(units(3.5)).label_style(TEXT.style());
            if !self.labelled {
                mesh.y_label_formatter(&unlabelled);
            }
            mesh.draw()?;
        }
        let pixel = |point: &Point| {
            let (x, y) = chart.backend_coord(point);
            (f64::from(x) / UNITS, f64::from(y) / UNITS)
        };
        // Lines go under every marker.
        for mark in marks {
            match mark {
                Mark::Curve { style, points, .. } => {
                    page.line(&thinned(points.iter().map(pixel)), stroke(style.colour(), 1.5))?;
                }
                Mark::Guide { style, ends } => {
                    page.dashes(ends.each_ref().map(pixel), style.map_or(MUTED, Style::colour))?;
                }
                Mark::Box { style, corners, .. } => {
                    page.rectangle(corners.each_ref().map(pixel), style.colour().mix(0.22).filled())?;
                }
                Mark::Tile { column, row, value, text } => {
                    self.tile(page, pixel(&(At::Slot(*column, 0.0), At::Slot(*row, 0.0))), *value, text)?;
                }
                Mark::Dots { .. } | Mark::Cloud { .. } => {}
            }
        }
        let mut taken = Vec::new();
        for mark in marks {
            match mark {
                Mark::Curve { style, points, markers } => {
                    let places = spread(*style, &points.iter().map(pixel).collect::<Vec<_>>(), *markers);
                    let places: Vec<Pixel> = places.into_iter().map(|at| (at.0 + sidestep(&taken, at), at.1)).collect();
                    places.iter().try_for_each(|&at| page.shape(*style, at, 3.0, style.colour().filled()))?;
                    taken.extend(places);
                }
                Mark::Dots { style, dots } => self.dots(page, *style, dots, &mut taken, pixel)?,
                Mark::Cloud { style, points } => cloud(page, *style, points.iter().map(pixel).collect(), &mut taken)?,
                Mark::Box { style, stroke: ends, .. } => {
                    page.line(&ends.each_ref().map(pixel), stroke(style.colour(), 2.0))?;
                }
                Mark::Guide { .. } | Mark::Tile { .. } => {}
            }
        }
        Ok(())
    }

    /// Tints the shelves and every other category.
    fn shade(&self, page: &Page) -> Drawn {
        let (left, top) = self.corner;
        let (right, bottom) = (left + self.x.length, top + self.y.length);
        let breadth = self.y.slot_breadth();
        let stripes = (1..self.y.slots.len()).step_by(2).map(|slot| top + slot as f64 * breadth);
        for start in stripes {
            page.rectangle([(left, start), (right, start + breadth)], FAINT.filled())?;
        }
        let failed = RGBColor(0xfb, 0xec, 0xe6);
        let shelves = [
            ([(left, top), (left + self.x.span.start, bottom)], FAINT),
            ([(left, bottom - self.y.span.start), (right, bottom)], FAINT),
            ([(left + self.x.span.end, top), (right, bottom)], failed),
            ([(left, top), (right, bottom - self.y.span.end)], failed),
        ];
        let mut shelves = shelves.into_iter().filter(|([from, to], _)| to.0 - from.0 > 1.0 && to.1 - from.1 > 1.0);
        shelves.try_for_each(|(corners, colour)| page.rectangle(corners, colour.filled()))
    }

    /// Draws markers over their intervals.
    fn dots(
        &self,
        page: &Page,
        style: Style,
        dots: &[Dot],
        taken: &mut Vec<Pixel>,
        pixel: impl Fn(&Point) -> Pixel,
    ) -> Drawn {
        let shifts: Vec<f64> = dots.iter().map(|dot| sidestep(taken, pixel(&dot.at))).collect();
        let shifted = |point: &Point, shift: f64| (pixel(point).0 + shift, pixel(point).1);
        for (dot, &shift) in dots.iter().zip(&shifts) {
            let Some(ends) = dot.interval.map(|ends| ends.map(|end| shifted(&end, shift))) else { continue };
            if (ends[0].0 - ends[1].0).hypot(ends[0].1 - ends[1].1) < 5.0 {
                continue;
            }
            let (paint, (right, down)) =
                (stroke(style.colour(), 1.0), if self.y.slots.is_empty() { (2.5, 0.0) } else { (0.0, 2.5) });
            page.line(&ends, paint)?;
            ends.iter().try_for_each(|(x, y)| page.line(&[(x - right, y - down), (x + right, y + down)], paint))?;
        }
        for (dot, &shift) in dots.iter().zip(&shifts) {
            page.marker(style, shifted(&dot.at, shift), dot.hollow)?;
            taken.push(shifted(&dot.at, shift));
        }
        Ok(())
    }

    fn tile(&self, page: &Page, (x, y): Pixel, value: f64, text: &str) -> Drawn {
        let colour = self.colours.filter(|_| value.is_finite()).map_or(FAINT, |colours| colours.colour(value));
        let (right, down) = (self.x.slot_breadth() / 2.0 - 0.5, self.y.slot_breadth() / 2.0 - 0.5);
        page.rectangle([(x - right, y - down), (x + right, y + down)], colour.filled())?;
        let ink = Font { colour: if is_dark(colour) { WHITE } else { INK }, ..TEXT.aligned(HPos::Center) };
        let fonts = [10.5, 9.0, 7.5].map(|size| Font { size, ..ink });
        match fonts.into_iter().find(|font| font.width(text) <= 2.0 * right - 3.0) {
            Some(font) => page.text(text, (x, y), font),
            // The colour tells the number, but a failure must still show.
            None => page.text(if value.is_finite() && !text.ends_with('*') { "" } else { "*" }, (x, y), ink),
        }
    }
}

/// How far to the right a marker steps, so as not to hide one of an earlier series.
fn sidestep(taken: &[Pixel], (x, y): Pixel) -> f64 {
    let free = |shift: &f64| taken.iter().all(|other| (other.0 - x - shift).hypot(other.1 - y) > 2.5);
    [0.0, 4.5, -4.5, 9.0, -9.0].into_iter().find(free).unwrap_or(0.0)
}

/// The points of a line, less those within half a pixel of the one before.
fn thinned(points: impl Iterator<Item = Pixel>) -> Vec<Pixel> {
    let mut points: Vec<Pixel> = points.collect();
    points.dedup_by(|next, kept| (next.0 - kept.0).hypot(next.1 - kept.1) < 0.5);
    points
}

/// All `points` if they are at most `count`, else so many spread along them, each series at other places.
fn spread(style: Style, points: &[Pixel], count: usize) -> Vec<Pixel> {
    if points.len() <= count || count == 0 {
        return points[..points.len().min(count)].to_vec();
    }
    let steps =
        || points.windows(2).map(|pair| (pair[0], pair[1], (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1)));
    let gap = (steps().map(|(.., length)| length).sum::<f64>() / count as f64).max(30.0);
    let (mut ahead, mut places) = (gap * (0.2 + 0.382 * style.0 as f64).fract(), Vec::new());
    for (from, to, length) in steps() {
        while ahead < length {
            places.push((from.0 + (to.0 - from.0) * ahead / length, from.1 + (to.1 - from.1) * ahead / length));
            ahead += gap;
        }
        ahead -= length;
    }
    places
}

/// Draws small markers, except those that an earlier one all but covers.
fn cloud(page: &Page, style: Style, mut points: Vec<Pixel>, taken: &mut Vec<Pixel>) -> Drawn {
    if points.len() <= 60 {
        points.iter_mut().for_each(|at| at.0 += sidestep(taken, *at));
        taken.extend(&points);
    }
    let (radius, grain) = match points.len() {
        ..=60 => (2.8, 0.5),
        61..=1000 => (2.0, 1.0),
        _ => (1.5, 2.5),
    };
    let mut covered = HashSet::new();
    let mut visible = points.into_iter().filter(|(x, y)| covered.insert(((x / grain) as i32, (y / grain) as i32)));
    visible.try_for_each(|at| page.shape(style, at, radius, style.colour().mix(0.75).filled()))
}
