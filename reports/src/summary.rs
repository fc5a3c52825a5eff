//! The summary of an experiment: a line for each variant, and one for each variant on each instance.

use crate::groups::{Design, Tally, group};
use crate::number::{Unit, rounded};
use crate::quantity::Quantity;
use crate::records::{Cell, Column, Records, Role, Status};
use crate::sheet::{Sheet, Shown};
use crate::spec::Labels;
use crate::statistics::{Bounded, Estimate};
use crate::table::Table;
use crate::trials::{Partners, Sample, Score, Trial};

/// The terminal shows instances one by one up to this many lines.
const TERMINAL_LINES: usize = 40;
const SOLVED: &str = "inputs solved";

/// The summary for the terminal, without a final newline. [`Entry::summary`](crate::Entry::summary) has the
/// verdicts on the claims too.
pub fn summary_text(records: &Records) -> String {
    Summary::new(&Design::new(records), &Labels::default()).text()
}

/// The statistics of some runs of one variant.
struct Line {
    rows: Vec<usize>,
    /// The rows again, split by input.
    inputs: Vec<Vec<usize>>,
    solved: usize,
    tally: Tally,
    seconds: Estimate,
    /// The time against the baseline's, input by input.
    ratio: Estimate,
    score: Option<Score>,
    p: f64,
}

pub(crate) struct Summary<'a> {
    design: &'a Design<'a>,
    labels: &'a Labels,
    /// The name of the variant to which times are compared.
    baseline: String,
    by_variant: Vec<Line>,
    by_instance: Vec<Line>,
}

impl<'a> Summary<'a> {
    pub fn new(design: &'a Design<'a>, labels: &'a Labels) -> Self {
        let (records, seconds) = (design.records, Quantity::new("seconds", design.records));
        let variants = group(0..records.len(), |&row| design.variants.of[row]);
        let baseline = design.baseline_row().map(|row| variants[design.variants.of[row]].clone()).unwrap_or_default();
        let partners = Partners::new(design, &baseline);

        let line = |rows: Vec<usize>| {
            let trials = Trial::all(design, &rows, None);
            let times = Sample::of([design; 2], &trials, &seconds);
            let compared = if design.variants.of[rows[0]] == design.variants.of[baseline[0]] { &[] } else { &rows[..] };
            let ratios = Sample::of([design; 2], &Trial::all(design, compared, Some(&partners)), &seconds);
            Line {
                inputs: trials.into_iter().map(|Trial { rows: [own, _], .. }| own).collect(),
                solved: times.solved,
                tally: times.tally,
                seconds: times.estimate(),
                ratio: ratios.estimate(),
                score: ratios.score(),
                p: ratios.p(),
                rows,
            }
        };
        let mut points = group(0..records.len(), |&row| (design.instances.of[row], design.variants.of[row]));
        points.sort_by_key(|rows| (design.instances.of[rows[0]], design.variants.of[rows[0]]));
        Self {
            design,
            labels,
            baseline: baseline.first().map(|&row| design.variant_name(row)).unwrap_or_default(),
            by_variant: variants.into_iter().map(line).collect(),
            by_instance: points.into_iter().map(line).collect(),
        }
    }

    /// The tables for the terminal, and a count of the runs.
    pub fn text(&self) -> String {
        let mut parts = Vec::new();
        if self.by_instance.len() <= TERMINAL_LINES {
            parts.push(self.time_sheet(false).text());
        }
        if self.design.instances.len() > 1 || parts.is_empty() {
            parts.push(self.variant_sheet().text());
        }
        parts.push(self.by_variant.iter().map(|line| line.tally).sum::<Tally>().sentence());
        parts.retain(|part| !part.is_empty());
        parts.join("\n\n")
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
        table
            .add("samples", lines.iter().map(|line| group(&line.rows, |&&row| self.design.cases.of[row]).len() as u64));
        table.add("inputs", lines.iter().map(|line| line.inputs.len() as u64));
        table.add("solved", lines.iter().map(|line| line.solved as u64));
        table.add_tallies(&lines.iter().map(|line| line.tally).collect::<Vec<_>>());
        let results = [Role::Value, Role::Counter, Role::Measure].into_iter().flat_map(|role| records.with_role(role));
        // Times get an interval below, and the median of seeds would mean nothing.
        let apart = |name: &str| ["seconds", "seconds_above", "input_id"].contains(&name) || name.ends_with("seed");
        results.filter(|column| !apart(&column.name)).for_each(|column| add(&mut table, column));
        table.add_estimates("seconds", &lines.iter().map(|line| line.seconds).collect::<Vec<_>>());
        table.add("time_ratio_to", lines.iter().map(|line| (line.ratio.count > 0).then_some(self.baseline.as_str())));
        table.add_estimates("time_ratio", &lines.iter().map(|line| line.ratio).collect::<Vec<_>>());
        table.add("time_ratio_pairs", lines.iter().map(|line| line.ratio.count as u64));
        table.add("time_ratio_p", lines.iter().map(|line| rounded(line.p)));
        table.add_scores(&lines.iter().map(|line| line.score).collect::<Vec<_>>());
        table
    }

    /// The cell that all of a line's runs share. Failing that, the median, except of exact values.
    fn typical_cell(&self, column: &Column, line: &Line) -> Cell {
        let counts = |row: &usize| column.role <= Role::Variant || self.design.records.statuses[*row] == Status::Ok;
        let mut cells = line.rows.iter().copied().filter(counts).map(|row| column.cell(row));
        let first = cells.next().cloned().unwrap_or_default();
        let median = || Cell::plain(self.typical(column, line).certain());
        match column.role {
            Role::Counter | Role::Measure
                if !first.number().is_nan() && !["jobs", "processor"].contains(&&*column.name) =>
            {
                median()
            }
            _ if cells.all(|cell| *cell == first) => first,
            Role::Property => median(),
            _ => Cell::Empty,
        }
    }

    fn typical(&self, column: &Column, line: &Line) -> Bounded {
        Bounded::median(
            line.inputs.iter().map(|rows| self.design.typical(column, rows)).collect::<Vec<_>>().into_iter(),
        )
    }

    fn variant(&self, line: &Line) -> Shown {
        Shown::text(self.labels.apply(&self.design.variant_name(line.rows[0])))
    }

    /// A line for each variant, over all instances.
    pub fn variant_sheet(&self) -> Sheet {
        let (records, lines) = (self.design.records, &self.by_variant);
        let mut sheet = Sheet::default();
        sheet.add_key("variant", lines.iter().map(|line| self.variant(line)));
        sheet.add("runs", lines.iter().map(|line| Shown::count(line.rows.len())));
        let total = |line: &Line| {
            let times = line.rows.iter().map(|&row| records.bounded(records.column("seconds"), row).certain());
            Shown::number(
                times.filter(|time| !time.is_nan()).reduce(|sum, time| sum + time).unwrap_or(f64::NAN),
                Unit::Seconds,
            )
        };
        sheet.add("total time of ok runs", lines.iter().map(total));
        self.add_outcomes(&mut sheet, lines, true);
        sheet
    }

    /// A line for each variant on each instance, with nothing in it yet.
    fn instance_keys(&self) -> Sheet {
        let (instance, lines, mut sheet) =
            (self.design.records.column("instance"), &self.by_instance, Sheet::default());
        let name = |line: &Line| Shown::text(self.labels.apply(&instance.cell(line.rows[0]).to_string()));
        sheet.add_key("instance", lines.iter().map(name));
        sheet.add_key("variant", lines.iter().map(|line| self.variant(line)));
        sheet
    }

    /// The times of each variant on each instance.
    pub fn time_sheet(&self, with_test: bool) -> Sheet {
        let (lines, mut sheet) = (&self.by_instance, self.instance_keys());
        sheet.add_estimates("median time", lines.iter().map(|line| (line.seconds, Unit::Seconds)));
        self.add_outcomes(&mut sheet, lines, with_test);
        sheet
    }

    /// The times in as few columns as will do, for a column of a journal.
    pub fn print_sheet(&self) -> Sheet {
        let mut sheet = self.time_sheet(false);
        if self.by_instance.iter().all(|line| line.solved == line.inputs.len()) {
            sheet.columns.retain(|(heading, _)| heading != SOLVED);
        }
        sheet
    }

    /// The memory and the counters of each variant on each instance.
    pub fn counter_sheet(&self) -> Sheet {
        let (records, mut sheet) = (self.design.records, self.instance_keys());
        let memory = [("peak memory".to_owned(), records.column("peak_bytes"))];
        let counters = records.with_role(Role::Counter).map(|column| (column.name.replace('_', " "), column));
        for (heading, column) in memory.into_iter().chain(counters) {
            let shown = |line| Shown::estimate(Estimate::bare(self.typical(column, line), 0), column.unit());
            sheet.add(heading, self.by_instance.iter().map(shown));
        }
        sheet
    }

    fn add_outcomes(&self, sheet: &mut Sheet, lines: &[Line], with_test: bool) {
        let heading = format!("time / {}", self.labels.apply(&self.baseline));
        sheet.add_estimates(&heading, lines.iter().map(|line| (line.ratio, Unit::Ratio)));
        if lines.iter().any(|line| line.ratio.count > 1) {
            sheet.add("wins: losses", lines.iter().map(|line| Shown::score(line.score)));
            if with_test {
                sheet.add("p", lines.iter().map(|line| Shown::p_value(line.p, line.ratio.count)));
            }
        }
        sheet.add(SOLVED, lines.iter().map(|line| Shown::share(line.solved, line.inputs.len())));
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
