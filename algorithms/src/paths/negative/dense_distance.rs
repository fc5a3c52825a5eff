//! Feasible potentials through a dense distance graph (CEN Theorem 3.3).

use super::dissection::{Piece, dissect};
use super::{Arcs, CycleFinder, Effort, bellman_ford, monge};
use crate::paths::{RadixHeap, Search};
use crate::{Dart, Error, PivotCounter, Surface, Vertex, Weights, mssp};

/// A planar graph with no more edges than this is left to Bellman–Ford.
const SMALL: usize = 48;
/// The queries for the table of a longer boundary would take more than 5 GiB.
const LONGEST_BOUNDARY: usize = 1 << 13;

/// Potentials under which no dart is negative, or else a simple negative cycle.
type Outcome = Result<Vec<i64>, Vec<Dart>>;

/// Cuts the surface into planar pieces, makes their lengths non-negative by recursion, takes the distances
/// among each piece's boundary vertices from one multiple-source sweep, runs Bellman–Ford on those with
/// Monge searching, and fills in the other vertices by Dijkstra's algorithm.
///
/// The negative lengths must sum to at least −2^60.
pub(crate) fn dense_distance(surface: &Surface, weights: &Weights, effort: &mut Effort) -> Result<Outcome, Error> {
    // Monge searching needs every dart. One this long is on no negative cycle.
    let deficits = || weights.iter().flatten().filter(|&length| length < 0).map(|length| -length);
    let deepest = deficits().max().unwrap_or(0);
    let long = deficits().sum::<i64>().min(deepest.saturating_mul(surface.vertex_count() as i64));
    let lengths = Weights::from_fn(surface, |dart| Some(weights.get(dart).map_or(long, |length| length.min(long))));
    if lengths.check_signed_lengths(surface).is_err() {
        return Err(Error::Unsupported(
            "dense distances would pass 2^60 on lengths this large; use bellman-ford".into(),
        ));
    } else if surface.is_connected() {
        return connected(surface, &lengths, effort);
    }
    let mut potentials = vec![0; surface.vertex_count()];
    for part in surface.split_components() {
        match connected(&part.surface, &part.lift(&lengths), effort)? {
            Ok(found) => part.vertex_origin.values().zip(found).for_each(|(at, found)| potentials[at.index()] = found),
            Err(cycle) => return Ok(Err(cycle.into_iter().map(|dart| part.dart_origin(dart)).collect())),
        }
    }
    Ok(Ok(potentials))
}

/// Each level of the recursion leaves at most three quarters of the edges.
fn connected(surface: &Surface, lengths: &Weights, effort: &mut Effort) -> Result<Outcome, Error> {
    let mut potentials = vec![0; surface.vertex_count()];
    if lengths.iter().all(|length| length >= Some(0)) {
        return Ok(Ok(potentials));
    } else if surface.edge_count() <= SMALL && surface.genus() == 0 {
        return Ok(bellman_ford(&Arcs::of_surface(surface, lengths), &mut potentials, effort).map(|_| potentials));
    }
    let mut tables = Vec::new();
    for piece in dissect(surface) {
        if piece.boundary.len() > LONGEST_BOUNDARY {
            let count = piece.boundary.len();
            return Err(Error::Unsupported(format!(
                "a boundary of {count} vertices is too long to tabulate; use bellman-ford"
            )));
        }
        let lengths = piece.part.lift(lengths);
        match connected(&piece.part.surface, &lengths, effort)? {
            Ok(potentials) => tables.push(Table::new(piece, &lengths, potentials, effort)?),
            Err(cycle) => return Ok(Err(cycle.into_iter().map(|dart| piece.part.dart_origin(dart)).collect())),
        }
    }
    if let Some(hops) = relax_boundaries(&tables, &mut potentials, effort) {
        let paths: Result<Vec<_>, _> = hops.iter().map(|hop| tables[hop.table].path(hop.from, hop.to)).collect();
        return Ok(Err(negative_cycle_in(&paths?.concat(), surface, lengths)));
    }
    tables.iter().for_each(|table| table.fill_in(&mut potentials, effort));
    Ok(Ok(potentials))
}

/// A shortest path within one piece, between two positions on its boundary.
#[derive(Clone, Copy)]
struct Hop {
    table: usize,
    from: usize,
    to: usize,
}

/// Bellman–Ford on the boundary vertices. Returns the hops of a negative closed walk, if there is one.
fn relax_boundaries(tables: &[Table], labels: &mut [i64], effort: &mut Effort) -> Option<Vec<Hop>> {
    let mut parent: Vec<Option<Hop>> = vec![None; labels.len()];
    let mut finder = CycleFinder::new(labels.len());
    let tail = |hop: Hop| tables[hop.table].originals[hop.from];
    loop {
        effort.rounds += 1;
        let mut lowered = Vec::new();
        for (number, table) in tables.iter().enumerate() {
            let before: Vec<i64> = table.originals.iter().map(|&vertex| labels[vertex]).collect();
            let through = |from: usize, to: usize| before[from] + table.distances[from * before.len() + to];
            effort.scans += before.len() as u64;
            monge::column_minima(before.len(), &through, &mut |from, to| {
                let head = table.originals[to];
                if through(from, to) < labels[head] {
                    (labels[head], parent[head]) = (through(from, to), Some(Hop { table: number, from, to }));
                    lowered.push(head);
                }
            });
        }
        if lowered.is_empty() {
            return None;
        } else if let Some(&last) = finder.find(lowered, |vertex| parent[vertex].map(tail)).first() {
            let earlier = |&hop: &Hop| parent[tail(hop)].filter(|_| tail(hop) != last);
            let mut hops: Vec<_> = std::iter::successors(parent[last], earlier).collect();
            hops.reverse();
            return Some(hops);
        }
    }
}

/// A piece without negative cycles, and the distances around its boundary.
struct Table {
    piece: Piece,
    potentials: Vec<i64>,
    /// The lengths under those potentials.
    slacks: Weights,
    /// The original of each boundary vertex.
    originals: Vec<usize>,
    /// By rows.
    distances: Vec<i64>,
}

impl Table {
    fn new(piece: Piece, lengths: &Weights, potentials: Vec<i64>, effort: &mut Effort) -> Result<Self, Error> {
        let surface = &piece.part.surface;
        let rise = |from: Vertex, to: Vertex| potentials[to.index()] - potentials[from.index()];
        let slacks =
            Weights::from_fn(surface, |dart| Some(lengths.get(dart)? - rise(surface.tail(dart), surface.head(dart))));
        let queries: Vec<_> =
            piece.corners.iter().flat_map(|&corner| piece.boundary.iter().map(move |&to| (corner, to))).collect();
        let mut counter = PivotCounter::new(surface);
        let found = mssp::distances(surface, &slacks, piece.wound, &queries, &mssp::Options::default(), &mut counter)?;
        effort.pivots += counter.pivots;
        let pairs = piece.boundary.iter().flat_map(|&from| piece.boundary.iter().map(move |&to| (from, to)));
        let distances =
            found.values.iter().flatten().zip(pairs).map(|(slack, (from, to))| slack + rise(from, to)).collect();
        let originals = piece.boundary.iter().map(|&vertex| piece.part.vertex_origin[vertex].index()).collect();
        Ok(Self { piece, potentials, slacks, originals, distances })
    }

    /// A shortest path between two positions on the boundary, in the darts of the uncut surface.
    fn path(&self, from: usize, to: usize) -> Result<Vec<Dart>, Error> {
        let Piece { part, boundary, .. } = &self.piece;
        let path = Search::new(&part.surface, &self.slacks)?.run(boundary[from]).path(&part.surface, boundary[to]);
        Ok(path.into_iter().flatten().map(|dart| part.dart_origin(dart)).collect())
    }

    /// Extends the `labels` of the boundary to the whole piece.
    fn fill_in(&self, labels: &mut [i64], effort: &mut Effort) {
        let Piece { part, boundary, .. } = &self.piece;
        let surface = &part.surface;
        let reduced = |vertex: Vertex| labels[part.vertex_origin[vertex].index()] - self.potentials[vertex.index()];
        let least = boundary.iter().map(|&vertex| reduced(vertex)).min().unwrap_or(0);
        let (mut distance, mut heap) = (surface.vertex_map(i64::MAX), RadixHeap::new());
        for &vertex in boundary {
            distance[vertex] = reduced(vertex) - least;
            heap.push(distance[vertex], vertex);
        }
        while let Some((reach, vertex)) = heap.pop() {
            if reach > distance[vertex] {
                continue;
            }
            effort.scans += 1;
            labels[part.vertex_origin[vertex].index()] = reach + least + self.potentials[vertex.index()];
            for &dart in surface.leaving(vertex) {
                let head = surface.head(dart);
                if let Some(further) =
                    self.slacks.get(dart).map(|slack| reach + slack).filter(|&far| far < distance[head])
                {
                    distance[head] = further;
                    heap.push(further, head);
                }
            }
        }
    }
}

/// One of the simple cycles that a negative closed walk falls into is negative.
fn negative_cycle_in(walk: &[Dart], surface: &Surface, lengths: &Weights) -> Vec<Dart> {
    let mut position = surface.vertex_map(None);
    let mut path = Vec::new();
    for &dart in walk {
        position[surface.tail(dart)] = Some(path.len());
        path.push(dart);
        if let Some(closed) = position[surface.head(dart)] {
            let cycle = path.split_off(closed);
            if cycle.iter().filter_map(|&dart| lengths.get(dart)).sum::<i64>() < 0 {
                return cycle;
            }
            cycle.iter().for_each(|&dart| position[surface.tail(dart)] = None);
        }
    }
    unreachable!("a cycle of parents is negative")
}
