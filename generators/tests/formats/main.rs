//! Readers, writers and embedding.

mod embedding;
mod fuzz;
mod graphs;
mod meshes;
mod refusals;
mod roles;
mod round_trip;
mod spellings;
mod tables;

use std::io::Write;
use std::path::{Path, PathBuf};

use cotree_generators::Instance;
use cotree_generators::families::{Family, Parameters, generate};
use cotree_generators::formats::{self, FileError, ReadOptions};

/// The files in `samples` that are no companions. All are text.
const SAMPLES: [&str; 22] = [
    "version-1.emb",
    "pyramid.off",
    "pyramid.obj",
    "pyramid.ply",
    "square.stl",
    "kite.gr",
    "flow.max",
    "ship.min",
    "lone.graph",
    "town.cedge",
    "city-edges.csv",
    "streets.graphml",
    "tree.stp",
    "version-2.emb",
    "pipes.graphml",
    "ring.gml",
    "ring.gexf",
    "path.mtx",
    "falls_net.tntp",
    "lanes.edgelist",
    "trio.ncol",
    "votes.txt",
];

fn sample_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/samples").join(name)
}

fn sample_text(name: &str) -> String {
    std::fs::read_to_string(sample_path(name)).unwrap()
}

fn sample(name: &str) -> Instance {
    formats::read(&sample_path(name), &ReadOptions::default()).unwrap()
}

/// A scratch folder, and the options that files in it are read with.
struct Folder {
    folder: tempfile::TempDir,
    options: ReadOptions,
}

impl Folder {
    fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), options: ReadOptions::default() }
    }

    fn with(change: impl FnOnce(&mut ReadOptions)) -> Self {
        let mut folder = Self::new();
        change(&mut folder.options);
        folder
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join(name);
        // Some file systems flush a file that is overwritten, which is slow.
        let _ = std::fs::remove_file(&path);
        std::fs::write(&path, content).unwrap();
        path
    }

    fn read(&self, name: &str, content: impl AsRef<[u8]>) -> Result<Instance, FileError> {
        formats::read(&self.put(name, content), &self.options)
    }

    /// Asserts that the refusal holds `words`, which may start with the file's name and line.
    #[track_caller]
    fn refuses(&self, name: &str, content: impl AsRef<[u8]>, words: &str) {
        let error = self.read(name, content).map(drop).expect_err(words);
        assert!(!error.is_io() && error.to_string().contains(words), "{error}");
    }

    /// Writes `instance` to `name`, and reads it back.
    fn copy(&self, instance: &Instance, name: &str) -> Result<Instance, FileError> {
        let path = self.folder.path().join(name);
        formats::write(instance, &path)?;
        formats::read(&path, &self.options)
    }
}

#[track_caller]
fn read(name: &str, content: impl AsRef<[u8]>) -> Instance {
    Folder::new().read(name, content).unwrap()
}

fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// The instance of a line such as "grid vertices=30".
fn generated(line: &str, seed: u64) -> Instance {
    let mut words = line.split(' ');
    let (family, mut parameters) = (Family::find(words.next().unwrap()).unwrap(), Parameters::default());
    words.filter_map(|word| word.split_once('=')).for_each(|(key, value)| parameters.set(family, key, value).unwrap());
    generate(family, &parameters, seed).unwrap()
}

/// Each edge as "tail head weight reverse-weight", with the default weights.
fn edges(instance: &Instance) -> Vec<String> {
    let (surface, weights) = (&instance.surface, instance.weights_from(None).unwrap());
    let describe = |edge: cotree_algorithms::Edge| {
        let [tail, head] = edge.darts().map(|dart| instance.name(surface.tail(dart)));
        let [there, back] =
            edge.darts().map(|dart| weights.values.get(dart).map_or("-".into(), |w| weights.decimal(w).to_string()));
        format!("{tail} {head} {there} {back}")
    };
    surface.edges().map(describe).collect()
}

fn repairs(instance: &Instance) -> Vec<(&str, usize)> {
    instance.repairs.iter().map(|repair| (repair.kind, repair.count)).collect()
}

fn warning(instance: &Instance) -> String {
    Vec::from_iter(instance.repairs.iter().map(|repair| repair.message.as_str())).join("\n")
}

/// Vertices, edges, faces with holes, holes, components and genus.
fn census(instance: &Instance) -> [usize; 6] {
    let surface = &instance.surface;
    [
        surface.vertex_count(),
        surface.edge_count(),
        surface.face_count(),
        surface.hole_count(),
        surface.components().len(),
        surface.genus(),
    ]
}
