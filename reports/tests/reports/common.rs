#![allow(dead_code)] // Some of this serves only the feature `folder`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use cotree_reports::{Cell, Record, Records, Report, Status, write_folder};
use serde_json::Value;

/// What a test may change about a run of [`sweep`].
pub struct Run {
    pub algorithm: String,
    pub family: &'static str,
    pub vertices: u64,
    pub sample: u64,
    pub repetition: u64,
    pub status: Status,
    pub build: &'static str,
    pub seconds: f64,
    pub value: String,
    /// More measures, which replace those of the same name.
    pub measures: Vec<(&'static str, Cell)>,
}

/// Two families in four sizes, with five samples and three repetitions of each algorithm.
///
/// `linear` takes n µs, `walk` twice that, and `scan` n²/1000 µs; sample s takes 1 + s/10 times as long, and the
/// repetitions 1, 1.5 and 0.9 times. Every algorithm makes 3n pivots, and stalls only on large instances.
pub fn sweep(change: impl Fn(&mut Run)) -> Records {
    let mut records = Records::default();
    let points = ["grid", "torus"].into_iter().flat_map(|family| [1000, 4000, 16000, 64000].map(|size| (family, size)));
    for ((family, vertices), sample) in points.flat_map(|point| (0..5).map(move |sample| (point, sample))) {
        for (algorithm, factor) in [("linear", 1.0), ("walk", 2.0), ("scan", vertices as f64 / 1000.0)] {
            for (repetition, noise) in (0..).zip([1.0, 1.5, 0.9]) {
                let seconds = 1e-6 * vertices as f64 * factor * (1.0 + sample as f64 / 10.0) * noise;
                let (algorithm, value, status, build) =
                    (algorithm.to_owned(), "12345678901234567890.5".into(), Status::Ok, "a1");
                let measures = Vec::new();
                let mut run =
                    Run { algorithm, family, vertices, sample, repetition, status, build, seconds, value, measures };
                change(&mut run);
                push(&mut records, &run);
            }
        }
    }
    records
}

pub fn push(records: &mut Records, run: &Run) {
    let Run { algorithm, family, vertices, sample, repetition, .. } = run;
    let (instance, ok) = (format!("{family} vertices={vertices}"), run.status == Status::Ok);
    let gap: Vec<f64> =
        (0..8).map(|step| 100.0 / (1.0 + algorithm.len() as f64 / 4.0).powi(step)).chain([0.0]).collect();
    records.push(Record {
        run_id: &format!("{instance}/{sample}/{algorithm}/{repetition}"),
        status: run.status,
        reason: if ok { "" } else { "it gave up" },
        build: run.build,
        instance: &instance,
        sample: *sample,
        repetition: *repetition,
        properties: vec![
            ("family", (*family).into()),
            ("vertices", (*vertices).into()),
            ("edges", (3 * vertices + sample).into()),
        ],
        variant: vec![("algorithm", algorithm.as_str().into())],
        value: ok.then_some(&run.value),
        counters: if ok { vec![("pivots", 3 * vertices), ("stalls", vertices / 10_000)] } else { Vec::new() },
        measures: [("seconds", ok.then_some(run.seconds).into()), ("peak_bytes", (4_000_000 + 300 * vertices).into())]
            .into_iter()
            .chain(run.measures.clone())
            .collect(),
        traces: if ok { vec![("gap", &gap)] } else { Vec::new() },
    });
}

/// Makes runs longer than `limit` time out.
pub fn limited(limit: f64) -> impl Fn(&mut Run) {
    move |run| run.status = if run.seconds > limit { Status::Timeout } else { Status::Ok }
}

/// As [`limited`], with the limit on record.
pub fn stopped(limit: f64) -> impl Fn(&mut Run) {
    move |run| {
        limited(limit)(run);
        run.measures.push(("seconds_above", (run.seconds > limit).then_some(limit).into()));
    }
}

/// Makes all samples of an instance the same input.
pub fn deterministic(run: &mut Run) {
    run.measures.push(("input_id", format!("{} {}", run.family, run.vertices).as_str().into()));
}

pub type Row = BTreeMap<String, String>;

/// A report in a scratch folder.
pub struct Written {
    folder: tempfile::TempDir,
    pub warnings: Vec<String>,
}

impl Written {
    pub fn new(records: &Records, figures: Value) -> Self {
        let mut report = Report::new("A sweep");
        report.figures = serde_json::from_value(figures).unwrap();
        Self::of(&report, records)
    }

    /// With `COTREE_KEEP` set to a folder, the report stays there, to be looked at.
    pub fn of(report: &Report, records: &Records) -> Self {
        let mut folder = std::env::var_os("COTREE_KEEP").map_or_else(tempfile::tempdir, tempfile::tempdir_in).unwrap();
        folder.disable_cleanup(std::env::var_os("COTREE_KEEP").is_some());
        let warnings = write_folder(folder.path(), report, records).unwrap().warnings().to_vec();
        Self { folder, warnings }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn rows(&self, name: &str) -> Vec<Row> {
        csv::Reader::from_path(self.path(name)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    /// The one row of a CSV file that has these cells.
    #[track_caller]
    pub fn row(&self, name: &str, cells: &[(&str, &str)]) -> Row {
        let mut rows = self.rows(name);
        rows.retain(|row| cells.iter().all(|(column, cell)| row[*column] == *cell));
        assert_eq!(rows.len(), 1, "{name} {cells:?}");
        rows.remove(0)
    }
}

#[track_caller]
pub fn assert_numbers(row: &Row, expected: &[(&str, f64)]) {
    for (column, number) in expected {
        let found: f64 = row[*column].parse().unwrap_or(f64::NAN);
        assert!((found - number).abs() <= 1e-9 * number.abs(), "{column} is not {number} in {row:?}");
    }
}
