//! The command line.

use super::paths::{Assignment, parse_range, parse_values};
use crate::{Range, Repeat, Vary};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// Solves the DC supply and return network of a tramway, metro or railway.
#[derive(Parser)]
#[command(
    name = "railvolt",
    version,
    after_help = "\
Examples:
  railvolt new demo
  railvolt run demo/study.toml --out demo/results

Exit status:
  0  done, and no check fails
  1  done, and a check fails
  2  the input or the call was refused
  3  no solution, or the results could not be written"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve a study, check its rules and write the report
    #[command(after_help = "Example:\n  railvolt run study.toml --out results --series")]
    Run {
        #[command(flatten)]
        job: Job,
        /// Also write every slice, under series/
        #[arg(long)]
        series: bool,
        /// The repeat of a random spread that series and probes are of: a number, `governing`, or a rule's id
        #[arg(long, value_name = "WHICH", default_value = "1")]
        repeat: Repeat,
        /// Leave out the runs that change no verdict: for the leakage that would pass, and without stores or devices
        #[arg(long)]
        no_advice: bool,
        /// Run every scenario as well as the base case
        #[arg(long, conflicts_with = "scenario")]
        all_scenarios: bool,
        /// Take other jobs in as chapters of the report
        #[arg(long, value_name = "JOBS", value_delimiter = ',')]
        with: Vec<OtherJob>,
    },
    /// Take each substation, rectifier group, feeder, booster and device out in turn
    #[command(after_help = "Example:\n  railvolt outages study.toml --out outages")]
    Outages {
        #[command(flatten)]
        job: Job,
        /// Also break each bond
        #[arg(long)]
        bonds: bool,
    },
    /// Work out short-circuit currents and check the breakers' settings
    #[command(after_help = "Example:\n  railvolt faults study.toml --out faults")]
    Faults(Job),
    /// Set the results of two runs side by side
    #[command(after_help = "Example:\n  railvolt compare results-dry results-wet --out comparison")]
    Compare {
        /// The folder of one run's results
        first: PathBuf,
        /// The folder of the other's
        second: PathBuf,
        /// The folder for a report with overlaid profiles
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        /// Write CSV with semicolons and decimal commas
        #[arg(long)]
        decimal_comma: bool,
    },
    /// Choose the cheapest feeders that meet the rules, and write a study with them
    #[command(
        after_help = "Example:\n  railvolt size study.toml --out design\n  railvolt run design/study.toml --out design/results"
    )]
    Size {
        #[command(flatten)]
        job: Job,
        /// Size for normal service alone, even if scenarios, outages or protection checks are lost
        #[arg(long)]
        normal_only: bool,
    },
    /// Choose the cheapest substations and remedies with which a study passes, and write a study with them
    #[command(
        after_help = "Example:\n  railvolt design study.toml --out design\n  railvolt outages design/study.toml --out design/outages"
    )]
    Design {
        #[command(flatten)]
        job: Job,
        /// Leave out the study's scenarios and outages
        #[arg(long)]
        normal_only: bool,
        /// Take in the checks of other jobs: outages, faults
        #[arg(long, value_name = "JOBS", value_delimiter = ',', hide_possible_values = true)]
        with: Vec<OtherJob>,
        /// Leave out the cost against headway
        #[arg(long)]
        no_advice: bool,
    },
    /// Check a study with every combination of some values
    #[command(
        after_help = "Example:\n  railvolt sweep study.toml --vary 'service.*.headway_s=300,240,180' --vary 'track.*.earth_s_per_km=0.1,1' --out sweep"
    )]
    Sweep {
        #[command(flatten)]
        job: Job,
        /// A key and its values; it may be repeated
        #[arg(long, value_name = "PATH=V1,V2,…", required = true, value_parser = parse_values)]
        vary: Vec<Vary>,
        /// Check every scenario as well as the base case
        #[arg(long, conflicts_with = "scenario")]
        all_scenarios: bool,
        /// Take in the checks of other jobs: outages, faults
        #[arg(long, value_name = "JOBS", value_delimiter = ',', hide_possible_values = true)]
        with: Vec<OtherJob>,
    },
    /// Find the value of a key at which a study stops passing, over its scenarios and its [outages]
    #[command(
        after_help = "Example:\n  railvolt limit study.toml --vary 'service.*.headway_s=600..60' --out limit"
    )]
    Limit {
        #[command(flatten)]
        job: Job,
        /// A key, the end of its range that should pass, and the other end
        #[arg(long, value_name = "PATH=FROM..TO", value_parser = parse_range)]
        vary: Range,
        /// Scan the range in this many steps, before the last is halved [default: 40]
        #[arg(long, value_name = "N")]
        steps: Option<usize>,
        /// Leave out the study's scenarios and outages
        #[arg(long)]
        normal_only: bool,
        /// Take in the checks of other jobs: outages, faults
        #[arg(long, value_name = "JOBS", value_delimiter = ',', hide_possible_values = true)]
        with: Vec<OtherJob>,
    },
    /// Fit keys of a study to its logs, and write a study with them
    #[command(
        after_help = "Example:\n  railvolt calibrate study.toml --fit 'substation.*.no_load_v' --fit track.rail_ohm_per_km --out fitted"
    )]
    Calibrate {
        #[command(flatten)]
        job: Job,
        /// A key to fit, and perhaps a value to start from; with `*` each row gets its own. It may be repeated
        #[arg(long, value_name = "PATH[=START]", required = true, value_parser = Assignment::parse_with_or_without_value)]
        fit: Vec<Assignment>,
        /// By how much the real traffic may have been heavier or lighter than the study's [default: 10]
        #[arg(long, value_name = "PERCENT")]
        traffic_percent: Option<f64>,
    },
    /// Read and check a study without solving it
    #[command(after_help = "Example:\n  railvolt validate study.toml")]
    Validate(Input),
    /// Write a commented study to start from
    #[command(after_help = "Examples:\n  railvolt new demo\n  railvolt new city --workbook")]
    New {
        /// The folder for study.toml
        dir: PathBuf,
        /// Keep its tables in an Excel workbook, network.xlsx
        #[arg(long)]
        workbook: bool,
    },
    /// Make a study from another program's data
    #[command(subcommand)]
    Import(Import),
    /// Print a study in another program's format
    #[command(subcommand)]
    Export(Export),
    /// List the built-in rule sets, or print one to copy and change
    #[command(after_help = "Example:\n  railvolt rules en50122-1 > my-rules.toml")]
    Rules {
        /// The set to print
        name: Option<String>,
    },
    /// Print the built-in metals, wires, rails, cables and stock, to copy into a study
    #[command(after_help = "Example:\n  railvolt catalogue > catalogue.toml")]
    Catalogue,
    /// Print the JSON Schema of a study file, for completion in editors
    #[command(after_help = "Example:\n  railvolt schema > study.schema.json")]
    Schema,
    /// Print a script that completes commands in a shell
    #[command(after_help = "Example:\n  source <(railvolt completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Subcommand)]
pub enum Export {
    /// One time slice as an ngspice netlist
    #[command(after_help = "Example:\n  railvolt export spice study.toml --time 120 > slice.cir")]
    Spice {
        #[command(flatten)]
        input: Input,
        /// A time within the slice [default: the first slice]
        #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
        time: Option<f64>,
        /// The longest piece of the resistor ladders
        #[arg(long, value_name = "METRES", default_value_t = 10.0)]
        mesh_m: f64,
    },
    /// The traffic of the study's services as a trace that reproduces the run
    #[command(after_help = "Example:\n  railvolt export trace study.toml > trace.csv")]
    Trace {
        #[command(flatten)]
        input: Input,
        /// Which repeat of a random spread
        #[arg(long, value_name = "N", default_value_t = 1)]
        repeat: usize,
    },
}

#[derive(Subcommand)]
pub enum Import {
    /// A GTFS timetable, with an assumed supply
    #[command(
        after_help = "Example:\n  railvolt import gtfs feed.zip --date 2026-03-03 --out city\n  railvolt run city/study.toml --out city/results"
    )]
    Gtfs(Gtfs),
}

#[derive(Args)]
pub struct Gtfs {
    /// A zip file or a folder
    pub feed: PathBuf,
    /// The day of service
    #[arg(long, value_name = "YYYY-MM-DD")]
    pub date: String,
    /// The folder for the study
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// GTFS route types to take [default: tram, metro and light rail]
    #[arg(long, value_name = "TYPES", value_delimiter = ',')]
    pub route_type: Vec<i16>,
    /// Take only these routes, by id or short name
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub route: Vec<String>,
    /// Take only the routes of these agencies
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    pub agency: Vec<String>,
    /// A table of substations with the columns name, lat and lon [default: proposed]
    #[arg(long, value_name = "FILE")]
    pub substations: Option<PathBuf>,
    /// Nominal voltage [default: 750 for trams, 1500 for a metro, 3000 for a railway]
    #[arg(long, value_name = "VOLTS")]
    pub nominal_v: Option<f64>,
    /// Built-in stock: tram, metro or unit-3kv [default: by route type]
    #[arg(long, value_name = "ID")]
    pub stock: Option<String>,
    /// Study the whole day, not the busiest hour
    #[arg(long)]
    pub whole_day: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum OtherJob {
    Outages,
    Faults,
    Size,
}

/// What every command that reads a study takes.
#[derive(Args)]
pub struct Input {
    /// The study file
    pub study: PathBuf,
    /// Change a key: PATH is KEY, TABLE.KEY or TABLE.ID.KEY, with `*` for every row. It may be repeated
    #[arg(long, value_name = "PATH=VALUE", value_parser = Assignment::parse)]
    pub set: Vec<Assignment>,
}

/// What every job on a study takes.
#[derive(Args)]
pub struct Job {
    #[command(flatten)]
    pub input: Input,
    /// The folder for the results
    #[arg(long, value_name = "DIR")]
    pub out: PathBuf,
    /// Threads to use; results do not depend on it [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<usize>,
    /// Exit with status 1 also if something was not assessed
    #[arg(long)]
    pub strict: bool,
    /// Apply this scenario of the study
    #[arg(long, value_name = "ID")]
    pub scenario: Option<String>,
    /// Write CSV with semicolons and decimal commas
    #[arg(long)]
    pub decimal_comma: bool,
}
