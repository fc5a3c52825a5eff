//! A mesh in space: a depth buffer tells what is hidden, and the faces that show are shaded.

use std::collections::BTreeMap;

use cotree_algorithms::{Face, FaceMap};

use super::pen::Pen;
use super::{Heat, Point, Scene, add, between, bounds, hex, norm};

/// A face with more sides is unlikely to be flat, and is left open.
const MOST_SIDES: usize = 64;
const SHADES: f64 = 40.0;

/// For each pixel, the nearest face and its height above the page.
pub struct Solid {
    width: usize,
    nearest: Vec<(f64, Option<Face>)>,
}

/// How much of a face shows.
#[derive(Clone, Copy, Default)]
struct Exposure {
    seen: bool,
    covered: bool,
}

impl Solid {
    pub fn new(scene: &Scene) -> Self {
        let [width, height] = scene.size.map(|length| length as usize + 1);
        let mut nearest = vec![(f64::NEG_INFINITY, None); width * height];
        for (face, corners) in polygons(scene) {
            scan(&corners, [width, height], |pixel, z| {
                if z > nearest[pixel].0 {
                    nearest[pixel] = (z, Some(face));
                }
            });
        }
        Self { width, nearest }
    }

    /// Whether `point` is behind the mesh at its own pixel and at all around it, which allows for slopes.
    pub fn hides(&self, [x, y, z]: Point) -> bool {
        let (column, row) = (x.round() as usize, y.round() as usize);
        let depth = |column: usize, row: usize| self.nearest.get(row.checked_mul(self.width)?.checked_add(column)?);
        let around = |at: usize| at.saturating_sub(1)..=at.saturating_add(1);
        around(row).all(|row| around(column).all(|column| depth(column, row).is_some_and(|front| front.0 > z + 2.0)))
    }

    /// The faces that show, as colours with their path data, in the order of painting.
    pub fn paint(&self, scene: &Scene, heat: Option<&Heat>) -> Vec<(String, Pen)> {
        let surface = scene.surface;
        let mut exposure: FaceMap<Exposure> = surface.face_map(Exposure::default());
        let mut normals = surface.vertex_map([0.0; 3]);
        for (face, corners) in polygons(scene) {
            let found = &mut exposure[face];
            scan(&corners, [self.width, self.nearest.len() / self.width], |pixel, z| {
                found.seen |= self.nearest[pixel].1 == Some(face);
                found.covered |= self.nearest[pixel].0 > z + 1.0;
            });
            // A face that slips between the pixels still fills a gap, unless its neighbours' outlines do.
            found.seen |= scene.spacing > 1.0 && corners.iter().any(|&corner| !self.hides(corner));
            found.covered |= corners.iter().any(|&corner| self.hides(corner));
            for vertex in surface.boundary(face).map(|dart| surface.tail(dart)).filter(|_| found.seen) {
                normals[vertex] = add(normals[vertex], 1.0, normal(&corners));
            }
        }
        // Nothing is in front of a face that shows whole, so those of one colour can share a path.
        let (mut whole, mut partial) = (BTreeMap::new(), Vec::new());
        for (face, corners) in polygons(scene).filter(|&(face, _)| exposure[face].seen) {
            let own = unit(normal(&corners));
            let around = surface.boundary(face).map(|dart| unit(normals[surface.tail(dart)]));
            // Neighbours at a slight angle soften the facets; those beyond a crease do not count.
            let softened =
                around.filter(|&other| norm(add(other, -1.0, own)) < 0.5).fold(own, |sum, other| add(sum, 1.0, other));
            let colour = shade(unit(softened), heat.and_then(|heat| heat.colour_of(surface.boundary(face))));
            if exposure[face].covered {
                partial.push((
                    corners.iter().map(|corner| corner[2]).sum::<f64>() / corners.len() as f64,
                    colour,
                    corners,
                ));
            } else {
                whole.entry(colour).or_insert_with(|| scene.pen()).polygon(&corners);
            }
        }
        partial.sort_by(|a, b| a.0.total_cmp(&b.0));
        let alone = |(_, colour, corners): (f64, String, Vec<Point>)| {
            let mut pen = scene.pen();
            pen.polygon(&corners);
            (colour, pen)
        };
        partial.into_iter().map(alone).chain(whole).collect()
    }
}

/// The faces that are part of the mesh and reach the page, with their corners on it.
fn polygons<'a>(scene: &'a Scene) -> impl Iterator<Item = (Face, Vec<Point>)> + 'a {
    let surface = scene.surface;
    surface.faces().filter(|&face| !scene.is_open[face]).filter_map(move |face| {
        let corner = |dart| scene.project(scene.coordinates.points[surface.tail(dart)]);
        let corners: Vec<Point> = surface.boundary(face).take(MOST_SIDES + 1).map(corner).collect();
        let [low, high] = bounds(corners.iter().copied());
        let on_page = (0..2).all(|axis| high[axis] >= 0.0 && low[axis] <= scene.size[axis]);
        (on_page && (3..=MOST_SIDES).contains(&corners.len())).then_some((face, corners))
    })
}

/// Visits the pixels inside a polygon, with its height there.
fn scan(corners: &[Point], [width, height]: [usize; 2], mut visit: impl FnMut(usize, f64)) {
    let [low, high] = bounds(corners.iter().copied());
    let mut crossings = Vec::new();
    for row in low[1].ceil() as usize..(high[1].ceil() as usize).min(height) {
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let crossing = sides.filter(|(a, b)| (a[1] <= row as f64) != (b[1] <= row as f64));
        crossings.clear();
        crossings.extend(crossing.map(|(&a, &b)| between(a, b, (row as f64 - a[1]) / (b[1] - a[1]))));
        crossings.sort_by(|a, b| a[0].total_cmp(&b[0]));
        for span in crossings.chunks_exact(2) {
            let (left, right) = (span[0], span[1]);
            for column in left[0].ceil() as usize..(right[0].ceil() as usize).min(width) {
                visit(row * width + column, between(left, right, (column as f64 - left[0]) / (right[0] - left[0]))[2]);
            }
        }
    }
}

/// The normal on the viewer's side, as long as twice the area.
fn normal(corners: &[Point]) -> Point {
    let sides = corners.iter().zip(corners.iter().cycle().skip(1));
    let cross = |(a, b): (&Point, &Point)| [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i]);
    let sum = sides.map(cross).fold([0.0; 3], |sum, part| add(sum, 1.0, part));
    sum.map(|x| x * sum[2].signum())
}

fn unit(vector: Point) -> Point {
    let length = norm(vector).max(f64::MIN_POSITIVE);
    vector.map(|x| x / length)
}

/// Pale clay, or `tint`, lit from the upper left.
fn shade([x, y, z]: Point, tint: Option<Point>) -> String {
    let light = 0.65 * (0.7 * z - 0.42 * x - 0.58 * y).max(0.0) + 0.35 * z;
    let level = (light / 0.92 * SHADES).round().min(SHADES) / SHADES;
    hex(match tint {
        Some(colour) => colour.map(|channel| channel * (0.55 + 0.45 * level)),
        None => between([122.0, 132.0, 150.0], [247.0, 245.0, 240.0], level),
    })
}
