//! `cotree generate`, as a user runs it.

mod common;

use common::Sandbox;

#[test]
fn generated_files_have_the_size_and_genus_asked_for() {
    let sandbox = Sandbox::new();
    for (family, genus) in [("grid", 0), ("torus corners=41", 1), ("surface genus=7", 7), ("roads overpasses=3", 3)] {
        sandbox.ok(&format!("generate {family} vertices=400 --out new/graph.emb"));
        let info = sandbox.json("info new/graph.emb");
        assert_eq!((info["vertices"].as_u64(), info["genus"].as_u64()), (Some(400), Some(genus)), "{family}");
    }
}

/// Stored experiments name their instances only by parameters and seed, so these must never change.
#[test]
fn a_seed_gives_the_same_bytes_for_ever() {
    let sandbox = Sandbox::new();
    let digest = |family: &str, seed: u64| {
        sandbox.ok(&format!("generate {family} vertices=500 --seed {seed} --out graph.emb"));
        blake3::hash(sandbox.read("graph.emb").as_bytes()).to_hex()[..12].to_owned()
    };
    let expected = [
        ("grid topology=klein diagonals=random weights=funnel", "0d00ec394e16"),
        ("torus weights=uniform corners=auto circulation=true", "6803daa60bf1"),
        ("torus model=flips weights=zero-heavy pairs=5", "48fc24faf9d1"),
        ("surface genus=3 orientable=false weights=euclidean", "0985898fd1f0"),
        ("surface genus=9 handles=thin weights=asymmetric", "bcd1807b77be"),
        ("roads overpasses=4 demands=6", "263e4a5abb2c"),
        ("image", "ef849d5409f2"),
    ];
    assert_eq!(expected.map(|(family, _)| digest(family, 7)), expected.map(|(_, digest)| digest));
    assert!(expected.iter().all(|(family, seventh)| digest(family, 8) != *seventh));
}

#[test]
fn bad_requests_are_refused_before_anything_is_written() {
    let sandbox = Sandbox::new();
    sandbox.refuses("generate tours --out a.emb", "did you mean \"torus\"");
    sandbox.refuses("generate torus 1000 --out a.emb", "is not KEY=VALUE");
    sandbox.refuses("generate torus vertices=9 vertices=10 --out a.emb", "given twice");
    sandbox.refuses("generate torus vertices=99999999999 --out a.emb", "to 32000000");
    sandbox.refuses("generate torus --out a.xyz", ".emb");
    assert!(!sandbox.path("a.emb").exists());
}
