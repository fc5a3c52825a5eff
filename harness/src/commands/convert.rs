//! `cotree convert`.

use std::path::PathBuf;

use clap::Args;
use cotree_generators::formats::{self, Contents, Format};
use cotree_generators::{Names, Role, WeightSource};

use super::input::{Input, WeightsFlag, warn};
use crate::failure::Failure;

/// Write a mesh or a graph in another format
#[derive(Debug, Args)]
pub struct Convert {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    weights: WeightsFlag,
    /// The new file: .emb, .off, .obj, .graphml, or DIMACS .gr, .max or .min; a further .gz compresses it
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Store the input's vertex names in an .emb, which otherwise numbers the vertices from 0
    #[arg(long)]
    keep_names: bool,
}

impl Convert {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let Contents { mut instance, format, .. } = self.input.inspect()?;
        let target = Format::of_name(&self.out);
        if self.keep_names && !matches!(target, Some(Format::Emb | Format::GraphMl)) {
            return Err(Failure::Input("--keep-names needs .emb or .graphml; the other formats hold no names".into()));
        }
        let source = self.weights.source();
        let is_max = self.out.to_string_lossy().to_lowercase().trim_end_matches(".gz").ends_with(".max");
        match instance.weights_for(if is_max { Role::Capacity } else { Role::Length }, source) {
            Ok(chosen) => {
                chosen.warnings.iter().for_each(|warning| warn(&self.input.file, warning));
                if source.is_some_and(|source| source != WeightSource::File) {
                    (instance.weights, instance.costs) = (Some(chosen.weights.into_owned()), None);
                    instance.capacities_bound_all_flows &= !is_max;
                    instance.provenance = Default::default();
                }
            }
            Err(error) if source.is_some() => return Err(Failure::Input(error.to_string())),
            Err(_) => {}
        }
        let first = match target {
            Some(Format::Emb) if !self.keep_names && format != Format::Emb => Some(0),
            Some(Format::Off) => Some(0),
            Some(Format::Obj | Format::Dimacs) => Some(1),
            _ => None,
        };
        let renamed =
            first.filter(|&first| std::mem::replace(&mut instance.names, Names::From(first)) != instance.names);
        formats::write(&instance, &self.out)?.iter().for_each(|warning| warn(&self.out, warning));
        if let Some(first) = renamed {
            let hint = if target == Some(Format::Emb) { "; --keep-names keeps their names" } else { "" };
            eprintln!("note: {}: the vertices are now numbered from {first}, in order{hint}", self.out.display());
        }
        Ok(())
    }
}
