//! Where the graph lies on the page.

use std::collections::HashMap;

use cotree_algorithms::{Dart, Edge, Face, FaceMap, Surface, Vertex};
use cotree_generators::{Coordinates, Instance};

use super::pen::Pen;
use super::solid::Solid;
use super::{Point, add, bounds, layout, norm};

/// How to look at the instance.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    /// The width of the picture, in pixels.
    pub width: f64,
    /// The magnification, at least 1.
    pub zoom: f64,
    /// What is in the middle.
    pub center: Option<Vertex>,
    /// Degrees by which a mesh is turned about the vertical, and then tilted towards the viewer.
    pub angles: [Option<f64>; 2],
}

/// An embedded graph with its place on the page.
pub struct Scene<'a> {
    pub(super) surface: &'a Surface,
    /// The vertices, and after them the middle of each face.
    pub(super) coordinates: Coordinates,
    /// Faces without a middle, because they are the outside, a hole or a slit.
    pub(super) is_open: FaceMap<bool>,
    /// The face whose two banks were moved apart.
    pub(super) slit: Option<Face>,
    /// The width and height in pixels.
    pub(super) size: [f64; 2],
    /// The length of a typical edge in pixels.
    pub(super) spacing: f64,
    /// Which parts hide which, for a mesh in space.
    pub(super) solid: Option<Solid>,
    /// For loops and parallel edges, how far they are bent aside.
    pub(super) bends: HashMap<Edge, f64>,
    /// Whether the picture is the whole fundamental square, whose sides are glued.
    pub(super) shows_gluing: bool,
    axes: [Point; 3],
    middle: Point,
    scale: f64,
}

impl<'a> Scene<'a> {
    /// Lays the instance out if it has no coordinates, and fits it into the camera's view.
    pub fn new(instance: &'a Instance, camera: &Camera) -> Self {
        let surface = &instance.surface;
        let mut coordinates = instance.coordinates.clone().unwrap_or_else(|| layout::arrange(surface));
        let [low, high] = bounds(coordinates.points.values().copied());
        let extent = add(high, -1.0, low);
        coordinates.flat |= extent[2] <= 0.0;
        let slit = open_slit(surface, &mut coordinates);
        let axes = if coordinates.flat { [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0; 3]] } else { axes(extent, camera) };
        let mut scene = Self {
            is_open: surface.faces().map(|face| surface.is_hole(face) || Some(face) == slit).collect(),
            shows_gluing: camera.zoom == 1.0 && coordinates.period != [0.0; 2],
            bends: bends(surface, &coordinates),
            surface,
            slit,
            coordinates,
            size: [0.0; 2],
            spacing: 0.0,
            solid: None,
            axes,
            middle: [0.0; 3],
            scale: 1.0,
        };
        scene.fit(camera);
        scene.add_face_middles();
        if !scene.coordinates.flat {
            scene.solid = Some(Solid::new(&scene));
        }
        scene
    }

    fn fit(&mut self, camera: &Camera) {
        let [low, high] = bounds(self.coordinates.points.values().map(|&point| self.turn(point)));
        let center = camera.center.map(|vertex| self.turn(self.coordinates.points[vertex]));
        self.middle = center.unwrap_or([0, 1, 2].map(|axis| low[axis] / 2.0 + high[axis] / 2.0));
        let longest = Some((high[0] - low[0]).max(high[1] - low[1])).filter(|&length| length > 0.0).unwrap_or(1.0);
        let has_room = self.bends.is_empty() || self.surface.vertex_count() > 200;
        let margin = longest * if has_room { 0.07 } else { 0.4 };
        let [width, height] = [0, 1].map(|axis| match self.coordinates.period[axis] {
            0.0 => (high[axis] - low[axis]).max(0.0) + margin,
            period => period,
        });
        let scale = camera.width / width.max(height);
        (self.size, self.scale) = ([width, height].map(|length| (length * scale).ceil()), scale * camera.zoom);
        let sample = self.surface.darts().step_by(2 * (self.surface.edge_count() / 5000) + 1);
        let mut lengths: Vec<f64> =
            sample.map(|dart| norm(self.along(dart)) * self.scale).filter(|&x| x > 0.0).collect();
        lengths.sort_by(f64::total_cmp);
        self.spacing = lengths.get(lengths.len() / 2).copied().unwrap_or(camera.width);
    }

    fn add_face_middles(&mut self) {
        let surface = self.surface;
        for face in surface.faces() {
            let first = surface.tail(surface.first_dart(face));
            let (mut sum, mut count, mut area) = ([0.0; 3], 0.0, 0.0);
            for dart in surface.boundary(face) {
                let (corner, side) = (self.coordinates.offset(first, surface.tail(dart)), self.along(dart));
                (sum, count, area) =
                    (add(sum, 1.0, corner), count + 1.0, area + corner[0] * side[1] - corner[1] * side[0]);
            }
            let is_outside = self.coordinates.flat && self.coordinates.period == [0.0; 2] && area < 0.0;
            self.is_open[face] |= is_outside;
            self.coordinates.points.push(add(self.coordinates.points[first], 1.0 / count, sum));
        }
    }

    /// The vector from the tail of `dart` to its head.
    pub(super) fn along(&self, dart: Dart) -> Point {
        self.coordinates.offset(self.surface.tail(dart), self.surface.head(dart))
    }

    /// The middle of `face`, on the same side of any seam as `vertex`.
    pub(super) fn middle_of(&self, face: Face, vertex: Vertex) -> Point {
        let middle = Vertex::new(self.surface.vertex_count() + face.index());
        add(self.coordinates.points[vertex], 1.0, self.coordinates.offset(vertex, middle))
    }

    fn turn(&self, point: Point) -> Point {
        self.axes.map(|axis| axis[0] * point[0] + axis[1] * point[1] + axis[2] * point[2])
    }

    /// Where a point is on the page, with y downwards.
    pub(super) fn project(&self, point: Point) -> Point {
        let [x, y, z] = add(self.turn(point), -1.0, self.middle).map(|x| x * self.scale);
        [self.size[0] / 2.0 + x, self.size[1] / 2.0 - y, z]
    }

    /// Hands `visit` each image of a figure that reaches the page. Where the coordinates wrap, there may be several.
    pub(super) fn images(&self, figure: &[Point], mut visit: impl FnMut(&[Point])) {
        let period = self.coordinates.period;
        let shifts = |axis: usize, position: f64| {
            let wraps = period[axis] > 0.0;
            let nearest = if wraps { ((self.middle[axis] - position) / period[axis]).round() } else { 0.0 };
            [nearest, nearest - 1.0, nearest + 1.0].into_iter().take(if wraps { 3 } else { 1 })
        };
        let mut image = Vec::with_capacity(figure.len());
        for up in shifts(1, figure[0][1]) {
            let sign = if self.coordinates.mirrored && up % 2.0 != 0.0 { -1.0 } else { 1.0 };
            for right in shifts(0, sign * figure[0][0]) {
                let shifted = |&[x, y, z]: &Point| [sign * x + right * period[0], y + up * period[1], z];
                image.clear();
                image.extend(figure.iter().map(|point| self.project(shifted(point))));
                let [low, high] = bounds(image.iter().copied());
                if (0..2).all(|axis| high[axis] > -8.0 && low[axis] < self.size[axis] + 8.0) {
                    visit(&image);
                }
            }
        }
    }

    /// Whether a point of the page lies behind the mesh.
    pub(super) fn hides(&self, point: Point) -> bool {
        self.solid.as_ref().is_some_and(|solid| solid.hides(point))
    }

    /// The precision of path data. A dense picture needs less, and would be too large with more.
    pub(super) fn units_per_pixel(&self) -> f64 {
        if self.spacing < 3.0 && self.surface.edge_count() > 50_000 { 4.0 } else { 10.0 }
    }

    pub(super) fn pen(&self) -> Pen {
        Pen::new(self.units_per_pixel())
    }

    /// A width that is `share` of a typical edge's length, within limits in pixels.
    pub(super) fn stroke(&self, share: f64, least: f64, most: f64) -> f64 {
        (share * self.spacing).clamp(least, most)
    }
}

/// The directions of right, up and towards the viewer. The view starts along the mesh's thinnest axis.
fn axes(extent: Point, camera: &Camera) -> [Point; 3] {
    let (x, y, z) = ([1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]);
    // A slab lies on the table, and is seen from above. Anything else is taken to stand along y.
    let (mut axes, defaults) = match extent {
        [width, depth, height] if 2.2 * height < width.min(depth) => ([x, z, [0.0, -1.0, 0.0]], [20.0, 50.0]),
        [width, height, depth] if 2.2 * height < width.min(depth) => ([x, y, z], [20.0, 50.0]),
        [width, _, depth] if 1.2 * width < depth => ([[0.0, 0.0, -1.0], y, x], [20.0, 15.0]),
        _ => ([x, y, z], [20.0, 15.0]),
    };
    for (i, (angle, default)) in camera.angles.into_iter().zip(defaults).enumerate() {
        let (sine, cosine) = angle.unwrap_or(default).to_radians().sin_cos();
        let mix = |a: Point, share: f64, b: Point| add(a.map(|x| x * cosine), share, b);
        (axes[i], axes[2]) = (mix(axes[i], -sine, axes[2]), mix(axes[2], sine, axes[i]));
    }
    axes
}

/// If the two banks of the longest face lie on each other, moves them apart and returns that face.
fn open_slit(surface: &Surface, coordinates: &mut Coordinates) -> Option<Face> {
    let face = surface.largest_face()?;
    let mut corners: Vec<Vertex> = surface.boundary(face).map(|dart| surface.tail(dart)).collect();
    let place = |vertex: &Vertex| coordinates.points[*vertex].map(f64::to_bits);
    corners.sort_by_key(|vertex| (place(vertex), *vertex));
    corners.dedup();
    let doubled: Vec<Vertex> =
        corners.chunk_by(|a, b| place(a) == place(b)).filter(|same| same.len() > 1).flatten().copied().collect();
    if 2 * doubled.len() < corners.len() {
        return None;
    }
    let inwards = |&vertex: &Vertex| {
        let around = surface.leaving(vertex);
        let offsets = around.iter().map(|&dart| coordinates.offset(vertex, surface.head(dart)));
        (vertex, offsets.fold(coordinates.points[vertex], |sum, offset| add(sum, 0.4 / around.len() as f64, offset)))
    };
    let moved: Vec<_> = doubled.iter().map(inwards).collect();
    moved.into_iter().for_each(|(vertex, point)| coordinates.points[vertex] = point);
    Some(face)
}

fn bends(surface: &Surface, coordinates: &Coordinates) -> HashMap<Edge, f64> {
    let (mut bends, mut around) = (HashMap::new(), Vec::new());
    for vertex in surface.vertices().filter(|_| coordinates.flat) {
        around.clear();
        around
            .extend(surface.leaving(vertex).iter().filter(|&&dart| (vertex, dart) < (surface.head(dart), dart.rev())));
        around.sort_by_key(|&dart| surface.head(dart));
        for parallel in around.chunk_by(|&a, &b| surface.head(a) == surface.head(b)) {
            let is_loop = surface.head(parallel[0]) == vertex;
            for (i, dart) in parallel.iter().enumerate().filter(|_| is_loop || parallel.len() > 1) {
                let share = (i as f64 + 0.5) / parallel.len() as f64 - 0.5;
                bends.insert(dart.edge(), if is_loop || dart.is_forward() { share } else { -share });
            }
        }
    }
    bends
}
