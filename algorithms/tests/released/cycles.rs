//! Finds the smallest handle of a torus, a minimum homology basis, and a global minimum cut.

use cotree_algorithms::{Surface, Weights, check, cuts, cycles};

const WIDTH: usize = 12;
const HEIGHT: usize = 5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Vertex v has darts 4v to the east and 4v + 2 to the north; their reverses are one higher.
    let rotation = |v: usize| {
        let (west, south) = (v - v % WIDTH + (v + WIDTH - 1) % WIDTH, (v + WIDTH * (HEIGHT - 1)) % (WIDTH * HEIGHT));
        vec![4 * v, 4 * v + 2, 4 * west + 1, 4 * south + 3]
    };
    let torus = Surface::from_rotations(&(0..WIDTH * HEIGHT).map(rotation).collect::<Vec<_>>())?;
    let weights = Weights::unit(&torus);

    if let Some(handle) = cycles::shortest_non_separating(&torus, &weights, &cycles::Options::default())?.cycle {
        check::non_separating_cycle(&torus, &weights, &handle)?;
        let stops: Vec<_> = handle.darts.iter().map(|&dart| torus.tail(dart).index()).collect();
        println!("the smallest handle has length {}, through {stops:?}", handle.length);
    }
    let basis = cycles::homology_basis(&torus, &weights, &cycles::BasisOptions::default())?;
    println!("a minimum homology basis has {} cycles, of total length {}", basis.cycles.len(), basis.length());
    let cut = cuts::global_min_cut(&torus, &weights, &cuts::GlobalOptions::default())?.cut;
    println!("a global minimum cut has {} edges", cut.darts(&torus).count());
    Ok(())
}
