//! Checks cycles and homology bases, by flooding the faces that they leave connected.

use super::{Violation, ensure};
use crate::cycles::Cycle;
use crate::surface::Holes;
use crate::{Edge, EdgeMap, Face, FaceMap, Surface, Weights};

/// Confirms in O(n + m) time that `cycle` is a simple cycle of the stated length, and that its two
/// sides are connected around it. Holes do not separate. It does not confirm that none is shorter.
///
/// # Errors
/// The first fault found.
pub fn non_separating_cycle(surface: &Surface, weights: &Weights, cycle: &Cycle) -> Result<(), Violation> {
    let on_cycle = simple_cycle(surface, weights, cycle)?;
    let left = flood(surface, &on_cycle, surface.left(cycle.darts[0]));
    ensure!(left[surface.right(cycle.darts[0])], "the cycle separates the surface");
    Ok(())
}

/// Confirms in O(n + m) time that `cycle` is a simple cycle of the stated length, and by Euler's
/// formula that neither side of it is a disc. It does not confirm that none is shorter.
///
/// # Errors
/// The first fault found.
pub fn non_contractible_cycle(
    surface: &Surface,
    weights: &Weights,
    holes: Holes,
    cycle: &Cycle,
) -> Result<(), Violation> {
    let on_cycle = simple_cycle(surface, weights, cycle)?;
    let (left, right) = (surface.left(cycle.darts[0]), surface.right(cycle.darts[0]));
    for (here, beyond) in [(left, right), (right, left)] {
        let side = flood(surface, &on_cycle, here);
        if side[beyond] || (holes == Holes::Open && surface.holes().any(|hole| side[hole])) {
            continue;
        }
        let inner = |edge: Edge| !on_cycle[edge] && side[surface.left(edge.forward())];
        let stars = surface.vertices().map(|vertex| surface.leaving(vertex));
        let vertices = stars.filter(|darts| !darts.is_empty() && darts.iter().all(|dart| inner(dart.edge()))).count();
        let edges = surface.edges().filter(|&edge| inner(edge)).count();
        let faces = side.values().filter(|&&inside| inside).count();
        ensure!(vertices + faces != edges + 1, "the cycle bounds a disc of {faces} faces");
    }
    Ok(())
}

/// Confirms that every component is a sphere or a disc, so that there is no non-contractible cycle.
/// With [`Holes::Filled`] that also says that there is no non-separating one.
///
/// # Errors
/// The first component that is neither. With one-way arcs it may still have no such directed cycle.
pub fn no_non_trivial_cycle(surface: &Surface, holes: Holes) -> Result<(), Violation> {
    for part in surface.components() {
        ensure!(part.genus == 0, "no cycle was found on a component of genus {}", part.genus);
        ensure!(
            holes == Holes::Filled || part.holes < 2,
            "no cycle was found on a component with {} holes",
            part.holes
        );
    }
    Ok(())
}

/// Confirms that `cycles` are simple cycles of the stated lengths, as many as the rank r of the Z2
/// homology, and that no set of them bounds. It does not confirm that no basis is shorter.
///
/// Takes O(m r² / 64) time at worst, and about O(m r / 64) as a rule.
///
/// # Errors
/// The first fault found.
pub fn homology_basis(surface: &Surface, weights: &Weights, holes: Holes, cycles: &[Cycle]) -> Result<(), Violation> {
    let open = holes == Holes::Open;
    let ranks = surface.components().iter().map(|part| {
        part.genus * if part.orientable { 2 } else { 1 } + if open { part.holes.saturating_sub(1) } else { 0 }
    });
    let rank: usize = ranks.sum();
    ensure!(cycles.len() == rank, "there are {} cycles, but the homology has rank {rank}", cycles.len());
    let mut users = surface.edge_map(Vec::new());
    for (number, cycle) in cycles.iter().enumerate() {
        simple_cycle(surface, weights, cycle)?;
        cycle.darts.iter().for_each(|dart| users[dart.edge()].push(number));
    }

    // If a set of cycles bounds some faces, none of them an open hole, then whether a face is among
    // those is a linear form in the set. Two routes to a face give an equation that the set must meet.
    let zero = vec![0u64; rank.div_ceil(64)];
    let mut form: FaceMap<Option<Vec<u64>>> = surface.face_map(None);
    let mut waiting: Vec<Face> = surface.holes().filter(|_| open).collect();
    waiting.iter().for_each(|&hole| form[hole] = Some(zero.clone()));
    let mut equations: Vec<Option<Vec<u64>>> = vec![None; rank];
    let mut faces = surface.faces();
    while let Some(face) = waiting.pop().or_else(|| faces.find(|&face| form[face].is_none())) {
        let own = form[face].get_or_insert_with(|| zero.clone()).clone();
        for (edge, beyond) in neighbours(surface, face) {
            let mut carried = own.clone();
            users[edge].iter().for_each(|number| carried[number / 64] ^= 1 << (number % 64));
            match &form[beyond] {
                Some(other) => eliminate(&mut equations, sum(carried, other)),
                None => {
                    form[beyond] = Some(carried);
                    waiting.push(beyond);
                }
            }
        }
    }
    let independent = equations.iter().flatten().count();
    ensure!(independent == rank, "only {independent} of the {rank} cycles are independent");
    Ok(())
}

fn sum(mut one: Vec<u64>, other: &[u64]) -> Vec<u64> {
    one.iter_mut().zip(other).for_each(|(a, b)| *a ^= b);
    one
}

/// Adds `row` to `rows`, in which each stands at the place of its first 1, unless they imply it.
fn eliminate(rows: &mut [Option<Vec<u64>>], mut row: Vec<u64>) {
    while let Some(word) = row.iter().position(|&word| word != 0) {
        match &mut rows[64 * word + row[word].trailing_zeros() as usize] {
            Some(other) => row = sum(row, other),
            free => return *free = Some(row),
        }
    }
}

/// Checks that `cycle` is closed, simple and as long as it says, and marks its edges.
fn simple_cycle(surface: &Surface, weights: &Weights, cycle: &Cycle) -> Result<EdgeMap<bool>, Violation> {
    ensure!(!cycle.darts.is_empty(), "the cycle is empty");
    ensure!(cycle.darts.iter().all(|dart| dart.index() < surface.dart_count()), "a dart of the cycle does not exist");
    let (mut visited, mut on_cycle, mut length) = (surface.vertex_map(false), surface.edge_map(false), 0);
    for (&dart, &next) in cycle.darts.iter().zip(cycle.darts.iter().cycle().skip(1)) {
        let head = surface.head(dart);
        ensure!(head == surface.tail(next), "dart {next} does not start where dart {dart} ends");
        ensure!(!std::mem::replace(&mut visited[head], true), "the cycle passes vertex {head} twice");
        ensure!(!std::mem::replace(&mut on_cycle[dart.edge()], true), "the cycle uses edge {} twice", dart.edge());
        let weight =
            weights.get(dart).ok_or_else(|| Violation::new(format!("dart {dart} runs against a one-way arc")))?;
        length += i128::from(weight);
    }
    ensure!(length == i128::from(cycle.length), "the cycle has length {length}, not {}", cycle.length);
    Ok(on_cycle)
}

/// Each side of `face`, with the face beyond it.
fn neighbours(surface: &Surface, face: Face) -> impl Iterator<Item = (Edge, Face)> {
    surface.boundary(face).map(move |dart| {
        (dart.edge(), if surface.left(dart) == face { surface.right(dart) } else { surface.left(dart) })
    })
}

/// The faces that can be reached from `start` without crossing a wall.
fn flood(surface: &Surface, wall: &EdgeMap<bool>, start: Face) -> FaceMap<bool> {
    let (mut wet, mut waiting) = (surface.face_map(false), vec![start]);
    wet[start] = true;
    while let Some(face) = waiting.pop() {
        for (edge, beyond) in neighbours(surface, face) {
            if !wall[edge] && !std::mem::replace(&mut wet[beyond], true) {
                waiting.push(beyond);
            }
        }
    }
    wet
}
