//! The sheet that a figure is printed on: its format, size and font, its title and its small print.
//!
//! A figure is laid out with text of 11 pixels, and scaled as a whole to the font size that was asked for.

use std::cell::RefCell;

use plotters::prelude::IntoDrawingArea;

use super::font::{SMALL, TEXT, TITLE};
use super::page::{Drawn, MARGIN, Page, Surface};
use super::svg::Document;
use super::tikz::Tikz;
use crate::Error;
use crate::picture::{FONT_FAMILY, SERIF_FAMILY};
use crate::spec::Look;

/// The width of a figure that sets none, in points: 6⅔ inches, about that of a page's text.
const WIDTH: f64 = 480.0;
/// No layout is narrower, in pixels.
const NARROWEST: f64 = 170.0;
/// Fonts whose names hold one of these words have serifs.
const SERIFS: [&str; 9] =
    ["serif", "times", "roman", "modern", "libertin", "palatino", "garamond", "georgia", "charter"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Svg,
    Tikz,
}

#[derive(Clone, Copy)]
pub(crate) struct Paper<'a> {
    pub format: Format,
    pub title: &'a str,
    /// Sentences in small print under the figure; `None` if it is to have none at all.
    pub notes: Option<&'a [String]>,
    pub look: &'a Look,
}

/// A figure in one format.
pub(crate) struct Print {
    pub text: String,
    /// The height that its content takes, in pixels.
    pub(super) needed: f64,
    /// The wishes that could not be met.
    pub warnings: Vec<String>,
}

impl Paper<'_> {
    fn wanted_scale(&self) -> f64 {
        self.look.font_size.map_or(0.75, |size| size / TEXT.size)
    }

    /// The points in a pixel.
    fn scale(&self) -> f64 {
        self.wanted_scale().min(self.look.width.unwrap_or(WIDTH) / NARROWEST)
    }

    pub(super) fn width(&self) -> f64 {
        self.look.width.unwrap_or(WIDTH) / self.scale()
    }

    pub(super) fn height(&self) -> Option<f64> {
        self.look.height.map(|height| height / self.scale())
    }

    /// The `font-family`, and a warning if PDF and PNG cannot have the font.
    fn family(&self) -> (String, Option<String>) {
        let name = self.look.font.as_deref().unwrap_or("sans");
        let lower = name.to_lowercase();
        let serif = !lower.contains("sans") && SERIFS.iter().any(|word| lower.contains(word));
        let (family, embedded) = if serif { (SERIF_FAMILY, "DejaVu Serif") } else { (FONT_FAMILY, "DejaVu Sans") };
        if ["sans", "sans-serif", "serif", "dejavu sans", "dejavu serif"].contains(&lower.as_str()) {
            return (family.to_owned(), None);
        }
        let warning =
            format!("only the SVG asks for the font {name}; PDF and PNG have {embedded}, and TikZ the document's");
        (format!("'{name}',{family}"), Some(warning))
    }

    /// Draws a figure with its title above, and its notes and `more` below. `body` takes its top and returns its bottom.
    pub(super) fn compose(&self, more: &[String], body: impl FnOnce(&Page, f64) -> Drawn<f64>) -> Result<Print, Error> {
        let (width, scale) = (self.width(), self.scale());
        let notes = self.notes.map(|notes| [notes, more].concat().join(" ")).unwrap_or_default();
        let (mut document, tikz) = (Document::default(), RefCell::new(Tikz::new(scale)));
        let draw = |page: Page| -> Drawn<f64> {
            let room = width - 2.0 * MARGIN;
            let top = page.paragraph(&TITLE.wrap(self.title, room, 4), (MARGIN, MARGIN), TITLE)?;
            let bottom = body(&page, top + if self.title.is_empty() { 0.0 } else { 8.0 })?;
            let gap = if notes.is_empty() { -4.0 } else { 4.0 };
            page.paragraph(&SMALL.wrap(&notes, room, 24), (MARGIN, bottom + gap), SMALL)
        };
        let surface = match self.format {
            Format::Svg => Surface::Svg((&mut document).into_drawing_area()),
            Format::Tikz => Surface::Tikz(&tikz),
        };
        let needed = draw(Page { surface, width }).map_err(crate::picture::failed)? + MARGIN;
        let height = self.height().filter(|height| needed <= height + 1.0);

        let (family, unmet) = self.family();
        let mut warnings = Vec::from_iter(unmet);
        if scale < self.wanted_scale() {
            warnings.push(format!("its `width` has room only for a font of {:.1} points", scale * TEXT.size));
        }
        if height.is_none() && self.height().is_some() {
            warnings.push(format!(
                "it needs a `height` of {:.2}in; `notes = false` and `title = \"\"` save room",
                needed * scale / 72.0
            ));
        }
        let size = (width, height.unwrap_or(needed.ceil()));
        let text = match self.format {
            Format::Svg => document.finish(self.title, size, scale / 0.75, &family),
            Format::Tikz => tikz.into_inner().finish(size),
        };
        Ok(Print { text, needed, warnings })
    }
}
