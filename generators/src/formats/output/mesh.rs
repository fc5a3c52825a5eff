//! Writes OFF and OBJ.

use std::io::{self, Write};

use cotree_algorithms::{Face, Surface};

use crate::Instance;

/// Why a list of faces by their corners cannot describe this surface, if it cannot.
pub(super) fn obstacle(instance: &Instance) -> Option<String> {
    let surface = &instance.surface;
    let mut seen_from = surface.vertex_map(None);
    for (tail, &dart) in surface.vertices().flat_map(|tail| surface.leaving(tail).iter().map(move |dart| (tail, dart)))
    {
        let head = surface.head(dart);
        let is_face = |face: Face| !surface.is_hole(face);
        let fault = if head == tail {
            "is a loop"
        } else if seen_from[head].replace(tail) == Some(tail) {
            "has a parallel edge"
        } else if !is_face(surface.left(dart)) && !is_face(surface.right(dart)) {
            "borders no face"
        } else if surface.leaving(tail).len() == 1 && surface.leaving(head).len() == 1 {
            "is a component by itself"
        } else {
            continue;
        };
        return Some(format!("the edge between {} and {} {fault}", instance.name(tail), instance.name(head)));
    }
    (surface.edge_count() == 0).then(|| "the graph has no faces".to_owned())
}

pub(super) fn write_off(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let surface = &instance.surface;
    let faces = surface.face_count() - surface.hole_count();
    writeln!(out, "OFF\n{} {faces} {}", surface.vertex_count(), surface.edge_count())?;
    points(instance, "", out)?;
    polygons(surface, 0, out, |face, out| write!(out, "{}", surface.boundary(face).count()))
}

pub(super) fn write_obj(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    points(instance, "v ", out)?;
    polygons(&instance.surface, 1, out, |_, out| out.write_all(b"f"))
}

fn points(instance: &Instance, prefix: &str, out: &mut dyn Write) -> io::Result<()> {
    instance.surface.vertices().try_for_each(|vertex| {
        let [x, y, z] = instance.coordinates.as_ref().map_or([0.0; 3], |coordinates| coordinates.points[vertex]);
        writeln!(out, "{prefix}{x} {y} {z}")
    })
}

fn polygons(
    surface: &Surface,
    first: usize,
    out: &mut dyn Write,
    start_line: impl Fn(Face, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    for face in surface.faces().filter(|&face| !surface.is_hole(face)) {
        start_line(face, out)?;
        surface.boundary(face).try_for_each(|dart| write!(out, " {}", first + surface.tail(dart).index()))?;
        out.write_all(b"\n")?;
    }
    Ok(())
}
