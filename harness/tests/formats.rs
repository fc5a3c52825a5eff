//! `info` and `convert`, and the real files.

mod common;

use common::Sandbox;
use serde_json::json;

const BOWTIE: &str = "v 0 0 0\nv 3 0 0\nv 0 4 0\nv -3 0 0\nv 0 -4 0\nv 9 9 9\nf 1 2 3\nf 1 4 5\n";

#[test]
fn info_describes_a_mesh_and_warns_of_its_repairs() {
    let sandbox = Sandbox::new();
    sandbox.write("bowtie.obj", BOWTIE);
    let info = sandbox.json("info bowtie.obj");
    let counts = ["vertices", "edges", "faces", "components", "holes", "genus"].map(|key| info[key].clone());
    assert_eq!(counts, [6, 6, 2, 2, 2, 0]);
    assert_eq!(info["weights"], json!({"source": "euclidean", "min": 3, "max": 5, "symmetric": true}));
    assert_eq!(info["repairs"][1]["kind"], "pinched-vertices");
    let outcome = sandbox.run("info bowtie.obj");
    assert!(outcome.stdout.contains("weights      3 to 5 (euclidean)"), "{outcome:?}");
    assert!(outcome.stderr.contains("warning: bowtie.obj: set aside 1 unused vertex (vertex 6)"), "{outcome:?}");
}

#[test]
fn info_calls_a_heuristic_genus_an_upper_bound() {
    let sandbox = Sandbox::new();
    sandbox.write("k33.csv", "source,target\na,x\na,y\na,z\nb,x\nb,y\nb,z\nc,x\nc,y\nc,z\n");
    assert!(sandbox.ok("info k33.csv").contains("1 as embedded, an upper bound"));
}

#[test]
fn convert_numbers_from_zero_unless_told_to_keep_names() {
    let sandbox = Sandbox::new();
    sandbox.write("bowtie.obj", BOWTIE);
    sandbox.ok("convert bowtie.obj --out plain.emb");
    assert!(sandbox.ok("info plain.emb").contains("named 0 … 5"));
    sandbox.ok("convert bowtie.obj --keep-names --out named.emb");
    assert!(sandbox.ok("info named.emb").contains("named 1 … 7"));
    sandbox.ok("convert named.emb --out new/again.emb");
    assert_eq!(sandbox.read("new/again.emb"), sandbox.read("named.emb"));
}

#[test]
fn bad_input_ends_with_status_2_and_a_failure_to_write_with_1() {
    let sandbox = Sandbox::new();
    sandbox.write("bowtie.obj", BOWTIE);
    sandbox.refuses("info nowhere.off", "nowhere.off: there is no such file");
    sandbox.refuses("info bowtie.obj --max-elements 5", "bowtie.obj:6: 6 vertices are more than the limit of 5");
    sandbox.refuses("info bowtie.obj --max-bytes lots", "give a whole number of bytes");
    sandbox.refuses("info bowtie.obj --directed", "--directed does not apply");
    sandbox.refuses("convert bowtie.obj --out bowtie.png", "names no format");
    assert_eq!(sandbox.run("convert bowtie.obj --out bowtie.obj/inside.emb").status, Some(1));
}

#[test]
#[ignore = "needs COTREE_DATA"]
fn real_meshes_have_the_expected_topology_and_defects() {
    let sandbox = Sandbox::with_data();
    for row in sandbox.expected("topology.tsv") {
        let (file, defects) = (&row["file"], &row["defects"]);
        let needs_repair = defects.contains("non-manifold edges");
        if needs_repair {
            sandbox.refuses(&format!("info data/{file}"), defects.split(';').next().unwrap());
        }
        let info = sandbox.json(&format!("info data/{file}{}", if needs_repair { " --repair" } else { "" }));
        for key in ["edges", "faces", "components", "holes", "orientable", "genus"] {
            let found = info[key].to_string();
            assert!(needs_repair || row[key] == "-" || row[key] == found, "{file}: {key} in {info}");
        }
        // Seams and elements that are no faces are told, but are no defects of the surface.
        let is_defect = |kind: &str| !["coincident-vertices", "skipped-elements"].contains(&kind);
        let repairs = info["repairs"].as_array().unwrap().iter().filter(|it| is_defect(it["kind"].as_str().unwrap()));
        let found = Vec::from_iter(repairs.map(|repair| repair["count"].to_string()));
        assert_eq!(found.is_empty(), defects == "-", "{file}: {info}");
        for defect in defects.split("; ").filter(|&defect| defect != "-") {
            assert!(found.iter().any(|count| defect.starts_with(&format!("{count} "))), "{file}: {defect} in {info}");
        }
    }
}

#[test]
#[ignore = "needs COTREE_DATA"]
fn real_graphs_load_with_no_more_genus_than_their_drawings() {
    let sandbox = Sandbox::with_data();
    for (file, vertices, most_genus) in [
        ("OL.cedge", 6105, 11),
        ("TG.cedge", 18263, 0),
        ("cal.cedge", 21048, 0),
        ("campinas-osmnx.graphml", 2181, 4),
        ("luxembourg.osm.graph", 114_599, 132),
        ("rome.gr.gz", 234_496, 354),
        ("moscow.gr.gz", 411_992, 366),
    ] {
        let info = sandbox.json(&format!("info data/roads/{file}"));
        assert!(
            info["vertices"] == vertices && info["dimensions"] == 2 && info["genus"].as_u64() <= Some(most_genus),
            "{file}: {info}"
        );
    }
    let files = |pattern: &str| {
        glob::glob(sandbox.path("data").join(pattern).to_str().unwrap())
            .unwrap()
            .flatten()
            .filter(|path| path.is_file())
    };
    for (pattern, planar) in [
        ("steiner/**/*", true),
        ("formats/planar_code/*", true),
        ("formats/graphml/*", true),
        ("formats/dimacs_max/*", false),
    ] {
        assert!(files(pattern).count() > 0, "{pattern}");
        for file in files(pattern) {
            let info = sandbox.json(&format!("info {}", file.strip_prefix(sandbox.path("")).unwrap().display()));
            assert!(!planar || info["genus"] == 0, "{file:?}: {info}");
        }
    }
    assert_eq!(sandbox.json("info data/formats/planar_code/plantri_degree_10.planar --graph 232")["graphs"], 233);
}

const PIPES: &str =
    "from,to,oneway,length,cost,lower,capacity\ns,m,yes,70,4,2,\nm,t,yes,80,3,0,2.5\ns,t,yes,200,1,0,5\n";

#[test]
fn each_problem_takes_the_column_of_its_role() {
    let sandbox = Sandbox::new();
    sandbox.write("edges.csv", PIPES);
    sandbox.write("nodes.csv", "id,demand\ns,-5\nm,\nt,5\n");
    for (line, value, origin) in [
        ("shortest-paths", json!(220), "length"),
        ("max-flow", json!(7.5), "capacity"),
        ("min-cut", json!(7.5), "capacity"),
        ("min-cost-flow", json!(17), "cost"),
        ("max-flow --capacity-column cost", json!(4), "cost"),
        ("max-flow --weights unit", json!(2), "unit"),
    ] {
        let answer = sandbox.json(&format!("solve {line} edges.csv"));
        assert_eq!((&answer["value"], &answer["weights_from"]), (&value, &json!(origin)), "{line}");
    }
    let info = sandbox.json("info edges.csv");
    assert_eq!([&info["weights_from"], &info["capacities_from"], &info["costs_from"]], ["length", "capacity", "cost"]);
    sandbox.refuses("solve max-flow edges.csv --sink m", "the flow is unbounded");
    sandbox.write("free.csv", "from,to,capacity\na,b,inf\nb,c,\n");
    sandbox.refuses("solve global-min-cut free.csv", "unbounded");
}

#[test]
fn unlimited_edges_leave_every_method_of_cutting_exact() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "from,to,capacity\n1,2,inf\n2,3,0.25\n3,4,inf\n4,1,0.5\n");
    for method in [
        "min-cut --algorithm homology-cover",
        "min-cut --algorithm max-flow",
        "global-min-cut --algorithm dual-cycles",
        "global-min-cut --algorithm max-flow",
    ] {
        assert_eq!(sandbox.json(&format!("solve {method} a.csv"))["value"], 0.75, "{method}");
    }
}

#[test]
fn geodesic_weights_are_offered_and_can_be_stored() {
    let sandbox = Sandbox::new();
    sandbox.write("edges.csv", "from,to\na,b\n");
    sandbox.write("nodes.csv", "id,lon,lat\na,8,50\nb,8,51\n");
    for line in ["info edges.csv", "solve shortest-paths edges.csv", "convert edges.csv --out a.gr"] {
        assert!(sandbox.run(line).stderr.contains("--weights geodesic"), "{line}");
    }
    sandbox.ok("convert edges.csv --weights geodesic --out a.emb");
    for line in ["edges.csv --weights geodesic", "a.emb"] {
        assert_eq!(sandbox.json(&format!("solve shortest-paths {line}"))["value"].as_f64().unwrap().round(), 111_195.0);
    }
}

#[test]
fn rows_are_written_in_the_format_of_the_extension_or_with_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "from,to,cost\n007,\"b, c\",1.5\n");
    let told = |out: &str| sandbox.run(&format!("solve shortest-paths a.csv --out {out}")).stderr;
    assert_eq!(told("d.tsv") + &told("d.json"), "");
    assert_eq!(sandbox.read("d.tsv"), "vertex\tdistance\tparent\n007\t0\t\nb, c\t1.5\t007\n");
    let rows =
        json!([{"vertex": "007", "distance": 0, "parent": null}, {"vertex": "b, c", "distance": 1.5, "parent": "007"}]);
    assert_eq!(serde_json::from_str::<serde_json::Value>(&sandbox.read("d.json")).unwrap(), rows);
    assert!(told("d.xlsx").contains("this is plain CSV"));
}
