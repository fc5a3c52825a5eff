//! What follows from the registry: the listing, the completions, the starter and the bundled experiments.

use std::process::Command;

use super::rows;
use crate::common::Sandbox;

#[test]
fn every_bundled_experiment_plans_at_both_scales() {
    let sandbox = Sandbox::new();
    let listing = sandbox.json("list");
    let bundled = listing["experiments"].as_array().unwrap();
    assert!(!bundled.is_empty());
    for experiment in bundled {
        let name = experiment["name"].as_str().unwrap();
        assert_ne!(experiment["title"], "", "{name} needs a title");
        for scale in ["quick", "full"] {
            let outcome = sandbox.run(&format!("run {name} --scale {scale} --dry-run"));
            let planned = outcome.stdout.starts_with(&format!("{name}: ")) || outcome.stderr.contains("is not set");
            assert!(outcome.status == Some(0) && planned, "{name} at {scale} scale: {outcome:?}");
        }
    }
}

#[test]
fn a_retired_experiment_runs_by_name_only() {
    let sandbox = Sandbox::new();
    let all = sandbox.ok("run --all --dry-run");
    assert!(all.starts_with("perturbations: ") && !all.contains("flow-handles"), "{all}");
    let outcome = sandbox.run("run flow-handles --dry-run");
    assert!(outcome.stdout.starts_with("flow-handles: ") && outcome.stderr.contains("flow-baseline"), "{outcome:?}");
}

#[test]
fn the_starter_runs_and_is_never_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.ok("init");
    sandbox.ok("run experiment.toml --dry-run --scale full");
    sandbox.ok("run experiment.toml");
    assert!(rows(&sandbox, "results/experiment").iter().all(|row| row["status"] == "ok"));
    sandbox.write("mine.toml", "mine");
    sandbox.refuses("init mine.toml", "exists");
    assert_eq!(sandbox.read("mine.toml"), "mine");
}

#[test]
fn the_listing_names_algorithms_options_and_parameters() {
    let sandbox = Sandbox::new();
    let (text, json) = (sandbox.ok("list"), sandbox.json("list").to_string());
    for word in ["mssp", "scan", "perturbation", "holiest", "torus", "vertices"] {
        assert!(text.contains(word) && json.contains(&format!("\"{word}\"")), "{word}");
    }
}

#[test]
fn bash_completes_commands_problems_and_choices() {
    let sandbox = Sandbox::new();
    sandbox.write("script", sandbox.ok("completions bash"));
    let complete = |line: &str| {
        let script = format!(
            "source ./script; COMP_WORDS=(cotree {line}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); \
             _cotree cotree ${{COMP_WORDS[COMP_CWORD]}} ${{COMP_WORDS[COMP_CWORD - 1]}}; echo ${{COMPREPLY[@]}}"
        );
        let output = Command::new("bash").args(["-c", &script]).current_dir(sandbox.path("")).output().unwrap();
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    };
    assert_eq!(complete("repro"), "reproduce");
    assert_eq!(complete("work"), "");
    assert_eq!(complete("solve mss"), "mssp");
    assert_eq!(complete("solve mssp --perturbation hol"), "holiest");
    for shell in ["zsh", "fish"] {
        assert!(sandbox.ok(&format!("completions {shell}")).contains("holiest"));
    }
}
