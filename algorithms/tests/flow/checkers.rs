//! The checkers reject what is wrong.

use cotree_algorithms::flow::{Algorithm, Options, homologous_circulation, max_value_circulation};
use cotree_algorithms::paths::Perturbation;
use cotree_algorithms::surface::Holes;
use cotree_algorithms::{Dart, Edge, Surface, Vertex, Weights, check};

use crate::circulations::{random_circulation, random_cocirculation};
use crate::common::{grid, random_weights, rng};
use crate::{maximum, min_cost};

#[test]
fn a_flow_that_is_not_maximum_or_not_feasible_is_rejected() {
    for case in (0..100).map(|seed| maximum::Case::new(seed, 10, 1, 0)) {
        let right = case.solve(&Options::default());
        let mut wrong = [(); 3].map(|()| right.clone());
        (wrong[0].value, wrong[0].flow) = (0, case.surface.edge_map(0));
        wrong[1].flow.as_mut_slice().iter_mut().for_each(|flow| *flow *= 2);
        wrong[1].value *= 2;
        wrong[2].source_side[case.sink] = true;
        for wrong in wrong.iter().filter(|_| right.value > 0) {
            assert!(check::max_flow(&case.surface, &case.capacities, case.source, case.sink, wrong).is_err());
        }
    }
}

#[test]
fn a_flow_that_is_cheapest_for_other_costs_is_rejected() {
    for seed in 0..100 {
        let mut case = min_cost::Case::new(seed, 10, 1, 0);
        let right = case.solve(Algorithm::Auto, Perturbation::None).unwrap();
        let other_costs = case.costs.iter().map(|cost| cost.map(|_| 1)).collect();
        let costs = std::mem::replace(&mut case.costs, other_costs);
        let mut other = case.solve(Algorithm::Auto, Perturbation::None).unwrap();
        other.cost = other.flow.iter().map(|(dart, flow)| i128::from(flow * costs.get(dart).unwrap_or(0))).sum();
        other.potentials = right.potentials;
        let checked = check::min_cost_flow(&case.surface, &costs, case.capacities.as_ref(), &case.demands, &other);
        assert_eq!(checked.is_ok(), other.cost == right.cost, "seed {seed}");
    }
}

#[test]
fn wrong_circulations_are_rejected() {
    let (surface, rng, auto) = (grid(4, 5, true), &mut rng(1), Options::default());
    let weights = random_weights(rng, &surface, 1, 9, false);
    let values = random_cocirculation(rng, &surface);
    let mut idle = max_value_circulation(&surface, &weights, &values, &auto).unwrap();
    (idle.value, idle.flow) = (0, surface.edge_map(0));
    assert!(check::max_value_circulation(&surface, &weights, &values, &idle).is_err());

    let [given, other] = [(); 2].map(|()| random_circulation(rng, &surface));
    let right = homologous_circulation(&surface, &weights, &given, Holes::Open, &auto).unwrap();
    let fault =
        |given, answer| check::homologous_circulation(&surface, &weights, given, Holes::Open, answer).unwrap_err();
    assert!(fault(&other, &right).to_string().contains("not homologous"));
    let mut wrong = [(); 3].map(|()| right.clone());
    wrong[0].prices = surface.edge_map(0);
    wrong[1].prices[Edge::new(0)] += 1;
    wrong[2].cycles.pop();
    for (wrong, words) in wrong.iter().zip(["prove a cost of 0", "do not cancel", "not the flow"]) {
        assert!(fault(&given, wrong).to_string().contains(words), "{words}");
    }
}

#[test]
fn a_cycle_must_be_closed_negative_and_within_reach() {
    let path = Surface::from_rotations(&[vec![0], vec![1, 2], vec![3]]).unwrap();
    let weights: Weights = [Some(1), None, Some(1), Some(-2)].into_iter().collect();
    let accepts = |weights: &Weights, darts: &[usize]| {
        let cycle: Vec<_> = darts.iter().map(|&dart| Dart::new(dart)).collect();
        check::negative_cycle(&path, weights, Vertex::new(0), &cycle).is_ok()
    };
    assert!(accepts(&weights, &[2, 3]) && !accepts(&weights, &[3]) && !accepts(&weights, &[]));
    assert!(!accepts(&[None, Some(1), Some(1), Some(-2)].into_iter().collect(), &[2, 3]));
}
