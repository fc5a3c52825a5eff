//! Closed surfaces tiled by p-gons, q at each vertex. Euler's formula makes their genus a fixed share of n.
//!
//! Two matrices modulo a prime generate a group, whose elements are the darts of a regular map: one
//! matrix reverses a dart, and the other turns it about its tail. Such maps come in few sizes, so a
//! random cyclic cover of a smaller one meets the size asked for. A cover has no shorter non-contractible
//! cycle than its base.

use std::collections::HashMap;

use cotree_algorithms::surface::{Holes, RotationSystem, TreeCotree};
use cotree_algorithms::{Dart, DartMap, Surface, Vertex};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::{Family, GenerateError, Kind, Parameter, Request, Stream, refuse, weights};
use crate::Instance;

pub(super) const HYPERBOLIC: Family = Family::new(
    "hyperbolic",
    "A regular tiling of a closed hyperbolic surface, whose genus is proportional to its size",
    &[
        Parameter::new("polygon", Kind::Count(3, 12), "3", "The sides of each face"),
        Parameter::new("valence", Kind::Count(3, 12), "7", "The edges at each vertex"),
    ],
    build,
)
.with_check(check);

/// The base is kept small enough for this many sheets, so that the size is met to within 1 in 16.
const SHEETS: usize = 8;

fn check(request: &Request) -> Result<(), GenerateError> {
    weights::refuse_euclidean(request)?;
    let (polygon, valence): (usize, usize) = (request.number("polygon"), request.number("valence"));
    if (polygon - 2) * (valence - 2) <= 4 {
        let least = 4 / (polygon - 2) + 3;
        return refuse(format!(
            "polygon {polygon} with valence {valence} is not hyperbolic; take valence {least} or more"
        ));
    }
    let least = fields(polygon, valence).next().expect("there is no last prime").order() / (2 * valence);
    if request.vertices() < least {
        return refuse(format!("that tiling needs at least {least} vertices, not {}", request.vertices()));
    }
    Ok(())
}

fn build(request: &Request) -> Result<Instance, GenerateError> {
    let (polygon, valence): (usize, usize) = (request.number("polygon"), request.number("valence"));
    let (vertices, random) = (request.vertices(), &mut request.random(Stream::Shape));
    let mut fields = fields(polygon, valence);
    let smallest = fields.next().expect("there is no last prime");
    let field = fields.take_while(|field| SHEETS * field.order() <= vertices * valence).last().unwrap_or(smallest);
    let Some(generators) = field.generators(polygon, valence, random) else {
        return refuse(format!("no matrices modulo {} give that tiling; try another size", field.prime));
    };
    let base = field.regular_map(generators);
    let sheets = ((vertices + base.vertex_count() / 2) / base.vertex_count()).max(1);
    Ok(Instance::new(cyclic_cover(&base, sheets, random)))
}

/// The prime fields whose projective groups have elements of both orders.
fn fields(polygon: usize, valence: usize) -> impl Iterator<Item = Field> {
    let primes = (5usize..).filter(|&number| (2..=number.isqrt()).all(|factor| number % factor != 0));
    let has = |prime: usize, order: usize| (prime - 1..=prime + 1).any(|cycle| cycle % order == 0);
    primes.filter(move |&prime| has(prime, polygon) && has(prime, valence)).map(|prime| {
        let prime = prime as u32;
        let inverse = (0..prime).map(|x| (1..prime).find(|y| x * y % prime == 1).unwrap_or(0)).collect();
        Field { prime, inverse }
    })
}

/// Row by row, and scaled so that the first entry other than 0 is 1.
type Matrix = [u32; 4];

const IDENTITY: Matrix = [1, 0, 0, 1];

/// The integers modulo a prime, for the group PGL(2, prime).
struct Field {
    prime: u32,
    inverse: Vec<u32>,
}

impl Field {
    /// The size of the group. Two matrices mostly generate it all, or half.
    fn order(&self) -> usize {
        let prime = self.prime as usize;
        prime * (prime * prime - 1)
    }

    fn times(&self, [a, b, c, d]: Matrix, [e, f, g, h]: Matrix) -> Matrix {
        let product = [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h].map(|entry| entry % self.prime);
        let scale = self.inverse[product.into_iter().find(|&entry| entry != 0).unwrap_or(0) as usize];
        product.map(|entry| entry * scale % self.prime)
    }

    /// A singular matrix has no order.
    fn has_order(&self, matrix: Matrix, order: usize) -> bool {
        let powers = std::iter::successors(Some(IDENTITY), |&power| Some(self.times(power, matrix)));
        powers.skip(1).take(order).position(|power| power == IDENTITY) == Some(order - 1)
    }

    /// Random matrices of orders 2 and `valence`, whose product has order `polygon`.
    fn generators(&self, polygon: usize, valence: usize, random: &mut ChaCha8Rng) -> Option<[Matrix; 2]> {
        // Up to conjugacy, these are all the matrices whose order is not 2.
        let turns: Vec<Matrix> =
            (1..self.prime).map(|entry| [1, entry, 1, 0]).filter(|&turn| self.has_order(turn, valence)).collect();
        (0..1000 * self.prime).find_map(|_| {
            let turn = turns[random.random_range(0..turns.len() as u32) as usize];
            let [a, b, c] = [(); 3].map(|()| random.random_range(0..self.prime));
            let reverse = [a, b, c, (self.prime - a) % self.prime];
            (self.has_order(reverse, 2) && self.has_order(self.times(reverse, turn), polygon))
                .then_some([reverse, turn])
        })
    }

    /// The map whose darts are the group that the matrices generate, in breadth-first order.
    fn regular_map(&self, [reverse, turn]: [Matrix; 2]) -> Surface {
        let mut darts = vec![IDENTITY, self.times(IDENTITY, reverse)];
        let mut numbers = HashMap::from([(darts[0], 0), (darts[1], 1)]);
        let (mut rotations, mut placed) = (Vec::new(), vec![false; 2]);
        let mut first = 0;
        while first < darts.len() {
            let (mut dart, mut rotation) = (first, Vec::new());
            while !std::mem::replace(&mut placed[dart], true) {
                rotation.push(dart);
                let next = self.times(darts[dart], turn);
                if !numbers.contains_key(&next) {
                    for matrix in [next, self.times(next, reverse)] {
                        numbers.insert(matrix, darts.len());
                        darts.push(matrix);
                        placed.push(false);
                    }
                }
                dart = numbers[&next];
            }
            rotations.extend(Some(rotation).filter(|rotation| !rotation.is_empty()));
            first += 1;
        }
        Surface::from_rotations(&rotations).expect("the turns partition the group")
    }
}

/// A connected cover without branch points: each dart shifts the sheets, and each face's shifts cancel.
fn cyclic_cover(base: &Surface, sheets: usize, random: &mut ChaCha8Rng) -> Surface {
    let (trees, mut shift) = (TreeCotree::new(base, None, Holes::Filled), base.dart_map(0));
    let set = |shift: &mut DartMap<usize>, dart: Dart, amount: usize| {
        (shift[dart], shift[dart.rev()]) = (amount % sheets, (sheets - amount % sheets) % sheets);
    };
    for (place, edge) in trees.leftover().iter().enumerate() {
        set(&mut shift, edge.forward(), if place == 0 { 1 } else { random.random_range(0..sheets as u32) as usize });
    }
    for &face in trees.faces_from_root().iter().rev() {
        // The successor has the face on its right.
        if let Some((dart, _)) = trees.successor(face) {
            let around = base.boundary(face).map(|side| shift[side]).sum();
            set(&mut shift, dart, around);
        }
    }
    // The copies of an edge are told apart by the sheet of their forward dart's tail.
    let copy = |dart: Dart, sheet: usize| {
        let sheet = if dart.is_forward() { sheet } else { (sheet + shift[dart]) % sheets };
        Dart::new(2 * (dart.edge().index() * sheets + sheet) + usize::from(!dart.is_forward()))
    };
    let darts = base.dart_count() * sheets;
    let mut system = RotationSystem {
        vertex_count: base.vertex_count() * sheets,
        tail: vec![Vertex::new(0); darts].into(),
        next: vec![Dart::new(0); darts].into(),
        ..RotationSystem::default()
    };
    for (dart, sheet) in base.darts().flat_map(|dart| (0..sheets).map(move |sheet| (dart, sheet))) {
        system.tail[copy(dart, sheet)] = Vertex::new(base.tail(dart).index() * sheets + sheet);
        system.next[copy(dart, sheet)] = copy(base.next(dart), sheet);
    }
    Surface::new(system).expect("rotations lift")
}
