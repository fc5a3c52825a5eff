//! A maximum flow through a network that is not planar, by cutting planes over its homology coordinates.

use cotree_algorithms::flow::{Algorithm, Options, max_flow};
use cotree_algorithms::{Surface, Vertex, Weights, check};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // The source feeds three wells, each with a pipe to each of three houses, which drain into the sink.
    let (source, wells, houses, sink) = (0, [1, 2, 3], [4, 5, 6], 7);
    let mut arcs = Vec::new();
    for well in wells {
        arcs.push(((source, well), 4 * well as i64));
        arcs.extend(houses.map(|house| ((well, house), 3)));
    }
    arcs.extend(houses.map(|house| ((house, sink), 8)));
    let (ends, capacities): (Vec<_>, Vec<_>) = arcs.into_iter().unzip();
    let network = Surface::from_edges(8, &ends)?;
    let capacities = Weights::directed(&network, &capacities)?;

    let (source, sink) = (Vertex::new(source), Vertex::new(sink));
    let answer = max_flow(&network, &capacities, source, sink, &Options::new(Algorithm::CuttingPlane))?;
    check::max_flow(&network, &capacities, source, sink, &answer)?;
    println!(
        "a flow of {} at genus {}, after {} oracle calls",
        answer.value,
        network.genus(),
        answer.work.oracle_calls
    );
    for well in wells {
        let pipe = network.find_edge(source, Vertex::new(well)).ok_or("no such pipe")?;
        println!("well {well} gives {}", answer.flow[pipe]);
    }
    Ok(())
}
