//! The keys that fit a figure to its place in print, and the table `[style]` of their defaults.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::filter::Range;
use super::keys::{Fault, Keys, text};

pub(super) const KEYS: [&str; 9] =
    ["width", "height", "font_size", "font", "notes", "labels", "x_range", "y_range", "fit_range"];

/// Each unit of length, in points.
const LENGTHS: [(&str, f64); 5] =
    [("in", 72.0), ("cm", 72.0 / 2.54), ("mm", 7.2 / 2.54), ("pt", 72.0 / 72.27), ("bp", 1.0)];

/// Defaults for every figure and table of a report. It serializes as the table that it was read from.
///
/// # Examples
/// ```
/// use cotree_reports::FigureStyle;
///
/// let parse = |table: serde_json::Value| FigureStyle::try_from(table.as_object().unwrap().clone());
/// assert!(parse(serde_json::json!({"width": "84mm", "font_size": 8})).is_ok());
/// assert_eq!(parse(serde_json::json!({"width": 84})).unwrap_err().key(), "width");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Map<String, Value>", into = "Map<String, Value>")]
pub struct FigureStyle {
    table: Map<String, Value>,
    pub(crate) look: Look,
}

impl TryFrom<Map<String, Value>> for FigureStyle {
    type Error = Fault;

    fn try_from(table: Map<String, Value>) -> Result<Self, Fault> {
        Ok(Self { look: Look::read(&Keys::new(&table, &KEYS)?)?, table })
    }
}

stored_as_table!(FigureStyle);

/// The values of the keys. Lengths are in points, 72 to the inch.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Look {
    pub width: Option<f64>,
    pub height: Option<f64>,
    pub font_size: Option<f64>,
    pub font: Option<String>,
    pub notes: Option<bool>,
    pub labels: Labels,
    pub x_range: Option<Range>,
    pub y_range: Option<Range>,
    pub fit_range: Option<Range>,
}

impl Look {
    pub(super) fn read(keys: &Keys) -> Result<Self, Fault> {
        let length = |key| keys.read(key, "a length from 1 to 50 inches, such as \"3.3in\" or \"84mm\"", length);
        let size = |value: &Value| value.as_f64().filter(|size| (4.0..=40.0).contains(size));
        let plain = |letter: char| letter.is_alphanumeric() || letter == ' ' || letter == '-';
        let font = |value: &Value| text(value).filter(|name| !name.trim().is_empty() && name.chars().all(plain));
        let labels = |value: &Value| {
            value.as_object()?.iter().map(|(name, label)| Some((name.clone(), text(label)?))).collect::<Option<_>>()
        };
        let range = |key| match keys.get(key).map(|value| Range::read(key, value)).transpose()? {
            Some(range) if range.low == range.high => Err(Fault::invalid(key, "its ends must differ")),
            range => Ok(range),
        };
        Ok(Self {
            width: length("width")?,
            height: length("height")?,
            font_size: keys.read("font_size", "a number of points from 4 to 40", size)?,
            font: keys.read("font", "\"sans\", \"serif\" or the name of a font", font)?,
            notes: keys.read("notes", "true or false", Value::as_bool)?,
            labels: Labels(keys.read("labels", "a table of name = \"label\"", labels)?.unwrap_or_default()),
            x_range: range("x_range")?,
            y_range: range("y_range")?,
            fit_range: range("fit_range")?,
        })
    }

    /// These keys, and those of `defaults` where they are not set.
    pub fn or(&self, defaults: &Self) -> Self {
        Self {
            width: self.width.or(defaults.width),
            height: self.height.or(defaults.height),
            font_size: self.font_size.or(defaults.font_size),
            font: self.font.clone().or(defaults.font.clone()),
            notes: self.notes.or(defaults.notes),
            labels: Labels([&self.labels.0[..], &defaults.labels.0].concat()),
            x_range: self.x_range.or(defaults.x_range),
            y_range: self.y_range.or(defaults.y_range),
            fit_range: self.fit_range.or(defaults.fit_range),
        }
    }
}

fn length(value: &Value) -> Option<f64> {
    let text = value.as_str()?.trim();
    let points = |(unit, size): &(&str, f64)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * size);
    LENGTHS.iter().find_map(points).filter(|points| (71.99..=3600.0).contains(points))
}

/// Words for the reader, in place of names. The first entry for a name counts.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Labels(Vec<(String, String)>);

impl Labels {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(other, _)| other == name).map(|(_, label)| label.as_str())
    }

    /// The label of `name`; failing that, of each of its parts between commas.
    pub fn apply(&self, name: &str) -> String {
        let parts = || name.split(", ").map(|part| self.get(part).unwrap_or(part)).collect::<Vec<_>>().join(", ");
        self.get(name).map_or_else(parts, str::to_owned)
    }
}
