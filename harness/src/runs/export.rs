//! An instance as an outside program sees it: with the weights and terminals of its question, and with the vertices
//! numbered as the format numbers them.

use std::path::{Path, PathBuf};

use cotree_generators::formats::{self, Format};
use cotree_generators::{Instance, Names};

use super::protocol::Exported;
use crate::experiment::Keys;
use crate::failure::Failure;
use crate::registry::{Kind, Options, Problem, Task, weight_source};

/// The instance with the names that its vertices have in the file at `path`.
fn renamed(mut seen: Instance, path: &Path) -> Instance {
    match Format::of_name(path) {
        Some(Format::Emb | Format::Off) => seen.names = Names::From(0),
        Some(Format::Obj | Format::Dimacs) => seen.names = Names::From(1),
        _ => {}
    }
    seen
}

/// Where the file of the option `key` lies, with its vertices renamed, beside the `input`.
fn table_path(input: &Path, key: &str) -> PathBuf {
    input.with_file_name(format!("{key}.csv"))
}

/// The instance and the options in the terms of the file `input`, which [`write`] has made.
pub fn as_seen(
    problem: &Problem,
    instance: &Instance,
    options: &Options,
    input: &Path,
) -> Result<(Instance, Options), Failure> {
    let (seen, find) = (renamed(instance.clone(), input), instance.vertex_finder());
    let mut keys = Keys::new();
    for setting in problem.all_settings() {
        let Some(given) = options.text(setting.name) else { continue };
        let value = match setting.kind {
            Kind::Vertex => find(given).map_or(given.to_owned(), |vertex| seen.name(vertex)),
            Kind::File => table_path(input, setting.name).to_string_lossy().into_owned(),
            _ => given.to_owned(),
        };
        keys.insert(setting.name.to_owned(), value);
    }
    Ok((seen, problem.options(crate::experiment::pairs(&keys)).map_err(Failure::Input)?))
}

/// Writes the task's instance to `path`, and the files of its options beside it.
pub fn write(problem: &Problem, task: &Task, path: &Path) -> Result<Exported, Failure> {
    let (instance, source) = (task.instance, task.options.text("weights").map(weight_source));
    let mut seen = renamed(instance.with_weights_for(problem.role, source).map_err(|error| task.refuse(&error))?, path);
    let mut values = Keys::new();
    for setting in problem.all_settings() {
        let vertex = match (setting.name, setting.kind) {
            ("source", Kind::Vertex) => Some(task.source()?),
            ("sink", Kind::Vertex) => Some(task.sink()?),
            (key, Kind::Vertex) => task.vertex(key)?,
            _ => None,
        };
        values.extend(vertex.map(|vertex| (setting.name.to_owned(), seen.name(vertex))));
        if let Some(given) = task.options.text(setting.name).filter(|_| setting.kind == Kind::File) {
            let copy = table_path(path, setting.name);
            rename_in_table(Path::new(given), &copy, instance, &seen)?;
            values.insert(setting.name.to_owned(), copy.to_string_lossy().into_owned());
        }
    }
    if values.contains_key("source") && values.contains_key("sink") {
        seen.terminals = Some((task.source()?, task.sink()?));
    }
    let usual = if ["euclidean", "unit"].contains(&task.weights_from) && instance.weights.is_none() {
        task.weights_from
    } else {
        "file"
    };
    let weights = task.options.text("weights").unwrap_or(usual);
    values.insert("weights".to_owned(), weights.to_owned());
    let face = task.options.count("face").or(task.surface.largest_face().map(|face| face.index() as u64));
    values.extend(face.map(|face| ("face".to_owned(), face.to_string())));

    formats::write(&seen, path).map_err(|error| match error.is_io() {
        true => error.into(),
        false => Failure::Unsupported(error.to_string().replace(&*path.to_string_lossy(), "the program's input")),
    })?;
    let is_mesh = matches!(Format::of_name(path), Some(Format::Off | Format::Obj));
    let is_unit = || task.weights.decimals == 0 && task.weights.values.iter().all(|weight| weight == Some(1));
    let lost = (is_mesh && ["file", "geodesic"].contains(&weights) && !is_unit()).then(|| {
        "a mesh holds no weights, so the program cannot see this instance's; input = \"emb\" keeps them".to_owned()
    });
    Ok(Exported { values, warnings: lost.into_iter().chain(task.warnings.clone()).collect() })
}

/// Copies a table of vertices or of pairs under the names that the program knows, and any other file as it is.
fn rename_in_table(from: &Path, to: &Path, instance: &Instance, seen: &Instance) -> Result<(), Failure> {
    fn rows<const N: usize>(
        from: &Path,
        columns: [&str; N],
        rename: &impl Fn(&str) -> Option<String>,
    ) -> Option<Vec<u8>> {
        let mut table = csv::Writer::from_writer(Vec::new());
        table.write_record(columns).ok()?;
        let copy = |names: [&str; N]| {
            let row: Vec<String> = names.into_iter().map(rename).collect::<Option<_>>().ok_or_else(String::new)?;
            table.write_record(row).map_err(|error| error.to_string())
        };
        formats::read_columns(from, columns, copy).ok()?;
        table.into_inner().ok()
    }
    let find = instance.vertex_finder();
    let rename = |name: &str| find(name).map(|vertex| seen.name(vertex));
    match rows(from, ["source", "target"], &rename).or_else(|| rows(from, ["vertex"], &rename)) {
        Some(text) => std::fs::write(to, text),
        None => std::fs::copy(from, to).map(drop),
    }
    .map_err(|error| Failure::io(to, error))
}
