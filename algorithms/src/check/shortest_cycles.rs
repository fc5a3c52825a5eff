//! Checks that cycles are the shortest, against the loops of shortest-path trees at seeded vertices.

use rand::RngExt;

use super::loops::{NEVER, Rows, Scaffold, Tree, add};
use super::{Coverage, Effort, Violation, ensure};
use crate::cycles::Cycle;
use crate::surface::Holes;
use crate::{Edge, Surface, Weights};

const LEAST_ROOTS: usize = 2;
/// A tree with its loops takes as long as this many scans of the graph.
const SCANS_PER_ROOT: usize = 4;

/// Looks for a non-separating cycle that is shorter than `length`, or for any if that is `None`.
///
/// Every non-trivial cycle passes one of O((g + b)D) vertices, where D is the diameter in edges. The roots
/// are drawn from those, and each takes O(m log n) time. A root rules out the cycles through itself, and
/// shows short ones elsewhere too. Homology classes are hashed to 64 bits, so that one in 2^64 is missed.
///
/// # Errors
/// The first shorter cycle found, or a negative length.
pub fn no_shorter_non_separating_cycle(
    surface: &Surface,
    weights: &Weights,
    length: Option<i64>,
    effort: Effort,
) -> Result<Coverage, Violation> {
    let scaffold = Scaffold::new(surface, Holes::Filled);
    let (mut hashes, mut rng) = (Rows::new(scaffold.leftover.len(), 1), effort.rng());
    (0..scaffold.leftover.len()).for_each(|number| hashes.row_mut(number)[0] = rng.random());
    let (classes, least) = (scaffold.classes(&hashes), length.map_or(NEVER, i128::from));
    let limits = |tree: &Tree| tree.non_bounding(&classes).into_iter().map(|(chord, _)| (chord, least)).collect();
    compare(surface, weights, &scaffold, effort, limits)
}

/// As [`no_shorter_non_separating_cycle`], for non-contractible cycles, and without hashing.
///
/// # Errors
/// The first shorter cycle found, or a negative length.
pub fn no_shorter_non_contractible_cycle(
    surface: &Surface,
    weights: &Weights,
    holes: Holes,
    length: Option<i64>,
    effort: Effort,
) -> Result<Coverage, Violation> {
    let least = length.map_or(NEVER, i128::from);
    let limits = |tree: &Tree| tree.non_contractible(holes).into_iter().map(|chord| (chord, least)).collect();
    compare(surface, weights, &Scaffold::new(surface, holes), effort, limits)
}

/// As [`no_shorter_non_separating_cycle`], for `cycles` that [`homology_basis`](super::homology_basis) accepts,
/// under symmetric lengths.
///
/// A basis is the shortest if every cycle is a sum of members that are no longer than itself. For rank r that
/// takes O(r³ / 64) time once, and O(mr / 64) more at each root.
///
/// # Errors
/// The first cycle found that could replace a longer member, or a negative length.
pub fn no_shorter_basis(
    surface: &Surface,
    weights: &Weights,
    holes: Holes,
    cycles: &[Cycle],
    effort: Effort,
) -> Result<Coverage, Violation> {
    let scaffold = Scaffold::new(surface, holes);
    let rank = scaffold.leftover.len();
    ensure!(cycles.len() == rank, "there are {} cycles, but the homology has rank {rank}", cycles.len());
    let mut units = Rows::new(rank, rank.div_ceil(64));
    (0..rank).for_each(|bit| units.row_mut(bit)[bit / 64] = 1 << (bit % 64));
    let classes = scaffold.classes(&units);
    let mut cycles = Vec::from_iter(cycles);
    cycles.sort_by_key(|cycle| cycle.length);

    // The first i rows span what the i shortest cycles do, and each has a 1 where no later row does.
    let mut rows: Vec<(usize, Vec<u64>)> = Vec::new();
    for cycle in &cycles {
        let mut class = vec![0; units.words];
        cycle.darts.iter().for_each(|dart| add(&mut class, classes.row(dart.edge().index())));
        reduce(&rows, &mut class);
        let lead = (0..rank).find(|&bit| has(&class, bit));
        rows.push((lead.ok_or_else(|| Violation::new("the cycles are not independent"))?, class));
    }
    // In coordinates by those rows, the highest bit of a class names the longest member that it needs.
    for number in 0..rank {
        let coordinates = reduce(&rows, units.row_mut(number));
        units.row_mut(number).copy_from_slice(&coordinates);
    }
    let classes = scaffold.classes(&units);
    let limit = |(chord, member): (Edge, usize)| (chord, cycles[member].length.into());
    compare(surface, weights, &scaffold, effort, |tree| tree.non_bounding(&classes).into_iter().map(limit).collect())
}

fn has(row: &[u64], bit: usize) -> bool {
    row[bit / 64] >> (bit % 64) & 1 == 1
}

/// Clears the leading bit of each of `rows` from `class`, and returns which rows that took.
fn reduce(rows: &[(usize, Vec<u64>)], class: &mut [u64]) -> Vec<u64> {
    let mut used = vec![0; class.len()];
    for (number, (lead, row)) in rows.iter().enumerate() {
        if has(class, *lead) {
            add(class, row);
            used[number / 64] |= 1 << (number % 64);
        }
    }
    used
}

/// `limits` names the chords of a tree whose loops are not trivial, each with the least length that it may have.
fn compare(
    surface: &Surface,
    weights: &Weights,
    scaffold: &Scaffold,
    effort: Effort,
    limits: impl Fn(&Tree) -> Vec<(Edge, i128)>,
) -> Result<Coverage, Violation> {
    ensure!(weights.iter().flatten().all(|length| length >= 0), "a length is negative");
    let cost = SCANS_PER_ROOT * surface.dart_count();
    let (roots, coverage) = effort.pick(scaffold.skeleton.iter().copied(), cost, LEAST_ROOTS);
    for root in roots {
        let tree = Tree::new(surface, weights, root);
        for (chord, least) in limits(&tree) {
            let length = tree.cycle_length(chord);
            ensure!(
                length >= least,
                "edge {chord} and the paths from {root} show a shorter cycle, of at most {length}"
            );
        }
    }
    Ok(coverage)
}
