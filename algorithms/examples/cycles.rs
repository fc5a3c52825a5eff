//! Finds the smallest handle of a torus, a minimum homology basis, and a global minimum cut.

use cotree_algorithms::{Surface, Weights, check, cuts, cycles};

const WIDTH: usize = 12;
const HEIGHT: usize = 5;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let at = |x: usize, y: usize| y % HEIGHT * WIDTH + x % WIDTH;
    let row = |y| (0..WIDTH).map(move |x| [at(x, y), at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)]);
    let torus = Surface::from_faces((0..HEIGHT).flat_map(row))?;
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
