//! Rows that name an edge: by its ends, and perhaps by its number.

use cotree_algorithms::{Dart, Edge, Vertex};

use super::judge::{Judge, Verdict};
use super::rows::{self, Row};

/// A step from `tail` to `head`, which at least one edge joins.
#[derive(Clone, Copy)]
pub struct Link {
    pub line: u64,
    pub tail: Vertex,
    pub head: Vertex,
    /// The dart that the row's number names, if the file numbers edges as we do.
    pub dart: Option<Dart>,
}

/// The link of each row, with what `parse` makes of the rest.
///
/// Other formats number their arcs differently, so the numbers count only if every one fits its ends.
pub fn read<T>(judge: &Judge, required: &[&str], parse: impl Fn(&Row) -> Verdict<T>) -> Verdict<Vec<(Link, T)>> {
    let surface = judge.surface;
    let mut links = rows::read(judge, required, |row| {
        let (tail, head) = (row.vertex("tail")?, row.vertex("head")?);
        let number = |column, count| row.text(column).parse().ok().filter(|&number: &usize| number < count);
        let darts = number("edge", surface.edge_count()).into_iter().flat_map(|edge| Edge::new(edge).darts());
        let mut darts = number("dart", surface.dart_count()).map(Dart::new).into_iter().chain(darts);
        let dart = darts.find(|&dart| (surface.tail(dart), surface.head(dart)) == (tail, head));
        if dart.is_none() && surface.darts_between(tail, head).next().is_none() {
            return Err(row.fault(format!("no edge joins {} and {}", judge.name(tail), judge.name(head))));
        }
        Ok((Link { line: row.line, tail, head, dart }, parse(row)?))
    })?;
    if links.iter().any(|(link, _)| link.dart.is_none()) {
        links.iter_mut().for_each(|(link, _)| link.dart = None);
    }
    Ok(links)
}

impl Link {
    pub fn rev(self) -> Self {
        Self { tail: self.head, head: self.tail, dart: self.dart.map(Dart::rev), ..self }
    }

    /// The darts that it may stand for, with their weights, lightest first. Missing directions are left out.
    pub fn darts(&self, judge: &Judge) -> Vec<(i64, Dart)> {
        let weighed = |dart| Some((judge.task.weights.values.get(dart)?, dart));
        let mut darts = match self.dart {
            Some(dart) => Vec::from_iter(weighed(dart)),
            None => judge.surface.darts_between(self.tail, self.head).filter_map(weighed).collect(),
        };
        darts.sort_unstable();
        darts
    }

    /// As [`Link::darts`], of which there must be one.
    pub fn open_darts(&self, judge: &Judge) -> Verdict<Vec<(i64, Dart)>> {
        let closed = || rows::at(self.line, format!("there is no arc {}", self.describe(judge)));
        Some(self.darts(judge)).filter(|darts| !darts.is_empty()).ok_or_else(closed)
    }

    pub fn describe(&self, judge: &Judge) -> String {
        format!("from {} to {}", judge.name(self.tail), judge.name(self.head))
    }
}
