//! Minimum homology bases.

use cotree_algorithms::check::{Coverage, Effort};
use cotree_algorithms::cycles::{BasisAlgorithm, BasisOptions, homology_basis};
use cotree_algorithms::surface::{Holes, Signatures, TreeCotree};
use cotree_algorithms::{Surface, Weights, check};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::common::{Shape, grid, random_surface, random_weights, rng};
use crate::instances::{any_surface, simple_cycles};

/// The lengths that all algorithms find, each with a basis that passes the checker.
#[track_caller]
fn agreed(surface: &Surface, weights: &Weights, holes: Holes, seed: u64) -> Vec<i64> {
    let [greedy, mssp, auto] = [BasisAlgorithm::Greedy, BasisAlgorithm::Mssp, BasisAlgorithm::Auto].map(|algorithm| {
        let mut options = BasisOptions::default();
        (options.algorithm, options.holes) = (algorithm, holes);
        let basis = homology_basis(surface, weights, &options).unwrap();
        assert_eq!(check::homology_basis(surface, weights, holes, &basis.cycles), Ok(()), "seed {seed}: {algorithm:?}");
        let proof = check::no_shorter_basis(surface, weights, holes, &basis.cycles, Effort::FULL);
        assert_eq!(proof.map(Coverage::is_whole), Ok(true), "seed {seed}: {algorithm:?}");
        assert!(basis.work.sweeps <= 2 * basis.cycles.len().pow(2) as u64);
        basis.cycles.iter().map(|cycle| cycle.length).collect::<Vec<_>>()
    });
    assert_eq!((&mssp, &auto), (&greedy, &greedy), "seed {seed}");
    greedy
}

fn symmetric_weights(rng: &mut ChaCha8Rng, surface: &Surface) -> Weights {
    let (least, most) = [(1, 1), (0, 1), (0, 4), (1, 1000)][rng.random_range(0..4)];
    random_weights(rng, surface, least, most, true)
}

#[test]
fn the_basis_is_the_greedy_choice_among_all_simple_cycles() {
    for seed in 0..1200 {
        let rng = &mut rng(seed);
        let surface = any_surface(rng, 5, 3);
        let weights = symmetric_weights(rng, &surface);
        let holes = if seed % 4 == 0 { Holes::Filled } else { Holes::Open };
        let signatures = Signatures::new(&surface, &TreeCotree::new(&surface, None, holes));
        let (mut chosen, mut lengths) = (Vec::new(), Vec::new());
        for cycle in simple_cycles(&surface, &weights) {
            let class = signatures.over_z2(cycle.darts).iter().fold(0, |class, &bit| 2 * class + u32::from(bit));
            let rest = chosen.iter().fold(class, |rest, other| rest.min(rest ^ other));
            if rest != 0 {
                chosen.push(rest);
                lengths.push(cycle.length);
            }
        }
        assert_eq!(agreed(&surface, &weights, holes, seed), lengths, "seed {seed}");
    }
}

#[test]
fn algorithms_agree_on_larger_surfaces() {
    for seed in 0..300 {
        let rng = &mut rng(seed);
        let surface = match seed % 4 {
            0 => grid(rng.random_range(2..12), rng.random_range(2..12), true),
            _ => any_surface(rng, 50, 4),
        };
        agreed(&surface, &symmetric_weights(rng, &surface), Holes::Open, seed);
    }
}

#[test]
fn a_basis_for_other_lengths_passes_the_proof_only_if_it_is_as_short() {
    let mut verdicts = [0; 2];
    for seed in 0..1500 {
        let rng = &mut rng(seed);
        let surface = any_surface(rng, 12, if seed % 50 == 0 { 40 } else { 3 });
        let (weights, holes) = (symmetric_weights(rng, &surface), [Holes::Open, Holes::Filled][seed as usize % 2]);
        let solve = |weights| homology_basis(&surface, weights, &BasisOptions::default().with_holes(holes)).unwrap();
        let others = symmetric_weights(rng, &surface);
        let mut other = solve(&others);
        for cycle in &mut other.cycles {
            cycle.length = cycle.darts.iter().filter_map(|&dart| weights.get(dart)).sum();
        }
        let is_shortest = other.length() == solve(&weights).length();
        let passes = check::no_shorter_basis(&surface, &weights, holes, &other.cycles, Effort::FULL).is_ok();
        assert_eq!(passes, is_shortest, "seed {seed}");
        verdicts[usize::from(passes)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
}

#[test]
fn fingerprints_hold_beyond_rank_64() {
    let rng = &mut rng(0);
    let surface = random_surface(rng, Shape { vertices: 60, chords: 40, handles: 33, cross_caps: 1, holes: 0 });
    assert_eq!(agreed(&surface, &random_weights(rng, &surface, 1, 9, true), Holes::Open, 0).len(), 67);
}

#[test]
fn directed_lengths_are_refused() {
    let surface = grid(3, 3, true);
    let weights = Weights::from_fn(&surface, |dart| Some(dart.index() as i64));
    assert!(homology_basis(&surface, &weights, &BasisOptions::default()).unwrap_err().is_unsupported());
}
