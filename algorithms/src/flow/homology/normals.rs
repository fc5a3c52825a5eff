//! Numbers for the few homology classes that walks and their differences fall into, so that adding two costs a look-up.

use std::collections::BTreeMap;

use super::Program;
use crate::DartMap;

/// The binary logarithm of how many sums and differences are remembered.
const MEMO_BITS: u32 = 13;

/// The number of an integer vector.
pub(super) type Class = u32;

/// The class of the zero vector.
pub(super) const ZERO: Class = 0;

/// The vectors that have come up.
pub(super) struct Normals {
    vectors: Vec<Vec<i64>>,
    numbers: BTreeMap<Vec<i64>, Class>,
    /// Operands, with a bit for subtraction, and their result. A later entry displaces an earlier one.
    memo: Vec<(u64, Class)>,
    scratch: Vec<i64>,
}

impl Normals {
    pub fn new(dimension: usize) -> Self {
        let zero = vec![0; dimension];
        let (vectors, numbers) = (vec![zero.clone()], BTreeMap::from([(zero.clone(), ZERO)]));
        Self { vectors, numbers, memo: vec![(0, ZERO); 1 << MEMO_BITS], scratch: zero }
    }

    /// The signatures of the program's darts, and the class of each dart.
    pub fn of_darts(program: &Program) -> (Self, DartMap<Class>) {
        let (mut normals, mut classes) = (Self::new(program.dimension()), program.graph.surface().dart_map(ZERO));
        for dart in program.curve_darts() {
            classes[dart] = normals.class_of(&program.constraint(&[dart]).normal);
        }
        (normals, classes)
    }

    /// The vector of each class.
    pub fn vectors(&self) -> &[Vec<i64>] {
        &self.vectors
    }

    pub fn class_of(&mut self, vector: &[i64]) -> Class {
        if let Some(&class) = self.numbers.get(vector) {
            return class;
        }
        let class = self.vectors.len() as Class;
        self.numbers.insert(vector.to_vec(), class);
        self.vectors.push(vector.to_vec());
        class
    }

    #[inline]
    pub fn sum(&mut self, a: Class, b: Class) -> Class {
        if a == ZERO || b == ZERO { a | b } else { self.combine(a, b, false) }
    }

    #[inline]
    pub fn difference(&mut self, a: Class, b: Class) -> Class {
        self.combine(a, b, true)
    }

    #[inline]
    fn combine(&mut self, a: Class, b: Class, subtract: bool) -> Class {
        let key = u64::from(a) << 33 | u64::from(b) << 1 | u64::from(subtract);
        let slot = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - MEMO_BITS)) as usize;
        if self.memo[slot].0 != key {
            self.memo[slot] = (key, self.compute(a, b, if subtract { -1 } else { 1 }));
        }
        self.memo[slot].1
    }

    #[cold]
    fn compute(&mut self, a: Class, b: Class, sign: i64) -> Class {
        let mut vector = std::mem::take(&mut self.scratch);
        vector.clear();
        vector.extend(self.vectors[a as usize].iter().zip(&self.vectors[b as usize]).map(|(a, b)| a + sign * b));
        let class = self.class_of(&vector);
        self.scratch = vector;
        class
    }
}
