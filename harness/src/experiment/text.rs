//! An experiment's text as TOML values that know where they stand.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::failure::{Failure, unknown};

/// Keys of the top level that people add at the end of a file, or inside a table.
const TOP_KEYS: &[&str] =
    &["problem", "seed", "samples", "repetitions", "timeout", "memory", "skip_larger", "warmup", "pin"];

/// A TOML value with its place.
pub type Value<'a> = Spanned<DeValue<'a>>;

/// What is wrong with an experiment, and at which byte.
#[derive(Debug)]
pub struct Fault {
    at: usize,
    message: String,
}

impl Fault {
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at, message: message.into() }
    }

    /// The error for the user: the cause, then the place, then any further lines of the message.
    pub fn locate(&self, file: &str, text: &str) -> Failure {
        let before = &text[..text.floor_char_boundary(self.at)];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
        let (cause, rest) = self.message.split_at(self.message.find("\n  = ").unwrap_or(self.message.len()));
        Failure::Input(format!("{cause}\n  ┌─ {file}:{line}:{column}{rest}"))
    }
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end in `\n`.
pub fn decode(bytes: &[u8], file: &str) -> Result<String, Failure> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let (pairs, rest) = bytes.as_chunks();
        let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok();
        let text = text.filter(|text| rest.is_empty() && !text.contains('\0'));
        text.ok_or_else(|| Failure::Input(format!("{file}: this is neither UTF-8 nor UTF-16; save it as UTF-8")))
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [_, 0, ..] => wide(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, ..] => wide(bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes.to_vec()).map_err(|error| {
            Fault::new(error.utf8_error().valid_up_to(), "this character is not UTF-8\n  = save the file as UTF-8")
                .locate(file, &String::from_utf8_lossy(bytes))
        })?,
    };
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// Parses a whole file.
pub fn parse(text: &str) -> Result<Value<'_>, Fault> {
    let table = DeTable::parse(text).map_err(|error| {
        let at = error.span().map_or(0, |span| span.start);
        let start = text[..text.floor_char_boundary(at)].rfind('\n').map_or(0, |end| end + 1);
        let line = text[start..].lines().next().unwrap_or("");
        let hint = if line.contains(['“', '”', '‘', '’']) {
            "\n  = TOML needs straight quotes, as in \"grid\""
        } else if line.contains('\u{a0}') {
            "\n  = this line holds a no-break space; use a plain one"
        } else {
            ""
        };
        Fault::new(at, format!("this is not valid TOML: {}{hint}", error.message().trim()))
    })?;
    Ok(Spanned::new(0..0, DeValue::Table(table.into_inner())))
}

/// One `key = value`.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub key: &'a str,
    pub key_at: usize,
    pub value: &'a Value<'a>,
}

/// The entries of a table, in the order of the file.
#[derive(Clone)]
pub struct Table<'a> {
    pub at: usize,
    pub entries: Vec<Entry<'a>>,
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &str) -> Option<Entry<'a>> {
        self.entries.iter().find(|entry| entry.key == key).copied()
    }

    /// Reads the value of `key`, if it is there.
    pub fn read<T>(&self, key: &str, read: impl FnOnce(Entry<'a>) -> Result<T, Fault>) -> Result<Option<T>, Fault> {
        self.get(key).map(read).transpose()
    }

    /// Refuses the first key that is none of `keys`.
    pub fn allow(&self, what: &str, keys: &[&str]) -> Result<(), Fault> {
        match self.entries.iter().find(|entry| !keys.contains(&entry.key)) {
            Some(entry) if TOP_KEYS.contains(&entry.key) => {
                let hint = "TOML gives a key to the table above it; move this line above the first table";
                Err(Fault::new(entry.key_at, format!("{} is a key of the whole experiment\n  = {hint}", entry.key)))
            }
            Some(entry) => Err(Fault::new(entry.key_at, unknown(what, entry.key, keys.iter().copied()))),
            None => Ok(()),
        }
    }
}

impl<'a> Entry<'a> {
    pub fn at(self) -> usize {
        self.value.span().start
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.at(), message)
    }

    /// The fault of a value that is not `what` it must be.
    pub fn expected(self, what: &str) -> Fault {
        let found = match self.value.get_ref() {
            DeValue::Array(_) => "a list".to_owned(),
            DeValue::Table(_) => "a table".to_owned(),
            DeValue::Datetime(_) => "a date".to_owned(),
            DeValue::String(text) => format!("{text:?}"),
            DeValue::Integer(number) => number.to_string(),
            DeValue::Float(number) => number.to_string(),
            DeValue::Boolean(flag) => flag.to_string(),
        };
        self.fault(format!("{} must be {what}, not {found}", self.key))
    }

    /// The items of a list. Any other value is a list of one.
    pub fn items(self) -> Vec<Self> {
        match self.value.get_ref() {
            DeValue::Array(items) => items.iter().map(|value| Self { value, ..self }).collect(),
            _ => vec![self],
        }
    }

    pub fn table(self) -> Result<Table<'a>, Fault> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected("a table"))?;
        let mut entries: Vec<Entry> =
            table.iter().map(|(key, value)| Entry { key: key.get_ref(), key_at: key.span().start, value }).collect();
        entries.sort_by_key(|entry| entry.key_at);
        Ok(Table { at: self.at(), entries })
    }

    pub fn tables(self) -> Result<Vec<Table<'a>>, Fault> {
        self.items().into_iter().map(Self::table).collect()
    }

    /// A word, number or flag as text. Equal numbers give equal text, however they were written.
    pub fn scalar(self) -> Result<String, Fault> {
        let text = match self.value.get_ref() {
            DeValue::String(text) => Some(text.to_string()),
            DeValue::Boolean(flag) => Some(flag.to_string()),
            DeValue::Integer(number) => {
                i128::from_str_radix(number.as_str(), number.radix()).ok().map(|n| n.to_string())
            }
            DeValue::Float(number) => number.as_str().parse::<f64>().ok().map(|number| number.to_string()),
            _ => None,
        };
        text.ok_or_else(|| self.expected("a word or a number"))
    }

    pub fn text(self) -> Result<String, Fault> {
        self.value.get_ref().as_str().map(str::to_owned).ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn flag(self) -> Result<bool, Fault> {
        self.value.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub fn number(self) -> Result<f64, Fault> {
        let number = self.scalar().ok().and_then(|text| text.parse::<f64>().ok());
        number.filter(|number| number.is_finite()).ok_or_else(|| self.expected("a number"))
    }

    pub fn count(self, least: u64) -> Result<u64, Fault> {
        let count = self.scalar().ok().and_then(|text| text.parse().ok());
        count.filter(|&count| count >= least).ok_or_else(|| self.expected(&format!("a whole number, at least {least}")))
    }

    /// The one of `choices` that the value names.
    pub fn choice<'c>(self, choices: &[&'c str]) -> Result<&'c str, Fault> {
        let word = self.text()?;
        let found = choices.iter().copied().find(|choice| *choice == word);
        found.ok_or_else(|| self.fault(unknown(self.key, &word, choices.iter().copied())))
    }
}
