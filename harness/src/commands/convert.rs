//! `cotree convert`.

use std::path::PathBuf;

use clap::Args;
use cotree_generators::Names;
use cotree_generators::formats::{self, Contents, Format};

use super::input::{Input, warn};
use crate::failure::Failure;

/// Write a mesh or a graph in another format
#[derive(Debug, Args)]
pub struct Convert {
    #[command(flatten)]
    input: Input,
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
