//! `cotree generate`.

use std::fmt::Write as _;
use std::path::PathBuf;

use clap::Args;
use cotree_generators::families::{self, Parameter, Parameters};
use cotree_generators::formats;

use super::input::warn;
use crate::failure::Failure;
use crate::registry::Registry;

/// Write one seeded instance of a family
#[derive(Debug, Args)]
pub struct Generate {
    /// The family
    family: String,
    /// Its parameters, such as vertices=10000
    #[arg(value_name = "KEY=VALUE")]
    parameters: Vec<String>,
    /// The same seed gives the same instance
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The file to write; its ending names the format, and .emb keeps everything
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

impl Generate {
    /// Carries the command out.
    pub fn run(self, registry: &Registry) -> Result<(), Failure> {
        let family = registry.family(&self.family)?;
        let mut parameters = Parameters::default();
        for word in &self.parameters {
            let Some((key, value)) = word.split_once('=') else {
                return Err(Failure::Input(format!("\"{word}\" is not KEY=VALUE, as vertices=1000 is")));
            };
            let key = key.replace('-', "_");
            if parameters.get(&key).is_some() {
                return Err(Failure::Input(format!("{key} is given twice")));
            }
            parameters.set(family, &key, value)?;
        }
        if formats::Format::of_name(&self.out).is_none() {
            let name = self.out.display();
            return Err(Failure::Input(format!("{name}: the ending names no format; .emb keeps everything")));
        }
        let instance = families::generate(family, &parameters, self.seed)?;
        formats::write(&instance, &self.out)?.iter().for_each(|warning| warn(&self.out, warning));
        Ok(())
    }
}

/// The families with their parameters, for `--help`.
pub fn catalogue(registry: &Registry) -> String {
    let own = registry
        .families()
        .iter()
        .map(|family| (format!("{}: {}", family.name, family.summary), family.own_parameters));
    let mut text = String::new();
    for (heading, parameters) in own.chain([("Every family:".to_owned(), Parameter::COMMON)]) {
        let _ = writeln!(text, "{heading}");
        for Parameter { name, kind, default, help, .. } in parameters {
            let choices = if let families::Kind::Choice(words) = kind { words.join("|") + ". " } else { String::new() };
            let default = default.map_or(String::new(), |default| format!(" [default: {default}]"));
            let _ = writeln!(text, "  {name:12} {choices}{help}{default}");
        }
        text.push('\n');
    }
    text.trim_end().to_owned()
}
