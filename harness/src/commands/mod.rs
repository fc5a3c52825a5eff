//! The command line: one file for each command.

mod convert;
mod generate;
mod info;
mod input;
mod output;
mod solve;
mod variant;

use clap::{Parser, Subcommand};

use crate::failure::Failure;

/// Shortest paths, flows and cycles in graphs on surfaces, and experiments on them.
#[derive(Debug, Parser)]
#[command(name = "cotree", version)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Generate(generate::Generate),
    Info(info::Info),
    Convert(convert::Convert),
    Solve(solve::Solve),
}

impl Cli {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        match self.command {
            Command::Generate(command) => command.run(),
            Command::Info(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Solve(command) => command.run(),
        }
    }
}
