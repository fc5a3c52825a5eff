//! Builds a torus, and compares the perturbations by the pivots that a sweep around one face takes.

use cotree_algorithms::mssp::{Engine, Options, Oracle};
use cotree_algorithms::paths::Perturbation;
use cotree_algorithms::{Error, PivotCounter, Surface, Vertex, Weights};

const SIDE: usize = 40;

fn main() -> Result<(), Error> {
    let at = |x: usize, y: usize| y % SIDE * SIDE + x % SIDE;
    let square = |x, y| [at(x, y), at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)];
    let torus = Surface::from_faces((0..SIDE).flat_map(|y| (0..SIDE).map(move |x| square(x, y))))?;

    // A slit along half a row opens a long face.
    let half_row = torus.darts_along((0..=SIDE / 2).map(|x| Vertex::new(at(x, 0))))?;
    let slit = torus.cut_along(&half_row)?.surface;
    let (weights, face) = (Weights::unit(&slit), slit.largest_face().expect("there are edges"));

    for perturbation in [Perturbation::Random, Perturbation::Lexicographic, Perturbation::Holiest] {
        let options = Options::new(Engine::LinkCut).with_perturbation(perturbation);
        let mut counter = PivotCounter::new(&slit);
        let oracle = Oracle::new(&slit, &weights, face, &options, &mut counter)?;
        let distance = oracle.distance(0, Vertex::new(at(0, SIDE / 2)));
        println!("{perturbation:?}: {} pivots, distance {distance:?}", counter.pivots);
    }
    Ok(())
}
