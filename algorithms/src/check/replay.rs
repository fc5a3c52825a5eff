//! Checks a sweep by replaying its pivots on plain parent pointers.

use super::{Coverage, Effort, Violation, ensure};
use crate::{Dart, Face, PivotObserver, Surface, Vertex, VertexMap, Weights};

const LEAST_TREES: usize = 3;
/// Following tree paths may cost as much as this many trees, or what the effort allows.
const PATHS_IN_TREES: usize = 4;

/// An observer that checks a sweep of an orientable surface, and the distances that were read off it.
///
/// Each pivot must replace the dart that enters its head, and each special pivot must follow the
/// face. At seeded corners, and after the last move, the whole tree must be one of shortest paths.
/// At the other corners a claimed distance must be the length of the tree path, for as long as following
/// those paths is affordable. A pivot takes O(1) time, and a tree O(n + m).
///
/// # Examples
/// ```
/// use cotree_algorithms::check::{Effort, Replay};
/// use cotree_algorithms::{Face, Surface, Vertex, Weights, mssp};
///
/// let path = Surface::from_edges(3, &[(0, 1), (1, 2)])?;
/// let (weights, face) = (Weights::unit(&path), Face::new(0));
/// let mut replay = Replay::new(&path, &weights, face, [(2, Vertex::new(0), Some(2))], Effort::FULL);
/// mssp::sweep(&path, &weights, face, &mssp::Options::default(), &mut replay)?;
/// assert!(replay.finish()?.is_whole());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Replay<'a> {
    surface: &'a Surface,
    weights: &'a Weights,
    boundary: Vec<Dart>,
    /// For each corner, targets with their distances.
    claims: Vec<Vec<(Vertex, Option<i64>)>>,
    is_chosen: Vec<bool>,
    coverage: Coverage,
    path_darts: usize,
    /// Empty until the sweep starts.
    parent: VertexMap<Option<Dart>>,
    root: Vertex,
    arrivals: usize,
    pivots: u64,
    verdict: Result<(), Violation>,
}

impl<'a> Replay<'a> {
    /// Awaits a sweep around `face`. Each claim is a corner, a target and the distance between them.
    ///
    /// # Panics
    /// If there is no such face, corner or target.
    pub fn new(
        surface: &'a Surface,
        weights: &'a Weights,
        face: Face,
        claims: impl IntoIterator<Item = (usize, Vertex, Option<i64>)>,
        effort: Effort,
    ) -> Self {
        let boundary: Vec<Dart> = surface.boundary(face).collect();
        let mut by_corner = vec![Vec::new(); boundary.len()];
        claims.into_iter().for_each(|(corner, target, distance)| by_corner[corner].push((target, distance)));
        by_corner.push(Vec::new());
        let (chosen, coverage) = effort.pick(0..boundary.len(), surface.dart_count(), LEAST_TREES);
        let mut is_chosen = vec![false; by_corner.len()];
        chosen.into_iter().chain([boundary.len()]).for_each(|corner| is_chosen[corner] = true);
        Self {
            surface,
            weights,
            root: surface.tail(boundary[0]),
            boundary,
            claims: by_corner,
            is_chosen,
            coverage,
            path_darts: effort.darts(PATHS_IN_TREES * surface.dart_count()),
            parent: VertexMap::default(),
            arrivals: 0,
            pivots: 0,
            verdict: Ok(()),
        }
    }

    /// The ordinary pivots replayed so far.
    pub fn pivots(&self) -> u64 {
        self.pivots
    }

    /// Tells at how many of the corners the whole tree was checked.
    ///
    /// # Errors
    /// The first fault found.
    pub fn finish(self) -> Result<Coverage, Violation> {
        self.verdict?;
        let corners = self.boundary.len();
        ensure!(self.arrivals == corners + 1, "the sweep made {} arrivals around {corners} corners", self.arrivals);
        Ok(self.coverage)
    }

    fn unless_failed(&mut self, step: impl FnOnce(&mut Self) -> Result<(), Violation>) {
        if self.verdict.is_ok() {
            self.verdict = step(self);
        }
    }

    fn is_parent(&self, dart: Dart, vertex: Vertex) -> bool {
        self.parent.as_slice().get(vertex.index()) == Some(&Some(dart))
    }

    fn check_tree(&self, corner: usize) -> Result<(), Violation> {
        let Self { surface, weights, root, .. } = *self;
        let (mut distance, mut waiting, mut hanging) = (surface.vertex_map(None), vec![root], 0);
        distance[root] = Some(0i128);
        let through = |from: Option<i128>, dart| Some(from? + i128::from(weights.get(dart)?));
        while let Some(tail) = waiting.pop() {
            for &dart in surface.leaving(tail).iter().filter(|&&dart| self.is_parent(dart, surface.head(dart))) {
                distance[surface.head(dart)] = through(distance[tail], dart);
                waiting.push(surface.head(dart));
                hanging += 1;
            }
        }
        ensure!(hanging == self.parent.values().flatten().count(), "at corner {corner} the parent darts are no tree");
        for dart in surface.darts() {
            let (Some(offer), head) = (through(distance[surface.tail(dart)], dart), surface.head(dart)) else {
                continue;
            };
            let is_tense = distance[head].is_none_or(|known| offer < known);
            ensure!(!is_tense, "at corner {corner} dart {dart} is a shortcut to vertex {head}");
        }
        self.claims[corner].iter().try_for_each(|&(target, claim)| self.compare(target, distance[target], claim))
    }

    fn check_paths(&mut self, corner: usize) -> Result<(), Violation> {
        for &(target, claim) in &self.claims[corner] {
            let (mut vertex, mut length, mut hops) = (target, Some(0i128), 0);
            while let Some(dart) = self.parent[vertex] {
                if self.path_darts == 0 {
                    return Ok(());
                }
                ensure!(hops < self.parent.len(), "at corner {corner} the parent darts are no tree");
                length = length.zip(self.weights.get(dart)).map(|(rest, last)| rest + i128::from(last));
                (vertex, hops, self.path_darts) = (self.surface.tail(dart), hops + 1, self.path_darts - 1);
            }
            self.compare(target, length.filter(|_| vertex == self.root), claim)?;
        }
        Ok(())
    }

    fn compare(&self, target: Vertex, length: Option<i128>, claim: Option<i64>) -> Result<(), Violation> {
        let root = self.root;
        ensure!(
            length == claim.map(i128::from),
            "the path from {root} to {target} has length {length:?}, not {claim:?}"
        );
        Ok(())
    }
}

impl PivotObserver for Replay<'_> {
    fn start(&mut self, root: Vertex, parent: &dyn Fn(Vertex) -> Option<Dart>) {
        self.unless_failed(|replay| {
            let surface = replay.surface;
            ensure!(root == replay.root && parent(root).is_none(), "the first tree is not rooted at {}", replay.root);
            replay.parent = surface.vertices().map(parent).collect();
            for (vertex, dart) in replay.parent.iter().filter_map(|(vertex, &dart)| Some((vertex, dart?))) {
                let enters = dart.index() < surface.dart_count() && surface.head(dart) == vertex;
                ensure!(enters, "the parent dart {dart} does not enter vertex {vertex}");
            }
            Ok(())
        });
    }

    fn special_pivot(&mut self, dart: Dart, leaving: Dart) {
        self.unless_failed(|replay| {
            let due = replay.boundary.get(replay.arrivals.wrapping_sub(1));
            ensure!(due == Some(&dart) && replay.surface.tail(dart) == replay.root, "dart {dart} is not the next move");
            let new_root = replay.surface.head(dart);
            ensure!(replay.is_parent(leaving, new_root), "dart {leaving} leaves, but did not enter vertex {new_root}");
            (replay.parent[replay.root], replay.parent[new_root], replay.root) = (Some(dart.rev()), None, new_root);
            Ok(())
        });
    }

    fn pivot(&mut self, entering: Dart, leaving: Dart) {
        self.unless_failed(|replay| {
            ensure!(
                entering.index() < replay.surface.dart_count() && entering != leaving,
                "dart {entering} cannot enter"
            );
            let head = replay.surface.head(entering);
            ensure!(replay.is_parent(leaving, head), "dart {leaving} leaves, but did not enter vertex {head}");
            (replay.parent[head], replay.pivots) = (Some(entering), replay.pivots + 1);
            Ok(())
        });
    }

    fn arrive(&mut self, corner: usize) {
        self.unless_failed(|replay| {
            ensure!(!replay.parent.is_empty(), "the sweep shows no first tree");
            ensure!(corner == replay.arrivals && corner <= replay.boundary.len(), "corner {corner} comes out of turn");
            let due = replay.surface.tail(replay.boundary[corner % replay.boundary.len()]);
            ensure!(replay.root == due, "at corner {corner} the root is {}, not {due}", replay.root);
            replay.arrivals += 1;
            if replay.is_chosen[corner] { replay.check_tree(corner) } else { replay.check_paths(corner) }
        });
    }
}
