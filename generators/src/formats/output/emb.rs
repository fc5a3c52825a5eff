//! Writes `.emb`. Optional records appear only where they change what is read back.

use std::io::{self, Write};

use cotree_algorithms::Weights;

use crate::formats::emb::{COLUMNS, VERSION, default_weights, escape};
use crate::{Instance, Names, Scaled};

pub(super) fn write(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    let (surface, weights) = (&instance.surface, default_weights(instance));
    writeln!(out, "p emb {VERSION} {} {}", surface.vertex_count(), surface.edge_count())?;
    for edge in surface.edges() {
        write!(out, "e {} {}", surface.tail(edge.forward()), surface.head(edge.forward()))?;
        for dart in edge.darts() {
            match weights.values.get(dart) {
                Some(weight) => write!(out, " {}", weights.decimal(weight))?,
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
    if let Some(capacities) = &instance.capacities {
        for edge in instance.surface.edges() {
            let [forward, back] = edge.darts().map(|dart| capacities.decimal(capacities.values[dart]));
            writeln!(out, "cap {edge} {forward} {back}")?;
        }
        decimals(out, 1, capacities, capacities.values.values().copied())?;
    }
    if let Some(demands) = &instance.demands {
        sparse(out, 2, demands, demands.values.as_slice())?;
    }
    if let Some(circulation) = &instance.circulation {
        sparse(out, 3, circulation, circulation.values.as_slice())?;
    }
    Ok(())
}

/// Writes the values that are not 0; if all are, the first, to show that they exist.
fn sparse<T>(out: &mut dyn Write, column: usize, scale: &Scaled<T>, values: &[i64]) -> io::Result<()> {
    let all_zero = values.iter().all(|&value| value == 0);
    for (index, &value) in values.iter().enumerate().filter(|&(index, &value)| value != 0 || all_zero && index == 0) {
        writeln!(out, "{} {index} {}", COLUMNS[column], scale.decimal(value))?;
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
    let (total, needed) = values.fold((0u128, false), |(total, needed), value| {
        (total + value.unsigned_abs() as u128, needed || value % 10 != 0)
    });
    if scale.decimals > 0 && (!needed || total > Weights::MAX_TOTAL as u128) {
        writeln!(out, "decimals {} {}", COLUMNS[column], scale.decimals)?;
    }
    Ok(())
}
