//! What makes runs unfit to be pooled or compared, in sentences for the reader.

use crate::groups::{Design, group, values};
use crate::number::{Unit, listed, plural};
use crate::quantity::Quantity;
use crate::records::{Column, Records, Role, Status};
use crate::statistics::median;

/// A run has waited if its wall time is so many times its CPU time, and so many seconds more.
const WAITING: (f64, f64) = (1.5, 0.05);
/// Under this many seconds, a time is mostly fixed costs and cold caches.
const BRIEF: f64 = 1e-3;
pub(crate) const TOO_BRIEF: &str = "rests on runs under a millisecond";

/// What the reader of a whole experiment must know.
pub(crate) fn of_experiment(design: &Design) -> Vec<String> {
    let rows: Vec<usize> = (0..design.records.len()).collect();
    let conditions =
        conditions(design.records, &rows).map(|mixed| format!("The runs {mixed}, so their times may not compare."));
    builds(design, &rows)
        .into_iter()
        .chain(conditions)
        .chain(whole_process(design, &rows))
        .chain(waiting(design))
        .collect()
}

pub(crate) fn builds(design: &Design, rows: &[usize]) -> Option<String> {
    let builds = design.mixed_builds(rows.iter().copied())?;
    Some(format!("The runs come from several builds, which are kept apart: {builds}."))
}

/// How `rows` differ in where they ran, as in "differ in host (a, b) and in jobs (1, 4)".
pub(crate) fn conditions(records: &Records, rows: &[usize]) -> Option<String> {
    let mixed = |name| {
        let found = values(records.column(name), rows.iter().copied());
        (found.len() > 1).then(|| format!("in {name} ({})", listed(&found, 4)))
    };
    let mixed: Vec<String> = ["host", "jobs"].into_iter().filter_map(mixed).collect();
    (!mixed.is_empty()).then(|| format!("differ {}", mixed.join(" and ")))
}

/// Names the variants among `rows` that did not time themselves.
pub(crate) fn whole_process(design: &Design, rows: &[usize]) -> Option<String> {
    let clock = design.records.column("clock");
    let rows = rows.iter().copied().filter(|&row| *clock.cell(row) == "process".into());
    let names: Vec<String> =
        group(rows, |&row| design.variants.of[row]).iter().map(|same| design.variant_name(same[0])).collect();
    let names = Some(listed(&names, 4)).filter(|names| !names.is_empty())?;
    Some(format!("For {names}, the whole process is timed, with its start and its reading of the input."))
}

/// Names the variants of whose longer runs a fifth or more spent much of their time off the processor.
pub(crate) fn waiting(design: &Design) -> Option<String> {
    let records = design.records;
    let times = |row: usize| {
        let [own, whole, cpu] =
            ["seconds", "process_seconds", "cpu_seconds"].map(|name| records.column(name).cell(row).number());
        // A program may report more than its process took, as when it extrapolates.
        [own.min(whole), cpu]
    };
    let long = (0..records.len()).filter(|&row| records.statuses[row] == Status::Ok && times(row)[0] > WAITING.1);
    let waited = |[wall, cpu]: &[f64; 2]| *wall > WAITING.0 * cpu && wall - cpu > WAITING.1;
    let (mut names, mut all) = (Vec::new(), Vec::new());
    for rows in group(long, |&row| design.variants.of[row]) {
        let slow: Vec<[f64; 2]> = rows.iter().map(|&row| times(row)).filter(waited).collect();
        if 5 * slow.len() >= rows.len() {
            names.push(design.variant_name(rows[0]));
            all.extend(slow);
        }
    }
    let [wall, cpu] = [0, 1].map(|place| Unit::Seconds.show(all.iter().map(|times| times[place]).sum()));
    let (runs, names) = (plural(all.len(), "run"), listed(&names, 4));
    (!all.is_empty()).then(|| {
        format!(
            "Wall time is far above CPU time in {runs} of {names}: {wall} against {cpu}. \
             The machine was busy, or the program waited."
        )
    })
}

/// Whether a slope of `y` rests on very short times. Each of its points is given by some of its rows.
pub(crate) fn is_brief(records: &Records, y: &Quantity, points: impl Iterator<Item = Vec<usize>>) -> bool {
    let seconds = records.column("seconds");
    let mut times = points.map(|rows| median(rows.iter().map(|&row| seconds.cell(row).number())));
    y.uses(records, Column::is_timed) && times.any(|time| time < BRIEF)
}

/// What a curve through `rows` joins, if not just one family or just files, and whether files are among it.
pub(crate) fn origins(records: &Records, rows: &[usize]) -> Option<(String, bool)> {
    let mut names = values(records.column("family"), rows.iter().copied());
    let files = rows
        .iter()
        .any(|&row| records.column("family").cell(row).is_empty() && !records.column("file").cell(row).is_empty());
    names =
        names.into_iter().map(|name| format!("the family {name}")).chain(files.then(|| "files".to_owned())).collect();
    (names.len() > 1).then(|| (names.join(" and "), files))
}

/// The keys that differ within any of `groups` of rows.
pub(crate) fn pooled(design: &Design, groups: impl Iterator<Item = Vec<usize>>) -> Vec<String> {
    let kinds = |rows| group(rows, |&row: &usize| (design.instances.of[row], design.variants.of[row]));
    let mut groups: Vec<Vec<usize>> = groups.map(|rows| kinds(rows).iter().map(|same| same[0]).collect()).collect();
    let mut pooled = Vec::new();
    let keys = design.records.with_role(Role::Variant).chain(design.records.with_role(Role::Property));
    for column in keys.filter(|column| !column.is_derived()) {
        let cell = |&row: &usize| design.cell(column, row);
        groups.retain(|rows| rows.len() > 1);
        if groups.iter().any(|rows| rows.iter().any(|row| cell(row) != cell(&rows[0]))) {
            pooled.push(column.name.replace('_', " "));
            groups = groups.into_iter().flat_map(|rows| group(rows, |row| cell(row).to_string())).collect();
        }
    }
    pooled
}
