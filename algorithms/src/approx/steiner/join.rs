//! Configurations and their compatibility (Thesis §3.2.1).
//!
//! A configuration of a cluster with w boundary vertices is a row of labels:
//!
//! ```text
//! | w: internal relation | w: internal ∨ external relation | one for each active group: its assignment |
//! ```
//!
//! A label is the position of the first boundary vertex in the class. The second relation is the
//! least that the subsolution needs, so two configurations determine their parent's.

use crate::Vertex;
use crate::approx::network::Tally;

/// The widest cluster that has labels.
pub(super) const MAX_WIDTH: usize = 64;
const UNSET: u8 = u8::MAX;

/// What a cluster shares with the rest of the graph.
#[derive(Clone, Debug, Default)]
pub(super) struct Border {
    pub boundary: Tally<Vertex>,
    /// The groups with terminals on both sides. A boundary vertex is on both.
    pub active: Tally<u32>,
}

impl Border {
    /// The number of labels in a configuration.
    pub fn stride(&self) -> usize {
        2 * self.boundary.len() + self.active.len()
    }
}

/// Where an active group's label is: in which child's configuration, and at which position.
type Seat = (usize, usize);

/// How the borders of two children line up with their parent's.
pub(super) struct Join {
    /// The place of each child's boundary vertices among those of both.
    places: [Vec<u8>; 2],
    kept: Vec<u8>,
    dropped: Vec<u8>,
    active: Vec<Seat>,
    /// Assignments that must agree.
    ties: Vec<[Seat; 2]>,
    /// Whether there is only one group, so that all edges belong to its tree.
    is_tree: bool,
}

/// An equivalence relation on places.
struct Relation([u8; 2 * MAX_WIDTH]);

impl Relation {
    const IDENTITY: Self = {
        let (mut parents, mut place) = ([0; 2 * MAX_WIDTH], 0);
        while place < parents.len() {
            parents[place] = place as u8;
            place += 1;
        }
        Self(parents)
    };

    #[inline]
    fn find(&self, place: u8) -> usize {
        let mut place = place as usize;
        while self.0[place] as usize != place {
            place = self.0[place] as usize;
        }
        place
    }

    #[inline]
    fn unite(&mut self, a: u8, b: u8) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b) as u8;
        a != b
    }
}

impl Join {
    /// `inseparable` lists positions among the parent's active groups that must be assigned alike.
    pub fn new(children: [&Border; 2], parent: &Border, inseparable: &[(usize, usize)], is_tree: bool) -> Self {
        let mut both: Vec<Vertex> = children.iter().flat_map(|child| &child.boundary).map(|entry| entry.0).collect();
        both.sort();
        both.dedup();
        let places = |border: &Border| -> Vec<u8> {
            border.boundary.iter().map(|entry| both.partition_point(|&vertex| vertex < entry.0) as u8).collect()
        };
        let seat = |side: usize, group: u32| {
            let position = children[side].active.binary_search_by_key(&group, |entry| entry.0).ok()?;
            Some((side, 2 * children[side].boundary.len() + position))
        };
        let either = |&(group, _): &(u32, u32)| seat(0, group).or(seat(1, group)).expect("a child has the terminal");
        let active: Vec<Seat> = parent.active.iter().map(either).collect();
        let shared = children[0].active.iter().filter_map(|&(group, _)| Some([seat(0, group)?, seat(1, group)?]));
        let ties = shared.chain(inseparable.iter().map(|&(a, b)| [active[a], active[b]])).collect();
        let kept = places(parent);
        let dropped = (0..both.len() as u8).filter(|place| !kept.contains(place)).collect();
        Self { places: children.map(places), kept, dropped, active, ties, is_tree }
    }

    /// Writes the parent's configuration. Returns false if the subsolutions close a cycle, or shut
    /// in a tree that still has to meet another.
    #[inline]
    pub fn combine(&self, children: [&[u8]; 2], parent: &mut [u8]) -> bool {
        let (mut internal, mut needed) = (Relation::IDENTITY, Relation::IDENTITY);
        let assigned = |(side, position): Seat| self.places[side][children[side][position] as usize];
        let only_tree = self.active.first().filter(|_| self.is_tree).map(|&seat| assigned(seat));
        for (labels, places) in children.into_iter().zip(&self.places) {
            for (position, &place) in places.iter().enumerate() {
                let [inner, outer] = [position, places.len() + position].map(|at| places[labels[at] as usize]);
                if inner != place && !internal.unite(inner, place) {
                    return false;
                }
                if outer != place {
                    needed.unite(outer, place);
                    only_tree.map(|tree| needed.unite(tree, place));
                }
            }
        }
        self.ties.iter().for_each(|&[a, b]| _ = needed.unite(assigned(a), assigned(b)));

        let (mut inner_label, mut outer_label) = ([UNSET; 2 * MAX_WIDTH], [UNSET; 2 * MAX_WIDTH]);
        let width = self.kept.len();
        for (position, &place) in self.kept.iter().enumerate() {
            let (inner, outer) = (&mut inner_label[internal.find(place)], &mut outer_label[needed.find(place)]);
            (*inner, *outer) = ((*inner).min(position as u8), (*outer).min(position as u8));
            (parent[position], parent[width + position]) = (*inner, *outer);
        }
        // A tree that leaves the boundary must be all of its class. Both relations name a class by its first place.
        for &place in &self.dropped {
            let (tree, class) = (internal.find(place), needed.find(place));
            if inner_label[tree] == UNSET && (outer_label[class] != UNSET || tree != class) {
                return false;
            }
        }
        for (label, &seat) in parent[2 * width..].iter_mut().zip(&self.active) {
            *label = outer_label[needed.find(assigned(seat))];
        }
        !parent[2 * width..].contains(&UNSET)
    }
}
