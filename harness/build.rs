//! Tells the binary how it was built, for the manifests of result folders.
//!
//! The build's id is a hash of the compiler, its settings and the code that a run goes through. Two
//! dirty trees on one commit differ in it, and a change to the manual or to a figure leaves it alone.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// In a checkout all of these exist. In a package the version stands for those outside it.
const SOURCES: &[&str] = &["src", "Cargo.toml", "Cargo.lock"];
const WORKSPACE_SOURCES: &[&str] = &["../algorithms/src", "../generators/src", "../Cargo.toml", "../Cargo.lock"];

fn main() {
    let packaged = Path::new("Cargo.toml.orig").exists();
    let outside = if packaged { &[] } else { WORKSPACE_SOURCES };
    let sources: Vec<&str> = SOURCES.iter().chain(outside).copied().filter(|path| Path::new(path).exists()).collect();
    let variable = |name| env::var(name).unwrap_or_default();
    let compiler = output(&variable("RUSTC"), &["--version"]).unwrap_or_default();

    let mut hasher = DefaultHasher::new();
    compiler.hash(&mut hasher);
    ["PROFILE", "OPT_LEVEL", "TARGET", "CARGO_ENCODED_RUSTFLAGS"].map(variable).hash(&mut hasher);
    for source in &sources {
        println!("cargo::rerun-if-changed={source}");
        hash_tree(Path::new(source), &mut hasher);
    }
    let (commit, dirty) = if packaged { packaged_commit() } else { checked_out_commit(&sources) }.unwrap_or_default();

    println!("cargo::rustc-env=COTREE_BUILD={:012x}", hasher.finish() >> 16);
    println!("cargo::rustc-env=COTREE_COMMIT={commit}");
    println!("cargo::rustc-env=COTREE_DIRTY={dirty}");
    println!("cargo::rustc-env=COTREE_COMPILER={compiler}");
    println!("cargo::rustc-env=COTREE_PROFILE={}", variable("PROFILE"));
    println!("cargo::rustc-env=COTREE_TARGET={}", variable("TARGET"));
}

fn hash_tree(path: &Path, hasher: &mut DefaultHasher) {
    let Ok(entries) = fs::read_dir(path) else { return (path, fs::read(path).ok()).hash(hasher) };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.is_dir() || path.extension().is_some_and(|end| end == "rs"));
    paths.sort();
    paths.iter().for_each(|path| hash_tree(path, hasher));
}

fn checked_out_commit(sources: &[&str]) -> Option<(String, bool)> {
    // An unpacked archive may lie inside a repository that is not ours.
    output("git", &["ls-files", "--error-unmatch", "build.rs"])?;
    let log = output("git", &["rev-parse", "--git-path", "logs/HEAD"])?;
    if Path::new(&log).exists() {
        println!("cargo::rerun-if-changed={log}");
    }
    let changes = output("git", &[&["--no-optional-locks", "status", "--porcelain", "--"], sources].concat())?;
    Some((output("git", &["rev-parse", "HEAD"])?, !changes.is_empty()))
}

fn packaged_commit() -> Option<(String, bool)> {
    let text = fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let commit = text.split_once("\"sha1\"")?.1.split('"').nth(1)?;
    Some((commit.to_owned(), text.contains("\"dirty\": true")))
}

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
