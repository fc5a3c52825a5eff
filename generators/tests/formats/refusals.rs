//! Bad input is refused with its file, line and cause, and before it costs much.

use crate::meshes::{binary_ply, binary_stl};
use crate::{Folder, gzip, sample_text};

#[test]
fn one_wrong_field_is_named_with_its_line() {
    for (name, right, wrong, words) in [
        ("version-1.emb", "emb 1", "emb 3", ":3: this is .emb version 3"),
        ("version-1.emb", "1 4 4", "1 4 5", ":8: the header announces 5 edges, but the file holds 4"),
        ("version-1.emb", "e 1 2", "e 1 4", ":5: vertex 4 is out of range: they run from 0 to 3"),
        ("version-1.emb", "3 -", "3", ":5: the line ends before its reverse weight"),
        ("version-1.emb", "r 1 1 2", "r 1 1 3", ":9: invalid rotation system: dart 3 leaves vertex 2, not vertex 1"),
        ("version-1.emb", "r 1 1 2", "r 1 1 2 1", ":9: invalid rotation system: dart 1 comes twice"),
        ("version-1.emb", "r 1 1 2", "r 1 1", "invalid rotation system: no r record lists dart 2"),
        ("version-1.emb", "x 1 1 0\n", "", "vertex 1 has no x record"),
        ("version-1.emb", "cap 1", "cap 0", ":21: edge 0 has a record of this kind already"),
        ("version-1.emb", "hole 0", "hoel 0", ":19: \"hoel 0\" is no record"),
        ("pyramid.off", "2.5 0 0", "NaN 0 0", ":5: the next coordinate \"NaN\" is not a finite number"),
        ("pyramid.off", "5 5 8", "5 6 8", ":13: the file ends before face 6 of 6"),
        ("pyramid.off", "5 5 8", "5 4 8", ":13: the header announces 5 vertices and 4 faces, but more follows"),
        ("pyramid.off", "5 5 8", "-5 5 8", ":3: the number of vertices is negative"),
        ("pyramid.obj", "f 4 1 5", "f 4 1 6", ":14: vertex 6 is out of range: they run from 1 to 5"),
        ("pyramid.obj", "f 4 1 5", "f 4 1 0", ":14: vertex 0 is out of range"),
        ("pyramid.obj", "f 4 1 5", "f 4 1", ":14: the face has fewer than three corners"),
        ("pyramid.ply", "3 3 0 4", "3 3 0 5", ":21: vertex 5 is out of range"),
        ("pyramid.ply", "vertex 5", "vertex 6", ":17: \"1\" is one field too many"),
        ("square.stl", "endsolid square", "", "the file ends before endsolid"),
        ("kite.gr", "4 9", "4 10", ":11: the header announces 10 arcs, but the file holds 9"),
        ("kite.gr", "1500", "1e19", ":7: the length \"1e19\" is too large"),
        ("kite.gr", "1500", "inf", ":7: the length \"inf\" is not a finite number"),
        ("flow.max", "n 3 t\n", "", ":2: a maximum-flow problem needs"),
        ("ship.min", "2 0 2", "2 x 2", ":5: the lower bound \"x\" is not a number"),
        ("path.mtx", "4 4 3", "4 4 4", ":6: the header announces 4 entries, but the file holds 3"),
        ("falls_net.tntp", "\t2\t3\t", "\t2\t4\t", ":9: vertex 4 is out of range"),
        ("falls_net.tntp", "LINKS> 3", "LINKS> 4", ":9: the header announces 4 links"),
        ("ring.gml", "weight 3", "weight three", ":8: the weight \"three\" is not a number"),
        ("ring.gml", "9 ]\n]", "9 ]", "the file ends inside a list"),
        ("ring.gexf", "target=\"east\"", "target=\"west\"", ":11: vertex \"west\" is not among the nodes"),
        ("lanes.edgelist", "inf}", "inf", ":3: the dictionary does not end"),
        ("lone.graph", "1 5 4 6", "1 5 1 6", ":5: vertex 3 lists 1, but 1 does not list 3 as often"),
        ("town.cedge", "1 1 2 2.25", "1 1 2", ":2: the line ends before its length"),
        ("city-edges.csv", "28.5", "", ":2: the row has no weight"),
        ("streets.graphml", "target=\"23\"", "target=\"24\"", ":19: vertex \"24\" is not among the nodes"),
        ("streets.graphml", "12.25", "long", ":16: the weight \"long\" is not a number"),
        ("streets.graphml", "</graph>", "", ":21: the XML is malformed"),
        ("tree.stp", "T 3\n", "", ":19: the header announces 3 terminals, but the file holds 2"),
        ("tree.stp", "T 3", "TP 3 2", ":20: each TP line counts as one terminal"),
    ] {
        Folder::new().refuses(name, sample_text(name).replacen(right, wrong, 1), words);
    }
}

#[test]
fn a_fault_in_a_companion_names_the_companion() {
    let folder = Folder::new();
    folder.put("a.co", "v 1 0 0\nv 2 1 1\n");
    folder.refuses("a.gr", sample_text("kite.gr"), "a.co:2: vertex 3 has no coordinates");
    folder.refuses("b.co", sample_text("kite.co"), "name the .gr file");
}

#[test]
fn every_truncation_of_a_counted_format_is_noticed() {
    let folder = Folder::new();
    for (name, bytes) in
        [("a.ply", binary_ply("big")), ("a.stl", binary_stl()), ("a.gz", gzip(sample_text("pyramid.obj")))]
    {
        for length in 0..bytes.len() {
            assert!(folder.read(name, &bytes[..length]).is_err_and(|error| !error.is_io()), "{name} {length}");
        }
    }
}

#[test]
fn a_header_cannot_claim_billions() {
    let folder = Folder::new();
    for (name, text) in [
        ("a.emb", "p emb 1 4000000000 1\n"),
        ("a.off", "OFF\n3 4000000000 0\n"),
        ("a.ply", "ply\nformat binary_big_endian 1.0\nelement vertex 4000000000\n"),
        ("a.gr", "p sp 2 4000000000\n"),
        ("a.graph", "4000000000 1\n"),
        ("a.stp", "SECTION Graph\nNodes 4000000000\n"),
        ("a.mtx", "%%MatrixMarket matrix coordinate real general\n99000000 99000000 0\n"),
        ("a.tntp", "<NUMBER OF NODES> 99000000\n<NUMBER OF LINKS> 0\n"),
        ("a.gr", "p sp 99000000 0\n"),
        ("a.emb", "p emb 1 99000000 0\n"),
    ] {
        folder.refuses(name, text, "--max-elements");
    }
    folder.refuses("a.stl", [[0; 80].as_slice(), &[255; 4]].concat(), "4294967295 triangles are more than the limit");
    Folder::with(|options| options.max_elements = Some(4)).refuses(
        "a.obj",
        sample_text("pyramid.obj"),
        "a.obj:7: 5 vertices are more",
    );
    let bare = "p sp 1000001 0\n";
    folder.refuses("a.gr", bare, "--max-elements lifts it");
    assert!(Folder::with(|options| options.max_elements = Some(2_000_000)).read("a.gr", bare).is_ok());
}

#[test]
fn a_gzip_cannot_expand_without_end() {
    let comment = gzip(format!("#{}\n", " ".repeat(1 << 20)));
    let bomb = [comment.repeat(70), gzip(sample_text("pyramid.obj"))].concat();
    Folder::new().refuses("a.obj.gz", &bomb, "--max-bytes raises it");
    assert!(Folder::with(|options| options.max_bytes = Some(1 << 30)).read("a.obj.gz", &bomb).is_ok());
    Folder::with(|options| options.max_bytes = Some(1000)).refuses(
        "a.obj",
        "#".repeat(200_000),
        "a.obj:1: the line is longer",
    );
}

#[test]
fn what_is_no_graph_is_told_so() {
    let folder = Folder::new();
    folder.refuses("a.off", " \n", "the file is empty");
    folder.refuses("a.bin", "3 3\n2 3 1 4\n", "neither the content nor the extension tells the format");
    folder.refuses("a.obj", "v 0 0 0\n", "the mesh has no face");
    folder.refuses("a.graphml", "<a>".repeat(5000), "nested more than 1000 deep");
}
