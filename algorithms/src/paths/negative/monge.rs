//! Column minima of the distances among the vertices of one face of a planar graph.

use std::ops::Range;

/// Offers each of `count` columns its least entry off the diagonal, as `offer(row, column)`, among
/// O(log count) candidates. Reads O(count log count) entries.
///
/// Paths between two disjoint stretches of a face cross unless they are nested. So each block that lies
/// to one side of the diagonal is a Monge matrix, once its rows are reversed.
pub(super) fn column_minima(count: usize, entry: &impl Fn(usize, usize) -> i64, offer: &mut impl FnMut(usize, usize)) {
    let mut best = vec![0; count];
    let mut block = |rows: Range<usize>, columns: Range<usize>| {
        smawk(&rows.rev().collect::<Vec<_>>(), &columns.clone().collect::<Vec<_>>(), entry, &mut best);
        columns.for_each(|column| offer(best[column], column));
    };
    let mut width = 1;
    while width < count {
        for middle in (width..count).step_by(2 * width) {
            let (before, after) = (middle - width..middle, middle..count.min(middle + width));
            block(before.clone(), after.clone());
            block(after, before);
        }
        width *= 2;
    }
}

/// Finds the first least row of each column of a Monge matrix, in linear time (Aggarwal, Klawe, Moran,
/// Shor and Wilber 1987).
fn smawk(rows: &[usize], columns: &[usize], entry: &impl Fn(usize, usize) -> i64, best: &mut [usize]) {
    if columns.is_empty() {
        return;
    }
    // The i-th row that is kept loses in every column before the i-th.
    let mut kept: Vec<usize> = Vec::with_capacity(columns.len());
    for &row in rows {
        while kept.last().is_some_and(|&top| entry(row, columns[kept.len() - 1]) < entry(top, columns[kept.len() - 1]))
        {
            kept.pop();
        }
        if kept.len() < columns.len() {
            kept.push(row);
        }
    }
    smawk(&kept, &columns.iter().copied().skip(1).step_by(2).collect::<Vec<_>>(), entry, best);
    let mut at = 0;
    for (i, &column) in columns.iter().enumerate().step_by(2) {
        let last = columns.get(i + 1).map_or(kept[kept.len() - 1], |&next| best[next]);
        let mut least = (entry(kept[at], column), kept[at]);
        while kept[at] != last {
            at += 1;
            let value = entry(kept[at], column);
            if value < least.0 {
                least = (value, kept[at]);
            }
        }
        best[column] = least.1;
    }
}
