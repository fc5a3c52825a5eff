//! Records whose file now reads as another instance than the one that they were made on.
//!
//! A record with a hash of its instance was made by today's reading. One without is from the first release, whose
//! readers took other columns, directions or rows of some files. The folder's copy of the file tells whether they did.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use cotree_generators::Instance;
use cotree_generators::formats::{self, FileError, Format};

use super::record::Record;
use crate::experiment::{Point, read_options};
use crate::plan::Plan;
use crate::registry::{Registry, weight_source};

/// The records that were made on another reading of their file.
#[derive(Default)]
pub struct Misread {
    /// The ids of their runs.
    runs: BTreeSet<u64>,
    /// For each such point: what has changed, the number of records, and whether they are set aside.
    points: BTreeMap<usize, (String, usize, bool)>,
}

impl Misread {
    /// Finds them among the `records` of `plan`. Those that share their point with a record of today's reading are
    /// taken out, so that they count as missing and nothing pools or compares the two.
    pub fn sift(folder: &Path, plan: &Plan, records: &mut [Option<Record>]) -> Self {
        let (mut found, mut start) = (Self::default(), 0);
        let Ok(problem) = Registry::built_in().problem(&plan.experiment.problem) else {
            return found;
        };
        let is_old = |record: &Record| record.content.is_none() && record.shape.is_some();
        for runs in plan.runs.chunk_by(|one, other| one.point == other.point) {
            let (point, records) = (plan.point(&runs[0]), &mut records[start..start + runs.len()]);
            start += runs.len();
            let Some(now) = records.iter().flatten().any(is_old).then(|| reread(folder, point)).flatten() else {
                continue;
            };
            let has_new = records.iter().flatten().any(|record| record.content.is_some());
            let mut by_variant = BTreeMap::new();
            for (run, slot) in runs.iter().zip(records) {
                let Some(shape) = slot.as_ref().filter(|record| is_old(record)).and_then(|record| record.shape) else {
                    continue;
                };
                let change = by_variant.entry(run.variant).or_insert_with(|| match &now {
                    Err(error) => Some(format!("it is refused: {error}")),
                    Ok(instance) => {
                        let weights = plan.variant(run).keys.get("weights").or(point.keys.get("weights"));
                        let size =
                            [instance.surface.vertex_count(), instance.surface.edge_count()].map(|count| count as u64);
                        let is_resized = size != [shape.vertices, shape.edges] && !point.keys.contains_key("corners");
                        let revision = instance.revision(problem.role, weights.map(|word| weight_source(word)));
                        revision.or(is_resized.then_some("it has other vertices or edges")).map(str::to_owned)
                    }
                });
                if let Some(change) = change {
                    found.runs.insert(run.id);
                    found.points.entry(run.point).or_insert((change.clone(), 0, has_new)).1 += 1;
                    slot.take_if(|_| has_new);
                }
            }
        }
        found
    }

    pub fn has(&self, run: u64) -> bool {
        self.runs.contains(&run)
    }

    pub fn count(&self) -> usize {
        self.runs.len()
    }

    /// A sentence for each file.
    pub fn notices(&self, plan: &Plan) -> Vec<String> {
        let notice = |(&point, (change, count, are_aside)): (&usize, &(String, usize, bool))| {
            let name = &plan.experiment.instances[point].name;
            let fate =
                if *are_aside { "are left out" } else { "are stale, and not results on this file as it reads now" };
            format!(
                "{name} now reads differently ({change}), so {count} earlier runs {fate}; `cotree run --stale redo` runs them again."
            )
        };
        self.points.iter().map(notice).collect()
    }
}

/// The point's file as it reads now, unless it has none, or its format has always been read alike.
fn reread(folder: &Path, point: &Point) -> Option<Result<Instance, FileError>> {
    use Format::{Cedge, Metis, Obj, Off, PlanarCode, Ply, Stl};
    let path = folder.join(point.keys.get("file").filter(|_| !point.keys.contains_key("family"))?);
    let mut options = read_options(&point.keys);
    options.coordinates = options.coordinates.map(|companion| folder.join(companion));
    let is_unchanged = matches!(Format::of_name(&path), Some(Off | Obj | Ply | Stl | PlanarCode | Metis | Cedge));
    (!is_unchanged && path.is_file()).then(|| formats::read(&path, &options))
}
