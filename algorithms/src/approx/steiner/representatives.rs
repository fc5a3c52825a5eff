//! Representative assignments (Thesis §3.3): those that a short list of unions of balls spells out.
//!
//! The Thesis enumerates the lists. Here a search looks for a list that explains an assignment which
//! a join has reached. If there is none, classes are merged until there is, which asks the rest of the
//! forest for Lemma 24's patch.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::demands::Demands;
use super::join::Border;
use crate::approx::network::{Classes, FAR};
use crate::{Error, Vertex, VertexMap};

/// A set of a cluster's active groups.
pub(super) type Groups = u128;

/// A search that is undecided after this many steps keeps its assignment.
const PATIENCE: usize = 2000;
const REMEMBERED_VERDICTS: usize = 1 << 16;

/// The assignments that a scheme allows in one cluster. By default, all.
#[derive(Default)]
pub(super) struct Representatives {
    /// Groups that lie within the least radius that the structure lemma could give either.
    pub inseparable: Vec<(usize, usize)>,
    /// For each choice of radius and each center, its balls from the least. Empty if anything goes.
    scales: Vec<Vec<Vec<Groups>>>,
    /// The most centers in one union.
    centers: usize,
    verdicts: HashMap<Vec<Groups>, bool>,
    patience: usize,
    /// The configurations that were not representative.
    pub refusals: u64,
    /// The coarsenings tried, and the steps of the searches with the centers that those looked at.
    pub steps: u64,
}

impl Representatives {
    pub fn new(inseparable: Vec<(usize, usize)>, scales: Vec<Vec<Vec<Groups>>>, centers: usize) -> Self {
        Self { inseparable, scales, centers, ..Self::default() }
    }

    /// Hands `keep` the configuration if it is representative, else its least coarsenings that are.
    #[inline]
    pub fn each_coarsening(
        &mut self,
        labels: &[u8],
        width: usize,
        keep: &mut impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.scales.is_empty() || self.allows(&labels[2 * width..], width) {
            return keep(labels);
        }
        self.refusals += 1;
        let (mut refused, mut seen) = (vec![labels.to_vec()], BTreeSet::new());
        while let Some(labels) = refused.pop() {
            let classes: BTreeSet<u8> = labels[2 * width..].iter().copied().collect();
            for (&from, &into) in classes.iter().flat_map(|from| classes.range(..from).map(move |into| (from, into))) {
                self.steps += 1;
                let mut merged = labels.clone();
                merged[width..].iter_mut().filter(|label| **label == from).for_each(|label| *label = into);
                if !seen.insert(merged.clone()) {
                    continue;
                }
                if seen.len() > PATIENCE || self.allows(&merged[2 * width..], width) {
                    keep(&merged)?;
                } else {
                    refused.push(merged);
                }
            }
        }
        Ok(())
    }

    fn allows(&mut self, assignment: &[u8], width: usize) -> bool {
        let mut classes: Vec<Groups> = vec![0; width];
        assignment.iter().enumerate().for_each(|(group, &label)| classes[label as usize] |= 1 << group);
        classes.retain(|&class| class != 0);
        classes.sort_unstable();
        if let Some(&verdict) = self.verdicts.get(&classes) {
            return verdict;
        }
        if self.verdicts.len() == REMEMBERED_VERDICTS {
            self.verdicts.clear();
        }
        self.patience = PATIENCE;
        let verdict = self.explains(classes.clone(), width);
        self.verdicts.insert(classes, verdict);
        verdict
    }

    fn gives_up(&mut self) -> bool {
        self.steps += 1;
        self.patience = self.patience.saturating_sub(1);
        self.patience == 0
    }

    /// Whether `unions` unions of balls, each of which claims what is left of one class only, claim all.
    fn explains(&mut self, mut classes: Vec<Groups>, unions: usize) -> bool {
        classes.retain(|&class| class != 0);
        if classes.len() > unions {
            return false;
        }
        if classes.len() <= 1 || self.gives_up() {
            return true;
        }
        let open = classes.iter().fold(0, |open, class| open | class);
        let mut choices = Vec::new();
        for position in 0..classes.len() {
            for scale in 0..self.scales.len() {
                self.steps += self.scales[scale].len() as u64;
                let balls = self.pure_balls(scale, classes[position], open);
                if self.covers(&balls, classes[position], self.centers) {
                    // Every list spends a union on this class, and loses nothing by spending it first.
                    classes.remove(position);
                    return self.explains(classes, unions - 1);
                }
                choices.push((position, balls));
            }
        }
        choices.retain(|(_, balls)| !balls.is_empty() && classes.len() < unions);
        choices.iter().any(|(position, balls)| self.claims_part(&classes, *position, balls, self.centers, unions))
    }

    /// What the largest ball of each center claims of `class`, without touching the rest of `open`.
    fn pure_balls(&self, scale: usize, class: Groups, open: Groups) -> Vec<Groups> {
        let largest = |balls: &Vec<Groups>| balls.iter().take_while(|&ball| ball & open & !class == 0).last().copied();
        let mut balls: Vec<Groups> = self.scales[scale].iter().filter_map(largest).map(|ball| ball & class).collect();
        balls.sort_unstable_by_key(|&ball| (ball.count_zeros(), ball));
        let mut maximal: Vec<Groups> = Vec::new();
        for ball in balls {
            if ball != 0 && maximal.iter().all(|larger| ball & !larger != 0) {
                maximal.push(ball);
            }
        }
        maximal
    }

    fn covers(&mut self, balls: &[Groups], rest: Groups, centers: usize) -> bool {
        if balls.iter().fold(rest, |rest, ball| rest & !ball) != 0 {
            return false;
        }
        if balls.len().min(rest.count_ones() as usize) <= centers || self.gives_up() {
            return true;
        }
        let first = 1 << rest.trailing_zeros();
        rest.count_ones() as usize <= centers * balls[0].count_ones() as usize
            && balls.iter().any(|ball| ball & first != 0 && self.covers(balls, rest & !ball, centers - 1))
    }

    /// Tries each choice of `centers` of `balls` as the next union.
    fn claims_part(
        &mut self,
        classes: &[Groups],
        position: usize,
        balls: &[Groups],
        centers: usize,
        unions: usize,
    ) -> bool {
        let without = |claimed: &[Groups]| {
            let mut classes = classes.to_vec();
            claimed.iter().for_each(|ball| classes[position] &= !ball);
            classes
        };
        if centers == 0 || balls.len() <= centers {
            return self.explains(without(&balls[..centers.min(balls.len())]), unions - 1);
        }
        self.gives_up()
            || (0..=balls.len() - centers).any(|next| {
                self.claims_part(&without(&balls[next..=next]), position, &balls[next + 1..], centers - 1, unions)
            })
    }
}

/// The positions of the pairs among `count` groups that are `close`, without those that others imply.
pub(super) fn close_pairs(count: usize, close: impl Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    let mut classes = Classes::new(count);
    let pairs = (0..count).flat_map(|a| (0..a).map(move |b| (a, b)));
    pairs.filter(|&(a, b)| close(a, b) && classes.unite((Vertex::new(a), Vertex::new(b)))).collect()
}

/// For each group, a lower bound on the cost of its tree: the distance between two of its terminals.
pub(super) fn spans(demands: &Demands) -> Vec<i64> {
    let span = |group: &Vec<_>| {
        let distance = demands.network.distances(&group[..1]);
        group.iter().map(|&terminal| distance[terminal]).max().unwrap_or(0)
    };
    demands.groups.iter().map(span).collect()
}

/// The balls of §3.3, around any vertex and with any radius.
pub(super) struct Balls<'a> {
    demands: &'a Demands,
    /// Lemma 24 gives a tree this fraction of its cost as its radius: ε / 2k.
    fraction: f64,
    spans: Vec<i64>,
    /// The distances from some of the groups.
    distances: BTreeMap<u32, VertexMap<i64>>,
}

impl<'a> Balls<'a> {
    pub fn new(demands: &'a Demands, epsilon: f64, width: usize) -> Self {
        Self {
            demands,
            fraction: epsilon / (2 * width.max(1)) as f64,
            spans: spans(demands),
            distances: BTreeMap::new(),
        }
    }

    pub fn representatives(&mut self, border: &Border) -> Representatives {
        let (network, count) = (&self.demands.network, border.active.len());
        if count > Groups::BITS as usize {
            return Representatives::default();
        }
        if self.distances.len() > Groups::BITS as usize {
            self.distances.retain(|group, _| border.active.iter().any(|entry| entry.0 == *group));
        }
        let members = |position: usize| &self.demands.groups[border.active[position].0 as usize];
        for (position, &(group, _)) in border.active.iter().enumerate() {
            self.distances.entry(group).or_insert_with(|| network.distances(members(position)));
        }
        let from: Vec<_> = border.active.iter().map(|(group, _)| &self.distances[group]).collect();
        let span = |position: usize| self.spans[border.active[position].0 as usize];
        let inseparable = close_pairs(count, |a, b| {
            let radius = self.fraction * span(a).min(span(b)) as f64;
            members(b).iter().map(|&end| from[a][end]).any(|gap| gap == 0 || (gap < FAR && (gap as f64) < radius))
        });

        // With a center for each group, and the largest class left for last, few groups are always explained.
        let centers = (1.0 / self.fraction).ceil().min(f64::from(Groups::BITS)) as usize + 1;
        if count <= 2 * centers + 1 {
            return Representatives::new(inseparable, Vec::new(), centers);
        }
        let around = |center| {
            let within = |radius| (0..count).filter(|&at| from[at][center] <= radius).map(|at| 1 << at).sum();
            (0..count).map(|at| within(from[at][center])).collect::<BTreeSet<Groups>>().into_iter().collect()
        };
        network.meter.add((network.vertex_count() * count * count) as u64);
        let balls: BTreeSet<Vec<Groups>> = network.vertices().map(around).collect();
        Representatives::new(inseparable, vec![balls.into_iter().collect()], centers)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::{Groups, Representatives};

    /// Tries every list of unions of two balls. The last union is one ball of infinite radius.
    fn is_spelled_out(balls: &[Groups], classes: &[Groups], open: Groups, unions: usize) -> bool {
        let is_pure = |groups: Groups| classes.iter().any(|class| groups & !class == 0);
        let mut claims = balls.iter().flat_map(|a| balls.iter().map(move |b| (a | b) & open));
        is_pure(open)
            || unions > 1
                && claims.any(|claim| is_pure(claim) && is_spelled_out(balls, classes, open & !claim, unions - 1))
    }

    #[test]
    fn the_search_allows_exactly_the_assignments_that_some_list_spells_out() {
        let (mut rng, mut verdicts) = (ChaCha8Rng::seed_from_u64(1), [0; 2]);
        for round in 0..2000 {
            let (width, labels) = (2 + round % 3, 2 + (round % 5 / 4) as u8);
            let nested = |_| {
                let inner: Groups = 1 << rng.random_range(0..8);
                vec![inner, inner | 1 << rng.random_range(0..8) | 1 << rng.random_range(0..8)]
            };
            let centers: Vec<Vec<Groups>> = (0..7).map(nested).collect();
            let assignment: Vec<u8> = (0..8).map(|_| rng.random_range(0..labels.min(width as u8))).collect();
            let class = |label| (0..8).filter(|&group| assignment[group] == label).map(|group| 1 << group).sum();
            let expected = is_spelled_out(&centers.concat(), &[0, 1, 2].map(class), 0xFF, width);
            assert_eq!(
                Representatives::new(Vec::new(), vec![centers], 2).allows(&assignment, width),
                expected,
                "{round}"
            );
            verdicts[usize::from(expected)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
    }
}
