use cotree_reports::{Comparison, Status};
use serde_json::json;

use crate::common::sweep;

#[test]
fn a_comparison_finds_the_slower_variant_and_every_changed_outcome() {
    let second = sweep(|run| match (&*run.algorithm, run.family, run.vertices, run.sample) {
        ("walk", ..) => run.seconds *= 4.0,
        ("scan", "grid", 1000, 0) => run.status = Status::Crashed,
        ("scan", "grid", 1000, 1) => run.value = "12345678901234567890.6".into(),
        ("scan", "grid", 1000, 2) => run.sample = 9,
        _ => {}
    });
    let comparison = Comparison::new(&sweep(|_| ()), &second).unwrap();
    let found = comparison.json();
    assert_eq!([&found["pairs"], &found["only_in_first"], &found["only_in_second"], &found["unlike"]], [119, 1, 1, 0]);
    let times: Vec<_> = found["ratios"].as_array().unwrap().iter().filter(|line| line["column"] == "seconds").collect();
    let times: Vec<_> = times
        .iter()
        .map(|line| json!([line["variant"], line["ratio"], line["pairs"], line["p"].as_f64() < Some(0.001)]))
        .collect();
    assert_eq!(
        times,
        [json!(["linear", 1.0, 40, false]), json!(["walk", 4.0, 40, true]), json!(["scan", 1.0, 38, false])]
    );
    let [status, value] = found["differences"].as_array().unwrap().as_slice() else { panic!("{found}") };
    assert_eq!((&status["second"], &value["second"]), (&json!("crashed"), &json!("12345678901234567890.6")));
    assert!(comparison.to_string().contains("119 pairs, 2 with another status or value; unpaired: 1"), "{comparison}");
}

#[test]
fn lone_variants_are_paired_with_each_other() {
    let only = |name: &'static str| sweep(move |run| run.algorithm = name.into());
    assert!(Comparison::new(&only("walk"), &only("scan")).unwrap().to_string().contains("walk → scan"));
    assert!(Comparison::new(&sweep(|_| ()), &sweep(|run| run.sample += 5)).is_none());
}
