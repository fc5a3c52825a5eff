//! Lowers the genus of an embedding by local search.
//!
//! A move cuts one rotation at three corners and exchanges two of the pieces. That gains two faces,
//! loses two, or neither; walking from the three corners tells which.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::graph::{Graph, Rotation};

/// On graphs with at most this many edges, one in `UPHILL_ODDS` moves that lose faces is made too, but only
/// from an embedding as good as any so far. Worse embeddings are so many more that the search would get lost.
const UPHILL_EDGES: usize = 200;
const UPHILL_ODDS: u32 = 10_000;
/// The furthest that a move's corners are apart in their rotation.
const REACH: u32 = 32;

/// Improves the `rotation` of a connected simple graph that is not planar, in `effort` steps for each edge.
/// It gives up after an eighth of them without a gain.
pub fn improve(graph: &Graph, mut rotation: Rotation, effort: usize) -> Rotation {
    let (vertices, edges) = (graph.vertex_count(), graph.edge_count());
    // By Euler's formula, as faces have at least three sides.
    let least_genus = (edges + 6).saturating_sub(3 * vertices).div_ceil(6).max(1);
    let most_faces = edges + 2 - vertices - 2 * least_genus;

    let mut faces = count_faces(&rotation);
    let mut best = (edges <= UPHILL_EDGES).then(|| rotation.clone());
    let (mut random, mut steps) = (ChaCha8Rng::seed_from_u64(0), 0);
    let (budget, mut record, mut last_gain) = (effort * edges, faces, 0);
    while faces < most_faces && steps < budget.min(last_gain + budget / 8) {
        steps += 1;
        let a = random.random_range(0..rotation.len() as u32);
        let degree = (graph.leaving(graph.tail(a as usize)).len() as u32).min(REACH);
        if degree < 3 {
            continue;
        }
        let to_b = random.random_range(1..degree - 1);
        let turn = |dart: u32, count: u32| (0..count).fold(dart, |dart, _| rotation[dart as usize]);
        let b = turn(a, to_b);
        let corners = [a, b, turn(b, random.random_range(1..degree - to_b))];
        let meets = next_corners(&rotation, corners, &mut steps);
        let (before, after) = (cycles(meets), cycles([meets[1], meets[2], meets[0]]));
        if after < before && (best.is_none() || faces < record || random.random_range(0..UPHILL_ODDS) != 0) {
            continue;
        }
        rotation.swap(a as usize, b as usize);
        rotation.swap(b as usize, corners[2] as usize);
        faces = faces + after - before;
        if faces > record {
            (record, last_gain) = (faces, steps);
            best.iter_mut().for_each(|best| best.clone_from(&rotation));
        }
    }
    best.unwrap_or(rotation)
}

/// For each of the `corners`, which of them comes next around its face. The longest walk is never finished.
fn next_corners(rotation: &Rotation, corners: [u32; 3], steps: &mut usize) -> [usize; 3] {
    let (mut walkers, mut meets, mut arrived) = (corners, [None; 3], 0);
    while arrived < 2 {
        for (walker, meet) in walkers.iter_mut().zip(&mut meets).filter(|(_, meet)| meet.is_none()) {
            *walker = rotation[*walker as usize] ^ 1;
            *meet = corners.iter().position(|corner| corner == walker);
            arrived += usize::from(meet.is_some());
        }
        *steps += 1;
    }
    let left_over = 3 - meets.iter().flatten().sum::<usize>();
    meets.map(|meet| meet.unwrap_or(left_over))
}

/// The number of cycles of a permutation of three.
fn cycles(permutation: [usize; 3]) -> usize {
    [1, 2, 2, 3][(0..3).filter(|&at| permutation[at] == at).count()]
}

fn count_faces(rotation: &Rotation) -> usize {
    let (mut seen, mut faces) = (vec![false; rotation.len()], 0);
    for mut corner in 0..rotation.len() {
        faces += usize::from(!seen[corner]);
        while !std::mem::replace(&mut seen[corner], true) {
            corner = rotation[corner] as usize ^ 1;
        }
    }
    faces
}
