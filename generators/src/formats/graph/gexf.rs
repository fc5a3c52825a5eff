//! Gephi's GEXF, also as NetworkX saves it. Nested vertices are flattened.

use std::collections::HashMap;
use std::path::Path;

use super::document::Document;
use super::network::Way;
use super::xml::{self, Dialect, Tag};
use crate::formats::error::{Place, Result, quoted};
use crate::formats::input::Source;
use crate::formats::repairs::SKIPPED_ELEMENTS;
use crate::{Instance, Repair};

/// An element that is open.
#[derive(Clone, Copy)]
enum Open {
    /// The declarations for vertices, or for edges.
    Attributes {
        of_edges: bool,
    },
    Attribute {
        of_edges: bool,
        number: usize,
    },
    Default {
        of_edges: bool,
        number: usize,
    },
    /// A vertex or an edge, with its row.
    Element {
        is_edge: bool,
        row: usize,
    },
    Other,
}

struct Gexf<'a> {
    document: Document<'a>,
    /// Whether edges are arcs unless they say otherwise, once the graph has begun.
    directed: Option<bool>,
    /// The declared attributes by their ids: those of the vertices, and of the edges.
    declared: [HashMap<String, usize>; 2],
}

pub(in crate::formats) fn read(source: &mut Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    let (file, document) = (source.place(), Document::new(source.place(), source.options));
    let mut gexf = Gexf { document, directed: None, declared: Default::default() };
    xml::read(source, &mut gexf)?;
    if gexf.directed.is_none() {
        return source.place().refuse("the XML holds no graph element");
    }
    gexf.document.into_instance(companion, file)
}

impl Dialect for Gexf<'_> {
    const ROOT: &'static str = "gexf";
    type Open = Open;

    fn start(&mut self, tag: &Tag<'_>, open: &[Open]) -> Result<Open> {
        let (document, place) = (&mut self.document, tag.place);
        let options = document.network.options;
        let owner = open.iter().rev().find(|element| !matches!(element, Open::Other));
        match (tag.name.as_str(), owner) {
            ("graph", _) if self.directed.is_some() => return place.refuse("this is a second graph; GEXF holds one"),
            ("graph", _) => {
                self.directed = Some(tag.says("defaultedgetype", &["directed"])? == Some(true));
                if tag.says("mode", &["dynamic"])? == Some(true) {
                    let message =
                        "passed over the times of a dynamic graph: every edge counts, with its last values".into();
                    document.graph.repairs.push(Repair { kind: SKIPPED_ELEMENTS, count: 1, message });
                }
            }
            ("attributes", _) => return Ok(Open::Attributes { of_edges: tag.says("class", &["edge"])? == Some(true) }),
            ("attribute", Some(&Open::Attributes { of_edges })) => {
                let id = tag.required("id")?;
                let number =
                    document.attributes(of_edges).named(&tag.attribute("title")?.unwrap_or(id.clone()), place)?;
                self.declared[usize::from(of_edges)].insert(id, number);
                return Ok(Open::Attribute { of_edges, number });
            }
            ("default", Some(&Open::Attribute { of_edges, number })) => return Ok(Open::Default { of_edges, number }),
            ("node", _) => {
                let row = document.labels.declare(&tag.required("id")?, place, options)?.index();
                return Ok(Open::Element { is_edge: false, row });
            }
            ("edge", _) => {
                let mut end = |name| document.labels.mention(&tag.required(name)?, place, options);
                let ends = [end("source")?, end("target")?];
                let one_way = tag.says("type", &["directed"])?.or(self.directed) == Some(true);
                let row = document.network.add(ends, if one_way { Way::Forward } else { Way::Both }, place)?;
                tag.attribute("weight")?.map_or(Ok(()), |weight| document.set(true, row, "weight", &weight, place))?;
                return Ok(Open::Element { is_edge: true, row });
            }
            ("attvalue", Some(&Open::Element { is_edge, row })) => {
                let id = tag.attribute("for")?.map_or_else(|| tag.required("id"), Ok)?;
                let Some(&number) = self.declared[usize::from(is_edge)].get(&id) else {
                    return place.refuse(format!("no attribute is declared with the id {}", quoted(id)));
                };
                document.attributes(is_edge).set(number, row, &tag.required("value")?, place.line);
            }
            ("position", Some(&Open::Element { is_edge: false, row })) => {
                for axis in ["x", "y", "z"] {
                    tag.attribute(axis)?.map_or(Ok(()), |value| document.set(false, row, axis, &value, place))?;
                }
            }
            _ => {}
        }
        Ok(Open::Other)
    }

    fn end(&mut self, element: Open, text: &str, _: &[Open], place: Place<'_>) -> Result<()> {
        if let Open::Default { of_edges, number } = element {
            self.document.attributes(of_edges).set_default(number, text, place.line);
        }
        Ok(())
    }
}
