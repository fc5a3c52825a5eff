//! The figures of an experiment that names none.

use serde_json::{Value, json};

use crate::groups::{Design, Partition};
use crate::records::{Column, Role, Status};
use crate::spec::Figure;

const COUNTERS: usize = 3;
/// With more instances than this, none has a row or a panel of its own.
const ROWS: usize = 40;
const PANELS: usize = 12;

/// Time, some counters and memory along what the sweep varies; then the variants against each other.
pub(crate) fn default_figures(design: &Design) -> Vec<Figure> {
    let records = design.records;
    let measured = |column: &&Column| (0..records.len()).any(|row| records.bounded(column, row).value > 0.0);
    let mut counters: Vec<&Column> = records.with_role(Role::Counter).filter(measured).collect();
    // A counter with many different values has more to tell.
    counters.sort_by_cached_key(|&column| std::cmp::Reverse(Partition::by(records, &[column]).len()));
    counters.truncate(COUNTERS);
    let ys = [records.column("seconds")].into_iter().chain(counters).chain([records.column("peak_bytes")]);
    let (kind, x, facet) = axes(design);
    let mut tables: Vec<Value> =
        ys.filter(measured).map(|y| json!({"kind": kind, "x": x, "y": y.name, "facet": facet})).collect();

    let keys: Vec<&Column> = design.choices.iter().copied().filter(|column| column.name != "build").collect();
    if let (false, Some(row)) = (keys.is_empty(), design.baseline_row()) {
        let by: Vec<&str> = keys.iter().map(|column| column.name.as_str()).collect();
        let baseline: Vec<String> = keys.iter().map(|column| column.cell(row).to_string()).collect();
        let ratios =
            json!({"kind": kind, "x": x, "facet": facet, "by": by, "baseline": baseline, "name": "time-ratios"});
        tables.insert(tables.len().min(1), ratios);
        tables.extend((design.cases.len() > 2).then(|| json!({"kind": "profile"})));
    }
    tables.extend(records.statuses.contains(&Status::Timeout).then(|| json!({"kind": "cactus"})));
    tables.extend(records.traces.iter().any(|traces| !traces.is_empty()).then(|| json!({"kind": "trace"})));
    tables.into_iter().filter_map(|table| serde_json::from_value(table).ok()).collect()
}

/// The kind, the x and the facets that keep the instances apart.
fn axes<'a>(design: &Design<'a>) -> (&'static str, &'a str, Vec<&'a str>) {
    let records = design.records;
    let generated = (0..records.len()).all(|row| !records.column("family").cell(row).is_empty());
    let parameters =
        || records.with_role(Role::Property).filter(|column| !column.is_derived() && design.instances.fixes(column));
    let sweeps = |column: &&Column| {
        column.is_numeric()
            && column.varies(0..records.len())
            && (0..records.len()).all(|row| !column.cell(row).is_empty())
    };
    // `size` is what was asked for, and so tells a sweep from a family that rounds it.
    let sized = Some(records.column("size")).filter(sweeps).or(Some(records.column("vertices")).filter(sweeps));
    let mut swept: Vec<&Column> = sized.into_iter().chain(parameters().filter(sweeps)).collect();
    swept.retain(|column| generated && design.instances.fixes(column));
    if let Some(x) = swept.iter().rev().max_by_key(|column| Partition::by(records, &[column]).len().min(3)) {
        let (mut parts, mut facet) = (Partition::by(records, &[x]), Vec::new());
        let words_first =
            parameters().filter(|column| !column.is_numeric()).chain(parameters().filter(|column| column.is_numeric()));
        for column in words_first {
            let finer = parts.refine(column);
            if finer.len() > parts.len() {
                parts = finer;
                facet.push(column);
            }
        }
        if Partition::by(records, &facet).len() <= PANELS {
            let x = if x.name == "size" { "vertices" } else { &x.name };
            return ("scaling", x, facet.iter().map(|column| column.name.as_str()).collect());
        }
    }
    if design.instances.len() <= ROWS {
        ("scaling", "instance", Vec::new())
    } else {
        ("scatter", "vertices", Vec::new())
    }
}
