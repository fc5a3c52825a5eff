//! Replays the pivots of a moving source, and pictures the moment before any of them.
//!
//! While the source moves from u to v, the tree is rooted at v. The vertices below the dart v→u are
//! red, the others blue, and the darts from blue to red are active (CCE §3). The cut graph is dual
//! to the edges outside the tree (Holiest §6.1).

use clap::ValueEnum;
use cotree_algorithms::{Dart, Edge, EdgeMap, Face, PivotObserver, Surface, Vertex, VertexMap};
use cotree_generators::Instance;

use super::layer::{Glyph, Layer};
use super::{Panel, Scene, marks};

const RED: &str = "#d1392f";
const BLUE: &str = "#1f66c1";
const GREEN: &str = "#0b9a5b";
const PURPLE: &str = "#8a2be2";
const INK: &str = "#1c2330";

/// What a picture of a pivot can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Part {
    /// The red and the blue vertices, as tinted dual faces
    Regions,
    /// The red and the blue subtree
    Tree,
    /// The darts from blue to red
    Active,
    /// The dual path or cycles across them
    Boundary,
    /// The 2-core of the cut graph, coloured by what lies beside it
    Core,
    /// The rest of the cut graph
    Hair,
    /// The darts that enter and leave the tree
    Pivot,
}

#[derive(Clone, Copy)]
enum Event {
    /// The root starts to move along this dart.
    Move(Dart),
    /// This dart enters the tree.
    Pivot(Dart),
}

/// The first tree of a sweep, and each change to it.
pub struct Recording {
    root: Option<Vertex>,
    parent: VertexMap<Option<Dart>>,
    events: Vec<Event>,
}

impl PivotObserver for Recording {
    fn start(&mut self, root: Vertex, parent: &dyn Fn(Vertex) -> Option<Dart>) {
        (self.root, self.parent) = (Some(root), self.parent.keys().map(parent).collect());
    }

    fn special_pivot(&mut self, dart: Dart, _: Dart) {
        self.events.push(Event::Move(dart));
    }

    fn pivot(&mut self, entering: Dart, _: Dart) {
        self.events.push(Event::Pivot(entering));
    }
}

impl Recording {
    /// An observer for a sweep of `surface`.
    pub fn new(surface: &Surface) -> Self {
        Self { root: None, parent: surface.vertex_map(None), events: Vec::new() }
    }

    /// Whether the algorithm reported a tree at all.
    pub fn has_tree(&self) -> bool {
        self.root.is_some()
    }

    /// The number of ordinary pivots.
    pub fn pivots(&self) -> usize {
        self.events.iter().filter(|event| matches!(event, Event::Pivot(_))).count()
    }

    /// Hands `visit` the moment before each ordinary pivot that `wanted` accepts. They count from 1.
    /// A sweep without any has one moment, its first tree.
    pub fn replay(&self, surface: &Surface, wanted: impl Fn(usize) -> bool, mut visit: impl FnMut(&Moment)) {
        let (mut parent, mut moving, mut number) = (self.parent.clone(), None, 0);
        for &event in &self.events {
            match event {
                Event::Move(dart) => {
                    (parent[surface.head(dart)], parent[surface.tail(dart)]) = (None, Some(dart.rev()));
                    moving = Some(dart);
                }
                Event::Pivot(dart) => {
                    number += 1;
                    if let Some(moving) = moving.filter(|_| wanted(number)) {
                        visit(&Moment::new(surface, &parent, surface.head(moving), Some((number, moving, dart))));
                    }
                    parent[surface.head(dart)] = Some(dart);
                }
            }
        }
        if let Some(root) = self.root.filter(|_| number == 0) {
            visit(&Moment::new(surface, &self.parent, root, None));
        }
    }

    /// Of a few evenly spread pivots, the one with the most even split into red and blue.
    pub fn telling_pivot(&self, surface: &Surface) -> usize {
        let (stride, mut best) = (self.pivots().div_ceil(24), (0, 1));
        self.replay(
            surface,
            |number| number % stride == 0,
            |moment| {
                let count = |side| moment.sides.values().filter(|&&other| other == Some(side)).count();
                best = best.max((count(Side::Red).min(count(Side::Blue)), moment.step.map_or(1, |step| step.0)));
            },
        );
        best.1
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Blue,
    Red,
    /// Red, but below the entering dart, so that the pivot turns it blue.
    Turning,
}

/// The state of a sweep just before a pivot.
pub struct Moment<'a> {
    surface: &'a Surface,
    parent: &'a VertexMap<Option<Dart>>,
    root: Vertex,
    /// The pivot's number, the dart along which the source moves, and the dart that enters.
    step: Option<(usize, Dart, Dart)>,
    /// `None` outside the tree.
    sides: VertexMap<Option<Side>>,
}

impl<'a> Moment<'a> {
    fn new(
        surface: &'a Surface,
        parent: &'a VertexMap<Option<Dart>>,
        root: Vertex,
        step: Option<(usize, Dart, Dart)>,
    ) -> Self {
        let (mut sides, mut stack) = (surface.vertex_map(None), vec![(root, Side::Blue)]);
        while let Some((vertex, side)) = stack.pop() {
            sides[vertex] = Some(side);
            for &dart in surface.leaving(vertex).iter().filter(|&&dart| parent[surface.head(dart)] == Some(dart)) {
                let side = match step {
                    Some((.., entering)) if surface.head(dart) == surface.head(entering) => Side::Turning,
                    Some((_, moving, _)) if dart == moving.rev() => Side::Red,
                    _ => side,
                };
                stack.push((surface.head(dart), side));
            }
        }
        Self { surface, parent, root, step, sides }
    }

    /// Whether each end of `edge` is blue, if both are in the tree.
    fn blue_ends(&self, edge: Edge) -> Option<[bool; 2]> {
        let [tail, head] = edge.darts().map(|dart| self.sides[self.surface.tail(dart)]);
        Some([tail? == Side::Blue, head? == Side::Blue])
    }

    fn in_tree(&self, edge: Edge) -> bool {
        edge.darts().into_iter().any(|dart| self.parent[self.surface.head(dart)] == Some(dart))
    }

    /// The cut graph without its hair. The edge that the source moves along holds its two faces in place.
    fn core(&self) -> EdgeMap<bool> {
        let surface = self.surface;
        let faces = |edge: Edge| [surface.left(edge.forward()), surface.right(edge.forward())];
        let mut core: EdgeMap<bool> =
            surface.edges().map(|edge| self.blue_ends(edge).is_some() && !self.in_tree(edge)).collect();
        // For each face its degree, and the exclusive or of its edges, which names the last one.
        let mut around = surface.face_map((0usize, 0));
        for edge in surface.edges().filter(|&edge| core[edge] || self.step.is_some_and(|step| step.1.edge() == edge)) {
            faces(edge).into_iter().for_each(|face| around[face] = (around[face].0 + 1, around[face].1 ^ edge.index()));
        }
        for mut face in surface.faces() {
            while around[face].0 == 1 {
                let edge = Edge::new(around[face].1);
                faces(edge)
                    .into_iter()
                    .for_each(|face| around[face] = (around[face].0 - 1, around[face].1 ^ edge.index()));
                core[edge] = false;
                face = faces(edge)[usize::from(faces(edge)[0] == face)];
            }
        }
        core
    }

    /// The picture of this moment. Every moment has the same layers, in the same order.
    pub fn panel(&self, scene: &Scene, instance: &Instance, face: Face, parts: &[Part]) -> Panel {
        let (surface, core) = (self.surface, self.core());
        let vertices = |side| surface.vertices().filter(|&v| self.sides[v] == Some(side)).map(Vertex::index).collect();
        let edges = |keep: &dyn Fn(Edge, [bool; 2]) -> bool| -> Vec<usize> {
            surface
                .edges()
                .filter(|&edge| self.blue_ends(edge).is_some_and(|ends| keep(edge, ends)))
                .map(Edge::index)
                .collect()
        };
        let boundary = edges(&|edge, [tail, head]| tail != head && !self.in_tree(edge));
        let from_blue = |&edge: &usize| 2 * edge + usize::from(self.blue_ends(Edge::new(edge)) == Some([false, true]));
        let active: Vec<usize> = boundary.iter().map(from_blue).collect();
        let (moving, entering) = (self.step.map(|step| step.1), self.step.map(|step| step.2));
        let leaving = entering.and_then(|dart| self.parent[surface.head(dart)]);
        let caption = self.caption(instance, active.len());

        let (thin, thick) = (scene.stroke(0.07, 0.25, 2.4), scene.stroke(0.1, 1.8, 3.6));
        let tree = |name, colour, blue: bool| {
            Layer::new(name, Glyph::Edge, colour, thin, edges(&|edge, ends| ends == [blue; 2] && self.in_tree(edge)))
        };
        let cut = |name, colour, blue: bool| {
            Layer::new(name, Glyph::Dual, colour, thick, edges(&|edge, ends| ends == [blue; 2] && core[edge]))
                .prominent()
        };
        let hair = edges(&|edge, _| !core[edge] && !self.in_tree(edge));
        let one = |dart: Option<Dart>| dart.iter().map(|dart| dart.edge().index()).collect();
        let arrow = entering.map(Dart::index).into_iter().collect();
        let ends = [Some(self.root), moving.map(|dart| surface.tail(dart))]
            .map(|end| end.map(Vertex::index).into_iter().collect());
        let [new_source, old_source] = ends;
        let layers = [
            (Some(Part::Regions), Layer::new("red", Glyph::Cell, RED, 0.0, vertices(Side::Red))),
            (Some(Part::Regions), Layer::new("blue", Glyph::Cell, BLUE, 0.0, vertices(Side::Blue))),
            (Some(Part::Regions), Layer::new("turns blue", Glyph::Cell, PURPLE, 0.0, vertices(Side::Turning))),
            (
                None,
                Layer { width: 2.2 * thick, ..marks::outline(scene, "source face", "#f6d365", std::iter::once(face)) },
            ),
            (Some(Part::Hair), Layer::new("hair of the cut graph", Glyph::Dual, "#7d8694", 0.55 * thin, hair)),
            (Some(Part::Tree), tree("red subtree", RED, false)),
            (Some(Part::Tree), tree("blue subtree", BLUE, true)),
            (Some(Part::Core), cut("red cut paths", "#8f1d16", false)),
            (Some(Part::Core), cut("blue cut paths", "#123f7d", true)),
            (Some(Part::Boundary), Layer::new("red–blue boundary", Glyph::Dual, GREEN, thick, boundary).prominent()),
            (Some(Part::Active), Layer::new("active darts", Glyph::Tip, "#064d2e", 0.0, active)),
            (
                Some(Part::Pivot),
                Layer::new("leaves the tree", Glyph::Edge, PURPLE, 1.3 * thick, one(leaving)).prominent(),
            ),
            (None, Layer::new("", Glyph::Edge, INK, thick, one(moving)).prominent()),
            (Some(Part::Pivot), Layer { shows_through: true, ..Layer::new("enters", Glyph::Arrow, INK, 1.4, arrow) }),
            (None, Layer::new("old source", Glyph::Dot, RED, 10.0, old_source).prominent()),
            (None, Layer::new("new source", Glyph::Dot, BLUE, 10.0, new_source).prominent()),
        ];
        let shown = layers.into_iter().filter(|(part, _)| part.is_none_or(|part| parts.contains(&part)));
        Panel { caption, layers: shown.map(|(_, layer)| layer).collect() }
    }

    fn caption(&self, instance: &Instance, active: usize) -> String {
        let Some((number, _, entering)) = self.step else { return "The first tree; no pivot follows".to_owned() };
        let [tail, head] = [entering, entering.rev()].map(|dart| instance.name(self.surface.tail(dart)));
        format!(
            "Pivot {number}: {tail} → {head} enters, of {active} active {}",
            if active == 1 { "dart" } else { "darts" }
        )
    }
}
