//! Lists the `*.toml` files beside this script, so that a new file is a new bundled experiment.

use std::path::Path;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let variable = |name| env::var(name).map_err(io::Error::other);
    let folder = variable("CARGO_MANIFEST_DIR")?;
    let mut names = Vec::new();
    for entry in fs::read_dir(&folder)? {
        let file = entry?.file_name();
        let name = file.to_str().and_then(|file| file.strip_suffix(".toml"));
        names.extend(name.filter(|name| *name != "Cargo" && !name.starts_with('.')).map(str::to_owned));
    }
    names.sort();
    let entry = |name: &String| {
        let path = format!("concat!(env!(\"CARGO_MANIFEST_DIR\"), {:?})", format!("/{name}.toml"));
        format!("Bundled {{ name: {name:?}, text: include_str!({path}) }},\n")
    };
    let entries: String = names.iter().map(entry).collect();
    println!("cargo::rerun-if-changed=.");
    fs::write(Path::new(&variable("OUT_DIR")?).join("bundled.rs"), format!("&[\n{entries}]\n"))
}
