//! Result folders: resuming, stale records, other people's files, reproduction, and old formats.

use std::fs;
use std::io::Write;
use std::path::Path;

use serde_json::Value;

use super::{SMALL, cells, edit_records, fails, records, rows, with};
use crate::common::Sandbox;

fn finished() -> Sandbox {
    let sandbox = with(SMALL);
    sandbox.ok("run e.toml");
    sandbox
}

#[test]
fn a_widened_sweep_runs_only_what_is_new() {
    let sandbox = finished();
    let before = rows(&sandbox, "results/e");
    sandbox.write("e.toml", SMALL.replace("[30, 60]", "[45, 30, 60]").replace("[\"random\"", "[\"none\", \"random\""));
    sandbox.ok("run e.toml");
    let after = cells(&rows(&sandbox, "results/e"), &["run_id", "seconds"]);
    assert_eq!((after.len(), records(&sandbox, "results/e").len()), (24, 24));
    assert!(cells(&before, &["run_id", "seconds"]).iter().all(|row| after.contains(row)));

    sandbox.write("e.toml", SMALL);
    sandbox.ok("run e.toml");
    assert_eq!((rows(&sandbox, "results/e"), records(&sandbox, "results/e").len()), (before, 24));
}

#[test]
fn a_torn_or_damaged_record_is_dropped_and_redone() {
    let sandbox = finished();
    let (file, before) = ("results/e/records/000001.jsonl", rows(&sandbox, "results/e"));
    let text = sandbox.read(file);
    sandbox.write(file, text[..text.len() - 20].replacen("\"status\"", "\0\0\0", 1));
    assert_eq!(sandbox.json("status results/e")["missing"], 2);
    let outcome = sandbox.run("run e.toml");
    assert!(outcome.stderr.contains("torn") && outcome.stderr.contains("000001.jsonl:1: damaged"), "{outcome:?}");
    assert_eq!(sandbox.read("results/e/records/000002.jsonl").lines().count(), 2);
    assert_eq!(cells(&rows(&sandbox, "results/e"), &["run_id", "value"]), cells(&before, &["run_id", "value"]));
}

#[test]
fn gzipped_records_are_read_and_left_as_they_are() {
    let sandbox = finished();
    let (plain, before) = ("results/e/records/000001.jsonl", rows(&sandbox, "results/e"));
    // Stored blocks make the file longer than its text, which must not pass for a torn line.
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(sandbox.read(plain).as_bytes()).unwrap();
    let (bytes, file) = (encoder.finish().unwrap(), sandbox.path(format!("{plain}.gz")));
    fs::write(&file, &bytes).unwrap();
    fs::remove_file(sandbox.path(plain)).unwrap();
    sandbox.ok("run e.toml");
    assert_eq!(rows(&sandbox, "results/e"), before);
    sandbox.ok("reproduce results/e");

    sandbox.write("e.toml", SMALL.replace("[30, 60]", "[30, 45, 60]"));
    sandbox.ok("run e.toml");
    assert_eq!(sandbox.read("results/e/records/000002.jsonl").lines().count(), before.len() / 2);
    assert_eq!(fs::read(&file).unwrap(), bytes);

    fs::write(&file, &bytes[..bytes.len() / 2]).unwrap();
    let outcome = sandbox.run("status results/e");
    assert!(outcome.status == Some(1) && outcome.stderr.contains("000001.jsonl.gz"), "{outcome:?}");
}

#[test]
fn the_user_chooses_what_becomes_of_stale_records() {
    let sandbox = finished();
    edit_records(&sandbox, "results/e", |index, record| {
        if index < 5 {
            record["build"] = "older".into();
        }
    });
    assert_eq!(sandbox.json("status results/e")["stale"], 5);
    sandbox.refuses("run e.toml", "5 records are stale");
    let older = || rows(&sandbox, "results/e").iter().filter(|row| row["build"] == "older").count();
    sandbox.ok("run e.toml --stale keep");
    assert_eq!((older(), records(&sandbox, "results/e").len()), (5, 12));
    sandbox.ok("run e.toml --stale redo");
    assert_eq!((older(), rows(&sandbox, "results/e").len(), records(&sandbox, "results/e").len()), (0, 12, 17));
}

#[test]
fn a_folder_with_other_files_is_left_alone() {
    let sandbox = finished();
    for (folder, file) in [("thesis", "index.html"), ("app", "manifest.json")] {
        sandbox.write(&format!("{folder}/{file}"), "{}");
        sandbox.refuses(&format!("run e.toml --out {folder}"), "left alone");
        assert_eq!(fs::read_dir(sandbox.path(folder)).unwrap().count(), 1);
        assert_eq!(sandbox.read(&format!("{folder}/{file}")), "{}");
        sandbox.refuses(&format!("status {folder}"), "not a cotree result folder");
    }
    sandbox.refuses("run e.toml --out e.toml", "left alone");
    sandbox.write("other.toml", "problem = \"shortest-paths\"\n[[instances]]\nfamily = \"grid\"\n[[variants]]");
    sandbox.refuses("run other.toml --out results/e", "holds the experiment \"e\" on mssp");

    fs::create_dir(sandbox.path("empty")).unwrap();
    sandbox.ok("run e.toml --out empty");
}

#[test]
fn the_manifest_tells_how_the_runs_were_made() {
    let sandbox = finished();
    let text = sandbox.read("results/e/manifest.json");
    let manifest: Value = serde_json::from_str(&text).unwrap();
    let build = &manifest["builds"][0];
    assert_eq!(manifest["source"]["text"], SMALL);
    assert_eq!(manifest["experiment"]["instances"][1]["keys"]["vertices"], "60");
    assert_eq!(build["id"], records(&sandbox, "results/e")[0]["build"]);
    assert!(build["compiler"].as_str().unwrap().starts_with("rustc") && build["dirty"].is_boolean());
    assert!(
        build.get("commit").is_some() && build["profile"].is_string() && manifest["machines"][0]["cpu"].is_string()
    );

    sandbox.write("results/e/manifest.json", text.replace("\"format\": 1", "\"format\": 2"));
    sandbox.refuses("status results/e", "newer cotree");
    sandbox.refuses("run e.toml", "newer cotree");
}

#[test]
fn reproduce_fails_if_a_value_or_a_counter_differs() {
    let sandbox = finished();
    assert!(sandbox.ok("reproduce results/e --jobs 2").contains("all 12 runs"));
    let (file, table) = ("results/e/records/000001.jsonl", "results/e/runs.csv");
    let sound = sandbox.read(file);
    for (old, new, words) in
        [("\"value\":\"", "\"value\":\"1", "the value was"), ("\"pivots\":", "\"pivots\":1", "pivots was")]
    {
        sandbox.write(file, sound.replacen(old, new, 1));
        fails(&sandbox, "reproduce results/e", words);
    }
    sandbox.write(file, sound);
    let value = &rows(&sandbox, "results/e")[0]["value"];
    sandbox.write(table, sandbox.read(table).replacen(&format!(",{value},"), ",1,", 1));
    fails(&sandbox, "reproduce results/e", "runs.csv has the value 1");
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy(&from, &to) } else { fs::copy(from, to).map(drop).unwrap() }
    }
}

#[test]
fn format_1_still_reads_and_gives_the_same_ids_and_values() {
    let sandbox = Sandbox::new();
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/run/format-1"), &sandbox.path(""));
    let status = sandbox.json("status folder");
    assert_eq!([&status["done"], &status["missing"]], [14, 0]);
    sandbox.ok("run sample.toml --out folder --stale keep");
    assert_eq!(records(&sandbox, "folder").len(), 14);

    sandbox.ok("run sample.toml --out fresh");
    let columns = ["run_id", "instance", "instance_seed", "algorithm", "vertices", "value"];
    assert_eq!(cells(&rows(&sandbox, "folder"), &columns), cells(&rows(&sandbox, "fresh"), &columns));
    let levels = |folder| cells(&rows(&sandbox, folder), &["check"]);
    assert!(levels("folder").iter().all(String::is_empty), "the sample says only that its answers were verified");
    assert!(levels("fresh").contains(&"optimal".to_owned()));
}

/// The first release made this folder. It took the lengths in `pipes.csv` for capacities, and read `plain.csv` rightly.
#[test]
fn runs_on_a_file_that_now_reads_differently_are_named_and_never_pooled() {
    let sandbox = Sandbox::new();
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/run/format-1-misread"), &sandbox.path(""));
    for line in ["status folder", "report folder", "reproduce folder", "run flows.toml --out folder --stale keep"] {
        let told = sandbox.run(line).stderr;
        assert!(told.contains("pipes.csv now reads differently") && !told.contains("plain.csv now"), "{line}: {told}");
    }
    assert_eq!(sandbox.json("status folder")["read_differently"], 1);
    assert_eq!(cells(&rows(&sandbox, "folder"), &["instance", "value"]), ["pipes.csv 40", "plain.csv 3"]);

    let old = sandbox.read("folder/records/000001.jsonl");
    sandbox.write("flows.toml", sandbox.read("flows.toml") + "[[variants]]\nalgorithm = \"planar-link-cut\"\n");
    sandbox.ok("run flows.toml --out folder --stale keep");
    let found = cells(&rows(&sandbox, "folder"), &["value", "status", "weights_from"]);
    assert_eq!(found, ["7 ok capacity", "7 ok capacity", "3 ok ", "3 ok capacity"]);

    // As after an interruption, only the new variant has run on the new reading.
    let new = records(&sandbox, "folder").into_iter().filter(|record| record["answer"]["algorithm"] != "push-relabel");
    std::fs::remove_dir_all(sandbox.path("folder/records")).unwrap();
    sandbox.write("folder/records/000001.jsonl", new.fold(old, |text, record| format!("{text}{record}\n")));
    let status = sandbox.json("status folder");
    assert_eq!([&status["done"], &status["missing"], &status["failed"]], [3, 1, 0]);
}

#[test]
fn the_flags_for_reading_are_keys_too() {
    let keys = "format = \"csv\"\nends = \"p,q\"\nheader = true\ncomments = true\ncapacity_column = \"pipe\"";
    let sandbox = crate::with(&format!(
        "problem = \"max-flow\"\n[[instances]]\nfiles = \"a.bin\"\n{keys}\n[[variants]]\nalgorithm = \"auto\"\n"
    ));
    sandbox.write("a.bin", "id p q length pipe\n7 1 2 40 6\n");
    sandbox.ok("run e.toml --out folder");
    assert_eq!(cells(&rows(&sandbox, "folder"), &["value", "weights_from"]), ["6 pipe"]);
    sandbox.ok("reproduce folder");
}
