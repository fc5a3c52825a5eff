//! Writes DIMACS: shortest-path, maximum-flow and minimum-cost-flow problems, and coordinates.

use std::io::{self, Write};

use cotree_algorithms::{DartMap, Vertex, Weights};

use crate::{Coordinates, Instance, Scaled};

fn number(vertex: Vertex) -> usize {
    vertex.index() + 1
}

/// Writes `p KIND` with these `weights`. Terminals go into `max`; demands and bounds into `min`.
pub(super) fn write(instance: &Instance, weights: &Scaled<Weights>, kind: &str, out: &mut dyn Write) -> io::Result<()> {
    let surface = &instance.surface;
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
        if kind == "min" {
            let bound = |bounds: &Option<Scaled<DartMap<i64>>>, default: i64| {
                bounds.as_ref().map_or(Scaled::whole(()).decimal(default), |bounds| bounds.written(bounds.values[dart]))
            };
            write!(out, " {} {}", bound(&instance.lower_bounds, 0), bound(&instance.capacities, Instance::UNLIMITED))?;
        }
        writeln!(out, " {}", weights.written(weight))?;
    }
    Ok(())
}

pub(super) fn write_coordinates(coordinates: &Coordinates, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "p aux sp co {}", coordinates.points.len())?;
    coordinates.points.iter().try_for_each(|(vertex, [x, y, _])| writeln!(out, "v {} {x} {y}", number(vertex)))
}
