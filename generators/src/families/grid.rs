//! Square grids on the plane, the cylinder, the torus and the Klein bottle.

use cotree_algorithms::surface::Polygons;
use cotree_algorithms::{Dart, Surface, Vertex};
use rand::RngExt;

use super::{Family, GenerateError, Kind, MAX_VERTICES, Parameter, Request, Stream, refuse};
use crate::{Coordinates, Instance};

pub(super) const GRID: Family = Family {
    name: "grid",
    summary: "A square grid on the plane, a cylinder, a torus or a Klein bottle",
    own_parameters: &[
        Parameter::new("topology", Kind::Choice(&["plane", "cylinder", "torus", "klein"]), "plane", "The surface"),
        Parameter::new(
            "diagonals",
            Kind::Choice(&["false", "true", "random"]),
            "false",
            "Whether each cell has a diagonal; `random` also draws its direction",
        ),
        Parameter::optional("width", Kind::Count(2, MAX_VERTICES), "Vertices in a row; without it, about √n"),
    ],
    has_source_face: false,
    check,
    build,
};

/// The shape of a grid, whose vertices are numbered row by row.
pub(super) struct Grid {
    pub width: usize,
    pub height: usize,
    /// Whether x and y wrap around.
    pub wraps: [bool; 2],
    /// Whether wrapping around y mirrors x.
    pub mirrored: bool,
}

/// The diagonal of a cell.
#[derive(Clone, Copy)]
pub(super) enum Diagonal {
    Rising,
    Falling,
}

fn check(request: &Request) -> Result<(), GenerateError> {
    match request.optional::<usize>("width") {
        Some(width) if 2 * width > request.vertices() => {
            refuse(format!("two rows of width {width} need {} vertices, not {}", 2 * width, request.vertices()))
        }
        _ => Ok(()),
    }
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let mirrored = request.is("topology", "klein");
    let wraps = [!request.is("topology", "plane"), mirrored || request.is("topology", "torus")];
    let grid = Grid { wraps, mirrored, ..Grid::plane(request.vertices(), request.optional("width")) };
    let (mut random, diagonals) = (request.random(Stream::Shape), request.text("diagonals"));
    let mut instance = grid.instance(|| match diagonals {
        Some("false") => None,
        Some("random") if random.random() => Some(Diagonal::Falling),
        _ => Some(Diagonal::Rising),
    });
    let (x, y) = (grid.width / 4, grid.height / 4);
    // The mirror brings opposite quarters of a Klein bottle close together.
    let across = if mirrored { 0 } else { grid.width / 2 };
    instance.terminals = Some((grid.vertex(x, y), grid.vertex(x + across, y + grid.height / 2)));
    Ok(instance)
}

impl Grid {
    /// The planar grid with about that many vertices; square, unless `width` is given.
    pub fn plane(vertices: usize, width: Option<usize>) -> Self {
        let width = width.unwrap_or_else(|| (vertices as f64).sqrt().round() as usize);
        Self { width, height: (vertices + width / 2) / width, wraps: [false; 2], mirrored: false }
    }

    /// The vertex at a position, which may lie one step beyond an end that wraps.
    pub fn vertex(&self, x: usize, y: usize) -> Vertex {
        let x = if y == self.height && self.mirrored { self.width - x } else { x };
        Vertex::new(y % self.height * self.width + x % self.width)
    }

    /// The grid with its coordinates. `diagonal` is asked once for each cell.
    pub fn instance(&self, diagonal: impl FnMut() -> Option<Diagonal>) -> Instance {
        let points = (0..self.width * self.height).map(|i| [(i % self.width) as f64, (i / self.width) as f64, 0.0]);
        let mut instance = Instance::new(self.surface(diagonal));
        let mut coordinates = Coordinates::new(points.collect(), true);
        let period = |axis: usize, length: usize| if self.wraps[axis] { length as f64 } else { 0.0 };
        (coordinates.period, coordinates.mirrored) = ([period(0, self.width), period(1, self.height)], self.mirrored);
        instance.coordinates = Some(coordinates);
        instance
    }

    fn surface(&self, mut diagonal: impl FnMut() -> Option<Diagonal>) -> Surface {
        let (columns, rows) = (self.width - usize::from(!self.wraps[0]), self.height - usize::from(!self.wraps[1]));
        let mut polygons = Polygons::new(self.width * self.height);
        let mut darts = Vec::with_capacity(self.width * self.height);
        for (x, y) in cells(self.width, self.height) {
            let mut join = |(x0, y0), (x1, y1)| polygons.add_edge(self.vertex(x0, y0), self.vertex(x1, y1));
            let east = (x < columns).then(|| join((x, y), (x + 1, y)));
            let north = (y < rows).then(|| join((x, y), (x, y + 1)));
            let across = east.and(north).and_then(|_| diagonal()).map(|kind| match kind {
                Diagonal::Rising => (kind, join((x, y), (x + 1, y + 1))),
                Diagonal::Falling => (kind, join((x, y + 1), (x + 1, y))),
            });
            darts.push((east, north, across));
        }
        let at = |x, y| darts[self.vertex(x, y).index()];
        let north = |x, y| at(x, y).1.expect("the cell has this side");
        let east = |x, y| {
            let turned = y == self.height && self.mirrored;
            let dart = at(x + usize::from(turned), y).0.expect("the cell has this side");
            if turned { dart.rev() } else { dart }
        };
        for (x, y) in cells(columns, rows) {
            let (bottom, right, top, left) = (east(x, y), north(x + 1, y), east(x, y + 1).rev(), north(x, y).rev());
            let triangles = match at(x, y).2 {
                None => {
                    polygons.add_polygon(&[bottom, right, top, left]);
                    continue;
                }
                Some((Diagonal::Rising, dart)) => [[bottom, right, dart.rev()], [dart, top, left]],
                Some((Diagonal::Falling, dart)) => [[bottom, dart.rev(), left], [dart, right, top]],
            };
            triangles.iter().for_each(|triangle| polygons.add_polygon(triangle));
        }
        if self.wraps == [false; 2] {
            let out = (0..rows).map(|y| north(0, y)).chain((0..columns).map(|x| east(x, rows)));
            let back = (0..columns).map(|x| east(x, 0)).chain((0..rows).map(|y| north(columns, y)));
            polygons.add_polygon(&out.chain(back.rev().map(Dart::rev)).collect::<Vec<_>>());
        }
        polygons.glue().expect("the cells tile a surface").surface
    }
}

/// The positions in a rectangle, row by row.
pub(super) fn cells(width: usize, height: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..height).flat_map(move |y| (0..width).map(move |x| (x, y)))
}
