//! The kinds of text in a figure, and their widths.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::style::{INK, MUTED};
use super::svg::UNITS;
use crate::picture::widest_text_width;
use crate::wrap::wrap;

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
        widest_text_width(text, self.size) * if self.bold { 1.17 } else { 1.0 }
    }

    pub fn widest<'a>(self, texts: impl IntoIterator<Item = &'a String>) -> f64 {
        texts.into_iter().map(|text| self.width(text)).fold(0.0, f64::max)
    }

    /// Breaks `text` into at most `most` lines of at most `width`. If it needs more, its middle is left out.
    pub fn wrap(self, text: &str, width: f64, most: usize) -> Vec<String> {
        wrap(text, width, most, &|text| self.width(text))
    }

    pub fn style(self) -> TextStyle<'static> {
        let weight = if self.bold { FontStyle::Bold } else { FontStyle::Normal };
        let turn = if self.upright { FontTransform::Rotate270 } else { FontTransform::None };
        let font = FontDesc::new(FontFamily::SansSerif, self.size * UNITS, weight).transform(turn);
        font.color(&self.colour).pos(Pos::new(self.align, VPos::Center))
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
