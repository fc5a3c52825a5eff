//! Multitriangulations (Thesis §2.15).

use std::collections::VecDeque;

use crate::{Dart, EdgeMap, Surface};

/// Cuts ears off every face until it has at most three darts, in O(m) time (Lemma 19).
///
/// Each new edge is as long as the two that it cuts off, so distances stay as they are. Vertices and
/// old edges keep their numbers. `surface` must be orientable.
pub(super) fn multitriangulation(surface: &Surface, mut length: EdgeMap<i64>) -> (Surface, EdgeMap<i64>) {
    let mut system = surface.rotation_system();
    system.holes.clear();
    for face in surface.faces() {
        let mut sides: VecDeque<Dart> = surface.boundary(face).collect();
        while sides.len() > 3 {
            let [chord, _] = [sides[0], sides[2]].map(|corner| {
                let dart = system.tail.push(system.tail[corner]);
                system.next.push(system.next[corner]);
                system.next[corner] = dart;
                dart
            });
            let around = sides.drain(..2).map(|side| length[side.edge()]).sum();
            length.push(around);
            sides.push_back(chord);
        }
    }
    let triangulated = Surface::new(system).expect("chords keep rotations whole");
    debug_assert!(triangulated.faces().all(|face| triangulated.boundary(face).count() <= 3));
    debug_assert_eq!(triangulated.genus(), surface.genus());
    (triangulated, length)
}
