//! Reports of 100,000 records. Run them under `time -v`, one at a time, to see what they take.

use cotree_reports::{Records, Report, Status};
use serde_json::json;

use crate::common::{Run, Written, assert_numbers, push};

fn report_on(sizes: u64, samples: u64) {
    let mut records = Records::default();
    for (vertices, sample) in (1000..1000 + sizes).flat_map(|size| (0..samples).map(move |sample| (size, sample))) {
        for (algorithm, factor) in [("a", 1.0), ("b", 2.0), ("c", 3.0), ("d", 4.0)] {
            let seconds = 1e-5 * factor * vertices as f64 * (1.0 + (vertices * sample % 7) as f64 / 10.0);
            let measures = vec![("input_id", format!("{vertices} {sample}").as_str().into()), ("host", "one".into())];
            let (algorithm, status, value) = (algorithm.to_owned(), Status::Ok, "1".to_owned());
            let (family, repetition, build) = ("grid", 0, "a1");
            push(
                &mut records,
                &Run { algorithm, family, vertices, sample, repetition, status, build, seconds, value, measures },
            );
        }
    }
    let mut report = Report::new("Many runs");
    let figures = json!([{"kind": "scaling", "exponent": 1}, {"kind": "scatter", "baseline": "a"}, {"kind": "profile"},
                         {"kind": "table", "baseline": "a"}]);
    let claims = json!([
        {"name": "ratio", "kind": "ratio", "y": "seconds", "where": {"algorithm": "b"}, "baseline": {"algorithm": "a"}, "at_most": 3},
        {"name": "slope", "kind": "slope", "x": "vertices", "y": "pivots", "at_most": 2},
        {"name": "bound", "kind": "bound", "y": "pivots / vertices", "at_most": 3},
    ]);
    (report.figures, report.claims) = serde_json::from_value(json!([figures, claims])).unwrap();
    let written = Written::of(&report, &records);
    for (name, estimate) in [("ratio", 2.0), ("slope", 1.0), ("bound", 3.0)] {
        let row = written.row("claims.csv", &[("name", name), ("verdict", "holds")]);
        assert_numbers(&row, &[("estimate", estimate), ("inputs", 25_000.0)]);
    }
}

#[test]
#[ignore = "takes up to a minute without optimisation"]
fn many_samples() {
    report_on(25, 1000);
}

#[test]
#[ignore = "takes up to a minute without optimisation"]
fn many_instances() {
    report_on(25_000, 1);
}
