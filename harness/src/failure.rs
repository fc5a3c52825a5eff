//! Why a command or a run did not succeed.

use std::path::Path;

/// A failure, sorted by whose fault it is. That decides the exit status and the run's `status`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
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
    pub fn io(path: &Path, error: impl std::fmt::Display) -> Self {
        Self::Io(format!("{}: {error}", path.display()))
    }

    /// The process's exit status.
    pub fn exit_status(&self) -> u8 {
        match self {
            Self::Input(_) | Self::Unsupported(_) => 2,
            Self::Wrong(_) | Self::Io(_) => 1,
        }
    }
}

/// The message for a `word` that is none of `choices`, with the nearest of them.
pub fn unknown<'a>(what: &str, word: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let choices: Vec<&str> = choices.into_iter().collect();
    let hint = nearest(word, choices.iter().copied()).map_or_else(
        || "there are none to choose from".to_owned(),
        |nearest| format!("did you mean \"{nearest}\"? The choices are {}", choices.join(", ")),
    );
    format!("unknown {what} \"{word}\"\n  = {hint}")
}

/// The first of the `choices` that are most like `word`.
pub fn nearest<'a>(word: &str, choices: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = word.to_lowercase();
    let likeness = |choice: &str| strsim::jaro_winkler(&lower, choice);
    choices.into_iter().min_by(|a, b| likeness(b).total_cmp(&likeness(a)))
}
