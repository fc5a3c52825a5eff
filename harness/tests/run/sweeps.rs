//! From sweeps to runs: which there are, in which order, on which instances, and how they are judged.

use std::collections::BTreeSet;

use super::{SMALL, cells, edit_records, fails, records, rows, with};

/// The points that `--dry-run` lists for a table of grids.
fn points(keys: &str) -> Vec<String> {
    let text = format!("problem = \"mssp\"\n[[variants]]\n[[instances]]\nfamily = \"grid\"\n{keys}");
    let plan = with(&text).ok("run e.toml --dry-run");
    plan.lines().filter_map(|line| line.strip_prefix("    grid ")).map(str::to_owned).collect()
}

#[test]
fn ranges_are_geometric_or_even() {
    let sizes = |range: &str| points(&format!("vertices = {{ {range} }}")).join(" ").replace("vertices=", "");
    assert_eq!(sizes("from = 10, to = 10000, factor = 10"), "10 100 1000 10000");
    assert_eq!(sizes("from = 100, to = 1000, factor = 3"), "100 300 900");
    assert_eq!(sizes("from = 100, to = 1e4, points = 5"), "100 316 1000 3162 10000");
    assert_eq!(sizes("from = 10, to = 30, step = 10"), "10 20 30");
    assert_eq!(sizes("from = 4, to = 6, factor = 1.1"), "4 5 6");
    let shares = points("weights = \"zero-heavy\"\nzeros = { from = 0.1, to = 0.3, step = 0.1 }");
    assert_eq!(shares, ["zeros=0.1", "zeros=0.2", "zeros=0.3"]);
}

#[test]
fn keys_multiply_unless_zipped_or_excluded() {
    let keys = "vertices = [16, 25]\nweights = [\"unit\", \"uniform\"]\n";
    let all = points(keys);
    let expected = [(16, "unit"), (16, "uniform"), (25, "unit"), (25, "uniform")];
    assert_eq!(all, expected.map(|(size, weights)| format!("vertices={size} weights={weights}")));
    assert_eq!(points(&format!("{keys}zip = [\"vertices\", \"weights\"]")), [&*all[0], &all[3]]);
    assert_eq!(points(&format!("{keys}exclude = [{{ vertices = 25, weights = \"uniform\" }}]")), all[..3]);
}

#[test]
fn a_point_counts_once_however_it_is_spelt() {
    let again = "[[instances]]\nfamily = \"grid\"\nvertices = 1e2\ntopology = \"plane\"";
    assert_eq!(points(&format!("vertices = [100, 200]\n{again}")), ["vertices=100", "vertices=200"]);
}

#[test]
fn scales_and_exclusions_choose_the_runs() {
    let more = "[full]\nrepetitions = 2\n[[variants]]\nscale = \"full\"\nalgorithm = \"scan\"\n\
                [[exclude]]\nalgorithm = \"scan\"\nvertices = { above = 30 }";
    let sandbox = with(&format!("{SMALL}{more}"));
    assert!(sandbox.ok("run e.toml --dry-run").starts_with("e: 8 runs"));
    assert!(sandbox.ok("run e.toml --dry-run --scale full").starts_with("e: 20 runs"));
    assert!(!sandbox.path("results").exists());
}

#[test]
fn a_slow_variant_may_have_fewer_samples_and_repetitions() {
    let sandbox = with(
        "problem = \"mssp\"\nsamples = 2\nrepetitions = 2\n[[instances]]\nfamily = \"torus\"\nvertices = 25\n\
         [[variants]]\nalgorithm = [\"scan\", \"dijkstra\"]\n\
         [[exclude]]\nalgorithm = \"scan\"\nsample = { above = 0 }\n\
         [[exclude]]\nalgorithm = \"dijkstra\"\nrepetition = 1",
    );
    sandbox.ok("run e.toml");
    let runs = cells(&rows(&sandbox, "results/e"), &["algorithm", "sample", "repetition"]);
    assert_eq!(runs, ["scan 0 0", "scan 0 1", "dijkstra 0 0", "dijkstra 1 0"]);
}

#[test]
fn values_and_counters_depend_on_the_seed_but_not_on_the_jobs() {
    let sandbox = with(SMALL);
    sandbox.write("other.toml", SMALL.replace("seed = 1", "seed = 2"));
    sandbox.ok("run e.toml");
    sandbox.ok("run e.toml --jobs 9 --out parallel");
    sandbox.ok("run other.toml");
    let table = rows(&sandbox, "results/e");
    let columns = ["run_id", "status", "instance", "sample", "vertices", "edges", "genus", "value", "pivots"];
    assert_eq!(cells(&table, &columns), cells(&rows(&sandbox, "parallel"), &columns));
    assert_ne!(cells(&table, &["value"]), cells(&rows(&sandbox, "results/other"), &["value"]));

    assert_eq!(cells(&table, &["status", "verified", "check", "genus"]), vec!["ok true optimal 1"; 12]);
    assert_eq!(BTreeSet::from_iter(cells(&table, &["instance", "sample", "instance_seed", "value"])).len(), 4);
    assert_eq!(BTreeSet::from_iter(cells(&table, &["instance_seed"])).len(), 4);
    for row in &table {
        let number = |column: &str| row[column].parse::<f64>().unwrap();
        assert!((number("corners") - 4.0 * number("size").sqrt()).abs() <= 2.0, "{row:?}");
        assert!(number("seconds") > 0.0 && number("peak_bytes") > 1e5, "{row:?}");
    }
}

#[test]
fn a_row_tells_how_to_make_its_run_by_hand() {
    let sandbox = with(SMALL);
    sandbox.ok("run e.toml");
    let row = &rows(&sandbox, "results/e")[0];
    let seed = &row["instance_seed"];
    sandbox.ok(&format!("generate torus vertices=30 weights=uniform corners=auto --seed {seed} --out t.emb"));
    let answer = sandbox.json(&format!("solve mssp t.emb --algorithm scan --perturbation random --seed {seed}"));
    assert_eq!(
        format!("{} {}", answer["value"], answer["counters"]["pivots"]),
        format!("{} {}", row["value"], row["pivots"])
    );
}

#[test]
fn variants_take_turns_in_a_shuffled_order() {
    let sandbox = with(&SMALL.replace("samples = 2", "samples = 2\nrepetitions = 3"));
    sandbox.ok("run e.toml");
    let table = rows(&sandbox, "results/e");
    let row = |record: &serde_json::Value| table.iter().find(|row| record["run_id"] == *row["run_id"]).unwrap().clone();
    let order: Vec<_> = records(&sandbox, "results/e").iter().map(row).collect();
    assert_eq!(order.len(), 36);
    for round in order.chunks(3) {
        assert_eq!(BTreeSet::from_iter(cells(round, &["instance", "sample", "repetition"])).len(), 1);
    }
    assert!(BTreeSet::from_iter(order.chunks(3).map(|round| cells(round, &["perturbation"]))).len() > 2);
}

#[test]
fn a_variant_that_disagrees_fails_the_run() {
    let sandbox = with(SMALL);
    sandbox.ok("run e.toml");
    edit_records(&sandbox, "results/e", |index, record| {
        // Beyond the digits of a float, and so equal to all but an exact comparison.
        record["answer"]["value"] = if index == 0 { "90071992547409931" } else { "90071992547409930" }.into();
    });
    fails(&sandbox, "run e.toml", "the value 90071992547409931 disagrees with 90071992547409930");
    let mut wrong = cells(&rows(&sandbox, "results/e"), &["status", "value"]);
    wrong.retain(|row| !row.starts_with("ok"));
    assert_eq!(wrong, ["wrong 90071992547409931"]);
}

#[test]
fn floats_agree_up_to_rounding_and_approximations_need_not() {
    let sandbox = with(SMALL);
    sandbox.ok("run e.toml");
    let first_gives = |value: &str, exact: bool| {
        edit_records(&sandbox, "results/e", |index, record| {
            record["answer"]["rounded"] = true.into();
            record["answer"]["exact"] = (exact || index > 0).into();
            record["answer"]["value"] = if index == 0 { value } else { "0.3" }.into();
        });
        sandbox.json("status results/e")["statuses"]["wrong"].clone()
    };
    assert_eq!(first_gives("0.30000000000000004", true), 0);
    assert_eq!(first_gives("0.3001", true), 1);
    assert_eq!(first_gives("0.3001", false), 0);
}

#[test]
fn variants_that_ask_different_questions_may_differ() {
    let sandbox = with(&format!("{SMALL}weights = [\"unit\", \"file\"]"));
    sandbox.ok("run e.toml");
    assert!(BTreeSet::from_iter(cells(&rows(&sandbox, "results/e"), &["instance", "sample", "value"])).len() > 4);
}

#[test]
fn a_variant_that_does_not_apply_is_recorded_with_the_reason() {
    let text = "problem = \"mssp\"\n[[instances]]\nfamily = \"grid\"\nvertices = 36\ntopology = [\"plane\", \"torus\"]\n\
                [[variants]]\nalgorithm = \"divide\"";
    let sandbox = with(text);
    sandbox.ok("run e.toml");
    let table = rows(&sandbox, "results/e");
    assert_eq!(cells(&table, &["status"]), ["ok", "unsupported"]);
    assert!(table[1]["reason"].contains("genus 1"), "{table:?}");
}

#[test]
fn several_experiments_get_folders_and_an_index() {
    let sandbox = with(SMALL);
    sandbox.write("f.toml", format!("name = \"second\"\n{SMALL}"));
    sandbox.write("broken.toml", "problem = 1");
    sandbox.refuses("run e.toml broken.toml --out all", "broken.toml:1:11");
    sandbox.refuses("run e.toml e.toml --out all", "both named \"e\"");
    assert!(!sandbox.path("all").exists());

    sandbox.ok("run e.toml f.toml --out all");
    assert_eq!((rows(&sandbox, "all/e").len(), rows(&sandbox, "all/second").len()), (12, 12));
    if cfg!(feature = "reports") {
        assert!(sandbox.read("all/index.html").contains("second/"));
    }

    sandbox.write("site/index.html", "mine");
    sandbox.refuses("run e.toml f.toml --out site", "left alone");
    assert_eq!(sandbox.read("site/index.html"), "mine");
}

#[test]
fn a_key_and_a_counter_of_one_name_get_a_column_each() {
    let instances = "[[instances]]\nfamily = \"grid\"\nvertices = 18\nwidth = 3\npairs = 2";
    let figure = "[[figures]]\nkind = \"scatter\"\nx = \"instance_width\"\ny = \"width\"";
    let sandbox =
        with(&format!("problem = \"steiner-forest\"\n{instances}\n[[variants]]\nalgorithm = \"exact\"\n{figure}"));
    sandbox.ok("run e.toml");
    let counter = &records(&sandbox, "results/e")[0]["answer"]["counters"]["width"];
    assert_eq!(cells(&rows(&sandbox, "results/e"), &["instance_width", "width"]), [format!("3 {counter}")]);
}
