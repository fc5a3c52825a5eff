//! The names of the columns of `runs.csv` that no problem declares.

/// The columns of every experiment, beside its keys, its counters and [`cotree_reports::Records::COLUMNS`].
#[rustfmt::skip]
pub const COLUMNS: &[&str] = &[
    "family", "file", "size", "vertices", "edges", "faces", "holes", "genus", "corners", "instance_seed",
    "seconds", "cpu_seconds", "verify_seconds", "peak_bytes", "verified", "check", "chosen", "host",
    "input_id", "seconds_above", "process_seconds", "clock", "instructions", "cache_misses", "jobs", "processor",
    "weights_from",
];

/// Starts the column of each of an answer's facts.
pub const FACT_PREFIX: &str = "fact_";

/// Starts the column of a program's counter whose own name is taken.
pub const COUNTER_PREFIX: &str = "counter_";

/// The column of an instance's key whose own name is taken by a counter.
pub fn displaced(key: &str) -> Option<String> {
    (!COLUMNS.contains(&key)).then(|| format!("instance_{key}"))
}
