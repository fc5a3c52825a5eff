//! The closeness and betweenness of a ring road with a high street, which is given by a map.

use cotree_algorithms::centrality::{Options, Ties, betweenness, closeness};
use cotree_algorithms::{Surface, Weights, check};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let kilometres = [[0.0, 0.0], [2.0, 0.0], [2.5, 1.5], [1.0, 2.5], [-0.5, 1.5]];
    let town = Surface::from_drawing(&kilometres, &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (0, 3)])?;
    let metres = Weights::euclidean(&town, &kilometres, 1000.0)?;
    let options = Options::default().with_ties(Ties::Break);

    let near = closeness(&town, &metres, &options, &|_| ())?;
    let between = betweenness(&town, &metres, &options, &|_| ())?;
    check::closeness(&town, &metres, &near, town.vertices())?;
    check::betweenness(&town, &metres, &between)?;
    for vertex in town.vertices() {
        println!("vertex {vertex}: farness {}, on {} shortest paths", near.farness[vertex], between.pairs[vertex]);
    }
    Ok(())
}
