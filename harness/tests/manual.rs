//! The manual is true: its commands run, its experiments parse, its links lead somewhere, and its tables are the registry's.
//!
//! Each page gets an empty folder, and its fenced blocks are taken in order.
//!
//! - In a `console` block, each line that starts with `$ ` is run by bash. It must succeed, unless the
//!   next line starts with `error`. Other output is not compared.
//! - An `sh` block needs a cluster, the network, real data or minutes. Each line of it that calls `cotree` must be
//!   understood by the parser of arguments, and the experiments that it names must exist.
//! - A `toml` block must be TOML. If its first line is `# NAME.toml` it is saved under that name, and
//!   otherwise, if it sets `problem`, it must plan at both scales.

mod common;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use common::Sandbox;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The fenced blocks of a page, each with its language.
fn blocks(page: &str) -> Vec<(&str, Vec<&str>)> {
    let (mut lines, mut blocks) = (page.lines(), Vec::new());
    while let Some((indent, language)) =
        lines.find_map(|line| line.split_once("```").filter(|(before, _)| before.trim().is_empty()))
    {
        let body = lines.by_ref().take_while(|line| line.trim() != "```");
        blocks.push((language, body.map(|line| line.strip_prefix(indent).unwrap_or(line)).collect()));
    }
    blocks
}

fn run_commands(sandbox: &Sandbox, lines: &[&str]) -> Result<(), String> {
    let binary = Path::new(env!("CARGO_BIN_EXE_cotree")).parent().unwrap();
    let path = format!("{}:{}", binary.display(), std::env::var("PATH").unwrap());
    let joined = lines.join("\n").replace("\\\n", " ");
    let lines: Vec<&str> = joined.lines().collect();
    for (index, line) in lines.iter().enumerate() {
        let Some(command) = line.strip_prefix("$ ") else { continue };
        let mut bash = Command::new("bash");
        bash.args(["-o", "pipefail", "-c", command]).current_dir(sandbox.path("")).stdin(Stdio::null());
        let output = bash.env("PATH", &path).env_remove("COTREE_DATA").output().unwrap();
        let complaint = String::from_utf8_lossy(&output.stderr);
        let as_shown = match lines.get(index + 1).filter(|next| next.starts_with("error")) {
            Some(error) => !output.status.success() && complaint.contains(error),
            None => output.status.success(),
        };
        if !as_shown && (cfg!(feature = "reports") || !complaint.contains("feature")) {
            return Err(format!("{line}\n{complaint}"));
        }
    }
    Ok(())
}

fn parse_commands(sandbox: &Sandbox, lines: &[&str]) -> Result<(), String> {
    for line in lines {
        let Some((_, rest)) = line.split_once("cotree ").filter(|(before, _)| !before.contains("-p ")) else {
            continue;
        };
        let words = rest.split(['#', '>']).next().unwrap().trim();
        let Some(command @ ("run" | "fetch" | "solve" | "info" | "status" | "generate" | "report")) =
            words.split(' ').next()
        else {
            continue;
        };
        // A mistake before `--help` is still refused.
        let mut trials = vec![format!("{words} --help")];
        let is_name = |word: &&str| !word.starts_with('-') && !word.contains(['.', '/']);
        let names = words.split(' ').skip(1).take_while(|word| !word.starts_with('-')).filter(is_name);
        trials
            .extend(names.filter(|_| ["run", "fetch"].contains(&command)).map(|name| format!("run {name} --dry-run")));
        if let Some(outcome) = trials.iter().map(|trial| sandbox.run(trial)).find(|outcome| outcome.status != Some(0)) {
            return Err(format!("{line}\n{}", outcome.stderr));
        }
    }
    Ok(())
}

fn check_toml(sandbox: &Sandbox, lines: &[&str]) -> Result<(), String> {
    let text = lines.join("\n");
    let mut table: toml::Table = text.parse().map_err(|error| format!("{text}\n{error}"))?;
    if let Some(name) = lines.first().and_then(|line| line.strip_prefix("# ")).filter(|name| name.ends_with(".toml")) {
        sandbox.write(name, &text);
        return Ok(());
    }
    if !table.contains_key("problem") {
        return Ok(());
    }
    // The reader's own files are not here.
    for instances in table.get_mut("instances").and_then(toml::Value::as_array_mut).into_iter().flatten() {
        if let Some(files) = instances.get_mut("files") {
            *files = "$COTREE_TEST_UNSET/file".into();
        }
    }
    sandbox.write("block.toml", table.to_string());
    ["quick", "full"].into_iter().try_for_each(|scale| {
        let outcome = sandbox.run(&format!("run block.toml --dry-run --scale {scale} --out block"));
        if outcome.status == Some(0) { Ok(()) } else { Err(format!("{text}\n{}", outcome.stderr)) }
    })
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let others = ["README.md", "ARCHITECTURE.md", "harness/README.md", "reports/published/README.md"];
    let all = docs.chain(others.map(|page| root().join(page)));
    all.filter(|page| page.is_file() && page.extension().is_some_and(|end| end == "md")).collect()
}

/// Whether a heading of the page has this anchor, as GitHub spells it.
fn has_anchor(page: &Path, anchor: &str) -> bool {
    let spelt = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
    };
    fs::read_to_string(page).unwrap().lines().any(|line| line.starts_with('#') && spelt(line) == anchor)
}

#[test]
fn links_lead_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for (link, _) in text.split("](").skip(1).filter_map(|rest| rest.split_once(')')) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !(link.contains("://") || target.exists() && (anchor.is_empty() || has_anchor(&target, anchor))) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn commands_run_and_experiments_parse() {
    let pages = pages();
    let check = |page: &PathBuf| {
        let (text, sandbox) = (fs::read_to_string(page).unwrap(), Sandbox::new());
        let checked = blocks(&text).iter().try_for_each(|(language, lines)| match *language {
            "console" => run_commands(&sandbox, lines),
            "sh" => parse_commands(&sandbox, lines),
            "toml" => check_toml(&sandbox, lines),
            _ => Ok(()),
        });
        checked.err().map(|fault| format!("{}: {fault}", page.file_name().unwrap().display()))
    };
    let faults: Vec<String> = pages.iter().filter_map(check).collect();
    assert!(!pages.is_empty() && faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn the_page_of_problems_is_the_registrys() {
    let (page, fresh) = (root().join("docs/problems.md"), Sandbox::new().ok("list --markdown"));
    let current = fs::read_to_string(page).is_ok_and(|page| page == fresh);
    assert!(current, "docs/problems.md is stale; run `cotree list --markdown > docs/problems.md`");
}
