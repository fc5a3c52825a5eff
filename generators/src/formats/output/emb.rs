//! Writes `.emb`. Optional records appear only where they change what is read back.

use std::io::{self, Write};

use cotree_algorithms::{Dart, Weights};

use crate::formats::emb::{ALL_FLOWS, COLUMNS, default_weights, escape};
use crate::{Instance, Names, Scaled};

pub(super) fn write(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let (surface, weights) = (&instance.surface, default_weights(instance));
    let mixes = |decimals: u32, mut values: &mut dyn Iterator<Item = i64>| {
        decimals > 0 && (&mut values).any(|value| value == Instance::UNLIMITED)
    };
    let needs_version_2 = instance.costs.is_some()
        || instance.lower_bounds.is_some()
        || mixes(weights.decimals, &mut weights.values.iter().flatten())
        || instance.capacities.iter().any(|all| mixes(all.decimals, &mut all.values.values().copied()));
    let version = 1 + u8::from(needs_version_2);
    writeln!(out, "p emb {version} {} {}", surface.vertex_count(), surface.edge_count())?;
    for edge in surface.edges() {
        write!(out, "e {} {}", surface.tail(edge.forward()), surface.head(edge.forward()))?;
        for dart in edge.darts() {
            match weights.values.get(dart) {
                Some(weight) => write!(out, " {}", weights.written(weight))?,
                None => out.write_all(b" -")?,
            }
        }
        out.write_all(b"\n")?;
    }
    for vertex in surface.vertices() {
        write!(out, "r {vertex}")?;
        surface.leaving(vertex).iter().try_for_each(|dart| write!(out, " {dart}"))?;
        out.write_all(b"\n")?;
    }
    geometry(instance, out)?;
    flows(instance, out)?;
    instance.pairs.iter().try_for_each(|(source, target)| writeln!(out, "pair {source} {target}"))?;
    instance.terminals.iter().try_for_each(|(source, sink)| writeln!(out, "terminals {source} {sink}"))?;
    decimals(out, 0, &weights, weights.values.iter().flatten())?;
    match instance.names {
        Names::From(0) => {}
        Names::From(first) => writeln!(out, "first {first}")?,
        _ => surface.vertices().try_for_each(|v| writeln!(out, "name {v} {}", escape(&instance.name(v))))?,
    }
    if instance.weights.is_none() {
        writeln!(out, "unweighted")?;
    }
    if instance.genus_is_upper_bound {
        writeln!(out, "upper-bound")?;
    }
    Ok(())
}

fn geometry(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let surface = &instance.surface;
    if let Some(coordinates) = &instance.coordinates {
        for (vertex, [x, y, z]) in coordinates.points.iter() {
            match coordinates.flat {
                true => writeln!(out, "x {vertex} {x} {y}")?,
                false => writeln!(out, "x {vertex} {x} {y} {z}")?,
            }
        }
        if coordinates.period != [0.0; 2] {
            writeln!(out, "period {} {}", coordinates.period[0], coordinates.period[1])?;
        }
        if coordinates.mirrored {
            writeln!(out, "mirrored")?;
        }
    }
    surface.edges().filter(|&edge| surface.is_twisted(edge)).try_for_each(|edge| writeln!(out, "twist {edge}"))?;
    surface.holes().try_for_each(|hole| writeln!(out, "hole {}", surface.first_dart(hole)))
}

fn flows(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    for (column, bounds) in [(1, &instance.capacities), (5, &instance.lower_bounds)] {
        bounds.iter().try_for_each(|bounds| by_edge(out, instance, column, bounds, |dart| bounds.values[dart]))?;
    }
    if instance.capacities_bound_all_flows {
        writeln!(out, "c {ALL_FLOWS}")?;
    }
    if let Some(costs) = &instance.costs {
        by_edge(out, instance, 4, costs, |dart| costs.values.get(dart).unwrap_or(0))?;
    }
    if let Some(demands) = &instance.demands {
        sparse(out, 2, demands, demands.values.as_slice())?;
    }
    if let Some(circulation) = &instance.circulation {
        sparse(out, 3, circulation, circulation.values.as_slice())?;
    }
    Ok(())
}

/// Writes a record for each edge, with the `value` of its two darts.
fn by_edge<T>(
    out: &mut dyn Write,
    instance: &Instance,
    column: usize,
    scale: &Scaled<T>,
    value: impl Fn(Dart) -> i64,
) -> io::Result<()> {
    for edge in instance.surface.edges() {
        let [forward, back] = edge.darts().map(|dart| scale.written(value(dart)));
        writeln!(out, "{} {edge} {forward} {back}", COLUMNS[column])?;
    }
    decimals(out, column, scale, instance.surface.darts().map(value))
}

/// Writes the values that are not 0; if all are, the first, to show that they exist.
fn sparse<T>(out: &mut dyn Write, column: usize, scale: &Scaled<T>, values: &[i64]) -> io::Result<()> {
    let all_zero = values.iter().all(|&value| value == 0);
    for (index, &value) in values.iter().enumerate().filter(|&(index, &value)| value != 0 || all_zero && index == 0) {
        writeln!(out, "{} {index} {}", COLUMNS[column], scale.written(value))?;
    }
    decimals(out, column, scale, values.iter().copied())
}

/// States the scale where a reader would choose another: one with fewer places, or one that keeps the sum small.
fn decimals<T>(
    out: &mut dyn Write,
    column: usize,
    scale: &Scaled<T>,
    values: impl Iterator<Item = i64>,
) -> io::Result<()> {
    let (total, needed) =
        values.filter(|&value| value != Instance::UNLIMITED).fold((0u128, false), |(total, needed), value| {
            (total + value.unsigned_abs() as u128, needed || value % 10 != 0)
        });
    if scale.decimals > 0 && (!needed || total > Weights::MAX_TOTAL as u128) {
        writeln!(out, "decimals {} {}", COLUMNS[column], scale.decimals)?;
    }
    Ok(())
}
