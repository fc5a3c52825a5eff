//! `cotree report` and `cotree compare`, on folders that `cotree run` filled.

mod common;

use common::Sandbox;

const EXPERIMENT: &str = r#"
title = "Searches <i>side by side</i>"
problem = "shortest-paths"
samples = 3
repetitions = 2

[[instances]]
family = "grid"
vertices = [100, 400]

[[variants]]
algorithm = ["dijkstra", "auto"]

[[figures]]
kind = "scaling"
name = "edges"
y = "edges"
exponent = 1
"#;

fn sandbox_with(runs: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("same.toml", EXPERIMENT);
    sandbox.write("wider.toml", EXPERIMENT.replace("400]", "400, 900]"));
    sandbox.write("tori.toml", EXPERIMENT.replace("grid", "torus"));
    runs.iter().for_each(|arguments| drop(sandbox.ok(&format!("run {arguments}"))));
    sandbox
}

#[test]
fn report_writes_what_run_wrote() {
    let sandbox = sandbox_with(&["same.toml tori.toml --out all"]);
    let mut files = vec!["same/runs.csv", "same/summary.csv", "tori/summary.tex"];
    if cfg!(feature = "reports") {
        files.extend(["index.html", "same/index.html", "same/runs.parquet", "same/figures/edges.svg"]);
        files.extend(["same/figures/edges.pdf", "same/figures/edges.png", "tori/figures/edges.slopes.csv"]);
    }
    let paths: Vec<_> = files.iter().map(|file| sandbox.path("all").join(file)).collect();
    let before: Vec<_> = paths.iter().map(|path| std::fs::read(path).unwrap()).collect();
    paths.iter().for_each(|path| std::fs::remove_file(path).unwrap());

    assert!(sandbox.ok("report all/same").contains("24 runs, all ok"));
    assert!(!sandbox.path("all/tori/summary.tex").exists());
    sandbox.ok("report all");
    for (path, bytes) in paths.iter().zip(before) {
        assert!(std::fs::read(path).unwrap() == bytes, "{}", path.display());
    }
}

#[test]
fn report_leaves_other_folders_alone() {
    let sandbox = sandbox_with(&[]);
    sandbox.write("mine/index.html", "mine");
    sandbox.refuses("report mine", "mine");
    sandbox.refuses("report absent", "absent");
    assert_eq!(std::fs::read_dir(sandbox.path("mine")).unwrap().count(), 1);
    assert!(sandbox.read("mine/index.html") == "mine" && !sandbox.path("absent").exists());
}

#[test]
fn compare_pairs_the_runs_that_two_folders_share() {
    let sandbox = sandbox_with(&["same.toml --out a", "wider.toml --out b", "tori.toml --out c"]);
    let found = sandbox.json("compare a b");
    assert_eq!([&found["pairs"], &found["only_in_first"], &found["only_in_second"], &found["unlike"]], [12, 0, 6, 0]);
    assert_eq!(found["differences"], serde_json::json!([]));
    assert!(sandbox.ok("compare a a").lines().any(|line| line.starts_with("dijkstra") && line.contains("1.00×")));
    sandbox.refuses("compare a c", "no runs to pair");
}
