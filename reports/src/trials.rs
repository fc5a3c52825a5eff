//! From runs to independent inputs: which runs repeat each other, which are paired, and what they tell together.
//!
//! Figures, claims, summaries and comparisons all count inputs here, and nowhere else.

use std::collections::{HashMap, HashSet};

use crate::groups::{Design, Tally, group};
use crate::quantity::Quantity;
use crate::records::Status;
use crate::statistics::{Basis, Bounded, Estimate, median_estimate, signed_rank_test, slope};

/// The runs that others are divided by.
pub(crate) struct Partners {
    /// For each case, their repetitions in each variant.
    runs: HashMap<usize, Vec<Vec<usize>>>,
    /// A row of each of their variants.
    variants: Vec<usize>,
}

impl Partners {
    /// Of variants that are equally good partners, the one that comes first in `rows` is taken.
    pub fn new(design: &Design, rows: &[usize]) -> Self {
        let mut runs = HashMap::<_, Vec<_>>::new();
        for same in group(rows.iter().copied(), |&row| (design.cases.of[row], design.variants.of[row])) {
            runs.entry(design.cases.of[same[0]]).or_default().push(same);
        }
        let variants = group(rows.iter().copied(), |&row| design.variants.of[row]).iter().map(|same| same[0]).collect();
        Self { runs, variants }
    }

    /// The repetitions on the case of `row`, in the variant that is most like that of `row`.
    /// If that run is missing, no other stands in for it, except the same from another build.
    fn of(&self, design: &Design, row: usize) -> Option<&[usize]> {
        let differences = |other: usize| {
            let differing = design.choices.iter().filter(move |column| column.cell(row) != column.cell(other));
            let builds = differing.clone().filter(|column| column.name == "build").count();
            (differing.count() - builds, builds)
        };
        let (fewest, _) = self.variants.iter().map(|&other| differences(other)).min()?;
        let nearest = self.runs.get(&design.cases.of[row])?.iter().min_by_key(|same| differences(same[0]))?;
        (differences(nearest[0]).0 == fewest).then_some(nearest)
    }
}

/// The repetitions of one variant on one input, and those that it is compared to.
#[derive(Debug)]
pub(crate) struct Trial {
    /// The first case that had this input.
    pub input: usize,
    /// Its own rows, and its partner's.
    pub rows: [Vec<usize>; 2],
    /// Whether its values are ratios, even if the partner is missing.
    paired: bool,
}

impl Trial {
    /// The trials that `rows` make.
    pub fn all(design: &Design, rows: &[usize], partners: Option<&Partners>) -> Vec<Self> {
        let pair = |own: Vec<usize>| {
            let partner = partners.and_then(|partners| partners.of(design, own[0]));
            [own, partner.unwrap_or_default().to_vec()]
        };
        let cases = group(rows.iter().copied(), |&row| (design.cases.of[row], design.variants.of[row]));
        Self::merge([design; 2], cases.into_iter().map(pair).collect(), partners.is_some())
    }

    /// Joins those of `pairs` whose cases had the same input. Each has the rows of one variant on one case, and
    /// those of its partner, which may come from other records.
    pub fn merge(sides: [&Design; 2], pairs: Vec<[Vec<usize>; 2]>, paired: bool) -> Vec<Self> {
        let case = |pair: &[Vec<usize>; 2]| sides[0].cases.of[pair[0][0]];
        let marks = |same: Vec<&[Vec<usize>; 2]>| {
            let firsts = same.iter().flat_map(|pair| [0, 1].map(|side| Some((side, *pair[side].first()?))));
            let marks = firsts.flatten().map(|(side, row)| (side, sides[side].recipes.of[row], sides[side].input(row)));
            (case(same[0]), marks.collect())
        };
        let inputs = inputs(group(&pairs, |pair| case(pair)).into_iter().map(marks).collect());
        let trial = |same: Vec<[Vec<usize>; 2]>| Self {
            input: inputs[&case(&same[0])],
            rows: [0, 1].map(|side| same.iter().flat_map(|pair| &pair[side]).copied().collect()),
            paired,
        };
        group(pairs, |pair| (inputs[&case(pair)], sides[0].variants.of[pair[0][0]])).into_iter().map(trial).collect()
    }

    /// The trial in parts, by some key of its own rows.
    pub fn split(self, key: impl Fn(usize) -> usize) -> Vec<Self> {
        let [own, partner] = self.rows;
        let part = |own| Self { input: self.input, rows: [own, partner.clone()], paired: self.paired };
        group(own, |&row| key(row)).into_iter().map(part).collect()
    }

    pub fn read(&self, sides: [&Design; 2], quantity: &Quantity) -> Reading {
        let [own, other] = [0, 1].map(|side| {
            self.rows[side].iter().map(|&row| sides[side].records.evaluate(&quantity.formula, row)).collect::<Vec<_>>()
        });
        let pair = [&own, &other].map(|values| Bounded::median(values.iter().copied()));
        let (y, repetitions) = match self.paired {
            true => (pair[0].over(pair[1]), own.iter().zip(other).map(|(own, other)| own.over(other)).collect()),
            false => (pair[0], own),
        };
        let tallies = [0, 1].map(|side| Tally::of(sides[side].records, self.rows[side].iter().copied()));
        let finished = self.rows[0].iter().find(|&&row| sides[0].records.statuses[row] == Status::Ok);
        Reading { input: self.input, row: *finished.unwrap_or(&self.rows[0][0]), y, pair, repetitions, tallies }
    }
}

/// A side, a variant, and the input that it had.
type Mark = (usize, usize, usize);

/// For each case, the case that stands for its input. Two cases had the same input if no variant that ran on both
/// can tell them apart, so a case that still lacks some runs joins a complete one.
fn inputs(mut cases: Vec<(usize, Vec<Mark>)>) -> HashMap<usize, usize> {
    cases.sort_by_key(|(_, marks)| std::cmp::Reverse(marks.len()));
    let (mut first, mut seen) = (HashMap::<Mark, usize>::new(), HashSet::<(usize, Mark)>::new());
    let mut leader = |case: usize, marks: &[Mark]| {
        let mut earlier = marks.iter().filter_map(|mark| first.get(mark).copied());
        earlier.find(|&other| marks.iter().all(|&mark| seen.contains(&(other, mark)))).unwrap_or_else(|| {
            for &mark in marks {
                first.entry(mark).or_insert(case);
                seen.insert((case, mark));
            }
            case
        })
    };
    cases.iter().map(|(case, marks)| (*case, leader(*case, marks))).collect()
}

/// What a trial tells of one quantity.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub input: usize,
    /// The first repetition that finished, or else the first.
    pub row: usize,
    /// The median of the repetitions, divided by the partner's if the trial is paired.
    pub y: Bounded,
    /// The median and the partner's, before the division.
    pub pair: [Bounded; 2],
    /// The y of each repetition by itself.
    repetitions: Vec<Bounded>,
    pub tallies: [Tally; 2],
}

/// On how many inputs a ratio is proved to be under 1, at 1, and over 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Score(pub [usize; 3]);

/// The values of one quantity on some inputs.
#[derive(Debug)]
pub(crate) struct Sample {
    /// One for each input; of several variants, their median.
    pub ys: Vec<Bounded>,
    /// If there is just one trial, its repetitions.
    repetitions: Vec<Bounded>,
    /// The inputs on which most runs finished.
    pub solved: usize,
    pub tally: Tally,
}

impl Sample {
    pub fn new<'a>(readings: impl IntoIterator<Item = &'a Reading>) -> Self {
        let inputs = group(readings, |reading| reading.input);
        let tally = |same: &Vec<&Reading>| same.iter().map(|reading| reading.tallies[0]).sum::<Tally>();
        Self {
            ys: inputs.iter().map(|same| Bounded::median(same.iter().map(|reading| reading.y))).collect(),
            repetitions: match &inputs[..] {
                [same] if same.len() == 1 => same[0].repetitions.clone(),
                _ => Vec::new(),
            },
            solved: inputs.iter().map(tally).filter(|tally| tally.is_solved()).count(),
            tally: inputs.iter().map(tally).sum(),
        }
    }

    pub fn of(sides: [&Design; 2], trials: &[Trial], quantity: &Quantity) -> Self {
        Self::new(&trials.iter().map(|trial| trial.read(sides, quantity)).collect::<Vec<_>>())
    }

    /// The number of inputs that have the quantity, known or not.
    pub fn inputs(&self) -> usize {
        self.ys.iter().filter(|y| !y.is_absent()).count()
    }

    /// The median over inputs. Of a lone input whose repetitions differ, the median over those.
    pub fn estimate(&self) -> Estimate {
        let (over_inputs, repeated) = (median_estimate(&self.ys), median_estimate(&self.repetitions));
        match repeated.basis.filter(|_| repeated.low < repeated.high && over_inputs.count == 1) {
            Some(basis) => Estimate {
                basis: Some(Basis { repetitions: true, ..basis }),
                count: 1,
                unknown: over_inputs.unknown,
                ..repeated
            },
            None => over_inputs,
        }
    }

    /// Whether the value is exact on most inputs. Otherwise its median is a bound, or that of the survivors.
    pub fn is_settled(&self) -> bool {
        2 * self.ys.iter().filter(|y| y.is_exact()).count() > self.inputs()
    }

    /// For ratios, the wins and losses; `None` if there are no ratios.
    pub fn score(&self) -> Option<Score> {
        let count = |test: fn(&&Bounded) -> bool| self.ys.iter().filter(test).count();
        let score = [count(|y| y.high < 1.0), count(|y| y.certain() == 1.0), count(|y| y.low > 1.0)];
        (self.inputs() > 0).then_some(Score(score))
    }

    /// For ratios, the p-value of their centring on 1. A bound counts as it stands, if it settles who won.
    pub fn p(&self) -> f64 {
        let decided = self.ys.iter().filter(|y| y.is_exact() || y.high < 1.0 || y.low > 1.0);
        signed_rank_test(&decided.map(|y| y.value).collect::<Vec<_>>())
    }
}

/// A line on log-log axes through the medians of some samples.
#[derive(Debug)]
pub(crate) struct Fit {
    /// Through the points that most inputs finished.
    pub slope: Estimate,
    /// The places of those among the points given.
    pub fitted: Vec<usize>,
    /// The number of points that are left out because their runs failed.
    pub failed: usize,
    /// What the runs prove of the slope through those too. It has no value if a median is only that of survivors.
    pub overall: Estimate,
}

impl Fit {
    /// Points without logarithms are left out.
    pub fn new(points: &[(f64, &Sample)]) -> Self {
        let has_logarithms = |place: &usize| {
            let (x, sample) = points[*place];
            let median = Bounded::median(sample.ys.iter().copied());
            x > 0.0 && !median.is_absent() && (!sample.is_settled() || median.value.ln().is_finite())
        };
        let usable: Vec<usize> = (0..points.len()).filter(has_logarithms).collect();
        let fitted: Vec<usize> = usable.iter().copied().filter(|&place| points[place].1.is_settled()).collect();
        let through = |places: &[usize]| {
            slope(&places.iter().map(|&place| (points[place].0, &points[place].1.ys[..])).collect::<Vec<_>>())
        };
        let is_known = |&place: &usize| {
            let sample = points[place].1;
            2 * sample.ys.iter().filter(|y| !y.value.is_nan()).count() > sample.inputs()
        };
        let (slope, failed) = (through(&fitted), usable.len() - fitted.len());
        let overall = match failed {
            0 => slope,
            _ if usable.iter().all(is_known) => through(&usable),
            _ => Estimate::bare(Bounded::ABSENT, 0),
        };
        Self { slope, fitted, failed, overall }
    }
}
