//! A maximum flow on a torus, by cutting planes over its three homology coordinates.

use cotree_algorithms::flow::{Algorithm, Options, max_flow};
use cotree_algorithms::{Surface, Vertex, Weights, check};

const SIDE: usize = 40;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Vertex v owns edge 2v to the east and edge 2v + 1 to the north.
    let at = |x: usize, y: usize| y % SIDE * SIDE + x % SIDE;
    let rotation =
        |(x, y)| vec![4 * at(x, y), 4 * at(x, y) + 2, 4 * at(x + SIDE - 1, y) + 1, 4 * at(x, y + SIDE - 1) + 3];
    let torus = Surface::from_rotations(&(0..SIDE * SIDE).map(|v| rotation((v % SIDE, v / SIDE))).collect::<Vec<_>>())?;
    let capacities = Weights::from_fn(&torus, |dart| Some(1 + (dart.index() * dart.index() % 97) as i64));
    let (source, sink) = (Vertex::new(at(10, 10)), Vertex::new(at(30, 30)));

    let mut options = Options::default();
    options.algorithm = Algorithm::CuttingPlane;
    let answer = max_flow(&torus, &capacities, source, sink, &options)?;
    check::max_flow(&torus, &capacities, source, sink, &answer)?;
    println!("a flow of {} after {} oracle calls", answer.value, answer.work.oracle_calls);
    Ok(())
}
