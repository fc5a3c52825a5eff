//! Random triangulations of any genus.
//!
//! With fat handles the surface is a rounded slab of unit cubes with a lattice of g holes. It has
//! area about 10g and no non-trivial cycle much shorter than 4, which is of order √(n/g) edges. Fat
//! cross-caps sit where the holes would be. Thin ones are put into single triangles of a sphere.

use std::collections::BTreeSet;

use rand_chacha::ChaCha8Rng;

use super::grid::cells;
use super::mesh::Mesh;
use super::refine::{Shape, blend};
use super::slab::{self, Tile, cross_cap};
use super::{Family, GenerateError, Kind, Parameter, Request, Stream, corners, refuse};
use crate::Instance;

pub(super) const SURFACE: Family = Family {
    name: "surface",
    summary: "A random triangulation of a closed surface of any genus, with positions in space",
    own_parameters: &[
        Parameter::new("genus", Kind::Count(0, 100_000), "2", "Handles, or cross-caps where not orientable"),
        Parameter::new(
            "handles",
            Kind::Choice(&["fat", "thin"]),
            "fat",
            "Whether the shortest non-trivial cycles have about √(n/g) edges, or 3",
        ),
        Parameter::new("orientable", Kind::Flag, "true", "Handles if true, else cross-caps"),
    ],
    has_source_face: false,
    check,
    build,
};

fn check(request: &Request) -> Result<(), GenerateError> {
    let (genus, orientable): (usize, bool) = (request.number("genus"), request.number("orientable"));
    if genus == 0 && !orientable {
        return refuse("a non-orientable surface has genus 1 or more");
    }
    let least = match genus {
        0 => 8,
        _ if request.is("handles", "thin") => 4 * genus + 24,
        // Two layers of lattice points, and the core of each cross-cap.
        _ => 8 * (genus + columns(genus) + genus.div_ceil(columns(genus)) + 1) + if orientable { 0 } else { 4 * genus },
    };
    corners::require_vertices(request, least, &format!("genus {genus}"))
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let (genus, orientable): (usize, bool) = (request.number("genus"), request.number("orientable"));
    let (count, random) = (corners::vertices_before_slit(request)?, &mut request.random(Stream::Shape));
    let shape = if request.is("handles", "fat") {
        slab(genus, orientable).refine(count, random)
    } else if orientable {
        let mut sphere = slab(0, true).refine(count, random);
        add_thin_handles(&mut sphere.mesh, genus, random)?;
        sphere
    } else {
        add_thin_cross_caps(slab(0, true).refine(count - 3 * genus, random), genus, random)
    };
    // Polishing would let thin handles pull the surface in.
    Ok(shape.into_instance(request.is("handles", "fat").then_some(genus)))
}

/// The number of holes in a row.
pub(super) fn columns(genus: usize) -> usize {
    genus.saturating_sub(1).isqrt() + 1
}

/// The boundary of the cubes that surround `genus` sites, each a hole or topped by a cross-cap.
fn slab(genus: usize, orientable: bool) -> Shape {
    let sites: BTreeSet<Tile> = cells(columns(genus), genus).take(genus).map(|(x, y)| (2 * x + 2, 2 * y + 2)).collect();
    let around = sites.iter().flat_map(|&(x, y)| cells(3, 3).map(move |(dx, dy)| (x + dx - 1, y + dy - 1)));
    let tiles: BTreeSet<Tile> = around.chain([(1, 1)]).filter(|tile| !orientable || !sites.contains(tile)).collect();
    let (points, triangles) = slab::boundary(&tiles, &sites);
    Shape::new(points, &triangles)
}

/// Joins random pairs of triangles by tubes of six triangles, keeping the graph simple.
pub(super) fn add_thin_handles(mesh: &mut Mesh, genus: usize, random: &mut ChaCha8Rng) -> Result<(), GenerateError> {
    for _ in 0..genus {
        let mut pairs = (0..10_000).map(|_| [(); 2].map(|()| mesh.triangle(mesh.random_side(random))));
        let apart = |[one, other]: &[[usize; 3]; 2]| {
            one.iter().all(|&side| other.iter().all(|&target| !mesh.touches(side, mesh.tail(target))))
        };
        let Some(ends) = pairs.find(apart) else {
            return refuse(format!("there is no room for {genus} thin handles; ask for more vertices"));
        };
        let [a, b] = ends.map(|sides| sides.map(|side| mesh.tail(side)));
        let tube =
            (0..3).flat_map(|i| [[a[i], a[(i + 1) % 3], b[(3 - i) % 3]], [b[2 - i], b[(3 - i) % 3], a[(i + 1) % 3]]]);
        mesh.patch(&[ends[0][0], ends[1][0]], &tube.collect::<Vec<_>>());
    }
    Ok(())
}

/// Replaces random triangles by Möbius bands, each with three new vertices.
fn add_thin_cross_caps(mut shape: Shape, genus: usize, random: &mut ChaCha8Rng) -> Shape {
    for _ in 0..genus {
        let side = shape.mesh.random_side(random);
        let rim = shape.mesh.triangle(side).map(|side| shape.mesh.tail(side));
        let up = blend([(0.1, shape.points[rim[1]]), (-0.1, shape.points[rim[0]])]);
        let band = cross_cap(&rim, up, &mut shape.points);
        shape.mesh.patch(&[side], &band);
    }
    shape
}
