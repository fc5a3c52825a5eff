//! Outside programs as variants. They are shell scripts, so that the tests need nothing else.

use std::fs;
use std::os::unix::process::CommandExt;
use std::process::Stdio;

use super::{cells, fails, parent, records, rows, until, with};
use crate::common::Sandbox;

const SQUARE: &str = "p max 4 4\nn 1 s\nn 4 t\na 1 2 3\na 2 4 2\na 1 3 1\na 3 4 5\n";

/// `script` as the program `mine`, beside push-relabel, on a graph whose maximum flow is 3.
fn program(settings: &str, keys: &str, script: &str) -> Sandbox {
    let command = r#"["sh", "mine.sh", "{input}", "{output}", "{source}", "{sink}"]"#;
    let sandbox = with(&format!(
        "problem = \"max-flow\"\n{settings}\n[[instances]]\nfiles = [\"square.max\"]\n\
         [[variants]]\nname = \"mine\"\ncommand = {command}\ninput = \"max\"\ndepends = [\"mine.sh\"]\n{keys}\n\
         [[variants]]\nalgorithm = \"push-relabel\"\n"
    ));
    sandbox.write("square.max", SQUARE);
    sandbox.write("mine.sh", script);
    sandbox
}

const RIGHT: &str = "echo '{\"value\": 3}'\n";

fn outcomes(sandbox: &Sandbox, columns: &[&str]) -> Vec<String> {
    cells(&rows(sandbox, "results/e"), columns)
}

fn edit(sandbox: &Sandbox, old: &str, new: &str) {
    assert!(sandbox.read("e.toml").contains(old), "{old}");
    sandbox.write("e.toml", sandbox.read("e.toml").replace(old, new));
}

#[test]
fn a_program_is_a_row_like_any_other() {
    let line = r#"{"value": 3.0, "seconds": 0.25, "counters": {"pivots": 77, "seconds": 1, "alpha": 9}}"#;
    let sandbox = program("", "parameters = { alpha = [1, 2] }", &format!("echo chatter; echo '{line}'; echo"));
    sandbox.ok("run e.toml");
    let columns =
        ["algorithm", "alpha", "status", "value", "pivots", "counter_seconds", "counter_alpha", "clock", "verified"];
    let expected =
        ["mine 1 ok 3 77 1 9 program false", "mine 2 ok 3 77 1 9 program false", "push-relabel  ok 3    solve true"];
    assert_eq!(outcomes(&sandbox, &columns), expected);
    let row = &rows(&sandbox, "results/e")[0];
    assert!(row["seconds"] == "0.25" && row["peak_bytes"].parse::<u64>().unwrap() > 100_000, "{row:?}");
}

#[test]
fn without_seconds_the_process_is_timed_and_the_report_says_so() {
    let sandbox = program("", "", &format!("sleep 0.2; {RIGHT}"));
    let outcome = sandbox.run("run e.toml");
    let row = &rows(&sandbox, "results/e")[0];
    assert!(row["clock"] == "process" && row["seconds"].parse::<f64>().unwrap() >= 0.2, "{row:?}");
    assert!(["whole process", "wrote no file"].iter().all(|it| outcome.stderr.contains(it)), "{outcome:?}");
    let milliseconds = program("", "", "echo '{\"value\": 3, \"seconds\": 4000}'").run("run e.toml");
    assert!(milliseconds.stderr.contains("mine reports more seconds than"), "{milliseconds:?}");
}

#[test]
fn a_timeout_proves_nothing_of_the_time_off_a_programs_clock() {
    let sandbox = program("timeout = 60", "", "sleep 0.5; echo '{\"value\": 3, \"seconds\": 0.01}'");
    sandbox.ok("run e.toml");
    edit(&sandbox, "timeout = 60", "timeout = 0.4");
    sandbox.ok("run e.toml");
    assert_eq!(outcomes(&sandbox, &["status", "seconds_above"])[0], "timeout 0.01");
    assert!(sandbox.run("run e.toml --out fresh").stderr.contains("mine never finished"));
}

#[test]
fn an_instance_is_written_once_with_the_questions_terminals_and_weights() {
    let script = "ls -i \"$1\" >> inodes; cp \"$1\" seen; echo \"$3 $4\" > ends; echo '{\"value\": 1}'";
    let sandbox = program("repetitions = 3", "", script);
    sandbox.write("square.csv", "source,target,capacity\na,b,3\nb,d,2\na,c,1\nc,d,5\n");
    edit(
        &sandbox,
        "\"square.max\"]",
        "\"square.csv\"]\ndirected = true\nsource = \"b\"\nsink = \"d\"\nweights = \"unit\"",
    );
    sandbox.ok("run e.toml");
    let (inodes, seen) = (sandbox.read("inodes"), sandbox.read("seen"));
    assert_eq!(Vec::from_iter(inodes.lines()), [inodes.lines().next().unwrap(); 3]);
    assert!(!fs::exists(inodes.lines().next().unwrap().trim().split_once(' ').unwrap().1).unwrap());
    assert!(seen.contains("n 2 s\nn 3 t\na 1 2 1\n") && sandbox.read("ends") == "2 3\n", "{seen}");
}

#[test]
fn a_program_that_spoils_its_input_spoils_no_other_run() {
    let sandbox = program("repetitions = 3", "", &format!("grep -q 'p max' \"$1\" || exit 1; echo > \"$1\"; {RIGHT}"));
    sandbox.ok("run e.toml");
}

#[test]
fn words_stay_words_whatever_they_hold() {
    let values = ["a b", "$(touch x); `touch x` 'q' \"r\" *", "{input}", "", "-n\nline"];
    let sandbox = program("", &format!("parameters = {{ word = {values:?} }}"), "");
    sandbox.write("o d d/mine.sh", format!("printf '%s|%s|%s\\0' \"$#\" \"$1\" \"$2\" >> words; {RIGHT}"));
    sandbox.write("o d d/square.max", SQUARE);
    edit(&sandbox, r#""{input}", "{output}", "{source}", "{sink}""#, r#""{word}", "<{word}>{{word}}""#);
    fs::rename(sandbox.path("e.toml"), sandbox.path("o d d/e.toml")).unwrap();
    assert!(sandbox.command("run").arg("o d d/e.toml").output().unwrap().status.success());
    let words = sandbox.read("o d d/words");
    let (mut seen, mut expected) =
        (Vec::from_iter(words.split_terminator('\0')), values.map(|it| format!("2|{it}|<{it}>{{word}}")));
    seen.sort();
    expected.sort();
    assert_eq!(seen, expected);
    assert!(!sandbox.path("o d d/x").exists());
}

#[test]
fn a_failure_ends_with_the_programs_last_words() {
    let cases = [
        ("seq 100000 >&2; echo 'the true cause' >&2; exit 3", "exit status: 3: …", "100000 the true cause"),
        ("echo done", "`done` last", ""),
        ("echo '{\"value\": 3}'; kill -SEGV $$", "SIGSEGV", ""),
        ("head -c 50000000 /dev/zero | tr '\\0' x", "xxx…` last", ""),
    ];
    for (script, part, end) in cases {
        let sandbox = program("", "", script);
        fails(&sandbox, "run e.toml", "went wrong");
        let row = &rows(&sandbox, "results/e")[0];
        let reason = &row["reason"];
        assert!(
            row["status"] == "crashed" && reason.contains(part) && reason.ends_with(end) && reason.len() < 600,
            "{row:?}"
        );
    }
}

#[test]
fn a_value_must_agree_unless_the_program_is_inexact() {
    let sandbox = program("", "parameters = { twin = [1, 2] }", "echo '{\"value\": 4}'");
    fails(&sandbox, "run e.toml", "the value 4 disagrees with 3");
    assert_eq!(outcomes(&sandbox, &["status"]), ["wrong", "wrong", "ok"]);
    edit(&sandbox, "input =", "exact = false\ninput =");
    sandbox.ok("run e.toml --stale redo");

    let sandbox = program("", "", "echo '{\"value\": 3.0001}'");
    fails(&sandbox, "run e.toml", "disagrees");
    edit(&sandbox, "input =", "tolerance = 1e-4\ninput =");
    sandbox.ok("run e.toml --stale redo");
}

#[test]
fn a_written_answer_is_checked() {
    let script =
        |middle| format!("printf 'tail,head,flow\\n1,2,2\\n2,4,{middle}\\n1,3,1\\n3,4,1\\n' > \"$2\"; {RIGHT}");
    let sandbox = program("", "", &script(2));
    sandbox.ok("run e.toml");
    assert_eq!(outcomes(&sandbox, &["status", "verified"]), ["ok true", "ok true"]);
    let sandbox = program("", "", &script(1));
    fails(&sandbox, "run e.toml", "wrong: mine");
}

#[test]
fn an_edit_makes_that_variant_stale_and_no_other() {
    let other = "[[variants]]\nname = \"other\"\ncommand = [\"echo\", '{\"value\": 3}']";
    let sandbox = program("", other, RIGHT);
    sandbox.ok("run e.toml");
    sandbox.ok("run e.toml");
    sandbox.write("mine.sh", format!("# edited\n{RIGHT}"));
    assert_eq!(sandbox.json("status results/e")["stale"], 1);
    sandbox.refuses("run e.toml", "1 records are stale: another version of mine");
    sandbox.ok("run e.toml --stale redo");
    assert_eq!(records(&sandbox, "results/e").len(), 4);
    edit(&sandbox, ": 3}", ":  3}");
    sandbox.refuses("run e.toml", "1 records are stale: another version of other");
}

#[test]
fn an_edit_during_the_runs_stops_them() {
    let sandbox = program("repetitions = 2", "", &format!("echo '# more' >> mine.sh; {RIGHT}"));
    sandbox.refuses("run e.toml", "mine.sh has changed");
}

#[test]
fn a_mistake_stops_before_any_run_with_its_line() {
    let cases = [
        ("\"sh\"", "\"no-such-program\"", "cannot find the executable \"no-such-program\"\n  ┌─ e.toml:7:12"),
        ("\"sh\"", "\"./mine.sh\"", "is not executable\n  ┌─ e.toml:7:12"),
        ("\"sh\", \"mine.sh\"", "\"sh mine.sh\"", "no shell splits"),
        ("{sink}", "{sinc}", "unknown placeholder \"sinc\"\n  ┌─ e.toml:7:"),
        ("\"sh\"", "\"{input}\"", "cannot depend on {input}"),
        ("[\"mine.sh\"]", "[\"gone.sh\"]", "e.toml:9:12"),
        ("input = \"max\"", "input = \"ply\"", "unknown input format"),
        ("\"mine\"", "\"ellipsoid\"", "has an algorithm \"ellipsoid\" already"),
        ("name = \"mine\"", "", "the program has no name"),
        ("input =", "algorithm = \"auto\"\ninput =", "algorithm or command, not both"),
        ("input =", "parameters = { seconds = 1 }\ninput =", "cannot be called \"seconds\""),
        ("algorithm = \"push-relabel\"", "name = \"mine\"\ncommand = [\"true\"]", "another program is called \"mine\""),
        ("algorithm = \"push-relabel\"", "name = \"b\"\ncommand = \"true\"", "a list of words"),
    ];
    for (old, new, words) in cases {
        let sandbox = program("", "", "touch ran");
        edit(&sandbox, old, new);
        sandbox.refuses("run e.toml", words);
        assert!(!sandbox.path("ran").exists() && !sandbox.path("results").exists());
    }
}

#[test]
fn only_run_and_an_allowed_reproduce_start_a_command() {
    let sandbox = program("", "", "");
    sandbox.write("mine.sh", format!("touch '{}'; {RIGHT}", sandbox.path("ran").display()));
    sandbox.ok("run e.toml");
    fs::remove_file(sandbox.path("ran")).unwrap();
    for line in
        ["status results/e", "report results/e", "compare results/e results/e", "run e.toml --dry-run", "fetch e.toml"]
    {
        sandbox.ok(line);
    }
    sandbox.refuses("reproduce results/e", r#"["sh", "mine.sh", "{input}""#);
    let task = sandbox.command("slurm-task 1 0").current_dir(sandbox.path("results/e")).output().unwrap();
    assert!(
        String::from_utf8_lossy(&task.stderr).contains("not those that were submitted")
            && !sandbox.path("ran").exists()
    );

    assert!(sandbox.ok("reproduce results/e --allow-commands").contains("all 2 runs"));
    fs::remove_file(sandbox.path("ran")).unwrap();
    // The folder has a copy of the script.
    fs::remove_file(sandbox.path("mine.sh")).unwrap();
    assert!(sandbox.ok("reproduce results/e --allow-commands").contains("all 2 runs") && sandbox.path("ran").exists());
}

const FAMILY: &str = "sleep 600 & echo $! > grandchild; echo $$ > child; echo \"$1\" > input; mv input ready; wait";

fn nothing_is_left(sandbox: &Sandbox) {
    let gone = |name| parent(sandbox.read(name).trim().parse().unwrap()).is_none();
    let tidy = || !fs::exists(sandbox.read("ready").trim()).unwrap();
    until("the program's end", || (gone("child") && gone("grandchild") && tidy()).then_some(()));
}

#[test]
fn the_limit_is_on_the_process_and_not_on_what_its_clock_says() {
    let sandbox = program("timeout = \"60s\"", "", "echo '{\"value\": 3, \"seconds\": 9000.5}'");
    sandbox.ok("run e.toml");
    assert_eq!(outcomes(&sandbox, &["status", "seconds"])[0], "ok 9000.5");
}

#[test]
fn a_limit_ends_the_whole_process_group() {
    let sandbox = program("timeout = \"2.5s\"", "", &format!("trap '' TERM INT; {FAMILY}"));
    sandbox.ok("run e.toml");
    assert_eq!(outcomes(&sandbox, &["status", "seconds_above"]), ["timeout 2.5", "ok "]);
    nothing_is_left(&sandbox);

    let sandbox = program("", "", &FAMILY.replace("wait", RIGHT));
    sandbox.ok("run e.toml");
    nothing_is_left(&sandbox);
}

#[test]
fn an_interrupt_ends_the_whole_process_group() {
    for (group, signal) in [(true, libc::SIGINT), (true, libc::SIGKILL), (false, libc::SIGKILL)] {
        let sandbox = program("", "", FAMILY);
        let mut running = sandbox.command("run e.toml").stderr(Stdio::null()).process_group(0).spawn().unwrap();
        until("the program", || sandbox.path("ready").exists().then_some(()));
        // SAFETY: the call takes no pointers.
        unsafe { libc::kill(running.id() as i32 * if group { -1 } else { 1 }, signal) };
        running.wait().unwrap();
        nothing_is_left(&sandbox);
        assert_eq!(sandbox.json("status results/e")["failed"], 0);
    }
}

#[test]
fn a_program_has_the_memory_limit_the_warm_ups_and_the_processor() {
    let script = "echo run >> runs; echo \"{\\\"value\\\": 3, \\\"counters\\\": {\\\"kib\\\": $(ulimit -d), \\\"cpus\\\": $(nproc)}}\"";
    let sandbox = program("memory = \"200MiB\"\nwarmup = 2\npin = true", "", script);
    sandbox.ok("run e.toml");
    assert_eq!((&*outcomes(&sandbox, &["kib", "cpus"])[0], sandbox.read("runs").lines().count()), ("204800 1", 3));

    let sandbox = program("memory = \"200MiB\"", "", "echo MemoryError >&2; exit 1");
    sandbox.ok("run e.toml");
    assert_eq!(outcomes(&sandbox, &["status"]), ["memory", "ok"]);
}

#[test]
fn a_programs_peak_is_its_own() {
    let variant =
        "[[variants]]\nname = \"idle\"\ncommand = [\"echo\", '{\"value\": 0}']\ninput = \"gr\"\nexact = false";
    let instances = "[[instances]]\nfamily = \"grid\"\nvertices = [16, 200000]";
    let sandbox = with(&format!("problem = \"shortest-paths\"\n{instances}\n{variant}"));
    sandbox.ok("run e.toml");
    let peaks: Vec<u64> = outcomes(&sandbox, &["peak_bytes"]).iter().map(|peak| peak.parse().unwrap()).collect();
    assert!(peaks[1] < peaks[0] + 5_000_000, "{peaks:?}");
}

#[test]
fn the_files_of_options_name_vertices_as_the_program_knows_them() {
    let variant =
        "name = \"mine\"\ninput = \"gr\"\ncommand = [\"sh\", \"mine.sh\", \"{connect}\", \"{output}\", \"{epsilon}\"]";
    let instances = "files = [\"path.csv\"]\nconnect = \"pairs.csv\"";
    let sandbox = with(&format!("problem = \"steiner-forest\"\n[[instances]]\n{instances}\n[[variants]]\n{variant}"));
    sandbox.write("path.csv", "source,target,length\na,b,1\nb,c,2\n");
    sandbox.write("pairs.csv", "source,target\nb,c\n");
    sandbox.write("mine.sh", "(cat $1; echo $3) > seen; printf 'tail,head\\n2,3\\n' > $2; echo '{\"value\": 2}'");
    assert!(sandbox.run("run e.toml").stderr.contains("mine.sh is not among the depends"));
    assert_eq!(sandbox.read("seen"), "source,target\n2,3\n0.5\n");
    assert_eq!(outcomes(&sandbox, &["status", "verified"]), ["ok true"]);
}

#[test]
fn a_program_is_told_what_its_format_cannot_hold() {
    let seen = |problem: &str, keys: &str, input: &str, word: &str| {
        let script = r#"echo $0 > seen; cat $1 >> seen; echo '{\"value\": 0}'"#;
        let sandbox = with(&format!(
            "problem = \"{problem}\"\n[[instances]]\nfamily = \"grid\"\nvertices = 9\n{keys}\n[[variants]]\nname = \"mine\"\n\
             input = \"{input}\"\ncommand = [\"sh\", \"-c\", \"{script}\", \"{{weights}}\", \"{word}\"]"
        ));
        let warned = sandbox.run("run e.toml").stderr.contains("cannot see");
        let seen = sandbox.read("seen");
        (seen.lines().take(2).collect::<Vec<_>>().join(" "), seen.lines().count() - 2, warned)
    };
    assert_eq!(seen("mssp", "weights = \"unit\"", "off", "{corners}"), ("unit vertex".into(), 8, false));
    assert_eq!(seen("mssp", "weights = \"uniform\"", "off", "{corners}"), ("file vertex".into(), 8, true));
    assert_eq!(seen("steiner-forest", "pairs = 2", "gr", "{connect}"), ("unit source,target".into(), 2, false));
    assert!(seen("min-cost-flow", "demands = 2", "gr", "{input}").2);
}

#[test]
#[ignore = "needs python3"]
fn the_starter_solver_is_right_on_families_and_meshes() {
    let sandbox = Sandbox::new();
    sandbox.ok("init e.toml --python");
    sandbox.refuses("init other.toml --python", "solver.py exists");
    sandbox.ok("generate surface genus=2 vertices=300 --out bunny.obj");
    edit(&sandbox, "# [[instances]]\n# files", "[[instances]]\nfiles");
    edit(&sandbox, "samples = 6", "samples = 1");
    sandbox.ok("run e.toml");
    assert_eq!(outcomes(&sandbox, &["status", "verified"]), ["ok true"; 16]);
}
