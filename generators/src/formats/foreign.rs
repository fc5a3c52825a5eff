//! Formats that are not read. They are refused by name, because some would pass for a list of edges.

/// Each with its extensions, and the starts of its first line in lower case.
const FOREIGN: [(&str, &[&str], &[&str]); 16] = [
    ("JSON", &["json", "geojson", "jsonl", "cyjs", "gltf"], &["{", "[{", "[[", "[\""]),
    ("Pajek's format", &["paj"], &["*vertices", "*network"]),
    ("Graphviz's DOT", &["dot", "gv"], &["digraph", "strict digraph", "strict graph", "graph {", "graph g {"]),
    ("an adjacency list", &["adjlist", "adj"], &[]),
    ("LGL", &["lgl"], &[]),
    ("graph6 or sparse6", &["g6", "s6", "d6"], &[">>graph6<<", ">>sparse6<<", ">>digraph6<<"]),
    ("LEDA's format", &["leda", "gw"], &["leda.graph"]),
    ("UCINET's DL", &[], &["dl n=", "dl n ="]),
    ("a spreadsheet or another ZIP archive", &["xlsx", "xls", "ods", "zip", "npz", "3mf"], &["pk\x03\x04"]),
    ("compressed, but not by gzip", &["bz2", "xz", "zst", "7z"], &["bzh9"]),
    ("a Python pickle", &["pkl", "pickle", "gpickle"], &[]),
    ("Parquet or Arrow", &["parquet", "feather", "arrow"], &["arrow1"]),
    ("a GIS database", &["shp", "gpkg", "pbf"], &["sqlite format"]),
    ("VTK", &["vtk", "vtu", "vtp"], &["# vtk datafile"]),
    ("Gmsh's format", &["msh"], &["$meshformat"]),
    ("glTF", &["glb"], &["gltf\x02"]),
];

/// The name of the format that a file's `head` shows.
pub(super) fn by_content(head: &[u8]) -> Option<&'static str> {
    let text = String::from_utf8_lossy(&head[..head.len().min(1024)]).trim_start().to_lowercase();
    let first = text.lines().find(|line| !line.starts_with('%')).unwrap_or_default().trim();
    // NetworkX starts its adjacency lists, and no other, with the command line and the time.
    let is_adjacency = first.starts_with('#') && text.lines().nth(1).is_some_and(|line| line.starts_with("# gmt "));
    let found = FOREIGN.iter().find(|(.., starts)| starts.iter().any(|start| first.starts_with(start)));
    found.map(|found| found.0).or(is_adjacency.then_some("an adjacency list")).or((first == "[").then_some("JSON"))
}

/// The name of the format that an `extension` stands for.
pub(super) fn by_extension(extension: &str) -> Option<&'static str> {
    FOREIGN.iter().find(|(_, extensions, _)| extensions.contains(&extension)).map(|found| found.0)
}
