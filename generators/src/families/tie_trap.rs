//! Two planar families on which one rule for ties takes O(1) pivots and the others Θ(n).
//!
//! They generalize what the example `pivot_search` finds. Each has a moment at which Θ(n) darts are tense
//! together with one whose pivot makes all the others needless. That one is the leafmost, or in the mirror
//! image the rootmost. The arbitrary rule meets it after a random share of the others. All weights are 1.

use cotree_algorithms::{Surface, Vertex};

use super::grid::cells;
use super::{Family, GenerateError, Kind, Parameter, Request, refuse};
use crate::{Coordinates, Instance};

pub(super) const TIE_TRAP: Family = Family {
    name: "tie-trap",
    summary: "A planar graph on which one pivot rule takes O(1) pivots, and the others Θ(n)",
    own_parameters: &[
        Parameter::new("trap", Kind::Choice(&["sweep", "flow"]), "sweep", "Whether it is made for mssp or max-flow"),
        Parameter::new("favours", Kind::Choice(&["leafmost", "rootmost"]), "leafmost", "The rule that escapes"),
    ],
    has_source_face: true,
    check: |request| match request.vertices() {
        count @ ..16 => refuse(format!("a trap needs at least 16 vertices, not {count}")),
        _ => Ok(()),
    },
    build,
};

/// The corners of the source face.
const RING: usize = 12;

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let trap = if request.is("trap", "sweep") { for_sweeps } else { for_flows };
    Ok(trap(request.vertices(), request.is("favours", "rootmost")))
}

/// Keys between two hubs. From corner 0 the first hub is the nearer, and from corner 1 they tie. The
/// dart from corner 1 to the first hub takes all the keys along, unless they have left for the second.
fn for_sweeps(count: usize, mirrored: bool) -> Instance {
    let on_ring = |corner: usize| -> [f64; 2] {
        libm::sincos(std::f64::consts::TAU * (corner as f64 - 1.0) / RING as f64).into()
    };
    let (hubs, keys) = ([RING, RING + 1], RING + 2..count);
    let between = (0..keys.len()).map(|key| [0.0, 0.1 + 0.7 * key as f64 / keys.len() as f64]);
    let points = (0..RING).map(on_ring).chain([[-0.35, 0.5], [0.35, 0.5]]).chain(between);
    let radius = (count as f64).sqrt();
    let points = points.map(|[x, y]| [if mirrored { -radius } else { radius } * x, radius * y]).collect();

    // The sweep starts at the first edge, where there is no tie. The chord keeps the outer face the largest.
    let mut edges: Vec<_> = (0..RING).map(|corner| ((corner + RING - 1) % RING, corner)).collect();
    edges.extend([(4, 10), (0, hubs[0]), (1, hubs[0]), (1, hubs[1])]);
    edges.extend(keys.flat_map(|key| hubs.map(|hub| (hub, key))));
    drawn(points, &edges)
}

/// A strip of three rows, with a bridge to one terminal and three edges to the other. The first unit of flow
/// saturates the whole middle row, and the bridge, which ends the search.
fn for_flows(count: usize, mirrored: bool) -> Instance {
    let columns = (count - 2) / 3;
    let (narrow, wide) = (3 * columns, 3 * columns + 1);
    let strip = cells(3, columns).map(|(row, column)| [column as f64, row as f64]);
    let mut edges = vec![(wide, narrow - 3), (wide, narrow - 2), (wide, narrow - 1), (narrow, 1)];
    edges.extend((0..narrow).filter(|vertex| vertex % 3 < 2).map(|vertex| (vertex, vertex + 1)));
    edges.extend((3..narrow).map(|vertex| (vertex - 3, vertex)));

    let mut instance = drawn(strip.chain([[-1.0, 1.0], [columns as f64, 1.0]]).collect(), &edges);
    instance.terminals = Some(if mirrored { [wide, narrow] } else { [narrow, wide] }.map(Vertex::new).into());
    instance
}

fn drawn(points: Vec<[f64; 2]>, edges: &[(usize, usize)]) -> Instance {
    let mut instance = Instance::new(Surface::from_drawing(&points, edges).expect("the edges join the points"));
    instance.coordinates = Some(Coordinates::new(points.iter().map(|&[x, y]| [x, y, 0.0]).collect(), true));
    instance
}
