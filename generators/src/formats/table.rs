//! Text and tables as people and spreadsheets save them.

use std::ops::ControlFlow;
use std::path::PathBuf;

use super::error::{Place, Result};
use super::input::{Source, to_text};

/// How many lines of title may stand above a header.
const MAX_TITLE: usize = 50;

/// The text, and whether some of it is not UTF-8.
pub(super) fn text_of(source: Source<'_>) -> Result<(String, bool)> {
    let (text, legacy) = match String::from_utf8(source.into_bytes()?) {
        Ok(text) => (text, false),
        Err(error) => (to_text(error.as_bytes()).into_owned(), true),
    };
    Ok((if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }, legacy))
}

/// A column's name in lower case, with only its letters and digits, and without a unit in brackets.
pub(super) fn simplified(name: &str) -> String {
    name.chars()
        .take_while(|c| !"([".contains(*c))
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether `cell` looks like a number, in any notation.
pub(super) fn is_numeral(cell: &str) -> bool {
    let digits = cell.trim_start_matches(['+', '-', '−', '.']);
    let is_part = |c: char| !c.is_alphabetic() && c != '_' || "eE".contains(c);
    digits.starts_with(|c: char| c.is_ascii_digit()) && digits.chars().all(is_part)
        || digits.eq_ignore_ascii_case("inf")
}

/// One of the first lines of a table.
#[derive(Clone)]
pub(super) struct TextLine {
    pub text: String,
    pub number: usize,
    /// Where it starts, in bytes.
    start: usize,
}

impl TextLine {
    pub fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with(['#', '%']) || self.text.starts_with("sep=")
    }
}

/// Delimited text, with its dialect worked out.
pub(super) struct Table {
    path: PathBuf,
    text: String,
    /// The first lines that hold a letter or a digit.
    pub lines: Vec<TextLine>,
    /// Where the rows start, in bytes and in lines.
    start: usize,
    pub first_line: usize,
    pub delimiter: u8,
    /// The names of the columns, as they are written and simplified. Empty if there is no header.
    pub names: Vec<String>,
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
    /// The first byte of its line that is no blank.
    mark: u8,
    /// Whether it is above the first row of a table without a header.
    pub is_leading: bool,
}

impl<'a> Row<'a> {
    /// The cell in `column`, unless it is empty.
    pub fn get(&self, column: usize) -> Option<&'a str> {
        self.record.get(column).map(str::trim).filter(|cell| !cell.is_empty())
    }

    pub fn required(&self, column: usize, what: &str) -> Result<&'a str> {
        self.get(column).ok_or_else(|| self.place.error(format!("the row has no {what}")))
    }

    pub fn len(&self) -> usize {
        self.record.len()
    }

    /// Whether it starts as a comment does.
    pub fn is_marked(&self) -> bool {
        b"#%".contains(&self.mark)
    }
}

impl Table {
    const DELIMITERS: [u8; 5] = *b"\t;,| ";

    /// The table, still without a header.
    pub fn read(source: Source<'_>) -> Result<Self> {
        let path = source.place().path.to_owned();
        let (mut text, is_legacy) = text_of(source)?;
        let mut lines = first_lines(&text);
        // A title may hold any character, so the last of these lines shows best what separates cells.
        let last = lines.iter().rfind(|line| !line.is_comment()).map_or("", |line| &line.text);
        let has_inner_tabs = lines.iter().any(|line| line.text.trim().contains('\t'));
        let in_use = |delimiter: &u8| (has_inner_tabs || *delimiter != b'\t') && cells(last, *delimiter).len() > 1;
        let mut delimiter = Self::DELIMITERS.into_iter().find(in_use).unwrap_or(b',');
        let is_mixed = |line: &TextLine| !line.is_comment() && has_blanks_too(&line.text, delimiter);
        let has_names = lines
            .iter()
            .any(|line| !line.is_comment() && !cells(&line.text, delimiter).iter().all(|cell| is_numeral(cell)));
        if delimiter == b' ' || lines.iter().any(is_mixed) && (!has_names || has_blanks_too(last, delimiter)) {
            (delimiter, text) = (b' ', if text.contains('\t') { text.replace('\t', " ") } else { text });
            lines = first_lines(&text);
        }
        let (names, header) = Default::default();
        let mut table =
            Self { path, text, lines, start: 0, first_line: 1, delimiter, names, header, width: 0, is_legacy };
        table.drop_header();
        Ok(table)
    }

    /// Takes the first line that `is_header` accepts, split by any delimiter, and returns whether there is one.
    ///
    /// A comment or a title may hold any words, so these count only if they are as many as the cells below.
    pub fn find_header(&mut self, is_header: impl Fn(&[String]) -> bool) -> bool {
        let others = Vec::from_iter(Self::DELIMITERS.into_iter().filter(|&delimiter| delimiter != b' '));
        for (tried, is_strict) in [(&[self.delimiter][..], true), (&[self.delimiter], false), (&others, false)] {
            for (at, &delimiter) in
                (0..self.lines.len()).flat_map(|at| tried.iter().map(move |delimiter| (at, delimiter)))
            {
                let (line, below) = (&self.lines[at], self.lines[at + 1..].iter().find(|line| !line.is_comment()));
                let names = cells(line.text.trim_start().trim_start_matches(['#', '%']), delimiter);
                let fits = below.is_none_or(|below| cells(&below.text, delimiter).len() == names.len());
                let is_prose = delimiter == b' ' && (is_strict || line.is_comment());
                if (fits || !is_prose) && is_header(&Vec::from_iter(names.iter().map(|name| simplified(name)))) {
                    self.delimiter = delimiter;
                    self.set_header(at, names);
                    return true;
                }
            }
        }
        false
    }

    fn set_header(&mut self, at: usize, names: Vec<String>) {
        let line = &self.lines[at];
        (self.start, self.first_line, self.width) = (line.start + line.text.len(), line.number + 1, names.len());
        (self.header, self.names) = (names.iter().map(|name| simplified(name)).collect(), names);
    }

    pub fn take_first_row_as_header(&mut self) {
        if let Some(at) = self.lines.iter().position(|line| !line.is_comment()) {
            self.set_header(at, self.cells(&self.lines[at]));
        }
    }

    /// Makes rows of the header and the title.
    pub fn drop_header(&mut self) {
        let first = self.lines.iter().find(|line| !line.is_comment());
        (self.start, self.first_line) = first.map_or((0, 1), |line| (line.start, line.number));
        self.forget_names();
    }

    /// Passes over the header, as if it were a title.
    pub fn forget_names(&mut self) {
        (self.names, self.header, self.width) = (Vec::new(), Vec::new(), self.first_cells().len());
    }

    pub fn prepend_unnamed_column(&mut self) {
        [&mut self.names, &mut self.header].into_iter().for_each(|names| names.insert(0, String::new()));
        self.width += 1;
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cells(&self, line: &TextLine) -> Vec<String> {
        cells(&line.text, self.delimiter)
    }

    /// The cells of the first row.
    pub fn first_cells(&self) -> Vec<String> {
        self.lines_below().next().map_or(Vec::new(), |line| self.cells(line))
    }

    pub fn header_line(&self) -> Option<&TextLine> {
        self.lines.iter().find(|line| !self.header.is_empty() && line.number + 1 == self.first_line)
    }

    /// The lines above the header that are no comments.
    pub fn title(&self) -> impl Iterator<Item = &TextLine> {
        self.lines.iter().filter(|line| !line.is_comment() && line.number + 1 < self.first_line)
    }

    /// The first few rows.
    pub fn lines_below(&self) -> impl Iterator<Item = &TextLine> {
        self.lines.iter().filter(|line| !line.is_comment() && line.number >= self.first_line)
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
        let is_number = |cell: &String| cell.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
        let mut shapes = self.lines_below().map(|line| Vec::from_iter(self.cells(line).iter().map(is_number)));
        let (first, second) = (shapes.next().unwrap_or_default(), shapes.next());
        first.contains(&true) || second.is_some_and(|second| second == first)
    }

    pub fn repeats_header(&self, row: &Row<'_>) -> bool {
        !self.names.is_empty()
            && self.names.iter().enumerate().all(|(at, name)| row.get(at).unwrap_or_default() == name)
    }

    /// Whether `test` holds for some line that is no comment, be it above the header or below.
    pub fn any_record(&self, mut test: impl FnMut(&csv::StringRecord) -> bool) -> bool {
        let visit = |row: Row<'_>| {
            Ok(if !row.is_marked() && test(row.record) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        };
        self.scan(0, 1, visit).unwrap_or(false)
    }

    /// Visits the rows. Lines that start with `#` are none.
    pub fn for_each_row(&self, mut visit: impl FnMut(Row<'_>) -> Result<()>) -> Result<()> {
        self.for_each_line(|row| match row.mark == b'#' || row.is_leading {
            true => Ok(()),
            false => self.check_width(&row).and_then(|()| visit(row)),
        })
    }

    /// Visits the rows and the comments among them, whatever their width.
    pub fn for_each_line(&self, mut visit: impl FnMut(Row<'_>) -> Result<()>) -> Result<()> {
        let is_bare = self.header.is_empty()
            && self.title().next().is_none()
            && self.lines.iter().all(|line| line.is_comment() || line.number >= self.first_line);
        let (start, line) = if is_bare { (0, 1) } else { (self.start, self.first_line) };
        let visit = |row: Row<'_>| {
            if row.is_leading && !row.is_marked() { Ok(()) } else { visit(row) }.map(ControlFlow::Continue)
        };
        self.scan(start, line, visit).map(drop)
    }

    pub fn check_width(&self, row: &Row<'_>) -> Result<()> {
        match (self.width..row.len()).rfind(|&column| row.get(column).is_some()) {
            None => Ok(()),
            Some(last) => row.place.refuse(format!(
                "the row has {} cells where {} are expected; a cell that holds the separator needs quotes",
                last + 1,
                self.width
            )),
        }
    }

    /// Visits what is not blank from the byte `start` on, which is on `first_line`. Returns whether `visit` broke off.
    fn scan(
        &self,
        start: usize,
        first_line: usize,
        mut visit: impl FnMut(Row<'_>) -> Result<ControlFlow<()>>,
    ) -> Result<bool> {
        let (body, file) = (&self.text.as_bytes()[start..], Place::file(&self.path));
        let (mut reader, mut record) = (reader(body, self.delimiter), csv::StringRecord::new());
        while reader.read_record(&mut record).map_err(|error| file.error(error))? {
            let (start, line) = record.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
            let blank_lines = body[start..].iter().take_while(|&&byte| byte == b'\n').count();
            let place = file.at(first_line + line - 1 + blank_lines);
            if self.delimiter == b' ' && record.iter().any(|cell| ["", "#"].contains(&cell)) {
                record = words(&record).collect();
            }
            let mark = body[start + blank_lines..].iter().copied().find(|&byte| byte != b' ').unwrap_or(0);
            let row = Row { record: &record, place, mark, is_leading: place.line < self.first_line };
            if row.is_marked() && record.as_slice().contains('\n') {
                return place
                    .refuse("a quote in this comment is not closed, and would swallow the lines below; remove it");
            } else if (0..row.len()).any(|column| row.get(column).is_some()) && visit(row)?.is_break() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn first_lines(text: &str) -> Vec<TextLine> {
    let mut end = 0;
    let lines = text.split_inclusive('\n').zip(1..).map(|(line, number)| {
        end += line.len();
        (line, number, end - line.len())
    });
    let lines = lines.filter(|(line, ..)| line.contains(char::is_alphanumeric));
    let mut others = 0;
    let is_early = |line: &TextLine| {
        others += usize::from(!line.is_comment());
        others <= MAX_TITLE
    };
    lines
        .map(|(text, number, start)| TextLine { text: text.to_owned(), number, start })
        .take(100 * MAX_TITLE)
        .take_while(is_early)
        .collect()
}

/// Whether `line` is two whole numbers and perhaps more numbers, of which `delimiter` leaves the first two together.
fn has_blanks_too(line: &str, delimiter: u8) -> bool {
    let words = Vec::from_iter(line.split_whitespace());
    let is_whole = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    (2..=4).contains(&words.len())
        && words[..2].iter().all(is_whole)
        && words.iter().all(|word| is_numeral(word))
        && cells(line, delimiter).iter().take(2).any(|cell| cell.contains(' '))
}

fn reader(text: &[u8], delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text)
}

/// The cells between runs of blanks, up to a comment that follows them.
fn words(record: &csv::StringRecord) -> impl Iterator<Item = &str> {
    record
        .iter()
        .filter(|cell| !cell.is_empty())
        .enumerate()
        .take_while(|&(at, cell)| at < 2 || cell != "#")
        .map(|(_, cell)| cell)
}

fn cells(line: &str, delimiter: u8) -> Vec<String> {
    let record = reader(line.as_bytes(), delimiter).into_records().flatten().next().unwrap_or_default();
    let owned = |cell: &str| cell.trim().to_owned();
    if delimiter == b' ' { words(&record).map(owned).collect() } else { record.iter().map(owned).collect() }
}
