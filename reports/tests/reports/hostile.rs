//! Text that tries to be markup, and records that strain a layout.

use cotree_reports::{Record, Records, Report, Status};
use serde_json::json;

use crate::common::{Written, sweep};

const KINDS: [&str; 8] = ["scaling", "distribution", "scatter", "heatmap", "profile", "cactus", "trace", "table"];

#[test]
fn text_stays_text_in_every_format() {
    let nasty = "=1+</text></svg><img src=x onerror=\"alert('&')\">\\input{a}%$_#^~|*\u{1b}[2J\n]]>";
    let records = sweep(|run| {
        if run.algorithm == "scan" {
            run.algorithm = nasty.into();
            run.status = if run.sample == 0 { Status::Crashed } else { Status::Ok };
        }
    });
    let mut report = Report::new(nasty);
    (report.description, report.notices) = (nasty.into(), vec![nasty.into()]);
    report.provenance = vec![(nasty.into(), nasty.into())];
    // Wide enough for the name to stay on one line.
    report.style = serde_json::from_value(json!({"width": "20in"})).unwrap();
    let figure = |kind| {
        json!({"kind": kind, "title": nasty, "caption": nasty, "x_label": nasty,
               "facet": "algorithm", "by": "algorithm"})
    };
    report.figures = serde_json::from_value(json!([figure("scaling"), figure("table")])).unwrap();
    let written = Written::of(&report, &records);

    // Each SVG was parsed to make its PNG, so it is well formed.
    for file in ["index.html", "figures/scaling.svg", "figures/table.svg"] {
        let text = written.read(file);
        assert!(text.contains("&lt;img src=x") && !text.contains("<img") && !text.contains('\u{1b}'), "{file}");
    }
    for file in ["summary.tex", "figures/table.tex"] {
        assert!(written.read(file).contains(r"\textbackslash{}input\{a\}\%\$\_\#\textasciicircum{}"), "{file}");
    }
    assert!(written.read("summary.md").contains(r"\<img") && written.read("summary.md").contains(r"\|\*"));
    assert_eq!(written.read("summary.md").lines().count(), 2 + 24);
    for (file, column) in [("runs.csv", "algorithm"), ("summary.csv", "algorithm"), ("figures/table.csv", "series")] {
        assert!(written.rows(file).iter().any(|row| row[column] == format!("'{nasty}")), "{file}");
    }
    assert!(!cotree_reports::summary_text(&records).contains('\u{1b}'));
}

#[test]
fn every_kind_copes_with_a_lone_run_whatever_its_fate() {
    for (status, seconds) in [(Status::Ok, 0.0), (Status::Timeout, 1.0)] {
        let mut records = Records::default();
        let (properties, measures) = (vec![("vertices", 7_u64.into())], vec![("seconds", seconds.into())]);
        let (variant, traces) = (vec![("algorithm", "scan".into())], vec![("gap", &[-1e300, 1e300][..])]);
        records.push(Record { status, instance: "one", properties, variant, measures, traces, ..Record::default() });
        let figure =
            |kind| if kind == "heatmap" { json!({"kind": kind, "x": "vertices"}) } else { json!({"kind": kind}) };
        let written = Written::new(&records, KINDS.map(figure).into());
        for kind in KINDS {
            let svg = written.read(&format!("figures/{kind}.svg"));
            assert!(!svg.contains("NaN") && (status == Status::Ok || svg.contains("1 timeout")), "{kind}");
            assert!(status != Status::Ok || svg.contains("scan"), "{kind}");
        }
    }
}

#[test]
fn too_many_series_are_cut_with_a_note_and_kept_in_the_data() {
    let records = sweep(|run| {
        run.algorithm = format!("{} with a rather long name {}/{}", run.algorithm, run.sample, run.repetition)
    });
    let written = Written::new(&records, json!([{"kind": "scaling"}]));
    assert!(written.read("figures/scaling.svg").contains("first 32 of 45 series"));
    assert_eq!(written.rows("figures/scaling.csv").len(), 45 * 4);
}
