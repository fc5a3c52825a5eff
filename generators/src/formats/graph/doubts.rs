//! Signs that the ends in a table's rows are not all vertices.

use super::Graph;
use crate::Repair;
use crate::formats::error::{counted, quoted};
use crate::formats::input::is_missing;
use crate::formats::repairs::DOUBTFUL_ENDS;
use crate::formats::table::Row;

#[derive(Default)]
pub(super) struct Doubts {
    rows: usize,
    /// The rows that start with their own number, from 0, and those that go on with the next number.
    numbered: [usize; 2],
    /// The ends that read as a missing value, and the first of them with its line.
    missing: (usize, Option<(String, usize)>),
}

impl Doubts {
    pub fn see(&mut self, row: &Row<'_>, ends: [usize; 2]) {
        for (step, end) in ends.into_iter().enumerate() {
            let name = row.get(end).unwrap_or_default();
            self.numbered[step] += usize::from(name.parse() == Ok(self.rows + step));
            if is_missing(name) {
                self.missing.0 += 1;
                self.missing.1.get_or_insert_with(|| (name.to_owned(), row.place.line));
            }
        }
        self.rows += 1;
    }

    /// `may_have_index` if the table is as pandas writes two columns after its index, without a header.
    pub fn finish(self, graph: &mut Graph, may_have_index: bool) {
        let mut warn = |count, message| graph.repairs.push(Repair { kind: DOUBTFUL_ENDS, count, message });
        if let (count, Some((name, line))) = self.missing {
            let (name, ends) = (quoted(&name), counted(count, "end", "ends"));
            warn(
                count,
                format!(
                    "took {name} as the name of a vertex (line {line}, and {ends} in all), though it may mark a missing value"
                ),
            );
        }
        // A path has such a first column too, but then its second follows it.
        if may_have_index && self.rows >= 3 && self.numbered[0] == self.rows && self.numbered[1] + 1 < self.rows {
            warn(
                1,
                "took the first column as an end, though it numbers the rows; --ends 2,3 takes the others".to_owned(),
            );
        }
    }
}
