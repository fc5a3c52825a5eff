//! The `cotree` command: experiments on shortest paths, flows and cycles in surface graphs.

mod commands;
mod failure;
mod problems;
mod registry;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match commands::Cli::parse().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("error: {failure}");
            ExitCode::from(failure.exit_status())
        }
    }
}
