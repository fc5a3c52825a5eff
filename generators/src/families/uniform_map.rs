//! Uniformly random simple triangulations of the sphere (Poulalhon and Schaeffer 2006), and handles on them.
//!
//! A plane tree of n nodes with two stems at each *closes* into a triangulation of n + 2 vertices with a
//! marked edge, and that is a bijection. A random word of n − 1 ones and 3n − 1 zeros spells such a tree.

use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::mesh::Mesh;
use super::{Family, GenerateError, Kind, Parameter, Request, Stream, corners, surface, weights};
use crate::Instance;

pub(super) const UNIFORM_MAP: Family = Family::new(
    "uniform-map",
    "A uniformly random triangulation of the sphere, or one with random handles and then random flips",
    &[
        Parameter::new("genus", Kind::Count(0, 100_000), "0", "Handles; only at 0 is the distribution exactly uniform"),
        Parameter::new(
            "sweeps",
            Kind::Count(0, 1000),
            "10",
            "On positive genus, how often each edge is offered a flip",
        ),
    ],
    build,
)
.with_check(check);

fn check(request: &Request) -> Result<(), GenerateError> {
    weights::refuse_euclidean(request)?;
    let genus: usize = request.number("genus");
    corners::require_vertices(request, if genus == 0 { 3 } else { 4 * genus + 40 }, &format!("genus {genus}"))
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let (count, random) = (corners::vertices_before_slit(request)?, &mut request.random(Stream::Shape));
    let mut mesh = Mesh::default();
    mesh.patch(&[], &close(contour(count - 2, random), [count - 2, count - 1]));
    if let genus @ 1.. = request.number("genus") {
        surface::add_thin_handles(&mut mesh, genus, random)?;
        mesh.stir(request.number("sweeps"), random);
    }
    Ok(Instance::new(mesh.into_surface(count, |vertex| vertex)))
}

/// What a walk around the tree passes.
#[derive(Clone, Copy)]
enum Step {
    /// One side of an edge, from the first vertex to the second.
    Side(u32, u32),
    /// A stem at this vertex.
    Stem(u32),
}

/// The walk around a uniformly random plane tree with two stems at each node. Nodes are numbered in preorder.
fn contour(nodes: usize, random: &mut ChaCha8Rng) -> Vec<Step> {
    let mut word: Vec<bool> = (0..4 * nodes - 2).map(|letter| letter < nodes - 1).collect();
    word.shuffle(random);
    // A one opens a node, which owes three zeros: its stems, and the way back up. By the cycle lemma, the
    // word spells a tree when read from just after its first lowest point.
    let heights = word.iter().scan(0i64, |height, &down| {
        *height += if down { 3 } else { -1 };
        Some(*height)
    });
    let (_, start) = heights.zip(1..).min().expect("the word has letters");
    word.rotate_left(start);

    let (mut path, mut last) = (vec![(0, 0)], 0);
    let step = |down: bool| {
        let (node, stems) = path.pop().expect("the root stays");
        if down {
            last += 1;
            path.extend([(node, stems), (last, 0)]);
            Step::Side(node, last)
        } else if stems < 2 {
            path.push((node, stems + 1));
            Step::Stem(node)
        } else {
            Step::Side(node, path.last().expect("the root owes only its stems").0)
        }
    };
    word.into_iter().map(step).collect()
}

/// The triangles of the closure. The stems that no two sides precede end at the two `poles`.
fn close(contour: Vec<Step>, mut poles: [usize; 2]) -> Vec<[usize; 3]> {
    let mut triangles = Vec::with_capacity(contour.len() / 2 + 1);
    let mut pass = |mut open: Vec<Step>, steps: Vec<Step>| {
        for step in steps {
            match (step, &open[..]) {
                (Step::Stem(_), &[.., Step::Side(a, b), Step::Side(_, c)]) => {
                    triangles.push([a, b, c].map(|vertex| vertex as usize));
                    open.truncate(open.len() - 2);
                    open.push(Step::Side(a, c));
                }
                _ => open.push(step),
            }
        }
        open
    };
    // The walk is cyclic, so the sides left at its end also precede the stems left at its start.
    let mut open = pass(Vec::new(), contour);
    let last_stem = open.iter().rposition(|step| matches!(step, Step::Stem(_))).expect("stems outnumber sides by two");
    let open = pass(open.split_off(last_stem + 1), open);

    // Sides and stems now alternate, except at two nodes, where the other pole takes over.
    for (&step, &next) in open.iter().zip(open.iter().cycle().skip(1)) {
        match (step, next) {
            (Step::Side(a, b), _) => triangles.push([a as usize, b as usize, poles[0]]),
            (Step::Stem(node), Step::Stem(_)) => {
                triangles.push([poles[0], node as usize, poles[1]]);
                poles.reverse();
            }
            (Step::Stem(_), Step::Side(..)) => {}
        }
    }
    triangles
}
