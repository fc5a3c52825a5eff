//! METIS: one line of neighbours for each vertex.
//!
//! A blank line is a vertex without neighbours, but editors add and strip blank lines. So they are
//! ignored: the lines that list neighbours belong, in order, to the vertices that are listed.

use std::path::Path;

use super::{Graph, UNPAIRED, nodes};
use crate::formats::Format;
use crate::formats::error::Result;
use crate::formats::input::Source;
use crate::{Instance, Names};

pub(in crate::formats) fn read(source: &mut Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    source.comment = Some(b'%');
    let options = source.options;
    let mut line = source.line_for(|| "the numbers of vertices and edges".into())?;
    let (vertices, edges) = (line.count("vertices", options)?, line.count("edges", options)?);
    options.admit_bare(line.place, vertices, edges)?;
    let flags = if line.is_done() { 0 } else { line.whole("format")? };
    if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&flags) {
        return line.place.refuse(format!("the format {flags} is not three digits of 0 or 1"));
    }
    let constraints = if line.is_done() { 1 } else { line.count("vertex weights", options)? };
    let skipped = usize::from(flags >= 100) + if flags / 10 % 10 == 1 { constraints } else { 0 };
    line.end()?;

    // Each line that lists neighbours, with where its arcs end.
    let (mut graph, mut rows, mut listed) = (Graph::default(), Vec::new(), vec![false; vertices]);
    while let Some(mut line) = source.line()? {
        (0..skipped).try_for_each(|_| line.field("vertex weight").map(drop))?;
        if line.is_done() {
            continue;
        }
        while !line.is_done() {
            let head = line.vertex(1, vertices)?;
            let weight = if flags % 10 == 1 { Some(line.number("weight")?) } else { None };
            listed[head.index()] = true;
            graph.add([head; 2], weight, true, line.place, options)?;
        }
        rows.push((line.place.line, graph.ends.len()));
    }
    let (end, listed_count) = (source.place(), listed.iter().filter(|&&listed| listed).count());
    end.check_count("ends of edges", 2 * edges, graph.ends.len())?;
    if listed_count != rows.len() {
        let rows = rows.len();
        return end.refuse(format!(
            "{listed_count} vertices are listed as neighbours, but {rows} have neighbours of their own"
        ));
    }
    let mut start = 0;
    for (tail, &(_, end)) in (0..vertices as u32).filter(|&vertex| listed[vertex as usize]).zip(&rows) {
        graph.ends[std::mem::replace(&mut start, end)..end].iter_mut().for_each(|ends| ends[0] = tail);
    }
    let partner = graph.partners(vertices);
    if let Some(arc) = partner.iter().position(|&partner| partner == UNPAIRED) {
        let ([tail, head], (line, _)) =
            (graph.ends[arc].map(|vertex| vertex + 1), rows[rows.partition_point(|row| row.1 <= arc)]);
        return end.at(line).refuse(format!("vertex {tail} lists {head}, but {head} does not list {tail} as often"));
    }
    let points = nodes::numbered(companion, vertices, Format::Metis, options, &mut graph)?;
    Ok(graph.into_instance_by(&partner, vertices, Names::From(1), points))
}
