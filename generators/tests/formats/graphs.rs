//! Graph formats, their companions and their numbers.

use cotree_algorithms::{Dart, Vertex};
use cotree_generators::formats::{self, ReadOptions};

use crate::{Folder, census, edges, read, repairs, sample, sample_path, sample_text};

/// A tetrahedron, and a triangle with one edge tripled.
pub const PLANAR_CODE: &[u8] = b">>planar_code<<\x04\x02\x03\x04\0\x01\x04\x03\0\x01\x02\x04\0\x01\x03\x02\0\
                                 \x03\x02\x02\x02\x03\0\x01\x01\x01\x03\0\x01\x02\0";

#[test]
fn opposite_arcs_share_an_edge_and_keep_their_weights() {
    assert_eq!(edges(&sample("kite.gr")), ["1 2 10 11", "2 3 20 20", "3 4 30 30", "4 1 40 40", "1 3 1500 -"]);
    let flow = sample("flow.max");
    assert_eq!(edges(&flow), ["1 2 9223372036854775807 -", "2 3 4 7"]);
    assert_eq!(flow.terminals, Some((Vertex::new(0), Vertex::new(2))));
    let bundle = read("a.gr", "p sp 2 7\na 1 2 1\na 1 2 5\na 1 2 3\na 2 1 3\na 2 1 9\na 1 1 2\na 1 1 2\n");
    assert_eq!(edges(&bundle), ["1 2 1 -", "1 2 5 9", "1 2 3 3", "1 1 2 2"]);
}

#[test]
fn supplies_become_demands() {
    let ship = sample("ship.min");
    assert_eq!(edges(&ship), ["1 2 1 -", "2 3 1 -", "1 3 4 -"]);
    assert_eq!(ship.demands.unwrap().values.as_slice(), [-3, 0, 3]);
    assert_eq!(ship.capacities.unwrap().values.as_slice(), [2, 0, 5, 0, 9, 0]);
}

#[test]
fn rotations_are_counterclockwise_and_follow_curves() {
    let kite = sample("kite.gr").surface;
    assert!(kite.leaving(Vertex::new(0)).iter().map(|&dart| kite.head(dart).index()).eq([1, 2, 3]));
    // The curved street leaves northwards, so the dead end lies between the two streets to 17.
    let streets = sample("streets.graphml");
    assert_eq!(edges(&streets), ["900 17 4.5 4.5", "900 17 12.25 -", "900 23 1.5 -"]);
    assert_eq!(streets.surface.leaving(Vertex::new(0)), [0, 4, 2].map(Dart::new));
}

#[test]
fn companions_are_found_by_name_or_given() {
    for (graph, companion) in [
        ("kite.gr", "kite.co"),
        ("lone.graph", "lone.xyz"),
        ("town.cedge", "town.cnode"),
        ("city-edges.csv", "city-nodes.csv"),
    ] {
        let files = formats::files(&sample_path(graph), &ReadOptions::default()).unwrap();
        assert_eq!(files, [graph, companion].map(sample_path));
        let mut folder = Folder::new();
        assert_eq!(folder.read(graph, sample_text(graph)).unwrap().coordinates, None);
        folder.options.coordinates = Some(folder.put("elsewhere.txt", sample_text(companion)));
        assert_eq!(folder.read(graph, sample_text(graph)).unwrap(), sample(graph));
    }
}

#[test]
fn metis_cedge_and_stp_name_their_vertices_as_the_files_do() {
    let lone = sample("lone.graph");
    assert_eq!(
        (edges(&lone), census(&lone)),
        (["1 3 5 5", "1 4 7 7", "3 4 6 6"].map(String::from).into(), [4, 3, 2, 0, 2, 0])
    );
    assert_eq!(edges(&read("a.graph", "3 1 110 2\n1 1 1 3\n1 1 1\n1 1 1 1\n")), ["1 3 1 1"]);
    assert_eq!(edges(&sample("town.cedge")), ["0 1 1.5 1.5", "1 2 2.25 2.25", "2 0 1500 1500"]);
    let pairs = |pairs: &[(usize, usize)]| Vec::from_iter(pairs.iter().map(|&(s, t)| (Vertex::new(s), Vertex::new(t))));
    assert_eq!(sample("tree.stp").pairs, pairs(&[(1, 0), (1, 2)]));
    let forest = "SECTION Graph\nNodes 3\nEdges 1\nE 1 2 4\nEND\nSECTION Terminals\nTerminals 2\nTP 3 1\nEND\n";
    assert_eq!(read("pace.gr", forest).pairs, pairs(&[(2, 0)]));
    assert_eq!(edges(&read("pace.gr", "p tw 3 2\n1 2\n2 3\n")), ["1 2 1 1", "2 3 1 1"]);
}

#[test]
fn tables_say_which_edges_are_one_way() {
    assert_eq!(edges(&sample("city-edges.csv"))[..2], ["Köln Bonn 28.5 28.5", "Bonn Aachen 1250.25 -"]);
    assert_eq!(edges(&read("a.csv", "source,target,cost,reverse_cost\n1,2,3,4\n2,3,5,-1\n")), ["1 2 3 4", "2 3 5 -"]);
    let both_ways = "from,to\n1,2\n2,1\n2,3\n";
    assert_eq!(repairs(&read("a.csv", both_ways)), [("opposite-rows", 1)]);
    let arcs = Folder::with(|options| options.directed = true).read("a.csv", both_ways).unwrap();
    assert_eq!((edges(&arcs), repairs(&arcs)), (vec!["1 2 1 1".into(), "2 3 1 -".into()], vec![]));
}

#[test]
fn weights_come_from_the_column_that_is_asked_for() {
    let folder = Folder::with(|options| options.weight_column = Some("Travel time".into()));
    let table = "u,v,km,travel_time\na,b,3,4\n";
    assert_eq!(edges(&folder.read("a.csv", table).unwrap()), ["a b 4 4"]);
    assert_eq!(edges(&folder.read("a.graphml", sample_text("streets.graphml")).unwrap())[2], "900 23 9 -");
    folder.refuses("a.csv", "u,v,km\na,b,3\n", "a.csv:1: there is no column \"Travel time\"");
    assert_eq!(repairs(&read("a.csv", "u,v,km\na,b,3\n")), [("unused-columns", 1)]);
}

#[test]
fn decimals_are_exact_where_they_fit() {
    let weights = |a: &str, b: &str| read("a.gr", format!("p sp 2 2\na 1 2 {a}\na 2 1 {b}\n"));
    for (a, b, expected) in [
        ("0.1", "2e-3", "1 2 0.1 0.002"),
        ("+1.500", "-1,25E2", "1 2 1.5 -125"),
        ("0.123456789012345678", "1", "1 2 0.123456789012345678 1"),
        ("7.0000000000000000000000000", ".5", "1 2 7 0.5"),
    ] {
        assert_eq!((edges(&weights(a, b)), repairs(&weights(a, b))), (vec![expected.into()], vec![]));
    }
    assert_eq!(weights("1.0", "1e0").weights.unwrap().decimals, 0);
    let rounded = weights("0.66666666666666666666666", "1000000");
    assert_eq!(
        (edges(&rounded), repairs(&rounded)),
        (vec!["1 2 0.6666666667 1000000".into()], vec![("rounded-weights", 1)])
    );
}

#[test]
fn a_file_may_hold_many_graphs() {
    let mut folder = Folder::new();
    let (path, mut all) = (folder.put("a", PLANAR_CODE), Vec::new());
    formats::read_each(&path, &folder.options, |instance| all.push(instance)).unwrap();
    assert_eq!(Vec::from_iter(all.iter().map(census)), [[4, 6, 4, 0, 1, 0], [3, 5, 4, 0, 1, 0]]);
    assert!(all[1].repairs.is_empty());
    let tetrahedron = &all[0].surface;
    assert!(tetrahedron.leaving(Vertex::new(0)).iter().map(|&dart| tetrahedron.head(dart).index()).eq([1, 3, 2]));
    assert_eq!(formats::count(&path, &folder.options), Ok(2));
    for entry in [u16::to_le_bytes, u16::to_be_bytes] {
        let wide =
            Vec::from_iter([0].into_iter().chain(PLANAR_CODE[15..32].iter().flat_map(|&byte| entry(byte.into()))));
        assert_eq!(read("a.pc", wide), all[0]);
    }
    folder.options.graph = Some(1);
    assert_eq!(formats::read(&path, &folder.options).as_ref(), Ok(&all[1]));
    let two = "<graphml><graph><node id='a'/></graph><graph><edge source='a' target='b &amp; c'/></graph></graphml>";
    assert_eq!(edges(&folder.read("a.xml", two).unwrap()), ["a b & c 1 1"]);
    folder.refuses("a.gr", sample_text("kite.gr"), "there is no graph 1");
}

#[test]
fn the_byte_order_of_planar_code_is_the_one_that_makes_sense() {
    let cycle = (1..=256u16).flat_map(|vertex| [(vertex + 254) % 256 + 1, vertex % 256 + 1, 0]);
    for entry in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes = Vec::from_iter([0].into_iter().chain([256].into_iter().chain(cycle.clone()).flat_map(entry)));
        assert_eq!(census(&read("a.pc", bytes)), [256, 256, 2, 0, 1, 0]);
    }
}
