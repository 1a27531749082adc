//! `railvolt._native`: the crate's public API, in the plain values that the Python package asks for.
//!
//! - `errors` raises the package's exceptions.
//! - `options` takes its options, and runs a job without the GIL.
//! - `results` holds files in memory, and `job` a job that is done.
//! - `study` has a method for each job on a study, and `tools` the other functions.

mod errors;
mod job;
mod options;
mod results;
mod study;
mod tools;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::job::Job;
    #[pymodule_export]
    use super::results::Results;
    #[pymodule_export]
    use super::study::Study;
    #[pymodule_export]
    use super::tools::{catalogue, command, compare, import_gtfs, rule_sets, schema};
}
