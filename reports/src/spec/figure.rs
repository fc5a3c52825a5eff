//! One `[[figures]]` table of an experiment.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::filter::Filter;
use super::keys::{Fault, Keys, check_columns, formula, labels};
use super::style::{self, Look};
use crate::formula::Formula;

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
    pub(crate) filter: Filter,
    /// The labels of the `by` columns of the baseline; empty if there is none.
    pub(crate) baseline: Vec<String>,
    /// Predicted slopes by series; `None` stands for every series.
    pub(crate) exponents: Vec<(Option<String>, f64)>,
    /// A level, or a formula of the column that x is made of.
    pub(crate) reference: Option<String>,
    pub(crate) look: Look,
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

impl Figure {
    /// Reads a table, and checks that it names only `columns`.
    ///
    /// The `y` of a trace names traces, not columns, and is not checked.
    ///
    /// # Errors
    /// The first [`Fault`] found.
    pub fn parse(table: &Map<String, Value>, columns: &[&str]) -> Result<Self, Fault> {
        let figure = Self::try_from(table.clone())?;
        for (key, formula) in figure.formulas()? {
            check_columns(key, formula.columns(), columns)?;
        }
        check_columns("by", figure.by.iter().flatten().map(String::as_str), columns)?;
        check_columns("facet", figure.facet.iter().map(String::as_str), columns)?;
        check_columns("where", figure.filter.columns(), columns)?;
        Ok(figure)
    }

    /// The figure, with the keys of `defaults` where it has none of its own.
    pub(crate) fn styled(&self, defaults: &Look) -> Self {
        Self { look: self.look.or(defaults), ..self.clone() }
    }

    fn formulas(&self) -> Result<Vec<(&'static str, Formula)>, Fault> {
        let ys = self.y.iter().filter(|_| self.kind != Kind::Trace).map(|text| ("y", text));
        let texts = self.x.iter().map(|text| ("x", text)).chain(ys);
        let texts = texts.chain(self.reference.iter().map(|text| ("reference", text)));
        texts.map(|(key, text)| Ok((key, formula(key, text)?))).collect()
    }

    /// Refuses a `reference` that is no function of x.
    fn check_reference(&self) -> Result<(), Fault> {
        let Some(text) = &self.reference else { return Ok(()) };
        let (reference, x) = (formula("reference", text)?, formula("x", self.x.as_deref().unwrap_or("vertices"))?);
        let (used, mut own) = (reference.columns(), x.columns());
        own.dedup();
        let has_x = self.kind == Kind::Scaling
            || (self.kind == Kind::Scatter && (self.x.is_some() || self.baseline.is_empty()));
        let reason = match (&own[..], used.iter().find(|name| !own.contains(name))) {
            _ if used.is_empty() && reference.at(0.0).is_nan() => format!("\"{text}\" is not a finite number"),
            _ if used.is_empty() => return Ok(()),
            _ if !has_x => "this figure has no axis of numbers for x, so it must be a number".to_owned(),
            ([_], None) => return Ok(()),
            ([column], Some(other)) => format!("it may use only the column of x, \"{column}\", not \"{other}\""),
            _ => "x is not made of one column, so it must be a number".to_owned(),
        };
        Err(Fault::invalid("reference", reason))
    }

    /// Refuses keys that the kind needs and lacks, or would ignore.
    fn check_keys_suit_kind(&self) -> Result<(), Fault> {
        let (needed, refused): (&[&str], &[&str]) = match self.kind {
            Kind::Scaling | Kind::Scatter => (&[], &[]),
            Kind::Distribution => (&[], &["exponent", "fit_range", "x_range"]),
            Kind::Heatmap => (&["x"], &["exponent", "reference", "fit_range", "x_range"]),
            Kind::Profile | Kind::Cactus => (&[], &["exponent", "baseline", "reference", "fit_range"]),
            Kind::Trace => (&[], &["x", "exponent", "baseline", "fit_range"]),
            Kind::Table => (&[], &["exponent", "reference", "fit_range", "x_range", "y_range"]),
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
        for (key, scale, range) in
            [("x_range", self.x_scale, self.look.x_range), ("y_range", self.y_scale, self.look.y_range)]
        {
            if scale == Some(Scale::Log) && range.is_some_and(|range| !range.is_positive()) {
                return Err(Fault::invalid(key, "a logarithmic axis has only positive numbers"));
            }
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
        let keys = Keys::new(&table, &[&KEYS[..], &style::KEYS].concat())?;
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
            filter: Filter::read(&keys, "where")?,
            baseline: keys.read("baseline", "a value of `by`", labels)?.unwrap_or_default(),
            exponents: keys.read("exponent", "a number, or a table of series = number", exponents)?.unwrap_or_default(),
            reference: keys.read("reference", "a number, or a formula in quotes", reference)?,
            look: Look::read(&keys)?,
            table,
        };
        figure.formulas()?;
        figure.check_keys_suit_kind()?;
        figure.check_reference()?;
        Ok(figure)
    }
}

stored_as_table!(Figure);

/// The text of `reference`: a number is a formula too.
fn reference(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned).or(value.as_f64().map(|level| format!("{level:e}")))
}

fn exponents(value: &Value) -> Option<Vec<(Option<String>, f64)>> {
    match value.as_object() {
        Some(table) => table.iter().map(|(series, slope)| Some((Some(series.clone()), slope.as_f64()?))).collect(),
        None => Some(vec![(None, value.as_f64()?)]),
    }
}
