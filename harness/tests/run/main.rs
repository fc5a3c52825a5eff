//! Experiments, from the file to the result folder.

#[path = "../common/mod.rs"]
mod common;

mod cluster;
mod fairness;
mod fetch;
mod files;
mod limits;
mod outside;
mod reading;
mod registry;
mod store;
mod sweeps;

use std::collections::BTreeMap;

use common::Sandbox;
use serde_json::Value;

type Row = BTreeMap<String, String>;

/// Two sizes, two samples, three variants: twelve runs.
const SMALL: &str = r#"problem = "mssp"
seed = 1
samples = 2

[[instances]]
family = "torus"
vertices = [30, 60]
weights = "uniform"

[[variants]]
algorithm = "scan"
perturbation = ["random", "holiest"]

[[variants]]
algorithm = "dijkstra"
"#;

/// A sandbox with `text` as `e.toml`.
fn with(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("e.toml", text);
    sandbox
}

/// The rows of `runs.csv`.
fn rows(sandbox: &Sandbox, folder: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(sandbox.path(folder).join("runs.csv")).unwrap();
    reader.deserialize().collect::<Result<_, _>>().unwrap()
}

/// The cells of some columns in each row, joined by blanks.
fn cells(rows: &[Row], columns: &[&str]) -> Vec<String> {
    rows.iter().map(|row| columns.iter().map(|column| &*row[*column]).collect::<Vec<_>>().join(" ")).collect()
}

/// The whole records of a folder, in the order in which they were written.
fn records(sandbox: &Sandbox, folder: &str) -> Vec<Value> {
    let entries = std::fs::read_dir(sandbox.path(folder).join("records")).into_iter().flatten();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let texts: Vec<String> = files.iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let lines = texts.iter().flat_map(|text| text.split_inclusive('\n')).filter(|line| line.ends_with('\n'));
    lines.map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Rewrites the first file of records.
fn edit_records(sandbox: &Sandbox, folder: &str, edit: impl Fn(usize, &mut Value)) {
    let file = format!("{folder}/records/000001.jsonl");
    let edited = |(index, line): (usize, &str)| {
        let mut record = serde_json::from_str(line).unwrap();
        edit(index, &mut record);
        format!("{record}\n")
    };
    sandbox.write(&file, sandbox.read(&file).lines().enumerate().map(edited).collect::<String>());
}

/// Runs a command that must end with status 1 and an error that holds `words`.
#[track_caller]
fn fails(sandbox: &Sandbox, line: &str, words: &str) {
    let outcome = sandbox.run(line);
    assert!(outcome.status == Some(1) && outcome.stderr.contains(words), "cotree {line}\n{outcome:?}");
}

fn until<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let found = (0..6000).find_map(|_| {
        look().or_else(|| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            None
        })
    });
    found.unwrap_or_else(|| panic!("gave up waiting for {what}"))
}

/// The parent of a process that is alive.
fn parent(process: i32) -> Option<i32> {
    let stat = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
    fields.next().filter(|state| *state != "Z").and(fields.next()?.parse().ok())
}
