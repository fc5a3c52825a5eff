//! From optimal prices to a circulation, and from that to few cycles.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::along;
use crate::paths::negative::{ABSENT, Arcs, Effort, bellman_ford};
use crate::{Dart, EdgeMap, Face, FaceMap, Surface, VertexMap};

/// A circulation that is homologous with `given` and flows along `allowed` darts only, if there is one.
///
/// No set of faces is fenced in by its support, so it has no more independent cycles than the surface has.
/// The surface must be orientable.
pub(super) fn homologous_within(
    surface: &Surface,
    given: &EdgeMap<i64>,
    is_open: impl Fn(Face) -> bool,
    allowed: impl Fn(Dart) -> bool,
) -> Option<EdgeMap<i64>> {
    let (count, region, mut height) = regions(surface, given, is_open, &allowed);
    let flow =
        |height: &FaceMap<i64>, dart| along(given, dart) + height[surface.left(dart)] - height[surface.right(dart)];
    let raise =
        |height: &mut FaceMap<i64>, by: &[i64]| surface.faces().for_each(|face| height[face] += by[region[face]]);
    let between_regions = |length: &dyn Fn(Dart) -> i64| {
        Arcs::new(count, surface.dart_count(), |dart| region[surface.right(dart)], length)
    };

    // That a dart carries no flow bounds the difference of two heights.
    let mut lift = vec![0; count];
    let bounds = between_regions(&|dart| if allowed(dart) { ABSENT } else { -flow(&height, dart) });
    bellman_ford(&bounds, &mut lift, &mut Effort::default()).ok()?;
    drop(bounds);
    raise(&mut height, &lift);
    let lift = level(&between_regions(&|dart| flow(&height, dart)));
    raise(&mut height, &lift);
    Some(surface.edges().map(|edge| flow(&height, edge.forward())).collect())
}

/// Groups the faces that are joined across edges without an allowed dart, and gives them heights that
/// cancel the flow on the joining edges. The open holes start one region together, at one height.
fn regions(
    surface: &Surface,
    given: &EdgeMap<i64>,
    is_open: impl Fn(Face) -> bool,
    allowed: impl Fn(Dart) -> bool,
) -> (usize, FaceMap<usize>, FaceMap<i64>) {
    let mut region: FaceMap<usize> = surface.faces().map(|face| if is_open(face) { 0 } else { usize::MAX }).collect();
    let mut height = surface.face_map(0);
    let mut stack: Vec<Face> = surface.faces().filter(|&face| is_open(face)).collect();
    let (mut count, mut seeds) = (1, surface.faces());
    loop {
        while let Some(face) = stack.pop() {
            for dart in surface.boundary(face) {
                let beyond = surface.right(dart);
                if region[beyond] == usize::MAX && !allowed(dart) && !allowed(dart.rev()) {
                    (region[beyond], height[beyond]) = (region[face], height[face] + along(given, dart));
                    stack.push(beyond);
                }
            }
        }
        let Some(seed) = seeds.find(|&face| region[face] == usize::MAX) else { return (count, region, height) };
        region[seed] = count;
        count += 1;
        stack.push(seed);
    }
}

/// Heights for the nodes that cancel the `flows` on a spanning forest, and turn no flow around.
///
/// As in Prim's algorithm, all nodes outside the tree rise or sink together until one more flow vanishes.
fn level(flows: &Arcs) -> Vec<i64> {
    let mut height: Vec<Option<i64>> = vec![None; flows.node_count()];
    let (mut above, mut below) = (BinaryHeap::new(), BinaryHeap::new());
    for root in 0..flows.node_count() as u32 {
        above.push(Reverse((0, root)));
        while let Some((level, node)) = above.pop().map(|nearest| nearest.0).or_else(|| below.pop()) {
            if height[node as usize].is_some() {
                continue;
            }
            height[node as usize] = Some(level);
            for arc in flows.leaving(node as usize).iter().filter(|arc| height[arc.head as usize].is_none()) {
                let vanishing = (level - arc.length, arc.head);
                if arc.length <= 0 { above.push(Reverse(vanishing)) } else { below.push(vanishing) }
            }
        }
    }
    height.into_iter().flatten().collect()
}

/// Peels a circulation into simple cycles with weights. Each takes at least one edge out of the support.
pub(super) fn cycles_of(surface: &Surface, mut flow: EdgeMap<i64>) -> Vec<(i64, Vec<Dart>)> {
    let mut cycles = Vec::new();
    let mut position: VertexMap<Option<usize>> = surface.vertex_map(None);
    for start in surface.vertices() {
        let (mut walk, mut vertex) = (Vec::new(), start);
        while let Some(&dart) = surface.leaving(vertex).iter().find(|&&dart| along(&flow, dart) > 0) {
            position[vertex] = Some(walk.len());
            walk.push(dart);
            vertex = surface.head(dart);
            let Some(closed) = position[vertex] else { continue };
            let cycle = walk.split_off(closed);
            let weight = cycle.iter().map(|&dart| along(&flow, dart)).min().unwrap_or(0);
            for &dart in &cycle {
                flow[dart.edge()] -= if dart.is_forward() { weight } else { -weight };
                position[surface.tail(dart)] = None;
            }
            cycles.push((weight, cycle));
        }
    }
    cycles
}
