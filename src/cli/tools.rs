//! The commands that give no verdict: they make, check, convert, compare or print something.

use super::args::{Cli, Gtfs, Input};
use super::console::{Output, print, start_writing, warn, with_progress};
use super::jobs::STUDY_FILE;
use super::new::{self, WORKBOOK_FILE};
use super::status::{Status, Stop};
use crate::{Comparison, GtfsImport, Options, built_in_rule_sets};
use clap::CommandFactory;
use clap_complete::Shell;
use std::fmt::Display;
use std::path::Path;

pub fn compare(
    first: &Path,
    second: &Path,
    out: Option<&Path>,
    decimal_comma: bool,
) -> Result<Status, Stop> {
    let options = Options::new().decimal_comma(decimal_comma);
    let comparison = Comparison::new(first, second, &options)?;

    start_writing();
    if let Some(folder) = out {
        comparison.write(folder)?;
    }
    end_with(comparison)
}

pub fn validate(input: &Input) -> Result<Status, Stop> {
    let study = input.load(None)?;
    let warnings = with_progress(Options::new(), |options| study.validate(options))?;
    warn(&warnings);
    end_with(format_args!("{} is valid", input.study.display()))
}

pub fn new_study(folder: &Path, with_workbook: bool) -> Result<Status, Stop> {
    if with_workbook {
        new::write_with_workbook(folder)?;
        print(format_args!("Wrote {}.", folder.join(WORKBOOK_FILE).display()))?;
    } else {
        new::write_plain(folder)?;
    }
    end_with(next_step(folder))
}

pub fn import_gtfs(arguments: Gtfs) -> Result<Status, Stop> {
    let folder = arguments.out.clone();
    let imported = gtfs_import(arguments).read()?;
    warn(imported.warnings());

    start_writing();
    imported.write(&folder)?;
    end_with(format_args!("{imported}\n{}", next_step(&folder)))
}

fn gtfs_import(arguments: Gtfs) -> GtfsImport {
    let mut import = GtfsImport::new(arguments.feed, arguments.date).whole_day(arguments.whole_day);
    for route_type in arguments.route_type {
        import = import.route_type(route_type);
    }
    for route in arguments.route {
        import = import.route(route);
    }
    for agency in arguments.agency {
        import = import.agency(agency);
    }

    if let Some(file) = arguments.substations {
        import = import.substations(file);
    }
    if let Some(nominal_v) = arguments.nominal_v {
        import = import.nominal_v(nominal_v);
    }
    if let Some(stock) = arguments.stock {
        import = import.stock(stock);
    }
    import
}

pub fn export_spice(input: &Input, time_s: Option<f64>, mesh_m: f64) -> Result<Status, Stop> {
    let netlist = input.load(None)?.spice_netlist(time_s, mesh_m)?;
    end_with(netlist.trim_end())
}

pub fn export_trace(input: &Input, repeat: usize) -> Result<Status, Stop> {
    let mut output = Output::default();
    match input.load(None)?.write_trace(&mut output, repeat, &Options::new()) {
        Err(error) if !output.is_closed => Err(error.into()),
        _ => Ok(Status::Done),
    }
}

pub fn list_rule_sets() -> Result<Status, Stop> {
    end_with(rule_set_ids().join("\n"))
}

pub fn print_rule_set(name: &str) -> Result<Status, Stop> {
    let Some((_, text)) = built_in_rule_sets().find(|(id, _)| *id == name) else {
        let ids = rule_set_ids().join(", ");
        return Err(Stop::Refused(format!("unknown rule set `{name}`\n  help: choose from {ids}")));
    };
    end_with(text.trim_end())
}

fn rule_set_ids() -> Vec<&'static str> {
    built_in_rule_sets().map(|(id, _)| id).collect()
}

pub fn catalogue() -> Result<Status, Stop> {
    end_with(crate::built_in_catalogue().trim_end())
}

pub fn schema() -> Result<Status, Stop> {
    end_with(crate::study_schema())
}

pub fn completions(shell: Shell) -> Result<Status, Stop> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "railvolt", &mut script);
    end_with(String::from_utf8_lossy(&script).trim_end())
}

/// Prints the last words of a command that went well.
fn end_with(text: impl Display) -> Result<Status, Stop> {
    print(text)?;
    Ok(Status::Done)
}

/// How to run the study that has been written into `folder`.
fn next_step(folder: &Path) -> String {
    let study = folder.join(STUDY_FILE);
    let results = folder.join("results");
    format!("Wrote {0}. Next:\n  railvolt run {0} --out {1}", study.display(), results.display())
}
