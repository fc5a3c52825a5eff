//! The keys of a point or a variant, and the hash on which ids rest.

use std::collections::BTreeMap;

/// The copies of input files lie at `inputs/HASH/NAME` in the result folder, and keys name them so.
pub const INPUTS: &str = "inputs";

/// One value for each of some keys.
pub type Keys = BTreeMap<String, String>;

/// A value as people know it: a file by its name, and anything else as it is.
pub fn shown(value: &str) -> &str {
    let name = || value.strip_prefix(INPUTS)?.strip_prefix('/')?.split_once('/');
    name().map_or(value, |(_, name)| name)
}

/// Whether a point needs a file that was skipped.
pub fn lacks_file(keys: &Keys) -> bool {
    keys.values().any(String::is_empty)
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
