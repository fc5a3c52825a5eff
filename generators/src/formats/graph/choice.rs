//! Which attribute of the edges is the length, the cost, the capacity and the lower bound.

use super::attributes::{Attribute, Attributes, listed};
use crate::formats::ReadOptions;
use crate::formats::error::{Place, Result, quoted};
use crate::formats::table::simplified;

/// What files call each of them, the best name first.
const LENGTHS: [&str; 10] =
    ["weight", "length", "cost", "distance", "dist", "len", "lengthm", "w", "traveltime", "time"];
const COSTS: [&str; 5] = ["cost", "unitcost", "costs", "weight", "price"];
const CAPACITIES: [&str; 2] = ["capacity", "cap"];
const UPPER_BOUNDS: [&str; 6] = ["capacities", "maxcapacity", "upperbound", "upper", "ub", "maxflow"];
const LOWER_BOUNDS: [&str; 8] =
    ["lowerbound", "lower", "low", "lb", "mincapacity", "mincap", "lowercapacity", "minflow"];
/// A name with one of these words is a likelier length than a capacity is; the likeliest first.
#[rustfmt::skip]
const LENGTH_WORDS: [&str; 17] = [
    "length", "len", "distance", "dist", "km", "miles", "metres", "meters", "kilometres", "kilometers", "time",
    "duration", "minutes", "seconds", "hours", "cost", "weight",
];
/// Attributes that nobody would take for weights.
const LABELS: [&str; 17] = [
    "",
    "id",
    "key",
    "label",
    "name",
    "osmid",
    "fid",
    "index",
    "unnamed0",
    "edgeid",
    "linkid",
    "oneway",
    "directed",
    "isoneway",
    "isdirected",
    "reversed",
    "type",
];

/// An attribute, with the one that holds the way back, if a table has it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Measure {
    pub forward: usize,
    pub reverse: Option<usize>,
}

pub(super) struct Choice {
    /// The length; or the capacity, if there is nothing else.
    pub weight: Option<Measure>,
    pub cost: Option<Measure>,
    pub capacity: Option<Measure>,
    pub lower_bound: Option<Measure>,
    /// The measure whose two columns tell which directions exist.
    pub directions: Option<Measure>,
}

fn resembles_length(key: &str) -> bool {
    LENGTH_WORDS.iter().any(|word| key.contains(word))
}

/// How far down [`LENGTH_WORDS`] a name is. A limit such as `max_weight` is no length, nor is a `district`.
fn rank_as_length(one: &Attribute) -> Option<usize> {
    let lower = one.name.to_lowercase();
    let fits = |word: &str| {
        let may_be_joined = ["length", "distance", "time", "duration", "cost"].contains(&word);
        lower.split(|c: char| !c.is_alphabetic()).any(|own| own == word || may_be_joined && own.ends_with(word))
            || ["length", "distance"].contains(&word) && one.key.starts_with(word)
    };
    let is_candidate = one.is_numeric() && forward_key(&one.key).is_none() && !one.key.starts_with("max");
    LENGTH_WORDS.iter().position(|word| is_candidate && fits(word))
}

/// The key of the forward column, if this one is for the way back.
fn forward_key(key: &str) -> Option<&str> {
    let short = ["rcost", "revcost"].contains(&key).then_some("cost");
    key.strip_prefix("reverse").or(key.strip_suffix("reverse")).or(short).filter(|rest| !["", "d"].contains(rest))
}

/// Whether `key` is a usual name of a weight.
pub(super) fn is_weight_name(key: &str) -> bool {
    LENGTHS.contains(&key) || CAPACITIES.contains(&key)
}

/// An empty set of attributes, which keeps the values of all that [`Choice::of`] may choose.
pub(super) fn edge_attributes<'a>(file: Place<'a>, options: &ReadOptions) -> Attributes<'a> {
    let chosen = Vec::from_iter(
        [&options.weight_column, &options.capacity_column].into_iter().flatten().map(|name| simplified(name)),
    );
    Attributes::new(file, move |key| {
        let key = forward_key(key).filter(|_| !chosen.iter().any(|name| name == key)).unwrap_or(key);
        [&LENGTHS[..], &COSTS, &CAPACITIES, &UPPER_BOUNDS, &LOWER_BOUNDS].iter().any(|names| names.contains(&key))
            || resembles_length(key)
            || ["capacity", "column"].iter().any(|start| key.starts_with(start))
            || chosen.iter().any(|name| name == key)
    })
}

impl Choice {
    /// Chooses by the `options`, and else by name. A table without a header has its weight at a `position`.
    /// `header` is where the attributes are declared.
    pub fn of(all: &Attributes<'_>, position: Option<usize>, options: &ReadOptions, header: Place<'_>) -> Result<Self> {
        let measure = |forward: usize| {
            let is_reverse = |other: &Attribute| forward_key(&other.key) == Some(&all.list[forward].key);
            Measure { forward, reverse: all.delimiter.and_then(|_| all.list.iter().position(is_reverse)) }
        };
        let like = |fits: fn(&str) -> bool| {
            all.list.iter().position(|one| one.is_numeric() && fits(&one.key) && forward_key(&one.key).is_none())
        };
        let paired =
            |keys: &[&str]| keys.iter().filter_map(|key| all.given(&[key])).find(|&at| measure(at).reverse.is_some());
        let asked_weight = asked(all, &options.weight_column, "weights", header)?;
        let asked_capacity = asked(all, &options.capacity_column, "capacities", header)?;
        let capacity = asked_capacity
            .or(all.given(&CAPACITIES))
            .or_else(|| all.given(&UPPER_BOUNDS).filter(|&at| all.list[at].is_numeric()))
            .or_else(|| like(|key| key.starts_with("capacity")));
        let is_free = |at: &usize| Some(*at) != asked_capacity;
        let first_free = |keys: &[&str]| keys.iter().filter_map(|key| all.given(&[key])).find(is_free);
        let length = asked_weight
            .or(position)
            .or_else(|| paired(&LENGTHS).filter(is_free))
            .or_else(|| first_free(&LENGTHS))
            .or_else(|| {
                let ranked = all.list.iter().enumerate().filter_map(|(at, one)| Some((rank_as_length(one)?, at)));
                capacity.and(ranked.filter(|(_, at)| is_free(at)).min()).map(|(_, at)| at)
            });
        let weight = length.or(capacity.filter(|&at| is_weight_name(&all.list[at].key)));
        let cost = asked_weight
            .or_else(|| first_free(&COSTS))
            .or(length)
            .filter(|&at| Some(at) != capacity || asked_weight.is_some());
        let others = [paired(&["cost", "costs"]), capacity].into_iter().filter(|_| !options.directed);
        let directions = std::iter::once(weight).chain(others).flatten().map(measure).find(|one| one.reverse.is_some());
        let lower_bound = all.given(&LOWER_BOUNDS).filter(|&at| Some(at) != weight);
        let [weight, cost, capacity, lower_bound] = [weight, cost, capacity, lower_bound].map(|at| at.map(measure));
        Ok(Self { weight, cost, capacity, lower_bound, directions })
    }

    /// The attributes that have no role, and are not mere labels.
    pub fn unused<'a>(&self, all: &'a Attributes<'_>) -> Vec<&'a Attribute> {
        let measures = [self.weight, self.cost, self.capacity, self.lower_bound, self.directions];
        let is_used = |at: usize| measures.iter().flatten().any(|used| used.forward == at || used.reverse == Some(at));
        let others = all.list.iter().enumerate().filter(|&(at, one)| !is_used(at) && !LABELS.contains(&&*one.key));
        others.map(|(_, one)| one).collect()
    }

    /// An attribute for the way back that no forward one goes with.
    pub fn stray_reverse<'a>(&self, all: &'a Attributes<'_>) -> Option<&'a Attribute> {
        let is_stray = |key: &str| is_weight_name(key) && (all.delimiter.is_none() || all.given(&[key]).is_none());
        self.unused(all).into_iter().find(|one| one.is_given() && forward_key(&one.key).is_some_and(is_stray))
    }

    /// Whether the first release took other columns. It went by one list of names, and took any reverse column.
    pub fn is_revised(&self, all: &Attributes<'_>, position: Option<usize>, options: &ReadOptions) -> bool {
        let names = [&LENGTHS[..4], &CAPACITIES[..1], &LENGTHS[4..8], &CAPACITIES[1..], &LENGTHS[8..]].concat();
        let (forward, reverse) = match &options.weight_column {
            Some(name) => {
                (all.declared(&[&simplified(name)]), all.declared(&[&format!("reverse{}", simplified(name))]))
            }
            None => (
                position.or(all.declared(&names)),
                all.declared(&["reverseweight", "reverselength", "reversecost", "reversecapacity"]),
            ),
        };
        let before = forward.map(|forward| Measure { forward, reverse: all.delimiter.and(reverse) });
        before != self.weight && (self.weight.is_some() || forward.is_some_and(|at| all.list[at].is_given()))
    }
}

/// The attribute that an option names, for the sake of `what`. A column without a name goes by its number.
fn asked(all: &Attributes<'_>, name: &Option<String>, what: &str, header: Place<'_>) -> Result<Option<usize>> {
    let Some(name) = name else { return Ok(None) };
    let exact = all.list.iter().position(|one| one.name == *name);
    exact.or_else(|| all.declared(&[&simplified(name), &format!("column{name}")])).map(Some).ok_or_else(|| {
        let names = Vec::from_iter(all.list.iter().map(|one| &one.name).filter(|name| !name.is_empty()));
        let among = if names.is_empty() { String::new() } else { format!(", among {}", listed(&names)) };
        let lack = if all.delimiter.is_some() { "there is no column" } else { "the edges have no attribute" };
        header.error(format!("{lack} {} for the {what}{among}", quoted(name)))
    })
}
