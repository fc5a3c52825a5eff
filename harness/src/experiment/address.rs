//! Inputs that are named by their hash, and that `cotree fetch` can download.

use std::path::{Path, PathBuf};

use super::text::{Entry, Fault, Table};

/// The keys that give a whole `[[instances]]` table one such input.
pub const KEYS: [&str; 4] = ["url", "blake3", "path", "companion"];

/// Where some bytes can be had.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    /// The file's name, which tells its format and its companion.
    pub name: String,
    pub blake3: String,
    pub url: Option<String>,
}

/// One such input, as an experiment has it.
pub struct Pinned {
    pub at: usize,
    /// Where to look before the cache.
    pub path: Option<String>,
    pub address: Address,
}

/// One item of `files`.
pub enum Named<'a> {
    Pattern(Entry<'a>),
    /// A file, and then its companion.
    Pinned(Vec<Pinned>),
}

/// The files that an `[[instances]]` table names.
pub fn named<'a>(table: &Table<'a>) -> Result<Vec<Named<'a>>, Fault> {
    let files = table.get("files").map_or(Vec::new(), Entry::items);
    if let Some(key) = KEYS.iter().find_map(|key| table.get(key)) {
        if files.len() + usize::from(table.get("path").is_some()) > 1 {
            let hint = "give each its own, as in files = [{ url = \"…\", blake3 = \"…\" }]";
            return Err(Fault::new(
                key.key_at,
                format!("{} is of one file, and the table has several\n  = {hint}", key.key),
            ));
        }
        return Ok(vec![Named::Pinned(group(table, table.get("path").or(files.first().copied()))?)]);
    }
    let item = |entry: Entry<'a>| match entry.table() {
        Ok(own) => own.allow("key of a file", &KEYS).and_then(|()| group(&own, own.get("path"))).map(Named::Pinned),
        Err(_) => Ok(Named::Pattern(entry)),
    };
    files.into_iter().map(item).collect()
}

fn group(table: &Table, path: Option<Entry>) -> Result<Vec<Pinned>, Fault> {
    let companion = table.read("companion", |entry| {
        let own = entry.table()?;
        own.allow("key of a companion", &["path", "url", "blake3"])?;
        pinned(&own, own.get("path"))
    })?;
    Ok(std::iter::once(pinned(table, path)?).chain(companion).collect())
}

fn pinned(table: &Table, path: Option<Entry>) -> Result<Pinned, Fault> {
    let url = table.read("url", |entry| {
        let is_web = |url: &String| ["http://", "https://"].iter().any(|scheme| url.starts_with(scheme));
        Some(entry.text()?).filter(is_web).ok_or_else(|| entry.expected("an http:// or https:// address"))
    })?;
    let blake3 = table.read("blake3", |entry| {
        Some(entry.text()?.to_lowercase())
            .filter(|hash| is_hash(hash))
            .ok_or_else(|| entry.expected("64 hexadecimal digits"))
    })?;
    let at = table.get("url").or(table.get("blake3")).map_or(table.at, Entry::at);
    let blake3 = blake3.ok_or_else(|| Fault::new(at, "this file needs a blake3\n  = `b3sum FILE` prints it"))?;
    let path = path.map(Entry::text).transpose()?;
    let in_url = || url.as_deref()?.split(['?', '#']).next()?.splitn(4, '/').nth(3);
    let decoded = in_url().map(|path| percent_encoding::percent_decode_str(path).decode_utf8_lossy());
    let name = path.as_deref().or(decoded.as_deref()).and_then(|path| Path::new(path).file_name()?.to_str());
    let name =
        name.ok_or_else(|| Fault::new(at, "this file has no name\n  = give it a path, or a url that ends in one"))?;
    Ok(Pinned { at, address: Address { name: name.to_owned(), blake3, url }, path })
}

fn is_hash(text: &str) -> bool {
    text.len() == 64 && text.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// The folder of downloads: `COTREE_CACHE`, else `cotree` in the user's cache.
fn cache() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let users = || variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    variable("COTREE_CACHE").or_else(|| Some(users()?.join("cotree")))
}

impl Address {
    /// Its place in the cache. None without a cache, or if a foreign manifest would have it lie elsewhere.
    pub fn cached(&self) -> Option<PathBuf> {
        let is_plain =
            is_hash(&self.blake3) && Path::new(&self.name).file_name().is_some_and(|name| *name == *self.name);
        Some(cache().filter(|_| is_plain)?.join(&self.blake3).join(&self.name))
    }
}
