//! Vectors over Z2.

use std::ops::BitXorAssign;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    pub(super) fn zero(dimension: usize) -> Self {
        Self(vec![0; dimension.div_ceil(64)])
    }

    /// The rows of the identity matrix.
    pub(super) fn units(dimension: usize) -> Vec<Self> {
        let mut units = vec![Self::zero(dimension); dimension];
        units.iter_mut().enumerate().for_each(|(i, unit)| unit.flip(i));
        units
    }

    pub(super) fn words(&self) -> u64 {
        self.0.len() as u64
    }

    pub(super) fn get(&self, i: usize) -> bool {
        self.0[i / 64] >> (i % 64) & 1 == 1
    }

    pub(super) fn flip(&mut self, i: usize) {
        self.0[i / 64] ^= 1 << (i % 64);
    }

    /// The coordinates that are 1, in increasing order.
    pub(super) fn ones(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.iter().enumerate().flat_map(|(i, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * i + rest.trailing_zeros() as usize)
        })
    }

    pub(super) fn dot(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(0, |sum, (a, b)| sum ^ (a & b)).count_ones() % 2 == 1
    }
}

impl BitXorAssign<&Self> for Bits {
    fn bitxor_assign(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a ^= b);
    }
}
