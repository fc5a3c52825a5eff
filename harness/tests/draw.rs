//! `cotree draw`, as a user runs it.

mod common;

use std::collections::BTreeSet;

use common::Sandbox;

/// The data that a page steps through.
fn film(page: &str) -> serde_json::Value {
    let start = page.split_once(r#"id="film">"#).unwrap().1;
    serde_json::from_str(start.split_once("</script>").unwrap().0).unwrap()
}

/// For each step of a film, the members of the layer called `name`.
fn members(film: &serde_json::Value, name: &str) -> Vec<BTreeSet<u64>> {
    let layer = film["layers"].as_array().unwrap().iter().position(|layer| layer["name"] == name).unwrap();
    let step = |now: &mut BTreeSet<u64>, change: &serde_json::Value| {
        *now = &*now ^ &change[layer].as_array().unwrap().iter().map(|member| member.as_u64().unwrap()).collect();
        Some(now.clone())
    };
    film["changes"].as_array().unwrap().iter().scan(BTreeSet::new(), step).collect()
}

#[test]
fn a_page_has_one_step_for_each_pivot_and_each_obeys_the_papers() {
    let sandbox = Sandbox::new();
    for (family, genus) in [("grid diagonals=random", 0), ("torus", 1), ("surface genus=2", 2)] {
        sandbox.ok(&format!("generate {family} vertices=100 corners=auto weights=uniform --out a.emb"));
        let edges = sandbox.json("info a.emb")["edges"].as_u64().unwrap() as usize;
        let pivots = sandbox.json("solve mssp a.emb --algorithm scan")["counters"]["pivots"].as_u64().unwrap();
        sandbox.ok("draw a.emb --problem mssp --algorithm scan --show regions,tree,active,boundary,core,hair,pivot --out a.html");
        let film = film(&sandbox.read("a.html"));
        let [red, blue, turning, active, enters] =
            ["red", "blue", "turns blue", "active darts", "enters"].map(|name| members(&film, name));
        let tree = ["red subtree", "blue subtree"].map(|name| members(&film, name));
        let cut = ["red cut paths", "blue cut paths", "red–blue boundary", "hair of the cut graph"]
            .map(|name| members(&film, name));
        assert_eq!(enters.len() as u64, pivots);
        for step in 0..enters.len() {
            let count = |layers: &[Vec<BTreeSet<u64>>]| layers.iter().map(|layer| layer[step].len()).sum::<usize>();
            assert_eq!(red[step].len() + blue[step].len() + turning[step].len(), 100);
            assert!(enters[step].len() == 1 && enters[step].is_subset(&active[step]), "only active darts pivot");
            assert_eq!((count(&tree), count(&cut)), (98, edges - 99), "with the moving edge, they share all edges");
            assert!(genus > 0 || count(&cut[..2]) == 0, "in the plane, the 2-core is the path of active darts");
        }
        assert!(genus == 0 || cut[0].iter().chain(&cut[1]).any(|paths| !paths.is_empty()));
    }
}

#[test]
fn every_kind_of_surface_is_drawn_with_and_without_coordinates() {
    let sandbox = Sandbox::new();
    let families = [
        "grid",
        "grid topology=cylinder",
        "grid topology=klein",
        "torus",
        "surface",
        "surface orientable=false",
        "roads",
    ];
    for family in families {
        sandbox.ok(&format!("generate {family} vertices=150 --out placed.emb"));
        let placed = sandbox.read("placed.emb");
        let bare = placed.lines().filter(|line| ["p ", "e ", "r ", "twist "].iter().any(|kind| line.starts_with(kind)));
        sandbox.write("bare.emb", bare.collect::<Vec<_>>().join("\n") + "\n");
        for file in ["placed.emb", "bare.emb"] {
            sandbox.ok(&format!("draw {file} --problem shortest-paths --out a.svg"));
            sandbox.ok(&format!("draw {file} --problem shortest-paths --out b.svg"));
            let svg = sandbox.read("a.svg");
            assert!(svg == sandbox.read("b.svg"), "{family}: the same input gives the same bytes");
            assert!(svg.len() > 3000 && !svg.contains("NaN") && !svg.contains("inf"), "{family} {file}");
            assert_eq!(svg.contains("without coordinates"), file == "bare.emb");
        }
    }
}

#[test]
fn degenerate_graphs_are_drawn() {
    let sandbox = Sandbox::new();
    for graph in [
        "p emb 1 1 0\n",
        "p emb 1 3 0\n",
        "p emb 1 1 2\ne 0 0 1 1\ne 0 0 1 1\nr 0 0 2 1 3\n",
        "p emb 1 3 2\ne 0 1 1 -\ne 0 1 1 1\nr 0 0 2\nr 1 1 3\n",
        "p emb 1 2 1\ne 0 1 1 1\nr 0 0\nr 1 1\nx 0 5 5\nx 1 5 5\n",
        "p emb 1 2 1\ne 0 1 1 1\nr 0 0\nr 1 1\nx 0 0 0 -1e300\nx 1 1e300 0 1e300\n",
    ] {
        sandbox.write("a.emb", graph);
        sandbox.ok("draw a.emb --labels --color weight --out a.svg");
        let svg = sandbox.read("a.svg");
        assert!(svg.contains(">0</text>") && !svg.contains("NaN"), "{graph}");
    }
}

#[test]
fn names_stay_text() {
    let sandbox = Sandbox::new();
    let (name, rest) = ("</script><b>&", "a,b\nb,c\nc,d\nd,a\n");
    sandbox.write("a.csv", format!("source,target\n{name},a\n{name},b\n{name},c\n{rest}"));
    for out in ["a.svg", "a.html"] {
        sandbox.ok(&format!("draw a.csv --problem mssp --labels --title <b>@@\u{1} --out {out}"));
        let text = sandbox.read(out);
        assert!(text.contains("&#60;/script&#62;&#60;b&#62;&#38;") && !text.contains("<b>") && !text.contains('\u{1}'));
    }
    assert!(film(&sandbox.read("a.html"))["captions"].is_array());
}

#[cfg(feature = "pictures")]
#[test]
fn pictures_convert_to_png_and_pdf() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate torus vertices=30 --out a.emb");
    for (out, magic) in [("a.png", &b"\x89PNG"[..]), ("a.PDF", b"%PDF")] {
        sandbox.ok(&format!("draw a.emb --width 300 --out {out}"));
        assert!(std::fs::read(sandbox.path(out)).unwrap().starts_with(magic));
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate grid vertices=25 --out a.emb");
    for (flags, words) in [
        ("--out a.gif", ".svg, .png, .pdf or .html"),
        ("--problem msp --out a.svg", "did you mean \"mssp\""),
        ("--algorithm scan --out a.svg", "--problem"),
        ("--pivot 3 --out a.svg", "need --problem mssp"),
        ("--problem mssp --pivot 9999 --out a.svg", "there is no pivot 9999"),
        ("--problem mssp --algorithm dijkstra --out a.svg", "dijkstra"),
        ("--center 25 --out a.svg", "no vertex \"25\""),
        ("--zoom nan --out a.svg", "from 1 to"),
    ] {
        sandbox.refuses(&format!("draw a.emb {flags}"), words);
    }
    assert!(!sandbox.path("a.svg").exists());
}
