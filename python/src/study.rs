//! A study, with a method for each job. Settings come as a path and a value in TOML.

use crate::errors::{detached, diagnostics};
use crate::job::{Done, Job};
use crate::options::Options;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use railvolt::{Fit, Range, SweepPoint, Vary};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// The content of each, by its name.
type Files = BTreeMap<String, PyBackedBytes>;
/// Paths, each with its values.
type Varied = Vec<(String, Vec<String>)>;

#[pyclass(frozen, module = "railvolt._native")]
pub struct Study {
    inner: railvolt::Study,
}

impl From<railvolt::Study> for Study {
    fn from(inner: railvolt::Study) -> Self {
        Self { inner }
    }
}

fn variations(varied: &Varied) -> Vec<Vary> {
    varied.iter().map(|(path, values)| Vary::new(path, values)).collect()
}

#[pymethods]
impl Study {
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        detached(py, || railvolt::Study::load(path)).map(Self::from)
    }

    #[staticmethod]
    fn from_toml(py: Python<'_>, text: &str, folder: PathBuf, files: Files) -> PyResult<Self> {
        let files = files.into_iter().map(|(name, content)| (name, content.to_vec()));
        detached(py, || railvolt::Study::from_toml_and_files(text, folder, files)).map(Self::from)
    }

    #[staticmethod]
    fn unpack(py: Python<'_>, packed: &[u8]) -> PyResult<Self> {
        detached(py, || railvolt::Study::unpack(packed)).map(Self::from)
    }

    fn pack(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        detached(py, || self.inner.pack())
    }

    fn save(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        detached(py, || self.inner.save(folder))
    }

    fn name(&self) -> &str {
        self.inner.name()
    }

    fn scenario_ids(&self) -> Vec<&str> {
        self.inner.scenario_ids().collect()
    }

    fn scenario(&self, py: Python<'_>, id: &str) -> PyResult<Self> {
        detached(py, || self.inner.scenario(id)).map(Self::from)
    }

    fn with_file(&self, py: Python<'_>, name: &str, content: &[u8]) -> PyResult<Self> {
        detached(py, || self.inner.with_file(name, content.into())).map(Self::from)
    }

    fn set(&self, py: Python<'_>, settings: Vec<(String, String)>) -> PyResult<Self> {
        detached(py, || self.inner.set_all(settings)).map(Self::from)
    }

    fn validate<'py>(&self, py: Python<'py>, options: Options) -> PyResult<Vec<Bound<'py, PyAny>>> {
        diagnostics(py, &options.run(py, |options| self.inner.validate(options))?)
    }

    fn run(&self, py: Python<'_>, options: Options) -> PyResult<Job> {
        let run = options.run(py, |options| self.inner.run(options))?;
        Ok(Done::Run(run.into()).into())
    }

    fn outages(&self, py: Python<'_>, options: Options) -> PyResult<Job> {
        let outages = options.run(py, |options| self.inner.outages(options))?;
        Ok(Done::Outages(outages.into()).into())
    }

    fn faults(&self, py: Python<'_>, options: Options) -> PyResult<Job> {
        let faults = options.run(py, |options| self.inner.faults(options))?;
        Ok(Done::Faults(faults.into()).into())
    }

    fn size(&self, py: Python<'_>, options: Options) -> PyResult<Job> {
        let sizing = options.run(py, |options| self.inner.size(options))?;
        Ok(Done::Sizing(sizing.into()).into())
    }

    fn design(&self, py: Python<'_>, options: Options) -> PyResult<Job> {
        let design = options.run(py, |options| self.inner.design(options))?;
        Ok(Done::Design(design.into()).into())
    }

    fn sweep(&self, py: Python<'_>, varied: Varied, options: Options) -> PyResult<Job> {
        let sweep = options.run(py, |options| self.inner.sweep(&variations(&varied), options))?;
        Ok(Done::Sweep(sweep.into()).into())
    }

    fn sweep_points(&self, py: Python<'_>, varied: Varied) -> PyResult<Vec<Self>> {
        let studies = detached(py, || self.inner.sweep_points(&variations(&varied)))?;
        Ok(studies.into_iter().map(Self::from).collect())
    }

    /// Gives the point packed.
    fn assess_point(&self, py: Python<'_>, options: Options) -> PyResult<Vec<u8>> {
        options.run(py, |options| self.inner.assess_point(options)?.pack())
    }

    fn gather_sweep(
        &self,
        py: Python<'_>,
        varied: Varied,
        points: Vec<PyBackedBytes>,
        options: Options,
    ) -> PyResult<Job> {
        let sweep = options.run(py, |options| {
            let points: railvolt::Result<_> =
                points.iter().map(|point| SweepPoint::unpack(point)).collect();
            self.inner.gather_sweep(&variations(&varied), points?, options)
        })?;
        Ok(Done::Sweep(sweep.into()).into())
    }

    fn limit(
        &self,
        py: Python<'_>,
        path: &str,
        ends: [String; 2],
        steps: Option<usize>,
        options: Options,
    ) -> PyResult<Job> {
        let [from, to] = ends;
        let mut range = Range::new(path, from, to);
        if let Some(steps) = steps {
            range = range.steps(steps);
        }
        let limit = options.run(py, |options| self.inner.find_limit(&range, options))?;
        Ok(Done::Limit(limit.into()).into())
    }

    /// `keys` are paths, each with the value to start from or an empty text.
    fn calibrate(
        &self,
        py: Python<'_>,
        keys: Vec<(String, String)>,
        traffic_percent: Option<f64>,
        options: Options,
    ) -> PyResult<Job> {
        let mut fit = Fit::new();
        for (path, start) in keys {
            fit = fit.key_from(&path, start);
        }
        if let Some(percent) = traffic_percent {
            fit = fit.traffic_percent(percent);
        }
        let calibration = options.run(py, |options| self.inner.calibrate(&fit, options))?;
        Ok(Done::Calibration(calibration.into()).into())
    }

    fn netlist(&self, py: Python<'_>, time_s: Option<f64>, mesh_m: f64) -> PyResult<String> {
        detached(py, || self.inner.spice_netlist(time_s, mesh_m))
    }

    /// As CSV.
    fn trace(&self, py: Python<'_>, repeat: usize, options: Options) -> PyResult<Vec<u8>> {
        let mut csv = Vec::new();
        options.run(py, |options| self.inner.write_trace(&mut csv, repeat, options))?;
        Ok(csv)
    }
}
