//! Numbering by position, so that neighbours on the surface are neighbours in memory.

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
