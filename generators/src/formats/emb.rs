//! Reads `.emb`, the format that holds all of an [`Instance`].

use std::borrow::Cow;
use std::collections::HashSet;

use cotree_algorithms::surface::RotationSystem;
use cotree_algorithms::{Dart, Edge, Surface, Vertex, Weights};

use super::error::{Place, Result, quoted};
use super::input::{Column, Line, Number, Source, is, to_text};
use crate::provenance::{Gravity, Role};
use crate::{Coordinates, Instance, Names, Scaled};

/// Version 2 adds costs, lower bounds, and unlimited capacities beside decimal ones.
const VERSION: i64 = 2;
/// The comment that sets [`Instance::capacities_bound_all_flows`]. As a comment it needs no new version.
pub(super) const ALL_FLOWS: &str = "capacities bound all flows";
/// What a `decimals` record may refer to.
pub(super) const COLUMNS: [&str; 6] = ["e", "cap", "demand", "flow", "cost", "lower"];

pub(super) fn read(source: &mut Source<'_>) -> Result<Instance> {
    let (vertices, edges) = header(source)?;
    let header = source.place();
    let darts = source.room(2 * edges);
    let mut records = Records {
        vertices,
        edges,
        tail: Vec::with_capacity(darts),
        next: Vec::with_capacity(darts),
        weights: Column::with_capacity(darts),
        ..Records::default()
    };
    while let Some(line) = source.line()? {
        records.read(line)?;
    }
    source.place().check_count("edges", edges, records.tail.len() / 2)?;
    source.options.admit_bare(header, vertices, edges)?;
    let mut instance = records.finish(source.place())?;
    match (&source.options.capacity_column, &instance.capacities) {
        (Some(name), Some(_)) if ["cap", "capacity"].contains(&name.as_str()) => {
            instance.capacities_bound_all_flows = true
        }
        (Some(name), _) => {
            return header.at(0).refuse(format!("there are no records {} for the capacities", quoted(name)));
        }
        (None, Some(_)) if !instance.capacities_bound_all_flows => {
            let text = "took the weights as capacities, as the cap records are for minimum-cost flows; --capacity-column cap takes those";
            instance.provenance.remark(&[Role::Capacity], Gravity::Doubtful, text);
        }
        _ => {}
    }
    Ok(instance)
}

/// The weights that stand in the `e` records of an instance that has none of its own.
pub(super) fn default_weights(instance: &Instance) -> Cow<'_, Scaled<Weights>> {
    instance.weights_from(None).unwrap_or_else(|_| Cow::Owned(Scaled::whole(Weights::unit(&instance.surface))))
}

fn header(source: &mut Source<'_>) -> Result<(usize, usize)> {
    let options = source.options;
    loop {
        let mut line = source.line_for(|| "its header, \"p emb 1 N M\"".into())?;
        let (text, first) = (line.rest(), line.field("record")?);
        if is(first, "c") {
            continue;
        } else if !is(first, "p") || !is(line.field("format")?, "emb") {
            return line.place.refuse(format!("the first record must be \"p emb 1 N M\", not {}", quoted(text)));
        }
        let version = line.whole("version")?;
        if !(1..=VERSION).contains(&version) {
            return line.place.refuse(format!("this is .emb version {version}, and only 1 to {VERSION} are known"));
        }
        let counts = (line.count("vertices", options)?, line.count("edges", options)?);
        return line.end().map(|()| counts);
    }
}

/// Values that each vertex or edge may be given once. Memory is taken when the first one comes.
#[derive(Default)]
struct Once<T> {
    values: T,
    given: Vec<bool>,
}

impl<T> Once<T> {
    /// Reads the index of one of `count` things, which must be new.
    #[inline]
    fn index(&mut self, line: &mut Line<'_>, what: &str, count: usize, blank: impl FnOnce() -> T) -> Result<usize> {
        let index = line.index(what, 0, count)?;
        if self.given.is_empty() {
            (self.values, self.given) = (blank(), vec![false; count]);
        }
        match std::mem::replace(&mut self.given[index], true) {
            true => line.place.refuse(format!("{what} {index} has a record of this kind already")),
            false => Ok(index),
        }
    }

    fn any(self) -> Option<T> {
        (!self.given.is_empty()).then_some(self.values)
    }

    /// The values, if every vertex has its `record`; nothing if none has.
    fn all(self, record: &str, end: Place<'_>) -> Result<Option<T>> {
        match self.given.iter().position(|given| !given) {
            Some(vertex) => end.refuse(format!("vertex {vertex} has no {record} record, though others have")),
            None => Ok(self.any()),
        }
    }
}

impl Once<Column> {
    /// Reads one of the `edges`, and a number for each of its darts.
    fn darts(&mut self, line: &mut Line<'_>, what: &str, edges: usize) -> Result<()> {
        let edge = self.index(line, "edge", edges, || Column::zeros(2 * edges))?;
        for dart in [2 * edge, 2 * edge + 1] {
            self.values.set(dart, line.number_or_dash(what)?.unwrap_or_default());
        }
        Ok(())
    }
}

#[derive(Default)]
struct Records {
    vertices: usize,
    edges: usize,
    tail: Vec<Vertex>,
    next: Vec<Option<std::num::NonZeroU32>>,
    rotations: Once<()>,
    twists: Once<Vec<Edge>>,
    holes: Vec<Dart>,
    weights: Column,
    points: Once<Vec<[f64; 3]>>,
    in_space: bool,
    period: [f64; 2],
    mirrored: bool,
    capacities: Once<Column>,
    all_flows: bool,
    costs: Once<Column>,
    lower_bounds: Once<Column>,
    demands: Once<Column>,
    flows: Once<Column>,
    decimals: [Option<usize>; 6],
    pairs: Vec<(Vertex, Vertex)>,
    terminals: Option<(Vertex, Vertex)>,
    first: u64,
    names: Once<Vec<Option<Box<str>>>>,
    taken_names: HashSet<Box<str>>,
    unweighted: bool,
    upper_bound: bool,
}

impl Records {
    #[inline]
    fn read(&mut self, mut line: Line<'_>) -> Result<()> {
        let (vertices, edges, whole_line) = (self.vertices, self.edges, line);
        match line.keyword(&mut [0; 16]) {
            b"c" => {
                self.all_flows |= is(line.rest(), ALL_FLOWS);
                return Ok(());
            }
            b"e" if self.tail.len() == 2 * edges => return line.place.check_count("edges", edges, edges + 1),
            b"e" => {
                self.tail.extend([line.vertex(0, vertices)?, line.vertex(0, vertices)?]);
                self.next.extend([None; 2]);
                self.weights.push(line.number_or_dash("weight")?);
                self.weights.push(line.number_or_dash("reverse weight")?);
            }
            b"r" => self.rotation(&mut line)?,
            b"x" => {
                let vertex = self.points.index(&mut line, "vertex", vertices, || vec![[0.0; 3]; vertices])?;
                let (x, y) = (line.real("x coordinate")?, line.real("y coordinate")?);
                self.in_space |= !line.is_done();
                self.points.values[vertex] = [x, y, if line.is_done() { 0.0 } else { line.real("z coordinate")? }];
            }
            b"twist" => {
                let edge = self.twists.index(&mut line, "edge", edges, Vec::new)?;
                self.twists.values.push(Edge::new(edge));
            }
            b"hole" => self.holes.push(Dart::new(line.index("dart", 0, 2 * edges)?)),
            b"cap" => self.capacities.darts(&mut line, "capacity", edges)?,
            b"cost" => self.costs.darts(&mut line, "cost", edges)?,
            b"lower" => self.lower_bounds.darts(&mut line, "lower bound", edges)?,
            b"demand" => {
                let vertex = self.demands.index(&mut line, "vertex", vertices, || Column::zeros(vertices))?;
                self.demands.values.set(vertex, line.number("demand")?);
            }
            b"flow" => {
                let edge = self.flows.index(&mut line, "edge", edges, || Column::zeros(edges))?;
                self.flows.values.set(edge, line.number("flow")?);
            }
            b"pair" => self.pairs.push((line.vertex(0, vertices)?, line.vertex(0, vertices)?)),
            b"terminals" => self.terminals = Some((line.vertex(0, vertices)?, line.vertex(0, vertices)?)),
            b"period" => {
                self.period = [line.real("period of x")?, line.real("period of y")?];
                if self.period.iter().any(|&period| period < 0.0) {
                    return line.place.refuse("a period cannot be negative");
                }
            }
            b"mirrored" => self.mirrored = true,
            b"first" => self.first = line.index("first name", 0, i64::MAX as usize)? as u64,
            b"name" => self.name(&mut line)?,
            b"decimals" => {
                let word = line.field("kind of record")?;
                let Some(column) = COLUMNS.iter().position(|column| is(word, column)) else {
                    return line.place.refuse(format!("{} is none of {}", quoted(word), COLUMNS.join(", ")));
                };
                self.decimals[column] = Some(line.index("number of decimals", 0, Number::MAX_PLACES + 1)?);
            }
            b"unweighted" => self.unweighted = true,
            b"upper-bound" => self.upper_bound = true,
            b"p" => return line.place.refuse("this is a second header; a file holds one graph"),
            _ => return line.place.refuse(format!("{} is no record of .emb", quoted(whole_line.rest()))),
        }
        line.end()
    }

    fn rotation(&mut self, line: &mut Line<'_>) -> Result<()> {
        line.place.check_count("edges", self.edges, self.tail.len() / 2)?;
        let vertex = self.rotations.index(line, "vertex", self.vertices, || ())?;
        let mut ends: Option<(usize, usize)> = None;
        let link = |dart: usize| std::num::NonZeroU32::new(dart as u32 + 1);
        while !line.is_done() {
            let dart = line.index("dart", 0, self.tail.len())?;
            let tail = self.tail[dart];
            if tail.index() != vertex {
                let cause = format!("invalid rotation system: dart {dart} leaves vertex {tail}, not vertex {vertex}");
                return line.place.refuse(cause);
            } else if self.next[dart].is_some() {
                return line
                    .place
                    .refuse(format!("invalid rotation system: dart {dart} comes twice around vertex {tail}"));
            }
            let (first, last) = ends.unwrap_or((dart, dart));
            (self.next[last], self.next[dart]) = (link(dart), link(first));
            ends = Some((first, dart));
        }
        Ok(())
    }

    fn name(&mut self, line: &mut Line<'_>) -> Result<()> {
        let vertices = self.vertices;
        let vertex = self.names.index(line, "vertex", vertices, || vec![None; vertices])?;
        let word = line.field("name")?;
        let Some(name) = unescape(word) else {
            return line.place.refuse(format!("in the name {}, two hexadecimal digits must follow %", quoted(word)));
        };
        if !self.taken_names.insert(name.clone()) {
            return line.place.refuse(format!("another vertex is named {} already", quoted(word)));
        }
        self.names.values[vertex] = Some(name);
        Ok(())
    }

    fn finish(self, end: Place<'_>) -> Result<Instance> {
        if let Some(dart) = self.next.iter().position(Option::is_none) {
            let tail = self.tail[dart];
            return end
                .refuse(format!("invalid rotation system: no r record lists dart {dart}, which leaves vertex {tail}"));
        }
        let system = RotationSystem {
            vertex_count: self.vertices,
            tail: self.tail.into(),
            next: self.next.into_iter().map(|link| Dart::new(link.map_or(0, |link| link.get() as usize - 1))).collect(),
            twists: self.twists.values,
            holes: self.holes,
        };
        let mut instance = Instance::new(Surface::new(system).map_err(|error| end.error(error))?);
        let (period, mirrored, flat) = (self.period, self.mirrored, !self.in_space);
        instance.coordinates =
            self.points.all("x", end)?.map(|points| Coordinates { points: points.into(), flat, period, mirrored });
        instance.names = match self.names.all("name", end)? {
            Some(names) => Names::of(names.into_iter().flatten().collect()),
            None => Names::From(self.first),
        };
        let ([e, cap, demand, flow, cost, lower], mut repairs) = (self.decimals, Vec::new());
        let weights = self.weights.into_weights(e, &mut repairs);
        // Weights that someone has edited count, whatever the record says.
        instance.weights = Some(weights).filter(|weights| !self.unweighted || *default_weights(&instance) != *weights);
        instance.capacities = self.capacities.any().map(|column| column.into_map("capacities", cap, &mut repairs));
        instance.capacities_bound_all_flows = self.all_flows && instance.capacities.is_some();
        instance.lower_bounds =
            self.lower_bounds.any().map(|column| column.into_map("lower bounds", lower, &mut repairs));
        instance.costs = self.costs.any().map(|column| {
            let Scaled { values, decimals } = column.into_weights(cost, &mut repairs);
            let values =
                Weights::from_fn(&instance.surface, |dart| values.get(dart).filter(|_| instance.has_dart(dart)));
            Scaled { values, decimals }
        });
        let known = &mut instance.provenance;
        instance.weights.iter().for_each(|own| known.note_unlimited(own.values.iter().flatten(), own.decimals));
        instance.capacities.iter().for_each(|own| known.note_unlimited(own.values.values().copied(), own.decimals));
        instance.demands = self.demands.any().map(|column| column.into_map("demands", demand, &mut repairs));
        instance.circulation = self.flows.any().map(|column| column.into_map("flows", flow, &mut repairs));
        let (pairs, terminals, genus_is_upper_bound) = (self.pairs, self.terminals, self.upper_bound);
        Ok(Instance { pairs, terminals, genus_is_upper_bound, repairs, ..instance })
    }
}

/// A name as one field: blanks, control characters and % become % and two hexadecimal digits.
pub(super) fn escape(name: &str) -> String {
    let escape = |c: char| if c <= ' ' || c == '%' { format!("%{:02X}", c as u32) } else { c.to_string() };
    name.chars().map(escape).collect()
}

fn unescape(word: &[u8]) -> Option<Box<str>> {
    let mut pieces = word.split(|&byte| byte == b'%');
    let mut bytes = pieces.next()?.to_vec();
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(str::from_utf8(code).ok()?, 16).ok()?);
        bytes.extend(rest);
    }
    Some(to_text(&bytes).into())
}
