//! NetworkX's default edge list, whose lines are two vertices and a Python dictionary: `a b {'weight': 4}`.

use super::labels::Labels;
use super::network::{Network, Way};
use crate::formats::error::{Place, Result, quoted};

/// Whether a line of this `text` ends in a dictionary, or starts with a tuple as a grid's vertices are.
pub(super) fn are_in(text: &str) -> bool {
    data_lines(text).next().is_some_and(|(line, _)| {
        let has_dictionary = line.ends_with('}') && ["{}", "{'", "{\""].iter().any(|start| line.contains(start));
        has_dictionary || line.starts_with('(') && line.contains(") (")
    })
}

fn data_lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with(['#', '%']))
}

pub(super) fn read(text: &str, way: Way, network: &mut Network<'_>, labels: &mut Labels) -> Result<()> {
    let (file, options) = (network.attributes.file, network.options);
    let marked = text.lines().zip(1..).find(|(line, _)| line.starts_with('#') && line.trim_end().ends_with('}'));
    if let Some((_, number)) = marked.filter(|_| options.comments.is_none()) {
        return file.at(number).refuse("this may be a comment or an edge; --comments yes or --comments no settles it");
    }
    let all = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty());
    for (line, number) in all.filter(|(line, _)| options.comments == Some(false) || !line.starts_with(['#', '%'])) {
        let place = file.at(number);
        let (start, dictionary) = line.split_at(line.find('{').unwrap_or(line.len()));
        let fields = fields(start);
        let (tail, head, weight) = match fields[..] {
            [tail, head] => (tail, head, None),
            [tail, head, weight] if dictionary.is_empty() => (tail, head, Some(weight)),
            _ => {
                return place.refuse(format!(
                    "{} is not two vertices; names with blanks need another delimiter",
                    quoted(start)
                ));
            }
        };
        let row =
            network.add([labels.mention(tail, place, options)?, labels.mention(head, place, options)?], way, place)?;
        for (key, value) in entries(dictionary, place)?.into_iter().chain(weight.map(|weight| ("weight", weight))) {
            let attribute = network.attributes.named(key, place)?;
            network.attributes.set(attribute, row, value, number);
        }
    }
    Ok(())
}

/// Splits at the delimiter that ends `text`, or else at blanks, but not within a tuple.
fn fields(text: &str) -> Vec<&str> {
    let delimiter = text.trim_end_matches(' ').chars().next_back().filter(|last| ",;|\t".contains(*last));
    let is_mark = |c: char| delimiter.map_or(c.is_whitespace(), |delimiter| c == delimiter);
    let mut depth = 0usize;
    let outside = |c: char| {
        depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        depth == 0 && is_mark(c)
    };
    text.split(outside).map(str::trim).filter(|field| !field.is_empty()).collect()
}

/// Splits Python's literals at each `mark` that is outside all brackets and strings.
fn split(text: &str, mark: char) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote, mut escaped) = (0usize, None, false);
    text.split(move |c: char| {
        match (quote, c) {
            _ if escaped => escaped = false,
            (Some(_), '\\') => escaped = true,
            (Some(open), _) => quote = quote.filter(|_| c != open),
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{' | '<') => depth += 1,
            (None, ')' | ']' | '}' | '>') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0 && c == mark,
        }
        false
    })
}

fn entries<'a>(dictionary: &'a str, place: Place<'_>) -> Result<Vec<(&'a str, &'a str)>> {
    let inside = match dictionary.strip_prefix('{') {
        None => "",
        Some(rest) => {
            rest.strip_suffix('}').ok_or_else(|| place.error("the dictionary does not end; is the line cut short?"))?
        }
    };
    let entry = |entry: &'a str| match Vec::from_iter(split(entry, ':'))[..] {
        [key, value] => Ok((bare(key), bare(value))),
        _ => place.refuse(format!("{} is not a key with its value", quoted(entry.trim()))),
    };
    split(inside, ',').filter(|entry| !entry.trim().is_empty()).map(entry).collect()
}

/// A literal without its quotes, and without a type such as NumPy's `np.float64(…)` around it.
fn bare(literal: &str) -> &str {
    let literal = literal.trim();
    let is_type = |name: &str| name.starts_with("np.") || ["Decimal", "float"].contains(&name);
    let wrapped = literal.strip_suffix(')').and_then(|rest| rest.split_once('(')).filter(|(name, _)| is_type(name));
    wrapped.map_or(literal, |(_, inside)| inside).trim_matches(['\'', '"'])
}
