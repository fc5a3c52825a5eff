//! STL, as text or binary. It lists loose triangles, which are welded where their coordinates are equal.

use std::collections::HashMap;

use super::Mesh;
use crate::Instance;
use crate::formats::ReadOptions;
use crate::formats::error::{Place, Result, quoted};
use crate::formats::input::Source;

/// Numbers the different points as they first appear.
#[derive(Default)]
struct Welder {
    mesh: Mesh,
    numbers: HashMap<[u64; 3], u32>,
}

impl Welder {
    fn add_corner(&mut self, point: [f64; 3], place: Place<'_>, options: &ReadOptions) -> Result<()> {
        let fresh = self.mesh.points.len() as u32;
        // Adding zero turns -0 into 0.
        let number = *self.numbers.entry(point.map(|value| (value + 0.0).to_bits())).or_insert(fresh);
        self.mesh.corners.push(number);
        if number == fresh { self.mesh.add_point(point, place, options) } else { Ok(()) }
    }
}

pub(in crate::formats) fn read(source: &mut Source<'_>) -> Result<Instance> {
    let mut welder = Welder::default();
    // Binary files may start with "solid" too, but text has no zero bytes.
    match source.is_sized_as_binary_stl()? || source.peek(512)?.contains(&0) {
        true => binary(source, &mut welder)?,
        false => text(source, &mut welder)?,
    }
    drop(welder.numbers);
    welder.mesh.into_instance(source.place(), source.options)
}

fn binary(source: &mut Source<'_>, welder: &mut Welder) -> Result<()> {
    let (file, options) = (source.place(), source.options);
    let [.., a, b, c, d] = source.bytes_for::<84>(|| "the header".into())?;
    let count = options.admit(file, "triangles", u32::from_le_bytes([a, b, c, d]))?;
    for done in 0..count {
        let record = source.bytes_for::<50>(|| format!("triangle {} of {count}", done + 1))?;
        for corner in record[12..].as_chunks::<4>().0.as_chunks::<3>().0 {
            welder.add_corner(corner.map(|bytes| f32::from_le_bytes(bytes).into()), file, options)?;
        }
        welder.mesh.close_face(file, options)?;
    }
    match source.peek(50)?.len() {
        50 => file.refuse(format!("the header announces {count} triangles, but more follow")),
        _ => Ok(()),
    }
}

fn text(source: &mut Source<'_>, welder: &mut Welder) -> Result<()> {
    let (options, mut corners, mut ended) = (source.options, 0, false);
    while let Some(mut line) = source.line()? {
        ended = false;
        // Only solids' names need a line of their own.
        while !line.is_done() {
            let rest = line.rest();
            match line.keyword(&mut [0; 16]) {
                b"solid" | b"color" if corners == 0 => break,
                b"endsolid" | b"end" if corners == 0 => {
                    ended = true;
                    break;
                }
                b"facet" | b"outer" | b"loop" | b"endfacet" if corners == 0 => {}
                b"normal" => (0..3).try_for_each(|_| line.field("normal").map(drop))?,
                b"vertex" => {
                    welder.add_corner(line.point_in_space()?, line.place, options)?;
                    corners += 1;
                }
                b"endloop" if corners >= 3 => {
                    welder.mesh.close_face(line.place, options)?;
                    corners = 0;
                }
                b"endloop" => return line.place.refuse("the facet has fewer than three vertices"),
                _ => return line.place.refuse(format!("{} has no place here in an STL file", quoted(rest))),
            }
        }
    }
    if ended { Ok(()) } else { source.place().refuse("the file ends before endsolid; is it cut short?") }
}
