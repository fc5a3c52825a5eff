//! The finished SVG: title, panels and legend.

use std::fmt::Write as _;

use cotree_algorithms::Vertex;

use super::layer::{Glyph, Layer};
use super::pen::Pen;
use super::{Heat, Scene, escape, heat, hex};

const MARGIN: f64 = 20.0;
const LINE: f64 = 22.0;

/// One view of the scene.
#[derive(Clone, Debug, Default)]
pub struct Panel {
    /// The line below it.
    pub caption: String,
    /// What it shows above the backdrop.
    pub layers: Vec<Layer>,
}

impl Panel {
    /// Empties the layers, for a page to fill.
    pub fn clear(&mut self) {
        self.layers.iter_mut().for_each(|layer| layer.members.clear());
    }
}

/// Everything in one picture.
pub struct Sheet<'a> {
    /// Where things are.
    pub scene: &'a Scene<'a>,
    /// The heading; empty for none.
    pub title: String,
    /// The line below the heading.
    pub subtitle: String,
    /// The width of the whole, in pixels.
    pub width: f64,
    /// What all panels show.
    pub backdrop: Vec<Layer>,
    /// Colours for the edges or the faces.
    pub heat: Option<Heat>,
    /// The views, from left to right.
    pub panels: Vec<Panel>,
    /// Vertices with their names.
    pub labels: Vec<(Vertex, String)>,
    /// Whether the legend also names empty layers, because a page will fill them.
    pub keeps_empty_entries: bool,
}

impl Sheet<'_> {
    /// The width of each of `panels` panels on a sheet of that `width`.
    pub fn panel_width(width: f64, panels: usize) -> f64 {
        ((width - MARGIN) / panels as f64 - MARGIN).floor()
    }

    /// The SVG document.
    pub fn svg(&self) -> String {
        let [width, height] = self.scene.size;
        let mut body = String::new();
        let mut y = MARGIN;
        if !self.title.is_empty() {
            body += &self.text(&self.title, [MARGIN, y + 12.0], 16.0, r#"font-weight="bold""#);
            body += &self.text(&self.subtitle, [MARGIN, y + 32.0], 12.0, r##"fill="#5b6472""##);
            y += 48.0;
        }
        let (backdrop, count) = (self.backdrop(), self.panels.len() as f64);
        let left = ((self.width - count * (width + MARGIN) + MARGIN) / 2.0).floor();
        for (i, panel) in self.panels.iter().enumerate() {
            let (x, scale) = (left + i as f64 * (width + MARGIN), 1.0 / self.scene.units_per_pixel());
            let _ = writeln!(body, r#"<g transform="translate({x} {y})"><g clip-path="url(#view)">"#);
            let _ = writeln!(body, r#"<g transform="scale({scale})" fill="none">{backdrop}"#);
            for (number, layer) in panel.layers.iter().enumerate() {
                let _ = writeln!(body, r#"<g data-layer="{number}">{}</g>"#, self.layer(layer));
            }
            let _ = writeln!(body, "</g></g>{}{}", self.gluing(), self.names());
            if !panel.caption.is_empty() {
                let size = fitting_size(&panel.caption, 12.0, self.width / count - MARGIN);
                body += &self.text(
                    &panel.caption,
                    [width / 2.0, height + LINE],
                    size,
                    r#"class="caption" text-anchor="middle""#,
                );
            }
            body += "</g>\n";
        }
        y += height + if self.panels.iter().any(|panel| !panel.caption.is_empty()) { LINE + 6.0 } else { 4.0 };
        let (bottom, title) = (self.legend(&mut body, y) + MARGIN - 4.0, escape(&self.title));
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{bottom}" viewBox="0 0 {0} {bottom}" role="img"
 font-family="DejaVu Sans,Verdana,sans-serif" fill="#1c2330" stroke-linecap="round" stroke-linejoin="round">
<title>{title}</title><clipPath id="view"><rect width="{width}" height="{height}"/></clipPath>
<rect width="{0}" height="{bottom}" fill="#fff"/>
{body}</svg>
"##,
            self.width
        )
    }

    /// Text that shrinks if it would leave the sheet.
    fn text(&self, text: &str, [x, y]: [f64; 2], size: f64, attributes: &str) -> String {
        let size = fitting_size(text, size, self.width - 2.0 * MARGIN);
        format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.1}\" {attributes}>{}</text>\n", escape(text))
    }

    fn backdrop(&self) -> String {
        let (mut svg, scene) = (String::new(), self.scene);
        if let Some(solid) = &scene.solid {
            // The outlines close the hairline gaps between faces.
            let _ = writeln!(svg, r#"<g stroke-width="{}">"#, 0.8 * scene.units_per_pixel());
            for (colour, pen) in solid.paint(scene, self.heat.as_ref()) {
                svg += &paths(pen.data().lines(), &format!(r#"fill="{colour}" stroke="{colour}""#));
            }
            svg += "</g>\n";
        }
        let heat = self.heat.iter().filter(|_| scene.solid.is_none()).flat_map(|heat| heat.layers(scene));
        let heat: Vec<Layer> = heat.collect();
        let (plain, named): (Vec<_>, Vec<_>) = self.backdrop.iter().partition(|layer| layer.name.is_empty());
        let layers = plain.into_iter().chain(&heat).chain(named).filter(|layer| !layer.members.is_empty());
        svg + &layers.map(|layer| self.layer(layer)).collect::<String>()
    }

    /// A layer's paths. Even an empty layer has them, for a page to fill in.
    fn layer(&self, layer: &Layer) -> String {
        let (units, [front, back]) = (self.scene.units_per_pixel(), layer.glyph.trace(self.scene, &layer.members));
        let all = |pen: &Pen, attributes: String| paths(pen.data().split('\n'), &attributes);
        let mut svg = String::new();
        if layer.shows_through && self.scene.solid.is_some() {
            svg +=
                &all(&back, format!(r#"class="back" opacity="0.3" {}"#, layer.attributes(0.75 * layer.width * units)));
        }
        if layer.has_rim {
            let width = (layer.width + if layer.glyph == Glyph::Dot { 3.5 } else { 2.0 }) * units;
            svg += &all(&front, format!(r##"stroke="#fff" stroke-opacity="0.85" stroke-width="{width:.1}""##));
        }
        svg + &all(&front, layer.attributes(layer.width * units))
    }

    /// The sides of the fundamental square, with arrows that show how they are glued.
    fn gluing(&self) -> String {
        let (scene, [width, height]) = (self.scene, self.scene.size);
        if !scene.shows_gluing {
            return String::new();
        }
        let mut data = String::new();
        if scene.coordinates.period[0] > 0.0 {
            for x in [0.0, width] {
                let _ = write!(data, "M{x} 0V{height}M{} {}l5-8l5 8", x - 5.0, height / 2.0 + 4.0);
            }
        }
        if scene.coordinates.period[1] > 0.0 {
            for (y, reach) in [(height, 8.0), (0.0, if scene.coordinates.mirrored { -8.0 } else { 8.0 })] {
                let (x, top, back) = (width / 2.0 - reach, y - 5.0, -reach);
                let _ = write!(data, "M0 {y}H{width}M{x} {top}l{reach} 5l{back} 5m{reach}-10l{reach} 5l{back} 5");
            }
        }
        format!(r##"<path d="{data}" fill="none" stroke="#1c2330" stroke-width="1.3"/>"##)
    }

    fn names(&self) -> String {
        let (mut svg, [width, height]) = (String::new(), self.scene.size);
        for (vertex, name) in &self.labels {
            self.scene.images(&[self.scene.coordinates.points[*vertex]], |image| {
                let [x, y, _] = image[0];
                if (0.0..=width).contains(&x) && (0.0..=height).contains(&y) {
                    let (x, anchor) = if x + text_width(name, 11.0) > width { (x - 7.0, "end") } else { (x + 7.0, "start") };
                    let opacity = if self.scene.hides(image[0]) { 0.45 } else { 1.0 };
                    let look = format!(r##"text-anchor="{anchor}" opacity="{opacity}" stroke="#fff" stroke-width="3" paint-order="stroke""##);
                    svg += &self.text(name, [x, y - 6.0], 11.0, &look);
                }
            });
        }
        svg
    }

    /// Sets the legend in rows from `y` down, and returns where it ends.
    fn legend(&self, svg: &mut String, mut y: f64) -> f64 {
        if let Some(heat) = &self.heat {
            let step = (self.width / 2.0 / heat::STEPS as f64).min(8.0).floor();
            for i in 0..heat::STEPS {
                let (x, colour) = (MARGIN + i as f64 * step, hex(heat::colour(i)));
                let _ = write!(
                    svg,
                    r#"<rect x="{x}" y="{}" width="{}" height="10" fill="{colour}"/>"#,
                    y + 12.0,
                    step + 0.5
                );
            }
            let length = step * heat::STEPS as f64;
            for ((label, anchor), share) in heat.labels().iter().zip(["start", "middle", "end"]).zip([0.0, 0.5, 1.0]) {
                *svg +=
                    &self.text(label, [MARGIN + share * length, y + 36.0], 11.0, &format!(r#"text-anchor="{anchor}""#));
            }
            let name = format!("{}{}", heat.name, if heat.is_logarithmic() { " (log scale)" } else { "" });
            *svg += &self.text(&name, [MARGIN + length + 10.0, y + LINE - 1.0], 12.0, "");
            y += 38.0;
        }
        let mut entries: Vec<&Layer> = Vec::new();
        for (number, layer) in self.panels[0].layers.iter().enumerate() {
            let is_used = self.panels.iter().any(|panel| !panel.layers[number].members.is_empty());
            entries.extend((is_used || self.keeps_empty_entries).then_some(layer));
        }
        entries.extend(self.backdrop.iter().filter(|layer| !layer.members.is_empty()));
        entries.retain(|layer| !layer.name.is_empty());
        let mut x = f64::INFINITY;
        for alike in entries.chunk_by(|a, b| a.name == b.name) {
            let samples = &alike[..alike.len().min(4)];
            let indent = 20.0 * samples.len() as f64 + 5.0;
            let room = indent + text_width(&alike[0].name, 12.0);
            if x + room > self.width - MARGIN {
                (x, y) = (MARGIN, y + LINE);
            }
            for (i, layer) in samples.iter().enumerate() {
                *svg += &sample(layer, x + 20.0 * i as f64, y - 4.0);
            }
            *svg += &self.text(&alike[0].name, [x + indent, y], 12.0, "");
            x += room + 14.0;
        }
        y
    }
}

/// A layer's look in the legend, 18 pixels wide.
fn sample(layer: &Layer, x: f64, y: f64) -> String {
    let (shape, width) = match layer.glyph {
        Glyph::Edge => ("m1 0h16", layer.width.max(1.2)),
        Glyph::Dual => ("m1 2l5-4l6 4l5-4", layer.width.max(1.0)),
        Glyph::Dot => ("m11 0h0", layer.width.max(5.0)),
        Glyph::Cell => ("m0-6h18v12h-18z", 0.0),
        Glyph::Tip => ("m16 0l-11 4.5l2.5-4.5l-2.5-4.5z", 0.0),
        Glyph::Arrow => ("m0-2h10v-3l8 5l-8 5v-3h-10z", 1.2),
    };
    format!("<g fill=\"none\"><path d=\"M{x:.1} {y}{shape}\" {}/></g>", layer.attributes(width))
}

fn paths<'a>(data: impl Iterator<Item = &'a str>, attributes: &str) -> String {
    data.map(|data| format!("<path {attributes} d=\"{data}\"/>\n")).collect()
}

/// An estimate, since the reader's font is not known.
fn text_width(text: &str, size: f64) -> f64 {
    let em = |letter: char| match letter {
        ' ' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | '.' | ',' | ':' => 0.36,
        'm' | 'w' | 'A'..='Z' => 0.85,
        '\0'..='\u{7ff}' => 0.64,
        _ => 1.0,
    };
    size * text.chars().map(em).sum::<f64>()
}

fn fitting_size(text: &str, size: f64, room: f64) -> f64 {
    (room / text_width(text, 1.1)).clamp(size / 2.0, size)
}
