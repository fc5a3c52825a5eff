//! Picks the algorithm, cuts each component's tour into stretches, and adds up what the threads find.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use super::kernel::{Copies, HEADROOM, Kernel, Length};
use super::ledger::{search_each_move, travel};
use super::matrices::{Farness, Matrices, Traffic};
use super::network::Network;
use super::phast::Phast;
use super::pointers::Pointers;
use super::search::{Arcs, Tree};
use super::sums::Sums;
use super::tour::{Step, tour};
use super::{Algorithm, Options, Order, Progress, Sample, TieBreaker, Work};
use crate::forest::{LinkCutForest, WalkingForest};
use crate::paths::bits;
use crate::{Error, Vertex, VertexMap};

/// Sums of paths are added in fixed point, in which their order does not matter. This stands for 1.
const UNIT: f64 = (1u64 << 60) as f64;
/// The sample has at least this many roots, if the component does.
const SAMPLED_ROOTS: usize = 16;
const MAX_THREADS: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Farness,
    Split,
    Break(TieBreaker),
}

pub(super) struct Totals {
    /// For the vertices that are not peeled off, what the [`Sums`] add up to.
    pub(super) sums: VertexMap<i128>,
    pub(super) sample: Sample,
    pub(super) algorithm: Algorithm,
    pub(super) work: Work,
}

impl Totals {
    pub(super) fn through(&self, vertex: Vertex) -> f64 {
        self.sums[vertex].max(0) as f64 / UNIT
    }

    fn add(&mut self, origin: &[Vertex], sums: &Sums) {
        sums.farness.iter().for_each(|&(site, farness)| self.sums[origin[site]] = farness);
        origin.iter().zip(&sums.through).for_each(|(&vertex, through)| self.sums[vertex] += (through * UNIT) as i128);
        self.work.add(sums.work);
    }
}

struct Job<'a> {
    network: &'a Network<'a>,
    goal: Goal,
    options: Options,
    advance: &'a (dyn Fn(usize) + Sync),
    totals: Mutex<Totals>,
}

pub(super) fn run(
    network: &Network,
    goal: Goal,
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Totals, Error> {
    if goal == Goal::Split && matches!(options.algorithm, Algorithm::Phast | Algorithm::ContractedSearch) {
        let cause = "it keeps one shortest path for each pair, and so cannot split ties";
        return Err(Error::Unsupported(format!(
            "{cause}; break the ties, or use Brandes's algorithm or the moving root"
        )));
    }
    let pool = pool(options)?;
    let (surface, done) = (network.surface, AtomicU64::new(0));
    let roots = network.degree.values().filter(|&&degree| degree > 0).count() as u64;
    let advance = |count: usize| {
        if count > 0 {
            progress(Progress { done: done.fetch_add(count as u64, Relaxed) + count as u64, roots });
        }
    };
    let algorithm = if options.algorithm == Algorithm::Auto { choose(network, goal) } else { options.algorithm };
    let sample = Sample { roots: Vec::new(), pairs: surface.vertex_map(0.0) };
    let totals = Mutex::new(Totals { sums: surface.vertex_map(0), sample, algorithm, work: Work::default() });
    let job = Job { network, goal, options: Options { algorithm, ..*options }, advance: &advance, totals };
    let is_narrow = !matches!(goal, Goal::Break(_)) && bits(network.total as u64 + 1) + HEADROOM <= i64::BITS;
    pool.install(|| if is_narrow { job.components::<i64>() } else { job.components::<i128>() });
    Ok(job.totals.into_inner().expect("no thread has panicked"))
}

/// Judges by the largest component that is no tree.
fn choose(network: &Network, goal: Goal) -> Algorithm {
    /// Up to this size a search takes no longer than a move.
    const FEW_VERTICES: usize = 200;
    /// A move costs O(g) and the ties O(n) at worst, each several times what a search pays for a vertex.
    const VERTICES_PER_HANDLE: usize = 16;
    const VERTICES_PER_TIE: usize = 32;
    /// Handles cut the dual paths short, so they put off the size at which walking them loses.
    const WALKED_FACES_PER_HANDLE: usize = 100_000;

    let Some(&anchor) = network.anchors.iter().find(|&&anchor| network.degree[anchor] > 0) else {
        return Algorithm::Search;
    };
    let kernel = Kernel::<i128>::new(network, anchor, false, None, &mut Copies::new(network.surface));
    let (vertices, genus) = (kernel.surface.vertex_count(), kernel.surface.genus());
    let many_ties = || {
        let arcs = Arcs::new(&kernel);
        let ties = (0..4).map(|quarter| Tree::new(&arcs, Vertex::new(vertices * quarter / 4)).ties().count());
        ties.sum::<usize>() * VERTICES_PER_TIE > 4 * vertices
    };
    if vertices <= FEW_VERTICES || genus * VERTICES_PER_HANDLE > vertices || (goal == Goal::Split && many_ties()) {
        Algorithm::Search
    } else if kernel.surface.face_count() <= WALKED_FACES_PER_HANDLE * (genus + 1) {
        Algorithm::Walk
    } else {
        Algorithm::LinkCut
    }
}

impl Job<'_> {
    fn components<S: Length>(&self) {
        let Self { network, goal, options, .. } = *self;
        let contract = match options.algorithm {
            Algorithm::Walk => options.order == Order::Postman && goal != Goal::Split,
            algorithm => algorithm == Algorithm::ContractedSearch,
        };
        let breaker = if let Goal::Break(breaker) = goal { Some(breaker) } else { None };
        let mut copies = Copies::new(network.surface);
        for (rank, &anchor) in network.anchors.iter().enumerate().filter(|&(_, &anchor)| network.degree[anchor] > 0) {
            self.component(&Kernel::<S>::new(network, anchor, contract, breaker, &mut copies), rank == 0);
        }
    }

    fn component<S: Length>(&self, kernel: &Kernel<S>, is_largest: bool) {
        if self.options.algorithm == Algorithm::Phast {
            let mut work = Work::default();
            let phast = Phast::new(kernel, &mut work);
            self.totals.lock().expect("no thread has panicked").work.add(work);
            let (steps, length) = phast.tour();
            return self.deal(kernel, is_largest, &steps, length, &|steps| phast.stretch(steps, self.advance));
        }
        let (arcs, junctions) = (Arcs::new(kernel), kernel.surface.vertex_count());
        // A stretch starts with O(n) work, and a move takes about √n.
        let (steps, length) = match self.options.algorithm {
            Algorithm::Search => (kernel.surface.vertices().map(Step::Visit).collect(), 32),
            Algorithm::ContractedSearch => (tour(kernel, &arcs, Order::Postman, 0), 128),
            _ => (tour(kernel, &arcs, self.options.order, self.options.seed), 16 * junctions.isqrt()),
        };
        self.deal(kernel, is_largest, &steps, length, &|steps| self.stretch(kernel, &arcs, steps));
    }

    /// Cuts `steps` into stretches of this `length`, after those of the sample, and has the threads `take` them.
    fn deal<S: Length>(
        &self,
        kernel: &Kernel<S>,
        is_largest: bool,
        steps: &[Step],
        length: usize,
        take: &(dyn Fn(&[Step]) -> Sums + Sync),
    ) {
        let mut roots = Vec::new();
        let sampled = steps.iter().take_while(|step| {
            let wanted = is_largest && self.goal != Goal::Farness && roots.len() < SAMPLED_ROOTS;
            roots.extend(step.sites(kernel).filter(|_| wanted).map(|site| (kernel.origin[site], kernel.mass[site])));
            wanted
        });
        let (sampled, rest) = steps.split_at(sampled.count());
        let stretches =
            Vec::from_iter([sampled].into_iter().filter(|steps| !steps.is_empty()).chain(rest.chunks(length)));

        let next = AtomicUsize::new(0);
        let work = || loop {
            let number = next.fetch_add(1, Relaxed);
            let Some(steps) = stretches.get(number) else { break };
            let sums = take(steps);
            let mut totals = self.totals.lock().expect("no thread has panicked");
            totals.add(&kernel.origin, &sums);
            if number == 0 && !roots.is_empty() {
                totals.sample.roots.clone_from(&roots);
                kernel.origin.iter().zip(sums.through).for_each(|(&vertex, pairs)| totals.sample.pairs[vertex] = pairs);
            }
        };
        rayon::scope(|scope| {
            (1..rayon::current_num_threads().min(stretches.len())).for_each(|_| scope.spawn(|_| work()));
            work();
        });
    }

    fn stretch<'a, S: Length>(&self, kernel: &'a Kernel<S>, arcs: &Arcs<S>, steps: &[Step]) -> Sums {
        let travel = match (self.options.algorithm, self.goal == Goal::Farness) {
            (Algorithm::Walk, true) => travel::<S, WalkingForest<'a, S>, Pointers<'a, S, true>>,
            (Algorithm::Walk, false) => travel::<S, WalkingForest<'a, S>, Pointers<'a, S, false>>,
            (Algorithm::LinkCut, true) => travel::<S, LinkCutForest<'a, S>, Matrices<'a, S, Farness>>,
            (Algorithm::LinkCut, false) => travel::<S, LinkCutForest<'a, S>, Matrices<'a, S, Traffic>>,
            (Algorithm::ContractedSearch, true) => {
                return search_each_move::<S, Pointers<'a, S, true>>(kernel, arcs, steps, self.advance);
            }
            (Algorithm::ContractedSearch, false) => {
                return search_each_move::<S, Pointers<'a, S, false>>(kernel, arcs, steps, self.advance);
            }
            _ => return self.search(kernel, arcs, steps),
        };
        travel(kernel, arcs, steps, self.goal == Goal::Split, self.advance)
    }

    fn search<S: Length>(&self, kernel: &Kernel<S>, arcs: &Arcs<S>, steps: &[Step]) -> Sums {
        let (searches, passes) = (steps.len() as u64, if self.goal == Goal::Farness { 1 } else { 3 });
        let mut sums = Sums {
            work: Work { searches, arc_scans: searches * passes * arcs.count(), ..Work::default() },
            ..Sums::default()
        };
        let (mut tree, mut flows) = (Tree::new(arcs, steps[0].start(&kernel.surface)), Vec::new());
        for root in steps.iter().map(|step| step.start(&kernel.surface)) {
            if tree.order[0] != root {
                tree.grow(root);
            }
            if self.goal == Goal::Farness {
                sums.farness.push((root.index(), tree.farness()));
            } else {
                sums.through.resize(kernel.mass.len(), 0.0);
                tree.accumulate(&mut flows, &mut sums.through);
            }
            (self.advance)(1);
        }
        sums
    }
}

/// The threads that the options ask for.
pub(super) fn pool(options: &Options) -> Result<rayon::ThreadPool, Error> {
    if options.threads > MAX_THREADS {
        return Err(Error::InvalidInput(format!("at most {MAX_THREADS} threads can run, not {}", options.threads)));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads).build();
    pool.map_err(|error| Error::InvalidInput(format!("cannot start the threads: {error}")))
}
