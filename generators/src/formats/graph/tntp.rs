//! The networks of Transportation Networks for Research: metadata in angle brackets, and then a line for each arc.

use std::path::Path;

use super::network::{Network, Way};
use super::{Graph, nodes};
use crate::formats::Format;
use crate::formats::error::Result;
use crate::formats::input::{Line, Source, to_text};
use crate::formats::repairs::SKIPPED_ELEMENTS;
use crate::formats::table::simplified;
use crate::{Instance, Names, Repair};

/// What follows an arc's two ends, unless a header says otherwise.
const COLUMNS: [&str; 8] = ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

pub(in crate::formats) fn read(source: &mut Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    let (file, options) = (source.place(), source.options);
    let (mut network, mut graph) = (Network::new(file, options), Graph::default());
    let (mut vertices, mut links, mut header, mut width) = (None, None, String::new(), None);
    while let Some(line) = source.line()? {
        let (text, place) = (to_text(line.rest()), line.place);
        if let Some(comment) = text.strip_prefix('~') {
            if simplified(comment).contains("capacity") {
                header = comment.to_owned();
            }
            continue;
        } else if let Some((key, value)) = text.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
            let mut value = Line::new(value.as_bytes(), place);
            match simplified(key).as_str() {
                "numberofnodes" if width.is_none() => vertices = Some(value.count("vertices", options)?),
                "numberoflinks" => links = Some(value.count("links", options)?),
                "firstthrunode" => graph.repairs.extend(zones(value.count("zones", options)?.saturating_sub(1))),
                "totalodflow" => {
                    return place.refuse("this holds only trips; name the _net.tntp file that it belongs to");
                }
                _ => {}
            }
            continue;
        }
        let Some(vertices) = vertices else {
            return place.refuse("no line \"<NUMBER OF NODES> N\" has come; only a _net.tntp file holds a network");
        };
        let mut line = Line::new(text.trim_end_matches(';').as_bytes(), place);
        let row = network.add([line.vertex(1, vertices)?, line.vertex(1, vertices)?], Way::Forward, place)?;
        if width.is_none() {
            let names = names(&header, line.remaining());
            names.iter().try_for_each(|name| network.attributes.add(name, place).map(drop))?;
            width = Some(names.len());
        }
        for attribute in 0..width.unwrap_or(0) {
            let value = line.field(&network.attributes.list[attribute].name)?;
            network.attributes.set(attribute, row, &to_text(value), place.line);
        }
        line.end()?;
    }
    let end = source.place();
    let (Some(vertices), Some(links)) = (vertices, links) else {
        return end.refuse("the metadata must give <NUMBER OF NODES> and <NUMBER OF LINKS>");
    };
    end.check_count("links", links, network.links.len())?;
    options.admit_bare(end, vertices, links)?;
    network.fill(&mut graph, file)?;
    let points = nodes::numbered(companion, vertices, Format::Tntp, options, &mut graph)?;
    Ok(graph.into_instance(vertices, Names::From(1), points))
}

/// The names of the `count` fields after the ends. Those in a header may hold blanks, and then tabs separate them.
fn names(header: &str, count: usize) -> Vec<String> {
    let header = header.trim().trim_end_matches(';');
    let split = |is_mark: fn(char) -> bool| {
        Vec::from_iter(header.split(is_mark).map(str::trim).filter(|name| !name.is_empty()))
    };
    match [split(|c| c == '\t'), split(char::is_whitespace)].into_iter().find(|names| names.len() == count + 2) {
        Some(names) => names[2..].iter().map(|&name| name.to_owned()).collect(),
        None => {
            (0..count).map(|at| COLUMNS.get(at).map_or(format!("column {}", at + 3), |&name| name.into())).collect()
        }
    }
}

fn zones(count: usize) -> Option<Repair> {
    let message = format!("passed over <FIRST THRU NODE>: paths and flows may run through the zones 1 to {count}");
    (count > 0).then_some(Repair { kind: SKIPPED_ELEMENTS, count, message })
}
