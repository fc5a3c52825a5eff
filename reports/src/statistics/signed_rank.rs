//! Wilcoxon's signed-rank test.

/// The test is exact up to this many pairs.
const EXACT_PAIRS: usize = 50;

/// The two-sided p-value of Wilcoxon's signed-rank test that the logarithms of `ratios` centre on zero.
///
/// Ratios of 1 are set aside and ties share their mean rank. NaN if there are no ratios.
pub(crate) fn signed_rank_test(ratios: &[f64]) -> f64 {
    if ratios.iter().all(|ratio| ratio.is_nan()) {
        return f64::NAN;
    }
    let changed = ratios.iter().filter(|&&ratio| ratio != 1.0 && !ratio.is_nan());
    let mut changes: Vec<(f64, bool)> = changed.map(|&ratio| (ratio.max(ratio.recip()), ratio > 1.0)).collect();
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Ranks are doubled, so that the mean rank of a tie is whole.
    let (mut ranks, mut upward) = (Vec::new(), 0);
    for tie in changes.chunk_by(|a, b| a.0 == b.0) {
        let rank = 2 * ranks.len() + tie.len() + 1;
        upward += rank * tie.iter().filter(|(_, up)| *up).count();
        ranks.resize(ranks.len() + tie.len(), rank);
    }
    let total: usize = ranks.iter().sum();
    let smaller = upward.min(total - upward);
    if ranks.len() > EXACT_PAIRS {
        let deviation = ranks.iter().map(|&rank| (rank as f64).powi(2)).sum::<f64>().sqrt() / 2.0;
        return libm::erfc((total as f64 / 2.0 - smaller as f64) / deviation / std::f64::consts::SQRT_2);
    }
    let mut ways = vec![0_u64; smaller + 1];
    ways[0] = 1;
    for &rank in &ranks {
        (rank..=smaller).rev().for_each(|sum| ways[sum] += ways[sum - rank]);
    }
    (2.0 * ways.iter().sum::<u64>() as f64 / (1_u64 << ranks.len()) as f64).min(1.0)
}
