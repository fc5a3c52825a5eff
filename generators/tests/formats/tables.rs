//! Which lines of a table are edges, in which direction, and between which vertices.

use cotree_generators::formats::Format;

use crate::{Folder, census, edges, read, repairs, sample, sample_text, warning};

/// Asserts the edges of a file, and that its warnings hold `words`; or that it has none, if those are empty.
#[track_caller]
fn check(name: &str, text: &str, expected: &str, words: &str) {
    let instance = read(name, text);
    assert_eq!(edges(&instance).join(", "), expected, "{text}");
    let warning = warning(&instance);
    assert!(warning.contains(words) && words.is_empty() == warning.is_empty(), "{text}\n{warning}");
}

#[test]
fn a_declared_direction_is_believed() {
    assert_eq!(edges(&sample("votes.txt")), ["5 6 1 -", "6 7 1 1"]);
    check("a.txt", "# Undirected graph: x\n5 6\n", "5 6 1 1", "");
    check("a.txt", "# directed: false\n5 6\n", "5 6 1 1", "");
    check("out.town", "% asym posweighted\n% 2 3 3\n1 2 5 1700000000\n2 3\t6 1700000001\n", "1 2 5 -, 2 3 6 -", "");
    check("out.town", "% bip unweighted\n1 1\n1 2\n", "L1 R1 1 1, L1 R2 1 1", "bipartite");
    check("a.csv", "u,v,key,oneway,reversed,length\n1,2,0,False,False,5\n2,1,0,False,True,5\n", "1 2 5 5", "");
    check(
        "a.csv",
        "u,v,key,osmid,oneway,from,to,length\n1,2,0,9,True,2,1,5\n1,3,0,9,False,1,3,6\n",
        "2 1 5 -, 1 3 6 6",
        "",
    );
    check("a.csv", "from,to,oneway\n1,2,yes\n2,3,-1\n3,4,\n4,5,no\n", "1 2 1 -, 3 2 1 -, 3 4 1 1, 4 5 1 1", "");
    check("a.csv", "from,to,oneway\n1,2,F\n2,3,T\n3,4,B\n", "1 2 1 -, 3 2 1 -, 3 4 1 1", "");
    check("a.csv", "from,to,oneway\n1,2,F\n2,3,T\n", "1 2 1 1, 2 3 1 -", "");
    check("a.csv", "from,to,oneway\n1,2,reversible\n", "1 2 1 1", "reversible");
}

#[test]
fn no_header_becomes_an_edge_in_silence() {
    check("a.csv", "stop_a,stop_b\nx,y\ny,z\n", "x y 1 1, y z 1 1", "\"stop_a,stop_b\", as the header; --header no");
    check("a.csv", "parent,child\nx,y\n", "parent child 1 1, x y 1 1", "--header yes");
    check("a.csv", "parent,child\n1,2\n", "1 2 1 1", "--header no");
    check("a.csv", "p,q,weight\n1,2,7\n", "1 2 7 7", "--ends p,q");
    check("a.csv", "0,1,2\n5,6,7\n", "0 1 2 2, 5 6 7 7", "--header yes");
    check("a.csv", "0,1,2\nx,y,7\n", "x y 7 7", "--header no");
    check("a.csv", ",0,1,2\n0,5,6,7\n", "5 6 7 7", "");
    check("a.txt", "3 2\n1 2 7\n2 3 8\n", "1 2 7 7, 2 3 8 8", "--header no");
    check("a.txt", "3 2\n1 2\n1 3\n", "3 2 1 1, 1 2 1 1, 1 3 1 1", "--header yes");
    check("a.csv", "from,to\n1,2\nfrom,to\n2,3\n", "1 2 1 1, 2 3 1 1", "repeats the header");
    let settled =
        |has_header| Folder::with(|options| options.header = Some(has_header)).read("a.csv", "0,1,2\n5,6,7\n").unwrap();
    assert_eq!([true, false].map(|has| (edges(&settled(has)).len(), repairs(&settled(has)).len())), [(1, 0), (2, 0)]);
}

#[test]
fn no_row_becomes_a_header_a_title_or_a_comment_in_silence() {
    check("a.edges", "s u\nu v\nv s\n", "s u 1 1, u v 1 1, v s 1 1", "--header yes");
    check("a.csv", ",0,1,2\n0,s,u,3\n1,u,v,4\n", "s u 3 3, u v 4 4", "");
    check("a.edges", "u v 3\nv w 4\n", "u v 3 3, v w 4 4", "");
    check("a.csv", "source,target\nsource,a\na,target\n", "source a 1 1, a target 1 1", "--header no");
    check("a.csv", "1,2,3\nfrom,to,cost\n4,5,6\n", "4 5 6 6", "title");
    check("a.txt", "# roads from town to town\n1 2 3\n", "1 2 3 3", "");
    check("a.csv", "line,from,to\n#7,1,2\nA,2,3\n", "1 2 1 1, 2 3 1 1", "--comments yes");
    check("a.csv", "from,to\n1,2\n#2,3\n# a remark, in words\n", "1 2 1 1", "--comments no");
    check("a.txt", "#rust #go 3\nada #rust 4\n", "#rust #go 3 3, ada #rust 4 4", "--comments yes");
    check("a.txt", "1 2 0,5\n2 3 4 # slow\n3\t4 1,5\n", "1 2 0.5 0.5, 2 3 4 4, 3 4 1.5 1.5", "");
    check("a.edges", "\"from\" \"to\" \"weight\"\n\"1\" \"x\" \"y\" 4\n", "x y 4 4", "");
    check("a.tsv", "from\tto\n1\tx\ty\n2\ty\tz\n", "x y 1 1, y z 1 1", "row's name");
    Folder::new().refuses("a.txt", "1 2\n# the \"high road\n2 3\n3 4\n", "a.txt:2: a quote in this comment");
}

#[test]
fn the_ends_may_be_named_or_numbered() {
    Folder::new().refuses("a.csv", "id,p,q\n1,2,3\n", "--ends FROM,TO takes two of id, p, q");
    Folder::new().refuses("a.csv", "to,length,oneway\n1,2,no\n", "--ends FROM,TO");
    check("a.csv", "1,2,5,\n2,3,6,\n", "1 2 5 5, 2 3 6 6", "");
    let with = |ends: [&str; 2]| Folder::with(|options| options.ends = Some(ends.map(String::from)));
    assert_eq!(edges(&with(["Q", "p"]).read("a.csv", "id,p,q,cost\n1,2,3,4\n").unwrap()), ["3 2 4 4"]);
    let mut numbered = with(["2", "3"]);
    numbered.options.weight_column = Some("4".into());
    assert_eq!(edges(&numbered.read("a.txt", "1 2 3 4\n2 3 4 5\n").unwrap()), ["2 3 4 4", "3 4 5 5"]);
    with(["p", "r"]).refuses("a.csv", "id,p,q\n1,2,3\n", "a.csv:1: there are no two columns \"p\" and \"r\"");
}

#[test]
fn names_that_differ_only_in_spelling_are_pointed_out() {
    for (one, other, how) in
        [("2", "2.0", "number"), ("7", "007", "number"), ("Elm", "ELM", "case"), ("é", "e\u{301}", "Unicode")]
    {
        let instance = read("a.csv", format!("from,to\n1,{one}\n{other},3\n"));
        assert_eq!((census(&instance)[0], repairs(&instance)), (4, vec![("similar-names", 1)]));
        assert!(warning(&instance).contains(how));
    }
}

#[test]
fn igraph_vertices_go_by_their_names_and_their_ids() {
    let text = |second: &str| {
        let node = |id: &str, name: &str| format!("<node id='{id}'><data key='v'>{name}</data></node>");
        let nodes = node("n0", "A &amp; B") + &node("n1", second);
        format!(
            "<graphml><key id='v' for='node' attr.name='name'/><graph>{nodes}<edge source='n0' target='n1'/></graph></graphml>"
        )
    };
    check("a.graphml", &text("C"), "A & B C 1 1", "");
    let named = read("a.graphml", text("C"));
    assert!(named.vertex_finder()("n1").is_some_and(|vertex| named.name(vertex) == "C"));
    check("a.graphml", &text("A &amp; B"), "n0 n1 1 1", "share one");
}

#[test]
fn attributes_and_coordinates_that_are_passed_over_are_named() {
    let graph = |keys: &str, body: &str| format!("<graphml>{keys}<graph>{body}</graph></graphml>");
    let edge = "<edge source='a' target='b'><data key='k'>4.5</data></edge>";
    check(
        "a.graphml",
        &graph("<key id='k' for='edge' attr.name='mm_len' attr.type='string'/>", edge),
        "a b 1 1",
        "mm_len",
    );
    let nodes =
        "<node id='a'><data key='x'>1</data><data key='y'>2</data></node><node id='b'/><edge source='a' target='b'/>";
    check("a.graphml", &graph("<key id='x'/><key id='y'/>", nodes), "a b 1 1", "dropped all coordinates");
}

#[test]
fn lists_matrices_and_further_formats_are_read() {
    assert_eq!(edges(&sample("lanes.edgelist")), ["a b 2.5 2.5", "b c 1200 1200", "c a 3 3"]);
    check("a.ncol", "x y\ny z 2\n", "x y 1 1, y z 2 2", "gave the weight 1");
    check("a.txt", "(0, 0) (0, 1) {}\n", "(0, 0) (0, 1) 1 1", "");
    check("a.csv", "New York,Boston,{'weight': 3, 'toll': None}\n", "New York Boston 3 3", "");
    assert_eq!(edges(&sample("trio.ncol")), ["source target 2.5 2.5", "target mill 1200 1200", "mill source 1 1"]);
    for (name, first) in
        [("a.txt", "s"), ("a.el", "p"), ("a.dat", "v"), ("a", "solid"), ("a.lst", "off"), ("a.txt", "c")]
    {
        check(name, &format!("{first} x 2\nx y 3\n"), &format!("{first} x 2 2, x y 3 3"), "");
    }
    assert_eq!(edges(&sample("path.mtx")), ["2 1 2.5 2.5", "3 2 1200 1200", "4 3 7 7"]);
    let matrix = |kind: &str, body: &str| format!("%%MatrixMarket matrix {kind}\n{body}\n");
    check("a.txt", &matrix("coordinate pattern general", "3 3 3\n1 2\n2 1\n2 3"), "1 2 1 1, 2 3 1 -", "");
    check("a.mtx", &matrix("coordinate integer skew-symmetric", "2 2 1\n2 1 4"), "2 1 4 -4", "");
    check("a.mtx", &matrix("array real general", "2 2\n0\n5\n0\n0"), "2 1 5 -", "");
    check("a.mtx", &matrix("array real symmetric", "3 3\n0\n0\n4\n0\n6\n0"), "3 1 4 4, 3 2 6 6", "");
    check("a.mtx", &matrix("coordinate real general", "2 2 2\n1 2 3\n1 2 4"), "1 2 3 -, 1 2 4 -", "repeats");
    assert_eq!(edges(&sample("ring.gml")), ["north east 2.5 -", "east Süd 3 -", "Süd north 1200 -"]);
    assert_eq!(sample("ring.gml"), sample("ring.gexf"));
    assert!(sample("falls_net.tntp").coordinates.is_some());
    check("a.tntp", &sample_text("falls_net.tntp").replace("NODE> 1", "NODE> 3"), "1 2 6 6, 2 3 4 -", "zones 1 to 2");
    check("a.col", "p edge 3 4\ne 1 2\ne 2 3\n", "1 2 1 1, 2 3 1 1", "twice");
    let asked = Folder::with(|options| options.format = "metis".parse().ok()).read("a.txt", sample_text("lone.graph"));
    assert_eq!(edges(&asked.unwrap()), edges(&sample("lone.graph")));
    assert_eq!(["Matrix-Market", "mtx"].map(str::parse), [Ok(Format::MatrixMarket), Ok(Format::MatrixMarket)]);
}

#[test]
fn other_formats_are_refused_by_name() {
    for (name, text, words) in [
        ("a.txt", "{\"nodes\": [], \"links\": []}", "this is JSON"),
        ("a.net", "*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("a.txt", "#save.py\n# GMT Thu Jan  1 00:00:00 2026\n#\n1 2 3\n", "adjacency list"),
        ("a.xml", "<?xml version='1.0'?><gxl><graph id='g'/></gxl>", "GXL"),
        ("a.graphml", "<graph><node id='1'/></graph>", "XGMML"),
        ("a.osm", "<?xml version='1.0'?><osm><bounds/></osm>", "OpenStreetMap"),
        ("a.graphml", "<graphml><graph><nodes><node id='1'/></nodes></graph></graphml>", "directly in a graph"),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate real general\n2 3 0\n",
            "a.mtx:2: a matrix of 2 by 3 is not square",
        ),
        ("a.mtx", "%%MatrixMarket matrix coordinate complex general\n", "the field \"complex\""),
    ] {
        Folder::new().refuses(name, text, words);
    }
}

#[test]
fn prose_and_namesakes_declare_nothing() {
    check("a.txt", "# This is not a directed graph\n5 6\n", "5 6 1 1", "");
    check("a.txt", "# made from a directed graph\n5 6\n", "5 6 1 1", "--directed");
    check("a.txt", "# made from undirected data\n# A directed graph\n5 6\n", "5 6 1 -", "");
    check("a.csv", "u,v,osmid,from,to,length\n1,2,7,1990,2000,2\n", "1 2 2 2", "");
    check("a.csv", "from,to,district,maxweight,timestamp,capacity,length_km\n1,2,11,40,17,900,2\n", "1 2 2 2", "");
    let names =
        ["n1", "n2"].iter().zip(0..).map(|(name, id)| format!("<node id='n{id}'><data key='k'>{name}</data></node>"));
    let (key, names) = ("<key id='k' for='node' attr.name='name'/>", String::from_iter(names));
    let text = format!(
        "<graphml>{key}<graph edgedefault='undirected'>{names}<edge source='n0' target='n1'/></graph></graphml>"
    );
    check("a.graphml", &text, "n0 n1 1 1", "go by their ids");
}

#[test]
fn other_spellings_of_a_direction_count() {
    check("a.csv", "source,target,cost,rcost\n1,2,2,-1\n", "1 2 2 -", "");
    check("a.csv", "source,target,length,cost_s,reverse_cost_s\n1,2,5,2,-2\n", "1 2 5 -", "");
    check("a.csv", "from,to,is_oneway\n1,2,True\n2,3,False\n", "1 2 1 -, 2 3 1 1", "");
    check("a.csv", "source,target,one_way\n1,2,1\n2,3,2\n", "1 2 1 -, 2 3 1 1", "");
}

#[test]
fn ends_that_may_be_no_vertices_are_named() {
    check("a.csv", "from,to\na,b\nc,NA\n", "a b 1 1, c NA 1 1", "missing value");
    check("a.csv", "0,5,6\n1,6,7\n2,7,8\n", "0 5 6 6, 1 6 7 7, 2 7 8 8", "--ends 2,3");
    check("a.csv", "0,1,6\n1,2,7\n2,0,8\n", "0 1 6 6, 1 2 7 7, 2 0 8 8", "");
}
