//! The family behind the Ω(n log n) lower bound for real lengths (EK Theorem 4.2).
//!
//! It is reconstructed from the proof's text, without EK's Figure 2. A path u(0) … u(k) lies on the
//! outer face, and k² keys are each joined to both of its ends. As the source walks the path, the
//! keys change from the first end to the last in the order of their ranks, k of them at each step.

use cotree_algorithms::{Vertex, Weights};
use rand::seq::SliceRandom;

use super::{Family, GenerateError, Request, Stream};
use crate::embedding::embed;
use crate::{Coordinates, Instance, Scaled};

pub(super) const SORTING: Family = Family {
    name: "sorting",
    summary: "A planar graph whose pivots sort a random permutation (EK Theorem 4.2, reconstructed from the text)",
    own_parameters: &[],
    has_source_face: true,
    check: |_| Ok(()),
    build,
};

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let steps = ((request.vertices() as f64).sqrt() - 0.5).round() as usize;
    let keys = (steps * steps) as i64;
    let mut ranks: Vec<i64> = (1..=keys).collect();
    ranks.shuffle(&mut request.random(Stream::Shape));

    let mut points: Vec<[f64; 3]> = (0..=steps).map(|i| [(steps - i) as f64, 0.0, 0.0]).collect();
    let mut edges: Vec<_> = (0..steps).map(|i| (Vertex::new(i), Vertex::new(i + 1))).collect();
    let mut lengths = vec![steps as i64; steps];
    for (height, rank) in (1..).zip(ranks) {
        let key = Vertex::new(points.len());
        points.push([steps as f64 / 2.0, f64::from(height) / steps as f64, 0.0]);
        edges.extend([(Vertex::new(0), key), (Vertex::new(steps), key)]);
        // From u(i), the way through u(k) is the shorter just when ik ≥ rank.
        lengths.extend([2 * keys + 1 - rank, keys + rank]);
    }
    let drawing = Coordinates::new(points.into(), true);
    let mut instance =
        embed(drawing.points.len(), &edges, Some(drawing)).map_err(|error| GenerateError(error.to_string()))?;
    instance.weights =
        Some(Scaled::whole(Weights::from_fn(&instance.surface, |dart| Some(lengths[dart.edge().index()]))));
    Ok(instance)
}
