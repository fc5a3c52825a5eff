//! The checker of sweeps accepts every engine, and refuses sequences and distances that were tampered with.

use cotree_algorithms::check::{Coverage, Effort, Replay, Violation};
use cotree_algorithms::mssp::{Engine, Options, sweep};
use cotree_algorithms::{Dart, PivotObserver, Vertex, Weights};
use rand::RngExt;

use crate::common::{all_distances, grid, random_weights, rng};
use crate::{Case, variants};

type Claim = (usize, Vertex, Option<i64>);

/// Passes a sweep on, but for the pivot of one number, which it drops or gives another entering dart.
struct Tampered<'a> {
    replay: Replay<'a>,
    countdown: usize,
    stand_in: Option<Dart>,
}

impl PivotObserver for Tampered<'_> {
    fn start(&mut self, root: Vertex, parent: &dyn Fn(Vertex) -> Option<Dart>) {
        self.replay.start(root, parent);
    }

    fn special_pivot(&mut self, dart: Dart, leaving: Dart) {
        self.replay.special_pivot(dart, leaving);
    }

    fn pivot(&mut self, entering: Dart, leaving: Dart) {
        let entering = if self.countdown == 0 { self.stand_in } else { Some(entering) };
        self.countdown = self.countdown.wrapping_sub(1);
        entering.into_iter().for_each(|entering| self.replay.pivot(entering, leaving));
    }

    fn arrive(&mut self, corner: usize) {
        self.replay.arrive(corner);
    }
}

fn true_claims(case: &Case) -> Vec<Claim> {
    let table = all_distances(&case.surface, &case.weights);
    let claim = |(corner, source): (usize, Vertex)| {
        let target = (corner * 7 + 3) % table.len();
        (corner, Vertex::new(target), table[source.index()][target])
    };
    case.corners().into_iter().enumerate().map(claim).collect()
}

/// Sweeps under `swept`, and checks under the case's own weights.
fn replay(case: &Case, swept: &Weights, options: &Options, claims: Vec<Claim>) -> Result<Coverage, Violation> {
    let mut replay = Replay::new(&case.surface, &case.weights, case.face, claims, Effort::sampled(case.seed, 0));
    sweep(&case.surface, swept, case.face, options, &mut replay).unwrap();
    replay.finish()
}

fn large_case(seed: u64) -> Case {
    let surface = grid(9, 9, false);
    let weights = random_weights(&mut rng(seed), &surface, 1, 100_000, false);
    Case { seed, face: surface.largest_face().unwrap(), surface, weights }
}

#[test]
fn every_true_sweep_passes() {
    for seed in 0..600 {
        let case = Case::new(seed, 14, seed as usize % 4);
        let engine = [Engine::Scan, Engine::Walk, Engine::LinkCut][seed as usize % 3];
        for options in variants(engine).chain([Options::default()]) {
            let effort = if seed % 2 == 0 { Effort::FULL } else { Effort::sampled(seed, 0) };
            let mut replay = Replay::new(&case.surface, &case.weights, case.face, true_claims(&case), effort);
            sweep(&case.surface, &case.weights, case.face, &options, &mut replay).unwrap();
            let whole = replay.finish().map(Coverage::is_whole);
            assert_eq!(whole, Ok(seed % 2 == 0 || case.corners().len() <= 3), "seed {seed}, {options:?}");
        }
    }
}

#[test]
fn one_lost_or_changed_pivot_is_noticed_from_three_trees() {
    for seed in 0..300 {
        let (case, rng) = (large_case(seed), &mut rng(seed));
        let pivots = case.trace(&Options::default()).unwrap().pivots;
        let countdown = rng.random_range(0..pivots.len());
        let other = case.surface.next(pivots[countdown].0.rev()).rev();
        let replay = Replay::new(&case.surface, &case.weights, case.face, [], Effort::sampled(seed, 0));
        let mut tampered = Tampered { replay, countdown, stand_in: (seed % 2 == 0).then_some(other) };
        sweep(&case.surface, &case.weights, case.face, &Options::default(), &mut tampered).unwrap();
        assert!(tampered.replay.finish().is_err(), "seed {seed}");
    }
}

#[test]
fn consistent_pivots_for_other_lengths_are_noticed() {
    for seed in 0..100 {
        let (case, other) = (large_case(seed), large_case(seed + 1));
        let fault = replay(&case, &other.weights, &Options::default(), Vec::new()).unwrap_err();
        assert!(fault.to_string().contains("shortcut"), "seed {seed}: {fault}");
    }
}

#[test]
fn a_wrong_distance_is_noticed_at_any_corner() {
    let case = large_case(0);
    for (corner, unreachable) in (0..case.corners().len()).flat_map(|corner| [(corner, false), (corner, true)]) {
        let mut claims = true_claims(&case);
        claims[corner].2 = claims[corner].2.filter(|_| !unreachable).map(|distance| distance + 1);
        assert!(replay(&case, &case.weights, &Options::default(), claims).is_err(), "corner {corner}");
    }
}

#[test]
fn a_sweep_that_never_ran_is_refused() {
    let case = large_case(0);
    assert!(Replay::new(&case.surface, &case.weights, case.face, [], Effort::FULL).finish().is_err());
}
