//! SteinLib's STP, and PACE 2018's variant of it. `TP u v` is a pair of terminals.

use std::path::Path;

use cotree_algorithms::Vertex;

use super::Graph;
use super::nodes::{self, Points};
use crate::formats::error::{Place, Result, quoted};
use crate::formats::input::{Line, Source, is};
use crate::formats::repairs::SKIPPED_ELEMENTS;
use crate::formats::{Format, ReadOptions};
use crate::provenance::{Gravity, Role};
use crate::{Instance, Names, Repair};

/// The sections that are read, and those that say nothing about the problem, by their first word.
const KNOWN: [&str; 7] = ["graph", "terminals", "coordinates", "comment", "comments", "tree", "drawing"];
/// A section with one of these in its name poses another problem than a Steiner tree's.
const CONSTRAINTS: [&str; 8] = ["weight", "degree", "delay", "budget", "hop", "prize", "obstacle", "group"];

#[derive(Default)]
struct Sections {
    vertices: Option<usize>,
    links: Option<usize>,
    graph: Graph,
    announced_terminals: Option<usize>,
    terminals: Vec<Vertex>,
    root: Option<Vertex>,
    pairs: Vec<(Vertex, Vertex)>,
    points: Option<Points>,
}

pub(in crate::formats) fn read(source: &mut Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    let (mut sections, options) = (Sections::default(), source.options);
    let mut open: Option<Vec<u8>> = None;
    while let Some(mut line) = source.line()? {
        let (text, buffer) = (line.rest(), &mut [0; 16]);
        let known = match (open.as_deref(), line.keyword(buffer)) {
            _ if text[0] == b'#' => true,
            (None, b"33d32945") => true,
            (None, b"eof") => break,
            (None, b"section") => {
                let (whole_name, name) = (line.rest(), line.field("name")?);
                if !KNOWN.iter().any(|known| is(name, known)) {
                    sections.pass_over(whole_name, line.place);
                }
                open.replace(name.to_ascii_lowercase()).is_none()
            }
            (None, _) | (Some(_), b"section") => false,
            (Some(section), b"end") => {
                sections.check(section, line.place)?;
                open.take().is_some()
            }
            (Some(b"graph"), keyword) => sections.graph_line(keyword, line, options)?,
            (Some(b"terminals"), keyword) => sections.terminal_line(keyword, line, options)?,
            (Some(b"coordinates"), keyword) => sections.coordinate_line(keyword, line)?,
            (Some(_), _) => true,
        };
        if !known {
            return line.place.refuse(format!("{} has no place here in an STP file", quoted(text)));
        }
    }
    let end = source.place();
    if open.is_some() {
        return end.refuse("the file ends before its last section does; is it cut short?");
    }
    let vertices = sections.vertices(end)?;
    let Sections { mut graph, terminals, root, mut pairs, points, .. } = sections;
    options.admit_bare(end, vertices, graph.ends.len())?;
    let points = match nodes::numbered(companion, vertices, Format::Stp, options, &mut graph)? {
        None => points.map(|points| points.finish(end)).transpose()?,
        given => given,
    };
    if let Some(root) = root.or(terminals.first().copied()) {
        let others = terminals.iter().filter(|&&terminal| terminal != root || terminals.len() == 1);
        pairs.extend(others.map(|&terminal| (root, terminal)));
    }
    Ok(Instance { pairs, ..graph.into_instance(vertices, Names::From(1), points) })
}

impl Sections {
    fn vertices(&self, place: Place<'_>) -> Result<usize> {
        self.vertices.ok_or_else(|| place.error("no line \"Nodes N\" has come in a section Graph"))
    }

    fn pass_over(&mut self, section: &[u8], place: Place<'_>) {
        let (name, lower) = (quoted(section), String::from_utf8_lossy(section).to_lowercase());
        let message = format!("passed over the section {name} on line {}", place.line);
        self.graph.repairs.push(Repair { kind: SKIPPED_ELEMENTS, count: 1, message });
        if CONSTRAINTS.iter().any(|part| lower.contains(part)) {
            let cause =
                format!("the section {name} poses another problem than the Steiner forest; remove it to solve that");
            self.graph.provenance.remark(&[Role::Connection], Gravity::Impossible, place.error(cause));
        }
    }

    /// Compares a `section` that ends with what it announced.
    fn check(&self, section: &[u8], end: Place<'_>) -> Result<()> {
        let terminals = self.terminals.len() + 2 * self.pairs.len();
        match (section, self.links, self.announced_terminals) {
            (b"graph", Some(links), _) => end.check_count("edges", links, self.graph.ends.len()),
            (b"terminals", _, Some(count))
                if count != terminals && count == self.terminals.len() + self.pairs.len() =>
            {
                end.refuse("each TP line counts as one terminal here, so it gives a prize; only pairs are supported")
            }
            (b"terminals", _, Some(count)) => end.check_count("terminals", count, terminals),
            _ => Ok(()),
        }
    }

    /// This and its siblings return whether the line is one that the section may hold.
    fn graph_line(&mut self, keyword: &[u8], mut line: Line<'_>, options: &ReadOptions) -> Result<bool> {
        match keyword {
            b"nodes" if self.vertices.is_none() => self.vertices = Some(line.count("vertices", options)?),
            b"edges" | b"arcs" => *self.links.get_or_insert(0) += line.count("edges", options)?,
            b"e" | b"a" => {
                let vertices = self.vertices(line.place)?;
                let ends = [line.vertex(1, vertices)?, line.vertex(1, vertices)?];
                self.graph.add(ends, Some(line.number("weight")?), is(keyword, "a"), line.place, options)?;
            }
            b"obstacles" => return Ok(true),
            _ => return Ok(false),
        }
        line.end().map(|()| true)
    }

    fn terminal_line(&mut self, keyword: &[u8], mut line: Line<'_>, options: &ReadOptions) -> Result<bool> {
        let vertices = self.vertices(line.place)?;
        match keyword {
            b"terminals" => self.announced_terminals = Some(line.count("terminals", options)?),
            b"t" => self.terminals.push(line.vertex(1, vertices)?),
            b"tp" => self.pairs.push((line.vertex(1, vertices)?, line.vertex(1, vertices)?)),
            b"root" => self.root = Some(line.vertex(1, vertices)?),
            _ => return Ok(false),
        }
        line.end().map(|()| true)
    }

    /// The keyword has a D for each dimension. The first three count.
    fn coordinate_line(&mut self, keyword: &[u8], mut line: Line<'_>) -> Result<bool> {
        if keyword.is_empty() || keyword.iter().any(|&letter| letter != b'd') {
            return Ok(false);
        }
        let vertices = self.vertices(line.place)?;
        let (vertex, mut point) = (line.index("vertex", 1, vertices)?, [0.0; 3]);
        for value in point.iter_mut().take(keyword.len()) {
            *value = line.real("next coordinate")?;
        }
        self.points.get_or_insert_with(|| Points::new(vertices)).set(vertex, point, line.place).map(|()| true)
    }
}
