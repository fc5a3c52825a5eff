//! An experiment with every sweep spelt out and every input named by its content.

use std::collections::BTreeMap;

use cotree_reports::Figure;
use serde::{Deserialize, Serialize};

use super::inputs::Input;
use super::keys::{Keys, shown};
use super::scale::Scale;
use super::slurm::Slurm;
use super::sweep::Pattern;

/// An experiment at one scale.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Experiment {
    pub name: String,
    pub title: String,
    pub description: String,
    pub problem: String,
    pub scale: Scale,
    pub seed: u64,
    pub samples: u64,
    pub repetitions: u64,
    pub limits: Limits,
    /// Whether a variant that hits a limit is spared the larger sizes.
    pub skip_larger: bool,
    pub instances: Vec<Point>,
    pub variants: Vec<Variant>,
    pub exclude: Vec<Pattern>,
    pub figures: Vec<Figure>,
    pub slurm: Slurm,
    /// By their paths in the result folder.
    pub inputs: BTreeMap<String, Input>,
}

/// What one run may use. Times are in seconds, and memory in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub timeout: Option<f64>,
    /// For making the instance, and again for checking the answer.
    pub setup_timeout: Option<f64>,
    pub memory: Option<u64>,
}

/// One point of the sweep over instances.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Point {
    /// Tells it from the experiment's other points.
    pub name: String,
    /// A hash of the parameters and input bytes, on which seeds and run ids rest.
    pub id: String,
    /// `family` with its parameters, or `file` with the way to read it.
    pub keys: Keys,
    /// The family's values for keys that are not set.
    pub defaults: Keys,
    /// Whether the family is one that the executable added to the registry.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub added: bool,
}

impl Point {
    /// Whether the seed changes the instance. If not, there is only one sample.
    pub fn is_random(&self) -> bool {
        self.keys.contains_key("family") || self.keys.contains_key("corners")
    }

    /// The number of vertices asked of a family.
    pub fn size(&self) -> Option<u64> {
        self.keys.get("vertices").or(self.defaults.get("vertices"))?.parse().ok()
    }
}

/// One point of the sweep over variants.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Variant {
    /// The options of `solve`, with `algorithm` always among them.
    pub keys: Keys,
    /// The options that can change `value`. Exact variants that share them must agree.
    pub question: Keys,
    /// Whether the algorithm is one that the executable added to the registry.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub added: bool,
}

impl Variant {
    /// The algorithm, then the other options.
    pub fn name(&self) -> String {
        let word = |(key, value): (&String, &String)| {
            if key == "algorithm" { value.clone() } else { format!("{key}={}", shown(value)) }
        };
        let (algorithm, others): (Vec<_>, Vec<_>) = self.keys.iter().partition(|(key, _)| *key == "algorithm");
        algorithm.into_iter().chain(others).map(word).collect::<Vec<_>>().join(" ")
    }
}
