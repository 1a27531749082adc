//! The jobs that a user asks for, from a study to files. This is the public face of the crate.

mod export;
mod options;
mod run;

pub use options::Options;
pub use run::{ProfilePoint, Run};
