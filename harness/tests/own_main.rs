//! `examples/own_main.rs`, which `cargo test` builds: a program that adds to the registry has the whole command line.

mod common;

use std::fs;
use std::path::Path;
use std::process::Command;

use common::Sandbox;

const EXPERIMENT: &str = r#"problem = "shortest-paths"
[[instances]]
family = ["strip", "torus"]
vertices = 50
weights = "uniform"
[[variants]]
algorithm = ["passes", "dijkstra"]
"#;

#[test]
fn added_code_runs_beside_ours_and_only_its_runs_go_stale() {
    let sandbox = Sandbox::new();
    let example = Path::new(env!("CARGO_BIN_EXE_cotree")).with_file_name("examples/own_main");
    let bytes = fs::read(&example).expect("run `cargo build -p cotree --example own_main` first");
    let run = |program: &Path, line: &str| {
        let output = Command::new(program).args(line.split(' ')).current_dir(sandbox.path("")).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(["passes", "strip"].iter().all(|word| run(&example, "list").contains(word)));
    run(&example, "generate strip vertices=6 --out strip.emb");
    let solved = run(&example, "solve shortest-paths strip.emb --algorithm passes --source 0 --json");
    assert!(solved.contains(r#""value":9,"verified":true"#), "{solved}");

    sandbox.write("e.toml", EXPERIMENT);
    run(&example, "run e.toml");
    assert!(run(&example, "status results/e --json").contains(r#""done":4,"failed":0,"missing":0,"stale":0"#));
    assert!(run(&example, "reproduce results/e").contains("all 4 runs"));

    // Of the four runs, only Dijkstra's on the torus has none of the program's code in it.
    let rebuilt = sandbox.path("rebuilt");
    fs::write(&rebuilt, [&bytes[..], b"another build"].concat()).unwrap();
    fs::set_permissions(&rebuilt, fs::metadata(&example).unwrap().permissions()).unwrap();
    assert!(run(&rebuilt, "status results/e --json").contains(r#""stale":3"#));
    sandbox.refuses("run e.toml", "unknown family \"strip\"");
}
