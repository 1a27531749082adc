//! The jobs that a user asks for, from a study to files. This is the public face of the crate.

mod export;
mod options;
mod run;
mod size;

pub use options::Options;
pub use run::{ProfilePoint, Run};
pub use size::Sizing;
