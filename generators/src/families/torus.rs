//! Random triangulated tori.

use super::delaunay::{self, PERIOD};
use super::{Family, GenerateError, Kind, Parameter, Request, Stream, corners, search};
use crate::{Coordinates, Instance};

pub(super) const TORUS: Family = Family {
    name: "torus",
    summary: "A random triangulated torus",
    own_parameters: &[
        Parameter::new(
            "model",
            Kind::Choice(&["delaunay", "flips"]),
            "delaunay",
            "The periodic Delaunay triangulation of uniform points, or that after random edge flips",
        ),
        Parameter::new("sweeps", Kind::Count(0, 1000), "10", "How often `flips` offers each edge a flip"),
    ],
    has_source_face: false,
    check: |request| corners::vertices_before_slit(request).map(drop),
    build,
};

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let (count, mut random) = (corners::vertices_before_slit(request)?, request.random(Stream::Shape));
    let points = delaunay::random_points(count, &mut random);
    let mut mesh = delaunay::triangulate(&points);
    if request.is("model", "flips") {
        mesh.stir(request.number("sweeps"), &mut random);
    }
    let side = (count as f64).sqrt();
    let scale = |x: u32| f64::from(x) / PERIOD as f64 * side;
    let mut coordinates = Coordinates::new(points.iter().map(|&[x, y]| [scale(x), scale(y), 0.0]).collect(), true);
    coordinates.period = [side; 2];
    let mut instance = Instance::new(mesh.into_surface(count, |vertex| vertex));
    instance.terminals = search::nearest_pair(&coordinates, [0.25, 0.75].map(|share| [share * side; 2]));
    instance.coordinates = Some(coordinates);
    Ok(instance)
}
