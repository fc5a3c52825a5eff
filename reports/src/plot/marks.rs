//! Draws one panel: its grid, axes and marks.

use std::collections::HashSet;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::font::{Font, TEXT};
use super::legend::ColourScale;
use super::page::{Drawn, Page, Surface, stroke, units};
use super::style::{FAINT, GRID, INK, MUTED, Pixel, Style, is_dark};
use super::{At, Dot, Mark, Point};

/// The room that plotters gets for the ticks beside and under a panel. Their labels may reach past it.
const TICK_ROOM: f64 = 8.0;
/// TeX's memory holds about so many small markers with ease.
const TEX_MARKERS: usize = 2500;

/// A panel's place on the page, and its axes.
pub(super) struct Frame<'a> {
    pub corner: Pixel,
    pub x: &'a Axis,
    pub y: &'a Axis,
    /// Whether the vertical axis has labels, which a neighbour may have instead.
    pub labelled: bool,
    pub colours: Option<&'a ColourScale>,
    /// The number of clouds in the whole figure.
    pub clouds: usize,
}

impl Frame<'_> {
    pub fn draw(&self, page: &Page, marks: &[Mark]) -> Drawn {
        let bare = self.colours.is_some();
        if !bare {
            self.shade(page)?;
        }
        match &page.surface {
            Surface::Svg(_) if bare => self.marks(page, marks, usize::MAX),
            Surface::Svg(area) => {
                let (left, top) = self.corner;
                let size = (units(self.x.length + TICK_ROOM), units(self.y.length + TICK_ROOM));
                let area = area.clone().shrink((units(left - TICK_ROOM), units(top)), size);
                let mut chart = ChartBuilder::on(&area)
                    .x_label_area_size(units(TICK_ROOM))
                    .y_label_area_size(units(TICK_ROOM))
                    .build_cartesian_2d(self.x.clone(), self.y.clone())?;
                let (unlabelled, mut mesh) = (|_: &At| String::new(), chart.configure_mesh());
                mesh.light_line_style(stroke(FAINT, 0.6)).bold_line_style(stroke(GRID, 0.7));
                mesh.axis_style(stroke(MUTED, 0.8)).set_all_tick_mark_size(units(3.5)).label_style(TEXT.style());
                if !self.labelled {
                    mesh.y_label_formatter(&unlabelled);
                }
                mesh.draw()?;
                self.marks(page, marks, usize::MAX)
            }
            Surface::Tikz(tikz) => {
                tikz.borrow_mut().open(self.corner, [self.x, self.y], bare, self.labelled);
                self.marks(page, marks, (TEX_MARKERS / self.clouds.max(1)).max(10))?;
                tikz.borrow_mut().close();
                Ok(())
            }
        }
    }

    fn place(&self, (right, up): (f64, f64)) -> Pixel {
        (self.corner.0 + right, self.corner.1 + self.y.length - up)
    }

    fn pixel(&self, &(x, y): &Point) -> Pixel {
        self.place((self.x.offset(x), self.y.offset(y)))
    }

    /// The pieces of a line that lie within the axes.
    fn pieces(&self, points: &[Point]) -> Vec<Vec<Pixel>> {
        let reached: Vec<[f64; 2]> = points.iter().map(|&(x, y)| [self.x.reach(x), self.y.reach(y)]).collect();
        let pieces = clipped(&reached, [self.x.window(), self.y.window()]);
        pieces.into_iter().map(|piece| piece.into_iter().map(|[x, y]| self.place((x, y))).collect()).collect()
    }

    /// Draws the marks, with at most `most` markers in a cloud.
    fn marks(&self, page: &Page, marks: &[Mark], most: usize) -> Drawn {
        let pixel = |point: &Point| self.pixel(point);
        let line = |points: &[Point], draw: &dyn Fn(&[Pixel]) -> Drawn| {
            self.pieces(points).into_iter().try_for_each(|piece| draw(&thinned(piece)))
        };
        // Lines go under every marker.
        for mark in marks {
            match mark {
                Mark::Curve { style, points, .. } => line(points, &|piece| page.curve(piece, *style))?,
                Mark::Guide { style, points } => {
                    line(points, &|piece| page.dashes(piece, style.map_or(MUTED, Style::colour)))?
                }
                Mark::Theory { points } => line(points, &|piece| page.dotted(piece))?,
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
                    let places = self.pieces(points).into_iter().flat_map(|piece| spread(*style, &piece, *markers));
                    let places: Vec<Pixel> = places.map(|at| (at.0 + sidestep(&taken, at), at.1)).collect();
                    page.shapes(*style, &places, 3.0, style.colour().filled())?;
                    taken.extend(places);
                }
                Mark::Dots { style, dots } => self.dots(page, *style, dots, &mut taken)?,
                Mark::Cloud { style, points } => {
                    cloud(page, *style, points.iter().map(pixel).collect(), &mut taken, most)?
                }
                Mark::Box { style, stroke: ends, .. } => {
                    line(ends, &|piece| page.line(piece, stroke(style.colour(), 2.0)))?
                }
                Mark::Guide { .. } | Mark::Theory { .. } | Mark::Tile { .. } => {}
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
    fn dots(&self, page: &Page, style: Style, dots: &[Dot], taken: &mut Vec<Pixel>) -> Drawn {
        let shifts: Vec<f64> = dots.iter().map(|dot| sidestep(taken, self.pixel(&dot.at))).collect();
        let shifted = |point: &Point, shift: f64| (self.pixel(point).0 + shift, self.pixel(point).1);
        let (paint, upright) = (stroke(style.colour(), 1.0), self.y.slots.is_empty());
        for (dot, &shift) in dots.iter().zip(&shifts) {
            let Some(interval) = dot.interval else { continue };
            let ends = interval.map(|end| shifted(&end, shift));
            if (ends[0].0 - ends[1].0).hypot(ends[0].1 - ends[1].1) < 5.0 {
                continue;
            }
            page.line(&ends, paint)?;
            for ((end, (x, y)), inward) in interval.into_iter().zip(ends).zip([3.5, -3.5]) {
                let open = self.x.misses(end.0) || self.y.misses(end.1);
                let back = if open { inward } else { 0.0 };
                let wing = |side: f64| if upright { (x + side, y - back) } else { (x + back, y + side) };
                if open || dot.capped {
                    page.line(&[wing(-2.5), (x, y), wing(2.5)], paint)?;
                }
            }
        }
        for hollow in [false, true] {
            let alike = dots.iter().zip(&shifts).filter(|(dot, _)| dot.hollow == hollow);
            let places: Vec<Pixel> = alike.map(|(dot, &shift)| shifted(&dot.at, shift)).collect();
            page.markers(style, &places, hollow)?;
            taken.extend(places);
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

/// The pieces of a line whose coordinates lie in their windows, by Liang and Barsky's method.
fn clipped(points: &[[f64; 2]], windows: [[f64; 2]; 2]) -> Vec<Vec<[f64; 2]>> {
    let inside = |point: &[f64; 2]| {
        (0..2).all(|axis| (windows[axis][0] - 0.01..=windows[axis][1] + 0.01).contains(&point[axis]))
    };
    if points.iter().all(inside) {
        return vec![points.to_vec()];
    }
    let mut pieces: Vec<Vec<[f64; 2]>> = Vec::new();
    for &[from, to] in points.array_windows() {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (axis, [low, high]) in windows.into_iter().enumerate() {
            let [one, other] = [low - 0.01, high + 0.01].map(|edge| (edge - from[axis]) / (to[axis] - from[axis]));
            (enter, leave) = (enter.max(one.min(other)), leave.min(one.max(other)));
        }
        let at = |share: f64| [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share);
        match pieces.last_mut() {
            _ if enter > leave => {}
            Some(piece) if enter == 0.0 => piece.push(at(leave)),
            _ => pieces.push(vec![at(enter), at(leave)]),
        }
    }
    pieces
}

/// The points of a line, less those within half a pixel of the one before.
fn thinned(mut points: Vec<Pixel>) -> Vec<Pixel> {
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

/// Draws small markers, except those that an earlier one all but covers. If more than `most` are left, they are
/// thinned on a coarser grid, which keeps the outliers.
fn cloud(page: &Page, style: Style, mut points: Vec<Pixel>, taken: &mut Vec<Pixel>, most: usize) -> Drawn {
    if points.len() <= 60 {
        points.iter_mut().for_each(|at| at.0 += sidestep(taken, *at));
        taken.extend(&points);
    }
    let (radius, mut grain) = match points.len() {
        ..=60 => (2.8, 0.5),
        61..=1000 => (2.0, 1.0),
        _ => (1.5, 2.5),
    };
    loop {
        let mut covered = HashSet::new();
        points.retain(|(x, y)| covered.insert(((x / grain) as i32, (y / grain) as i32)));
        if points.len() <= most {
            return page.shapes(style, &points, radius, style.colour().mix(0.75).filled());
        }
        grain *= 1.3;
    }
}
