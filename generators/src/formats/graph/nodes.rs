//! Companion files, which list a graph's vertices and where they lie. Any kind goes with any graph.

use std::path::Path;

use super::Graph;
use super::labels::Labels;
use super::notation::note_code_page;
use super::vertices::{AXIS_NAMES, Site, sites, vertex_attributes};
use crate::formats::error::{Place, Result, quoted};
use crate::formats::format::extension;
use crate::formats::input::{Line, Source, is, real, to_text};
use crate::formats::table::Table;
use crate::formats::{Format, ReadOptions};

const ID_NAMES: [&str; 9] = ["id", "nodeid", "node", "vertex", "vertexid", "osmid", "name", "label", "key"];

/// A vertex's name, unless the file goes by position, and what the file says of it.
type Node<'a> = (Option<&'a [u8]>, Site);

/// The points of vertices that are numbered from 1. Each may be given once, and all or none must be.
pub(super) struct Points {
    points: Vec<[f64; 3]>,
    given: Vec<bool>,
}

impl Points {
    pub fn new(count: usize) -> Self {
        Self { points: vec![[0.0; 3]; count], given: vec![false; count] }
    }

    #[inline]
    pub fn set(&mut self, vertex: usize, point: [f64; 3], place: Place<'_>) -> Result<()> {
        self.points[vertex] = point;
        match std::mem::replace(&mut self.given[vertex], true) {
            true => place.refuse(format!("vertex {} has coordinates already", vertex + 1)),
            false => Ok(()),
        }
    }

    pub fn finish(self, end: Place<'_>) -> Result<Vec<[f64; 3]>> {
        match self.given.iter().position(|given| !given) {
            Some(vertex) => end.refuse(format!("vertex {} has no coordinates; is the file cut short?", vertex + 1)),
            None => Ok(self.points),
        }
    }
}

/// The coordinates of `count` vertices that are numbered from 1, if there is a `companion`.
pub(super) fn numbered(
    companion: Option<&Path>,
    count: usize,
    owner: Format,
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<Option<Vec<[f64; 3]>>> {
    let Some(path) = companion else { return Ok(None) };
    let (mut points, mut rows) = (Points::new(count), 0);
    let last = read(path, owner, options, graph, |(name, site), place| {
        rows += 1;
        let vertex = match name {
            Some(name) => Line::new(name, place).index("vertex", 1, count)?,
            None => place.index("vertex", rows, 1, count)?,
        };
        site.point.map_or(Ok(()), |point| points.set(vertex, point, place))
    })?;
    points.finish(Place::file(path).at(last)).map(Some)
}

/// Declares the vertices in the file at `path`. If it goes by position, they are named from 0.
pub(super) fn declare(
    path: &Path,
    labels: &mut Labels,
    owner: Format,
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<()> {
    read(path, owner, options, graph, |(name, site), place| {
        let name = name.map_or_else(|| labels.len().to_string().into(), to_text);
        labels.declare(&name, place, options).map(|vertex| *labels.site(vertex.index()) = site)
    })?;
    if labels.len() == 0 { Place::file(path).refuse("the file lists no vertices") } else { Ok(()) }
}

/// Moves declared vertices to where the file at `path` says.
pub(super) fn relocate(path: &Path, labels: &mut Labels, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    let mut rows = 0;
    read(path, Format::GraphMl, options, graph, |(name, site), place| {
        let vertex = match name {
            Some(name) => labels
                .find(&to_text(name))
                .ok_or_else(|| place.error(format!("the graph has no vertex {}", quoted(name))))?,
            None => cotree_algorithms::Vertex::new(place.index("vertex", rows, 0, labels.len())?),
        };
        rows += 1;
        let known = labels.site(vertex.index());
        *known = Site { point: site.point, demand: site.demand.or(known.demand) };
        Ok(())
    })?;
    Ok(())
}

/// Visits the nodes of a `.co`, `.xyz`, `.cnode` or table, and returns the last line. The extension
/// tells the kind; else the first line does; else it is the kind that `owner` usually has.
fn read(
    path: &Path,
    owner: Format,
    options: &ReadOptions,
    graph: &mut Graph,
    mut visit: impl FnMut(Node<'_>, Place<'_>) -> Result<()>,
) -> Result<usize> {
    let (mut source, file) = (Source::open(path, options)?, Place::file(path));
    let first = Line::new(source.peek(256)?, file).word().unwrap_or_default();
    let is_dimacs = |word: &[u8]| is(word, "c") || is(word, "p") || is(word, "v");
    let has_names = match extension(path).as_str() {
        "xyz" => false,
        "co" | "cnode" => true,
        "tntp" => return tntp(source, visit),
        "csv" | "tsv" => return table(source, graph, visit),
        _ if !is_dimacs(first) && real(first).is_err() => return table(source, graph, visit),
        _ => owner != Format::Metis || is_dimacs(first),
    };
    while let Some(mut line) = source.line()? {
        let mut ahead = line;
        match ahead.word().unwrap_or_default() {
            b"v" | b"V" => line = ahead,
            [b'c' | b'C' | b'p' | b'P' | b'#' | b'%', ..] => continue,
            _ => {}
        }
        let name = if has_names { Some(line.field("vertex")?) } else { None };
        let point = line.point()?;
        line.end()?;
        visit((name, Site { point: Some(point), demand: None }), line.place)?;
    }
    Ok(source.place().line)
}

/// Lines `id x y ;` below a header.
fn tntp(mut source: Source<'_>, mut visit: impl FnMut(Node<'_>, Place<'_>) -> Result<()>) -> Result<usize> {
    source.comment = Some(b';');
    while let Some(mut line) = source.line()? {
        if let Some(name) = line.word().filter(|name| name[0].is_ascii_digit()) {
            let point = Some([line.real("x coordinate")?, line.real("y coordinate")?, 0.0]);
            visit((Some(name), Site { point, demand: None }), line.place)?;
        }
    }
    Ok(source.place().line)
}

fn table(
    source: Source<'_>,
    graph: &mut Graph,
    mut visit: impl FnMut(Node<'_>, Place<'_>) -> Result<()>,
) -> Result<usize> {
    let file = source.place();
    let has = |header: &[String], names: &[&str]| header.iter().any(|cell| names.contains(&cell.as_str()));
    let mut table = Table::read(source)?;
    table.find_header(|header| has(header, &ID_NAMES) || has(header, AXIS_NAMES[0]) && has(header, AXIS_NAMES[1]));
    let (id, names) = match table.header.is_empty() {
        true if !(3..=4).contains(&table.width) || !table.starts_with_data() => {
            return file.at(table.first_line).refuse("no header names the columns id, x and y");
        }
        true => (Some(0), ["id", "x", "y", "z"].map(String::from).into()),
        // R and pandas leave the column of names without a name.
        false => (table.column(&ID_NAMES).or(table.column(&[""]).filter(|&at| at == 0)), table.names.clone()),
    };
    if table.column(AXIS_NAMES[0]).is_some() != table.column(AXIS_NAMES[1]).is_some() {
        return file.at(table.first_line - 1).refuse("the header names only one of the columns x and y");
    }
    let (mut attributes, mut rows) = (vertex_attributes(file), Vec::new());
    attributes.delimiter = Some(table.delimiter);
    names.iter().try_for_each(|name| attributes.add(name, file).map(drop))?;
    table.for_each_row(|row| {
        let name = id.map(|id| row.required(id, "id")).transpose()?;
        note_code_page(&table, name.unwrap_or_default(), &mut graph.repairs);
        for column in 0..table.width {
            row.get(column).inspect(|cell| attributes.set(column, rows.len(), cell, row.place.line));
        }
        rows.push((name.map(Box::<str>::from), row.place.line));
        Ok(())
    })?;
    for ((name, line), site) in rows.iter().zip(sites(&attributes, rows.len(), graph)?) {
        visit((name.as_deref().map(str::as_bytes), site), file.at(*line))?;
    }
    Ok(rows.last().map_or(0, |(_, line)| *line))
}
