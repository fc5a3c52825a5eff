//! Two-sheeted covers.

use super::{Dart, Derived, Edge, RotationSystem, Surface, Vertex};

impl Surface {
    /// The double cover in which the edges that `swaps` accepts change sheet, in O(n + m) time.
    ///
    /// Vertex `v` lifts to `v` and `v + n`. Edge `e` lifts to `e`, whose forward dart leaves sheet 0,
    /// and `e + m`. A face with an odd number of swapping edges lifts to one face of twice the length.
    pub fn double_cover(&self, swaps: impl Fn(Edge) -> bool) -> Derived {
        let (n, m) = (self.vertex_count(), self.edge_count());
        let lift = |dart: Dart, sheet: bool| {
            let forward_sheet = sheet != (!dart.is_forward() && swaps(dart.edge()));
            Dart::new(dart.index() + usize::from(forward_sheet) * 2 * m)
        };
        let mut system = RotationSystem::with_size(2 * n, 2 * m);
        for sheet in [false, true] {
            for dart in self.darts() {
                let lifted = lift(dart, sheet);
                system.tail[lifted] = Vertex::new(self.tail(dart).index() + usize::from(sheet) * n);
                system.next[lifted] = lift(self.next(dart), sheet);
                if dart.is_forward() && self.is_twisted(dart.edge()) {
                    system.twists.push(lifted.edge());
                }
            }
            system.holes.extend(self.holes().map(|hole| lift(self.first_dart(hole), sheet)));
        }
        Derived::new(
            system,
            self.vertices().chain(self.vertices()).collect(),
            self.edges().chain(self.edges()).collect(),
        )
    }

    /// The orientable double cover, numbered as in [`Surface::double_cover`].
    ///
    /// This is the construction of CCE §4.4, which keeps rotations and twists. [`Surface::new`] then
    /// removes the twists by reversing the rotations of one sheet. A component with k cross-caps
    /// lifts to one with k − 1 handles, and an orientable component to two copies of itself.
    pub fn orientable_cover(&self) -> Derived {
        self.double_cover(|edge| self.is_twisted(edge))
    }
}
