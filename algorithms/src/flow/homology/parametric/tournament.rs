//! Minima of lengths that depend on the unknown point. Every parallel algorithm here is a series of rounds, and a
//! round is a set of independent minima.
//!
//! Each minimum is a tournament, and one stage of all tournaments is one batch. A match whose outcome the cell already
//! decides is played at once, so only the entrants that are in doubt are stored.

use std::ops::Range;

use super::cell::{Cell, Comparison};
use crate::Error;
use crate::flow::Work;
use crate::flow::homology::normals::{Class, Normals, ZERO};
use crate::flow::homology::relaxation::Constraint;
use crate::flow::network::too_large;

pub(super) const NO_ARC: u32 = u32::MAX;

/// The length of a walk as a function of the point x: its `capacity`, less ⟨normal, x⟩ for the normal of `class`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Length {
    pub capacity: i64,
    pub class: Class,
    /// The number of its last arc, for an algorithm that follows parents.
    pub last: u32,
}

impl Length {
    pub const EMPTY: Self = Self { capacity: 0, class: ZERO, last: NO_ARC };
    /// There is no walk.
    pub const INFINITE: Self = Self { capacity: i64::MAX, ..Self::EMPTY };

    #[inline]
    fn is_finite(self) -> bool {
        self.capacity != i64::MAX
    }

    #[inline]
    pub fn then(self, next: Self, normals: &mut Normals) -> Self {
        Self { capacity: self.capacity + next.capacity, class: normals.sum(self.class, next.class), last: next.last }
    }

    /// Holds where this is shorter than `other`.
    #[inline]
    fn beats(self, other: Self, normals: &mut Normals) -> Comparison {
        Comparison { class: normals.difference(self.class, other.class), bound: self.capacity - other.capacity }
    }

    /// That this closed walk is not negative.
    pub fn constraint(self, normals: &Normals) -> Constraint {
        Comparison { class: self.class, bound: self.capacity }.hyperplane(normals)
    }
}

/// A parallel algorithm that looks for a negative cycle, between two of its rounds.
pub(super) trait Run: Clone {
    /// Enters the minima of the next round.
    fn enter(&self, round: &mut Entries);

    /// Takes the targets whose holders were beaten, with their new lengths.
    fn advance(&mut self, winners: &[(usize, Length)], normals: &mut Normals) -> Outcome;
}

pub(super) enum Outcome {
    Running,
    /// With the constraints of negative closed walks, if there are any.
    Ended(Vec<Constraint>),
}

/// A tournament that is not over.
struct Field {
    target: usize,
    holder: Length,
    /// The first is the holder, or beats it. It wins ties.
    entrants: Range<usize>,
}

#[derive(Default)]
pub(super) struct Round {
    winners: Vec<(usize, Length)>,
    fields: Vec<Field>,
    entrants: Vec<Length>,
    /// The most entrants that one tournament had at the start.
    largest: u64,
}

/// A round while its tournaments are being entered.
pub(super) struct Entries<'a> {
    round: &'a mut Round,
    normals: &'a mut Normals,
    cell: &'a mut Cell,
    work: &'a mut Work,
}

impl Entries<'_> {
    /// Enters the minimum of `holder` and of the `walks`, each given in two parts.
    #[inline(always)]
    pub fn minimum(&mut self, target: usize, holder: Length, walks: impl Iterator<Item = (Length, Length)>) {
        let Self { round, normals, cell, work } = self;
        let (start, mut leader, mut count) = (round.entrants.len(), holder, 0);
        for (first, second) in walks.filter(|(first, second)| first.is_finite() && second.is_finite()) {
            let walk @ Length { class, .. } = first.then(second, normals);
            count += 1;
            let wins = if class == leader.class || !leader.is_finite() {
                Some(walk.capacity < leader.capacity)
            } else {
                cell.side(walk.beats(leader, normals), normals, &mut work.lp_pivots)
            };
            match wins {
                Some(true) => leader = walk,
                Some(false) => {}
                None => match round.entrants[start..].iter_mut().find(|rival| rival.class == class) {
                    Some(rival) if walk.capacity < rival.capacity => *rival = walk,
                    Some(_) => {}
                    None => round.entrants.push(walk),
                },
            }
        }
        let entrants = count + u64::from(holder.is_finite());
        work.symbolic_steps += count;
        work.comparisons += entrants.saturating_sub(1);
        round.largest = round.largest.max(entrants);
        if round.entrants.len() == start {
            crown(&mut round.winners, target, holder, leader);
        } else {
            round.entrants.insert(start, leader);
            round.fields.push(Field { target, holder, entrants: start..round.entrants.len() });
        }
    }
}

#[inline]
fn crown(winners: &mut Vec<(usize, Length)>, target: usize, holder: Length, winner: Length) {
    if (winner.capacity, winner.class) != (holder.capacity, holder.class) {
        winners.push((target, winner));
    }
}

impl Round {
    pub fn begin<'a>(&'a mut self, normals: &'a mut Normals, cell: &'a mut Cell, work: &'a mut Work) -> Entries<'a> {
        self.winners.clear();
        self.entrants.clear();
        self.largest = 0;
        Entries { round: self, normals, cell, work }
    }

    /// The matches of the next stage, unless all tournaments are over.
    pub fn next_batch(&self, normals: &mut Normals) -> Option<Vec<Comparison>> {
        let pairs = self.fields.iter().flat_map(|field| self.entrants[field.entrants.clone()].chunks_exact(2));
        Some(pairs.map(|pair| pair[1].beats(pair[0], normals)).collect()).filter(|_| !self.fields.is_empty())
    }

    /// Plays those matches, which `cell` must decide.
    pub fn play_batch(&mut self, normals: &mut Normals, cell: &mut Cell, work: &mut Work) {
        self.fields.retain_mut(|field| {
            let entrants = &mut self.entrants[field.entrants.clone()];
            let remaining = entrants.len().div_ceil(2);
            for pair in 0..remaining {
                let first = entrants[2 * pair];
                let wins = |second: &Length| {
                    cell.side(second.beats(first, normals), normals, &mut work.lp_pivots).expect("the batch is settled")
                };
                entrants[pair] = entrants.get(2 * pair + 1).copied().filter(wins).unwrap_or(first);
            }
            field.entrants.end = field.entrants.start + remaining;
            if remaining == 1 {
                crown(&mut self.winners, field.target, field.holder, entrants[0]);
            }
            remaining > 1
        });
    }

    /// The targets whose holders were beaten, with their new lengths. Any two of those can be added.
    pub fn finish(&self, work: &mut Work) -> Result<&[(usize, Length)], Error> {
        work.symbolic_rounds += 1;
        work.batches += u64::from(self.largest.next_power_of_two().ilog2());
        let is_summable = self.winners.iter().all(|(_, winner)| winner.capacity < 1 << 62);
        if is_summable { Ok(&self.winners) } else { Err(too_large()) }
    }
}
