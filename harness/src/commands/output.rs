//! Standard output, and files that appear whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::failure::Failure;

/// Prints `text` and a newline. A reader that has gone away, as `head` does, is no failure.
pub fn print(text: impl std::fmt::Display) -> Result<(), Failure> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Io(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes beside `path` and renames, so that a failure leaves what was there. Missing folders are made.
pub fn write_file(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let fill = |target: &Path| {
        let mut file = BufWriter::new(fs::File::create(target)?);
        content(&mut file)?;
        file.flush()
    };
    let replace = || {
        // Renaming would replace a device, a pipe or a link instead of writing through it.
        if fs::symlink_metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
            return fill(path);
        }
        fs::create_dir_all(path.parent().unwrap_or(Path::new("")))?;
        let draft = path.with_added_extension(format!("{}.part", std::process::id()));
        fill(&draft).and_then(|()| fs::rename(&draft, path)).inspect_err(|_| drop(fs::remove_file(&draft)))
    };
    replace().map_err(|error| Failure::io(path, error))
}
