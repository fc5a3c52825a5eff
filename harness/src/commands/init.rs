//! `cotree init`.

use std::path::PathBuf;

use clap::Args;

use super::output::{print, write_file};
use crate::failure::Failure;

/// Write a commented experiment to start from
#[derive(Debug, Args)]
pub struct Init {
    /// The file to make
    #[arg(default_value = "experiment.toml")]
    file: PathBuf,
    /// Also write solver.py, a working program, and make the experiment run it beside the built-in algorithms
    #[arg(long, visible_alias = "solver")]
    python: bool,
}

impl Init {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        let experiment = if self.python { include_str!("solver.toml") } else { include_str!("starter.toml") };
        let mut files = vec![(self.file.clone(), experiment)];
        files.extend(self.python.then(|| (self.file.with_file_name("solver.py"), include_str!("solver.py"))));
        if let Some((path, _)) = files.iter().find(|(path, _)| path.is_file() || path.is_dir()) {
            let hint = if *path == self.file { "name another file" } else { "name a file in another folder" };
            return Err(Failure::Input(format!("{} exists, and is left alone\n  = {hint}", path.display())));
        } else if files[1..].iter().any(|(path, _)| *path == self.file) {
            return Err(Failure::Input(
                "solver.py is the program's name\n  = name the experiment, as in mine.toml".into(),
            ));
        }
        files.iter().try_for_each(|(path, text)| write_file(path, |out| out.write_all(text.as_bytes())))?;
        let names: Vec<String> = files.iter().map(|(path, _)| path.display().to_string()).collect();
        print(format_args!("wrote {}; run it with `cotree run {}`", names.join(" and "), quoted(&names[0])))
    }
}

/// `name` as one word of a shell.
fn quoted(name: &str) -> String {
    let is_plain = name.chars().all(|letter| letter.is_alphanumeric() || "./_-".contains(letter));
    if is_plain { name.to_owned() } else { format!("'{}'", name.replace('\'', r"'\''")) }
}
