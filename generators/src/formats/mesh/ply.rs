//! Stanford's PLY, as text or in either byte order, with faces or triangle strips.

use super::Mesh;
use crate::formats::ReadOptions;
use crate::formats::error::{Place, Result, quoted};
use crate::formats::input::{Line, Source, is};
use crate::formats::repairs::SKIPPED_ELEMENTS;
use crate::{Instance, Repair};

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy)]
enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

/// What a property means to us.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Axis(usize),
    Face,
    Strips,
    Other,
}

struct Property {
    role: Role,
    /// The type of the length, if this is a list.
    length: Option<Scalar>,
    scalar: Scalar,
}

struct Element {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

/// Where the values of one element come from.
trait Values {
    fn next(&mut self, scalar: Scalar) -> Result<f64>;
    fn skip(&mut self, scalar: Scalar) -> Result<()>;
}

pub(in crate::formats) fn read(source: &mut Source<'_>) -> Result<Instance> {
    let ((encoding, elements), options) = (header(source)?, source.options);
    let (mut mesh, file) = (Mesh::default(), source.place().at(0));
    for element in elements.iter().filter(|element| !element.properties.is_empty()) {
        if element.count > 0 && ["edge", "line", "polyline", "tetra", "cell"].contains(&element.name.as_str()) {
            let message = format!("passed over each element {}, as only faces make the surface", quoted(&element.name));
            mesh.repairs.push(Repair { kind: SKIPPED_ELEMENTS, count: element.count, message });
        }
        for done in 0..element.count {
            let which = || format!("{} {} of {}", element.name, done + 1, element.count);
            if encoding == Encoding::Text {
                let mut line = source.line_for(which)?;
                element.read(line.place, &mut line, &mut mesh, options)?;
                line.end()?;
            } else {
                element.read(file, &mut Binary { source, encoding, which }, &mut mesh, options)?;
            }
        }
    }
    if source.line()?.is_some() {
        let place = if encoding == Encoding::Text { source.place() } else { file };
        return place.refuse("more follows than the header announces");
    }
    mesh.into_instance(file, options)
}

fn header(source: &mut Source<'_>) -> Result<(Encoding, Vec<Element>)> {
    let (mut encoding, mut elements, options) = (None, Vec::<Element>::new(), source.options);
    loop {
        let mut line = source.line_for(|| "end_header".into())?;
        let text = line.rest();
        match line.keyword(&mut [0; 16]) {
            b"ply" | b"comment" | b"obj_info" => {}
            b"format" => {
                encoding = Some(match line.field("encoding")? {
                    word if is(word, "ascii") => Encoding::Text,
                    word if is(word, "binary_little_endian") => Encoding::LittleEndian,
                    word if is(word, "binary_big_endian") => Encoding::BigEndian,
                    word => return line.place.refuse(format!("{} is no encoding of PLY", quoted(word))),
                });
            }
            b"element" => {
                let name = line.field("name")?.to_ascii_lowercase().escape_ascii().to_string();
                let count = line.count(&format!("{name} elements"), options)?;
                elements.push(Element { name, count, properties: Vec::new() });
            }
            b"property" => match elements.last_mut() {
                Some(element) => element.properties.push(Property::parse(line, &element.name)?),
                None => return line.place.refuse("a property comes before any element"),
            },
            b"end_header" => {
                if !elements.iter().flat_map(|element| &element.properties).any(|one| one.role == Role::Strips) {
                    let mut faces = elements.iter_mut().filter(|element| element.name == "face" && element.count > 0);
                    faces.try_for_each(|faces| faces.find_corners(line.place))?;
                }
                let has = |role| {
                    elements.iter().flat_map(|element| &element.properties).any(|property| property.role == role)
                };
                return match encoding {
                    None => line.place.refuse("the header has no format line"),
                    _ if !has(Role::Axis(0)) || !has(Role::Axis(1)) => {
                        line.place.refuse("no vertex element has x and y")
                    }
                    Some(encoding) => Ok((encoding, elements)),
                };
            }
            // Some exporters put their name in the header without the keyword for a comment.
            _ if text[0].is_ascii_alphabetic() && text.is_ascii() => {}
            _ => {
                return line
                    .place
                    .refuse(format!("{} is no line of a PLY header; is end_header missing?", quoted(text)));
            }
        }
    }
}

impl Property {
    fn parse(mut line: Line<'_>, element: &str) -> Result<Self> {
        let is_list = line.clone().word().is_some_and(|word| is(word, "list"));
        let length = if is_list { Some(line.field("type").and_then(|_| Self::scalar(&mut line))?) } else { None };
        let scalar = Self::scalar(&mut line)?;
        let role = match (element, is_list, line.keyword(&mut [0; 16])) {
            ("vertex", false, [axis @ b'x'..=b'z']) => Role::Axis(usize::from(axis - b'x')),
            ("face", true, b"vertex_indices" | b"vertex_index") => Role::Face,
            ("tristrips", true, b"vertex_indices" | b"vertex_index") => Role::Strips,
            _ => Role::Other,
        };
        Ok(Self { role, length, scalar })
    }

    fn scalar(line: &mut Line<'_>) -> Result<Scalar> {
        let word = line.field("type")?;
        Ok(match word.to_ascii_lowercase().as_slice() {
            b"char" | b"int8" => Scalar::I8,
            b"uchar" | b"uint8" => Scalar::U8,
            b"short" | b"int16" => Scalar::I16,
            b"ushort" | b"uint16" => Scalar::U16,
            b"int" | b"int32" => Scalar::I32,
            b"uint" | b"uint32" => Scalar::U32,
            b"int64" | b"long" => Scalar::I64,
            b"uint64" | b"ulong" => Scalar::U64,
            b"float" | b"float32" => Scalar::F32,
            b"double" | b"float64" => Scalar::F64,
            _ => return line.place.refuse(format!("{} is no type of PLY", quoted(word))),
        })
    }
}

impl Element {
    /// The corners of a face are its list `vertex_indices`, or else its only list of whole numbers.
    fn find_corners(&mut self, place: Place<'_>) -> Result<()> {
        if self.properties.iter().any(|property| property.role == Role::Face) {
            return Ok(());
        }
        let is_candidate =
            |one: &&mut Property| one.length.is_some() && !matches!(one.scalar, Scalar::F32 | Scalar::F64);
        match &mut Vec::from_iter(self.properties.iter_mut().filter(is_candidate))[..] {
            [only] => only.role = Role::Face,
            _ => return place.refuse("the faces have no list vertex_indices, and no other that must be their corners"),
        }
        Ok(())
    }

    fn read(&self, place: Place<'_>, values: &mut impl Values, mesh: &mut Mesh, options: &ReadOptions) -> Result<()> {
        let natural = |value: f64, what: &str| match value as u32 {
            number if f64::from(number) == value => Ok(number),
            _ => place.refuse(format!("{value} is out of range for {what}")),
        };
        let mut point = None;
        for &Property { role, length, scalar } in &self.properties {
            let length = length.map_or(Ok(1), |length| natural(values.next(length)?, "the length of a list"))?;
            options.admit(place, "entries in one list", length / 4)?;
            match role {
                Role::Other => (0..length).try_for_each(|_| values.skip(scalar))?,
                Role::Axis(axis) => point.get_or_insert([0.0; 3])[axis] = values.next(scalar)?,
                Role::Face => {
                    for _ in 0..length {
                        mesh.corners.push(natural(values.next(scalar)?, "a vertex")?);
                    }
                    mesh.close_face(place, options)?;
                }
                Role::Strips => {
                    let (mut triangle, mut run) = ([0; 3], 0);
                    for _ in 0..length {
                        let value = values.next(scalar)?;
                        if value == -1.0 {
                            run = 0;
                            continue;
                        }
                        (triangle, run) = ([triangle[1], triangle[2], natural(value, "a vertex")?], run + 1);
                        // Every other triangle winds backwards. Repeated vertices only stitch strips together.
                        let [a, b, c] = triangle;
                        if run >= 3 && a != b && b != c && c != a {
                            mesh.corners.extend(if run % 2 == 1 { [a, b, c] } else { [b, a, c] });
                            mesh.close_face(place, options)?;
                        }
                    }
                }
            }
        }
        point.map_or(Ok(()), |point| mesh.add_point(point, place, options))
    }
}

impl Values for Line<'_> {
    fn next(&mut self, _: Scalar) -> Result<f64> {
        self.real("next value")
    }

    fn skip(&mut self, _: Scalar) -> Result<()> {
        self.field("next value").map(drop)
    }
}

struct Binary<'a, 'b, F> {
    source: &'a mut Source<'b>,
    encoding: Encoding,
    /// Names the element that is being read.
    which: F,
}

impl<F: Fn() -> String> Binary<'_, '_, F> {
    /// The next value's bytes, the least significant first.
    #[inline]
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = self.source.bytes_for(&self.which)?;
        if self.encoding == Encoding::BigEndian {
            bytes.reverse();
        }
        Ok(bytes)
    }
}

impl<F: Fn() -> String> Values for Binary<'_, '_, F> {
    #[inline]
    fn next(&mut self, scalar: Scalar) -> Result<f64> {
        Ok(match scalar {
            Scalar::I8 => i8::from_le_bytes(self.bytes()?).into(),
            Scalar::U8 => u8::from_le_bytes(self.bytes()?).into(),
            Scalar::I16 => i16::from_le_bytes(self.bytes()?).into(),
            Scalar::U16 => u16::from_le_bytes(self.bytes()?).into(),
            Scalar::I32 => i32::from_le_bytes(self.bytes()?).into(),
            Scalar::U32 => u32::from_le_bytes(self.bytes()?).into(),
            Scalar::I64 => i64::from_le_bytes(self.bytes()?) as f64,
            Scalar::U64 => u64::from_le_bytes(self.bytes()?) as f64,
            Scalar::F32 => f32::from_le_bytes(self.bytes()?).into(),
            Scalar::F64 => f64::from_le_bytes(self.bytes()?),
        })
    }

    fn skip(&mut self, scalar: Scalar) -> Result<()> {
        self.next(scalar).map(drop)
    }
}
