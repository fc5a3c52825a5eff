//! The radial graph of a connected orientable surface. Its nodes are the vertices and faces, its edges the
//! corners, and its faces our edges. Corners are named by their darts.

use crate::{Dart, DartMap, Edge, Face, Surface, Vertex};

/// A breadth-first tree of the radial graph. Faces are numbered after the vertices.
pub(super) struct RadialTree<'a> {
    surface: &'a Surface,
    parent: Vec<Dart>,
    pub depth: Vec<u32>,
    pub deepest: usize,
}

impl<'a> RadialTree<'a> {
    pub fn new(surface: &'a Surface, root: usize) -> Self {
        let count = surface.vertex_count() + surface.face_count();
        let mut tree = Self { surface, parent: vec![Dart::NONE; count], depth: vec![u32::MAX; count], deepest: root };
        tree.depth[root] = 0;
        let mut queue = std::collections::VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            tree.deepest = node;
            let mut visit = |corner: Dart| {
                let other = tree.across(corner, node);
                if tree.depth[other] == u32::MAX {
                    (tree.parent[other], tree.depth[other]) = (corner, tree.depth[node] + 1);
                    queue.push_back(other);
                }
            };
            match node.checked_sub(surface.vertex_count()) {
                None => surface.leaving(Vertex::new(node)).iter().copied().for_each(visit),
                Some(face) => surface.sides(Face::new(face)).for_each(|side| visit(surface.corner(side))),
            }
        }
        tree
    }

    pub fn ends(&self, corner: Dart) -> [usize; 2] {
        [self.surface.tail(corner).index(), self.surface.vertex_count() + self.surface.left(corner).index()]
    }

    fn across(&self, corner: Dart, node: usize) -> usize {
        let [vertex, face] = self.ends(corner);
        vertex + face - node
    }

    pub fn to_root(&self, mut node: usize) -> impl Iterator<Item = Dart> + '_ {
        std::iter::from_fn(move || self.parent[node].some().inspect(|&corner| node = self.across(corner, node)))
    }

    pub fn middle(&self) -> usize {
        let half = self.to_root(self.deepest).take(self.depth[self.deepest] as usize / 2);
        half.fold(self.deepest, |node, corner| self.across(corner, node))
    }
}

/// An edge, joined through a corner to an earlier one.
pub(super) struct Link {
    pub edge: Edge,
    pub corner: Dart,
    pub parent: usize,
}

/// A tree that joins all edges through the corners outside a [`RadialTree`].
pub(super) struct Cotree {
    /// The first is the root, and has no corner.
    pub links: Vec<Link>,
    /// All corners but the 2g that are in neither tree.
    pub used: DartMap<bool>,
}

impl Cotree {
    pub fn new(tree: &RadialTree) -> Self {
        let surface = tree.surface;
        let mut used = surface.dart_map(false);
        tree.parent.iter().filter_map(|corner| corner.some()).for_each(|corner| used[corner] = true);
        let mut links = vec![Link { edge: Edge::new(0), corner: Dart::NONE, parent: 0 }];
        let mut seen = surface.edge_map(false);
        seen[Edge::new(0)] = true;
        for parent in 0..surface.edge_count() {
            for dart in links[parent].edge.darts() {
                for (corner, beyond) in [(dart, surface.next(dart)), (surface.prev(dart), surface.prev(dart))] {
                    if !used[corner] && !std::mem::replace(&mut seen[beyond.edge()], true) {
                        used[corner] = true;
                        links.push(Link { edge: beyond.edge(), corner, parent });
                    }
                }
            }
        }
        Self { links, used }
    }

    /// A link that leaves at most three quarters of the edges on either side, and closes a short cycle in `tree`.
    /// There must be at least two edges.
    pub fn balanced_link(&self, tree: &RadialTree) -> usize {
        let count = self.links.len();
        let mut enclosed = vec![1; count];
        for (at, link) in self.links.iter().enumerate().skip(1).rev() {
            enclosed[link.parent] += enclosed[at];
        }
        let length = |at: usize| tree.ends(self.links[at].corner).iter().map(|&end| tree.depth[end] as usize).sum();
        (1..count).min_by_key(|&at| rank(length(at), enclosed[at], count)).expect("there are two edges")
    }
}

/// Orders the cuts of `count` edges: first those with a quarter on either side, and then by size per edge cut off.
pub(super) fn rank(size: usize, one_side: usize, count: usize) -> (bool, usize) {
    let smaller_side = one_side.min(count - one_side);
    (4 * smaller_side + 1 < count, (size * count).checked_div(smaller_side).unwrap_or(usize::MAX))
}
