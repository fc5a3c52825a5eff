//! The arguments that name an input file.

use std::path::{Path, PathBuf};

use clap::Args;
use cotree_generators::Instance;
use cotree_generators::formats::{self, Contents, ReadOptions};

use crate::failure::Failure;

const HEADING: &str = "Reading the file";

/// An input file, and how to read it.
#[derive(Debug, Args)]
pub struct Input {
    /// A mesh or a graph, gzipped or not: .emb, OFF, OBJ, PLY, STL, DIMACS, METIS, .cedge, GraphML, CSV, STP or
    /// planar_code
    pub file: PathBuf,
    /// Cut a mesh apart along its non-manifold edges instead of refusing it
    #[arg(long, help_heading = HEADING)]
    repair: bool,
    /// The graph's coordinates or node table, if its name does not match the graph's
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    coordinates: Option<PathBuf>,
    /// Which graph of a file that holds several, from 0
    #[arg(long, value_name = "N", help_heading = HEADING)]
    graph: Option<usize>,
    /// Take each edge of a CSV, .cedge or GraphML file as a one-way arc
    #[arg(long, help_heading = HEADING)]
    directed: bool,
    /// The CSV column or GraphML attribute with the weights [default: weight, length, cost or the like]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    weight_column: Option<String>,
    /// The most vertices, edges or faces to accept [default: 100000000]
    #[arg(long, value_name = "N", help_heading = HEADING)]
    max_elements: Option<usize>,
    /// The most that a gzip may expand to, such as 4GiB [default: 64MiB or a hundredfold]
    #[arg(long, value_name = "SIZE", value_parser = bytes, help_heading = HEADING)]
    max_bytes: Option<u64>,
}

impl Input {
    /// Reads the file, and warns of each repair.
    pub fn read(&self) -> Result<Instance, Failure> {
        self.inspect().map(|contents| contents.instance)
    }

    /// As [`Input::read`], with the file's format and number of graphs.
    pub fn inspect(&self) -> Result<Contents, Failure> {
        let mut options = ReadOptions::default();
        (options.repair, options.coordinates, options.graph) = (self.repair, self.coordinates.clone(), self.graph);
        (options.max_elements, options.max_bytes) = (self.max_elements, self.max_bytes);
        (options.directed, options.weight_column) = (self.directed, self.weight_column.clone());
        let contents = formats::inspect(&self.file, &options)?;
        contents.instance.repairs.iter().for_each(|repair| warn(&self.file, &repair.message));
        if contents.graphs > 1 && self.graph.is_none() {
            warn(&self.file, &format!("this is the first of {} graphs; --graph N takes another", contents.graphs));
        }
        Ok(contents)
    }
}

/// Prints a warning about a file.
pub fn warn(file: &Path, message: &str) {
    eprintln!("warning: {}: {message}", file.display());
}

/// A size, as a flag takes it.
pub fn bytes(text: &str) -> Result<u64, String> {
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let power = ["", "KiB", "MiB", "GiB", "TiB"].iter().position(|known| known.eq_ignore_ascii_case(unit.trim()));
    let size = power.zip(number.parse::<u64>().ok()).and_then(|(power, number)| number.checked_mul(1 << (10 * power)));
    size.ok_or_else(|| "give a whole number of bytes, KiB, MiB, GiB or TiB".to_owned())
}
