//! The ways to make shortest paths unique.

/// How lengths are changed, by infinitesimals, so that shortest paths are unique.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Perturbation {
    /// Ties stay.
    #[default]
    None,
    /// A seeded random second coordinate (CCE §6.1).
    Random,
    /// Dart i is longer by ε^i (CCE §6.2).
    Lexicographic,
    /// Hop count, then homology signature, then drainage (Holiest §3).
    Holiest,
}
