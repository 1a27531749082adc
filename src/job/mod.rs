//! The jobs that a user asks for, from a study to files. This is the public face of the crate.
//!
//! What the jobs share:
//! - `options`: how a job is carried out.
//! - `dossier`: the files and chapters that every job on a study writes.
//! - `brief`: the same for a job on many changed studies.
//! - `illustrated`: a case with all that its report shows.
//!
//! The jobs:
//! - `validate`: checks a study without solving it.
//! - `outages`, `faults`, `size`: every single outage, short circuits, and feeders by economy.
//! - `run`: the main job, which can take those three in as chapters. `run_files` is what it writes.
//! - `design`: the cheapest substations and remedies with which a study passes.
//! - `sweep`, `limit`, `calibrate`: keys varied, or fitted to logs.
//! - `compare`: two runs side by side.
//! - `import`: a study from a GTFS timetable.
//! - `save`, `netlist`, `trace`: a study as a file again, and in other programs' formats.

mod brief;
mod calibrate;
mod compare;
mod design;
mod dossier;
mod faults;
mod illustrated;
mod import;
mod limit;
mod netlist;
mod options;
mod outages;
mod run;
mod run_files;
mod save;
mod size;
mod sweep;
mod trace;
mod validate;

pub use calibrate::Calibration;
pub use compare::Comparison;
pub use design::Design;
pub use faults::Faults;
pub use import::{GtfsImport, Imported};
pub use limit::Limit;
pub use options::{Chapter, Options};
pub use outages::Outages;
pub use run::{ProfilePoint, Run};
pub use size::Sizing;
pub use sweep::Sweep;
