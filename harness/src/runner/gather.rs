//! Finds again what a folder's runs need: its inputs, and its outside programs.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::experiment::inputs::{Input, has_hash};
use crate::experiment::program::{Program, ProgramFile, stays_within};
use crate::experiment::shown;
use crate::failure::Failure;
use crate::store::Folder;
use crate::system::tell;

/// Links each input into `stage`, at its place in the folder. One that the folder lacks is looked for by its hash.
pub fn inputs(folder: &Folder, stage: &Path) -> Result<(), Failure> {
    let (experiment, mut missing) = (&folder.manifest.experiment, Vec::new());
    for ((place, input), address) in experiment.inputs.iter().zip(experiment.addresses()) {
        if !stays_within(Path::new(place)) {
            return Err(Failure::Input(format!(
                "the manifest is damaged: the input {place:?} lies outside the folder"
            )));
        }
        let (copy, recorded) = (folder.path.join(place), recorded_path(&input.from));
        let is_sound = |path: &PathBuf| has_hash(path, &input.blake3);
        let found = if copy.exists() {
            if !is_sound(&copy) {
                return Err(Failure::Wrong(format!("{} has changed: its hash is not the manifest's", copy.display())));
            }
            if recorded.is_some_and(|path| path.is_file() && !is_sound(&path)) {
                tell(format_args!("warning: {} has changed since; the folder's copy of it is used", input.from));
            }
            Some(copy)
        } else {
            let in_cache = || search(address.cached()?.parent()?, input);
            let in_data = || search(Path::new(&std::env::var_os("COTREE_DATA")?), input);
            in_cache().or(recorded.filter(is_sound)).or_else(in_data)
        };
        let Some(found) = found else {
            let origin = address.url.map_or("it has no known address".to_owned(), |url| format!("it comes from {url}"));
            let Input { from, bytes, blake3, .. } = input;
            missing.push(format!("{} ({bytes} bytes, BLAKE3 {blake3}) was {from}; {origin}", shown(place)));
            continue;
        };
        let link = stage.join(place);
        let make = || {
            fs::create_dir_all(link.parent().unwrap_or(stage))?;
            std::os::unix::fs::symlink(std::path::absolute(&found)?, &link)
        };
        make().map_err(|error| Failure::io(&link, error))?;
    }
    if missing.is_empty() {
        return Ok(());
    }
    let path = folder.path.display();
    Err(Failure::Input(format!(
        "{path}: inputs are missing, and are neither in the cache, under COTREE_DATA nor where they were\n  = {}\n  \
         = `cotree fetch {path}` downloads those that have an address; put the others anywhere under COTREE_DATA",
        missing.join("\n  = ")
    )))
}

/// A published manifest has a variable at the start of its paths.
fn recorded_path(from: &str) -> Option<PathBuf> {
    let Some((name, rest)) = from.strip_prefix('$').and_then(|path| path.split_once('/')) else {
        return Some(from.into());
    };
    Some(PathBuf::from(std::env::var_os(name)?).join(rest))
}

/// A file under `root` with the bytes of `input`, by whatever name. Links to folders are not followed.
fn search(root: &Path, input: &Input) -> Option<PathBuf> {
    let mut folders = vec![root.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if path.metadata().is_ok_and(|it| it.len() == input.bytes) && has_hash(&path, &input.blake3) {
                return Some(path);
            }
        }
    }
    None
}

/// The folder's programs, ready to run: where they were if they are unchanged, and else from the folder's copies.
pub fn programs(folder: &Folder, stage: &Path) -> Result<Vec<Program>, Failure> {
    let revive = |(index, stored): (usize, &Program)| {
        let mut program = stored.clone();
        let is_intact = |file: &ProgramFile| stored.hash_now(file).as_ref() == Some(&file.blake3);
        let copy = |file: &ProgramFile| folder.program_copy(stored, file).filter(|copy| has_hash(copy, &file.blake3));
        if !stored.folder.is_dir() || stored.files.iter().any(|file| !is_intact(file) && copy(file).is_some()) {
            tell(format_args!("warning: {} has changed or moved; the folder's copy of it is used", stored.shown()));
            program.folder = stage.join(format!("program-{index}"));
            let mut restore = || {
                fs::create_dir_all(&program.folder)?;
                for file in &mut program.files {
                    let Some(copy) = copy(file) else {
                        file.path = stored.path(file);
                        continue;
                    };
                    let place = program.folder.join(&file.path);
                    fs::create_dir_all(place.parent().unwrap_or(stage))?;
                    fs::copy(copy, place)?;
                }
                io::Result::Ok(())
            };
            restore().map_err(|error| Failure::io(stage, error))?;
        }
        // Another machine has its interpreter in another place.
        if let (Some(word), Some(file)) = (program.command.first(), program.files.first_mut())
            && !program.folder.join(&file.path).is_file()
            && let Some(found) = crate::system::on_path(word)
        {
            file.path = found;
        }
        for at in 0..program.files.len() {
            let (file, path) = (&program.files[at], program.path(&program.files[at]));
            match program.hash_now(file) {
                None => {
                    return Err(Failure::Input(format!("{} needs {}, which is gone", stored.shown(), path.display())));
                }
                Some(hash) if hash != file.blake3 => {
                    tell(format_args!("warning: {} is not as it was", path.display()));
                    program.files[at].blake3 = hash;
                }
                Some(_) => {}
            }
        }
        Ok(program)
    };
    folder.manifest.experiment.programs.iter().enumerate().map(revive).collect()
}
