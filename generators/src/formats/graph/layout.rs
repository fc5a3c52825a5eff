//! Where the header of a table of edges is, if it has one, and which columns hold the two ends.

use super::attributes::listed;
use super::choice::is_weight_name;
use crate::Repair;
use crate::formats::ReadOptions;
use crate::formats::error::{Result, counted, quoted};
use crate::formats::repairs::GUESSED_HEADER;
use crate::formats::table::{Table, TextLine, is_numeral, simplified};

/// What tables call the two ends. A name may go on with one of [`END_SUFFIXES`].
const END_NAMES: [[&str; 2]; 14] = [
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
    ["init", "term"],
];
const END_SUFFIXES: [&str; 4] = ["", "id", "node", "nodeid"];
const NO_ENDS: &str = "no header names the columns source and target (or from and to, or u and v)";

pub(super) struct Layout {
    pub ends: [usize; 2],
    /// The column that is the weight by its position.
    pub weight: Option<usize>,
    pub repairs: Vec<Repair>,
    /// Whether the first release took other lines for the rows.
    pub is_revised: bool,
}

fn named_ends(header: &[String]) -> Option<[usize; 2]> {
    let find = |name: &str, suffix: &str| header.iter().position(|cell| cell.strip_prefix(name) == Some(suffix));
    let usual =
        |suffix: &&str| END_NAMES.iter().find_map(|[tail, head]| Some([find(tail, suffix)?, find(head, suffix)?]));
    END_SUFFIXES.iter().find_map(usual)
}

/// Whether these are the names that pandas gives to columns without one: 0, 1 and so on, perhaps after the index.
fn are_positions(cells: &[String]) -> bool {
    let cells = if cells.first().is_some_and(String::is_empty) { &cells[1..] } else { cells };
    cells.len() >= 2 && cells.iter().zip(0..).all(|(cell, at)| *cell == at.to_string())
}

impl Layout {
    /// Settles the table's header. `has_header` is what the options or the format say of it.
    pub fn of(table: &mut Table, has_header: Option<bool>, is_konect: bool, options: &ReadOptions) -> Result<Self> {
        let mut layout = Self { ends: [0, 1], weight: None, repairs: Vec::new(), is_revised: false };
        if let Some(names) = &options.ends {
            layout.take_ends(table, names, has_header)?;
        } else if has_header != Some(false) && table.find_header(|header| named_ends(header).is_some()) {
            let is_below_row = table.title().any(|line| table.cells(line).len() == table.width);
            if is_below_row && table.names.iter().any(|name| is_numeral(name)) {
                // A row among others, between vertices with names such as u and v.
                table.drop_header();
                layout.guess_header(table, has_header, options)?;
                layout.is_revised = true;
            } else if has_header.is_none() && layout.header_is_a_row(table) {
                table.drop_header();
                layout.is_revised = true;
            } else {
                layout.ends = named_ends(&table.header).expect("that is how the header was found");
            }
        } else {
            layout.guess_header(table, has_header, options)?;
        }
        if table.header.is_empty() {
            // In a list with blanks, only some edges may have a weight.
            let filled = |line| table.cells(line).iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
            let first = table.lines_below().next().map_or(0, filled);
            let least = if table.delimiter == b' ' && first == 2 { 3 } else { first };
            let widths = table.lines_below().map(filled).filter(|&width| width <= table.width.max(3) || is_konect);
            table.width = widths.fold(least, usize::max);
            let is_plain = layout.ends == [0, 1] || layout.ends == [1, 0];
            if table.width < 2
                || table.width > 3 && !is_konect && options.ends.is_none() && options.weight_column.is_none()
            {
                return table.place(table.first_line).refuse(format!(
                    "{NO_ENDS}; a table without a header must hold just the two ends and perhaps a weight. \
                     --ends FROM,TO takes columns by name or by number, and --format another format"
                ));
            }
            layout.weight = (is_plain && (table.width == 3 || is_konect && table.width > 3)).then_some(2);
        } else {
            layout.note_title(table);
            layout.shift_past_row_names(table);
        }
        Ok(layout)
    }

    fn warn(&mut self, message: String) {
        self.repairs.push(Repair { kind: GUESSED_HEADER, count: 1, message });
    }

    fn took_as_edge(&mut self, line: &TextLine) {
        let (number, text) = (line.number, quoted(line.text.trim()));
        self.warn(format!("took line {number}, {text}, as an edge; --header yes takes it as the header"));
    }

    fn took_as_header(&mut self, line: &TextLine) {
        let (number, text) = (line.number, quoted(line.text.trim()));
        self.warn(format!("took line {number}, {text}, as the header; --header no takes it as an edge"));
    }

    /// The ends that `--ends` names. Numbers count the columns from 1, unless the header consists of numbers.
    fn take_ends(&mut self, table: &mut Table, names: &[String; 2], has_header: Option<bool>) -> Result<()> {
        let (keys, first) = (names.each_ref().map(|name| simplified(name)), table.first_cells());
        let numbers = names.each_ref().map(|name| name.parse::<usize>().ok());
        let are_names = numbers.contains(&None)
            || are_positions(&first) && (has_header.is_some() || numbers.contains(&Some(0)) || first[0].is_empty());
        let found = if are_names {
            let is_there =
                has_header != Some(false) && table.find_header(|header| keys.iter().all(|key| header.contains(key)));
            let find =
                |at: usize| table.names.iter().position(|name| *name == names[at]).or(table.column(&[&keys[at]]));
            find(0).zip(find(1)).filter(|_| is_there)
        } else {
            if has_header.unwrap_or_else(|| !first.iter().any(|cell| is_numeral(cell)) && !table.starts_with_data()) {
                table.take_first_row_as_header();
            } else if has_header.is_none() && (are_positions(&first) || !first.iter().any(|cell| is_numeral(cell))) {
                table.lines_below().take(1).for_each(|line| self.took_as_edge(line));
            }
            let position =
                |at: usize| numbers[at].filter(|number| (1..=table.width).contains(number)).map(|number| number - 1);
            position(0).zip(position(1))
        };
        let Some((tail, head)) = found.filter(|(tail, head)| tail != head) else {
            let [tail, head] = names.each_ref().map(quoted);
            let cause = format!("there are no two columns {tail} and {head} for the ends, among {}", listed(&first));
            return table.place(table.lines.first().map_or(0, |line| line.number)).refuse(cause);
        };
        self.ends = [tail, head];
        Ok(())
    }

    /// Whether the line that looks like a header is rather an edge between vertices with names such as u and v.
    fn header_is_a_row(&mut self, table: &Table) -> bool {
        let (names, header) = (&table.names, table.header_line().expect("a header was found"));
        let has_weight = names.len() == 3 && is_numeral(&names[2]);
        let Some(next) = table.lines_below().next().map(|line| table.cells(line)) else { return has_weight };
        let is_quoted = header.text.starts_with('"');
        if header.is_comment() || is_quoted && next.len() > names.len() || names.len() != 2 && !has_weight {
            return false;
        }
        let has_text = !next.iter().take(2).all(|cell| is_numeral(cell));
        let is_below_rows =
            table.title().next().is_some() && table.title().all(|line| (2..=3).contains(&table.cells(line).len()));
        // Spreadsheets mostly have a header, and lists with blanks mostly lack one.
        let is_row = match (recurs(table, names), has_weight) {
            (true, true) => return true,
            (true, false) => is_below_rows || table.delimiter == b' ',
            (false, true) => has_text,
            (false, false) if is_below_rows && has_text => table.delimiter == b' ',
            (false, false) => return false,
        };
        if is_row {
            self.took_as_edge(header)
        } else {
            self.took_as_header(header)
        }
        is_row
    }

    /// Warns if a line above the header has the shape of a row.
    fn note_title(&mut self, table: &Table) {
        let shape = |line| {
            Vec::from_iter(table.cells(line).iter().filter(|cell| !cell.is_empty()).map(|cell| is_numeral(cell)))
        };
        let row = table.lines_below().next().map(shape);
        let like_rows = Vec::from_iter(table.title().filter(|line| Some(shape(line)) == row));
        if let Some(first) = like_rows.first().filter(|_| self.repairs.is_empty()) {
            let (lines, text) = (counted(like_rows.len(), "line", "lines"), quoted(first.text.trim()));
            self.warn(format!(
                "took {lines} above the header as a title (first {text}); --header no takes every line as an edge"
            ));
        }
    }

    /// R writes a name before each row, and no cell for these in the header.
    fn shift_past_row_names(&mut self, table: &mut Table) {
        let rows = Vec::from_iter(table.lines_below().map(|line| (line.text.starts_with('"'), table.cells(line))));
        let is_longer = |cells: &[String]| cells.len() == table.width + 1 && !cells[table.width].is_empty();
        if rows.is_empty() || !rows.iter().all(|(_, cells)| is_longer(cells)) {
            return;
        }
        let are_quoted = rows.iter().all(|(is_quoted, _)| *is_quoted);
        let numbers = rows.iter().map(|(_, cells)| cells[0].parse::<u64>().ok()).collect::<Option<Vec<_>>>();
        let are_counted = numbers.is_some_and(|numbers| numbers.is_sorted_by(|a, b| a < b));
        let is_all_quoted = table.lines_below().all(|line| line.text.trim_end().ends_with('"')) && table.width == 2;
        if are_counted && (are_quoted || table.delimiter != b',') || are_quoted && table.delimiter == b' ' {
            if !are_quoted || !are_counted || is_all_quoted && table.delimiter != b' ' {
                self.warn(
                    "each row has one cell more than the header; took the first as the row's name, as R writes it"
                        .into(),
                );
            }
            table.prepend_unnamed_column();
            self.ends = self.ends.map(|end| end + 1);
        }
    }

    /// Decides on a first line that has none of the usual names.
    fn guess_header(&mut self, table: &mut Table, has_header: Option<bool>, options: &ReadOptions) -> Result<()> {
        let Some(line) = table.lines_below().next().cloned() else { return Ok(()) };
        let (first, second) =
            (table.cells(&line), table.lines_below().nth(1).map_or(Vec::new(), |line| table.cells(line)));
        let has_numerals = |cells: &[String]| cells.iter().any(|cell| is_numeral(cell));
        let is_pandas = are_positions(&first) && (table.delimiter != b' ' || first.len() > 2 || !has_numerals(&second));
        let is_counts = table.delimiter == b' ' && announces_counts(table, &first);
        // The guess, and whether it is sure.
        let (is_header, is_sure) = match has_header {
            Some(has_header) => (has_header, true),
            None if second.is_empty() => (false, true),
            None if is_pandas && first[0].is_empty() => (true, true),
            None if is_pandas => (!has_numerals(&second[..second.len().min(2)]) && !recurs(table, &first), false),
            None if is_counts => (second.len() == 3, false),
            None if has_numerals(&first) || first.len() <= 2 && recurs(table, &first) => (false, true),
            None if has_numerals(&second) => (true, false),
            None => (first.len() > 2 || are_column_names(&first, &second), false),
        };
        if !is_header {
            if !is_sure {
                self.took_as_edge(&line);
            }
            return Ok(());
        } else if !is_sure {
            self.took_as_header(&line);
        }
        self.is_revised = true;
        table.take_first_row_as_header();
        if are_positions(&first) && !is_counts {
            let start = usize::from(first[0].is_empty());
            (self.ends, self.weight) = ([start, start + 1], (first.len() == start + 3).then_some(start + 2));
            return Ok(());
        } else if first.len() != second.len() && first.len() <= 2 || first.iter().all(|cell| is_numeral(cell)) {
            table.forget_names();
            return Ok(());
        }
        // Two further columns would leave open which of them all are the ends.
        let is_asked = |key: &String| {
            [&options.weight_column, &options.capacity_column]
                .into_iter()
                .flatten()
                .any(|name| simplified(name) == *key)
        };
        let is_end = |at: &usize| {
            !table.header[*at].is_empty() && !is_weight_name(&table.header[*at]) && !is_asked(&table.header[*at])
        };
        let others = Vec::from_iter((0..table.width).filter(is_end));
        let is_label = |&at: &usize| ["id", "key", "oneway", "directed", "type"].contains(&&*table.header[at]);
        self.ends = match others[..] {
            [tail, head] if head == tail + 1 && !others.iter().any(is_label) => [tail, head],
            _ => {
                let cause = format!("{NO_ENDS}; --ends FROM,TO takes two of {}", listed(&table.names));
                return table.place(line.number).refuse(cause);
            }
        };
        if !is_sure && let Some(warning) = self.repairs.last_mut() {
            let [tail, head] = self.ends.map(|end| table.names[end].replace(char::is_control, " "));
            warning.message += &format!(", and --ends {tail},{head} confirms the ends");
        }
        Ok(())
    }
}

/// Whether one of the first two `cells` is an end in some other row.
fn recurs(table: &Table, cells: &[String]) -> bool {
    let ends = &cells[..cells.len().min(2)];
    table.any_record(|row| {
        let others = || row.iter().take(2).map(str::trim);
        !others().eq(ends.iter().map(String::as_str)) && others().any(|other| ends.iter().any(|end| end == other))
    })
}

/// Whether `cells` could be the numbers of vertices and of edges, of the rows that follow.
fn announces_counts(table: &Table, cells: &[String]) -> bool {
    let numbers = cells.iter().map(|cell| cell.parse::<u64>().ok()).collect::<Option<Vec<_>>>();
    let Some(&[vertices, edges]) = numbers.as_deref() else { return false };
    let mut rows = 0;
    let has_stranger = table.any_record(|row| {
        rows += 1;
        rows > 1 && !row.iter().take(2).all(|end| end.parse::<u64>().is_ok_and(|end| end <= vertices))
    });
    !has_stranger && rows - 1 == edges
}

/// Whether two cells are named like a pair of columns, as station_a and station_b are, and the `next` two are not.
fn are_column_names(cells: &[String], next: &[String]) -> bool {
    let stem = |cells: &[String]| {
        let [one, other] = cells else { return None };
        let (one, other) = (one.to_lowercase(), other.to_lowercase());
        let shared = |pair: &(char, char)| pair.0 == pair.1;
        let start: String = one.chars().zip(other.chars()).take_while(shared).map(|pair| pair.0).take(3).collect();
        let end: String =
            one.chars().rev().zip(other.chars().rev()).take_while(shared).map(|pair| pair.0).take(3).collect();
        let is_paired =
            END_NAMES.iter().any(|[tail, head]| tail.len() > 2 && one.contains(tail) && other.contains(head));
        [start, end].into_iter().find(|stem| stem.chars().count() == 3).or(is_paired.then(String::new))
    };
    stem(cells).is_some() && stem(next).is_none()
}
