//! Tells a file's format from its content and its name.

use super::error::Result;
use super::foreign;
use super::format::{FORMATS, Format, extension};
use super::input::{Line, Source, is, real};
use super::mesh::off;

/// How much of a file's start is searched for a signature.
const HEAD: usize = 1 << 16;
/// Extensions that promise no more than text. Such a file is a list of edges unless it looks like something else.
const PLAIN: [&str; 10] = ["txt", "text", "dat", "data", "lst", "list", "tab", "ssv", "links", "net"];

impl Format {
    /// The options decide; else a signature in the content; else the extension; else the look of the first lines.
    pub(super) fn detect(source: &mut Source<'_>) -> Result<Self> {
        let (file, sized_as_stl) = (source.place(), source.is_sized_as_binary_stl()?);
        let asked = source.options.format;
        let (head, extension) = (source.peek(HEAD)?, extension(file.path));
        if head.trim_ascii().is_empty() && head.len() < HEAD {
            return file.refuse("the file is empty");
        } else if let Some(format) = asked {
            return Ok(format);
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
        let signed = lines
            .clone()
            .next()
            .and_then(|line| Self::by_signature(line, head))
            .filter(|_| !named.is_some_and(Self::is_table));
        let banner = head.trim_ascii_start().strip_prefix(b"%").map(|rest| rest.strip_prefix(b"%").unwrap_or(rest));
        let is_matrix = banner.and_then(|rest| rest.get(..12)).is_some_and(|word| is(word, "matrixmarket"));
        let signed = if is_matrix { Some(Self::MatrixMarket) } else { signed };
        let foreign = foreign::by_content(head)
            .filter(|_| named.is_none_or(Self::is_table))
            .or(foreign::by_extension(&extension));
        if let Some(name) = foreign.filter(|_| signed.is_none() || extension == "vtu") {
            return file.refuse(format!(
                "this is {name}, which is not read; save a graph as GraphML or CSV, and a mesh as PLY or OBJ"
            ));
        }
        let is_stp = || lines.clone().take(5).any(|mut line| line.word().is_some_and(|word| is(word, "section")));
        let signed = signed.or_else(|| (named == Some(Self::Dimacs) && is_stp()).then_some(Self::Stp));
        let by_look = || match (Self::by_look(lines.next()?, head), head.get(80..84)) {
            (None, Some([_, _, _, 0])) if head.len() >= 134 && head[132..134] == [0, 0] && head[80..83] != [0; 3] => {
                Some(Self::Stl)
            }
            (format, _) => format,
        };
        let is_list = !head.contains(&0) && (PLAIN.contains(&extension.as_str()) || is_list(head));
        signed.or(named).or_else(by_look).or(is_list.then_some(Self::EdgeList)).ok_or_else(|| {
            let extensions: Vec<String> = FORMATS.iter().map(|format| format.2[0].to_owned()).collect();
            file.error(format!(
                "neither the content nor the extension tells the format; --format names it, as one of {}",
                extensions.join(" ")
            ))
        })
    }

    fn by_signature(mut line: Line<'_>, head: &[u8]) -> Option<Self> {
        let first = line.word()?;
        let second = line.word().unwrap_or_default();
        let has = |words: &str| memchr::memmem::find(&head.to_ascii_lowercase(), words.as_bytes()).is_some();
        // Each of these words could also be the first vertex in a list of edges.
        Some(match first.to_ascii_lowercase().as_slice() {
            b"p" if is(second, "emb") => Self::Emb,
            b"p" if second.first().is_some_and(u8::is_ascii_alphabetic) && line.remaining() >= 2 && !has("{")
                || is(second, "sp")
                || is(second, "max")
                || is(second, "min")
                || is(second, "edge") =>
            {
                Self::Dimacs
            }
            b"ply" if second.is_empty() || has("end_header") => Self::Ply,
            b"solid" if has("facet") || has("endsolid") || head.contains(&0) => Self::Stl,
            b"33d32945" => Self::Stp,
            b"section" if has("nodes") => Self::Stp,
            b"graph[" => Self::Gml,
            b"graph" | b"creator" if has("node") && has("[") => Self::Gml,
            b"<number" => Self::Tntp,
            word if word.starts_with(b"<") && has("<gexf") => Self::Gexf,
            word if word.starts_with(b">>planar_code") => Self::PlanarCode,
            word if word.starts_with(b"<?xml")
                || word.starts_with(b"<graphml")
                || word.starts_with(b"<!")
                || word.starts_with(b"<") && has("</") =>
            {
                Self::GraphMl
            }
            _ if second.first().is_some_and(u8::is_ascii_alphabetic) && !is(second, "binary") => return None,
            _ => return off::split_keyword(first).map(|_| Self::Off),
        })
    }

    /// Formats without a signature.
    fn by_look(mut line: Line<'_>, head: &[u8]) -> Option<Self> {
        if head.contains(&0) {
            return None;
        }
        let (text, first, place) = (line.rest(), line.word()?, line.place);
        let is_point = |text: &[u8]| {
            let mut line = Line::new(text, place);
            line.word().is_some_and(|word| is(word, "v")) && line.point_in_space().is_ok()
        };
        if ["v", "vn", "vt", "o", "g", "s", "mtllib", "usemtl"].iter().any(|keyword| is(first, keyword))
            && head.split(|byte| b"\n\r".contains(byte)).any(is_point)
        {
            Some(Self::Obj)
        } else {
            let is_header = real(first).is_err() && (is(first, "source") || is(first, "from"));
            (is_header || text.iter().any(|byte| b",;".contains(byte)) && !text.ends_with(b"}")).then_some(Self::Csv)
        }
    }
}

/// Whether every whole line of `head` that is no comment has the shape of an edge.
fn is_list(head: &[u8]) -> bool {
    let text = String::from_utf8_lossy(head);
    let is_konect = ["% sym", "% asym", "% bip"].iter().any(|start| text.starts_with(start));
    let is_edge = |line: &str| match Vec::from_iter(line.split_whitespace())[..] {
        [_, _] => true,
        [_, _, weight] if real(weight.as_bytes()).is_ok() => true,
        _ => is_konect || line.ends_with('}'),
    };
    let whole = if head.len() < HEAD { &text } else { text.rsplit_once(['\n', '\r']).map_or("", |(whole, _)| whole) };
    let mut lines = whole
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with(['#', '%']))
        .peekable();
    lines.peek().is_some() && lines.all(is_edge)
}
