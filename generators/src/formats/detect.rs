//! Tells a file's format from its content and its name, and finds its companion.

use std::fmt;
use std::path::{Path, PathBuf};

use super::error::Result;
use super::input::{Line, Source, is, real};
use super::mesh::off;

/// How much of a file's start is searched for a signature.
const HEAD: usize = 1 << 16;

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
}

/// Each format with its name, its extensions, and the extensions of its companion.
const FORMATS: [(Format, &str, &[&str], &[&str]); 12] = [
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
];

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(FORMATS[*self as usize].1)
    }
}

impl Format {
    /// The format that the extension of `path` stands for, in either case and before any `.gz`.
    pub fn of_name(path: &Path) -> Option<Self> {
        let extension = extension(path);
        FORMATS.iter().find(|format| format.2.contains(&extension.as_str())).map(|format| format.0)
    }

    /// A signature in the content decides; else the extension; else the look of the first lines.
    pub(super) fn detect(source: &mut Source<'_>) -> Result<Self> {
        let (file, sized_as_stl) = (source.place(), source.is_sized_as_binary_stl()?);
        let (head, extension) = (source.peek(HEAD)?, extension(file.path));
        if head.trim_ascii().is_empty() && head.len() < HEAD {
            return file.refuse("the file is empty");
        } else if sized_as_stl {
            return Ok(Self::Stl);
        }
        if let Some(format) = FORMATS.iter().find(|format| format.3.contains(&extension.as_str())) {
            return file
                .refuse(format!("this holds only coordinates; name the .{} file that it belongs to", format.2[0]));
        }
        let lines = head.split(|&byte| byte == b'\n' || byte == b'\r').map(|line| Line::new(line, file));
        let is_comment = |mut line: Line<'_>| line.word().is_none_or(|word| is(word, "c") || b"#%".contains(&word[0]));
        let mut lines = lines.filter(|line| !is_comment(*line));
        let named = Self::of_name(file.path);
        // A table's title and first vertex may be any word.
        let signed = lines.clone().next().and_then(Self::by_signature).filter(|_| named != Some(Self::Csv));
        let is_stp = || lines.clone().take(5).any(|mut line| line.word().is_some_and(|word| is(word, "section")));
        let signed = signed.or_else(|| (named == Some(Self::Dimacs) && is_stp()).then_some(Self::Stp));
        let by_look = || match (Self::by_look(lines.next()?, head), head.get(80..84)) {
            (None, Some([_, _, _, 0])) if head.len() >= 134 && head[132..134] == [0, 0] && head[80..83] != [0; 3] => {
                Some(Self::Stl)
            }
            (format, _) => format,
        };
        signed.or(named).or_else(by_look).ok_or_else(|| {
            let extensions: Vec<String> = FORMATS.iter().map(|format| format!(".{}", format.2[0])).collect();
            file.error(format!(
                "neither the content nor the extension tells the format; the known ones are {}",
                extensions.join(" ")
            ))
        })
    }

    fn by_signature(mut line: Line<'_>) -> Option<Self> {
        let first = line.word()?;
        let second = line.word().unwrap_or_default();
        Some(match first.to_ascii_lowercase().as_slice() {
            b"p" if is(second, "emb") => Self::Emb,
            b"p" if second.first().is_some_and(u8::is_ascii_alphabetic) => Self::Dimacs,
            b"ply" => Self::Ply,
            b"solid" => Self::Stl,
            b"33d32945" | b"section" => Self::Stp,
            word if word.starts_with(b">>planar_code") => Self::PlanarCode,
            word if word.starts_with(b"<?xml") || word.starts_with(b"<graphml") || word.starts_with(b"<!") => {
                Self::GraphMl
            }
            _ => return off::split_keyword(first).map(|_| Self::Off),
        })
    }

    /// Formats without a signature. Lines of bare numbers could be several of them, and stay undecided.
    fn by_look(mut line: Line<'_>, head: &[u8]) -> Option<Self> {
        if head.contains(&0) {
            return None;
        }
        let (text, first) = (line.rest(), line.word()?);
        if ["v", "vn", "vt", "o", "g", "s", "mtllib", "usemtl"].iter().any(|keyword| is(first, keyword)) {
            Some(Self::Obj)
        } else {
            let is_header = real(first).is_err() && (is(first, "source") || is(first, "from"));
            (is_header || text.iter().any(|byte| b",;".contains(byte))).then_some(Self::Csv)
        }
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
