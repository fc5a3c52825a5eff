//! GML, as NetworkX, igraph and yEd save it: keys with values, and lists of them in brackets.

use std::path::Path;

use super::document::Document;
use super::network::Way;
use crate::Instance;
use crate::formats::error::{Place, Result, quoted};
use crate::formats::input::Source;
use crate::formats::table::text_of;

struct Tokens<'a> {
    rest: &'a str,
    place: Place<'a>,
}

impl<'a> Tokens<'a> {
    /// The next bracket, word, or string with its quotes.
    fn next(&mut self) -> Result<Option<&'a str>> {
        loop {
            let length = match self.rest.chars().next() {
                None => return Ok(None),
                Some(blank) if blank.is_whitespace() => blank.len_utf8(),
                Some('[' | ']') => 1,
                Some('#') => self.rest.find('\n').unwrap_or(self.rest.len()),
                Some('"') => 2 + self.rest[1..].find('"').ok_or_else(|| self.place.error("the string never ends"))?,
                _ => self.rest.find(|c: char| c.is_whitespace() || "[]".contains(c)).unwrap_or(self.rest.len()),
            };
            let token;
            (token, self.rest) = self.rest.split_at(length);
            self.place.line += token.matches('\n').count();
            if !token.starts_with(|c: char| c.is_whitespace() || c == '#') {
                return Ok(Some(token));
            }
        }
    }

    fn required(&mut self) -> Result<&'a str> {
        self.next()?.ok_or_else(|| self.place.error("the file ends inside a list; is it cut short?"))
    }

    /// The next key with its value, unless the list ends. The value `[` opens a list.
    fn pair(&mut self) -> Result<Option<(&'a str, &'a str)>> {
        match self.required()? {
            "]" => Ok(None),
            key => self.value_of(key).map(|value| Some((key, value))),
        }
    }

    fn value_of(&mut self, key: &str) -> Result<&'a str> {
        if !key.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return self.place.refuse(format!("{} is no key of GML", quoted(key)));
        }
        match self.required()? {
            "]" => self.place.refuse(format!("the key {} has no value", quoted(key))),
            value => Ok(value),
        }
    }

    /// The plain pairs of the list that has just opened, and of its `graphics`, each with its line.
    fn list(&mut self) -> Result<Vec<(&'a str, String, Place<'a>)>> {
        let (mut pairs, mut depth, mut in_graphics) = (Vec::new(), 1, false);
        while depth > 0 {
            match self.pair()? {
                None => depth -= 1,
                Some((key, "[")) => {
                    (in_graphics, depth) = (if depth == 1 { key == "graphics" } else { in_graphics }, depth + 1)
                }
                Some((key, value)) if depth == 1 || depth == 2 && in_graphics && ["x", "y", "z"].contains(&key) => {
                    let value = value.trim_matches('"');
                    pairs.push((
                        key,
                        quick_xml::escape::unescape(value).unwrap_or(value.into()).into_owned(),
                        self.place,
                    ));
                }
                Some(_) => {}
            }
        }
        Ok(pairs)
    }
}

pub(in crate::formats) fn read(source: Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    let (file, options) = (source.place(), source.options);
    let (text, _) = text_of(source)?;
    let (mut tokens, mut found) = (Tokens { rest: &text, place: file.at(1) }, None);
    while let Some(key) = tokens.next()? {
        match (key.eq_ignore_ascii_case("graph"), tokens.value_of(key)?) {
            (true, "[") if found.is_some() => {
                return tokens.place.refuse("this is a second graph; save each by itself");
            }
            (true, "[") => found = Some(graph(&mut tokens, Document::new(file, options))?),
            (false, "[") => drop(tokens.list()?),
            _ => {}
        }
    }
    let mut document = found.ok_or_else(|| file.error("the GML holds no list \"graph [ … ]\""))?;
    // The ids are mere numbers. NetworkX keeps the names in `label`, and igraph in `name`.
    let key = if document.vertices.given(&["label"]).is_some() { "label" } else { "name" };
    document.name_by(&[key]);
    document.into_instance(companion, file)
}

fn graph<'a>(tokens: &mut Tokens<'_>, mut document: Document<'a>) -> Result<Document<'a>> {
    let (options, mut directed) = (document.network.options, false);
    while let Some((key, value)) = tokens.pair()? {
        let place = tokens.place;
        let is_edge = match (key.to_lowercase().as_str(), value) {
            ("node", "[") => false,
            ("edge", "[") => true,
            (key, value) => {
                match key {
                    _ if value == "[" => drop(tokens.list()?),
                    "directed" => directed = value.trim_matches('"') != "0",
                    "crs" => document.set_crs(value.trim_matches('"')),
                    _ => {}
                }
                continue;
            }
        };
        let pairs = tokens.list()?;
        let required = |wanted: &str| {
            let found = pairs.iter().find(|(key, ..)| key.eq_ignore_ascii_case(wanted));
            found.map(|(_, value, _)| value).ok_or_else(|| place.error(format!("the {key} has no {wanted}")))
        };
        let row = if is_edge {
            let mut end = |key| document.labels.mention(required(key)?, place, options);
            let ends = [end("source")?, end("target")?];
            document.network.add(ends, Way::Both, place)?
        } else {
            document.labels.declare(required("id")?, place, options)?.index()
        };
        for (key, value, place) in
            pairs.iter().filter(|(key, ..)| !["source", "target"].contains(&&*key.to_lowercase()))
        {
            document.set(is_edge, row, key, value, *place)?;
        }
    }
    document.network.links.iter_mut().filter(|_| directed).for_each(|link| link.way = Way::Forward);
    Ok(document)
}
