//! Pictures of instances and answers.
//!
//! A [`Scene`] places the graph on the page. What is shown on it is a list of [`Layer`]s, each a set of
//! vertices, edges or darts with one look. [`marks`] makes layers of an answer and [`sweep`] of a
//! moving source; a [`Sheet`] sets them as SVG, and [`page`] as HTML.

mod heat;
mod layer;
mod layout;
pub mod marks;
pub mod page;
mod pen;
mod scene;
mod sheet;
mod solid;
pub mod sweep;

pub use heat::Heat;
pub use layer::Layer;
pub use scene::{Camera, Scene};
pub use sheet::{Panel, Sheet};

/// A position in the instance's space; or on the page, with the height above it.
type Point = [f64; 3];

/// `a + factor * b`.
fn add(a: Point, factor: f64, b: Point) -> Point {
    [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]]
}

/// The point at `share` of the way from `a` to `b`.
fn between(a: Point, b: Point, share: f64) -> Point {
    add(a, share, add(b, -1.0, a))
}

fn norm(vector: Point) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// The least and the greatest corner of the box around `points`.
fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    points.into_iter().fold([[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]], |[low, high], point| {
        [[0, 1, 2].map(|i| low[i].min(point[i])), [0, 1, 2].map(|i| high[i].max(point[i]))]
    })
}

/// A colour as red, green and blue from 0 to 255, written as in SVG.
fn hex(colour: Point) -> String {
    let [red, green, blue] = colour.map(|channel| channel.round() as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// `text` as the content of an XML or HTML element or attribute.
fn escape(text: &str) -> String {
    let letter = |letter: char| match letter {
        '<' | '>' | '&' | '"' | '\'' => format!("&#{};", u32::from(letter)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}'.to_string(),
        _ => letter.to_string(),
    };
    text.chars().map(letter).collect()
}
