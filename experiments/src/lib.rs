//! The experiments that come with `cotree`: every TOML file in this crate's folder.

/// One bundled experiment.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bundled {
    /// The file's name, without `.toml`.
    pub name: &'static str,
    /// The file's content.
    pub text: &'static str,
}

/// Every bundled experiment, by name.
pub const BUNDLED: &[Bundled] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));
