//! What counts as an input, what a timeout proves, and what is never pooled without a word.

use cotree_reports::{Cell, Comparison, Status, summary_text};
use serde_json::json;

use crate::common::{Run, Written, assert_numbers, deterministic, stopped, sweep};

fn line(written: &Written, instance: &str, algorithm: &str) -> crate::common::Row {
    written.row("summary.csv", &[("instance", instance), ("algorithm", algorithm)])
}

#[test]
fn samples_of_one_input_are_repetitions() {
    // Only `scan` uses its seed.
    let records = sweep(|run| {
        deterministic(run);
        if run.algorithm == "scan" {
            run.measures.push(("input_id", format!("{} {} {}", run.family, run.vertices, run.sample).as_str().into()));
        }
    });
    let figures = json!([{"kind": "scaling", "where": {"algorithm": "walk", "family": "grid"}}, {"kind": "profile"},
                         {"kind": "cactus", "where": {"algorithm": ["walk", "linear"]}}]);
    let written = Written::new(&records, figures);
    let (walk, scan) = (line(&written, "grid vertices=1000", "walk"), line(&written, "grid vertices=1000", "scan"));
    assert_numbers(&walk, &[("samples", 5.0), ("inputs", 1.0), ("time_ratio_pairs", 1.0), ("time_ratio_p", 1.0)]);
    assert_numbers(&scan, &[("inputs", 5.0), ("time_ratio_pairs", 5.0)]);
    assert_eq!([&walk["seconds_interval"], &scan["seconds_interval"]], ["95% over repetitions", "range of inputs"]);
    assert!(summary_text(&records).contains("median time [95%] (range) †over repetitions"));
    let compared = Comparison::new(&records, &records).unwrap().json();
    let pairs = |variant: &str| {
        compared["ratios"].as_array().unwrap().iter().find(|line| line["variant"] == variant).unwrap()["pairs"].clone()
    };
    assert_eq!([pairs("walk"), pairs("scan")], [8, 40]);
    if cfg!(feature = "folder") {
        assert!(written.read("figures/scaling.svg").contains("Medians over repetitions on one input."));
        assert_eq!(
            [&written.rows("figures/profile.csv")[0]["inputs"], &written.rows("figures/cactus.csv")[0]["inputs"]],
            ["40", "8"]
        );
    }
}

#[test]
fn a_sample_that_still_lacks_its_partner_is_no_new_input() {
    let records = sweep(|run| {
        deterministic(run);
        run.sample += 5 * u64::from(run.algorithm == "walk" && run.sample == 0);
    });
    let text = summary_text(&records);
    assert!(text.lines().any(|line| line.starts_with("walk") && line.contains(" 0:8 ")), "{text}");
}

#[test]
fn no_level_is_printed_on_few_inputs() {
    let records = sweep(|run| run.family = "grid");
    let few = json!({"vertices": [1000, 4000], "sample": [0, 1]});
    let written =
        Written::new(&records, json!([{"kind": "scaling", "where": few}, {"kind": "table", "baseline": "walk"}]));
    assert!(!written.read("summary.md").contains("95%") && written.read("summary.md").contains("1.20 ms (1.00–1.40)"));
    if cfg!(feature = "folder") {
        let svg = written.read("figures/scaling.svg");
        assert!(!svg.contains("95%") && svg.contains("the least and the greatest"), "{svg}");
        assert!(!written.read("figures/table.tex").contains("95"));
    }
}

#[test]
fn a_timeout_is_a_loss_and_bounds_the_ratio() {
    // `walk` is quick on two samples of five, and times out on the rest.
    let slow = |run: &mut Run| {
        if run.algorithm == "walk" {
            run.seconds *= if run.sample < 2 { 0.1 } else { 1e9 };
        }
        stopped(10.0)(run);
    };
    let written = Written::new(&sweep(slow), json!([{"kind": "scaling", "facet": "family", "baseline": "linear"}]));
    let walk = line(&written, "grid vertices=1000", "walk");
    assert_numbers(&walk, &[("wins", 2.0), ("losses", 3.0), ("solved", 2.0), ("seconds_at_least", 10.0)]);
    assert_numbers(&walk, &[("time_ratio_at_least", 10.0 / 0.0014), ("time_ratio_low", 0.2)]);
    assert_eq!([&walk["seconds"], &walk["time_ratio"], &walk["time_ratio_high"]], [""; 3]);
    assert!(written.read("summary.md").contains("≥ 7,143× (0.200–∞)"));
    if cfg!(feature = "folder") {
        assert!(written.rows("figures/scaling.slopes.csv").iter().all(|row| row["series"] == "scan"));
    }
    let compared = Comparison::new(&sweep(slow), &sweep(stopped(10.0))).unwrap().json();
    let found = compared["ratios"].as_array().unwrap().iter().find(|line| line["variant"] == "walk").unwrap();
    assert_eq!(
        [&found["wins"], &found["losses"], &found["solved_in_first"], &found["solved_in_second"]],
        [24, 16, 16, 40]
    );
    assert_eq!(found["ratio_is"], "at most");
}

#[test]
fn a_timeout_that_proves_nothing_is_no_loss() {
    let records = sweep(|run| {
        run.status = if run.algorithm == "walk" { Status::Timeout } else { Status::Ok };
        run.measures.push(("seconds_above", Cell::Empty));
    });
    let walk = line(&Written::new(&records, json!([{"kind": "table"}])), "grid vertices=1000", "walk");
    assert_eq!([&walk["losses"], &walk["seconds_at_least"], &walk["solved"]], ["0", "", "0"]);
}

#[cfg(feature = "folder")]
#[test]
fn no_point_is_fitted_that_most_inputs_failed() {
    // The two survivors at the largest size are the easy ones.
    let records = sweep(|run| match (run.vertices, run.sample) {
        (64000, 0..2) => run.seconds /= 100.0,
        (64000, _) => run.status = Status::Unsupported,
        _ => {}
    });
    let written = Written::new(&records, json!([{"kind": "scaling", "where": {"family": "grid"}}]));
    let scan = written.row("figures/scaling.slopes.csv", &[("series", "scan")]);
    assert_numbers(&scan, &[("slope", 2.0), ("points", 3.0), ("points_failed", 1.0)]);
    assert_eq!(scan["overall"], "");
    assert!(written.read("summary.md").contains("| 43.0 ms (41.0–45.1) on 2 of 5 |"));
}

#[test]
fn unlike_conditions_are_named() {
    let records = sweep(|run| {
        let late = run.vertices > 4000;
        run.measures
            .extend([("host", if late { "b" } else { "a" }.into()), ("jobs", (1 + 3 * u64::from(late)).into())]);
    });
    let written = Written::new(&records, json!([{"kind": "scaling"}, {"kind": "scaling", "y": "pivots"}]));
    assert_eq!(
        written.warnings,
        ["The runs differ in host (a, b) and in jobs (1, 4), so their times may not compare."]
    );
    if cfg!(feature = "folder") {
        assert!(
            written.read("figures/scaling.svg").contains("host")
                && !written.read("figures/scaling-pivots.svg").contains("host")
        );
    }
    let elsewhere = sweep(|run| run.measures.push(("host", "c".into())));
    let warnings = Comparison::new(&records, &elsewhere).unwrap().warnings().join("\n");
    assert!(
        warnings.contains("first folder differ in host") && warnings.contains("host: a, b against c"),
        "{warnings}"
    );
}

#[cfg(feature = "folder")]
#[test]
fn a_curve_through_a_family_and_a_file_is_warned_of() {
    let mut records = sweep(|run| run.family = "grid");
    let properties = vec![("file", "mesh.off".into()), ("vertices", 2000_u64.into())];
    let (variant, measures) = (vec![("algorithm", "walk".into())], vec![("seconds", 0.1.into())]);
    records.push(cotree_reports::Record {
        instance: "mesh.off",
        build: "a1",
        properties,
        variant,
        measures,
        ..Default::default()
    });
    let written =
        Written::new(&records, json!([{"kind": "scaling"}, {"kind": "scaling", "facet": "family", "name": "apart"}]));
    assert_eq!(
        written.warnings,
        ["figure scaling: a curve joins the family grid and files; `facet = \"family\"` keeps them apart"]
    );
    assert!(written.read("figures/apart.svg").contains(">files<"));
}

#[test]
fn an_outside_program_has_its_own_build_and_may_be_timed_whole() {
    let records = sweep(|run| {
        if run.algorithm == "walk" {
            run.build = "program";
            run.measures.extend([("clock", "process".into()), ("cpu_seconds", (run.seconds / 4.0).into())]);
        }
    });
    let written = Written::new(&records, json!([{"kind": "table", "baseline": "linear"}]));
    let [whole, waiting] = &written.warnings[..] else { panic!("{:?}", written.warnings) };
    assert!(
        whole.starts_with("For walk, the whole process is timed")
            && waiting.contains("far above CPU time in 32 runs of walk")
    );
    assert_numbers(&line(&written, "grid vertices=1000", "walk"), &[("time_ratio", 2.0)]);
    assert!(!written.read("summary.md").contains("build"));
}
