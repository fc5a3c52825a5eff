//! What a table of edges declares about their directions.

use super::Graph;
use super::network::Way;
use crate::Repair;
use crate::buckets::Buckets;
use crate::formats::ReadOptions;
use crate::formats::error::{Result, counted, quoted};
use crate::formats::input::is_missing;
use crate::formats::repairs::{OPPOSITE_ROWS, UNUSED_DIRECTIONS};
use crate::formats::table::{Row, Table};

/// What the comments above the rows say.
#[derive(Clone, Copy, Default)]
pub(super) struct Preamble {
    /// Whether the graph is directed, if they tell.
    pub directed: Option<bool>,
    /// Whether they are KONECT's, whose rows may end in a time.
    pub is_konect: bool,
    /// Whether each of the two columns numbers its own vertices.
    pub is_bipartite: bool,
    /// Whether they speak of direction without declaring one.
    pub is_unclear: bool,
}

impl Preamble {
    /// Knows KONECT's `% asym`, `% sym` and `% bip`, SNAP's `# Directed graph`, and the like. Prose declares nothing.
    pub fn of(text: &str) -> Self {
        const LEAD_INS: [&str; 12] =
            ["a", "an", "the", "this", "is", "graph", "network", "type", "edges", "are", "weighted", "unweighted"];
        let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let mut is_unclear = false;
        let said = lines.take_while(|line| line.starts_with(['#', '%'])).find_map(|line| {
            let lower = line.to_lowercase();
            let words = Vec::from_iter(lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()));
            if let (true, Some(&kind @ ("asym" | "sym" | "bip"))) = (line.starts_with('%'), words.first()) {
                return Some(Self {
                    directed: Some(kind == "asym"),
                    is_konect: true,
                    is_bipartite: kind == "bip",
                    is_unclear: false,
                });
            }
            let at = words.iter().position(|word| ["directed", "undirected"].contains(word))?;
            let (before, after) = (&words[..at], words.get(at + 1).unwrap_or(&""));
            let is_denial = |word: &&str| ["not", "non", "un"].contains(word);
            let is_directed =
                (words[at] == "directed") != (before.iter().any(is_denial) || ["false", "no", "0"].contains(after));
            let is_header = words.iter().any(|word| ["source", "src"].contains(word)) && at > 1 && after.is_empty();
            let is_about_edges = !is_header && !["by", "to", "at"].contains(after);
            let is_declaration = before.iter().all(|word| LEAD_INS.contains(word) || is_denial(word));
            is_unclear |= is_about_edges && is_directed;
            (is_about_edges && is_declaration).then(|| Self { directed: Some(is_directed), ..Self::default() })
        });
        said.unwrap_or(Self { is_unclear, ..Self::default() })
    }

    pub fn way(self) -> Way {
        if self.directed == Some(true) { Way::Forward } else { Way::Both }
    }
}

/// Tells the direction of each row.
pub(super) struct Directions {
    /// Of a row that does not say.
    default: Way,
    one_way: Option<usize>,
    /// Gephi's column, which may as well hold kinds of road.
    kind: Option<usize>,
    /// Whether `T` is Geofabrik's "towards the start", beside `F` and `B`, and not "true".
    has_letters: bool,
    /// How many rows change their direction with the time of day.
    changing: usize,
}

impl Directions {
    /// `is_undirected` tells that the table is of one of OSMnx's undirected graphs.
    pub fn of(
        table: &Table,
        preamble: Preamble,
        is_undirected: bool,
        options: &ReadOptions,
        graph: &mut Graph,
    ) -> Self {
        let has = |name: &str| table.column(&[name]).is_some();
        let [one_way, kind] =
            [&["oneway", "directed", "isoneway", "isdirected"][..], &["type"]].map(|names| table.column(names));
        let mut directions = Self { default: preamble.way(), one_way, kind, has_letters: false, changing: 0 };
        // OSMnx lists a two-way street twice. Its undirected graphs have one row, and the further columns from and to.
        let is_osmnx =
            has("reversed") && ["key", "osmid"].into_iter().any(has) || ["u", "v", "key", "osmid"].into_iter().all(has);
        // Reverse columns tell the directions by themselves.
        let has_reverse = table.column(&["reversecost", "reverselength", "reverseweight"]).is_some();
        if is_osmnx && !is_undirected {
            (directions.default, directions.one_way, directions.kind) = (Way::Forward, None, None);
        } else if let Some(column) = one_way {
            directions.has_letters = table.any_record(|cells| cells.get(column).is_some_and(|cell| cell.trim() == "B"));
            directions.one_way = one_way.filter(|_| !has_reverse || table.column(&["cost"]).is_none());
        }
        if one_way.is_some() && !has("oneway") && !has("directed") {
            graph.provenance.revise("a column now tells which edges are one-way");
        }
        if directions.default == Way::Forward && !has_reverse && !options.directed {
            graph.provenance.revise("each row is now an arc, as the file declares");
        }
        directions
    }

    /// Knows OpenStreetMap's values of `oneway`, osm2pgrouting's numbers for them, and the ways in which programs write true and false.
    pub fn way(&mut self, row: &Row<'_>) -> Result<Way> {
        let cell = |column: Option<usize>| column.and_then(|column| row.get(column)).map(str::to_lowercase);
        Ok(match cell(self.one_way).filter(|cell| !is_missing(cell)).as_deref() {
            None => match cell(self.kind).as_deref() {
                Some("directed") => Way::Forward,
                Some("undirected") => Way::Both,
                _ => self.default,
            },
            Some("f") if self.has_letters => Way::Forward,
            Some("t") if self.has_letters => Way::Backward,
            Some("true" | "t" | "yes" | "y" | "1" | "1.0" | "ft") => Way::Forward,
            Some("false" | "f" | "no" | "n" | "0" | "0.0" | "2" | "b" | "both" | "unknown") => Way::Both,
            Some("-1" | "-1.0" | "reverse" | "reversed" | "tf") => Way::Backward,
            Some("alternating" | "reversible" | "3") => {
                self.changing += 1;
                Way::Both
            }
            Some(other) => {
                let cause = format!("{} does not say whether the edge is one-way; write true or false", quoted(other));
                return row.place.refuse(cause);
            }
        })
    }

    pub fn finish(self, graph: &mut Graph) {
        if self.changing > 0 {
            let message = format!("took {} as two-way", counted(self.changing, "reversible edge", "reversible edges"));
            graph.repairs.push(Repair { kind: UNUSED_DIRECTIONS, count: self.changing, message });
        }
    }
}

/// Edges that are listed both ways round were probably meant as arcs, but the file does not say. `advice` ends the warning.
pub(super) fn note_opposite_rows(graph: &mut Graph, vertex_count: usize, advice: &str) {
    if !graph.one_way.contains(&false) {
        return;
    }
    let (group, groups) = Buckets::group_pairs(vertex_count, &graph.ends);
    let mut seen = vec![[false; 2]; groups];
    for (link, [tail, head]) in graph.ends.iter().enumerate().filter(|&(link, _)| !graph.one_way[link]) {
        seen[group[link] as usize][usize::from(tail < head)] = true;
    }
    let count = seen.iter().filter(|&&ways| ways == [true; 2]).count();
    if count > 0 {
        let pairs = counted(count, "pair of vertices is", "pairs of vertices are");
        let message = format!("{pairs} listed both ways round, which gives parallel edges{advice}");
        graph.repairs.push(Repair { kind: OPPOSITE_ROWS, count, message });
    }
}
