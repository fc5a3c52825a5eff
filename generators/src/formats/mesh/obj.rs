//! Wavefront OBJ: its vertices and faces. Other elements are named in a warning.

use super::Mesh;
use crate::formats::ReadOptions;
use crate::formats::error::{Result, quoted};
use crate::formats::input::{Line, Source, is};
use crate::formats::repairs::SKIPPED_ELEMENTS;
use crate::{Instance, Repair};

/// Statements about looks and grouping, and those that only serve a curve or a free-form surface.
const HARMLESS: &str = "vn vt vp g o s mg usemtl mtllib usemap maplib lod bevel c_interp d_interp shadow_obj trace_obj \
                        ctech stech cstype deg bmat step parm trim hole scrv sp end con";
/// The most kinds of statement that are named.
const NAMED: usize = 10;

pub(in crate::formats) fn read(source: &mut Source<'_>) -> Result<Instance> {
    source.comment = Some(b'#');
    let (mut mesh, options) = (Mesh { first: 1, ..Mesh::default() }, source.options);
    // What came before a backslash at the end of a line.
    let mut continued = Vec::new();
    while let Some(line) = source.line()? {
        match line.rest().strip_suffix(b"\\") {
            Some(start) => continued.extend([start, b" "].concat()),
            None if continued.is_empty() => statement(line, &mut mesh, options)?,
            None => {
                continued.extend(line.rest());
                statement(Line::new(&std::mem::take(&mut continued), line.place), &mut mesh, options)?;
            }
        }
    }
    if !continued.is_empty() {
        return source.place().refuse("the last line ends in a backslash; is the file cut short?");
    }
    mesh.into_instance(source.place(), options)
}

#[inline]
fn statement(mut line: Line<'_>, mesh: &mut Mesh, options: &ReadOptions) -> Result<()> {
    let word = line.word().unwrap_or_default();
    match word {
        b"v" | b"V" => mesh.add_point(line.point_in_space()?, line.place, options),
        b"f" | b"F" | b"fo" => face(line, mesh, options),
        [letter, ..] if letter.is_ascii_alphabetic() => {
            pass_over(word, line.place.line, &mut mesh.repairs);
            Ok(())
        }
        _ => line.place.refuse(format!("{} starts no statement of OBJ", quoted(word))),
    }
}

fn pass_over(word: &[u8], line: usize, repairs: &mut Vec<Repair>) {
    if HARMLESS.split(' ').any(|harmless| is(word, harmless)) {
        return;
    }
    let start = format!("passed over each statement {}, as only faces make the surface", quoted(word));
    match repairs.iter().position(|repair| repair.message.starts_with(&start)) {
        Some(known) => repairs[known].count += 1,
        None if repairs.len() == NAMED => {}
        None => repairs.push(Repair {
            kind: SKIPPED_ELEMENTS,
            count: 1,
            message: format!("{start} (first on line {line})"),
        }),
    }
}

fn face(mut line: Line<'_>, mesh: &mut Mesh, options: &ReadOptions) -> Result<()> {
    let (start, known) = (mesh.corners.len(), mesh.points.len());
    while let Some(corner) = line.word() {
        let vertex = corner.split(|&byte| byte == b'/').next().unwrap_or_default();
        // Negative numbers count back from the latest vertex. Positive ones may look ahead.
        let index = match Line::new(vertex, line.place).whole("vertex")? {
            back if (-(known as i64)..0).contains(&back) => known - back.unsigned_abs() as usize,
            number @ 1..0xffff_ffff => number as usize - 1,
            number => line.place.index("vertex", number, 1, known)?,
        };
        mesh.corners.push(index as u32);
    }
    if mesh.corners.len() < start + 3 {
        return line.place.refuse("the face has fewer than three corners; is the line cut short?");
    }
    mesh.close_face(line.place, options)
}
