//! Finds darts and edges by their ends.

use super::{Dart, Edge, Surface, Vertex};
use crate::Error;

impl Surface {
    /// The tail and head of the forward dart of `edge`.
    #[inline]
    pub fn ends(&self, edge: Edge) -> (Vertex, Vertex) {
        (self.tail(edge.forward()), self.head(edge.forward()))
    }

    /// All darts from `tail` to `head`, and none if either is no vertex. A loop has two.
    ///
    /// Takes time in proportion to the lesser of the two degrees.
    pub fn darts_between(&self, tail: Vertex, head: Vertex) -> impl Iterator<Item = Dart> + '_ {
        let around = |vertex: Vertex| if vertex.index() < self.vertex_count() { self.leaving(vertex) } else { &[] };
        let from_head = around(head).len() < around(tail).len();
        let (near, far) = if from_head { (head, tail) } else { (tail, head) };
        let found = around(near).iter().filter(move |&&dart| self.head(dart) == far);
        found.map(move |&dart| if from_head { dart.rev() } else { dart })
    }

    /// The least of the [darts from `tail` to `head`](Surface::darts_between).
    pub fn find_dart(&self, tail: Vertex, head: Vertex) -> Option<Dart> {
        self.darts_between(tail, head).min()
    }

    /// The least edge that joins `one` and `other`, in either direction.
    pub fn find_edge(&self, one: Vertex, other: Vertex) -> Option<Edge> {
        self.find_dart(one, other).map(Dart::edge)
    }

    /// The darts of the walk through `vertices`, each by [`Surface::find_dart`].
    ///
    /// # Errors
    /// [`Error::InvalidDart`] at the first step that no edge makes.
    ///
    /// # Examples
    /// ```
    /// use cotree_algorithms::{Surface, Vertex};
    ///
    /// let tetrahedron = Surface::from_faces([[0, 1, 3], [1, 2, 3], [2, 0, 3], [2, 1, 0]])?;
    /// let slit = tetrahedron.darts_along([0, 1, 2].map(Vertex::new))?;
    /// assert_eq!(tetrahedron.cut_along(&slit)?.surface.hole_count(), 1);
    /// # Ok::<(), cotree_algorithms::Error>(())
    /// ```
    pub fn darts_along(&self, vertices: impl IntoIterator<Item = Vertex>) -> Result<Vec<Dart>, Error> {
        let step = |tail, head| {
            self.find_dart(tail, head).ok_or_else(|| Error::InvalidDart { tail, head, fault: "does not exist".into() })
        };
        let mut last = None;
        vertices.into_iter().filter_map(|head| Some(step(last.replace(head)?, head))).collect()
    }
}
