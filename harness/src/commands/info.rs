//! `cotree info`.

use clap::Args;
use cotree_algorithms::{Surface, Vertex};
use cotree_generators::formats::Contents;
use cotree_generators::{Decimal, Instance, Role, RoleWeights, WeightSource};
use serde::Serialize;
use serde_json::value::RawValue;

use super::input::{Input, WeightsFlag, warn};
use super::output::print;
use crate::failure::Failure;

/// Describe a mesh or a graph: its size, topology, weights and repairs
#[derive(Debug, Args)]
pub struct Info {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    weights: WeightsFlag,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Summary<'a> {
    format: String,
    graphs: usize,
    vertices: usize,
    edges: usize,
    faces: usize,
    components: usize,
    holes: usize,
    orientable: bool,
    genus: usize,
    genus_is_upper_bound: bool,
    loops: usize,
    one_way_edges: usize,
    /// The number of corners of the face that `mssp` goes around by default.
    largest_face: usize,
    /// The number of coordinates of each vertex.
    dimensions: usize,
    weights: Option<WeightRange>,
    /// The column, field or rule that gives the lengths, and those that flows and cuts take.
    weights_from: Option<&'a str>,
    capacities_from: Option<&'a str>,
    costs_from: Option<&'a str>,
    /// The numeric attributes of the edges that have no role.
    unused_attributes: &'a [String],
    terminals: Option<[String; 2]>,
    pairs: usize,
    /// Which of costs, capacities, lower bounds, demands and a circulation the file has.
    flow_data: Vec<&'static str>,
    repairs: Vec<RepairSummary<'a>>,
}

/// The weights that `solve` uses by default. The numbers are raw, so that no digit is lost to a float.
#[derive(Serialize)]
struct WeightRange {
    source: &'static str,
    min: Box<RawValue>,
    max: Box<RawValue>,
    symmetric: bool,
}

#[derive(Serialize)]
struct RepairSummary<'a> {
    kind: &'a str,
    count: usize,
    message: &'a str,
}

impl Info {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let contents = self.input.inspect()?;
        let (instance, source) = (&contents.instance, self.weights.source());
        // Weights that are no lengths may still be capacities.
        let chosen = match instance.weights_for(Role::Length, source) {
            Ok(chosen) => Some(chosen),
            Err(error) if source.is_some() => return Err(Failure::Input(error.to_string())),
            Err(error) => {
                warn(&self.input.file, &error.to_string());
                instance.weights_for(Role::Capacity, None).ok()
            }
        };
        chosen.iter().flat_map(|chosen| &chosen.warnings).for_each(|warning| warn(&self.input.file, warning));
        let summary = Summary::new(&contents, chosen, source);
        print(if self.json {
            serde_json::to_string(&summary).expect("keys are text")
        } else {
            summary.text(&contents.instance)
        })
    }
}

impl WeightRange {
    fn new(
        instance: &Instance,
        RoleWeights { weights, .. }: &RoleWeights,
        source: Option<WeightSource>,
    ) -> Option<Self> {
        let decimal = |units: i64| {
            if units == Instance::UNLIMITED { Decimal::new(units.into(), 0) } else { weights.decimal(units) }
        };
        let raw = |units: i64| RawValue::from_string(decimal(units).to_string()).ok();
        let values = &weights.values;
        Some(Self {
            source: match (source, &instance.weights, &instance.coordinates) {
                (None | Some(WeightSource::File), Some(_), _) => "file",
                (Some(WeightSource::Geodesic), ..) => "geodesic",
                (None | Some(WeightSource::Euclidean), _, Some(_)) => "euclidean",
                _ => "unit",
            },
            min: raw(values.iter().flatten().min()?)?,
            max: raw(values.iter().flatten().max()?)?,
            symmetric: instance.surface.darts().all(|dart| values.get(dart) == values.get(dart.rev())),
        })
    }
}

impl<'a> Summary<'a> {
    fn new(contents: &'a Contents, chosen: Option<RoleWeights<'a>>, source: Option<WeightSource>) -> Self {
        let (instance, surface) = (&contents.instance, &contents.instance.surface);
        let forward = surface.edges().map(|edge| edge.forward());
        let present = |dart| instance.weights.as_ref().is_none_or(|weights| weights.values.get(dart).is_some());
        let flow_data = [
            instance.costs.as_ref().map(|_| "costs"),
            instance.capacities.as_ref().map(|_| "capacities"),
            instance.lower_bounds.as_ref().map(|_| "lower bounds"),
            instance.demands.as_ref().map(|_| "demands"),
            instance.circulation.as_ref().map(|_| "circulation"),
        ];
        let repairs = instance.repairs.iter();
        let origin = |role, is_apart: bool| Some(is_apart.then(|| instance.weights_for(role, None))?.ok()?.origin);
        Self {
            format: contents.format.to_string(),
            graphs: contents.graphs,
            vertices: surface.vertex_count(),
            edges: surface.edge_count(),
            faces: surface.face_count() - surface.hole_count(),
            components: surface.components().len(),
            holes: surface.hole_count(),
            orientable: surface.is_orientable(),
            genus: surface.genus(),
            genus_is_upper_bound: instance.genus_is_upper_bound,
            loops: forward.clone().filter(|&dart| surface.tail(dart) == surface.head(dart)).count(),
            one_way_edges: forward.filter(|&dart| present(dart) != present(dart.rev())).count(),
            largest_face: surface.largest_face().map_or(0, |face| surface.boundary(face).count()),
            dimensions: instance.coordinates.as_ref().map_or(0, |points| if points.flat { 2 } else { 3 }),
            weights: chosen.as_ref().and_then(|chosen| WeightRange::new(instance, chosen, source)),
            weights_from: chosen.map(|chosen| chosen.origin),
            capacities_from: origin(Role::Capacity, instance.capacities_bound_all_flows),
            costs_from: origin(Role::Cost, instance.costs.is_some()),
            unused_attributes: instance.provenance.unused_attributes(),
            terminals: instance.terminals.map(|(source, sink)| [instance.name(source), instance.name(sink)]),
            pairs: instance.pairs.len(),
            flow_data: flow_data.into_iter().flatten().collect(),
            repairs: repairs
                .map(|repair| RepairSummary { kind: repair.kind, count: repair.count, message: &repair.message })
                .collect(),
        }
    }

    fn text(&self, instance: &Instance) -> String {
        let surface = &instance.surface;
        let when = |shown: bool, text: String| if shown { text } else { String::new() };
        let name = |index: usize| instance.name(Vertex::new(index));
        let names = self.vertices.checked_sub(1).map(|last| format!(", named {} … {}", name(0), name(last)));
        let largest_hole = surface.holes().map(|hole| surface.boundary(hole).count()).max();
        let largest_face =
            surface.faces().filter(|&face| !surface.is_hole(face)).map(|face| surface.boundary(face).count()).max();
        let largest = |corners: Option<usize>| {
            corners.map(|count| format!(", the largest with {count} corners")).unwrap_or_default()
        };
        let one_way = when(self.one_way_edges > 0, format!(", {} one-way", self.one_way_edges));
        let weights = self.weights.as_ref().map_or("none".to_owned(), |WeightRange { source, min, max, symmetric }| {
            format!("{min} to {max} ({source}{})", if *symmetric { "" } else { ", asymmetric" })
        });
        let mut lines = vec![
            ("format", self.format.clone() + &when(self.graphs > 1, format!(", {} graphs", self.graphs))),
            ("vertices", format!("{}{}", self.vertices, names.unwrap_or_default())),
            ("edges", format!("{}{one_way}", self.edges)),
            ("loops", when(self.loops > 0, self.loops.to_string())),
            ("faces", format!("{}{}", self.faces, largest(largest_face))),
            ("holes", format!("{}{}", self.holes, largest(largest_hole))),
            ("components", components(surface)),
            ("orientable", if self.orientable { "yes" } else { "no" }.to_owned()),
            ("genus", self.genus_text()),
            ("coordinates", ["none", "", "in the plane", "in space"][self.dimensions].to_owned()),
            ("weights", weights),
            ("taken from", self.origins()),
            ("unused", self.unused_attributes.join(", ")),
            (
                "terminals",
                self.terminals.as_ref().map(|[source, sink]| format!("{source} to {sink}")).unwrap_or_default(),
            ),
            ("pairs", when(self.pairs > 0, self.pairs.to_string())),
            ("flow data", self.flow_data.join(", ")),
            ("repairs", self.repairs.first().map_or("none", |repair| repair.message).to_owned()),
        ];
        lines.extend(self.repairs.iter().skip(1).map(|repair| ("", repair.message.to_owned())));
        lines.retain(|(_, text)| !text.is_empty());
        lines.iter().map(|(name, text)| format!("{name:11}  {text}")).collect::<Vec<_>>().join("\n")
    }

    fn origins(&self) -> String {
        let apart = [("capacities", self.capacities_from), ("costs", self.costs_from)];
        let apart = apart.into_iter().filter_map(|(what, origin)| Some(format!("{what} from {}", origin?)));
        Vec::from_iter(self.weights_from.map(str::to_owned).into_iter().chain(apart)).join("; ")
    }

    fn genus_text(&self) -> String {
        let remark = match (self.genus_is_upper_bound, self.orientable) {
            (true, _) => " as embedded, an upper bound on the graph's own genus",
            (false, false) => ", counting cross-caps",
            (false, true) => "",
        };
        format!("{}{remark}", self.genus)
    }
}

fn components(surface: &Surface) -> String {
    let mut sizes = vec![0usize; surface.components().len()];
    surface.vertices().for_each(|vertex| sizes[surface.component(vertex)] += 1);
    match sizes.iter().max() {
        Some(largest) if sizes.len() > 1 => format!("{}, the largest with {largest} vertices", sizes.len()),
        _ => sizes.len().to_string(),
    }
}
