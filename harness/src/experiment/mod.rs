//! Experiment files, and what they resolve to.
//!
//! An [`Experiment`] has every sweep spelt out and every input named by its content. The manifest stores
//! it, and the plan follows from it alone.

mod figures;
pub mod inputs;
mod instances;
mod read;
mod sweep;
mod text;
pub mod units;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use cotree_experiments::BUNDLED;
use cotree_reports::Figure;
use serde::{Deserialize, Serialize};

pub use instances::{parameters, read_options};
pub use sweep::Keys;

use crate::failure::{Failure, unknown};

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
    pub exclude: Vec<sweep::Pattern>,
    pub figures: Vec<Figure>,
    pub slurm: Slurm,
    /// By their paths in the result folder.
    pub inputs: BTreeMap<String, inputs::Input>,
}

/// How large an experiment's instances are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Scale {
    Quick,
    Full,
}

impl Scale {
    pub fn name(self) -> &'static str {
        ["quick", "full"][self as usize]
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
}

impl Variant {
    /// The algorithm, then the other options.
    pub fn name(&self) -> String {
        let word = |(key, value): (&String, &String)| {
            if key == "algorithm" { value.clone() } else { format!("{key}={}", inputs::shown(value)) }
        };
        let (algorithm, others): (Vec<_>, Vec<_>) = self.keys.iter().partition(|(key, _)| *key == "algorithm");
        algorithm.into_iter().chain(others).map(word).collect::<Vec<_>>().join(" ")
    }
}

/// What to ask of a cluster.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Slurm {
    pub partition: Option<String>,
    pub account: Option<String>,
    /// Seconds for one task.
    pub time: Option<f64>,
    /// Bytes for one task.
    pub memory: Option<u64>,
    pub cpus: Option<u64>,
    /// Runs in one task.
    pub chunk: Option<u64>,
    pub max_tasks: Option<u64>,
    pub max_parallel: Option<u64>,
    /// Further arguments of `sbatch`.
    pub options: Vec<String>,
}

/// The text of an experiment, and where it is from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    pub file: String,
    pub text: String,
    /// What its paths are relative to.
    #[serde(skip)]
    folder: PathBuf,
}

impl Source {
    /// The file at `path`, or else the bundled experiment of that name.
    pub fn find(path: &Path) -> Result<Self, Failure> {
        let file = path.to_string_lossy().into_owned();
        if !path.is_file()
            && let Some(bundled) = Self::bundled().find(|source| source.stem() == file)
        {
            return Ok(bundled);
        }
        let bytes = fs::read(path).map_err(|error| {
            Failure::Input(if path.exists() || file.contains(['.', '/']) {
                format!("{file}: {error}")
            } else {
                unknown("experiment", &file, BUNDLED.iter().map(|bundled| bundled.name))
            })
        })?;
        Ok(Self { text: text::decode(&bytes, &file)?, file, folder: path.parent().unwrap_or(path).to_owned() })
    }

    /// Every bundled experiment.
    pub fn bundled() -> impl Iterator<Item = Self> {
        BUNDLED.iter().map(|bundled| Self {
            file: format!("{}.toml", bundled.name),
            text: bundled.text.to_owned(),
            folder: PathBuf::new(),
        })
    }

    /// The file's name without its ending.
    pub fn stem(&self) -> String {
        Path::new(&self.file).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// A top-level key's text, without checking the rest.
    pub fn peek(&self, key: &str) -> Option<String> {
        Some(text::parse(&self.text).ok()?.get_ref().get(key)?.get_ref().as_str()?.to_owned())
    }

    /// Checks the whole text, and spells it out for `scale`. Also returns notices of what was skipped.
    pub fn resolve(&self, scale: Scale) -> Result<(Experiment, Vec<String>), Failure> {
        read::experiment(self, scale).map_err(|fault| fault.locate(&self.file, &self.text))
    }
}

/// A hash of `keys` that is the same on every platform and in every version.
pub fn digest<'a>(keys: impl IntoIterator<Item = (&'a str, &'a str)>) -> u64 {
    let mut hasher = blake3::Hasher::new();
    for text in keys.into_iter().flat_map(|(key, value)| [key, value]) {
        hasher.update(&(text.len() as u64).to_le_bytes()).update(text.as_bytes());
    }
    u64::from_le_bytes(*hasher.finalize().as_bytes().first_chunk().expect("a hash has 32 bytes"))
}

/// The entries of `keys`, borrowed.
pub fn pairs(keys: &Keys) -> impl Iterator<Item = (&str, &str)> + Clone {
    keys.iter().map(|(key, value)| (key.as_str(), value.as_str()))
}
