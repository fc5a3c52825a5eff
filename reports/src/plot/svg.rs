//! A plotters backend that writes compact SVG.
//!
//! The stock backend rounds to whole pixels, repeats every attribute on every shape, and guesses the width of
//! text. This one works in tenths of a pixel, joins neighbouring shapes of one style into one path, and leaves
//! measuring to the embedded font.

use std::convert::Infallible;
use std::fmt::Write as _;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontStyle,
    FontTransform,
};

use super::style::Pixel;
use crate::escape;
use crate::number::rounded;

/// The backend's units in one pixel.
pub(super) const UNITS: f64 = 10.0;

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

/// An SVG document in the making. Text goes above all shapes.
#[derive(Debug, Default)]
pub(super) struct Document {
    /// Attributes, and the path data that they apply to.
    paths: Vec<(String, String)>,
    /// Attributes, and the text elements that they apply to.
    texts: Vec<(String, String)>,
}

impl Document {
    /// The document, cut to a size in pixels, and shown so many times as large.
    pub fn finish(self, title: &str, (width, height): Pixel, zoom: f64, family: &str) -> String {
        let [right, bottom, width, height] = [width * UNITS, height * UNITS, width * zoom, height * zoom].map(rounded);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {right} {bottom}\" role=\"img\" font-family=\"{family}\" fill=\"none\" \
             stroke-linejoin=\"round\">\n<title>{}</title>\n<path fill=\"#fff\" d=\"M0 0H{right}V{bottom}H0z\"/>\n",
            escape::xml(title)
        );
        svg.extend(self.paths.iter().map(|(attributes, data)| format!("<path {attributes} d=\"{data}\"/>\n")));
        svg.extend(self.texts.iter().map(|(attributes, texts)| format!("<g {attributes}>{texts}</g>\n")));
        svg + "</svg>\n"
    }

    /// The data of the path to which a shape in this style is added.
    fn path(&mut self, style: &impl BackendStyle, fill: bool) -> &mut String {
        let attributes = match fill {
            true => paint("fill", style.color()),
            false => format!("{} stroke-width=\"{}\"", paint("stroke", style.color()), style.stroke_width()),
        };
        if self.paths.last().is_none_or(|(last, _)| *last != attributes) {
            self.paths.push((attributes, String::new()));
        }
        &mut self.paths.last_mut().expect("there is a path").1
    }

    fn trace(
        &mut self,
        points: impl IntoIterator<Item = BackendCoord>,
        style: &impl BackendStyle,
        fill: bool,
    ) -> Drawn {
        let points: Vec<BackendCoord> = points.into_iter().collect();
        let (&[(x, y), _, ..], true) = (points.as_slice(), style.color().alpha > 0.0) else { return Ok(()) };
        let closed = points.len() > 2 && points.first() == points.last();
        let data = self.path(style, fill);
        let _ = write!(data, "M{x} {y}");
        for pair in points[..points.len() - usize::from(closed)].windows(2) {
            let _ = match (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1) {
                (0, 0) => Ok(()),
                (right, 0) => write!(data, "h{right}"),
                (0, down) => write!(data, "v{down}"),
                (right, down @ ..0) => write!(data, "l{right}{down}"),
                (right, down) => write!(data, "l{right} {down}"),
            };
        }
        data.extend((closed || fill).then_some('z'));
        Ok(())
    }
}

fn paint(attribute: &str, BackendColor { alpha, rgb: (red, green, blue) }: BackendColor) -> String {
    let opacity = if alpha < 1.0 { format!(" {attribute}-opacity=\"{alpha}\"") } else { String::new() };
    format!("{attribute}=\"#{red:02x}{green:02x}{blue:02x}\"{opacity}")
}

/// The text, with the exponent of a final power of ten raised, which looks the same in every font.
fn markup(text: &str) -> String {
    let base = text.trim_end_matches(|letter| escape::lowered(letter).is_some());
    if base.len() == text.len() || !base.ends_with("10") {
        return escape::xml(text);
    }
    let exponent: String = text[base.len()..].chars().filter_map(escape::lowered).collect();
    format!("{}<tspan dy=\"-42\" font-size=\"78\">{exponent}</tspan>", escape::xml(base))
}

impl DrawingBackend for &mut Document {
    type ErrorType = Infallible;

    /// Room for any figure. [`Document::finish`] sets the true size.
    fn get_size(&self) -> (u32, u32) {
        (1 << 24, 1 << 24)
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, color: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &color, true)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.trace([from, to], style, false)
    }

    fn draw_rect<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S, fill: bool) -> Drawn {
        self.trace([from, (to.0, from.1), to, (from.0, to.1), from], style, fill)
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, path: I, style: &S) -> Drawn {
        self.trace(path, style, false)
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, corners: I, style: &S) -> Drawn {
        self.trace(corners, style, true)
    }

    fn draw_circle<S: BackendStyle>(&mut self, (x, y): BackendCoord, radius: u32, style: &S, fill: bool) -> Drawn {
        // Two half circles. A radius too small to join the ends of an arc grows until it does.
        let (left, across) = (x - radius as i32, 2 * radius);
        let _ = write!(self.path(style, fill), "M{left} {y}a1 1 0 0 0 {across} 0a1 1 0 0 0-{across} 0z");
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, (x, y): BackendCoord) -> Drawn {
        if text.is_empty() {
            return Ok(());
        }
        let anchor = match style.anchor().h_pos {
            HPos::Left => "",
            HPos::Center => " text-anchor=\"middle\"",
            HPos::Right => " text-anchor=\"end\"",
        };
        let drop = match style.anchor().v_pos {
            VPos::Top => 0.76,
            VPos::Center => 0.35,
            VPos::Bottom => 0.0,
        };
        let drop = (drop * style.size()).round() as i32;
        let weight = if matches!(style.style(), FontStyle::Bold) { " font-weight=\"bold\"" } else { "" };
        let (turn, x, y) = match style.transform() {
            FontTransform::None => ("", x, y + drop),
            _ => (" transform=\"rotate(-90)\"", -y, x + drop),
        };
        let attributes =
            format!("{} font-size=\"{}\"{anchor}{weight}{turn}", paint("fill", style.color()), style.size());
        let place = self.texts.iter().position(|(other, _)| *other == attributes).unwrap_or_else(|| {
            self.texts.push((attributes, String::new()));
            self.texts.len() - 1
        });
        let _ = write!(self.texts[place].1, "<text x=\"{x}\" y=\"{y}\">{}</text>", markup(text));
        Ok(())
    }
}
