//! Writes GraphML, with the attributes x, y, z and weight.

use std::io::{self, Write};

use quick_xml::escape::escape;

use crate::Instance;
use crate::formats::emb::default_weights;

/// The graph is undirected if every edge weighs the same both ways; else each dart is an arc.
pub(super) fn write(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let (surface, weights) = (&instance.surface, default_weights(instance));
    let directed = surface.darts().any(|dart| weights.values.get(dart) != weights.values.get(dart.rev()));
    let axes = &["x", "y", "z"][..instance.coordinates.as_ref().map_or(0, |points| if points.flat { 2 } else { 3 })];
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
    for (name, owner) in axes.iter().map(|&axis| (axis, "node")).chain([("weight", "edge")]) {
        let kind = if owner == "edge" && weights.decimals == 0 { "long" } else { "double" };
        writeln!(out, r#"  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#)?;
    }
    writeln!(out, r#"  <graph edgedefault="{}directed">"#, if directed { "" } else { "un" })?;
    let id = |vertex| escape(instance.name(vertex)).into_owned();
    for vertex in surface.vertices() {
        write!(out, r#"    <node id="{}">"#, id(vertex))?;
        let point = instance.coordinates.iter().flat_map(|coordinates| coordinates.points[vertex]);
        axes.iter().zip(point).try_for_each(|(axis, value)| write!(out, r#"<data key="{axis}">{value}</data>"#))?;
        writeln!(out, "</node>")?;
    }
    for dart in surface.darts().filter(|dart| directed || dart.is_forward()) {
        if let Some(weight) = weights.values.get(dart) {
            let (source, target, weight) = (id(surface.tail(dart)), id(surface.head(dart)), weights.decimal(weight));
            writeln!(
                out,
                r#"    <edge source="{source}" target="{target}"><data key="weight">{weight}</data></edge>"#
            )?;
        }
    }
    writeln!(out, "  </graph>\n</graphml>")
}
