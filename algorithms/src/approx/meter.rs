//! The count of a run's steps.

use std::cell::Cell;
use std::rc::Rc;

/// Its clones share one count, so that of an attempt survives when the attempt is given up.
#[derive(Clone, Debug, Default)]
pub(super) struct Meter(Rc<Cell<u64>>);

impl Meter {
    #[inline]
    pub fn add(&self, steps: u64) {
        self.0.set(self.0.get().saturating_add(steps));
    }

    pub fn steps(&self) -> u64 {
        self.0.get()
    }
}
