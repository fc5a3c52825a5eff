//! Picks one vector over Z2 from each group, so that they are independent and lightest: weighted matroid
//! intersection, by shortest augmenting paths.

/// A vector that may stand for its group.
pub struct Candidate {
    pub group: usize,
    pub weight: i64,
    pub vector: Vec<bool>,
}

/// Which candidates are chosen, unless no choice is independent. Vectors have as many coordinates as there are `groups`.
pub fn lightest_transversal(candidates: &[Candidate], groups: usize) -> Option<Vec<bool>> {
    let mut members = vec![Vec::new(); groups];
    candidates.iter().enumerate().for_each(|(member, candidate)| members[candidate.group].push(member));
    let mut tableau = Tableau::new(candidates, groups);
    // The chosen candidate of each group. The choice is always the lightest for the groups before `next`.
    let mut choice: Vec<usize> = Vec::new();
    for next in 0..groups {
        // A path enters a candidate, which evicts a chosen one that it depends on, whose group enters another.
        // Each group's label is the weight gained and the steps taken until it loses its choice, and who evicts it.
        let mut labels: Vec<Option<((i128, usize), usize)>> = vec![None; next + 1];
        let (mut best, mut waiting) = (None, std::collections::VecDeque::from([(next, (0, 0))]));
        while let Some((group, (gained, steps))) = waiting.pop_front() {
            if labels[group].is_some_and(|(label, _)| label < (gained, steps)) {
                continue;
            }
            for &member in members[group].iter().filter(|&member| choice.get(group) != Some(member)) {
                let gained = gained + i128::from(candidates[member].weight);
                let Some(evictable) = tableau.circuit(member) else {
                    let end = ((gained, steps), member);
                    best = Some(best.map_or(end, |best: ((i128, usize), usize)| best.min(end)));
                    continue;
                };
                for loser in evictable.map(|chosen| candidates[chosen].group) {
                    let label = (gained - i128::from(candidates[choice[loser]].weight), steps + 1);
                    if labels[loser].is_none_or(|(known, _)| label < known) {
                        labels[loser] = Some((label, member));
                        waiting.push_back((loser, label));
                    }
                }
            }
        }
        let (_, mut entering) = best?;
        tableau.enter(entering, None);
        while let Some((_, evictor)) = labels[candidates[entering].group] {
            let evicted = std::mem::replace(&mut choice[candidates[entering].group], entering);
            tableau.enter(evictor, Some(evicted));
            entering = evictor;
        }
        choice.push(entering);
    }
    let mut chosen = vec![false; candidates.len()];
    choice.into_iter().for_each(|member| chosen[member] = true);
    Some(chosen)
}

/// Every candidate as a sum of a basis, which holds the chosen ones and is filled up with unit vectors.
struct Tableau {
    sums: Vec<Vec<bool>>,
    /// The candidate at each place of the basis.
    basis: Vec<Option<usize>>,
}

impl Tableau {
    fn new(candidates: &[Candidate], rank: usize) -> Self {
        Self { sums: candidates.iter().map(|candidate| candidate.vector.clone()).collect(), basis: vec![None; rank] }
    }

    fn terms(&self, member: usize) -> impl Iterator<Item = (usize, Option<usize>)> + '_ {
        self.basis.iter().copied().enumerate().filter(move |&(place, _)| self.sums[member][place])
    }

    /// The chosen candidates that sum to `member`, unless it is independent of them.
    fn circuit(&self, member: usize) -> Option<impl Iterator<Item = usize> + '_> {
        self.terms(member).all(|(_, term)| term.is_some()).then(|| self.terms(member).filter_map(|(_, term)| term))
    }

    /// Puts `member` in the place of one of its terms: `evicted`, or else a unit vector.
    fn enter(&mut self, member: usize, evicted: Option<usize>) {
        let (place, _) =
            self.terms(member).find(|&(_, term)| term == evicted).expect("a shortest path has no shortcut");
        let mut others = self.sums[member].clone();
        others[place] = false;
        for sum in self.sums.iter_mut().filter(|sum| sum[place]) {
            sum.iter_mut().zip(&others).for_each(|(bit, other)| *bit ^= other);
        }
        self.basis[place] = Some(member);
    }
}

#[cfg(test)]
mod tests {
    use super::{Candidate, lightest_transversal};

    /// The least weight of an independent choice from the groups after `span` was made of the earlier ones.
    fn exhaustive(groups: &[[(u64, i64); 3]], span: &[u64]) -> Option<i64> {
        let Some((group, rest)) = groups.split_first() else { return Some(0) };
        let with = |&(vector, weight): &(u64, i64)| {
            let span = Vec::from_iter(span.iter().flat_map(|&sum| [sum, sum ^ vector]));
            Some(weight + exhaustive(rest, &span)?)
        };
        group.iter().filter(|(vector, _)| !span.contains(vector)).filter_map(with).min()
    }

    #[test]
    fn the_choice_is_as_light_as_the_best_of_all() {
        let mut state = 1u64;
        let mut random = |below: u64| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 33) % below
        };
        for rank in (1..7).cycle().take(6000) {
            let mut draw = || (random(1 << rank) & random(1 << rank), random(5) as i64);
            let groups = Vec::from_iter((0..rank).map(|_| [draw(), draw(), draw()]));
            let flat = groups.as_flattened();
            let candidates = Vec::from_iter(flat.iter().enumerate().map(|(member, &(bits, weight))| Candidate {
                group: member / 3,
                weight,
                vector: (0..rank).map(|bit| bits >> bit & 1 == 1).collect(),
            }));
            let found = lightest_transversal(&candidates, rank).map(|chosen| {
                let picks = Vec::from_iter(flat.iter().zip(chosen).filter(|pick| pick.1).map(|(&pick, _)| [pick; 3]));
                assert_eq!(picks.len(), rank);
                exhaustive(&picks, &[0]).expect("the choice is independent")
            });
            assert_eq!(found, exhaustive(&groups, &[0]), "{groups:?}");
        }
    }
}
