//! Solves the DC supply and return network of a tramway, metro or railway, and checks line
//! voltage, rail potential and stray current against the regulations.
//!
//! Load a [`Study`], run it, read the [`Check`]s, and write the report:
//!
//! ```
//! use railvolt::{Options, Study, Verdict};
//!
//! let study = Study::from_toml(
//!     r#"
//!     format = 1
//!     name = "2 km fed at one end"
//!     nominal_v = 600
//!     rules = ["vde-1910"]
//!     substation = [{ id = "plant", no_load_v = 600, internal_ohm = 0.01, at = "main@0" }]
//!     load = [{ id = "cars", track = "main", amps_per_km = 45 }]
//!
//!     [[track]]
//!     id = "main"
//!     from = "plant"
//!     to = "terminus"
//!     length_m = 2000
//!     line_ohm_per_km = 0.1
//!     rail_ohm_per_km = 0.02
//!     "#,
//!     ".",
//! )?;
//! let run = study.run(&Options::new())?;
//! let drop = &run.checks()[0];
//! assert_eq!((drop.rule.as_str(), drop.verdict), ("inner-drop", Verdict::Pass));
//! assert!((drop.value.unwrap() - 1.8).abs() < 1e-6);
//! # Ok::<(), railvolt::Error>(())
//! ```

// A module uses only those above it.
mod error;
mod index;
mod lanes;
mod limits;
mod notation;

mod archive;
mod packing;

mod output;

mod study;

mod network;

mod traffic;

mod solver;

mod metering;

mod soil;

mod simulation;

mod rules;

mod logs;

mod assessment;

mod design;

mod report;

mod exchange;

mod job;

mod cli;

pub use assessment::Repeat;
pub use design::calibration::{Estimate, Fit, Fitted};
pub use design::what_if::{Range, SweepPoint, Vary};
pub use error::{Diagnostic, Error, ErrorKind, Result};
pub use job::{
    Calibration, Chapter, Comparison, Design, Faults, GtfsImport, Imported, Limit, Options,
    Outages, ProfilePoint, Run, Sizing, Sweep,
};
pub use output::{Column, ResultTable, Results};
pub use rules::{Check, Verdict};
pub use simulation::SolverPaths;
pub use study::Study;

/// The JSON Schema of a study file, for completion in editors.
pub fn study_schema() -> String {
    format!("{:#}", study::format::schema())
}

/// The id and the text of each built-in rule set. A study can name a changed copy in its `rules`.
pub fn built_in_rule_sets() -> impl Iterator<Item = (&'static str, &'static str)> {
    study::rule_set::BUILT_IN.iter().copied()
}

/// The built-in metals, wires, rails, cables and stock, as TOML tables to copy into a study.
pub fn built_in_catalogue() -> String {
    study::listing::listing()
}

/// The `railvolt` command, for a program that stands in for it. `arguments` begin with its name. It
/// takes over Ctrl-C, may end the process, and gives the exit status.
#[doc(hidden)]
pub fn command(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    cli::run(arguments)
}
