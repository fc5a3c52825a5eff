//! GraphML, as OSMnx, NetworkX, igraph, Gephi and yEd save it. Nested graphs are flattened.

use std::collections::HashMap;
use std::path::Path;

use cotree_algorithms::Vertex;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::labels::Labels;
use super::{AXIS_NAMES, Graph, WEIGHT_NAMES, nodes};
use crate::Instance;
use crate::formats::error::{Place, Result, quoted};
use crate::formats::input::{Line, Number, Source, real};
use crate::formats::table::simplified;
use crate::formats::{Graphs, ReadOptions};

const MAX_DEPTH: usize = 1000;

/// What an attribute means to us.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Axis(usize),
    Weight,
    Geometry,
}

/// An element that is open.
enum Open {
    Graph {
        directed: bool,
    },
    Node {
        vertex: Vertex,
        point: [Option<f64>; 3],
    },
    Edge {
        ends: [Vertex; 2],
        one_way: bool,
        weight: Option<Number>,
        line: usize,
    },
    Key(Option<Role>),
    /// A `data` or a `default`.
    Value(Role),
    Other,
}

struct Document<'a> {
    options: &'a ReadOptions,
    open: Vec<Open>,
    keys: HashMap<String, Role>,
    /// For each role, how good the name of its key is; the least wins.
    ranks: HashMap<Role, usize>,
    defaults: HashMap<Role, String>,
    text: String,
    graph: Graph,
    labels: Labels,
    /// For each curved link, its first two and last two points.
    curves: Vec<(usize, [[f64; 2]; 4])>,
}

pub(in crate::formats) fn read(
    source: &mut Source<'_>,
    companion: Option<&Path>,
    graphs: &mut Graphs<'_>,
) -> Result<()> {
    source.decode_as_declared()?;
    let mut document = Document::new(source.options);
    let (mut reader, mut buffer) = (Reader::from_reader(source), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let place = reader.get_ref().place();
        let in_value = matches!(document.open.last(), Some(Open::Value(_)));
        match event {
            Ok(Event::Start(tag)) => document.start(&tag, place)?,
            Ok(Event::End(_)) if document.end(place)? => {
                let parts = (std::mem::take(&mut document.graph), std::mem::take(&mut document.labels));
                let curves = std::mem::take(&mut document.curves);
                graphs.offer(|| build(parts, curves, companion, place, document.options))?;
            }
            Ok(Event::Text(text)) if in_value => document.text.push_str(&text.into_inner()),
            Ok(Event::CData(text)) if in_value => document.text.push_str(&text.into_inner()),
            Ok(Event::GeneralRef(name)) if in_value => {
                document.text.push(name.resolve_char_ref().ok().flatten().unwrap_or('&'))
            }
            Ok(Event::Eof) if !document.open.is_empty() => {
                return place.refuse("the file ends inside an element; is it cut short?");
            }
            Ok(Event::Eof) if graphs.count == 0 => return place.refuse("the XML holds no graph element"),
            Ok(Event::Eof) => return Ok(()),
            Ok(_) => {}
            Err(quick_xml::Error::Io(error)) => return Err(reader.get_ref().failure(&error)),
            Err(error) => return place.refuse(format!("the XML is malformed: {}", error.to_string().escape_debug())),
        }
    }
}

fn build(
    (mut graph, mut labels): (Graph, Labels),
    curves: Vec<(usize, [[f64; 2]; 4])>,
    companion: Option<&Path>,
    file: Place<'_>,
    options: &ReadOptions,
) -> Result<Instance> {
    if let Some(path) = companion {
        nodes::relocate(path, &mut labels, options, &mut graph.repairs)?;
    }
    for (link, [first, second, penultimate, last]) in curves.into_iter().filter(|_| companion.is_none()) {
        let Some([x, y, _]) = labels.point(graph.ends[link][0] as usize) else { continue };
        let minus = |a: [f64; 2], b: [f64; 2]| [a[0] - b[0], a[1] - b[1]];
        let away = |point| minus(point, [x, y]).map(f64::abs).iter().sum::<f64>();
        let (out, back) = (minus(second, first), minus(penultimate, last));
        graph.curves.push((link, if away(first) <= away(last) { [out, back] } else { [back, out] }));
    }
    labels.into_instance(graph, file, file)
}

fn attribute(tag: &BytesStart<'_>, name: &str, place: Place<'_>) -> Result<Option<String>> {
    let malformed = |error: &dyn std::fmt::Display| place.error(format!("the XML is malformed: {error}"));
    let Some(found) = tag.try_get_attribute(name).map_err(|error| malformed(&error))? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(|error| malformed(&error))?.into_owned()))
}

fn required(tag: &BytesStart<'_>, name: &str, place: Place<'_>) -> Result<String> {
    match attribute(tag, name, place)? {
        None => place.refuse(format!("the element has no attribute {name}")),
        Some(value) if value.contains(char::REPLACEMENT_CHARACTER) => place
            .refuse(format!("the {name} {} is not in the declared encoding; save the file as UTF-8", quoted(value))),
        Some(value) => Ok(value),
    }
}

impl<'a> Document<'a> {
    fn new(options: &'a ReadOptions) -> Self {
        let (open, keys, ranks, defaults, text, graph, labels, curves) = Default::default();
        Self { options, open, keys, ranks, defaults, text, graph, labels, curves }
    }

    /// Whether edges are arcs unless they say otherwise, if any graph is open.
    fn directed(&self) -> Option<bool> {
        self.open.iter().rev().find_map(|open| if let Open::Graph { directed } = open { Some(*directed) } else { None })
    }

    fn start(&mut self, tag: &BytesStart<'_>, place: Place<'_>) -> Result<()> {
        let options = self.options;
        let says = |name: &str, words: &[&str]| -> Result<Option<bool>> {
            Ok(attribute(tag, name, place)?.map(|value| words.contains(&value.trim().to_lowercase().as_str())))
        };
        let element = match (tag.local_name().as_ref().to_ascii_lowercase().as_str(), self.open.last()) {
            _ if self.open.len() == MAX_DEPTH => {
                return place.refuse(format!("elements are nested more than {MAX_DEPTH} deep"));
            }
            ("key", _) => Open::Key(self.key(tag, place)?),
            ("default", Some(Open::Key(Some(role)))) => Open::Value(*role),
            ("data", Some(Open::Node { .. } | Open::Edge { .. })) => {
                self.keys.get(&required(tag, "key", place)?).map_or(Open::Other, |&role| Open::Value(role))
            }
            ("graph", _) => {
                if let Some(name) = options.weight_column.as_ref().filter(|_| !self.ranks.contains_key(&Role::Weight)) {
                    return place.refuse(format!("the edges have no attribute {} for the weights", quoted(name)));
                }
                Open::Graph { directed: says("edgedefault", &["directed"])? == Some(true) }
            }
            ("node", Some(Open::Graph { .. })) => Open::Node {
                vertex: self.labels.declare(&required(tag, "id", place)?, place, options)?,
                point: [None; 3],
            },
            ("edge", Some(&Open::Graph { directed })) => {
                let mut end = |name| self.labels.mention(&required(tag, name, place)?, place, options);
                let (ends, one_way) =
                    ([end("source")?, end("target")?], says("directed", &["true", "1"])?.unwrap_or(directed));
                Open::Edge { ends, one_way: one_way || options.directed, weight: None, line: place.line }
            }
            ("hyperedge", _) => return place.refuse("a hyperedge has no place on a surface"),
            _ => Open::Other,
        };
        self.text.clear();
        self.open.push(element);
        Ok(())
    }

    /// Declares an attribute, and returns its role if it has the best name for one so far.
    fn key(&mut self, tag: &BytesStart<'_>, place: Place<'_>) -> Result<Option<Role>> {
        let (id, owner) = (required(tag, "id", place)?, attribute(tag, "for", place)?.unwrap_or("all".into()));
        let name = simplified(&attribute(tag, "attr.name", place)?.unwrap_or(id.clone()));
        let chosen = self.options.weight_column.as_deref().map(simplified);
        let chosen = chosen.as_deref().map(|name| [name]);
        let weights = chosen.as_ref().map_or(&WEIGHT_NAMES[..], |chosen| chosen);
        let of_edges = [(Role::Weight, weights), (Role::Geometry, &["geometry"])].map(|role| ("edge", role));
        let of_nodes = [0, 1, 2].map(|axis| ("node", (Role::Axis(axis), AXIS_NAMES[axis])));
        let mut roles =
            of_edges.into_iter().chain(of_nodes).filter(|(of, _)| owner == "all" || owner.eq_ignore_ascii_case(of));
        let Some((role, rank)) =
            roles.find_map(|(_, (role, names))| Some((role, names.iter().position(|known| *known == name)?)))
        else {
            return Ok(None);
        };
        // NetworkX declares one name twice if some of its values are whole and some are not.
        match self.ranks.get(&role) {
            Some(best) if *best < rank => return Ok(None),
            Some(best) if *best > rank => {
                self.keys.retain(|_, other| *other != role);
                self.defaults.remove(&role);
            }
            _ => {}
        }
        self.ranks.insert(role, rank);
        self.keys.insert(id, role);
        Ok(Some(role))
    }

    /// Closes an element, and returns whether that completes a graph.
    fn end(&mut self, place: Place<'_>) -> Result<bool> {
        let default = |role| self.defaults.get(&role).map(|text| Line::new(text.as_bytes(), place));
        match self.open.pop() {
            Some(Open::Graph { .. }) => return Ok(self.directed().is_none()),
            Some(Open::Value(role)) if !self.text.trim().is_empty() => self.value(role, place)?,
            Some(Open::Node { vertex, mut point }) => {
                for (axis, value) in point.iter_mut().enumerate() {
                    if let (None, Some(mut default)) = (*value, default(Role::Axis(axis))) {
                        *value = Some(default.real("default coordinate")?);
                    }
                }
                self.labels.set_point(vertex, point[0].zip(point[1]).map(|(x, y)| [x, y, point[2].unwrap_or(0.0)]));
            }
            Some(Open::Edge { ends, one_way, weight, line }) => {
                let fallback = || default(Role::Weight).map(|mut default| default.number("default weight"));
                self.graph.add(
                    ends,
                    weight.map(Ok).or_else(fallback).transpose()?,
                    one_way,
                    place.at(line),
                    self.options,
                )?;
            }
            _ => {}
        }
        Ok(false)
    }

    fn value(&mut self, role: Role, place: Place<'_>) -> Result<()> {
        let mut line = Line::new(self.text.as_bytes(), place);
        match (self.open.last_mut(), role) {
            (Some(Open::Key(_)), _) => {
                self.defaults.insert(role, self.text.clone());
                return Ok(());
            }
            (Some(Open::Node { point, .. }), Role::Axis(axis)) => point[axis] = Some(line.real("coordinate")?),
            (Some(Open::Edge { weight, .. }), Role::Weight) => *weight = Some(line.number("weight")?),
            (Some(Open::Edge { .. }), Role::Geometry) => {
                self.curves.extend(curve(&self.text).map(|points| (self.graph.ends.len(), points)));
                return Ok(());
            }
            _ => return Ok(()),
        }
        line.end()
    }
}

/// The first two and the last two points of a well-known-text LINESTRING.
fn curve(text: &str) -> Option<[[f64; 2]; 4]> {
    let points = text.trim().strip_prefix("LINESTRING")?.split_once('(')?.1.strip_suffix(')')?;
    let point = |text: Option<&str>| {
        let mut values = text?.split_whitespace().map(|value| real(value.as_bytes()).ok());
        Some([values.next()??, values.next()??])
    };
    let (mut forward, mut backward) = (points.split(','), points.rsplit(','));
    let (first, last) = (point(forward.next())?, point(backward.next())?);
    Some([first, point(forward.next())?, point(backward.next())?, last])
}
