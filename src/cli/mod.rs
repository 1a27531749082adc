//! From arguments to a job, and from its outcome to an exit status.
//!
//! It uses only what the crate makes public.
//!
//! - `args` is the command line, `paths` its settings, and `status` the ways in which a command ends.
//! - `console` is the terminal.
//! - `jobs` has the commands that solve a study and judge it, and `tools` all the others.
//! - `new` has the studies to start from.

mod args;
mod console;
mod jobs;
mod new;
mod paths;
mod status;
mod tools;

use args::{Cli, Command, Export, Import};
use clap::Parser;
use jobs::taking_in;
use status::{Status, Stop};
use std::ffi::OsString;

/// Does what the arguments ask, and says why if it cannot. Gives the exit status.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = Cli::parse_from(arguments).command;
    console::handle_interrupts();

    let status = execute(command).unwrap_or_else(|stop| {
        for message in stop.messages() {
            console::complain(format_args!("error: {message}"));
        }
        stop.status()
    });
    status as u8
}

fn execute(command: Command) -> Result<Status, Stop> {
    match command {
        Command::Run { job, series, repeat, no_advice, all_scenarios, with } => job
            .run(taking_in(&with, all_scenarios).series(series).repeat(repeat).advice(!no_advice)),
        Command::Sweep { job, vary, all_scenarios, with } => {
            job.sweep(&vary, taking_in(&with, all_scenarios))
        }
        Command::Limit { job, vary, steps, normal_only, with } => {
            job.limit(vary, steps, taking_in(&with, false).normal_only(normal_only))
        }
        Command::Calibrate { job, fit, traffic_percent } => job.calibrate(&fit, traffic_percent),
        Command::Outages { job, bonds } => job.outages(bonds),
        Command::Faults(job) => job.faults(),
        Command::Size { job, normal_only } => job.size(normal_only),
        Command::Design { job, normal_only, with, no_advice } => {
            job.design(taking_in(&with, false).normal_only(normal_only).advice(!no_advice))
        }
        Command::Compare { first, second, out, decimal_comma } => {
            tools::compare(&first, &second, out.as_deref(), decimal_comma)
        }
        Command::Validate(input) => tools::validate(&input),
        Command::New { dir, workbook } => tools::new_study(&dir, workbook),
        Command::Import(Import::Gtfs(arguments)) => tools::import_gtfs(arguments),
        Command::Export(Export::Spice { input, time, mesh_m }) => {
            tools::export_spice(&input, time, mesh_m)
        }
        Command::Export(Export::Trace { input, repeat }) => tools::export_trace(&input, repeat),
        Command::Rules { name: None } => tools::list_rule_sets(),
        Command::Rules { name: Some(name) } => tools::print_rule_set(&name),
        Command::Catalogue => tools::catalogue(),
        Command::Schema => tools::schema(),
        Command::Completions { shell } => tools::completions(shell),
    }
}
