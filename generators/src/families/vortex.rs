//! A planar family on which a bad rule for ties makes m^1.5 pivots (Thesis §5.6, EK §4.10).
//!
//! It is reconstructed from the text, without the Thesis's Figures 5.4 and 5.5. The outer face has k
//! edges. Inside lie 2k rings of length zero, and across the innermost runs one edge of length zero,
//! subdivided k² times. The adversarial rule winds the path to that edge half a turn further with
//! each move, so that every move reverses it; under the leafmost rule it turns twice in all.
//!
//! All the Thesis's lengths are zero. A move here ends as soon as the tree is shortest, so the outer
//! ring, and the darts back out to it, have length 1 to give the ties a round in which to be settled.

use cotree_algorithms::{Vertex, Weights};

use super::{Family, GenerateError, Request};
use crate::embedding::embed;
use crate::{Coordinates, Instance, Scaled};

pub(super) const VORTEX: Family = Family {
    name: "vortex",
    summary: "A planar graph on which adversarial ties cost m^1.5 pivots (Thesis §5.6, reconstructed from the text)",
    own_parameters: &[],
    has_source_face: true,
    check: |_| Ok(()),
    build,
};

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let k = 4 * ((request.vertices() as f64 / 48.0).sqrt().round() as usize).max(1);
    let (innermost, pieces) = (2 * k, k * k);
    let at = |ring: usize, i: usize| Vertex::new(ring * k + i % k);
    let (mut points, mut edges, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
    let mut join = |from: Vertex, to: Vertex, there_and_back: [i64; 2]| {
        edges.push((from, to));
        lengths.extend(there_and_back);
    };
    for (ring, i) in (0..=innermost).flat_map(|ring| (0..k).map(move |i| (ring, i))) {
        let (radius, is_outer) = ((3 * k - ring) as f64 / 3.0, i64::from(ring == 0));
        let (sine, cosine) = libm::sincos(-std::f64::consts::TAU * i as f64 / k as f64);
        points.push([radius * cosine, radius * sine, 0.0]);
        join(at(ring, i), at(ring, i + 1), [is_outer; 2]);
        if ring < innermost {
            join(at(ring, i), at(ring + 1, i), [0, is_outer]);
        }
    }
    let mut last = at(innermost, 0);
    for piece in 1..pieces {
        let vertex = Vertex::new(points.len());
        points.push([(1.0 - 2.0 * piece as f64 / pieces as f64) * k as f64 / 3.0, 0.0, 0.0]);
        join(std::mem::replace(&mut last, vertex), vertex, [0; 2]);
        // Edges that no shortest path uses, so that the outer face stays the largest.
        if piece % (k / 2) == 0 {
            join(vertex, at(innermost, k / 4), [1; 2]);
            join(vertex, at(innermost, 3 * k / 4), [1; 2]);
        }
    }
    join(last, at(innermost, k / 2), [0; 2]);
    let drawing = Coordinates::new(points.into(), true);
    let mut instance =
        embed(drawing.points.len(), &edges, Some(drawing)).map_err(|error| GenerateError(error.to_string()))?;
    instance.weights = Some(Scaled::whole(Weights::from_fn(&instance.surface, |dart| Some(lengths[dart.index()]))));
    Ok(instance)
}
