//! SVG as PNG and PDF, with text set in embedded fonts, so that no output depends on the machine.

use std::sync::{Arc, LazyLock};

use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{self, fontdb};
use ttf_parser::Face;

use crate::Error;

/// The `font-family` for an SVG: the embedded font, then others of much the same width for browsers that lack it.
pub const FONT_FAMILY: &str = "DejaVu Sans,Verdana,sans-serif";

/// The same for the embedded font with serifs.
pub(crate) const SERIF_FAMILY: &str = "DejaVu Serif,Georgia,serif";

/// No PNG has more pixels. A larger picture is scaled down to fit.
const MAX_PIXELS: f32 = 40e6;

/// A parsed SVG document.
///
/// # Examples
/// ```
/// use cotree_reports::picture::Picture;
///
/// let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" width="60" height="20"><text y="15">torus</text></svg>"#;
/// let picture = Picture::parse(svg)?;
/// assert!(picture.png(2.0)?.starts_with(b"\x89PNG"));
/// assert!(picture.pdf()?.starts_with(b"%PDF"));
/// # Ok::<(), cotree_reports::Error>(())
/// ```
#[derive(Debug)]
pub struct Picture(usvg::Tree);

impl Picture {
    /// Parses `svg`, and sets its text in DejaVu Sans or DejaVu Serif, regular or bold.
    ///
    /// # Errors
    /// [`Error::Picture`] if the text is not an SVG document.
    pub fn parse(svg: &str) -> Result<Self, Error> {
        static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
            let mut fonts = fontdb::Database::new();
            for font in [dejavu::sans::regular(), dejavu::sans::bold(), dejavu::serif::regular(), dejavu::serif::bold()]
            {
                fonts.load_font_source(fontdb::Source::Binary(Arc::new(font)));
            }
            fonts.set_sans_serif_family("DejaVu Sans");
            // The family of last resort.
            fonts.set_serif_family("DejaVu Sans");
            Arc::new(fonts)
        });
        let options = usvg::Options { fontdb: FONTS.clone(), ..usvg::Options::default() };
        usvg::Tree::from_str(svg, &options).map(Self).map_err(failed)
    }

    /// A PNG on white, with `zoom` pixels for each of the SVG's.
    ///
    /// # Errors
    /// [`Error::Picture`] if `zoom` leaves no pixels.
    pub fn png(&self, zoom: f32) -> Result<Vec<u8>, Error> {
        let (width, height) = (self.0.size().width(), self.0.size().height());
        let zoom = zoom.min((MAX_PIXELS / (width * height)).sqrt());
        let pixels = Pixmap::new((width * zoom).ceil() as u32, (height * zoom).ceil() as u32);
        let mut pixels = pixels.ok_or_else(|| failed("it has no pixels"))?;
        pixels.fill(Color::WHITE);
        resvg::render(&self.0, Transform::from_scale(zoom, zoom), &mut pixels.as_mut());
        pixels.encode_png().map_err(failed)
    }

    /// A PDF of one page, in vectors, with the glyphs that it uses embedded. The same SVG gives the same bytes.
    ///
    /// # Errors
    /// [`Error::Picture`] if the picture holds something that PDF cannot.
    pub fn pdf(&self) -> Result<Vec<u8>, Error> {
        // svg2pdf writes fonts in hash order, and offers no other. There are only a few, so a few tries
        // bring them out in the order of their names.
        loop {
            let pdf =
                svg2pdf::to_pdf(&self.0, Default::default(), svg2pdf::PageOptions { dpi: 96.0 }).map_err(failed)?;
            let mut lines: Vec<&[u8]> = pdf.split_inclusive(|&byte| byte == b'\n').collect();
            let fonts = lines.iter().filter(|line| line.starts_with(b"  /FontName /"));
            if fonts.map(|line| line.rsplit(|&byte| byte == b'+').next()).is_sorted() {
                // So it writes the entries of resource dictionaries. Sorting them moves no object.
                lines.chunk_by_mut(|a, b| is_resource(a) && is_resource(b)).for_each(<[_]>::sort_unstable);
                return Ok(lines.concat());
            }
        }
    }
}

/// Whether a line of a PDF is an entry such as `/gs0 12 0 R`.
fn is_resource(line: &[u8]) -> bool {
    let name = line.trim_ascii_start().strip_prefix(b"/").unwrap_or_default();
    line.starts_with(b"    ") && name.first().is_some_and(u8::is_ascii_lowercase) && name.is_ascii()
}

/// The width of `text` in the regular font at `size`.
pub fn text_width(text: &str, size: f64) -> f64 {
    text.chars().map(|letter| advance(&FACES[0], letter)).sum::<f64>() * size
}

/// A width that `text` does not pass in either regular font, so that one layout serves both.
pub(crate) fn widest_text_width(text: &str, size: f64) -> f64 {
    let widest = |letter| {
        let with_serifs = FACES[1].glyph_index(letter).map_or(0.0, |_| advance(&FACES[1], letter));
        advance(&FACES[0], letter).max(with_serifs)
    };
    text.chars().map(widest).sum::<f64>() * size
}

static FACES: LazyLock<[Face; 2]> = LazyLock::new(|| {
    [dejavu::sans::regular(), dejavu::serif::regular()]
        .map(|font| Face::parse(font, 0).expect("the embedded font is valid"))
});

/// The width of a letter, as a share of the font's size.
fn advance(face: &Face, letter: char) -> f64 {
    let advance = face.glyph_index(letter).and_then(|glyph| face.glyph_hor_advance(glyph));
    advance.map_or(1.0, |advance| f64::from(advance) / f64::from(face.units_per_em()))
}

pub(crate) fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Picture(cause.to_string())
}
