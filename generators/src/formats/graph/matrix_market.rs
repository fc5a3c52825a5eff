//! Matrix Market, as an adjacency matrix: the entry in row i and column j is an arc from i to j.

use std::path::Path;

use cotree_algorithms::Vertex;

use super::{Graph, nodes};
use crate::formats::Format;
use crate::formats::error::{Place, Result, counted, quoted};
use crate::formats::input::{Line, Number, Source};
use crate::formats::repairs::REPEATED_ENTRIES;
use crate::{Instance, Names, Repair};

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    is_dense: bool,
    has_values: bool,
    symmetry: Symmetry,
}

pub(in crate::formats) fn read(source: &mut Source<'_>, companion: Option<&Path>) -> Result<Instance> {
    let (banner, options) = (banner(source.line_for(|| "its banner".into())?)?, source.options);
    source.comment = Some(b'%');
    let mut line = source.line_for(|| "the numbers of rows and columns".into())?;
    let (vertices, columns) = (line.count("vertices", options)?, line.count("vertices", options)?);
    if vertices != columns {
        return line.place.refuse(format!("a matrix of {vertices} by {columns} is not square, so it is no graph"));
    }
    // A dense matrix goes column by column, and a symmetric one from the diagonal down.
    let top = |column: usize| match banner.symmetry {
        Symmetry::General => 0,
        symmetry => column + usize::from(symmetry == Symmetry::Skew),
    };
    let mut positions = (0..vertices).flat_map(|column| (top(column)..vertices).map(move |row| [row, column]));
    let entries = match banner.is_dense {
        true => (0..vertices).fold(0usize, |sum, column| sum.saturating_add(vertices - top(column))),
        false => line.count("entries", options)?,
    };
    options.admit_bare(line.place, vertices, entries.min(usize::MAX / 4))?;
    line.end()?;

    let (mut graph, mut found) = (Graph::named("entry"), 0);
    while let Some(mut line) = source.line()? {
        found += 1;
        let [tail, head] = match banner.is_dense {
            true => positions.next().unwrap_or_default().map(Vertex::new),
            false => [line.vertex(1, vertices)?, line.vertex(1, vertices)?],
        };
        let weight = banner.has_values.then(|| line.number("entry")).transpose()?;
        line.end()?;
        if found > entries {
            line.place.check_count("entries", entries, found)?;
        } else if !banner.is_dense || weight != Some(Number::default()) {
            graph.add([tail, head], weight, banner.symmetry != Symmetry::Symmetric, line.place, options)?;
            if banner.symmetry == Symmetry::Skew {
                graph.add([head, tail], weight.map(Number::negated), true, line.place, options)?;
            }
        }
    }
    source.place().check_count("entries", entries, found)?;
    note_repeats(&mut graph);
    let points = nodes::numbered(companion, vertices, Format::MatrixMarket, options, &mut graph)?;
    Ok(graph.into_instance(vertices, Names::From(1), points))
}

fn banner(mut line: Line<'_>) -> Result<Banner> {
    let (place, start): (Place<'_>, _) = (line.place, line.field("banner")?.to_ascii_lowercase());
    if !start.starts_with(b"%") || !start.ends_with(b"matrixmarket") {
        return place.refuse("the first line must be like \"%%MatrixMarket matrix coordinate real general\"");
    }
    let mut one_of = |what: &str, words: &[&str]| {
        let word = line.field(what)?;
        let found = words.iter().position(|known| word.eq_ignore_ascii_case(known.as_bytes()));
        found.ok_or_else(|| place.error(format!("the {what} {} is none of {}", quoted(word), words.join(", "))))
    };
    one_of("object", &["matrix"])?;
    let is_dense = one_of("layout", &["coordinate", "array"])? == 1;
    let fields = ["real", "double", "integer", "unsigned-integer", "pattern"];
    let has_values = one_of("field", &fields[..fields.len() - usize::from(is_dense)])? < 4;
    let symmetry = one_of("symmetry", &["general", "symmetric", "hermitian", "skew-symmetric"])?;
    let symmetry = [Symmetry::General, Symmetry::Symmetric, Symmetry::Symmetric, Symmetry::Skew][symmetry];
    Ok(Banner { is_dense, has_values, symmetry })
}

/// SciPy adds up the entries at one position, which is right for capacities but not for lengths.
fn note_repeats(graph: &mut Graph) {
    let position = |(&[tail, head], &one_way): (&[u32; 2], &bool)| {
        if one_way || tail < head { [tail, head] } else { [head, tail] }
    };
    let mut positions = Vec::from_iter(graph.ends.iter().zip(&graph.one_way).map(position));
    positions.sort_unstable();
    let count = positions.windows(2).filter(|pair| pair[0] == pair[1]).count();
    if count > 0 {
        let entries = counted(count, "entry that repeats", "entries that repeat");
        let message = format!("took {entries} a position as a parallel edge, and added nothing up");
        graph.repairs.push(Repair { kind: REPEATED_ENTRIES, count, message });
    }
}
