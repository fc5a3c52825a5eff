//! The tables of both dynamic programs, and the budget that keeps them within memory.

use super::Work;
use crate::Error;

const MEMORY: u64 = 4_000_000_000;
const TRIES_PER_CONFIGURATION: u64 = 16;
const EMPTY: u32 = u32::MAX;

/// The cheapest known subsolution for each configuration of one node.
pub(super) struct Table<T> {
    stride: usize,
    keys: Vec<T>,
    pub costs: Vec<i64>,
    /// The rows of the two children's tables that each row was made from.
    pub sources: Vec<[u32; 2]>,
    /// Open addressing, at most half full.
    slots: Vec<u32>,
}

impl<T: Copy + Eq + Into<i64>> Table<T> {
    /// A table for configurations of `stride` entries.
    pub fn new(stride: usize) -> Self {
        Self { stride, keys: Vec::new(), costs: Vec::new(), sources: Vec::new(), slots: vec![EMPTY; 4] }
    }

    pub fn len(&self) -> usize {
        self.costs.len()
    }

    #[inline]
    pub fn key(&self, row: usize) -> &[T] {
        &self.keys[row * self.stride..][..self.stride]
    }

    /// The rows, cheapest first.
    pub fn by_cost(&self) -> Vec<u32> {
        let mut rows: Vec<u32> = (0..self.len() as u32).collect();
        rows.sort_by_key(|&row| self.costs[row as usize]);
        rows
    }

    /// Records a subsolution unless one as cheap is known. Returns whether the configuration is new.
    pub fn offer(&mut self, key: &[T], cost: i64, sources: [u32; 2]) -> bool {
        let slot = self.slot(key);
        if self.slots[slot] != EMPTY {
            let row = self.slots[slot] as usize;
            if cost < self.costs[row] {
                (self.costs[row], self.sources[row]) = (cost, sources);
            }
            return false;
        }
        self.slots[slot] = self.len() as u32;
        self.keys.extend_from_slice(key);
        self.costs.push(cost);
        self.sources.push(sources);
        if 2 * self.len() > self.slots.len() {
            self.slots = vec![EMPTY; 2 * self.slots.len()];
            for row in 0..self.len() {
                let slot = self.slot(self.key(row));
                self.slots[slot] = row as u32;
            }
        }
        true
    }

    #[inline]
    fn slot(&self, key: &[T]) -> usize {
        let mix =
            |hash: u64, &entry: &T| (hash.rotate_left(5) ^ entry.into() as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut slot = (key.iter().fold(1, mix) >> (64 - self.slots.len().trailing_zeros())) as usize;
        while self.slots[slot] != EMPTY && self.key(self.slots[slot] as usize) != key {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }
}

/// Counts a run's work, and stops it at its limit.
pub(super) struct Budget {
    pub work: Work,
    limit: u64,
    /// The combinations, and other work of about their size.
    steps: u64,
    /// Whether `limit` is to follow from the size of a configuration.
    by_memory: bool,
    advice: &'static str,
}

impl Budget {
    pub fn new(limit: Option<u64>, advice: &'static str) -> Self {
        let by_memory = limit.is_none();
        Self {
            work: Work::default(),
            steps: 0,
            limit: limit.unwrap_or(MEMORY / 64).min(EMPTY.into()),
            by_memory,
            advice,
        }
    }

    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// Announces keys of `bytes` bytes. A row also has a cost, sources and slots, and vectors double.
    pub fn expect_keys(&mut self, bytes: usize) {
        if self.by_memory {
            self.limit = self.limit.min(MEMORY / (3 * bytes as u64 + 64));
        }
    }

    /// Counts one more stored configuration.
    #[inline]
    pub fn store(&mut self) -> Result<(), Error> {
        self.work.configurations += 1;
        if self.work.configurations <= self.limit {
            return Ok(());
        }
        Err(self.refusal(&format!("the tables passed the budget of {} configurations", self.limit)))
    }

    /// Counts attempts, before they are made.
    #[inline]
    pub fn attempt(&mut self, count: u64) -> Result<(), Error> {
        self.work.combinations = self.work.combinations.saturating_add(count);
        self.spend(count)
    }

    /// Counts other work, so that it too ends.
    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), Error> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps <= self.limit * TRIES_PER_CONFIGURATION {
            return Ok(());
        }
        let limit = self.limit;
        Err(self.refusal(&format!(
            "the work passed {TRIES_PER_CONFIGURATION} tries for each of the budget of {limit} configurations"
        )))
    }

    pub fn finish_table(&mut self, rows: usize) {
        self.work.largest_table = self.work.largest_table.max(rows as u64);
    }

    pub fn refusal(&self, cause: &str) -> Error {
        Error::Unsupported(format!("at width {}, {cause}; {}", self.work.width, self.advice))
    }
}
