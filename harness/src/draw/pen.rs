//! Compact SVG path data: whole numbers of small units, relative to the last point.

use std::fmt::Write as _;

use super::Point;

/// XML parsers refuse very long attributes, so path data is broken into lines of about this length.
const LINE_LENGTH: usize = 200_000;

/// Path data in the making. Each line of it is a path of its own.
pub struct Pen {
    units_per_pixel: f64,
    data: String,
    line_start: usize,
    at: Option<[i64; 2]>,
}

impl Pen {
    pub fn new(units_per_pixel: f64) -> Self {
        Self { units_per_pixel, data: String::new(), line_start: 0, at: None }
    }

    pub fn data(&self) -> &str {
        &self.data
    }

    /// Adds a polyline, unless it is too short to see.
    pub fn line(&mut self, points: &[Point]) {
        let start = self.snap(points[0]);
        if points.iter().any(|&point| self.snap(point) != start) {
            if self.at != Some(start) {
                self.jump(start);
            }
            points[1..].iter().for_each(|&point| self.step(self.snap(point)));
        }
    }

    /// Adds a closed polygon, unless it is too small to see.
    pub fn polygon(&mut self, points: &[Point]) {
        let start = self.snap(points[0]);
        if points.iter().any(|&point| self.snap(point) != start) {
            self.jump(start);
            points[1..].iter().for_each(|&point| self.step(self.snap(point)));
            self.data.push('z');
            self.at = Some(start);
        }
    }

    /// Adds a line without length, which round caps turn into a disc.
    pub fn dot(&mut self, point: Point) {
        self.jump(self.snap(point));
        self.data.push_str("h0");
    }

    fn snap(&self, point: Point) -> [i64; 2] {
        [0, 1].map(|axis| (point[axis] * self.units_per_pixel).round().clamp(-1e12, 1e12) as i64)
    }

    fn jump(&mut self, to: [i64; 2]) {
        if self.data.len() > self.line_start + LINE_LENGTH {
            self.data.push('\n');
            (self.line_start, self.at) = (self.data.len(), None);
        }
        self.command(if self.at.is_some() { 'm' } else { 'M' }, to);
    }

    fn step(&mut self, to: [i64; 2]) {
        if self.at != Some(to) {
            self.command('l', to);
        }
    }

    fn command(&mut self, letter: char, to: [i64; 2]) {
        let from = self.at.replace(to).unwrap_or([0, 0]);
        let (x, y) = (to[0] - from[0], to[1] - from[1]);
        let _ = write!(self.data, "{letter}{x}{}{y}", if y < 0 { "" } else { " " });
    }
}
