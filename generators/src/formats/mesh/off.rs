//! Geomview's OFF, with the prefixes ST, C, N, 4 and n, as text or binary.

use super::Mesh;
use crate::Instance;
use crate::formats::ReadOptions;
use crate::formats::error::{Place, Result, quoted};
use crate::formats::input::{Line, Source, is};

/// What stands on a vertex's line.
#[derive(Clone, Copy)]
struct Layout {
    dimension: usize,
    homogeneous: bool,
    /// The numbers that follow the position in binary data.
    extras: usize,
    binary: bool,
}

/// Splits a first word such as `CNOFF` or `OFF8` into the prefixes and whatever follows the keyword.
pub(in crate::formats) fn split_keyword(word: &[u8]) -> Option<(&[u8], &[u8])> {
    let at = word.windows(3).position(|window| is(window, "off"))?;
    let (prefixes, rest) = (&word[..at], &word[at + 3..]);
    let known = prefixes.iter().all(|letter| b"STCN4stcn".contains(letter)) && rest.iter().all(u8::is_ascii_digit);
    known.then_some((prefixes, rest))
}

pub(in crate::formats) fn read(source: &mut Source<'_>) -> Result<Instance> {
    source.comment = Some(b'#');
    let (layout, vertices, faces, rest) = header(source)?;
    let mut mesh = Mesh::default();
    mesh.points.reserve(source.room(vertices));
    match layout.binary {
        true => binary_body(source, layout, vertices, faces, &mut mesh)?,
        false if Line::new(&rest, source.place()).remaining() > 3 => {
            free_body(source, rest, layout, vertices, faces, &mut mesh)?
        }
        false => {
            if let Err(fault) = text_body(source, layout, vertices, faces, &mut mesh) {
                mesh = reread(source.place(), source.options).ok_or(fault)?;
            }
        }
    }
    mesh.into_instance(source.place(), source.options)
}

/// The mesh, if the file makes sense once line breaks count only after a face. A pipe cannot be read again.
fn reread(file: Place<'_>, options: &ReadOptions) -> Option<Mesh> {
    let (mut source, mut mesh) =
        (Source::open(file.path.is_file().then_some(file.path)?, options).ok()?, Mesh::default());
    source.comment = Some(b'#');
    let (layout, vertices, faces, rest) = header(&mut source).ok()?;
    free_body(&mut source, rest, layout, vertices, faces, &mut mesh).ok().map(|()| mesh)
}

/// Also returns what follows the numbers of vertices and faces on their line.
fn header(source: &mut Source<'_>) -> Result<(Layout, usize, usize, Vec<u8>)> {
    let options = source.options;
    let mut line = source.line_for(|| "the keyword OFF".into())?;
    let word = line.field("keyword")?;
    // The keyword may be left out.
    let Some((prefixes, glued)) = split_keyword(word).or(word[0].is_ascii_digit().then_some((b"", word))) else {
        return line.place.refuse(format!("an OFF file starts with the keyword OFF, not {}", quoted(word)));
    };
    let has = |letter: u8| usize::from(prefixes.contains(&letter));
    let (any_dimension, homogeneous) = (has(b'n') == 1 && !word.ends_with(b"off"), has(b'4') == 1);
    let extras = 3 * has(b'N') + 4 * has(b'C') + 2 * has(b'S');
    let mut layout = Layout { dimension: 3, homogeneous, extras, binary: is(line.rest(), "binary") };
    let mut numbers = [glued, b" ", line.rest()].concat();
    if layout.binary {
        numbers.clear();
        for _ in 0..3 + usize::from(any_dimension) {
            numbers.extend(format!("{} ", i32::from_be_bytes(word_of(source)?)).bytes());
        }
    }
    while Line::new(&numbers, source.place()).remaining() < 2 + usize::from(any_dimension) {
        numbers.push(b' ');
        numbers.extend(source.line_for(|| "the numbers of vertices and faces".into())?.rest());
    }
    let mut line = Line::new(&numbers, source.place());
    if any_dimension {
        layout.dimension = 1 + line.index("dimension", 1, 1000)?;
    }
    Ok((layout, line.count("vertices", options)?, line.count("faces", options)?, line.rest().to_vec()))
}

/// Reads a position from `next`. Dimensions beyond the third are projected away.
fn position(layout: Layout, mut next: impl FnMut() -> Result<f64>) -> Result<[f64; 3]> {
    let mut point = [0.0; 3];
    for axis in 0..layout.dimension {
        let value = next()?;
        point.get_mut(axis).into_iter().for_each(|slot| *slot = value);
    }
    if layout.homogeneous {
        let scale = next()?;
        point = point.map(|value| value / scale);
    }
    Ok(point)
}

fn text_body(source: &mut Source<'_>, layout: Layout, vertices: usize, faces: usize, mesh: &mut Mesh) -> Result<()> {
    let options = source.options;
    for done in 0..vertices {
        let mut line = source.line_for(|| format!("vertex {} of {vertices}", done + 1))?;
        mesh.add_point(position(layout, || line.real("next coordinate"))?, line.place, options)?;
    }
    for done in 0..faces {
        let mut line = source.line_for(|| format!("face {} of {faces}", done + 1))?;
        for _ in 0..line.index("number of corners", 0, u32::MAX as usize)? {
            mesh.corners.push(line.index("vertex", 0, vertices)? as u32);
        }
        if line.remaining() > 4 {
            return line.place.refuse("more follows the face's corners than a colour; is their number right?");
        }
        mesh.close_face(line.place, options)?;
    }
    while let Some(line) = source.line()? {
        // Some writers go on to list the edges.
        if line.remaining() != 2 {
            return line
                .place
                .refuse(format!("the header announces {vertices} vertices and {faces} faces, but more follows"));
        }
    }
    Ok(())
}

/// Fields, whichever lines they are on.
struct Fields<'a, 'b> {
    source: &'a mut Source<'b>,
    line: Vec<u8>,
    /// How much of the line has been read.
    done: usize,
}

impl Fields<'_, '_> {
    fn next<T>(&mut self, parse: impl FnOnce(&mut Line<'_>) -> Result<T>) -> Result<T> {
        if self.done == self.line.len() {
            (self.line, self.done) = (self.source.line_for(|| "its last face".into())?.rest().to_vec(), 0);
        }
        let mut line = Line::new(&self.line[self.done..], self.source.place());
        let value = parse(&mut line)?;
        self.done = self.line.len() - line.rest().len();
        Ok(value)
    }
}

/// The body in free form. It starts with the number of edges, which may be in the `rest` of the header's line.
fn free_body(
    source: &mut Source<'_>,
    rest: Vec<u8>,
    layout: Layout,
    vertices: usize,
    faces: usize,
    mesh: &mut Mesh,
) -> Result<()> {
    let (options, mut fields) = (source.options, Fields { source, line: rest, done: 0 });
    fields.next(|line| line.whole("number of edges"))?;
    for _ in 0..vertices {
        let point = position(layout, || fields.next(|line| line.real("next coordinate")))?;
        mesh.add_point(point, fields.source.place(), options)?;
        (0..layout.extras).try_for_each(|_| fields.next(|line| line.real("next value")).map(drop))?;
    }
    // A colour runs to the end of its line, so a line that holds more has several faces and no colours.
    let mut crowded_line = 0;
    for _ in 0..faces {
        for _ in 0..fields.next(|line| line.index("number of corners", 3, u32::MAX as usize))? + 3 {
            mesh.corners.push(fields.next(|line| line.index("vertex", 0, vertices))? as u32);
        }
        let place = fields.source.place();
        mesh.close_face(place, options)?;
        let mut rest = Line::new(&fields.line[fields.done..], place);
        if crowded_line == place.line || (0..5).all(|_| rest.word().is_some()) {
            crowded_line = place.line;
        } else {
            fields.done = fields.line.len();
        }
    }
    match fields.done == fields.line.len() && fields.source.line()?.is_none() {
        true => Ok(()),
        false => fields.source.place().refuse(format!("the header announces {faces} faces, but more follows")),
    }
}

fn word_of(source: &mut Source<'_>) -> Result<[u8; 4]> {
    source.bytes_for(|| "its binary data".into())
}

fn binary_body(source: &mut Source<'_>, layout: Layout, vertices: usize, faces: usize, mesh: &mut Mesh) -> Result<()> {
    let file = source.place().at(0);
    for _ in 0..vertices {
        mesh.add_point(position(layout, || Ok(f32::from_be_bytes(word_of(source)?).into()))?, file, source.options)?;
        (0..layout.extras).try_for_each(|_| word_of(source).map(drop))?;
    }
    for _ in 0..faces {
        for _ in 0..source.options.admit(file, "corners", u32::from_be_bytes(word_of(source)?))? {
            mesh.corners.push(u32::from_be_bytes(word_of(source)?));
        }
        (0..u32::from_be_bytes(word_of(source)?)).try_for_each(|_| word_of(source).map(drop))?;
        mesh.close_face(file, source.options)?;
    }
    match source.peek(8)?.trim_ascii() {
        [] => Ok(()),
        _ => file.refuse(format!("the header announces {faces} faces, but more follows")),
    }
}
