//! The formats that can be read, with their names and their companions.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

/// A format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Our own, which holds any instance.
    Emb,
    /// Geomview's object file format.
    Off,
    /// Wavefront OBJ.
    Obj,
    /// Stanford's polygon format.
    Ply,
    /// Stereolithography.
    Stl,
    /// The DIMACS challenges' shortest-path, flow and edge formats.
    Dimacs,
    /// METIS adjacency lists.
    Metis,
    /// Road networks as `.cedge` and `.cnode`.
    Cedge,
    /// GraphML.
    GraphMl,
    /// A table of edges.
    Csv,
    /// SteinLib and PACE 2018.
    Stp,
    /// plantri's planar_code.
    PlanarCode,
    /// A plain list of edges. It is read as a table is.
    EdgeList,
    /// The Large Graph Layout's list of edges, which has no header.
    Ncol,
    /// Matrix Market.
    MatrixMarket,
    /// The networks of Transportation Networks for Research.
    Tntp,
    /// The Graph Modelling Language.
    Gml,
    /// Gephi's XML.
    Gexf,
}

/// Each format with its name, its extensions, and the extensions of its companion.
pub(super) const FORMATS: [(Format, &str, &[&str], &[&str]); 18] = [
    (Format::Emb, "emb", &["emb"], &[]),
    (Format::Off, "OFF", &["off", "coff", "noff"], &[]),
    (Format::Obj, "OBJ", &["obj"], &[]),
    (Format::Ply, "PLY", &["ply"], &[]),
    (Format::Stl, "STL", &["stl"], &[]),
    (Format::Dimacs, "DIMACS", &["gr", "max", "min", "dmf", "dimacs", "col"], &["co"]),
    (Format::Metis, "METIS", &["graph", "metis"], &["xyz", "graph.xyz"]),
    (Format::Cedge, "cedge", &["cedge"], &["cnode"]),
    (Format::GraphMl, "GraphML", &["graphml"], &[]),
    (Format::Csv, "CSV", &["csv", "tsv", "edges", "edgelist"], &["nodes.csv", "nodes.tsv", "nodes"]),
    (Format::Stp, "STP", &["stp"], &[]),
    (Format::PlanarCode, "planar_code", &["planar", "pc", "plc", "planar_code"], &[]),
    (Format::EdgeList, "edgelist", &["el", "wel", "edge", "edgelist", "weighted_edgelist"], &[]),
    (Format::Ncol, "NCOL", &["ncol"], &[]),
    (Format::MatrixMarket, "Matrix Market", &["mtx", "mm"], &[]),
    (Format::Tntp, "TNTP", &["tntp"], &[]),
    (Format::Gml, "GML", &["gml"], &[]),
    (Format::Gexf, "GEXF", &["gexf"], &[]),
];

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FORMATS[*self as usize].1)
    }
}

impl FromStr for Format {
    type Err = String;

    /// Takes a format's name or one of its extensions, in either case.
    fn from_str(name: &str) -> Result<Self, String> {
        let plain = |name: &str| name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
        let wanted =
            if ["txt", "snap", "konect"].contains(&&*plain(name)) { "edgelist".to_owned() } else { plain(name) };
        let by_extension = || FORMATS.iter().find(|format| format.2.iter().any(|known| plain(known) == wanted));
        FORMATS.iter().find(|format| plain(format.1) == wanted).or_else(by_extension).map(|format| format.0).ok_or_else(
            || {
                let names = FORMATS.map(|format| format.1.to_lowercase().replace(' ', "-"));
                format!("unknown format \"{name}\"; the choices are {}", names.join(", "))
            },
        )
    }
}

impl Format {
    /// Whether its files are rows of cells.
    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::Csv | Self::EdgeList | Self::Ncol)
    }

    /// The format that the extension of `path` stands for, in either case and before any `.gz`.
    pub fn of_name(path: &Path) -> Option<Self> {
        let extension = extension(path);
        FORMATS.iter().find(|format| format.2.contains(&extension.as_str())).map(|format| format.0)
    }

    /// The file beside `path` that holds its coordinates, in either case, compressed or not.
    pub(super) fn companion(self, path: &Path) -> Option<PathBuf> {
        let mut names: Vec<PathBuf> = Vec::new();
        for ending in FORMATS[self as usize].3 {
            names.extend([sibling(path, ending), sibling(path, &ending.to_uppercase())]);
        }
        let name = without_gzip(path).file_name()?.to_string_lossy().into_owned();
        if self == Self::Csv {
            let swaps = [("edge", "node"), ("Edge", "Node"), ("EDGE", "NODE"), ("edges", "vertices"), ("link", "node")];
            let swapped =
                swaps.into_iter().filter_map(|(old, new)| name.rsplit_once(old).map(|(a, b)| [a, new, b].concat()));
            names.extend(swapped.map(|name| path.with_file_name(name)));
            let stem = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem);
            names.extend(["_", "-"].map(|joint| path.with_file_name(format!("{stem}{joint}nodes.csv"))));
        } else if let (Self::Tntp, Some((town, _))) = (self, name.rsplit_once("_net").or(name.rsplit_once("_NET"))) {
            names.extend(
                ["node.tntp", "nodes.tntp", "Node.tntp", "NODE.TNTP"]
                    .map(|ending| path.with_file_name(format!("{town}_{ending}"))),
            );
        } else if let (Self::Dimacs, Some(region)) = (self, name.strip_prefix("USA-road-t.")) {
            // The challenge's travel times share the coordinates of its distances.
            names.push(sibling(&path.with_file_name(format!("USA-road-d.{region}")), "co"));
        }
        let endings = if is_gzip_name(path) { ["gz", "GZ", ""] } else { ["", "gz", "GZ"] };
        names
            .iter()
            .flat_map(|name| endings.map(|ending| name.with_added_extension(ending)))
            .find(|name| name.is_file())
    }
}

pub(super) fn is_gzip_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

fn without_gzip(path: &Path) -> PathBuf {
    if is_gzip_name(path) { path.with_extension("") } else { path.to_owned() }
}

/// The extension in lower case, before any `.gz`.
pub(super) fn extension(path: &Path) -> String {
    without_gzip(path).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// `path` with `ending` in place of its extension and any `.gz`.
pub(super) fn sibling(path: &Path, ending: &str) -> PathBuf {
    without_gzip(path).with_extension(ending)
}
