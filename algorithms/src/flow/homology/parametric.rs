//! Multidimensional parametric search (CEN §3.5), in exact arithmetic.
//!
//! To optimise over a flat, the search runs a parallel shortest-path algorithm *at the unknown optimum*:
//! lengths and labels are affine functions of the point. Each comparison asks on which side of a hyperplane
//! the optimum lies, and is answered by optimising over that hyperplane: the same search, in one dimension
//! fewer. In dimension 0 the flat is a point, and the serial oracle decides.
//!
//! A recursive call leaves behind the cycles that prove its result. As in Megiddo's method, the best point
//! that those allow tells the side. They are kept, with the best feasible point so far, so that no call
//! has to find again what another has proved. The points of a flat that meet them and beat that point are
//! its *candidates*; they form a convex set, and a comparison is settled once its hyperplane misses it.
//!
//! The parallel algorithm is synchronous Bellman–Ford, with a tournament at each node: O(n log n) batches
//! of at most m comparisons. A batch is settled by taking medians among parallel hyperplanes, in O(k log m)
//! recursive calls if it has k directions. So there are O(kn log² n)^d oracle calls in d dimensions, and
//! never more than O(nm)^d. The paper simulates Cohen's algorithm, of depth O(log³ n), and prunes
//! hyperplanes of all directions together, for g^O(g) n^(3/2) time.

use std::collections::BTreeMap;

use dashu_int::IBig;

use super::Program;
use super::oracle::Separator;
use super::relaxation::{Apex, Constraint, Point, Pool};
use crate::paths::negative::CycleFinder;
use crate::{Dart, Error};

/// The most darts that are accepted in 1, 2, 3, … dimensions. Each takes a minute or a few.
const MOST_DARTS: [usize; 9] = [400_000, 200_000, 100_000, 50_000, 30_000, 10_000, 4000, 2000, 800];

pub(super) fn solve(program: &Program, separator: &mut Separator) -> Result<Point, Error> {
    let (darts, dimension) = (program.graph.surface().dart_count(), program.dimension());
    if darts > MOST_DARTS.get(dimension - 1).copied().unwrap_or(0) {
        return Err(Error::Unsupported(format!(
            "its time grows exponentially with the genus, and {darts} darts in {dimension} dimensions are out of reach; \
             use cutting-plane"
        )));
    }
    let mut search = Search { program, separator, pool: Pool::new(program), best: Point::origin(dimension) };
    let mut space = Flat { apex: Apex::new(program), walls: Vec::new(), normals: Vec::new(), known: BTreeMap::new() };
    search.optimise(&mut space)?;
    search.separator.work.record_bounds(search.best.value(&program.objective), search.best.value(&program.objective));
    Ok(search.best)
}

/// An intersection of hyperplanes.
struct Flat {
    /// The best candidate, while there is one.
    apex: Apex,
    /// Both sides of each hyperplane.
    walls: Vec<Constraint>,
    /// Their normals, in echelon form.
    normals: Vec<Vec<IBig>>,
    /// For each direction that has come up, the open interval of bounds that are not settled yet.
    known: BTreeMap<Vec<i64>, (i128, i128)>,
}

impl Flat {
    /// What is left of `normal` after eliminating the flat's own; nothing if it is constant on the flat.
    fn reduce(&self, normal: &[i64]) -> Option<Vec<IBig>> {
        let mut rest: Vec<IBig> = normal.iter().map(|&entry| entry.into()).collect();
        for row in &self.normals {
            let lead = row.iter().position(|entry| !entry.is_zero())?;
            let factor = rest[lead].clone();
            rest.iter_mut().zip(row).for_each(|(entry, other)| *entry = &*entry * &row[lead] - &factor * other);
        }
        rest.iter().any(|entry| !entry.is_zero()).then_some(rest)
    }

    fn meet(&self, hyperplane: &Constraint, reduced_normal: &[IBig]) -> Self {
        Self {
            apex: self.apex.clone(),
            walls: self.walls.iter().cloned().chain([hyperplane.clone(), hyperplane.opposite()]).collect(),
            normals: self.normals.iter().cloned().chain([reduced_normal.to_vec()]).collect(),
            known: BTreeMap::new(),
        }
    }
}

/// The length of a walk as a function of the point x, which is `bound` − ⟨`normal`, x⟩, and its last dart.
#[derive(Clone)]
struct Label {
    length: Constraint,
    parent: Dart,
}

struct Search<'a, 'b> {
    program: &'a Program<'a>,
    separator: &'a mut Separator<'b>,
    pool: Pool,
    /// The best feasible point so far.
    best: Point,
}

impl Search<'_, '_> {
    /// Moves the flat's apex to its best candidate, unless there is none.
    fn has_candidate(&self, flat: &mut Flat) -> bool {
        let objective = &self.program.objective;
        flat.apex.settle(objective, self.pool.constraints.iter().chain(&flat.walls))
            && flat.apex.point.compare(&self.best, objective).is_gt()
    }

    /// Leaves `flat` without candidates.
    fn optimise(&mut self, flat: &mut Flat) -> Result<(), Error> {
        if !self.has_candidate(flat) {
            return Ok(());
        }
        let violated = if flat.normals.len() == self.program.dimension() {
            let upper_bound = self.upper_bound();
            self.separator.work.record_bounds(self.best.value(&self.program.objective), upper_bound);
            Some(self.separator.separate(&flat.apex.point)?)
        } else {
            self.separator.work.simulations += 1;
            self.simulate(flat)?
        };
        match violated {
            Some(violated) if violated.is_empty() => self.best = flat.apex.point.clone(),
            Some(violated) => self.separator.work.constraints += self.pool.add(violated),
            None => {}
        }
        Ok(())
    }

    /// What the cycles so far prove. It is only reported.
    fn upper_bound(&self) -> f64 {
        let mut apex = Apex::new(self.program);
        apex.settle(&self.program.objective, self.pool.constraints.iter());
        apex.point.value(&self.program.objective)
    }

    /// Runs Bellman–Ford for all candidates at once. Returns constraints that they all violate, none if they
    /// are all feasible, and `None` if the recursion has used them up.
    fn simulate(&mut self, flat: &mut Flat) -> Result<Option<Vec<Constraint>>, Error> {
        let (program, nodes) = (self.program, self.separator.arcs.node_count());
        let zero = Constraint { normal: vec![0; program.dimension()], bound: 0 };
        let mut labels = vec![Label { length: zero, parent: Dart::NONE }; nodes];
        let mut changed: Vec<usize> = (0..nodes).collect();
        let mut finder = CycleFinder::new(nodes);
        while !changed.is_empty() {
            // A node's own label comes first, and so wins a tie.
            let mut entrants: BTreeMap<usize, Vec<Label>> = BTreeMap::new();
            for &tail in &changed {
                for arc in self.separator.arcs.leaving(tail) {
                    let (head, mut length) = (arc.head as usize, labels[tail].length.clone());
                    length.bound += i128::from(program.capacities.of(arc.dart));
                    program.signature(arc.dart).for_each(|(variable, sign)| length.normal[variable] += sign);
                    let holder = || vec![Label { parent: Dart::NONE, ..labels[head].clone() }];
                    entrants.entry(head).or_insert_with(holder).push(Label { length, parent: arc.dart });
                }
            }
            while entrants.values().any(|field| field.len() > 1) {
                let batch: Vec<_> = entrants.values().flat_map(|field| field.chunks_exact(2)).map(lead).collect();
                if !self.settle(flat, &batch)? {
                    return Ok(None);
                }
                let mut second_wins = batch.iter().map(|lead| flat.apex.point.excess(lead) > IBig::ZERO);
                for field in entrants.values_mut() {
                    let mut rest = std::mem::take(field).into_iter();
                    while let Some(first) = rest.next() {
                        field.push(rest.next().filter(|_| second_wins.next() == Some(true)).unwrap_or(first));
                    }
                }
            }
            changed.clear();
            for (node, winner) in entrants.into_iter().filter_map(|(node, mut field)| Some((node, field.pop()?))) {
                if winner.parent != Dart::NONE {
                    labels[node] = winner;
                    changed.push(node);
                }
            }
            let arcs = &self.separator.arcs;
            let found = finder.find(changed.iter().copied(), |node| labels[node].parent.some().map(|up| arcs.tail(up)));
            if !found.is_empty() {
                let cycles = found.into_iter().map(|node| arcs.parent_cycle(node, |node| labels[node].parent));
                return Ok(Some(cycles.map(|cycle| program.constraint(&cycle)).collect()));
            }
        }
        Ok(Some(Vec::new()))
    }

    /// Recurses until no hyperplane of `batch` separates two candidates. Returns whether any are left.
    fn settle(&mut self, flat: &mut Flat, batch: &[Constraint]) -> Result<bool, Error> {
        self.separator.work.comparisons += batch.len() as u64;
        let mut directions: BTreeMap<Vec<i64>, Vec<i128>> = BTreeMap::new();
        for comparison in batch {
            let Some(&first) = comparison.normal.iter().find(|&&entry| entry != 0) else { continue };
            let Constraint { normal, bound } = if first > 0 { comparison.clone() } else { comparison.opposite() };
            if flat.known.get(&normal).is_none_or(|&(low, high)| low < bound && bound < high) {
                directions.entry(normal).or_default().push(bound);
            }
        }
        for (normal, mut bounds) in directions {
            let Some(reduced) = flat.reduce(&normal) else {
                flat.known.insert(normal, (0, 0));
                continue;
            };
            let (mut low, mut high) = flat.known.get(&normal).copied().unwrap_or((i128::MIN, i128::MAX));
            bounds.sort_unstable();
            while let Some(&bound) = bounds.get(bounds.len() / 2) {
                let median = Constraint { normal: normal.clone(), bound };
                self.separator.work.recursions += 1;
                self.optimise(&mut flat.meet(&median, &reduced))?;
                if !self.has_candidate(flat) {
                    return Ok(false);
                }
                *(if flat.apex.point.excess(&median) > IBig::ZERO { &mut low } else { &mut high }) = bound;
                bounds.retain(|&bound| low < bound && bound < high);
            }
            flat.known.insert(normal, (low, high));
        }
        Ok(true)
    }
}

/// By how much the first of a pair is shorter than the second. The second wins where this is violated.
fn lead(pair: &[Label]) -> Constraint {
    let (first, second) = (&pair[0].length, &pair[1].length);
    let normal = second.normal.iter().zip(&first.normal).map(|(second, first)| second - first).collect();
    Constraint { normal, bound: second.bound - first.bound }
}
