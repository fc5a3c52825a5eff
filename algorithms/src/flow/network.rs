//! A checked maximum-flow instance.

use crate::{Dart, DartMap, EdgeMap, Error, Surface, Vertex, VertexMap, Weights};

/// Distinct terminals, and a capacity of at least 0 on every dart.
#[derive(Clone, Debug)]
pub(super) struct Network<'a> {
    pub surface: &'a Surface,
    pub capacity: DartMap<i64>,
    pub source: Vertex,
    pub sink: Vertex,
}

/// The flow along `dart`, given that along each forward dart.
#[inline]
pub(super) fn along(flow: &EdgeMap<i64>, dart: Dart) -> i64 {
    if dart.is_forward() { flow[dart.edge()] } else { -flow[dart.edge()] }
}

/// Refuses a map that has `given` entries where the surface has `wanted` elements.
pub(super) fn require_count(given: usize, what: &str, wanted: usize, elements: &str) -> Result<(), Error> {
    if given == wanted {
        return Ok(());
    }
    Err(Error::InvalidInput(format!("there are {given} {what} for {wanted} {elements}")))
}

/// The capacities as a plain map, in which a missing dart has none.
pub(super) fn checked_capacities(surface: &Surface, capacities: &Weights) -> Result<DartMap<i64>, Error> {
    let capacity = capacities.or(0);
    require_count(capacity.len(), "capacities", surface.dart_count(), "darts")?;
    match capacity.values().position(|&capacity| capacity < 0) {
        Some(dart) => Err(surface.invalid_dart(Dart::new(dart), "has a negative capacity")),
        None => Ok(capacity),
    }
}

impl<'a> Network<'a> {
    pub fn new(surface: &'a Surface, capacities: &Weights, source: Vertex, sink: Vertex) -> Result<Self, Error> {
        surface.require_vertex(source)?;
        surface.require_vertex(sink)?;
        if source == sink {
            let fault = "is both the source and the sink; they must differ".to_owned();
            return Err(Error::InvalidVertex { vertex: source, fault });
        }
        Ok(Self { surface, capacity: checked_capacities(surface, capacities)?, source, sink })
    }

    /// The net flow out of the source.
    pub fn value(&self, flow: &EdgeMap<i64>) -> i128 {
        self.surface.leaving(self.source).iter().map(|&dart| i128::from(along(flow, dart))).sum()
    }

    /// The vertices that the source reaches along `open` darts.
    pub fn reached(&self, open: impl Fn(Dart) -> bool) -> VertexMap<bool> {
        let mut reached = self.surface.vertex_map(false);
        reached[self.source] = true;
        let mut stack = vec![self.source];
        while let Some(vertex) = stack.pop() {
            for &dart in self.surface.leaving(vertex) {
                let head = self.surface.head(dart);
                if !reached[head] && open(dart) {
                    reached[head] = true;
                    stack.push(head);
                }
            }
        }
        reached
    }
}
