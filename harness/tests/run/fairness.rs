//! What a record counts as: under the current limits, as an input or a repetition, and as whose fault.

use std::collections::{BTreeMap, BTreeSet};
use std::os::unix::process::CommandExt;

use super::{SMALL, cells, edit_records, records, rows, with};
use crate::common::{Outcome, Sandbox};

fn statuses(sandbox: &Sandbox) -> Vec<String> {
    cells(&rows(sandbox, "results/e"), &["status"])
}

const ONE: &str =
    "problem = \"mssp\"\nLIMIT\n[[instances]]\nfamily = \"grid\"\nvertices = 16\n[[variants]]\nalgorithm = \"scan\"";

#[test]
fn a_lowered_limit_judges_old_records_and_loses_none() {
    for (high, low, status) in
        [("timeout = 60", "timeout = 5.5", "timeout"), ("memory = \"8GiB\"", "memory = \"1GiB\"", "memory")]
    {
        let sandbox = with(&ONE.replace("LIMIT", high));
        sandbox.ok("run e.toml");
        edit_records(&sandbox, "results/e", |_, record| {
            (record["answer"]["seconds"], record["peak_bytes"]) = (9.5.into(), 2_000_000_000.into());
        });
        sandbox.write("e.toml", ONE.replace("LIMIT", low));
        sandbox.ok("run e.toml");
        let above = if status == "timeout" { "5.5" } else { "" };
        assert_eq!(
            cells(&rows(&sandbox, "results/e"), &["status", "seconds", "seconds_above"]),
            [format!("{status}  {above}")]
        );
        assert_eq!(sandbox.json("status results/e")["statuses"][status], 1);

        sandbox.write("e.toml", ONE.replace("LIMIT", high));
        sandbox.ok("run e.toml");
        assert_eq!(cells(&rows(&sandbox, "results/e"), &["status", "seconds"]), ["ok 9.5"]);
        assert_eq!(records(&sandbox, "results/e").len(), 1);
    }
}

#[test]
fn a_slow_check_leaves_the_run_its_time() {
    // The sweep is linear, and the full check searches from each of 1,000 corners.
    let instances = "[[instances]]\nfamily = \"grid\"\nvertices = 62500";
    let variants = "[[variants]]\nalgorithm = \"linear\"\nverify = [\"full\", \"none\"]";
    let sandbox = with(&format!("problem = \"mssp\"\nsetup_timeout = \"3s\"\n{instances}\n{variants}"));
    assert!(sandbox.run("run e.toml").stderr.contains("unchecked"));
    let table = rows(&sandbox, "results/e");
    let expected = ["ok false unchecked: checking the answer took more than 3 s", "ok false "];
    assert_eq!(cells(&table, &["status", "verified", "reason"]), expected);
    assert!(table[0]["seconds"].parse::<f64>().is_ok() && table[0]["pivots"] == table[1]["pivots"]);
    sandbox.write("e.toml", sandbox.read("e.toml").replace("3s", "1h"));
    assert!(sandbox.ok("run e.toml --dry-run").contains("to run: 1"));
}

#[test]
fn an_early_record_of_a_slow_generator_is_no_timeout() {
    let sandbox = with(&ONE.replace("LIMIT", "setup_timeout = 60"));
    sandbox.ok("run e.toml");
    edit_records(&sandbox, "results/e", |_, record| {
        *record = serde_json::json!({
            "run_id": record["run_id"], "build": record["build"], "host": "", "status": "timeout",
            "reason": "making the instance took more than 60 s", "limits": {"setup_timeout": 60.0},
        });
    });
    sandbox.ok("run e.toml");
    assert_eq!(statuses(&sandbox), ["unsupported"]);
    sandbox.ok("run e.toml --retry");
    assert_eq!(statuses(&sandbox), ["ok"]);
}

#[test]
fn samples_are_inputs_only_if_the_instance_or_a_used_seed_differs() {
    let program = |name, word| {
        format!("[[variants]]\nname = \"{name}\"\nexact = false\ncommand = [\"echo\", '{{\"value\": {word}}}']\n")
    };
    let sandbox = with(&format!(
        "problem = \"mssp\"\nsamples = 6\nrepetitions = 2\n[[instances]]\nfamily = [\"grid\", \"torus\"]\nvertices = 100\n\
         [[variants]]\nalgorithm = \"link-cut\"\nperturbation = [\"holiest\", \"random\"]\n\
         [[variants]]\nalgorithm = \"walk\"\nperturbation = \"random\"\nseed = 4\n{}{}",
        program("plain", "1"),
        program("seeded", "{seed}"),
    ));
    let counts = |expected: [usize; 10]| {
        let mut inputs: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for row in rows(&sandbox, "results/e") {
            let series = format!("{} {} {}", row["family"], row["algorithm"], row["perturbation"]);
            inputs.entry(series).or_default().insert(row["input_id"].clone());
        }
        assert_eq!(Vec::from_iter(inputs.values().map(BTreeSet::len)), expected, "{:?}", inputs.keys());
    };
    sandbox.ok("run e.toml");
    counts([1, 6, 1, 6, 1, 6, 6, 6, 6, 6]);
    // Records without a hash of their instance are told apart by their answers.
    edit_records(&sandbox, "results/e", |_, record| drop(record.as_object_mut().unwrap().remove("content")));
    sandbox.ok("report results/e");
    counts([1, 6, 1, 6, 1, 6, 6, 1, 6, 6]);
}

#[test]
fn warm_and_pinned_runs_give_the_same_answers() {
    let sandbox = with(SMALL);
    let cold = sandbox.run("run e.toml");
    let before = rows(&sandbox, "results/e");
    let is_counted = before.iter().all(|row| !row["instructions"].is_empty());
    assert_eq!(cold.stderr.matches("counts no instructions").count(), usize::from(!is_counted));

    sandbox.write("e.toml", format!("warmup = 2\n{SMALL}"));
    sandbox.ok("run e.toml --pin");
    let (after, columns) = (rows(&sandbox, "results/e"), ["value", "pivots", "verified"]);
    assert_eq!((cells(&after, &columns), records(&sandbox, "results/e").len()), (cells(&before, &columns), 24));
    assert!(after.iter().all(|row| row["processor"].parse::<u32>().is_ok()) && before[0]["processor"].is_empty());
    sandbox.refuses("run e.toml --pin --jobs 1024", "cannot be pinned");
}

#[test]
fn a_sweep_that_cannot_fit_in_memory_is_refused_at_once() {
    let sandbox = with(&ONE.replace("LIMIT", "").replace("16", "{ from = 4, to = 999999, step = 1 }"));
    let mut command = sandbox.command("run e.toml");
    // SAFETY: the closure makes one system call, on a value that it owns.
    unsafe {
        command.pre_exec(|| {
            libc::setrlimit(libc::RLIMIT_AS, &libc::rlimit { rlim_cur: 2 << 30, rlim_max: 2 << 30 });
            Ok(())
        })
    };
    let outcome = Outcome::of(&mut command);
    assert!(outcome.status == Some(2) && outcome.stderr.contains("999996 runs needs about"), "{outcome:?}");
}
