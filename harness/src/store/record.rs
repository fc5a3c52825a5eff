//! What is kept of one run.

use std::collections::BTreeMap;

use cotree_reports::Status;
use serde::{Deserialize, Serialize};

use crate::experiment::{Experiment, Limits};
use crate::registry::Check;

/// Floats agree if they differ by at most this share of the larger, or of 1.
const ROUNDING: f64 = 1e-9;

/// The outcome of one run. The plan knows the rest by its id.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Record {
    pub run_id: String,
    pub build: String,
    pub host: String,
    pub status: Status,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub reason: String,
    /// Whether the input was refused, whichever algorithm is asked.
    #[serde(default, skip_serializing_if = "is_false")]
    pub bad_input: bool,
    /// Whether the run was left out, because the variant hit a limit on a smaller instance.
    #[serde(default, skip_serializing_if = "is_false")]
    pub skipped: bool,
    /// The limits in force, if one was hit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limits: Option<Limits>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shape: Option<Shape>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cpu_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_bytes: Option<u64>,
}

/// The instance that a run saw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shape {
    pub vertices: u64,
    pub edges: u64,
    pub faces: u64,
    pub holes: u64,
    pub genus: u64,
    /// Of the face that has the most.
    pub corners: u64,
}

/// What a run that finished has to tell.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Answer {
    /// The algorithm that ran; never `auto`.
    pub algorithm: String,
    /// Whether it promises the optimum.
    pub exact: bool,
    /// As text, so that no digit is lost.
    pub value: Option<String>,
    /// Whether the value is a float.
    #[serde(default, skip_serializing_if = "is_false")]
    pub rounded: bool,
    pub verified: bool,
    /// Older records lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub check: Option<Check>,
    pub counters: BTreeMap<String, u64>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub facts: BTreeMap<String, String>,
    /// JSON has null for a number that is not finite.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub traces: BTreeMap<String, Vec<Option<f64>>>,
    pub seconds: f64,
    pub verify_seconds: f64,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

impl Record {
    /// A run that gave no answer.
    pub fn failed(status: Status, reason: impl Into<String>) -> Self {
        Self { status, reason: reason.into(), ..Self::default() }
    }

    /// Whether the run hit a limit that `experiment` has since raised, or was skipped and no longer would be.
    pub fn is_outgrown(&self, experiment: &Experiment) -> bool {
        let (Some(old), new) = (self.limits, experiment.limits) else { return false };
        // Reading a float back from JSON may change its last bit.
        let raised = |old: Option<f64>, new: Option<f64>| {
            old.is_some_and(|old| new.is_none_or(|new| new > old * (1.0 + ROUNDING)))
        };
        let bytes = |limits: Limits| limits.memory.map(|bytes| bytes as f64);
        (self.skipped && !experiment.skip_larger)
            || match self.status {
                Status::Memory => raised(bytes(old), bytes(new)),
                _ => raised(old.timeout, new.timeout) || raised(old.setup_timeout, new.setup_timeout),
            }
    }
}

impl Answer {
    /// Whether the value is `other`: in every digit, or up to rounding if either is a float.
    pub fn has_value(&self, other: Option<&str>, rounded: bool) -> bool {
        let float = |value: Option<&str>| value?.parse::<f64>().ok().filter(|_| self.rounded || rounded);
        match (float(self.value.as_deref()), float(other)) {
            (Some(a), Some(b)) if (a - b).abs() <= ROUNDING * a.abs().max(b.abs()).max(1.0) => true,
            _ => self.value.as_deref() == other,
        }
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        self.has_value(other.value.as_deref(), other.rounded)
    }

    /// What was checked, unless the record says only that something was.
    pub fn level(&self) -> Option<Check> {
        self.check.or((!self.verified).then_some(Check::None))
    }

    /// The value in a message.
    pub fn shown(&self) -> &str {
        self.value.as_deref().unwrap_or("none")
    }
}
