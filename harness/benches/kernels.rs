//! The kernels side by side. Each group has its baseline, so that ratios come from one run.

use std::hint::black_box;
use std::time::Duration;

use cotree_algorithms::mssp::{self, Engine};
use cotree_algorithms::paths::{Perturbation, Search};
use cotree_algorithms::surface::{Holes, Signatures, TreeCotree};
use cotree_algorithms::{Surface, Weights, centrality, cycles, flow};
use cotree_generators::Instance;
use cotree_generators::families::{Family, Parameters, generate};
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode, criterion_group, criterion_main};

/// The instance that `cotree generate` makes of these words.
fn instance(words: &str) -> Instance {
    let mut words = words.split(' ');
    let (family, mut parameters) = (Family::find(words.next().unwrap()).unwrap(), Parameters::default());
    for (key, value) in words.filter_map(|word| word.split_once('=')) {
        parameters.set(family, key, value).unwrap();
    }
    generate(family, &parameters, 0).unwrap()
}

fn weights(instance: &Instance) -> &Weights {
    &instance.weights.as_ref().unwrap().values
}

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    group
}

/// One search, from corners all around the face in turn, and then each sweep.
fn sweeps(
    criterion: &mut Criterion,
    name: &str,
    surface: &Surface,
    weights: &Weights,
    variants: &[(Engine, Perturbation)],
) {
    let (mut group, face) = (group(criterion, name), surface.largest_face().unwrap());
    let mut search = Search::new(surface, weights).unwrap();
    let corners: Vec<_> = surface.boundary(face).map(|dart| surface.tail(dart)).collect();
    let mut sources = corners.iter().cycle().step_by(corners.len() / 7 + 1);
    group.bench_function("one search", |timer| timer.iter(|| black_box(search.run(*sources.next().unwrap())).source()));
    for &(engine, perturbation) in variants {
        let mut options = mssp::Options::new(engine);
        options.perturbation = perturbation;
        group.bench_function(format!("{engine:?} {perturbation:?}"), |timer| {
            timer.iter(|| mssp::distances_across(surface, weights, face, &options, &mut ()).unwrap());
        });
    }
}

fn planar_paths(criterion: &mut Criterion) {
    let grid = instance("grid vertices=1000000");
    sweeps(criterion, "unit grid", &grid.surface, weights(&grid), &[(Engine::Linear, Perturbation::None)]);
}

fn torus_paths(criterion: &mut Criterion) {
    let torus = instance("torus vertices=1000000 corners=4000 weights=uniform");
    let perturbed = [Perturbation::Holiest, Perturbation::Random].map(|perturbation| (Engine::LinkCut, perturbation));
    sweeps(criterion, "uniform torus", &torus.surface, weights(&torus), &perturbed);
    let plain = [Engine::Linear, Engine::LinkCut].map(|engine| (engine, Perturbation::None));
    sweeps(criterion, "unit torus", &torus.surface, &Weights::unit(&torus.surface), &plain);
}

fn topology(criterion: &mut Criterion) {
    let surface = instance("surface vertices=100000 genus=16").surface;
    let mut group = group(criterion, "genus 16");
    group.bench_function("faces", |timer| timer.iter(|| Surface::new(surface.rotation_system())));
    group.bench_function("signatures", |timer| {
        timer.iter(|| Signatures::new(&surface, &TreeCotree::new(&surface, None, Holes::Filled)));
    });
}

fn flows(criterion: &mut Criterion) {
    use flow::Algorithm::{CuttingPlane, PlanarLinkCut, PushRelabel};
    for (topology, algorithm) in [("plane", PlanarLinkCut), ("torus", CuttingPlane)] {
        let grid = instance(&format!("grid vertices=65536 weights=funnel topology={topology}"));
        let (mut group, (source, sink)) = (group(criterion, &format!("funnel {topology}")), grid.terminals.unwrap());
        for algorithm in [PushRelabel, algorithm] {
            let mut options = flow::Options::default();
            options.algorithm = algorithm;
            group.bench_function(format!("{algorithm:?}"), |timer| {
                timer.iter(|| flow::max_flow(&grid.surface, weights(&grid), source, sink, &options).unwrap());
            });
        }
    }
}

fn shortest_cycles(criterion: &mut Criterion) {
    let (torus, mut group) = (instance("torus vertices=16000 weights=euclidean"), group(criterion, "fat torus"));
    for algorithm in [cycles::Algorithm::Pruned, cycles::Algorithm::Mssp] {
        let mut options = cycles::Options::default();
        options.algorithm = algorithm;
        group.bench_function(format!("{algorithm:?}"), |timer| {
            timer.iter(|| cycles::shortest_non_contractible(&torus.surface, weights(&torus), &options).unwrap());
        });
    }
}

fn closeness(criterion: &mut Criterion) {
    use centrality::Algorithm::{LinkCut, Search, Walk};
    let (roads, mut group) = (instance("roads vertices=4000"), group(criterion, "closeness"));
    for algorithm in [Search, Walk, LinkCut] {
        let mut options = centrality::Options::default();
        (options.algorithm, options.threads) = (algorithm, 1);
        group.bench_function(format!("{algorithm:?}"), |timer| {
            timer.iter(|| centrality::closeness(&roads.surface, weights(&roads), &options, &|_| ()).unwrap());
        });
    }
}

criterion_group!(kernels, planar_paths, torus_paths, topology, flows, shortest_cycles, closeness);
criterion_main!(kernels);
