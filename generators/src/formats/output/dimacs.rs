//! Writes DIMACS: shortest-path, maximum-flow and minimum-cost-flow problems, and coordinates.

use std::io::{self, Write};

use cotree_algorithms::Vertex;

use crate::formats::emb::default_weights;
use crate::{Coordinates, Instance};

fn number(vertex: Vertex) -> usize {
    vertex.index() + 1
}

/// Writes `p KIND`. Terminals go into `max`; demands and capacities into `min`.
pub(super) fn write(instance: &Instance, kind: &str, out: &mut dyn Write) -> io::Result<()> {
    let (surface, weights) = (&instance.surface, default_weights(instance));
    writeln!(out, "p {kind} {} {}", surface.vertex_count(), weights.values.iter().flatten().count())?;
    if let Some((source, sink)) = instance.terminals.filter(|_| kind == "max") {
        writeln!(out, "n {} s\nn {} t", number(source), number(sink))?;
    }
    if let Some(demands) = instance.demands.as_ref().filter(|_| kind == "min") {
        for (vertex, &demand) in demands.values.iter().filter(|(_, demand)| **demand != 0) {
            writeln!(out, "n {} {}", number(vertex), demands.decimal(-i128::from(demand)))?;
        }
    }
    for (dart, weight) in surface.darts().filter_map(|dart| Some((dart, weights.values.get(dart)?))) {
        write!(out, "a {} {}", number(surface.tail(dart)), number(surface.head(dart)))?;
        if let Some(capacities) = instance.capacities.as_ref().filter(|_| kind == "min") {
            write!(out, " 0 {}", capacities.decimal(capacities.values[dart]))?;
        }
        writeln!(out, " {}", weights.decimal(weight))?;
    }
    Ok(())
}

pub(super) fn write_coordinates(coordinates: &Coordinates, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "p aux sp co {}", coordinates.points.len())?;
    coordinates.points.iter().try_for_each(|(vertex, [x, y, _])| writeln!(out, "v {} {x} {y}", number(vertex)))
}
