//! The oracle: a full shortest-path tree from every vertex.

use super::voltage::{Voltage, Voltages};
use super::walk::{Shortest, reversed, shortest_piece};
use super::{Cycle, Work};
use crate::paths::{Search, ShortestPathTree};
use crate::{Error, Surface, Vertex, VertexMap, Weights};

/// By the 3-path condition (Thomassen 1990), some shortest non-trivial walk through a vertex is a
/// tree path out, one dart, and a tree path back. Takes O(n) searches.
pub(super) fn shortest(
    surface: &Surface,
    weights: &Weights,
    symmetric: bool,
    voltages: &Voltages,
    work: &mut Work,
) -> Result<Option<Cycle>, Error> {
    let mut outward = Search::new(surface, weights)?;
    let backward = (!symmetric).then(|| Weights::from_fn(surface, |dart| weights.get(dart.rev())));
    let mut inward = backward.map(|backward| Search::new(surface, &backward)).transpose()?;
    let (mut out_label, mut in_label) = (surface.vertex_map(Voltage::IDENTITY), surface.vertex_map(Voltage::IDENTITY));
    let mut best = Shortest::default();
    for source in surface.vertices() {
        let out_tree = grow(surface, voltages, &mut outward, source, &mut out_label, work);
        let in_tree = inward.as_mut().map(|inward| grow(surface, voltages, inward, source, &mut in_label, work));
        let (in_tree, in_label) = in_tree.as_ref().map_or((&out_tree, &out_label), |tree| (tree, &in_label));
        for dart in surface.darts().filter(|dart| !symmetric || dart.is_forward()) {
            let (tail, head) = (surface.tail(dart), surface.head(dart));
            let (Some(out), Some(across), Some(back)) =
                (out_tree.distance(tail), weights.get(dart), in_tree.distance(head))
            else {
                continue;
            };
            if out + across + back < best.limit() && voltages.after(out_label[tail], dart) != in_label[head] {
                let mut walk = out_tree.path(surface, tail).unwrap_or_default();
                walk.push(dart);
                walk.extend(reversed(&in_tree.path(surface, head).unwrap_or_default()));
                best.offer(shortest_piece(surface, weights, &walk, |piece| voltages.exposes(piece)));
            }
        }
    }
    Ok(best.0)
}

/// Grows the tree of `source`, and labels each vertex with the voltage of its path.
fn grow(
    surface: &Surface,
    voltages: &Voltages,
    search: &mut Search,
    source: Vertex,
    label: &mut VertexMap<Voltage>,
    work: &mut Work,
) -> ShortestPathTree {
    let tree = search.run(source).clone();
    for &vertex in search.order() {
        label[vertex] =
            tree.parent(vertex).map_or(Voltage::IDENTITY, |dart| voltages.after(label[surface.tail(dart)], dart));
    }
    work.searches += 1;
    work.scans += search.order().len() as u64;
    tree
}
