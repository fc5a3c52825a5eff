//! Writes GraphML, with the attributes that NetworkX's algorithms look for.

use std::io::{self, Write};

use cotree_algorithms::{Dart, DartMap, Weights};
use quick_xml::escape::escape;

use crate::formats::emb::default_weights;
use crate::{Decimal, Instance, Scaled};

/// An attribute of the edges.
struct Attribute<'a> {
    name: &'static str,
    decimals: u32,
    value: Box<dyn Fn(Dart) -> Option<Decimal> + 'a>,
}

impl<'a> Attribute<'a> {
    fn of_weights(name: &'static str, all: &'a Scaled<Weights>) -> Self {
        Self {
            name,
            decimals: all.decimals,
            value: Box::new(|dart| all.values.get(dart).map(|value| all.written(value))),
        }
    }

    fn of_bounds(name: &'static str, all: &'a Scaled<DartMap<i64>>) -> Self {
        Self { name, decimals: all.decimals, value: Box::new(|dart| Some(all.written(all.values[dart]))) }
    }
}

/// The graph is undirected if every edge is the same both ways; else each dart is an arc.
pub(super) fn write(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let (surface, weights) = (&instance.surface, default_weights(instance));
    let attributes = [
        Some(Attribute::of_weights("weight", &weights)),
        instance.costs.as_ref().map(|costs| Attribute::of_weights("cost", costs)),
        instance.capacities.as_ref().map(|bounds| Attribute::of_bounds("capacity", bounds)),
        instance.lower_bounds.as_ref().map(|bounds| Attribute::of_bounds("lower_bound", bounds)),
    ];
    let attributes = Vec::from_iter(attributes.into_iter().flatten());
    let differs = |dart: Dart| attributes.iter().any(|one| (one.value)(dart) != (one.value)(dart.rev()));
    let directed = instance.lower_bounds.is_some() || surface.darts().any(differs);
    let axes = &["x", "y", "z"][..instance.coordinates.as_ref().map_or(0, |points| if points.flat { 2 } else { 3 })];
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    let of_nodes =
        axes.iter().map(|&axis| (axis, 1)).chain(instance.demands.iter().map(|all| ("demand", all.decimals)));
    let of_edges = attributes.iter().map(|one| ("edge", (one.name, one.decimals)));
    for (owner, (name, decimals)) in of_nodes.map(|key| ("node", key)).chain(of_edges) {
        let kind = if decimals == 0 { "long" } else { "double" };
        writeln!(out, r#"  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#)?;
    }
    writeln!(out, r#"  <graph edgedefault="{}directed">"#, if directed { "" } else { "un" })?;
    let id = |vertex| escape(instance.name(vertex)).into_owned();
    for vertex in surface.vertices() {
        write!(out, r#"    <node id="{}">"#, id(vertex))?;
        let point = instance.coordinates.iter().flat_map(|coordinates| coordinates.points[vertex]);
        axes.iter().zip(point).try_for_each(|(axis, value)| write!(out, r#"<data key="{axis}">{value}</data>"#))?;
        if let Some(demands) = &instance.demands {
            write!(out, r#"<data key="demand">{}</data>"#, demands.decimal(demands.values[vertex]))?;
        }
        writeln!(out, "</node>")?;
    }
    for dart in surface.darts().filter(|&dart| (directed || dart.is_forward()) && weights.values.get(dart).is_some()) {
        write!(out, r#"    <edge source="{}" target="{}">"#, id(surface.tail(dart)), id(surface.head(dart)))?;
        for Attribute { name, value, .. } in &attributes {
            value(dart).map_or(Ok(()), |value| write!(out, r#"<data key="{name}">{value}</data>"#))?;
        }
        writeln!(out, "</edge>")?;
    }
    writeln!(out, "  </graph>\n</graphml>")
}
