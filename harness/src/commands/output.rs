//! Standard output, and files that appear whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use cotree_generators::formats;

use crate::failure::Failure;
use crate::runner::Conclusion;
use crate::system::tell;

/// Prints `text` and a newline. A reader that has gone away, as `head` does, is no failure.
pub fn print(text: impl std::fmt::Display) -> Result<(), Failure> {
    match writeln!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Io(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints how an experiment came out.
pub fn print_conclusion(Conclusion { title, page, notices, troubles, entry, .. }: &Conclusion) -> Result<(), Failure> {
    print(format_args!("\n{title}\n\n{}\n\nReport: {}\n", entry.summary(), page.display()))?;
    troubles.iter().for_each(tell);
    notices.iter().chain(entry.warnings()).for_each(|warning| tell(format_args!("warning: {warning}")));
    Ok(())
}

/// Writes beside `path` and renames, so that a failure leaves what was there. Missing folders are made.
pub fn write_file(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    Ok(formats::replace_file(path, content)?)
}
