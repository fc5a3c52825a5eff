use std::collections::BTreeMap;
use std::fs;

use cotree_reports::{Record, Records, Report, Status, write_folder, write_index};
use serde_json::json;

use crate::common::{Written, assert_numbers, limited, sweep};

#[test]
fn scaling_reports_slopes_beside_the_predicted_ones() {
    let figures = json!([
        {"kind": "scaling", "name": "time", "where": {"family": "grid"},
         "exponent": {"linear": 1, "scan": 2, "wlak": 1}},
        {"kind": "scaling", "y": "pivots / vertices", "facet": "family", "reference": 4},
    ]);
    let written = Written::new(&sweep(limited(1.0)), figures);
    let slope = |series| written.row("figures/time.slopes.csv", &[("series", series)]);
    assert_numbers(&slope("linear"), &[("slope", 1.0), ("predicted", 1.0), ("points", 4.0)]);
    assert_numbers(&slope("scan"), &[("slope", 2.0), ("predicted", 2.0), ("points", 3.0)]);
    let svg = written.read("figures/time.svg");
    assert!(svg.contains("slope 2.00 [1.") && svg.contains(">timeout<") && svg.contains(">10 ms<"), "{svg}");
    assert_numbers(
        &written.row("figures/time.csv", &[("series", "scan"), ("vertices", "64000")]),
        &[("runs_timeout", 15.0)],
    );
    assert_eq!(written.warnings, ["figure time: `exponent` names \"wlak\", which is none of its series"]);
    let point = [("facet", "torus"), ("series", "walk"), ("vertices", "4000")];
    assert_numbers(&written.row("figures/scaling-pivots-per-vertices.csv", &point), &[("pivots / vertices", 3.0)]);
}

#[test]
fn a_baseline_pairs_runs_on_the_same_input() {
    let figures = json!([
        {"kind": "scaling", "baseline": "walk", "where": {"algorithm": "scan"}},
        {"kind": "table", "x": "vertices", "baseline": "scan"},
        {"kind": "scatter", "baseline": "scan"},
        {"kind": "heatmap", "x": "vertices", "facet": "family", "baseline": "walk"},
        {"kind": "distribution", "baseline": "dijkstra"},
    ]);
    let written = Written::new(&sweep(limited(1.0)), figures);
    let point = written.row("figures/scaling.csv", &[("vertices", "16000")]);
    assert_numbers(&point, &[("ratio_low", 8.0), ("ratio_high", 8.0), ("inputs", 10.0), ("p", 0.001_953_12)]);
    assert!(written.read("figures/scaling.svg").contains("Pooled over family."));
    // Where the baseline timed out there is no ratio, and the timeouts show.
    assert!(written.read("figures/table.md").contains("| 64,000 |  |  | timeout |"));
    assert!(
        written.read("figures/scatter.svg").contains(">timeout<")
            && written.read("figures/heatmap.svg").contains(">timeout<")
    );
    assert!(written.warnings[0].contains("no run is the baseline \"dijkstra\"; the series are \"linear\""));
}

#[test]
fn profiles_and_cactus_plots_count_failures_as_unsolved() {
    let written =
        Written::new(&sweep(limited(1.0)), json!([{"kind": "profile"}, {"kind": "cactus", "facet": "family"}]));
    let last = |file, series: &str| written.rows(file).into_iter().rfind(|row| row["series"] == series).unwrap();
    assert_numbers(&last("figures/profile.csv", "walk"), &[("ratio", 2.0), ("solved", 40.0), ("inputs", 40.0)]);
    assert_numbers(&last("figures/profile.csv", "scan"), &[("ratio", 16.0), ("solved", 30.0), ("inputs", 40.0)]);
    assert_numbers(&last("figures/cactus.csv", "scan"), &[("seconds", 0.3584), ("solved", 15.0), ("inputs", 20.0)]);
    assert!(written.read("figures/profile.svg").contains("30 of 40 inputs"));
}

#[test]
fn builds_are_never_pooled() {
    let records = sweep(|run| run.build = if run.sample < 2 { "a1" } else { "b2" });
    let written = Written::new(&records, json!([{"kind": "distribution", "by": "algorithm", "baseline": "linear"}]));
    let svg = written.read("figures/distribution.svg");
    assert!(svg.contains(">walk, build a1<") && svg.contains(">walk, build b2<"), "{svg}");
    assert!(written.warnings[0].contains("several builds") && written.read("index.html").contains("several builds"));
    assert_eq!(written.rows("summary.csv").len(), 2 * 24);
}

#[test]
fn every_kind_comes_in_every_format_with_the_same_bytes_each_time() {
    let figures = json!([
        {"kind": "scaling", "x": "instance"},
        {"kind": "scaling", "y": ["pivots", "stalls"], "by": [], "y_scale": "log"},
        {"kind": "distribution", "x": "vertices", "facet": "family"},
        {"kind": "scatter", "x": "edges", "y": "seconds / pivots"},
        {"kind": "heatmap", "x": "vertices"},
        {"kind": "trace", "y_scale": "log", "facet": "vertices", "where": {"sample": 0, "family": "grid"}},
        {"kind": "table", "y": "peak_bytes"},
    ]);
    let records = sweep(|run| match (&*run.algorithm, run.vertices, run.sample) {
        ("walk", 4000, 0) => run.status = Status::Crashed,
        ("linear", 1000, _) => run.status = Status::Unsupported,
        _ => limited(0.335)(run),
    });
    let [first, second] = [(); 2].map(|()| {
        let written = Written::new(&records, figures.clone());
        assert_eq!(written.warnings, [""; 0]);
        let files =
            ["", "figures"].into_iter().flat_map(|folder| fs::read_dir(written.path(folder)).unwrap()).flatten();
        files
            .filter_map(|file| Some((file.file_name().into_string().ok()?, fs::read(file.path()).ok()?)))
            .collect::<BTreeMap<_, _>>()
    });
    assert!(first == second);
    for name in [
        "scaling",
        "scaling-pivots",
        "distribution",
        "scatter-seconds-per-pivots",
        "heatmap",
        "trace",
        "table-peak-bytes",
    ] {
        for (format, start) in
            [("svg", &b"<svg"[..]), ("pdf", b"%PDF"), ("png", b"\x89PNG"), ("csv", b""), ("tikz", b"% Needs")]
        {
            assert!(first[&format!("{name}.{format}")].starts_with(start));
        }
        let svg = &first[&format!("{name}.svg")];
        assert!(svg.len() < 20_000 && !String::from_utf8_lossy(svg).contains("NaN"), "{name}");
    }
    assert!(String::from_utf8_lossy(&first["scaling.pdf"]).contains("DejaVuSans"));
}

#[test]
fn default_figures_follow_the_sweep_and_stale_ones_are_removed() {
    let (records, written) = (sweep(|_| ()), Written::new(&Records::default(), json!([{"kind": "cactus"}])));
    assert!(written.read("figures/cactus.svg").contains("No data") && written.warnings[0].contains("no run has data"));
    fs::write(written.path("figures/mine.svg"), "mine").unwrap();
    let entry = write_folder(&written.path(""), &Report::new("Defaults"), &records).unwrap();
    assert!(!written.path("figures/cactus.svg").exists() && written.read("figures/mine.svg") == "mine");
    let point = [("facet", "grid"), ("series", "scan"), ("vertices", "4000")];
    assert_numbers(&written.row("figures/time-ratios.csv", &point), &[("ratio", 4.0)]);
    assert_numbers(&written.row("figures/scaling-pivots.csv", &point), &[("pivots", 12_000.0)]);
    assert!(written.path("figures/profile.png").exists());

    write_index(&written.path("all"), &[entry]).unwrap();
    assert!(written.read("all/index.html").contains("/index.html\">Defaults</a>"));
}

#[test]
fn a_variant_key_as_x_pairs_like_with_like() {
    let mut records = Records::default();
    // The baseline's second sample at the larger epsilon is missing.
    for (algorithm, epsilon, samples, seconds) in [
        ("exact", Some(0.5), 2, 8.0),
        ("exact", Some(2.0), 1, 4.0),
        ("ptas", Some(0.5), 2, 2.0),
        ("ptas", Some(2.0), 2, 2.0),
        ("greedy", None, 2, 1.0),
    ] {
        for sample in 0..samples {
            let variant = vec![("algorithm", algorithm.into()), ("epsilon", epsilon.into())];
            records.push(Record { sample, variant, measures: vec![("seconds", seconds.into())], ..Record::default() });
        }
    }
    let figures = json!([{"kind": "scaling", "x": "epsilon"}, {"kind": "table", "x": "epsilon", "baseline": "exact"}]);
    let written = Written::new(&records, figures);
    let row = |file, series, epsilon| written.row(file, &[("series", series), ("epsilon", epsilon)]);
    assert_numbers(&row("figures/table.csv", "ptas", "0.5"), &[("ratio", 0.25), ("inputs", 2.0)]);
    assert_numbers(&row("figures/table.csv", "ptas", "2"), &[("ratio", 0.5), ("inputs", 1.0)]);
    assert_numbers(&row("figures/scaling.csv", "greedy", "0.5"), &[("seconds", 1.0), ("inputs", 2.0)]);
}
