//! The surface that a figure is drawn on: shapes and measured text, in pixels.

use std::convert::Infallible;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::style::{INK, MUTED, Style};
use super::svg::{Document, UNITS};
use crate::picture::text_width;
use crate::{Error, escape};

/// The width of a plot: 6⅔ inches, about that of a page's text.
pub(super) const WIDTH: f64 = 640.0;
pub(super) const MARGIN: f64 = 8.0;

pub(super) type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<Infallible>>;
pub(super) type Pixel = (f64, f64);

/// A kind of text. It is placed by the middle of its line.
#[derive(Clone, Copy)]
pub(super) struct Font {
    pub size: f64,
    pub colour: RGBColor,
    pub bold: bool,
    pub align: HPos,
    /// Whether it reads from bottom to top.
    pub upright: bool,
}

pub(super) const TEXT: Font = Font { size: 11.0, colour: INK, bold: false, align: HPos::Left, upright: false };
pub(super) const TITLE: Font = Font { size: 13.0, bold: true, ..TEXT };
pub(super) const LABEL: Font = Font { size: 12.0, align: HPos::Center, ..TEXT };
pub(super) const SMALL: Font = Font { size: 9.5, colour: MUTED, ..TEXT };

impl Font {
    pub fn aligned(self, align: HPos) -> Self {
        Self { align, ..self }
    }

    /// The distance between lines.
    pub fn leading(self) -> f64 {
        (self.size * 1.3).round()
    }

    pub fn width(self, text: &str) -> f64 {
        // The bold face is at most this much wider.
        text_width(text, self.size) * if self.bold { 1.17 } else { 1.0 }
    }

    pub fn widest<'a>(self, texts: impl IntoIterator<Item = &'a String>) -> f64 {
        texts.into_iter().map(|text| self.width(text)).fold(0.0, f64::max)
    }

    /// Breaks `text` into at most `most` lines of at most `width`. If it needs more, its middle is left out.
    pub fn wrap(self, text: &str, width: f64, most: usize) -> Vec<String> {
        let (text, mut lines) = (escape::line(text), Vec::new());
        let mut rest = text.trim();
        while !rest.is_empty() {
            let fits = self.fitting(rest.chars(), width).max(rest.ceil_char_boundary(1));
            if fits < rest.len() && lines.len() + 1 == most {
                let half = (width - self.width("…")) / 2.0;
                let (head, tail) = (self.fitting(rest.chars(), half), self.fitting(rest.chars().rev(), half));
                lines.push(format!("{}…{}", &rest[..head], &rest[rest.len() - tail..]));
                break;
            }
            let whole_words = fits == rest.len() || rest[fits..].starts_with(' ');
            let gap = rest[..fits].rfind(' ').or_else(|| rest[..fits].rfind(['/', '-', '_']));
            let end = gap.filter(|_| !whole_words).map_or(fits, |gap| gap + 1);
            lines.push(rest[..end].trim_end().to_owned());
            rest = rest[end..].trim_start();
        }
        lines
    }

    /// How many bytes of `letters` fit in `width`.
    fn fitting(self, letters: impl Iterator<Item = char>, width: f64) -> usize {
        let mut used = 0.0;
        let fitting = letters.take_while(|letter| {
            used += self.width(letter.encode_utf8(&mut [0; 4]));
            used <= width + 0.01
        });
        fitting.map(char::len_utf8).sum()
    }

    pub fn style(self) -> TextStyle<'static> {
        let weight = if self.bold { FontStyle::Bold } else { FontStyle::Normal };
        let turn = if self.upright { FontTransform::Rotate270 } else { FontTransform::None };
        let font = FontDesc::new(FontFamily::SansSerif, self.size * UNITS, weight).transform(turn);
        font.color(&self.colour).pos(Pos::new(self.align, VPos::Center))
    }
}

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

pub(super) struct Page<'a>(pub DrawingArea<&'a mut Document, Shift>);

/// Draws a figure with its title above and its notes below. `body` takes its top and returns its bottom.
pub(super) fn compose(
    title: &str,
    notes: &[String],
    width: f64,
    body: impl FnOnce(&Page, f64) -> Drawn<f64>,
) -> Result<String, Error> {
    let mut document = Document::default();
    let draw = |page: Page| -> Drawn<f64> {
        let room = width - 2.0 * MARGIN;
        let top = page.paragraph(&TITLE.wrap(title, room, 3), (MARGIN, MARGIN), TITLE)?;
        let bottom = body(&page, top + if title.is_empty() { 0.0 } else { 8.0 })?;
        page.paragraph(&SMALL.wrap(&notes.join(" "), room, 12), (MARGIN, bottom + 4.0), SMALL)
    };
    let bottom = draw(Page((&mut document).into_drawing_area())).map_err(crate::picture::failed)?;
    Ok(document.finish(title, width, bottom + MARGIN))
}

impl Page<'_> {
    pub fn text(&self, text: &str, at: Pixel, font: Font) -> Drawn {
        self.0.draw_text(text, &font.style(), place(at))
    }

    /// Writes lines downward from `top`, or rightward from `left` if they are upright. Returns where they end.
    pub fn paragraph(&self, lines: &[String], (left, top): Pixel, font: Font) -> Drawn<f64> {
        for (index, line) in lines.iter().enumerate() {
            let step = (index as f64 + 0.5) * font.leading();
            self.text(line, if font.upright { (left + step, top) } else { (left, top + step) }, font)?;
        }
        Ok(if font.upright { left } else { top } + lines.len() as f64 * font.leading())
    }

    pub fn line(&self, points: &[Pixel], style: ShapeStyle) -> Drawn {
        self.0.draw(&PathElement::new(points.iter().copied().map(place).collect::<Vec<_>>(), style))
    }

    pub fn dashes(&self, ends: [Pixel; 2], colour: impl Color) -> Drawn {
        let (ends, style) = (ends.map(place), stroke(colour, 1.0));
        self.0.draw(&plotters::element::DashedPathElement::new(ends, units(5.0), units(4.0), style))
    }

    pub fn rectangle(&self, corners: [Pixel; 2], style: ShapeStyle) -> Drawn {
        self.0.draw(&Rectangle::new(corners.map(place), style))
    }

    /// The marker of a series, filled or outlined as `paint` is.
    pub fn shape(&self, style: Style, at: Pixel, radius: f64, paint: ShapeStyle) -> Drawn {
        let (x, y) = place(at);
        let corner = |&(right, down): &(f64, f64)| (x + units(right * radius), y + units(down * radius));
        let corners: Vec<_> = style.outline().iter().map(corner).collect();
        match corners.first() {
            None => self.0.draw(&Circle::new((x, y), units(radius), paint)),
            Some(_) if paint.filled => self.0.draw(&Polygon::new(corners, paint)),
            Some(&first) => self.0.draw(&PathElement::new([corners, vec![first]].concat(), paint)),
        }
    }

    pub fn marker(&self, style: Style, at: Pixel, hollow: bool) -> Drawn {
        if !hollow {
            return self.shape(style, at, 3.5, style.colour().filled());
        }
        self.shape(style, at, 3.2, WHITE.filled())?;
        self.shape(style, at, 3.2, stroke(style.colour(), 1.2))
    }
}

#[cfg(test)]
mod tests {
    use super::TEXT;

    #[test]
    fn wrapped_text_fits_and_keeps_both_ends() {
        for text in ["one two three four five six seven", "meshes/ünïcode-and_a_very_long_file_name.off", "ε"] {
            for width in (20..200).map(f64::from) {
                let all = TEXT.wrap(text, width, 99);
                assert_eq!(all.concat().replace(' ', ""), text.replace(' ', ""));
                let two = TEXT.wrap(text, width, 2);
                assert!(two.len() <= 2 && TEXT.widest(all.iter().chain(&two)) <= width + 0.1, "{two:?}");
                assert!(width < 40.0 || two.concat().ends_with(text.chars().last().unwrap()));
            }
        }
    }
}
