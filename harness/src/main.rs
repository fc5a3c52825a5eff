//! The `cotree` command: experiments on shortest paths, flows and cycles in surface graphs.

fn main() -> std::process::ExitCode {
    cotree::main(&cotree::Registry::built_in())
}
