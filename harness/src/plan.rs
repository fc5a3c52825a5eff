//! The runs of an experiment, with their ids and seeds.
//!
//! Stored records are found again by id, so the way in which ids and seeds are derived is part of the
//! result folder's format.

use crate::experiment::{Experiment, Point, Variant, digest, pairs};

/// Every run of an experiment, in the order of its tables: by point, sample, variant and repetition.
#[derive(Debug)]
pub struct Plan<'a> {
    pub experiment: &'a Experiment,
    pub runs: Vec<Run>,
}

/// One timing of one variant on one instance.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub id: u64,
    pub point: usize,
    pub sample: u64,
    /// Makes the instance, and is the default seed of every variant on it.
    pub seed: u64,
    pub variant: usize,
    pub repetition: u64,
}

impl Run {
    /// The id as records and tables spell it.
    pub fn name(&self) -> String {
        format!("{:016x}", self.id)
    }

    pub fn shares_instance(&self, other: &Self) -> bool {
        (self.point, self.sample) == (other.point, other.sample)
    }
}

impl<'a> Plan<'a> {
    pub fn new(experiment: &'a Experiment) -> Self {
        let mut runs = Vec::new();
        // A warm timing is another measurement than a cold one.
        let warmup = experiment.warmup.to_string();
        let warmed = (experiment.warmup > 0).then_some(("", warmup.as_str()));
        for (index, point) in experiment.instances.iter().enumerate() {
            for sample in 0..if point.is_random() { experiment.samples } else { 1 } {
                let origin = format!("{} {} {sample}", experiment.seed, point.id);
                // 53 bits, so that a program that reads numbers as floats still has the seed.
                let seed = digest([("seed", origin.as_str())]) >> 11;
                for (variant, Variant { keys, .. }) in experiment.variants.iter().enumerate() {
                    let is_excluded = |repetition: u64| {
                        experiment.exclude.iter().any(|pattern| {
                            pattern.matches_run(&[&point.keys, &point.defaults, keys], [sample, repetition])
                        })
                    };
                    for repetition in (0..experiment.repetitions).filter(|&repetition| !is_excluded(repetition)) {
                        let place = format!("{} {origin} {repetition}", experiment.problem);
                        let id = digest([("run", place.as_str())].into_iter().chain(pairs(keys)).chain(warmed));
                        runs.push(Run { id, point: index, sample, seed, variant, repetition });
                    }
                }
            }
        }
        Self { experiment, runs }
    }

    pub fn point(&self, run: &Run) -> &'a Point {
        &self.experiment.instances[run.point]
    }

    pub fn variant(&self, run: &Run) -> &'a Variant {
        &self.experiment.variants[run.variant]
    }

    /// The run in words.
    pub fn describe(&self, run: &Run) -> String {
        format!("{} on {}, sample {}", self.variant(run).name(), self.point(run).name, run.sample)
    }

    /// Puts runs in the order in which they are carried out.
    ///
    /// Each sample goes through all the sizes, small ones first, before the next begins, so a machine that
    /// drifts does not bend the curves. On an instance every variant runs once, in an order that the ids
    /// shuffle, before any is repeated.
    pub fn schedule(&self, runs: &mut [Run]) {
        runs.sort_by_cached_key(|run| (run.sample, self.point(run).size(), run.point, run.repetition, run.id));
    }
}
