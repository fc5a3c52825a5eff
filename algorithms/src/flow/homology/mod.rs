//! The linear program of CEN §3.3, with one variable for each curve of a basis, and three ways to solve it.
//!
//! A point x sends x(i) units along curve i. It is feasible if no cycle is negative when each dart is as
//! long as its capacity less that flow (Lemma 3.1). For flows the cycles are those of the dual. For
//! homologous circulations (§4.2) the curves are dual, and the cycles primal.

mod centre;
mod cutting_plane;
mod ellipsoid;
mod engine;
mod highways;
mod normals;
mod oracle;
mod parametric;
mod reach;
mod relaxation;
mod rounding;

use std::borrow::Cow;
use std::collections::BTreeMap;

use self::oracle::Separator;
pub(super) use self::reach::Size;
use self::relaxation::{Constraint, Point};
use super::network::{Capacities, Network};
use super::{Algorithm, Options, Work};
use crate::surface::{Holes, TreeCotree};
use crate::{Dart, Edge, EdgeMap, Error, Surface, Vertex, VertexMap, Weights};

/// The graph whose cycles constrain the program. Either way it has the darts of an orientable surface.
#[derive(Clone, Copy, Debug)]
enum Graph<'a> {
    Primal(&'a Surface),
    Dual(&'a Surface),
}

impl<'a> Graph<'a> {
    fn surface(self) -> &'a Surface {
        let (Self::Primal(surface) | Self::Dual(surface)) = self;
        surface
    }

    fn node_count(self) -> usize {
        match self {
            Self::Primal(surface) => surface.vertex_count(),
            Self::Dual(surface) => surface.face_count(),
        }
    }

    #[inline]
    fn tail(self, dart: Dart) -> usize {
        match self {
            Self::Primal(surface) => surface.tail(dart).index(),
            Self::Dual(surface) => surface.left(dart.rev()).index(),
        }
    }

    /// The graph as a surface whose vertices are its nodes.
    fn embedding(self) -> Result<Cow<'a, Surface>, Error> {
        Ok(match self {
            Self::Primal(surface) => Cow::Borrowed(surface),
            Self::Dual(surface) => Cow::Owned(surface.dual()?.to_surface()),
        })
    }
}

/// Maximise ⟨`objective`, x⟩ over the flow homology polytope.
#[derive(Debug)]
pub(super) struct Program<'a> {
    graph: Graph<'a>,
    capacities: Capacities<'a>,
    objective: Vec<i64>,
    /// A box around the polytope (Lemma 3.8).
    ranges: Vec<(i128, i128)>,
    /// The curves along each edge that has any, with +1 for those that follow the forward dart, else −1.
    curves_along: BTreeMap<Edge, Vec<(usize, i64)>>,
    on_curve: EdgeMap<bool>,
}

impl<'a> Program<'a> {
    fn new(graph: Graph<'a>, capacities: Capacities<'a>) -> Self {
        let on_curve = graph.surface().edge_map(false);
        Self { graph, capacities, objective: Vec::new(), ranges: Vec::new(), curves_along: BTreeMap::new(), on_curve }
    }

    /// Adds the variable of a simple `curve`. Each of `gates` is a cycle of the graph that crosses it
    /// once, and on balance no other curve.
    fn add_curve(&mut self, curve: &[Dart], value: i64, gates: &[Vec<Dart>]) {
        let variable = self.dimension();
        for dart in curve {
            self.on_curve[dart.edge()] = true;
            self.curves_along.entry(dart.edge()).or_default().push((variable, if dart.is_forward() { 1 } else { -1 }));
        }
        let narrowest = |turn: fn(Dart) -> Dart| {
            gates.iter().map(|gate| self.capacities.sum(gate.iter().copied().map(turn))).min().unwrap_or(0)
        };
        self.ranges.push((-narrowest(Dart::rev), narrowest(|dart| dart)));
        self.objective.push(value);
    }

    /// Maximum flow on a connected orientable surface, over a canonical basis (Lemma 3.5). The tree is
    /// breadth-first, because the oracle is fastest on short curves.
    pub fn of_flow(network: &Network<'a>) -> Self {
        let Network { surface, source, sink, capacities } = *network;
        let parent = breadth_first_tree(surface, source, (surface.genus() == 0).then_some(sink));
        let path: Vec<_> = std::iter::successors(parent[sink].some(), |&up| parent[surface.tail(up)].some()).collect();
        let gates = [surface.leaving(source).to_vec(), surface.leaving(sink).iter().map(|dart| dart.rev()).collect()];
        let mut program = Self::new(Graph::Dual(surface), capacities);
        program.add_curve(&path, 1, &gates);
        if surface.genus() > 0 {
            let decomposition = TreeCotree::with_tree(surface, |vertex| parent[vertex].some(), None, Holes::Filled);
            program.add_basis(&decomposition, |_| 0);
        }
        program
    }

    /// The circulation of greatest value, where `value` sums to zero around each face (§4.1).
    pub fn of_circulation(surface: &'a Surface, capacities: Capacities<'a>, value: impl Fn(Dart) -> i64) -> Self {
        let mut program = Self::new(Graph::Dual(surface), capacities);
        program.add_basis(&TreeCotree::new(surface, None, Holes::Filled), value);
        program
    }

    /// The same in the dual, where `value` is a circulation: program (4.2).
    pub fn of_cocirculation(
        surface: &'a Surface,
        holes: Holes,
        capacities: Capacities<'a>,
        value: impl Fn(Dart) -> i64,
    ) -> Self {
        let mut program = Self::new(Graph::Primal(surface), capacities);
        program.add_basis(&TreeCotree::new(surface, None, holes), value);
        program
    }

    fn add_basis(&mut self, decomposition: &TreeCotree, value: impl Fn(Dart) -> i64) {
        let surface = self.graph.surface();
        for edge in decomposition.leftover() {
            let cycle = decomposition.fundamental_cycle(surface, edge.forward());
            let cocycle = decomposition.fundamental_cocycle(surface, edge.forward());
            let (curve, gate) = if matches!(self.graph, Graph::Dual(_)) { (cycle, cocycle) } else { (cocycle, cycle) };
            self.add_curve(&curve, curve.iter().map(|&dart| value(dart)).sum(), &[gate]);
        }
    }

    fn dimension(&self) -> usize {
        self.objective.len()
    }

    fn size(&self) -> Size {
        Size::new(self.graph.surface().edge_count(), self.dimension())
    }

    /// Both darts of each edge that a curve runs along.
    fn curve_darts(&self) -> impl Iterator<Item = Dart> + '_ {
        self.curves_along.keys().flat_map(|edge| edge.darts())
    }

    /// The variables whose curves run along `dart`, with +1, or against it, with −1.
    fn signature(&self, dart: Dart) -> impl Iterator<Item = (usize, i64)> + '_ {
        let curves = if self.on_curve[dart.edge()] { &self.curves_along[&dart.edge()][..] } else { &[] };
        curves.iter().map(move |&(variable, sign)| (variable, if dart.is_forward() { sign } else { -sign }))
    }

    /// What the point with these `coordinates` sends along `dart`.
    fn basic_flow(&self, coordinates: &[i64], dart: Dart) -> i128 {
        self.signature(dart).map(|(variable, sign)| i128::from(sign) * i128::from(coordinates[variable])).sum()
    }

    /// The coordinates of `point`, if it is whole and its basic flow sums to at most 2^60.
    fn small_coordinates(&self, point: &Point) -> Option<Vec<i64>> {
        let whole = point.is_whole().then(|| point.rounded())?;
        let coordinates: Vec<i64> = whole.numerators.iter().map(|x| i64::try_from(x).ok()).collect::<Option<_>>()?;
        let total: i128 =
            self.curves_along.keys().map(|edge| self.basic_flow(&coordinates, edge.forward()).abs()).sum();
        (total <= Weights::MAX_TOTAL.into()).then_some(coordinates)
    }

    /// No more may flow through `cycle` than its capacity.
    fn constraint(&self, cycle: &[Dart]) -> Constraint {
        let mut normal = vec![0; self.dimension()];
        cycle.iter().flat_map(|&dart| self.signature(dart)).for_each(|(variable, sign)| normal[variable] += sign);
        Constraint { normal, bound: self.capacities.sum(cycle.iter().copied()) }
    }

    /// A feasible flow, along each forward dart, in an optimal class. It is integral by Lemma 3.12.
    pub fn solve(&self, algorithm: Algorithm, options: &Options, work: &mut Work) -> Result<EdgeMap<i64>, Error> {
        if self.objective.iter().all(|&value| value == 0) {
            return Ok(self.graph.surface().edge_map(0));
        }
        self.size().require_reach(algorithm, options)?;
        let mut separator = Separator::new(self, options.oracle, work)?;
        let point = match algorithm {
            Algorithm::Ellipsoid => ellipsoid::solve(self, &mut separator, options),
            Algorithm::Parametric => parametric::solve(self, &mut separator, options),
            _ => cutting_plane::solve(self, &mut separator),
        }?;
        separator.into_flow(&point)
    }
}

/// The dart that enters each vertex. The search ends early if it reaches `goal`.
fn breadth_first_tree(surface: &Surface, root: Vertex, goal: Option<Vertex>) -> VertexMap<Dart> {
    let mut parent = surface.vertex_map(Dart::NONE);
    let mut queue = std::collections::VecDeque::from([root]);
    while let Some(vertex) = queue.pop_front().filter(|&vertex| Some(vertex) != goal) {
        for &dart in surface.leaving(vertex) {
            let head = surface.head(dart);
            if parent[head] == Dart::NONE && head != root {
                parent[head] = dart;
                queue.push_back(head);
            }
        }
    }
    parent
}
