//! The command line: one file for each command.

mod compare;
mod completions;
mod convert;
mod draw;
mod generate;
mod info;
mod init;
mod input;
mod internal;
mod list;
mod output;
mod report;
mod reproduce;
mod run;
mod solve;
mod status;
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
    Run(run::Run),
    Status(status::Status),
    Report(report::Report),
    Compare(compare::Compare),
    Reproduce(reproduce::Reproduce),
    Init(init::Init),
    List(list::List),
    Generate(generate::Generate),
    Info(info::Info),
    Convert(convert::Convert),
    Solve(solve::Solve),
    Draw(draw::Draw),
    Completions(completions::Completions),
    #[command(flatten)]
    Internal(internal::Internal),
}

impl Cli {
    /// Carries the command out.
    pub fn run(self) -> Result<(), Failure> {
        match self.command {
            Command::Run(command) => command.run(),
            Command::Status(command) => command.run(),
            Command::Report(command) => command.run(),
            Command::Compare(command) => command.run(),
            Command::Reproduce(command) => command.run(),
            Command::Init(command) => command.run(),
            Command::List(command) => command.run(),
            Command::Completions(command) => command.run(),
            Command::Internal(command) => command.run(),
            Command::Generate(command) => command.run(),
            Command::Info(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Solve(command) => command.run(),
            Command::Draw(command) => command.run(),
        }
    }
}
