//! Surfaces made from other surfaces, with the way back.

use super::{Dart, Edge, EdgeMap, RotationSystem, Surface, Vertex, VertexMap};
use crate::Weights;

/// A cut, cover or part of a surface. Each of its vertices and edges is a copy of one of the original's.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derived {
    /// The new surface.
    pub surface: Surface,
    /// The original of each vertex.
    pub vertex_origin: VertexMap<Vertex>,
    /// The original of each edge. Forward darts are copies of forward darts.
    pub edge_origin: EdgeMap<Edge>,
}

impl Derived {
    pub(super) fn new(system: RotationSystem, vertex_origin: VertexMap<Vertex>, edge_origin: EdgeMap<Edge>) -> Self {
        let surface = Surface::new(system).expect("copies of rotations are rotations");
        Self { surface, vertex_origin, edge_origin }
    }

    /// The original of `dart`.
    #[inline]
    pub fn dart_origin(&self, dart: Dart) -> Dart {
        dart.on(self.edge_origin[dart.edge()])
    }

    /// Gives each dart the weight of its original.
    pub fn lift(&self, weights: &Weights) -> Weights {
        Weights::from_fn(&self.surface, |dart| weights.get(self.dart_origin(dart)))
    }
}

impl Surface {
    /// The subgraph on the vertices that `keep_vertex` accepts, with the edges between them that
    /// `keep_edge` accepts, in O(n + m) time.
    ///
    /// Order and rotations are kept. Faces merge where edges go, and the genus may drop. A face is
    /// a hole if one of its corners spans a corner of a hole.
    pub fn subgraph(&self, keep_vertex: impl Fn(Vertex) -> bool, keep_edge: impl Fn(Edge) -> bool) -> Derived {
        let kept = |edge: Edge| keep_edge(edge) && edge.darts().iter().all(|&dart| keep_vertex(self.tail(dart)));
        let vertices = self.vertices().filter(|&vertex| keep_vertex(vertex)).collect();
        self.copy_part(vertices, self.edges().filter(|&edge| kept(edge)).collect(), &mut self.edge_map(Edge::NONE))
    }

    /// Each component as a surface of its own, in the order of [`Surface::components`], in O(n + m) time.
    pub fn split_components(&self) -> Vec<Derived> {
        let mut parts = vec![(VertexMap::default(), EdgeMap::default()); self.components().len()];
        for vertex in self.vertices() {
            parts[self.component(vertex)].0.push(vertex);
        }
        for edge in self.edges() {
            parts[self.component(self.tail(edge.forward()))].1.push(edge);
        }
        let mut copy = self.edge_map(Edge::NONE);
        parts.into_iter().map(|(vertices, edges)| self.copy_part(vertices, edges, &mut copy)).collect()
    }

    /// `copy` is scratch space, empty at every edge of `vertices`.
    fn copy_part(&self, vertices: VertexMap<Vertex>, edges: EdgeMap<Edge>, copy: &mut EdgeMap<Edge>) -> Derived {
        let mut system = RotationSystem::with_size(vertices.len(), edges.len());
        for (new, &old) in edges.iter() {
            copy[old] = new;
            system.twists.extend(self.is_twisted(old).then_some(new));
        }
        let copy_of = |dart: Dart| copy[dart.edge()].some().map(|edge| dart.on(edge));
        let mut rotation = Vec::new();
        for (new, &old) in vertices.iter() {
            rotation.clear();
            rotation.extend(self.leaving(old).iter().filter_map(|&dart| copy_of(dart)));
            system.set_rotation(new, &rotation);
            let mut corner = rotation.last().copied();
            for &dart in self.leaving(old) {
                corner = copy_of(dart).or(corner);
                system.holes.extend(corner.filter(|_| self.is_hole(self.left(dart))));
            }
        }
        Derived::new(system, vertices, edges)
    }
}
