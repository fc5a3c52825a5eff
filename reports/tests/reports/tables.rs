use cotree_reports::summary_text;
use serde_json::json;

use crate::common::{Written, assert_numbers, limited, sweep};

#[test]
fn the_tables_hold_exact_values_medians_and_paired_ratios() {
    let written = Written::new(&sweep(limited(0.335)), json!([{"kind": "table"}]));
    let runs = written.rows("runs.csv");
    assert_eq!((runs.len(), &*runs[0]["value"], &*runs[0]["pivots"]), (360, "12345678901234567890.5", "3000"));
    assert!(
        written
            .read("runs.csv")
            .starts_with("run_id,status,instance,sample,repetition,family,vertices,edges,algorithm,value,")
    );

    let line = |instance, algorithm| written.row("summary.csv", &[("instance", instance), ("algorithm", algorithm)]);
    // The interval spans the five samples. The repetitions reach from 0.0018 to 0.0042.
    let walk = line("grid vertices=1000", "walk");
    assert_numbers(&walk, &[("seconds", 0.0024), ("seconds_low", 0.002), ("seconds_high", 0.0028), ("edges", 3002.0)]);
    // The samples' spread cancels in pairs.
    assert_numbers(&walk, &[("time_ratio_low", 2.0), ("time_ratio_high", 2.0), ("time_ratio_p", 0.0625)]);
    assert_eq!((&*walk["time_ratio_to"], &*walk["value"]), ("linear", "12345678901234567890.5"));

    // Timeouts count as the slowest runs: dropping them would lower this median.
    let scan = line("grid vertices=16000", "scan");
    assert_numbers(&scan, &[("seconds", 0.3072), ("runs_timeout", 6.0), ("time_ratio_pairs", 4.0)]);
    assert_eq!(scan["seconds_high"], "");
    assert_eq!(line("grid vertices=64000", "scan")["seconds"], "");
    assert!(
        written.read("summary.md").contains("| over the limit |") && written.read("summary.tex").contains("15 timeout")
    );
}

#[test]
fn the_terminal_summary_shows_ratios_and_failures() {
    let text = summary_text(&sweep(limited(1.0)));
    assert!(text.contains("time / linear") && text.contains("2.00×") && text.contains("< 0.001"), "{text}");
    assert!(text.ends_with("360 runs: 330 ok, 30 timeout"), "{text}");
    assert_eq!(summary_text(&Default::default()), "no runs");
}

#[cfg(feature = "folder")]
#[test]
fn parquet_holds_the_runs_with_their_types() {
    use polars::prelude::{DataType, ParquetReader, SerReader};

    let written = Written::new(&sweep(limited(1.0)), json!([{"kind": "table"}]));
    let frame = ParquetReader::new(std::fs::File::open(written.path("runs.parquet")).unwrap()).finish().unwrap();
    let types = ["value", "pivots", "seconds"].map(|name| frame.column(name).unwrap().dtype().clone());
    assert_eq!(types, [DataType::String, DataType::Int64, DataType::Float64]);
    assert_eq!((frame.height(), frame.column("seconds").unwrap().null_count()), (360, 30));
}

#[test]
fn the_times_of_long_named_variants_fit_a_column_in_one_piece() {
    let records = sweep(|run| {
        run.seconds *= 1.0 + (run.algorithm.len() as u64 * run.sample % 3) as f64;
        run.algorithm = format!("link-cut, lexicographic {}", run.algorithm);
        run.family = "grid";
    });
    let table = Written::new(&records, json!([{"kind": "table"}])).read("summary.tex");
    assert!(
        table.contains("losses") && table.split("\\toprule").skip(1).all(|part| part.contains("median")),
        "{table}"
    );
}
