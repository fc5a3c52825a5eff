//! One `[[figures]]` table of an experiment.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::formula::Formula;
use crate::records::Cell;

/// A figure whose keys have been checked. It serializes as the table that it was read from.
///
/// # Examples
/// ```
/// use cotree_reports::Figure;
///
/// let table = serde_json::json!({"kind": "scaling", "x": "vertices", "y": "pivots / vertices"});
/// let table = table.as_object().unwrap();
/// assert!(Figure::parse(table, &["vertices", "pivots"]).is_ok());
/// assert_eq!(Figure::parse(table, &["vertices"]).unwrap_err().key(), "y");
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Map<String, Value>", into = "Map<String, Value>")]
pub struct Figure {
    table: Map<String, Value>,
    pub(crate) kind: Kind,
    pub(crate) name: Option<String>,
    pub(crate) title: Option<String>,
    pub(crate) caption: Option<String>,
    pub(crate) x: Option<String>,
    pub(crate) y: Vec<String>,
    pub(crate) x_label: Option<String>,
    pub(crate) y_label: Option<String>,
    pub(crate) x_scale: Option<Scale>,
    pub(crate) y_scale: Option<Scale>,
    /// `None` leaves the choice to the report.
    pub(crate) by: Option<Vec<String>>,
    pub(crate) facet: Vec<String>,
    /// Each column with the labels of the values that are kept.
    pub(crate) filter: Vec<(String, Vec<String>)>,
    /// The labels of the `by` columns of the baseline; empty if there is none.
    pub(crate) baseline: Vec<String>,
    /// Predicted slopes by series; `None` stands for every series.
    pub(crate) exponents: Vec<(Option<String>, f64)>,
    pub(crate) reference: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Scaling,
    Distribution,
    Scatter,
    Heatmap,
    Profile,
    Cactus,
    Trace,
    Table,
}

const KINDS: [(&str, Kind); 8] = [
    ("scaling", Kind::Scaling),
    ("distribution", Kind::Distribution),
    ("scatter", Kind::Scatter),
    ("heatmap", Kind::Heatmap),
    ("profile", Kind::Profile),
    ("cactus", Kind::Cactus),
    ("trace", Kind::Trace),
    ("table", Kind::Table),
];

impl Kind {
    pub fn name(self) -> &'static str {
        KINDS[self as usize].0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scale {
    Linear,
    Log,
}

const SCALES: [(&str, Scale); 2] = [("linear", Scale::Linear), ("log", Scale::Log)];

const KEYS: [&str; 16] = [
    "kind",
    "name",
    "title",
    "caption",
    "x",
    "y",
    "x_label",
    "y_label",
    "x_scale",
    "y_scale",
    "by",
    "facet",
    "where",
    "baseline",
    "exponent",
    "reference",
];

/// What is wrong with a figure's table.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    /// A word is none of its choices.
    #[error("`{key}`: unknown {what} \"{word}\"; the choices are {}", choices.join(", "))]
    Unknown {
        /// The key at fault.
        key: String,
        /// What the word should have been, such as "column".
        what: &'static str,
        /// The word.
        word: String,
        /// The valid words.
        choices: Vec<String>,
    },
    /// A value has the wrong form, is missing, or makes no sense beside the others.
    #[error("`{key}`: {reason}")]
    Invalid {
        /// The key at fault, which may be absent from the table.
        key: String,
        /// The cause.
        reason: String,
    },
}

impl Fault {
    /// The key at fault.
    pub fn key(&self) -> &str {
        let (Self::Unknown { key, .. } | Self::Invalid { key, .. }) = self;
        key
    }

    fn unknown(key: &str, what: &'static str, word: &str, choices: &[&str]) -> Self {
        let choices = choices.iter().map(|&choice| choice.to_owned()).collect();
        Self::Unknown { key: key.to_owned(), what, word: word.to_owned(), choices }
    }

    fn invalid(key: &str, reason: impl Into<String>) -> Self {
        Self::Invalid { key: key.to_owned(), reason: reason.into() }
    }
}

impl Figure {
    /// Reads a table, and checks that it names only `columns`.
    ///
    /// The `y` of a trace names traces, not columns, and is not checked.
    ///
    /// # Errors
    /// The first [`Fault`] found.
    pub fn parse(table: &Map<String, Value>, columns: &[&str]) -> Result<Self, Fault> {
        let figure = Self::try_from(table.clone())?;
        let check = |key, name: &str| match columns.contains(&name) {
            true => Ok(()),
            false => Err(Fault::unknown(key, "column", name, columns)),
        };
        for (key, formula) in figure.formulas()? {
            formula.columns().into_iter().try_for_each(|name| check(key, name))?;
        }
        figure.by.iter().flatten().try_for_each(|name| check("by", name))?;
        figure.facet.iter().try_for_each(|name| check("facet", name))?;
        figure.filter.iter().try_for_each(|(name, _)| check("where", name))?;
        Ok(figure)
    }

    fn formulas(&self) -> Result<Vec<(&'static str, Formula)>, Fault> {
        let ys = self.y.iter().filter(|_| self.kind != Kind::Trace).map(|text| ("y", text));
        let texts = self.x.iter().map(|text| ("x", text)).chain(ys);
        texts.map(|(key, text)| Ok((key, Formula::parse(text).map_err(|why| Fault::invalid(key, why))?))).collect()
    }

    /// Refuses keys that the kind needs and lacks, or would ignore.
    fn check_keys_suit_kind(&self) -> Result<(), Fault> {
        let (needed, refused): (&[&str], &[&str]) = match self.kind {
            Kind::Scaling | Kind::Scatter => (&[], &[]),
            Kind::Distribution => (&[], &["exponent"]),
            Kind::Heatmap => (&["x"], &["exponent", "reference"]),
            Kind::Profile | Kind::Cactus => (&[], &["exponent", "baseline", "reference"]),
            Kind::Trace => (&[], &["x", "exponent", "baseline"]),
            Kind::Table => (&[], &["exponent", "reference"]),
        };
        let kind = self.kind.name();
        if let Some(key) = needed.iter().find(|&&key| !self.table.contains_key(key)) {
            return Err(Fault::invalid(key, format!("a {kind} figure needs `{key}`")));
        }
        if let Some(key) = refused.iter().find(|&&key| self.table.contains_key(key)) {
            return Err(Fault::invalid(key, format!("a {kind} figure has no use for `{key}`")));
        }
        if self.baseline.len() > 1 && self.by.as_ref().is_none_or(|by| by.len() != self.baseline.len()) {
            return Err(Fault::invalid("baseline", "a list needs one value for each column of `by`"));
        }
        let plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '-' || letter == '_';
        if self.name.as_ref().is_some_and(|name| !(1..=80).contains(&name.len()) || !name.chars().all(plain)) {
            return Err(Fault::invalid("name", "it names files, so use 1 to 80 letters, digits, - and _"));
        }
        Ok(())
    }
}

impl TryFrom<Map<String, Value>> for Figure {
    type Error = Fault;

    fn try_from(table: Map<String, Value>) -> Result<Self, Fault> {
        if let Some(key) = table.keys().find(|key| !KEYS.contains(&key.as_str())) {
            return Err(Fault::unknown(key, "key", key, &KEYS));
        }
        let keys = Keys(&table);
        let kinds = KINDS.map(|(name, _)| name).join(", ");
        let kind = keys.choice("kind", &KINDS)?;
        let figure = Self {
            kind: kind.ok_or_else(|| Fault::invalid("kind", format!("a figure needs a `kind`, one of {kinds}")))?,
            name: keys.text("name")?,
            title: keys.text("title")?,
            caption: keys.text("caption")?,
            x: keys.text("x")?,
            y: keys.texts("y")?.unwrap_or_default(),
            x_label: keys.text("x_label")?,
            y_label: keys.text("y_label")?,
            x_scale: keys.choice("x_scale", &SCALES)?,
            y_scale: keys.choice("y_scale", &SCALES)?,
            by: keys.texts("by")?,
            facet: keys.texts("facet")?.unwrap_or_default(),
            filter: keys.read("where", "a table of column = value", filter)?.unwrap_or_default(),
            baseline: keys.read("baseline", "a value of `by`", labels)?.unwrap_or_default(),
            exponents: keys.read("exponent", "a number, or a table of series = number", exponents)?.unwrap_or_default(),
            reference: keys.read("reference", "a number", Value::as_f64)?,
            table,
        };
        figure.formulas()?;
        figure.check_keys_suit_kind()?;
        Ok(figure)
    }
}

impl From<Figure> for Map<String, Value> {
    fn from(figure: Figure) -> Self {
        figure.table
    }
}

struct Keys<'a>(&'a Map<String, Value>);

impl Keys<'_> {
    fn read<T>(&self, key: &str, form: &str, read: impl Fn(&Value) -> Option<T>) -> Result<Option<T>, Fault> {
        let read = |value| read(value).ok_or_else(|| Fault::invalid(key, format!("expected {form}, not {value}")));
        self.0.get(key).map(read).transpose()
    }

    fn text(&self, key: &str) -> Result<Option<String>, Fault> {
        self.read(key, "text in quotes", text)
    }

    fn texts(&self, key: &str) -> Result<Option<Vec<String>>, Fault> {
        self.read(key, "a name in quotes, or a list of them", |value| items(value).iter().map(text).collect())
    }

    fn choice<T: Copy>(&self, key: &'static str, choices: &[(&str, T)]) -> Result<Option<T>, Fault> {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        let find = |word: String| {
            let found = choices.iter().find(|(name, _)| *name == word);
            found.map(|&(_, choice)| choice).ok_or_else(|| Fault::unknown(key, key, &word, &names))
        };
        self.text(key)?.map(find).transpose()
    }
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

/// A list's items, or a lone value as a list of one.
fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn labels(value: &Value) -> Option<Vec<String>> {
    let scalar = |item: &Value| (!item.is_array() && !item.is_object()).then(|| Cell::from(item).to_string());
    items(value).iter().map(scalar).collect()
}

fn filter(value: &Value) -> Option<Vec<(String, Vec<String>)>> {
    value.as_object()?.iter().map(|(column, kept)| Some((column.clone(), labels(kept)?))).collect()
}

fn exponents(value: &Value) -> Option<Vec<(Option<String>, f64)>> {
    match value.as_object() {
        Some(table) => table.iter().map(|(series, slope)| Some((Some(series.clone()), slope.as_f64()?))).collect(),
        None => Some(vec![(None, value.as_f64()?)]),
    }
}
