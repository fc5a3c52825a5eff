//! An outside program that stands as a variant: its command, and the files that make it what it is.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::inputs::fingerprint;
use super::keys::digest;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Program {
    /// The words, with their placeholders.
    pub command: Vec<String>,
    /// The extension of the file that it reads.
    pub input: String,
    pub exact: bool,
    /// By what share its value may differ from an exact one, if more than a float's rounding.
    pub tolerance: Option<f64>,
    /// Those keys of its variants that mean nothing to the problem.
    pub parameters: Vec<String>,
    /// Where it runs: the experiment's folder.
    pub folder: PathBuf,
    /// The executable, then what it depends on.
    pub files: Vec<ProgramFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ProgramFile {
    /// From the program's folder if it lies within, and else absolute.
    pub path: PathBuf,
    pub blake3: String,
}

impl Program {
    /// Stands for the program in records, as a build's id does for built-in code.
    pub fn id(&self) -> String {
        let manner = format!("{} {} {:?}", self.input, self.exact, self.tolerance);
        let words = self.command.iter().map(|word| ("word", word.as_str()));
        let files = self.files.iter().map(|file| ("file", file.blake3.as_str()));
        format!("{:012x}", digest(words.chain(files).chain([("manner", manner.as_str())])) >> 16)
    }

    pub fn path(&self, file: &ProgramFile) -> PathBuf {
        self.folder.join(&file.path)
    }

    /// The hash that `file` has now, if it is there.
    pub fn hash_now(&self, file: &ProgramFile) -> Option<String> {
        Some(self.path(file))
            .filter(|path| path.is_file())
            .and_then(|path| fingerprint(&path).ok())
            .map(|(_, hash)| hash)
    }

    /// The program as its files are now. Those that are gone count as unchanged.
    pub fn now(&self) -> Self {
        let rehash = |file: &ProgramFile| ProgramFile {
            path: file.path.clone(),
            blake3: self.hash_now(file).unwrap_or_else(|| file.blake3.clone()),
        };
        Self { files: self.files.iter().map(rehash).collect(), ..self.clone() }
    }

    /// Whether a word has this placeholder.
    pub fn uses(&self, name: &str) -> bool {
        self.command.iter().any(|word| placeholders(word).any(|found| found == name))
    }

    /// The command as an experiment has it. Nothing in it can act on a terminal.
    pub fn shown(&self) -> String {
        format!("{:?}", self.command)
    }
}

/// Whether `path` stays within the folder that it starts from.
pub fn stays_within(path: &Path) -> bool {
    path.components().all(|part| matches!(part, std::path::Component::Normal(_)))
}

/// Whether `text` can name a parameter, and so a placeholder and a column.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_')
        && text.chars().all(|letter| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '-'))
}

/// Splits a word into texts, each with the placeholder that follows it.
///
/// `{name}` is a placeholder, and `{{name}}` the text `{name}`. Any other brace is text, so JSON needs no escapes.
fn pieces(word: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    let mut rest = word;
    std::iter::from_fn(move || {
        let braced = |(at, _)| Some((at, rest[at + 1..].split_once('}').filter(|(name, _)| is_name(name))?));
        let (piece, after) = match rest.match_indices('{').find_map(braced) {
            None if rest.is_empty() => return None,
            None => ((rest, None), ""),
            Some((at, (name, after))) if rest[..at].ends_with('{') && after.starts_with('}') => {
                let before = &rest[..at - 1];
                if before.is_empty() {
                    ((&rest[at..at + name.len() + 2], None), &after[1..])
                } else {
                    ((before, None), &rest[at - 1..])
                }
            }
            Some((at, (name, after))) => ((&rest[..at], Some(name)), after),
        };
        rest = after;
        Some(piece)
    })
}

/// The names of the placeholders in `word`.
pub fn placeholders(word: &str) -> impl Iterator<Item = &str> {
    pieces(word).filter_map(|(_, name)| name)
}

/// `word` with its placeholders filled, or the first that has no value. What is filled in is never looked at again.
pub fn expand<'w, 'v>(word: &'w str, value: impl Fn(&str) -> Option<&'v str>) -> Result<String, &'w str> {
    pieces(word).try_fold(String::new(), |whole, (text, name)| {
        Ok(whole + text + name.map_or(Ok(""), |name| value(name).ok_or(name))?)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn placeholders_are_filled_once_and_other_braces_stay() {
        let value = |name: &str| [("a", "{b} $x"), ("b", "")].into_iter().find(|it| it.0 == name).map(|it| it.1);
        let cases = [
            ("--a={a},{b}.", Ok("--a={b} $x,.")),
            ("x{{a}}y{b}", Ok("x{a}y")),
            (r#"{"value":{b}1,"counters":{"n":{b}2}}"#, Ok(r#"{"value":1,"counters":{"n":2}}"#)),
            ("{} {1} { a } {a", Ok("{} {1} { a } {a")),
            ("", Ok("")),
            ("é{c}", Err("c")),
        ];
        for (word, expected) in cases {
            assert_eq!(super::expand(word, value), expected.map(str::to_owned), "{word}");
        }
    }
}
