//! The weights that every family offers.

use cotree_algorithms::{DartMap, Edge, EdgeMap, Error, VertexMap, Weights};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::{GenerateError, Request, Stream, refuse, search};
use crate::{Instance, Scaled, WeightSource};

pub(super) fn check(request: &Request) -> Result<(), GenerateError> {
    let (least, most): (i64, i64) = (request.number("min_weight"), request.number("max_weight"));
    if least > most { refuse(format!("min_weight {least} is above max_weight {most}")) } else { Ok(()) }
}

/// For a family without coordinates.
pub(super) fn refuse_euclidean(request: &Request) -> Result<(), GenerateError> {
    match request.is("weights", "euclidean") {
        true => refuse(format!("{} has no coordinates for Euclidean weights; use uniform", request.family.name)),
        false => Ok(()),
    }
}

/// Gives the instance the weights asked for. One-way arcs stay one-way.
pub(super) fn assign(instance: &mut Instance, request: &Request) -> Result<(), GenerateError> {
    let refusal = |error: Error| GenerateError(error.to_string());
    let derived = |source| instance.weights_from(Some(source)).map(|weights| weights.into_owned()).map_err(refusal);
    let weights = match request.text("weights") {
        None if instance.weights.is_some() => return Ok(()),
        None | Some("unit") => derived(WeightSource::Unit)?,
        Some("euclidean") => derived(WeightSource::Euclidean)?,
        Some(kind) => {
            let drawn = draw(instance, kind, request);
            let present = |dart| instance.weights.as_ref().is_none_or(|own| own.values.get(dart).is_some());
            Scaled::whole(Weights::from_fn(&instance.surface, |dart| present(dart).then(|| drawn[dart])))
        }
    };
    weights.values.check_lengths(&instance.surface).map_err(refusal)?;
    instance.weights = Some(weights);
    Ok(())
}

/// Gives the instance capacities under which the cut between the `inside` and the rest is the only minimum,
/// provided that both are connected. Its edges get 1 to 9, and each other edge more than all of those.
pub(super) fn plant(instance: &mut Instance, inside: &VertexMap<bool>, random: &mut ChaCha8Rng) {
    let surface = &instance.surface;
    let crosses = |edge: Edge| inside[surface.tail(edge.forward())] != inside[surface.head(edge.forward())];
    let mut weights: EdgeMap<i64> =
        surface.edges().map(|edge| if crosses(edge) { random.random_range(1..=9) } else { 0 }).collect();
    let cut: i64 = weights.values().sum();
    for edge in surface.edges().filter(|&edge| !crosses(edge)) {
        weights[edge] = cut + random.random_range(1..=cut);
    }
    instance.weights = Some(Scaled::whole(Weights::from_fn(surface, |dart| Some(weights[dart.edge()]))));
}

fn draw(instance: &Instance, kind: &str, request: &Request) -> DartMap<i64> {
    let (surface, mut random) = (&instance.surface, request.random(Stream::Weights));
    let range = request.number::<i64>("min_weight")..=request.number("max_weight");
    let (symmetric, zeros) = (matches!(kind, "uniform" | "zero-heavy"), request.number("zeros"));
    let mut weights = surface.dart_map(0);
    for pair in weights.as_mut_slice().chunks_exact_mut(2) {
        if kind != "zero-heavy" || !random.random_bool(zeros) {
            pair[0] = random.random_range(range.clone());
            pair[1] = if symmetric { pair[0] } else { random.random_range(range.clone()) };
        }
    }
    if kind == "funnel" {
        let (side, distance) = ((surface.vertex_count() as f64).sqrt(), distances_to_terminals(instance));
        let factor = |&r: &f64| if 3.0 * r < side { libm::pow(side / (3.0 * r.max(0.25)), 1.1).max(1.0) } else { 1.0 };
        let factors: VertexMap<f64> = distance.values().map(factor).collect();
        for dart in surface.darts() {
            let factor = factors[surface.tail(dart)].max(factors[surface.head(dart)]);
            weights[dart] = (weights[dart] as f64 * factor) as i64;
        }
    }
    weights
}

/// How far each vertex is from the nearer terminal: on a flat surface in a straight line, in units in
/// which each vertex takes up an area of 1, and otherwise in edges.
fn distances_to_terminals(instance: &Instance) -> VertexMap<f64> {
    let surface = &instance.surface;
    let Some((source, sink)) = instance.terminals else { return surface.vertex_map(f64::INFINITY) };
    if let Some(coordinates) = instance.coordinates.as_ref().filter(|coordinates| coordinates.flat) {
        let gap = |from, to| coordinates.offset(from, to).iter().map(|x| x * x).sum::<f64>().sqrt();
        return surface.vertices().map(|vertex| gap(source, vertex).min(gap(sink, vertex))).collect();
    }
    let mut hops = surface.vertex_map(0.0);
    for dart in search::breadth_first(surface, &[source, sink], |_| true) {
        hops[surface.head(dart)] = hops[surface.tail(dart)] + 1.0;
    }
    hops
}
