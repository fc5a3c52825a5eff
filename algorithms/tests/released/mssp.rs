//! Builds a torus, and compares the perturbations by the pivots that a sweep around one face takes.

use cotree_algorithms::mssp::{Engine, Options, Oracle};
use cotree_algorithms::paths::Perturbation;
use cotree_algorithms::{Dart, Error, PivotCounter, Surface, Vertex, Weights};

const SIDE: usize = 40;

fn main() -> Result<(), Error> {
    // Vertex v owns darts 4v (east) and 4v + 2 (north). Their reverses leave its neighbours.
    let rotation = |v: usize| {
        let (west, south) = (v / SIDE * SIDE + (v + SIDE - 1) % SIDE, (v + SIDE * SIDE - SIDE) % (SIDE * SIDE));
        vec![4 * v, 4 * v + 2, 4 * west + 1, 4 * south + 3]
    };
    let torus = Surface::from_rotations(&(0..SIDE * SIDE).map(rotation).collect::<Vec<_>>())?;

    // A slit along half a row opens a long face.
    let slit = torus.cut_along(&(0..SIDE / 2).map(|v| Dart::new(4 * v)).collect::<Vec<_>>())?.surface;
    let (weights, face) = (Weights::unit(&slit), slit.largest_face().expect("there are edges"));

    for perturbation in [Perturbation::Random, Perturbation::Lexicographic, Perturbation::Holiest] {
        let (mut options, mut counter) = (Options::new(Engine::LinkCut), PivotCounter::new(&slit));
        options.perturbation = perturbation;
        let oracle = Oracle::new(&slit, &weights, face, &options, &mut counter)?;
        let distance = oracle.distance(0, Vertex::new(SIDE * SIDE / 2));
        println!("{perturbation:?}: {} pivots, distance {distance:?}", counter.pivots);
    }
    Ok(())
}
