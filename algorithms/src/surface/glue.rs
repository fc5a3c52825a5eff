//! Builds a surface by gluing polygons along their sides.

use super::{Dart, DartMap, Derived, Edge, RotationSystem, Surface, Vertex, VertexMap, ids};
use crate::Error;

const FREE: u32 = u32::MAX;

/// Polygons whose sides are named by darts. Sides on the same edge are glued together.
///
/// # Examples
/// The square a b a⁻¹ b is a Klein bottle.
/// ```
/// use cotree_algorithms::{Vertex, surface::Polygons};
///
/// let v = Vertex::new(0);
/// let mut square = Polygons::new(1);
/// let (a, b) = (square.add_edge(v, v), square.add_edge(v, v));
/// square.add_polygon(&[a, b, a.rev(), b]);
/// let bottle = square.glue()?.surface;
/// assert_eq!((bottle.genus(), bottle.is_orientable()), (2, false));
/// # Ok::<(), cotree_algorithms::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polygons {
    vertex_count: usize,
    tail: DartMap<Vertex>,
    /// Each dart has two flanks at its tail: flank 2d + 1 is left of d and 2d right of it, in a frame
    /// carried along the edge from the forward dart. A polygon's corner joins two flanks.
    joined: Vec<u32>,
    fault: Option<String>,
}

impl Polygons {
    /// No polygons yet, on `vertex_count` vertices.
    pub fn new(vertex_count: usize) -> Self {
        Self { vertex_count, tail: DartMap::default(), joined: Vec::new(), fault: None }
    }

    /// Adds an edge, and returns its forward dart.
    pub fn add_edge(&mut self, tail: Vertex, head: Vertex) -> Dart {
        self.joined.extend([FREE; 4]);
        let dart = self.tail.push(tail);
        self.tail.push(head);
        dart
    }

    /// Adds the polygon whose boundary is the closed walk `darts`. Faults surface in [`Polygons::glue`].
    pub fn add_polygon(&mut self, darts: &[Dart]) {
        if self.fault.is_none() {
            self.fault = self.join_corners(darts).err();
        }
    }

    fn join_corners(&mut self, darts: &[Dart]) -> Result<(), String> {
        let mut arrival: Option<usize> = None;
        let mut first = None;
        for &dart in darts {
            if dart.index() >= self.tail.len() {
                return Err(format!("a polygon uses dart {dart}, which does not exist"));
            }
            // A side lies left of its dart, unless another has taken that place.
            let departure = [2 * dart.index() + 1, 2 * dart.index()]
                .into_iter()
                .find(|&flank| self.joined[flank] == FREE)
                .ok_or_else(|| format!("more than two sides lie on edge {}", dart.edge()))?;
            let far_end = departure ^ 3;
            (self.joined[departure], self.joined[far_end]) = (departure as u32, far_end as u32);
            match arrival.replace(far_end) {
                Some(arrival) => self.join(arrival, departure)?,
                None => first = Some(departure),
            }
        }
        arrival.zip(first).map_or(Ok(()), |(arrival, first)| self.join(arrival, first))
    }

    fn join(&mut self, arrival: usize, departure: usize) -> Result<(), String> {
        let (back, on) = (Dart::new(arrival / 2), Dart::new(departure / 2));
        if self.tail[back] != self.tail[on] {
            return Err(format!("in a polygon, dart {on} does not start where dart {} ends", back.rev()));
        }
        (self.joined[arrival], self.joined[departure]) = (departure as u32, arrival as u32);
        Ok(())
    }

    /// Glues the polygons, in O(n + m) time. Edges keep their numbers.
    ///
    /// Edges with one side bound holes. The polygons may wind either way; if they all agree, each
    /// lies on the left of its darts. Where the polygons around a vertex form several fans, each
    /// further fan gets a new vertex, appended; `vertex_origin` tells which.
    ///
    /// # Errors
    /// [`Error::InvalidEmbedding`] if a polygon is no closed walk, or an edge has more than two sides.
    pub fn glue(self) -> Result<Derived, Error> {
        let Self { vertex_count, tail, joined, fault } = self;
        if let Some(fault) = fault {
            return Err(Error::InvalidEmbedding(fault));
        }
        if let Some((dart, vertex)) = tail.iter().find(|(_, vertex)| vertex.index() >= vertex_count) {
            return Err(Error::InvalidEmbedding(format!("dart {dart} leaves vertex {vertex}, which does not exist")));
        }
        let edge_count = tail.len() / 2;
        let mut system = RotationSystem::with_size(0, edge_count);
        let mut origin: VertexMap<Vertex> = ids(vertex_count).collect();
        let mut taken = VertexMap::filled(vertex_count, false);
        let mut mirrored = DartMap::filled(tail.len(), false);
        let mut fan = Vec::new();
        for seed in tail.keys() {
            if system.next[seed] != Dart::NONE {
                continue;
            }
            // Turn clockwise to the start of the fan, or all the way round; then collect it counterclockwise.
            let mut first = 2 * seed.index();
            while joined[first] != FREE && (joined[first] ^ 1) as usize != 2 * seed.index() {
                first = (joined[first] ^ 1) as usize;
            }
            fan.clear();
            let mut flank = first;
            loop {
                let dart = Dart::new(flank / 2);
                mirrored[dart] = flank % 2 == 1;
                fan.push(dart);
                match joined[flank ^ 1] {
                    FREE => break system.holes.push(dart),
                    next if next as usize == first => break,
                    next => flank = next as usize,
                }
            }
            let vertex = tail[seed];
            let fresh = !std::mem::replace(&mut taken[vertex], true);
            system.set_rotation(if fresh { vertex } else { origin.push(vertex) }, &fan);
        }
        system.vertex_count = origin.len();
        system.twists =
            ids(edge_count).filter(|e: &Edge| mirrored[e.forward()] != mirrored[e.forward().rev()]).collect();
        drop((joined, tail));
        Ok(Derived { surface: Surface::new(system)?, vertex_origin: origin, edge_origin: ids(edge_count).collect() })
    }
}
