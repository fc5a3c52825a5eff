//! Fits a sheet into a given width, and leaves nothing out.
//!
//! It tries, in this order: headings on several lines; the first key as a line above its rows; intervals under their
//! values; narrower keys. What is still too wide is cut into blocks, each of which repeats the keys.

use super::{Sheet, Shown};
use crate::wrap::wrap;

/// The width that there is, and the widths of things.
pub(crate) struct Measure<'a> {
    pub room: f64,
    /// The space between columns.
    pub gap: f64,
    pub text: &'a dyn Fn(&str) -> f64,
    pub heading: &'a dyn Fn(&str) -> f64,
}

/// Some columns of a sheet, which fit side by side.
#[derive(Debug)]
pub(crate) struct Block {
    /// Each column's width, and whether it is set to the right.
    pub columns: Vec<(f64, bool)>,
    /// The lines of the headings, each with a text for every column.
    pub head: Vec<Vec<String>>,
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub(crate) struct Row {
    /// The lines that name a group of rows, if this is the first of one.
    pub title: Vec<String>,
    pub lines: Vec<Vec<String>>,
}

#[derive(Clone, Copy)]
struct Plan {
    wrapped: bool,
    grouped: bool,
    stacked: bool,
    /// The share of the room that the keys may take.
    keys: f64,
}

const PLANS: [Plan; 6] = [
    Plan { wrapped: false, grouped: false, stacked: false, keys: 0.8 },
    Plan { wrapped: true, grouped: false, stacked: false, keys: 0.6 },
    Plan { wrapped: true, grouped: true, stacked: false, keys: 0.5 },
    Plan { wrapped: true, grouped: true, stacked: true, keys: 0.5 },
    Plan { wrapped: true, grouped: true, stacked: true, keys: 0.3 },
    Plan { wrapped: true, grouped: true, stacked: true, keys: 0.23 },
];

/// A column, broken into lines.
struct Set {
    heading: Vec<String>,
    cells: Vec<Vec<String>>,
    width: f64,
    right: bool,
}

impl Sheet {
    /// The first `rows` rows, in one block if that can be, and else in the blocks that have the fewest lines.
    pub fn fit(&self, rows: usize, measure: &Measure) -> Vec<Block> {
        let lines = |blocks: &[Block]| -> usize {
            let of = |block: &Block| block.rows.iter().map(|row| row.title.len() + row.lines.len()).sum::<usize>();
            blocks.iter().map(|block| of(block) + block.head.len()).sum()
        };
        // A long sheet is judged by its first rows.
        let tried = PLANS.map(|plan| (plan, self.blocks(rows.min(200), plan, measure)));
        let single = tried.iter().find(|(_, blocks)| blocks.len() <= 1);
        let best = single.or(tried.iter().min_by_key(|(_, blocks)| lines(blocks)));
        best.map_or(Vec::new(), |(plan, _)| self.blocks(rows, *plan, measure))
    }

    fn blocks(&self, rows: usize, plan: Plan, measure: &Measure) -> Vec<Block> {
        let (rows, numeric) = (rows.min(self.height()), self.numeric());
        let first = usize::from(plan.grouped && self.keys > 1);
        let set = |column: usize, room: f64| {
            let (heading, cells) = &self.columns[column];
            let stacked = plan.stacked && column >= self.keys;
            Set::new(heading, &cells[..rows], numeric[column], Plan { stacked, ..plan }, room, measure)
        };
        let share = measure.room * plan.keys / (self.keys - first).max(1) as f64;
        let keys: Vec<Set> = (first..self.keys).map(|column| set(column, share)).collect();
        let room = measure.room - keys.iter().map(|key| key.width + measure.gap).sum::<f64>();
        let values: Vec<Set> = (self.keys..self.columns.len()).map(|column| set(column, room)).collect();

        let title = |row: usize| match &self.columns[0].1 {
            names if first == 1 && (row == 0 || names[row].text != names[row - 1].text) => {
                wrap(&names[row].text, measure.room, usize::MAX, measure.text)
            }
            _ => Vec::new(),
        };
        let block = |values: &[Set]| {
            let sets = || keys.iter().chain(values);
            let row = |row| Row { title: title(row), lines: across(sets().map(|set| &set.cells[row]), false) };
            Block {
                columns: sets().map(|set| (set.width, set.right)).collect(),
                head: across(sets().map(|set| &set.heading), true),
                rows: (0..rows).map(row).collect(),
            }
        };
        let mut used = -measure.gap;
        let mut blocks: Vec<Block> = Vec::new();
        let mut start = 0;
        for (place, set) in values.iter().enumerate() {
            if place > start && used + measure.gap + set.width > room + 0.01 {
                blocks.push(block(&values[start..place]));
                (start, used) = (place, -measure.gap);
            }
            used += measure.gap + set.width;
        }
        blocks.extend((rows > 0).then(|| block(&values[start..])));
        blocks
    }
}

impl Set {
    fn new(heading: &str, cells: &[Shown], right: bool, plan: Plan, room: f64, measure: &Measure) -> Self {
        let widest = |lines: &mut dyn Iterator<Item = &String>, width: &dyn Fn(&str) -> f64| {
            lines.map(|line| width(line)).fold(0.0, f64::max)
        };
        let lines = |cell: &Shown| {
            let pieces = if plan.stacked { pieces(&cell.text) } else { vec![cell.text.as_str()] };
            pieces.into_iter().flat_map(|piece| wrap(piece, room, usize::MAX, measure.text)).collect::<Vec<_>>()
        };
        let cells: Vec<Vec<String>> = cells.iter().map(lines).collect();
        let width = widest(&mut cells.iter().flatten(), measure.text);
        let word = heading.split(' ').map(measure.heading).fold(0.0, f64::max);
        let wanted = if plan.wrapped { width.max(word).max((measure.heading)(heading) / 4.0) } else { room };
        let heading = wrap(heading, wanted.min(room), usize::MAX, measure.heading);
        Self { width: width.max(widest(&mut heading.iter(), measure.heading)), heading, cells, right }
    }
}

/// A cell's value, its interval, and whatever follows.
fn pieces(text: &str) -> Vec<&str> {
    let starts =
        [" [", " (", " p ", " on "].into_iter().flat_map(|start| text.match_indices(start)).map(|(place, _)| place);
    let mut cuts: Vec<usize> = starts.chain([0, text.len()]).collect();
    cuts.sort_unstable();
    cuts.windows(2).map(|pair| text[pair[0]..pair[1]].trim().trim_end_matches(',')).collect()
}

/// The lines of some cells side by side, which end together if they are `grounded`, and else start together.
fn across<'a>(cells: impl Iterator<Item = &'a Vec<String>> + Clone, grounded: bool) -> Vec<Vec<String>> {
    let height = cells.clone().map(Vec::len).fold(1, usize::max);
    let text = |cell: &Vec<String>, line: usize| {
        let place = if grounded { (line + cell.len()).checked_sub(height) } else { Some(line) };
        place.and_then(|place| cell.get(place)).cloned().unwrap_or_default()
    };
    (0..height).map(|line| cells.clone().map(|cell| text(cell, line)).collect()).collect()
}
