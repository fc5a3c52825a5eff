//! Runs the `cotree` binary as a user would.

#![allow(dead_code)] // Each suite uses its own share of these.

use std::path::{Path, PathBuf};
use std::process::Command;

/// A scratch folder in which commands run.
pub struct Sandbox(tempfile::TempDir);

/// What a command did.
#[derive(Debug)]
pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `cotree` with the blank-separated arguments of `line`, not yet started.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cotree"));
        command.args(line.split_whitespace()).current_dir(self.0.path()).env("COTREE_CACHE", self.path(".cache"));
        // The tests' servers are on loopback, and no proxy is to stand between.
        command.env("NO_PROXY", "*");
        command
    }

    pub fn run(&self, line: &str) -> Outcome {
        Outcome::of(&mut self.command(line))
    }

    /// Runs a command that must succeed, and returns its standard output.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let outcome = self.run(line);
        assert_eq!(outcome.status, Some(0), "cotree {line}\n{}", outcome.stderr);
        outcome.stdout
    }

    /// Runs a command that must succeed, with `--json`.
    #[track_caller]
    pub fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }

    /// Runs a command that must end with status 2 and an error that holds `words`.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &str) {
        let outcome = self.run(line);
        assert!(outcome.status == Some(2) && outcome.stderr.contains(words), "cotree {line}\n{outcome:?}");
    }

    /// Links the real inputs that `COTREE_DATA` names as `data`. A test that calls it is `#[ignore]`d,
    /// and `make test-data` runs it.
    pub fn with_data() -> Self {
        let data = std::env::var_os("COTREE_DATA").and_then(|data| std::fs::canonicalize(data).ok());
        let data = data.expect("this test reads real inputs: set COTREE_DATA to their folder (see docs/data.md)");
        let sandbox = Self::new();
        std::os::unix::fs::symlink(data, sandbox.path("data")).unwrap();
        sandbox
    }

    /// The rows of a table of reference answers in `data/expected`, by column name.
    pub fn expected(&self, table: &str) -> Vec<std::collections::BTreeMap<String, String>> {
        let text = self.read(&format!("data/expected/{table}"));
        let cells = |line: &str| line.split('\t').map(str::to_owned).collect::<Vec<_>>();
        let header = cells(text.lines().next().unwrap());
        assert!(text.lines().count() > 1, "{table} has no rows");
        text.lines().skip(1).map(|line| header.iter().cloned().zip(cells(line)).collect()).collect()
    }
}
