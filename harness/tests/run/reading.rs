//! Experiment files: mistakes are found before any run, and encodings do not matter.

use super::{SMALL, with};
use crate::common::Sandbox;

/// With `old` changed to `new`, the error must point at `place` and hold `words`.
#[track_caller]
fn refused(old: &str, new: &str, place: &str, words: &str) {
    assert!(SMALL.contains(old));
    let sandbox = with(&SMALL.replacen(old, new, 1));
    let outcome = sandbox.run("run e.toml");
    let told = outcome.stderr.contains(&format!("┌─ e.toml:{place}\n")) && outcome.stderr.contains(words);
    assert!(outcome.status == Some(2) && told, "{outcome:?}");
    assert!(!sandbox.path("results").exists());
}

/// As [`refused`], with `text` added at line 16.
#[track_caller]
fn refused_at_end(text: &str, place: &str, words: &str) {
    refused("\"dijkstra\"\n", &format!("\"dijkstra\"\n{text}"), place, words);
}

#[test]
fn an_error_names_the_cause_the_place_and_the_way_out() {
    let outcome = with(&SMALL.replace("holiest", "holyest")).run("run e.toml");
    let expected = "error: unknown perturbation \"holyest\"\n  ┌─ e.toml:12:27\n  \
                    = did you mean \"holiest\"? The choices are none, random, lexicographic, holiest\n";
    assert_eq!(outcome.stderr, expected);
}

#[test]
fn a_misspelt_word_gets_the_nearest_choice() {
    refused("samples", "sampels", "3:1", "mean \"samples\"");
    refused("mssp", "msp", "1:11", "mean \"mssp\"");
    refused("family", "famly", "6:1", "mean \"family\"");
    refused("torus", "tours", "6:10", "mean \"torus\"");
    refused("vertices", "vertexes", "7:1", "mean \"vertices\"");
    refused("uniform", "unifrom", "8:11", "mean \"uniform\"");
    refused("scan", "scam", "11:13", "mean \"scan\"");
    refused("perturbation", "pertubation", "12:1", "mean \"perturbation\"");
    refused("[[variants]]", "[[variant]]", "10:3", "mean \"variants\"");
    refused_at_end("pivot-rule = \"leafmost\"", "16:1", "mean \"pivot_rule\"");
    refused_at_end("scale = \"ful\"", "16:9", "mean \"full\"");
    refused_at_end("[full]\nsample = 3", "17:1", "mean \"samples\"");
    refused_at_end("[slurm]\npartiton = \"a\"", "17:1", "mean \"partition\"");
    refused_at_end("[[exclude]]\nalgorithm = \"dijsktra\"", "17:13", "mean \"dijkstra\"");
    refused_at_end("[[figures]]\nkind = \"scalling\"", "17:8", "mean \"scaling\"");
    refused_at_end("[[figures]]\nkind = \"scaling\"\ny = \"pivot / vertices\"", "18:5", "mean \"pivots\"");
    refused_at_end("[[figures]]\nkind = \"scaling\"\nfacets = \"size\"", "18:1", "mean \"facet\"");
}

#[test]
fn a_slip_at_full_scale_is_found_at_quick_scale() {
    refused_at_end("[[variants]]\nscale = \"full\"\nalgorithm = \"scna\"", "18:13", "mean \"scan\"");
}

#[test]
fn a_value_of_the_wrong_form_is_refused() {
    refused("samples = 2", "samples = 0", "3:11", "at least 1, not 0");
    refused("seed = 1", "seed = [1, 2]", "2:8", "not a list");
    refused("seed = 1", "timeout = \"1 fortnight\"", "2:11", "such as \"500ms\"");
    refused("seed = 1", "timeout = -1", "2:11", "positive time");
    refused("seed = 1", "memory = 8", "2:10", "with its unit");
    refused("seed = 1", "name = \"../elsewhere\"", "2:8", "folder's name");
    refused("seed = 1", "format = 2\nnovelty = 1", "2:10", "newer cotree");
    refused("[30, 60]", "[]", "7:12", "empty list");
    refused("[30, 60]", "[30, 6.5]", "7:17", "whole number");
    refused("[30, 60]", "1e12", "7:12", "1000000000000");
    refused("[30, 60]", "{ from = 30, to = 60 }", "7:12", "one of factor");
    refused("[30, 60]", "{ from = 30, to = 60, factor = 1 }", "7:43", "above 1");
    refused(
        "[30, 60]",
        "[30, 60]\nzip = [\"vertices\", \"weights\"]",
        "8:20",
        "vertices has 2 values and weights has 1",
    );
    refused_at_end("timeout = 5", "16:1", "above the first table");
    refused("problem = \"mssp\"", "", "1:1", "no problem");
    refused("\"torus\"", "“torus”", "6:10", "straight quotes");
    refused_at_end("[slurm]\npartition = \"a\\nb\"", "17:13", "one line");
}

#[test]
fn a_sweep_past_the_limit_is_refused_with_its_count() {
    let endless = "[30, 60]\nmax_weight = { from = 1, to = 1_000_000_000_000, step = 1 }";
    refused("[30, 60]", endless, "5:1", "12000000000000 runs");
    refused(
        "seed = 1",
        "max_runs = 11",
        "5:1",
        "12 runs (4 instances × 3 variants × 1 repetitions), and the limit is 11",
    );
    refused("samples = 2", "samples = 9223372036854775807", "5:1", "the limit is 1000000");
}

#[test]
fn an_unknown_experiment_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.refuses("run absent.toml", "absent.toml: No such file");
    sandbox.refuses("run absent", "unknown experiment \"absent\"");
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let text = format!("name = \"größe\"\n{SMALL}");
    let sandbox = with(&text);
    let clean = sandbox.ok("run e.toml --dry-run");
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [
        wide(&marked, u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
        wide(&windows, u16::to_le_bytes),
        marked.into_bytes(),
        windows.into_bytes(),
    ] {
        sandbox.write("e.toml", bytes);
        assert_eq!(sandbox.ok("run e.toml --dry-run"), clean);
    }
    sandbox.write("e.toml", b"seed = 1\ntitle = \"gr\xf6\xdfe\"");
    sandbox.refuses("run e.toml", "not UTF-8\n  ┌─ e.toml:2:12");
}
