//! The `cotree` command: experiments on shortest paths, flows and cycles in surface graphs.

mod commands;
mod draw;
mod experiment;
mod failure;
mod plan;
mod problems;
mod registry;
mod runs;
mod store;
mod system;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match commands::Cli::parse().run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            system::tell(format_args!("error: {failure}"));
            ExitCode::from(failure.exit_status())
        }
    }
}
