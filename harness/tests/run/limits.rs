//! Runs that do not finish: limits, crashes and interruptions.

#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::fs;
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};

use super::{SMALL, cells, parent, records, rows, until, with};
use crate::common::Sandbox;

/// On a grid of 250,000 vertices, a search from each corner takes about a minute in all.
fn endless(settings: &str, vertices: &str) -> Sandbox {
    let instances = format!("[[instances]]\nfamily = \"grid\"\nweights = \"uniform\"\nvertices = {vertices}");
    with(&format!("problem = \"mssp\"\n{settings}\n{instances}\n[[variants]]\nalgorithm = \"dijkstra\""))
}

/// A `cotree run` in a process group of its own, which ends with the test.
struct Running(Child);

impl Running {
    /// Returns once `finished` runs are recorded and the next is under way, with the chain of processes down to it.
    fn start(sandbox: &Sandbox, finished: usize) -> (Self, Vec<i32>) {
        let command = &mut sandbox.command("run e.toml");
        let running = Self(command.stdout(Stdio::null()).stderr(Stdio::null()).process_group(0).spawn().unwrap());
        until("records", || (records(sandbox, "results/e").len() == finished).then_some(()));
        let child = |&process: &i32| {
            let mut all =
                fs::read_dir("/proc").unwrap().flatten().filter_map(|entry| entry.file_name().to_str()?.parse().ok());
            all.find(|&other| parent(other) == Some(process))
        };
        let chain = || std::iter::successors(Some(running.0.id() as i32), child).collect::<Vec<_>>();
        let chain = until("a run", || Some(chain()).filter(|chain| chain.len() == 4));
        (running, chain)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn signal(process: i32, signal: i32) {
    // SAFETY: the call takes no pointers.
    assert_eq!(unsafe { libc::kill(process, signal) }, 0);
}

#[test]
fn a_timeout_is_recorded_and_the_rest_goes_on() {
    let sandbox = endless("timeout = \"1s\"", "[250000, 16]");
    sandbox.ok("run e.toml");
    let table = rows(&sandbox, "results/e");
    assert_eq!(cells(&table, &["status", "reason"]), ["timeout the run took more than 1 s", "ok "]);
    assert!(table[0]["seconds"].is_empty() && table[0]["peak_bytes"].parse::<u64>().unwrap() > 1_000_000);
    assert!(sandbox.ok("run e.toml --dry-run").contains("to run: 0"));
    assert!(sandbox.ok("run e.toml --dry-run --retry").contains("to run: 1"));
    sandbox.write("e.toml", sandbox.read("e.toml").replace("1s", "2s"));
    assert!(sandbox.ok("run e.toml --dry-run").contains("to run: 1"));
}

#[test]
fn larger_sizes_can_be_skipped() {
    let sandbox = endless("timeout = \"50ms\"\nskip_larger = true", "[30000000, 250000]");
    sandbox.ok("run e.toml");
    let reasons = cells(&rows(&sandbox, "results/e"), &["status", "reason"]);
    assert!(reasons[0].starts_with("timeout skipped") && reasons[1].starts_with("timeout the run"), "{reasons:?}");
    sandbox.write("e.toml", sandbox.read("e.toml").replace("true", "false"));
    assert!(sandbox.ok("run e.toml --dry-run").contains("to run: 1"));
}

#[test]
fn a_memory_overrun_is_recorded_and_the_rest_goes_on() {
    // `divide` keeps about 1 KB for each vertex, and the instance takes a fifth of that.
    let tables =
        "[[instances]]\nfamily = \"grid\"\nvertices = 20000\n[[variants]]\nalgorithm = [\"divide\", \"dijkstra\"]";
    let sandbox = with(&format!("problem = \"mssp\"\nmemory = \"12MiB\"\n{tables}"));
    sandbox.ok("run e.toml");
    let table = cells(&rows(&sandbox, "results/e"), &["status", "reason"]);
    assert_eq!(table, ["memory the run needed more than 12 MiB", "ok "]);
}

#[test]
fn making_an_instance_is_under_the_limits_but_no_variants_fault() {
    for limit in ["memory = \"40MiB\"", "setup_timeout = \"500ms\""] {
        let sandbox = endless(limit, "[20000000, 16]");
        sandbox.ok("run e.toml");
        let table = rows(&sandbox, "results/e");
        assert_eq!(cells(&table, &["status"]), ["unsupported", "ok"]);
        assert!(table[0]["reason"].starts_with("making the instance"), "{table:?}");
    }
}

#[test]
fn peak_memory_is_each_runs_own() {
    let instances = "[[instances]]\nfamily = \"grid\"\nvertices = [200000, 16]";
    let sandbox = with(&format!("problem = \"shortest-paths\"\nsamples = 2\n{instances}\n[[variants]]"));
    sandbox.ok("run e.toml");
    let peaks: Vec<u64> = rows(&sandbox, "results/e").iter().map(|row| row["peak_bytes"].parse().unwrap()).collect();
    // The second small sample runs after the first large one.
    assert!(peaks[0] > peaks[3] + 10_000_000, "{peaks:?}");
}

#[test]
fn a_crash_is_recorded_and_fails_the_run() {
    for depth in 1..=3 {
        let sandbox = endless("", "[16, 250000]");
        let (mut running, chain) = Running::start(&sandbox, 1);
        signal(chain[depth], libc::SIGKILL);
        assert_eq!(running.0.wait().unwrap().code(), Some(1));
        assert_eq!(cells(&rows(&sandbox, "results/e"), &["status"]), ["ok", "crashed"]);
    }
}

#[test]
fn an_interruption_keeps_finished_runs_and_leaves_no_child() {
    for (group, number) in [(true, libc::SIGINT), (true, libc::SIGTERM), (false, libc::SIGKILL)] {
        let sandbox = endless("", "[16, 250000]");
        let (_running, chain) = Running::start(&sandbox, 1);
        sandbox.refuses("run e.toml", "is busy");
        assert_eq!(sandbox.json("status results/e")["busy"], true);
        sandbox.ok("report results/e");
        assert_eq!(rows(&sandbox, "results/e").len(), 1);

        signal(if group { -chain[0] } else { chain[0] }, number);
        until("the children's end", || chain.iter().all(|&process| parent(process).is_none()).then_some(()));
        until("the lock", || (sandbox.json("status results/e")["busy"] == false).then_some(()));
        let status = sandbox.json("status results/e");
        assert_eq!([&status["done"], &status["failed"], &status["missing"]], [1, 0, 1]);
    }
}

#[test]
fn a_full_disk_loses_and_doubles_nothing() {
    let sandbox = with(&SMALL.replace("samples = 2", "samples = 2\nrepetitions = 5"));
    let mut command = sandbox.command("run e.toml --jobs 2");
    let limit = libc::rlimit { rlim_cur: 8000, rlim_max: 8000 };
    // SAFETY: the closure makes one system call, on a value that it owns.
    unsafe {
        command.pre_exec(move || {
            libc::setrlimit(libc::RLIMIT_FSIZE, &limit);
            Ok(())
        })
    };
    let output = command.output().unwrap();
    assert!(
        output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("resumes"),
        "{output:?}"
    );
    let kept = records(&sandbox, "results/e");
    assert!((1..60).contains(&kept.len()));

    sandbox.ok("run e.toml");
    let all = records(&sandbox, "results/e");
    assert_eq!(all[..kept.len()], kept);
    assert_eq!((all.len(), BTreeSet::from_iter(all.iter().map(|record| record["run_id"].as_str())).len()), (60, 60));
}
