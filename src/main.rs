//! The `railvolt` command.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run().unwrap_or_else(cli::Stop::report).into()
}
