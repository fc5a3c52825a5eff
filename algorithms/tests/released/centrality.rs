//! The closeness and betweenness of a ring road with one slow stretch.

use cotree_algorithms::centrality::{Options, Ties, betweenness, closeness};
use cotree_algorithms::{Surface, Weights, check};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let ring = Surface::from_rotations(&[vec![0, 9], vec![2, 1], vec![4, 3], vec![6, 5], vec![8, 7]])?;
    let lengths = Weights::from_fn(&ring, |dart| Some(if dart.edge().index() == 0 { 10 } else { 1 }));
    let mut options = Options::default();
    options.ties = Ties::Break;

    let near = closeness(&ring, &lengths, &options, &|_| ())?;
    let between = betweenness(&ring, &lengths, &options, &|_| ())?;
    check::closeness(&ring, &lengths, &near, ring.vertices())?;
    check::betweenness(&ring, &lengths, &between)?;
    for vertex in ring.vertices() {
        println!("vertex {vertex}: farness {}, on {} shortest paths", near.farness[vertex], between.pairs[vertex]);
    }
    Ok(())
}
