//! The `[slurm]` table.

use serde::{Deserialize, Serialize};

use super::text::{Entry, Fault};
use super::units;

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

impl Slurm {
    /// The largest array. Slurm's own default allows 1001.
    pub fn most_tasks(&self) -> u64 {
        self.max_tasks.unwrap_or(1000)
    }

    /// The value of the last of the `options` that has this name.
    pub fn option(&self, name: &str) -> Option<&str> {
        self.options.iter().rev().find_map(|option| option.strip_prefix(name)?.strip_prefix('='))
    }

    /// The one of the `options` that asks for memory.
    pub fn memory_option(&self) -> Option<&'static str> {
        ["--mem", "--mem-per-cpu", "--mem-per-gpu"].into_iter().find(|name| self.option(name).is_some())
    }
}

pub fn read(entry: Entry) -> Result<Slurm, Fault> {
    let table = entry.table()?;
    let keys = ["partition", "account", "time", "memory", "cpus", "chunk", "max_tasks", "max_parallel", "options"];
    table.allow("[slurm] key", &keys)?;
    let count = |key| table.read(key, |entry| entry.count(1));
    let line = |entry: Entry| {
        let text = entry.text()?;
        if text.is_empty() || text.contains(char::is_control) {
            Err(entry.expected("one line of text"))
        } else {
            Ok(text)
        }
    };
    let option = |entry: Entry| {
        let text = line(entry)?;
        if text.starts_with("--") { Ok(text) } else { Err(entry.expected("long options such as \"--qos=short\"")) }
    };
    // Slurm users write a bare number for minutes, and ours would be seconds.
    let time = |entry: Entry| match entry.number() {
        Ok(_) => Err(entry.expected("a time with its unit, such as \"30m\", or as in \"02:00:00\"")),
        Err(_) => units::seconds(entry),
    };
    let slurm = Slurm {
        partition: table.read("partition", line)?,
        account: table.read("account", line)?,
        time: table.read("time", time)?,
        memory: table.read("memory", units::bytes)?,
        cpus: count("cpus")?,
        chunk: count("chunk")?,
        max_tasks: count("max_tasks")?,
        max_parallel: count("max_parallel")?,
        options: table.read("options", |entry| entry.items().into_iter().map(option).collect())?.unwrap_or_default(),
    };
    match (table.get("memory"), slurm.memory_option()) {
        (Some(memory), Some(option)) if option != "--mem" => {
            Err(memory.fault(format!("Slurm refuses memory together with {option}\n  = keep one of them")))
        }
        _ => Ok(slurm),
    }
}
