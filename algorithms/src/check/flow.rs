//! Checks flows against their certificates, in exact arithmetic.

use super::{Violation, ensure};
use crate::flow::MaxFlow;
use crate::{EdgeMap, Surface, Vertex, VertexMap, Weights};

/// Confirms in O(n + m) time that the flow is feasible, and that the cut separates the terminals
/// and has the flow's value as its capacity. So both are optimal.
///
/// # Errors
/// The first fault found.
pub fn max_flow(
    surface: &Surface,
    capacities: &Weights,
    source: Vertex,
    sink: Vertex,
    answer: &MaxFlow,
) -> Result<(), Violation> {
    let MaxFlow { value, flow, source_side, .. } = answer;
    for (vertex, &inflow) in net_inflow(surface, flow)?.iter() {
        let due = value * (i128::from(vertex == sink) - i128::from(vertex == source));
        ensure!(inflow == due, "the net flow into vertex {vertex} is {inflow}, not {due}");
    }
    within_capacities(capacities, flow)?;
    ensure!(source_side.len() == surface.vertex_count(), "the cut does not place every vertex");
    ensure!(source_side[source] && !source_side[sink], "the cut does not separate the source from the sink");
    let crossing = surface.darts().filter(|&dart| source_side[surface.tail(dart)] && !source_side[surface.head(dart)]);
    let cut: i128 = crossing.filter_map(|dart| capacities.get(dart)).map(i128::from).sum();
    ensure!(cut == *value, "the cut has capacity {cut}, but the flow has value {value}");
    Ok(())
}

fn net_inflow(surface: &Surface, flow: &EdgeMap<i64>) -> Result<VertexMap<i128>, Violation> {
    ensure!(flow.len() == surface.edge_count(), "the flow does not cover every edge");
    let mut inflow = surface.vertex_map(0);
    for (edge, &amount) in flow.iter() {
        inflow[surface.head(edge.forward())] += i128::from(amount);
        inflow[surface.tail(edge.forward())] -= i128::from(amount);
    }
    Ok(inflow)
}

fn within_capacities(capacities: &Weights, flow: &EdgeMap<i64>) -> Result<(), Violation> {
    for (edge, &amount) in flow.iter() {
        let [forward, backward] = edge.darts().map(|dart| i128::from(capacities.get(dart).unwrap_or(0)));
        ensure!(
            (-backward..=forward).contains(&amount.into()),
            "the flow {amount} on edge {edge} exceeds its capacity"
        );
    }
    Ok(())
}
