//! Gives a surface one long face, for the source of multiple-source shortest paths to move around.

use cotree_algorithms::surface::{Derived, RotationSystem, Side};
use cotree_algorithms::{Dart, DartMap, Edge, EdgeMap, Face, Surface, Vertex, VertexMap, Weights};
use rand::RngExt;

use super::{GenerateError, Request, Stream, refuse, search};
use crate::{Instance, Names, Scaled};

/// Each leg of a slit costs one search of the whole graph.
const MOST_LEGS: usize = 24;

/// Slits a surface open, so that the face with the most corners has exactly `corners`. Takes O(n + m) time.
///
/// The slit runs along a simple path of ⌈`corners` / 2⌉ edges, made of a few long shortest paths. It
/// branches only where that path gets stuck. It becomes an ordinary face, so genus and holes stay.
/// Vertices and edges keep their numbers. Their copies come after them, with the same weights and
/// coordinates, with new names, and without demand. A given circulation is dropped.
///
/// An odd count takes one new edge, which cuts a triangle off the face. Other faces with `corners` or
/// more corners are trimmed in the same way. Such an edge is as long as the two that it spans, unless
/// all weights are equal.
///
/// # Errors
/// If `corners` is below 3, or above twice the edges of a spanning tree of the largest component.
pub fn slit(instance: &Instance, corners: usize, seed: u64) -> Result<Instance, GenerateError> {
    if corners < 3 {
        return refuse(format!("corners must be at least 3, not {corners}"));
    }
    let surface = &instance.surface;
    let route = route(surface, corners, seed)?;
    let cut = surface.cut(route.iter().map(|dart| dart.edge()), &[]).expect("the route's edges exist");
    let wound = cut.surface.right(route[0].edge().forward());
    Ok(trim(lift(instance, cut), wound, corners, false))
}

/// The count that `corners` asks for on about `vertices` vertices.
fn wanted(request: &Request, vertices: usize) -> Option<usize> {
    let auto = || 2 * ((2.0 * (vertices as f64).sqrt()).round() as usize).min(vertices / 2).max(2);
    if request.is("corners", "auto") { Some(auto()) } else { request.optional("corners") }
}

/// How many vertices to build, so that the slit's copies make up the rest.
pub(super) fn vertices_before_slit(request: &Request) -> Result<usize, GenerateError> {
    let vertices = request.vertices();
    match wanted(request, vertices).filter(|&corners| corners > 3).map(|corners| corners.next_multiple_of(2)) {
        None => Ok(vertices),
        Some(even) if even <= vertices => Ok(vertices - (even / 2 - 1)),
        Some(even) => refuse(format!("that many corners need at least {even} vertices, not {vertices}")),
    }
}

/// Refuses a size that leaves fewer than `least` vertices to build, which `what` needs.
pub(super) fn require_vertices(request: &Request, least: usize, what: &str) -> Result<(), GenerateError> {
    let count = vertices_before_slit(request)?;
    if count < least {
        let slit = if count < request.vertices() { " besides the copies that `corners` makes" } else { "" };
        return refuse(format!("{what} needs at least {least} vertices{slit}, not {count}"));
    }
    Ok(())
}

/// Carries out a family's `corners`. A face that is long enough already, such as an outer face, serves.
pub(super) fn provide(instance: Instance, request: &Request) -> Result<Instance, GenerateError> {
    let surface = &instance.surface;
    let Some(corners) = wanted(request, request.vertices()) else { return Ok(instance) };
    let largest = surface.largest_face().expect("every family has edges");
    let (has, is_hole) = (surface.sides(largest).count(), surface.is_hole(largest));
    let is_long = has > 3 && (has * has) as u64 >= 6 * surface.vertex_count() as u64;
    if request.is("corners", "auto") && (is_long || request.family.has_source_face) {
        Ok(instance)
    } else if has >= corners {
        Ok(trim(instance, largest, corners, is_hole))
    } else {
        slit(&instance, corners, request.seed)
    }
}

/// The tree to cut along, which is a path if one is found.
fn route(surface: &Surface, corners: usize, seed: u64) -> Result<Vec<Dart>, GenerateError> {
    let mut sizes = vec![0usize; surface.components().len()];
    surface.vertices().for_each(|vertex| sizes[surface.component(vertex)] += 1);
    let (length, size) = (corners.div_ceil(2), sizes.iter().copied().max().unwrap_or(0));
    if length >= size {
        let most = 2 * size.saturating_sub(1);
        return refuse(format!("a slit through {size} connected vertices has at most {most} corners, not {corners}"));
    }
    let mut candidates = surface.vertices().filter(|&vertex| sizes[surface.component(vertex)] == size);
    let start = candidates.nth(Stream::Slit.of(seed).random_range(0..size as u32) as usize).expect("they were counted");
    let start = search::farthest(surface, start);
    let mut route = wander(surface, start, length);
    let trail: Vec<Vertex> = std::iter::once(start).chain(route.iter().map(|&dart| surface.head(dart))).collect();
    let mut used = surface.vertex_map(false);
    trail.iter().for_each(|&vertex| used[vertex] = true);
    // Go on depth first. Each entry holds the darts not yet tried, so that a hub is scanned once.
    let mut stack: Vec<_> = trail.into_iter().map(|vertex| surface.leaving(vertex).iter()).collect();
    while route.len() < length {
        match stack.last_mut().expect("the component is large enough").find(|&&dart| !used[surface.head(dart)]) {
            Some(&dart) => {
                used[surface.head(dart)] = true;
                stack.push(surface.leaving(surface.head(dart)).iter());
                route.push(dart);
            }
            None => drop(stack.pop()),
        }
    }
    Ok(route)
}

/// A simple path of up to `length` darts. Each leg heads for the farthest vertex that it can still reach.
fn wander(surface: &Surface, start: Vertex, length: usize) -> Vec<Dart> {
    let (mut path, mut used) = (Vec::new(), surface.vertex_map(false));
    used[start] = true;
    for _ in 0..MOST_LEGS {
        let mut end = path.last().map_or(start, |&dart| surface.head(dart));
        let mut leg = Vec::new();
        for dart in search::breadth_first(surface, &[end], |dart| !used[surface.head(dart)]).into_iter().rev() {
            if leg.is_empty() || surface.head(dart) == end {
                end = surface.tail(dart);
                leg.push(dart);
            }
        }
        if path.len() + leg.len() >= length {
            return path.into_iter().chain(leg.into_iter().rev()).take(length).collect();
        }
        if leg.len() < 3 {
            // A dead end. Back out, and leave it marked.
            path.truncate(path.len().saturating_sub(2 + path.len() / 16));
            continue;
        }
        // The farthest vertex is often in a pocket, so stop short of it.
        for &dart in leg[leg.len().div_ceil(5)..].iter().rev() {
            used[surface.head(dart)] = true;
            path.push(dart);
        }
    }
    path
}

/// The instance on the cut surface.
fn lift(instance: &Instance, cut: Derived) -> Instance {
    let copies = &cut.vertex_origin.as_slice()[instance.surface.vertex_count()..];
    let (mut coordinates, mut demands) = (instance.coordinates.clone(), instance.demands.clone());
    for &original in copies {
        coordinates.iter_mut().for_each(|all| _ = all.points.push(all.points[original]));
        demands.iter_mut().for_each(|all| _ = all.values.push(0));
    }
    // The circulation may be unbalanced at the copies, so it does not carry over.
    let weights = |own: &Scaled<Weights>| Scaled { values: cut.lift(&own.values), decimals: own.decimals };
    let bounds = |own: &Scaled<DartMap<i64>>| Scaled {
        values: cut.surface.darts().map(|dart| own.values[cut.dart_origin(dart)]).collect(),
        decimals: own.decimals,
    };
    Instance {
        weights: instance.weights.as_ref().map(weights),
        costs: instance.costs.as_ref().map(weights),
        capacities: instance.capacities.as_ref().map(bounds),
        lower_bounds: instance.lower_bounds.as_ref().map(bounds),
        provenance: instance.provenance.clone(),
        names: name_copies(&instance.names, copies),
        circulation: None,
        pairs: instance.pairs.clone(),
        repairs: instance.repairs.clone(),
        surface: cut.surface,
        coordinates,
        demands,
        ..*instance
    }
}

/// Copies get unused numbers, or their original's label with primes.
fn name_copies(names: &Names, copies: &[Vertex]) -> Names {
    let mut names = names.clone();
    match &mut names {
        Names::From(_) => {}
        Names::Numbers(numbers) => {
            let taken: std::collections::HashSet<u64> = numbers.values().copied().collect();
            let after = std::iter::successors(numbers.values().max().copied(), |last| Some(last.wrapping_add(1)));
            after.filter(|number| !taken.contains(number)).take(copies.len()).for_each(|new| _ = numbers.push(new));
        }
        Names::Labels(labels) => {
            let mut taken: std::collections::HashSet<Box<str>> = labels.values().cloned().collect();
            for &original in copies {
                let mut label = labels[original].to_string();
                while !taken.insert(label.as_str().into()) {
                    label.push('\'');
                }
                labels.push(label.into());
            }
        }
    }
    names
}

/// Cuts triangles off faces until `source` has `corners` corners, and every other face fewer or 3.
fn trim(mut instance: Instance, source: Face, corners: usize, source_is_hole: bool) -> Instance {
    let surface = &instance.surface;
    let prev = surface.darts().map(|dart| surface.prev(dart)).collect();
    let twisted = surface.edges().map(|edge| surface.is_twisted(edge)).collect();
    let mut trimmer = Trimmer { system: surface.rotation_system(), prev, twisted, spans: Vec::new() };
    trimmer.system.holes.clear();
    let points = instance.coordinates.as_ref().map(|coordinates| &coordinates.points);
    let mut sizes = surface.face_map(0usize);
    surface.darts().for_each(|dart| sizes[surface.left(dart)] += 1);
    for face in surface.faces() {
        let (most, is_hole) =
            if face == source { (corners, source_is_hole) } else { ((corners - 1).max(3), surface.is_hole(face)) };
        if sizes[face] > most || is_hole {
            let side = trimmer.shorten(surface.sides(face).collect(), most, points);
            let corner = if side.on_right { trimmer.prev[side.dart] } else { side.dart };
            trimmer.system.holes.extend(is_hole.then_some(corner));
        }
    }
    let Trimmer { system, spans, .. } = trimmer;
    instance.surface = Surface::new(system).expect("chords keep a rotation system valid");
    for own in instance.weights.iter_mut().chain(&mut instance.costs).filter(|_| !spans.is_empty()) {
        own.values = span_weights(&own.values, &spans);
    }
    for bounds in instance.capacities.iter_mut().chain(&mut instance.lower_bounds) {
        spans.iter().for_each(|_| _ = [bounds.values.push(0), bounds.values.push(0)]);
    }
    instance
}

/// Appends a weight for each dart of the edges that span two darts.
fn span_weights(weights: &Weights, spans: &[[Dart; 2]]) -> Weights {
    let (least, most) = (weights.iter().flatten().min(), weights.iter().flatten().max());
    let mut all: DartMap<Option<i64>> = weights.iter().collect();
    for &[first, second] in spans {
        let sum =
            |a: Dart, b: Dart| if least == most { all[a].and(all[b]) } else { Some(all[a]?.saturating_add(all[b]?)) };
        let (forward, backward) = (sum(first, second), sum(second.rev(), first.rev()));
        // An edge needs a direction, even between one-way arcs that oppose each other.
        all.push(if backward.is_none() { forward.or(most) } else { forward });
        all.push(backward);
    }
    all.values().copied().collect()
}

/// A rotation system that gains chords.
struct Trimmer {
    system: RotationSystem,
    prev: DartMap<Dart>,
    twisted: EdgeMap<bool>,
    /// For each new edge, the two darts that it spans.
    spans: Vec<[Dart; 2]>,
}

impl Trimmer {
    /// Cuts evenly spread triangles off a face until it has at most `most` sides. Returns one of them.
    fn shorten(&mut self, mut sides: Vec<Side>, most: usize, points: Option<&VertexMap<[f64; 3]>>) -> Side {
        // Loops and chords of length zero are a last resort.
        let mut idle_rounds = 0;
        while sides.len() > most {
            let (before, quota) = (sides.len(), (sides.len() - most).min(sides.len() / 2));
            let mut kept = Vec::with_capacity(before);
            let (mut rest, mut done) = (sides.into_iter().enumerate().peekable(), 0);
            while let Some((position, side)) = rest.next() {
                let due = done < quota && done as u64 * before as u64 <= position as u64 * quota as u64;
                let fits = |(_, second): &(usize, Side)| {
                    let (from, to) = (self.system.tail[side.dart], self.system.tail[second.dart.rev()]);
                    idle_rounds > 1 || (from != to && points.is_none_or(|points| points[from] != points[to]))
                };
                let second = rest.next_if(|second| due && fits(second));
                done += usize::from(second.is_some());
                kept.push(second.map_or(side, |(_, second)| self.span(side, second)));
            }
            idle_rounds += usize::from(done == 0);
            sides = kept;
            sides.rotate_left(1);
        }
        sides[0]
    }

    /// Adds the chord across two consecutive sides, and returns the side that replaces them.
    fn span(&mut self, first: Side, second: Side) -> Side {
        let edge: Edge = self.twisted.push(self.twisted[first.dart.edge()] != self.twisted[second.dart.edge()]);
        self.system.twists.extend(self.twisted[edge].then_some(edge));
        self.insert(first.dart, !first.on_right);
        self.insert(second.dart.rev(), second.on_right != self.twisted[second.dart.edge()]);
        self.spans.push([first.dart, second.dart]);
        Side { dart: edge.forward(), ..first }
    }

    /// Puts a new dart into the rotation that holds `dart`, just after or just before it.
    fn insert(&mut self, dart: Dart, after: bool) {
        let before = if after { dart } else { self.prev[dart] };
        let behind = self.system.next[before];
        let new = self.system.tail.push(self.system.tail[dart]);
        self.system.next.push(behind);
        self.prev.push(before);
        (self.system.next[before], self.prev[behind]) = (new, new);
    }
}
