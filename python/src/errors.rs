//! The crate's errors as the exceptions of `railvolt.errors`.

use pyo3::marker::Ungil;
use pyo3::prelude::*;
use railvolt::{Diagnostic, Error, ErrorKind};

const MODULE: &str = "railvolt.errors";

/// As a list of `railvolt.Diagnostic`.
pub fn diagnostics<'py>(py: Python<'py>, all: &[Diagnostic]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let class = py.import(MODULE)?.getattr("Diagnostic")?;
    all.iter().map(|one| class.call1((one.file(), one.line(), one.cause(), one.remedy()))).collect()
}

pub fn exception(py: Python<'_>, error: &Error) -> PyErr {
    let name = match error.kind() {
        ErrorKind::Input => "InputError",
        ErrorKind::NoSolution => "NoSolutionError",
        ErrorKind::Output => "OutputError",
        _ => "Error",
    };
    let make = || py.import(MODULE)?.getattr(name)?.call1((diagnostics(py, error.diagnostics())?,));
    make().map_or_else(|failure| failure, PyErr::from_value)
}

/// Does short work without the GIL, and raises its error.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> railvolt::Result<T> + Ungil,
) -> PyResult<T> {
    py.detach(work).map_err(|error| exception(py, &error))
}
