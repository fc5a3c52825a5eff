//! The surface that a figure is drawn on: shapes and text, in pixels, in either format.

use std::cell::RefCell;
use std::convert::Infallible;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;

use super::font::Font;
use super::style::{INK, Pixel, Style};
use super::svg::{Document, UNITS};
use super::tikz::Tikz;

pub(super) const MARGIN: f64 = 8.0;

pub(super) type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<Infallible>>;
type Area<'a> = DrawingArea<&'a mut Document, Shift>;

/// A length in the backend's units.
pub(super) fn units(pixels: f64) -> i32 {
    (pixels * UNITS).round() as i32
}

fn place((x, y): Pixel) -> (i32, i32) {
    (units(x), units(y))
}

pub(super) fn stroke(colour: impl Color, width: f64) -> ShapeStyle {
    colour.stroke_width(units(width) as u32)
}

pub(super) enum Surface<'a> {
    Svg(Area<'a>),
    Tikz(&'a RefCell<Tikz>),
}

pub(super) struct Page<'a> {
    pub surface: Surface<'a>,
    pub width: f64,
}

impl<'a> Page<'a> {
    fn either(&self, svg: impl FnOnce(&Area<'a>) -> Drawn, tikz: impl FnOnce(&mut Tikz)) -> Drawn {
        match &self.surface {
            Surface::Svg(area) => svg(area)?,
            Surface::Tikz(picture) => tikz(&mut picture.borrow_mut()),
        }
        Ok(())
    }

    pub fn text(&self, text: &str, at: Pixel, font: Font) -> Drawn {
        self.either(|svg| svg.draw_text(text, &font.style(), place(at)), |tikz| tikz.text(text, at, font))
    }

    /// Writes lines downward from `top`, or rightward from `left` if they are upright. Returns where they end.
    pub fn paragraph(&self, lines: &[String], (left, top): Pixel, font: Font) -> Drawn<f64> {
        for (index, line) in lines.iter().enumerate() {
            let step = (index as f64 + 0.5) * font.leading();
            self.text(line, if font.upright { (left + step, top) } else { (left, top + step) }, font)?;
        }
        Ok(if font.upright { left } else { top } + lines.len() as f64 * font.leading())
    }

    fn path(&self, points: &[Pixel], paint: ShapeStyle, dashes: Option<[f64; 2]>, data: bool) -> Drawn {
        let places = || points.iter().copied().map(place).collect::<Vec<_>>();
        let svg = |svg: &Area| match dashes {
            Some([on, off]) => svg.draw(&DashedPathElement::new(places(), units(on), units(off), paint)),
            None => svg.draw(&PathElement::new(places(), paint)),
        };
        self.either(svg, |tikz| tikz.line(points, paint, dashes, data))
    }

    pub fn line(&self, points: &[Pixel], paint: ShapeStyle) -> Drawn {
        self.path(points, paint, None, false)
    }

    /// The line of a series.
    pub fn curve(&self, points: &[Pixel], style: Style) -> Drawn {
        self.path(points, stroke(style.colour(), 1.5), None, true)
    }

    pub fn dashes(&self, points: &[Pixel], colour: impl Color) -> Drawn {
        self.path(points, stroke(colour, 1.0), Some([5.0, 4.0]), true)
    }

    /// The line of a formula.
    pub fn dotted(&self, points: &[Pixel]) -> Drawn {
        self.path(points, stroke(INK, 1.3), Some([1.5, 2.5]), true)
    }

    pub fn rectangle(&self, corners: [Pixel; 2], paint: ShapeStyle) -> Drawn {
        self.either(|svg| svg.draw(&Rectangle::new(corners.map(place), paint)), |tikz| tikz.rectangle(corners, paint))
    }

    /// The markers of a series: filled if `paint` is, and else outlined and white inside.
    pub fn shapes(&self, style: Style, places: &[Pixel], radius: f64, paint: ShapeStyle) -> Drawn {
        let shape = |svg: &Area, at: Pixel, paint: ShapeStyle| {
            let (x, y) = place(at);
            let corner = |&(right, down): &(f64, f64)| (x + units(right * radius), y + units(down * radius));
            let corners: Vec<_> = style.outline().iter().map(corner).collect();
            match corners.first() {
                None => svg.draw(&Circle::new((x, y), units(radius), paint)),
                Some(_) if paint.filled => svg.draw(&Polygon::new(corners, paint)),
                Some(&first) => svg.draw(&PathElement::new([corners, vec![first]].concat(), paint)),
            }
        };
        let mut paints = (!paint.filled).then(|| WHITE.filled()).into_iter().chain([paint]);
        self.either(
            |svg| paints.try_for_each(|paint| places.iter().try_for_each(|&at| shape(svg, at, paint))),
            |tikz| tikz.shapes(style, places, radius, paint),
        )
    }

    pub fn markers(&self, style: Style, places: &[Pixel], hollow: bool) -> Drawn {
        match hollow {
            true => self.shapes(style, places, 3.2, stroke(style.colour(), 1.2)),
            false => self.shapes(style, places, 3.5, style.colour().filled()),
        }
    }
}
