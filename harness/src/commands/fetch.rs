//! `cotree fetch`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::Args;

use super::output::print;
use crate::experiment::Source;
use crate::experiment::units::show_bytes;
use crate::failure::{Failure, gravest};
use crate::fetch::fetch;
use crate::store::Folder;
use crate::system::tell;

/// Download the inputs that have a url and a blake3 into the cache
#[derive(Debug, Args)]
pub struct Fetch {
    /// TOML files, names of bundled experiments, or result folders
    #[arg(value_name = "EXPERIMENT", required_unless_present = "all")]
    experiments: Vec<PathBuf>,
    /// Fetch for every bundled experiment
    #[arg(long)]
    all: bool,
    /// The largest file to accept
    #[arg(long, value_name = "SIZE", default_value = "1GiB", value_parser = super::input::bytes)]
    max_bytes: u64,
}

impl Fetch {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let mut addresses = BTreeSet::new();
        for path in &self.experiments {
            match Source::find(path) {
                Err(_) if path.is_dir() => addresses.extend(Folder::open(path)?.manifest.experiment.addresses()),
                source => addresses.extend(source?.addresses()?),
            }
        }
        for source in Source::bundled().filter(|_| self.all) {
            addresses.extend(source.addresses()?);
        }
        if addresses.is_empty() {
            return print("no input has a url, so there is nothing to fetch");
        }
        gravest(addresses.iter().filter_map(|address| {
            let name = &address.name;
            let Some(url) = &address.url else {
                tell(format_args!("notice: {name} has no url, so it must come from elsewhere"));
                return None;
            };
            let told = fetch(address, url, self.max_bytes).and_then(|(place, bytes)| match bytes {
                Some(bytes) => print(format_args!("fetched {name}, {}: {}", show_bytes(bytes), place.display())),
                None => print(format_args!("{name} is in the cache already: {}", place.display())),
            });
            told.err()
        }))
    }
}
