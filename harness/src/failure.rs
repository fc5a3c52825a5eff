//! Why a command or a run did not succeed.

use std::path::Path;

use cotree_generators::families::GenerateError;
use cotree_generators::formats::FileError;

/// A failure, sorted by whose fault it is. That decides the exit status and the run's `status`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// Bad usage or bad input.
    #[error("{0}")]
    Input(String),
    /// The algorithm does not apply to this input.
    #[error("{0}")]
    Unsupported(String),
    /// An answer was wrong, or a run crashed or could not be reproduced.
    #[error("{0}")]
    Wrong(String),
    /// The system refused to read or write.
    #[error("{0}")]
    Io(String),
}

impl Failure {
    /// An I/O failure at `path`.
    pub(crate) fn io(path: &Path, error: impl std::fmt::Display) -> Self {
        Self::Io(format!("{}: {error}", path.display()))
    }

    /// The process's exit status.
    pub(crate) fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_) | Self::Unsupported(_) => 2,
            Self::Wrong(_) | Self::Io(_) => 1,
        }
    }
}

/// Tells all of the `failures` but the gravest, and returns that.
pub fn gravest(failures: impl IntoIterator<Item = Failure>) -> Result<(), Failure> {
    let mut failures = Vec::from_iter(failures);
    failures.sort_by_key(|failure| std::cmp::Reverse(failure.exit_status()));
    let gravest = failures.pop();
    failures.iter().for_each(|failure| crate::system::tell(format_args!("error: {failure}")));
    gravest.map_or(Ok(()), Err)
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        if error.is_io() { Self::Io(error.to_string()) } else { Self::Input(error.to_string()) }
    }
}

impl From<GenerateError> for Failure {
    fn from(error: GenerateError) -> Self {
        Self::Input(error.to_string())
    }
}

/// The message for a `word` that is none of `choices`, with the nearest of them if it is close.
pub fn unknown<'a>(what: &str, word: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let choices: Vec<&str> = choices.into_iter().collect();
    let hint = match nearest(word, choices.iter().copied()) {
        Some(nearest) => format!("did you mean \"{nearest}\"? The choices are {}", choices.join(", ")),
        None if choices.is_empty() => "there are none to choose from".to_owned(),
        None => format!("the choices are {}", choices.join(", ")),
    };
    format!("unknown {what} \"{word}\"\n  = {hint}")
}

/// The first of the `choices` that are most like `word`, if `word` may be a slip for it.
///
/// That allows one edit in three letters, or a word that was cut short or drawn out.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    let edits = |choice: &'a str| {
        let lower = choice.to_lowercase();
        let (edits, lengths) = (strsim::osa_distance(&word, &lower), [word.chars().count(), lower.chars().count()]);
        let shares_a_start =
            lengths.iter().all(|&length| length >= 4) && (word.starts_with(&lower) || lower.starts_with(&word));
        (3 * edits <= lengths[0].max(lengths[1]) || shares_a_start).then_some((edits, choice))
    };
    choices.into_iter().filter_map(edits).min_by_key(|&(edits, _)| edits).map(|(_, choice)| choice)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_spelling_is_suggested_only_when_it_is_close() {
        let nearest = |word| super::nearest(word, ["none", "random", "lexicographic", "holiest", "max-flow"]);
        for (slip, meant) in
            [("holyest", "holiest"), ("RANDOM", "random"), ("lexi", "lexicographic"), ("maxflow", "max-flow")]
        {
            assert_eq!(nearest(slip), Some(meant));
        }
        for far in ["banana", "x", "", "hash", "min-cut", "nothing"] {
            assert_eq!(nearest(far), None, "{far}");
        }
    }
}
