//! Marks random faces as holes.

use cotree_algorithms::{Face, Surface};
use rand::seq::SliceRandom;

use super::{GenerateError, Request, Stream, refuse};
use crate::Instance;

/// Carries out `holes`. The largest face is spared, and holes share no vertex for as long as a greedy choice allows.
pub(super) fn punch(instance: &mut Instance, request: &Request) -> Result<(), GenerateError> {
    let (surface, count) = (&instance.surface, request.number::<usize>("holes"));
    if count == 0 {
        return Ok(());
    }
    let largest = surface.largest_face();
    let mut free: Vec<Face> = surface.faces().filter(|&face| !surface.is_hole(face) && Some(face) != largest).collect();
    if count > free.len() {
        return refuse(format!("this surface has room for {} holes, not {count}; ask for more vertices", free.len()));
    }
    free.shuffle(&mut request.random(Stream::Holes));

    let corners = |face| surface.boundary(face).map(|dart| surface.tail(dart));
    let mut on_rim = surface.vertex_map(false);
    surface.holes().flat_map(corners).for_each(|vertex| on_rim[vertex] = true);
    let (apart, touching): (Vec<Face>, Vec<Face>) = free.into_iter().partition(|&face| {
        let is_apart = corners(face).all(|vertex| !on_rim[vertex]);
        corners(face).for_each(|vertex| on_rim[vertex] |= is_apart);
        is_apart
    });
    let mut system = surface.rotation_system();
    system.holes.extend(apart.into_iter().chain(touching).take(count).map(|face| surface.first_dart(face)));
    instance.surface = Surface::new(system).expect("only marks were added");
    Ok(())
}
