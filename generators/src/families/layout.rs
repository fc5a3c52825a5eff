//! Numbering by position, so that neighbours on the surface are neighbours in memory.

use crate::Coordinates;

/// The position of a point along the Hilbert curve through a square of side 2^`bits`.
pub(super) fn hilbert([mut x, mut y]: [u32; 2], bits: u32) -> u64 {
    let mut position = 0;
    for bit in (0..bits).rev() {
        let (right, up) = (x >> bit & 1, y >> bit & 1);
        position = position << 2 | u64::from((3 * right) ^ up);
        // In the lower quadrants the curve is transposed, and in the lower right one also turned.
        let lower = up.wrapping_sub(1);
        let (turn, swap) = (lower & right.wrapping_neg(), (x ^ y) & lower);
        (x, y) = (x ^ swap ^ turn, y ^ swap ^ turn);
    }
    position
}

/// The indices of `points` along a curve that fills their bounding box: Hilbert's if `flat`, else Morton's.
pub(super) fn curve_order(points: &[[f64; 3]], flat: bool) -> Vec<usize> {
    const BITS: u32 = 21;
    let least = [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).fold(f64::INFINITY, f64::min));
    let extent = points.iter().flat_map(|point| [0, 1, 2].map(|axis| point[axis] - least[axis])).fold(0.0, f64::max);
    let key = |point: &[f64; 3]| {
        let [x, y, z] =
            [0, 1, 2].map(|axis| ((point[axis] - least[axis]) / extent * f64::from((1 << BITS) - 1)) as u32);
        let octant = |bit: u32| u64::from((x >> bit & 1) << 2 | (y >> bit & 1) << 1 | z >> bit & 1) << (3 * bit);
        if flat { hilbert([x, y], BITS) } else { (0..BITS).map(octant).sum() }
    };
    let mut order: Vec<(u64, usize)> = points.iter().map(key).zip(0..).collect();
    order.sort_unstable();
    order.into_iter().map(|(_, index)| index).collect()
}

/// The coordinates in the order of [`curve_order`], and the new number of each old point.
pub(super) fn renumber(points: &[[f64; 3]], flat: bool) -> (Coordinates, Vec<u32>) {
    let order = curve_order(points, flat);
    let mut number = vec![0; points.len()];
    order.iter().zip(0..).for_each(|(&old, new)| number[old] = new);
    (Coordinates::new(order.iter().map(|&old| points[old]).collect(), flat), number)
}
