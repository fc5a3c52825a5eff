//! Reads the keys of a table, and says what is wrong with them.

use serde_json::{Map, Value};

use crate::formula::Formula;
use crate::records::Cell;

/// What is wrong with the table of a figure, a claim, a style or named columns.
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

    pub(crate) fn unknown(key: &str, what: &'static str, word: &str, choices: &[&str]) -> Self {
        let choices = choices.iter().map(|&choice| choice.to_owned()).collect();
        Self::Unknown { key: key.to_owned(), what, word: word.to_owned(), choices }
    }

    pub(crate) fn invalid(key: &str, reason: impl Into<String>) -> Self {
        Self::Invalid { key: key.to_owned(), reason: reason.into() }
    }
}

/// Refuses the first of the `names` under `key` that is none of `columns`.
pub(crate) fn check_columns<'a>(
    key: &str,
    names: impl IntoIterator<Item = &'a str>,
    columns: &[&str],
) -> Result<(), Fault> {
    let unknown = names.into_iter().find(|name| !columns.contains(name));
    unknown.map_or(Ok(()), |name| Err(Fault::unknown(key, "column", name, columns)))
}

pub(crate) fn formula(key: &str, text: &str) -> Result<Formula, Fault> {
    Formula::parse(text).map_err(|why| Fault::invalid(key, why))
}

/// A table whose keys are all allowed.
pub(crate) struct Keys<'a>(&'a Map<String, Value>);

impl<'a> Keys<'a> {
    /// Refuses the first key that is none of `allowed`.
    pub fn new(table: &'a Map<String, Value>, allowed: &[&str]) -> Result<Self, Fault> {
        match table.keys().find(|key| !allowed.contains(&key.as_str())) {
            Some(key) => Err(Fault::unknown(key, "key", key, allowed)),
            None => Ok(Self(table)),
        }
    }

    pub fn get(&self, key: &str) -> Option<&'a Value> {
        self.0.get(key)
    }

    pub fn read<T>(&self, key: &str, form: &str, read: impl Fn(&Value) -> Option<T>) -> Result<Option<T>, Fault> {
        let read = |value| read(value).ok_or_else(|| Fault::invalid(key, format!("expected {form}, not {value}")));
        self.0.get(key).map(read).transpose()
    }

    pub fn text(&self, key: &str) -> Result<Option<String>, Fault> {
        self.read(key, "text in quotes", text)
    }

    pub fn texts(&self, key: &str) -> Result<Option<Vec<String>>, Fault> {
        self.read(key, "a name in quotes, or a list of them", |value| items(value).iter().map(text).collect())
    }

    pub fn choice<T: Copy>(&self, key: &'static str, choices: &[(&str, T)]) -> Result<Option<T>, Fault> {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        let find = |word: String| {
            let found = choices.iter().find(|(name, _)| *name == word);
            found.map(|&(_, choice)| choice).ok_or_else(|| Fault::unknown(key, key, &word, &names))
        };
        self.text(key)?.map(find).transpose()
    }
}

pub(super) fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

/// A list's items, or a lone value as a list of one.
pub(super) fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

pub(super) fn labels(value: &Value) -> Option<Vec<String>> {
    let scalar = |item: &Value| (!item.is_array() && !item.is_object()).then(|| Cell::from(item).to_string());
    items(value).iter().map(scalar).collect()
}
