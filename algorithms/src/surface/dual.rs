//! The dual graph, as a view.

use super::{Dart, Face, RotationSystem, Surface, Vertex};
use crate::Error;

/// The dual of an orientable surface: a vertex for each face or hole, and the same darts.
#[derive(Clone, Copy, Debug)]
pub struct Dual<'a>(&'a Surface);

impl Surface {
    /// The dual view, in O(1) time.
    ///
    /// # Errors
    /// [`Error::NotOrientable`]: across a twist, dual darts have no consistent direction.
    pub fn dual(&self) -> Result<Dual<'_>, Error> {
        self.require_orientable().map(|()| Dual(self))
    }
}

impl<'a> Dual<'a> {
    /// The face that the dual of `dart` leaves: the one on its right.
    #[inline]
    pub fn tail(self, dart: Dart) -> Face {
        self.0.left(dart.rev())
    }

    /// The face that the dual of `dart` enters: the one on its left.
    #[inline]
    pub fn head(self, dart: Dart) -> Face {
        self.0.left(dart)
    }

    /// The next dual dart counterclockwise around the same tail.
    #[inline]
    pub fn next(self, dart: Dart) -> Dart {
        self.0.prev(dart).rev()
    }

    /// The dual darts that leave `face`, counterclockwise.
    #[inline]
    pub fn leaving(self, face: Face) -> impl Iterator<Item = Dart> + Clone + 'a {
        self.0.boundary(face).map(Dart::rev)
    }

    /// The dual as a surface of its own, without holes, in O(m) time.
    ///
    /// Face `i` becomes vertex `i`, and darts keep their numbers. The face on the left of a dual
    /// dart stands for the primal dart's tail.
    pub fn to_surface(self) -> Surface {
        let system = RotationSystem {
            vertex_count: self.0.face_count(),
            tail: self.0.darts().map(|dart| Vertex::new(self.tail(dart).index())).collect(),
            next: self.0.darts().map(|dart| self.next(dart)).collect(),
            ..RotationSystem::default()
        };
        Surface::new(system).expect("faces are orbits of a permutation")
    }
}
