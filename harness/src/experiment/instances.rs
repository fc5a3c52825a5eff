//! Reads `[[instances]]` tables: a family with its parameters, or files with the way to read them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use cotree_generators::families::{self, Family, GenerateError, Parameters};
use cotree_generators::formats::{self, Format, ReadOptions};

use super::address::{self, Named};
use super::inputs::{Finder, Input, option};
use super::keys::{Keys, digest, lacks_file, pairs, shown};
use super::resolved::Point;
use super::sweep::{SWEEP_KEYS, Sweep};
use super::text::{Entry, Fault, Table};
use crate::registry::{Problem, Registry};

/// The keys of a `files` table, beside the options that change the problem's question.
const FILE_KEYS: &[&str] = &[
    "files",
    "corners",
    "coordinates",
    "repair",
    "directed",
    "weight_column",
    "graph",
    "max_elements",
    "max_bytes",
    "format",
    "weld",
    "ends",
    "header",
    "comments",
    "capacity_column",
];

/// One table, not yet spelt out.
pub struct Instances<'a> {
    table: Table<'a>,
    sweep: Sweep<'a>,
    families: Vec<&'static Family>,
    /// Each file's place in the result folder, with its number of graphs. None for a family.
    files: Option<Vec<(String, usize)>>,
}

impl<'a> Instances<'a> {
    /// Checks the keys. Files are looked for only if there is a `finder`.
    pub fn new(
        table: &Table<'a>,
        registry: &Registry,
        problem: &Problem,
        finder: Option<&mut Finder>,
    ) -> Result<Self, Fault> {
        let questions = problem.all_settings().filter(|setting| setting.changes_value).map(|setting| setting.name);
        let file_keys: Vec<&str> =
            FILE_KEYS.iter().copied().chain(address::KEYS).chain(questions).chain(SWEEP_KEYS).collect();
        let files = match (table.get("family"), table.get("files").or(table.get("url")).or(table.get("blake3"))) {
            (Some(_), None) => None,
            (None, Some(files)) if files.items().is_empty() => return Err(files.fault("files is an empty list")),
            (None, Some(_)) => {
                table.allow("key for files", &file_keys)?;
                let named = address::named(table)?;
                Some(finder.map_or(Ok(Vec::new()), |finder| find_files(table, &named, finder))?)
            }
            (Some(_), Some(files)) => {
                return Err(Fault::new(
                    files.key_at,
                    "a table takes family or files, not both\n  = make it two tables",
                ));
            }
            (None, None) => {
                let parameters =
                    registry.families().iter().flat_map(|family| family.parameters()).map(|parameter| parameter.name);
                let keys: BTreeSet<&str> = parameters.chain(file_keys).chain(["family"]).collect();
                table.allow("key", &Vec::from_iter(keys))?;
                return Err(Fault::new(table.at, "this table needs a family, or files"));
            }
        };
        let families = named_families(table, registry)?;
        for family in &families {
            let parameters = family.parameters().map(|parameter| parameter.name);
            let keys: Vec<&str> = parameters.chain(["family"]).chain(SWEEP_KEYS).collect();
            table.allow(&format!("{} parameter", family.name), &keys)?;
        }
        Ok(Self {
            sweep: Sweep::new(table, &[&["files"][..], &address::KEYS].concat())?,
            table: table.clone(),
            families,
            files,
        })
    }

    /// The number of instances, before exclusions.
    pub fn count(&self, samples: u64) -> u128 {
        let graphs = self.files.as_ref().map(|files| files.iter().map(|(_, graphs)| *graphs as u128).sum());
        let samples = if graphs.is_none() || self.table.get("corners").is_some() { samples } else { 1 };
        self.sweep.count().saturating_mul(graphs.unwrap_or(1)).saturating_mul(samples.into())
    }

    /// The points, still without names.
    pub fn points(&self, problem: &Problem, mut finder: Option<&mut Finder>) -> Result<Vec<Point>, Fault> {
        let Some(files) = &self.files else { return self.family_points(problem, finder) };
        let readings = self.sweep.points(|key, value| {
            let count = |least: u64| match value.parse::<u64>() {
                Ok(count) if count >= least => Ok(value.to_owned()),
                _ => Err(format!("{key} must be a whole number, at least {least}, not \"{value}\"")),
            };
            match key {
                "corners" => count(3),
                "graph" | "max_elements" | "max_bytes" => count(0),
                "weight_column" | "capacity_column" if !value.is_empty() => Ok(value.to_owned()),
                "format" => value.parse::<Format>().map(|_| value.to_owned()),
                "ends" => ends(value).map(|_| value.to_owned()).map_err(|cause| format!("ends: {cause}")),
                "repair" | "directed" | "weld" | "header" | "comments" if value.parse::<bool>().is_ok() => {
                    Ok(value.to_owned())
                }
                "repair" | "directed" | "weld" | "header" | "comments" => {
                    Err(format!("{key} must be true or false, not \"{value}\""))
                }
                "coordinates" => finder.as_mut().map_or(Ok(value.to_owned()), |finder| finder.single(value)),
                _ => option(problem, key, value, finder.as_deref_mut()),
            }
        })?;
        // A table whose files are skipped still tells which keys there are.
        let skipped = [(String::new(), 1)];
        let mut points = Vec::new();
        for (place, graphs) in if files.is_empty() { &skipped[..] } else { files } {
            for (graph, reading) in (0..*graphs).flat_map(|graph| readings.iter().map(move |keys| (graph, keys))) {
                let mut keys = reading.clone();
                keys.insert("file".into(), place.clone());
                keys.extend((*graphs > 1).then(|| ("graph".into(), graph.to_string())));
                points.push(point(keys, Keys::new(), |_, _| false));
            }
        }
        Ok(points)
    }

    fn family_points(&self, problem: &Problem, mut finder: Option<&mut Finder>) -> Result<Vec<Point>, Fault> {
        let named = &self.families;
        let sweep = self.sweep.points(|key, value| {
            let mut parameters = Parameters::default();
            for family in named.iter().filter(|_| key != "family") {
                parameters.set(family, key, value).map_err(|error| error.to_string())?;
            }
            let is_file = named[0].parameters().any(|known| known.name == key && known.kind == families::Kind::File);
            match &mut finder {
                Some(finder) if is_file => finder.single(value),
                _ => Ok(parameters.get(key).unwrap_or(value).to_owned()),
            }
        })?;
        let complete = |mut keys: Keys| {
            if problem.name == "mssp" {
                keys.entry("corners".into()).or_insert("auto".into());
            }
            let family = named.iter().find(|family| family.name == keys["family"]).expect("the sweep names it");
            if !lacks_file(&keys) {
                parameters(family, &keys).map_err(|error| Fault::new(self.table.at, error.to_string()))?;
            }
            let all = family.parameters().filter_map(|parameter| Some((parameter.name, parameter.default?)));
            let shown = |key: &str| key == "vertices" || family.own_parameters.iter().any(|own| own.name == key);
            let unset = all.clone().filter(|(key, _)| shown(key) && !keys.contains_key(*key));
            let defaults = unset.map(|(key, value)| (key.to_owned(), value.to_owned())).collect();
            Ok(point(keys, defaults, |key, value| all.clone().any(|default| default == (key, value))))
        };
        sweep.into_iter().map(complete).collect()
    }
}

/// Writing a default out does not make another point.
fn point(keys: Keys, defaults: Keys, is_default: impl Fn(&str, &str) -> bool) -> Point {
    let id = digest(pairs(&keys).filter(|(key, value)| !is_default(key, value)));
    Point { name: String::new(), id: format!("{id:016x}"), keys, defaults, added: false }
}

fn named_families(table: &Table, registry: &Registry) -> Result<Vec<&'static Family>, Fault> {
    let find = |entry: Entry| registry.family(&entry.text()?).map_err(|error| entry.fault(error.to_string()));
    table.get("family").map_or(Vec::new(), Entry::items).into_iter().map(find).collect()
}

fn find_files(table: &Table, named: &[Named], finder: &mut Finder) -> Result<Vec<(String, usize)>, Fault> {
    let mut options = ReadOptions::default();
    let format = |entry: Entry| entry.text()?.parse::<Format>().map_err(|cause| entry.fault(cause));
    options.format = table.get("format").and_then(|entry| entry.items().into_iter().next()).map(format).transpose()?;
    options.max_bytes = table.read("max_bytes", |entry| entry.count(0))?;
    options.max_elements = table.read("max_elements", |entry| entry.count(0))?.and_then(|most| most.try_into().ok());
    let mut found = Vec::new();
    for item in named {
        let group_of = |path: &PathBuf| formats::files(path, &options).map_err(|error| error.to_string());
        let (at, groups) = match item {
            Named::Pattern(pattern) => {
                let paths = finder.matches(&pattern.text()?).map_err(|error| pattern.fault(error))?;
                let groups: Vec<_> = paths.iter().map(group_of).collect();
                let companions: BTreeSet<&PathBuf> = groups.iter().flatten().flat_map(|group| &group[1..]).collect();
                let own = paths.iter().zip(&groups).filter(|(path, _)| !companions.contains(path));
                (pattern.at(), own.map(|(_, group)| group.clone()).collect())
            }
            Named::Pinned(group) => {
                let paths = group.iter().map(|it| finder.pinned(it).map_err(|error| Fault::new(it.at, error)));
                let paths = paths.collect::<Result<Option<Vec<PathBuf>>, _>>()?;
                (
                    group[0].at,
                    Vec::from_iter(paths.map(|paths| if paths.len() == 1 { group_of(&paths[0]) } else { Ok(paths) })),
                )
            }
        };
        for group in groups {
            let group = group.map_err(|error| Fault::new(at, error))?;
            let place = finder.add(&group[0], &group[1..]).map_err(|error| Fault::new(at, error))?;
            let graphs = if table.get("graph").is_some() { Ok(1) } else { formats::count(&group[0], &options) };
            found.push((place, graphs.map_err(|error| Fault::new(at, error.to_string()))?));
        }
    }
    Ok(found)
}

/// The checked parameters of a point of `family`.
pub fn parameters(family: &Family, keys: &Keys) -> Result<Parameters, GenerateError> {
    let mut parameters = Parameters::default();
    pairs(keys).filter(|(key, _)| *key != "family").try_for_each(|(key, value)| parameters.set(family, key, value))?;
    family.check(&parameters).map(|()| parameters)
}

/// The two columns in a text like `from,to`.
pub fn ends(text: &str) -> Result<[String; 2], String> {
    match Vec::from_iter(text.split(',').map(str::trim))[..] {
        [tail, head] if !tail.is_empty() && !head.is_empty() => Ok([tail.to_owned(), head.to_owned()]),
        _ => Err("give two columns in one word, with a comma between them, such as \"from,to\"".to_owned()),
    }
}

/// How a point's file is to be read.
pub fn read_options(keys: &Keys) -> ReadOptions {
    let mut options = ReadOptions::default();
    options.repair = keys.get("repair").is_some_and(|flag| flag == "true");
    options.directed = keys.get("directed").is_some_and(|flag| flag == "true");
    options.weld = keys.get("weld").is_some_and(|flag| flag == "true");
    options.header = keys.get("header").and_then(|flag| flag.parse().ok());
    options.comments = keys.get("comments").and_then(|flag| flag.parse().ok());
    options.format = keys.get("format").and_then(|name| name.parse().ok());
    options.ends = keys.get("ends").and_then(|names| ends(names).ok());
    options.capacity_column = keys.get("capacity_column").cloned();
    options.weight_column = keys.get("weight_column").cloned();
    options.coordinates = keys.get("coordinates").map(PathBuf::from);
    options.graph = keys.get("graph").and_then(|count| count.parse().ok());
    options.max_elements = keys.get("max_elements").and_then(|count| count.parse().ok());
    options.max_bytes = keys.get("max_bytes").and_then(|count| count.parse().ok());
    options
}

/// Names each point by its family or file, and the keys in which it differs from others of that.
pub fn name(points: &mut [Point], inputs: &BTreeMap<String, Input>) {
    let origin = |point: &Point| point.keys.get("family").or(point.keys.get("file")).cloned().unwrap_or_default();
    let mut namesakes: BTreeMap<&str, usize> = BTreeMap::new();
    inputs.keys().for_each(|place| *namesakes.entry(shown(place)).or_default() += 1);
    let show = |value: &str| match inputs.get(value) {
        Some(input) if namesakes[shown(value)] > 1 => input.from.clone(),
        _ => shown(value).to_owned(),
    };
    let mut groups: BTreeMap<String, (Keys, BTreeSet<String>)> = BTreeMap::new();
    for point in points.iter() {
        let (first, varying) = groups.entry(origin(point)).or_insert_with(|| (point.keys.clone(), BTreeSet::new()));
        varying.extend(
            first.keys().chain(point.keys.keys()).filter(|key| first.get(*key) != point.keys.get(*key)).cloned(),
        );
    }
    for point in points {
        let differences = groups[&origin(point)]
            .1
            .iter()
            .filter_map(|key| Some(format!(" {key}={}", show(point.keys.get(key).or(point.defaults.get(key))?))));
        point.name = show(&origin(point)) + &differences.collect::<String>();
    }
}
