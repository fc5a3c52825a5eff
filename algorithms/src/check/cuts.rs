//! Checks cuts.

use super::{Coverage, Effort, Violation, ensure};
use crate::cuts::Cut;
use crate::{Dart, DartMap, Surface, Vertex, VertexMap, Weights, flow};

/// Local flows may scan the graph this often, whatever the effort.
const LEAST_SCANS: usize = 4;
/// Where those prove too little, whole flows run between this many vertices.
const FAR_TERMINALS: usize = 4;

/// Confirms in O(n + m) time that neither side of `cut` is empty, that the source is on the source
/// side and the sink is not, and that the darts that leave the source side have the stated capacity.
///
/// It does not confirm that no cut is smaller; for terminals, a flow of the same value does, and
/// otherwise [`no_smaller_cut`].
///
/// # Errors
/// The first fault found.
pub fn cut(
    surface: &Surface,
    capacities: &Weights,
    terminals: Option<(Vertex, Vertex)>,
    cut: &Cut,
) -> Result<(), Violation> {
    let side = &cut.source_side;
    ensure!(side.len() == surface.vertex_count(), "{} of {} vertices have a side", side.len(), surface.vertex_count());
    ensure!(side.as_slice().contains(&true) && side.as_slice().contains(&false), "one side of the cut is empty");
    if let Some((source, sink)) = terminals {
        let on = |vertex: Vertex| side.as_slice().get(vertex.index()).copied();
        ensure!(on(source) == Some(true) && on(sink) == Some(false), "the cut does not part {source} from {sink}");
    }
    let mut capacity = 0;
    for vertex in surface.vertices().filter(|&vertex| side[vertex]) {
        for &dart in surface.leaving(vertex).iter().filter(|&&dart| !side[surface.head(dart)]) {
            capacity += i128::from(capacities.get(dart).unwrap_or(0));
        }
    }
    ensure!(capacity == cut.capacity, "the cut has capacity {capacity}, not {}", cut.capacity);
    Ok(())
}

/// Looks for a cut of less than `capacity`, and tells for how many vertices it was ruled out.
///
/// First, every vertex must have that much capacity in and out. Then the vertices come in a seeded
/// order, and that much must flow between each and those before it, either way. Any cut parts some
/// vertex from all before it, so n − 1 vertices are a proof. The flows follow shortest augmenting
/// paths, and the i-th mostly sees n / i vertices.
///
/// If the effort runs out within the first four vertices, whole flows between those take over, and expose a
/// balanced cut 7 times in 8. They come from push-relabel, and count only with their certificates.
///
/// # Errors
/// The first smaller cut found.
pub fn no_smaller_cut(
    surface: &Surface,
    capacities: &Weights,
    capacity: i128,
    effort: Effort,
) -> Result<Coverage, Violation> {
    let outward: DartMap<i128> = capacities.iter().map(|capacity| capacity.unwrap_or(0).into()).collect();
    let inward: DartMap<i128> = surface.darts().map(|dart| outward[dart.rev()]).collect();
    let is_symmetric = outward == inward;
    let mut networks = vec![Network::new(surface, outward)];
    networks.extend((!is_symmetric).then(|| Network::new(surface, inward)));
    let cases = surface.vertex_count().saturating_sub(1);
    for (network, vertex) in networks.iter().flat_map(|network| surface.vertices().map(move |at| (network, at))) {
        let darts = surface.leaving(vertex).iter().filter(|&&dart| surface.head(dart) != vertex);
        let degree: i128 = darts.map(|&dart| network.room[dart]).sum();
        ensure!(degree >= capacity || cases == 0, "the cut around vertex {vertex} has only the capacity {degree}");
    }

    let (order, mut is_earlier) = (effort.shuffled(surface.vertices()), surface.vertex_map(false));
    let mut darts = effort.darts(LEAST_SCANS * surface.dart_count());
    for (checked, pair) in order.windows(2).enumerate() {
        is_earlier[pair[0]] = true;
        for network in &mut networks {
            let Some(value) = network.send(pair[1], &is_earlier, capacity, &mut darts) else {
                if checked + 1 < FAR_TERMINALS {
                    far_flows(surface, capacities, &order[..FAR_TERMINALS.min(order.len())], is_symmetric, capacity)?;
                }
                return Ok(Coverage { checked: checked.max(cases.min(FAR_TERMINALS - 1)), cases });
            };
            ensure!(value >= capacity, "a cut of capacity {value} parts vertex {} from vertex {}", pair[1], pair[0]);
        }
    }
    Ok(Coverage { checked: cases, cases })
}

/// Confirms that no cut of less than `capacity` parts any two of `terminals`.
fn far_flows(
    surface: &Surface,
    capacities: &Weights,
    terminals: &[Vertex],
    is_symmetric: bool,
    capacity: i128,
) -> Result<(), Violation> {
    let around = terminals.iter().zip(terminals.iter().cycle().skip(1));
    for (&source, &sink) in around.skip(is_symmetric.into()) {
        let found =
            flow::max_flow(surface, capacities, source, sink, &flow::Options::new(flow::Algorithm::PushRelabel))
                .map_err(|error| Violation::new(error.to_string()))?;
        super::max_flow(surface, capacities, source, sink, &found)?;
        ensure!(found.value >= capacity, "a cut of capacity {} parts vertex {source} from vertex {sink}", found.value);
    }
    Ok(())
}

/// A residual graph that carries no flow between calls.
struct Network<'a> {
    surface: &'a Surface,
    room: DartMap<i128>,
    entered_by: VertexMap<Option<Dart>>,
}

impl<'a> Network<'a> {
    fn new(surface: &'a Surface, room: DartMap<i128>) -> Self {
        Self { surface, room, entered_by: surface.vertex_map(None) }
    }

    /// How much of `wanted` can flow from `source` to the sinks, unless finding out scans more than `darts`.
    fn send(&mut self, source: Vertex, is_sink: &VertexMap<bool>, wanted: i128, darts: &mut usize) -> Option<i128> {
        let (mut value, mut sent) = (0, Vec::new());
        while value < wanted {
            let path = self.path(source, is_sink, darts)?;
            let Some(amount) = path.iter().map(|&dart| self.room[dart]).min() else { break };
            path.iter().for_each(|&dart| self.push(dart, amount));
            sent.extend(path.into_iter().map(|dart| (dart, amount)));
            value += amount;
        }
        sent.into_iter().for_each(|(dart, amount)| self.push(dart, -amount));
        Some(value)
    }

    fn push(&mut self, dart: Dart, amount: i128) {
        self.room[dart] -= amount;
        self.room[dart.rev()] += amount;
    }

    /// The darts of a shortest path with room to a sink, of which there are none if there is no such path.
    fn path(&mut self, source: Vertex, is_sink: &VertexMap<bool>, darts: &mut usize) -> Option<Vec<Dart>> {
        let (surface, mut queue, mut done) = (self.surface, vec![source], 0);
        while let Some(&tail) = queue.get(done).filter(|&&tail| !is_sink[tail]) {
            (*darts, done) = (darts.checked_sub(surface.leaving(tail).len())?, done + 1);
            for &dart in surface.leaving(tail) {
                let head = surface.head(dart);
                if self.room[dart] > 0 && head != source && self.entered_by[head].is_none() {
                    self.entered_by[head] = Some(dart);
                    queue.push(head);
                }
            }
        }
        let last = queue.get(done).and_then(|&sink| self.entered_by[sink]);
        let path = std::iter::successors(last, |&dart| self.entered_by[surface.tail(dart)]).collect();
        queue.into_iter().for_each(|vertex| self.entered_by[vertex] = None);
        Some(path)
    }
}
