//! The text of an experiment, from a file or from among the bundled ones.

use std::fs;
use std::path::{Path, PathBuf};

use cotree_experiments::{BUNDLED, Bundled};
use serde::{Deserialize, Serialize};

use super::address::{self, Address, Named};
use super::text::{self, Entry, Fault};
use crate::failure::{Failure, unknown};
use crate::system::tell;

/// The text of an experiment, and where it is from.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    pub file: String,
    pub text: String,
    /// What its paths are relative to.
    #[serde(skip)]
    pub(super) folder: PathBuf,
}

impl Source {
    /// The file at `path`, or else the bundled experiment of that name.
    pub fn find(path: &Path) -> Result<Self, Failure> {
        let file = path.to_string_lossy().into_owned();
        if !path.is_file()
            && let Some(bundled) = BUNDLED.iter().find(|bundled| bundled.name == file)
        {
            if let Some(successor) = bundled.successor {
                tell(format_args!("notice: {file} is no longer among --all; {successor} now asks its question"));
            }
            return Ok(Self::of(bundled));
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

    /// Every bundled experiment, the retired ones too.
    pub fn bundled() -> impl Iterator<Item = Self> {
        BUNDLED.iter().map(Self::of)
    }

    /// The bundled experiments that are not retired, by topic.
    pub fn current() -> impl Iterator<Item = Self> {
        let named = |(name, _)| BUNDLED.iter().find(|bundled| bundled.name == name);
        cotree_experiments::topics().filter_map(named).map(Self::of)
    }

    /// A bundled experiment.
    pub fn of(bundled: &Bundled) -> Self {
        Self { file: format!("{}.toml", bundled.name), text: bundled.text.to_owned(), folder: PathBuf::new() }
    }

    /// The file's name without its ending.
    pub fn stem(&self) -> String {
        Path::new(&self.file).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The inputs that are named by their hash, at either scale, without checking the rest.
    pub fn addresses(&self) -> Result<Vec<Address>, Failure> {
        let read = || {
            let (document, mut found) = (text::parse(&self.text)?, Vec::new());
            let top = Entry { key: "an experiment", key_at: 0, value: &document }.table()?;
            for table in top.read("instances", Entry::tables)?.unwrap_or_default() {
                for named in address::named(&table)? {
                    if let Named::Pinned(group) = named {
                        found.extend(group.into_iter().map(|pinned| pinned.address));
                    }
                }
            }
            Ok(found)
        };
        read().map_err(|fault: Fault| fault.locate(&self.file, &self.text))
    }

    /// A top-level key's text, without checking the rest.
    pub fn peek(&self, key: &str) -> Option<String> {
        Some(text::parse(&self.text).ok()?.get_ref().get(key)?.get_ref().as_str()?.to_owned())
    }
}
