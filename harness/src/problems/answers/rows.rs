//! Reads the CSV of an answer.

use std::fmt::Display;
use std::fs;

use cotree_algorithms::{Vertex, VertexMap};

use super::amount::Amount;
use super::judge::{Fault, Judge, Verdict, quoted, require};

/// An answer may have this many bytes, or so many per dart if that is more.
const LEAST_LIMIT: u64 = 1 << 30;
const LIMIT_PER_DART: u64 = 256;

/// One row, whose cells are found by the names of their columns.
pub struct Row<'a> {
    pub line: u64,
    header: &'a [String],
    record: &'a csv::ByteRecord,
    find: &'a dyn Fn(&str) -> Option<Vertex>,
}

/// The fault `cause` on a `line` of the answer.
pub fn at(line: u64, cause: impl Display) -> Fault {
    Fault::Wrong(format!("line {line}: {cause}"))
}

/// Turns each row into a `T`. The header must name the `required` columns. An empty file has no rows.
pub fn read<T>(judge: &Judge, required: &[&str], mut parse: impl FnMut(&Row) -> Verdict<T>) -> Verdict<Vec<T>> {
    let unreadable = |error: csv::Error| Fault::Wrong(format!("it cannot be read: {error}"));
    let limit = LEAST_LIMIT.max(LIMIT_PER_DART * judge.surface.dart_count() as u64);
    // Opening a pipe would wait for ever.
    let size = judge.given.path.metadata().ok().filter(fs::Metadata::is_file).map(|file| file.len());
    require!(size.is_some_and(|size| size <= limit), "it is not a regular file of at most {limit} bytes");
    let bytes = fs::read(judge.given.path).map_err(|error| unreadable(error.into()))?;
    let mut reader = csv::ReaderBuilder::new().flexible(true).trim(csv::Trim::All).from_reader(&bytes[..]);
    let header = reader.byte_headers().map_err(unreadable)?;
    let header = Vec::from_iter(header.iter().map(|name| String::from_utf8_lossy(name).to_lowercase()));
    if let Some(missing) =
        required.iter().find(|&column| !header.is_empty() && !header.iter().any(|name| name == column))
    {
        let (found, required) = (quoted(&header.join(",")), required.join(","));
        return Err(at(1, format!("the header {found} has no column {missing}; it needs {required}")));
    }
    let (find, mut record, mut rows) = (judge.task.instance.vertex_finder(), csv::ByteRecord::new(), Vec::new());
    while reader.read_byte_record(&mut record).map_err(unreadable)? {
        // A record's position is before the line breaks that lead up to it.
        let (start, line) = record.position().map_or((0, 1), |start| (start.byte() as usize, start.line()));
        let breaks = bytes.iter().skip(start).take_while(|byte| b"\r\n".contains(byte));
        let line = line + breaks.filter(|&&byte| byte == b'\n').count() as u64;
        if record.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
            return Err(at(line, format!("the row has {} cells, and the header {}", record.len(), header.len())));
        } else if record.iter().any(|cell| !cell.is_empty()) {
            rows.push(parse(&Row { line, header: &header, record: &record, find: &find })?);
        }
    }
    Ok(rows)
}

/// For each vertex that the column `vertex` names, its line and what `parse` makes of its row.
pub fn per_vertex<T: Clone>(
    judge: &Judge,
    required: &[&str],
    parse: impl Fn(&Row) -> Verdict<T>,
) -> Verdict<VertexMap<Option<(u64, T)>>> {
    let mut found = judge.surface.vertex_map(None);
    read(judge, required, |row| {
        let vertex = row.vertex("vertex")?;
        let earlier = found[vertex].replace((row.line, parse(row)?));
        earlier
            .map_or(Ok(()), |(line, _)| Err(row.fault(format!("vertex {} is on line {line} too", judge.name(vertex)))))
    })?;
    Ok(found)
}

impl Row<'_> {
    pub fn fault(&self, cause: impl Display) -> Fault {
        at(self.line, cause)
    }

    pub fn has(&self, column: &str) -> bool {
        self.header.iter().any(|name| name == column)
    }

    /// The cell, which is empty if the row or the header lacks it.
    pub fn text(&self, column: &str) -> &str {
        let cell = self.header.iter().position(|name| name == column).and_then(|place| self.record.get(place));
        str::from_utf8(cell.unwrap_or_default()).unwrap_or("\u{fffd}")
    }

    /// The vertex that the cell names, if any. A column of floats names vertex 7 as `7.0`.
    pub fn any_vertex(&self, column: &str) -> Option<Vertex> {
        let name = self.text(column);
        (self.find)(name).or_else(|| (self.find)(name.strip_suffix(".0")?))
    }

    pub fn vertex(&self, column: &str) -> Verdict<Vertex> {
        let unknown = || self.fault(format!("the {column} {} is no vertex of the input", quoted(self.text(column))));
        self.any_vertex(column).ok_or_else(unknown)
    }

    pub fn amount(&self, column: &str, decimals: u32) -> Verdict<Amount> {
        let text = self.text(column);
        // Below this, sums and products with weights stay far from saturating.
        let amount = Amount::parse(text, decimals).filter(|amount| amount.to_f64().abs() < 1e30);
        amount.ok_or_else(|| self.fault(format!("the {column} {} is not a number, or is too large", quoted(text))))
    }

    /// The column `distance`, which has none for a vertex out of reach.
    pub fn distance(&self, decimals: u32) -> Verdict<Option<Amount>> {
        match self.is_one_of("distance", &["", "inf", "infinity", "nan", "none", "null"]) {
            true => Ok(None),
            false => self.amount("distance", decimals).map(Some),
        }
    }

    pub fn is_one_of(&self, column: &str, words: &[&str]) -> bool {
        words.iter().any(|word| self.text(column).eq_ignore_ascii_case(word))
    }
}
