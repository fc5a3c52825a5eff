//! The checkers refuse wrong answers.

use cotree_algorithms::check::{self, Violation};
use cotree_algorithms::cycles::Cycle;
use cotree_algorithms::surface::Holes;
use cotree_algorithms::{Surface, Vertex, Weights};

use crate::common::grid;

/// The closed walk through these vertices, on unit lengths.
fn through(surface: &Surface, stops: &[usize]) -> Cycle {
    let dart = |(&from, &to): (&usize, &usize)| {
        *surface.leaving(Vertex::new(from)).iter().find(|&&dart| surface.head(dart).index() == to).unwrap()
    };
    Cycle { darts: stops.iter().zip(stops.iter().cycle().skip(1)).map(dart).collect(), length: stops.len() as i64 }
}

#[track_caller]
fn refused(outcome: Result<(), Violation>, words: &str) {
    assert!(outcome.as_ref().is_err_and(|violation| violation.to_string().contains(words)), "{outcome:?}");
}

#[test]
fn a_cycle_must_be_closed_simple_and_as_long_as_stated() {
    let torus = grid(3, 3, true);
    let (weights, row) = (Weights::unit(&torus), through(&torus, &[0, 1, 2]));
    let check = |cycle| check::non_separating_cycle(&torus, &weights, &cycle);
    assert_eq!(check(row.clone()), Ok(()));
    refused(check(Cycle { length: 2, ..row.clone() }), "length 3, not 2");
    refused(check(Cycle { darts: row.darts[..2].to_vec(), length: 2 }), "does not start where");
    refused(check(Cycle { darts: Vec::new(), length: 0 }), "empty");
    refused(check(through(&torus, &[0, 1])), "edge 0 twice");
    refused(check(through(&torus, &[0, 1, 2, 0, 3, 6])), "vertex 0 twice");
    let one_way = Weights::from_fn(&torus, |dart| (!dart.is_forward()).then_some(1));
    refused(check::non_separating_cycle(&torus, &one_way, &row), "one-way");
}

#[test]
fn a_face_is_trivial_unless_it_is_an_open_hole() {
    let torus = grid(3, 3, true);
    let (weights, square) = (Weights::unit(&torus), through(&torus, &[0, 1, 4, 3]));
    refused(check::non_separating_cycle(&torus, &weights, &square), "separates");
    refused(check::non_contractible_cycle(&torus, &weights, Holes::Open, &square), "disc of 1 faces");
    let mut system = torus.rotation_system();
    system.holes.push(square.darts[0]);
    let punctured = Surface::new(system).unwrap();
    assert_eq!(check::non_contractible_cycle(&punctured, &weights, Holes::Open, &square), Ok(()));
    refused(check::non_contractible_cycle(&punctured, &weights, Holes::Filled, &square), "disc");
    refused(check::non_separating_cycle(&punctured, &weights, &square), "separates");
}

#[test]
fn a_basis_must_be_full_and_independent() {
    let torus = grid(3, 3, true);
    let check = |walks: &[&[usize]]| {
        let cycles: Vec<_> = walks.iter().map(|stops| through(&torus, stops)).collect();
        check::homology_basis(&torus, &Weights::unit(&torus), Holes::Open, &cycles)
    };
    assert_eq!(check(&[&[0, 1, 2], &[0, 3, 6]]), Ok(()));
    refused(check(&[&[0, 1, 2]]), "rank 2");
    refused(check(&[&[0, 1, 2], &[3, 4, 5]]), "only 1 of the 2");
    refused(check(&[&[0, 1, 2], &[0, 1, 4, 3]]), "only 1 of the 2");
}
