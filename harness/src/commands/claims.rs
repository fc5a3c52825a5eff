//! `cotree claims`.

use std::path::PathBuf;

use clap::Args;
use cotree_reports::Verdicts;
use serde_json::Value;

use super::output::print;
use crate::failure::Failure;
use crate::store::Folder;

/// Decide an experiment's claims from the stored runs; the exit status is 1 if one fails
#[derive(Debug, Args)]
pub struct Claims {
    /// A result folder, or a folder of result folders
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print a JSON list, with an object for each claim
    #[arg(long)]
    json: bool,
}

impl Claims {
    /// Carries the command out. It writes nothing and takes no lock, so a run may be going on.
    pub fn run(self) -> Result<(), Failure> {
        let members = Folder::members(&self.folder);
        let several = !members.is_empty();
        let (mut objects, mut texts, mut failures) = (Vec::new(), Vec::new(), Vec::new());
        for path in if several { members } else { vec![self.folder] } {
            let folder = Folder::open(&path)?;
            let (name, (report, records)) = (&folder.manifest.experiment.name, folder.results()?);
            report.notices.iter().for_each(|notice| eprintln!("warning: {}: {notice}", path.display()));
            let verdicts = Verdicts::new(&report.claims, &records);
            let within = if several { format!("{name}/") } else { String::new() };
            failures.extend(verdicts.failures().iter().map(|claim| format!("{within}{}", claim.escape_debug())));
            texts.push(if several { format!("{name}\n{verdicts}") } else { verdicts.to_string() });
            for mut object in verdicts.json().as_array().cloned().unwrap_or_default() {
                object["experiment"] = name.as_str().into();
                objects.push(object);
            }
        }
        if self.json { print(Value::from(objects)) } else { print(texts.join("\n\n")) }?;
        match failures.len() {
            0 => Ok(()),
            1 => Err(Failure::Wrong(format!("the claim {} fails", failures[0]))),
            _ => Err(Failure::Wrong(format!("these claims fail: {}", failures.join(", ")))),
        }
    }
}
