//! An experiment with every sweep spelt out and every input named by its content.

use std::collections::BTreeMap;

use cotree_reports::{Claim, Figure, FigureStyle, NamedColumns};
use serde::{Deserialize, Serialize};

use super::address::Address;
use super::inputs::Input;
use super::keys::{Keys, digest, pairs, shown};
use super::program::Program;
use super::scale::Scale;
use super::slurm::Slurm;
use super::source::Source;
use super::sweep::Pattern;
use crate::registry::Problem;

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
    /// How often each run is carried out before its time counts.
    #[serde(default)]
    pub warmup: u64,
    /// Whether each run is kept on one processor.
    #[serde(default)]
    pub pin: bool,
    pub instances: Vec<Point>,
    pub variants: Vec<Variant>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub programs: Vec<Program>,
    pub exclude: Vec<Pattern>,
    pub figures: Vec<Figure>,
    #[serde(default)]
    pub claims: Vec<Claim>,
    #[serde(default)]
    pub columns: NamedColumns,
    #[serde(default)]
    pub style: FigureStyle,
    pub slurm: Slurm,
    /// By their paths in the result folder.
    pub inputs: BTreeMap<String, Input>,
}

impl Experiment {
    /// Whether some variant is an outside program, whose counters are not known before it runs.
    pub fn has_programs(&self) -> bool {
        !self.programs.is_empty()
    }

    /// A hash of all that decides which commands are started, if any are.
    pub fn seal(&self) -> Option<String> {
        let all = self.has_programs().then(|| serde_json::to_string(&(&self.programs, &self.variants)))?;
        Some(format!("{:016x}", digest([("programs", all.expect("keys and paths are text").as_str())])))
    }

    /// The address of each input. One that was given no url gets that of a bundled experiment's with the same bytes.
    pub fn addresses(&self) -> Vec<Address> {
        let bundled = Source::bundled().filter(|_| !self.inputs.is_empty());
        let known: Vec<Address> = bundled.flat_map(|source| source.addresses().unwrap_or_default()).collect();
        let address = |(place, input): (&String, &Input)| {
            let same = || known.iter().find(|known| known.blake3 == input.blake3)?.url.clone();
            Address {
                name: shown(place).to_owned(),
                blake3: input.blake3.clone(),
                url: input.url.clone().or_else(same),
            }
        };
        self.inputs.iter().map(address).collect()
    }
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

    /// The options of `problem` that a file's table sets.
    pub fn options(&self, problem: &Problem) -> impl Iterator<Item = (&str, &str)> {
        pairs(&self.keys).filter(|(key, _)| !self.keys.contains_key("family") && problem.setting(key).is_some())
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
    /// Its place among the experiment's programs, if it is an outside one. `algorithm` is then its name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub program: Option<usize>,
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
