//! The summary of an experiment: a line for each variant, and one for each variant on each instance.

use std::collections::HashMap;

use crate::groups::{Design, Tally, group};
use crate::number::{Unit, rounded};
use crate::records::{Cell, Column, Records, Role, Status};
use crate::sheet::{Sheet, Shown};
use crate::statistics::{Estimate, median, median_estimate, ratio, signed_rank_test};
use crate::table::{Table, plain_cell};

/// The terminal shows instances one by one up to this many lines.
const TERMINAL_LINES: usize = 40;

/// The summary for the terminal, without a final newline.
pub fn summary_text(records: &Records) -> String {
    let design = Design::new(records);
    let summary = Summary::new(&design);
    let mut parts = Vec::new();
    if summary.by_instance.len() <= TERMINAL_LINES {
        parts.push(summary.instance_sheet(false).text());
    }
    if design.instances.len() > 1 || parts.is_empty() {
        parts.push(summary.variant_sheet().text());
    }
    parts.push(Tally::of(records, 0..records.len()).sentence());
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

/// The statistics of some runs of one variant.
struct Line {
    rows: Vec<usize>,
    /// The rows again, split by input.
    inputs: Vec<Vec<usize>>,
    tally: Tally,
    seconds: Estimate,
    /// The time against the baseline's, input by input.
    ratio: Estimate,
    p: f64,
}

pub(crate) struct Summary<'a> {
    design: &'a Design<'a>,
    /// The name of the variant to which times are compared.
    baseline: String,
    by_variant: Vec<Line>,
    by_instance: Vec<Line>,
}

impl<'a> Summary<'a> {
    pub fn new(design: &'a Design<'a>) -> Self {
        let (records, seconds) = (design.records, design.records.column("seconds"));
        let variants = group(0..records.len(), |&row| design.variants.of[row]);
        let baseline = design.baseline_row().map(|row| variants[design.variants.of[row]].clone()).unwrap_or_default();
        let time = |rows: &Vec<usize>| (design.inputs.of[rows[0]], design.typical(seconds, rows));
        let baseline_times: HashMap<usize, f64> = design.by_input(&baseline).iter().map(time).collect();

        let line = |rows: Vec<usize>| {
            let inputs = design.by_input(&rows);
            let times: Vec<(usize, f64)> = inputs.iter().map(time).collect();
            let against = |(input, time): &(usize, f64)| Some(ratio(*time, *baseline_times.get(input)?));
            let is_baseline = design.variants.of[rows[0]] == design.variants.of[baseline[0]];
            let ratios: Vec<f64> = times.iter().filter(|_| !is_baseline).filter_map(against).collect();
            Line {
                tally: Tally::of(records, rows.iter().copied()),
                seconds: median_estimate(times.iter().map(|(_, time)| *time)),
                p: signed_rank_test(&ratios),
                ratio: median_estimate(ratios),
                inputs,
                rows,
            }
        };
        let mut points = group(0..records.len(), |&row| (design.instances.of[row], design.variants.of[row]));
        points.sort_by_key(|rows| (design.instances.of[rows[0]], design.variants.of[rows[0]]));
        Self {
            design,
            baseline: baseline.first().map(|&row| design.variant_name(row)).unwrap_or_default(),
            by_variant: variants.into_iter().map(line).collect(),
            by_instance: points.into_iter().map(line).collect(),
        }
    }

    /// The content of `summary.csv`.
    pub fn table(&self) -> Table {
        let (records, lines) = (self.design.records, &self.by_instance);
        let mut table = Table::default();
        let add = |table: &mut Table, column: &Column| {
            table.add(&column.name, lines.iter().map(|line| self.typical_cell(column, line)));
        };
        let keys = records.with_role(Role::Property).chain(records.with_role(Role::Variant));
        table.add("instance", lines.iter().map(|line| records.column("instance").cell(line.rows[0]).clone()));
        keys.chain(records.columns.iter().filter(|column| column.name == "build")).for_each(|key| add(&mut table, key));
        table.add("samples", lines.iter().map(|line| line.inputs.len() as u64));
        table.add_tallies(&lines.iter().map(|line| line.tally).collect::<Vec<_>>());
        let results = [Role::Value, Role::Counter, Role::Measure].into_iter().flat_map(|role| records.with_role(role));
        // Times get an interval below, and the median of seeds would mean nothing.
        let results = results.filter(|column| column.name != "seconds" && !column.name.ends_with("seed"));
        results.for_each(|column| add(&mut table, column));
        table.add_estimates("seconds", &lines.iter().map(|line| line.seconds).collect::<Vec<_>>());
        table.add("time_ratio_to", lines.iter().map(|line| (line.ratio.count > 0).then_some(self.baseline.as_str())));
        table.add_estimates("time_ratio", &lines.iter().map(|line| line.ratio).collect::<Vec<_>>());
        table.add("time_ratio_pairs", lines.iter().map(|line| line.ratio.count as u64));
        table.add("time_ratio_p", lines.iter().map(|line| rounded(line.p)));
        table
    }

    /// The cell that all of a line's runs share. Failing that, the median, except of exact values.
    fn typical_cell(&self, column: &Column, line: &Line) -> Cell {
        let counts = |row: &usize| column.role <= Role::Variant || self.design.records.statuses[*row] == Status::Ok;
        let mut cells = line.rows.iter().copied().filter(counts).map(|row| column.cell(row));
        let first = cells.next().cloned().unwrap_or_default();
        match column.role {
            Role::Counter | Role::Measure if !first.number().is_nan() => plain_cell(self.typical(column, line)),
            _ if cells.all(|cell| *cell == first) => first,
            Role::Property => plain_cell(self.typical(column, line)),
            _ => Cell::Empty,
        }
    }

    fn typical(&self, column: &Column, line: &Line) -> f64 {
        median(line.inputs.iter().map(|rows| self.design.typical(column, rows)))
    }

    /// A line for each variant, over all instances.
    pub fn variant_sheet(&self) -> Sheet {
        let (lines, seconds) = (&self.by_variant, self.design.records.column("seconds"));
        let mut sheet = Sheet::default();
        sheet.add("variant", lines.iter().map(|line| Shown::text(self.design.variant_name(line.rows[0]))));
        sheet.add("runs", lines.iter().map(|line| Shown::count(line.rows.len())));
        let total = |line: &Line| {
            let times = line.rows.iter().map(|&row| self.design.number(seconds, row)).filter(|time| time.is_finite());
            Shown::number(times.reduce(|sum, time| sum + time).unwrap_or(f64::NAN), Unit::Seconds)
        };
        sheet.add("total time of ok runs", lines.iter().map(total));
        self.add_ratios(&mut sheet, lines, true);
        sheet
    }

    /// A line for each variant on each instance; with counters and memory if `wide`.
    pub fn instance_sheet(&self, wide: bool) -> Sheet {
        let (records, lines) = (self.design.records, &self.by_instance);
        let mut sheet = Sheet::default();
        sheet.add("instance", lines.iter().map(|line| Shown::text(records.column("instance").cell(line.rows[0]))));
        sheet.add("variant", lines.iter().map(|line| Shown::text(self.design.variant_name(line.rows[0]))));
        sheet.add("median time [95%]", lines.iter().map(|line| Shown::estimate(line.seconds, Unit::Seconds)));
        self.add_ratios(&mut sheet, lines, wide);
        if wide {
            let memory = [("peak memory".to_owned(), records.column("peak_bytes"))];
            let counters = records.with_role(Role::Counter).map(|column| (column.name.replace('_', " "), column));
            for (heading, column) in memory.into_iter().chain(counters) {
                let unit = Unit::of(&column.name);
                sheet.add(heading, lines.iter().map(|line| Shown::number(self.typical(column, line), unit)));
            }
        }
        sheet
    }

    fn add_ratios(&self, sheet: &mut Sheet, lines: &[Line], with_test: bool) {
        let heading = format!("time / {} [95%]", self.baseline);
        sheet.add(heading, lines.iter().map(|line| Shown::estimate(line.ratio, Unit::Ratio)));
        if with_test && lines.iter().any(|line| line.ratio.count > 1) {
            let pairs =
                |line: &Line| if line.ratio.count > 0 { Shown::count(line.ratio.count) } else { Shown::text("") };
            sheet.add("pairs", lines.iter().map(pairs));
            sheet.add("p", lines.iter().map(|line| Shown::p_value(line.p)));
        }
        sheet.add("not ok", lines.iter().map(|line| Shown::text(line.tally.trouble())));
    }

    /// The runs that are not ok, with their reasons; the gravest first.
    pub fn trouble_sheet(&self) -> Sheet {
        let (design, records) = (self.design, self.design.records);
        let rows = (0..records.len()).filter(|&row| records.statuses[row] != Status::Ok);
        let reason = |row: usize| records.column("reason").cell(row).to_string();
        let key =
            |&row: &usize| (records.statuses[row], design.instances.of[row], design.variants.of[row], reason(row));
        let mut groups = group(rows, key);
        groups.sort_by_key(|rows| records.statuses[rows[0]]);
        let mut sheet = Sheet::default();
        sheet.add("status", groups.iter().map(|rows| Shown::text(records.statuses[rows[0]].name())));
        sheet.add("instance", groups.iter().map(|rows| Shown::text(records.column("instance").cell(rows[0]))));
        sheet.add("variant", groups.iter().map(|rows| Shown::text(design.variant_name(rows[0]))));
        sheet.add("runs", groups.iter().map(|rows| Shown::count(rows.len())));
        sheet.add("reason", groups.iter().map(|rows| Shown::text(reason(rows[0]))));
        sheet
    }
}
