//! How much a check has shown.

use serde::{Deserialize, Serialize};

/// What an independent check has shown of an answer, from the least to the most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Check {
    /// Nothing was checked.
    #[default]
    None,
    /// Part of the answer is right. The rest was not looked at, or only in sum.
    Sampled,
    /// The whole answer is feasible and has the stated value. A better one may exist.
    Valid,
    /// The whole answer is right, and none is better: by a certificate, or by solving again in the plain way.
    Optimal,
}

impl Check {
    /// The word in `solve` and in `runs.csv`.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Sampled => "sampled",
            Self::Valid => "valid",
            Self::Optimal => "optimal",
        }
    }
}
