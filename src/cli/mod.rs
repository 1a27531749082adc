//! From arguments to a job, and from its outcome to an exit status.
//!
//! - `args` is the command line, and `status` the ways in which a command ends.
//! - `console` is the terminal.
//! - `jobs` has the commands that solve a study and judge it, and `tools` all the others.
//! - `new` has the studies to start from.

mod args;
mod console;
mod jobs;
mod new;
mod status;
mod tools;

use args::{Cli, Command, Export, Import};
use clap::Parser;
use railvolt::Options;
use status::{Status, Stop};
use std::process::ExitCode;

/// Does what the arguments ask, and says why if it cannot.
pub fn run() -> ExitCode {
    let command = Cli::parse().command;
    console::handle_interrupts();

    let status = execute(command).unwrap_or_else(|stop| {
        for message in stop.messages() {
            console::complain(format_args!("error: {message}"));
        }
        stop.status()
    });
    ExitCode::from(status as u8)
}

fn execute(command: Command) -> Result<Status, Stop> {
    match command {
        Command::Run { job, series, no_advice, all_scenarios, with } => {
            let options = Options::new().series(series).advice(!no_advice);
            job.run(options, &jobs::chapters(&with, all_scenarios))
        }
        Command::Outages { job, bonds } => job.outages(bonds),
        Command::Faults(job) => job.faults(),
        Command::Size { job, normal_only } => job.size(normal_only),
        Command::Compare { first, second, out, decimal_comma } => {
            tools::compare(&first, &second, out.as_deref(), decimal_comma)
        }
        Command::Validate { study } => tools::validate(&study),
        Command::New { dir, workbook } => tools::new_study(&dir, workbook),
        Command::Import(Import::Gtfs(arguments)) => tools::import_gtfs(arguments),
        Command::Export(Export::Spice { study, time, mesh_m }) => {
            tools::export_spice(&study, time, mesh_m)
        }
        Command::Export(Export::Trace { study, repeat }) => tools::export_trace(&study, repeat),
        Command::Rules { name: None } => tools::list_rule_sets(),
        Command::Rules { name: Some(name) } => tools::print_rule_set(&name),
        Command::Catalogue => tools::catalogue(),
        Command::Schema => tools::schema(),
        Command::Completions { shell } => tools::completions(shell),
    }
}
