//! A table with one row for each edge, and perhaps a table of nodes.

use std::path::Path;

use super::labels::Labels;
use super::notation::{Notation, note_code_page};
use super::{Graph, WEIGHT_NAMES, nodes};
use crate::buckets::Buckets;
use crate::formats::error::{Place, Result, counted, quoted};
use crate::formats::input::Source;
use crate::formats::repairs::{OPPOSITE_ROWS, UNUSED_COLUMNS};
use crate::formats::table::{Row, Table, simplified};
use crate::formats::{Format, ReadOptions};
use crate::{Instance, Repair};

/// What tables call the two ends. A name may go on with one of [`END_SUFFIXES`].
const END_NAMES: [[&str; 2]; 13] = [
    ["source", "target"],
    ["u", "v"],
    ["from", "to"],
    ["tail", "head"],
    ["src", "dst"],
    ["src", "dest"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["start", "end"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["v1", "v2"],
];
const END_SUFFIXES: [&str; 4] = ["", "id", "node", "nodeid"];
const REVERSE_NAMES: [&str; 4] = ["reverseweight", "reverselength", "reversecost", "reversecapacity"];

struct Columns {
    ends: [usize; 2],
    weight: Option<usize>,
    reverse: Option<usize>,
    one_way: Option<usize>,
    /// Gephi's column, which may as well hold kinds of road.
    kind: Option<usize>,
}

fn ends(header: &[String]) -> Option<[usize; 2]> {
    let find = |name: &str, suffix: &str| header.iter().position(|cell| cell.strip_prefix(name) == Some(suffix));
    END_SUFFIXES
        .iter()
        .find_map(|suffix| END_NAMES.iter().find_map(|[tail, head]| Some([find(tail, suffix)?, find(head, suffix)?])))
}

pub(in crate::formats) fn read(source: Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    let (file, options) = (source.place(), source.options);
    let (mut graph, mut labels) = (Graph::default(), Labels::default());
    let table = Table::read(source, |header| ends(header).is_some())?;
    let columns = Columns::of(&table, file, options, &mut graph.repairs)?;
    let numeric: Vec<usize> = columns.weight.into_iter().chain(columns.reverse).collect();
    let notation = Notation::of(&table, &numeric, &mut graph.repairs)?;
    if let Some(path) = companion {
        nodes::declare(path, &mut labels, Format::Csv, options, &mut graph.repairs)?;
    }
    table.for_each_row(|row| {
        let mut end = |column: usize, what: &str| {
            let name = row.required(column, what)?;
            note_code_page(&table, name, &mut graph.repairs);
            labels.mention(name, row.place, options)
        };
        let (tail, head) = (end(columns.ends[0], "source")?, end(columns.ends[1], "target")?);
        let number = |cell| notation.number(cell, "weight", row.place);
        let weight = columns.weight.map(|column| number(row.required(column, "weight")?)).transpose()?;
        let one_way = options.directed || columns.reverse.is_some() || columns.is_one_way(&row)?;
        graph.add([tail, head], weight, one_way, row.place, options)?;
        // pgRouting marks a missing direction with -1.
        match columns.reverse.and_then(|column| row.get(column)).filter(|cell| !["-", "-1", "-1.0"].contains(cell)) {
            Some(cell) => graph.add([head, tail], Some(number(cell)?), true, row.place, options),
            None => Ok(()),
        }
    })?;
    if graph.ends.is_empty() {
        return file.at(table.first_line - 1).refuse("the table has no rows");
    }
    note_opposite_rows(&mut graph, labels.len());
    labels.into_instance(graph, file, companion.map_or(file, Place::file))
}

impl Columns {
    fn of(table: &Table, file: Place<'_>, options: &ReadOptions, repairs: &mut Vec<Repair>) -> Result<Self> {
        let Some(ends) = ends(&table.header) else {
            if (2..=3).contains(&table.width) && table.starts_with_data() && options.weight_column.is_none() {
                let weight = (table.width == 3).then_some(2);
                return Ok(Self { ends: [0, 1], weight, reverse: None, one_way: None, kind: None });
            }
            return file.at(table.first_line).refuse(
                "no header names the columns source and target (or from and to, or u and v); \
                 a table without a header must hold just the two ends and perhaps a weight",
            );
        };
        let [one_way, kind] = [&["oneway", "directed"][..], &["type"]].map(|names| table.column(names));
        let unused = |at: &usize| !ends.contains(at) && ![one_way, kind].contains(&Some(*at));
        let others: Vec<&str> = (0..table.width).filter(unused).map(|at| table.header[at].as_str()).collect();
        let others: Vec<&str> =
            others.into_iter().filter(|name| !["", "id", "key", "label", "name"].contains(name)).collect();
        let (weight, reverse) = match &options.weight_column {
            None => (table.column(&WEIGHT_NAMES), table.column(&REVERSE_NAMES)),
            Some(name) => {
                let cause = || {
                    format!("there is no column {} for the weights, among {}", quoted(name), table.header.join(", "))
                };
                let weight =
                    table.column(&[&simplified(name)]).ok_or_else(|| file.at(table.first_line - 1).error(cause()))?;
                (Some(weight), table.column(&[&format!("reverse{}", simplified(name))]))
            }
        };
        if weight.is_none() && !others.is_empty() {
            let message = format!(
                "no column is named weight, length or cost; --weight-column takes one of {}",
                others.join(", ")
            );
            repairs.push(Repair { kind: UNUSED_COLUMNS, count: others.len(), message });
        }
        Ok(Self { ends, weight, reverse: reverse.filter(|_| weight.is_some()), one_way, kind })
    }

    fn is_one_way(&self, row: &Row<'_>) -> Result<bool> {
        let cell = |column: Option<usize>| column.and_then(|column| row.get(column)).map(str::to_lowercase);
        match cell(self.one_way).as_deref() {
            None => Ok(cell(self.kind).is_some_and(|kind| kind == "directed")),
            Some("true" | "t" | "yes" | "y" | "1") => Ok(true),
            Some("false" | "f" | "no" | "n" | "0") => Ok(false),
            Some(other) => row
                .place
                .refuse(format!("{} does not say whether the edge is one-way; write true or false", quoted(other))),
        }
    }
}

/// Edges that are listed both ways round were probably meant as arcs, but the table does not say.
fn note_opposite_rows(graph: &mut Graph, vertex_count: usize) {
    let (group, groups) = Buckets::group_pairs(vertex_count, &graph.ends);
    let mut seen = vec![[false; 2]; groups];
    for (link, [tail, head]) in graph.ends.iter().enumerate().filter(|&(link, _)| !graph.one_way[link]) {
        seen[group[link] as usize][usize::from(tail < head)] = true;
    }
    let count = seen.iter().filter(|&&ways| ways == [true; 2]).count();
    if count > 0 {
        let pairs = counted(count, "pair of vertices is", "pairs of vertices are");
        let message =
            format!("{pairs} listed both ways round, which gives parallel edges; --directed reads each row as an arc");
        graph.repairs.push(Repair { kind: OPPOSITE_ROWS, count, message });
    }
}
