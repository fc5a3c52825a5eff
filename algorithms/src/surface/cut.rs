//! Cutting a surface open along edges.

use super::{Dart, Derived, Edge, EdgeMap, RotationSystem, Surface, VertexMap};
use crate::Error;

impl Surface {
    /// Cuts along `edges`, in O(n + m) time. The wounds become holes.
    ///
    /// Every vertex and edge keeps its number, and copies are appended. A cut edge keeps the side
    /// to the left of its forward dart; the other side of the i-th distinct cut edge is edge m + i.
    /// A vertex falls into one piece for each sector between its cut darts.
    ///
    /// The cut also runs out through the corner of each dart in `exits`. That is how an arc reaches
    /// the hole where it ends, so that the wound and the hole become one.
    ///
    /// # Errors
    /// [`Error::InvalidInput`] if an edge or dart does not exist.
    pub fn cut(&self, edges: impl IntoIterator<Item = Edge>, exits: &[Dart]) -> Result<Derived, Error> {
        let mut edge_origin: EdgeMap<Edge> = self.edges().collect();
        let mut twin = self.edge_map(Edge::NONE);
        for edge in edges {
            self.require_dart(edge.forward())?;
            if twin[edge] == Edge::NONE {
                twin[edge] = edge_origin.push(edge);
            }
        }
        let mut is_exit = self.dart_map(false);
        for &dart in exits {
            self.require_dart(dart)?;
            is_exit[dart] = true;
        }
        // The copy of a dart that keeps its left or its right side.
        let copy = |dart: Dart, left: bool| match twin[dart.edge()].some() {
            Some(twin) if left != (dart.is_forward() || self.is_twisted(dart.edge())) => dart.on(twin),
            _ => dart,
        };

        let mut system = RotationSystem::with_size(0, edge_origin.len());
        system.twists.extend(edge_origin.iter().filter(|&(_, &old)| self.is_twisted(old)).map(|(new, _)| new));
        system.holes.extend(self.darts().filter(|&dart| self.is_hole(self.left(dart))).map(|dart| copy(dart, true)));
        let mut vertex_origin: VertexMap<_> = self.vertices().collect();
        // The new darts around one vertex, each with whether its sector ends after it.
        let mut around: Vec<(Dart, bool)> = Vec::new();
        let mut sector = Vec::new();
        for vertex in self.vertices() {
            around.clear();
            for &dart in self.leaving(vertex) {
                around.extend(twin[dart.edge()].some().map(|_| (copy(dart, false), true)));
                around.push((copy(dart, true), is_exit[dart]));
            }
            let Some(end) = around.iter().position(|&(_, ends)| ends) else {
                system.set_rotation(vertex, self.leaving(vertex));
                continue;
            };
            around.rotate_left(end + 1);
            for (i, darts) in around.split_inclusive(|&(_, ends)| ends).enumerate() {
                sector.clear();
                sector.extend(darts.iter().map(|&(dart, _)| dart));
                system.set_rotation(if i == 0 { vertex } else { vertex_origin.push(vertex) }, &sector);
                system.holes.extend(sector.last());
            }
        }
        system.vertex_count = vertex_origin.len();
        Ok(Derived::new(system, vertex_origin, edge_origin))
    }

    /// Cuts along a path or a cycle, as [`Surface::cut`] does.
    ///
    /// A two-sided simple cycle leaves two holes, and a one-sided one leaves one. A simple path of k
    /// darts opens a slit: a hole with 2k corners.
    ///
    /// # Errors
    /// [`Error::InvalidInput`] if the darts do not form a walk.
    pub fn cut_along(&self, walk: &[Dart]) -> Result<Derived, Error> {
        walk.iter().try_for_each(|&dart| self.require_dart(dart))?;
        if let Some(pair) = walk.windows(2).find(|pair| self.head(pair[0]) != self.tail(pair[1])) {
            return Err(Error::InvalidInput(format!("dart {} does not start where dart {} ends", pair[1], pair[0])));
        }
        self.cut(walk.iter().map(|dart| dart.edge()), &[])
    }

    fn require_dart(&self, dart: Dart) -> Result<(), Error> {
        match self.dart_count() {
            count if dart.index() < count => Ok(()),
            count => Err(Error::InvalidInput(format!("there is no dart {dart} among the {count} darts"))),
        }
    }
}
