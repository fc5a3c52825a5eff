//! Random triangulations of any genus.
//!
//! With fat handles the surface is a rounded slab of unit cubes with a lattice of g holes. It has
//! area about 10g and no non-trivial cycle much shorter than 4, which is of order √(n/g) edges. Fat
//! cross-caps sit where the holes would be. Thin ones are put into single triangles of a sphere.

use std::collections::{BTreeMap, BTreeSet};

use cotree_algorithms::Vertex;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::grid::cells;
use super::refine::{Point, Shape, blend};
use super::{Family, GenerateError, Kind, Parameter, Request, Stream, corners, layout, refuse};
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

/// The square with corners (x, y) and (x + 1, y + 1).
type Tile = (usize, usize);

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
    let count = corners::vertices_before_slit(request)?;
    if count < least {
        let slit = if count < request.vertices() { " besides the copies that `corners` makes" } else { "" };
        return refuse(format!("genus {genus} needs at least {least} vertices{slit}, not {count}"));
    }
    Ok(())
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let (genus, orientable): (usize, bool) = (request.number("genus"), request.number("orientable"));
    let (count, random) = (corners::vertices_before_slit(request)?, &mut request.random(Stream::Shape));
    let mut shape = if request.is("handles", "fat") {
        slab(genus, orientable).refine(count, random)
    } else if orientable {
        add_thin_handles(slab(0, true).refine(count, random), genus, random)?
    } else {
        add_thin_cross_caps(slab(0, true).refine(count - 3 * genus, random), genus, random)
    };
    let in_space = |&[x, y, z, _]: &Point| [x, y, z];
    let (mut coordinates, number) = layout::renumber(&shape.points.iter().map(in_space).collect::<Vec<_>>(), false);
    // A coarse surface would shrivel, a fine one is smooth enough, and thin handles would pull it in.
    if (100 * (genus + 1)..=100_000).contains(&count) && request.is("handles", "fat") {
        shape.polish();
        let moved = shape.points.iter().zip(&number);
        moved.for_each(|(point, &new)| coordinates.points[Vertex::new(new as usize)] = in_space(point));
    }
    let mut instance = Instance::new(shape.mesh.into_surface(count, |vertex| number[vertex] as usize));
    instance.coordinates = Some(coordinates);
    Ok(instance)
}

/// The number of holes in a row.
fn columns(genus: usize) -> usize {
    genus.saturating_sub(1).isqrt() + 1
}

/// The boundary of the cubes that surround `genus` sites, each a hole or topped by a cross-cap.
fn slab(genus: usize, orientable: bool) -> Shape {
    let sites: BTreeSet<Tile> = cells(columns(genus), genus).take(genus).map(|(x, y)| (2 * x + 2, 2 * y + 2)).collect();
    let around = sites.iter().flat_map(|&(x, y)| cells(3, 3).map(move |(dx, dy)| (x + dx - 1, y + dy - 1)));
    let tiles: BTreeSet<Tile> = around.chain([(1, 1)]).filter(|tile| !orientable || !sites.contains(tile)).collect();

    let (mut points, mut numbers, mut triangles) = (Vec::new(), BTreeMap::new(), Vec::new());
    for &(x, y) in &tiles {
        let [bottom, top] = [0, 1].map(|z| {
            [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)].map(|(x, y)| {
                *numbers.entry((x, y, z)).or_insert_with(|| {
                    points.push([x as f64, y as f64, f64::from(z), 0.0]);
                    points.len() - 1
                })
            })
        });
        let mut quads = vec![[bottom[0], bottom[3], bottom[2], bottom[1]]];
        if sites.contains(&(x, y)) {
            triangles.extend(cross_cap(&top, [0.0, 0.0, 0.8, 0.0], &mut points));
        } else {
            quads.push(top);
        }
        for (i, beyond) in [(x, y - 1), (x + 1, y), (x, y + 1), (x - 1, y)].iter().enumerate() {
            quads.extend((!tiles.contains(beyond)).then(|| [bottom[i], bottom[(i + 1) % 4], top[(i + 1) % 4], top[i]]));
        }
        triangles.extend(quads.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]));
    }
    Shape::new(points, &triangles)
}

/// A Möbius band with the boundary `rim`. Its core is a new circle, in the plane of `up` and the fourth axis.
fn cross_cap(rim: &[usize], up: Point, points: &mut Vec<Point>) -> Vec<[usize; 3]> {
    let (count, first) = (rim.len(), points.len());
    let centre = rim.iter().fold([0.0; 4], |sum, &vertex| blend([(1.0, sum), (1.0 / count as f64, points[vertex])]));
    let aside = [0.0, 0.0, 0.0, up.iter().map(|x| x * x).sum::<f64>().sqrt()];
    for i in 0..count {
        let (sine, cosine) = libm::sincos(std::f64::consts::TAU * (i as f64 + 0.125) / count as f64);
        points.push(blend([(1.0, centre), (0.8 + cosine, up), (sine, aside)]));
    }
    // Once around the rim is twice around the core.
    let fan = |i: usize| {
        let [a, b, c] = [0, 1, 2].map(|step| first + (2 * i + step) % count);
        [[rim[i], b, a], [rim[i], c, b], [rim[i], rim[(i + 1) % count], c]]
    };
    (0..count).flat_map(fan).collect()
}

fn random_side(shape: &Shape, random: &mut ChaCha8Rng) -> usize {
    random.random_range(0..shape.mesh.side_count() as u32) as usize
}

/// Joins random pairs of triangles by tubes of six triangles, keeping the graph simple.
fn add_thin_handles(mut shape: Shape, genus: usize, random: &mut ChaCha8Rng) -> Result<Shape, GenerateError> {
    for _ in 0..genus {
        let mesh = &shape.mesh;
        let mut pairs = (0..10_000).map(|_| [(); 2].map(|()| mesh.triangle(random_side(&shape, random))));
        let apart = |[one, other]: &[[usize; 3]; 2]| {
            one.iter().all(|&side| other.iter().all(|&target| !mesh.touches(side, mesh.tail(target))))
        };
        let Some(ends) = pairs.find(apart) else {
            return refuse(format!("{} vertices leave no room for {genus} thin handles", shape.points.len()));
        };
        let [a, b] = ends.map(|sides| sides.map(|side| mesh.tail(side)));
        let tube =
            (0..3).flat_map(|i| [[a[i], a[(i + 1) % 3], b[(3 - i) % 3]], [b[2 - i], b[(3 - i) % 3], a[(i + 1) % 3]]]);
        shape.mesh.patch(&[ends[0][0], ends[1][0]], &tube.collect::<Vec<_>>());
    }
    Ok(shape)
}

/// Replaces random triangles by Möbius bands, each with three new vertices.
fn add_thin_cross_caps(mut shape: Shape, genus: usize, random: &mut ChaCha8Rng) -> Shape {
    for _ in 0..genus {
        let side = random_side(&shape, random);
        let rim = shape.mesh.triangle(side).map(|side| shape.mesh.tail(side));
        let up = blend([(0.1, shape.points[rim[1]]), (-0.1, shape.points[rim[0]])]);
        let band = cross_cap(&rim, up, &mut shape.points);
        shape.mesh.patch(&[side], &band);
    }
    shape
}
