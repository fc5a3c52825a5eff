//! Every family keeps what its parameters promise.

mod contents;
mod corners;
mod own;
mod shapes;

use cotree_algorithms::Surface;
use cotree_generators::Instance;
use cotree_generators::families::{Family, GenerateError, Parameters, generate};

/// The instance for a line such as `grid vertices=100`.
fn attempt(line: &str, seed: u64) -> Result<Instance, GenerateError> {
    let mut words = line.split_whitespace();
    let (family, mut parameters) = (Family::find(words.next().unwrap())?, Parameters::default());
    for (key, value) in words.map(|word| word.split_once('=').unwrap()) {
        parameters.set(family, key, value)?;
    }
    generate(family, &parameters, seed)
}

#[track_caller]
fn make(line: &str, seed: u64) -> Instance {
    attempt(line, seed).unwrap_or_else(|error| panic!("{line}, seed {seed}: {error}"))
}

/// The number of corners of each face, largest first.
fn face_sizes(surface: &Surface) -> Vec<usize> {
    let mut sizes: Vec<usize> = surface.faces().map(|face| surface.sides(face).count()).collect();
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    sizes
}

/// Genus, orientability and holes of a connected surface.
fn topology(surface: &Surface) -> (usize, bool, usize) {
    assert!(surface.is_connected());
    (surface.genus(), surface.is_orientable(), surface.hole_count())
}

fn is_simple(surface: &Surface) -> bool {
    let ends: std::collections::BTreeSet<_> = surface.darts().map(|d| (surface.tail(d), surface.head(d))).collect();
    ends.len() == surface.dart_count()
}
