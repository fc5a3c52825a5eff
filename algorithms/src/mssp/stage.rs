//! Reduces any surface to the connected orientable one that the engines need.

use std::borrow::Cow;

use super::Options;
use super::setup::Setup;
use crate::surface::{Derived, Side};
use crate::{Dart, Edge, EdgeMap, Error, Face, PivotObserver, Surface, Upkeep, Vertex, VertexMap, Weights};

/// The component of the source face, or its orientable double cover.
pub(super) struct Stage<'a> {
    pub(super) surface: Cow<'a, Surface>,
    weights: Cow<'a, Weights>,
    /// The darts that the source moves along, with their face on the left.
    pub(super) boundary: Vec<Dart>,
    pub(super) lifts: Lifts,
}

/// The way between the caller's surface and the stage. Both maps are empty where they are the same.
#[derive(Clone, Debug, Default)]
pub(super) struct Lifts {
    vertices: VertexMap<[Vertex; 2]>,
    edge_origin: EdgeMap<Edge>,
    pub(super) two_sheets: bool,
}

impl Lifts {
    pub(super) fn is_identity(&self) -> bool {
        self.vertices.is_empty()
    }

    /// The copies of `vertex`: none in another component, and two in a cover.
    pub(super) fn of(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> + use<> {
        let copies = if self.is_identity() { [vertex, Vertex::NONE] } else { self.vertices[vertex] };
        copies.into_iter().filter_map(Vertex::some)
    }

    #[inline]
    pub(super) fn origin(&self, dart: Dart) -> Dart {
        if self.is_identity() { dart } else { dart.on(self.edge_origin[dart.edge()]) }
    }
}

pub(super) fn require_face(surface: &Surface, face: Face) -> Result<(), Error> {
    match surface.face_count() {
        count if face.index() < count => Ok(()),
        count => Err(Error::InvalidInput(format!("there is no face {face}; the {count} faces are numbered from 0"))),
    }
}

impl<'a> Stage<'a> {
    pub(super) fn new(surface: &'a Surface, weights: &'a Weights, face: Face) -> Result<Self, Error> {
        require_face(surface, face)?;
        let boundary: Vec<Dart> = surface.boundary(face).collect();
        if surface.is_connected() && surface.is_orientable() {
            return Ok(Self {
                surface: Cow::Borrowed(surface),
                weights: Cow::Borrowed(weights),
                boundary,
                lifts: Lifts::default(),
            });
        }
        weights.check_lengths(surface)?;
        let component = surface.component(surface.tail(boundary[0]));
        let mut part = surface.subgraph(|vertex| surface.component(vertex) == component, |_| true);
        let two_sheets = !part.surface.is_orientable();
        if two_sheets {
            let mut cover = part.surface.orientable_cover();
            cover.vertex_origin.as_mut_slice().iter_mut().for_each(|vertex| *vertex = part.vertex_origin[*vertex]);
            cover.edge_origin.as_mut_slice().iter_mut().for_each(|edge| *edge = part.edge_origin[*edge]);
            part = cover;
        }
        let mut vertices = surface.vertex_map([Vertex::NONE; 2]);
        for (copy, &origin) in part.vertex_origin.iter() {
            vertices[origin] = [copy, vertices[origin][0]];
        }
        let (boundary, weights) =
            (lift_boundary(&part, &boundary), Cow::Owned(part.lift(weights).as_copies(&part.surface)?.into_owned()));
        let lifts = Lifts { vertices, edge_origin: part.edge_origin, two_sheets };
        Ok(Self { surface: Cow::Owned(part.surface), weights, boundary, lifts })
    }

    pub(super) fn setup(&self, options: &Options) -> Result<Setup<'_>, Error> {
        Setup::new(&self.surface, &self.weights, self.surface.left(self.boundary[0]), *options)
    }
}

/// The copy of `boundary` that has its face on the left. In a cover, the other copy has it on the right.
fn lift_boundary(part: &Derived, boundary: &[Dart]) -> Vec<Dart> {
    let walk_from = |dart| {
        let sides =
            std::iter::successors(Some(Side { dart, on_right: false }), |&side| Some(part.surface.next_side(side)));
        sides.map(|side| side.dart).take(boundary.len() + 1).collect::<Vec<_>>()
    };
    let mut walks = part.surface.darts().filter(|&dart| part.dart_origin(dart) == boundary[0]).map(walk_from);
    let projects = |walk: &Vec<Dart>| walk.iter().zip(boundary).all(|(&copy, &dart)| part.dart_origin(copy) == dart);
    let mut walk = walks.find(|walk| walk.first() == walk.last() && projects(walk)).expect("a face lifts to a face");
    walk.pop();
    walk
}

/// Shows the stage's events to an observer of the caller's surface. A cover's tree projects to no
/// tree, so there the observer sees pivots, and no start.
pub(super) struct Projected<'a, O> {
    pub(super) lifts: &'a Lifts,
    pub(super) observer: &'a mut O,
}

impl<O: PivotObserver> PivotObserver for Projected<'_, O> {
    fn start(&mut self, root: Vertex, parent: &dyn Fn(Vertex) -> Option<Dart>) {
        let lifts = self.lifts;
        if !lifts.two_sheets {
            let root = lifts.vertices.keys().find(|&vertex| lifts.vertices[vertex][0] == root).unwrap_or(root);
            self.observer.start(root, &|vertex| lifts.of(vertex).find_map(parent).map(|dart| lifts.origin(dart)));
        }
    }

    #[inline]
    fn special_pivot(&mut self, dart: Dart, leaving: Dart) {
        self.observer.special_pivot(self.lifts.origin(dart), self.lifts.origin(leaving));
    }

    #[inline]
    fn pivot(&mut self, entering: Dart, leaving: Dart) {
        self.observer.pivot(self.lifts.origin(entering), self.lifts.origin(leaving));
    }

    #[inline]
    fn arrive(&mut self, corner: usize) {
        self.observer.arrive(corner);
    }

    #[inline]
    fn steps(&mut self, count: u64) {
        self.observer.steps(count);
    }

    fn upkeep(&mut self, work: Upkeep) {
        self.observer.upkeep(work);
    }
}
