//! A Steiner tree and a ball cover on a wheel with six spokes, which is given by its edges.

use cotree_algorithms::approx::{self, CoverAlgorithm, Options};
use cotree_algorithms::{Error, Surface, Vertex, Weights};

const HUB: usize = 6;

fn main() -> Result<(), Error> {
    let edges = Vec::from_iter((0..6).flat_map(|rim| [(HUB, rim), (rim, (rim + 1) % 6)]));
    let wheel = Surface::from_edges(7, &edges)?;
    let is_spoke = |tail: Vertex, head: Vertex| tail.index() == HUB || head.index() == HUB;
    let lengths = Weights::from_ends(&wheel, |tail, head| Some(if is_spoke(tail, head) { 5 } else { 4 }));

    let pairs = [2, 4].map(|other| (Vertex::new(0), Vertex::new(other)));
    let tree = approx::steiner_forest(&wheel, &lengths, &pairs, &Options::default())?;
    println!("{:?} connects 0, 2 and 4 at cost {}", tree.algorithm, tree.cost);

    let clients: Vec<Vertex> = wheel.vertices().collect();
    for algorithm in [CoverAlgorithm::Exact, CoverAlgorithm::Ptas] {
        let cover = approx::ball_cover(&wheel, &lengths, &clients, 5, &Options::new(algorithm).with_epsilon(0.25))?;
        println!("{algorithm:?} covers below radius {} from {:?}", cover.radius, cover.centers);
    }
    Ok(())
}
