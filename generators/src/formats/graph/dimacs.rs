//! The DIMACS challenges' `p sp`, `p max`, `p min` and `p edge`, and PACE's bare edges under a `p` line.

use std::path::Path;

use cotree_algorithms::Vertex;

use super::{Graph, nodes};
use crate::formats::error::{Result, quoted};
use crate::formats::input::{Column, Line, Number, Source};
use crate::formats::{Format, ReadOptions};
use crate::{Instance, Names};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    ShortestPaths,
    MaxFlow,
    MinCostFlow,
    Undirected,
}

struct Problem {
    kind: Kind,
    vertices: usize,
    links: usize,
    graph: Graph,
    terminals: [Option<Vertex>; 2],
    demands: Vec<Option<Number>>,
}

pub(in crate::formats) fn read(source: &mut Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    let (mut problem, options) = (header(source)?, source.options);
    let header = source.place();
    while let Some(line) = source.line()? {
        problem.read(line, options)?;
    }
    let Problem { kind, vertices, links, mut graph, terminals, demands } = problem;
    source.place().check_count(if kind == Kind::Undirected { "edges" } else { "arcs" }, links, graph.ends.len())?;
    let terminals = terminals[0].zip(terminals[1]);
    if kind == Kind::MaxFlow && terminals.is_none() {
        return header.refuse("a maximum-flow problem needs the lines \"n SOURCE s\" and \"n SINK t\"");
    }
    let points = nodes::numbered(companion, vertices, Format::Dimacs, options, &mut graph.repairs)?;
    let mut instance = Instance { terminals, ..graph.into_instance(vertices, Names::From(1), points) };
    if kind == Kind::MinCostFlow {
        let mut column = Column::with_capacity(vertices);
        (0..vertices).for_each(|vertex| column.push(demands.get(vertex).copied().flatten()));
        instance.demands = Some(column.into_map("demands", None, &mut instance.repairs));
    }
    Ok(instance)
}

fn is_comment(line: Line<'_>) -> bool {
    line.clone().word().is_some_and(|word| b"cC#%".contains(&word[0]))
}

fn header(source: &mut Source<'_>) -> Result<Problem> {
    let options = source.options;
    loop {
        let mut line = source.line_for(|| "its problem line, such as \"p sp N M\"".into())?;
        if is_comment(line) {
            continue;
        } else if line.keyword(&mut [0; 16]) != b"p" {
            return line.place.refuse("the problem line, such as \"p sp N M\", must come first");
        }
        let word = line.field("problem")?;
        let kind = match word.to_ascii_lowercase().as_slice() {
            b"sp" => Kind::ShortestPaths,
            b"max" => Kind::MaxFlow,
            b"min" => Kind::MinCostFlow,
            b"edge" | b"edges" | b"col" | b"tw" | b"td" | b"tdp" | b"tww" | b"cep" | b"ds" => Kind::Undirected,
            b"aux" => return line.place.refuse("this holds no graph; name the .gr file that it belongs to"),
            _ => return line.place.refuse(format!("the problem {} is none of sp, max, min and edge", quoted(word))),
        };
        let (vertices, links) = (line.count("vertices", options)?, line.count("arcs", options)?);
        options.admit_bare(line.place, vertices, links)?;
        line.end()?;
        return Ok(Problem {
            kind,
            vertices,
            links,
            graph: Graph::default(),
            terminals: [None; 2],
            demands: Vec::new(),
        });
    }
}

impl Problem {
    #[inline]
    fn read(&mut self, mut line: Line<'_>, options: &ReadOptions) -> Result<()> {
        let whole_line = line;
        match (line.word().unwrap_or_default(), self.kind) {
            (b"a" | b"A", _) => self.link(&mut line, true, options)?,
            (b"e" | b"E", Kind::Undirected | Kind::ShortestPaths) => self.link(&mut line, false, options)?,
            ([b'0'..=b'9', ..], Kind::Undirected) => {
                line = whole_line;
                self.link(&mut line, false, options)?;
            }
            (b"n" | b"N", Kind::MaxFlow) => {
                let vertex = line.vertex(1, self.vertices)?;
                let (end, name) = match line.field("s or t")? {
                    b"s" | b"S" => (0, "source"),
                    b"t" | b"T" => (1, "sink"),
                    word => return line.place.refuse(format!("{} is neither s nor t", quoted(word))),
                };
                if self.terminals[end].replace(vertex).is_some() {
                    return line.place.refuse(format!("this is a second {name}"));
                }
            }
            (b"n" | b"N", Kind::MinCostFlow) => {
                let vertex = line.index("vertex", 1, self.vertices)?;
                self.demands.resize(self.demands.len().max(vertex + 1), None);
                if self.demands[vertex].replace(line.number("supply")?.negated()).is_some() {
                    return line.place.refuse(format!("vertex {} has a supply already", vertex + 1));
                }
            }
            (b"n" | b"N", Kind::Undirected) => return Ok(()),
            _ if is_comment(whole_line) => return Ok(()),
            _ => return line.place.refuse(format!("{} is no line of this DIMACS problem", quoted(whole_line.rest()))),
        }
        line.end()
    }

    #[inline]
    fn link(&mut self, line: &mut Line<'_>, one_way: bool, options: &ReadOptions) -> Result<()> {
        let ends = [line.vertex(1, self.vertices)?, line.vertex(1, self.vertices)?];
        let weight = match self.kind {
            Kind::Undirected if line.is_done() => None,
            Kind::Undirected | Kind::ShortestPaths => Some(line.number("length")?),
            Kind::MaxFlow => Some(line.number("capacity")?),
            Kind::MinCostFlow => {
                if line.number("lower bound")? != Number::default() {
                    return line.place.refuse("the lower bound must be 0; move it into the supplies of the arc's ends");
                }
                self.graph.capacities.push(line.number("capacity")?);
                Some(line.number("cost")?)
            }
        };
        self.graph.add(ends, weight, one_way, line.place, options)
    }
}
