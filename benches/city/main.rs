//! railvolt against its peers, against an earlier release and against itself. Start it with `benches/run`.
//!
//! Every ratio is of runs that follow one another, so a machine whose speed drifts does little harm.
//!
//! - `arguments`: what to measure, and the real inputs.
//! - `streets`: a square grid. On it lie `generate`, a city with a trace, and `town`, with a timetable.
//! - `job`: a command in a process of its own, timed. `probe`: a run that also reports on itself.
//! - `peers`: ngspice and power-grid-model.
//! - `table`: the figures, their goals, and how they are printed.
//! - `rows`: the measurements.

mod arguments;
mod generate;
mod job;
mod peers;
mod probe;
mod rows;
mod streets;
mod table;
mod town;

use arguments::{Arguments, Group};
use clap::{Parser, ValueEnum};
use rows::Bench;

fn main() {
    let arguments = Arguments::parse();
    if let Some(study) = &arguments.probe {
        return probe::report_on(study);
    }

    let mut bench = Bench::new(&arguments);
    for &group in Group::value_variants() {
        if arguments.groups.is_empty() || arguments.groups.contains(&group) {
            eprintln!("measuring: {group:?}");
            bench.measure(group);
        }
    }
    bench.print();
}
