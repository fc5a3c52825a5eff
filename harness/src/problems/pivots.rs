//! A sweep written out: its first tree, and its pivots in order.

use cotree_algorithms::{Dart, PivotObserver, Vertex};

use crate::registry::{Sequence, Task};

/// Fills the tables of a [`Sequence`], in the file's names.
pub struct Writer<'a> {
    task: &'a Task<'a>,
    pub sequence: Sequence,
    /// The corner that the root is moving to.
    corner: usize,
}

impl<'a> Writer<'a> {
    pub fn new(task: &'a Task<'a>) -> Self {
        let mut sequence = Sequence::default();
        sequence.first_tree.push(&[&"edge", &"tail", &"head"]);
        sequence.pivots.push(&[
            &"corner",
            &"kind",
            &"edge",
            &"tail",
            &"head",
            &"leaving_edge",
            &"leaving_tail",
            &"leaving_head",
        ]);
        Self { task, sequence, corner: 0 }
    }

    fn ends(&self, dart: Dart) -> [String; 2] {
        [dart, dart.rev()].map(|dart| self.task.instance.name(self.task.surface.tail(dart)))
    }

    fn write(&mut self, kind: &str, entering: Dart, leaving: Dart) {
        let ([tail, head], [from, to]) = (self.ends(entering), self.ends(leaving));
        self.sequence.pivots.push(&[&self.corner, &kind, &entering.edge(), &tail, &head, &leaving.edge(), &from, &to]);
    }
}

impl PivotObserver for Writer<'_> {
    fn start(&mut self, _: Vertex, parent: &dyn Fn(Vertex) -> Option<Dart>) {
        for dart in self.task.surface.vertices().filter_map(parent) {
            let [tail, head] = self.ends(dart);
            self.sequence.first_tree.push(&[&dart.edge(), &tail, &head]);
        }
    }

    fn special_pivot(&mut self, dart: Dart, leaving: Dart) {
        self.write("special", dart.rev(), leaving);
    }

    fn pivot(&mut self, entering: Dart, leaving: Dart) {
        self.write("ordinary", entering, leaving);
    }

    fn arrive(&mut self, corner: usize) {
        self.corner = corner + 1;
    }
}
