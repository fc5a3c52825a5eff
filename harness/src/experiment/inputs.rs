//! The files that an experiment reads. Each is named by its content, and copied into the result folder.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::address::Pinned;
use super::keys::{INPUTS, digest};
use crate::failure::nearest;
use crate::registry::{Kind, Problem};

/// One file.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Input {
    /// Where it was found.
    pub from: String,
    pub bytes: u64,
    pub blake3: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub url: Option<String>,
}

/// The size and the hash of a file.
pub fn fingerprint(path: &Path) -> io::Result<(u64, String)> {
    let mut hasher = blake3::Hasher::new();
    hasher.update_reader(File::open(path)?)?;
    Ok((hasher.count(), hasher.finalize().to_string()))
}

/// Whether `path` is a file with this hash.
pub fn has_hash(path: &Path, blake3: &str) -> bool {
    path.is_file() && fingerprint(path).is_ok_and(|(_, hash)| hash == blake3)
}

/// Finds files, and collects them.
pub struct Finder<'a> {
    pub folder: &'a Path,
    /// The addresses of the files that were looked for, by their hashes.
    urls: BTreeMap<String, String>,
    /// By their paths in the result folder.
    pub inputs: BTreeMap<String, Input>,
    pub notices: Vec<String>,
}

impl<'a> Finder<'a> {
    pub fn new(folder: &'a Path) -> Self {
        Self { folder, urls: BTreeMap::new(), inputs: BTreeMap::new(), notices: Vec::new() }
    }

    /// Splits `written` into the folder that it starts from and the rest. None if it starts with an unset variable.
    fn anchor<'w>(&mut self, written: &'w str) -> Option<(PathBuf, &'w str)> {
        let (first, rest) = written.split_once('/').unwrap_or((written, ""));
        let name = match first.strip_prefix('$') {
            Some(name) if !self.folder.join(written).exists() => name.trim_matches(['{', '}']),
            None if first == "~" => "HOME",
            _ if written.starts_with('/') => return Some(("/".into(), rest)),
            _ => return Some((self.folder.to_owned(), written)),
        };
        let value = std::env::var_os(name).filter(|value| !value.is_empty());
        if value.is_none() {
            self.notice(format!("skipped {written}: {name} is not set"));
        }
        Some((value?.into(), rest))
    }

    pub fn notice(&mut self, notice: String) {
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    /// The path that `written` stands for. None if it is skipped.
    pub fn path(&mut self, written: &str) -> Option<PathBuf> {
        self.anchor(written).map(|(folder, rest)| if rest.is_empty() { folder } else { folder.join(rest) })
    }

    /// The file with the hash of `pinned`, at its path or in the cache. None if it is skipped.
    pub fn pinned(&mut self, Pinned { path, address, .. }: &Pinned) -> Result<Option<PathBuf>, String> {
        self.urls.extend(address.url.clone().map(|url| (address.blake3.clone(), url)));
        let mut quiet = Finder::new(self.folder);
        let local = path.as_deref().and_then(|written| quiet.path(written));
        if let Some(found) = local.iter().chain(&address.cached()).find(|path| has_hash(path, &address.blake3)) {
            return Ok(Some(found.clone()));
        }
        let fetch =
            address.url.as_ref().map(|url| format!("`cotree fetch` with this experiment downloads it from {url}"));
        if let Some(notice) = quiet.notices.pop() {
            self.notice(
                fetch.map_or(notice.clone(), |_| format!("{notice}, and `cotree fetch` has not downloaded it")),
            );
            return Ok(None);
        }
        let cause = match local {
            Some(path) => match fingerprint(&path).ok().filter(|_| path.is_file()) {
                Some((_, hash)) => format!("{} has the BLAKE3 hash {hash}, not the one named", path.display()),
                None => format!("there is no file {}, nor one with its hash in the cache", path.display()),
            },
            None if address.cached().is_some_and(|copy| copy.exists()) => {
                format!("the cache's copy of {} is damaged", address.name)
            }
            None => format!("{} is not in the cache", address.name),
        };
        Err(fetch.map_or(cause.clone(), |fetch| format!("{cause}\n  = {fetch}")))
    }

    /// The files that a path or a glob pattern names, in order. There are none only if it is skipped.
    pub fn matches(&mut self, written: &str) -> Result<Vec<PathBuf>, String> {
        if written.is_empty() {
            return Err("the path is empty".to_owned());
        }
        let Some((folder, rest)) = self.anchor(written) else { return Ok(Vec::new()) };
        let literal = if rest.is_empty() { folder.clone() } else { folder.join(rest) };
        if literal.is_file() {
            return Ok(vec![literal]);
        }
        if literal.is_dir() {
            return Err(format!("{} is a folder\n  = name its files, as in \"meshes/*.off\"", literal.display()));
        }
        let pattern = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(rest);
        let options = glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
        let found = glob::glob_with(&pattern.to_string_lossy(), options).map_err(|error| error.msg.to_owned())?;
        let mut paths: Vec<PathBuf> = found.collect::<Result<_, _>>().map_err(|error| error.to_string())?;
        paths.retain(|path| path.is_file());
        if paths.is_empty() { Err(no_match(&literal)) } else { Ok(paths) }
    }

    /// The place in the result folder of the one file that `written` names. It is empty if the file is skipped.
    pub fn single(&mut self, written: &str) -> Result<String, String> {
        match self.matches(written)?.as_slice() {
            [] => Ok(String::new()),
            [path] => self.add(path, &[]),
            many => Err(format!("\"{written}\" matches {} files, where one is needed", many.len())),
        }
    }

    /// Adds a file and the companions that must lie beside it. Returns its place in the result folder.
    pub fn add(&mut self, path: &Path, companions: &[PathBuf]) -> Result<String, String> {
        let describe = |path: &Path| -> io::Result<(String, Input)> {
            let (bytes, blake3) = fingerprint(path)?;
            let from = std::path::absolute(path)?.into_os_string().into_string();
            let from = from.map_err(|_| io::Error::other("the name is not UTF-8"))?;
            Ok((
                path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
                Input { from, bytes, url: self.urls.get(&blake3).cloned(), blake3 },
            ))
        };
        let paths = std::iter::once(path).chain(companions.iter().map(PathBuf::as_path));
        let files: Vec<(String, Input)> = paths
            .map(|path| describe(path).map_err(|error| format!("{}: {error}", path.display())))
            .collect::<Result<_, _>>()?;
        let hash = digest(files.iter().map(|(name, input)| (name.as_str(), input.blake3.as_str())));
        let place = |name: &str| format!("{INPUTS}/{hash:016x}/{name}");
        let main = place(&files[0].0);
        self.inputs.extend(files.into_iter().map(|(name, input)| (place(&name), input)));
        Ok(main)
    }
}

/// Checks one option of `solve`. A file is looked for only if there is a `finder`.
pub fn option(problem: &Problem, key: &str, value: &str, finder: Option<&mut Finder>) -> Result<String, String> {
    problem.options([(key, value)])?;
    match finder {
        _ if value.is_empty() => Err(format!("{key} is empty")),
        Some(finder) if problem.setting(key).is_some_and(|setting| setting.kind == Kind::File) => finder.single(value),
        _ => Ok(value.to_owned()),
    }
}

fn no_match(path: &Path) -> String {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    names.sort();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let hint = match nearest(&name, names.iter().map(String::as_str)) {
        _ if name.contains('\\') => "write paths with /".to_owned(),
        Some(nearest) => format!("did you mean \"{nearest}\"? Paths are relative to the experiment's file"),
        None => "paths are relative to the experiment's file".to_owned(),
    };
    format!("no file matches {}\n  = {hint}", path.display())
}
