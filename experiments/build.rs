//! Lists the `*.toml` files beside this script and in `retired`, so that a new file is a new bundled experiment.

use std::collections::BTreeMap;
use std::path::Path;
use std::{env, fs, io};

/// What a retired file starts with. The name of its successor fills the line.
const CONTINUED: &str = "# Continued in ";

fn main() -> io::Result<()> {
    let variable = |name| env::var(name).map_err(io::Error::other);
    let mut entries = BTreeMap::new();
    for folder in [".", "retired"] {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let file = entry.file_name();
            let name = file.to_str().and_then(|file| file.strip_suffix(".toml"));
            let Some(name) = name.filter(|name| *name != "Cargo" && !name.starts_with('.')) else { continue };
            let text = fs::read_to_string(entry.path())?;
            let successor = text.lines().next().and_then(|line| line.strip_prefix(CONTINUED));
            let source = format!("Bundled {{ name: {name:?}, text: {text:?}, successor: {successor:?} }},\n");
            entries.insert(name.to_owned(), source);
        }
    }
    println!("cargo::rerun-if-changed=.");
    let entries: String = entries.into_values().collect();
    fs::write(Path::new(&variable("OUT_DIR")?).join("bundled.rs"), format!("&[\n{entries}]\n"))
}
