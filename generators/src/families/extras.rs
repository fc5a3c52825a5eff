//! What single problems need beyond weights: pairs, demands with capacities, and a circulation.

use cotree_algorithms::surface::{Holes, TreeCotree};
use cotree_algorithms::{Dart, EdgeMap, Surface, Vertex, VertexMap};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::{GenerateError, Request, Stream, refuse, search};
use crate::{Instance, Scaled};

pub(super) fn check(request: &Request) -> Result<(), GenerateError> {
    match (request.number::<usize>("pairs"), request.number::<usize>("terminals")) {
        (1.., 1..) => refuse("give pairs or terminals, not both"),
        (_, 1) => refuse("terminals must be 0 or at least 2, not 1"),
        _ => Ok(()),
    }
}

pub(super) fn add(instance: &mut Instance, request: &Request) -> Result<(), GenerateError> {
    let (pairs, terminals): (usize, usize) = (request.number("pairs"), request.number("terminals"));
    if pairs + terminals > 0 {
        let (all, random) = (instance.surface.vertices().collect(), &mut request.random(Stream::Pairs));
        let chosen = choose(all, 2 * pairs + terminals, if pairs > 0 { "pairs" } else { "terminals" }, random)?;
        instance.pairs = match pairs {
            0 => chosen[1..].iter().map(|&terminal| (chosen[0], terminal)).collect(),
            _ => chosen.chunks(2).map(|pair| (pair[0], pair[1])).collect(),
        };
    }
    if !request.is("demands", "0") {
        add_demands(instance, request)?;
    }
    if request.number("circulation") {
        if !instance.surface.darts().all(|dart| is_present(instance, dart)) {
            return refuse("a random circulation needs every edge to be two-way; set one_way=0");
        }
        let flow = circulation(&instance.surface, request.number("max_amount"), request.random(Stream::Circulation));
        instance.circulation = Some(Scaled::whole(flow));
    }
    Ok(())
}

fn is_present(instance: &Instance, dart: Dart) -> bool {
    instance.weights.as_ref().is_none_or(|weights| weights.values.get(dart).is_some())
}

/// `count` distinct random vertices. A larger count extends the choice of a smaller one.
fn choose(
    mut all: Vec<Vertex>,
    count: usize,
    key: &str,
    random: &mut ChaCha8Rng,
) -> Result<Vec<Vertex>, GenerateError> {
    if count > all.len() {
        return refuse(format!("that many {key} take {count} distinct vertices, but there are only {}", all.len()));
    }
    for i in 0..count {
        let other = random.random_range(i as u32..all.len() as u32);
        all.swap(i, other as usize);
    }
    all.truncate(count);
    Ok(all)
}

/// Draws demands and capacities, and widens a spanning tree just enough that it alone could meet them.
fn add_demands(instance: &mut Instance, request: &Request) -> Result<(), GenerateError> {
    let (surface, mut random) = (&instance.surface, request.random(Stream::Demands));
    let (root, most): (_, i64) = (Vertex::new(surface.vertex_count() / 2), request.number("max_amount"));
    let two_way = |dart: Dart| is_present(instance, dart) && is_present(instance, dart.rev());
    let tree = search::breadth_first(surface, &[root], two_way);
    let reached = tree.iter().map(|&dart| surface.head(dart)).chain([root]).collect();
    let mut demands = surface.vertex_map(0);
    for pair in choose(reached, 2 * request.number::<usize>("demands"), "demands", &mut random)?.chunks(2) {
        let amount = random.random_range(1..=most);
        (demands[pair[0]], demands[pair[1]]) = (-amount, amount);
    }
    let mut flow = surface.edge_map(0);
    supply(surface, &tree, demands.clone(), &mut flow);
    let capacity = |dart: Dart| match is_present(instance, dart) {
        true => random.random_range(1..=most).max(sign(dart) * flow[dart.edge()]),
        false => 0,
    };
    instance.capacities = Some(Scaled::whole(surface.darts().map(capacity).collect()));
    instance.demands = Some(Scaled::whole(demands));
    Ok(())
}

/// A non-zero multiple of each cycle of a homology basis, plus a random multiple of each face's boundary.
fn circulation(surface: &Surface, most: i64, mut random: ChaCha8Rng) -> EdgeMap<i64> {
    let tree = search::breadth_first(surface, &[Vertex::new(0)], |_| true);
    let mut parent = surface.vertex_map(None);
    tree.iter().for_each(|&dart| parent[surface.head(dart)] = Some(dart));
    let (mut flow, mut wanted) = (surface.edge_map(0), surface.vertex_map(0));
    for &edge in TreeCotree::with_tree(surface, |vertex| parent[vertex], None, Holes::Open).leftover() {
        flow[edge] = random.random_range(1..=most) * if random.random() { 1 } else { -1 };
        wanted[surface.tail(edge.forward())] += flow[edge];
        wanted[surface.head(edge.forward())] -= flow[edge];
    }
    supply(surface, &tree, wanted, &mut flow);
    for face in surface.faces().filter(|&face| !surface.is_hole(face)) {
        let amount = random.random_range(0..=most);
        surface.boundary(face).for_each(|dart| flow[dart.edge()] += sign(dart) * amount);
    }
    flow
}

/// Adds the flow along `tree` that brings each vertex what it wants.
fn supply(surface: &Surface, tree: &[Dart], mut wanted: VertexMap<i64>, flow: &mut EdgeMap<i64>) {
    for &dart in tree.iter().rev() {
        let amount = wanted[surface.head(dart)];
        flow[dart.edge()] += sign(dart) * amount;
        wanted[surface.tail(dart)] += amount;
    }
}

fn sign(dart: Dart) -> i64 {
    if dart.is_forward() { 1 } else { -1 }
}
