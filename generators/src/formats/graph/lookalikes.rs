//! Names that differ only in spelling, and so were probably meant as one.

use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::Repair;
use crate::formats::error::{counted, quoted};
use crate::formats::input::Number;
use crate::formats::repairs::SIMILAR_NAMES;

/// What is left of a name without its spelling.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Essence {
    Number(Number),
    Text(String),
}

impl Essence {
    pub fn of(name: &str) -> Self {
        match Number::parse(name.trim().as_bytes()) {
            Ok(number) if number.is_exact() && !name.contains(',') => Self::Number(number),
            _ => Self::Text(Vec::from_iter(composed(name).to_lowercase().split_whitespace()).join(" ")),
        }
    }
}

/// In one Unicode form, and without the characters that have no width.
fn composed(name: &str) -> String {
    match name.is_ascii() {
        true => name.to_owned(),
        false => name.nfkc().filter(|c| !matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}')).collect(),
    }
}

/// How two names with the same essence differ.
pub(super) fn difference(one: &str, other: &str) -> &'static str {
    if composed(one) == composed(other) {
        "in their Unicode form"
    } else if matches!(Essence::of(one), Essence::Number(_)) {
        "in how the number is spelt"
    } else if composed(one).to_lowercase() == composed(other).to_lowercase() {
        "in case"
    } else {
        "in blanks or case"
    }
}

/// A warning for each way in which some of `names` resemble others.
pub(super) fn warnings(names: &[Box<str>]) -> Vec<Repair> {
    let is_plain = |name: &str| name == "0" || !name.starts_with('0') && name.bytes().all(|byte| byte.is_ascii_digit());
    if names.iter().all(|name| is_plain(name)) {
        return Vec::new();
    }
    let mut seen: HashMap<Essence, &str> = HashMap::with_capacity(names.len());
    let mut kinds: Vec<(&str, [&str; 2], usize)> = Vec::new();
    for name in names {
        let first = *seen.entry(Essence::of(name)).or_insert(name);
        if first != &**name {
            let how = difference(first, name);
            match kinds.iter_mut().find(|kind| kind.0 == how) {
                Some(kind) => kind.2 += 1,
                None => kinds.push((how, [first, name], 1)),
            }
        }
    }
    let warning = |(how, pair, count): (&str, [&str; 2], usize)| {
        let ([one, other], pairs) = (pair.map(quoted), counted(count, "such pair", "such pairs"));
        let message = format!("{one} and {other} are two vertices, though their names differ only {how} ({pairs})");
        Repair { kind: SIMILAR_NAMES, count, message }
    };
    kinds.into_iter().map(warning).collect()
}
