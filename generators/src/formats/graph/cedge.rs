//! Road networks as `.cedge`, with lines `id u v length`, and `.cnode`, with lines `id x y`.

use std::path::Path;

use super::labels::Labels;
use super::{Graph, nodes};
use crate::Instance;
use crate::formats::Format;
use crate::formats::error::{Place, Result};
use crate::formats::input::Source;

pub(in crate::formats) fn read(source: &mut Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    source.comment = Some(b'#');
    let (mut graph, mut labels, options) = (Graph::named("length"), Labels::default(), source.options);
    if let Some(path) = companion {
        nodes::declare(path, &mut labels, Format::Cedge, options, &mut graph)?;
    }
    while let Some(mut line) = source.line()? {
        line.whole("id")?;
        let mut end = || labels.mention(&line.index("vertex", 0, i64::MAX as usize)?.to_string(), line.place, options);
        let ends = [end()?, end()?];
        graph.add(ends, Some(line.number("length")?), options.directed, line.place, options)?;
        line.end()?;
    }
    labels.into_instance(graph, source.place(), companion.map_or(source.place(), Place::file))
}
