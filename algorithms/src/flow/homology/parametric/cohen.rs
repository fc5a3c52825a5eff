//! Cohen's parallel shortest paths (CEN Theorem 3.2), as far as the test for a negative cycle needs them.
//!
//! The edges are halved recursively by separators. A region's *boundary* is the nodes with edges both inside and
//! outside it, and its *separator* the nodes that its halves share. From the leaves up, all regions of one layer find
//! the distances among their boundaries together:
//!
//! 1. A matrix on the separator takes the lesser of the halves' distances.
//! 2. It is squared in (min, +) until it is closed. A negative cycle shows on its diagonal.
//! 3. Two more products extend it from the separator to the boundary.
//!
//! There are O(log n) layers, O(log n) products in each, and O(log n) batches in a product. A region with k edges has
//! a separator of O(√(gk)) nodes, which gives O((gn)^(3/2) log n) comparisons at most.

use std::rc::Rc;

use super::tournament::{Entries, Length, Outcome, Run};
use crate::flow::homology::Program;
use crate::flow::homology::normals::{Class, Normals};
use crate::paths::negative::{Part, separator_tree};
use crate::{DartMap, Edge, Error};

/// Where a square matrix lies, by rows, among those of its layer.
#[derive(Clone, Copy)]
struct Matrix {
    start: usize,
    side: usize,
}

impl Matrix {
    #[inline]
    fn at(self, row: usize, column: usize) -> usize {
        self.start + row * self.side + column
    }
}

/// Where a node of a region's boundary comes from.
#[derive(Clone, Copy)]
enum Place {
    /// This position in the separator.
    Shared(usize),
    /// This half alone, and this position on its boundary.
    Within(usize, usize),
}

struct Region {
    /// The distances among the boundary of each half, in the layer below.
    halves: [Matrix; 2],
    /// Each node's position on the boundaries of both halves.
    separator: Vec<[usize; 2]>,
    boundary: Vec<Place>,
    /// Among the separator. One more row follows it for each node of the boundary, with its distances to the separator.
    closure: Matrix,
    /// Among the boundary.
    distances: Matrix,
}

impl Region {
    /// The row of `closure` with the distances from this position on the boundary.
    fn row(&self, position: usize) -> usize {
        if let Place::Shared(row) = self.boundary[position] { row } else { self.separator.len() + position }
    }
}

#[derive(Default)]
struct Layer {
    regions: Vec<Region>,
    /// Single edges: the distances between their ends, and the lengths of their darts.
    leaves: Vec<(Matrix, [Length; 2])>,
    /// The entries of all its matrices.
    size: usize,
}

impl Layer {
    fn allot(&mut self, rows: usize, side: usize) -> Matrix {
        self.size += rows * side;
        Matrix { start: self.size - rows * side, side }
    }

    /// Adds the union of two `halves`. `degrees` counts the edges at each node.
    fn join(&mut self, halves: &[Outline], degrees: &[usize]) -> Outline {
        let mut sorted: Vec<_> = (0..2)
            .flat_map(|half| {
                halves[half].nodes.iter().zip(0..).map(move |(&(node, edges), at)| (node, half, at, edges))
            })
            .collect();
        sorted.sort_unstable();
        let (mut separator, mut boundary, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for copies in sorted.chunk_by(|a, b| a.0 == b.0) {
            let (node, half, at, _) = copies[0];
            let place = copies.get(1).map_or(Place::Within(half, at), |other| {
                separator.push([at, other.2]);
                Place::Shared(separator.len() - 1)
            });
            let edges = copies.iter().map(|copy| copy.3).sum();
            if edges < degrees[node] {
                boundary.push(place);
                nodes.push((node, edges));
            }
        }
        let closure = self.allot(separator.len() + boundary.len(), separator.len());
        let distances = self.allot(boundary.len(), boundary.len());
        let halves = [halves[0].distances, halves[1].distances];
        self.regions.push(Region { halves, separator, boundary, closure, distances });
        Outline { nodes, distances }
    }
}

/// A region as its parent sees it.
struct Outline {
    /// The boundary, with the number of each node's edges inside.
    nodes: Vec<(usize, usize)>,
    distances: Matrix,
}

/// What does not depend on the point.
pub(super) struct Regions {
    /// From the leaves up.
    layers: Vec<Layer>,
    /// These belong to no region.
    loops: Vec<Length>,
}

impl Regions {
    pub fn new(program: &Program, classes: &DartMap<Class>) -> Result<Self, Error> {
        let graph = program.graph;
        let length = |dart| Length { capacity: program.capacities.of(dart), class: classes[dart], ..Length::EMPTY };
        let is_loop = |edge: Edge| graph.tail(edge.forward()) == graph.tail(edge.forward().rev());
        let (mut degrees, mut loops) = (vec![0; graph.node_count()], Vec::new());
        for dart in graph.surface().darts() {
            if is_loop(dart.edge()) { loops.push(length(dart)) } else { degrees[graph.tail(dart)] += 1 }
        }
        let (mut layers, mut below) = (Vec::new(), Vec::new());
        for parts in separator_tree(&*graph.embedding()?, |edge| !is_loop(edge)).into_iter().rev() {
            let mut layer = Layer::default();
            let outline = |part| match part {
                Part::Halves(first) => layer.join(&below[first..first + 2], &degrees),
                Part::Edge(edge) => {
                    let distances = layer.allot(2, 2);
                    layer.leaves.push((distances, edge.darts().map(length)));
                    Outline { nodes: edge.darts().map(|dart| (graph.tail(dart), 1)).into(), distances }
                }
            };
            below = parts.into_iter().map(outline).collect();
            layers.push(layer);
        }
        Ok(Self { layers, loops })
    }

    /// The most that one run makes.
    pub fn comparisons(&self) -> f64 {
        let most = |region: &Region| {
            let squarings = f64::from(region.separator.len().next_power_of_two().ilog2());
            let (separator, boundary) = (region.separator.len() as f64, region.boundary.len() as f64);
            separator * (separator * (separator * squarings + boundary) + boundary * boundary)
        };
        self.layers.iter().flat_map(|layer| &layer.regions).map(most).sum()
    }

    pub fn start(&self) -> impl Run {
        let entries = vec![Length::EMPTY; self.loops.len()];
        Products { regions: self, begun: 0, stage: Stage::Loops, entries, below: Rc::default(), unclosed: Vec::new() }
    }
}

#[derive(Clone, Copy)]
enum Stage {
    Loops,
    Fill,
    /// The matrices cover walks of this many hops.
    Square(usize),
    ToSeparator,
    ToBoundary,
}

#[derive(Clone)]
struct Products<'a> {
    regions: &'a Regions,
    /// The layers that have been started.
    begun: usize,
    stage: Stage,
    /// The matrices of the current layer, and of the one before.
    entries: Vec<Length>,
    below: Rc<Vec<Length>>,
    /// The regions that need another squaring.
    unclosed: Vec<&'a Region>,
}

impl<'a> Products<'a> {
    fn layer(&self) -> &'a Layer {
        &self.regions.layers[self.begun - 1]
    }

    fn fill(&self, region: &Region, round: &mut Entries) {
        for (row, from) in region.separator.iter().enumerate() {
            for (column, to) in region.separator.iter().enumerate() {
                let within = |half: usize| (Length::EMPTY, self.below[region.halves[half].at(from[half], to[half])]);
                round.minimum(region.closure.at(row, column), Length::INFINITE, (0..2).map(within));
            }
        }
    }

    fn square(&self, &Region { closure, .. }: &Region, round: &mut Entries, column: &mut Vec<Length>) {
        for to in 0..closure.side {
            refill(column, (0..closure.side).map(|via| self.entries[closure.at(via, to)]));
            for from in 0..closure.side {
                round.minimum(closure.at(from, to), column[from], product(self.row(closure, from), column));
            }
        }
    }

    /// A walk from the boundary stays in its half until it first meets the separator.
    fn extend_to_separator(&self, region: &Region, round: &mut Entries, row: &mut Vec<Length>) {
        let closure = region.closure;
        for (position, &place) in region.boundary.iter().enumerate() {
            let Place::Within(half, from) = place else { continue };
            refill(row, region.separator.iter().map(|via| self.below[region.halves[half].at(from, via[half])]));
            for to in 0..closure.side {
                let walks = row.iter().enumerate().map(|(via, &first)| (first, self.entries[closure.at(via, to)]));
                round.minimum(closure.at(region.row(position), to), Length::INFINITE, walks);
            }
        }
    }

    /// A walk to the boundary stays in one half after it last meets the separator, if it ever does.
    fn extend_to_boundary(&self, region: &Region, round: &mut Entries, column: &mut Vec<Length>) {
        for (end, &place) in region.boundary.iter().enumerate() {
            if let Place::Within(half, to) = place {
                refill(column, region.separator.iter().map(|via| self.below[region.halves[half].at(via[half], to)]));
            }
            for start in (0..region.boundary.len()).filter(|&start| start != end) {
                let row = self.row(region.closure, region.row(start));
                let (direct, column) = match (region.boundary[start], place) {
                    (_, Place::Shared(to)) => (row[to], &[][..]),
                    (Place::Within(own, from), Place::Within(half, to)) if own == half => {
                        (self.below[region.halves[half].at(from, to)], &column[..])
                    }
                    _ => (Length::INFINITE, &column[..]),
                };
                let walks = [(Length::EMPTY, direct)].into_iter().chain(product(row, column));
                round.minimum(region.distances.at(start, end), Length::INFINITE, walks);
            }
        }
    }

    #[inline]
    fn row(&self, matrix: Matrix, row: usize) -> &[Length] {
        &self.entries[matrix.at(row, 0)..][..matrix.side]
    }

    /// Moves up to the next layer, if there is one.
    fn climb(&mut self) -> Outcome {
        let Some(layer) = self.regions.layers.get(self.begun) else { return Outcome::Ended(Vec::new()) };
        self.below = Rc::new(std::mem::replace(&mut self.entries, vec![Length::INFINITE; layer.size]));
        (self.begun, self.stage) = (self.begun + 1, Stage::Fill);
        for &(matrix, [forward, backward]) in &layer.leaves {
            self.entries[matrix.start..][..4].copy_from_slice(&[Length::EMPTY, forward, backward, Length::EMPTY]);
        }
        for Region { distances, .. } in &layer.regions {
            (0..distances.side).for_each(|at| self.entries[distances.at(at, at)] = Length::EMPTY);
        }
        Outcome::Running
    }

    /// Squares again, where some matrix may not be closed after `hops`.
    fn square_on(&mut self, hops: usize) -> Outcome {
        self.unclosed.retain(|region| hops < region.separator.len());
        self.stage = if self.unclosed.is_empty() { Stage::ToSeparator } else { Stage::Square(hops) };
        Outcome::Running
    }
}

impl Run for Products<'_> {
    fn enter(&self, round: &mut Entries) {
        let scratch = &mut Vec::new();
        match self.stage {
            Stage::Loops => self.regions.loops.iter().enumerate().for_each(|(at, &length)| {
                round.minimum(at, Length::EMPTY, [(Length::EMPTY, length)].into_iter());
            }),
            Stage::Fill => self.layer().regions.iter().for_each(|region| self.fill(region, round)),
            Stage::Square(_) => self.unclosed.iter().for_each(|region| self.square(region, round, scratch)),
            Stage::ToSeparator => {
                self.layer().regions.iter().for_each(|it| self.extend_to_separator(it, round, scratch))
            }
            Stage::ToBoundary => self.layer().regions.iter().for_each(|it| self.extend_to_boundary(it, round, scratch)),
        }
    }

    fn advance(&mut self, winners: &[(usize, Length)], normals: &mut Normals) -> Outcome {
        winners.iter().for_each(|&(at, winner)| self.entries[at] = winner);
        match self.stage {
            Stage::Loops if !winners.is_empty() => {
                Outcome::Ended(winners.iter().map(|(_, negative)| negative.constraint(normals)).collect())
            }
            Stage::Loops | Stage::ToBoundary => self.climb(),
            Stage::Fill => {
                self.unclosed = self.layer().regions.iter().collect();
                self.square_on(1)
            }
            Stage::Square(hops) => {
                let (mut has_changed, mut violated) = (vec![false; self.unclosed.len()], Vec::new());
                for &(at, winner) in winners {
                    let number = self.unclosed.partition_point(|region| region.closure.start <= at) - 1;
                    let Matrix { start, side } = self.unclosed[number].closure;
                    has_changed[number] = true;
                    violated.extend(((at - start) % (side + 1) == 0).then(|| winner.constraint(normals)));
                }
                let mut has_changed = has_changed.into_iter();
                self.unclosed.retain(|_| has_changed.next() == Some(true));
                if violated.is_empty() { self.square_on(2 * hops) } else { Outcome::Ended(violated) }
            }
            Stage::ToSeparator => {
                self.stage = Stage::ToBoundary;
                Outcome::Running
            }
        }
    }
}

fn refill(buffer: &mut Vec<Length>, lengths: impl Iterator<Item = Length>) {
    buffer.clear();
    buffer.extend(lengths);
}

/// The walks that compete for one entry of a (min, +) product.
#[inline]
fn product<'a>(row: &'a [Length], column: &'a [Length]) -> impl Iterator<Item = (Length, Length)> + 'a {
    row.iter().copied().zip(column.iter().copied())
}
