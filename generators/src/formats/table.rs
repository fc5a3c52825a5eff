//! Text and tables as people and spreadsheets save them.

use std::path::{Path, PathBuf};

use super::ReadOptions;
use super::error::{FileError, Place, Result};
use super::input::{Source, to_text};

/// How many lines of title may stand above a header.
const MAX_TITLE: usize = 50;

/// The text of a file, with LF line ends and no byte-order mark.
///
/// It may be gzipped, and in UTF-8 or UTF-16. Bytes that are not valid UTF-8 are read as Windows-1252.
///
/// # Errors
/// If the file cannot be read, or exceeds the default limits of [`ReadOptions`].
pub fn read_text(path: &Path) -> std::result::Result<String, FileError> {
    Ok(text_of(Source::open(path, &ReadOptions::default())?)?.0)
}

/// The text, and whether some of it is not UTF-8.
fn text_of(source: Source<'_>) -> Result<(String, bool)> {
    let (text, legacy) = match String::from_utf8(source.into_bytes()?) {
        Ok(text) => (text, false),
        Err(error) => (to_text(error.as_bytes()).into_owned(), true),
    };
    Ok((if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }, legacy))
}

/// Calls `row` with the cells of the named `columns` for each row of a CSV file.
///
/// The file is read as by [`read_text`]. Commas, semicolons, tabs, bars or blanks may separate the cells.
/// The header may be in any case and order, below a title. A file with exactly these columns may lack
/// it. Cells are trimmed; empty rows and lines that start with `#` are passed over.
///
/// # Errors
/// If the file cannot be read or lacks a column or a cell; or what `row` returns, with the file and line.
///
/// # Examples
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("pairs.csv");
/// std::fs::write(&path, "My pairs\r\nTarget;Source\r\n7;3\r\n")?;
/// let mut pairs = Vec::new();
/// cotree_generators::formats::read_columns(&path, ["source", "target"], |[source, target]| {
///     pairs.push(format!("{source} to {target}"));
///     Ok(())
/// })?;
/// assert_eq!(pairs, ["3 to 7"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_columns<const N: usize>(
    path: &Path,
    columns: [&str; N],
    mut row: impl FnMut([&str; N]) -> std::result::Result<(), String>,
) -> std::result::Result<(), FileError> {
    let is_header = |header: &[String]| columns.iter().all(|column| header.contains(&simplified(column)));
    let table = Table::read(Source::open(path, &ReadOptions::default())?, is_header)?;
    let positions: [usize; N] = std::array::from_fn(|at| table.column(&[&simplified(columns[at])]).unwrap_or(at));
    if table.header.is_empty() && (table.width != N || !table.starts_with_data()) {
        return Place::file(path)
            .at(table.first_line)
            .refuse(format!("no header names the columns {}", columns.join(", ")));
    }
    table.for_each_row(|cells| {
        let mut wanted = [""; N];
        for (at, cell) in wanted.iter_mut().enumerate() {
            *cell = cells.required(positions[at], columns[at])?;
        }
        row(wanted).map_err(|cause| cells.place.error(cause))
    })
}

/// A column's name in lower case, with only its letters and digits, and without a unit in brackets.
pub(super) fn simplified(name: &str) -> String {
    name.chars()
        .take_while(|c| !"([".contains(*c))
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Delimited text, with its dialect worked out.
pub(super) struct Table {
    path: PathBuf,
    text: String,
    /// Where the rows start, in bytes and in lines.
    start: usize,
    pub first_line: usize,
    pub delimiter: u8,
    /// The simplified names of the columns. Empty if there is no header.
    pub header: Vec<String>,
    /// The number of cells in the header, or else in the first row.
    pub width: usize,
    /// Whether some of the text is not UTF-8.
    pub is_legacy: bool,
}

/// The cells of one row.
pub(super) struct Row<'a> {
    record: &'a csv::StringRecord,
    pub place: Place<'a>,
}

impl<'a> Row<'a> {
    /// The cell in `column`, unless it is empty.
    pub fn get(&self, column: usize) -> Option<&'a str> {
        self.record.get(column).map(str::trim).filter(|cell| !cell.is_empty())
    }

    pub fn required(&self, column: usize, what: &str) -> Result<&'a str> {
        self.get(column).ok_or_else(|| self.place.error(format!("the row has no {what}")))
    }
}

impl Table {
    const DELIMITERS: [u8; 5] = *b"\t;,| ";

    /// The header is the first line that `is_header` accepts, split by any delimiter.
    pub fn read(source: Source<'_>, is_header: impl Fn(&[String]) -> bool) -> Result<Self> {
        let path = source.place().path.to_owned();
        let (text, is_legacy) = text_of(source)?;
        let mut table =
            Self { path, text, start: 0, first_line: 1, delimiter: b',', header: Vec::new(), width: 0, is_legacy };
        let mut offset = 0;
        let lines = table.text.split_inclusive('\n').zip(1..).map(|(line, number)| {
            offset += line.len();
            (line, number, offset)
        });
        let lines: Vec<_> = lines.filter(|(line, ..)| line.contains(char::is_alphanumeric)).take(MAX_TITLE).collect();
        let is_data = |line: &str| !line.starts_with(['#', '%']) && !line.starts_with("sep=");
        let data: Vec<_> = lines.iter().filter(|(line, ..)| is_data(line)).collect();
        // A title may hold any character, so the last of these lines shows best what separates cells.
        let in_use = |delimiter: &u8| data.last().is_none_or(|(line, ..)| cells(line, *delimiter).len() > 1);
        let delimiters: Vec<u8> = Self::DELIMITERS.into_iter().filter(in_use).collect();
        for tried in [&delimiters[..delimiters.len().min(1)], &Self::DELIMITERS] {
            for (&(line, number, end), &delimiter) in lines.iter().flat_map(|line| tried.iter().map(move |d| (line, d)))
            {
                let header: Vec<String> =
                    cells(line.trim_start_matches(['#', '%']), delimiter).iter().map(|cell| simplified(cell)).collect();
                if (delimiter != b' ' || tried.len() == 1) && is_header(&header) {
                    (table.start, table.first_line, table.delimiter) = (end, number + 1, delimiter);
                    (table.width, table.header) = (header.len(), header);
                    return Ok(table);
                }
            }
        }
        table.delimiter = delimiters.first().copied().unwrap_or(b',');
        if let Some(&&(line, number, end)) = data.first() {
            (table.start, table.first_line, table.width) =
                (end - line.len(), number, cells(line, table.delimiter).len());
        }
        Ok(table)
    }

    pub fn place(&self, line: usize) -> Place<'_> {
        Place::file(&self.path).at(line)
    }

    /// The position of the first of `names` that the header has.
    pub fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.header.iter().position(|cell| cell == name))
    }

    /// Whether the first row looks like the second: with digits in the same columns. Else it is a header or a title.
    pub fn starts_with_data(&self) -> bool {
        let shape = |line: &str| {
            Vec::from_iter(
                cells(line, self.delimiter)
                    .iter()
                    .map(|cell| cell.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))),
            )
        };
        let mut lines = self.text[self.start..]
            .lines()
            .filter(|line| line.contains(char::is_alphanumeric) && !line.starts_with('#'));
        let (first, second) = (lines.next().map(shape).unwrap_or_default(), lines.next().map(shape));
        first.contains(&true) || second.is_some_and(|second| second == first)
    }

    pub fn for_each_row(&self, mut visit: impl FnMut(Row<'_>) -> Result<()>) -> Result<()> {
        let (body, file) = (&self.text.as_bytes()[self.start..], Place::file(&self.path));
        let (mut reader, mut record) = (reader(body, self.delimiter), csv::StringRecord::new());
        while reader.read_record(&mut record).map_err(|error| file.error(error))? {
            let (start, line) = record.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
            let blank_lines = body[start..].iter().take_while(|&&byte| byte == b'\n').count();
            let place = file.at(self.first_line + line - 1 + blank_lines);
            if self.delimiter == b' ' {
                record = record.iter().filter(|cell| !cell.is_empty()).collect();
            }
            let row = Row { record: &record, place };
            let Some(last) = (0..record.len()).rfind(|&column| row.get(column).is_some()) else { continue };
            if body[start + blank_lines] == b'#' {
                continue;
            } else if last >= self.width {
                return place.refuse(format!(
                    "the row has {} cells where {} are expected; a cell that holds the separator needs quotes",
                    last + 1,
                    self.width
                ));
            }
            visit(row)?;
        }
        Ok(())
    }
}

fn reader(text: &[u8], delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let record = reader(line.as_bytes(), delimiter).into_records().flatten().next().unwrap_or_default();
    record.iter().map(|cell| cell.trim().to_owned()).filter(|cell| delimiter != b' ' || !cell.is_empty()).collect()
}
