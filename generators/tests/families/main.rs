//! Every family keeps what its parameters promise.

mod contents;
mod corners;
mod hard;
mod own;
mod random_maps;
mod released;
mod shapes;
mod shared_keys;

use cotree_algorithms::{Surface, Weights};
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

fn weights(instance: &Instance) -> &Weights {
    &instance.weights.as_ref().unwrap().values
}

/// The least size that `line` accepts, as its refusal of 4 vertices names it.
fn least_vertices(line: &str) -> usize {
    let refusal = attempt(&format!("{line} vertices=4"), 0).unwrap_err().to_string();
    refusal.split("at least ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap()
}
