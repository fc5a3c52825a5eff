//! Writes a figure for pgfplots. Each panel is an `axis` whose marks are in the coordinates of the data; the text
//! around the panels is in nodes, in the document's own font.

use std::collections::BTreeSet;

use plotters::style::text_anchor::HPos;
use plotters::style::{Color, RGBColor, ShapeStyle};

use super::At;
use super::axis::Axis;
use super::font::{Font, TEXT};
use super::style::{FAINT, GRID, INK, MUTED, Pixel, Style};
use super::svg::UNITS;
use crate::escape::latex;
use crate::number::rounded;

/// The plot mark for each marker of [`Style`], its turn, and its size beside that of a circle.
const MARKS: [(&str, i32, f64); 7] = [
    ("*", 0, 1.0),
    ("square*", 0, 0.88),
    ("triangle*", 0, 1.35),
    ("diamond*", 0, 1.35),
    ("triangle*", 180, 1.35),
    ("pentagon*", 0, 1.15),
    ("triangle*", 90, 1.35),
];

/// A picture in the making.
pub(super) struct Tikz {
    /// The points in a pixel.
    scale: f64,
    lines: Vec<String>,
    colours: BTreeSet<String>,
    /// The open panel: its lower left corner and its axes.
    panel: Option<(Pixel, [Axis; 2])>,
}

impl Tikz {
    pub fn new(scale: f64) -> Self {
        Self { scale, lines: Vec::new(), colours: BTreeSet::new(), panel: None }
    }

    /// The picture, which takes exactly `size`, and shrinks if the line is shorter.
    pub fn finish(self, (width, height): Pixel) -> String {
        let colour = |name: &String| format!("\\definecolor{{cotree{name}}}{{HTML}}{{{name}}}\n");
        format!(
            "% Needs \\usepackage{{pgfplots}}.\n\
             \\noindent\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\
             \\begin{{tikzpicture}}[line join=round]\n{}\\useasboundingbox (0,0) rectangle {};\n{}\n\
             \\end{{tikzpicture}}}}%\n",
            self.colours.iter().map(colour).collect::<String>(),
            self.on_page((width, height)),
            self.lines.join("\n"),
        )
    }

    fn length(&self, pixels: f64) -> String {
        format!("{}bp", (pixels * self.scale * 100.0).round() / 100.0 + 0.0)
    }

    fn on_page(&self, (x, y): Pixel) -> String {
        format!("({},{})", self.length(x), self.length(-y))
    }

    /// A place in the open panel, in the coordinates of the data; else on the page.
    fn place(&self, at: Pixel, system: &str) -> String {
        match &self.panel {
            Some(((left, bottom), [x, y])) => {
                format!("({system}{},{})", number(x.coordinate(at.0 - left)), number(y.coordinate(bottom - at.1)))
            }
            None => self.on_page(at),
        }
    }

    fn colour(&mut self, colour: impl Color) -> String {
        let (red, green, blue) = colour.rgb();
        let name = format!("{red:02X}{green:02X}{blue:02X}");
        self.colours.insert(name.clone());
        format!("cotree{name}")
    }

    fn paint(&mut self, paint: ShapeStyle) -> String {
        let width =
            (!paint.filled).then(|| format!(", line width={}", self.length(f64::from(paint.stroke_width) / UNITS)));
        let opacity = (paint.color.3 < 1.0).then(|| format!(", opacity={}", paint.color.3));
        format!("color={}{}{}", self.colour(paint.color), width.unwrap_or_default(), opacity.unwrap_or_default())
    }

    fn font(&self, font: Font) -> String {
        // TeX's own fonts come in whole points.
        let size = (font.size * self.scale).round();
        format!("\\fontsize{{{size}}}{{{size}}}\\selectfont{}", if font.bold { "\\bfseries" } else { "" })
    }

    /// Opens a panel. A bare one has no lines and no ticks, and one that is not `labelled` has no numbers on the left.
    pub fn open(&mut self, (left, top): Pixel, axes: [&Axis; 2], bare: bool, labelled: bool) {
        let corner = (left, top + axes[1].length);
        let [width, height] = axes.map(|axis| self.length(axis.length));
        let mut options = vec![format!(
            "at={{{}}}, anchor=south west, scale only axis, width={width}, height={height}, clip=false",
            self.on_page(corner)
        )];
        for (name, axis) in ["x", "y"].into_iter().zip(axes) {
            let at = |at: &At| number(axis.coordinate(axis.offset(*at)));
            let list = |items: Vec<String>| {
                if items.is_empty() { "\\empty".to_owned() } else { format!("{{{}}}", items.join(",")) }
            };
            let label = |(_, label): &(At, String)| {
                format!("{{{}}}", if name == "x" || labelled { latex(label) } else { String::new() })
            };
            options.push(format!(
                "{name}mode={}, {name}min={}, {name}max={}, {name}tick={}, minor {name}tick={{{}}},\n  {name}ticklabels={{{}}}",
                if axis.log { "log" } else { "normal" },
                at(&At::Start),
                at(&At::End),
                list(axis.ticks.iter().map(|(tick, _)| at(tick)).collect()),
                axis.minor.iter().map(at).collect::<Vec<_>>().join(","),
                axis.ticks.iter().map(label).collect::<Vec<_>>().join(","),
            ));
        }
        let [ink, muted, grid, faint] = [INK, MUTED, GRID, FAINT].map(|colour| self.colour(colour));
        let (tick, font) = (self.length(3.5), self.font(TEXT));
        options.extend(match bare {
            true => vec!["hide axis".to_owned()],
            false => vec![
                format!("axis x line*=bottom, axis y line*=left, axis line style={{{muted}}}, scaled ticks=false"),
                format!("tick align=outside, major tick length={tick}, minor tick length=0pt, tick style={{{muted}}}"),
                format!("grid=both, major grid style={{{grid}}}, minor grid style={{{faint}}}"),
                format!("tick label style={{text={ink}, inner sep=2pt, font={font}}}"),
            ],
        });
        self.lines.push(format!("\\begin{{axis}}[\n  {}]", options.join(",\n  ")));
        self.panel = Some((corner, axes.map(Axis::clone)));
    }

    pub fn close(&mut self) {
        self.lines.push("\\end{axis}".to_owned());
        self.panel = None;
    }

    pub fn text(&mut self, text: &str, (x, y): Pixel, font: Font) {
        let anchor = match font.align {
            HPos::Left => "base west",
            HPos::Center => "base",
            HPos::Right => "base east",
        };
        let drop = 0.35 * font.size;
        let (turn, at) = if font.upright { (", rotate=90", (x + drop, y)) } else { ("", (x, y + drop)) };
        let options = format!(
            "anchor={anchor}{turn}, inner sep=0pt, text={}, font={}",
            self.colour(font.colour),
            self.font(font)
        );
        let node = format!("\\node[{options}] at {} {{{}}};", self.place(at, "axis cs:"), latex(text));
        self.lines.extend((!text.is_empty()).then_some(node));
    }

    /// A line, which is a plot if it shows `data`. `dashes` are the lengths that are on and off.
    pub fn line(&mut self, points: &[Pixel], paint: ShapeStyle, dashes: Option<[f64; 2]>, data: bool) {
        let dashes = dashes.map(|[on, off]| format!(", dash pattern=on {} off {}", self.length(on), self.length(off)));
        let options = self.paint(paint) + &dashes.unwrap_or_default();
        let places = |system| points.iter().map(|&at| self.place(at, system)).collect::<Vec<_>>();
        let line = match data && self.panel.is_some() {
            true => format!("\\addplot[{options}] coordinates {{{}}};", rows(&places(""))),
            false => format!("\\draw[{options}] {};", places("axis cs:").join(" -- ")),
        };
        self.lines.extend((points.len() > 1).then_some(line));
    }

    pub fn rectangle(&mut self, corners: [Pixel; 2], paint: ShapeStyle) {
        let [from, to] = corners.map(|corner| self.place(corner, "axis cs:"));
        let line = format!("\\fill[{}] {from} rectangle {to};", self.paint(paint));
        self.lines.push(line);
    }

    /// Markers, which are white inside unless `paint` is filled.
    pub fn shapes(&mut self, style: Style, places: &[Pixel], radius: f64, paint: ShapeStyle) {
        let (mark, turn, size) = MARKS[style.0 % MARKS.len()];
        let inside = if paint.filled {
            "line width=0pt".to_owned()
        } else {
            format!("fill={}", self.colour(RGBColor(255, 255, 255)))
        };
        let options = format!(
            "{}, only marks, mark={mark}, mark size={}, mark options={{rotate={turn}, {inside}}}",
            self.paint(paint),
            self.length(radius * size)
        );
        let list = rows(&places.iter().map(|&at| self.place(at, "")).collect::<Vec<_>>());
        let command =
            if self.panel.is_some() { format!("\\addplot[{options}]") } else { format!("\\draw[{options}] plot") };
        self.lines.extend((!places.is_empty()).then(|| format!("{command} coordinates {{{list}}};")));
    }
}

/// Coordinates on lines that TeX can read, however many they are.
fn rows(places: &[String]) -> String {
    places.chunks(6).map(|row| row.join(" ")).collect::<Vec<_>>().join("\n  ")
}

/// Enough digits for any picture, and all those of a count.
fn number(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        1e5..1e10 => format!("{value:.0}"),
        1e-4..1e5 => rounded(value).to_string(),
        _ => format!("{:e}", rounded(value)),
    }
}
