//! A Steiner tree and a ball cover on a wheel with six spokes.

use cotree_algorithms::approx::{self, CoverAlgorithm, Options};
use cotree_algorithms::{Error, Surface, Vertex, Weights};

fn main() -> Result<(), Error> {
    // Vertex 6 is the hub. Edge i is the spoke to vertex i, and edge 6 + i leads on along the rim.
    let mut rotations: Vec<Vec<usize>> = (0..6).map(|i| vec![12 + 2 * i, 2 * i + 1, 13 + 2 * ((i + 5) % 6)]).collect();
    rotations.push((0..6).map(|i| 2 * i).collect());
    let wheel = Surface::from_rotations(&rotations)?;
    let lengths = Weights::from_fn(&wheel, |dart| Some(if dart.edge().index() < 6 { 5 } else { 4 }));

    let pairs = [2, 4].map(|other| (Vertex::new(0), Vertex::new(other)));
    let tree = approx::steiner_forest(&wheel, &lengths, &pairs, &Options::default())?;
    println!("{:?} connects 0, 2 and 4 at cost {}", tree.algorithm, tree.cost);

    let clients: Vec<Vertex> = wheel.vertices().collect();
    for algorithm in [CoverAlgorithm::Exact, CoverAlgorithm::Ptas] {
        let cover = approx::ball_cover(&wheel, &lengths, &clients, 5, &Options::new(algorithm))?;
        println!("{algorithm:?} covers below radius {} from {:?}", cover.radius, cover.centers);
    }
    Ok(())
}
