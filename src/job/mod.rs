//! The jobs that a user asks for, from a study to files. This is the public face of the crate.

mod compare;
mod dossier;
mod export;
mod faults;
mod illustrated;
mod import;
mod options;
mod outages;
mod run;
mod size;

pub use compare::Comparison;
pub use faults::Faults;
pub use import::{GtfsImport, Imported};
pub use options::{Chapter, Options};
pub use outages::Outages;
pub use run::{ProfilePoint, Run};
pub use size::Sizing;
