//! `manifest.json`: all that is needed to tell what a folder's records are, and to make them again.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::files::write_whole;
use crate::experiment::inputs::fingerprint;
use crate::experiment::{Experiment, Source};
use crate::failure::Failure;
use crate::system;

pub const FILE: &str = "manifest.json";

/// The id of this program's build.
pub const BUILD: &str = env!("COTREE_BUILD");

/// The id of the whole executable, for the runs of code that it added to the registry.
pub fn executable_build() -> &'static str {
    static ID: OnceLock<String> = OnceLock::new();
    let hash = || system::own_executable().and_then(|path| fingerprint(&path)).map(|(_, hash)| hash[..12].to_owned());
    ID.get_or_init(|| hash().unwrap_or_else(|_| BUILD.to_owned()))
}

/// The version of the result folder: its manifest, its records, and the way to derive ids and seeds.
const FORMAT: u64 = 1;

const PROGRAM: &str = "cotree";

#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    program: String,
    format: u64,
    /// Every build that has added records.
    pub builds: Vec<Build>,
    /// Every machine that has.
    pub machines: Vec<Machine>,
    pub experiment: Experiment,
    pub source: Source,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Build {
    pub id: String,
    pub version: String,
    pub commit: Option<String>,
    /// Whether the code differed from the commit.
    pub dirty: bool,
    pub compiler: String,
    pub profile: String,
    pub target: String,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Machine {
    pub host: String,
    pub cpu: String,
    pub cores: usize,
    pub system: String,
    /// How many runs went on at once.
    pub jobs: usize,
}

impl Manifest {
    pub fn new(experiment: Experiment, source: Source) -> Self {
        Self { program: PROGRAM.into(), format: FORMAT, builds: Vec::new(), machines: Vec::new(), experiment, source }
    }

    pub fn read(folder: &Path) -> Result<Self, Failure> {
        #[derive(Deserialize)]
        struct Header {
            program: String,
            format: u64,
        }
        let path = folder.join(FILE);
        let refuse = |why: String| Failure::Input(format!("{} is not a cotree result folder: {why}", folder.display()));
        let bytes = fs::read(&path).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound if !folder.exists() => refuse("it does not exist".into()),
            std::io::ErrorKind::NotFound | std::io::ErrorKind::NotADirectory => refuse(format!("it has no {FILE}")),
            _ => Failure::io(&path, error),
        })?;
        let header = serde_json::from_slice::<Header>(&bytes);
        let header = header.map_err(|error| refuse(format!("its {FILE} is damaged or another program's ({error})")))?;
        if header.program != PROGRAM {
            return Err(refuse(format!("its {FILE} is another program's")));
        }
        if header.format > FORMAT {
            return Err(Failure::Input(format!(
                "{}: the folder has format {}, and this cotree reads format {FORMAT} only\n  = a newer cotree is needed",
                path.display(),
                header.format
            )));
        }
        let damaged = |cause: &dyn std::fmt::Display| Failure::Input(format!("{} is damaged: {cause}", path.display()));
        let manifest: Self = serde_json::from_slice(&bytes).map_err(|error| damaged(&error))?;
        let Experiment { variants, programs, .. } = &manifest.experiment;
        if variants.iter().any(|variant| variant.program.is_some_and(|index| index >= programs.len())) {
            return Err(damaged(&"a variant names a program that is not there"));
        }
        Ok(manifest)
    }

    pub fn write(&self, folder: &Path) -> Result<(), Failure> {
        write_whole(&folder.join(FILE), |file| {
            serde_json::to_writer_pretty(&mut *file, self)?;
            writeln!(file)
        })
    }

    /// Notes that this build is about to add records.
    pub fn add_this_build(&mut self) {
        let Experiment { instances, variants, .. } = &self.experiment;
        let has_added = instances.iter().any(|point| point.added) || variants.iter().any(|variant| variant.added);
        for id in std::iter::once(BUILD).chain(has_added.then(executable_build)) {
            if !self.builds.iter().any(|build| build.id == id) {
                self.builds.push(Build { id: id.to_owned(), ..Build::this() });
            }
        }
    }

    pub fn add_machine(&mut self, machine: Machine) {
        if !self.machines.contains(&machine) {
            self.machines.push(machine);
        }
    }
}

impl Build {
    pub fn this() -> Self {
        Self {
            id: BUILD.into(),
            version: env!("CARGO_PKG_VERSION").into(),
            commit: Some(env!("COTREE_COMMIT").to_owned()).filter(|commit| !commit.is_empty()),
            dirty: matches!(env!("COTREE_DIRTY").as_bytes(), b"true"),
            compiler: env!("COTREE_COMPILER").into(),
            profile: env!("COTREE_PROFILE").into(),
            target: env!("COTREE_TARGET").into(),
        }
    }

    pub fn describe(&self) -> String {
        let Self { version, compiler, profile, target, .. } = self;
        let commit = self.commit.as_deref().map_or("unknown", |commit| commit.get(..12).unwrap_or(commit));
        let dirty = if self.dirty { " with changes" } else { "" };
        format!("cotree {version}, commit {commit}{dirty}, {profile} profile, {compiler}, {target}")
    }
}

impl Machine {
    pub fn this(jobs: usize) -> Self {
        let read = |path| fs::read_to_string(path).unwrap_or_default();
        let processors = read("/proc/cpuinfo");
        let model =
            processors.lines().find(|line| line.starts_with("model name")).and_then(|line| line.split_once(':'));
        Self {
            host: system::host(),
            cpu: model.map_or(std::env::consts::ARCH, |(_, model)| model.trim()).to_owned(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            system: format!("{} {}", std::env::consts::OS, read("/proc/sys/kernel/osrelease")).trim().to_owned(),
            jobs,
        }
    }
}
