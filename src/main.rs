//! The `railvolt` command.

use std::env;
use std::process::ExitCode;

fn main() -> ExitCode {
    railvolt::command(env::args_os()).into()
}
