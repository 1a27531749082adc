//! A job that is done. Its tables and figures are made only when they are asked for.

use crate::errors::{detached, diagnostics};
use crate::results::Results;
use crate::study::Study;
use pyo3::prelude::*;
use railvolt::{
    Calibration, Comparison, Design, Diagnostic, Faults, Imported, Limit, Outages, Run, Sizing,
    Sweep, Verdict,
};
use std::fmt::Display;
use std::path::PathBuf;

pub enum Done {
    Run(Box<Run>),
    Outages(Box<Outages>),
    Faults(Box<Faults>),
    Sizing(Box<Sizing>),
    Design(Box<Design>),
    Sweep(Box<Sweep>),
    Limit(Box<Limit>),
    Calibration(Box<Calibration>),
    Imported(Box<Imported>),
    Comparison(Box<Comparison>),
}

/// The same expression, whichever job it is.
macro_rules! of_any {
    ($done:expr, $job:ident => $body:expr) => {
        match $done {
            Done::Run($job) => $body,
            Done::Outages($job) => $body,
            Done::Faults($job) => $body,
            Done::Sizing($job) => $body,
            Done::Design($job) => $body,
            Done::Sweep($job) => $body,
            Done::Limit($job) => $body,
            Done::Calibration($job) => $body,
            Done::Imported($job) => $body,
            Done::Comparison($job) => $body,
        }
    };
}

#[pyclass(frozen, module = "railvolt._native")]
pub struct Job {
    done: Done,
}

impl From<Done> for Job {
    fn from(done: Done) -> Self {
        Self { done }
    }
}

#[pymethods]
impl Job {
    /// `None` for a job that checks no rule.
    fn verdict(&self) -> Option<&'static str> {
        let verdict: Verdict = match &self.done {
            Done::Run(job) => job.verdict(),
            Done::Outages(job) => job.verdict(),
            Done::Faults(job) => job.verdict(),
            Done::Sizing(job) => job.verdict(),
            Done::Design(job) => job.verdict(),
            Done::Sweep(job) => job.verdict(),
            Done::Limit(job) => job.verdict(),
            Done::Calibration(_) | Done::Imported(_) | Done::Comparison(_) => return None,
        };
        Some(verdict.overall_word())
    }

    fn warnings<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let warnings: &[Diagnostic] = match &self.done {
            Done::Run(job) => job.warnings(),
            Done::Outages(job) => job.warnings(),
            Done::Faults(job) => job.warnings(),
            Done::Sizing(job) => job.warnings(),
            Done::Design(job) => job.warnings(),
            Done::Sweep(job) => job.warnings(),
            Done::Limit(job) => job.warnings(),
            Done::Calibration(job) => job.warnings(),
            Done::Imported(job) => job.warnings(),
            Done::Comparison(_) => &[],
        };
        diagnostics(py, warnings)
    }

    fn summary(&self) -> String {
        of_any!(&self.done, job => job as &dyn Display).to_string()
    }

    /// The study that the job has made, if it has made one.
    fn study(&self, py: Python<'_>) -> PyResult<Option<Study>> {
        let study = detached(py, || match &self.done {
            Done::Sizing(job) => job.study(),
            Done::Design(job) => job.study(),
            Done::Calibration(job) => job.study().map(Some),
            Done::Imported(job) => job.study().map(Some),
            _ => Ok(None),
        })?;
        Ok(study.map(Study::from))
    }

    /// Whether it is a calibration whose study agrees with the logs.
    fn agrees(&self) -> bool {
        matches!(&self.done, Done::Calibration(job) if job.agrees())
    }

    /// Of a design, if one was found.
    fn cost(&self) -> Option<f64> {
        if let Done::Design(job) = &self.done { job.cost() } else { None }
    }

    /// Whether it is a design whose search has tried every cheaper choice.
    fn is_exhaustive(&self) -> bool {
        matches!(&self.done, Done::Design(job) if job.is_exhaustive())
    }

    fn results(&self, py: Python<'_>) -> PyResult<Results> {
        Ok(Results { inner: detached(py, || of_any!(&self.done, job => job.results()))? })
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        detached(py, || of_any!(&self.done, job => job.write(folder)))
    }
}
