//! Sets of vertices, edges or darts with one look, and the shapes of their members.

use std::f64::consts::{PI, TAU};

use cotree_algorithms::{Dart, Edge, Vertex};

use super::pen::Pen;
use super::{Point, Scene, add, between};

const CURVE_STEPS: usize = 24;

/// What the members of a layer are, and the shape that each gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Glyph {
    /// An edge, as a line.
    Edge,
    /// An edge, as the dual edge across it.
    Dual,
    /// A vertex, as a disc.
    Dot,
    /// A vertex, as the dual face around it.
    Cell,
    /// A dart, as an arrowhead halfway along.
    Tip,
    /// A dart, as a hollow arrow.
    Arrow,
}

/// Things of one kind, drawn alike.
#[derive(Clone, Debug)]
pub struct Layer {
    /// The entry in the legend; empty for none.
    pub(super) name: String,
    pub(super) glyph: Glyph,
    pub(super) colour: String,
    /// The width of a line or a disc, in pixels.
    pub(super) width: f64,
    /// Whether a white rim sets it off from what lies below.
    pub(super) has_rim: bool,
    /// Whether the parts behind a mesh show, dimmed.
    pub(super) shows_through: bool,
    /// The numbers of the vertices, edges or darts.
    pub(super) members: Vec<usize>,
}

impl Layer {
    pub(super) fn new(name: &str, glyph: Glyph, colour: &str, width: f64, members: Vec<usize>) -> Self {
        let (name, colour) = (name.to_owned(), colour.to_owned());
        Self { name, glyph, colour, width, has_rim: false, shows_through: false, members }
    }

    /// The same layer, with a rim and showing through a mesh.
    pub(super) fn prominent(self) -> Self {
        Self { has_rim: true, shows_through: true, ..self }
    }

    /// The SVG attributes of this look, for a width of `width` units.
    pub(super) fn attributes(&self, width: f64) -> String {
        let colour = &self.colour;
        match self.glyph {
            Glyph::Cell => format!(r#"fill="{colour}" fill-opacity="0.2""#),
            Glyph::Tip => format!(r#"fill="{colour}""#),
            Glyph::Arrow => format!(r##"fill="#fff" stroke="{colour}" stroke-width="{width:.1}""##),
            Glyph::Edge | Glyph::Dual | Glyph::Dot => format!(r#"stroke="{colour}" stroke-width="{width:.1}""#),
        }
    }
}

impl Glyph {
    /// The path data of `members`: what is in view, and what is behind the mesh.
    pub fn trace(self, scene: &Scene, members: &[usize]) -> [Pen; 2] {
        let mut pens = [scene.pen(), scene.pen()];
        for &member in members {
            scene.images(&self.figure(scene, member), |image| self.draw(scene, member, image, &mut pens));
        }
        pens
    }

    /// The points that define a member's shape, in the instance's space.
    fn figure(self, scene: &Scene, member: usize) -> Vec<Point> {
        let (surface, points) = (scene.surface, &scene.coordinates.points);
        let towards = |dart: Dart, share: f64| add(points[surface.tail(dart)], share, scene.along(dart));
        let middle = |face, dart: Dart| (!scene.is_open[face]).then(|| scene.middle_of(face, surface.tail(dart)));
        match self {
            Self::Edge => [0.0, 1.0].map(|share| towards(Edge::new(member).forward(), share)).into(),
            Self::Tip | Self::Arrow => [0.0, 1.0].map(|share| towards(Dart::new(member), share)).into(),
            Self::Dot => vec![points[Vertex::new(member)]],
            Self::Dual => {
                let dart = Edge::new(member).forward();
                let stops =
                    [middle(surface.right(dart), dart), Some(towards(dart, 0.5)), middle(surface.left(dart), dart)];
                stops.into_iter().flatten().collect()
            }
            Self::Cell => {
                let centre = points[Vertex::new(member)];
                let sector = |&dart: &Dart| [towards(dart, 0.5), middle(surface.left(dart), dart).unwrap_or(centre)];
                let outline: Vec<Point> = surface.leaving(Vertex::new(member)).iter().flat_map(sector).collect();
                if outline.is_empty() { vec![centre] } else { outline }
            }
        }
    }

    fn draw(self, scene: &Scene, member: usize, image: &[Point], pens: &mut [Pen; 2]) {
        let pen_at = |point: Point| usize::from(scene.hides(point));
        match self {
            Self::Dot => pens[pen_at(image[0])].dot(image[0]),
            Self::Cell => {
                let hidden = image.iter().filter(|&&point| scene.hides(point)).count();
                pens[usize::from(3 * hidden > image.len())].polygon(image);
            }
            Self::Edge if let Some(&bend) = scene.bends.get(&Edge::new(member)) => {
                pens[0].line(&curve(image[0], image[1], bend, scene.stroke(0.2, 2.0, 0.07 * scene.size[0])));
            }
            Self::Edge | Self::Dual => image.windows(2).for_each(|ends| split_at_silhouette(scene, ends, pens)),
            Self::Tip | Self::Arrow => {
                let (from, to) = (image[0], image[1]);
                let length = (to[0] - from[0]).hypot(to[1] - from[1]).max(1e-9);
                let size = if self == Self::Tip {
                    scene.stroke(0.11, 1.0, 5.0).min(length / 4.0)
                } else {
                    scene.stroke(0.2, 5.0, 9.0)
                };
                let reach = (length / 2.0 - 2.0).max(1.5 * size);
                let half: &[(f64, f64)] = match self {
                    Self::Tip => &[(1.3 * size, 0.0), (-size, 0.9 * size), (-0.5 * size, 0.0)],
                    _ => &[
                        (reach, 0.0),
                        (reach - 1.7 * size, size),
                        (reach - 1.7 * size, 0.4 * size),
                        (-reach, 0.4 * size),
                    ],
                };
                let dart = Dart::new(member);
                let bend = scene.bends.get(&dart.edge()).map(|&bend| if dart.is_forward() { bend } else { -bend });
                let middle = bend.map_or(between(from, to, 0.5), |bend| curve(from, to, bend, 0.0)[CURVE_STEPS / 2]);
                let [x, y, _] = add(to, -1.0, from).map(|x| x / length);
                let outline = half.iter().copied().chain(half.iter().rev().map(|&(ahead, aside)| (ahead, -aside)));
                let place = |(ahead, aside)| add(add(middle, ahead, [x, y, 0.0]), aside, [-y, x, 0.0]);
                pens[pen_at(middle)].polygon(&outline.map(place).collect::<Vec<_>>());
            }
        }
    }
}

/// Draws the parts of a segment that are in view with the first pen, and the rest with the second.
fn split_at_silhouette(scene: &Scene, ends: &[Point], pens: &mut [Pen; 2]) {
    let length = (ends[1][0] - ends[0][0]).hypot(ends[1][1] - ends[0][1]);
    let pieces = if scene.solid.is_some() { ((length / 3.0) as usize).clamp(1, 400) } else { 1 };
    let at = |piece: f64| between(ends[0], ends[1], piece / pieces as f64);
    let hidden = |piece: usize| scene.hides(at(piece as f64 + 0.5));
    let mut start = 0;
    for end in (1..=pieces).filter(|&end| end == pieces || hidden(end) != hidden(end - 1)) {
        pens[usize::from(hidden(start))].line(&[at(start as f64), at(end as f64)]);
        start = end;
    }
}

/// An arc that bulges by `bend`; or where the ends coincide, a circle of that `radius` in the direction `bend`.
fn curve(from: Point, to: Point, bend: f64, radius: f64) -> Vec<Point> {
    let direction = |angle: f64| [angle.sin(), -angle.cos(), 0.0];
    let point = |share: f64| {
        if from == to {
            return add(add(from, radius, direction(TAU * bend)), radius, direction(TAU * (bend + share) + PI));
        }
        add(between(from, to, share), 1.6 * bend * share * (1.0 - share), [from[1] - to[1], to[0] - from[0], 0.0])
    };
    (0..=CURVE_STEPS).map(|step| point(step as f64 / CURVE_STEPS as f64)).collect()
}
