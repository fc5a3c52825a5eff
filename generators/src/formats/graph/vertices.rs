//! What the named attributes of vertices mean: coordinates, demands and names.

use super::Graph;
use super::attributes::Attributes;
use crate::formats::error::{Place, Result};
use crate::formats::input::{Number, real};
use crate::geodesic::is_on_earth;
use crate::provenance::{Gravity, Role};

/// What files call the three coordinates.
pub(super) const AXIS_NAMES: [&[&str]; 3] = [
    &["x", "lon", "lng", "long", "longitude", "easting", "xcoord"],
    &["y", "lat", "latitude", "northing", "ycoord"],
    &["z"],
];

/// What is known of one vertex.
#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    pub point: Option<[f64; 3]>,
    pub demand: Option<Number>,
}

/// An empty set of attributes, which keeps the values of all that mean something for a vertex.
pub(super) fn vertex_attributes(file: Place<'_>) -> Attributes<'_> {
    Attributes::new(file, |key| {
        AXIS_NAMES.iter().any(|names| names.contains(&key)) || ["demand", "supply", "name", "label"].contains(&key)
    })
}

/// What the attributes say of each of `rows` vertices.
pub(super) fn sites(all: &Attributes<'_>, rows: usize, graph: &mut Graph) -> Result<Vec<Site>> {
    let mut sites = vec![Site::default(); rows];
    if let [Some(x), Some(y), z] = AXIS_NAMES.map(|names| all.given(names)) {
        let notation = all.notation(&Vec::from_iter([x, y].into_iter().chain(z)), &mut graph.repairs)?;
        let values = |axis| all.numbers(axis, rows, "coordinate", notation, real);
        let (xs, ys, zs) = (values(x)?, values(y)?, z.map(values).transpose()?);
        for (row, site) in sites.iter_mut().enumerate() {
            site.point = xs[row].zip(ys[row]).map(|(x, y)| [x, y, zs.as_ref().and_then(|zs| zs[row]).unwrap_or(0.0)]);
        }
        if all.list[x].key != "x" && all.list[x].key != "xcoord" {
            let fit = sites.iter().filter_map(|site| site.point).all(is_on_earth);
            graph.provenance.in_degrees = Some(fit && all.list[x].key != "easting");
        }
    }
    match demands(all, rows, graph) {
        Ok(demands) => sites.iter_mut().zip(demands).for_each(|(site, demand)| site.demand = demand),
        Err(fault) => graph.provenance.remark(&[Role::Cost], Gravity::Impossible, fault),
    }
    if all.given(&["capacity", "cap"]).is_some() {
        let text = "passed over the capacities of the vertices; only those of the edges count";
        graph.provenance.remark(&[Role::Capacity, Role::Cost], Gravity::Incomplete, text);
    }
    if let Some(weight) = all.given(&["weight", "cost", "prize"]).filter(|&at| all.list[at].is_numeric()) {
        let text = format!("passed over the {} of the vertices; only the edges count", all.list[weight].name);
        graph.provenance.remark(&[Role::Connection], Gravity::Incomplete, text);
    }
    Ok(sites)
}

/// A supply is a negative demand.
fn demands(all: &Attributes<'_>, rows: usize, graph: &mut Graph) -> Result<Vec<Option<Number>>> {
    let mut values = |key: &str| match all.given(&[key]) {
        Some(at) => all.numbers(at, rows, key, all.notation(&[at], &mut graph.repairs)?, Number::parse),
        None => Ok(vec![None; rows]),
    };
    let net = |(demand, supply): (Option<Number>, Option<Number>)| match supply
        .filter(|&supply| supply != Number::default())
    {
        None => Ok(demand.or(supply)),
        Some(supply) if demand.unwrap_or_default() == Number::default() => Ok(Some(supply.negated())),
        Some(_) => all.file.refuse("a vertex has both a demand and a supply; give only their difference"),
    };
    values("demand")?.into_iter().zip(values("supply")?).map(net).collect()
}
