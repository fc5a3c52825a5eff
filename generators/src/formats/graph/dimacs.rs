//! The DIMACS challenges' `p sp`, `p max`, `p min` and `p edge`, and PACE's bare edges under a `p` line.

use std::path::Path;

use cotree_algorithms::Vertex;

use super::direction::note_opposite_rows;
use super::{Graph, nodes};
use crate::formats::error::{Result, quoted};
use crate::formats::input::{Line, Number, Source};
use crate::formats::repairs::COUNTED_TWICE;
use crate::formats::{Format, ReadOptions};
use crate::provenance::{Gravity, Role};
use crate::{Instance, Names, Repair};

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
}

pub(in crate::formats) fn read(source: &mut Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    let (mut problem, options) = (header(source)?, source.options);
    let header = source.place();
    while let Some(line) = source.line()? {
        problem.read(line, options)?;
    }
    let Problem { kind, vertices, links, mut graph, terminals } = problem;
    let is_counted_twice = kind == Kind::Undirected && links > 0 && links == 2 * graph.ends.len();
    if is_counted_twice {
        let message =
            format!("the header announces {links} edges, twice as many as there are; took it to count both ends");
        graph.repairs.push(Repair { kind: COUNTED_TWICE, count: links / 2, message });
    }
    let links = if is_counted_twice { links / 2 } else { links };
    if kind == Kind::Undirected {
        note_opposite_rows(&mut graph, vertices, "");
    }
    source.place().check_count(if kind == Kind::Undirected { "edges" } else { "arcs" }, links, graph.ends.len())?;
    let terminals = terminals[0].zip(terminals[1]);
    if kind == Kind::MaxFlow && terminals.is_none() {
        return header.refuse("a maximum-flow problem needs the lines \"n SOURCE s\" and \"n SINK t\"");
    }
    let points = nodes::numbered(companion, vertices, Format::Dimacs, options, &mut graph)?;
    if kind == Kind::MinCostFlow {
        graph.demands.resize(vertices, None);
        graph.capacities_bound_all_flows = !graph.capacities.is_empty();
        if graph.lower_bounds.iter().all(|&bound| bound == Number::default()) {
            graph.lower_bounds.clear();
        }
    } else if kind == Kind::MaxFlow {
        let fault = header.error("a maximum-flow problem has capacities but no costs");
        graph.provenance.remark(&[Role::Cost], Gravity::Unusable, fault);
    }
    Ok(Instance { terminals, ..graph.into_instance(vertices, Names::From(1), points) })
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
            graph: Graph::named(match kind {
                Kind::MaxFlow => "capacity",
                Kind::MinCostFlow => "cost",
                _ => "length",
            }),
            terminals: [None; 2],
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
                self.graph.demands.resize(self.vertices, None);
                if self.graph.demands[vertex].replace(line.number("supply")?.negated()).is_some() {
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
            Kind::MaxFlow => Some(line.limit("capacity")?),
            Kind::MinCostFlow => {
                self.graph.lower_bounds.push(line.number("lower bound")?);
                self.graph.capacities.push(line.limit("capacity")?);
                Some(line.number("cost")?)
            }
        };
        self.graph.add(ends, weight, one_way, line.place, options)
    }
}
