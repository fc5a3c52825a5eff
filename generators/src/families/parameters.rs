//! The keys that families take, and their checked values.

use std::collections::BTreeMap;

use super::{Family, GenerateError, refuse};

/// The most vertices that a family makes. A triangulation of this size takes about 10 GB to build.
pub const MAX_VERTICES: u64 = 32_000_000;

const MAX_WEIGHT: u64 = 1_000_000_000_000;

/// The declaration of one key.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// The key.
    pub name: &'static str,
    /// The values it takes.
    pub kind: Kind,
    /// The value when none is given. Where there is none, `help` says what happens.
    pub default: Option<&'static str>,
    /// One line of help.
    pub help: &'static str,
}

/// The values that a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// One of these words.
    Choice(&'static [&'static str]),
    /// `true` or `false`.
    Flag,
    /// A whole number from the first bound to the second.
    Count(u64, u64),
    /// A number from 0 to 1.
    Fraction,
    /// A whole number from 3 up, `auto`, or `none`, which 0 also stands for.
    Corners,
    /// The path of a file to read.
    File,
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Choice(words) => write!(f, "one of {}", words.join(", ")),
            Self::Flag => f.write_str("true or false"),
            Self::Count(least, most) => write!(f, "a whole number from {least} to {most}"),
            Self::Fraction => f.write_str("a number from 0 to 1"),
            Self::Corners => write!(f, "auto, none or a whole number from 3 to {MAX_VERTICES}"),
            Self::File => f.write_str("a file"),
        }
    }
}

impl Parameter {
    /// The parameters that every family takes.
    pub const COMMON: &[Self] = &[
        Self::new("vertices", Kind::Count(4, MAX_VERTICES), "1000", "The number of vertices"),
        Self::new("corners", Kind::Corners, "none", "Corners of the face with the most; `auto` is about 4√n"),
        Self::new("holes", Kind::Count(0, MAX_VERTICES), "0", "Random faces to mark as holes"),
        Self::new("shuffle", Kind::Flag, "false", "Whether to number the vertices and edges at random"),
        Self::optional(
            "weights",
            Kind::Choice(&["unit", "uniform", "euclidean", "asymmetric", "zero-heavy", "funnel"]),
            "Lengths or capacities; without it, the family's own, else unit",
        ),
        Self::new("min_weight", Kind::Count(0, MAX_WEIGHT), "1", "The least random weight"),
        Self::new("max_weight", Kind::Count(0, MAX_WEIGHT), "1000", "The greatest random weight"),
        Self::new("zeros", Kind::Fraction, "0.5", "The share of edges that weigh 0 under `zero-heavy`"),
        Self::new("pairs", Kind::Count(0, MAX_VERTICES), "0", "Random pairs for a Steiner forest"),
        Self::new("terminals", Kind::Count(0, MAX_VERTICES), "0", "Random terminals for a Steiner tree"),
        Self::new("demands", Kind::Count(0, MAX_VERTICES), "0", "Suppliers, and as many consumers, with capacities"),
        Self::new("circulation", Kind::Flag, "false", "Whether to add a random circulation"),
        Self::new("max_amount", Kind::Count(1, 1_000_000_000), "100", "The scale of demands and of the circulation"),
    ];

    /// A key with a default, which is spelled as Rust would parse it: `1000`, not `1e3`.
    pub const fn new(name: &'static str, kind: Kind, default: &'static str, help: &'static str) -> Self {
        Self { name, kind, default: Some(default), help }
    }

    /// A key without a default.
    pub const fn optional(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, kind, default: None, help }
    }
}

/// Checked values for some of a family's parameters.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Parameters(BTreeMap<&'static str, String>);

impl Parameters {
    /// Sets one parameter. Numbers are kept in one spelling, so `1e3`, `1_000` and `1000` are equal.
    ///
    /// # Errors
    /// An unknown key or word, with the valid ones; or a number out of range, with the range.
    pub fn set(&mut self, family: &Family, key: &str, value: &str) -> Result<(), GenerateError> {
        let Some(parameter) = family.parameters().find(|parameter| parameter.name == key) else {
            let names = family.parameters().map(|parameter| parameter.name);
            return Err(unknown(&format!("{} parameter", family.name), key, names));
        };
        let number = value.replace('_', "").parse::<f64>().ok();
        let whole = |least: u64, most: u64| {
            let fits = |number: &f64| number.fract() == 0.0 && (least as f64..=most as f64).contains(number);
            number.filter(fits).map(|number| (number as u64).to_string())
        };
        let word = |words: &[&str]| words.contains(&value).then(|| value.to_owned());
        let checked = match parameter.kind {
            Kind::Choice(words) => Some(word(words).ok_or_else(|| unknown(key, value, words.iter().copied()))?),
            Kind::Flag => word(&["true", "false"]),
            Kind::Count(least, most) => whole(least, most),
            Kind::Fraction => number.filter(|share| (0.0..=1.0).contains(share)).map(|share| share.abs().to_string()),
            Kind::Corners if value == "0" => Some("none".to_owned()),
            Kind::Corners => word(&["auto", "none"]).or_else(|| whole(3, MAX_VERTICES)),
            Kind::File => (!value.is_empty()).then(|| value.to_owned()),
        };
        let Some(checked) = checked else {
            return refuse(format!("{key} must be {}, not \"{value}\"", parameter.kind));
        };
        self.0.insert(parameter.name, checked);
        Ok(())
    }

    /// The value of `key`, if it is set.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// The parameters that are set, by name.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.0.iter().map(|(&key, value)| (key, value.as_str()))
    }
}

/// The refusal of a `word` that is none of `choices`. It suggests one that a slip of the fingers explains.
pub(super) fn unknown<'a>(what: &str, word: &str, choices: impl Iterator<Item = &'a str>) -> GenerateError {
    let (choices, lower) = (Vec::from_iter(choices), word.to_lowercase());
    let edits = |choice: &str| strsim::osa_distance(&lower, choice);
    let close = choices.iter().filter(|choice| edits(choice) <= ((choice.len() + 1) / 3).max(1));
    let guess = close.min_by_key(|choice| edits(choice)).map(|nearest| format!("did you mean \"{nearest}\"? "));
    let (guess, all) = (guess.unwrap_or_default(), choices.join(", "));
    GenerateError(format!("unknown {what} \"{word}\"\n  = {guess}The choices are {all}"))
}
