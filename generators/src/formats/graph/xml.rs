//! XML as a stream of elements that open and close.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::formats::error::{Place, Result, quoted};
use crate::formats::input::Source;

const MAX_DEPTH: usize = 1000;

/// An element's start.
pub(super) struct Tag<'a> {
    /// In lower case, without a prefix.
    pub name: String,
    pub place: Place<'a>,
    start: BytesStart<'a>,
}

impl Tag<'_> {
    pub fn attribute(&self, name: &str) -> Result<Option<String>> {
        let malformed = |error: &dyn std::fmt::Display| {
            self.place.error(format!("the XML is malformed: {}", error.to_string().escape_debug()))
        };
        let Some(found) = self.start.try_get_attribute(name).map_err(|error| malformed(&error))? else {
            return Ok(None);
        };
        Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(|error| malformed(&error))?.into_owned()))
    }

    pub fn required(&self, name: &str) -> Result<String> {
        match self.attribute(name)? {
            None => self.place.refuse(format!("the element has no attribute {name}")),
            Some(value) if value.contains(char::REPLACEMENT_CHARACTER) => self.place.refuse(format!(
                "the {name} {} is not in the declared encoding; save the file as UTF-8",
                quoted(value)
            )),
            Some(value) => Ok(value),
        }
    }

    /// Whether the attribute is one of `words`, if it is there.
    pub fn says(&self, name: &str, words: &[&str]) -> Result<Option<bool>> {
        Ok(self.attribute(name)?.map(|value| words.contains(&value.trim().to_lowercase().as_str())))
    }
}

/// What one XML format makes of its elements.
pub(super) trait Dialect {
    /// The name of the outermost element.
    const ROOT: &str;
    /// What is remembered of an element while it is open.
    type Open;

    /// `open` are the elements around this one, the innermost last.
    fn start(&mut self, tag: &Tag<'_>, open: &[Self::Open]) -> Result<Self::Open>;
    /// `text` is what came since the last start of an element.
    fn end(&mut self, element: Self::Open, text: &str, open: &[Self::Open], place: Place<'_>) -> Result<()>;
}

pub(super) fn read<D: Dialect>(source: &mut Source<'_>, dialect: &mut D) -> Result<()> {
    source.decode_as_declared()?;
    let (mut reader, mut buffer, mut open, mut text) =
        (Reader::from_reader(source), Vec::new(), Vec::new(), String::new());
    reader.config_mut().expand_empty_elements = true;
    // The outermost element, if it is another dialect's.
    let mut foreign: Option<String> = None;
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer);
        let place = reader.get_ref().place();
        match event {
            Ok(Event::Start(_)) if open.len() == MAX_DEPTH => {
                return place.refuse(format!("elements are nested more than {MAX_DEPTH} deep"));
            }
            Ok(Event::Start(start)) => {
                let tag = Tag { name: start.local_name().as_ref().to_ascii_lowercase(), place, start };
                if open.is_empty() && tag.name != D::ROOT {
                    foreign = Some(tag.name.clone());
                }
                if let Some(root) = foreign.as_ref().filter(|_| ["graph", "node"].contains(&tag.name.as_str())) {
                    return place.refuse(other_dialect(root, D::ROOT));
                }
                text.clear();
                open.push(dialect.start(&tag, &open)?);
            }
            Ok(Event::End(_)) => {
                let Some(element) = open.pop() else { continue };
                if let Some(root) = &foreign {
                    return place.refuse(other_dialect(root, D::ROOT));
                }
                dialect.end(element, &text, &open, place)?;
            }
            Ok(Event::Text(more)) => text.push_str(&more.into_inner()),
            Ok(Event::CData(more)) => text.push_str(&more.into_inner()),
            Ok(Event::GeneralRef(name)) => match name.resolve_char_ref() {
                Ok(Some(letter)) => text.push(letter),
                _ => text.push_str(quick_xml::escape::resolve_predefined_entity(&name.into_inner()).unwrap_or("&")),
            },
            Ok(Event::Eof) if open.is_empty() => return Ok(()),
            Ok(Event::Eof) => return place.refuse("the file ends inside an element; is it cut short?"),
            Ok(_) => {}
            Err(quick_xml::Error::Io(error)) => return Err(reader.get_ref().failure(&error)),
            Err(error) => return place.refuse(format!("the XML is malformed: {}", error.to_string().escape_debug())),
        }
    }
}

fn other_dialect(root: &str, expected: &str) -> String {
    let dialect = match root {
        "gexf" => "GEXF",
        "graphml" => "GraphML",
        "graph" => "XGMML",
        "gxl" => "GXL",
        "osm" => "OpenStreetMap's XML",
        "network" => "MATSim's XML",
        "net" => "SUMO's XML",
        "vtkfile" => "VTK",
        "collada" => "COLLADA",
        "html" => "a web page",
        "svg" => "SVG",
        _ => "another dialect of XML",
    };
    format!(
        "this is {dialect}: its root is {}, not \"{expected}\". Of XML, only GraphML and GEXF are read",
        quoted(root)
    )
}
