//! Positions for a graph that has none.
//!
//! A torus is unrolled onto a square and a plane graph spread inside its longest face, both with each
//! vertex at the mean of its neighbours (Tutte 1963). Everything else is placed so that distances on
//! the page resemble those in the graph (pivot MDS; Brandes and Pich 2006).

use std::collections::VecDeque;
use std::f64::consts::TAU;

use cotree_algorithms::surface::{Holes, Signatures, TreeCotree};
use cotree_algorithms::{Surface, Vertex};
use cotree_generators::Coordinates;

use super::{Point, add, bounds, norm};

/// Balancing takes about √n passes over the graph, so larger ones are left to pivot MDS.
const MOST_BALANCED: usize = 50_000;
/// Relaxing takes quadratic time.
const MOST_RELAXED: usize = 200;
const PIVOTS: usize = 32;

/// Coordinates for any surface. Components lie side by side, the largest first.
pub fn arrange(surface: &Surface) -> Coordinates {
    if surface.components().len() == 1 {
        let sides = |face| surface.sides(face).count();
        let is_mesh = surface.faces().filter(|&face| sides(face) <= 4).count() * 10 >= surface.face_count() * 9;
        // A long face would swell and squeeze the rest of an unrolled torus.
        let is_even = surface.faces().all(|face| sides(face).pow(2) <= surface.vertex_count().max(64));
        return match (surface.genus(), surface.vertex_count()) {
            (1, 16..=MOST_BALANCED) if surface.is_orientable() && is_even => unroll(surface),
            (_, count) => {
                let (points, flat) = place(surface, is_mesh && count > 60);
                Coordinates::new(points.into(), flat)
            }
        };
    }
    let mut parts = surface.split_components();
    parts.sort_by_key(|part| std::cmp::Reverse(part.surface.vertex_count()));
    let room = |count: usize| (count as f64).sqrt() + 1.0;
    let width = 1.3 * parts.iter().map(|part| room(part.surface.vertex_count()).powi(2)).sum::<f64>().sqrt();
    let (mut points, mut corner, mut row_height) = (surface.vertex_map([0.0; 3]), [0.0; 3], 0.0);
    for part in parts {
        let (local, size) = (place(&part.surface, false).0, room(part.surface.vertex_count()));
        if corner[0] + size > width {
            (corner, row_height) = ([0.0, corner[1] - row_height, 0.0], 0.0);
        }
        let [low, high] = bounds(local.iter().copied());
        let scale = 0.9 * (size - 1.0) / (high[0] - low[0]).max(high[1] - low[1]).max(1e-9);
        for (&vertex, point) in part.vertex_origin.values().zip(local) {
            points[vertex] = add(corner, scale, add(point, -1.0, [low[0], high[1], 0.0]));
        }
        (corner[0], row_height) = (corner[0] + size, size.max(row_height));
    }
    Coordinates::new(points, true)
}

/// Positions for a connected surface, and whether they are flat. They are unless `in_space` allows otherwise.
fn place(surface: &Surface, in_space: bool) -> (Vec<Point>, bool) {
    let count = surface.vertex_count();
    let mut seen = surface.vertex_map(false);
    let corners = surface.largest_face().into_iter().flat_map(|face| surface.boundary(face));
    let rim: Vec<Vertex> =
        corners.map(|dart| surface.tail(dart)).filter(|&v| !std::mem::replace(&mut seen[v], true)).collect();
    // Inside a short rim, a large graph would crowd into the middle.
    let is_disc = surface.genus() == 0 && (count <= 60 || rim.len() * rim.len() >= count);
    if is_disc && count <= MOST_BALANCED && (count <= 60 || 2 * rim.len() <= count) {
        return (spread(surface, &rim), true);
    }
    let flat = is_disc || !in_space;
    (scale_distances(surface, if flat { 2 } else { 3 }), flat)
}

/// Puts `rim` on a circle and the rest inside. A helper vertex in each face keeps dangling parts open.
fn spread(surface: &Surface, rim: &[Vertex]) -> Vec<Point> {
    let count = surface.vertex_count();
    let mut start = vec![[0.0; 3]; count + surface.face_count()];
    let mut fixed = vec![false; start.len()];
    for (i, vertex) in rim.iter().enumerate() {
        let (sine, cosine) = (TAU * (0.25 - i as f64 / rim.len() as f64)).sin_cos();
        (start[vertex.index()], fixed[vertex.index()]) = ([cosine, sine, 0.0], true);
    }
    let outer = surface.largest_face();
    let corners = surface.darts().filter(|&dart| Some(surface.left(dart)) != outer);
    let spokes = corners.map(|dart| ([surface.tail(dart).index(), count + surface.left(dart).index()], [0.0; 3]));
    let edges = surface.edges().map(|edge| (edge.darts().map(|dart| surface.tail(dart).index()), [0.0; 3]));
    let mut points = balance(start, &fixed, &edges.chain(spokes).collect::<Vec<_>>());
    points.truncate(count);
    points
}

/// The harmonic map of a torus onto the unit square. An edge's signature says which sides it crosses.
fn unroll(surface: &Surface) -> Coordinates {
    let signatures = Signatures::new(surface, &TreeCotree::new(surface, None, Holes::Filled));
    let spring = |edge: cotree_algorithms::Edge| {
        let mut jump = [0.0; 3];
        signatures.entries(edge.forward()).for_each(|(axis, sign)| jump[axis] = f64::from(sign));
        (edge.darts().map(|dart| surface.tail(dart).index()), jump)
    };
    let (springs, count): (Vec<_>, _) = (surface.edges().map(spring).collect(), surface.vertex_count());
    let mut points = balance(vec![[0.0; 3]; count], &vec![false; count], &springs);
    // Shears by whole turns map the torus to itself; take those that shorten the edges.
    let mut vectors: Vec<Point> =
        springs.iter().map(|&([a, b], jump)| add(add(jump, 1.0, points[b]), -1.0, points[a])).collect();
    for (axis, other) in [(0, 1), (1, 0)].repeat(4) {
        let moment = |i: usize| vectors.iter().map(|vector| vector[i] * vector[other]).sum::<f64>();
        let turns = (0.999 * moment(axis) / moment(other)).round();
        points.iter_mut().chain(&mut vectors).for_each(|point| point[axis] -= turns * point[other]);
    }
    let mut coordinates = Coordinates::new(points.iter().map(|point| point.map(|x| x.rem_euclid(1.0))).collect(), true);
    coordinates.period = [1.0; 2];
    coordinates
}

/// Minimises the sum over springs ([a, b], jump) of |b + jump − a|², by conjugate gradients.
fn balance(mut points: Vec<Point>, fixed: &[bool], springs: &[([usize; 2], Point)]) -> Vec<Point> {
    let pull = |points: &[Point], jumps: f64| {
        let mut force = vec![[0.0; 3]; points.len()];
        for &([a, b], jump) in springs {
            let stretch = add(add(points[b], jumps, jump), -1.0, points[a]);
            (force[a], force[b]) = (
                add(force[a], f64::from(!fixed[a] && a != b), stretch),
                add(force[b], -f64::from(!fixed[b] && a != b), stretch),
            );
        }
        force
    };
    let inner = |a: &[Point], b: &[Point]| dot(a.as_flattened(), b.as_flattened());
    let mut residual = pull(&points, 1.0);
    let (mut direction, mut error) = (residual.clone(), inner(&residual, &residual));
    for _ in 0..2000 {
        if error < 1e-9 {
            break;
        }
        let change = pull(&direction, 0.0);
        let step = -error / inner(&direction, &change);
        for i in 0..points.len() {
            (points[i], residual[i]) = (add(points[i], step, direction[i]), add(residual[i], step, change[i]));
        }
        let before = std::mem::replace(&mut error, inner(&residual, &residual));
        direction.iter_mut().zip(&residual).for_each(|(old, &new)| *old = add(new, error / before, *old));
    }
    points
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Classical scaling of the hop distances to a few far-flung vertices, and then some tidying.
fn scale_distances(surface: &Surface, dimensions: usize) -> Vec<Point> {
    let count = surface.vertex_count();
    let (mut columns, mut nearest) = (Vec::new(), vec![f64::INFINITY; count]);
    for _ in 0..PIVOTS.min(count) {
        let pivot = (0..count).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).expect("there is a vertex");
        let squares: Vec<f64> = hops(surface, Vertex::new(pivot)).into_iter().map(|hops| hops * hops).collect();
        nearest.iter_mut().zip(&squares).for_each(|(nearest, &square)| *nearest = square.min(*nearest));
        let mean = squares.iter().sum::<f64>() / count as f64;
        columns.push(squares.into_iter().map(|square| square - mean).collect::<Vec<_>>());
    }
    for row in 0..count {
        let mean = columns.iter().map(|column| column[row]).sum::<f64>() / columns.len() as f64;
        columns.iter_mut().for_each(|column| column[row] -= mean);
    }
    let gram: Vec<Vec<f64>> = columns.iter().map(|a| columns.iter().map(|b| dot(a, b)).collect()).collect();
    let (mut points, mut axes) = (vec![[0.0; 3]; count], Vec::<Vec<f64>>::new());
    for dimension in 0..dimensions {
        let (mut axis, mut length): (Vec<f64>, _) =
            ((0..gram.len()).map(|i| ((i * i + dimension * i) as f64).cos()).collect(), 1.0);
        for _ in 0..200 {
            axis = gram.iter().map(|row| dot(row, &axis)).collect();
            for known in &axes {
                let overlap = dot(known, &axis);
                axis.iter_mut().zip(known).for_each(|(x, known)| *x -= overlap * known);
            }
            length = dot(&axis, &axis).sqrt().max(1e-9);
            axis.iter_mut().for_each(|x| *x /= length);
        }
        // The eigenvalues of the Gram matrix go with the fourth power of the extent.
        for (column, weight) in columns.iter().zip(axis.iter().map(|x| x / length.powf(0.25))) {
            points.iter_mut().zip(column).for_each(|(point, entry)| point[dimension] += weight * entry);
        }
        axes.push(axis);
    }
    if count <= MOST_RELAXED { relax(surface, points) } else { smooth(surface, points) }
}

/// Stress majorisation on all hop distances. It also parts vertices that scaling put in one place.
fn relax(surface: &Surface, mut points: Vec<Point>) -> Vec<Point> {
    let wanted: Vec<Vec<f64>> = surface.vertices().map(|vertex| hops(surface, vertex)).collect();
    for (i, point) in points.iter_mut().enumerate() {
        let (sine, cosine) = (2.4 * i as f64).sin_cos();
        *point = add(*point, 0.1, [cosine, sine, 0.0]);
    }
    for i in (0..points.len()).cycle().take(40 * points.len()) {
        let (mut sum, mut total) = ([0.0; 3], 1e-12);
        for (&other, &distance) in points.iter().zip(&wanted[i]).filter(|&(_, &distance)| distance > 0.0) {
            let (away, weight) = (add(points[i], -1.0, other), 1.0 / (distance * distance));
            (sum, total) = (add(sum, weight, add(other, distance / norm(away).max(1e-9), away)), total + weight);
        }
        points[i] = sum.map(|x| x / total);
    }
    points
}

/// Evens out the steps that whole hop counts leave.
fn smooth(surface: &Surface, mut points: Vec<Point>) -> Vec<Point> {
    for _ in 0..4 {
        let mean = |vertex: Vertex| {
            let (around, here) = (surface.leaving(vertex), points[vertex.index()]);
            let share = 1.0 / (around.len() + 1) as f64;
            around
                .iter()
                .fold(add([0.0; 3], share, here), |sum, &dart| add(sum, share, points[surface.head(dart).index()]))
        };
        points = surface.vertices().map(mean).collect();
    }
    points
}

fn hops(surface: &Surface, root: Vertex) -> Vec<f64> {
    let (mut hops, mut queue) = (vec![-1.0; surface.vertex_count()], VecDeque::from([root]));
    hops[root.index()] = 0.0;
    while let Some(vertex) = queue.pop_front() {
        for head in surface.leaving(vertex).iter().map(|&dart| surface.head(dart)) {
            if hops[head.index()] < 0.0 {
                hops[head.index()] = hops[vertex.index()] + 1.0;
                queue.push_back(head);
            }
        }
    }
    hops
}
