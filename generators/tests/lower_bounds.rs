//! The hard families for sweeps take the pivots that they are built for.

use cotree_algorithms::mssp::{Engine, Options, sweep};
use cotree_algorithms::paths::Perturbation;
use cotree_algorithms::{Dart, PivotCounter, PivotObserver, PivotRule, flow};
use cotree_generators::Instance;
use cotree_generators::families::{Family, Parameters, generate};

fn make(name: &str, vertices: usize) -> Instance {
    make_with(name, vertices, &[])
}

fn make_with(name: &str, vertices: usize, keys: &[(&str, &str)]) -> Instance {
    let (family, mut parameters) = (Family::find(name).unwrap(), Parameters::default());
    parameters.set(family, "vertices", &vertices.to_string()).unwrap();
    parameters.set(family, "corners", "auto").unwrap();
    keys.iter().for_each(|(key, value)| parameters.set(family, key, value).unwrap());
    generate(family, &parameters, 3).unwrap()
}

/// The darts that enter, move by move.
struct Entries(Vec<Vec<Dart>>);

impl PivotObserver for Entries {
    fn pivot(&mut self, entering: Dart, _: Dart) {
        self.0.last_mut().unwrap().push(entering);
    }

    fn arrive(&mut self, _: usize) {
        self.0.push(Vec::new());
    }
}

fn entries(instance: &Instance, pivot_rule: PivotRule) -> Vec<Vec<Dart>> {
    let (mut options, mut entries) = (Options::new(Engine::Auto), Entries(Vec::new()));
    options.pivot_rule = pivot_rule;
    let (surface, weights) = (&instance.surface, &instance.weights.as_ref().unwrap().values);
    sweep(surface, weights, surface.largest_face().unwrap(), &options, &mut entries).unwrap();
    entries.0
}

#[test]
fn the_pivots_of_the_sorting_family_sort_its_keys() {
    let (instance, k) = (make("sorting", 421), 20);
    let weights = &instance.weights.as_ref().unwrap().values;
    for (step, darts) in entries(&instance, PivotRule::Leafmost)[..k].iter().enumerate() {
        let ranks: Vec<usize> = darts.iter().map(|&dart| weights.get(dart).unwrap() as usize - k * k).collect();
        assert_eq!(ranks, Vec::from_iter(step * k + 1..=(step + 1) * k));
    }
}

#[test]
fn the_adversary_pivots_one_edge_of_the_vortex_once_a_move() {
    for k in [8, 12, 16] {
        let instance = make("vortex", 3 * k * k);
        let middle = |dart: &&Dart| {
            let ends = [instance.surface.tail(**dart), instance.surface.head(**dart)].map(|end| end.index());
            ends[0] + ends[1] == 2 * ((2 * k + 1) * k + k * k / 2) + 1 && ends[0].abs_diff(ends[1]) == 1
        };
        let [adversarial, leafmost] =
            [PivotRule::Adversarial, PivotRule::Leafmost].map(|rule| entries(&instance, rule).concat());
        assert!(adversarial.iter().filter(middle).count() >= k - 1, "k = {k}");
        assert!(leafmost.iter().filter(middle).count() <= 2, "k = {k}");
        assert!(adversarial.len() >= k * k * k && leafmost.len() <= instance.surface.dart_count(), "k = {k}");
    }
}

#[test]
fn every_key_of_many_pivots_changes_its_parent_at_every_spoke() {
    let perturbations = [Perturbation::None, Perturbation::Random, Perturbation::Lexicographic, Perturbation::Holiest];
    let variants = perturbations.map(|perturbation| Options::new(Engine::LinkCut).with_perturbation(perturbation));
    for (genus, vertices) in (0..9).chain([22]).flat_map(|genus| [(genus, 16 * genus + 32), (genus, 1500)]) {
        let instance = make_with("many-pivots", vertices, &[("genus", &genus.to_string())]);
        let (surface, weights) = (&instance.surface, &instance.weights.as_ref().unwrap().values);
        assert_eq!((surface.genus(), surface.vertex_count(), surface.is_connected()), (genus, vertices, true));
        let face = surface.largest_face().unwrap();
        let keys = vertices - surface.sides(face).count() - 2;
        assert!(4 * keys >= vertices && (vertices < 1500 || 6 * keys > 5 * vertices), "genus {genus}: {keys}");
        for options in variants.iter().chain([&Options::new(Engine::Linear)]) {
            let mut counter = PivotCounter::new(surface);
            sweep(surface, weights, face, options, &mut counter).unwrap();
            assert!(counter.pivots as usize >= (4 * genus + 2) * keys, "genus {genus}, {options:?}");
            assert!(counter.max_dart_entries() as usize > 2 * genus, "genus {genus}, {options:?}");
        }
    }
}

#[test]
fn only_the_favoured_rule_escapes_a_tie_trap() {
    let pivots = |trap: &str, favours: &str, vertices: usize, rule: PivotRule, seed: u64| {
        let instance = make_with("tie-trap", vertices, &[("trap", trap), ("favours", favours)]);
        let (surface, weights) = (&instance.surface, &instance.weights.as_ref().unwrap().values);
        assert_eq!(surface.genus(), 0);
        if trap == "flow" {
            let (source, sink) = instance.terminals.unwrap();
            let options = flow::Options::new(flow::Algorithm::PlanarLinkCut).with_pivot_rule(rule).with_seed(seed);
            return flow::max_flow(surface, weights, source, sink, &options).unwrap().work.pivots as usize;
        }
        let options = Options::new(Engine::LinkCut).with_pivot_rule(rule).with_seed(seed);
        let mut counter = PivotCounter::new(surface);
        sweep(surface, weights, surface.largest_face().unwrap(), &options, &mut counter).unwrap();
        counter.pivots as usize
    };
    let rules = [PivotRule::Leafmost, PivotRule::Rootmost];
    for (favours, [winner, loser]) in [("leafmost", rules), ("rootmost", [rules[1], rules[0]])] {
        for n in [16, 17, 101, 800] {
            for (trap, few, many) in [("sweep", 16, 2 * n - 12), ("flow", 0, (n - 2) / 3)] {
                let count = |rule, seed| pivots(trap, favours, n, rule, seed);
                assert_eq!((count(winner, 0), count(loser, 0)), (few, many), "{trap} {favours} {n}");
                let mean = (0..20).map(|seed| count(PivotRule::Arbitrary, seed)).sum::<usize>() / 20;
                assert!(n < 100 || (many / 5..many * 4 / 5).contains(&mean), "{trap} {favours} {n}: {mean}");
            }
        }
    }
}
