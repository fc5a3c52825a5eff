//! Random ids, as in a file that nobody has ordered.

use cotree_algorithms::surface::{Id, IdMap, RotationSystem};
use cotree_algorithms::{Dart, DartMap, Edge, Surface, Vertex, VertexMap, Weights};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::{Instance, Names};

/// The same instance, with vertices and edges in a random order and each edge in a random direction.
pub(super) fn renumber(mut instance: Instance, mut random: ChaCha8Rng) -> Instance {
    let old = &instance.surface;
    let (mut vertices, mut edges): (Vec<Vertex>, Vec<Edge>) = (old.vertices().collect(), old.edges().collect());
    vertices.shuffle(&mut random);
    edges.shuffle(&mut random);
    let turn = |edge: Edge| if random.random() { edge.forward().rev() } else { edge.forward() };
    let darts: Vec<Dart> = edges.into_iter().map(turn).flat_map(|dart| [dart, dart.rev()]).collect();

    let (mut new_vertex, mut new_dart): (VertexMap<_>, DartMap<_>) = (old.vertices().collect(), old.darts().collect());
    old.vertices().zip(&vertices).for_each(|(new, &was)| new_vertex[was] = new);
    old.darts().zip(&darts).for_each(|(new, &was)| new_dart[was] = new);
    let surface = Surface::new(RotationSystem {
        vertex_count: vertices.len(),
        tail: darts.iter().map(|&dart| new_vertex[old.tail(dart)]).collect(),
        next: darts.iter().map(|&dart| new_dart[old.next(dart)]).collect(),
        twists: old.edges().filter(|&edge| old.is_twisted(edge)).map(|edge| new_dart[edge.forward()].edge()).collect(),
        holes: old.holes().map(|hole| new_dart[old.first_dart(hole)]).collect(),
    });
    instance.surface = surface.expect("renumbering keeps a rotation system valid");

    for weights in instance.weights.iter_mut().chain(&mut instance.costs) {
        weights.values = Weights::from_fn(&instance.surface, |dart| weights.values.get(darts[dart.index()]));
    }
    if let Some(flow) = &mut instance.circulation {
        let along = |dart: &Dart| flow.values[dart.edge()] * if dart.is_forward() { 1 } else { -1 };
        flow.values = darts.iter().step_by(2).map(along).collect();
    }
    instance.capacities.iter_mut().chain(&mut instance.lower_bounds).for_each(|all| gather(&mut all.values, &darts));
    instance.coordinates.iter_mut().for_each(|all| gather(&mut all.points, &vertices));
    instance.demands.iter_mut().for_each(|all| gather(&mut all.values, &vertices));
    match &mut instance.names {
        Names::From(_) => {}
        Names::Numbers(numbers) => gather(numbers, &vertices),
        Names::Labels(labels) => gather(labels, &vertices),
    }
    for (one, other) in instance.pairs.iter_mut().chain(&mut instance.terminals) {
        (*one, *other) = (new_vertex[*one], new_vertex[*other]);
    }
    instance
}

fn gather<I: Id, T: Clone>(map: &mut IdMap<I, T>, order: &[I]) {
    *map = order.iter().map(|&id| map[id].clone()).collect();
}
