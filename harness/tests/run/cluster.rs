//! Slurm's bad days, against stand-ins for `sbatch` and `squeue`. `.ci/slurm` tests the rest against the real one.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use super::{records, rows, until, with};
use crate::common::{Outcome, Sandbox};

/// Runs each job in the background, and keeps a file in `queue` while it lives. Files in the sandbox set its faults.
const SBATCH: &str = r#"#!/bin/bash
cd "$(dirname "$0")/.." && home=$PWD && mkdir -p queue && echo "$*" >> submissions
last=0 cluster=
for word; do
  case $word in
    --array=0-*) last=${word#--array=0-} ;;
    --chdir=*) folder=${word#--chdir=} ;;
    --dependency=afterany:*) after=${word##*:} ;;
    --clusters=*) cluster=${word##*[=,]} ;;
  esac
  script=$word
done
refuse() { echo "sbatch: error: Batch job submission failed: $1" >&2; exit 1; }
[[ $* == *--mem=* && $* == *--mem-per-cpu=* ]] && refuse "--mem and --mem-per-cpu are mutually exclusive"
[ -e max-array ] && [ "$last" -ge "$(cat max-array)" ] && refuse "Invalid job array specification"
[ -e max-submit ] && [ $((last + 1 + $(cat queue/* 2>/dev/null | wc -l))) -gt "$(cat max-submit)" ] &&
  refuse "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)"
rm lost 2>/dev/null && refuse "Socket timed out on send/recv operation"
id=$(wc -l < submissions)
seq 0 "$last" > "queue/$id@$cluster"
(
  while [ -n "$after" ] && [ -e "queue/$after@$cluster" ]; do sleep 0.05; done
  cd "$folder"
  for task in $(seq 0 "$last"); do SLURM_ARRAY_TASK_ID=$task sh "$script" & done
  wait
  rm "$home/queue/$id@$cluster"
) </dev/null >>log 2>&1 &
[ -e late ] && refuse "Socket timed out on send/recv operation"
echo "$id${cluster:+;$cluster}"
"#;

const SQUEUE: &str = r#"#!/bin/bash
cd "$(dirname "$0")/.." && echo "$*" >> questions
[ -e flaky ] && [ $(($(wc -l < questions) % 3)) != 0 ] && { echo "slurm_load_jobs error: Socket timed out" >&2; exit 1; }
[ -e silent ] || [ -n "$SQUEUE_PARTITION" ] && exit
cluster=
for word; do [[ $word == --clusters=* ]] && cluster=${word#*=} && echo "CLUSTER: $cluster"; done
ls queue | sed -n "s/@$cluster\$//p"
"#;

/// Eight tasks of one run each. The runs go on while the file `hold` is there.
fn cluster(slurm: &str, faults: &[(&str, &str)]) -> Sandbox {
    let script = "while [ -e hold ]; do sleep 0.05; done; sleep 0.3; echo '{\"value\": 0}'";
    let sandbox = with(&format!(
        "problem = \"shortest-paths\"\nsamples = 8\nmemory = \"1GiB\"\n[[instances]]\nfamily = \"torus\"\nvertices = 30\n\
         [[variants]]\nname = \"slow\"\ncommand = [\"sh\", \"-c\", {script:?}]\n[slurm]\nchunk = 1\n{slurm}"
    ));
    for (name, text) in [("bin/sbatch", SBATCH), ("bin/squeue", SQUEUE)].iter().chain(faults) {
        sandbox.write(name, text);
        fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    sandbox
}

fn run(sandbox: &Sandbox, line: &str) -> Outcome {
    let path = format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap());
    Outcome::of(sandbox.command(line).env("PATH", path).env("SQUEUE_PARTITION", "elsewhere"))
}

const WAIT: &str = "run e.toml --executor slurm --wait";

fn drain(sandbox: &Sandbox) {
    until("the queue's end", || fs::read_dir(sandbox.path("queue")).unwrap().next().is_none().then_some(()));
}

/// Waits, and confirms that each run has one record. Gives what `sbatch` was asked.
#[track_caller]
fn completes(sandbox: &Sandbox) -> Vec<String> {
    let outcome = run(sandbox, WAIT);
    assert_eq!(outcome.status, Some(0), "{outcome:?}");
    drain(sandbox);
    assert_eq!((rows(sandbox, "results/e").len(), records(sandbox, "results/e").len()), (8, 8));
    sandbox.read("submissions").lines().map(str::to_owned).collect()
}

#[test]
fn all_goes_to_the_cluster_that_took_the_array() {
    let sandbox = cluster("options = [\"--clusters=near,far\"]", &[]);
    assert!(completes(&sandbox)[1].contains("--clusters=far --parsable"));
    assert!(sandbox.read("questions").lines().all(|line| line.ends_with("--clusters=far")));
}

#[test]
fn a_failing_squeue_does_not_end_the_wait() {
    completes(&cluster("", &[("flaky", "")]));
}

#[test]
fn silence_removes_no_file_and_frees_no_folder() {
    let sandbox = cluster("", &[("silent", ""), ("hold", "")]);
    assert_eq!(run(&sandbox, "run e.toml --executor slurm").status, Some(0));
    let files = || fs::read_dir(sandbox.path("results/e/records")).map_or(0, Iterator::count);
    until("the tasks", || (files() == 8).then_some(()));
    let second = run(&sandbox, WAIT);
    assert!(second.status == Some(2) && second.stderr.contains("a task is at work"), "{second:?}");
    assert!(run(&sandbox, "status results/e --json").stdout.contains("\"busy\":true"));
    // Not even a merge that starts too early takes a file away.
    sandbox.command("slurm-merge 1").current_dir(sandbox.path("results/e")).output().unwrap();
    assert_eq!(files(), 8);
    fs::remove_file(sandbox.path("hold")).unwrap();
    drain(&sandbox);
    assert_eq!((files(), rows(&sandbox, "results/e").len()), (1, 8));

    completes(&cluster("", &[("silent", "")]));
}

#[test]
fn a_job_that_sbatch_lost_sight_of_is_found_or_sent_again() {
    let arrays = |submissions: Vec<String>| submissions.iter().filter(|line| line.contains("--array")).count();
    assert_eq!(arrays(completes(&cluster("", &[("late", "")]))), 1);
    assert_eq!(arrays(completes(&cluster("", &[("lost", "")]))), 2);
}

#[test]
fn the_users_way_to_ask_for_memory_and_time_stands() {
    let submissions = completes(&cluster("time = \"02:00:00\"\noptions = [\"--mem-per-cpu=3G\"]", &[]));
    assert!(submissions.len() == 2 && submissions[0].starts_with("--time=120 --mem-per-cpu=3G"), "{submissions:?}");
    cluster("memory = \"2GiB\"\noptions = [\"--mem-per-cpu=3G\"]", &[])
        .refuses("run e.toml --dry-run", "keep one of them");
    cluster("time = 02:00:00", &[]).ok("run e.toml --dry-run");
}

#[test]
fn small_limits_get_fewer_tasks() {
    assert!(completes(&cluster("", &[("max-array", "3")])).iter().any(|line| line.contains("--array=0-1 ")));
    // There is no room for the job that reports, so the last task does.
    let sandbox = cluster("", &[("max-submit", "1"), ("hold", "")]);
    assert!(run(&sandbox, "run e.toml --executor slurm").stdout.contains("the last task reports"));
    fs::remove_file(sandbox.path("hold")).unwrap();
    drain(&sandbox);
    assert_eq!(rows(&sandbox, "results/e").len(), 8);
}
