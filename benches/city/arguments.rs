//! What to measure, and the real inputs.

use clap::{Parser, ValueEnum};
use std::convert::Infallible;
use std::env;
use std::path::PathBuf;

/// Times railvolt, and prints a table of the figures and their goals
#[derive(Parser)]
#[command(name = "benches/run", bin_name = "benches/run")]
pub struct Arguments {
    /// The rows to measure [default: all]
    pub groups: Vec<Group>,
    /// One run of each, in short windows. It shows that the benchmark works, and little more
    #[arg(long)]
    pub quick: bool,
    /// A real timetable, whose busiest hour is run with and without outages
    #[arg(long, value_name = "FEED", requires = "date", value_parser = callers_path)]
    pub gtfs: Option<PathBuf>,
    /// Its day of service
    #[arg(long, value_name = "YYYY-MM-DD", requires = "gtfs")]
    pub date: Option<String>,
    /// A study file that fails a stray-current check
    #[arg(long, value_name = "STUDY", requires = "passing_scenario", value_parser = callers_path)]
    pub failing: Option<PathBuf>,
    /// Its scenario that passes
    #[arg(long, value_name = "ID", requires = "failing")]
    pub passing_scenario: Option<String>,
    /// Only run this study, as a process that the benchmark has started.
    #[arg(long, hide = true)]
    pub probe: Option<PathBuf>,
    /// Cargo gives this to every benchmark.
    #[arg(long = "bench", hide = true)]
    _bench: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Group {
    /// The city against power-grid-model and ngspice
    Peers,
    /// Runs from timetables against the release
    Runs,
    /// Outages against the release
    Outages,
    /// From the timetable to a design, against its outages
    Design,
    /// A study that fails against its scenario that passes
    Failing,
    /// Two threads against one
    Threads,
    /// Ten times the network, and ten times the window
    Scale,
}

/// Cargo starts a benchmark in the package's folder, wherever it was called from.
fn callers_path(text: &str) -> Result<PathBuf, Infallible> {
    let folder = env::var_os("RAILVOLT_CALLED_FROM").unwrap_or_default();
    Ok(PathBuf::from(folder).join(text))
}
