//! The options of `solve`, which are also the keys of an experiment's variants.

use std::collections::BTreeMap;

use crate::failure::unknown;

/// The declaration of one option.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The key in an experiment. The flag has `-` for `_`.
    pub name: &'static str,
    /// The values it takes.
    pub kind: Kind,
    /// One line of help, with the default.
    pub help: &'static str,
    /// Whether it changes the question, so that variants that differ in it may differ in `value`.
    pub changes_value: bool,
}

/// The values that an option takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// One of these words.
    Choice(&'static [&'static str]),
    /// `true` or `false`; on the command line, present or absent.
    Flag,
    /// A whole number, at least 0.
    Count,
    /// A finite number.
    Real,
    /// A vertex, as the file names it.
    Vertex,
    /// A file to read.
    File,
}

impl Setting {
    /// An option that leaves the question as it is. Its help should end as in `[default: 5]`.
    pub const fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, kind, help, changes_value: false }
    }

    /// The default that the help names, if that is a plain value.
    pub(crate) fn default(&self) -> Option<&'static str> {
        let named = self.help.strip_suffix(']')?.rsplit_once("[default: ")?.1;
        (!matches!(self.kind, Kind::Vertex | Kind::File) && self.accept(named).is_ok()).then_some(named)
    }

    /// Says what is wrong with `value`, if anything.
    pub(super) fn accept(&self, value: &str) -> Result<(), String> {
        let expected = match self.kind {
            Kind::Choice(words) if !words.contains(&value) => {
                return Err(unknown(&self.name.replace('_', " "), value, words.iter().copied()));
            }
            Kind::Flag if value.parse::<bool>().is_err() => "true or false",
            Kind::Count if value.parse::<u64>().is_err() => "a whole number, at least 0",
            Kind::Real if !value.parse::<f64>().is_ok_and(f64::is_finite) => "a number",
            _ => return Ok(()),
        };
        Err(format!("{} must be {expected}, not \"{value}\"", self.name))
    }
}

/// The options that every problem takes, beside `algorithm`.
pub const COMMON: &[Setting] = &[
    Setting {
        name: "weights",
        kind: Kind::Choice(&["file", "unit", "euclidean", "geodesic"]),
        help: "Which weights to use; geodesic is in metres, from longitude and latitude [default: the file's, else Euclidean, else unit]",
        changes_value: true,
    },
    Setting {
        name: "seed",
        kind: Kind::Count,
        help: "Seed of the algorithm's random choices [default: 0]",
        changes_value: false,
    },
    Setting {
        name: "verify",
        kind: Kind::Choice(&["auto", "full", "none"]),
        help: "How to check the answer: `auto` samples where a full check would dwarf the run [default: auto]",
        changes_value: false,
    },
];

/// Checked values for some of a problem's options.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Options(BTreeMap<&'static str, String>);

impl Options {
    pub(super) fn insert(&mut self, key: &'static str, value: &str) {
        self.0.insert(key, value.to_owned());
    }

    /// The algorithm asked for, which may be `auto`.
    pub fn algorithm(&self) -> &str {
        self.text("algorithm").unwrap_or("auto")
    }

    /// The value of any option, as it was given.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// Whether a [`Kind::Flag`] is on.
    pub fn flag(&self, key: &str) -> bool {
        self.text(key) == Some("true")
    }

    /// The value of a [`Kind::Count`].
    pub fn count(&self, key: &str) -> Option<u64> {
        self.text(key)?.parse().ok()
    }

    /// The value of a [`Kind::Real`].
    pub fn real(&self, key: &str) -> Option<f64> {
        self.text(key)?.parse().ok()
    }
}
