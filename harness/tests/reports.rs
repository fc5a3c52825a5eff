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
fn a_claim_about_a_variant_that_is_not_there_is_noticed_before_any_run() {
    let sandbox = sandbox_with(&[]);
    let claim = "[[claims]]\nname = \"c\"\nkind = \"bound\"\ny = \"edges\"\nat_least = 1\nwhere = { algorithm = [\"auto\", \"dijsktra\"] }";
    sandbox.write("e.toml", format!("{EXPERIMENT}{claim}"));
    assert!(sandbox.run("run e.toml --dry-run").stderr.contains("which no run will have; did you mean \"dijkstra\"?"));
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

const CLAIMS: &str = r#"
[columns]
density = "edges / vertices"

[style]
width = "3.3in"

[[claims]]
name = "sparse"
kind = "bound"
y = "density"
at_most = 2

[[claims]]
name = "flat"
kind = "slope"
x = "vertices"
y = "edges"
where = { vertices = { at_least = 100 } }
at_most = 0.5

[[claims]]
scale = "full"
name = "later"
kind = "bound"
y = "seconds"
at_most = 1e-9
"#;

#[test]
fn a_failed_claim_fails_the_command_claims_and_not_the_run() {
    let sandbox = sandbox_with(&["tori.toml --out all/tori"]);
    let text = EXPERIMENT.replace("400]", "400, 900, 1600]") + CLAIMS;
    sandbox.write("mine.toml", &text);
    let summary = sandbox.ok("run mine.toml --out all/mine");
    assert!(summary.find("2 claims: 1 holds, 1 fails").unwrap() < summary.find("median time").unwrap(), "{summary}");
    assert!(sandbox.read("all/mine/claims.csv").contains("\nsparse,holds,bound,1.95,"));
    assert!(sandbox.read("all/mine/runs.csv").lines().next().unwrap().contains(",density,"));
    for folder in ["all/mine", "all"] {
        let outcome = sandbox.run(&format!("claims {folder} --json"));
        let found: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
        assert_eq!([&found[0]["verdict"], &found[1]["verdict"], &found[1]["experiment"]], ["holds", "fails", "mine"]);
        assert!(outcome.status == Some(1) && outcome.stderr.contains("flat fails"), "{}", outcome.stderr);
    }
    assert_eq!(sandbox.ok("claims all/tori").trim(), "no claims");

    // Another limit needs no other runs.
    sandbox.write("mine.toml", text.replace("at_most = 0.5", "at_most = 1.2"));
    sandbox.ok("run mine.toml --out all/mine");
    assert!(sandbox.ok("claims all/mine").contains("2 claims: 2 hold"));
}

#[test]
fn a_slip_in_a_claim_stops_the_experiment_at_its_line() {
    let sandbox = sandbox_with(&[]);
    let text = format!("{EXPERIMENT}{CLAIMS}");
    for (right, wrong, line, words) in [
        ("y = \"density\"", "y = \"densty\"", 29, "did you mean \"density\""),
        ("at_most = 2\n", "", 26, "needs a limit"),
        ("name = \"flat\"", "name = \"sparse\"", 33, "another claim"),
        ("y = \"seconds\"", "y = \"secnds\"", 44, "did you mean \"seconds\""),
        ("edges / vertices", "edgs / vertices", 21, "did you mean \"edges\""),
        ("3.3in", "3.3", 24, "84mm"),
    ] {
        sandbox.write("slip.toml", text.replace(right, wrong));
        sandbox.refuses("run slip.toml --out slip", words);
        sandbox.refuses("run slip.toml --out slip", &format!("slip.toml:{line}:"));
        assert!(!sandbox.path("slip").exists());
    }
}

#[test]
fn a_claim_may_name_the_counter_of_an_outside_program() {
    let sandbox = sandbox_with(&[]);
    let program = r#"
[[variants]]
name = "mine"
command = ["sh", "answer.sh"]
exact = false

[[claims]]
name = "few"
kind = "bound"
y = "bucket_visits"
at_most = 7
"#;
    sandbox.write("answer.sh", r#"echo '{"value": 1, "counters": {"bucket_visits": 7}}'"#);
    sandbox.write("mine.toml", format!("{EXPERIMENT}{program}"));
    let outcome = sandbox.run("run mine.toml --out mine");
    assert!(outcome.stdout.contains("1 claim: 1 holds"), "{outcome:?}");
    assert!(outcome.stderr.contains("the whole process is timed") && !outcome.stderr.contains("several builds"));

    sandbox.write("slip.toml", format!("{EXPERIMENT}{}", program.replace("bucket_visits", "secnds")));
    sandbox.refuses("run slip.toml", "did you mean \"seconds\"");
    sandbox.write("closed.toml", format!("{EXPERIMENT}{}", &program[program.find("[[claims]]").unwrap()..]));
    sandbox.refuses("run closed.toml", "unknown column \"bucket_visits\"");
}
