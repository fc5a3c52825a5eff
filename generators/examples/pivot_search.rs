//! Searches small planar instances for ones on which the rootmost and the arbitrary rule lose to the leafmost.
//!
//! ```console
//! $ cargo run --release -p cotree-generators --example pivot_search -- sweep rootmost entries 32 20000 8 best.emb
//! ```
//!
//! The words are the problem (`sweep` or `flow`), the rule, the goal, the number of vertices, the steps of a
//! run, the number of runs, and optionally a file for the best instance.
//!
//! | Rule | |
//! |---|---|
//! | `rootmost` | |
//! | `arbitrary` | Judged by its mean over a few seeds. The winner is measured on fresh ones |
//! | `fixed` | The arbitrary rule with one seed, which the search is free to exploit |
//! | `adversarial` | For sweeps: a control, since it is known to blow up |
//!
//! | Goal | |
//! |---|---|
//! | `entries` | The most often that one dart enters the tree, which is 1 under the leafmost rule |
//! | `loss` | The rule's pivots over the leafmost rule's, each plus one |
//! | `gain` | The reverse of that |
//!
//! Each run anneals a uniformly random triangulation, by flipping edges, changing small weights and moving
//! terminals. The same words always give the same result.

use std::error::Error;
use std::ops::Range;

use cotree_algorithms::{Dart, DartMap, PivotCounter, PivotRule, Surface, Vertex, Weights, flow, mssp};
use cotree_generators::families::{Family, Parameters, generate};
use cotree_generators::{Instance, Scaled, formats};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const USAGE: &str = "usage: pivot_search sweep|flow rootmost|arbitrary|fixed|adversarial entries|loss|gain VERTICES STEPS RUNS [FILE.emb]";

/// Small weights tie often, and the large one all but removes a dart.
const WEIGHTS: [i64; 8] = [0, 0, 0, 1, 1, 2, 3, 50];

struct Search {
    is_flow: bool,
    rule: PivotRule,
    goal: Goal,
    /// The rule's seeds during the search.
    seen: Range<u64>,
}

enum Goal {
    Entries,
    Loss,
    Gain,
}

#[derive(Clone)]
struct Candidate {
    surface: Surface,
    weights: DartMap<i64>,
    terminals: [Vertex; 2],
}

/// Means over the seeds.
#[derive(Clone, Copy, Default)]
struct Counts {
    pivots: f64,
    entries: f64,
}

fn main() -> Result<(), Box<dyn Error>> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let [problem @ ("sweep" | "flow"), name, aim, vertices, steps, runs, ref file @ ..] = words[..] else {
        return Err(USAGE.into());
    };
    let (Ok(vertices), Ok(steps), Ok(runs @ 1..)) = (vertices.parse(), steps.parse(), runs.parse()) else {
        return Err(USAGE.into());
    };
    let (rule, seen, fresh) = match (name, problem) {
        ("rootmost", _) => (PivotRule::Rootmost, 0..1, 0..1),
        ("arbitrary", _) => (PivotRule::Arbitrary, 0..4, 1000..1200),
        ("fixed", _) => (PivotRule::Arbitrary, 0..1, 0..1),
        ("adversarial", "sweep") => (PivotRule::Adversarial, 0..1, 0..1),
        _ => return Err(USAGE.into()),
    };
    let goal = match aim {
        "entries" => Goal::Entries,
        "loss" => Goal::Loss,
        "gain" => Goal::Gain,
        _ => return Err(USAGE.into()),
    };
    let search = Search { is_flow: problem == "flow", rule, goal, seen };
    let winners = (0..runs).map(|run| search.anneal(vertices, steps, run)).collect::<Result<Vec<_>, _>>()?;
    let score = |candidate: &Candidate| search.score(candidate, &fresh);
    let best = winners.into_iter().max_by(|a, b| score(a).total_cmp(&score(b))).expect("there was a run");

    let [own, leafmost] = search.compare(&best, &fresh);
    println!(
        "{problem} {name} {aim}: {vertices} vertices, {} darts; entries {:.2}, pivots {:.1}; leafmost {} and {}",
        best.surface.dart_count(),
        own.entries,
        own.pivots,
        leafmost.entries,
        leafmost.pivots
    );
    if let Some(file) = file.first() {
        let mut instance = Instance::new(best.surface);
        instance.weights = Some(Scaled::whole(best.weights.into()));
        instance.terminals = Some(best.terminals.into());
        formats::write(&instance, file.as_ref())?;
    }
    Ok(())
}

impl Search {
    /// The best candidate that one run meets.
    fn anneal(&self, vertices: usize, steps: u32, run: u64) -> Result<Candidate, Box<dyn Error>> {
        let (family, mut parameters) = (Family::find("uniform-map")?, Parameters::default());
        parameters.set(family, "vertices", &vertices.to_string())?;
        if !self.is_flow {
            parameters.set(family, "corners", &(vertices / (2 + run as usize % 3)).max(4).to_string())?;
        }
        let (start, mut random) = (generate(family, &parameters, run)?, ChaCha8Rng::seed_from_u64(run));
        let weights = start.surface.darts().map(|_| pick(&WEIGHTS, &mut random)).collect();
        let terminals = start.terminals.expect("every family has terminals").into();
        let start = Candidate { surface: start.surface, weights, terminals };

        let mut current = (self.score(&start, &self.seen), start);
        let mut best = current.clone();
        for step in 0..steps {
            let temperature = 0.15 / vertices as f64 * f64::from(steps - step) / f64::from(steps);
            let mut next = current.1.clone();
            (0..random.random_range(1..=3)).for_each(|_| self.mutate(&mut next, &mut random));
            let score = self.score(&next, &self.seen);
            if score >= current.0 + temperature * libm::log(random.random()) {
                current = (score, next);
            }
            if current.0 > best.0 {
                best = current.clone();
            }
        }
        Ok(best.1)
    }

    fn mutate(&self, candidate: &mut Candidate, random: &mut ChaCha8Rng) {
        let dart = Dart::new(random.random_range(0..candidate.surface.dart_count() as u32) as usize);
        let vertex = candidate.surface.tail(dart);
        match random.random_range(0..20) {
            0 if self.is_flow && !candidate.terminals.contains(&vertex) => {
                candidate.terminals[usize::from(random.random::<bool>())] = vertex;
            }
            0..6 => flip(&mut candidate.surface, dart),
            6..8 => candidate.weights[dart] += 1,
            8..10 => candidate.weights[dart] = (candidate.weights[dart] - 1).max(0),
            _ => candidate.weights[dart] = pick(&WEIGHTS, random),
        }
    }

    /// Pivots beyond the leafmost rule's show the way while the entries stand still.
    fn score(&self, candidate: &Candidate, seeds: &Range<u64>) -> f64 {
        let [own, leafmost] = self.compare(candidate, seeds);
        let loss = libm::log((own.pivots + 1.0) / (leafmost.pivots + 1.0));
        match self.goal {
            Goal::Entries => own.entries + (own.pivots - 0.5 * leafmost.pivots) / candidate.surface.dart_count() as f64,
            Goal::Loss => loss,
            Goal::Gain => -loss,
        }
    }

    fn compare(&self, candidate: &Candidate, seeds: &Range<u64>) -> [Counts; 2] {
        [self.count(candidate, self.rule, seeds.clone()), self.count(candidate, PivotRule::Leafmost, 0..1)]
    }

    fn count(&self, candidate: &Candidate, rule: PivotRule, seeds: Range<u64>) -> Counts {
        let Candidate { surface, terminals: [source, sink], .. } = candidate;
        let weights = Weights::from(candidate.weights.clone());
        let (mut sums, count) = (Counts::default(), (seeds.end - seeds.start) as f64);
        for seed in seeds {
            let (pivots, entries) = if self.is_flow {
                let options = flow::Options::new(flow::Algorithm::PlanarLinear).with_pivot_rule(rule).with_seed(seed);
                let work = flow::max_flow(surface, &weights, *source, *sink, &options).expect("it is planar").work;
                (work.pivots, work.max_dart_entries)
            } else {
                let options = mssp::Options::new(mssp::Engine::Scan).with_pivot_rule(rule).with_seed(seed);
                let (face, mut counter) =
                    (surface.largest_face().expect("there are edges"), PivotCounter::new(surface));
                mssp::sweep(surface, &weights, face, &options, &mut counter).expect("the scan takes any lengths");
                (counter.pivots, counter.max_dart_entries())
            };
            sums = Counts { pivots: sums.pivots + pivots as f64, entries: sums.entries + entries as f64 };
        }
        Counts { pivots: sums.pivots / count, entries: sums.entries / count }
    }
}

fn pick(choices: &[i64], random: &mut ChaCha8Rng) -> i64 {
    choices[random.random_range(0..choices.len() as u32) as usize]
}

/// Turns the edge of `dart` into the other diagonal of its two triangles, unless that is a loop.
fn flip(surface: &mut Surface, dart: Dart) {
    let darts = [dart, dart.rev()];
    let onward = |dart: Dart| surface.prev(dart.rev());
    let apexes = darts.map(|dart| onward(onward(dart)));
    if (0..2).any(|side| onward(apexes[side]) != darts[side]) || surface.tail(apexes[0]) == surface.tail(apexes[1]) {
        return;
    }
    let mut system = surface.rotation_system();
    darts.iter().for_each(|&dart| system.next[surface.prev(dart)] = surface.next(dart));
    for (dart, apex) in darts.into_iter().zip(apexes) {
        (system.tail[dart], system.next[dart]) = (surface.tail(apex), system.next[apex]);
        system.next[apex] = dart;
    }
    *surface = Surface::new(system).expect("a flip keeps a rotation system valid");
}
