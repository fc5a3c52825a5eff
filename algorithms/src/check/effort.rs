//! How much of a costly check is made, and how much it came to cover.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// What a check may spend where checking everything would take longer than solving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    seed: u64,
    darts: usize,
}

/// How many of the cases that make up a proof were checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// The cases checked.
    pub checked: usize,
    /// The cases in all.
    pub cases: usize,
}

impl Coverage {
    /// Whether the proof is complete.
    pub fn is_whole(self) -> bool {
        self.checked == self.cases
    }
}

impl Effort {
    /// Every case, however long that takes.
    pub const FULL: Self = Self { seed: 0, darts: usize::MAX };

    /// Cases drawn from `seed`: a few, and further ones until about `darts` darts have been scanned.
    pub fn sampled(seed: u64, darts: usize) -> Self {
        Self { seed, darts }
    }

    /// Draws as many of `cases` as it can afford if each scans `cost` darts, and no fewer than `least`.
    pub fn pick<T>(self, cases: impl IntoIterator<Item = T>, cost: usize, least: usize) -> (Vec<T>, Coverage) {
        let mut cases = self.shuffled(cases);
        let count = cases.len();
        cases.truncate((self.darts / cost.max(1)).max(least));
        let coverage = Coverage { checked: cases.len(), cases: count };
        (cases, coverage)
    }

    pub(super) fn shuffled<T>(self, cases: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut cases = Vec::from_iter(cases);
        cases.shuffle(&mut self.rng());
        cases
    }

    /// A stream apart from that which an algorithm draws from the same seed.
    pub(super) fn rng(self) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(u64::from_le_bytes(*b"checkers"));
        rng
    }

    /// The darts that may be scanned, if the few cases that are always checked scan `least`.
    pub(super) fn darts(self, least: usize) -> usize {
        self.darts.max(least)
    }
}
